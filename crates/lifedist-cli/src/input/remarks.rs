//! What the user is told of how a file was read.

/// One line each, safe to print.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// What was used, assumed and passed over.
    pub notes: Vec<String>,
    /// What may have changed the result. These go with it, into JSON and reports too.
    pub warnings: Vec<String>,
}

impl Remarks {
    pub(super) fn and(mut self, later: Self) -> Self {
        self.notes.extend(later.notes);
        self.warnings.extend(later.warnings);
        self
    }

    /// The notes, then the warnings.
    pub fn lines(self) -> Vec<String> {
        [self.notes, self.warnings].concat()
    }
}

impl From<Vec<String>> for Remarks {
    fn from(notes: Vec<String>) -> Self {
        Self { notes, warnings: Vec::new() }
    }
}
