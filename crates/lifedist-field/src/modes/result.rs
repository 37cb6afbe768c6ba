//! What an analysis of modes finds, and the sentence that says which to fix.

use lifedist_core::internal::{life_name, sort_by};
use lifedist_core::{Law, Sample};
use lifedist_estimate::{Bound, IntervalKind, RefitCounts};
use serde::Serialize;

use super::series::Series;
use crate::figures::{Figure, Lives, Share};
use crate::warning::Warning;
use crate::words::{about, displays_its_summary, timed};

/// The result of a [`ModeAnalyser`](crate::ModeAnalyser).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModeAnalysis {
    /// The rows without their modes.
    #[serde(skip)]
    pub sample: Sample,
    /// The failures of unknown mode.
    pub unknown: u64,
    /// The log-likelihood of all modes.
    pub loglik: f64,
    /// The number of parameters that were estimated.
    pub free_parameters: usize,
    /// Akaike's criterion, for choosing among the laws of the modes.
    pub aic: f64,
    /// The kind of the intervals, unless a mode lies at a boundary and there are none.
    pub interval_kind: Option<IntervalKind>,
    /// Their confidence.
    pub level: f64,
    /// Which of their ends were asked for.
    pub bound: Bound,
    /// How the refits behind any calibrated or bootstrap intervals ended.
    pub bootstrap: Option<RefitCounts>,
    /// In alphabetical order.
    pub modes: Vec<Mode>,
    /// The unit with all its modes.
    pub system: SystemLives,
    /// The reasons to be careful.
    pub warnings: Vec<Warning>,
}

/// The lives of a unit with some set of modes.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SystemLives {
    /// With intervals of the kind that was named, or else Wald's.
    #[serde(flatten)]
    pub lives: Lives,
    /// The same with calibrated intervals, if no kind was named, some mode has under 100 failures,
    /// and they take no more than a few seconds.
    pub calibrated: Option<Lives>,
}

impl SystemLives {
    /// The lives whose intervals to quote: the calibrated ones, if there are any.
    pub fn to_quote(&self) -> &Lives {
        self.calibrated.as_ref().unwrap_or(&self.lives)
    }
}

/// One way to fail.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mode {
    /// Its name.
    pub mode: String,
    /// The failures that are known to be of it.
    pub failures: u64,
    /// Its expected part of the failures of unknown mode.
    pub shared: f64,
    /// The law of the life of a unit that had no other mode.
    pub law: Law,
    /// The parameters of that law in their order, with the intervals to quote.
    pub parameters: Vec<Figure>,
    /// Its part of the log-likelihood, unless the modes had to be fitted together.
    pub loglik: Option<f64>,
    /// The share of all units that fails by it, up to each time that was asked for.
    pub incidence: Vec<Share>,
    /// The same without a law. It has no estimate past the data.
    pub aalen_johansen: Vec<ObservedShare>,
    /// Every step of that estimate, as an age and a share, for a plot.
    #[serde(skip)]
    #[doc(hidden)]
    pub steps: Vec<(f64, f64)>,
    /// The share of all units that fails by it in the end.
    pub eventual_share: f64,
    /// The unit without it, if the modes are independent.
    pub without: SystemLives,
}

/// The share of all units that has failed by one mode at some age, estimated without a law.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ObservedShare {
    /// That age.
    pub time: f64,
    /// The share.
    #[serde(flatten)]
    pub share: Figure,
    /// Its standard error.
    pub standard_error: Option<f64>,
}

impl Mode {
    /// Its name in a sentence, where a bare number or letter would not be understood.
    fn called(&self) -> String {
        let is_code = self.mode.chars().count() <= 2 || !self.mode.contains(char::is_alphabetic);
        if is_code { format!("mode {}", self.mode) } else { self.mode.clone() }
    }
}

impl ModeAnalysis {
    /// The modes by how long the first life is without them, and then the mean: the one to fix comes first.
    pub fn by_gain(&self) -> Vec<&Mode> {
        let mut modes = Vec::from_iter(&self.modes);
        sort_by(&mut modes, |a, b| {
            first_life(&b.without)
                .total_cmp(&first_life(&a.without))
                .then(b.eventual_share.total_cmp(&a.eventual_share))
        });
        modes
    }

    /// For each mode, the fitted share of all units that has failed by it at each of the `times`.
    pub fn incidence_curves(&self, times: &[f64]) -> Vec<Vec<f64>> {
        let laws = Vec::from_iter(self.modes.iter().map(|mode| mode.law.clone()));
        let series = Series::whole(&laws);
        let breaks = series.breaks();
        let curve =
            |mode| times.iter().map(|&t| series.incidence(&breaks, mode, (f64::NEG_INFINITY, t))).collect();
        (0..laws.len()).map(curve).collect()
    }

    /// One sentence on the mode to fix, with times in `unit` if that is known.
    pub fn summary(&self, unit: Option<&str>) -> String {
        let (modes, Some(life)) = (self.by_gain(), self.system.lives.lives.first()) else {
            return String::new();
        };
        let (name, Some(now)) = (life_name(life.p), life.age.estimate) else {
            return format!(
                "Too few units can ever fail for a {} life to exist; most failures are by {}.",
                life_name(life.p),
                modes[0].called()
            );
        };
        let change = |now: f64, then: f64| match then.is_finite() {
            true => format!("from {} to {}", about(now), timed(about(then), unit)),
            false => format!("from {} to infinity", timed(about(now), unit)),
        };
        let mean = |unit: &SystemLives| unit.lives.mean_life.estimate.unwrap_or(f64::INFINITY);
        let for_mean =
            modes.iter().find(|mode| modes.iter().all(|other| mean(&other.without) <= mean(&mode.without)));
        // The mean rests on the far tail of a mode, of which one or two failures say nothing.
        let is_worth_telling =
            |mode: &&&Mode| mode.mode != modes[0].mode && mode.failures >= super::FEWEST_FOR_A_SHAPE;
        let other = for_mean.filter(is_worth_telling).map_or(String::new(), |mode| {
            format!(
                ", though removing {} would add most to the mean life, {}",
                mode.called(),
                change(mean(&self.system), mean(&mode.without))
            )
        });
        let gain = change(now, first_life(&modes[0].without));
        let lowest = modes[0].without.to_quote().lives.first().and_then(|life| life.age.lower);
        let rival =
            modes.get(1).filter(|next| lowest.is_some_and(|lowest| first_life(&next.without) >= lowest));
        let doubt = rival.map_or(String::new(), |next| format!(", narrowly ahead of {}", next.called()));
        format!(
            "Fix {} first{doubt}: removing it would raise the {name} life {gain}{other}.",
            modes[0].called()
        )
    }
}

fn first_life(unit: &SystemLives) -> f64 {
    unit.lives.lives.first().and_then(|life| life.age.estimate).unwrap_or(f64::INFINITY)
}

displays_its_summary!(ModeAnalysis);
