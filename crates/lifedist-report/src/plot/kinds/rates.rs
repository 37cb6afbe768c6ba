//! The density and the hazard, over bars taken from the model-free survival curve.
//!
//! Bars from that curve allow for survivors and late entries, as counts of failures would not.

use lifedist_core::{Law, Sample};

use crate::draw::{Axis, Figure, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::output::rounded;
use crate::plot::Scene;
use crate::plot::empirical::{Empirical, Fall};
use crate::plot::fitted::curve;

/// A span of time, with the survival at its two ends.
struct Bin {
    from: f64,
    to: f64,
    before: f64,
    after: f64,
}

pub fn density(scene: &Scene) -> Result<Figure> {
    let mass = |bin: &Bin| bin.before - bin.after;
    figure(scene, ["Density", "Probability per unit of time", "Histogram"], mass, |law, time| {
        law.pdf(time).ok()
    })
}

pub fn hazard(scene: &Scene) -> Result<Figure> {
    let rise = |bin: &Bin| (bin.before / bin.after).ln();
    figure(scene, ["Hazard", "Failures per unit of time at risk", "Observed mean rate"], rise, |law, time| {
        law.hazard(time).ok()
    })
}

fn figure(
    scene: &Scene,
    [title, y_label, bars_label]: [&str; 3],
    area: fn(&Bin) -> f64,
    of_law: fn(&Law, f64) -> Option<f64>,
) -> Result<Figure> {
    scene.require_failures()?;
    let estimates = scene.estimates()?;
    let bins: Vec<Vec<Bin>> =
        scene.groups.iter().zip(&estimates).map(|(group, estimate)| bins(&group.sample, estimate)).collect();
    // The bin in which the last unit fails has an infinite mean hazard, and no bar.
    let bar = |bin: &Bin| {
        let height = area(bin) / (bin.to - bin.from);
        height.is_finite().then_some(((bin.from, 0.0), (bin.to, height)))
    };
    let bars: Vec<Vec<(Point, Point)>> =
        bins.iter().map(|bins| bins.iter().filter_map(bar).collect()).collect();
    if bins.iter().any(Vec::is_empty) {
        return Err(Error::Unsuitable("the times do not span a range that could be cut into bars".into()));
    }
    let x = Axis::spanning(
        &scene.time_label,
        Scale::Linear,
        bins.iter().flatten().flat_map(|bin| [bin.from, bin.to]),
    );
    let curves: Vec<Vec<Point>> = scene.series().map(|series| curve(series.fit.law(), &x, of_law)).collect();
    // A curve may have a pole, which must not flatten the bars.
    let tallest = bars.iter().flatten().map(|bar| bar.1.1).fold(0.0, f64::max);
    let peak = curves.iter().flatten().map(|point| point.1).filter(|y| y.is_finite()).fold(0.0, f64::max);
    let top = if tallest > 0.0 { peak.clamp(tallest, 2.0 * tallest) } else { peak };

    let mut figure = Figure::new(title, x, Axis::up_to(y_label, top));
    for (index, ((group, estimate), bars)) in scene.groups.iter().zip(&estimates).zip(bars).enumerate() {
        let source =
            if group.sample.is_complete() { String::new() } else { format!(" (from {})", estimate.name) };
        figure.add(
            Mark::boxes(bars),
            scene.data_ink(index),
            group.labelled(&format!("{bars_label}{source}")),
        );
        if let Some(last) = bins[index].last().filter(|last| last.after > 0.0) {
            let (share, end) = (rounded(100.0 * last.after, 3), rounded(last.to, 6));
            figure
                .notes
                .push(group.labelled(&format!("An estimated {share}% outlive {end}, where the bars end.")));
        }
    }
    for (series, points) in scene.series().zip(curves) {
        figure.add(Mark::Line(points), series.ink, series.label());
    }
    scene.annotate(&mut figure, &estimates);
    Ok(figure)
}

/// Bins that hold their upper ends. The first holds both.
fn bins(sample: &Sample, estimate: &Empirical) -> Vec<Bin> {
    let edges = edges(sample, estimate).unwrap_or_default();
    // Only a first fall that is open below and may be negative has no bar to go in.
    let holds = |(edge, fall): (&f64, &Fall)| fall.from >= *edge || fall.to > *edge;
    let starts_before_falls = edges.first().zip(estimate.falls.first()).is_some_and(holds);
    let bin = |(index, pair): (usize, &[f64])| {
        let before =
            if index == 0 && starts_before_falls { estimate.start.1 } else { estimate.survival(pair[0]) };
        Bin { from: pair[0], to: pair[1], before, after: estimate.survival(pair[1]) }
    };
    edges.windows(2).enumerate().map(bin).filter(|bin| bin.to > bin.from).collect()
}

fn edges(sample: &Sample, estimate: &Empirical) -> Option<Vec<f64>> {
    let first = estimate.falls.first()?;
    let (lower, upper) = (estimate.time_at_share_of_fall(0.25)?, estimate.time_at_share_of_fall(0.75)?);
    // A far tail would leave the bulk of the data in one bar.
    let reach = if upper > lower { 8.0 * (upper - lower) } else { f64::INFINITY };
    let high = estimate.end.min(upper + reach);
    let low = match first.from {
        f64::NEG_INFINITY if first.to > 0.0 && sample.range().0 >= 0.0 => 0.0,
        f64::NEG_INFINITY => first.to,
        from => from,
    };
    // The rule of Freedman and Diaconis, kept to a number of bars that can be read.
    let wanted = 2.0 * (upper - lower) / (sample.failures() as f64).cbrt();
    let span = Some(high - low).filter(|span| span.is_normal())?;
    let most_bars = (2.0 * (sample.failures() as f64).sqrt()).clamp(2.0, 50.0);
    let width = wanted.min(span / 6.0).max(span / most_bars);

    if !sample.has_only_exact_and_right() {
        // Turnbull's curve is known only between its intervals, so no edge may cut one.
        let mut edges = vec![low];
        for fall in estimate.falls.iter().take_while(|fall| fall.from < high) {
            if fall.to - edges.last()? >= 0.7 * width || fall.after <= estimate.falls.last()?.after {
                edges.push(fall.to);
            }
        }
        return Some(edges);
    }
    let decade = 10_f64.powf(width.log10().floor());
    let width =
        decade * [1.0, 2.0, 2.5, 5.0, 10.0].into_iter().find(|digit| digit * decade >= 0.75 * width)?;
    let (from, to) = ((low / width).floor(), (high / width).ceil());
    // Edges are rounded as decimals, so that a time typed on an edge is on it.
    let edge = |k: u32| format!("{:.14e}", (from + f64::from(k)) * width).parse::<f64>().unwrap_or(f64::NAN);
    let mut edges: Vec<f64> = (0..=(to - from).min(100.0) as u32).map(edge).collect();
    edges[0] = edges[0].min(low).max(estimate.start.0);
    // Past the oldest survivor nothing is known, and a sliver of a bin before it would be all noise.
    if estimate.survival(f64::INFINITY) > 0.0 && *edges.last()? > estimate.end {
        edges.retain(|&edge| edge < estimate.end - 0.5 * width);
        edges.push(estimate.end);
    }
    Some(edges)
}
