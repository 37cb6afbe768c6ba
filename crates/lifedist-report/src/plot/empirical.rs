//! What the data say without a model, in one form for every kind of censoring.

use lifedist_core::nonparametric::{KaplanMeier, Turnbull};
use lifedist_core::{Result, Sample, Tails};

use super::Group;
use crate::draw::Point;
use crate::output::rounded;
use crate::warnings::unwatched;

/// A fall of the survival curve: at one time, or somewhere between two.
#[derive(Clone, Copy)]
pub struct Fall {
    pub from: f64,
    pub to: f64,
    pub before: f64,
    pub after: f64,
    /// Pointwise bounds on `after`.
    pub bounds: Option<(f64, f64)>,
}

pub struct Empirical {
    pub name: &'static str,
    pub falls: Vec<Fall>,
    /// The age at which the curve begins, which may be minus infinity, and its value there.
    pub start: Point,
    /// The last age of which the data say anything.
    pub end: f64,
    pub note: Option<String>,
    pub warning: Option<String>,
}

impl Empirical {
    pub fn new(group: &Group, level: f64) -> Result<Self> {
        let sample = &group.sample;
        let (start, note) = start(group)?;
        let mut survival = start.1;
        let mut fall = |from: f64, to: f64, after: f64, bounds: Option<(f64, f64)>| Fall {
            from,
            to,
            before: std::mem::replace(&mut survival, start.1 * after),
            after: start.1 * after,
            bounds: bounds.map(|(lower, upper)| (start.1 * lower, start.1 * upper)),
        };
        let (name, falls, warning) = if sample.has_only_exact_and_right() {
            let estimate = KaplanMeier::new(sample)?;
            let falls = estimate.steps().iter().map(|step| {
                fall(
                    step.time,
                    step.time,
                    step.survival,
                    step.interval(level)
                        .map(|interval| interval.bounds())
                        .ok()
                        .filter(|_| step.survival > 0.0),
                )
            });
            let name = if sample.is_complete() { "Empirical" } else { "Kaplan-Meier" };
            (name, falls.collect(), unwatched(estimate.gaps()))
        } else {
            let estimate = Turnbull::new(sample)?;
            let falls = estimate.steps().iter().map(|step| fall(step.lower, step.upper, step.survival, None));
            ("Turnbull", falls.collect(), unwatched(estimate.gaps()))
        };
        Ok(Self { name, falls, start, end: sample.range().1, note, warning })
    }

    /// The estimate just after `time`.
    pub fn survival(&self, time: f64) -> f64 {
        let passed = self.falls.partition_point(|fall| fall.to <= time);
        self.falls[..passed].last().map_or(self.start.1, |fall| fall.after)
    }

    /// The time by which the curve has made this share of its whole fall.
    pub fn time_at_share_of_fall(&self, share: f64) -> Option<f64> {
        let target = self.start.1 - share * (self.start.1 - self.falls.last()?.after);
        self.falls.iter().find(|fall| fall.after <= target).map(|fall| fall.to)
    }

    /// The name of the plotting positions, and a time and a share failed for each point.
    pub fn positions(&self, sample: &Sample) -> (&'static str, Vec<Point>) {
        if let Some(ranked) = ranked_positions(sample) {
            return ranked;
        }
        // The estimate is known only at the end of an interval. An exact failure sits halfway down its step.
        let position = |fall: &Fall| {
            (fall.to, 1.0 - if fall.from == fall.to { fall.before.midpoint(fall.after) } else { fall.after })
        };
        (self.name, thinned(self.falls.iter().map(position).filter(|&(_, p)| p > 0.0 && p < 1.0)))
    }
}

/// The [positions](Empirical::positions) of failures and survivors that were watched from new, which need no curve.
pub fn ranked_positions(sample: &Sample) -> Option<(&'static str, Vec<Point>)> {
    let name = if sample.is_complete() { "median ranks" } else { "adjusted ranks" };
    (sample.has_only_exact_and_right() && sample.entries().is_empty())
        .then(|| (name, thinned(median_ranks(sample))))
}

/// If every unit entered late, the data cannot say how many failed earlier, and the first model must.
fn start(group: &Group) -> Result<(Point, Option<String>)> {
    let entries = group.sample.entries();
    let all_late = entries.total() >= group.sample.size() as f64;
    let Some(&age) = entries.times().first().filter(|&&age| all_late && age != 0.0) else {
        return Ok(((f64::NEG_INFINITY, 1.0), None));
    };
    let unseen = format!("No unit was observed before age {}", rounded(age, 6));
    let Some(fit) = group.fits.first() else {
        return Ok(((age, 1.0), Some(format!("{unseen}; the data describe units that reach it."))));
    };
    let tails = fit.law().ln_tails(age)?;
    let (model, percent) = (fit.model(), rounded(100.0 * tails.cdf(), 2));
    let note = format!("{unseen}; the data are drawn as if {percent}% had failed by then, as {model} says.");
    Ok(((age, tails.sf()), Some(note)))
}

fn median_ranks(sample: &Sample) -> impl Iterator<Item = Point> {
    const MOST_IN_A_TIE: f64 = 200.0;
    sample.ranked_failures().flat_map(|tie| {
        let shown = tie.count.min(MOST_IN_A_TIE);
        let stride = (tie.count - 1.0) / (shown - 1.0).max(1.0);
        (0..shown as u32)
            .map(move |k| (tie.time, tie.plotting_position((1.0 + f64::from(k) * stride).round())))
    })
}

/// Drops points that would lie on their neighbours on any paper. The tails keep all of theirs.
fn thinned(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut last = f64::NEG_INFINITY;
    let is_apart = |&(_, p): &Point| {
        let odds = Tails::from_cdf(p).ln_odds();
        let is_apart = odds - last > 0.003;
        last = if is_apart { odds } else { last };
        is_apart
    };
    points.filter(is_apart).collect()
}

/// The corners of a staircase that rises or falls to each of the `steps`, and then runs on to `end`.
pub fn staircase(start: Point, steps: impl IntoIterator<Item = Point>, end: f64) -> Vec<Point> {
    let (mut corners, mut level) = (vec![start], start.1);
    for (time, value) in steps {
        corners.extend([(time, level), (time, value)]);
        level = value;
    }
    corners.push((end, level));
    corners
}
