//! `lifedist merge`.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use lifedist_report::{View, view};
use lifedist_study::{Shard, merge};

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{check_writable, refuse_overwriting};

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist merge shard-1.json shard-2.json --csv")]
pub struct Arguments {
    /// Every output of `lifedist study --shard I/N`, in any order
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

pub fn run(Arguments { files, output }: &Arguments, context: &Context) -> Result<View> {
    output
        .iter()
        .try_for_each(|output| files.iter().try_for_each(|file| refuse_overwriting(file, output)))?;
    output.as_deref().map(check_writable).transpose()?;
    let shards = files
        .iter()
        .map(|file| Ok((file.display().to_string(), read(file, context)?)))
        .collect::<Result<Vec<_>>>()?;
    Ok(view::study(&merge(shards)?))
}

fn read(path: &Path, context: &Context) -> Result<Shard> {
    let refuse = |reason: String| Failure::Data(format!("{}: {reason}", path.display()));
    let source = context.open(path).map_err(|error| match error {
        lifedist_input::Error::Open { cause, .. } => refuse(format!("cannot open it: {cause}")),
        error => error.into(),
    })?;
    // Editors and PowerShell add a byte-order mark, and PowerShell 5 redirects to UTF-16.
    let (mut decoded, mut text) =
        (DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source), Vec::new());
    decoded.read_to_end(&mut text).map_err(|error| refuse(format!("cannot read it: {error}")))?;
    view::read_shard(&text).map_err(|cause| refuse(cause.to_string()))
}
