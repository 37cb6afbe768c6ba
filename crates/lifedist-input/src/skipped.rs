//! Counts the rows that are not read, by reason.

use crate::remarks::Remarks;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Title,
    Units,
    Comment,
    Blank,
    RepeatedHeader,
    Summary,
    Footnote,
    MissingTime,
    MissingState,
    MissingCount,
    MissingInstallation,
    NotYetInstalled,
    NeverObserved,
    BeforeRecords,
    AfterAsOf,
    OtherWork,
}

impl Reason {
    fn phrase(self) -> &'static str {
        match self {
            Self::Title => "above the table",
            Self::Units => "of units",
            Self::Comment => "of comment",
            Self::Blank => "left blank",
            Self::RepeatedHeader => "repeating the header",
            Self::Summary => "of totals or other summaries",
            Self::Footnote => "of text below the table",
            Self::MissingTime => "with no time",
            Self::MissingState => "whose state is missing",
            Self::MissingCount => "whose count is missing",
            Self::MissingInstallation => "with no date of installation",
            Self::NotYetInstalled => "installed after the as-of date",
            Self::NeverObserved => "surviving for no time at all",
            Self::BeforeRecords => "ending before the records begin",
            Self::AfterAsOf => "dated after the as-of date",
            Self::OtherWork => "of work other than a failure",
        }
    }
}

/// Each reason with its number of rows and the first of them.
#[derive(Debug, Default)]
pub struct Skipped(Vec<(Reason, usize, usize)>);

impl Skipped {
    pub fn add(&mut self, reason: Reason, first_row: usize, rows: usize) {
        match self.0.iter_mut().find(|(known, ..)| *known == reason) {
            Some((_, count, _)) => *count += rows,
            None => self.0.push((reason, rows, first_row)),
        }
    }

    pub fn append(&mut self, later: Self) {
        later.0.into_iter().for_each(|(reason, rows, first_row)| self.add(reason, first_row, rows));
    }

    /// A row that lacks a value stood for a unit, so its loss is a warning.
    pub fn remarks(&self) -> Remarks {
        let mut remarks = Remarks::default();
        for &(reason, count, first) in &self.0 {
            let was_data = matches!(
                reason,
                Reason::MissingTime
                    | Reason::MissingState
                    | Reason::MissingCount
                    | Reason::MissingInstallation
                    | Reason::BeforeRecords
            );
            if was_data { &mut remarks.warnings } else { &mut remarks.notes }.push(match count {
                1 => format!("skipped 1 row {} (row {first})", reason.phrase()),
                _ => format!("skipped {count} rows {} (the first is row {first})", reason.phrase()),
            });
        }
        remarks
    }
}
