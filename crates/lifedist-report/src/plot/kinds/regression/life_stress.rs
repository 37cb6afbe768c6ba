//! The lives of a regression against one covariate, with the others held.

use super::{Scene, add_rows, heights, time_at};
use crate::draw::{Axis, Figure, Ink, Mark, Scale};
use crate::error::{Error, Result};
use crate::output::life_name;

/// The shares failed whose lives are drawn. The first gets the band.
const SHARES: [f64; 3] = [0.1, 0.5, 0.9];
/// The steps along the axis at which the band is computed, and the lines.
const KNOTS: u32 = 10;
const STEPS: u32 = 60;

impl Scene<'_> {
    pub fn life_and_stress(&self, along: Option<&str>) -> Result<Figure> {
        self.require_law()?;
        let (covariate, reference) = (self.covariate(along)?, self.reference());
        if covariate.range.is_none() || !covariate.levels.is_empty() {
            return Err(Error::Settings(format!(
                "{} is a factor, and this plot needs a stress that is a number",
                covariate.name
            )));
        }
        let (x, at) = (self.axis(covariate), |value: f64| reference.clone().with(&covariate.name, value));
        // An error in the conditions of use is told here, since a line only breaks where it has no value.
        self.uses.iter().try_for_each(|at| self.fit.law_at(at).map(|_| ()))?;
        let life = |value: f64, p: f64| {
            self.fit
                .unchecked_law_at(&at(value))
                .ok()
                .and_then(|law| law.quantile(p).ok())
                .unwrap_or(f64::NAN)
        };
        let lines = SHARES.map(|p| Vec::from_iter(x.grid(STEPS).map(|value| (value, life(value, p)))));
        let mut figure = Figure::new("Life against stress", x.clone(), Axis::unit(""));

        let mut rows = Vec::new();
        for (own, residual) in if self.fit.has_steps() { Vec::new() } else { self.scattered(&mut figure)? } {
            let Some(value) = Self::position(covariate, &own) else { continue };
            let law = self.fit.unchecked_law_at(&at(value))?;
            rows.extend(residual.map(|hazard| time_at(&law, hazard)).map(|row| (value, row)));
        }
        let others = reference.only(|name| name != covariate.name);
        if others.iter().next().is_some() {
            figure.notes.push(format!(
                "At {others}. Each time is moved to the one that the model makes equivalent there."
            ));
        }
        figure.notes.extend(
            self.fit
                .has_steps()
                .then(|| "The stress went in steps, so no failure belongs to one stress.".into()),
        );

        let band =
            self.bounds(&mut figure, &Vec::from_iter(x.grid(KNOTS).map(|value| (at(value), SHARES[0]))))?;
        let of_band = band.iter().flat_map(|(bounds, _)| bounds).flat_map(|&(lower, upper)| [lower, upper]);
        let is_positive =
            self.fit.model().is_some_and(|model| model.support() == lifedist_core::Support::Positive);
        let scale = if is_positive { Scale::Log } else { Scale::Linear };
        let lives = || lines.iter().flatten().map(|point| point.1).chain(heights(&rows));
        // A band that is open on one side must not crush the rest.
        let inner = Axis::spanning("", scale.clone(), lives());
        let of_band = of_band.map(|life| inner.value(inner.share(life).clamp(-0.3, 1.3)));
        figure.y = Axis::spanning(&self.options.time_label, scale, lives().chain(of_band)).with_margins();

        if let Some((bounds, label)) = band {
            let (lower, upper) = x
                .grid(KNOTS)
                .zip(bounds)
                .map(|(value, (lower, upper))| ((value, lower), (value, upper)))
                .unzip();
            figure.add(
                Mark::between(lower, upper),
                Ink::series(0),
                format!("{label} of {}", life_name(SHARES[0])),
            );
        }
        add_rows(&mut figure, &rows);
        for (index, (line, p)) in lines.into_iter().zip(SHARES).enumerate() {
            figure.add(Mark::Line(line), Ink::series([0, 1, 4][index]), format!("{} life", life_name(p)));
        }
        for (index, value) in self.uses.iter().filter_map(|at| Self::position(covariate, at)).enumerate() {
            figure.add(
                Mark::Line(vec![(value, f64::NEG_INFINITY), (value, f64::INFINITY)]),
                Ink::GUIDE,
                if index == 0 { "In use" } else { "" },
            );
        }
        Ok(figure)
    }
}
