//! The one exception of this module, from which Python makes its own.

use std::any::Any;

use pyo3::prelude::*;

use crate::host::Told;

pyo3::create_exception!(
    lifedist._native,
    Failure,
    pyo3::exceptions::PyException,
    "Its arguments are the kind, the message, and the notes and warnings that came before it."
);

/// Why there is no result, in a form that needs no interpreter.
pub struct Fault {
    kind: &'static str,
    message: String,
    told: Told,
}

impl Fault {
    pub fn usage(cause: impl ToString) -> Self {
        Self { kind: "usage", message: cause.to_string(), told: Told::default() }
    }

    pub fn data(cause: impl ToString) -> Self {
        Self { kind: "data", ..Self::usage(cause) }
    }

    pub fn of_panic(cause: Box<dyn Any + Send>) -> Self {
        let message =
            cause.downcast_ref::<&str>().copied().or(cause.downcast_ref::<String>().map(String::as_str));
        Self { kind: "panic", ..Self::usage(message.unwrap_or("it gave no reason")) }
    }

    pub fn after(self, told: Told) -> Self {
        Self { told, ..self }
    }
}

impl From<lifedist_cli::Failure> for Fault {
    fn from(failure: lifedist_cli::Failure) -> Self {
        use lifedist_cli::Failure::{AllFailed, Definition, Flags, Usage};
        match failure {
            // What follows the complaint is the usage of the command line.
            Flags(error) => {
                let text = error.to_string();
                let complaint = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
                Self::usage(Vec::from_iter(complaint.lines().map(str::trim)).join(" "))
            }
            Usage(cause) => Self::usage(cause),
            Definition(..) => Self { kind: "definition", ..Self::usage(failure) },
            AllFailed { summary, reasons } => Self::data([vec![summary], reasons].concat().join("\n")),
            _ => Self::data(failure),
        }
    }
}

impl From<Fault> for PyErr {
    fn from(Fault { kind, message, told }: Fault) -> Self {
        Failure::new_err((kind, message, told.notes, told.warnings))
    }
}
