//! Ranking models on one sample.

use lifedist_core::Sample;
use lifedist_core::internal::names;
use rayon::prelude::*;

use crate::{Error, Estimator, Fit, Method, Result};

/// What to rank fits by. Less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// [`Fit::aicc`].
    #[default]
    Aicc,
    /// [`Fit::aic`].
    Aic,
    /// [`Fit::bic`].
    Bic,
    /// The Kolmogorov-Smirnov distance, for complete samples.
    Ks,
    /// The Cramer-von Mises distance, for complete samples.
    Cvm,
    /// The Anderson-Darling distance, for complete samples.
    Ad,
}

names!(Criterion, "criterion", {
    Aicc => "aicc",
    Aic => "aic",
    Bic => "bic",
    Ks => "ks",
    Cvm => "cvm",
    Ad => "ad",
});

impl Criterion {
    /// Its value for `fit`, if it has one.
    pub fn of(self, fit: &Fit) -> Option<f64> {
        match self {
            Self::Aicc => fit.aicc(),
            Self::Aic => fit.aic(),
            Self::Bic => fit.bic(),
            Self::Ks => fit.distance(Method::Ks),
            Self::Cvm => fit.distance(Method::Cvm),
            Self::Ad => fit.distance(Method::Ad),
        }
    }
}

/// The result of [`compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The fits, best first.
    pub fits: Vec<Fit>,
    /// The estimators that gave no fit to rank, each with the reason.
    pub skipped: Vec<(Estimator, Error)>,
}

/// Fits `sample` with each estimator, on all threads, and carries on past those that fail.
pub fn compare(estimators: &[Estimator], sample: &Sample, criterion: Criterion) -> Result<Comparison> {
    if matches!(criterion, Criterion::Ks | Criterion::Cvm | Criterion::Ad) && !sample.is_complete() {
        return Err(Error::Unsuitable(format!(
            "ranking by {criterion} needs a complete sample; rank by aicc, aic or bic"
        )));
    }
    let ranked = |estimator: &Estimator| {
        let fit = estimator.fit(sample)?;
        match criterion.of(&fit) {
            Some(value) if fit.loglik().is_some() || fit.interior().is_some() => Ok((value, fit)),
            _ if fit.loglik().is_some() => {
                Err(Error::Unsuitable(format!("the sample is too small for its {criterion}; rank by aic")))
            }
            _ => Err(Error::Unsuitable(
                fit.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("; "),
            )),
        }
    };
    let outcomes: Vec<_> = estimators.par_iter().with_max_len(1).map(ranked).collect();
    let (mut fits, mut skipped) = (Vec::new(), Vec::new());
    for (estimator, outcome) in estimators.iter().zip(outcomes) {
        match outcome {
            Ok(fit) => fits.push(fit),
            Err(error) => skipped.push((estimator.clone(), error)),
        }
    }
    // Rounding must not decide between two ways of writing one law: the first listed wins.
    fits.sort_by(|a, b| (a.0 * 1e7).round().total_cmp(&(b.0 * 1e7).round()));
    Ok(Comparison { fits: fits.into_iter().map(|(_, fit)| fit).collect(), skipped })
}
