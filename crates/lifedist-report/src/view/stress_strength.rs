//! A random strength against a random stress.

use lifedist_core::Law;
use lifedist_core::random::stream;
use serde_json::json;

use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Cell, Draft, Table, View, cells};

/// The chance that `strength` exceeds `stress`, by quadrature, and also from this many random `replicates`.
pub fn stress_strength(
    strength: &Law,
    stress: &Law,
    replicates: Option<u64>,
    options: &Options,
) -> Result<View> {
    if strength.may_never_fail() && stress.may_never_fail() {
        return Err(Error::settings(
            "both laws are limited, so both values can be infinite, and then neither is greater",
        ));
    }
    let exact = strength.stress_strength(stress)?;
    let simulated = replicates
        .map(|pairs| strength.simulate_stress_strength(stress, pairs, &mut stream(options.seed, 0)))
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
        "strength": super::law::json(strength),
        "stress": super::law::json(stress),
        "reliability": exact.reliability,
        "failure_probability": exact.failure_probability,
        "simulation": simulation,
    });
    let mut view = Draft::new(json, table.clone());
    view.text(format!("P(strength > stress), for strength {strength} and stress {stress}"));
    view.table(table.without_empty_columns());
    Ok(view.into())
}
