//! The findings on a law that is written as text.

use lifedist_models::Findings;
use serde_json::json;

use crate::output::{Draft, Table, View, cells, plural};

/// Whether a formula is a distribution, what its parameters determine, and what its hazard can do.
pub fn check(findings: &Findings) -> View {
    let Findings { sets_tried, sets_valid, free_parameters, .. } = *findings;
    let listed = |items: &[String], none: &str| if items.is_empty() { none.into() } else { items.join(", ") };
    let sets = plural(sets_tried as u64, "set");
    let distribution = match sets_valid {
        0 => format!("no, at none of {sets} of parameters"),
        _ if sets_valid == sets_tried => format!("yes, at each of {sets} of parameters"),
        _ => format!("no, only at {sets_valid} of {sets} of parameters"),
    };
    let density = findings.density_is_derivative.map(|is_right| {
        ("stated density", format!("{}the derivative of F", if is_right { "" } else { "not " }))
    });
    let mut rows = vec![("a distribution", distribution)];
    rows.extend(density);
    rows.push(("parameters", listed(&findings.parameters, "none")));
    if let Some(identifiable) = findings.identifiable {
        rows.push(("identifiable", format!("{identifiable} of {free_parameters}")));
        rows.push(("same laws as", listed(&findings.same_as, "no built-in model")));
        rows.push(("hazard shapes", listed(&findings.hazard_shapes, "not found")));
    }
    let table = |rows: &[(&str, String)]| {
        Table::new(
            ["question", "finding"],
            rows.iter().map(|(question, finding)| cells![*question, finding.as_str()]),
        )
    };
    let shown = table(&rows);
    rows.insert(0, ("valid", if findings.valid { "yes" } else { "no" }.into()));
    rows.extend(findings.problems.iter().map(|problem| ("problem", problem.clone())));
    rows.extend(findings.redundancies.iter().map(|redundancy| ("redundancy", redundancy.clone())));

    let mut view = Draft::new(json!(findings), table(&rows));
    view.json.insert("basis", BASIS);
    let verdict = if findings.valid { "valid" } else { "not valid" };
    view.text(format!("{}: {}\nThe law is {verdict}.", findings.model, findings.formula));
    view.table(shown);
    findings.problems.iter().for_each(|problem| view.text(format!("Problem: {problem}.")));
    findings.redundancies.iter().for_each(|redundancy| view.text(format!("Redundancy: {redundancy}.")));
    view.text(BASIS);
    view.into()
}

const BASIS: &str = "These are numerical findings from a sweep of the parameters, not proofs.";
