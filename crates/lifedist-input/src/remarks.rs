//! What the user is told of how a file was read.

/// How a file was read, in lines that are safe to print.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Remarks {
    /// What was used, assumed and passed over.
    pub notes: Vec<String>,
    /// What may have changed the result. These go with it, into JSON and reports too.
    pub warnings: Vec<String>,
    /// The unit of the ages, in the plural, if the reader worked them out from dates.
    pub unit: Option<&'static str>,
}

impl Remarks {
    pub(crate) fn of_notes(notes: Vec<String>) -> Self {
        Self { notes, ..Self::default() }
    }

    pub(crate) fn and(mut self, later: Self) -> Self {
        self.notes.extend(later.notes);
        self.warnings.extend(later.warnings);
        self.unit = self.unit.or(later.unit);
        self
    }

    /// The notes, then the warnings.
    #[doc(hidden)]
    pub fn lines(self) -> Vec<String> {
        [self.notes, self.warnings].concat()
    }
}
