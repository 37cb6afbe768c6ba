//! The flags that choose the models to rank.

use lifedist_core::{Model, Sample};
use lifedist_estimate::{Comparison, Criterion, Estimator, Method, compare};

use super::METHODS;
use crate::failure::{Failure, Result};
use crate::output::tell;
use crate::warnings::skipped_models;

/// Which models to rank, and how.
#[derive(clap::Args, Debug)]
pub struct Ranking {
    /// The models, or `all` [default: a short list that suits the data]
    #[arg(long, alias = "model", value_name = "NAMES", value_delimiter = ',', value_parser = models)]
    models: Vec<Models>,
    #[arg(long, default_value_t, help = METHODS)]
    pub method: Method,
    /// The criterion: aicc, aic, bic, ks, cvm or ad
    #[arg(long, value_name = "CRITERION", default_value_t)]
    pub rank_by: Criterion,
}

#[derive(Clone, Debug)]
struct Models(Vec<Model>);

fn models(name: &str) -> lifedist_core::Result<Models> {
    Ok(Models(if name == "all" {
        lifedist_models::all()
    } else {
        vec![lifedist_models::by_name(name.trim())?]
    }))
}

impl Ranking {
    /// A comparison with at least one fit.
    pub fn compare(&self, sample: &Sample) -> Result<Comparison> {
        let mut models: Vec<Model> =
            if self.models.is_empty() { lifedist_models::shortlist(sample) } else { Vec::new() };
        for model in self.models.iter().flat_map(|models| &models.0) {
            if models.iter().all(|other| other.name() != model.name()) {
                models.push(model.clone());
            }
        }
        let estimators: Vec<Estimator> =
            models.iter().map(|model| Estimator::new(model).with_method(self.method)).collect();
        let comparison = compare(&estimators, sample, self.rank_by)?;
        match (comparison.fits.is_empty(), &comparison.skipped[..]) {
            (true, [(_, first), rest @ ..]) if rest.iter().all(|(_, other)| other == first) => {
                Err(first.clone().into())
            }
            (true, _) => {
                skipped_models(&comparison).for_each(|line| tell("warning", &line));
                Err(Failure::Data("no model could be fitted".into()))
            }
            (false, _) => Ok(comparison),
        }
    }
}
