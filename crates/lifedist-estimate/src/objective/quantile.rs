//! Exact derivatives of quantiles, whether or not the family has them in closed form.

use std::cell::LazyCell;

use lifedist_core::kernel::{Chart, Formulas, Jet, Term};
use lifedist_core::{Family, Real, Tails, Times};

use super::{Shape, mean_and_sd};

/// A power of (quantile - centre) / unit.
///
/// The quantile is found beforehand. Two chord steps on the log-odds then leave its value alone
/// and make its first and second derivatives those of the implicit function.
#[derive(Clone, Copy, PartialEq)]
struct Deviation(u32);

impl Term<5> for Deviation {
    fn formula<R: Real>(&self, law: Formulas<R>, [found, ln_odds, sparsity, centre, unit]: [R; 5]) -> R {
        let step = |t: R| t - (law.ln_tails(t).ln_odds() - ln_odds) * sparsity;
        let deviation = (step(step(found)) - centre) / unit;
        (1..self.0).fold(deviation, |power, _| power * deviation)
    }
}

/// The slope of the quantile function in the log-odds, F S / f: Tukey's sparsity on that scale.
#[derive(Clone, Copy, PartialEq)]
struct Sparsity;

impl Term<1> for Sparsity {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        let tails = law.ln_tails(t);
        (tails.ln_cdf + tails.ln_sf - law.ln_pdf(t)).exp()
    }
}

/// Whether `t` is far enough from the ends of the support, after rounding, to be differentiated.
fn is_resolved(t: f64, sparsity: f64) -> bool {
    sparsity.is_normal() && sparsity > 1e-14 * t.abs()
}

/// One term of [`deviations`].
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub tails: Tails,
    pub centre: f64,
    pub weight: f64,
}

/// The weighted sum of ((quantile - centre) / `unit`)^`power` over `nodes`.
pub(super) fn deviations(chart: &Chart, z: &[f64], nodes: &[Node], unit: f64, power: u32) -> Option<Jet> {
    let law = chart.model().law_from_values(&chart.parameters(z)).ok()?;
    let times = law.times_at(nodes.iter().map(|node| node.tails)).ok()?;
    let mut columns: [Vec<f64>; 6] = std::array::from_fn(|_| Vec::with_capacity(nodes.len()));
    let (mut at_ends, sparsities) = (0.0, Chart::at(&law).rows(Sparsity, [(&times).into()]).evaluate(&[]));
    for ((node, t), sparsity) in nodes.iter().zip(times).zip(sparsities) {
        let term = || node.weight * ((t - node.centre) / unit).powi(power as i32);
        // Far nodes that add nothing are left out, since their derivatives could overflow.
        if node.weight < 1e-30 && (term().abs() < 1e-30 || term().is_infinite()) {
            continue;
        }
        if is_resolved(t, sparsity) {
            let row = [t, node.tails.ln_odds(), sparsity, node.centre, unit, node.weight];
            columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
        } else {
            at_ends += term();
        }
    }
    let [columns @ .., weights] = columns;
    let mut jet = chart.sum(Deviation(power), columns.map(Into::into), weights.into()).jet(z);
    jet += at_ends;
    Some(jet)
}

/// The time with these tails, over `unit`.
pub(crate) fn quantile(chart: &Chart, z: &[f64], tails: Tails, unit: f64) -> Option<Jet> {
    let law = chart.model().law_from_values(&chart.parameters(z)).ok()?;
    let t = law.time_at(tails).ok()?;
    let sparsity = Chart::at(&law).jet(Sparsity, &[], [t]).value();
    is_resolved(t, sparsity).then(|| chart.jet(Deviation(1), z, [t, tails.ln_odds(), sparsity, 0.0, unit]))
}

/// The square of (quantile - time) / unit, for a family whose quantile is a formula.
#[derive(Clone, Copy, PartialEq)]
struct Residual;

impl Term<3> for Residual {
    fn formula<R: Real>(&self, law: Formulas<R>, [share, t, per_unit]: [R; 3]) -> R {
        let quantile = law.quantile(Tails::from_cdf(share)).unwrap_or(R::from(f64::NAN));
        ((quantile - t) * per_unit).powi(2)
    }
}

pub(super) fn percentile<'a>(chart: &'a Chart, times: &'a Times) -> (Shape<'a>, f64, f64) {
    let (model, (_, unit)) = (chart.model(), mean_and_sd(times));
    let share = |place: usize| (place + 1) as f64 / (times.total() + 1.0);
    let each_unit = || times.iter().flat_map(|(t, count)| std::iter::repeat_n(t, count as usize));
    let any_values = vec![1.0; model.parameters().len()];
    let at_once = model.quantile_formula(&any_values, Tails::below_support()).map(|_| {
        let units = times.total() as usize;
        let mut centres = Vec::with_capacity(units);
        each_unit().for_each(|t| centres.push(t));
        let columns = [(0..units).map(share).collect(), centres, vec![unit.recip(); units]];
        chart.plain_sum(Residual, columns.map(Into::into))
    });
    let nodes = LazyCell::new(move || {
        let node = |(place, centre)| Node { tails: Tails::from_cdf(share(place)), centre, weight: 1.0 };
        Vec::from_iter(each_unit().enumerate().map(node))
    });
    let sum = move |z: &[f64]| {
        // Far from the data the derivatives of a formula can overflow, which `deviations` avoids.
        let jet =
            at_once.as_ref().filter(|_| model.check(&chart.parameters(z)).is_ok()).map(|sum| sum.jet(z));
        (jet.filter(Jet::is_finite).or_else(|| deviations(chart, z, &nodes, unit, 2)))
            .unwrap_or_else(|| Jet::constant(f64::NAN, z.len()))
    };
    (Shape::Other(Box::new(sum)), 0.0, unit * unit)
}
