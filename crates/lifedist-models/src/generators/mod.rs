//! Ways to build a family from others. Each takes any [`Family`], a [`Model`] included, and is one.
//!
//! ```
//! use lifedist_core::Model;
//! use lifedist_models::generators::{Exponentiated, Series};
//! use lifedist_models::{exponential, lognormal};
//!
//! let model = Model::new(Series::new(exponential(), Exponentiated::new(lognormal())));
//! let law = model.law([("rate1", 0.01), ("meanlog2", 4.0), ("sdlog2", 0.5), ("power2", 2.0)])?;
//! assert!(law.mean()? < 100.0);
//! # Ok::<(), lifedist_core::Error>(())
//! ```

mod exponentiated;
mod fixed;
mod frailty;
mod limited;
mod lindley_family;
mod marshall_olkin;
mod mixture;
mod part;
mod shifted;
mod systems;
mod t_x;
mod unit;
mod weighted;

pub use exponentiated::Exponentiated;
pub use fixed::Fixed;
pub use frailty::GammaFrailty;
pub use limited::limited;
pub(crate) use limited::or_limited;
pub use lindley_family::{LindleyFamily, ListedWeight, Weight};
pub use marshall_olkin::MarshallOlkin;
pub use mixture::Mixture;
pub use shifted::Shifted;
pub use systems::{Parallel, Series};
pub use t_x::{Link, TX};
pub use unit::Unit;
pub use weighted::SurvivalWeighted;

use crate::prelude::*;

/// The description of `generator(base)`, with the support and parameters of the base.
fn wrapping(generator: &str, base: &Description) -> Description {
    Description::new(format!("{generator}({})", base.name()), base.support()).with_parameters_of(base, "")
}

/// The parameter that a generator adds, and those of its base.
fn last_and_rest<R: Real>(p: &[R]) -> (R, &[R]) {
    p.split_last().map_or_else(|| (R::from(f64::NAN), p), |(&last, rest)| (last, rest))
}

/// For a generator that adds one last parameter to the base `self.0`, and leaves its times alone.
macro_rules! limited_as_its_base {
    () => {
        fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
            self.0.ends(last_and_rest(p).1)
        }

        fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
            self.0.is_regular(last_and_rest(p).1, sample)
        }

        fn check(&self, p: &[f64]) -> Result<(), String> {
            self.0.check(last_and_rest(p).1)
        }
    };
}
use limited_as_its_base;

/// The starts of the base for each value of the added parameter, with that value appended.
fn with_each(values: &[f64], of_base: impl Fn(f64) -> Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let appended = |&value: &f64| of_base(value).into_iter().map(move |start| [start, vec![value]].concat());
    values.iter().flat_map(appended).collect()
}

fn require_support(part: &Description, support: Support) -> Result<(), String> {
    if part.support() == support {
        return Ok(());
    }
    Err(format!(
        "{} has {} support, where a law with {support} support is needed",
        part.name(),
        part.support()
    ))
}
