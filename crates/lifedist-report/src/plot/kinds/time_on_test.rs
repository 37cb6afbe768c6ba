//! The scaled total-time-on-test curve.

use lifedist_core::Law;
use lifedist_core::nonparametric::scaled_time_on_test;

use crate::draw::{Axis, Figure, Ink, Mark, Point};
use crate::error::{Error, Result};
use crate::plot::Scene;

pub fn scaled(scene: &Scene) -> Result<Figure> {
    let (x, y) = (Axis::unit("Share of the failures"), Axis::unit("Share of the total time on test"));
    let mut figure = Figure::new("Total time on test", x, y);
    for (index, group) in scene.groups.iter().enumerate() {
        let points = scaled_time_on_test(&group.sample)
            .map_err(|cause| Error::Unsuitable(group.labelled(&cause.to_string())))?;
        let ink = if scene.is_grouped() && group.fits.is_empty() {
            Ink::series(index)
        } else {
            scene.data_ink(index)
        };
        figure.add(Mark::Line(points), ink, group.labelled("Data"));
    }
    for series in scene.series() {
        match transform(series.fit.law()).filter(|_| series.group.sample.is_complete()) {
            Some(points) => figure.add(Mark::Line(points), series.ink, series.label()),
            None => figure.warnings.push(format!(
                "{} is not drawn: that needs a complete sample and a law of positive times with a mean",
                series.name()
            )),
        }
    }
    figure.add(Mark::Line(vec![(0.0, 0.0), (1.0, 1.0)]), Ink::GUIDE, "Constant hazard");
    figure.notes.push("A concave curve means a rising hazard, and a convex one a falling hazard.".into());
    Ok(figure)
}

/// The share of the mean life that is lived before each quantile.
fn transform(law: &Law) -> Option<Vec<Point>> {
    let mean = law.mean().ok().filter(|_| law.cdf(0.0).is_ok_and(|negative| negative < 1e-6))?;
    let point = |step: u32| {
        let p = 0.5 - 0.5 * (std::f64::consts::PI * f64::from(step) / 60.0).cos();
        Some((p, 1.0 - (1.0 - p) * law.mean_residual_life(law.quantile(p).ok()?).ok()? / mean))
    };
    [Some((0.0, 0.0))].into_iter().chain((1..60).map(point)).chain([Some((1.0, 1.0))]).collect()
}
