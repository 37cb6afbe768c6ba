//! A regression on probability paper: a line for each level of the test, and one for each condition of use.

use lifedist_core::{Law, Paper, Tails};
use lifedist_estimate::regression::Conditions;

use super::{Scene, positions, time_at};
use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::plot::fitted::odds_grid;
use crate::plot::kinds::probability::{LEAST_TOP, axis_of_shares, paper, title};

const MOST_LEVELS: usize = 12;
/// The shares failed at which a band is computed. It is smooth, and each takes a thousand refits to calibrate.
const KNOTS: u32 = 10;

/// The points of one sample, and the law that they should follow if it has a finite estimate.
struct Series {
    label: String,
    points: Vec<Point>,
    law: Option<Law>,
}

impl Scene<'_> {
    /// A series for each level. Without a few levels, one of all rows as they would be at the reference conditions.
    fn series(&self, notes: &mut Vec<String>) -> Result<Vec<Series>> {
        let of = |label: String, sample: &lifedist_core::Sample, law: Option<Law>| {
            let points = positions(sample, |age| {
                law.as_ref().and_then(|law| law.ln_tails(age).ok()).map_or(0.0, |tails| tails.ln_sf)
            })?;
            Ok(Series {
                label: if sample.failures() == 0 { format!("{label} (no failure)") } else { label },
                points,
                law,
            })
        };
        if let Some(levels) = self.fit.levels(MOST_LEVELS) {
            return levels
                .iter()
                .map(|(at, sample)| of(at.to_string(), sample, self.fit.law_at(at).ok()))
                .collect();
        }
        let at = self.reference();
        let law = self.fit.law_at(&at)?;
        let sample = self.sample_of_residuals(|row| row.map(|hazard| time_at(&law, hazard)))?;
        notes.push(
            "Each time is moved to the one that the model makes equivalent at the conditions in the legend."
                .into(),
        );
        Ok(vec![of(format!("All rows, as at {at}"), &sample, Some(law))?])
    }

    pub fn on_paper(&self, asked: Option<Paper>) -> Result<Figure> {
        self.require_law()?;
        let mut notes = Vec::new();
        let series = self.series(&mut notes)?;
        let points = || series.iter().flat_map(|series| &series.points);
        let first = points()
            .map(|point| point.0)
            .reduce(f64::min)
            .ok_or(Error::Unsuitable("there is no point to plot".into()))?;
        let paper = paper(asked, self.fit.model().and_then(|model| model.description().paper()), first)?;
        let (least, most) = points().fold((0.05, LEAST_TOP), |(a, b): Point, &(_, p)| (a.min(p), b.max(p)));
        let ((y, odds), height) =
            (axis_of_shares(paper, least, most), |tails: Tails| paper.probability_axis(tails));

        let uses: Vec<(&Conditions, Law)> =
            self.uses.iter().map(|at| Ok((at, self.fit.law_at(at)?))).collect::<Result<_>>()?;
        let laws =
            series.iter().filter_map(|series| series.law.as_ref()).chain(uses.iter().map(|(_, law)| law));
        let reach = laws.flat_map(|law| [0.1, most].map(|p| law.quantile(p).unwrap_or(f64::NAN)));
        let scale = if paper.has_log_time() { Scale::Log } else { Scale::Linear };
        let x = Axis::spanning(&self.options.time_label, scale, points().map(|point| point.0).chain(reach))
            .with_margins();
        let mut figure = Figure::new(title(paper), x, y);
        figure.notes = notes;

        let beyond = (odds.0 - 1.0, odds.1 + 1.0);
        let line = |law: &Law| {
            Mark::Line(
                odds_grid(beyond, 200)
                    .map(|tails| (law.time_at(tails).unwrap_or(f64::NAN), height(tails)))
                    .collect(),
            )
        };
        // Black is kept for the conditions of use.
        let ink = |index: usize| Ink { marker: index, ..Ink::series(index % 6) };
        for (index, Series { label, points, law }) in series.iter().enumerate() {
            let (has_points, points) =
                (!points.is_empty(), points.iter().map(|&(time, p)| (time, height(Tails::from_cdf(p)))));
            law.iter().for_each(|law| {
                figure.add(line(law), Ink { width: 1.4, ..ink(index) }, if has_points { "" } else { label })
            });
            if has_points {
                figure.add(Mark::Points(points.collect()), ink(index).thin_and_solid(), label);
            }
        }
        for (index, (at, law)) in uses.iter().enumerate() {
            let (ink, knots) = (
                Ink { colour: Ink::series(6).colour, ..Ink::series(index) },
                odds_grid((odds.0 - 0.2, odds.1 + 0.2), KNOTS),
            );
            figure.add(line(law), ink, format!("In use: {at}"));
            if let Some((bounds, label)) = self.bounds(
                &mut figure,
                &Vec::from_iter(knots.clone().map(|tails| ((*at).clone(), tails.cdf()))),
            )? {
                let (lower, upper) = bounds
                    .into_iter()
                    .zip(knots.map(height))
                    .map(|((lower, upper), y)| ((lower, y), (upper, y)))
                    .unzip();
                figure.add(Mark::between(lower, upper), ink, if index == 0 { label } else { String::new() });
            }
        }
        Ok(figure)
    }
}
