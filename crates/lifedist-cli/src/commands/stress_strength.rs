//! `lifedist stress-strength`.

use lifedist_core::Law;
use lifedist_core::random::stream;
use serde_json::json;

use crate::failure::Result;
use crate::flags::Settings;
use crate::output::{Cell, Table, View, cells};
use crate::parse::count;
use crate::views;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist stress-strength --strength weibull:shape=3,scale=7 --stress weibull:shape=4,scale=6"
)]
pub struct Arguments {
    /// The law of the strength
    #[arg(long, value_name = "SPEC", value_parser = lifedist_models::parse_law)]
    strength: Law,
    /// The law of the stress
    #[arg(long, value_name = "SPEC", value_parser = lifedist_models::parse_law)]
    stress: Law,
    /// Also estimate it from this many random pairs
    #[arg(long, value_name = "N", value_parser = count)]
    replicates: Option<u64>,
}

pub fn run(Arguments { strength, stress, replicates }: &Arguments, settings: &Settings) -> Result<View> {
    let exact = strength.stress_strength(stress)?;
    let simulated = replicates
        .map(|pairs| strength.simulate_stress_strength(stress, pairs, &mut stream(settings.seed, 0)))
        .transpose()?;
    let results = [("quadrature", Some(exact)), ("simulation", simulated)];
    let rows = results.into_iter().filter_map(|(method, result)| {
        result.map(|result| {
            cells![
                method,
                Cell::with_digits(result.reliability, 10),
                result.failure_probability,
                result.standard_error
            ]
        })
    });
    let table = Table::new(["method", "reliability", "failure_probability", "standard_error"], rows);
    let simulation = simulated.map(|result| {
        json!({
            "replicates": replicates,
            "reliability": result.reliability,
            "failure_probability": result.failure_probability,
            "standard_error": result.standard_error,
        })
    });
    let json = json!({
        "strength": views::law::json(strength),
        "stress": views::law::json(stress),
        "reliability": exact.reliability,
        "failure_probability": exact.failure_probability,
        "simulation": simulation,
    });
    let mut view = View::new(json, table.clone());
    view.text(format!("P(strength > stress), for strength {strength} and stress {stress}"));
    view.table(table.without_empty_columns());
    Ok(view)
}
