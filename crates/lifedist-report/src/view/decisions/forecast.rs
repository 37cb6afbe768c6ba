//! The failures to come.

use std::sync::Arc;

use lifedist_estimate::Bound;
use lifedist_field::{Forecast, UnitAtRisk};
use serde_json::json;

use super::opened;
use crate::error::Result;
use crate::options::Options;
use crate::output::{Cell, Draft, Items, List, Table, View, cells, percent, rounded};
use crate::view::fit;

/// A person sees at most this many of the units. CSV and JSON have them all.
const SHOWN_UNITS: usize = 20;

/// The failures by each horizon, and the units by their risk if the forecast has them.
pub fn forecast(forecast: &Forecast, options: &Options) -> Result<View> {
    let rows = forecast.horizons.iter().map(|at| {
        cells![
            at.horizon,
            Cell::with_digits(at.expected, 5),
            at.lower,
            at.upper,
            Cell::with_digits(at.first_failures, 5)
        ]
    });
    let horizons = Table::new(["horizon", "expected", "lower", "upper", "first_failures"], rows);
    let (fitted, summary) = (&forecast.fit, forecast.summary(options.unit));
    let mut without_units = forecast.clone();
    let units = without_units.units.take();
    let mut view =
        opened(&without_units, summary, &forecast.warnings, Some(fitted.sample()), horizons.clone());
    // The refits and the one-sided bounds that were asked for are those of the forecast.
    let mut of_fit = options.with_plain_intervals(fitted.method());
    (of_fit.bootstrap, of_fit.bound) = (None, Bound::Both);
    view.json.insert("fit", fit::object(fitted, &fit::estimates(fitted, &of_fit)?, of_fit.level));

    let bounds = match forecast.bound {
        Bound::Both => format!("{} prediction bounds", percent(forecast.level)),
        bound => format!("a one-sided {} {bound} bound", percent(forecast.level)),
    };
    let error = if fitted.free_parameters() > 0 {
        "allowing for the error of the fit"
    } else {
        "taking the law as exact"
    };
    let warranty =
        forecast.warranty.map_or(String::new(), |age| format!(" up to the age {}", rounded(age, 10)));
    view.text(format!("Failures from now on{warranty}, with {bounds}, {error}:"));
    view.table(horizons.select(|name, has_value| has_value && (forecast.renew || name != "first_failures")));
    if let Some(last) = forecast.longest().filter(|_| forecast.renew && forecast.bound == Bound::Upper) {
        let (spares, enough) =
            (last.upper.unwrap_or_default(), rounded(100.0 * last.probability_enough.unwrap_or_default(), 3));
        view.text(format!(
            "A stock of {spares} spares lasts to {} with a chance of {enough}%.",
            rounded(last.horizon, 10)
        ));
    }
    let values = Vec::from_iter(
        fitted.law().parameters().map(|(name, value)| format!("{name} {}", rounded(value, 6))),
    );
    let mut basis = format!("The law is {} with {}.", fitted.law().model(), values.join(", "));
    let rivals = Vec::from_iter(
        forecast.rivals.iter().map(|rival| format!("{} {}", rival.model, rounded(rival.expected, 3))),
    );
    if let Some(last) = forecast.longest().filter(|_| !rivals.is_empty()) {
        basis += &format!(
            " By {}, models that fit about as well or better expect: {}.",
            rounded(last.horizon, 10),
            rivals.join(", ")
        );
    }
    view.text(basis);
    if let Some(refits) = forecast.bootstrap.filter(|refits| refits.failed > 0) {
        view.notes.push(format!(
            "of {} simulated samples, {} had too few failures or no fit, and were left out",
            refits.replicates, refits.failed
        ));
    }
    units.into_iter().for_each(|units| add_units(&mut view, Arc::new(units)));
    Ok(view.into())
}

fn add_units(view: &mut Draft, units: Arc<Vec<UnitAtRisk>>) {
    let row = |unit: &UnitAtRisk| {
        cells![
            unit.name.as_deref(),
            unit.age,
            unit.count,
            Cell::with_digits(unit.probability, 4),
            unit.b10,
            unit.median,
            unit.mean
        ]
    };
    let columns = ["name", "age", "count", "probability", "b10", "median", "mean"];
    view.csv = Table::streamed(columns, Items::of_each(units.clone(), row));
    view.json.insert_list("units", List::Values(Items::of_each(units.clone(), |unit| json!(unit))));
    let more = if units.len() > SHOWN_UNITS {
        format!(" (the first {SHOWN_UNITS} of {}; --csv gives all)", units.len())
    } else {
        String::new()
    };
    view.text(format!(
        "The units by their chance of failing within the longest horizon, with their remaining lives{more}:"
    ));
    view.table(Table::new(&view.csv.columns, view.csv.rows.iter().take(SHOWN_UNITS)).without_empty_columns());
}
