//! Maximum likelihood for one system, or for a fleet with one alpha and one beta.

mod chebyshev;
mod confidence;
mod exposure;
mod grouped;
mod intervals;
mod pivot;
mod prediction;
mod profile;

use lifedist_core::numeric::increasing_root;

pub use intervals::{AlphaInterval, BetaInterval};
pub use lifedist_core::Interval;
pub use pivot::pivot_quantiles;

use crate::error::{enough_failures, positive, representable};
use crate::power_law::{ln_ratio, rescaled};
use crate::{Error, History, PowerLaw, Result, Truncation, moller_transform};
use exposure::Exposure;
use grouped::Counts;

/// Below this, the score of counts for periods is a difference of terms too large to keep its digits.
const LEAST_GROUPED_LN_BETA: f64 = -12.0;

/// The maximum likelihood fit of a [`PowerLaw`], with its intervals and predictions.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    law: PowerLaw,
    statistics: SufficientStatistics,
    /// The number and the sum of Moller's values, if every system was observed from new.
    moller: Option<(usize, f64)>,
}

/// All that the likelihood needs of the data.
#[derive(Clone, Debug, PartialEq)]
struct SufficientStatistics {
    events: usize,
    /// The latest end of observation, which is the unit of `exposure`.
    end: f64,
    /// The mean of ln(end / t) over the failures.
    depth: f64,
    /// The windows of observation, or the periods if failures were only counted.
    exposure: Exposure,
    /// The counts of those periods, which then stand in for `depth`.
    counts: Option<Counts>,
    systems: usize,
    /// ln(end / start) of each failure-truncated system.
    stopped: Vec<f64>,
}

impl Fit {
    /// Fits one system, or pools several that share both parameters.
    ///
    /// Each has its own start and end of observation, and one without failures counts. Either all
    /// have exact times, or all have counts for periods.
    pub fn new(systems: &(impl AsRef<[History]> + ?Sized)) -> Result<Self> {
        let systems = systems.as_ref();
        let events = systems.iter().map(|system| system.times().len()).sum();
        let times = systems.iter().filter(|system| !system.is_grouped()).flat_map(History::times);
        let end = systems.iter().map(History::end).fold(0.0, f64::max);
        enough_failures("a fit", 1, events)?;
        let counts = Counts::new(systems, events, end)?;
        let exposure = match counts {
            Some(_) => {
                Exposure::new(systems.iter().flat_map(History::periods).map(|&(from, to, _)| (from, to)), end)
            }
            None => Exposure::new(systems.iter().flat_map(History::observed_spans), end),
        };
        let statistics = SufficientStatistics {
            events,
            end,
            depth: times.map(|&time| ln_ratio(end, time)).sum::<f64>() / events as f64,
            exposure,
            counts,
            systems: systems.len(),
            stopped: systems
                .iter()
                .filter(|system| system.truncation() == Truncation::Failure)
                .filter_map(|system| system.observed_spans().last().map(|(from, to)| ln_ratio(to, from)))
                .collect(),
        };
        let moller = moller_transform(systems).ok().map(|values| (values.len(), values.iter().sum()));
        Ok(Self { law: statistics.law_with(statistics.best_beta()?)?, statistics, moller })
    }

    /// The fit of one system observed from new, rebuilt from the figures that a report gives:
    /// the number of failures, the end of observation and the maximum likelihood `beta`.
    pub fn from_summary(failures: u64, end: f64, beta: f64, truncation: Truncation) -> Result<Self> {
        let events = usize::try_from(failures).unwrap_or(usize::MAX);
        let (end, beta) = (positive("the end", end)?, positive("beta", beta)?);
        let failure_truncated = usize::from(truncation == Truncation::Failure);
        enough_failures("a fit", 1 + failure_truncated, events)?;
        let exposure = Exposure::new([(0.0, end)], end);
        let stopped = vec![f64::INFINITY; failure_truncated];
        let statistics = SufficientStatistics {
            events,
            end,
            depth: 1.0 / beta,
            exposure,
            counts: None,
            systems: 1,
            stopped,
        };
        let moller = Some((events - failure_truncated, events as f64 / beta));
        Ok(Self { law: statistics.law_with(beta)?, statistics, moller })
    }

    /// The process at the estimates.
    pub fn law(&self) -> PowerLaw {
        self.law
    }

    /// The process with Crow's unbiased beta, and the alpha at which it expects the failures seen.
    ///
    /// That beta is one less than the number of [Moller's values](moller_transform), over their sum.
    pub fn unbiased_law(&self) -> Result<PowerLaw> {
        let late = Error::unsuitable(if self.is_grouped() {
            "the unbiased beta needs exact times"
        } else {
            "the unbiased beta needs every system to be observed from new"
        });
        let (count, sum) = self.moller.ok_or(late)?;
        enough_failures("the unbiased beta", 2, count)?;
        if sum == 0.0 {
            return Err(Error::ALL_AT_THE_END);
        }
        self.statistics.law_with((count - 1) as f64 / sum)
    }

    /// The number of failures.
    pub fn failures(&self) -> u64 {
        self.statistics.events as u64
    }

    /// The latest age at which observation ended.
    pub fn end(&self) -> f64 {
        self.statistics.end
    }

    /// The truncation that the intervals assume, or `None` for a fleet that has both kinds.
    pub fn truncation(&self) -> Option<Truncation> {
        match self.statistics.stopped.len() {
            0 => Some(Truncation::Time),
            count => (count == self.statistics.systems).then_some(Truncation::Failure),
        }
    }

    pub(crate) fn is_grouped(&self) -> bool {
        self.statistics.counts.is_some()
    }

    /// The maximum of the log-likelihood.
    pub fn loglik(&self) -> f64 {
        let (n, statistics) = (self.failures() as f64, &self.statistics);
        if let Some(counts) = &statistics.counts {
            return n * (statistics.profile(self.law.beta()) + n.ln() - 1.0) - counts.ln_factorials;
        }
        n * (statistics.profile(self.law.beta()) + statistics.depth + n.ln() - statistics.end.ln() - 1.0)
    }
}

impl SufficientStatistics {
    /// The log-likelihood per event at the best alpha, up to a constant.
    fn profile(&self, beta: f64) -> f64 {
        let own = match &self.counts {
            Some(counts) => counts.mean(|period| period.ln_mass(beta)),
            None => beta.ln() - beta * self.depth,
        };
        own - self.exposure.ln_mass(beta)
    }

    /// The observed information on beta, per event. Counts lose the part that lies within their periods.
    fn information(&self, beta: f64) -> f64 {
        let lost =
            self.counts.as_ref().map_or(0.0, |counts| counts.mean(|period| period.moments(beta).variance));
        self.exposure.moments(beta).variance - lost
    }

    /// The profile is concave, and flat where the expected mean log age is the observed one.
    fn best_beta(&self) -> Result<f64> {
        /// A smaller beta would put alpha out of range.
        const LEAST_LN_BETA: f64 = -30.0;
        if let Some(counts) = &self.counts {
            let excess = |ln_beta: f64| {
                self.exposure.moments(ln_beta.exp()).mean
                    - counts.mean(|period| period.moments(ln_beta.exp()).mean)
            };
            if excess(LEAST_GROUPED_LN_BETA) >= 0.0 {
                return Err(Error::NoEstimate(
                    "after the first period, failures thin out faster than any power law allows",
                ));
            }
            return Ok(increasing_root(excess, 0.0, 0.5)?.exp());
        }
        if self.depth == 0.0 {
            return Err(Error::ALL_AT_THE_END);
        }
        if self.exposure.is_common() {
            return Ok(1.0 / self.depth);
        }
        let excess = |ln_beta: f64| self.exposure.moments(ln_beta.exp()).mean + self.depth;
        if excess(LEAST_LN_BETA) >= 0.0 {
            return Err(Error::NoEstimate(
                "after the late start, failures thin out faster than any power law allows",
            ));
        }
        Ok(increasing_root(excess, -self.depth.ln(), 0.5)?.exp())
    }

    /// ln(alpha / end) at which the process expects the failures seen.
    fn best_ln_alpha(&self, beta: f64) -> f64 {
        (self.exposure.ln_mass(beta) - (self.events as f64).ln()) / beta
    }

    fn law_with(&self, beta: f64) -> Result<PowerLaw> {
        PowerLaw::new(representable("alpha", rescaled(self.end, self.best_ln_alpha(beta)))?, beta)
    }

    /// Whether 2 beta S is chi-square: the systems add up to one that was observed from new.
    fn is_like_one_system(&self) -> bool {
        self.exposure.is_common() && (self.systems == 1 || self.stopped.is_empty())
    }
}
