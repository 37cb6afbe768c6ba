//! The intervals of a regression's targets, by the methods that every optimum shares.

use lifedist_core::Interval;

use super::fitted::Fitted;
use super::optimum::USUAL_QUANTITIES;
use super::solution::{Ending, Solution};
use super::target::Target;
use super::warning::Warning;
use crate::fit::CALIBRATE_BELOW;
use crate::interval::{Link, Linked, Misses, profile, wald};
use crate::{Bound, Confidence, Error, Estimate, IntervalKind, Intervals, RefitCounts, Result};

/// With many coefficients, Wald intervals are too short until there are this many failures for each.
const FAILURES_FOR_EACH: f64 = 10.0;
/// The evaluations that follow a profile to both of its bounds, as a multiple of those of one root.
const ROOTS_IN_A_PROFILE: f64 = 20.0;

/// An estimate, with the reason if it lacks the interval that the others have.
pub(super) type Found = (Estimate, Option<Error>);

impl Solution {
    /// An interval of the link of `target`, as one of its value. An end that was not asked for stays infinite.
    fn unlinked(&self, target: Target, link: Interval, bound: Bound) -> Interval {
        let value =
            |link: f64, is_asked: bool| if is_asked { self.equation.unlinked(target, link) } else { link };
        Interval::new(
            value(link.estimate, true),
            (value(link.lower, bound != Bound::Upper), value(link.upper, bound != Bound::Lower)),
        )
    }

    /// The estimate of `target` without an interval, with a standard error if it is a coefficient.
    pub fn estimate(&self, target: Target) -> Estimate {
        let link = self.link(target);
        let value = link.as_ref().map(|link| self.equation.unlinked(target, link.value()));
        let is_coefficient = matches!(target, Target::Coefficient(..) | Target::Parameter(_));
        let standard_error =
            link.filter(|_| is_coefficient).and_then(|link| self.standard_error(link.gradient()));
        Estimate {
            value: value.or_else(|| self.certainty(target)).filter(|value| value.is_finite()),
            standard_error,
            interval: None,
        }
    }

    /// A reliability that is 0 or 1 because its time lies outside the support.
    fn certainty(&self, target: Target) -> Option<f64> {
        let Target::Reliability(site, t) = target else { return None };
        let (start, end) = self.equation.law(&self.z, site).ok().filter(|_| self.determines(&[]))?.ends();
        (t <= start || t >= end).then(|| f64::from(t <= start))
    }

    /// `estimate` with the interval whose `link` was sought.
    fn bounded(&self, target: Target, estimate: Estimate, link: Result<Interval>, bound: Bound) -> Found {
        match link {
            Ok(link) => (Estimate { interval: Some(self.unlinked(target, link, bound)), ..estimate }, None),
            Err(error) => (estimate, Some(error)),
        }
    }

    /// The estimate of `target` with its Wald interval, which needs no data.
    pub fn with_wald_interval(&self, target: Target, misses: Misses) -> Found {
        let estimate = self.estimate(target);
        let Some((link, inverse)) = self.link(target).zip(self.inverse.as_ref()) else {
            return (estimate, None);
        };
        let linked = Linked::new(link.value(), Link::Identity, |z, _| self.equation.link(target, z));
        self.bounded(target, estimate, wald::interval_at((&self.z, inverse), &linked, misses), misses.bound)
    }
}

/// The estimates of some targets by one kind of interval.
pub(super) struct Bounded {
    pub kind: Option<IntervalKind>,
    pub refits: Option<RefitCounts>,
    pub found: Vec<Found>,
}

impl Fitted {
    pub fn bounded(&self, confidence: &Confidence, targets: &[Target]) -> Result<Bounded> {
        let (solution, misses) = (&self.solution, confidence.misses()?);
        let mut found = Vec::from_iter(targets.iter().map(|&target| (solution.estimate(target), None)));
        let Some(intervals) = Intervals::new(self, confidence)? else {
            return Ok(Bounded { kind: None, refits: None, found });
        };
        let (finite, others): (Vec<usize>, Vec<usize>) =
            (0..targets.len()).partition(|&k| solution.link(targets[k]).is_some());
        let (links, refits) = intervals.of_each(&Vec::from_iter(finite.iter().map(|&k| targets[k])))?;
        for (k, link) in finite.into_iter().zip(links) {
            found[k] = solution.bounded(targets[k], found[k].0, link, misses.bound);
            if let Some(refits) = intervals.refits().filter(|_| found[k].0.standard_error.is_some()) {
                found[k].0.standard_error = refits.standard_error(self, targets[k])?;
            }
        }
        for k in others.into_iter().filter(|_| solution.ending == Ending::Separated) {
            found[k].0.interval = self
                .open_interval(targets[k], misses)
                .map(|link| solution.unlinked(targets[k], link, misses.bound));
        }
        Ok(Bounded { kind: Some(intervals.kind()), refits, found })
    }

    /// The one bound of a life or a ratio that is infinite or 0 because some units had no failure.
    ///
    /// The likelihood falls there by the logarithm of the chance of seeing no failure. The bound is
    /// where that chance is the chance of a miss, which is much further than the usual cut-off.
    fn open_interval(&self, target: Target, misses: Misses) -> Option<Interval> {
        let sign = self
            .solution
            .direction(target)
            .filter(|_| !matches!(target, Target::Coefficient(..) | Target::Parameter(_)))?;
        if misses.bound == if sign > 0.0 { Bound::Upper } else { Bound::Lower } {
            return None;
        }
        let rising = Linked::new(f64::INFINITY, Link::Identity, move |z, _| {
            let mut link = self.solution.equation.link(target, z)?;
            link *= sign;
            Some(link)
        });
        let (below, critical) =
            (Misses { bound: Bound::Lower, ..misses }, (-2.0 * misses.chance.ln()).sqrt());
        let bound = profile::interval_at(self, &rising, below, |_| critical).ok()?.lower;
        bound.is_finite().then(|| Interval::new(sign * f64::INFINITY, (sign * bound, sign * f64::INFINITY)))
    }

    /// Whether Wald intervals miss noticeably more often than their level says.
    pub fn has_few_failures(&self) -> bool {
        self.likelihood.failures
            < (CALIBRATE_BELOW as f64).max(FAILURES_FOR_EACH * self.free_parameters() as f64)
    }

    /// The calibration of this many `targets` that the fit gets unasked, or else the warning that it needs one.
    pub fn calibration(
        &self,
        confidence: &Confidence,
        targets: usize,
    ) -> Result<(Option<Confidence>, Option<Warning>)> {
        let is_needed = confidence.kind.is_none()
            && self.plan.baseline.is_some()
            && self.solution.inverse.is_some()
            && self.has_few_failures();
        if !is_needed {
            return Ok((None, None));
        }
        let usual = self.replicate_work(self.solution.z.len() + USUAL_QUANTITIES);
        let work = (confidence.calibration_replicates(usual)?.count() as f64 + ROOTS_IN_A_PROFILE)
            * self.replicate_work(targets);
        let calibration = (work <= confidence.work_allowed())
            .then(|| confidence.clone().with_kind(IntervalKind::Calibrated));
        let few = crate::Warning::FewFailures {
            count: self.likelihood.failures as u64,
            safer: IntervalKind::Calibrated,
        };
        let warning = calibration.is_none().then_some(Warning::Fit(few));
        Ok((calibration, warning))
    }
}
