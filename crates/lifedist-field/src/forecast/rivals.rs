//! The forecasts of other models that the data cannot tell from the chosen one.

use lifedist_estimate::NEAR_TIE;
use lifedist_estimate::{Estimator, Fit};
use rayon::prelude::*;

use super::{Horizon, Rival};
use crate::levelling_off::LevellingOff;
use crate::warning::Warning;

/// Two forecasts differ much if one is this many times the other, and chance would not hide the gap.
const FAR_APART: f64 = 1.5;

/// The rivals of `fit`, best first, with what each `expects`, and the warnings that they give rise to.
pub fn rivals(
    fit: &Fit,
    own: &Horizon,
    expects: impl Fn(&Fit) -> Option<f64> + Sync,
) -> (Vec<Rival>, Vec<Warning>) {
    let Some(aic) = fit.aic().filter(|_| fit.free_parameters() > 0) else { return Default::default() };
    let (levelling, named) = LevellingOff::with_fits(fit).unzip();
    let (named, mut models) = (named.unwrap_or_default(), lifedist_models::shortlist(fit.sample()));
    models.retain(|model| named.iter().all(|fit| fit.model().name() != model.name()));
    // With a parameter fixed, the same model with all of them free is a rival too.
    let is_other = |other: &Fit| {
        other.model().name() != fit.model().name() || other.free_parameters() > fit.free_parameters()
    };
    let others =
        models.par_iter().filter_map(|model| Estimator::new(model).fit(fit.sample()).ok()).chain(named);
    let rival = |other: Fit| {
        let near = other.aic().filter(|&other| other < aic + NEAR_TIE)?;
        Some(Rival { model: other.model().name().into(), aic: near, expected: expects(&other)? })
    };
    let mut rivals: Vec<Rival> =
        others.filter(|other| other.has_law() && is_other(other)).filter_map(rival).collect();
    rivals.sort_by(|a, b| a.aic.total_cmp(&b.aic));

    let differs = |rival: &&Rival| {
        let (low, high) = (rival.expected.min(own.expected), rival.expected.max(own.expected));
        let is_outside = own.lower.is_some_and(|lower| rival.expected < lower as f64)
            || own.upper.is_some_and(|upper| rival.expected > upper as f64);
        (is_outside || high > FAR_APART * low) && high - low > high.sqrt().max(1.0)
    };
    let far =
        Vec::from_iter(rivals.iter().filter(differs).map(|rival| (rival.model.clone(), rival.expected)));
    let differ = (!far.is_empty()).then_some(Warning::RivalsDiffer {
        horizon: own.horizon,
        expected: own.expected,
        rivals: far,
    });
    (rivals, levelling.map(Warning::LevelsOff).into_iter().chain(differ).collect())
}
