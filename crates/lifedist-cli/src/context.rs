//! All that a command has besides its own flags.

use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use lifedist_core::Sample;
use lifedist_estimate::Replicates;
use lifedist_input::Remarks;
use lifedist_models::Catalogue;
use lifedist_report::{Options, View, view};

use crate::failure::Result;

use crate::host::{Held, Host, Remark};
use crate::output::write_file;
use crate::settings::Settings;

pub struct Context<'a> {
    pub settings: &'a Settings,
    pub catalogue: &'a Catalogue,
    pub host: &'a dyn Host,
}

impl Context<'_> {
    /// The options of tables, plots and pages, as far as the settings set them.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        copy_fields!(self.settings => options: level, seed);
        let progress = self.host.progress().into_iter();
        progress.fold(options, |options, start| options.with_progress(move |steps| start(steps)))
    }

    /// The same for a command that judges tests, and so needs one significance.
    pub fn options_of_tests(&self) -> Result<Options> {
        let mut options = self.options();
        options.significance = self.settings.significance()?;
        Ok(options)
    }

    /// `count` seeded replicates, whose job is done after `steps` of them.
    pub fn replicates(&self, count: u64, steps: u64) -> Replicates {
        let replicates = Replicates::new(count).with_seed(self.settings.seed);
        let progress = self.host.progress().into_iter();
        progress.fold(replicates, |replicates, start| replicates.with_progress(start(steps)))
    }

    /// What the host holds under this name, standard input for `-`, or else the file.
    pub fn open(&self, name: &Path) -> lifedist_input::Result<Box<dyn Read>> {
        Ok(match self.host.held(name) {
            Some(Held::Frame(frame)) => Box::new(frame.clone().bytes()),
            Some(Held::Bytes(bytes)) => Box::new(Cursor::new(bytes.clone())),
            None if name == Path::new("-") => Box::new(io::stdin().lock()),
            None => lifedist_input::open(name)?,
        })
    }

    pub fn write(&self, path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write_file(path, self.host.yields_signals(), write)
    }

    pub fn note(&self, note: &str) {
        self.host.tell(Remark::Note, note);
    }

    pub fn tell_notes(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.note(note));
    }

    pub fn tell_warnings(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.host.tell(Remark::Warning, warning));
    }

    /// Says what was read. A result does so itself, so this is for a command that fails.
    pub fn tell_counts(&self, sample: &Sample) {
        self.note(&view::sample_counts(sample));
    }

    /// Runs `command` and adds the warnings on its input. The notes are told first, and the warnings
    /// even if it fails, since they often explain why.
    pub fn with_remarks(&self, remarks: &Remarks, command: impl FnOnce() -> Result<View>) -> Result<View> {
        self.tell_notes(&remarks.notes);
        Ok(command().inspect_err(|_| self.tell_warnings(&remarks.warnings))?.with_warnings_of(remarks))
    }

    /// Keeps a fit of the default model from being taken for one of the model just defined.
    pub fn note_unused_definition(&self) {
        if let Some(model) = self.catalogue.defined().last() {
            self.note(&format!("{model} is defined but not used; to use it, add --model {model}"));
        }
    }
}
