//! The rows of any source, of which the first can be inspected before they are read.

use std::collections::VecDeque;

use crate::error::Result;
use crate::record::{Record, Rows, head_has_room};
use crate::remarks::Remarks;
use crate::text::InPieces;

/// A text stands apart, since its pieces can be read on several threads.
pub enum Source<'a> {
    Text(Box<dyn InPieces + 'a>),
    Other(Box<dyn Rows + 'a>),
}

impl Source<'_> {
    #[inline]
    fn rows(&mut self) -> &mut dyn Rows {
        match self {
            Self::Text(text) => text.as_mut(),
            Self::Other(rows) => rows.as_mut(),
        }
    }
}

pub struct Previewed<'a> {
    pub head: VecDeque<Record>,
    pub rest: Source<'a>,
}

impl<'a> Previewed<'a> {
    pub fn new(mut rest: Source<'a>) -> Result<Self> {
        let (mut head, mut record) = (VecDeque::new(), Record::default());
        let (mut rows, mut bytes) = (0, 0);
        while head_has_room(rows, bytes) && rest.rows().next(&mut record)? {
            rows += usize::from(!record.is_comment);
            bytes += record.bytes() + 1;
            head.push_back(record.clone());
        }
        Ok(Self { head, rest })
    }

    /// The inspected rows, without the comments.
    pub fn preview(&self) -> impl Iterator<Item = &Record> + Clone {
        self.head.iter().filter(|record| !record.is_comment)
    }

    /// The text, if the rows to come are simply its lines.
    pub fn as_text(&mut self) -> Option<&mut dyn InPieces> {
        match &mut self.rest {
            Source::Text(text) if self.head.is_empty() => Some(text.as_mut()),
            _ => None,
        }
    }
}

impl Rows for Previewed<'_> {
    #[inline]
    fn next(&mut self, record: &mut Record) -> Result<bool> {
        let Some(first) = self.head.pop_front() else { return self.rest.rows().next(record) };
        *record = first;
        Ok(true)
    }

    fn remarks(&self) -> Remarks {
        match &self.rest {
            Source::Text(text) => text.remarks(),
            Source::Other(rows) => rows.remarks(),
        }
    }
}
