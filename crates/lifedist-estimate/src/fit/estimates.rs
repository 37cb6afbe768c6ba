//! The parameters, lives and reliabilities of a fit together, with their intervals and the doubts about them.

use lifedist_core::Interval;
use lifedist_core::internal::life_name;

use super::{Fit, Quantity, Warning, work};
use crate::interval::Optimum;
use crate::{Bound, Confidence, IntervalKind, Intervals, RefitCounts, Result, StoppedAt};

/// One quantity under a fit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its value, unless it has none, as the mean of a heavy tail has not.
    pub value: Option<f64>,
    /// The standard error of a free parameter: from the refits of a bootstrap, or else from the information.
    pub standard_error: Option<f64>,
    /// Its interval.
    pub interval: Option<Interval>,
}

/// The result of [`Fit::estimates`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimates {
    /// The kind of the intervals, if there are any.
    pub interval_kind: Option<IntervalKind>,
    /// Which of their ends were asked for.
    pub bound: Bound,
    /// For calibrated intervals of a sample with survivors: how the simulated tests ended.
    pub stopped_at: Option<StoppedAt>,
    /// How the refits behind them ended, if they needed any.
    pub bootstrap: Option<RefitCounts>,
    /// The parameters, in the model's order.
    pub parameters: Vec<Estimate>,
    /// Each share failed that was asked for, with its life.
    pub lives: Vec<(f64, Estimate)>,
    /// Each time that was asked for, with its reliability.
    pub reliabilities: Vec<(f64, Estimate)>,
    /// The mean life.
    pub mean_life: Estimate,
    /// The same with calibrated intervals, if no kind was named, there are under 100 failures, and
    /// they take no more than about a second. Without them, a warning then says to ask for them.
    pub calibrated: Option<Box<Estimates>>,
    /// The warnings of the fit that bear on these figures, and then their own.
    pub warnings: Vec<Warning>,
}

/// Below this many failures, the Wald interval of a life misses noticeably more often than it should.
pub const CALIBRATE_BELOW: u64 = 100;
/// The fewest failures with which calibrated intervals are known to hold their level.
const CALIBRATED_FROM: u64 = 3;
/// A lone fit with at most this many free parameters and rows is calibrated whatever the work.
const ALWAYS_CALIBRATED: (usize, usize) = (2, 1000);

impl Estimates {
    /// The estimates whose intervals to quote: the calibrated ones, if there are any.
    pub fn to_quote(&self) -> &Self {
        self.calibrated.as_deref().unwrap_or(self)
    }
}

impl Fit {
    /// The parameters, the lives at these `shares` failed, the reliabilities at these `times` and
    /// the mean life. A quantity whose interval cannot be found gets a warning, and spoils no other.
    pub fn estimates(&self, confidence: &Confidence, shares: &[f64], times: &[f64]) -> Result<Estimates> {
        self.estimates_with(confidence, self.calibration(confidence)?.as_ref(), shares, times)
    }

    /// The intervals to quote or draw, if no kind is named: calibrated ones with under 100 failures,
    /// unless they would take more than about a second. Otherwise they are those of `confidence`.
    #[doc(hidden)]
    pub fn intervals_to_quote(&self, confidence: &Confidence) -> Result<Option<Intervals<'_, Self>>> {
        Intervals::new(self, &self.calibration(confidence)?.unwrap_or_else(|| self.suiting(confidence)))
    }

    /// Whether no kind of interval is named, and the default's are too short.
    pub(crate) fn needs_calibration(&self, confidence: &Confidence) -> bool {
        confidence.kind.is_none()
            && IntervalKind::Calibrated.applies_to(self.method())
            && self.is_interior()
            && self.free_parameters() > 0
            && self.sample.failures() < CALIBRATE_BELOW
    }

    /// The calibration that the fit gets unasked, if it needs one and the work is small enough.
    pub(crate) fn calibration(&self, confidence: &Confidence) -> Result<Option<Confidence>> {
        if !self.needs_calibration(confidence) {
            return Ok(None);
        }
        let (parameters, rows) = ALWAYS_CALIBRATED;
        let is_promised = confidence.sharers == 1
            && self.free_parameters() <= parameters
            && self.sample.rows().nth(rows).is_none();
        let left = confidence.work_allowed() - work::of_profiles(self);
        if !is_promised && left < 0.0 {
            return Ok(None);
        }
        let each = self.calibration_work(&self.calibration_design(confidence.stop)?);
        let is_affordable = confidence.calibration_replicates(each)?.count() as f64 * each <= left;
        Ok((is_promised || is_affordable).then(|| confidence.clone().with_kind(IntervalKind::Calibrated)))
    }

    pub(crate) fn can_afford_profiles(&self, confidence: &Confidence) -> bool {
        work::of_profiles(self) <= confidence.work_allowed()
    }

    /// The estimates of `confidence`, with those of a `calibration` beside them.
    #[doc(hidden)]
    pub fn estimates_with(
        &self,
        confidence: &Confidence,
        calibration: Option<&Confidence>,
        shares: &[f64],
        times: &[f64],
    ) -> Result<Estimates> {
        let mut estimates = self.estimates_of_one_kind(&self.suiting(confidence), shares, times)?;
        self.allow_for_fraction(&mut estimates, confidence);
        estimates.calibrated = calibration
            .map(|calibration| self.estimates_of_one_kind(calibration, shares, times).map(Box::new))
            .transpose()?;
        let (count, is_few) =
            (self.sample.failures(), |warning: &Warning| matches!(warning, Warning::FewFailures { .. }));
        match &estimates.calibrated {
            Some(calibrated) => {
                let more = Vec::from_iter(
                    calibrated
                        .warnings
                        .iter()
                        .filter(|warning| !estimates.warnings.contains(warning))
                        .cloned(),
                );
                estimates.warnings.extend(more);
            }
            None if self.needs_calibration(confidence) && !estimates.warnings.iter().any(is_few) => {
                estimates.warnings.push(Warning::FewFailures { count, safer: IntervalKind::Calibrated });
            }
            None => {}
        }
        Ok(estimates)
    }

    fn estimates_of_one_kind(
        &self,
        confidence: &Confidence,
        shares: &[f64],
        times: &[f64],
    ) -> Result<Estimates> {
        let free = self.parameters().enumerate().filter(|&(i, _)| self.chart.is_free(i));
        let quantities: Vec<Quantity> = (free.map(|(_, (name, _))| Quantity::Parameter(name)))
            .chain(shares.iter().map(|&p| Quantity::Life(p)))
            .chain(times.iter().map(|&t| Quantity::Reliability(t)))
            .chain([Quantity::Mean])
            .collect();
        let intervals = Intervals::new(self, confidence)?;
        let kind = intervals.as_ref().map(Intervals::kind);
        let (found, refits) =
            intervals.as_ref().map_or(Ok((Vec::new(), None)), |intervals| intervals.of_each(&quantities))?;
        let is_calibrated = kind == Some(IntervalKind::Calibrated);
        let suggested = is_calibrated.then(|| StoppedAt::of(&self.sample)).flatten();
        let stopped_at = suggested.map(|suggested| confidence.stop.unwrap_or(suggested));

        let mut warnings = self.warnings_beside(kind);
        warnings.extend(self.corner_bound(confidence.level));
        warnings.extend(
            refits
                .filter(|refits| refits.are_poor(is_calibrated))
                .map(|refits| Warning::PoorRefits { refits }),
        );

        let is_shortest = stopped_at == Some(StoppedAt::Failure) && self.sample.failures() == CALIBRATED_FROM;
        warnings.extend((is_shortest && !times.is_empty()).then_some(Warning::WideReliability));

        let mut found = found.into_iter();
        let mut estimate = |name: &str, quantity| {
            let (value, interval) = (self.estimate(quantity).ok(), found.next());
            if let (Some(_), Some(Err(error))) = (value, &interval) {
                warnings.push(Warning::NoInterval { quantity: name.into(), reason: error.to_string() });
            }
            // A mean whose estimate is infinite may still have a finite lower bound.
            let interval = interval
                .and_then(Result::ok)
                .filter(|interval| value.is_some() || interval.lower.is_finite());
            Estimate { value, standard_error: None, interval }
        };
        let (errors, mut parameters) = (self.standard_errors(), Vec::new());
        for (i, (name, value)) in self.parameters().enumerate() {
            let quantity = Quantity::Parameter(name);
            let standard_error = || match intervals.as_ref().and_then(Intervals::refits) {
                Some(refits) => refits.standard_error(self, quantity).ok().flatten(),
                None => errors.as_ref().map(|errors| errors[i]),
            };
            parameters.push(if self.chart.is_free(i) {
                Estimate { standard_error: standard_error(), ..estimate(name, quantity) }
            } else {
                Estimate { value: Some(value), ..Estimate::default() }
            });
        }
        let lives = Vec::from_iter(shares.iter().map(|&p| (p, estimate(&life_name(p), Quantity::Life(p)))));
        let reliabilities =
            times.iter().map(|&t| (t, estimate("a reliability", Quantity::Reliability(t)))).collect();
        let mean_life = estimate("the mean life", Quantity::Mean);

        let ages = lives.iter().filter_map(|(_, life)| life.value).chain(times.iter().copied());
        for warning in ages.filter_map(|age| self.extrapolation(age)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        Ok(Estimates {
            interval_kind: kind,
            bound: confidence.bound,
            stopped_at,
            calibrated: None,
            bootstrap: refits,
            parameters,
            lives,
            reliabilities,
            mean_life,
            warnings,
        })
    }

    /// The [`warnings`](Self::warnings) that matter beside intervals of this `kind`.
    #[doc(hidden)]
    pub fn warnings_beside(&self, kind: Option<IntervalKind>) -> Vec<Warning> {
        let mut warnings = self.warnings();
        warnings.retain(|warning| {
            kind == Some(IntervalKind::Wald) || !matches!(warning, Warning::FewFailures { .. })
        });
        let is_too_few = kind == Some(IntervalKind::Calibrated) && self.sample.failures() < CALIBRATED_FROM;
        warnings.extend(is_too_few.then_some(Warning::TooFewToCalibrate));
        warnings
    }

    /// A warning if the data say nothing of this `age`, so that a figure there rests on the model alone.
    #[doc(hidden)]
    pub fn extrapolation(&self, age: f64) -> Option<Warning> {
        let (oldest, entries) = (self.sample.range().1, self.sample.entries());
        let earliest = entries.times().first().filter(|_| entries.total() >= self.sample.size() as f64);
        let before = earliest
            .filter(|&&earliest| age < earliest && earliest > self.law.ends().0)
            .map(|&earliest| Warning::BeforeData { earliest });
        before.or((age > oldest).then_some(Warning::BeyondData { oldest }))
    }
}
