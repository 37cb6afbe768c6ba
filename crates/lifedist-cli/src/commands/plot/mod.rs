//! `lifedist plot`.

mod arguments;
mod lifetimes;

use std::path::Path;

use serde_json::json;

pub use self::arguments::Arguments;
use crate::failure::{Failure, Result};
use crate::flags::{Opened, Settings};
use crate::output::{tell, tell_notes, write_to};
use crate::plot::{self, Figure, Kind};
use crate::views::counts;
use crate::views::written::{self, Read};

const WIDTH: f64 = 640.0;
pub fn run(arguments: &Arguments, settings: &Settings) -> Result<()> {
    let output = arguments.output.as_path();
    let is_png = is_png(output)?;
    written::check(&arguments.input.lifetime.source.file, output, settings)?;
    let mut file = arguments.input.open(arguments.group_by.is_some())?;
    let kind = arguments.kind.unwrap_or(if file.is_process { Kind::Mcf } else { Kind::Probability });
    arguments.check_flags(kind)?;
    let (mut figure, read) = if kind.is_for_process() {
        of_process(arguments, kind, &mut file, settings)?
    } else {
        lifetimes::figure(arguments, kind, &mut file, settings)?
    };
    figure.title = arguments.title.clone().unwrap_or(format!("{}: {}", figure.title, arguments.input.name()));

    let svg = plot::svg(&figure, WIDTH)?;
    let (bytes, lost_text) = if is_png { plot::png(&svg)? } else { (svg.into_bytes(), None) };
    write_to(Some(output), |out| out.write_all(&bytes))?;
    let warnings = figure.warnings.into_iter().chain(lost_text).collect();
    let fields = json!({"kind": kind, "format": if is_png { "png" } else { "svg" }});
    tell_notes(&figure.notes);
    written::show(output, fields, read, warnings, settings)
}

fn is_png(output: &Path) -> Result<bool> {
    match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => Ok(true),
        Some(extension) if extension == "svg" => Ok(false),
        _ if output == Path::new("-") => Ok(false),
        _ => Err(Failure::usage("the name of the output must end in .svg or .png")),
    }
}

fn of_process(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    settings: &Settings,
) -> Result<(Figure, Read)> {
    let (systems, remarks) = arguments.input.histories(&mut file.bytes)?;
    tell("note", &counts::of_systems(&systems));
    let label = arguments.input.time_label();
    let mut figure = match kind {
        Kind::Duane => plot::duane(&systems, &label)?,
        _ => plot::mean_cumulative(&systems, &label, settings.level)?,
    };
    figure.warnings.extend(remarks.warnings);
    Ok((figure, Read::Systems(counts::systems_json(&systems))))
}
