//! Notices failures that level off, which no law in which every unit fails can follow.

use std::fmt;

use lifedist_core::{Model, Sample};
use lifedist_estimate::{Estimator, Fit, Status};
use lifedist_models::generators::limited;
use lifedist_models::{lognormal, weibull};
use serde::Serialize;

use crate::words::about;

/// A limited population must lower the AIC by this much. Against its own base, chance alone does
/// that in about 2% of samples.
const CLEAR_GAIN: f64 = 2.0;
/// A large sample is first looked at in thinned form, with this many groups.
const GROUPS: usize = 256;

/// A limited population that fits clearly better than laws in which every unit fails.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LevellingOff {
    /// The name of its model.
    pub model: String,
    /// The share of the units that can fail.
    pub fraction: f64,
    /// Its AIC.
    pub aic: f64,
}

impl LevellingOff {
    /// Tries the limited Weibull and lognormal laws against `fit` and against their own bases.
    pub fn beside(fit: &Fit) -> Option<Self> {
        Self::with_fit(fit).map(|(levelling, _)| levelling)
    }

    pub(crate) fn with_fit(fit: &Fit) -> Option<(Self, Fit)> {
        let sample = fit.sample();
        if sample.right_censored().is_empty() || fit.law().may_never_fail() {
            return None;
        }
        if sample.exact().len() + sample.right_censored().len() > 16 * GROUPS {
            best_limited(&sample.thinned(GROUPS), 0.0)?;
        }
        let best = best_limited(sample, CLEAR_GAIN)?;
        let (aic, (fraction, _)) = (best.aic()?, best.law().failing_part()?);
        (aic + CLEAR_GAIN < fit.aic()?)
            .then(|| (Self { model: best.model().name().into(), fraction, aic }, best))
    }
}

/// The better of the two limited fits, if its AIC lies `gain` below those of both bases.
fn best_limited(sample: &Sample, gain: f64) -> Option<Fit> {
    let (bases, aic) = ([weibull(), lognormal()], |fit: &Fit| fit.aic().unwrap_or(f64::INFINITY));
    let fit = |model: &Model| Estimator::new(model).fit(sample).ok();
    let plain = bases.iter().filter_map(fit).map(|fit| aic(&fit)).reduce(f64::min)?;
    let fits = bases.iter().filter_map(|base| fit(&limited(base)));
    fits.filter(|fit| fit.status() == Status::Converged && aic(fit) + gain < plain)
        .min_by(|a, b| aic(a).total_cmp(&aic(b)))
}

impl fmt::Display for LevellingOff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the failures level off: a law in which only {}% of the units can ever fail fits clearly better, so figures past the data may be far off; use --model {}",
            about(100.0 * self.fraction),
            self.model
        )
    }
}
