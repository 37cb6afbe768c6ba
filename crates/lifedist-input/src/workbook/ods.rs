//! The sheets of an .ods workbook.
//!
//! Such a file can repeat a cell or a row any number of times in a few bytes. Calamine expands the
//! repeats, blank ones too, and does not report merged cells, so the content is parsed here. Repeats
//! stay as counts until the cells are read.

use std::collections::HashSet;
use std::io::BufRead;

use calamine::Data;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::limits;
use super::merged::Merge;
use crate::error::{Error, Result, within};
use crate::limits::{COLUMNS, LINE_BYTES};
use crate::room::Room;

/// What the allocator takes for a short text.
const ALLOCATION: usize = 32;

pub struct Sheet {
    pub name: String,
    pub is_visible: bool,
    pub merges: Vec<Merge>,
    rows: Vec<Repeated<Vec<Repeated<Data>>>>,
}

/// A filled row or cell that stands `count` times, from the position `first` on.
struct Repeated<T> {
    first: usize,
    count: usize,
    content: T,
}

impl<T> Repeated<T> {
    fn copies(&self) -> impl Iterator<Item = (usize, &T)> {
        (self.first..self.first + self.count).map(|position| (position, &self.content))
    }
}

impl Sheet {
    /// The filled cells in reading order, each with its row and column from 0.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, Data)> {
        self.rows.iter().flat_map(Repeated::copies).flat_map(|(row, cells)| {
            cells.iter().flat_map(Repeated::copies).map(move |(column, value)| (row, column, value.clone()))
        })
    }
}

pub fn sheets(content: impl BufRead) -> Result<Vec<Sheet>> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut skipped, mut parser) = (Vec::new(), Vec::new(), Parser::default());
    let mut room = Room::new("bytes of cells", 1.0);
    loop {
        room.add(std::mem::take(&mut parser.new_bytes))?;
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(Error::workbook)? {
            // Remarks and drawings have text and tables of their own, which are no cell's value.
            Event::Start(tag) if matches!(tag.name().as_ref(), "office:annotation" | "draw:frame") => {
                reader.read_to_end_into(tag.name(), &mut skipped).map_err(Error::workbook)?;
            }
            Event::Start(tag) => parser.open(&tag)?,
            Event::End(tag) => parser.close(tag.name().as_ref())?,
            Event::Text(text) => parser.add_text(&text.xml10_content())?,
            Event::GeneralRef(name) => {
                parser
                    .add_text(&unescape(&format!("&{};", name.xml10_content())).map_err(Error::workbook)?)?;
            }
            Event::Eof if parser.sheet.is_some() => return Err(Error::workbook("it is cut short")),
            Event::Eof => return Ok(parser.sheets),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Parser {
    sheets: Vec<Sheet>,
    sheet: Option<Sheet>,
    style: String,
    hidden_styles: HashSet<String>,
    row: usize,
    row_repeats: usize,
    cells: Vec<Repeated<Data>>,
    column: usize,
    cell_repeats: usize,
    value: Data,
    /// The paragraphs so far of a cell whose value is its text.
    text: Option<String>,
    /// What the filled cells come to once they are repeated.
    total_cells: u64,
    total_bytes: u64,
    /// The bytes that were stored since the last event.
    new_bytes: usize,
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let found = tag.try_get_attribute(name).map_err(Error::workbook)?;
    found.map(|found| Ok(unescape(&found.value).map_err(Error::workbook)?.into_owned())).transpose()
}

fn count(tag: &BytesStart, name: &str) -> Result<usize> {
    let Some(count) = attribute(tag, name)? else { return Ok(1) };
    Ok(count.parse::<u32>().map_err(Error::workbook)?.max(1) as usize)
}

impl Parser {
    fn open(&mut self, tag: &BytesStart) -> Result<()> {
        match tag.name().as_ref() {
            "style:style" => self.style = attribute(tag, "style:name")?.unwrap_or_default(),
            "style:table-properties" if attribute(tag, "table:display")?.as_deref() == Some("false") => {
                self.hidden_styles.insert(self.style.clone());
            }
            "table:table" => {
                let is_hidden = attribute(tag, "table:style-name")?
                    .is_some_and(|style| self.hidden_styles.contains(&style));
                let sheet =
                    |name| Sheet { name, is_visible: !is_hidden, merges: Vec::new(), rows: Vec::new() };
                (self.sheet, self.row) = (attribute(tag, "table:name")?.map(sheet), 0);
            }
            "table:table-row" => {
                (self.row_repeats, self.column) = (count(tag, "table:number-rows-repeated")?, 0)
            }
            "table:table-cell" | "table:covered-table-cell" => self.open_cell(tag)?,
            "text:p" if self.text.as_ref().is_some_and(|text| !text.is_empty()) => self.add_text("\n")?,
            "text:line-break" => self.add_text("\n")?,
            "text:tab" => self.add_text("\t")?,
            "text:s" => self.add_text(&" ".repeat(count(tag, "text:c")?.min(LINE_BYTES + 1)))?,
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<()> {
        self.cell_repeats = count(tag, "table:number-columns-repeated")?;
        let first_of = |names: [&str; 3]| names.iter().find_map(|name| attribute(tag, name).transpose());
        let text = first_of(["office:string-value", "office:date-value", "office:time-value"]).transpose()?;
        self.value = if let Some(number) = attribute(tag, "office:value")? {
            Data::Float(number.trim().parse().map_err(Error::workbook)?)
        } else if let Some(truth) = attribute(tag, "office:boolean-value")? {
            Data::Bool(truth.eq_ignore_ascii_case("true"))
        } else {
            text.filter(|text| !text.is_empty()).map_or(Data::Empty, Data::String)
        };
        self.text = (self.value == Data::Empty).then(String::new);

        let (rows, columns) =
            (count(tag, "table:number-rows-spanned")?, count(tag, "table:number-columns-spanned")?);
        if let Some(sheet) = self.sheet.as_mut().filter(|_| rows > 1 || columns > 1) {
            // A merge of one row is repeated with that row.
            let copies = if rows == 1 { self.row_repeats } else { 1 };
            within(sheet.merges.len().saturating_add(copies), limits::MERGES, "merged ranges")?;
            self.new_bytes += 2 * copies * size_of::<Merge>();
            let (left, right) = (self.column, self.column.saturating_add(columns - 1));
            let merge = |top: usize| Merge { top, bottom: top.saturating_add(rows - 1), left, right };
            sheet.merges.extend((self.row..self.row.saturating_add(copies)).map(merge));
        }
        Ok(())
    }

    fn add_text(&mut self, more: &str) -> Result<()> {
        let Some(text) = &mut self.text else { return Ok(()) };
        text.push_str(more);
        within(text.len(), LINE_BYTES, "bytes in a cell")
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match name {
            "table:table" => self.sheets.extend(self.sheet.take()),
            "table:table-row" => {
                let (first, count) = (self.row, self.row_repeats);
                let content = Vec::from_iter(self.cells.drain(..));
                self.row = first.saturating_add(count);
                if let Some(sheet) = self.sheet.as_mut().filter(|_| !content.is_empty()) {
                    within(self.row, limits::SHEET_ROWS, "rows in a sheet")?;
                    sheet.rows.push(Repeated { first, count, content });
                }
            }
            "table:table-cell" | "table:covered-table-cell" => self.close_cell()?,
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<()> {
        let text = self.text.take().filter(|text| !text.trim().is_empty());
        let content = text.map_or(std::mem::take(&mut self.value), Data::String);
        let (first, count) = (self.column, self.cell_repeats);
        self.column = first.saturating_add(count);
        if content == Data::Empty {
            return Ok(());
        }
        within(self.column, COLUMNS, "columns")?;
        let copies = count as u64 * self.row_repeats as u64;
        self.total_cells += copies;
        within(self.total_cells, limits::ODS_CELLS, "cells in an .ods workbook")?;
        if let Data::String(text) = &content {
            self.new_bytes += text.capacity() + ALLOCATION;
            self.total_bytes += copies * text.len() as u64;
            within(self.total_bytes, limits::UNPACKED_BYTES, "bytes in an unpacked workbook")?;
        }
        self.new_bytes += size_of::<Repeated<Data>>();
        self.cells.push(Repeated { first, count, content });
        Ok(())
    }
}
