//! The EM algorithm for two Weibull components, which brings each start near a local maximum.

use lifedist_core::Sample;
use lifedist_core::internal::in_parallel;

/// EM slows down near a maximum, so Newton's method takes over after a few steps.
const STEPS: usize = 4;

/// Units with the same log time, centred and scaled so that powers of it do not overflow.
struct Point {
    x: f64,
    count: f64,
    failed: bool,
    /// The share of the failures that come before it.
    position: f64,
}

/// A component whose log cumulative hazard is `shape` (x - `location`).
#[derive(Clone, Copy)]
struct Component {
    share: f64,
    shape: f64,
    location: f64,
}

/// Parameters of `weibull-mixture` for a sample of failures and survivors.
pub(crate) fn starts(sample: &Sample) -> Vec<Vec<f64>> {
    let (points, top, unit) = points(&sample.thinned(48));
    // The first component begins with the failures in a window: from the start, or a narrow one.
    let splits = (1..10).map(|tenth| (0.0, f64::from(tenth) / 10.0));
    let narrow = (3.5 / sample.exact().total()).clamp(0.04, 0.3);
    let windows = [0.5, 0.2, narrow].into_iter().flat_map(|width| {
        let places = (1.5 / width).ceil();
        (0..=places as u32)
            .map(move |k| f64::from(k) / places * (1.0 - width))
            .map(move |from| (from, from + width))
    });
    let run = |(from, to): (f64, f64)| {
        let inside = |point: &Point| point.failed && (from..=to).contains(&point.position);
        let [a, b] = iterate(&points, points.iter().map(|point| f64::from(inside(point))).collect())?;
        let scale = |component: Component| (top + unit * component.location).exp();
        Some(vec![a.share, a.shape / unit, scale(a), b.shape / unit, scale(b)])
    };
    in_parallel(splits.chain(windows), run).into_iter().flatten().collect()
}

/// The points, and the origin and unit of their log times.
fn points(sample: &Sample) -> (Vec<Point>, f64, f64) {
    let (failures, top) = (sample.exact(), sample.range().1.ln());
    let unit = failures.times().first().map_or(1.0, |first| top - first.ln()).max(1e-12);
    let mut seen = 0.0;
    let failed = failures.iter().map(|(t, count)| {
        seen += count;
        Point {
            x: (t.ln() - top) / unit,
            count,
            failed: true,
            position: (seen - 0.5 * count) / failures.total(),
        }
    });
    let survivors = sample.right_censored().iter().filter(|&(t, _)| t > 0.0);
    let survivors =
        survivors.map(|(t, count)| Point { x: (t.ln() - top) / unit, count, failed: false, position: 1.0 });
    (failed.chain(survivors).collect(), top, unit)
}

/// Runs EM from each point's probability of belonging to the first component.
fn iterate(points: &[Point], mut first: Vec<f64>) -> Option<[Component; 2]> {
    let mut components = [None, None];
    for _ in 0..STEPS {
        if let [Some(a), Some(b)] = components {
            let [a, b] = [a, b].map(ln_joint);
            first = points.iter().map(|point| (1.0 + (b(point) - a(point)).exp()).recip()).collect();
        }
        components = [
            Some(maximise(points, first.iter().copied(), components[0])?),
            Some(maximise(points, first.iter().map(|share| 1.0 - share), components[1])?),
        ];
    }
    Some([components[0]?, components[1]?])
}

/// The log-probability of a point together with its being of `component`, but for a common term.
fn ln_joint(component: Component) -> impl Fn(&Point) -> f64 {
    let (ln_share, ln_shape) = (component.share.ln(), component.shape.ln());
    move |point| {
        let w = (component.shape * (point.x - component.location)).min(700.0);
        ln_share + if point.failed { ln_shape + w } else { 0.0 } - w.exp()
    }
}

/// One Newton step on the shape of the weighted likelihood, and the best location for the old shape.
fn maximise(
    points: &[Point],
    shares: impl Iterator<Item = f64> + Clone,
    previous: Option<Component>,
) -> Option<Component> {
    let weighted = points
        .iter()
        .zip(shares)
        .map(|(point, share)| (point, share * point.count))
        .filter(|pair| pair.1 > 1e-12);
    let failed = weighted.clone().filter(|(point, _)| point.failed);
    let failures: f64 = failed.clone().map(|pair| pair.1).sum();
    let mean = failed.clone().map(|(point, weight)| weight * point.x).sum::<f64>() / failures;
    let variance = failed.map(|(point, weight)| weight * (point.x - mean).powi(2)).sum::<f64>() / failures;
    let shape = previous.map_or(1.28 / variance.sqrt(), |component| component.shape);
    let [mut units, mut s0, mut s1, mut s2] = [0.0; 4];
    for (point, weight) in weighted {
        let (x, hazard) = (point.x - mean, weight * (shape * (point.x - mean)).min(600.0).exp());
        (units, s0, s1, s2) = (units + weight, s0 + hazard, s1 + hazard * x, s2 + hazard * x * x);
    }
    let (centre, spread) = (s1 / s0, s2 / s0 - (s1 / s0).powi(2));
    let step = (1.0 / shape - centre) / (shape.powi(-2) + spread);
    let next = (shape + step).max(0.3 * shape);
    // The location follows the shape to first order.
    let location = mean + ((s0 / failures).ln() + centre * (next - shape)) / next;
    let share = units / points.iter().map(|point| point.count).sum::<f64>();
    (next.is_finite() && location.is_finite()).then_some(Component { share, shape: next, location })
}
