//! The `lifedist` command: flags, dispatch, streams and exit codes.
//!
//! A `request` is a command line that has been read. Each of the `commands` turns its `flags` into
//! calls of the library crates, and returns a `product`. The `host` is where that happens: the
//! `terminal`, or Python. No statistic is computed here, and no result is worded.
//!
//! The binary and the Python package are this library's only callers, and it is no public API.
#![doc(hidden)]

/// Sets the fields of a library's settings from the flags of the same names.
macro_rules! copy_fields {
    ($flags:expr => $settings:ident: $($field:ident),+) => {
        $($settings.$field = Clone::clone(&$flags.$field);)+
    };
}

mod commands;
mod context;
mod definitions;
mod draws;
mod failure;
mod flags;
mod host;
mod opened;
mod output;
mod overview;
mod parse;
mod product;
mod request;
mod settings;
mod terminal;

pub use definitions::Names;
pub use failure::{Failure, Result};
pub use host::{Held, Host, Progress, Remark};
pub use output::write_file;
pub use product::Product;
pub use request::{Request, interface};
pub use terminal::run;
