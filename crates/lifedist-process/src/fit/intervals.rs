//! Confidence intervals for the parameters and the MTBF.

use lifedist_core::Interval;
use lifedist_core::internal::{critical_score, names, tail_of};
use lifedist_core::special::chi_square_quantile;

use super::Fit;
use super::confidence::{ConfidenceLaw, both_sides};
use crate::error::positive;
use crate::power_law::{ln_ratio, rescaled};
use crate::{Error, Result};

const NO_PIVOT: &str = "that interval needs exact times; for counts for periods, use profile";

/// The logarithm of the slope of t^`beta` at t = e^`ln_age`.
pub(super) fn ln_slope(beta: f64, ln_age: f64) -> f64 {
    beta.ln() + (beta - 1.0) * ln_age
}

/// How to bound alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AlphaInterval {
    /// `pivot`: exact for systems observed from new to a failure, and close to it otherwise.
    #[default]
    Pivot,
    /// `log-wald`: normal in ln alpha. Too short below about 100 events.
    LogWald,
    /// `printed`: alpha exp(± z ln(T) / sqrt(n)), for one system, only to reproduce published
    /// figures. Its coverage depends on the unit of time, and it is refused if T is 1 or less.
    Printed,
    /// `profile`: from the profile likelihood. Counts for periods have no pivot, and take this.
    Profile,
}

names!(AlphaInterval, "interval for alpha", { Pivot => "pivot", LogWald => "log-wald", Printed => "printed", Profile => "profile" });

/// How to bound beta. [`Fit::default_beta_interval`] gives the best that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BetaInterval {
    /// `exact`: chi-square, for one system observed from new, or several up to one fixed age.
    Exact,
    /// `pivot`: the extension of `exact` to any fleet, by quadrature.
    Pivot,
    /// `wald`: normal in beta. With few events its lower bound is negative.
    Wald,
    /// `log-wald`: normal in ln beta.
    LogWald,
    /// `profile`: from the profile likelihood. Counts for periods have no pivot, and take this.
    Profile,
}

names!(BetaInterval, "interval for beta", { Exact => "exact", Pivot => "pivot", Wald => "wald", LogWald => "log-wald", Profile => "profile" });

impl Fit {
    /// [`BetaInterval::Exact`] where it applies, else [`BetaInterval::Pivot`], or for counts for periods
    /// [`BetaInterval::Profile`].
    pub fn default_beta_interval(&self) -> BetaInterval {
        if self.is_grouped() {
            return BetaInterval::Profile;
        }
        if self.statistics.is_like_one_system() { BetaInterval::Exact } else { BetaInterval::Pivot }
    }

    /// The estimate of beta, with bounds at the confidence `level`.
    pub fn beta_interval(&self, method: BetaInterval, level: f64) -> Result<Interval> {
        let (beta, tail) = (self.law.beta(), tail_of(level)?);
        let reach = critical_score(level)? * self.beta_error();
        let bounds = match method {
            BetaInterval::Exact | BetaInterval::Pivot if self.is_grouped() => {
                return Err(Error::unsuitable(NO_PIVOT));
            }
            BetaInterval::Profile => {
                self.profile_ln_beta(level).map(|(lower, upper)| (lower.exp(), upper.exp()))?
            }
            BetaInterval::Exact => {
                let (count, sum) =
                    self.moller.filter(|_| self.statistics.is_like_one_system()).ok_or_else(|| {
                        Error::unsuitable(
                            "the exact interval needs observation from new to one age; use pivot",
                        )
                    })?;
                let bound = |p| chi_square_quantile(2.0 * count as f64, p).map(|x| x / (2.0 * sum));
                (bound(tail)?, bound(1.0 - tail)?)
            }
            BetaInterval::Pivot => {
                let law = ConfidenceLaw::new(self)?;
                both_sides(|side| law.beta_bound(side, tail, beta))?
            }
            BetaInterval::Wald => (beta - reach, beta + reach),
            BetaInterval::LogWald => (rescaled(beta, -reach / beta), rescaled(beta, reach / beta)),
        };
        Ok(Interval::new(beta, bounds))
    }

    /// The estimate of alpha, with bounds at the confidence `level`.
    pub fn alpha_interval(&self, method: AlphaInterval, level: f64) -> Result<Interval> {
        let (alpha, tail) = (self.law.alpha(), tail_of(level)?);
        let ln_error = match method {
            AlphaInterval::Pivot | AlphaInterval::Printed if self.is_grouped() => {
                return Err(Error::unsuitable(NO_PIVOT));
            }
            AlphaInterval::Profile => {
                let ln_alpha =
                    |beta: f64, ln_count: f64| (self.statistics.exposure.ln_mass(beta) - ln_count) / beta;
                return Ok(self.in_time(alpha, self.profile_bounds(level, ln_alpha)?));
            }
            AlphaInterval::Pivot => return Ok(self.in_time(alpha, self.ln_alpha_bounds(tail)?)),
            AlphaInterval::LogWald => self.ln_alpha_error(),
            AlphaInterval::Printed if self.statistics.systems > 1 || self.moller.is_none() => {
                return Err(Error::unsuitable("the printed interval is for one system observed from new"));
            }
            AlphaInterval::Printed if self.end() <= 1.0 => {
                return Err(Error::unsuitable(
                    "the printed interval is empty when observation ends by time 1",
                ));
            }
            AlphaInterval::Printed => self.end().ln() / (self.failures() as f64).sqrt(),
        };
        let reach = critical_score(level)? * ln_error;
        Ok(Interval::new(alpha, (rescaled(alpha, -reach), rescaled(alpha, reach))))
    }

    /// The instantaneous MTBF of one system at `age`, with pivot bounds at the confidence `level`.
    ///
    /// At [`end`](Self::end) this is the current, or demonstrated, MTBF. Counts for periods get
    /// profile bounds.
    pub fn mtbf_interval(&self, age: f64, level: f64) -> Result<Interval> {
        let ln_age = ln_ratio(positive("the age", age)?, self.end());
        let bounds = match self.is_grouped() {
            true => self
                .profile_bounds(level, |beta, ln_count| self.ln_mtbf_times_count(beta, ln_age) - ln_count)?,
            false => self.ln_mtbf_bounds(ln_age, tail_of(level)?)?,
        };
        Ok(self.in_time(self.law.mtbf(age)?, bounds))
    }

    /// ln(MTBF / T) at the age T e^`ln_age`, plus the logarithm of the expected number of failures.
    pub(super) fn ln_mtbf_times_count(&self, beta: f64, ln_age: f64) -> f64 {
        self.statistics.exposure.ln_mass(beta) - ln_slope(beta, ln_age)
    }

    /// An interval from bounds on ln(time / end).
    pub(super) fn in_time(&self, estimate: f64, (lower, upper): (f64, f64)) -> Interval {
        Interval::new(estimate, (rescaled(self.end(), lower), rescaled(self.end(), upper)))
    }

    /// The standard error from the observed information.
    pub(super) fn beta_error(&self) -> f64 {
        (self.failures() as f64 * self.statistics.information(self.law.beta())).sqrt().recip()
    }

    /// The expected count and beta are uncorrelated, so their parts add in squares.
    pub(super) fn ln_alpha_error(&self) -> f64 {
        let (beta, statistics) = (self.law.beta(), &self.statistics);
        let lever = statistics.exposure.moments(beta).mean + 1.0 / beta - statistics.best_ln_alpha(beta);
        (self.failures() as f64).sqrt().recip().hypot(lever * self.beta_error()) / beta
    }
}
