//! The commonest long file, read without making a record of each row: nothing but numbers, of which
//! one is the time and perhaps one a flag of 0 or 1.
//!
//! No such line can be a comment, a header or a footer, or raise a remark. A piece that has any other
//! line is left whole to the ordinary reader.

use lifedist_core::{Row, SampleBuilder};

use crate::text::Piece;
use crate::totals::SumCheck;

/// Where the rows have their time, and their flag with the value that marks a survivor.
#[derive(Clone, Copy)]
pub struct PlainColumns {
    pub time: usize,
    pub flag: Option<(usize, f64)>,
}

/// The units of a piece whose lines have `width` cells, and the sum of their times.
pub fn read(
    piece: &Piece,
    (delimiter, width): (u8, usize),
    columns: PlainColumns,
) -> Option<(SampleBuilder, SumCheck)> {
    let (mut rest, mut sum) = (piece.text.as_bytes(), SumCheck::default());
    let (flag, of_survivor) = columns.flag.unwrap_or((usize::MAX, 0.0));
    let mut rows = Vec::with_capacity(piece.lines.len());
    for number in piece.lines.start + 1..=piece.lines.end {
        let (mut time, mut state) = (f64::NAN, 1.0);
        for index in 0..width {
            let (value, after) = leading_number(rest)?;
            time = if index == columns.time { value } else { time };
            state = if index == flag { value } else { state };
            rest = match (after, index + 1 == width) {
                ([byte, rest @ ..], false) if *byte == delimiter => rest,
                ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..], true) => rest,
                _ => return None,
            };
        }
        // One test for both 0 and 1, since a branch on the state would be mispredicted.
        if state * (state - 1.0) != 0.0 {
            return None;
        }
        sum.add(number, time);
        rows.push((time, state == of_survivor));
    }
    let row = |(time, survives)| if survives { Row::survivor(time) } else { Row::failure(time) };
    let mut units = SampleBuilder::new();
    units.push_from(piece.lines.start + 1, rows.into_iter().map(row)).ok()?;
    Some((units, sum))
}

/// The number with which `text` starts, if it starts with a digit, and what follows it.
#[inline]
fn leading_number(text: &[u8]) -> Option<(f64, &[u8])> {
    match text {
        [digit @ b'0'..=b'9', b',' | b'\n' | b'\r', ..] => Some((f64::from(digit - b'0'), &text[1..])),
        [b'0'..=b'9', ..] => {
            fast_float2::parse_partial(text).ok().map(|(value, length)| (value, &text[length..]))
        }
        _ => None,
    }
}
