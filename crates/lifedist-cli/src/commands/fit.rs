//! `lifedist fit`.

use lifedist_core::Model;
use lifedist_estimate::{Estimator, Method};

use super::fit_view::{Estimates, Wanted};
use super::samples::Samples;
use crate::failure::{Failure, Result};
use crate::output::View;
use crate::settings::{Settings, assignment, count};

pub const METHODS: &str =
    "The estimator: mle, mps, cvm, ad, rad, lad, ks, percentile, moments, gamma-expertise, rank-x or rank-y";

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist fit @bearing-cage --model weibull --life 0.01,0.1 --at 2000 --interval profile"
)]
pub struct Arguments {
    #[command(flatten)]
    samples: Samples,
    #[command(flatten)]
    fitting: Fitting,
    #[command(flatten)]
    wanted: Wanted,
    /// The number of refits of a bootstrap interval, which this implies [default: 1999]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
}

/// What to fit, and how.
#[derive(clap::Args, Debug)]
pub struct Fitting {
    /// The model; `lifedist models` lists them
    #[arg(long, default_value = "weibull", value_parser = lifedist_models::by_name)]
    model: Model,
    #[arg(long, default_value_t, help = METHODS)]
    method: Method,
    /// Hold a parameter at a value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
}

impl Fitting {
    pub fn estimator(&self) -> Result<Estimator> {
        Ok(with_fixed(&self.model, &self.fix)?.with_method(self.method))
    }
}

pub fn with_fixed(model: &Model, fixed: &[(String, f64)]) -> Result<Estimator> {
    fixed
        .iter()
        .try_fold(Estimator::new(model), |estimator, (name, value)| estimator.with_fixed(name, *value))
        .map_err(Failure::usage)
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    let estimator = arguments.fitting.estimator()?;
    let wanted = arguments.wanted.with_refits(arguments.bootstrap).checked(estimator.method())?;
    arguments
        .samples
        .each(|sample| Ok(Estimates::new(&estimator.fit(sample)?, &wanted, settings)?.view(settings)))
}
