//! Ranking models on one sample.

mod overall;

use std::fmt;

use lifedist_core::internal::{at_once, in_parallel, names, sort_by};
use lifedist_core::{Sample, Support};
use serde::ser::{Serialize, SerializeStruct, Serializer};

pub use overall::Overall;

use crate::{Error, Estimator, Fit, Method, Result, Warning};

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
    /// What the fits are ranked by.
    pub criterion: Criterion,
    /// The fits, best first.
    pub fits: Vec<Fit>,
    /// The estimators that gave no fit to rank, each with the reason.
    pub skipped: Vec<(Estimator, Error)>,
    /// The reasons to be careful with the ranking itself.
    pub warnings: Vec<Warning>,
}

/// Models whose information criteria differ by less than this are about as well supported
/// (Burnham and Anderson 2002).
pub const NEAR_TIE: f64 = 2.0;

impl Comparison {
    /// The best fit. If there is none, the error is the reason that all estimators share, if they do.
    pub fn best(&self) -> Result<&Fit> {
        self.fits.first().ok_or_else(|| match &self.skipped[..] {
            [(_, first), rest @ ..] if rest.iter().all(|(_, other)| other == first) => first.clone(),
            _ => Error::NoModel,
        })
    }

    /// The other fits within 2 of the best by an information criterion, which so cannot tell them from it.
    pub fn rivals(&self) -> Vec<&Fit> {
        let is_likelihood = matches!(self.criterion, Criterion::Aic | Criterion::Aicc | Criterion::Bic);
        let best = self.fits.first().and_then(|best| self.criterion.of(best)).filter(|_| is_likelihood);
        let is_near = |fit: &&Fit| {
            self.criterion.of(fit).zip(best).is_some_and(|(value, best)| value < best + NEAR_TIE)
        };
        self.fits.iter().skip(1).filter(is_near).collect()
    }

    /// The [`rivals`](Self::rivals) that disagree with the best fit on whether replacing a unit
    /// before it fails pays, at these costs of a `planned` replacement and of a `failure`.
    #[doc(hidden)]
    pub fn dissent_on_replacement(&self, planned: f64, failure: f64) -> Vec<&Fit> {
        let pays = |fit: &Fit| Some(fit.law().optimal_replacement(planned, failure).ok()?.age.is_some());
        let Some(under_best) = self.fits.first().and_then(pays) else { return Vec::new() };
        self.rivals().into_iter().filter(|rival| pays(rival) == Some(!under_best)).collect()
    }
}

/// A line for each fit, best first, and for each estimator that was skipped.
impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ranked by {}, best first", self.criterion)?;
        for fit in &self.fits {
            let value = self.criterion.of(fit).map_or("-".into(), |value| format!("{value:.3}"));
            write!(f, "\n{value} {fit}")?;
        }
        self.skipped
            .iter()
            .try_for_each(|(estimator, reason)| write!(f, "\nskipped {}: {reason}", estimator.model()))?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}

/// Writes the `criterion`, the `fits` as [`FitRecord`](crate::FitRecord)s, and the `skipped` as
/// pairs of a model and a reason.
impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let skipped =
            self.skipped.iter().map(|(estimator, reason)| (estimator.model().name(), reason.to_string()));
        let mut fields = serializer.serialize_struct("Comparison", 4)?;
        fields.serialize_field("criterion", self.criterion.name())?;
        fields.serialize_field("fits", &self.fits)?;
        fields.serialize_field("skipped", &Vec::from_iter(skipped))?;
        fields.serialize_field("warnings", &Vec::from_iter(self.warnings.iter().map(ToString::to_string)))?;
        fields.end()
    }
}

/// Fits `sample` with each estimator, on all threads, and carries on past those that fail.
/// A fit whose likelihood is unbounded, or whose search was not finished, is not ranked.
pub fn compare(estimators: &[Estimator], sample: &Sample, criterion: Criterion) -> Result<Comparison> {
    if matches!(criterion, Criterion::Ks | Criterion::Cvm | Criterion::Ad) && !sample.is_complete() {
        return Err(Error::Unsuitable(format!(
            "ranking by {criterion} needs a complete sample; rank by aicc, aic or bic"
        )));
    }
    // A model that found no memory would be left out of the ranking, so it is asked for all at once.
    let bytes = estimators.iter().map(Estimator::bytes_of_row).fold(0.0, f64::max);
    sample.afford((at_once(estimators.len() as u64) + 1.0) * bytes, "ranking models on so many rows")?;
    let outcomes: Vec<Result<Fit>> = in_parallel(estimators, |estimator| estimator.fit(sample));
    let (mut ranked, mut skipped, mut unfinished) = (Vec::new(), Vec::new(), Vec::new());
    for (estimator, outcome) in estimators.iter().zip(outcomes) {
        let reached =
            outcome.as_ref().ok().filter(|fit| fit.is_unfinished()).and_then(|fit| criterion.of(fit));
        unfinished.extend(reached.map(|value| (value, estimator.model().name().to_owned())));
        match outcome.and_then(|fit| Ok((value_to_rank(&fit, criterion)?, fit))) {
            Ok(fit) => ranked.push(fit),
            Err(error) => skipped.push((estimator.clone(), error)),
        }
    }
    sort_ranked(&mut ranked);
    unfinished.retain(|(value, _)| ranked.first().is_some_and(|(best, _)| value < best));
    let fits: Vec<Fit> = ranked.into_iter().map(|(_, fit)| fit).collect();
    let warnings = doubts(&fits, unfinished.into_iter().map(|(_, model)| model).collect());
    Ok(Comparison { criterion, fits, skipped, warnings })
}

/// Sorts fits by the value before each. Rounding must not decide between two ways of writing one law, so
/// the first listed wins a tie.
pub(crate) fn sort_ranked<T>(ranked: &mut Vec<(f64, T)>) {
    sort_by(ranked, |a, b| (a.0 * 1e7).round().total_cmp(&(b.0 * 1e7).round()));
}

impl Criterion {
    pub(crate) fn too_few_units(self) -> Error {
        Error::Unsuitable(format!("the sample is too small for its {self}; rank by aic"))
    }
}

fn value_to_rank(fit: &Fit, criterion: Criterion) -> Result<f64> {
    match criterion.of(fit) {
        Some(value) if !fit.is_unfinished() && (fit.loglik().is_some() || fit.interior().is_some()) => {
            Ok(value)
        }
        None if !fit.is_unfinished() && fit.loglik().is_some() => Err(criterion.too_few_units()),
        _ => Err(Error::Unsuitable(
            fit.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("; "),
        )),
    }
}

/// The warnings about the first of the `fits`, which the unfinished fits of `better` models beat.
fn doubts(fits: &[Fit], better: Vec<String>) -> Vec<Warning> {
    let Some((best, others)) = fits.split_first() else { return Vec::new() };
    let (model, leads_over) = (
        || best.model().name().to_owned(),
        |is_alike: fn(&Fit) -> bool| is_alike(best) && !others.iter().all(is_alike),
    );
    let doubts = [
        (!better.is_empty(), Warning::UnfinishedFitsBetter { models: better }),
        (leads_over(|fit| fit.model().support() == Support::Unit), Warning::UnitLawLeads { model: model() }),
        (leads_over(|fit| fit.model().description().is_mixture()), Warning::MixtureLeads { model: model() }),
    ];
    doubts.into_iter().filter_map(|(holds, warning)| holds.then_some(warning)).collect()
}
