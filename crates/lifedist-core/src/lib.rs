#![doc = include_str!("../README.md")]

mod bound;
mod description;
mod error;
mod family;
#[doc(hidden)]
pub mod internal;
mod interval;
#[doc(hidden)]
pub mod kernel;
mod law;
mod lists;
mod memory;
mod model;
pub mod nonparametric;
#[doc(hidden)]
pub mod numeric;
mod paper;
pub mod random;
mod real;
mod sample;
mod sketch;
pub mod special;
mod stop;
mod support;
mod tails;
mod text;

pub use bound::Bound;
pub use description::{Description, Domain, Parameter, Redundancy};
pub use error::{Error, Result};
pub use family::{Family, Limit, unpack};
pub use interval::Interval;
pub use law::{Ageing, Law, LawRecord, Rejection, Replacement, StressStrength};
pub use model::Model;
pub use paper::Paper;
/// The version of rand whose traits appear in this API.
pub use rand;
pub use real::Real;
pub use sample::{
    CensoredIntervals, CovariateColumn, Lifetime, Observations, RankedFailures, Row, Sample, SampleBuilder,
    Times,
};
pub use sketch::Sketch;
pub use support::Support;
pub use tails::Tails;
