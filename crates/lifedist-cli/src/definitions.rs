//! The models that `--define` adds for this run.
//!
//! They are read before the rest of the command line, since the parser of any flag may ask for one.

use std::io::Read;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use encoding_rs_io::DecodeReaderBytesBuilder;
use lifedist_core::{Law, Model};
use lifedist_models::Catalogue;

use crate::failure::{Failure, Result};
use crate::output::tell;

/// No more of a file is read than this. It is far past what a definition may hold, which the library then says.
const MOST_BYTES: u64 = 1 << 20;

static CATALOGUE: OnceLock<Catalogue> = OnceLock::new();
static IS_USED: AtomicBool = AtomicBool::new(false);

pub fn load() -> Result<()> {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let (mut words, mut catalogue) = (words.take_while(|word| word != "--"), Catalogue::new());
    while let Some(word) = words.next() {
        let value = match word.strip_prefix("--define") {
            // A missing value is left for the parser of the command line to report.
            Some("") => words.next().filter(|value| !value.starts_with('-')),
            rest => rest.and_then(|rest| rest.strip_prefix('=')).map(String::from),
        };
        if let Some(value) = value {
            let (source, text) = text_of("--define", &value)?;
            catalogue.define(&text).map_err(|error| Failure::Definition(source, error))?;
        }
    }
    CATALOGUE.get_or_init(|| catalogue);
    Ok(())
}

/// What to call the source of a text in messages, and the text: `value` itself, or the file that follows its `@`.
pub fn text_of(flag: &str, value: &str) -> Result<(String, String)> {
    let Some(path) = value.strip_prefix('@') else {
        if !value.contains('=') && std::path::Path::new(value).is_file() {
            return Err(Failure::usage(format!("{flag} takes a formula; to read that file, write @{value}")));
        }
        return Ok((flag.into(), value.into()));
    };
    // Bytes of another code page do no harm in a comment, and are refused anywhere else.
    Ok((path.into(), String::from_utf8_lossy(&decoded(path, std::fs::File::open(path))?).into_owned()))
}

/// Editors and shells on Windows add a byte-order mark, or save as UTF-16.
fn decoded(path: &str, file: std::io::Result<impl Read>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let decoded = |file| DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(file);
    let read = file.and_then(|file| decoded(file).take(MOST_BYTES).read_to_end(&mut bytes));
    read.map_err(|cause| Failure::Data(format!("{path}: cannot read it: {cause}")))?;
    Ok(bytes)
}

pub fn catalogue() -> &'static Catalogue {
    CATALOGUE.get_or_init(Catalogue::new)
}

pub fn model(name: &str) -> lifedist_core::Result<Model> {
    let model = catalogue().by_name(name)?;
    IS_USED.fetch_or(model.description().definition().is_some(), Ordering::Relaxed);
    Ok(model)
}

/// The law that `text` writes out, or the one that was saved in the file that it names.
pub fn law(text: &str) -> Result<Law> {
    let path = text.strip_prefix('@').unwrap_or(text);
    let is_file =
        path != text || text.ends_with(".json") || std::fs::metadata(text).is_ok_and(|file| !file.is_dir());
    let saved = match text {
        "-" => decoded("standard input", Ok(std::io::stdin().lock())),
        _ if is_file => decoded(path, std::fs::File::open(path)),
        _ => return Ok(catalogue().parse_law(text)?),
    };
    Ok(lifedist_report::view::read_law(&saved?)?)
}

/// Keeps a fit of the default model from being taken for one of the model just defined.
pub fn note_if_unused() {
    if let Some(model) = catalogue().defined().last().filter(|_| !IS_USED.load(Ordering::Relaxed)) {
        tell("note", &format!("{model} is defined but not used; to use it, add --model {model}"));
    }
}
