//! The whole analysis of one system or a fleet: fits, intervals, tests, and what they say.

mod findings;
mod unlike_rates;
mod verdict;

use lifedist_core::internal::{DEFAULT_LEVEL, DEFAULT_SIGNIFICANCE, afford, open_probability, require};
use lifedist_core::{Bound, Interval};

pub use findings::Findings;
pub use unlike_rates::UnlikeRates;
pub use verdict::{Trend, Warning};

use crate::{AlphaInterval, BetaInterval, History, Outcome, Replicates, Result, equal_rates, equal_shapes};

/// The findings on one system, and a copy of them in a view.
const BYTES_OF_SYSTEM: f64 = 2500.0;
/// The failures and systems that the test of equal rates may simulate in all, which takes a few seconds.
const MOST_SIMULATED: f64 = 2e7;

/// Fits the power law to each system and to all together, with every interval and test.
#[derive(Clone, Debug)]
pub struct Analyser {
    level: f64,
    bound: Bound,
    significance: f64,
    replicates: Replicates,
    alpha_interval: Option<AlphaInterval>,
    beta_interval: Option<BetaInterval>,
    window: Option<f64>,
}

/// The result of an [`Analyser`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// All systems together. It always has a fit.
    pub pooled: Findings,
    /// Each system of a fleet. It is empty for a lone system, which is its own pool.
    pub each: Vec<Findings>,
    /// For a fleet, the test of one beta for all, or why it did not run.
    pub equal_shapes: Option<Result<Outcome>>,
    /// The same for the test of one alpha for all.
    pub equal_rates: Option<Result<Outcome>>,
    /// For a fleet, intervals that allow for unlike rates. Use them if that test rejects.
    pub unlike_rates: Option<UnlikeRates>,
    /// The confidence level of the intervals.
    pub level: f64,
    /// The significance at which the tests are judged.
    pub significance: f64,
    /// The further operation of each system for which failures are predicted.
    pub window: Option<f64>,
    /// Which ends the intervals have. Any other is infinite.
    pub bound: Bound,
    /// The two-sided interval of the pooled beta, by which the trend is judged whatever the bound.
    two_sided_beta: Result<Interval>,
}

impl Default for Analyser {
    fn default() -> Self {
        Self::new()
    }
}

impl Analyser {
    /// The default intervals at 95%, and tests at 0.05 from 9999 simulations.
    pub fn new() -> Self {
        Self {
            level: DEFAULT_LEVEL,
            bound: Bound::Both,
            significance: DEFAULT_SIGNIFICANCE,
            replicates: Replicates::default(),
            alpha_interval: None,
            beta_interval: None,
            window: None,
        }
    }

    /// Uses this confidence level.
    #[must_use]
    pub fn with_level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Gives only these bounds, each one-sided at the level, which must then be above one half.
    #[must_use]
    pub fn with_bound(self, bound: Bound) -> Self {
        Self { bound, ..self }
    }

    /// Judges the tests at this significance.
    #[must_use]
    pub fn with_significance(self, significance: f64) -> Self {
        Self { significance, ..self }
    }

    /// Simulates p-values with these replicates.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates, ..self }
    }

    /// Uses this interval for alpha.
    #[must_use]
    pub fn with_alpha_interval(self, alpha_interval: AlphaInterval) -> Self {
        Self { alpha_interval: Some(alpha_interval), ..self }
    }

    /// Uses this interval for beta.
    #[must_use]
    pub fn with_beta_interval(self, beta_interval: BetaInterval) -> Self {
        Self { beta_interval: Some(beta_interval), ..self }
    }

    /// Also predicts the failures in this much further operation of each system.
    #[must_use]
    pub fn with_window(self, length: f64) -> Self {
        Self { window: Some(length), ..self }
    }

    /// The replicates of a test that refits the whole fleet. A large one gets fewer, but enough that
    /// five lie beyond the significance. Any number gives a valid p-value.
    fn refits_of(&self, systems: &[History]) -> Replicates {
        let size: usize = systems.iter().map(|system| 1 + system.times().len()).sum();
        let hundreds = (MOST_SIMULATED / size as f64).max(5.0 / self.significance) / 100.0;
        let count = self.replicates.count().min((100.0 * hundreds.ceil() - 1.0) as u64);
        Replicates::new(count).with_seed(self.replicates.seed())
    }

    /// The analysis of `systems`, on all threads. It fails only if they have no pooled fit.
    pub fn run(&self, systems: &(impl AsRef<[History]> + ?Sized)) -> Result<Analysis> {
        let (systems, level) = (systems.as_ref(), open_probability("the confidence level", self.level)?);
        let significance = open_probability("the significance", self.significance)?;
        let (bound, two_sided) = (self.bound, self.clone().with_level(self.bound.two_sided_level(level)));
        require(two_sided.level > 0.0, "the level of a one-sided bound", level, "above 0.5")?;
        afford(BYTES_OF_SYSTEM * systems.len() as f64, "so many systems")?;
        let (pooled, is_fleet) = (Findings::new(systems, &two_sided), systems.len() > 1);
        let two_sided_beta = match (pooled.fit.as_ref().map_err(Clone::clone)?, bound) {
            (_, Bound::Both) => pooled.beta.clone(),
            (fit, _) => fit.beta_interval(pooled.beta_interval, level),
        };
        let each = if is_fleet { Findings::of_each(systems, &two_sided) } else { Vec::new() };
        let each = each.into_iter().map(|findings| findings.with_only(bound)).collect();
        let equal_shapes = is_fleet.then(|| equal_shapes(systems, &self.replicates));
        let equal_rates = is_fleet.then(|| equal_rates(systems, &self.refits_of(systems)));
        let unlike_rates =
            is_fleet.then(|| UnlikeRates::new(systems, &pooled, two_sided.level).ok()).flatten();
        let unlike_rates = unlike_rates.map(|UnlikeRates { alpha, beta, mtbf }| {
            let [alpha, beta, mtbf] = [alpha, beta, mtbf].map(|interval| bound.open(interval));
            UnlikeRates { alpha, beta, mtbf }
        });
        Ok(Analysis {
            pooled: pooled.with_only(bound),
            bound,
            two_sided_beta,
            each,
            equal_shapes,
            equal_rates,
            unlike_rates,
            level,
            significance,
            window: self.window,
        })
    }
}
