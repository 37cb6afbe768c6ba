//! Where the searches begin: the family's own starts, for the rows without their covariates.

use std::sync::LazyLock;

use lifedist_core::kernel::{Chart, ln_each};
use lifedist_core::{Family, Sample, Sketch, Tails};
use smallvec::SmallVec;

use crate::Result;
use crate::regression::conditional::Form;
use crate::regression::equation::{Equation, Laws, Predictor, Site};
use crate::regression::likelihood::{Kind, Likelihood};
use crate::regression::matrix::BLOCK;
use crate::regression::plan::{Baseline, Subject};
use crate::solver::Point;

/// Times near 1, as those of the `aft` form are once they have been rescaled.
static RESCALED: LazyLock<lifedist_core::Result<Sample>> =
    LazyLock::new(|| Sample::complete([0.25, 0.5, 1.0, 2.0]));

/// The coordinates at which each predictor comes nearest to cancelling its offset, by least squares.
/// In the `aft` form the effect follows the logarithms of the times too, censored or not.
pub fn least_squares(all: &Likelihood, predictors: &[Predictor], form: Option<Form>, size: usize) -> Point {
    let (mut z, mut targets) = (Point::from_elem(0.0, size), [0.0; BLOCK]);
    for (predictor, matrix) in predictors.iter().zip(&all.matrices) {
        let rows = match &all.kind {
            Kind::Rows(rows) if predictor.subject == Subject::Effect && form == Some(Form::Aft) => Some(rows),
            _ if predictor.encoding.has_offset() => None,
            _ => continue,
        };
        for (index, block) in all.blocks.iter().enumerate() {
            targets[..block.length].fill(0.0);
            let times = rows.and_then(|rows| rows.times(index, block)).unwrap_or_default();
            targets[..times.len()].copy_from_slice(times);
            ln_each(&mut targets[..times.len()]);
            let offsets = matrix.offsets(block).unwrap_or_default();
            targets[..block.rows.len()]
                .iter_mut()
                .zip(offsets)
                .for_each(|(target, offset)| *target -= offset);
            matrix.slab(block).add_products(&targets, &mut z[predictor.coordinates()]);
        }
        let unit = if predictor.encoding.has_intercept() { predictor.basis.unit() } else { 1.0 };
        z[predictor.coordinates()].iter_mut().for_each(|sum| *sum /= all.places.len() as f64 * unit * unit);
    }
    z
}

/// The value at which the chart fixes each parameter, given one `start` of the family.
pub fn fixed(
    baseline: &Baseline,
    subjects: impl Iterator<Item = Subject> + Clone,
    start: &[f64],
) -> SmallVec<[Option<f64>; 6]> {
    let value = |(index, parameter): (usize, &lifedist_core::Parameter)| match baseline.is_replaced(index) {
        true => Some(parameter.unlink(0.0)),
        false => baseline.fixed[index]
            .or(subjects.clone().any(|subject| subject == Subject::Parameter(index)).then(|| start[index])),
    };
    baseline.model().parameters().iter().enumerate().map(value).collect()
}

/// The family of a regression whose pooled rows are `sample`, with the `fixed` parameters.
pub fn laws(baseline: &Baseline, fixed: &[Option<f64>], sample: &Sample, anchor: f64) -> Result<Laws> {
    let chart = match baseline.form {
        Some(Form::Aft) => {
            Chart::unconstrained(baseline.model(), fixed, RESCALED.as_ref().map_err(Clone::clone)?)
                .without_corners()
        }
        _ => Chart::unconstrained(baseline.model(), fixed, sample),
    };
    let anchor = Some(anchor).filter(|_| baseline.form == Some(Form::Ph));
    Ok(Laws { chart, form: baseline.form, conditional: baseline.conditional.clone(), anchor })
}

/// Turns parameters of the family into coordinates.
pub struct Starts<'a> {
    pub baseline: &'a Baseline,
    pub equation: &'a Equation,
    pub laws: &'a Laws,
    /// The mean of the rows.
    pub centre: Site,
    /// The coordinates of [`least_squares`].
    pub rough: Point,
}

impl Starts<'_> {
    /// `z` with the intercepts of the rough fit, by which the rows are pooled.
    pub fn with_rough_intercepts(&self, z: &[f64]) -> Point {
        let mut z = Point::from_slice(z);
        let with_intercept =
            self.equation.predictors.iter().filter(|predictor| predictor.encoding.has_intercept());
        with_intercept.for_each(|predictor| z[predictor.first] = self.rough[predictor.first]);
        z
    }

    /// The starts of the family for the pooled rows in `sketch`, if the intercept takes this `effect` out of them.
    pub fn of_family(&self, sketch: &Sketch, effect: f64) -> Vec<Vec<f64>> {
        let changed = match self.baseline.form {
            _ if effect == 0.0 => sketch.clone(),
            Some(Form::Aft) => sketch.map(move |t| t * (-effect).exp()),
            _ => sketch
                .map_tails(|tails| Tails::from_ln_cumulative_hazard(tails.ln_cumulative_hazard() - effect)),
        };
        let mut starts = self.baseline.model().starts(&changed);
        starts.retain(|start| start.len() == self.baseline.fixed.len());
        starts
    }

    /// The point with the slopes of `from`, at which the pooled rows have the law with these `values`
    /// and this `effect`. Where a fixed parameter prevents that, the two laws agree at the `tails`.
    pub fn point(&self, values: &[f64], effect: f64, from: &[f64], tails: Tails) -> Point {
        let (Baseline { conditional, fixed, replaced, .. }, parameters) =
            (self.baseline, self.baseline.model().parameters());
        let links = |value: &dyn Fn(usize) -> f64, effect: f64| {
            SmallVec::<[f64; 8]>::from_iter(
                parameters.iter().enumerate().map(|(i, parameter)| parameter.link(value(i))).chain([effect]),
            )
        };
        let (wanted, mut own) =
            (links(&|i| values[i], effect), links(&|i| fixed[i].unwrap_or(values[i]), 0.0));
        replaced.iter().for_each(|replaced| replaced.hold(conditional, fixed, &mut own[..parameters.len()]));

        let mut z = self.with_rough_intercepts(from);
        let held =
            Point::from_iter(parameters.iter().zip(&own).map(|(parameter, &link)| parameter.unlink(link)));
        z.iter_mut().zip(self.laws.chart.coordinates(&held)).for_each(|(z, coordinate)| *z = coordinate);
        for predictor in
            self.equation.predictors.iter().filter(|predictor| predictor.encoding.has_intercept())
        {
            let now = |index: usize| self.equation.links(self.laws, &z, &self.centre)[index];
            let change = match (predictor.subject, self.laws.anchor) {
                (Subject::Parameter(index), _) => own[index] - now(index),
                (Subject::Effect, Some(anchor)) => {
                    conditional.ln_cumulative_hazard(&wanted, anchor)
                        - conditional.ln_cumulative_hazard(&own, anchor)
                        - now(parameters.len())
                }
                (Subject::Effect, None) => {
                    let ln_time = |links: &[f64]| {
                        conditional
                            .law_from_values(links)
                            .and_then(|law| law.time_at(tails))
                            .map_or(f64::NAN, f64::ln)
                    };
                    Some(ln_time(&wanted) - ln_time(&own))
                        .filter(|change| change.is_finite())
                        .unwrap_or(effect)
                }
            };
            z[predictor.first] += change / predictor.basis.unit();
        }
        z
    }
}
