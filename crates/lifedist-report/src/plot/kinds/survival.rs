//! The survival curve, and its complement the cdf.

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::Result;
use crate::output::percent;
use crate::plot::Scene;
use crate::plot::empirical::{Empirical, Fall, staircase};
use crate::plot::fitted::{add_bands, curve};

pub fn surviving(scene: &Scene) -> Result<Figure> {
    figure(scene, "Survival", "Share surviving", |survival| survival)
}

pub fn failed(scene: &Scene) -> Result<Figure> {
    figure(scene, "Cumulative distribution", "Share failed", |survival| 1.0 - survival)
}

fn figure(scene: &Scene, title: &str, label: &str, height: fn(f64) -> f64) -> Result<Figure> {
    let estimates = scene.estimates()?;
    let x = scene.time_axis(&estimates);
    // With few failures the whole curve would lie along an edge of the frame.
    let observed = estimates.iter().map(|estimate| estimate.survival(f64::INFINITY));
    let fitted = scene.series().filter_map(|series| series.fit.law().sf(x.ends().1).ok());
    let fall = 2.0 * (1.0 - observed.chain(fitted).fold(1.0, f64::min));
    let (y, top_odds) = if fall > 0.0 && fall < 0.7 {
        (
            Axis::spanning(label, Scale::Linear, [height(1.0 + 0.02 * fall), height(1.0 - fall)]),
            fall.ln() + 1.5,
        )
    } else {
        (Axis::unit(label), 8.0)
    };
    let mut figure = Figure::new(title, x, y);
    for (index, (group, estimate)) in scene.groups.iter().zip(&estimates).enumerate() {
        let ink = scene.data_ink(index);
        add_estimate(&mut figure, estimate, ink, group.labelled(estimate.name), height);
        // Two bands on one curve could not be told apart.
        if group.fits.is_empty() {
            let label = group.labelled(&format!("{} pointwise band", percent(scene.level)));
            band(estimate, height).into_iter().for_each(|band| figure.add(band, ink, &label));
        }
        let survivors = group.sample.right_censored().times();
        if group.sample.has_only_exact_and_right() && (1..=200).contains(&survivors.len()) {
            let marks = survivors.iter().map(|&age| (age, height(estimate.survival(age)))).collect();
            figure.add(Mark::Strokes(marks), ink, group.labelled("Survivors"));
        }
    }
    for series in scene.series() {
        let points = curve(series.fit.law(), &figure.x, |law, time| law.sf(time).ok().map(height));
        figure.add(Mark::Line(points), series.ink, series.label());
    }
    add_bands(&mut figure, scene, (top_odds.min(0.0) - 9.0, top_odds), |tails| height(tails.sf()));
    scene.annotate(&mut figure, &estimates);
    Ok(figure)
}

/// Inside an interval the data do not say where the curve falls, so there it is a box.
fn add_estimate(figure: &mut Figure, estimate: &Empirical, ink: Ink, label: String, height: fn(f64) -> f64) {
    let corners = |fall: &Fall| ((fall.from, height(fall.before)), (fall.to, height(fall.after)));
    let mut line = vec![(estimate.start.0, height(estimate.start.1))];
    let mut boxes = Vec::new();
    for (top, bottom) in estimate.falls.iter().map(corners) {
        line.push(top);
        if figure.x.share(bottom.0) - figure.x.share(top.0) > 0.002 {
            line.push((f64::NAN, f64::NAN));
            boxes.push((top, bottom));
        }
        line.push(bottom);
    }
    line.push((estimate.end, height(estimate.survival(f64::INFINITY))));
    if boxes.is_empty() {
        figure.add(Mark::Line(line), ink, label);
    } else {
        figure.add(Mark::Line(line), ink, "");
        figure.add(Mark::boxes(boxes), ink, format!("{label} (anywhere in a box)"));
    }
}

fn band(estimate: &Empirical, height: fn(f64) -> f64) -> Option<Mark> {
    let edge = |side: fn((f64, f64)) -> f64| {
        let step = |fall: &Fall| Some((fall.to, height(side(fall.bounds?))));
        let steps: Vec<Point> = estimate.falls.iter().map_while(step).collect();
        Some(staircase(*steps.first()?, steps, estimate.end))
    };
    Some(Mark::between(edge(|bounds| bounds.0)?, edge(|bounds| bounds.1)?))
}
