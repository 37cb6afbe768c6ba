//! The tests of a fit.

use lifedist_core::Model;
use lifedist_core::nonparametric::{kolmogorov_asymptotic_p_value, kolmogorov_p_value};
use lifedist_estimate::{
    Estimates, Estimator, Fit, LikelihoodRatio, Method, SimulatedPValue, likelihood_ratio,
};
use lifedist_gof::{Outcome, Report, Tester, Working};
use serde_json::{Map, Value, json};

use super::{counts, fit};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Block, Cell, Contents, Draft, Object, Pass, Table, View, cells, rounded};

/// What [`test`](fn@test) gives besides the tests of goodness of fit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestOptions {
    /// The classes, residuals and matrices behind the chi-square tests.
    pub working: bool,
    /// The Kolmogorov-Smirnov p-values for known parameters, which are not valid after fitting.
    pub known_parameter_ks: bool,
    /// A likelihood-ratio test against this larger model.
    pub against: Option<Model>,
}

const LIKELIHOOD_RATIO_REFITS: u64 = 499;

/// A fit, its tests and their verdict. [`Options::bootstrap`] gives `tester` its bootstrap.
pub fn test(fit: &Fit, tester: &Tester, wanted: &TestOptions, options: &Options) -> Result<View> {
    let bootstrap = options.bootstrap.map(|count| options.replicates(count));
    let report = bootstrap.into_iter().fold(tester.clone(), Tester::with_bootstrap).run(fit)?;
    let estimates = fit::estimates(fit, &options.with_plain_intervals(fit.method()))?;
    let mut warnings = fit::warnings(&estimates);
    warnings.extend(report.warnings.iter().map(ToString::to_string));
    let working = wanted.working.then(|| tester.working(fit)).transpose().unwrap_or_else(|reason| {
        warnings.push(format!("there is no working to show: {reason}"));
        None
    });
    let known_parameter_ks = wanted.known_parameter_ks.then(|| known_parameter_ks(fit)).transpose()?;
    let against = |larger: &Model| -> Result<_> {
        let replicates = options.replicates(options.bootstrap.unwrap_or(LIKELIHOOD_RATIO_REFITS));
        let null = if fit.method() == Method::Mle { &tester.allowing_for_rounding(fit)? } else { fit };
        Ok((
            larger.clone(),
            likelihood_ratio(null, &Estimator::new(larger).fit(null.sample())?, &replicates)?,
        ))
    };
    let against = wanted.against.as_ref().map(against).transpose()?;
    let notes = fit::notes(fit, &estimates, options).into_iter().chain(note(&report)).collect();
    let tested = Tested {
        fit: fit.clone(),
        // Copies have no spare capacity, which a file of many groups would keep for each.
        estimates: estimates.clone(),
        verdict: report.verdict(options.significance)?.as_str().into(),
        report: report.clone(),
        working: working.map(Box::new),
        known_parameter_ks,
        against,
        level: options.level,
        significance: options.significance,
    };
    Ok(View::new(tested, notes, warnings))
}

struct Tested {
    fit: Fit,
    estimates: Estimates,
    report: Report,
    verdict: String,
    working: Option<Box<Working>>,
    /// The exact and the asymptotic p-value.
    known_parameter_ks: Option<(f64, f64)>,
    against: Option<(Model, LikelihoodRatio)>,
    level: f64,
    significance: f64,
}

impl Tested {
    /// All but the fit.
    fn tests(&self) -> Draft {
        let mut view = tests(&self.report, self.significance);
        self.working.iter().for_each(|working| add_working(&mut view, working));
        if let Some(p_values) = self.known_parameter_ks {
            add_known_parameter_ks(&mut view, &self.fit, p_values);
        }
        if let Some((larger, result)) = &self.against {
            add_likelihood_ratio(&mut view, larger, result, self.significance);
        }
        view.text(&self.verdict);
        view
    }
}

impl Contents for Tested {
    fn blocks(&self) -> Pass<'_, Block> {
        let of_fit = fit::blocks(&self.fit, &self.estimates, self.level);
        Box::new(counts::headed(self.fit.sample(), of_fit).chain(self.tests().blocks))
    }

    fn json(&self) -> Object {
        let mut json = self.tests().json;
        json.insert("fit", fit::object(&self.fit, &self.estimates, self.level));
        json
    }

    fn main_table(&self) -> Table {
        self.tests().csv
    }

    fn bytes(&self) -> usize {
        4000
    }
}

pub fn note(report: &Report) -> Option<String> {
    let lacks_p_value = |outcome: &Outcome| outcome.df.is_none() && outcome.p_value.is_none();
    report
        .outcomes
        .iter()
        .any(lacks_p_value)
        .then(|| "after fitting, the p-values of ks, cvm and ad need --bootstrap B".into())
}

/// The tests without their fit. The verdict is left for the caller to put last.
pub fn tests(report: &Report, significance: f64) -> Draft {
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
        "fit": null,
        "tests": report.outcomes.iter().map(entry).collect::<Map<String, Value>>(),
        "skipped": report.skipped.iter().map(|(test, reason)| json!({"test": test, "reason": reason.to_string()})).collect::<Value>(),
        "resolution": report.rounding.map(|rounding| rounding.step),
        "rounding": report.rounding.map(|rounding| json!({"direction": rounding.direction, "digits": rounding.digits})),
        "significance": significance,
        "verdict": report.verdict(significance).ok(),
        "working": null,
        "known_parameter_ks": null,
        "likelihood_ratio": null,
    });
    let mut view = Draft::new(json, table.clone());
    if let Some(rounding) = report.rounding {
        view.text(format!("The times are taken as {rounding}, and the p-values allow for that."));
    }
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
    view
}

/// As in a fit, `replicates` counts the failed ones too.
fn bootstrap_json(simulated: SimulatedPValue) -> Value {
    json!({"replicates": simulated.used + simulated.failed, "failed": simulated.failed})
}

fn add_working(view: &mut Draft, working: &Working) {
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
    view.json.insert("working", json);
}

fn known_parameter_ks(fit: &Fit) -> Result<(f64, f64)> {
    let distance = fit
        .distances()
        .ok_or_else(|| Error::Unsuitable("--known-parameter-ks needs a complete sample".into()))?
        .ks;
    let n = fit.sample().size();
    Ok((kolmogorov_p_value(n, distance)?, kolmogorov_asymptotic_p_value(n, distance)?))
}

fn add_known_parameter_ks(view: &mut Draft, fit: &Fit, (exact, asymptotic): (f64, f64)) {
    view.text(format!("KS as if the parameters were known, which is not valid after fitting: p = {} (exact), {} (asymptotic).", rounded(exact, 4), rounded(asymptotic, 4)));
    view.json.insert(
        "known_parameter_ks",
        json!({"p_exact": exact, "p_asymptotic": asymptotic, "valid": fit.free_parameters() == 0}),
    );
}

fn add_likelihood_ratio(view: &mut Draft, larger: &Model, result: &LikelihoodRatio, significance: f64) {
    let decision = if result.rejects(significance) {
        "fits significantly better"
    } else {
        "is not significantly better"
    };
    view.text(format!("{result}: {larger} {decision}."));
    let json = json!({
        "against": larger.name(),
        "statistic": result.statistic,
        "df": result.df,
        "p_value": result.p_value,
        "bootstrap": result.bootstrap.map(bootstrap_json),
    });
    view.json.insert("likelihood_ratio", json);
}
