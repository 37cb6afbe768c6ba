//! Bounds from few or no failures, for a Weibull law whose shape is given.
//!
//! Ages raised to that shape are exponential, so the failures in their total are a Poisson count,
//! and its mean has chi-square bounds (Nelson 1985).

use lifedist_core::internal::{DEFAULT_LEVEL, DEFAULT_SIGNIFICANCE, life_name, percent, plural, rounded};
use lifedist_core::special::{chi_square_quantile, chi_square_tails};
use lifedist_core::{Real, Sample};
use lifedist_estimate::{Bound, Estimator, Status, StoppedAt};
use lifedist_models::weibull;
use serde::Serialize;

use crate::error::{Error, Result, positive, probability};
use crate::figures::{Figure, Life, Lives, Share, Wanted};
use crate::goal::{Goal, Target};
use crate::warning::Warning;
use crate::words::{displays_its_summary, given, percent_down, timed, toward};

/// The fewest failures with which the likelihood-ratio test of the shape is worth a warning.
const FEWEST_TO_TEST: u64 = 3;

/// Bounds a Weibull law of a given shape. A shape of 1 bounds an MTBF.
#[derive(Clone, Debug)]
pub struct Weibayes {
    shape: f64,
    level: f64,
    bound: Bound,
    stop: Option<StoppedAt>,
    wanted: Wanted,
    goal: Option<Goal>,
}

/// The result of [`Weibayes`]. Each bound is one-sided at `level`. Without a failure there is no
/// estimate and no upper bound.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WeibayesBounds {
    /// The shape that was assumed.
    pub shape: f64,
    /// The confidence of each bound.
    pub level: f64,
    /// Which bounds were asked for.
    pub bound: Bound,
    /// How the test was taken to end.
    pub stopped_at: StoppedAt,
    /// The number of failures.
    pub failures: u64,
    /// The scale.
    pub scale: Figure,
    /// The lives, reliabilities and mean life.
    #[serde(flatten)]
    pub lives: Lives,
    /// Whether the goal is shown, if one was given.
    pub goal: Option<Demonstration>,
    /// The reasons to be careful.
    pub warnings: Vec<Warning>,
}

/// How far the data show that a goal is met.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Demonstration {
    /// The goal.
    #[serde(flatten)]
    pub goal: Goal,
    /// The greatest confidence at which the lower bound meets it.
    pub confidence: f64,
    /// Whether that reaches the level.
    pub demonstrated: bool,
}

impl Weibayes {
    /// Both bounds at 95% each, on the scale, the B10 life and the mean.
    pub fn new(shape: f64) -> Self {
        Self {
            shape,
            level: DEFAULT_LEVEL,
            bound: Bound::Both,
            stop: None,
            wanted: Wanted::default(),
            goal: None,
        }
    }

    /// Gives each bound this confidence.
    #[must_use]
    pub fn with_level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Gives only these bounds.
    #[must_use]
    pub fn with_bound(self, bound: Bound) -> Self {
        Self { bound, ..self }
    }

    /// Takes the test to have ended so, instead of as [`StoppedAt::of`] the data suggest.
    #[must_use]
    pub fn with_stopped_at(self, stop: StoppedAt) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Bounds the lives at these `shares` failed, and the reliabilities at these `times`.
    #[must_use]
    pub fn with_figures(self, shares: &[f64], times: &[f64]) -> Self {
        Self { wanted: Wanted { shares: shares.into(), times: times.into() }, ..self }
    }

    /// Also says whether the data show this goal.
    #[must_use]
    pub fn with_goal(self, goal: Goal) -> Self {
        Self { goal: Some(goal), ..self }
    }

    /// The bounds for `sample`.
    pub fn run(&self, sample: &Sample) -> Result<WeibayesBounds> {
        let (shape, level) =
            (positive("the shape", self.shape)?, probability("the confidence level", self.level)?);
        let (wanted, failures, stopped_at) = (self.wanted.checked()?, sample.failures(), self.stop(sample)?);
        let [least, most] = ln_exposures(sample, shape)?;
        let r = failures as f64;
        let df = 2.0 * r + if stopped_at == StoppedAt::Failure { 0.0 } else { 2.0 };
        let scale_for = |ln_exposure: f64, count: f64| ((ln_exposure - count.ln()) / shape).exp();

        let fit = Estimator::new(&weibull()).with_fixed("shape", shape)?.fit(sample).ok();
        let mut scale = Figure {
            lower: Some(scale_for(least, chi_square_quantile(df, level)? / 2.0)),
            ..Figure::default()
        };
        if failures > 0 {
            scale.upper = Some(scale_for(most, chi_square_quantile(2.0 * r, 1.0 - level)? / 2.0));
            let fitted =
                fit.as_ref().filter(|fit| fit.status() == Status::Converged).map(|fit| fit.values()[1]);
            scale.estimate = if least == most { Some(scale_for(least, r)) } else { fitted };
        }
        let scale = scale.only(self.bound);

        let life = |&p: &f64| Life { p, age: scale.map(|scale| scale * (-(-p).ln_1p()).powf(shape.recip())) };
        let reliability = |&time: &f64| Share {
            time,
            share: scale.map(|scale| (-(time.max(0.0) / scale).powf(shape)).exp()),
        };
        let ln_mean_factor = (1.0 + shape.recip()).lgamma();
        let lives = Lives {
            lives: wanted.shares.iter().map(life).collect(),
            reliabilities: wanted.times.iter().map(reliability).collect(),
            mean_life: scale.map(|scale| (scale.ln() + ln_mean_factor).exp()),
        };

        let demonstrate = |goal: Goal| {
            let ln_powered_scale = match goal.target()? {
                Target::Reliability(share, Some(time)) => shape * time.ln() - (-share.ln()).ln(),
                Target::MeanLife(mean) => shape * (mean.ln() - ln_mean_factor),
                Target::Mtbf(mtbf) if shape == 1.0 => mtbf.ln(),
                Target::Mtbf(_) => {
                    return Err(Error::settings("an MTBF needs a constant rate, which is --shape 1"));
                }
                Target::Reliability(..) => {
                    return Err(Error::settings("--reliability needs one age, in --at"));
                }
            };
            let confidence = chi_square_tails(df, (2.0 * (least - ln_powered_scale).exp()).min(1e300))?.cdf();
            Ok(Demonstration { goal, confidence, demonstrated: confidence >= level })
        };
        let goal = self.goal.map(demonstrate).transpose()?;

        let inexact = failures - sample.exact().total() as u64;
        let mut warnings =
            Vec::from_iter((inexact > 0).then_some(Warning::InexactFailures { failures: inexact }));
        warnings.extend(fit.and_then(|fit| shape_rejected(sample, fit.loglik()?)));
        Ok(WeibayesBounds {
            shape,
            level,
            bound: self.bound,
            stopped_at,
            failures,
            scale,
            lives,
            goal,
            warnings,
        })
    }

    /// A test in which every unit failed has stopped at its last failure.
    fn stop(&self, sample: &Sample) -> Result<StoppedAt> {
        let usual = if sample.has_only_exact_and_right() { StoppedAt::Failure } else { StoppedAt::Time };
        match self.stop.or(StoppedAt::of(sample)).unwrap_or(usual) {
            StoppedAt::Failure if sample.failures() == 0 => {
                Err(Error::Unsuitable("no unit failed, so the test cannot have stopped at a failure".into()))
            }
            stop => Ok(stop),
        }
    }
}

/// The logarithm of the sum of age^shape less entry^shape, with each failure at the start of its
/// interval and at the end.
fn ln_exposures(sample: &Sample, shape: f64) -> Result<[f64; 2]> {
    weibull().check_support(sample)?;
    if sample.is_right_truncated() {
        return Err(Error::Unsuitable(
            "Weibayes bounds need the survivors, which right-truncated data lack".into(),
        ));
    }
    // The ages are divided by the greatest, so that no power of them overflows.
    let (oldest, mut sums) = (sample.range().1, [0.0; 2]);
    let powered = |age: f64| (age.max(0.0) / oldest).powf(shape);
    for row in sample.rows() {
        let ((lower, upper), unseen) = (row.lifetime.bounds(), row.entry.map_or(0.0, powered));
        for (sum, age) in sums.iter_mut().zip([lower, if upper.is_finite() { upper } else { lower }]) {
            *sum += row.count as f64 * (powered(age) - unseen);
        }
    }
    if sums[0] > 0.0 {
        return Ok(sums.map(|sum| sum.ln() + shape * oldest.ln()));
    }
    Err(Error::Unsuitable("no unit is known to have run for any time, so there is nothing to bound".into()))
}

fn shape_rejected(sample: &Sample, loglik_with_shape: f64) -> Option<Warning> {
    let free = Estimator::new(&weibull()).fit(sample).ok().filter(|fit| fit.status() == Status::Converged)?;
    // With few failures the plain ratio rejects too often, so it is scaled as Bartlett's correction does.
    let scaled = 2.0 * (free.loglik()? - loglik_with_shape) / (1.0 + 2.0 / sample.failures() as f64);
    let p_value = chi_square_tails(1.0, scaled).ok()?.sf();
    (sample.failures() >= FEWEST_TO_TEST && p_value < DEFAULT_SIGNIFICANCE)
        .then(|| Warning::ShapeRejected { estimate: free.values()[0], p_value })
}

impl WeibayesBounds {
    /// One sentence, with times in `unit` if that is known.
    pub fn summary(&self, unit: Option<&str>) -> String {
        let failures =
            if self.failures == 0 { "no failure".into() } else { plural(self.failures, "failure") };
        let (level, shape) = (percent(self.level), rounded(self.shape, 10));
        let basis = format!("With {failures}, and if the Weibull shape is {shape},");
        if let Some(Demonstration { goal, confidence, demonstrated }) = self.goal {
            let (goal, reached) = (goal.in_words(unit), percent_down(confidence.min(0.9999)));
            return match demonstrated {
                true => format!(
                    "{basis} the goal of {goal} is met: the data show it with {reached} confidence, where {level} is needed."
                ),
                false => format!(
                    "{basis} the goal of {goal} is not yet shown: the data give only {reached} confidence, where {level} is needed."
                ),
            };
        }
        let (life, share) = (self.lives.lives.first(), self.lives.reliabilities.first());
        let claim = match (share.and_then(|share| Some((share.time, share.share.lower?))), life) {
            (Some((time, lower)), _) => {
                format!("the reliability at {} is at least {}", given(time, unit), percent_down(lower))
            }
            _ if let Some(lower) = self.lives.mean_life.lower.filter(|_| self.shape == 1.0) => {
                format!(
                    "the mean time between failures is at least {}",
                    timed(toward(lower, f64::floor), unit)
                )
            }
            (_, Some(Life { p, age: Figure { lower: Some(lower), .. } })) => {
                format!("the {} life is at least {}", life_name(*p), timed(toward(*lower, f64::floor), unit))
            }
            (_, Some(Life { p, age: Figure { upper: Some(upper), .. } })) => {
                format!("the {} life is at most {}", life_name(*p), timed(toward(*upper, f64::ceil), unit))
            }
            _ => return format!("{basis} the data set no upper bound."),
        };
        format!("{basis} {claim}, with {level} confidence.")
    }
}

displays_its_summary!(WeibayesBounds);
