//! The tests of a fit.

use lifedist_core::Model;
use lifedist_core::nonparametric::{kolmogorov_asymptotic_p_value, kolmogorov_p_value};
use lifedist_estimate::{Fit, LikelihoodRatio, SimulatedPValue};
use lifedist_gof::{Outcome, Report, Working};
use serde_json::{Map, Value, json};

use crate::failure::{Failure, Result};
use crate::output::{Cell, Table, View, cells, rounded};

/// The view of a fit, followed by the tests. The verdict is left for the caller to put last.
pub fn view(fit: View, report: &Report, significance: f64) -> View {
    let row = |outcome: &Outcome| {
        let p = |p: Option<f64>| Cell::with_digits(p, 4);
        let bounds = outcome.p_bounds.unzip();
        cells![
            outcome.test.name(),
            outcome.statistic,
            outcome.df,
            p(outcome.p_value),
            p(bounds.0),
            p(bounds.1),
            outcome.bootstrap.map(|simulated| simulated.used)
        ]
    };
    let table = Table::new(
        ["test", "statistic", "df", "p_value", "p_lower", "p_upper", "replicates_used"],
        report.outcomes.iter().map(row),
    );
    let entry = |outcome: &Outcome| {
        let fields = json!({
            "statistic": outcome.statistic,
            "df": outcome.df,
            "p_value": outcome.p_value,
            "p_bounds": outcome.p_bounds,
            "bootstrap": outcome.bootstrap.map(bootstrap_json),
        });
        (outcome.test.name().to_owned(), fields)
    };
    let json = json!({
        "fit": fit.object(),
        "tests": report.outcomes.iter().map(entry).collect::<Map<String, Value>>(),
        "skipped": report.skipped.iter().map(|(test, reason)| json!({"test": test, "reason": reason.to_string()})).collect::<Value>(),
        "significance": significance,
        "verdict": report.verdict(significance).ok(),
        "working": null,
        "known_parameter_ks": null,
        "likelihood_ratio": null,
    });
    let mut view = View {
        blocks: fit.blocks,
        notes: fit.notes,
        warnings: fit.warnings.into_iter().chain(report.warnings.iter().map(ToString::to_string)).collect(),
        ..View::new(json, table.clone())
    };
    view.table(table.without_empty_columns());
    let skipped = report.skipped.chunk_by(|a, b| a.1 == b.1).map(|alike| {
        format!(
            "Skipped {}: {}.",
            alike.iter().map(|(test, _)| test.name()).collect::<Vec<_>>().join(", "),
            alike[0].1
        )
    });
    if !report.skipped.is_empty() {
        view.text(skipped.collect::<Vec<_>>().join("\n"));
    }
    if report.outcomes.iter().any(|outcome| outcome.df.is_none() && outcome.p_value.is_none()) {
        view.notes.push("after fitting, the p-values of ks, cvm and ad need --bootstrap B".into());
    }
    view
}

/// As in a fit, `replicates` counts the failed ones too.
fn bootstrap_json(simulated: SimulatedPValue) -> Value {
    json!({"replicates": simulated.used + simulated.failed, "failed": simulated.failed})
}

pub fn add_working(view: &mut View, working: &Working) {
    let Working { parameters, boundaries, counts, expected, z, b, j, i, w, .. } = working;
    let numbers = |row: &[f64]| row.iter().map(|&value| Cell::from(value)).collect::<Vec<Cell>>();
    let class = |k: usize| {
        let from = k.checked_sub(1).map(|k| boundaries[k]);
        [cells![from, boundaries.get(k).copied(), counts[k], expected[k], z[k]], numbers(&b[k])].concat()
    };
    let columns = ["from", "to", "count", "expected", "z"]
        .map(String::from)
        .into_iter()
        .chain(parameters.iter().map(|name| format!("B {name}")));
    view.table(Table::new(columns, (0..counts.len()).map(class)));
    let parameter =
        |k: usize| [cells![parameters[k].as_str()], numbers(&j[k]), numbers(&i[k]), cells![w[k]]].concat();
    let of_matrices = ["J", "I"]
        .into_iter()
        .flat_map(|matrix| parameters.iter().map(move |name| format!("{matrix} {name}")));
    view.table(Table::new(
        [String::new()].into_iter().chain(of_matrices).chain(["W".into()]),
        (0..parameters.len()).map(parameter),
    ));
    let json = json!({
        "parameters": parameters,
        "boundaries": boundaries,
        "counts": counts,
        "expected": expected,
        "z": z,
        "B": b,
        "J": j,
        "I": i,
        "W": w,
    });
    view.json.insert("working".into(), json);
}

pub fn add_known_parameter_ks(view: &mut View, fit: &Fit) -> Result<()> {
    let distance = fit
        .distances()
        .ok_or_else(|| Failure::Data("--known-parameter-ks needs a complete sample".into()))?
        .ks;
    let n = fit.sample().size();
    let (exact, asymptotic) = (kolmogorov_p_value(n, distance)?, kolmogorov_asymptotic_p_value(n, distance)?);
    view.text(format!("KS as if the parameters were known, which is not valid after fitting: p = {} (exact), {} (asymptotic).", rounded(exact, 4), rounded(asymptotic, 4)));
    view.json.insert(
        "known_parameter_ks".into(),
        json!({"p_exact": exact, "p_asymptotic": asymptotic, "valid": fit.free_parameters() == 0}),
    );
    Ok(())
}

pub fn add_likelihood_ratio(view: &mut View, larger: &Model, result: &LikelihoodRatio, significance: f64) {
    let law = match result.bootstrap {
        Some(simulated) => format!("{} bootstrap samples", simulated.used),
        None => format!("chi-square, {} df", result.df),
    };
    let decision = if result.p_value <= significance {
        "fits significantly better"
    } else {
        "is not significantly better"
    };
    let (statistic, p) = (rounded(result.statistic, 5), rounded(result.p_value, 4));
    view.text(format!("Likelihood ratio {statistic}, p = {p} ({law}): {larger} {decision}."));
    let json = json!({
        "against": larger.name(),
        "statistic": result.statistic,
        "df": result.df,
        "p_value": result.p_value,
        "bootstrap": result.bootstrap.map(bootstrap_json),
    });
    view.json.insert("likelihood_ratio".into(), json);
}
