//! The Cox-Snell residuals of a regression: against the law that they should follow, or along a covariate.

use std::f64::consts::LN_2;

use lifedist_core::{Paper, Tails};

use super::{Scene, add_rows, heights, positions};
use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::plot::kinds::probability::{LEAST_TOP, axis_of_shares};

const LABEL: &str = "Cox-Snell residual, -ln S";

impl Scene<'_> {
    pub fn residuals(&self, along: Option<&str>) -> Result<Figure> {
        if along.is_some() { self.residuals_along(along) } else { self.residuals_on_paper() }
    }

    fn residuals_on_paper(&self) -> Result<Figure> {
        let sample = self.sample_of_residuals(Some)?;
        let mut points = positions(&sample, |residual| -residual)?;
        points.retain(|point| point.0 > 0.0);
        if points.is_empty() {
            return Err(Error::Unsuitable("there is no point to plot".into()));
        }
        let (least, most) =
            points.iter().fold((LEAST_TOP, LEAST_TOP), |(a, b): Point, &(_, p)| (a.min(p), b.max(p)));
        let x = Axis::spanning(LABEL, Scale::Log, points.iter().map(|point| point.0)).with_margins();
        let (low, high) = x.ends();
        let mut figure =
            Figure::new("Residuals on Weibull paper", x, axis_of_shares(Paper::Weibull, least, most).0);
        let points = points
            .into_iter()
            .map(|(residual, p)| (residual, Paper::Weibull.probability_axis(Tails::from_cdf(p))));
        figure.add(Mark::Points(points.collect()), Ink::DATA, "Failures");
        figure.add(
            Mark::Line(vec![(low, low.ln()), (high, high.ln())]),
            Ink::series(0),
            "If the model holds",
        );
        Ok(figure)
    }

    pub fn residuals_along(&self, along: Option<&str>) -> Result<Figure> {
        if self.fit.has_steps() {
            return Err(Error::settings(
                "the stress went in steps, so no residual belongs to one value of it",
            ));
        }
        let covariate = self.covariate(along)?;
        let x = Scene { uses: &[], ..*self }.axis(covariate);
        let (low, high) = x.ends();
        let mut figure = Figure::new(format!("Residuals along {}", covariate.name), x, Axis::unit(""));
        let rows = Vec::from_iter(
            self.scattered(&mut figure)?
                .into_iter()
                .filter_map(|(at, row)| Some((Self::position(covariate, &at)?, row))),
        );
        figure.y =
            Axis::spanning(LABEL, Scale::Log, heights(&rows).filter(|&height| height > 1e-8).chain([LN_2]))
                .with_margins();
        add_rows(&mut figure, &rows);
        figure.add(Mark::Line(vec![(low, LN_2), (high, LN_2)]), Ink::GUIDE, "Median, if the model holds");
        Ok(figure)
    }
}
