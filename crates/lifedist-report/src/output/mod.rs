//! Tables and sentences, and how they are written in each format.

pub mod escape;
mod parts;
mod table;
mod view;

pub use lifedist_core::internal::{life_name, percent, plural, quoted, rounded};
pub(crate) use table::cells;
pub use table::{Cell, Table};
pub use view::{Block, Format, SCHEMA, View};
