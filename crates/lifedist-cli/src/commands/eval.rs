//! `lifedist eval`.

use lifedist_core::{Error, Law};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::output::{Cell, Table, View, cells, rounded};
use crate::parse::{costs, number, part_of_whole, share};
use crate::views;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist eval weibull:shape=2,scale=100 --at 50 --quantile 0.1 --costs 1,10"
)]
pub struct Arguments {
    /// A law, such as weibull:shape=2,scale=100
    #[arg(value_name = "SPEC", value_parser = lifedist_models::parse_law)]
    law: Law,
    /// The times at which to give the density, tails, hazard and mean residual life
    #[arg(long, value_name = "X", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    at: Vec<f64>,
    /// The probabilities at which to give the quantile
    #[arg(long, value_name = "P", value_delimiter = ',', value_parser = share)]
    quantile: Vec<f64>,
    /// The target reliabilities for which to give the maintenance interval
    #[arg(long, value_name = "R", value_delimiter = ',', value_parser = share)]
    reliability: Vec<f64>,
    /// Give the cheapest replacement age for these costs of a planned replacement and of a failure
    #[arg(long, value_name = "PLANNED,FAILURE", value_parser = costs)]
    costs: Option<(f64, f64)>,
    /// Evaluate instead a system of N such units that works while K of them do
    #[arg(long, value_name = "K/N", value_parser = part_of_whole)]
    k_out_of_n: Option<(u64, u64)>,
}

pub fn run(arguments: &Arguments) -> Result<View> {
    let law = match arguments.k_out_of_n {
        Some((needed, units)) => arguments.law.k_out_of_n(needed, units).map_err(Failure::usage)?,
        None => arguments.law.clone(),
    };
    let mut warnings = Vec::new();
    // A value that does not exist is null. One that exists but is out of reach is null with a warning.
    let mut known = |name: &str, value: lifedist_core::Result<f64>| {
        let cell = value.as_ref().map_or(Cell::Missing, |&value| Cell::with_digits(value, 8));
        warnings.extend(
            value
                .err()
                .filter(|error| matches!(error, Error::Inaccurate(_)))
                .map(|error| format!("{name}: {error}")),
        );
        cell
    };
    let (mean, variance) = (law.mean(), law.variance());
    let summary = [
        ("mean", mean),
        ("variance", variance),
        ("skewness", law.skewness()),
        ("kurtosis", law.kurtosis()),
        ("mode", law.mode()),
        ("median", law.median()),
    ];
    let absent: Vec<&str> = summary
        .iter()
        .filter(|(_, value)| matches!(value, Err(Error::DoesNotExist(_))))
        .map(|(name, _)| *name)
        .collect();
    let summary = Table::new(
        summary.each_ref().map(|(name, _)| *name),
        [summary.map(|(name, value)| known(name, value)).into()],
    );
    let point = |&x: &f64| {
        let tails = law.ln_tails(x);
        let (ln_cdf, ln_sf) = (tails.clone().map(|tails| tails.ln_cdf), tails.map(|tails| tails.ln_sf));
        let values = [
            Ok(x),
            law.pdf(x),
            law.cdf(x),
            law.sf(x),
            law.ln_pdf(x),
            ln_cdf,
            ln_sf,
            law.hazard(x),
            law.cumulative_hazard(x),
            law.mean_residual_life(x),
        ];
        values.map(|value| known(&format!("at {x:?}"), value)).into()
    };
    let points = Table::new(
        ["x", "pdf", "cdf", "sf", "ln_pdf", "ln_cdf", "ln_sf", "hazard", "cumulative_hazard", "mrl"],
        arguments.at.iter().map(point),
    );
    let quantiles = Table::new(
        ["p", "x"],
        arguments.quantile.iter().map(|&p| cells![p, known("a quantile", law.quantile(p))]),
    );
    let lives = Table::new(
        ["reliability", "life"],
        arguments.reliability.iter().map(|&r| cells![r, known("a life", law.reliable_life(r))]),
    );

    let main =
        [&points, &quantiles, &lives].into_iter().find(|table| !table.rows.is_empty()).unwrap_or(&summary);
    let mut view = View { warnings, ..View::new(views::law::json(&arguments.law), main.clone()) };
    view.json.insert("k_out_of_n".into(), arguments.k_out_of_n.map(|(k, n)| json!({"k": k, "n": n})).into());
    view.json.extend(summary.json()[0].as_object().cloned().unwrap_or_default());
    view.json.extend(
        [("points", &points), ("quantiles", &quantiles), ("reliable_lives", &lives)]
            .map(|(name, table)| (name.into(), table.json())),
    );
    view.text(law.to_string());
    view.table(summary);
    if !absent.is_empty() {
        view.text(format!("These do not exist, because a tail is too heavy: {}.", absent.join(", ")));
    }
    [points.select(|name, _| name != "cumulative_hazard"), quantiles, lives]
        .into_iter()
        .for_each(|table| view.table(table));
    let replacement = arguments.costs.map(|costs| add_replacement(&mut view, &law, costs)).transpose()?;
    view.json.insert("replacement".into(), replacement.into());
    Ok(view)
}

/// Adds the sentence on the cheapest age of replacement, and returns its JSON.
fn add_replacement(view: &mut View, law: &Law, (planned, failure): (f64, f64)) -> Result<Value> {
    let best = law.optimal_replacement(planned, failure)?;
    let (rate, at_failure) = (rounded(best.cost_rate, 6), rounded(best.cost_rate_at_failure, 6));
    view.text(match best.age.map(|age| rounded(age, 6)) {
        Some(age) => format!(
            "Replace at age {age}: the cost per unit of time is {rate}, against {at_failure} for running to \
             failure."
        ),
        None => format!("Running to failure is cheapest, at {rate} per unit of time."),
    });
    Ok(
        json!({"age": best.age, "cost_rate": best.cost_rate, "cost_rate_at_failure": best.cost_rate_at_failure}),
    )
}
