//! Numbers as people write them.

use crate::reader::Decimal;
use crate::record::Cell;

const MISSING: &[&str] = &[
    "", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "none", "nd", "n/d", "missing", "*", ".", "?",
    "-", "--", "–", "—",
];

pub fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// Whether `text` is a number under either decimal mark.
pub fn is_number(text: &str) -> bool {
    loosely(text).is_some()
}

/// Whether `text` is a number as programs write it, such as `-12.5`. Most cells are, and such a cell
/// is no date, span or word, so it is spared the slower tests for those.
pub fn is_plain(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    // Counting takes no branch for each byte.
    let count = |test: fn(&u8) -> bool| {
        unsigned.iter().fold(0_u8, |count, byte| count.wrapping_add(test(byte).into()))
    };
    let (digits, points) = (count(u8::is_ascii_digit), count(|&byte| byte == b'.'));
    let has_digit_ends =
        [unsigned.first(), unsigned.last()].iter().all(|end| end.is_some_and(u8::is_ascii_digit));
    unsigned.len() <= 80 && has_digit_ends && points <= 1 && usize::from(digits + points) == unsigned.len()
}

/// The value under the first decimal mark that gives one. It serves to recognise columns, never as data.
pub fn loosely(text: &str) -> Option<f64> {
    if is_plain(text) {
        return text.parse().ok();
    }
    let text = split_mark(text).0;
    parse(text, Decimal::Point).or_else(|| parse(text, Decimal::Comma))
}

/// What a mark on a time says of the true one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// `460+`, as R prints a survivor, or `>460`.
    Above,
    /// `<460`.
    Below,
}

/// The text without its mark, and the mark.
#[inline]
pub fn split_mark(text: &str) -> (&str, Option<Mark>) {
    let (bare, mark) = match text.as_bytes() {
        [_, .., b'+'] => (&text[..text.len() - 1], Mark::Above),
        [b'>', _, ..] => (&text[1..], Mark::Above),
        [b'<', _, ..] => (&text[1..], Mark::Below),
        _ => return (text, None),
    };
    if bare.contains(|c: char| c.is_ascii_digit()) { (bare.trim(), Some(mark)) } else { (text, None) }
}

/// The infinity that `text` spells, if it spells one.
pub fn infinity(text: &str) -> Option<f64> {
    let word = text.trim_start_matches(['+', '-', '\u{2212}']);
    let is_infinity = ["∞", "inf", "infinity", "infini"].iter().any(|name| word.eq_ignore_ascii_case(name));
    is_infinity.then(|| if text.starts_with(['-', '\u{2212}']) { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// The ends of a span in one cell, such as `0-500`, `0 to 500` or `(0, 500]`.
pub fn split_span(text: &str) -> Option<(&str, &str)> {
    let inner = text.trim_matches(['(', ')', '[', ']']);
    let marks = ["-", "–", "—", " to ", " à ", "..", ";", ","];
    let marks = if inner.len() < text.len() { &marks[..] } else { &marks[..6] };
    marks.iter().find_map(|mark| {
        let (from, to) = inner.split_once(mark).map(|(from, to)| (from.trim(), to.trim()))?;
        (loosely(from)? < loosely(to).or(infinity(to))?).then_some((from, to))
    })
}

/// Whether `text` has the shape of `2024-01-31`, `31/01/24`, `31 Jan 2024` or `12:30`.
pub fn is_date(text: &str) -> bool {
    const MONTHS: &str = "jan feb fév mar apr avr may mai jun jui jul aug aoû sep oct nov dec déc";
    if is_plain(text) {
        return false;
    }
    let is_month = |part: &str| MONTHS.split(' ').any(|month| part.to_lowercase().starts_with(month));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = || text.split(['-', '/', '.', ':', ' ', ',', 'T']).filter(|part| !part.is_empty()).take(3);
    let (count, numeric) = (parts().count(), parts().filter(|part| is_digits(part)).count());
    let is_clock = text.contains([':', '/']) && count == 2 && numeric == 2;
    let is_day = count == 3 && (numeric == 3 || numeric == 2 && parts().any(is_month));
    (is_clock || is_day) && !is_number(text)
}

/// A finite number with this decimal mark, whose thousands may be grouped.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (mut plain, mut length) = ([0; 96], 0);
    let (mut grouping, mut run, mut in_whole_part) = (None, 0, true);
    for c in text.chars() {
        let c = match c {
            '\u{2212}' => '-',
            '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
            '’' => '\'',
            '０'..='９' | '．' => char::from_u32(c as u32 - 0xfee0)?,
            _ => c,
        };
        match c {
            '0'..='9' => run += 1,
            '+' | '-' if length == 0 || !in_whole_part => {}
            _ if in_whole_part && (c == other || c == ' ' || c == '\'') => {
                let is_first_group =
                    grouping.is_none() && (1..=3).contains(&run) && plain[length - run] != b'0';
                if !(is_first_group || grouping == Some(c) && run == 3) {
                    return None;
                }
                (grouping, run) = (Some(c), 0);
                continue;
            }
            'e' | 'E' if grouping.is_none() => in_whole_part = false,
            _ if c == mark && in_whole_part && (grouping.is_none() || run == 3) => in_whole_part = false,
            _ => return None,
        }
        *plain.get_mut(length)? = if c == mark { b'.' } else { c as u8 };
        length += 1;
    }
    let has_short_group = grouping.is_some() && in_whole_part && run != 3;
    if has_short_group || text.starts_with(',') || text.ends_with(',') {
        return None;
    }
    std::str::from_utf8(&plain[..length]).ok()?.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Reads the numbers of one file, which has one decimal mark.
#[derive(Clone, Debug, PartialEq)]
pub struct Numbers {
    decimal: Option<Decimal>,
    is_declared: bool,
    /// Whether `1.234` needs proof that the point is decimal.
    pub distrusts_points: bool,
    /// The first value that the other mark would have read differently.
    doubtful: Option<(String, f64)>,
    /// The mark was taken for a point without proof.
    is_assumed: bool,
}

impl Numbers {
    /// Takes the mark that most of `cells` prove, so that a mistyped one is the one refused.
    pub fn new<'a>(
        declared: Option<Decimal>,
        distrusts_points: bool,
        cells: impl Iterator<Item = Cell<'a>>,
    ) -> Self {
        let (mut points, mut commas) = (0, 0);
        for cell in cells.filter(|cell| !cell.is_stored_number) {
            let text = split_mark(cell.text).0;
            match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
                (Some(_), None) => points += 1,
                (None, Some(_)) => commas += 1,
                _ => {}
            }
        }
        let proven =
            (points + commas > 0).then_some(if commas > points { Decimal::Comma } else { Decimal::Point });
        let (decimal, is_declared) = (declared.or(proven), declared.is_some());
        Self { decimal, is_declared, distrusts_points, doubtful: None, is_assumed: false }
    }

    /// Whether nothing has shown the decimal mark yet.
    pub fn is_unsettled(&self) -> bool {
        self.decimal.is_none()
    }

    /// Whether a point in a number is known to be the decimal mark.
    pub fn has_decimal_points(&self) -> bool {
        self.decimal == Some(Decimal::Point)
    }

    /// None for a missing value. An error completes a sentence that starts with the cell.
    #[inline]
    pub fn read(&mut self, cell: Cell) -> Result<Option<f64>, String> {
        let points_are_decimal = cell.is_stored_number || self.has_decimal_points();
        if (points_are_decimal || !cell.text.contains('.'))
            && let Ok(value) = cell.text.parse::<f64>()
            && value.is_finite()
        {
            return Ok(Some(value));
        }
        self.read_unusual(cell.text)
    }

    fn read_unusual(&mut self, text: &str) -> Result<Option<f64>, String> {
        let value = match (parse(text, Decimal::Point), parse(text, Decimal::Comma), self.decimal) {
            (None, None, _) => {
                return if is_missing(text) { Ok(None) } else { Err(not_a_number(text).into()) };
            }
            (Some(point), Some(comma), _) if point == comma => point,
            (Some(point), Some(comma), None) if self.distrusts_points || text.contains(',') => {
                return Err(format!(
                    "is {point} with --decimal point and {comma} with --decimal comma; pass one"
                ));
            }
            (Some(point), Some(comma), decimal) => {
                let value = if decimal == Some(Decimal::Comma) { comma } else { point };
                if !self.is_declared && (decimal.is_none() || value.abs() > point.abs().min(comma.abs())) {
                    self.doubtful.get_or_insert_with(|| (text.to_owned(), value));
                }
                self.is_assumed |= decimal.is_none();
                value
            }
            (Some(point), None, None | Some(Decimal::Point)) => {
                if self.decimal.replace(Decimal::Point).is_none() {
                    self.doubtful = None;
                }
                point
            }
            (None, Some(comma), None | Some(Decimal::Comma)) if !self.is_assumed => {
                self.decimal = Some(Decimal::Comma);
                comma
            }
            (point, ..) => {
                let (has, file) = if point.is_some() { ("point", "comma") } else { ("comma", "point") };
                return Err(format!(
                    "needs a decimal {has}, but the file is read with a decimal {file}; correct it, or set --decimal"
                ));
            }
        };
        Ok(Some(value))
    }

    pub fn note(&self) -> Option<String> {
        let (text, value) = self.doubtful.as_ref()?;
        let (taken, other) =
            if self.decimal == Some(Decimal::Comma) { ("comma", "point") } else { ("point", "comma") };
        Some(format!(
            "{text:?} was read as {value}, with a decimal {taken}; if that is wrong, pass --decimal {other}"
        ))
    }
}

fn not_a_number(text: &str) -> &'static str {
    if is_date(text) {
        "is a date or a clock time, but an age is needed; name the columns of dates with --installed and --failed-on, or a column of ages with --time; write a duration such as 12:30 as 12.5"
    } else if text.parse::<f64>().is_ok() {
        "is not a finite number"
    } else if is_number(text.trim_matches(['+', '*', '>', '<', ' '])) {
        "is not a number; mark censoring in an event column, or with lower and upper columns"
    } else {
        "is not a number; a missing value is an empty cell or NA"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_have_three_digits_and_one_separator() {
        for (text, point, comma) in [
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,234", None, Some(0.234)),
            ("1234,567", None, Some(1234.567)),
            ("1.234.567,5", None, Some(1_234_567.5)),
            ("-1'234.5", Some(-1234.5), None),
            ("1\u{202f}234", Some(1234.0), Some(1234.0)),
            ("1,234E+03", None, Some(1234.0)),
            ("1,23,456", None, None),
            ("1 234,567.5", None, None),
            ("12 34", None, None),
            ("1-2", None, None),
            ("1e999", None, None),
        ] {
            assert_eq!((parse(text, Decimal::Point), parse(text, Decimal::Comma)), (point, comma), "{text}");
        }
    }
}
