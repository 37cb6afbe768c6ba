//! The search for the least value of an objective that has a Hessian.

use lifedist_core::Sample;
use rayon::prelude::*;

use super::Search;
use crate::Method;
use crate::objective::Objective;
use crate::solver::{End, Newton, Point, Run, nelder_mead};

/// A sample with more distinct times than this is first searched in thinned form. With one start
/// the full sample still needs two steps, so thinning pays later.
const THIN_FROM: usize = 700;
const THIN_LONE_START_FROM: usize = 4000;
const THIN_GROUPS: usize = 256;
/// From this many times on, a second thinning comes so near the optimum that one full step checks it.
const REFINE_FROM: usize = 200_000;
const TIMES_IN_FINE_GROUP: usize = 64;
/// More starts than this run side by side in waves of this size. A wave knows the optima of the
/// earlier ones only, so the number of threads changes nothing.
const WAVE: usize = 12;

impl Search<'_> {
    pub(super) fn smooth(&self, objective: &Objective) -> Option<Run> {
        let count = |sample: &Sample| sample.exact().len() + sample.right_censored().len();
        let rows = count(self.sample);
        let thin =
            (rows > THIN_FROM).then(|| self.sample.thinned(THIN_GROUPS)).filter(|thin| count(thin) < rows);
        let mut starts = self.starts(self.shortened.or(thin.as_ref()).unwrap_or(self.sample));
        let (is_lone, first) = (starts.len() == 1, Point::from_slice(&starts[0]));
        if !is_lone {
            starts.splice(0..0, self.start_from_mle());
        }
        let method = self.estimator.method();
        let thin = thin.filter(|_| method.sums_over_rows() && (!is_lone || rows > THIN_LONE_START_FROM));
        let mut runs = Vec::new();
        if let Some(rough) = thin.as_ref().and_then(|thin| Objective::new(method, self.chart, thin)) {
            starts.extend(self.scanned_if_restricted(&|z| self.value(&rough, z), &first));
            self.descend(&rough, &starts, &mut runs);
            starts = self.promising(std::mem::take(&mut runs));
        } else {
            starts.extend(self.scanned_if_restricted(&|z| self.value(objective, z), &first));
        }
        if thin.is_some() && rows > REFINE_FROM {
            self.refine(&mut starts);
        }
        self.descend(objective, &starts, &mut runs);
        // A distance that is bounded in a tail can ignore a part of a small sample, and so has several minima.
        if matches!(method, Method::Cvm | Method::Lad | Method::Rad) && self.sample.exact().len() < 40 {
            self.descend(objective, &self.starts_on_parts(), &mut runs);
        }
        let best = self.choose(&runs);
        let has_levelled = |run: &Run| matches!(run.end, End::Level) && run.last_stretch() >= 1.5;
        if best.is_some_and(|best| runs[best].is_optimum() || (!is_lone && has_levelled(&runs[best]))) {
            return Some(runs.swap_remove(best?));
        }
        let retries = self.retry(objective, &first, is_lone);
        // A retry that only got stuck began there, and so cannot show where it was heading.
        runs.extend(retries.into_iter().filter(|run| best.is_none() || !matches!(run.end, End::Stuck)));
        Some(runs.swap_remove(self.choose(&runs)?))
    }

    /// Moves each start that leads to an optimum of a finely thinned sample there.
    fn refine(&self, starts: &mut [Point]) {
        let rows = self.sample.exact().len().max(self.sample.right_censored().len());
        let fine = self.sample.thinned(rows / TIMES_IN_FINE_GROUP);
        let Some(objective) = Objective::new(self.estimator.method(), self.chart, &fine) else { return };
        for start in starts {
            if let Some(run) = self.run_from(&objective, start, &[]).filter(Run::is_optimum) {
                *start = run.z;
            }
        }
    }

    /// Before giving up on an optimum, tries again from elsewhere and without derivatives.
    fn retry(&self, objective: &Objective, first: &[f64], has_left_out_mle: bool) -> Vec<Run> {
        let simplex = nelder_mead(&|z| self.value(objective, z), first, 1.0, 1e-4);
        let mut starts = Vec::from_iter(simplex.map(|(z, _)| z));
        if has_left_out_mle {
            starts.extend(self.start_from_mle());
        }
        let mut runs = Vec::new();
        self.descend(objective, &starts, &mut runs);
        runs
    }

    fn start_from_mle(&self) -> Option<Point> {
        (self.estimator.method() != Method::Mle).then(|| self.optimum_by(Method::Mle))?
    }

    fn value(&self, objective: &Objective, z: &[f64]) -> f64 {
        if self.chart.contains(z) { objective.jet(z).value() } else { f64::INFINITY }
    }

    /// Adds a run from each start, unless that leads to an optimum which `runs` has already.
    fn descend(&self, objective: &Objective, starts: &[Point], runs: &mut Vec<Run>) {
        if starts.len() <= WAVE {
            for start in starts {
                if let Some(run) = self.run_from(objective, start, runs) {
                    runs.push(run);
                }
            }
            return;
        }
        // An objective holds its working, so each thread needs its own.
        let (method, sample): (Method, &Sample) = (self.estimator.method(), objective.sample);
        for wave in starts.chunks(WAVE) {
            let run =
                |start: &Point| self.run_from(&Objective::new(method, self.chart, sample)?, start, runs);
            let found: Vec<Run> = wave.par_iter().with_max_len(1).filter_map(run).collect();
            runs.extend(found);
        }
    }

    fn run_from(&self, objective: &Objective, start: &[f64], known: &[Run]) -> Option<Run> {
        let newton = Newton {
            objective: &|z, jet| objective.set_jet(z, jet),
            contains: &|z| self.chart.contains(z),
            is_promising: &|z| self.is_regular_at(z),
            weight: objective.weight,
        };
        let run = newton.run(start, known)?;
        (!matches!(run.end, End::Dropped)).then(|| newton.confirmed(run))
    }

    /// Where to go on from the runs on a thinned sample: the best few distinct ends.
    fn promising(&self, mut runs: Vec<Run>) -> Vec<Point> {
        let bar = self.choose(&runs).map_or(f64::INFINITY, |best| runs[best].value + 3.0);
        runs.retain(|run| run.value <= bar);
        runs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (optima, others): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_optimum);
        let mut starts: Vec<Point> = Vec::new();
        let mut values: Vec<f64> = Vec::new();
        for run in optima {
            // Equal values come from the same law under other labels.
            if values.len() < 6
                && values.iter().all(|value| (value - run.value).abs() > 1e-7)
                && self.is_regular(&run)
            {
                values.push(run.value);
                starts.push(run.z);
            }
        }
        // A run to a limit starts again further back, so that it shows its heading once more.
        starts.extend(others.into_iter().filter(|run| self.is_regular(run)).take(2).map(|run| run.earlier.0));
        starts
    }
}
