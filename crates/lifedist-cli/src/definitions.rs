//! The models that `--define` adds for this run.
//!
//! They are read before the rest of the command line, since the parser of any flag may ask for one.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::io::Read;

use encoding_rs_io::DecodeReaderBytesBuilder;
use lifedist_core::{Law, Model};
use lifedist_models::Catalogue;

use crate::failure::{Failure, Result};

/// No more of a file is read than this. It is far past what a definition may hold, which the library then says.
const MOST_BYTES: u64 = 1 << 20;

thread_local! {
    // The parsers of flags are plain functions, so this is how the names reach them.
    static LENT: RefCell<Names> = RefCell::default();
    static IS_USED: Cell<bool> = const { Cell::new(false) };
}

/// The models and laws that a command line can name.
#[derive(Default)]
pub struct Names {
    pub catalogue: Catalogue,
    /// Laws that the host holds, each with the word that stands for it.
    pub laws: Vec<(String, Law)>,
}

impl Names {
    /// Adds the laws of a `value` of `--define`, and returns the last.
    pub fn define(&mut self, value: &str) -> Result<Model> {
        let (source, text) = text_of("--define", value)?;
        self.catalogue.define(&text).map_err(|error| Failure::Definition(source, error))
    }

    /// The law that a `SPEC` stands for.
    pub fn law(self, text: &str) -> Result<Law> {
        self.lend_to(|| law(text)).0
    }

    pub(crate) fn define_from(&mut self, words: &[OsString]) -> Result<()> {
        let mut words = words.iter().map(|word| word.to_string_lossy()).take_while(|word| word != "--");
        while let Some(word) = words.next() {
            let value = match word.strip_prefix("--define") {
                // A missing value is left for the parser of the command line to report.
                Some("") => words.next().filter(|value| !value.starts_with('-')),
                rest => rest.and_then(|rest| rest.strip_prefix('=')).map(Into::into),
            };
            value.map(|value| self.define(&value)).transpose()?;
        }
        Ok(())
    }

    /// What `parse` returns, and whether a flag named a defined model.
    pub(crate) fn lend_to<T>(self, parse: impl FnOnce() -> T) -> (T, bool) {
        LENT.set(self);
        let parsed = parse();
        LENT.take();
        (parsed, IS_USED.take())
    }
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

pub fn all_models() -> Vec<Model> {
    LENT.with_borrow(|names| names.catalogue.all())
}

pub fn model(name: &str) -> lifedist_core::Result<Model> {
    let model = LENT.with_borrow(|names| names.catalogue.by_name(name))?;
    IS_USED.set(IS_USED.get() || model.description().is_from_text());
    Ok(model)
}

/// The law that `text` writes out, or the one that was saved in the file that it names.
pub fn law(text: &str) -> Result<Law> {
    if let Some((_, law)) =
        LENT.with_borrow(|names| names.laws.iter().find(|(word, _)| word == text).cloned())
    {
        return Ok(law);
    }
    let path = text.strip_prefix('@').unwrap_or(text);
    let is_file =
        path != text || text.ends_with(".json") || std::fs::metadata(text).is_ok_and(|file| !file.is_dir());
    let saved = match text {
        "-" => decoded("standard input", Ok(std::io::stdin().lock())),
        _ if is_file => decoded(path, std::fs::File::open(path)),
        _ => return Ok(LENT.with_borrow(|names| names.catalogue.parse_law(text))?),
    };
    Ok(lifedist_report::view::read_law(&saved?)?)
}
