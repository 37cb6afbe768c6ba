//! The stored form of a fit.

use lifedist_core::LawRecord;
use lifedist_core::internal::check_format;
use serde::{Deserialize, Serialize, Serializer};

use super::{Distances, Fit, Status};
use crate::Method;

/// Format 2 is that of a fit whose law holds a definition. Others are still written as format 1.
const FORMAT: u32 = 2;

/// Everything that a [`Fit`] reports, without its sample. A fit serialises as this.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitRecord {
    #[serde(deserialize_with = "check_format::<_, FORMAT>")]
    format: u32,
    /// The name of the model.
    pub model: String,
    /// The method.
    pub method: Method,
    /// Whether the fit is an optimum.
    pub status: Status,
    /// The name and estimate of each parameter, in the model's order.
    pub parameters: Vec<(String, f64)>,
    /// The names of the parameters that were not estimated.
    pub fixed: Vec<String>,
    /// See [`Fit::law`]. It holds the definition of a model that was made from text.
    pub law: LawRecord,
    /// See [`Fit::covariance`].
    pub covariance: Option<Vec<Vec<f64>>>,
    /// The number of units.
    pub size: u64,
    /// The number of failures.
    pub failures: u64,
    /// See [`Fit::objective`].
    pub objective: Option<f64>,
    /// See [`Fit::loglik`].
    pub loglik: Option<f64>,
    /// See [`Fit::aic`].
    pub aic: Option<f64>,
    /// See [`Fit::aicc`].
    pub aicc: Option<f64>,
    /// See [`Fit::bic`].
    pub bic: Option<f64>,
    /// See [`Fit::distances`].
    pub distances: Option<Distances>,
    /// The warnings, as sentences.
    pub warnings: Vec<String>,
}

impl From<&Fit> for FitRecord {
    fn from(fit: &Fit) -> Self {
        let fixed = fit.parameters().enumerate().filter(|&(i, _)| !fit.chart.is_free(i));
        Self {
            format: if fit.model().description().is_from_text() { FORMAT } else { 1 },
            model: fit.model().name().into(),
            method: fit.method(),
            status: fit.status(),
            parameters: fit.parameters().map(|(name, value)| (name.into(), value)).collect(),
            fixed: fixed.map(|(_, (name, _))| name.into()).collect(),
            law: fit.law().into(),
            covariance: fit.covariance(),
            size: fit.sample.size(),
            failures: fit.sample.failures(),
            objective: fit.objective(),
            loglik: fit.loglik(),
            aic: fit.aic(),
            aicc: fit.aicc(),
            bic: fit.bic(),
            distances: fit.distances(),
            warnings: fit.warnings().iter().map(ToString::to_string).collect(),
        }
    }
}

impl Serialize for Fit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FitRecord::from(self).serialize(serializer)
    }
}
