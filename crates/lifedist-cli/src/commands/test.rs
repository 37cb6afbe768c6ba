//! `lifedist test`.

use lifedist_core::Model;
use lifedist_core::nonparametric::{kolmogorov_asymptotic_p_value, kolmogorov_p_value};
use lifedist_estimate::{Estimator, Fit, likelihood_ratio};
use lifedist_gof::{Classes, Information, Outcome, Report, Test, Tester, Working};
use serde_json::{Map, Value, json};

use super::fit::Fitting;
use super::fit_view::{Estimates, Wanted};
use super::samples::Samples;
use crate::cells;
use crate::failure::{Failure, Result};
use crate::output::{Cell, Table, View, rounded};
use crate::settings::{Settings, count, number};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist test @glass-fuller --divide-by 100 --model uge --classes 7 --bootstrap 999"
)]
pub struct Arguments {
    #[command(flatten)]
    samples: Samples,
    #[command(flatten)]
    fitting: Fitting,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    classes: ClassFlags,
    /// The tests: pearson, nrr, dn, mcculloch, singh, ks, cvm, ad [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    tests: Vec<Test>,
    /// Give ks, cvm and ad p-values from this many refitted bootstrap samples
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// Take the p-values of the chi-square tests from the bootstrap too, as small samples need
    #[arg(long, requires = "bootstrap")]
    bootstrap_chi_square: bool,
    /// Use the observed information instead of the expected one
    #[arg(long)]
    observed_information: bool,
    /// Show the classes, residuals and matrices behind the chi-square tests
    #[arg(long)]
    working: bool,
    /// Also give the KS p-values for known parameters, which are not valid after fitting
    #[arg(long)]
    known_parameter_ks: bool,
    /// Also run a likelihood-ratio test against this larger model
    #[arg(long, value_name = "MODEL", value_parser = lifedist_models::by_name)]
    against: Option<Model>,
}

/// How to cut the time axis for the chi-square tests.
#[derive(clap::Args, Debug)]
#[group(multiple = false)]
pub struct ClassFlags {
    /// Use this many equiprobable classes [default: by the sample size]
    #[arg(long, value_name = "R")]
    classes: Option<usize>,
    /// Use classes with these inner boundaries, on the divided scale
    #[arg(long, value_name = "T", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    boundaries: Vec<f64>,
    /// Use this many classes cut at quantiles of the sample
    #[arg(long, value_name = "R")]
    quantile_classes: Option<usize>,
}

impl ClassFlags {
    pub fn classes(&self) -> Classes {
        let given = (!self.boundaries.is_empty()).then(|| Classes::Boundaries(self.boundaries.clone()));
        self.classes
            .map(Classes::Equiprobable)
            .or(self.quantile_classes.map(Classes::SampleQuantiles))
            .or(given)
            .unwrap_or_default()
    }
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let (estimator, significance) = (arguments.fitting.estimator()?, settings.significance()?);
    let wanted = arguments.wanted.checked(estimator.method())?;
    let tester = Tester::new()
        .with_tests(if arguments.tests.is_empty() { Test::ALL } else { &arguments.tests })
        .with_classes(arguments.classes.classes())
        .with_information(if arguments.observed_information {
            Information::Observed
        } else {
            Information::Expected
        })
        .with_bootstrapped_chi_square(arguments.bootstrap_chi_square);
    arguments.samples.each(|sample| {
        let fit = estimator.fit(sample)?;
        let report = match arguments.bootstrap {
            Some(count) => tester.clone().with_bootstrap(settings.replicates(count, count)).run(&fit)?,
            None => tester.run(&fit)?,
        };
        let mut view = view(Estimates::new(&fit, &wanted, settings)?.view(settings), &report, significance);
        if arguments.working {
            match tester.working(&fit) {
                Ok(working) => add_working(&mut view, &working),
                Err(reason) => view.warnings.push(format!("there is no working to show: {reason}")),
            }
        }
        if arguments.known_parameter_ks {
            add_known_parameter_ks(&mut view, &fit)?;
        }
        if let Some(larger) = &arguments.against {
            let count = arguments.bootstrap.unwrap_or(499);
            let result = likelihood_ratio(&fit, &Estimator::new(larger).fit(sample)?, &settings.replicates(count, count))?;
            let law = result.simulated.map_or(format!("chi-square, {} df", result.df), |simulated| format!("{} bootstrap samples", simulated.used));
            let decision = if result.p_value <= significance { "fits significantly better" } else { "is not significantly better" };
            view.text(format!("Likelihood ratio {}, p = {} ({law}): {larger} {decision}.", rounded(result.statistic, 5), rounded(result.p_value, 4)));
            let replicates = result.simulated.map(|simulated| simulated.used);
            view.json.insert("likelihood_ratio".into(), json!({"against": larger.name(), "statistic": result.statistic, "df": result.df, "p_value": result.p_value, "replicates": replicates}));
        }
        view.text(report.verdict(significance));
        Ok(view)
    })
}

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
        ["test", "statistic", "df", "p_value", "p_lower", "p_upper", "replicates"],
        report.outcomes.iter().map(row),
    );
    let entry = |outcome: &Outcome| {
        let replicates = outcome.bootstrap.map(|simulated| simulated.used);
        let fields = json!({"statistic": outcome.statistic, "df": outcome.df, "p_value": outcome.p_value, "p_bounds": outcome.p_bounds, "replicates": replicates});
        (outcome.test.name().to_owned(), fields)
    };
    let json = json!({
        "fit": fit.object(),
        "tests": report.outcomes.iter().map(entry).collect::<Map<String, Value>>(),
        "skipped": report.skipped.iter().map(|(test, reason)| json!({"test": test, "reason": reason.to_string()})).collect::<Value>(),
        "significance": significance,
        "verdict": report.verdict(significance),
        "warnings": report.warnings,
    });
    let mut view = View {
        blocks: fit.blocks,
        notes: fit.notes,
        warnings: [fit.warnings, report.warnings.clone()].concat(),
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

fn add_working(view: &mut View, working: &Working) {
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
    view.json.insert("working".into(), json!({"parameters": parameters, "boundaries": boundaries, "counts": counts, "expected": expected, "z": z, "B": b, "J": j, "I": i, "W": w}));
}

fn add_known_parameter_ks(view: &mut View, fit: &Fit) -> Result<()> {
    let distance = fit
        .distances()
        .ok_or_else(|| Failure::Data("--known-parameter-ks needs a complete sample".into()))?
        .ks;
    let n = fit.sample().size();
    let (exact, asymptotic) = (kolmogorov_p_value(n, distance)?, kolmogorov_asymptotic_p_value(n, distance)?);
    view.text(format!("KS as if the parameters were known, which is not valid after fitting: p = {} (exact), {} (asymptotic).", rounded(exact, 4), rounded(asymptotic, 4)));
    view.json.insert(
        "known_parameter_ks".into(),
        json!({"exact": exact, "asymptotic": asymptotic, "valid": fit.free_parameters() == 0}),
    );
    Ok(())
}
