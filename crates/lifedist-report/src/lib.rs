#![doc = include_str!("../README.md")]

mod decisions;
mod document;
mod draw;
mod error;
mod options;
mod output;
pub mod page;
mod plot;
pub mod view;
mod warnings;

pub use document::Document;
pub use error::{Error, Result};
pub use options::Options;
#[doc(hidden)]
pub use output::Cell;
#[doc(hidden)]
pub use output::escape::terminal as escape_for_terminal;
pub use output::{Format, View};
pub use plot::{Plot, PlotKind, Profiled};
