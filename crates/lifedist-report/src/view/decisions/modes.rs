//! Competing failure modes.

use lifedist_estimate::IntervalKind;
use lifedist_field::{Mode, ModeAnalysis, SystemLives};
use serde_json::{Map, Value, json};

use super::{named, opened, row};
use crate::options::Options;
use crate::output::{Cell, Table, View, cells, plural, rounded};
use crate::view::fit::kind_name;

/// The life of the unit with and without each mode, the law of each, and the share that fails by it.
pub fn modes(analysis: &ModeAnalysis, options: &Options) -> View {
    let (modes, summary) = (analysis.by_gain(), analysis.summary(options.unit));
    let mut view = opened(analysis, summary, &analysis.warnings, Some(&analysis.sample), lives(analysis));
    view.json.insert("modes", Value::from_iter(analysis.modes.iter().map(mode_json)));

    let kind =
        analysis.system.calibrated.as_ref().map(|_| IntervalKind::Calibrated).or(analysis.interval_kind);
    let intervals = |kind: Option<IntervalKind>| {
        kind.map_or(String::new(), |kind| format!(", with {}s", options.interval_name(kind_name(kind))))
    };
    view.text(format!("The unit as it is, and without each mode{}:", intervals(kind)));
    let mut shown = view.csv.without_empty_columns();
    shown.rows = shown.rows.map(|mut row| {
        if row[1] == Cell::Missing {
            row[1] = "(none)".into();
        }
        row
    });
    shown.columns[0].clear();
    view.table(shown);

    view.text("The law of each mode, as if it acted alone:");
    let parameters = modes.iter().flat_map(|mode| {
        let labels = |name: &str| cells![mode.mode.as_str(), mode.failures, mode.law.model().name(), name];
        mode.law.parameters().zip(&mode.parameters).map(move |((name, _), figure)| row(labels(name), *figure))
    });
    view.table(
        Table::new(["mode", "failures", "model", "parameter", "estimate", "lower", "upper"], parameters)
            .without_empty_columns(),
    );
    if analysis.unknown > 0 {
        let shares =
            Vec::from_iter(modes.iter().map(|mode| format!("{} to {}", rounded(mode.shared, 3), mode.mode)));
        view.text(format!(
            "{} of unknown mode, shared out by the hazards: {}.",
            plural(analysis.unknown, "failure"),
            shares.join(", ")
        ));
    }

    view.text(format!(
        "The share of all units that fails by each mode{}, beside the Aalen-Johansen estimate:",
        intervals(analysis.interval_kind)
    ));
    view.table(incidences(&modes));
    view.text(format!(
        "loglik {:.3}, aic {:.3}. The modes are taken to be independent, which the data cannot test.",
        analysis.loglik, analysis.aic
    ));
    let oldest = analysis.sample.range().1;
    let units = || modes.iter().map(|mode| &mode.without.lives).chain([&analysis.system.lives]);
    let ages = units().flat_map(|unit| {
        unit.lives.iter().filter_map(|life| life.age.estimate).chain(unit.mean_life.estimate)
    });
    if ages.chain(options.at.iter().copied()).any(|age| age > oldest) {
        view.notes.push(format!(
            "no unit was observed past {}, so figures beyond that rest on the models alone",
            rounded(oldest, 6)
        ));
    }
    view.into()
}

/// Each figure to quote, for the unit as it is and then without each mode, with its ratio to the first.
fn lives(analysis: &ModeAnalysis) -> Table {
    let figures = |unit: &SystemLives| Vec::from_iter(named(unit.to_quote()));
    let without = Vec::from_iter(
        analysis.by_gain().into_iter().map(|mode| (mode.mode.as_str(), figures(&mode.without))),
    );
    let mut rows = Vec::new();
    for (k, (name, now)) in figures(&analysis.system).into_iter().enumerate() {
        rows.push([row(cells![name.as_str(), None::<&str>], now), vec![Cell::Missing]].concat());
        for (mode, figures) in &without {
            let gain = figures[k]
                .1
                .estimate
                .zip(now.estimate)
                .filter(|(_, now)| *now > 0.0)
                .map(|(then, now)| then / now);
            rows.push(
                [row(cells![name.as_str(), *mode], figures[k].1), vec![Cell::with_digits(gain, 3)]].concat(),
            );
        }
    }
    Table::new(["quantity", "without", "estimate", "lower", "upper", "ratio"], rows)
}

fn incidences(modes: &[&Mode]) -> Table {
    let mut rows = Vec::new();
    for mode in modes {
        let shown = |time: Cell, shares: [Option<f64>; 6]| {
            [vec![mode.mode.as_str().into(), time], shares.map(|share| Cell::with_digits(share, 3)).into()]
                .concat()
        };
        for (fitted, observed) in mode.incidence.iter().zip(&mode.aalen_johansen) {
            let (own, plain) = (fitted.share, observed.share);
            rows.push(shown(
                fitted.time.into(),
                [own.estimate, own.lower, own.upper, plain.estimate, plain.lower, plain.upper],
            ));
        }
        rows.push(shown(f64::INFINITY.into(), [Some(mode.eventual_share), None, None, None, None, None]));
    }
    Table::new(["mode", "by age", "fitted", "lower", "upper", "Aalen-Johansen", "lower", "upper"], rows)
        .without_empty_columns()
}

/// The law as every command gives one, and its intervals by name.
fn mode_json(mode: &Mode) -> Value {
    let mut fields = Map::new();
    for (key, value) in json!(mode).as_object().cloned().unwrap_or_default() {
        match key.as_str() {
            "law" => fields.insert(key, crate::view::law::json(&mode.law)),
            "parameters" => {
                let ends = mode
                    .parameters
                    .iter()
                    .map(|figure| json!(figure.lower.or(figure.upper).map(|_| [figure.lower, figure.upper])));
                fields.insert(
                    "intervals".into(),
                    mode.law.parameters().map(|(name, _)| name).zip(ends).collect(),
                )
            }

            _ => fields.insert(key, value),
        };
    }

    fields.into()
}
