//! What the end of the best search means: an optimum, infinite coefficients, a limit, or an alias.

use std::sync::Arc;

use lifedist_core::kernel::Jet;

use super::separation::Separation;
use crate::interval::NegativeLoglik;
use crate::regression::conditional::Form;
use crate::regression::equation::Equation;
use crate::regression::likelihood::{Likelihood, Objective};
use crate::regression::plan::Subject;
use crate::regression::solution::{Ending, Solution};
use crate::regression::target::Target;
use crate::solver::{End, Newton, Point, Run, Square, dot, null_space};
use crate::{Error, Result};

/// A change of the likelihood below this, for each failure, is taken for none.
const NO_CHANGE: f64 = 1e-11;
/// Separated rows are moved by up to this many units of their predictor. A Weibull shape of 0.1 needs as much.
const FURTHEST: f64 = 256.0;
/// At the end of a search that did not converge, a direction is flat below this curvature, or below
/// the second for each failure.
const FLAT: (f64, f64) = (1e-4, 1e-8);

/// Newton's method from `start`. A penalty keeps it from moving in the `held` directions.
pub fn descend(objective: Objective, start: &[f64], held: &[Vec<f64>], known: &[Run]) -> Option<Run> {
    let with_penalty = |z: &[f64], jet: &mut Jet| {
        objective.likelihood.set_jet(objective.equation, z, jet);
        for direction in held {
            let gap = dot(direction, z) - dot(direction, start);
            *jet += &Jet::linear(gap, z.len(), 0, direction).chain(0.5 * gap * gap, gap, 1.0);
        }
    };
    let newton = Newton {
        objective: &with_penalty,
        contains: &|z| objective.contains(z),
        is_promising: &|_| true,
        weight: objective.weight(),
    };
    let run = newton.run(start, known)?;
    (!matches!(run.end, End::Dropped)).then(|| newton.confirmed(run))
}

/// The nearest point along `direction` at which the separated rows count for nothing, unless the
/// likelihood falls that way.
fn far_along(objective: Objective, from: &[f64], direction: &[f64]) -> Option<Point> {
    let at =
        |distance: f64| Point::from_iter(from.iter().zip(direction).map(|(z, part)| z + distance * part));
    let (value, slack) =
        (|distance: f64| objective.jet(&at(distance)).value(), NO_CHANGE * objective.weight().max(1.0));
    let (mut far, mut least) = (0.0, value(0.0));
    for distance in [4.0, 16.0, 64.0, FURTHEST] {
        match value(distance) {
            // Some formulas overflow far out, though the rows have long ceased to count.
            new if new.is_nan() && far > 0.0 => break,
            new if new <= least + slack => (far, least) = (distance, new.min(least)),
            _ => return None,
        }
    }
    let steps = std::iter::successors(Some(FURTHEST), |step| Some(step / 2.0).filter(|&step| step >= 1.0));
    Some(at(steps.fold(far, |far, step| if value(far - step) <= least + slack { far - step } else { far })))
}

/// The `run` carried on to any infinite coefficients, with their flat directions and its heading.
fn separated(objective: Objective, mut run: Run) -> (Run, Vec<Vec<f64>>, Vec<f64>) {
    let (Objective { likelihood, equation }, size) = (objective, run.z.len());
    let (mut flat, mut heading) = (Vec::new(), vec![0.0; size]);
    for (predictor, matrix) in equation.predictors.iter().zip(&likelihood.matrices) {
        let Some(separation) = Separation::find(likelihood, matrix) else { continue };
        let widened = |vector: &[f64], factor: f64| {
            let mut whole = vec![0.0; size];
            // The Cox model has no intercept to move.
            let parts =
                whole[predictor.first..].iter_mut().zip(vector).skip(usize::from(equation.laws.is_none()));
            parts.for_each(|(part, own)| *part = factor * own);
            whole
        };
        let signs: &[f64] = match (predictor.subject, equation.form()) {
            (Subject::Effect, Some(Form::Aft)) => &[1.0],
            (Subject::Effect, _) => &[-1.0],
            _ => &[1.0, -1.0],
        };
        let unit = if predictor.encoding.has_intercept() { predictor.basis.unit() } else { 1.0 };
        let held =
            [flat.clone(), separation.flat.iter().map(|vector| widened(vector, 1.0)).collect()].concat();
        let found = signs.iter().find_map(|sign| {
            let direction = widened(&separation.direction, sign * unit);
            let further =
                |run: &Run| descend(objective, &far_along(objective, &run.z, &direction)?, &held, &[]);
            // The first search may change the shape, and with it how far is far enough.
            let new = further(&further(&run)?)
                .filter(|new| new.value <= run.value + 1e3 * NO_CHANGE * objective.weight())?;
            Some((new, direction))
        });
        if let Some((new, direction)) = found {
            heading.iter_mut().zip(direction).for_each(|(sum, part)| *sum += part);
            (run, flat) = (new, held);
        }
    }
    (run, flat, heading)
}

/// How a search that has not converged ended. `has_spike` looks at the densities there.
pub fn ending(run: &Run, has_spike: impl FnOnce(&[f64]) -> bool) -> Ending {
    match run.end {
        End::Optimum(_) => Ending::Optimum,
        End::Stuck if run.is_still_falling() && has_spike(&run.z) => Ending::Unbounded,
        End::Stuck if !run.has_levelled_off() => Ending::Unfinished,
        _ => Ending::Limit,
    }
}

/// The solution that the best `run` leads to, with minus its log-likelihood.
pub fn conclude(
    likelihood: &Likelihood,
    equation: &Arc<Equation>,
    run: Run,
    has_spike: impl FnOnce(&[f64]) -> bool,
) -> Result<(Solution, f64)> {
    let objective = likelihood.with(equation);
    let (run, mut flat, mut heading) = separated(objective, run);
    let (mut ending, size) = (ending(&run, has_spike), run.z.len());
    let mut inverse = if let End::Optimum(inverse) = run.end { inverse } else { None };
    if ending == Ending::Optimum {
        ending = if flat.is_empty() { Ending::Optimum } else { Ending::Separated };
    } else {
        let jet = objective.jet(&run.z);
        let held = |flat: &[Vec<f64>], i: usize, j: usize| {
            jet.hessian(i, j) + flat.iter().map(|vector| vector[i] * vector[j]).sum::<f64>()
        };
        let more = null_space(size, |i, j| held(&flat, i, j), FLAT.0.max(FLAT.1 * likelihood.failures));
        refuse_alias(objective, equation, &run.z, &more)?;
        heading
            .iter_mut()
            .zip(run.z.iter().zip(&run.earlier.0))
            .for_each(|(sum, (end, earlier))| *sum += end - earlier);
        flat.extend(more);
        // A partial likelihood has no law to run to a limit, so whatever runs is an infinite coefficient.
        if equation.laws.is_none() && !flat.is_empty() {
            (ending, inverse) = (Ending::Separated, Some(Square::inverse_of(size, |i, j| held(&flat, i, j))));
        }
    }
    Ok((Solution { equation: equation.clone(), z: run.z, ending, inverse, flat, heading }, run.value))
}

/// Refuses a `flat` direction among the slopes that is still flat where all slopes are 0. It is then
/// no limit, but a term that says the same in two predictors, or that never varies within a risk set.
fn refuse_alias(objective: Objective, equation: &Arc<Equation>, z: &[f64], flat: &[Vec<f64>]) -> Result<()> {
    let mut plain = Point::from_slice(z);
    for predictor in equation.predictors.iter() {
        plain[predictor.coordinates()][usize::from(predictor.encoding.has_intercept())..].fill(0.0);
    }
    let (jet, is_cox) = (objective.jet(&plain), equation.laws.is_none());
    for direction in flat {
        let curvature: f64 = (0..z.len())
            .flat_map(|i| (0..z.len()).map(move |j| (i, j)))
            .map(|(i, j)| direction[i] * direction[j] * jet.hessian(i, j))
            .sum();
        let is_flat = dot(direction, jet.gradient()).abs() + curvature.abs() <= 1e-7 * objective.weight();
        if !is_flat {
            continue;
        }
        let solution = Solution {
            flat: vec![direction.clone()],
            ..Solution::new(equation.clone(), z.into(), Ending::Limit, None)
        };
        let slope = |(name, target): (String, Target)| match target {
            Target::Coefficient(k, j) if equation.predictors[k].encoding.columns[j].term.is_some() => {
                Some((k, name))
            }
            _ => None,
        };
        let (predictors, mut names): (Vec<usize>, Vec<String>) =
            solution.undetermined().into_iter().filter_map(slope).unzip();
        if let Some(column) = names.pop().filter(|_| is_cox || predictors.first() != predictors.last()) {
            names.extend(is_cox.then(|| "the baseline hazard, within the strata and risk sets".into()));
            return Err(Error::Aliased { column, others: names });
        }
    }
    Ok(())
}
