//! Notices failures that level off, which no law in which every unit fails can follow.

use std::fmt;
use std::sync::LazyLock;

use lifedist_core::{Family, Model, Real, Sample};
use lifedist_estimate::regression::Regression;
use lifedist_estimate::{Estimator, Fit, NEAR_TIE, Status};
use lifedist_models::generators::limited;
use lifedist_models::{burr12, frechet, loglogistic, lognormal, weibull};
use serde::Serialize;

use crate::words::about;

/// A limited population must lower the AIC by this much. Against its own base, chance alone does
/// that in about 2% of samples.
const CLEAR_GAIN: f64 = 2.0;
/// In a regression, a fraction above this only stands in for the long tail that a missing covariate leaves.
const NEARLY_ALL: f64 = 0.95;
/// A large sample is first looked at in thinned form, with this many groups.
const GROUPS: usize = 256;

/// The limited laws to try. They are kept, since compiling one takes longer than fitting a small sample.
static LIMITED: LazyLock<[Model; 2]> = LazyLock::new(|| [weibull(), lognormal()].map(|base| limited(&base)));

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
    /// A law in which every unit fails that fits about as well or better, if there is one.
    pub long_tail: Option<LongTail>,
}

/// A law in which a few units live very long. Its last failures thin out as those of a limited population do.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LongTail {
    /// The name of its model.
    pub model: String,
    /// Its AIC.
    pub aic: f64,
}

/// The best of the laws with a long tail, with its `fit`, unless a limited population of this `aic` clearly beats it.
fn long_tail<F>(aic: f64, fit: impl Fn(&Model) -> Option<(f64, F)>) -> Option<(LongTail, F)> {
    let named =
        |model: Model| fit(&model).map(|(aic, fit)| (LongTail { model: model.name().into(), aic }, fit));
    let fits = [loglogistic(), frechet(), burr12()].into_iter().filter_map(named);
    fits.filter(|(tail, _)| tail.aic < aic + NEAR_TIE).min_by(|a, b| a.0.aic.total_cmp(&b.0.aic))
}

impl LevellingOff {
    /// Tries the limited Weibull and lognormal laws against `fit` and against their own bases.
    /// If one wins, laws with a long tail are tried against it.
    pub fn beside(fit: &Fit) -> Option<Self> {
        Self::with_fits(fit).map(|(levelling, _)| levelling)
    }

    /// The same for a regression in the `aft` form, the only one in which all conditions share a fraction.
    /// The pooled rows raise the suspicion, and a limited law must then win with the same terms.
    pub fn beside_regression(fit: &Regression) -> Option<Self> {
        let model = fit.model().filter(|model| model.unlimited().is_none())?;
        let rough = Some(fit.pooled()?.thinned(GROUPS)).filter(lacks_late_failures)?;
        best_limited(&rough, 0.0)?.law().failing_part().filter(|part| part.0 < NEARLY_ALL)?;
        let bases = [weibull(), lognormal()];
        // Each fit is dropped before the next is made, since it is as large as the data.
        let with_fraction = |limited: &Model| {
            let own = fit.with_model(limited).filter(|own| own.status() == Status::Converged)?;
            let logit = own
                .coefficients()
                .into_iter()
                .find(|coefficient| coefficient.predictor == "fraction")?
                .estimate
                .value?;
            Some(Self {
                model: own.model()?.name().into(),
                fraction: logit.logistic(),
                aic: own.aic()?,
                long_tail: None,
            })
        };
        let best = LIMITED.iter().filter_map(with_fraction).min_by(|a, b| a.aic.total_cmp(&b.aic))?;
        let beats = |other: &Regression| other.aic().is_none_or(|other| best.aic + CLEAR_GAIN < other);
        // The fit's own law is tried again too, since the fit may hold a parameter.
        if !beats(fit) || !bases.iter().all(|base| fit.with_model(base).is_none_or(|plain| beats(&plain))) {
            return None;
        }
        let aic =
            |model: &Model| fit.with_model(model).filter(|own| own.status() == Status::Converged)?.aic();
        let (long_tail, _) = long_tail(best.aic, |model| Some((aic(model)?, ()))).unzip();
        Some(Self { long_tail, ..best }).filter(|found| !found.leads_back_to(model))
    }

    /// Whether the `model` in use would do, once its parameters are free.
    fn leads_back_to(&self, model: &Model) -> bool {
        self.long_tail.as_ref().is_some_and(|tail| tail.model == model.name())
    }

    /// The same as [`beside`](Self::beside), with the fits of the models that it names.
    pub(crate) fn with_fits(fit: &Fit) -> Option<(Self, Vec<Fit>)> {
        let sample = fit.sample();
        if sample.right_censored().is_empty() || fit.law().may_never_fail() {
            return None;
        }
        if sample.exact().len() + sample.right_censored().len() > 16 * GROUPS {
            best_limited(&sample.thinned(GROUPS), 0.0)?;
        }
        let best = best_limited(sample, CLEAR_GAIN)?;
        let (aic, (fraction, _)) = (best.aic()?, best.law().failing_part()?);
        if aic + CLEAR_GAIN >= fit.aic()? {
            return None;
        }
        let (long_tail, rival) = long_tail(aic, |model| {
            let own =
                Estimator::new(model).fit(sample).ok().filter(|own| own.status() == Status::Converged)?;
            Some((own.aic()?, own))
        })
        .unzip();
        let levelling = Self { model: best.model().name().into(), fraction, aic, long_tail };
        (!levelling.leads_back_to(fit.model()))
            .then(|| (levelling, std::iter::once(best).chain(rival).collect()))
    }
}

/// Whether the last fifth of the failures are fewer than a Weibull law expects from their age on, by more than
/// chance, or cannot be counted. It costs far less than a limited fit.
fn lacks_late_failures(sample: &Sample) -> bool {
    let (failures, survivors) = (sample.exact(), sample.right_censored());
    let shortfall = || {
        let fit = Estimator::new(&weibull()).fit(sample).ok()?;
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
    !survivors.is_empty() && (!sample.has_only_exact_and_right() || shortfall().unwrap_or(true))
}

/// The better of the two limited fits, if its AIC lies `gain` below those of both bases.
fn best_limited(sample: &Sample, gain: f64) -> Option<Fit> {
    let (bases, aic) = ([weibull(), lognormal()], |fit: &Fit| fit.aic().unwrap_or(f64::INFINITY));
    let fit = |model: &Model| Estimator::new(model).fit(sample).ok();
    let plain = bases.iter().filter_map(fit).map(|fit| aic(&fit)).reduce(f64::min)?;
    let fits = LIMITED.iter().filter_map(fit);
    fits.filter(|fit| fit.status() == Status::Converged && aic(fit) + gain < plain)
        .min_by(|a, b| aic(a).total_cmp(&aic(b)))
}

impl fmt::Display for LevellingOff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limited = &self.model;
        let some_fail =
            format!("a law in which only {}% of the units can ever fail", about(100.0 * self.fraction));
        let (finding, remedy) = match &self.long_tail {
            None => (format!("level off: {some_fail} fits clearly better"), format!("use --model {limited}")),
            Some(LongTail { model, aic }) if aic + NEAR_TIE < self.aic => (
                "have a long tail: a law in which a few units live very long fits clearly better".into(),
                format!("use --model {model}"),
            ),
            Some(LongTail { model, .. }) => (
                format!("thin out: {some_fail} fits clearly better, and one with a long tail about as well"),
                format!("try --model {limited} and --model {model}"),
            ),
        };
        write!(f, "the failures {finding}, so figures past the data may be far off; {remedy}")
    }
}
