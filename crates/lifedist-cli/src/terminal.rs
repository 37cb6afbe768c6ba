//! The command as a process: results go to a file or standard output, and all else to standard error.

use std::ffi::OsString;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use lifedist_report::{Format, View, escape_for_terminal, view};

use crate::definitions::Names;
use crate::failure::{Failure, Result};
use crate::host::{Held, Host, Progress, Remark};
use crate::output::{buffered, write_file};
use crate::product::Product;
use crate::request::Request;

/// Runs the `words` that follow the name of the program, and returns the exit status.
pub fn run(words: Vec<OsString>) -> u8 {
    let failure = match execute(&Terminal { words }) {
        Ok(()) => return 0,
        Err(failure) => failure,
    };
    match &failure {
        Failure::Output(error) if error.kind() == ErrorKind::BrokenPipe => return 0,
        // The help and the version come this way too.
        Failure::Flags(error) => {
            let _ = error.print();
            return error.exit_code() as u8;
        }
        Failure::Definition(..) => tell("error", failure.to_string().lines()),
        Failure::AllFailed { summary, reasons } => {
            tell_each("warning", reasons);
            tell("error", [summary.as_str()]);
        }
        _ => tell("error", [failure.to_string().as_str()]),
    }
    if matches!(failure, Failure::Usage(_) | Failure::Definition(..)) { 2 } else { 1 }
}

fn execute(terminal: &Terminal) -> Result<()> {
    let request = Request::parse(&terminal.words, Names::default())?;
    if let Some(threads) = request.threads() {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().map_err(Failure::usage)?;
    }
    let product = request.run(terminal)?;
    deliver(product, request.format(), request.output_file())
}

fn deliver(product: Product, format: Format, file: Option<&Path>) -> Result<()> {
    match product {
        Product::View(view) | Product::Regression(view, _) => show(&view, format, file),
        Product::Document(document) => {
            write_to(file, |out| out.write_all(document.bytes()))?;
            if let Some(file) = file {
                return show(&document.view(&file.display().to_string()), format, None);
            }
            tell_each("note", document.notes());
            tell_each("warning", document.warnings());
            Ok(())
        }
        Product::Draws(draws) if format == Format::Json => show(&draws.view()?, format, file),
        Product::Draws(draws) => {
            // A failed draw stops the writing, but is no fault of the output.
            let mut failed_draw = None;
            let written = write_to(file, |out| draws.write_csv(out, &mut failed_draw));
            failed_draw.map_or(written, |cause| Err(cause.into()))
        }
        Product::Shard(shard) => write_to(file, |out| view::write_shard(&shard, out)),
        Product::DataSet(set) if format == Format::Json => show(&view::data_set(set), format, file),
        Product::DataSet(set) => {
            tell("credit", [set.credit]);
            write_to(file, |out| out.write_all(set.csv.as_bytes()))
        }
        Product::Script(script) => write_to(file, |out| out.write_all(&script)),
    }
}

/// Writes `view` to `file` or standard output, after its notes and warnings.
fn show(view: &View, format: Format, file: Option<&Path>) -> Result<()> {
    tell_each("note", view.notes());
    tell_each("warning", view.warnings());
    write_to(file, |out| view.write(format, out))
}

fn write_to(file: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match file {
        Some(file) => write_file(file, true, write),
        None => Ok(buffered(io::stdout().lock(), write)?),
    }
}

/// Writes the `lines` of a message to standard error. If that is closed there is nobody left to tell.
fn tell<'a>(kind: &str, lines: impl IntoIterator<Item = &'a str>) {
    let lines = Vec::from_iter(lines.into_iter().map(escape_for_terminal));
    // The stream has no buffer, and a file of many groups has as many notes.
    let _ = io::stderr().write_all(format!("{kind}: {}\n", lines.join("\n")).as_bytes());
}

fn tell_each(kind: &str, messages: &[String]) {
    messages.iter().for_each(|message| tell(kind, [message.as_str()]));
}

struct Terminal {
    words: Vec<OsString>,
}

impl Host for Terminal {
    fn tell(&self, remark: Remark, message: &str) {
        tell(if remark == Remark::Note { "note" } else { "warning" }, [message]);
    }

    fn progress(&self) -> Option<Progress> {
        io::stderr().is_terminal().then(|| Arc::new(progress_bar) as Progress)
    }

    fn held(&self, _: &Path) -> Option<&Held> {
        None
    }

    /// The command line, as a POSIX shell would take it.
    fn call(&self) -> String {
        let word = |word: &OsString| {
            let word = word.to_string_lossy();
            let is_plain =
                !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "@%+=:,./-_".contains(c));
            if is_plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
        };
        self.words.iter().map(word).fold("lifedist".into(), |line, word| format!("{line} {word}"))
    }

    fn yields_signals(&self) -> bool {
        true
    }
}

/// A function that moves a bar on the terminal. The bar is cleared when the function is dropped.
fn progress_bar(steps: u64) -> Box<dyn Fn(u64) + Send + Sync> {
    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(steps).with_style(style).with_finish(ProgressFinish::AndClear);
    Box::new(move |done| bar.inc(done))
}
