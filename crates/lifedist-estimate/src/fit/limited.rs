//! What differs in the fit of a population of which only a fraction can fail.

use lifedist_core::numeric::increasing_root;
use lifedist_core::{Family, Interval, Real};

use super::{Estimates, Fit, Warning};
use crate::{Confidence, IntervalKind, Method, Result};

impl Fit {
    /// `confidence`, with profile intervals if this is a limited population and no kind is named.
    /// Until failures have levelled off the likelihood of the fraction is far from a parabola.
    pub(super) fn suiting(&self, confidence: &Confidence) -> Confidence {
        let is_limited = self.model().unlimited().is_some() && self.method() == Method::Mle;
        confidence.clone().or_kind(is_limited.then_some(IntervalKind::Profile))
    }

    /// Says which lives do not exist, and bounds a fraction whose estimate is 1.
    pub(super) fn allow_for_fraction(&self, estimates: &mut Estimates, confidence: &Confidence) {
        if let Some((fraction, _)) = self.law.failing_part().filter(|_| self.has_law()) {
            let absent = estimates.lives.iter().filter(|(p, _)| *p >= fraction);
            estimates.warnings.extend(absent.map(|&(p, _)| Warning::NoSuchLife { p, fraction }));
        } else if let Some(interval) = self.fraction_at_one(confidence).ok().flatten()
            && let Some(fraction) = estimates.parameters.last_mut()
        {
            (fraction.interval, estimates.interval_kind) = (Some(interval), Some(IntervalKind::Profile));
        }
    }

    /// The profile interval of a fraction that has risen to 1, from fits that hold it lower.
    fn fraction_at_one(&self, confidence: &Confidence) -> Result<Option<Interval>> {
        let applies = self.estimator.unlimited().is_some() && self.has_law() && self.method() == Method::Mle;
        let (Some(top), Some((name, _))) = (self.loglik().filter(|_| applies), self.parameters().last())
        else {
            return Ok(None);
        };
        let misses = confidence.misses()?;
        let score = misses.score()?;
        let excess = |logit: f64| {
            let held = self.estimator.clone().with_fixed(name, logit.min(35.0).logistic());
            let loglik = held.and_then(|held| held.fit(&self.sample)).ok().and_then(|fit| fit.loglik());
            let excess = loglik.map_or(f64::NAN, |loglik| loglik - top + 0.5 * score * score);
            if excess.abs() < 1e-9 { 0.0 } else { excess }
        };
        let end = |side: f64| {
            Ok(if side > 0.0 || score <= 0.0 { 1.0 } else { increasing_root(excess, 1.0, 0.5)?.logistic() })
        };
        misses.interval(1.0, end).map(Some)
    }
}
