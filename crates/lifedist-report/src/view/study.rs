//! The tables of a study, whether it ran whole or in shards.

use lifedist_study::{EstimatorRow, Figure, Results, TestRow};
use serde_json::json;

use crate::output::{Cell, Draft, Table, View, cells};

const FIGURES: [&str; 6] = ["mean", "bias", "mse", "median", "coverage", "width"];

fn value_and_error(figure: Option<Figure>) -> [Cell; 2] {
    [
        Cell::with_digits(figure.map(|figure| figure.value), 4),
        Cell::with_digits(figure.and_then(|figure| figure.standard_error), 2),
    ]
}

fn estimator_table(rows: &[EstimatorRow]) -> Table {
    let figures = FIGURES.into_iter().flat_map(|name| [name.to_owned(), format!("{name}_se")]);
    let columns = ["n", "method", "parameter", "truth"]
        .map(String::from)
        .into_iter()
        .chain(figures)
        .chain(["cramer_rao", "converged", "boundary", "failed"].map(String::from));
    let row = |row: &EstimatorRow| {
        let figures =
            [row.mean, row.bias, row.mse, row.median, row.coverage, row.width].map(value_and_error).concat();
        let counts = cells![Cell::with_digits(row.cramer_rao, 4), row.converged, row.boundary, row.failed];
        [cells![row.size, row.method.name(), row.parameter.as_str(), row.truth], figures, counts].concat()
    };
    Table::new(columns, rows.iter().map(row))
}

fn test_table(rows: &[TestRow]) -> Table {
    let row = |row: &TestRow| {
        let [rate, error] = value_and_error(row.rejection_rate);
        cells![row.size, row.method.name(), row.test.name(), row.significance, rate, error, row.skipped]
    };
    Table::new(
        ["n", "method", "test", "significance", "rejection_rate", "rejection_rate_se", "skipped"],
        rows.iter().map(row),
    )
}

/// A figure with its Monte Carlo error in brackets.
fn bracketed(figure: Option<Figure>) -> Cell {
    match value_and_error(figure) {
        [value, Cell::Missing] => value,
        [value, error] => format!("{} ({})", value.shown(), error.shown()).into(),
    }
}

/// The tables of a study, whether it ran whole or was merged from shards.
pub fn study(results: &Results) -> View {
    let (estimators, tests) = (estimator_table(&results.estimators), test_table(&results.tests));
    // A shard that the library wrote may name a model of its own.
    let (truth, law) = match lifedist_models::restore(&results.truth) {
        Ok(law) => (law.to_string(), super::law::json(&law)),
        Err(_) => {
            let model = results.truth.model();
            let law = json!({"model": model, "parameters": json!(results.truth)["parameters"]});
            (model.to_owned(), super::law::with_definition(law, results.truth.definition()))
        }
    };
    let json = json!({
        "law": law,
        "model": results.model,
        "replicates": results.replicates,
        "seed": results.seed,
        "estimators": estimators.json(),
        "tests": tests.json(),
    });
    let mut view = Draft::new(
        super::law::with_definition(json, results.definition.as_deref()),
        stacked(&estimators, &tests),
    );
    view.text(format!(
        "{} samples of each size from {truth}, fitted as {}; seed {}.\nMonte Carlo standard errors are in brackets. Boundary and failed fits are counted apart.",
        results.replicates, results.model, results.seed
    ));
    let row = |row: &EstimatorRow| {
        let (first, last) = (
            [row.mean, row.bias, row.mse].map(bracketed),
            [row.median, row.coverage, row.width].map(bracketed),
        );
        let keys = cells![row.size, row.method.name(), row.parameter.as_str()];
        [
            keys,
            first.into(),
            cells![Cell::with_digits(row.cramer_rao, 4)],
            last.into(),
            cells![row.boundary, row.failed],
        ]
        .concat()
    };
    let columns = [
        "n",
        "method",
        "parameter",
        "mean",
        "bias",
        "mse",
        "Cramer-Rao",
        "median",
        "coverage",
        "width",
        "boundary",
        "failed",
    ];
    view.table(Table::new(columns, results.estimators.iter().map(row)).without_empty_columns());

    let by_test: Vec<&[TestRow]> =
        results.tests.chunk_by(|a, b| (a.size, a.method, a.test) == (b.size, b.method, b.test)).collect();
    if let Some(first) = by_test.first() {
        let levels = first.iter().map(|row| format!("rejects at {}", row.significance));
        let row = |rows: &&[TestRow]| {
            let rates = rows.iter().map(|row| bracketed(row.rejection_rate)).collect();
            [cells![rows[0].size, rows[0].method.name(), rows[0].test.name()], rates, cells![rows[0].skipped]]
                .concat()
        };
        view.table(Table::new(
            ["n", "method", "test"].map(String::from).into_iter().chain(levels).chain(["skipped".into()]),
            by_test.iter().map(row),
        ));
    }
    if by_test.iter().any(|rows| rows[0].rejection_rate.is_none()) {
        view.notes.push("a test without a rate is not valid after that method, or on those samples".into());
    }
    view.into()
}

/// Both tables in one, each row empty in the other's columns. They share their first two.
fn stacked(upper: &Table, lower: &Table) -> Table {
    if lower.rows.is_empty() {
        return upper.clone();
    }
    let blank = |table: &Table| vec![Cell::Missing; table.columns.len() - 2];
    let upper_rows = upper.rows.iter().map(|row| [row, blank(lower)].concat());
    let lower_rows = lower.rows.iter().map(|row| [&row[..2], &blank(upper), &row[2..]].concat());
    Table::new([&upper.columns[..], &lower.columns[2..]].concat(), upper_rows.chain(lower_rows))
}
