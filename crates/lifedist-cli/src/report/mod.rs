//! The report: a whole analysis on one page that needs no other file.

mod lifetimes;
mod maintenance;
mod page;
mod process;
mod replacement;

pub use lifetimes::{Request, of_lifetimes};
pub use page::Page;
pub use process::of_process;
