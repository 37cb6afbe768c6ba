#![doc = include_str!("../README.md")]

// Bytes become rows in `text` or `workbook`. `table` finds the header and drops what is not data,
// and `columns` gives each column its use. `lifetimes` and `process` each have a file for every
// layout, and one that chooses among them. `unused` accounts for the columns that a layout leaves.
// The format is detected on the first rows, and the rest streams through reused buffers.
mod bundled;
mod by_name;
mod cells;
mod code;
mod columns;
mod date;
mod dated;
mod ends;
mod error;
mod flag;
mod frame;
mod guesses;
mod header;
mod lifetimes;
mod limits;
mod list;
mod named;
mod names;
mod number;
mod open;
mod peek;
mod period;
mod previewed;
mod process;
mod profile;
mod reader;
mod record;
mod remarks;
mod room;
mod skipped;
mod table;
mod tallies;
mod text;
mod totals;
mod unused;
#[cfg(feature = "workbooks")]
mod workbook;

pub use bundled::{DATA_SETS, DataSet};
pub use cells::Table;
pub use date::{Date, DateOrder, Unit};
pub use error::{Error, Result};
#[doc(hidden)]
pub use frame::{Frame, Values};
pub use lifetimes::{Groups, InService, Lifetimes, Modes, Running, WithCovariates};
pub use open::open;
pub use peek::Contents;
pub use process::Systems;
pub use reader::{Decimal, Delimiter, Encoding, Layout, Reader, Returns, SuspensionsAt, Totals};
pub use remarks::Remarks;
