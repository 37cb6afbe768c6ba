//! The base layer of lifedist: samples, the [`Family`] trait, laws and their properties, and the
//! numerics that the other layers share.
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
//!         Description::new("lomax", Support::Positive).positive(["index", "scale"])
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
mod interval;
pub mod kernel;
mod law;
mod model;
pub mod nonparametric;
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
pub use error::{Error, Result, find_named, open_probability};
pub use family::{Family, Limit, unpack};
pub use interval::Interval;
pub use law::{Ageing, Law, LawRecord, Rejection, Replacement, StressStrength, check_format};
pub use model::Model;
pub use paper::Paper;
pub use real::Real;
pub use sample::{Intervals, Lifetime, RankedFailures, Row, Sample, SampleBuilder, Times};
pub use sketch::Sketch;
pub use support::Support;
pub use tails::Tails;
