//! A file that may hold lifetimes or repairable systems, and the ways to read it.

use std::io::Read;

use lifedist_input::{Contents, Groups, InService, Lifetimes, Modes, Reader, Systems};

use crate::context::Context;
use crate::failure::{Failure, Result};

/// A file that is yet to be read.
pub struct Opened<'a> {
    pub context: &'a Context<'a>,
    pub reader: Reader,
    pub bytes: Box<dyn Read>,
    pub contents: Contents,
    pub is_declared: bool,
}

/// Each way to read it tells the notes on how it was read.
impl Opened<'_> {
    pub fn is_process(&self) -> bool {
        self.contents == Contents::Systems
    }

    pub fn lifetimes(self) -> Result<Lifetimes> {
        let mut data = self.reader.lifetimes(self.bytes)?;
        self.context.tell_notes(&data.remarks.notes);
        data.remarks.warnings.extend(self.contents.warning());
        Ok(data)
    }

    /// Takes the rows for lifetimes if only a header suggests repairable systems, and they make no histories.
    pub fn or_lifetimes(mut self) -> Result<Self> {
        if self.is_process() && !self.is_declared {
            let mut bytes = Vec::new();
            self.bytes.read_to_end(&mut bytes).map_err(lifedist_input::Error::Read)?;
            if self.reader.systems(&bytes[..]).is_err() && self.reader.lifetimes(&bytes[..]).is_ok() {
                self.contents = Contents::Lifetimes;
            }
            self.bytes = Box::new(std::io::Cursor::new(bytes));
        }
        Ok(self)
    }

    /// The reader and the bytes, for a regression, whose rows are lifetimes whatever their headers.
    pub fn for_regression(self) -> Result<(Reader, Box<dyn Read>)> {
        if self.is_declared {
            return Err(Failure::usage("--terms is for lifetimes, not for repairable systems"));
        }
        Ok((self.reader, self.bytes))
    }

    /// The file with its modes. Unless `is_sure` that it has some, one that has none is left to be read otherwise.
    pub fn modes(
        &mut self,
        (column, unknown): (Option<&str>, &[String]),
        is_sure: bool,
    ) -> Result<Option<Modes>> {
        let mut bytes = Vec::new();
        self.bytes.read_to_end(&mut bytes).map_err(lifedist_input::Error::Read)?;
        let found = self.reader.modes(&bytes[..], column, unknown);
        self.bytes = Box::new(std::io::Cursor::new(bytes));
        let found = if is_sure { Some(found?) } else { found.ok().filter(Modes::compete) };
        Ok(found.inspect(|data| self.context.tell_notes(&data.lifetimes.remarks.notes)))
    }

    pub fn in_service(self) -> Result<InService> {
        Ok(self
            .reader
            .in_service(self.bytes)
            .inspect(|data| self.context.tell_notes(&data.lifetimes.remarks.notes))?)
    }

    pub fn groups(self, column: &str) -> Result<Groups> {
        Ok(self
            .reader
            .groups(self.bytes, column)
            .inspect(|data| self.context.tell_notes(&data.remarks.notes))?)
    }

    pub fn systems(self) -> Result<Systems> {
        Ok(self.reader.systems(self.bytes).inspect(|data| self.context.tell_notes(&data.remarks.notes))?)
    }
}
