//! Moments with their derivatives, and the equations of the method of moments.

use lifedist_core::kernel::{Chart, Formulas, Jet, Term};
use lifedist_core::{Family, Law, Real, Tails, Times};

use super::mean_and_sd;
use super::quantile::{Node, deviations};

#[derive(Clone, Copy, PartialEq)]
struct ClosedForm(u32);

impl Term<1> for ClosedForm {
    fn formula<R: Real>(&self, law: Formulas<R>, [unit]: [R; 1]) -> R {
        (0..self.0).fold(law.moment(self.0).unwrap_or(R::from(f64::NAN)), |moment, _| moment / unit)
    }
}

/// One term of a [rule over time](Law::time_rule), whose nodes stay where they are as the law moves.
#[derive(Clone, Copy, PartialEq)]
struct AtTime;

impl Term<3> for AtTime {
    fn formula<R: Real>(&self, law: Formulas<R>, [t, ln_width, height]: [R; 3]) -> R {
        (law.ln_pdf(t) + ln_width).exp() * height
    }
}

/// A moment from the density, unless an end of the support may move or the law has no rule.
fn over_time(chart: &Chart, z: &[f64], law: &Law, order: u32, centre: f64, unit: f64) -> Option<Jet> {
    let nodes =
        (law.ends() == law.model().support().ends()).then(|| law.time_rule(order, centre, unit))??;
    let columns = [
        Vec::from_iter(nodes.iter().map(|node| node.t)),
        Vec::from_iter(nodes.iter().map(|node| node.ln_width)),
        Vec::from_iter(nodes.iter().map(|node| ((node.t - centre) / unit).powi(order as i32))),
    ];
    let jet = chart.sum(AtTime, columns.map(Into::into), vec![1.0; nodes.len()].into()).jet(z);
    jet.is_finite().then_some(jet)
}

/// The trapezoidal rule in u, with log-odds 2 sinh u. It reaches tail probabilities of 1e-288.
fn nodes(centre: f64) -> Vec<Node> {
    const STEP: f64 = 0.1;
    let node = |k: i32| {
        let u = STEP * f64::from(k);
        let tails = Tails::from_ln_odds(2.0 * u.sinh());
        Node { tails, centre, weight: 2.0 * STEP * u.cosh() * (tails.ln_cdf + tails.ln_sf).exp() }
    };
    (-65..=65).map(node).collect()
}

/// E ((T - `centre`) / `unit`)^`order`, if it exists.
pub(crate) fn scaled_moment(chart: &Chart, z: &[f64], order: u32, centre: f64, unit: f64) -> Option<Jet> {
    let (model, values) = (chart.model(), chart.parameters(z));
    // A rule over time checks the density against the cdf itself, so a law from text is spared its slow scan.
    let is_text = model.description().is_from_text();
    let law = if is_text { model.unscanned_law(&values) } else { model.law_from_values(&values) }.ok()?;
    if !law.has_moment(order) {
        return None;
    }
    if centre == 0.0 && model.moment(&values, order).is_some() {
        return Some(chart.jet(ClosedForm(order), z, [unit]));
    }
    over_time(chart, z, &law, order, centre, unit)
        .or_else(|| deviations(chart, z, &nodes(centre), unit, order))
}

/// One equation for each coordinate: a moment of the law less that of the sample.
pub(crate) struct MomentEquations<'a> {
    chart: &'a Chart,
    centre: f64,
    unit: f64,
    targets: Vec<f64>,
    /// For positive times, ratios of moments are far closer to linear than differences.
    in_logarithms: bool,
}

impl<'a> MomentEquations<'a> {
    pub fn new(chart: &'a Chart, times: &Times) -> Self {
        let (mean, sd) = mean_and_sd(times);
        // Raw moments of a narrow sample differ only in their last digits.
        let (centre, unit) = if sd < 0.01 * mean.abs() { (mean, sd) } else { (0.0, mean.hypot(sd)) };
        let target = |order: usize| {
            times.iter().map(|(t, count)| count * ((t - centre) / unit).powi(order as i32)).sum::<f64>()
                / times.total()
        };
        let in_logarithms = centre == 0.0 && chart.model().support().ends().0 == 0.0;
        Self { chart, centre, unit, targets: (1..=chart.dimension()).map(target).collect(), in_logarithms }
    }

    pub fn residuals(&self, z: &[f64]) -> Option<Vec<Jet>> {
        let residual = |(order, &target): (u32, &f64)| {
            let moment = scaled_moment(self.chart, z, order, self.centre, self.unit)?;
            let value = moment.value();
            let residual = if self.in_logarithms {
                moment.chain((value / target).ln(), value.recip(), 0.0)
            } else {
                moment.chain(value - target, 1.0, 0.0)
            };
            (residual.value().is_finite() && residual.gradient().iter().all(|slope| slope.is_finite()))
                .then_some(residual)
        };
        (1..).zip(&self.targets).map(residual).collect()
    }

    /// Checks a solution with the law's own adaptive quadrature, in case the fixed rule is off.
    pub fn are_met_by(&self, law: &Law) -> bool {
        (1..).zip(&self.targets).all(|(order, target): (u32, _)| {
            let moment = if self.centre == 0.0 {
                law.moment(order).map(|moment| (0..order).fold(moment, |moment, _| moment / self.unit))
            } else {
                law.expectation(|t| ((t - self.centre) / self.unit).powi(order as i32))
            };
            moment.is_ok_and(|moment| (moment - target).abs() < 1e-7 * target.abs().max(1.0))
        })
    }
}
