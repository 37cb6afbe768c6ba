//! Box and violin plots, one row for each group.

use lifedist_core::Times;
use lifedist_core::nonparametric::Summary;

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::plot::{Group, Scene};

/// An empty figure, and the height and the quartiles of each group.
fn rows(scene: &Scene, title: &str) -> Result<(Figure, Vec<(f64, Summary)>)> {
    if let Some(group) = scene.groups.iter().find(|group| !group.sample.is_complete()) {
        return Err(Error::Unsuitable(group.labelled(
            "this plot needs exact times, and censoring, entry or truncation ages would bias it; try --kind survival",
        )));
    }
    let name = |group: &Group| group.short_name().unwrap_or_else(|| format!("n = {}", group.sample.size()));
    let top = scene.groups.len() as f64 - 1.0;
    let names = Scale::Names(scene.groups.iter().rev().map(name).collect());
    let (low, high) = scene.range();
    let x = Axis::spanning(&scene.time_label, scene.time_axis(&scene.estimates()?).scale, [low, high]);
    let figure = Figure::new(title, x.with_margins(), Axis::spanning("", names, [-0.6, top + 0.6]));
    let row = |(index, group): (usize, &Group)| Ok((top - index as f64, Summary::new(&group.sample)?));
    Ok((figure, scene.groups.iter().enumerate().map(row).collect::<Result<_>>()?))
}

fn add_quartiles(figure: &mut Figure, row: f64, half_height: f64, summary: &Summary) {
    let (bottom, top) = (row - half_height, row + half_height);
    let middle = Mark::boxes([((summary.lower_quartile, bottom), (summary.upper_quartile, top))]);
    figure.add(middle, Ink::DATA, "Quartiles");
    let median = Mark::Line(vec![(summary.median, bottom), (summary.median, top)]);
    figure.add(median, Ink { width: 2.5, ..Ink::DATA }, "Median");
}

pub fn boxes(scene: &Scene) -> Result<Figure> {
    let (mut figure, rows) = rows(scene, "Box plot")?;
    for (group, (row, summary)) in scene.groups.iter().zip(rows) {
        add_quartiles(&mut figure, row, 0.28, &summary);
        let (lower, upper) = (summary.lower_quartile, summary.upper_quartile);
        let fences = lower - 1.5 * (upper - lower)..=upper + 1.5 * (upper - lower);
        let (inside, outside): (Vec<f64>, Vec<f64>) =
            group.sample.exact().times().iter().partition(|time| fences.contains(*time));
        let ends = inside.iter().fold((lower, upper), |(low, high), &time| (low.min(time), high.max(time)));
        for (hinge, end) in [(lower, ends.0), (upper, ends.1)] {
            let whisker = vec![(hinge, row), (end, row), (end, row - 0.12), (end, row + 0.12)];
            figure.add(Mark::Line(whisker), Ink::DATA, "Within 1.5 box lengths");
        }
        if !outside.is_empty() {
            figure.add(
                Mark::Points(outside.iter().map(|&time| (time, row)).collect()),
                Ink::series(0),
                "Beyond",
            );
        }
    }
    Ok(figure)
}

pub fn violins(scene: &Scene) -> Result<Figure> {
    let (mut figure, rows) = rows(scene, "Violin plot")?;
    let label =
        if figure.x.scale == Scale::Log { "Kernel density of the logarithm" } else { "Kernel density" };
    for (group, (row, summary)) in scene.groups.iter().zip(rows) {
        let density = smoothed(group.sample.exact(), &summary, &figure.x);
        let side = |sign: f64| density.iter().map(move |&(time, width)| (time, row + sign * 0.45 * width));
        figure.add(Mark::Shapes(vec![side(1.0).chain(side(-1.0).rev()).collect()]), Ink::series(0), label);
        add_quartiles(&mut figure, row, 0.08, &summary);
    }
    Ok(figure)
}

/// A Gaussian kernel estimate along `axis`, cut at the extremes and with a peak of 1.
fn smoothed(times: &Times, summary: &Summary, axis: &Axis) -> Vec<Point> {
    const CELLS: usize = 400;
    let (from, span) = (axis.share(summary.min), axis.share(summary.max) - axis.share(summary.min));
    if span <= 0.0 {
        return Vec::new();
    }
    let place = |time: f64| (axis.share(time) - from) / span * CELLS as f64;
    let mut weights = [0.0; CELLS + 1];
    for (time, count) in times.iter() {
        weights[(place(time).round() as usize).min(CELLS)] += count / times.total();
    }
    let sum =
        |of: &dyn Fn(f64) -> f64| weights.iter().zip(0..).map(|(w, k)| w * of(f64::from(k))).sum::<f64>();
    let mean = sum(&|cell| cell);
    let deviation = sum(&|cell| (cell - mean).powi(2)).sqrt();
    let robust = (place(summary.upper_quartile) - place(summary.lower_quartile)) / 1.34;
    // Silverman's rule.
    let spread = if robust > 0.0 { deviation.min(robust) } else { deviation };
    let bandwidth = (0.9 * spread * times.total().powf(-0.2)).max(1.0);
    let density = |at: usize| sum(&|cell| (-0.5 * ((cell - at as f64) / bandwidth).powi(2)).exp());
    let densities: Vec<f64> = (0..=CELLS).map(density).collect();
    let peak = densities.iter().copied().fold(0.0, f64::max);
    let time = |cell: usize| axis.value(from + span * cell as f64 / CELLS as f64);
    densities.iter().enumerate().map(|(cell, density)| (time(cell), density / peak)).collect()
}
