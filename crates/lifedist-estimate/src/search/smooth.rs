//! The search for the least value of an objective that has a Hessian.

use lifedist_core::internal::sort_by;
use lifedist_core::{Family, Sample};

use super::Search;
use super::descents::Descents;
use crate::objective::Objective;
use crate::solver::{CLEAR_MOVE, End, Point, Run, nelder_mead};
use crate::{Method, Warning};

/// A sample with more distinct times than this is first searched in thinned form, as a mixture of
/// 1000 times needs to run its many starts quickly.
const THIN_FROM: usize = 700;
/// The same for a family with one start, such as the Weibull law. The full sample still needs two
/// Newton steps after the thinned one, so thinning pays only later.
const THIN_LONE_START_FROM: usize = 4000;
/// The groups of a thinned sample: few enough to cost little, and enough to show a small component.
const THIN_GROUPS: usize = 256;
/// From this many times on, a second thinning comes so near the optimum that one pass over all
/// rows confirms it. A fit to a million times needs this.
const REFINE_FROM: usize = 200_000;
/// The times that each group of that second thinning stands for.
const TIMES_IN_FINE_GROUP: usize = 64;
/// Below this many times, `cvm`, `lad` and `rad` also start from parts of the sample. They are
/// bounded in a tail, so they can ignore a few outlying times and have a minimum for each choice.
const SMALL_SAMPLE: usize = 40;
/// The first edges of the simplex that retries a failed search, such as one started on a plateau.
const RETRY_SIMPLEX_SIZE: f64 = 1.0;
/// The spread of values at which that simplex hands over to Newton's method.
const RETRY_SIMPLEX_TOLERANCE: f64 = 1e-4;
/// Thinning can reorder the optima of a mixture, so those within this of the best are followed up.
const THINNING_ERROR: f64 = 3.0;
/// How many of those optima are followed up on the full sample.
const OPTIMA_FOLLOWED: usize = 6;
/// How many searches that ran towards a limit, such as an end of the lambda of `wnd`, are too.
const LIMITS_FOLLOWED: usize = 2;
/// Optima whose values are this close are one law, such as a mixture with its components exchanged.
const SAME_VALUE: f64 = 1e-7;

impl Search<'_> {
    pub(super) fn smooth(&self, objective: &Objective) -> Option<Run> {
        self.by_outline(objective)
            .or_else(|| self.by_family(objective))
            .or_else(|| self.by_ordered_times(objective))
    }

    /// The optimum of a likelihood from its lone start, if that is found without sorting a huge sample.
    /// The optimum of the outline is so near it that one pass over the rows usually confirms it.
    fn by_outline(&self, objective: &Objective) -> Option<Run> {
        let outline = self.sample.outline()?;
        if self.estimator.method() != Method::Mle || self.is_restricted() || self.sharp_rounds() > 0 {
            return None;
        }
        let [start] = &self.starts(&outline)[..] else { return None };
        let near = self
            .run_from(&Objective::likelihood(self.chart, &outline), start, &[])
            .filter(Run::is_optimum)?;
        self.run_from(objective, &near.z, &[]).filter(|run| run.is_optimum() && self.is_regular(run))
    }

    /// The maximum of a likelihood, if the family has its own quick way there and a search confirms it.
    fn by_family(&self, objective: &Objective) -> Option<Run> {
        let model = self.chart.model();
        if self.estimator.method() != Method::Mle || self.chart.dimension() < model.parameters().len() {
            return None;
        }
        let start = self.chart.coordinates(&model.likeliest(self.sample)?);
        self.run_from(objective, &start, &[]).filter(Run::is_optimum)
    }

    fn by_ordered_times(&self, objective: &Objective) -> Option<Run> {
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
        if let Some(rough) = thin.as_ref().and_then(|thin| Objective::new(method, self.chart, thin)) {
            starts.extend(self.scanned_if_restricted(&|z| self.value(&rough, z), &first));
            let mut found = Descents::default();
            self.descend(&rough, &starts, &mut found);
            let plain = found.runs.len();
            self.sharpen(&rough, &first, &mut found);
            // Thinning makes sharp optima of its own, which must not crowd out the others.
            let sharp = found.runs.split_off(plain);
            starts = self.promising(found.runs);
            starts.extend(self.promising(sharp));
        } else {
            starts.extend(self.scanned_if_restricted(&|z| self.value(objective, z), &first));
        }
        if thin.is_some() && rows > REFINE_FROM {
            self.refine(&mut starts);
        }
        let mut found = Descents::default();
        self.descend(objective, &starts, &mut found);
        if thin.is_none() {
            self.sharpen(objective, &first, &mut found);
        }

        if matches!(method, Method::Cvm | Method::Lad | Method::Rad)
            && self.sample.exact().len() < SMALL_SAMPLE
        {
            self.descend(objective, &self.starts_on_parts(), &mut found);
        }
        let mut runs = found.runs;
        let best = self.choose(&runs);
        let has_flattened = |run: &Run| matches!(run.end, End::Flat) && run.last_stretch() >= CLEAR_MOVE;
        if best.is_some_and(|best| runs[best].is_optimum() || (!is_lone && has_flattened(&runs[best]))) {
            return Some(self.take(runs, best?));
        }
        let retries = self.retry(objective, &first, is_lone);
        // A retry can start where the first search got stuck. It then has no path from which to name
        // the parameters that ran away, so it must not replace the first.
        runs.extend(retries.into_iter().filter(|run| best.is_none() || !matches!(run.end, End::Stuck)));
        let best = self.choose(&runs)?;
        Some(self.take(runs, best))
    }

    /// The run at the place `best`. If that reached no optimum, any regular maximum is noted, since it is
    /// what a paper on a new law would print.
    fn take(&self, mut runs: Vec<Run>, best: usize) -> Run {
        let (best, model) = (runs.swap_remove(best), self.chart.model());
        if !best.is_optimum() && self.estimator.method() == Method::Mle && model.description().is_from_text()
        {
            runs.retain(|run| run.is_optimum() && run.value > best.value + SAME_VALUE);
            if let Some(lesser) = self.choose(&runs) {
                self.lesser.get_or_init(|| Warning::lesser_maximum(self.chart, &runs[lesser].z, self.sample));
            }
        }
        best
    }

    /// Adds the runs from the [sharp starts](Self::sharp_starts) near the best optima, or else near `first`.
    fn sharpen(&self, objective: &Objective, first: &[f64], found: &mut Descents) {
        if self.sharp_rounds() == 0 {
            return;
        }
        let chart = self.chart.clone().without_derivatives();
        let Some(values) = Objective::new(self.estimator.method(), &chart, objective.sample) else { return };
        let mut used: Vec<f64> = Vec::new();
        for round in 0..self.sharp_rounds() {
            let is_new = |run: &&Run| used.iter().all(|value| (value - run.value).abs() > SAME_VALUE);
            let optima =
                Vec::from_iter(found.runs.iter().filter(|run| run.is_optimum()).filter(is_new).cloned());
            let best = self.choose(&optima).map(|best| &optima[best]);
            if best.is_none() && round > 0 {
                return;
            }
            used.extend(best.map(|run| run.value));
            let starts = self.sharp_starts(&|z| self.value(&values, z), best.map_or(first, |run| &run.z));
            // The optima of the last round lead to no further starts, so they matter only if they win.
            let is_last = round + 1 == self.sharp_rounds();
            let (known, bar) =
                (found.runs.len(), best.filter(|_| is_last).map_or(f64::INFINITY, |run| run.value));
            self.descend_below(objective, &starts, found, bar);
            // Such a start is often on the way up a spike, which a parameter can overflow on before it shows.
            let sharp = found.runs.split_off(known);
            found.runs.extend(sharp.into_iter().filter(|run| !run.is_still_falling()));
        }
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
        let simplex =
            nelder_mead(&|z| self.value(objective, z), first, RETRY_SIMPLEX_SIZE, RETRY_SIMPLEX_TOLERANCE);
        let mut starts = Vec::from_iter(simplex.map(|(z, _)| z));
        if has_left_out_mle {
            starts.extend(self.start_from_mle());
        }
        let mut found = Descents::default();
        self.descend(objective, &starts, &mut found);
        found.runs
    }

    fn start_from_mle(&self) -> Option<Point> {
        (self.estimator.method() != Method::Mle).then(|| self.optimum_by(Method::Mle))?
    }

    fn value(&self, objective: &Objective, z: &[f64]) -> f64 {
        if self.chart.contains(z) { objective.jet(z).value() } else { f64::INFINITY }
    }

    /// Where to go on from the runs on a thinned sample: the best few distinct ends.
    fn promising(&self, mut runs: Vec<Run>) -> Vec<Point> {
        let bar =
            |runs: &[Run]| self.choose(runs).map_or(f64::INFINITY, |best| runs[best].value + THINNING_ERROR);
        let of_all = bar(&runs);
        sort_by(&mut runs, |a, b| a.value.total_cmp(&b.value));
        let (mut optima, mut others): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_optimum);
        // A better run that reached no optimum may prove a spike on the full sample, so it sets no bar for them.
        let of_optima = bar(&optima);
        optima.retain(|run| run.value <= of_optima);
        others.retain(|run| run.value <= of_all);
        let mut starts: Vec<Point> = Vec::new();
        let mut values: Vec<f64> = Vec::new();
        for run in optima {
            if values.len() < OPTIMA_FOLLOWED
                && values.iter().all(|value| (value - run.value).abs() > SAME_VALUE)
                && self.is_regular(&run)
            {
                values.push(run.value);
                starts.push(run.z);
            }
        }
        // A run towards a limit restarts from an earlier point of its path, since the warning names
        // the parameters that move.
        starts.extend(
            others
                .into_iter()
                .filter(|run| self.is_regular(run))
                .take(LIMITS_FOLLOWED)
                .map(|run| run.earlier.0),
        );
        starts
    }
}
