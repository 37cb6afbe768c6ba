//! Confidence intervals for any quantity at any optimum.
//!
//! `optimum` says what the methods need, and `link` how they see a quantity. `wald`, `profile`,
//! `calibration` and `bootstrap` are the methods, and `intervals` chooses among them. None of these knows of laws or
//! samples: `fit::uncertainty` applies them to a [`Fit`](crate::Fit).

pub(crate) mod bootstrap;
mod bound;
mod calibration;
mod confidence;
mod intervals;
mod kind;
mod link;
mod maximum;
mod optimum;
pub(crate) mod profile;
pub(crate) mod wald;

pub use bootstrap::RefitCounts;
pub use bound::{Bound, Misses};
pub(crate) use calibration::CutOffs;
pub use confidence::Confidence;
pub use intervals::Intervals;
pub use kind::IntervalKind;
pub use link::{Link, Linked};
pub use maximum::Maximum;
pub use optimum::{NegativeLoglik, Optimum};

pub use crate::solver::Square;
