//! The size of the work that intervals take, counted and never timed, so that a default that depends
//! on it is the same on every machine. The unit is roughly a nanosecond.

use lifedist_core::random::{DEFAULT_SEED, stream};
use lifedist_core::{Family, Sample, Sketch};

use super::Fit;
use crate::Design;
use crate::objective::Objective;

/// The evaluations of a search from one start or of a limiting law, and of one with a quantity held.
const EVALUATIONS_OF_FIT: f64 = 8.0;
pub(crate) const EVALUATIONS_OF_ROOT: f64 = 6.0;
/// The evaluations that follow a profile to both of its bounds.
const EVALUATIONS_OF_PROFILE: f64 = 100.0;
/// The Newton step and the penalty around an evaluation, for each free parameter.
const AROUND_EVALUATION: f64 = 150.0;
/// Drawing and sorting one row.
const DRAW: f64 = 150.0;
/// A mean without a closed form: 131 quantiles, or the density at some 200 times and a few roots.
pub(crate) const MEAN_BY_QUADRATURE: f64 = 60_000.0;
/// Choosing one start of a law from text: some five trials through its interpreted formula.
const START_OF_TEXT: f64 = 20_000.0;
/// Each free parameter past two bends the likelihood's ridges more, and about doubles a search.
const PER_FURTHER_PARAMETER: f64 = 2.0;
/// Where the likelihood is unbounded, many searches run a long way towards a spike.
const WITH_SPIKES: f64 = 4.0;

/// How many times as long as for a plain two-parameter law the searches are.
fn hardness(fit: &Fit) -> f64 {
    let spikes = if fit.model().description().has_unbounded_likelihood() { WITH_SPIKES } else { 1.0 };
    spikes * PER_FURTHER_PARAMETER.powi(fit.free_parameters().saturating_sub(2) as i32)
}

fn of_evaluation(fit: &Fit, sample: &Sample) -> f64 {
    Objective::likelihood(fit.chart(), sample).work().unwrap_or(0.0)
        + AROUND_EVALUATION * fit.free_parameters() as f64
}

/// One evaluation for each of the usual quantities: the parameters, a life and the mean.
fn of_quantities(fit: &Fit, evaluation: f64) -> f64 {
    let has_closed_mean = fit.model().moment(fit.values(), 1).is_some();
    (fit.free_parameters() + 2) as f64 * evaluation + if has_closed_mean { 0.0 } else { MEAN_BY_QUADRATURE }
}

/// One replicate of a calibration.
pub(super) fn of_replicate(fit: &Fit, design: &Design) -> f64 {
    let typical =
        design.draw(fit.law(), &mut stream(DEFAULT_SEED, 0)).unwrap_or_else(|_| fit.sample().clone());
    let searches = fit.model().starts(&Sketch::new(fit.sample())).len() + fit.model().limiting_laws().len();
    let evaluation = of_evaluation(fit, &typical);
    let is_text = fit.model().description().is_from_text();
    DRAW * typical.rows().count() as f64
        + if is_text { START_OF_TEXT * searches as f64 } else { 0.0 }
        + hardness(fit)
            * (EVALUATIONS_OF_FIT * searches as f64 * evaluation
                + EVALUATIONS_OF_ROOT * of_quantities(fit, evaluation))
}

/// The profile intervals of the fit itself.
pub(super) fn of_profiles(fit: &Fit) -> f64 {
    EVALUATIONS_OF_PROFILE * of_quantities(fit, of_evaluation(fit, fit.sample()))
}
