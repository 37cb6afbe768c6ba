//! A model-free survival curve, read at given times.

use super::describe::Curve;
use crate::output::{Block, Table, cells, percent, rounded};

/// Each time, with the estimate and its bounds where the data give them.
pub struct SurvivalAt(Vec<(f64, [Option<f64>; 3])>);

impl SurvivalAt {
    /// `oldest` is the last age of which the data say anything.
    pub fn new(curve: &Curve, oldest: f64, times: &[f64]) -> Self {
        if times.is_empty() {
            return Self(Vec::new());
        }
        let ends = Vec::from_iter((0..curve.len).map(|place| (curve.step)(place).time));
        let read = |at: f64| {
            let passed = ends.partition_point(|&time| time <= at);
            let values = passed.checked_sub(1).map(&*curve.step).map_or([Some(1.0), None, None], |step| {
                let (lower, upper) = step.bounds.unzip();
                [Some(step.survival), lower, upper]
            });
            // Within one of Turnbull's intervals the data do not say how far the curve has fallen.
            let is_falling = passed < curve.len && (curve.step)(passed).from.is_some_and(|from| from < at);
            if is_falling || at > oldest && values[0] != Some(0.0) { [None; 3] } else { values }
        };
        Self(times.iter().map(|&at| (at, read(at))).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn note(&self) -> Option<String> {
        self.0.iter().any(|(_, values)| values[0].is_none()).then(|| {
            "a time past the oldest unit, or within an interval of failures, has no estimate; `lifedist fit --at` gives one from a model".into()
        })
    }

    pub fn table(&self) -> Table {
        let rows = self.0.iter().map(|&(at, [estimate, lower, upper])| cells![at, estimate, lower, upper]);
        Table::new(["time", "estimate", "lower", "upper"], rows)
    }

    /// A sentence on the first time, and the table of all.
    pub fn blocks(&self, level: f64) -> Vec<Block> {
        let Some(&(at, [estimate, lower, upper])) = self.0.first() else { return Vec::new() };
        let (age, share) = (rounded(at, 10), |share: f64| format!("{}%", rounded(100.0 * share, 4)));
        let interval = lower.zip(upper).map_or(String::new(), |(lower, upper)| {
            format!(" ({} interval {} to {})", percent(level), share(lower), share(upper))
        });
        let answer = match estimate {
            Some(estimate) => {
                format!("Without any model, {} of the units survive to {age}{interval}.", share(estimate))
            }
            None => format!("Without a model, the data do not say how many units survive to {age}."),
        };
        vec![Block::Text(answer), Block::Table(self.table().without_empty_columns())]
    }
}
