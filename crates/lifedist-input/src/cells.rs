//! A file as a table of cells, for columns that are no part of a lifetime.

use std::io::Read;

use crate::columns::{Choice, Column};
use crate::error::Result;
use crate::header::Expected;
use crate::number::Numbers;
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;

/// The rows of data in a file, without its titles, comments and totals. It is held in memory whole.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Record>,
    numbers: Numbers,
    remarks: Remarks,
}

impl Reader {
    /// Reads the file as a table. Only the settings of its format are used.
    pub fn table(&self, mut bytes: impl Read) -> Result<Table> {
        self.read_table(&mut bytes)
    }

    fn read_table(&self, bytes: &mut dyn Read) -> Result<Table> {
        let expected = Expected { header: self.header, columns: &[], may_be_ragged: true };
        self.with_table(bytes, expected, |mut table| {
            let (columns, mut rows, mut record) = (table.columns.clone(), Vec::new(), Record::default());
            table.expect_numbers(columns.iter().filter(|column| column.profile.is_numeric));
            while table.next(&mut record)? {
                table.check_shape(&record)?;
                rows.push(record.clone());
            }
            Ok(Table { columns, rows, numbers: table.numbers.clone(), remarks: table.remarks() })
        })
    }
}

impl Table {
    /// The header of each column, which is empty if it has none.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The cells of the column with this header, or this number from 1.
    pub fn text(&self, column: &str) -> Result<Vec<&str>> {
        let column = Choice::new(&self.columns, &[])?.take(column)?;
        Ok(self.rows.iter().map(|row| row.cell(column.index).text).collect())
    }

    /// The same cells as numbers, with `None` for a missing one. A number that the two decimal
    /// marks read differently is an error, unless the file or the reader settles the mark.
    pub fn numbers(&self, column: &str) -> Result<Vec<Option<f64>>> {
        let (column, mut numbers) = (Choice::new(&self.columns, &[])?.take(column)?, self.numbers.clone());
        numbers.distrusts_points = true;
        let read = |row: &Record| {
            numbers.read(row.cell(column.index)).map_err(|problem| column.refuse(row, problem))
        };
        self.rows.iter().map(read).collect()
    }

    /// How the file was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }
}
