//! Decodes bytes into pieces of text that hold whole lines, so that each can be read on any thread.

use std::io::Read;
use std::ops::Range;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memrchr2};

use crate::error::{Error, Result, within};
use crate::limits;

/// The bytes that are read at a time, and so about those of a piece.
const BYTES: usize = 1 << 16;

/// One or more lines, with their ends.
#[derive(Default)]
pub struct Piece {
    pub text: String,
    /// How many lines of the file lie before its start, and before its end.
    pub lines: Range<usize>,
}

/// Why no more bytes will come. It is reported only after the whole lines before it.
enum End {
    Drained,
    NotText,
    Failed(std::io::Error),
}

pub struct Pieces<'a> {
    bytes: &'a mut dyn Read,
    /// None for UTF-8, which is checked piece by piece.
    decoder: Option<Decoder>,
    may_fall_back: bool,
    /// What has been decoded past the last piece.
    rest: Vec<u8>,
    end: Option<End>,
    lines: usize,
    /// The first line that was read as Windows-1252 for not being UTF-8.
    pub first_fallback: Option<usize>,
}

impl<'a> Pieces<'a> {
    /// `start` has been read from `bytes` already. A byte-order mark overrides `declared`.
    pub fn new(start: &[u8], bytes: &'a mut dyn Read, declared: Option<&'static Encoding>) -> Self {
        let marked = Encoding::for_bom(start);
        let encoding = marked.map(|(encoding, _)| encoding).or(declared).or_else(|| unmarked_utf16(start));
        let mut pieces = Self {
            bytes,
            decoder: encoding.filter(|&known| known != UTF_8).map(Encoding::new_decoder_without_bom_handling),
            may_fall_back: encoding.is_none(),
            rest: start[marked.map_or(0, |(_, length)| length)..].to_vec(),
            end: None,
            lines: 0,
            first_fallback: None,
        };
        pieces.decode_from(0);
        pieces
    }

    pub fn next(&mut self) -> Result<Option<Piece>> {
        let length = self.read_whole_lines()?;
        if length == 0 {
            self.rest.clear();
            return match self.end.replace(End::Drained) {
                Some(End::Failed(error)) => Err(Error::Read(error)),
                Some(End::NotText) => Err(Error::Encoding {
                    row: self.lines + 1,
                    encoding: self.decoder.as_ref().map_or(UTF_8, Decoder::encoding).name(),
                }),
                _ => Ok(None),
            };
        }
        let rest = self.rest.split_off(length);
        let text = match String::from_utf8(std::mem::replace(&mut self.rest, rest)) {
            Ok(text) => text,
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                if !self.may_fall_back {
                    (self.rest, self.end) = (valid.to_vec(), Some(End::NotText));
                    return self.next();
                }
                self.first_fallback.get_or_insert(self.lines + line_ends(valid) + 1);
                with_windows_1252(error.as_bytes())
            }
        };
        let before = self.lines;
        self.lines += line_ends(text.as_bytes()) + usize::from(!text.ends_with(['\n', '\r']));
        Ok(Some(Piece { text, lines: before..self.lines }))
    }

    /// Reads on, and says how many bytes make the next piece.
    fn read_whole_lines(&mut self) -> Result<usize> {
        while self.end.is_none() {
            let old = self.rest.len();
            self.rest.reserve(BYTES);
            self.end = match self.bytes.take(BYTES as u64).read_to_end(&mut self.rest) {
                Ok(length) => (length < BYTES).then_some(End::Drained),
                Err(error) => Some(End::Failed(error)),
            };
            self.decode_from(old);
            match place_to_cut(&self.rest) {
                Some(length) => return Ok(length),
                None => within(self.rest.len().saturating_sub(1), limits::LINE_BYTES, "bytes in a line")?,
            }
        }
        Ok(match self.end {
            Some(End::Drained) => self.rest.len(),
            _ => memrchr2(b'\n', b'\r', &self.rest).map_or(0, |last| last + 1),
        })
    }

    /// Decodes the bytes that have just been read, as far as they are text.
    fn decode_from(&mut self, old: usize) {
        if let Some(decoder) = &mut self.decoder {
            let (raw, is_last) = (self.rest.split_off(old), matches!(self.end, Some(End::Drained)));
            let room = decoder.max_utf8_buffer_length_without_replacement(raw.len()).unwrap_or(0);
            self.rest.resize(old + room, 0);
            let (result, _, written) =
                decoder.decode_to_utf8_without_replacement(&raw, &mut self.rest[old..], is_last);
            self.rest.truncate(old + written);
            if result != DecoderResult::InputEmpty {
                self.end = Some(End::NotText);
            }
        }
        if let Some(zero) = memchr(0, &self.rest[old..]) {
            self.rest.truncate(old + zero);
            self.end = Some(End::NotText);
        }
    }
}

/// The place after the last whole line. Empty lines stay with the row below them, which counts them.
fn place_to_cut(bytes: &[u8]) -> Option<usize> {
    // A last carriage return may be half of a line's end.
    let last = memrchr2(b'\n', b'\r', bytes.strip_suffix(b"\r").unwrap_or(bytes))?;
    let end = bytes[..last].iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(last, |at| at + 1);
    Some(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")))
}

/// The number of line feeds, and of carriage returns without one.
fn line_ends(bytes: &[u8]) -> usize {
    let feeds = memchr_iter(b'\n', bytes).count();
    if memchr(b'\r', bytes).is_none() {
        return feeds;
    }
    let is_lone = |(&byte, &next): (&u8, &u8)| u32::from((byte == b'\r') & (next != b'\n'));
    feeds
        + bytes.iter().zip(&bytes[1..]).map(is_lone).sum::<u32>() as usize
        + usize::from(bytes.ends_with(b"\r"))
}

/// The text in which whatever is not UTF-8 is taken for Windows-1252.
fn with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// In UTF-16, every other byte of digits and Latin letters is zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |side: usize| {
        4 * start.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > start.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, encoding)| mostly_zero(side).then_some(encoding))
}
