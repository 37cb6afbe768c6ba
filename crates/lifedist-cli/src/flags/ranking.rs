//! The flags that choose the models to rank.

use lifedist_core::{Model, Sample};
use lifedist_estimate::{Comparison, Criterion, Estimator, Method, compare};
use lifedist_models::Catalogue;

use super::METHODS;
use crate::definitions;

/// Which models to rank, and how.
#[derive(clap::Args, Debug)]
pub struct Ranking {
    /// The models, or `all` [default: a short list that suits the data, and any that are defined]
    #[arg(long, alias = "model", value_name = "NAMES", value_delimiter = ',', value_parser = models)]
    models: Vec<Models>,
    #[arg(long, default_value_t, help = METHODS)]
    pub method: Method,
    /// The criterion: aicc, aic, bic, ks, cvm or ad
    #[arg(long, value_name = "CRITERION", default_value_t)]
    pub rank_by: Criterion,
}

#[derive(Clone, Debug)]
pub struct Models(Vec<Model>);

pub fn models(name: &str) -> lifedist_core::Result<Models> {
    Ok(Models(if name == "all" { definitions::all_models() } else { vec![definitions::model(name.trim())?] }))
}

/// The models that were named, each once.
pub fn distinct(named: &[Models]) -> Vec<Model> {
    let mut models: Vec<Model> = Vec::new();
    for model in named.iter().flat_map(|models| &models.0) {
        if models.iter().all(|other| other.name() != model.name()) {
            models.push(model.clone());
        }
    }
    models
}

impl Ranking {
    /// The models that were named, which may be none.
    pub fn named(&self) -> Vec<Model> {
        distinct(&self.models)
    }

    pub fn compare(&self, sample: &Sample, catalogue: &Catalogue) -> lifedist_estimate::Result<Comparison> {
        let models = match self.named() {
            named if named.is_empty() => [lifedist_models::shortlist(sample), catalogue.defined()].concat(),
            named => named,
        };
        let estimators: Vec<Estimator> =
            models.iter().map(|model| Estimator::new(model).with_method(self.method)).collect();
        compare(&estimators, sample, self.rank_by)
    }
}
