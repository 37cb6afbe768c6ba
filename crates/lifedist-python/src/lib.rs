//! The compiled half of the Python package, `lifedist._native`.
//!
//! A Python call becomes the words of a command line, which `request` reads and runs with the
//! command's own code. So no default, check or field is written twice. `flags` describes the words,
//! `work` says on which threads they run, and `outcome` holds the result. Only `law` and `model` reach
//! past the command, for whole arrays.

mod arrays;
mod failure;
mod flags;
mod host;
mod law;
mod model;
mod outcome;
mod request;
mod work;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        arrays::{Frame, seconds_in},
        failure::Failure,
        flags::{Flag, flags},
        law::Law,
        model::Model,
        outcome::{Outcome, png, write},
        request::{Job, Request},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command as its binary would, and returns the exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| lifedist_cli::run(words))
    }
}
