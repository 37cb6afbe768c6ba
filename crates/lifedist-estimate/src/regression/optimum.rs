//! A fitted regression as an optimum that the methods of interval estimation can work on.

use std::sync::Arc;

use lifedist_core::kernel::Chart;
use lifedist_core::random::Stream;
use lifedist_core::{Domain, Family, Tails};

use super::conditional::Form;
use super::equation::{Equation, Laws};
use super::fitted::Fitted;
use super::likelihood::Likelihood;

use super::redraw::Redraw;
use super::search::{descend, ending, has_spike};
use super::solution::Solution;
use super::target::Target;
use super::units::Units;
use crate::design::FAR_AGE;
use crate::fit::work::{EVALUATIONS_OF_ROOT, MEAN_BY_QUADRATURE};
use crate::interval::{Link, Linked, NegativeLoglik, Optimum, Square};
use crate::solver::{End, Point};
use crate::{Error, Method, Result, StoppedAt};

/// The evaluations of a refit.
const EVALUATIONS_OF_REFIT: f64 = 9.0;
/// The work of drawing one row and putting it in the design, and of one quantity.
const DRAW: f64 = 250.0;
const QUANTITY: f64 = 1500.0;
/// The quantities besides the coefficients that are usually asked for: two lives, a mean and a ratio.
pub(super) const USUAL_QUANTITIES: usize = 4;

impl Fitted {
    /// The work of one replicate of a calibration of this many `quantities`, in units of roughly a nanosecond.
    pub fn replicate_work(&self, quantities: usize) -> f64 {
        let Solution { equation, z, .. } = &self.solution;
        let has_closed_mean = |laws: &Laws| {
            laws.conditional
                .moment(&equation.links(laws, z, &self.likelihood.centre(&equation.predictors)), 1)
                .is_some()
        };
        let mean = if equation.laws.as_ref().is_none_or(has_closed_mean) { 0.0 } else { MEAN_BY_QUADRATURE };
        let evaluation = self.likelihood.work(equation, z);
        let rows = (self.units.len() as f64).max(self.likelihood.failures);
        DRAW * rows
            + EVALUATIONS_OF_REFIT * evaluation
            + EVALUATIONS_OF_ROOT * (quantities as f64 * (evaluation + QUANTITY) + mean)
    }

    /// The equation for other `units`. It is its own, unless a coordinate is measured from the first or the last time.
    fn equation_for(&self, units: &Units) -> Option<Arc<Equation>> {
        let (equation, laws) = (&self.solution.equation, self.solution.equation.laws.as_ref()?);
        let is_corner = |parameter: &lifedist_core::Parameter| {
            matches!(parameter.domain(), Domain::Threshold | Domain::Floor | Domain::Ceiling)
        };
        if laws.form == Some(Form::Aft) || !laws.model().parameters().iter().any(is_corner) {
            return Some(equation.clone());
        }
        let values = laws.chart.parameters(&self.solution.z);
        let fixed = Vec::from_iter(
            values.iter().enumerate().map(|(i, &value)| (!laws.chart.is_free(i)).then_some(value)),
        );
        let chart = Chart::unconstrained(laws.model(), &fixed, &units.sample(0..units.len()).ok()?);
        Some(Arc::new(Equation {
            laws: Some(Laws { chart, ..laws.clone() }),
            predictors: equation.predictors.clone(),
        }))
    }
}

/// The coordinates that the equation `to` gives to the point `z` of another.
fn moved((from, z): &(Arc<Equation>, Point), to: &Arc<Equation>) -> Vec<f64> {
    let mut z = z.to_vec();
    if let Some((old, new)) = from.laws.as_ref().zip(to.laws.as_ref()).filter(|_| !Arc::ptr_eq(from, to)) {
        let own = new.chart.coordinates(&old.chart.parameters(&z));
        z[..own.len()].copy_from_slice(&own);
    }
    z
}

impl Optimum for Fitted {
    type Quantity<'q> = Target<'q>;
    type Design = Redraw;
    type Solution = (Arc<Equation>, Point);

    fn method(&self) -> Method {
        Method::Mle
    }

    fn is_interior(&self) -> bool {
        self.solution.inverse.is_some()
    }

    fn curvature(&self) -> Result<(&[f64], &Square)> {
        let inverse = self.solution.inverse.as_ref();
        Ok((
            &self.solution.z,
            inverse.ok_or_else(|| Error::Unsuitable("a fit at a limit has no intervals".into()))?,
        ))
    }

    fn likelihood(&self) -> impl NegativeLoglik {
        self.likelihood.with(&self.solution.equation)
    }

    fn loglik(&self) -> Option<f64> {
        self.supremum()
    }

    fn linked<'a, 'q: 'a>(&'a self, target: Self::Quantity<'q>) -> Result<Linked<'a>> {
        let Solution { equation, z, .. } = &self.solution;
        let estimate = equation
            .link(target, z)
            .ok_or_else(|| Error::Unsuitable("it has no finite estimate".into()))?
            .value();
        let linked = Linked::new(estimate, Link::Identity, move |z, _| equation.link(target, z));
        if let (Target::Life(site, p), Some(laws)) = (target, &equation.laws)
            && laws.model().unlimited().is_some()
        {
            // A limited population has no such life unless its cumulative hazard gets that far in the end.
            let in_the_end = move |z: &[f64], _| {
                let jet = equation.link(Target::Reliability(site, FAR_AGE), z)?;
                Some(jet.chain(-jet.value(), -1.0, 0.0))
            };
            let reached = in_the_end(z, 1.0).map_or(f64::NAN, |jet| jet.value());
            let needed = Tails::from_cdf(p).ln_cumulative_hazard();
            return Ok(linked
                .with_pole(estimate)
                .with_pole_at(Linked::new(reached, Link::Identity, in_the_end), needed));
        }
        let has_pole = match (target, &equation.laws) {
            (Target::Mean(site), Some(laws)) => {
                laws.conditional.tail_index(&equation.links(laws, z, site)) != Some(f64::INFINITY)
            }
            _ => false,
        };
        Ok(if has_pole { linked.with_pole(estimate) } else { linked })
    }

    /// A life keeps its value if the reliability there does, and that needs no search for a quantile.
    fn constraint<'a, 'q: 'a>(&'a self, target: Self::Quantity<'q>, value: f64) -> Result<Linked<'a>> {
        let equation = &self.solution.equation;
        let held = if let Target::Life(site, _) = target {
            Target::Reliability(site, equation.unlinked(target, value))
        } else {
            target
        };
        Ok(Linked::new(value, Link::Identity, move |z, _| equation.link(held, z)))
    }

    fn coordinates(&self, solution: &Self::Solution) -> Vec<f64> {
        moved(solution, &self.solution.equation)
    }

    fn solution(&self) -> Self::Solution {
        (self.solution.equation.clone(), self.solution.z.clone())
    }

    /// What has no finite value is a mean or a life that does not exist, or a reliability of 1.
    fn value(&self, (equation, z): &Self::Solution, target: Target) -> Result<f64> {
        Ok(equation.link(target, z).map_or(f64::INFINITY, |link| link.value()))
    }

    fn design(&self) -> Result<Redraw> {
        Redraw::new(self, None)
    }

    fn calibration_design(&self, stop: Option<StoppedAt>) -> Result<Redraw> {
        Redraw::new(self, stop)
    }

    fn calibration_work(&self, _: &Redraw) -> f64 {
        self.replicate_work(self.solution.z.len() + USUAL_QUANTITIES)
    }

    /// The search starts at the law that the rows were drawn from, which is as good a start as there can be.
    fn refit(&self, design: &Redraw, rng: &mut Stream) -> Option<Self> {
        let units = design.draw(rng).ok()?;
        let equation = self.equation_for(&units)?;
        let likelihood = Likelihood::of_others(&self.experiment, &units, &equation)
            .ok()
            .filter(|all| all.failures > 0.0)?;
        let run = descend(
            likelihood.with(&equation),
            &moved(&self.solution(), &equation),
            &self.solution.flat,
            &[],
        )?;
        let ending = ending(&run, |z| has_spike(&self.experiment, &units, &equation, z));
        let inverse = if let End::Optimum(inverse) = run.end { inverse } else { None };
        Some(Self::new(
            &self.plan,
            &self.experiment,
            &Arc::new(units),
            likelihood,
            Solution::new(equation, run.z, ending, inverse),
            run.value,
        ))
    }
}
