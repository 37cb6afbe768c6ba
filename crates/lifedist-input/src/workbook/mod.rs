//! Opens an .xlsx or .ods workbook, and chooses its sheet.

mod archive;
mod limits;
mod merged;
mod ods;
mod rows;

use std::collections::BTreeSet;
use std::io::{BufReader, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, DataRef, Reader as _, SheetType, SheetVisible, Xlsx};
use lifedist_core::internal::quoted;

use self::merged::{Merge, Merges};
use self::rows::SheetRows;
use crate::error::{Error, Result, listed, within};
use crate::names::{self, Role};
use crate::number::is_number;
use crate::previewed::{Previewed, Source};
use crate::profile::Profile;
use crate::reader::Reader;
use crate::record::Rows;

/// Yields the filled cells of a sheet in reading order, each with its row and column from 0.
type Cells<'a> = Box<dyn FnMut() -> Result<Option<(usize, usize, Data)>> + 'a>;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Ods(Vec<ods::Sheet>),
}

pub fn with_rows<T>(
    bytes: &mut dyn Read,
    reader: &Reader,
    read: impl FnOnce(Box<dyn Rows + '_>) -> Result<T>,
) -> Result<T> {
    let mut packed = Vec::new();
    bytes.take(limits::PACKED_BYTES + 1).read_to_end(&mut packed).map_err(Error::Read)?;
    let mut workbook = guarded(|| Workbook::open(&packed))?;
    let (sheet, reason) = guarded(|| workbook.choose_sheet(reader.sheet.as_deref()))?;
    let merges = guarded(|| workbook.merges(&sheet))?;
    let mut rows = SheetRows::new(workbook.cells(&sheet)?, merges, &sheet, reader.skip_rows)?;
    rows.explain(&reason);
    read(Box::new(rows))
}

/// A damaged file must give an error even where the workbook parser panics.
fn guarded<T>(parse: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|_| Err(Error::workbook("it is damaged")))
}

impl<'a> Workbook<'a> {
    fn open(packed: &'a [u8]) -> Result<Self> {
        let mut archive = archive::checked(packed)?;
        if archive.index_for_name("[Content_Types].xml").is_some() {
            return Ok(Self::Xlsx(Box::new(Xlsx::new(Cursor::new(packed)).map_err(Error::workbook)?)));
        }
        let content = archive
            .by_name("content.xml")
            .map_err(|_| Error::Unsupported("a zip archive, but no workbook"))?;
        Ok(Self::Ods(ods::sheets(BufReader::new(content))?))
    }

    /// The name of each sheet, and whether a spreadsheet shows it as a grid.
    fn sheets(&self) -> Vec<(String, bool)> {
        let is_shown = |sheet: &calamine::Sheet| {
            sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
        };
        match self {
            Self::Xlsx(book) => {
                book.sheets_metadata().iter().map(|sheet| (sheet.name.clone(), is_shown(sheet))).collect()
            }
            Self::Ods(sheets) => sheets.iter().map(|sheet| (sheet.name.clone(), sheet.is_visible)).collect(),
        }
    }

    /// The sheet to read, and the words that say why if there were others.
    fn choose_sheet(&mut self, wanted: Option<&str>) -> Result<(String, String)> {
        let sheets = self.sheets();
        let names = || sheets.iter().map(|(name, _)| name.as_str());
        if let Some(wanted) = wanted {
            let by_name = names().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
            let found = by_name.or_else(|| names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?));
            return Ok((
                found.ok_or_else(|| Error::unknown("sheet", wanted, names()))?.into(),
                String::new(),
            ));
        }
        let (mut filled, mut tables) = (Vec::new(), Vec::new());
        for (name, is_shown) in &sheets {
            if *is_shown && self.cells(name)?()?.is_some() {
                filled.push(name);
            }
        }
        match filled[..] {
            [] => return Err(Error::NoData(" in any visible sheet".into())),
            [only] => return Ok((only.clone(), String::new())),
            _ => {}
        }
        for &name in &filled {
            if self.holds_table(name)? {
                tables.push(name);
            }
        }
        let list = |names: &[&String]| listed(names.iter().map(|name| quoted(name)));
        let [only] = tables[..] else {
            let cause = format!("the workbook has the sheets {}", list(&filled));
            return Err(Error::unclear(cause, "choose one with --sheet"));
        };
        filled.retain(|&name| name != only);
        Ok((
            only.clone(),
            format!(", the only one that holds a table, and not {}; --sheet names another", list(&filled)),
        ))
    }

    /// Whether numbers or dates run down a column or along a row. Notes may have a few among their
    /// words, or be numbered.
    fn holds_table(&mut self, sheet: &str) -> Result<bool> {
        let rows = SheetRows::new(self.cells(sheet)?, Merges::new(Vec::new(), Vec::new()), sheet, 0)?;
        let rows = Previewed::new(Source::Other(Box::new(rows)))?;
        let width = rows.preview().map(|row| row.width()).max().unwrap_or(0);
        let is_named_notes =
            names::mentions(sheet, "note readme read about info legend meta comment remar lisez");
        let is_column_of_data = |index: usize| {
            let cells = rows.preview().map(move |row| row.cell(index).text).filter(|text| !text.is_empty());
            let (heading, below) =
                (cells.clone().next().unwrap_or_default(), Profile::new(cells.clone().skip(1)));
            let is_data = (below.is_numeric || below.is_dates)
                && !Profile::new(cells.filter(|text| is_number(text))).is_row_number;
            let is_headed =
                matches!(names::role(heading), Some(Role::Time | Role::Measure)) && below.is_numeric;
            is_headed
                || is_data
                    && (names::role(heading).is_some() || below.filled >= if is_named_notes { 5 } else { 2 })
        };
        Ok((0..width).any(is_column_of_data)
            || rows.preview().any(|row| row.filled().filter(|text| is_number(text)).count() > 2))
    }

    fn merges(&mut self, sheet: &str) -> Result<Merges> {
        let merges: Vec<Merge> = match self {
            Self::Xlsx(book) => {
                let merge = |range: calamine::Dimensions| {
                    let ((top, left), (bottom, right)) = (range.start, range.end);
                    Merge {
                        top: top as usize,
                        bottom: bottom as usize,
                        left: left as usize,
                        right: right as usize,
                    }
                };
                book.merge_cells_by_sheet_name(sheet)
                    .map_err(Error::workbook)?
                    .into_iter()
                    .map(merge)
                    .collect()
            }
            Self::Ods(sheets) => sheets
                .iter()
                .find(|found| found.name == sheet)
                .map(|found| found.merges.clone())
                .unwrap_or_default(),
        };
        within(merges.len(), limits::MERGES, "merged ranges")?;
        within(
            merges.iter().map(|merge| merge.bottom).max().unwrap_or(0),
            limits::SHEET_ROWS,
            "rows in a sheet",
        )?;
        let mut columns = BTreeSet::new();
        if merges.iter().any(|merge| merge.right > merge.left) {
            let mut cells = self.cells(sheet)?;
            while let Some((_, column, _)) = cells()? {
                within(column + 1, crate::limits::COLUMNS, "columns")?;
                columns.insert(column);
            }
        }
        Ok(Merges::new(merges, Vec::from_iter(columns)))
    }

    fn cells(&mut self, sheet: &str) -> Result<Cells<'_>> {
        match self {
            Self::Xlsx(book) => {
                let mut reader =
                    guarded(|| Xlsx::worksheet_cells_reader(book, sheet).map_err(Error::workbook))?;
                Ok(Box::new(move || {
                    while let Some(cell) =
                        reader.next_cell_with_formula_metadata().map_err(Error::workbook)?
                    {
                        let value = match cell.value {
                            // Programs other than spreadsheets save formulas without their results.
                            DataRef::Empty if cell.formula.is_some() => {
                                Data::String("=formula never computed".into())
                            }
                            DataRef::Empty => continue,
                            value => value.into(),
                        };
                        return Ok(Some((cell.pos.0 as usize, cell.pos.1 as usize, value)));
                    }
                    Ok(None)
                }))
            }
            Self::Ods(sheets) => {
                let mut cells =
                    sheets.iter().find(|found| found.name == sheet).into_iter().flat_map(ods::Sheet::cells);
                Ok(Box::new(move || Ok(cells.next())))
            }
        }
    }
}
