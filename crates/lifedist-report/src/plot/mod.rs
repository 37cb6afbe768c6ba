//! Pictures of data and fits.
//!
//! `request` takes what the caller asks for, and `drawing` fits it and makes a `scene`. Each of the
//! `kinds` builds a figure of that from the model-free estimate in `empirical` and the curves in
//! `fitted`. The module `draw` then lays it out.

mod drawing;
mod empirical;
mod fitted;
mod kinds;
mod request;
mod scene;

pub use kinds::{PlotKind, Profiled};
pub(crate) use kinds::{duane, incidences, mean_cumulative, regression, telling_digits};
pub use request::Plot;
pub(crate) use scene::{Group, Scene};
