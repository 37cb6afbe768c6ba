//! Newton's method from many starts, each of which profits from those before it.

use lifedist_core::internal::in_parallel;

use super::Search;
use crate::objective::Objective;
use crate::solver::{End, Newton, Point, Run, Trail};

/// More starts than this, as a mixture has, run in parallel in batches of this size. A batch knows
/// the optima of the earlier ones only, so the number of threads changes nothing.
const BATCH: usize = 12;
/// On a narrow ridge, the other coordinates inflate the variance of one more than this many times.
const NARROW_RIDGE: f64 = 1e9;

/// The searches of one objective so far.
#[derive(Default)]
pub(super) struct Descents {
    pub runs: Vec<Run>,
    trail: Trail,
}

impl Search<'_> {
    /// Adds a run from each start, unless that leads where an earlier one has been.
    pub(super) fn descend(&self, objective: &Objective, starts: &[Point], descents: &mut Descents) {
        self.descend_below(objective, starts, descents, f64::INFINITY);
    }

    /// The same, without the runs that level off far above `bar`.
    pub(super) fn descend_below(
        &self,
        objective: &Objective,
        starts: &[Point],
        descents: &mut Descents,
        bar: f64,
    ) {
        let Descents { runs, trail } = descents;
        if starts.len() <= BATCH {
            // A built-in family has few starts, each meant for an optimum of its own.
            let mut trail = self.chart.model().description().is_from_text().then_some(trail);
            for start in starts {
                if let Some(run) = self.run_below(objective, start, runs, bar, trail.as_deref_mut()) {
                    runs.push(run);
                }
            }
            return;
        }
        // An objective reuses its own buffers between evaluations, so each thread needs its own.
        let (method, sample) = (self.estimator.method(), objective.sample);
        for batch in starts.chunks(BATCH) {
            let run = |start: &Point| {
                self.run_below(&Objective::new(method, self.chart, sample)?, start, runs, bar, None)
            };
            let found = in_parallel(batch, run);
            runs.extend(found.into_iter().flatten());
        }
    }

    pub(super) fn run_from(&self, objective: &Objective, start: &[f64], known: &[Run]) -> Option<Run> {
        self.run_below(objective, start, known, f64::INFINITY, None)
    }

    fn run_below(
        &self,
        objective: &Objective,
        start: &[f64],
        known: &[Run],
        bar: f64,
        trail: Option<&mut Trail>,
    ) -> Option<Run> {
        let newton = Newton {
            objective: &|z, jet| objective.set_jet(z, jet),
            contains: &|z| self.chart.contains(z),
            is_promising: &|z| self.is_regular_at(z),
            weight: objective.weight,
        };
        let run = newton.run_below(start, known, bar, trail)?;
        if matches!(run.end, End::Dropped) {
            return None;
        }
        let mut run = newton.confirmed(run);
        if self.is_held_by_rounding(objective, &run) {
            run.end = End::Flat;
        }
        Some(run)
    }

    /// Whether an optimum of a law from text lies on so narrow a ridge that rounding may have made it.
    /// A built-in family has a declared limit at the end of such a ridge, which wins the tie.
    fn is_held_by_rounding(&self, objective: &Objective, run: &Run) -> bool {
        let End::Optimum(Some(inverse)) = &run.end else { return false };
        self.chart.model().description().is_from_text() && {
            let jet = objective.jet(&run.z);
            (0..run.z.len()).any(|i| inverse.diagonal(i) * jet.hessian(i, i) > NARROW_RIDGE)
        }
    }
}
