//! Tables and sentences, and how they are written in each format.

mod draft;
pub mod escape;
mod items;
mod json;
mod parts;
mod table;
mod view;

pub use draft::Draft;
pub use items::{Items, Pass};
pub use json::{List, Object, SCHEMA};
pub use lifedist_core::internal::{life_name, percent, plural, quoted, rounded};
pub(crate) use table::cells;
pub use table::{Cell, Table};
pub use view::{Block, Contents, Format, View};
