//! `lifedist test`.

use lifedist_core::Model;
use lifedist_estimate::{Estimator, likelihood_ratio};
use lifedist_gof::{Information, Test, Tester};

use super::each_group;
use crate::failure::Result;
use crate::flags::{ClassFlags, EstimateFlags, Fitting, GroupedInput, Intervals, Settings};
use crate::output::View;
use crate::parse::{chosen, count};
use crate::views::fit::Estimates;
use crate::views::goodness;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist test @glass-fuller --divide-by 100 --model uge --classes 7 --bootstrap 999"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GroupedInput,
    #[command(flatten)]
    fitting: Fitting,
    #[command(flatten)]
    estimates: EstimateFlags,
    #[command(flatten)]
    classes: ClassFlags,
    /// The tests: pearson, nrr, dn, mcculloch, singh, ks, cvm, ad, or `all`
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "all")]
    tests: Vec<String>,
    /// Give ks, cvm and ad p-values from this many refitted bootstrap samples; also the number for
    /// --interval bootstrap [default: 1999] and --against [default: 499]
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

const LIKELIHOOD_RATIO_REFITS: u64 = 499;

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let (estimator, significance) = (arguments.fitting.estimator()?, settings.significance()?);
    let intervals = Intervals::new(arguments.estimates.interval, arguments.bootstrap, estimator.method())?;
    let wanted = arguments.estimates.with(intervals);
    let tester = Tester::new()
        .with_tests(&chosen(&arguments.tests, Test::ALL)?)
        .with_classes(arguments.classes.classes())
        .with_information(if arguments.observed_information {
            Information::Observed
        } else {
            Information::Expected
        })
        .with_bootstrapped_chi_square(arguments.bootstrap_chi_square);
    each_group(&arguments.input, |sample| {
        let fit = estimator.fit(sample)?;
        let report = match arguments.bootstrap {
            Some(count) => tester.clone().with_bootstrap(settings.replicates(count, count)).run(&fit)?,
            None => tester.run(&fit)?,
        };
        let mut view =
            goodness::view(Estimates::new(&fit, &wanted, settings)?.view(settings), &report, significance);
        if arguments.working {
            match tester.working(&fit) {
                Ok(working) => goodness::add_working(&mut view, &working),
                Err(reason) => view.warnings.push(format!("there is no working to show: {reason}")),
            }
        }
        if arguments.known_parameter_ks {
            goodness::add_known_parameter_ks(&mut view, &fit)?;
        }
        if let Some(larger) = &arguments.against {
            let count = arguments.bootstrap.unwrap_or(LIKELIHOOD_RATIO_REFITS);
            let alternative = Estimator::new(larger).fit(sample)?;
            let result = likelihood_ratio(&fit, &alternative, &settings.replicates(count, count))?;
            goodness::add_likelihood_ratio(&mut view, larger, &result, significance);
        }
        view.text(report.verdict(significance)?);
        Ok(view)
    })
}
