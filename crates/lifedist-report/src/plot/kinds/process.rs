//! Plots of repairable systems, against the power law fitted to them together.

use lifedist_process::{Fit, History, MeanCumulative, PowerLaw};

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::output::{percent, rounded};
use crate::plot::empirical::staircase;
use crate::warnings::unwatched;

/// More staircases than this are only a smear.
const MOST_SYSTEMS_SHOWN: usize = 30;

struct Fleet {
    counts: MeanCumulative,
    model: Result<PowerLaw, String>,
    /// The earliest age observed, and the failures that the model expects before it.
    start: Point,
    end: f64,
    is_grouped: bool,
}

impl Fleet {
    fn new(systems: &[History]) -> Result<Self> {
        let counts = MeanCumulative::new(systems);
        if counts.steps().is_empty() {
            return Err(Error::Unsuitable("no system failed, so this plot has nothing to show".into()));
        }
        let model = Fit::new(systems).map(|fit| fit.law()).map_err(|cause| cause.to_string());
        let start = systems.iter().map(History::start).fold(f64::INFINITY, f64::min);
        let unseen =
            model.as_ref().ok().filter(|_| start > 0.0).and_then(|model| model.mean_count(start).ok());
        let end = systems.iter().map(History::end).fold(0.0, f64::max);
        let is_grouped = systems.iter().any(|system| !system.periods().is_empty());
        Ok(Self { is_grouped, counts, model, start: (start, unseen.unwrap_or(0.0)), end })
    }

    fn steps(&self) -> impl Iterator<Item = Point> {
        self.counts.steps().iter().map(|step| (step.time, self.start.1 + step.mean_count))
    }

    fn curve(&self, axis: &Axis, of: fn(&PowerLaw, f64) -> lifedist_process::Result<f64>) -> Vec<Point> {
        let Ok(model) = &self.model else { return Vec::new() };
        axis.grid(240).map(|age| (age, of(model, age).unwrap_or(f64::NAN))).collect()
    }

    /// Adds the fitted curve, or the reason why there is none, and what else the reader must know.
    fn finish(&self, figure: &mut Figure, curve: Vec<Point>) {
        match &self.model {
            Ok(model) => {
                let (alpha, beta) = (rounded(model.alpha(), 4), rounded(model.beta(), 4));
                figure.add(
                    Mark::Line(curve),
                    Ink::series(0),
                    format!("Power law (alpha {alpha}, beta {beta})"),
                );
            }
            Err(cause) => figure.warnings.push(format!("the power law is not drawn: {cause}")),
        }
        if self.is_grouped {
            figure.notes.push(
                "Each count is drawn at the end of its period; the data say nothing of the ages between."
                    .into(),
            );
        }
        if self.start.0 > 0.0 {
            figure.notes.push(format!(
                "No system was observed before age {}; the data are drawn as if each had had {} failures by then.",
                rounded(self.start.0, 6),
                rounded(self.start.1, 3)
            ));
        }
        figure.warnings.extend(unwatched(self.counts.gaps()));
    }
}

pub fn mean_cumulative(systems: &[History], time_label: &str, level: f64) -> Result<Figure> {
    let fleet = Fleet::new(systems)?;
    let x = Axis::up_to(time_label, fleet.end);
    let curve = fleet.curve(&x, PowerLaw::mean_count);
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for step in fleet.counts.steps() {
        let Ok((low, high)) = step.interval(level).map(|interval| interval.bounds()) else { continue };
        lower.push((step.time, fleet.start.1 + low));
        upper.push((step.time, fleet.start.1 + high));
    }
    // The count of a system that was not watched from new is unknown.
    let is_shown = (2..=MOST_SYSTEMS_SHOWN).contains(&systems.len())
        && systems.iter().all(|s| s.start() == 0.0 && s.observed_spans().len() == 1);
    let shown = if is_shown { systems } else { &[] };
    let heights =
        fleet.steps().chain(upper.iter().copied()).chain(curve.iter().copied()).map(|point| point.1);
    let top = heights.chain(shown.iter().map(|system| system.times().len() as f64)).filter(|y| y.is_finite());
    let y = Axis::up_to("Failures per system", top.fold(0.0, f64::max));

    let mut figure = Figure::new("Mean cumulative failures", x, y);
    for system in shown {
        let steps = system.times().chunk_by(|a, b| a == b).scan(0.0, |count, same| {
            *count += same.len() as f64;
            Some((same[0], *count))
        });
        figure.add(Mark::Line(staircase((0.0, 0.0), steps, system.end())), Ink::FAINT, "Each system");
    }
    let name =
        if systems.len() > 1 { format!("Mean of {} systems", systems.len()) } else { "Failures".into() };
    figure.add(Mark::Line(staircase(fleet.start, fleet.steps(), fleet.end)), Ink::DATA, name);
    if let (Some(&low), Some(&high)) = (lower.first(), upper.first()) {
        let band = Mark::between(staircase(low, lower, fleet.end), staircase(high, upper, fleet.end));
        figure.add(band, Ink::DATA, format!("{} pointwise band", percent(level)));
    }
    fleet.finish(&mut figure, curve);
    Ok(figure)
}

pub fn duane(systems: &[History], time_label: &str) -> Result<Figure> {
    let fleet = Fleet::new(systems)?;
    let points: Vec<Point> = fleet.steps().map(|(age, count)| (age, age / count)).collect();
    let ages = points.iter().map(|point| point.0).chain([fleet.end]);
    let x = Axis::spanning(time_label, Scale::Log, ages).with_margins();
    let (cumulative, current) = (fleet.curve(&x, PowerLaw::cumulative_mtbf), fleet.curve(&x, PowerLaw::mtbf));
    let heights = points.iter().chain(&cumulative).chain(&current).map(|point| point.1);
    let y = Axis::spanning("Mean time between failures", Scale::Log, heights).with_margins();

    let mut figure = Figure::new("Duane plot", x, y);
    figure.add(Mark::Points(points), Ink::DATA, "Cumulative MTBF");
    fleet.finish(&mut figure, cumulative);
    if !current.is_empty() {
        figure.add(Mark::Line(current), Ink::series(1), "Instantaneous MTBF");
    }
    Ok(figure)
}
