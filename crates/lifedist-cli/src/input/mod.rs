//! Reads data files as people save them, and refuses to guess where a guess could be wrong.
//!
//! `text` and `workbook` turn bytes into rows. `table` finds the header and drops what is not
//! data. `columns` gives each column its use. `lifetimes` and `process` build the results. The
//! format is detected on the first rows, and the rest streams through reused buffers.

pub mod bundled;
mod by_name;
mod columns;
mod error;
mod flag;
mod header;
mod lifetimes;
mod limits;
mod list;
mod names;
mod number;
mod open;
mod peek;
mod process;
mod profile;
mod record;
mod remarks;
mod skipped;
mod source;
mod table;
mod text;
mod totals;
mod workbook;

pub use error::InputError;
pub(crate) use error::quoted;
pub use lifetimes::{Data, Groups, LifetimeInput};
pub(crate) use peek::Systems;
pub use process::{Histories, ProcessInput, SystemHistory};
pub use remarks::Remarks;
pub use source::{Decimal, Delimiter, Source, Totals};
