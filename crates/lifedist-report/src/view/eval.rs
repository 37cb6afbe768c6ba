//! The properties of a given law.

use lifedist_core::Error::{DoesNotExist, Inaccurate};
use lifedist_core::Law;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Cell, Draft, Table, View, cells, rounded};

/// What [`eval`] gives besides the moments, and the values at [`Options::at`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EvalOptions {
    /// The probabilities at which to give the quantile.
    pub quantile: Vec<f64>,
    /// The reliabilities for which to give the life that keeps them.
    pub reliability: Vec<f64>,
    /// Describes instead a system of n such units that works while k of them do.
    pub k_out_of_n: Option<(u64, u64)>,
}

/// The moments, probabilities and lives of the law of a `unit`.
pub fn eval(unit: &Law, wanted: &EvalOptions, options: &Options) -> Result<View> {
    let law = match wanted.k_out_of_n {
        Some((needed, units)) => unit.k_out_of_n(needed, units).map_err(Error::settings)?,
        None => unit.clone(),
    };
    let mut warnings = Vec::new();
    // A value that does not exist is null. One that exists but is out of reach is null with a warning.
    let mut known = |name: &str, value: lifedist_core::Result<f64>| {
        let cell = value.as_ref().map_or(Cell::Missing, |&value| Cell::with_digits(value, 8));
        warnings.extend(
            value
                .err()
                .filter(|error| matches!(error, Inaccurate(_)))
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
        .filter(|(_, value)| matches!(value, Err(DoesNotExist(_))))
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
        options.at.iter().map(point),
    );
    let quantiles = Table::new(
        ["p", "x"],
        wanted.quantile.iter().map(|&p| cells![p, known("a quantile", law.quantile(p))]),
    );
    let lives = Table::new(
        ["reliability", "life"],
        wanted.reliability.iter().map(|&r| cells![r, known("a life", law.reliable_life(r))]),
    );

    let main =
        [&points, &quantiles, &lives].into_iter().find(|table| !table.rows.is_empty()).unwrap_or(&summary);
    let mut view = Draft::new(super::law::json(unit), main.clone());
    view.warnings = warnings;
    view.json.insert("k_out_of_n", wanted.k_out_of_n.map(|(k, n)| json!({"k": k, "n": n})));
    view.json.fields.extend(summary.json()[0].as_object().cloned().unwrap_or_default());
    view.json.fields.extend(
        [("points", &points), ("quantiles", &quantiles), ("reliable_lives", &lives)]
            .map(|(name, table)| (name.into(), table.json())),
    );
    view.text(law.to_string());
    view.table(summary);
    super::law::add_limited(&mut view, Some(&law));
    if !absent.is_empty() && law.failing_part().is_none() {
        let reason =
            if law.may_never_fail() { "some such systems never fail" } else { "a tail is too heavy" };
        view.text(format!("These do not exist, because {reason}: {}.", absent.join(", ")));
    }
    [points.select(|name, _| name != "cumulative_hazard"), quantiles, lives]
        .into_iter()
        .for_each(|table| view.table(table));
    let replacement = options.costs.map(|costs| add_replacement(&mut view, &law, costs)).transpose()?;
    view.json.insert("replacement", replacement);
    Ok(view.into())
}

/// Adds the sentence on the cheapest age of replacement, and returns its JSON.
fn add_replacement(view: &mut Draft, law: &Law, (planned, failure): (f64, f64)) -> Result<Value> {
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
