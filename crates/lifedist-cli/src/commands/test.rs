//! `lifedist test`.

use lifedist_core::Model;
use lifedist_gof::{Information, Test, Tester};
use lifedist_report::View;
use lifedist_report::view::{self, TestOptions};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::flags::{ClassFlags, EstimateFlags, Fitting, GroupedInput};
use crate::parse::{chosen, count, not_negative};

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
    /// The step to which times were recorded, on the divided scale; 0 takes them as exact [default:
    /// found from the ties]
    #[arg(long, value_name = "R", value_parser = not_negative)]
    resolution: Option<f64>,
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
    #[arg(long, value_name = "MODEL", value_parser = definitions::model)]
    against: Option<Model>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let (estimator, options) = (arguments.fitting.estimator()?, context.options_of_tests()?);
    let options = arguments.estimates.options(options, arguments.bootstrap, estimator.method())?;
    let tester = Tester::new()
        .with_tests(&chosen(&arguments.tests, Test::ALL)?)
        .with_classes(arguments.classes.classes())
        .with_information(if arguments.observed_information {
            Information::Observed
        } else {
            Information::Expected
        })
        .with_bootstrapped_chi_square(arguments.bootstrap_chi_square);
    let tester = arguments.resolution.into_iter().fold(tester, Tester::with_resolution);
    let mut wanted = TestOptions::default();
    copy_fields!(arguments => wanted: working, known_parameter_ks, against);
    arguments.input.each_group(context, &options, |sample, options| {
        view::test(&estimator.fit(sample)?, &tester, &wanted, options)
    })
}
