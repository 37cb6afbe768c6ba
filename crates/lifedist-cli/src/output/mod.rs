//! The streams: results go to a file or standard output, and all else to standard error.

mod file;

use std::io::Write;
use std::path::Path;

use lifedist_core::Sample;
use lifedist_input::Remarks;
use lifedist_report::{Document, Format, View, escape_for_terminal, view};

pub use file::{check_writable, is_standard_output, refuse_overwriting};

use crate::failure::{Failure, Result};

/// Writes `view` to `file` or standard output, after its notes and warnings.
pub fn show(view: &View, format: Format, file: Option<&Path>) -> Result<()> {
    tell_notes(view.notes());
    tell_warnings(view.warnings());
    write_to(file, |out| view.write(format, out))
}

/// Writes a picture or a page to `file`, and says so unless that is standard output itself.
pub fn save(document: &Document, format: Format, file: &Path) -> Result<()> {
    write_to(Some(file), |out| out.write_all(document.bytes()))?;
    if !is_standard_output(file) {
        return show(&document.view(&file.display().to_string()), format, None);
    }
    tell_notes(document.notes());
    tell_warnings(document.warnings());
    Ok(())
}

/// Whether the name of a picture asks for PNG, and not SVG.
pub fn is_png(output: &Path) -> Result<bool> {
    match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => Ok(true),
        Some(extension) if extension == "svg" => Ok(false),
        _ if is_standard_output(output) => Ok(false),
        _ => Err(Failure::usage("the name of the output must end in .svg or .png")),
    }
}

/// Runs `command` and adds the warnings on its input. The notes are told first, and the warnings
/// even if it fails, since they often explain why.
pub fn with_remarks(remarks: &Remarks, command: impl FnOnce() -> Result<View>) -> Result<View> {
    tell_notes(&remarks.notes);
    Ok(command().inspect_err(|_| tell_warnings(&remarks.warnings))?.with_warnings_of(remarks))
}

/// Writes to `file`, or else to standard output.
pub fn write_to(
    file: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<()> {
    if let Some(file) = file.filter(|file| !is_standard_output(file)) {
        return file::write(file, write);
    }
    Ok(file::buffered(std::io::stdout().lock(), write)?)
}

/// Says what was read. A result does so itself, so this is for a command that fails.
pub fn tell_counts(sample: &Sample) {
    tell("note", &view::sample_counts(sample));
}

pub fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell("note", note));
}

pub fn tell_warnings(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", warning));
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {}", escape_for_terminal(message));
}

/// The same for a message of several lines.
pub fn tell_lines(kind: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(escape_for_terminal).collect();
    let _ = writeln!(std::io::stderr(), "{kind}: {}", lines.join("\n"));
}
