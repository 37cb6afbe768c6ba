//! A forecast, and the sentence that states it.

use lifedist_core::internal::{percent, plural, rounded};
use lifedist_estimate::{Bound, Fit, RefitCounts};
use serde::Serialize;

use crate::warning::Warning;
use crate::words::{displays_its_summary, given};

/// The result of a [`Forecaster`](crate::Forecaster).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The fit that it rests on.
    pub fit: Fit,
    /// The units that are running, and under any warranty.
    pub at_risk: u64,
    /// The confidence of the bounds.
    pub level: f64,
    /// Which of them were asked for.
    pub bound: Bound,
    /// The age past which failures are not counted.
    pub warranty: Option<f64>,
    /// Whether the failures of replacements are counted too.
    pub renew: bool,
    /// How the refits ended, unless every parameter was fixed or the sample is so large that it needs none.
    pub bootstrap: Option<RefitCounts>,
    /// In the order in which they were given.
    pub horizons: Vec<Horizon>,
    /// The other models that fit about as well or better.
    pub rivals: Vec<Rival>,
    /// If they were asked for, the units by their risk within the longest horizon, the greatest first.
    pub units: Option<Vec<UnitAtRisk>>,
    /// If it was asked for, the same as `horizons` at even steps up to the longest, for a plot.
    #[serde(skip)]
    #[doc(hidden)]
    pub curve: Vec<Horizon>,
    /// The reasons to be careful.
    pub warnings: Vec<Warning>,
}

/// The failures from now to some time ahead. Expected counts can be subtracted, but bounds cannot.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Horizon {
    /// That time.
    pub horizon: f64,
    /// Their mean under the fitted law.
    pub expected: f64,
    /// The lower prediction bound, which allows for the error of the fit.
    pub lower: Option<u64>,
    /// The upper one. As the only bound, it is the stock of spares for a service level.
    pub upper: Option<u64>,
    /// The chance that the upper bound is not passed.
    pub probability_enough: Option<f64>,
    /// The mean without the failures of replacements.
    pub first_failures: f64,
    /// The bounds if the fitted law were exact. Unless it is, they are too short.
    pub plug_in: (Option<u64>, Option<u64>),
}

/// The forecast of another model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rival {
    /// Its name.
    pub model: String,
    /// Its AIC.
    pub aic: f64,
    /// The failures that it expects within the longest horizon.
    pub expected: f64,
}

/// A running unit, or several of one age. Its remaining lives take the fitted law as exact.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct UnitAtRisk {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Its age.
    pub age: f64,
    /// How many units it stands for.
    pub count: u64,
    /// The chance that one of them fails within the longest horizon.
    pub probability: f64,
    /// The further time in which 10% of such units fail, if so many ever do.
    pub b10: Option<f64>,
    /// The median remaining life, likewise.
    pub median: Option<f64>,
    /// The mean remaining life, if it is finite.
    pub mean: Option<f64>,
}

impl Forecast {
    /// The longest of the horizons.
    pub fn longest(&self) -> Option<&Horizon> {
        self.horizons.iter().max_by(|a, b| a.horizon.total_cmp(&b.horizon))
    }

    /// One sentence on the longest horizon, with times in `unit` if that is known.
    pub fn summary(&self, unit: Option<&str>) -> String {
        let Some(last) = self.longest() else { return "There is no horizon.".into() };
        let expected = rounded(
            last.expected,
            if last.expected < 10.0 { 2 } else { 2 + (last.expected >= 100.0) as usize },
        );
        let noun = if expected == "1" { "failure" } else { "failures" };
        let state = if self.warranty.is_some() { "under warranty" } else { "now running" };
        let (units, replacements) =
            (plural(self.at_risk, "unit"), if self.renew { " and their replacements" } else { "" });
        let bounds = match (last.lower, last.upper) {
            (Some(lower), Some(upper)) => format!("from {lower} to {upper}"),
            (Some(lower), None) => format!("at least {lower}"),
            (None, upper) => format!("at most {}", upper.unwrap_or_default()),
        };
        format!(
            "Expect about {expected} {noun} in the next {} among the {units} {state}{replacements}; with {} confidence, {bounds}.",
            given(last.horizon, unit.or(Some("time units"))).trim_start_matches("1 "),
            percent(self.level)
        )
    }
}

displays_its_summary!(Forecast);
