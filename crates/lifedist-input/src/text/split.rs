//! Cuts lines into cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::reader::Delimiter;
use crate::record::{Cell, Record};

pub struct Splitter {
    delimiter: Delimiter,
    /// Built at the first quote, since most files have none.
    quoting: Option<Reader>,
    /// The quoted cell so far.
    field: Vec<u8>,
}

impl Delimiter {
    /// No line holds a zero byte, so that one separates nothing.
    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Pipe => b'|',
            Self::Space => b' ',
            Self::None => 0,
        }
    }
}

impl Splitter {
    pub fn new(delimiter: Delimiter) -> Self {
        Self { delimiter, quoting: None, field: Vec::new() }
    }

    /// Overwrites `record` with the cells of `line`. False if a quote is still open at its end.
    #[inline]
    pub fn start(&mut self, line: &str, record: &mut Record) -> bool {
        if self.delimiter == Delimiter::Space {
            return self.start_at_spaces(line, record);
        }
        record.set_line(line);
        let mut from = 0;
        for at in memchr::memchr2_iter(self.delimiter.byte(), b'"', line.as_bytes()) {
            if line.as_bytes()[at] == b'"' {
                return self.start_quoted(line, record);
            }
            record.push_part(from..at);
            from = at + 1;
        }
        record.push_part(from..line.len());
        true
    }

    fn start_at_spaces(&mut self, line: &str, record: &mut Record) -> bool {
        if line.contains('"') {
            return self.start_quoted(line, record);
        }
        record.clear();
        // A unit in brackets belongs to the name before it.
        let is_unit = |word: &str| word.starts_with(['(', '[']) && word[1..].starts_with(char::is_alphabetic);
        for (index, word) in line.split_ascii_whitespace().enumerate() {
            if index == 0 || !is_unit(word) {
                record.push(Cell::text(word));
            }
        }
        true
    }

    fn start_quoted(&mut self, line: &str, record: &mut Record) -> bool {
        record.clear();
        self.quoting.iter_mut().for_each(Reader::reset);
        self.field.clear();
        self.resume(line, record)
    }

    /// Goes on with a record whose quote was left open.
    pub fn resume(&mut self, line: &str, record: &mut Record) -> bool {
        self.feed(line.as_bytes(), record) || self.feed(b"\n", record)
    }

    pub fn open_bytes(&self) -> usize {
        self.field.len()
    }

    fn feed(&mut self, mut input: &[u8], record: &mut Record) -> bool {
        let mut output = [0; 128];
        let quoting =
            self.quoting.get_or_insert_with(|| ReaderBuilder::new().delimiter(self.delimiter.byte()).build());
        while !input.is_empty() {
            let (result, read, written) = quoting.read_field(input, &mut output);
            input = &input[read..];
            self.field.extend_from_slice(&output[..written]);
            let ReadFieldResult::Field { record_end } = result else { continue };
            if self.delimiter != Delimiter::Space || !self.field.is_empty() {
                // The quotes of a cell that starts with a space are still on it.
                let text = String::from_utf8_lossy(&self.field);
                let padded =
                    text.strip_prefix(' ').and_then(|text| text.trim().strip_prefix('"')?.strip_suffix('"'));
                record.push(Cell::text(padded.unwrap_or(&text)));
            }
            self.field.clear();
            if record_end {
                return true;
            }
        }
        false
    }
}
