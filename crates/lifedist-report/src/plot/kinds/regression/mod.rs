//! The plots of a regression, and what they share.

mod life_stress;
mod paper;
mod residuals;

use lifedist_core::{Law, Row, Sample, SampleBuilder, Tails};
use lifedist_estimate::regression::{Conditions, Covariate, Regression};
use lifedist_estimate::{Bound, Method};

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::percent;
use crate::plot::Group;
use crate::plot::empirical::{Empirical, ranked_positions};
use crate::view::fit::kind_name;

/// More rows than this would only blacken a scatter of points.
const MOST_POINTS: usize = 3000;

pub struct Scene<'a> {
    pub fit: &'a Regression,
    pub uses: &'a [Conditions],
    pub options: &'a Options,
    pub has_band: bool,
}

/// The time at which `law` has this cumulative `hazard`.
fn time_at(law: &Law, hazard: f64) -> f64 {
    law.time_at(Tails::from_ln_sf(-hazard)).unwrap_or(f64::NAN)
}

/// The plotting positions of `sample`. If every unit entered late, `ln_sf` says how many had failed before the first did.
fn positions(sample: &Sample, ln_sf: impl Fn(f64) -> f64) -> Result<Vec<Point>> {
    if sample.failures() == 0 {
        return Ok(Vec::new());
    }
    if sample.is_right_truncated() {
        return Err(Error::Unsuitable(
            "right-truncated rows do not show what share of the units has failed, which this plot needs; --kind life-stress does not".into(),
        ));
    }
    if let Some((_, points)) = ranked_positions(sample) {
        return Ok(points);
    }
    let estimate = Empirical::new(&Group { name: None, sample: sample.clone(), fits: Vec::new() }, 0.95)?;
    let reached = if estimate.start.0.is_finite() { ln_sf(estimate.start.0).exp() } else { 1.0 };
    let points = estimate.positions(sample).1.into_iter();
    Ok(points.map(|(time, p)| (time, if reached < 1.0 { 1.0 - reached * (1.0 - p) } else { p })).collect())
}

impl Scene<'_> {
    fn require_law(&self) -> Result<()> {
        self.fit
            .model()
            .map(|_| ())
            .ok_or(Error::settings("the Cox model has no law to draw; its plot is --kind residuals"))
    }

    /// The Cox-Snell residuals as a sample, each `moved`, without any whose times have rounded together.
    fn sample_of_residuals(&self, moved: impl Fn(Row) -> Option<Row>) -> Result<Sample> {
        let mut sample = SampleBuilder::new();
        self.fit.each_residual(|residual| drop(moved(residual.cox_snell).map(|row| sample.push(row))))?;
        Ok(sample.build()?)
    }

    /// The first conditions of use, or else some among the data.
    fn reference(&self) -> Conditions {
        self.uses.iter().take(1).fold(self.fit.typical_conditions(), Conditions::updated)
    }

    /// The covariate with this name, or else the first stress, or else the first of any kind.
    fn covariate(&self, name: Option<&str>) -> Result<&Covariate> {
        let all = self.fit.covariates();
        let found = match name {
            Some(name) => all.iter().find(|covariate| covariate.name.to_lowercase() == name.to_lowercase()),
            None => all
                .iter()
                .find(|covariate| covariate.range.is_some_and(|range| range != (0.0, 1.0)))
                .or(all.first()),
        };
        let names = Vec::from_iter(all.iter().map(|covariate| covariate.name.as_str())).join(", ");
        found.ok_or(Error::Settings(if all.is_empty() {
            "this plot needs a term".into()
        } else {
            format!("--along must be one of {names}")
        }))
    }

    /// Where the conditions `at` lie along `covariate`: at its value, or at the place of its level.
    fn position(covariate: &Covariate, at: &Conditions) -> Option<f64> {
        let text = at.loosely(&covariate.name)?;
        match covariate.range {
            Some(_) => text.parse().ok(),
            None => covariate.levels.iter().position(|level| level == text).map(|place| place as f64),
        }
    }

    /// An axis for `covariate` and its values of use, on the scale on which its term is straight.
    fn axis(&self, covariate: &Covariate) -> Axis {
        let Some((low, high)) = covariate.range else {
            return Axis::spanning(
                &covariate.name,
                Scale::Names(covariate.levels.clone()),
                [-0.5, covariate.levels.len() as f64 - 0.5],
            );
        };
        let (label, scale) = match covariate.unit.as_deref() {
            Some(unit) => {
                let zero = [("Celsius", -273.15), ("Fahrenheit", -459.67)]
                    .iter()
                    .find(|(name, _)| *name == unit)
                    .map_or(0.0, |&(_, zero)| zero);
                (format!("{} ({unit}, on the Arrhenius scale)", covariate.name), Scale::Reciprocal(zero))
            }
            None => (
                covariate.name.clone(),
                if self.fit.is_logarithmic_in(&covariate.name) { Scale::Log } else { Scale::Linear },
            ),
        };
        let uses = self.uses.iter().filter_map(|at| Self::position(covariate, at));
        Axis::spanning(label, scale, [low, high].into_iter().chain(uses)).with_margins()
    }

    /// Up to [`MOST_POINTS`] rows of Cox-Snell residuals, each with its conditions.
    fn scattered(&self, figure: &mut Figure) -> Result<Vec<(Conditions, Row)>> {
        let mut residuals = Vec::new();
        self.fit.each_residual(|residual| residuals.push(residual.cox_snell))?;
        let stride = residuals.len().div_ceil(MOST_POINTS);
        figure.notes.extend((stride > 1).then(|| format!("One row in {stride} is drawn.")));
        let drawn = residuals.into_iter().enumerate().step_by(stride);
        Ok(Vec::from_iter(drawn.filter_map(|(k, row)| Some((self.fit.conditions_of(k)?, row)))))
    }

    /// The bounds on the life at each of the `points`, with the label of their band. A one-sided
    /// band reaches from its bound to the estimate.
    fn bounds(
        &self,
        figure: &mut Figure,
        points: &[(Conditions, f64)],
    ) -> Result<Option<(Vec<Point>, String)>> {
        if !self.has_band {
            return Ok(None);
        }
        let (Some(kind), lives) = self.fit.band(&self.options.confidence(Method::Mle, 1)?, points)? else {
            return Ok(None);
        };
        let ends = |life: &lifedist_estimate::Estimate| match (life.interval, self.options.bound) {
            (None, _) => (f64::NAN, f64::NAN),
            (Some(life), Bound::Lower) => (life.lower, life.estimate),
            (Some(life), Bound::Upper) => (life.estimate, life.upper),
            (Some(life), _) => life.bounds(),
        };
        if kind == lifedist_estimate::IntervalKind::Wald
            && self.options.interval.is_none()
            && self.fit.sample()?.failures() < 100
        {
            figure.warnings.push(
                "with so few failures the Wald band is too narrow; --interval calibrated is safer".into(),
            );
        }
        let sides = if self.options.bound == Bound::Both {
            "band".into()
        } else {
            format!("{} bound", self.options.bound)
        };
        Ok(Some((
            lives.iter().map(ends).collect(),
            format!("{} pointwise {} {sides}", percent(self.options.level), kind_name(kind)),
        )))
    }
}

/// Adds rows whose times are heights, each at its place along the horizontal axis.
fn add_rows(figure: &mut Figure, rows: &[(f64, Row)]) {
    use lifedist_core::Lifetime::{Exact, Interval, Left, Right};
    let mut kinds: [Vec<Point>; 4] = Default::default();
    for &(x, row) in rows {
        match row.lifetime {
            Exact(y) => kinds[0].push((x, y)),
            Right(y) => kinds[1].push((x, y)),
            Left(y) | Interval(0.0, y) => kinds[2].push((x, y)),
            Interval(lower, upper) => kinds[3].extend([(x, lower), (x, upper), (f64::NAN, f64::NAN)]),
        }
    }
    let [failures, survivors, earlier, intervals] = kinds;
    let marks = [
        (!failures.is_empty(), Mark::Points(failures), Ink::DATA, "Failures"),
        (
            !survivors.is_empty(),
            Mark::Points(survivors),
            Ink { marker: 2, ..Ink::series(2) },
            "Still running",
        ),
        (!earlier.is_empty(), Mark::Points(earlier), Ink { marker: 3, ..Ink::series(3) }, "Failed earlier"),
        (!intervals.is_empty(), Mark::Line(intervals), Ink { width: 2.5, ..Ink::DATA }, "Failed in between"),
    ];
    marks.into_iter().filter(|mark| mark.0).for_each(|(_, mark, ink, label)| figure.add(mark, ink, label));
}

/// The finite ends of the lifetimes in `rows`.
fn heights(rows: &[(f64, Row)]) -> impl Iterator<Item = f64> {
    rows.iter()
        .flat_map(|(_, row)| <[f64; 2]>::from(row.lifetime.bounds()))
        .filter(|height| height.is_finite())
}
