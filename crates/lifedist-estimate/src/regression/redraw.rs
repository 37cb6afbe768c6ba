//! Draws the lives of a regression's units anew, and observes them as the real ones were.

use lifedist_core::random::Stream;
use lifedist_core::{Law, Observations, Row};

use super::fitted::Fitted;
use super::likelihood::Stepped;
use super::solution::Solution;
use super::steps::Steps;
use super::units::Units;
use crate::design::ByUnit;
use crate::{Design, Error, Result, StoppedAt};

/// A test has cells, each with a way of its own to be stopped and inspected, if it has at most this
/// many levels, with at least this many units in each on average.
const MOST_CELLS: usize = 200;
const UNITS_IN_A_CELL: f64 = 4.0;

pub(super) enum Redraw {
    /// For each level: the place of its covariates, its law and its design. With steps, and the rates
    /// at which they wear, those are of exposures.
    Cells(Vec<(u32, Law, Design)>, Option<(Steps, Vec<f64>)>),
    /// The design of all rows, and the place and law of each.
    Units(ByUnit, Vec<(u32, Law)>),
}

impl Redraw {
    pub fn new(fitted: &Fitted, stop: Option<StoppedAt>) -> Result<Self> {
        let (Fitted { experiment, units, .. }, Solution { equation, z, .. }) = (fitted, &fitted.solution);
        let laws = equation.laws.as_ref().ok_or_else(|| {
            Error::Terms(
                "the Cox model has no law to draw lives from, so its intervals are wald or profile".into(),
            )
        })?;
        let site = |place: u32| equation.site(&experiment.covariates.values, place);
        let cells = match experiment.steps {
            Some(_) => units.grouped(usize::MAX, |place| vec![place.into()]),
            None => units.levels(
                &experiment.covariates,
                MOST_CELLS.min((units.counts().1 / UNITS_IN_A_CELL) as usize),
            ),
        };
        let Some(cells) = cells else {
            let own = units.places.iter().map(|&place| Ok((place, equation.law(z, &site(place))?)));
            return Ok(Self::Units(
                ByUnit::new(units.rows().copied().collect(), laws.model().support().ends().0)?,
                own.collect::<Result<_>>()?,
            ));
        };
        let steps = experiment.steps.clone().map(|steps| {
            (steps, Stepped::rates(&fitted.likelihood, &z[equation.predictors[0].coordinates()]))
        });
        let cell = |cell: &Vec<u32>| {
            let (place, mut sample) =
                (units.places[cell[0] as usize], units.sample(cell.iter().map(|&k| k as usize))?);
            let mut links = equation.links(laws, z, &site(place));
            if let (Some((steps, rates)), Some(effect)) = (&steps, links.last_mut()) {
                (sample, *effect) = (sample.map(|t| steps.exposure(place, rates, t))?, 0.0);
            }
            let law = laws.conditional.law_from_values(&links)?;
            // A cell without a failure cannot have stopped at one.
            let design = Design::faithful(&sample, &law, stop.filter(|_| !sample.exact().is_empty()))?;
            Ok((place, law, design))
        };
        Ok(Self::Cells(cells.iter().map(cell).collect::<Result<_>>()?, steps))
    }

    pub fn draw(&self, rng: &mut Stream) -> Result<Units> {
        let (mut rows, mut places) = (Vec::<Row>::new(), Vec::new());
        match self {
            Self::Cells(cells, steps) => {
                for (place, law, design) in cells {
                    let sample = design.draw(law, rng)?;
                    match steps {
                        None => rows.extend(sample.rows()),
                        Some((steps, rates)) => rows.extend(
                            sample
                                .rows()
                                .filter_map(|row| row.map(|exposure| steps.time(*place, rates, exposure))),
                        ),
                    }
                    places.resize(rows.len(), *place);
                }
            }
            Self::Units(design, laws) => {
                for (index, (place, law)) in laws.iter().enumerate() {
                    design.draw(index, law, rng, &mut |row| {
                        rows.push(row);
                        Ok(())
                    })?;
                    places.resize(rows.len(), *place);
                }
            }
        }
        Ok(Units::placed(Observations::new(rows)?, places))
    }
}
