//! The plots of failure modes and of a forecast.

use lifedist_estimate::Bound;
use lifedist_field::{Forecast, Horizon, ModeAnalysis};

use crate::draw::{Axis, Figure, Ink, Mark, Point, SERIES};
use crate::output::escape::terminal;
use crate::output::{percent, plural, rounded};
use crate::plot::empirical::staircase;

/// The share of the units that has failed by each mode, fitted and by Aalen-Johansen.
pub fn incidences(analysis: &ModeAnalysis, time_label: &str) -> Figure {
    let oldest = analysis.sample.range().1;
    let x = Axis::up_to(time_label, oldest);
    // The ages crowd towards 0, where a falling hazard makes the curve steep.
    let ages = Vec::from_iter((0..=200).map(|k| x.value((f64::from(k) / 200.0).powi(2))));
    let mut modes = Vec::from_iter(analysis.modes.iter().zip(analysis.incidence_curves(&ages)));
    modes.sort_by_key(|(mode, _)| std::cmp::Reverse(mode.failures));
    let heights = modes.iter().flat_map(|(mode, curve)| {
        curve.last().copied().into_iter().chain(mode.steps.last().map(|step| step.1))
    });
    let y = Axis::up_to("Share of all units failed by the mode", heights.fold(0.0, f64::max));

    let mut figure = Figure::new("Failure modes", x, y);
    for (index, (mode, curve)) in modes.iter().take(SERIES).enumerate() {
        let (ink, name) = (Ink::series(index), String::from_iter(terminal(&mode.mode).chars().take(24)));
        let values = Vec::from_iter(
            mode.law.parameters().map(|(name, value)| format!("{name} {}", rounded(value, 4))),
        );
        let fitted = ages.iter().copied().zip(curve.iter().copied()).collect();
        figure.add(Mark::Line(fitted), ink, format!("{name}: {} ({})", mode.law.model(), values.join(", ")));
        if !mode.steps.is_empty() {
            let steps = staircase((0.0, 0.0), mode.steps.iter().copied(), oldest);
            figure.add(Mark::Line(steps), ink.thin_and_solid(), format!("{name}: Aalen-Johansen"));
        }
    }
    if modes.len() > SERIES {
        figure.notes.push(format!("Only the {SERIES} commonest of the {} modes are drawn.", modes.len()));
    }
    if analysis.unknown > 0 {
        figure.notes.push(format!(
            "The fitted hazards share out {} of unknown mode.",
            plural(analysis.unknown, "failure")
        ));
    }
    figure.warnings.extend(analysis.warnings.iter().map(ToString::to_string));
    figure
}

/// The failures from now on, with their prediction bounds.
pub fn failures_ahead(forecast: &Forecast, time_label: &str) -> Figure {
    let mut steps = [&forecast.curve[..], &forecast.horizons].concat();
    steps.sort_by(|a, b| a.horizon.total_cmp(&b.horizon));
    let line = |height: &dyn Fn(&Horizon) -> f64| {
        [(0.0, 0.0)]
            .into_iter()
            .chain(steps.iter().map(|at| (at.horizon, height(at))))
            .collect::<Vec<Point>>()
    };
    // A one-sided band reaches from its bound to the expected count.
    let edge =
        |end: fn(&Horizon) -> Option<u64>| line(&|at| end(at).map_or(at.expected, |count| count as f64));
    let (lower, upper, expected) = (edge(|at| at.lower), edge(|at| at.upper), line(&|at| at.expected));
    let longest = steps.last().map_or(1.0, |last| last.horizon);
    let rivals = Vec::from_iter(forecast.rivals.iter().take(SERIES - 1));
    let heights =
        upper.iter().chain(&expected).map(|point| point.1).chain(rivals.iter().map(|rival| rival.expected));
    let y = Axis::up_to("Failures from now on", heights.fold(0.0, f64::max));

    let mut figure = Figure::new("Forecast", Axis::up_to(time_label, longest), y);
    let sides =
        if forecast.bound == Bound::Both { "bounds".into() } else { format!("{} bound", forecast.bound) };
    figure.add(
        Mark::between(lower, upper),
        Ink::series(0),
        format!("{} pointwise prediction {sides}", percent(forecast.level)),
    );
    figure.add(
        Mark::Line(expected),
        Ink::series(0),
        format!("Expected under {}", forecast.fit.law().model()),
    );
    if forecast.renew {
        figure.add(
            Mark::Line(line(&|at| at.first_failures)),
            Ink::GUIDE,
            "Without the failures of replacements",
        );
    }
    for (index, rival) in rivals.into_iter().enumerate() {
        figure.add(
            Mark::Points(vec![(longest, rival.expected)]),
            Ink::series(index + 1),
            format!("Expected under {}", rival.model),
        );
    }
    let warranty =
        forecast.warranty.map_or(String::new(), |age| format!(", up to the age {}", rounded(age, 10)));
    figure.notes.push(format!("For the {} now running{warranty}.", plural(forecast.at_risk, "unit")));
    figure.warnings.extend(forecast.warnings.iter().map(ToString::to_string));
    figure
}
