//! The numbered lines of a text, some of whose pieces may have been read ahead.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::pieces::{Piece, Pieces};
use crate::error::{Result, within};
use crate::limits;

pub struct Lines<'a> {
    /// None if these are the lines of one piece.
    pieces: Option<Pieces<'a>>,
    /// An error waits here for its turn, so that one in an earlier row comes first.
    ahead: VecDeque<Result<Arc<Piece>>>,
    cursor: Cursor,
}

#[derive(Clone, Default)]
struct Cursor {
    piece: Arc<Piece>,
    /// Where the current line lies in the piece, without its end.
    line: Range<usize>,
    next_start: usize,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(pieces: Pieces<'a>) -> Self {
        Self { pieces: Some(pieces), ahead: VecDeque::new(), cursor: Cursor::default() }
    }

    /// The lines of one piece, numbered as in the whole text.
    pub fn of_piece(piece: Arc<Piece>) -> Self {
        let cursor = Cursor { number: piece.lines.start, piece, line: 0..0, next_start: 0 };
        Self { pieces: None, ahead: VecDeque::new(), cursor }
    }

    /// The current line, without its end.
    #[inline]
    pub fn line(&self) -> &str {
        &self.cursor.piece.text[self.cursor.line.clone()]
    }

    /// The number of the current line, from 1.
    #[inline]
    pub fn number(&self) -> usize {
        self.cursor.number
    }

    /// The first line that was read as Windows-1252 for not being UTF-8.
    pub fn first_fallback(&self) -> Option<usize> {
        self.pieces.as_ref()?.first_fallback
    }

    /// Moves to the next line, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.cursor.next_start >= self.cursor.piece.text.len() && !self.enter_next_piece()? {
            return Ok(false);
        }
        let Cursor { piece, line, next_start, number } = &mut self.cursor;
        let rest = &piece.text.as_bytes()[*next_start..];
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        *line = *next_start..*next_start + length;
        *next_start = line.end + 1 + usize::from(rest[length..].starts_with(b"\r\n"));
        *number += 1;
        within(length, limits::LINE_BYTES, "bytes in a line")?;
        within(*number, limits::ROWS, "rows")?;
        Ok(true)
    }

    #[cold]
    fn enter_next_piece(&mut self) -> Result<bool> {
        if self.ahead.is_empty() {
            self.read_ahead(1);
        }
        let Some(piece) = self.ahead.pop_front().transpose()? else { return Ok(false) };
        self.cursor = Self::of_piece(piece).cursor;
        Ok(true)
    }

    /// Shows `wants_more` the coming lines until it says no, and stays where it is.
    pub fn look_ahead(&mut self, mut wants_more: impl FnMut(&str) -> bool) -> Result<()> {
        let (start, mut entered) = (self.cursor.clone(), Vec::new());
        while self.advance()? {
            if self.cursor.line.start == 0 {
                entered.push(self.cursor.piece.clone());
            }
            if !wants_more(self.line()) {
                break;
            }
        }
        entered.into_iter().rev().for_each(|piece| self.ahead.push_front(Ok(piece)));
        self.cursor = start;
        Ok(())
    }

    /// Up to `count` further pieces, whose lines are still to come.
    pub fn read_ahead(&mut self, count: usize) -> Vec<Arc<Piece>> {
        let mut read = Vec::new();
        while read.len() < count
            && self.ahead.back().is_none_or(Result::is_ok)
            && let Some(next) = self.pieces.as_mut().and_then(|pieces| pieces.next().transpose())
        {
            let next = next.map(Arc::new);
            read.extend(next.as_ref().ok().cloned());
            self.ahead.push_back(next);
        }
        read
    }

    /// From the last line of a piece, moves to the last line of the next one that was read ahead.
    pub fn pass_over_piece(&mut self) {
        if let Some(Ok(piece)) = self.ahead.pop_front_if(|piece| piece.is_ok()) {
            self.cursor = Cursor { number: piece.lines.end, ..Cursor::default() };
        }
    }
}
