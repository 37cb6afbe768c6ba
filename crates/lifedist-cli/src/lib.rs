//! The insides of the `lifedist` command.
//!
//! This library has no stable API. It exists for the binary, its tests and fuzzing.
//!
//! Each of the `commands` takes its `flags`, reads its `input` and calls the library crates. `views`,
//! `plot` and `report` shape the results, and `output` writes them. Only `cli` uses `commands`.

mod cli;
mod commands;
mod failure;
mod flags;
#[doc(hidden)]
pub mod input;
mod output;
mod parse;
mod plot;
mod report;
mod views;
mod warnings;

#[doc(hidden)]
pub use cli::run;
