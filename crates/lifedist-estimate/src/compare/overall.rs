//! Intervals that allow for the choice of model.
//!
//! The interval of the best model alone assumes that this model is true. With few failures several
//! fit about equally well, and they differ most where the lives are read. So the intervals of all
//! that the data do not rule out are joined.

use lifedist_core::Interval;
use lifedist_core::internal::in_parallel;

use super::{Comparison, NEAR_TIE};
use crate::{Bound, Confidence, Estimate, Estimates, Fit, IntervalKind, Result};

/// The result of [`Comparison::overall`]. Each estimate is that of the best model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overall {
    /// The names of the models whose intervals are joined, best first.
    pub models: Vec<String>,
    /// Each share failed that was asked for, with its life.
    pub lives: Vec<(f64, Estimate)>,
    /// Each time that was asked for, with its reliability.
    pub reliabilities: Vec<(f64, Estimate)>,
    /// The mean life.
    pub mean_life: Estimate,
    /// The own estimates of every fit, in the order of the ranking. Only the joined ones are calibrated unasked.
    pub each: Vec<Estimates>,
}

impl Comparison {
    /// The fits whose intervals [`overall`](Self::overall) joins: the best, its
    /// [`rivals`](Self::rivals), and any whose AIC is less than 2 above the best's.
    ///
    /// AIC counts whatever the criterion, since the heavier penalties of AICc and BIC would often
    /// drop the true law for one with fewer parameters.
    #[doc(hidden)]
    pub fn contenders(&self) -> Vec<&Fit> {
        let (rivals, Some(best)) = (self.rivals(), self.fits.first()) else { return Vec::new() };
        let is_near = |fit: &Fit| fit.aic().zip(best.aic()).is_some_and(|(aic, best)| aic < best + NEAR_TIE);
        let contends = |fit: &&Fit| is_near(fit) || rivals.iter().any(|rival| std::ptr::eq(*rival, *fit));
        std::iter::once(best)
            .chain(self.fits[1..].iter().filter(contends).filter(|fit| fit.has_law()))
            .collect()
    }

    /// The lives at these `shares` failed, the reliabilities at these `times` and the mean life, with
    /// intervals that allow for the choice of model. Where one model is clearly best, they are its own.
    pub fn overall(&self, confidence: &Confidence, shares: &[f64], times: &[f64]) -> Result<Overall> {
        let (best, contenders) = (self.best()?, self.contenders());
        let shared = confidence.clone().shared_among(contenders.len());
        // Each fit's own estimates, and the ones to join if it is a contender.
        let estimates = |fit: &Fit| {
            if !contenders.iter().any(|contender| std::ptr::eq(*contender, fit)) {
                return Ok((fit.estimates_with(confidence, None, shares, times)?, None));
            }
            let calibration = fit.calibration(if std::ptr::eq(fit, best) { confidence } else { &shared })?;
            let own = fit.estimates_with(confidence, calibration.as_ref(), shares, times)?;
            let joined = if calibration.is_none()
                && fit.needs_calibration(confidence)
                && fit.can_afford_profiles(&shared)
            {
                fit.estimates(&confidence.clone().with_kind(IntervalKind::Profile), shares, times)?
            } else {
                own.to_quote().clone()
            };
            Ok((own, Some(joined)))
        };
        let outcomes: Vec<Result<_>> = in_parallel(&self.fits, estimates);
        let (each, joined): (Vec<Estimates>, Vec<Option<Estimates>>) =
            outcomes.into_iter().collect::<Result<_>>()?;
        let joined: Vec<Estimates> = joined.into_iter().flatten().collect();

        // A normal law among the contenders can put a bound below 0, where the others have no life.
        let floor =
            contenders.iter().map(|fit| fit.model().support().ends().0).fold(f64::NEG_INFINITY, f64::max);
        let join = |floor: f64, of: &dyn Fn(&Estimates) -> Estimate| {
            let estimate = hull(&Vec::from_iter(joined.iter().map(of)), floor, confidence.bound);
            if best.has_law() { estimate } else { Estimate { interval: None, ..estimate } }
        };
        Ok(Overall {
            models: contenders.iter().map(|fit| fit.model().name().into()).collect(),
            lives: shares.iter().enumerate().map(|(k, &p)| (p, join(floor, &|own| own.lives[k].1))).collect(),
            reliabilities: times
                .iter()
                .enumerate()
                .map(|(k, &t)| (t, join(0.0, &|own| own.reliabilities[k].1)))
                .collect(),
            mean_life: join(floor, &|own| own.mean_life),
            each,
        })
    }
}

/// The first estimate, with the least interval that holds every interval, and every value that has none.
fn hull(estimates: &[Estimate], floor: f64, bound: Bound) -> Estimate {
    let best = estimates.first().copied().unwrap_or_default();
    // A value that does not exist is a mean that is infinite.
    let ends = |estimate: &Estimate| {
        let value = estimate.value.unwrap_or(f64::INFINITY);
        estimate.interval.map_or((value, value), |interval| interval.bounds())
    };
    let (lower, upper) = estimates
        .iter()
        .map(ends)
        .fold((f64::INFINITY, f64::NEG_INFINITY), |a, b| (a.0.min(b.0), a.1.max(b.1)));
    let value = best.value.unwrap_or(f64::INFINITY);
    let lower = if bound == Bound::Upper || value < floor { lower } else { lower.max(floor) };
    let has_bounds = estimates.iter().any(|estimate| estimate.interval.is_some());
    Estimate { interval: has_bounds.then(|| Interval::new(value, (lower, upper))), ..best }
}
