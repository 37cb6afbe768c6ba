//! Notices failures that level off, which no law in which every unit fails can follow.

use std::fmt;

use lifedist_core::{Family, Model, Real, Sample};
use lifedist_estimate::regression::Regression;
use lifedist_estimate::{Estimator, Fit, Status};
use lifedist_models::generators::limited;
use lifedist_models::{lognormal, weibull};
use serde::Serialize;

use crate::words::about;

/// A limited population must lower the AIC by this much. Against its own base, chance alone does
/// that in about 2% of samples.
const CLEAR_GAIN: f64 = 2.0;
/// In a regression, a fraction above this only stands in for the long tail that a missing covariate leaves.
const NEARLY_ALL: f64 = 0.95;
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

    /// The same for a regression in the `aft` form, the only one in which all conditions share a fraction.
    /// The pooled rows raise the suspicion, and a limited law must then win with the same terms.
    pub fn beside_regression(fit: &Regression) -> Option<Self> {
        fit.model().filter(|model| model.unlimited().is_none())?;
        let rough = Some(fit.pooled()?.thinned(GROUPS)).filter(lacks_late_failures)?;
        best_limited(&rough, 0.0)?.law().failing_part().filter(|part| part.0 < NEARLY_ALL)?;
        let bases = [weibull(), lognormal()];
        // Each fit is dropped before the next is made, since it is as large as the data.
        let with_fraction = |base: &Model| {
            let own = fit.with_model(&limited(base)).filter(|own| own.status() == Status::Converged)?;
            let logit = own
                .coefficients()
                .into_iter()
                .find(|coefficient| coefficient.predictor == "fraction")?
                .estimate
                .value?;
            Some(Self { model: own.model()?.name().into(), fraction: logit.logistic(), aic: own.aic()? })
        };
        let best = bases.iter().filter_map(with_fraction).min_by(|a, b| a.aic.total_cmp(&b.aic))?;
        let beats = |other: &Regression| other.aic().is_none_or(|other| best.aic + CLEAR_GAIN < other);
        let beats_base = |base: &Model| fit.with_model(base).is_none_or(|plain| beats(&plain));
        (beats(fit) && bases.iter().all(beats_base)).then_some(best)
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

/// Whether the last fifth of the failures are fewer than a Weibull law expects from their age on, by more than
/// chance, or cannot be counted. It costs far less than a limited fit.
fn lacks_late_failures(sample: &Sample) -> bool {
    let (failures, survivors) = (sample.exact(), sample.right_censored());
    let shortfall = || {
        let fit =
            Estimator::new(&weibull()).fit(sample).ok().filter(|_| sample.has_only_exact_and_right())?;
        let hazard = |t: f64| fit.law().ln_tails(t).map_or(f64::NAN, |tails| -tails.ln_sf);
        let mut seen = 0.0;
        let (age, _) = failures.iter().rev().find(|&(_, count)| {
            seen += count;
            seen > 0.2 * failures.total()
        })?;
        let (is_later, before) = (|row: &(f64, f64)| row.0 > age, hazard(age));
        let observed: f64 = failures.iter().filter(is_later).map(|(_, count)| count).sum();
        let later = failures.iter().chain(survivors.iter()).filter(is_later);
        let expected: f64 = later.map(|(t, count)| count * (hazard(t) - before)).sum();
        Some(expected - observed > observed.sqrt())
    };
    !survivors.is_empty() && shortfall().unwrap_or(true)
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
