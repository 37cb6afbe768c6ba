//! Straight lines on probability paper.
//!
//! A law's line is read off two of its quantiles, so a family only has to name its paper, and any
//! parameter can be fixed.

use lifedist_core::kernel::{Chart, Jet};
use lifedist_core::{Paper, Real, Sample, Tails, Times};

use super::{Shape, mean_and_sd, quantile};
use crate::Method;

/// The means, and the sums of squares and products about them, of (time axis, probability axis).
#[derive(Clone, Copy, Default)]
struct Scatter {
    n: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Scatter {
    fn of(paper: Paper, points: impl Iterator<Item = (f64, f64)>) -> Self {
        points.fold(Self::default(), |old, (t, p)| {
            let (dx, dy) = (paper.time_axis(t) - old.x, paper.probability_axis(Tails::from_cdf(p)) - old.y);
            let (n, kept) = (old.n + 1.0, old.n / (old.n + 1.0));
            Self {
                n,
                x: old.x + dx / n,
                y: old.y + dy / n,
                xx: old.xx + kept * dx * dx,
                xy: old.xy + kept * dx * dy,
                yy: old.yy + kept * dy * dy,
            }
        })
    }
}

/// Of the law's line, in `unit`s: how far it passes beside the point `through`, and its slope.
fn line(chart: &Chart, z: &[f64], paper: Paper, through: (f64, f64), unit: f64) -> Option<(Jet, Jet)> {
    let point = |p: f64| {
        let (tails, size) = (Tails::from_cdf(p), if paper.has_log_time() { through.0.exp() } else { unit });
        let t = quantile(chart, z, tails, size)?;
        let v = t.value();
        let x = if paper.has_log_time() {
            t.chain(v.ln() / unit, 1.0 / (v * unit), -1.0 / (v * v * unit))
        } else {
            t.chain(v - through.0 / unit, 1.0, 0.0)
        };
        Some((x, paper.probability_axis(tails)))
    };
    let (low, high) = (point(0.25)?, point(0.75)?);
    let blend = |of_low: f64, of_high: f64| {
        let (mut sum, mut part) = (low.0.clone(), high.0.clone());
        sum *= of_low / (high.1 - low.1);
        part *= of_high / (high.1 - low.1);
        sum += &part;
        sum
    };
    Some((blend(high.1 - through.1, through.1 - low.1), blend(-1.0, 1.0)))
}

/// `weight` (`jet` - `target`)^2.
fn square(jet: &Jet, target: f64, weight: f64) -> Jet {
    let gap = jet.value() - target;
    jet.chain(weight * gap * gap, 2.0 * weight * gap, 2.0 * weight)
}

fn objective<'a>(function: impl Fn(&[f64]) -> Option<Jet> + 'a) -> Shape<'a> {
    Shape::Other(Box::new(move |z| function(z).unwrap_or_else(|| Jet::constant(f64::NAN, z.len()))))
}

/// The residual sum of squares of median-rank regression.
pub(super) fn on_ranks<'a>(
    method: Method,
    chart: &'a Chart,
    sample: &Sample,
) -> Option<(Shape<'a>, f64, f64)> {
    let paper = chart.model().description().paper()?;
    let points = sample.ranked_failures().flat_map(|failures| {
        (1..=failures.count as u64).map(move |nth| (failures.time, failures.plotting_position(nth as f64)))
    });
    let scatter = Scatter::of(paper, points);
    let lone_time = if paper.has_log_time() { 1.0 } else { scatter.x.abs().max(f64::MIN_POSITIVE) };
    let unit = if scatter.xx > 0.0 { (scatter.xx / scatter.yy).sqrt() } else { lone_time };
    let best_slope = if scatter.yy > 0.0 { scatter.xy / scatter.yy / unit } else { 0.0 };
    let least = scatter.xx / (unit * unit) - best_slope * best_slope * scatter.yy;
    let sum = objective(move |z| {
        let (beside, slope) = line(chart, z, paper, (scatter.x, scatter.y), unit)?;
        let mut across = square(&beside, 0.0, scatter.n);
        across += &square(&slope, best_slope, scatter.yy);
        across += least;
        // A residual along the probability axis is that along the time axis over the slope.
        let s = slope.value();
        Some(if method == Method::RankX {
            across
        } else {
            across.times(&slope.chain(s.powi(-2), -2.0 * s.powi(-3), 6.0 * s.powi(-4)))
        })
    });
    Some((sum, 0.0, if method == Method::RankX { unit * unit } else { 1.0 }))
}

/// The squared distance to the line that the method gives in closed form. It is no objective of
/// the method's own, hence the NaN factor.
pub(super) fn gamma_expertise<'a>(chart: &'a Chart, times: &Times) -> (Shape<'a>, f64, f64) {
    let each_unit = times.iter().flat_map(|(t, count)| std::iter::repeat_n(t, count as usize));
    let scatter = Scatter::of(
        Paper::Weibull,
        each_unit.zip(1..).map(|(t, i)| (t, f64::from(i) / (times.total() + 1.0))),
    );
    let unit = scatter.xx / scatter.xy;
    let ln_scale = mean_and_sd(times).0.ln() - (1.0 + unit).lgamma();
    let distance = objective(move |z| {
        let (beside, slope) = line(chart, z, Paper::Weibull, (ln_scale, 0.0), unit)?;
        let mut sum = square(&beside, 0.0, scatter.n);
        sum += &square(&slope, 1.0, scatter.n);
        Some(sum)
    });
    (distance, 0.0, f64::NAN)
}
