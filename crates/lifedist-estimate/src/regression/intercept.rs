//! Finds the parameter that an intercept replaces, from the formulas alone.
//!
//! If some change of a family's parameters does just what the intercept does, as a change of the
//! Weibull scale rescales the law, then one of those parameters must be held. Trying this numerically
//! serves every family, one from text included, and allows for parameters that the user has fixed.

use super::equation::Laws;
use lifedist_core::kernel::{Chart, Logarithm};
use lifedist_core::{Family, Law, Model, Sample, Sketch, Support, Tails};

use crate::solver::dot;

/// The times at which the two changes are compared lie at this many log-odds, from -8 to 8.
const PROBES: u32 = 25;
/// The parameters do the intercept's work if they leave less than this share of it.
const LEFT: f64 = 1e-8;
/// A parameter takes part if it moves by more than this for each unit of the intercept.
const MOVES: f64 = 1e-5;

/// The parameter that is held with its link at 0, and how others move with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Replaced {
    pub index: usize,
    /// Whether other parameters must move too, as both do when a Gompertz law is rescaled.
    is_shared: bool,
}

impl Replaced {
    /// `conditional` is the model of the laws of `base`, whose parameters are free where `fixed` has none.
    pub fn find(base: &Model, conditional: &Model, fixed: &[Option<f64>]) -> Option<Self> {
        let times = (1..20).map(|k| f64::from(k) / 20.0);
        let times =
            times.map(|p| if base.support() == Support::Unit { p } else { (-(-p).ln_1p()).powf(0.6) });
        let starts = base.starts(&Sketch::new(&Sample::complete(times).ok()?));
        let start = starts.iter().find(|start| start.len() == fixed.len())?;
        // A start is often a special case, such as a power of 1, where the family is a simpler one.
        let velocity = [0.3, -0.3, 0.03, 0.0].into_iter().find_map(|nudge| {
            let link = |(i, parameter): (usize, &lifedist_core::Parameter)| match fixed[i] {
                Some(value) => parameter.link(value),
                None => parameter.link(start[i]) + nudge * (1.0 + i as f64).sqrt(),
            };
            let links = Vec::from_iter(base.parameters().iter().enumerate().map(link));
            let values = Vec::from_iter(
                base.parameters().iter().zip(&links).map(|(parameter, &link)| parameter.unlink(link)),
            );
            base.law_from_values(&values).ok()?;
            velocity(conditional, fixed, &links)
        })??;
        let mut moving = (0..fixed.len()).filter(|&i| velocity[i].abs() > MOVES);
        Some(Self { index: moving.next()?, is_shared: moving.next().is_some() })
    }

    /// Changes `links` to those of the same law with another intercept, at which the held link is 0.
    pub fn hold(self, conditional: &Model, fixed: &[Option<f64>], links: &mut [f64]) {
        if let Some(Some(velocity)) = self.is_shared.then(|| velocity(conditional, fixed, links)).flatten() {
            let distance = links[self.index] / velocity[self.index];
            links
                .iter_mut()
                .zip(velocity)
                .filter(|_| distance.is_finite())
                .for_each(|(link, speed)| *link -= distance * speed);
        }
        links[self.index] = 0.0;
    }
}

/// `law`, which is of the conditional model, as a law of the family itself, if that holds it.
pub(super) fn within_family(laws: &Laws, law: &Law) -> Option<Law> {
    let (effect, links) = law.values().split_last()?;
    let velocity = velocity(&laws.conditional, &vec![None; links.len()], links)??;
    let moved = |(link, speed): (&f64, f64)| if speed.abs() > MOVES { link + effect * speed } else { *link };
    let own = laws.base(&Vec::from_iter(links.iter().zip(velocity).map(moved))).ok()?;
    let agrees = |ln_odds: f64| {
        let Ok(t) = law.time_at(Tails::from_ln_odds(ln_odds)) else { return false };
        t.is_infinite() || own.ln_tails(t).is_ok_and(|tails| (tails.ln_odds() - ln_odds).abs() < 1e-8)
    };
    [-6.0, -2.0, 0.0, 3.0].into_iter().all(agrees).then_some(own)
}

/// How fast each of the `links` must move to do what the intercept does. The inner option is `None`
/// if no move does, and the outer one if the formulas give no answer there.
fn velocity(conditional: &Model, fixed: &[Option<f64>], links: &[f64]) -> Option<Option<Vec<f64>>> {
    let point = [links, &[0.0]].concat();
    let (law, chart) = (conditional.law_from_values(&point).ok()?, Chart::natural(conditional, &[]));
    let times = (0..PROBES).filter_map(|k| {
        law.time_at(Tails::from_ln_odds(16.0 * f64::from(k) / f64::from(PROBES - 1) - 8.0)).ok()
    });
    let jets = times.filter(|t| t.is_finite()).map(|t| chart.jet(Logarithm::CumulativeHazard, &point, [t]));
    let jets = Vec::from_iter(jets.filter(|jet| jet.gradient().iter().all(|slope| slope.is_finite())));
    let column = |i: usize| Vec::from_iter(jets.iter().map(|jet| jet.gradient()[i]));
    (jets.len() > links.len() + 2).then_some(())?;

    // Gram-Schmidt, in which each vector carries the multiples of the columns that it is made of.
    let with_multiples = |i: usize| (column(i), Vec::from_iter((0..links.len()).map(|j| f64::from(j == i))));
    let mut orthogonal: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    let remainder = |(mut vector, mut multiples): (Vec<f64>, Vec<f64>), earlier: &[(Vec<f64>, Vec<f64>)]| {
        let whole = dot(&vector, &vector).sqrt();
        for (other, made_of) in earlier.iter().chain(earlier) {
            let share = dot(&vector, other) / dot(other, other);
            vector
                .iter_mut()
                .zip(other)
                .chain(multiples.iter_mut().zip(made_of))
                .for_each(|(own, other)| *own -= share * other);
        }
        (dot(&vector, &vector).sqrt() > LEFT * whole, (vector, multiples))
    };
    for i in (0..links.len()).filter(|&i| fixed[i].is_none()) {
        let (is_new, rest) = remainder(with_multiples(i), &orthogonal);
        orthogonal.extend(is_new.then_some(rest));
    }
    let (is_new, (_, multiples)) = remainder(with_multiples(links.len()), &orthogonal);
    Some((!is_new).then(|| multiples.iter().map(|multiple| -multiple).collect()))
}
