//! A stream of data rows under named columns, from a text file or a sheet.

mod in_pieces;

pub use self::in_pieces::{Findings, Template};
use crate::columns::Column;
use crate::error::{Error, Result, within};
use crate::header::{self, Expected};
use crate::list::{self, Items};
use crate::number::{Mark, Numbers, infinity, loosely, parse, split_mark};
use crate::previewed::{Previewed, Source};
use crate::profile::Profile;
use crate::reader::{Decimal, Delimiter, Reader};
use crate::record::{Cell, Record, Rows};
use crate::remarks::Remarks;
use crate::room::Room;
use crate::skipped::{Reason, Skipped};
use crate::totals::Footer;
use crate::{limits, names};

pub struct Table<'a> {
    pub columns: Vec<Column>,
    pub is_list: bool,
    /// Whether it is read for a regression, so that a column of numbers that is left over is most likely one more covariate.
    pub has_covariates: bool,
    /// The first rows of data, on which a layout is chosen.
    pub head: Vec<Record>,
    /// The memory for what is made of the rows.
    pub room: Room,
    rows: Previewed<'a>,
    header: Option<Record>,
    /// None for a sheet.
    delimiter: Option<Delimiter>,
    decimal: Option<Decimal>,
    pub numbers: Numbers,
    footer: Footer,
    skipped: Skipped,
    /// The number of cells that a row may have.
    width: usize,
    /// The columns that are blank in the first rows, until one of them is found filled.
    blank_columns: Vec<usize>,
    stray_row: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn new(
        rows: Source<'a>,
        delimiter: Option<Delimiter>,
        reader: &Reader,
        expected: Expected,
    ) -> Result<Self> {
        let (mut rows, mut skipped) = (Previewed::new(rows)?, Skipped::default());
        let mut header = take_header(&mut rows, &mut skipped, expected);
        let body: Vec<_> = rows.preview().collect();
        if let (Some(header), Some(Delimiter::Space | Delimiter::Tab)) = (&mut header, delimiter) {
            name_row_numbers(header, &body);
        }
        let is_title = |header: &Record| match delimiter {
            Some(Delimiter::Space) => {
                let is_known = header.filled().all(|name| names::role(name).is_some());
                let is_one_long_row = body.len() == 1 && header.len() > 3;
                !is_known && (is_one_long_row || body.first().is_some_and(|row| row.len() != header.len()))
            }
            _ => header.filled().count() == 1,
        };
        let is_list = reader.list
            || expected.columns.is_empty()
                && header.as_ref().is_none_or(is_title)
                && list::is_list(&body, expected.may_be_ragged);
        if is_list {
            if let Some(title) = header.take() {
                skipped.add(Reason::Title, title.number, 1);
            }
            rows = Previewed::new(Source::Other(Box::new(Items::new(rows))))?;
        }

        let widest = rows.preview().map(Record::width).max().unwrap_or(0);
        let width = match (&header, delimiter) {
            (Some(header), Some(_)) => header.len(),
            _ => widest.max(header.as_ref().map_or(0, Record::len)),
        };
        within(width, limits::COLUMNS, "columns; a list of values is read with --list")?;
        let mut footer = Footer::new(reader.totals);
        let is_data = |row: &&Record| !matches!(non_data(row, header.as_ref(), &mut footer), Ok(Some(_)));
        let head: Vec<Record> = rows.preview().filter(is_data).cloned().collect();
        let (columns, blank_columns) = describe_columns(&head, header.as_ref(), width);
        let table = Self {
            columns,
            is_list,
            has_covariates: false,
            head,
            room: Room::for_rows(),
            header,
            delimiter,
            decimal: reader.decimal,
            numbers: Numbers::new(reader.decimal, false, std::iter::empty()),
            footer: Footer::new(reader.totals),
            skipped,
            width,
            blank_columns,
            stray_row: None,
            rows,
        };
        if table.rows.preview().next().is_none() { Err(table.no_data()) } else { Ok(table) }
    }

    /// Settles the decimal mark from the columns that will be read as numbers.
    pub fn expect_numbers<'c>(&mut self, columns: impl Iterator<Item = &'c Column> + Clone) {
        let cells = self.rows.preview().flat_map(|row| columns.clone().map(|column| row.cell(column.index)));
        // Semicolons come from locales in which a point groups thousands.
        self.numbers = Numbers::new(self.decimal, self.delimiter == Some(Delimiter::Semicolon), cells);
    }

    /// Overwrites `record` with the next row of data.
    #[inline]
    pub fn next(&mut self, record: &mut Record) -> Result<bool> {
        while self.rows.next(record)? {
            if record.blanks_before > 0 {
                self.skipped.add(Reason::Blank, record.number - record.blanks_before, record.blanks_before);
            }
            match non_data(record, self.header.as_ref(), &mut self.footer)? {
                Some(reason) => self.skip(reason, record),
                None => return self.room.add(1).map(|()| true),
            }
        }
        Ok(false)
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    #[inline]
    pub fn check_shape(&mut self, record: &Record) -> Result<()> {
        let is_long = record.len() > self.width && record.width() > self.width;
        let is_short = self.delimiter == Some(Delimiter::Space) && record.len() < self.width;
        if self.delimiter.is_some() && (is_long || is_short) {
            let remedy = match is_long {
                true => {
                    "quote cells that hold the delimiter, set --delimiter, or pass --list if every number is a time"
                }
                false => "between spaces, write NA for an empty cell",
            };
            let cells = record.width();
            return Err(Error::row(
                record.number,
                format!("has {cells} cells, but the table has {}; {remedy}", self.width),
            ));
        }
        let mut blanks = self.blank_columns.iter().take_while(|&&index| index < record.len());
        if self.stray_row.is_none() && (is_long || blanks.any(|&index| !record.cell(index).text.is_empty())) {
            self.stray_row = Some(record.number);
        }
        Ok(())
    }

    /// The number in a cell, or None if it is missing.
    #[inline]
    pub fn number(&mut self, record: &Record, column: &Column) -> Result<Option<f64>> {
        self.numbers.read(record.cell(column.index)).map_err(|problem| column.refuse(record, problem))
    }

    /// The same for a time, which may carry a mark, as in `460+`.
    #[inline]
    pub fn marked(&mut self, record: &Record, column: &Column) -> Result<Option<(f64, Option<Mark>)>> {
        let cell = record.cell(column.index);
        let (text, mark) = split_mark(cell.text);
        let time =
            self.numbers.read(Cell { text, ..cell }).map_err(|problem| column.refuse(record, problem))?;
        Ok(time.map(|time| (time, mark)))
    }

    /// One end of an interval, which is `open` if missing or written as that infinity.
    pub fn end(&mut self, record: &Record, column: &Column, open: f64) -> Result<f64> {
        if infinity(record.cell(column.index).text) == Some(open) {
            return Ok(open);
        }
        Ok(self.number(record, column)?.unwrap_or(open))
    }

    /// A cell of a table of counts, where people leave a 0 blank or write a dash for it.
    pub fn tally(&mut self, record: &Record, column: &Column) -> Result<u64> {
        if matches!(record.cell(column.index).text, "" | "-" | "--" | "–" | "—") {
            return Ok(0);
        }
        let count =
            self.number(record, column)?.filter(|count| (0.0..=1e15).contains(count) && count.fract() == 0.0);
        count
            .map(|count| count as u64)
            .ok_or_else(|| column.refuse(record, "is not a whole number of units from 0 to 1e15"))
    }

    /// The numbers of a column in the first rows. They serve to recognise it, never as data.
    pub fn values(&self, column: &Column) -> Vec<Option<f64>> {
        let value = |cell: Cell| {
            self.decimal
                .filter(|_| !cell.is_stored_number)
                .and_then(|decimal| parse(cell.text, decimal))
                .or(loosely(cell.text))
                .or(infinity(cell.text))
        };
        self.head.iter().map(|row| value(row.cell(column.index))).collect()
    }

    /// How many the row stands for, or None if that is marked as missing.
    #[inline]
    pub fn count(&mut self, record: &Record, column: Option<&Column>) -> Result<Option<u64>> {
        let Some(column) = column else { return Ok(Some(1)) };
        match self.number(record, column)? {
            Some(count) if (0.0..=1e15).contains(&count) && count.fract() == 0.0 => Ok(Some(count as u64)),
            None if !record.cell(column.index).text.is_empty() => Ok(None),
            _ => Err(column.refuse(
                record,
                "is not a whole number from 0 to 1e15; if the column holds no counts, drop it with --ignore",
            )),
        }
    }

    pub fn skip(&mut self, reason: Reason, record: &Record) {
        self.skip_row(reason, record.number);
    }

    pub fn skip_row(&mut self, reason: Reason, number: usize) {
        self.skipped.add(reason, number, 1);
    }

    pub fn no_data(&self) -> Error {
        Error::NoData(self.skipped.remarks().lines().iter().map(|note| format!("; {note}")).collect())
    }

    /// What was assumed and what was skipped.
    pub fn remarks(&self) -> Remarks {
        let stray = self
            .stray_row
            .map(|row| format!("ignored cells outside the table's columns (first in row {row})"));
        let notes = Vec::from_iter([self.numbers.note(), stray].into_iter().flatten());
        self.rows.remarks().and(Remarks::of_notes(notes)).and(self.skipped.remarks())
    }
}

#[inline]
fn non_data(record: &Record, header: Option<&Record>, footer: &mut Footer) -> Result<Option<Reason>> {
    if record.is_comment {
        Ok(Some(Reason::Comment))
    } else if header.is_some_and(|header| header.texts().eq(record.texts())) {
        Ok(Some(Reason::RepeatedHeader))
    } else {
        footer.classify(record)
    }
}

/// Removes the header from `rows`, with what lies above it and a row of units below it.
fn take_header(rows: &mut Previewed, skipped: &mut Skipped, expected: Expected) -> Option<Record> {
    let preview: Vec<_> = rows.preview().collect();
    let number = header::find(&preview, expected).map(|at| preview[at].number);
    let number = number.or_else(|| commented_header(rows).filter(|_| expected.header.is_none()));
    let mut header = None;
    while let Some(row) = rows.head.pop_front_if(|row| Some(row.number) <= number) {
        match Some(row.number) == number {
            true => header = Some(row),
            false => skipped.add(if row.is_comment { Reason::Comment } else { Reason::Title }, row.number, 1),
        }
    }
    if let Some(units) = rows.head.pop_front_if(|row| header.is_some() && header::is_units(row)) {
        skipped.add(Reason::Units, units.number, 1);
    }
    header
}

/// The row of a header written as a comment, as NumPy writes it.
fn commented_header(rows: &Previewed) -> Option<usize> {
    let first = rows.head.iter().position(|row| !row.is_comment)?;
    let (comment, row) = (&rows.head[first.checked_sub(1)?], &rows.head[first]);
    let has_known_name = comment.filled().any(|name| names::role(name).is_some());
    (row.len() > 1 && comment.len() == row.len() && has_known_name).then_some(comment.number)
}

/// R numbers the rows of a table, but writes no name above the numbers.
fn name_row_numbers(header: &mut Record, body: &[&Record]) {
    let is_numbered = Profile::new(body.iter().map(|row| row.cell(0).text)).is_row_number;
    if is_numbered && body.iter().all(|row| row.width() == header.len() + 1) {
        let names = header.clone();
        header.clear();
        std::iter::once("").chain(names.texts()).for_each(|name| header.push(Cell::text(name)));
    }
}

/// The columns that have a name or a value, and the positions of the others.
fn describe_columns(data: &[Record], header: Option<&Record>, width: usize) -> (Vec<Column>, Vec<usize>) {
    let (mut columns, mut blank) = (Vec::new(), Vec::new());
    for index in 0..width {
        let name = header.map_or("", |header| header.cell(index).text);
        let cells = data.iter().map(|row| row.cell(index).text);
        if name.is_empty() && cells.clone().all(str::is_empty) {
            blank.push(index);
        } else {
            columns.push(Column {
                index,
                name: name.to_owned(),
                role: names::role(name),
                profile: Profile::new(cells),
            });
        }
    }
    (columns, blank)
}
