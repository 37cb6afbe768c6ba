//! What is reported when the best search found no optimum, and no declared limiting law fits as well.

use lifedist_core::Law;

use super::path::{path, positions};
use super::{Outcome, Place, Search, Termination};
use crate::objective::{Objective, reproduces};
use crate::solver::{CLEAR_MOVE, Point, Run};
use crate::{Method, Warning};

/// A further search may end this much worse and still count as lying on the same path.
const SAME_LIMIT: f64 = 1e-6;
/// A parameter that the data determine returns to within this of its value, in its coordinate.
const CAME_BACK: f64 = 0.05;
/// A law is on its way to a level cdf if its log-odds at every inspection are within this of the
/// pooled share's. A gamma law gets no nearer than a fifth of it before its rate underflows.
const NEARLY_LEVEL: f64 = 0.25;

impl Search<'_> {
    /// `value` is the objective at the end of `run`, as the method defines it.
    pub(super) fn boundary(
        &self,
        run: &Run,
        termination: Termination,
        objective: Option<&Objective>,
        value: Option<f64>,
    ) -> Outcome {
        let parameters = self.chart.parameters(&run.z);
        let law = self.chart.model().law_from_values(&parameters).ok();
        if let Some((least, warning)) = law
            .as_ref()
            .and_then(|law| self.pooled_share(law))
            .filter(|(least, _)| value.is_none_or(|value| value >= least - SAME_LIMIT))
        {
            return Outcome { parameters, objective: Some(least), place: Place::Boundary(warning, None) };
        }
        let is_sound =
            self.estimator.method() != Method::Mle || law.is_some_and(|law| reproduces(&law, self.sample));
        let termination = if is_sound || termination == Termination::Unbounded {
            termination
        } else {
            Termination::OutOfRange
        };
        let runaways = objective
            .filter(|_| termination == Termination::AtBest)
            .and_then(|objective| self.runaways(objective, run));
        Outcome {
            parameters,
            objective: value.filter(|_| matches!(termination, Termination::AtBest | Termination::Unfinished)),
            place: Place::Boundary(
                runaways.unwrap_or_else(|| Warning::heading(self.chart, &run.earlier.0, &run.z, termination)),
                None,
            ),
        }
    }

    /// The warning that names the parameters which have run away, if any clearly has.
    ///
    /// The last stretch of a path also moves parameters that are only settling, and where the
    /// objective is flat it moves some at random. So a parameter is named only if it ends far from
    /// every start, and does not come back when the search is restarted further along.
    fn runaways(&self, objective: &Objective, run: &Run) -> Option<Warning> {
        let further: Point =
            run.z.iter().zip(&run.earlier.0).map(|(end, earlier)| 2.0 * end - earlier).collect();
        let next =
            self.run_from(objective, &further, &[]).filter(|next| next.value <= run.value + SAME_LIMIT)?;
        let starts = Vec::from_iter(
            self.starts(self.starting_sample()).iter().map(|start| positions(self.chart, start)),
        );
        let (end, next) = (positions(self.chart, &run.z), positions(self.chart, &next.z));
        let is_free = |i: usize| (next[i] - end[i]).abs() > CAME_BACK;
        let direction = |i: usize| {
            let is_beyond = |side: &f64| starts.iter().all(|start| side * (end[i] - start[i]) >= CLEAR_MOVE);
            [-1.0, 1.0].into_iter().find(is_beyond).filter(|_| is_free(i))
        };
        if let Some(path) = path(self.chart, direction) {
            return Some(Warning::Limit { path });
        }
        // The search began where the objective is already flat, so its path shows only the settling.
        let earlier = positions(self.chart, &run.earlier.0);
        let has_settled = (0..end.len()).any(|i| !is_free(i) && (end[i] - earlier[i]).abs() > CAME_BACK);
        let free = self.chart.model().parameters().iter().enumerate().filter(|&(i, _)| is_free(i));
        let parameters = Vec::from_iter(free.map(|(_, parameter)| parameter.name().to_owned()));
        (has_settled && !parameters.is_empty()).then_some(Warning::Arbitrary { parameters })
    }

    /// If each unit was inspected once and the share failed does not rise with age, the best cdf is
    /// level. Returns minus its log-likelihood and the warning, if `law` is on its way there.
    fn pooled_share(&self, law: &Law) -> Option<(f64, Warning)> {
        let (sample, start) = (self.sample, law.model().support().ends().0);
        let is_once = sample.exact().is_empty()
            && sample.entries().is_empty()
            && !sample.is_right_truncated()
            && sample.interval_censored().lower().iter().all(|&lower| lower <= start);
        let (failed, running) = (sample.failures() as f64, sample.right_censored().total());
        let is_level = |t: f64| {
            law.ln_tails(t)
                .is_ok_and(|tails| (tails.ln_odds() - (failed / running).ln()).abs() < NEARLY_LEVEL)
        };
        let mut ages = sample
            .rows()
            .map(|row| row.lifetime.bounds())
            .map(|(lower, upper)| if upper.is_finite() { upper } else { lower });
        if !is_once || running == 0.0 || !ages.all(is_level) {
            return None;
        }
        let share = failed / (failed + running);
        let path = format!(
            "the cdf flattens to {share:.4} at every age, because the share found failed does not rise with age"
        );
        Some((-(failed * share.ln() + running * (-share).ln_1p()), Warning::Limit { path }))
    }
}
