//! From starts to an outcome: runs the local searches, tries the limiting laws, and picks the answer.

mod boundary;
mod corner;
mod descents;
mod ks;
mod moments;
pub(crate) mod path;
mod sharp;
mod smooth;
mod starts;
mod termination;
mod threshold;

use std::cmp::Ordering;
use std::sync::OnceLock;

use lifedist_core::internal::sort_by;
use lifedist_core::kernel::Chart;
use lifedist_core::{Family, Law, Sample};

pub(crate) use termination::{SPIKE, Termination};

use crate::objective::Objective;
use crate::solver::{End, Point, Run, Square};
use crate::{Estimator, Fit, Method, Result, Warning};

/// A limiting law wins if it is within this share of an optimum's value, which is rounding. So the
/// Weibull law wins over a `burr12` that only rounding holds in place.
pub(crate) const TIE_WITH_OPTIMUM: f64 = 1e-12;
/// The same against a search that did not converge. Far along the way to a limit, as when
/// `nadarajah-haghighi` runs to a Gompertz law, the family's own formulas lose digits.
pub(crate) const TIE_WITH_UNCONVERGED: f64 = 1e-8;
/// An optimum wins over a search that stalled at the same value, to within this share of it, as a
/// second start of a mixture can.
pub(crate) const TIE_BETWEEN_RUNS: f64 = 1e-11;
/// An optimum of a law from text with a variance above this in some coordinate loses such a tie instead.
/// It is then one point of a level ridge, as where two competing risks have the same shape.
const LEVEL_RIDGE: f64 = 1e3;

/// What a search found.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub parameters: Vec<f64>,
    /// The objective as the method defines it, unless there is none or it is unbounded.
    pub objective: Option<f64>,
    pub place: Place,
}

#[derive(Clone)]
pub(crate) enum Place {
    /// The coordinates, and the inverse Hessian of a smooth objective.
    Interior(Point, Option<Square>),
    /// Why there is no optimum, and the limiting law if the family has declared it.
    Boundary(Warning, Option<Law>),
}

/// The best outcome, and a warning on any regular maximum that it beat without being one. If it was found
/// in another chart, that takes the place of `chart`.
pub(crate) fn estimate(
    estimator: &Estimator,
    chart: &mut Chart,
    sample: &Sample,
) -> Result<(Outcome, Option<Warning>)> {
    let lesser = OnceLock::new();
    let limit = OnceLock::new();
    let search = |chart: &Chart, shortened: Option<&Sample>| {
        Search { estimator, chart, sample, shortened, limit: &limit, lesser: &lesser }.outcome()
    };
    let mut best = search(chart, None);
    for shortened in threshold::shortened_samples(estimator.method(), chart, sample) {
        let other = estimator.chart(&shortened);
        if let Ok(new) = search(&other, Some(&shortened))
            && best.as_ref().map_or(true, |old| threshold::is_better(&new, old))
        {
            (best, *chart) = (Ok(new), other);
        }
    }
    let best = best?;
    let lesser = lesser.into_inner().filter(|_| matches!(best.place, Place::Boundary(_, None)));
    Ok((best, lesser))
}

struct Search<'a> {
    estimator: &'a Estimator,
    chart: &'a Chart,
    sample: &'a Sample,
    /// The part of the sample that the chart and the starts come from, if not from all.
    shortened: Option<&'a Sample>,
    /// The best fit of a limiting law, once it has been needed.
    limit: &'a OnceLock<Option<Box<Outcome>>>,
    /// The best regular maximum of a law from text, if a search that reached none beat it.
    lesser: &'a OnceLock<Warning>,
}

impl Search<'_> {
    fn outcome(&self) -> Result<Outcome> {
        let objective = Objective::new(self.estimator.method(), self.chart, self.sample);
        let best = match (&objective, self.estimator.method()) {
            (Some(objective), _) => self.smooth(objective),
            (None, Method::Ks) => self.least_ks(),
            (None, _) => return self.by_moments(),
        };
        let as_defined =
            |value: f64| objective.as_ref().map_or(value, |objective| objective.as_defined(value));
        let termination = best.as_ref().map(|run| self.termination(run));
        if termination != Some(Termination::Unbounded) && !self.chart.model().limiting_laws().is_empty() {
            let slack = |run: &Run| if run.is_optimum() { TIE_WITH_OPTIMUM } else { TIE_WITH_UNCONVERGED } * (1.0 + run.value.abs());
            let bar = best.as_ref().map_or(f64::INFINITY, |run| as_defined(run.value + slack(run)));
            let limit = self.limit.get_or_init(|| self.best_limit().map(Box::new));
            if let Some(limit) =
                limit.as_ref().filter(|limit| limit.objective.is_some_and(|value| value <= bar))
            {
                return Ok(Outcome::clone(limit));
            }
        }
        let (run, termination) = best.zip(termination).ok_or_else(|| {
            self.estimator.not_found("no start led to a regular optimum with a finite objective")
        })?;
        let (value, parameters) =
            (Some(as_defined(run.value)).filter(|value| value.is_finite()), self.chart.parameters(&run.z));
        Ok(match run.end {
            End::Optimum(inverse) => {
                Outcome { parameters, objective: value, place: Place::Interior(run.z, inverse) }
            }
            _ => self
                .corner(&run)
                .unwrap_or_else(|| self.boundary(&run, termination, objective.as_ref(), value)),
        })
    }

    /// The sample that the starts come from.
    fn starting_sample(&self) -> &Sample {
        self.shortened.unwrap_or(self.sample)
    }

    fn is_regular(&self, run: &Run) -> bool {
        self.is_regular_at(&run.z)
    }

    fn is_regular_at(&self, z: &[f64]) -> bool {
        let model = self.chart.model();
        z.is_empty()
            || !model.description().has_unbounded_likelihood()
            || model.is_regular(&self.chart.parameters(z), self.sample)
    }

    /// Ranks runs. An optimum wins a near tie, and beats a likelihood known to be unbounded.
    fn rank(&self, a: &Run, b: &Run) -> Ordering {
        let has_spikes =
            self.can_be_unbounded() && self.chart.model().description().has_unbounded_likelihood();
        let is_spike =
            |run: &Run| has_spikes && run.is_still_falling() && !self.has_overflowed_regularly(run);
        let is_text = self.chart.model().description().is_from_text();
        let merit = |run: &Run| {
            let ties = match &run.end {
                End::Optimum(Some(inverse)) if is_text && inverse.widest(LEVEL_RIDGE).is_some() => 2.0,
                End::Optimum(_) => 0.0,
                _ => 1.0,
            };
            run.value + ties * TIE_BETWEEN_RUNS * (1.0 + run.value.abs())
        };
        is_spike(a).cmp(&is_spike(b)).then(merit(a).total_cmp(&merit(b)))
    }

    /// The place of the best regular run.
    fn choose(&self, runs: &[Run]) -> Option<usize> {
        if let [lone] = runs {
            return self.is_regular(lone).then_some(0);
        }
        let mut places = Vec::from_iter(0..runs.len());
        sort_by(&mut places, |&a, &b| self.rank(&runs[a], &runs[b]));
        places.into_iter().find(|&place| self.is_regular(&runs[place]))
    }

    /// The best fit of a limiting law. With a parameter fixed, the family may not reach them.
    fn best_limit(&self) -> Option<Outcome> {
        let (model, unlimited) = (self.chart.model(), self.estimator.unlimited());
        let is_free = self.chart.dimension() == model.parameters().len();
        let fits = model.limiting_laws().iter().filter_map(|limit| {
            // A fraction can rise to 1 whatever else is fixed.
            let fit = match unlimited.as_ref().filter(|base| base.model().name() == limit.model().name()) {
                Some(base) => base.fit(self.sample).ok().filter(Fit::has_law)?,
                None => is_free.then(|| self.estimator.for_model(limit.model()))?.fit(self.sample).ok()?,
            };
            Some((limit, fit.objective()?, fit))
        });
        let (limit, objective, fit) = fits.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let parameters =
            limit.approach(fit.values()).into_iter().map(|value| value.clamp(f64::MIN, f64::MAX)).collect();
        let place = Place::Boundary(Warning::limit(limit, fit.law()), Some(fit.law().clone()));
        Some(Outcome { parameters, objective: Some(objective), place })
    }
}
