//! The base layer of lifedist: samples, the [`Family`] trait, laws and their properties,
//! nonparametric curves and seeded random streams.
//!
//! A family is its formulas and a rough start:
//!
//! ```
//! use lifedist_core::{Description, Family, Model, Real, Sketch, Support, Tails, unpack};
//!
//! struct Lomax;
//!
//! impl Family for Lomax {
//!     fn describe(&self) -> Description {
//!         Description::new("lomax", Support::Positive).with_positive(["index", "scale"])
//!     }
//!     fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
//!         let [index, scale] = unpack(p);
//!         index.ln() - scale.ln() - (index + 1.0) * (t / scale).ln_1p()
//!     }
//!     fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
//!         let [index, scale] = unpack(p);
//!         Tails::from_ln_sf(-index * (t / scale).ln_1p())
//!     }
//!     fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
//!         vec![vec![2.0, data.anchor().0]]
//!     }
//! }
//!
//! let law = Model::new(Lomax).law([("index", 3.0), ("scale", 100.0)])?;
//! assert!((law.mean()? - 50.0).abs() < 1e-8);
//! assert!(law.skewness().is_err());
//! # Ok::<(), lifedist_core::Error>(())
//! ```

mod description;
mod error;
mod family;
#[doc(hidden)]
pub mod internal;
mod interval;
#[doc(hidden)]
pub mod kernel;
mod law;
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
mod support;
mod tails;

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
pub use sample::{CensoredIntervals, Lifetime, RankedFailures, Row, Sample, SampleBuilder, Times};
pub use sketch::Sketch;
pub use support::Support;
pub use tails::Tails;
