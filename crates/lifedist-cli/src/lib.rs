//! The insides of the `lifedist` command.
//!
//! This library has no stable API. It exists for the binary, its tests and fuzzing.

mod cli;
mod commands;
mod failure;
#[doc(hidden)]
pub mod input;
mod output;
mod plot;
mod report;
mod settings;

#[doc(hidden)]
pub use cli::run;
