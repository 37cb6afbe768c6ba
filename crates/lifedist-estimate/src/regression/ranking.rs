//! Ranking families on the same terms.

use lifedist_core::Observations;
use lifedist_core::internal::in_parallel;

use super::conditions::Conditions;
use super::fit::Regression;
use super::regressor::Regressor;
use crate::compare::{NEAR_TIE, sort_ranked};
use crate::{Criterion, Error, Result};

/// With more rows than this, one fit uses all threads, and several at once would only take more memory.
const SIDE_BY_SIDE: usize = 50_000;

/// Lives by models that fit about as well are told apart if they differ by more than this factor.
const UNLIKE: f64 = 1.25;

/// The result of [`rank`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// What the fits are ranked by.
    pub criterion: Criterion,
    /// The fits, best first.
    pub fits: Vec<Regression>,
    /// The name of each family that gave no fit to rank, with the reason.
    pub skipped: Vec<(String, Error)>,
}

fn value(fit: &Regression, criterion: Criterion) -> Option<f64> {
    match criterion {
        Criterion::Aic => fit.aic(),
        Criterion::Bic => fit.bic(),
        _ => fit.aicc(),
    }
}

impl Ranking {
    /// The other fits within 2 of the best, which the criterion cannot tell from it.
    pub fn rivals(&self) -> Vec<&Regression> {
        let best = self.fits.first().and_then(|best| value(best, self.criterion));
        let is_near = |fit: &&Regression| {
            value(fit, self.criterion).zip(best).is_some_and(|(own, best)| own < best + NEAR_TIE)
        };
        self.fits.iter().skip(1).filter(is_near).collect()
    }

    /// The rival whose life at the share failed `p` lies furthest from that of the best fit, with that
    /// life, if the two differ by more than a quarter.
    pub fn dissent(&self, at: &Conditions, p: f64) -> Option<(&Regression, f64)> {
        let life = |fit: &Regression| fit.law_at(at).ok()?.quantile(p).ok().filter(|life| life.is_finite());
        let best = life(self.fits.first()?)?;
        let gap = |rival: &(&Regression, f64)| (rival.1 / best).ln().abs();
        let rivals = self.rivals().into_iter().filter_map(|fit| Some((fit, life(fit)?)));
        rivals.max_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|rival| gap(rival) > UNLIKE.ln())
    }
}

/// Fits `data` with each regressor, and ranks the fits by an information criterion. It carries on past
/// those that fail, unless all fail for one reason. A lone regressor's fit is kept whatever its state.
pub fn rank(regressors: &[Regressor], data: &Observations, criterion: Criterion) -> Result<Ranking> {
    if !matches!(criterion, Criterion::Aic | Criterion::Aicc | Criterion::Bic) {
        return Err(Error::Terms(format!("regressions are ranked by aicc, aic or bic, not by {criterion}")));
    }
    if let [lone] = regressors {
        return Ok(Ranking { criterion, fits: vec![lone.fit(data)?], skipped: Vec::new() });
    }
    if regressors.iter().any(|regressor| regressor.model().is_none()) {
        return Err(Error::Terms("a partial likelihood cannot be ranked against that of a law".into()));
    }
    let fit = |regressor: &Regressor| {
        let fit = regressor.fit(data)?;
        match (fit.fitted().supremum(), value(&fit, criterion)) {
            (Some(_), Some(value)) => Ok((value, fit)),
            (Some(_), None) => Err(criterion.too_few_units()),
            (None, _) => {
                Err(Error::Unsuitable(fit.warnings().first().map_or(String::new(), ToString::to_string)))
            }
        }
    };
    let outcomes: Vec<Result<(f64, Regression)>> = match data.rows().len() <= SIDE_BY_SIDE {
        true => in_parallel(regressors, fit),
        false => regressors.iter().map(fit).collect(),
    };
    let (mut ranked, mut skipped) = (Vec::new(), Vec::new());
    for (regressor, outcome) in regressors.iter().zip(outcomes) {
        match outcome {
            Ok(fit) => ranked.push(fit),
            Err(error) => skipped.push((regressor.model().map_or(String::new(), ToString::to_string), error)),
        }
    }
    if let ([], [(_, first), rest @ ..]) = (&ranked[..], &skipped[..])
        && rest.iter().all(|(_, other)| other == first)
    {
        return Err(first.clone());
    }
    sort_ranked(&mut ranked);
    let count = |fit: &Regression| fit.fitted().units.len();
    if ranked.windows(2).any(|pair| count(&pair[0].1) != count(&pair[1].1)) {
        return Err(Error::Unsuitable(
            "the fits leave out different rows for missing covariates, so they cannot be ranked".into(),
        ));
    }
    Ok(Ranking { criterion, fits: ranked.into_iter().map(|(_, fit)| fit).collect(), skipped })
}
