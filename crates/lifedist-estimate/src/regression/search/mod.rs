//! From a plan and data to a fit: builds the design, runs the searches, and tries the limiting laws.

mod conclusion;
mod pooling;
mod separation;
mod starts;

use std::cmp::Ordering;
use std::sync::Arc;

use lifedist_core::internal::{sort_by, sort_by_key};
use lifedist_core::{Domain, Family, Lifetime, Sample, Sketch};

pub(super) use conclusion::{descend, ending};

use self::starts::Starts;
use super::conditional::Form;

use super::encoding::Encoding;
use super::equation::{Equation, Predictor};
use super::experiment::Experiment;
use super::fitted::Fitted;
use super::likelihood::Likelihood;
use super::matrix::Matrix;
use super::plan::{Baseline, Plan, Subject};
use super::solution::Ending;
use super::units::Units;
use crate::search::{SPIKE, TIE_BETWEEN_RUNS, TIE_WITH_OPTIMUM, TIE_WITH_UNCONVERGED};
use crate::solver::{Point, Run};
use crate::{Error, Result};

/// The rows of each kind from which the first start comes, for a family with two parameters.
const ROUGH_ROWS: usize = 32;
/// The same for any other start, and the rows among which a spike is looked for.
const ROWS: usize = 2000;
/// A large sample is first searched on one row in this many, if that leaves this many for each coordinate.
const PART: usize = 29;
const ROWS_FOR_EACH: usize = 100;
/// An intercept that no parameter duplicates changes the shape of the law, and is started at each of these.
const EFFECTS: [f64; 5] = [0.0, -2.0, 2.0, -5.0, 5.0];
/// The work, in units of roughly a nanosecond, after which no further start is tried.
const WORK_OF_STARTS: f64 = 2e9;
/// The evaluations that a search from a poor start takes.
const EVALUATIONS: f64 = 30.0;
/// How many searches are run whatever their work.
const FEWEST_STARTS: usize = 4;

pub(super) fn fit(plan: &Plan, experiment: &Arc<Experiment>, units: &Arc<Units>) -> Result<Fitted> {
    let Some(baseline) = &plan.baseline else { return cox(plan, experiment, units) };
    let own = with_law(plan, baseline, experiment, units);
    let bar = match &own {
        Ok(own) if own.solution.ending == Ending::Unbounded => f64::INFINITY,
        Ok(own) => {
            let tie = if own.solution.inverse.is_some() { TIE_WITH_OPTIMUM } else { TIE_WITH_UNCONVERGED };
            own.loglik.map_or(f64::NEG_INFINITY, |loglik| loglik - tie * (1.0 + loglik.abs()))
        }
        Err(Error::NotFound { .. }) => f64::NEG_INFINITY,
        Err(_) => f64::INFINITY,
    };
    if bar == f64::INFINITY || plan.has_parameter_terms() {
        return own;
    }
    let of_limit = |(path, limit): &(String, Arc<Baseline>)| {
        let fitted = fit(&Plan { baseline: Some(limit.clone()), ..plan.clone() }, experiment, units).ok()?;
        Some((fitted.supremum().filter(|&loglik| loglik >= bar)?, path.clone(), fitted))
    };
    let Some((_, path, mut fitted)) =
        baseline.limits().iter().filter_map(of_limit).max_by(|a, b| a.0.total_cmp(&b.0))
    else {
        return own;
    };
    (fitted.plan, fitted.limit, fitted.solution.inverse) = (plan.clone(), Some(path), None);
    Ok(fitted)
}

/// The rows of a fit in the `aft` form, as they would be without the effect of its terms.
pub(super) fn rescaled(Fitted { likelihood, units, solution, .. }: &Fitted) -> Result<Sample> {
    pooling::rescaled(likelihood, units, &solution.z[solution.equation.predictors[0].coordinates()], ROWS)
}

/// In a large sample: the optimum of a part of it, if the search from `start` finds one. The whole then needs half as many steps.
fn refined(experiment: &Experiment, units: &Units, equation: &Equation, start: Point) -> Point {
    let of_part = || {
        let part =
            (units.len() >= PART * ROWS.max(ROWS_FOR_EACH * start.len())).then(|| units.every(PART))?.ok()?;
        let likelihood = Likelihood::of_others(experiment, &part, equation).ok()?;
        descend(likelihood.with(equation), &start, &[], &[]).filter(Run::is_optimum)
    };
    of_part().map_or(start, |run| run.z)
}

/// Adds the matrix of each predictor to `likelihood`. Their coordinates begin at `first`.
fn predictors(
    plan: &Plan,
    experiment: &Experiment,
    units: &Units,
    likelihood: &mut Likelihood,
    mut first: usize,
    spread: f64,
) -> Result<Arc<[Predictor]>> {
    let mut all = Vec::with_capacity(plan.predictors.len());
    for (subject, terms) in &plan.predictors {
        let (is_replaced, domain) = match (*subject, &plan.baseline) {
            (Subject::Parameter(index), Some(baseline)) => {
                (baseline.is_replaced(index), Some(baseline.model().parameters()[index].domain()))
            }
            _ => (false, None),
        };
        let unit = if matches!(domain, Some(Domain::Location | Domain::Threshold)) && !is_replaced {
            spread
        } else {
            1.0
        };
        let encoding = Encoding::new(terms, &experiment.covariates.tested, !is_replaced)?;
        let number = |row: usize| likelihood.unit(row).map_or(row + 1, |k| units.number(k));
        let (matrix, basis) =
            Matrix::new(&encoding, likelihood.layout(&experiment.covariates), unit, number)?;
        all.push(Predictor { subject: *subject, terms: terms.clone(), encoding, basis, first });
        first += matrix.width;
        likelihood.matrices.push(matrix);
    }
    Ok(all.into())
}

fn cox(plan: &Plan, experiment: &Arc<Experiment>, units: &Arc<Units>) -> Result<Fitted> {
    let mut likelihood = Likelihood::partial(&experiment.covariates, units, &plan.predictors[0].1)?;
    if likelihood.failures == 0.0 {
        return Err(Error::AllCensored);
    }
    let equation = Arc::new(Equation {
        laws: None,
        predictors: predictors(plan, experiment, units, &mut likelihood, 0, 1.0)?,
    });
    let start = refined(experiment, units, &equation, Point::from_elem(0.0, equation.dimension()));
    let run = descend(likelihood.with(&equation), &start, &[], &[]);
    let run = run.ok_or_else(|| {
        Error::Unsuitable("the partial likelihood is not finite; an offset may be too large".into())
    })?;
    let (solution, value) = conclusion::conclude(&likelihood, &equation, run, |_| false)?;
    Ok(Fitted::new(plan, experiment, units, likelihood, solution, value))
}

/// Refuses rows that no law of the family allows, or that allow no estimate.
fn check(baseline: &Baseline, units: &Units) -> Result<()> {
    let (start, end) = baseline.model().support().ends();
    let (mut has_failure, mut has_lived, mut is_inside) = (false, false, true);
    for row in units.rows() {
        let (lower, upper) = row.lifetime.bounds();
        (has_failure, has_lived) = (has_failure | upper.is_finite(), has_lived | (lower > start));
        is_inside &= (lower > start || lower == f64::NEG_INFINITY)
            && upper > start
            && lower < end
            && (upper < end || upper == f64::INFINITY);
        is_inside &= row.entry.is_none_or(|entry| entry > start);
    }
    // A sample knows which rows may touch an end of the support, and names the one that may not.
    if !is_inside {
        baseline.model().check_support(&units.sample(0..units.len())?)?;
    }
    if has_failure && has_lived { Ok(()) } else { Err(Error::AllCensored) }
}

fn with_law(
    plan: &Plan,
    baseline: &Baseline,
    experiment: &Arc<Experiment>,
    units: &Arc<Units>,
) -> Result<Fitted> {
    check(baseline, units)?;
    let (model, is_rescaled) = (baseline.model(), baseline.form == Some(Form::Aft));
    let mut likelihood = Likelihood::of_laws(experiment, units, model.support().ends());
    let pooled = if is_rescaled { None } else { Some(units.sample(0..units.len())?) };
    let (subjects, count) = (plan.predictors.iter().map(|(subject, _)| *subject), model.parameters().len());
    let own = starts::fixed(baseline, subjects.clone(), &Point::from_elem(0.0, count))
        .iter()
        .filter(|value| value.is_none())
        .count();
    let spread = pooled.as_ref().map_or(1.0, |sample| Sketch::new(sample).spread());
    let predictors = predictors(plan, experiment, units, &mut likelihood, own, spread)?;
    let size = predictors.last().map_or(own, |last| last.coordinates().end);

    let rough = starts::least_squares(&likelihood, &predictors, baseline.form, size);
    let most = if count <= 2 { ROUGH_ROWS } else { ROWS };
    let sample = pooled.map_or_else(
        || pooling::rescaled(&likelihood, units, &rough[predictors[0].coordinates()], most),
        Ok,
    )?;
    let sketch = Sketch::new(&sample);
    let mut firsts = model.starts(&sketch);
    firsts.retain(|start| start.len() == count);
    if firsts.is_empty() {
        firsts.push(model.parameters().iter().map(|parameter| parameter.unlink(0.0)).collect());
    }
    let laws =
        starts::laws(baseline, &starts::fixed(baseline, subjects, &firsts[0]), &sample, sketch.anchor().0)?;
    let equation = Arc::new(Equation { laws: Some(laws.clone()), predictors });
    let starts = Starts {
        baseline,
        equation: &equation,
        laws: &laws,
        centre: likelihood.centre(&equation.predictors),
        rough,
    };
    let search = Search { starts, experiment, units, likelihood: &likelihood };

    let run = search.best(&sketch, &firsts).ok_or_else(|| {
        baseline.estimator.not_found("no start led to a regular optimum with a finite likelihood")
    })?;
    let (solution, value) =
        conclusion::conclude(&likelihood, &equation, run, |z| has_spike(experiment, units, &equation, z))?;
    if solution.ending == Ending::Optimum {
        search.check_laws(&solution.z)?;
    }
    Ok(Fitted::new(plan, experiment, units, likelihood, solution, value))
}

/// Whether the density of some failure at `z` is far above any that a law with some spread has.
pub(super) fn has_spike(experiment: &Experiment, units: &Units, equation: &Equation, z: &[f64]) -> bool {
    let failures = (0..units.len())
        .filter_map(|k| if let Lifetime::Exact(t) = units.row(k).lifetime { Some((k, t)) } else { None });
    failures.take(ROWS).any(|(k, t)| {
        let law = equation.law(z, &equation.site(&experiment.covariates.values, units.places[k]));
        // Under steps no one law holds, and a spike is one at the law's own median.
        let at = |law: &lifedist_core::Law| if experiment.steps.is_some() { law.median() } else { Ok(t) };
        law.is_ok_and(|law| {
            at(&law).and_then(|t| Ok(law.ln_pdf(t)? + t.abs().ln())).is_ok_and(|height| height > SPIKE)
        })
    })
}

struct Search<'a> {
    starts: Starts<'a>,
    experiment: &'a Experiment,
    units: &'a Units,
    likelihood: &'a Likelihood,
}

impl Search<'_> {
    /// The best regular run. The first of the `firsts`, the family's starts for `sketch`, finds the
    /// slopes. With those the rows pool far better, and every other start comes from that sample.
    fn best(&self, sketch: &Sketch, firsts: &[Vec<f64>]) -> Option<Run> {
        let Starts { baseline, equation, rough, .. } = &self.starts;
        let (objective, tails) = (self.likelihood.with(equation), sketch.anchor().1);
        let start =
            refined(self.experiment, self.units, equation, self.starts.point(&firsts[0], 0.0, rough, tails));
        let first = descend(objective, &start, &[], &[]);
        let has_own_intercept = baseline.form.is_some() && baseline.replaced.is_none();
        let is_simple = firsts.len() == 1
            && baseline.free() <= 2
            && !has_own_intercept
            && !baseline.model().description().has_unbounded_likelihood();
        if is_simple && first.as_ref().is_some_and(Run::is_optimum) {
            return first;
        }

        let is_sound = |run: &&Run| run.is_optimum() || !run.is_still_falling();
        let slopes = first.as_ref().filter(is_sound).map_or(rough.clone(), |run| run.z.clone());
        let sample = self.pooled(&slopes).unwrap_or_else(|_| sketch.sample().clone());
        let (pooled, effects) =
            (Sketch::new(&sample), &EFFECTS[..if has_own_intercept { EFFECTS.len() } else { 1 }]);
        let plain = baseline.estimator.fit(&sample).ok().filter(|fit| fit.interior().is_some());
        let mut later = Vec::from_iter(
            plain.map(|fit| (0, self.starts.point(fit.values(), 0.0, &slopes, pooled.anchor().1))),
        );
        for &effect in effects {
            let values = self.starts.of_family(&pooled, effect);
            later.extend(
                values
                    .iter()
                    .map(|values| self.starts.point(values, effect, &slopes, pooled.anchor().1))
                    .enumerate(),
            );
        }
        // Slopes that suit one law may be far from the best for another.
        later.extend(
            firsts.iter().map(|values| self.starts.point(values, 0.0, rough, tails)).enumerate().skip(1),
        );
        sort_by_key(&mut later, |(rank, _)| *rank);
        let affordable = WORK_OF_STARTS / (EVALUATIONS * self.likelihood.work(equation, rough));
        let mut runs = Vec::from_iter(first);
        for (_, start) in later.iter().take(FEWEST_STARTS.max(affordable as usize)) {
            runs.extend(descend(objective, start, &[], &runs));
        }
        sort_by(&mut runs, |a, b| self.rank(a, b));
        runs.into_iter().find(|run| self.is_regular(&run.z))
    }

    /// An optimum wins a near tie, and beats a likelihood that is known to be unbounded.
    fn rank(&self, a: &Run, b: &Run) -> Ordering {
        let is_spike = |run: &Run| {
            self.starts.baseline.model().description().has_unbounded_likelihood() && run.is_still_falling()
        };
        let merit = |run: &Run| {
            run.value + if run.is_optimum() { 0.0 } else { TIE_BETWEEN_RUNS * (1.0 + run.value.abs()) }
        };
        is_spike(a).cmp(&is_spike(b)).then(merit(a).total_cmp(&merit(b)))
    }

    /// The rows as they would be at the centre, by the slopes of `z`, in the unit of the starts.
    fn pooled(&self, z: &[f64]) -> Result<Sample> {
        let Starts { equation, centre, laws, .. } = &self.starts;
        if laws.form == Some(Form::Aft) {
            let z = self.starts.with_rough_intercepts(z);
            return pooling::rescaled(
                self.likelihood,
                self.units,
                &z[equation.predictors[0].coordinates()],
                ROWS,
            );
        }
        pooling::matched(self.experiment, self.units, equation, z, &equation.law(z, centre)?, ROWS)
    }

    /// Whether the family takes its law at `z` for an estimate and not a spike, on rows that follow that law.
    fn is_regular(&self, z: &[f64]) -> bool {
        let Starts { equation, centre, laws, .. } = &self.starts;
        if !laws.model().description().has_unbounded_likelihood() {
            return true;
        }
        // An invalid law is reported as that, once it has turned out to be the best.
        let Ok(base) = laws.base(&equation.links(laws, z, centre)) else { return true };
        let sample = match laws.form == Some(Form::Aft)
            && (self.experiment.steps.is_some() || !equation.has_parameter_terms())
        {
            true => {
                pooling::rescaled(self.likelihood, self.units, &z[equation.predictors[0].coordinates()], ROWS)
            }
            false => pooling::matched(self.experiment, self.units, equation, z, &base, ROWS),
        };
        sample.is_ok_and(|sample| laws.model().is_regular(base.values(), &sample))
    }

    /// Refuses an optimum at which the formulas give no law: at the centre, or where a parameter is least or greatest.
    fn check_laws(&self, z: &[f64]) -> Result<()> {
        let Starts { equation, centre, laws, .. } = &self.starts;
        laws.base(&equation.links(laws, z, centre))?;
        for (predictor, matrix) in equation
            .predictors
            .iter()
            .zip(&self.likelihood.matrices)
            .filter(|(predictor, _)| predictor.subject != Subject::Effect)
        {
            let (mut values, mut ends) = ([0.0; super::matrix::BLOCK], [(f64::INFINITY, 0); 2]);
            for block in &self.likelihood.blocks {
                matrix.predict(block, &z[predictor.coordinates()], &mut values[..block.length]);
                for (&value, &place) in values.iter().zip(&self.likelihood.places[block.rows.clone()]) {
                    ends.iter_mut()
                        .zip([value, -value])
                        .filter(|(end, value)| *value < end.0)
                        .for_each(|(end, value)| *end = (value, place));
                }
            }
            for (_, place) in ends {
                laws.base(&equation.links(
                    laws,
                    z,
                    &equation.site(&self.experiment.covariates.values, place),
                ))?;
            }
        }
        Ok(())
    }
}
