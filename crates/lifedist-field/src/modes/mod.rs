//! Competing failure modes: each has a law of its own, and a unit fails with the first.
//!
//! `sample` holds the rows, `series` and `derivatives` the functions of the unit, `likelihood` and
//! `joint_fit` the estimate, and `aalen_johansen` the check on it that needs no law.

mod aalen_johansen;
mod derivatives;
mod joint_fit;
mod likelihood;
mod result;
mod sample;
mod series;

use lifedist_core::internal::{life_name, unknown_name};
use lifedist_estimate::CALIBRATE_BELOW;
use lifedist_estimate::interval::Optimum;
use lifedist_estimate::{Confidence, Estimator, IntervalKind, Intervals, Method, RefitCounts};

pub use result::{Mode, ModeAnalysis, ObservedShare, SystemLives};
pub use sample::ModeSample;

use self::aalen_johansen::AalenJohansen;
use self::joint_fit::{JointFit, Quantity};
use self::series::Series;
use crate::error::{Error, Result};
use crate::figures::{Figure, Life, Lives, Share, Wanted};
use crate::warning::Warning;

/// A mode with fewer failures than this cannot show two parameters.
const FEWEST_FOR_A_SHAPE: u64 = 3;

/// Fits a law to each failure mode, and finds what removing each would gain.
#[derive(Clone, Debug)]
pub struct ModeAnalyser {
    usual: Estimator,
    of_mode: Vec<(String, Estimator)>,
    confidence: Confidence,
    wanted: Wanted,
}

impl Default for ModeAnalyser {
    fn default() -> Self {
        Self::new()
    }
}

/// Quantities with their bounds of one kind.
#[derive(Default)]
struct Found {
    figures: Vec<(Quantity, Figure)>,
    kind: Option<IntervalKind>,
    refits: Option<RefitCounts>,
    warnings: Vec<Warning>,
}

impl ModeAnalyser {
    /// A Weibull law for each mode, with the B10 life, and the shares at a round age near the last failure.
    pub fn new() -> Self {
        let usual = Estimator::new(&lifedist_models::weibull());
        Self { usual, of_mode: Vec::new(), confidence: Confidence::new(), wanted: Wanted::default() }
    }

    /// Fits the modes with the model and the fixed parameters of `estimator`.
    #[must_use]
    pub fn with_estimator(self, estimator: Estimator) -> Self {
        Self { usual: estimator, ..self }
    }

    /// Fits this `mode` with `estimator` instead.
    #[must_use]
    pub fn with_estimator_of(mut self, mode: &str, estimator: Estimator) -> Self {
        self.of_mode.push((mode.into(), estimator));
        self
    }

    /// Gives these intervals.
    #[must_use]
    pub fn with_confidence(self, confidence: Confidence) -> Self {
        Self { confidence, ..self }
    }

    /// Gives the lives at these `shares` failed, and the reliabilities and incidences at these `times`.
    #[must_use]
    pub fn with_figures(self, shares: &[f64], times: &[f64]) -> Self {
        Self { wanted: Wanted { shares: shares.into(), times: times.into() }, ..self }
    }

    /// The analysis of `data`, on all threads.
    pub fn run(&self, data: &ModeSample) -> Result<ModeAnalysis> {
        let (mut wanted, misses) =
            (self.wanted.checked()?, self.confidence.misses().map_err(Error::settings)?);
        if wanted.times.is_empty() {
            let last = data.failures.iter().map(|(_, row)| row.lifetime.bounds().1).fold(f64::MIN, f64::max);
            // Its first two digits, cut and not rounded so that the data reach it.
            let written = format!("{last:.16e}");
            let cut = written
                .split_once('e')
                .and_then(|(digits, power)| format!("{}e{power}", digits.get(..3)?).parse().ok());
            wanted.times.push(cut.filter(|_| last > 0.0 && !data.sample.exact().is_empty()).unwrap_or(last));
        }
        data.sample.afford(300.0 + 16.0 * data.names.len() as f64, "the modes of so many rows")?;
        let (estimators, modes) = (self.estimators(data)?, 0..data.names.len());
        // The sample of one mode numbers its rows anew, so a time that no law allows is named in the whole.
        let outside = || estimators.iter().find_map(|each| each.model().check_support(&data.sample).err());
        let fit =
            JointFit::new(data.clone(), &estimators).map_err(|error| outside().map_or(error, Error::from))?;
        let mut quantities = Vec::from_iter(modes.clone().flat_map(|mode| parameters(&fit, mode)));
        for without in modes.clone().map(Some).chain([None]) {
            quantities.extend(wanted.shares.iter().map(|&p| Quantity::Life(without, p)));
            quantities.extend(wanted.times.iter().map(|&t| Quantity::Reliability(without, t)));
            quantities.push(Quantity::Mean(without));
        }
        let rarest = modes.clone().map(|mode| data.count(Some(mode))).min().unwrap_or(0);
        let needs_calibration =
            self.confidence.named_kind().is_none() && fit.is_interior() && rarest < CALIBRATE_BELOW;
        let calibrated = if needs_calibration { self.calibrated(&fit, &quantities)? } else { None };
        quantities.extend(
            modes.clone().flat_map(|mode| wanted.times.iter().map(move |&t| Quantity::Incidence(mode, t))),
        );
        let found = Found::new(&fit, &quantities, &self.confidence)?;

        let unit = |without| SystemLives {
            lives: found.lives(without, &wanted),
            calibrated: calibrated.as_ref().map(|calibrated| calibrated.lives(without, &wanted)),
        };
        let (quoted, series) = (calibrated.as_ref().unwrap_or(&found), Series::whole(&fit.laws));
        let (curve, shared) = (AalenJohansen::new(data, series), shared(data, series));
        let of_mode = |mode: usize| {
            let observed = |&time: &f64| {
                let (share, error) =
                    curve.as_ref().map(|curve| curve.at(mode, time, misses)).transpose()?.unwrap_or_default();
                Ok(ObservedShare { time, share, standard_error: error })
            };
            let aalen_johansen = wanted.times.iter().map(observed).collect::<Result<_>>()?;
            let fitted = |&time: &f64| Share { time, share: found.of(Quantity::Incidence(mode, time)) };
            Ok(Mode {
                mode: data.names[mode].clone(),
                failures: data.count(Some(mode)),
                shared: shared[mode],
                law: fit.laws[mode].clone(),
                parameters: parameters(&fit, mode).map(|parameter| quoted.of(parameter)).collect(),
                loglik: fit.fits[mode].loglik().filter(|_| !data.is_coupled()),
                incidence: wanted.times.iter().map(fitted).collect(),
                aalen_johansen,
                steps: curve
                    .iter()
                    .flat_map(|curve| &curve.steps[mode])
                    .map(|step| (step.0, step.1))
                    .collect(),
                eventual_share: fit.estimate(Quantity::Incidence(mode, f64::INFINITY)),
                without: unit(Some(mode)),
            })
        };

        let mut warnings = doubts(&fit);
        let is_rough =
            found.kind == Some(IntervalKind::Wald) && calibrated.is_none() && rarest < CALIBRATE_BELOW;
        warnings.extend(is_rough.then_some(Warning::NotCalibrated { failures: rarest }));
        warnings.extend(
            (curve.is_none() && !data.sample.has_only_exact_and_right())
                .then_some(Warning::OverlappingIntervals),
        );
        warnings.extend(quoted.warnings.iter().cloned());
        let free_parameters = fit.fits.iter().map(|fit| fit.free_parameters()).sum();
        Ok(ModeAnalysis {
            sample: data.sample.clone(),
            unknown: data.count(None),
            loglik: fit.loglik,
            free_parameters,
            aic: 2.0 * (free_parameters as f64 - fit.loglik),
            interval_kind: found.kind,
            level: self.confidence.level(),
            bound: misses.bound,
            bootstrap: quoted.refits,
            modes: modes.map(of_mode).collect::<Result<_>>()?,
            system: unit(None),
            warnings,
        })
    }

    fn estimators(&self, data: &ModeSample) -> Result<Vec<Estimator>> {
        let mut estimators = vec![None; data.names.len()];
        for (name, estimator) in &self.of_mode {
            let names = || data.names.iter().map(String::as_str);
            let place = names()
                .position(|own| own == name)
                .or(names().position(|own| own.to_lowercase() == name.to_lowercase()));
            let place = place.ok_or_else(|| Error::settings(unknown_name("mode", name, names())))?;
            if estimators[place].replace(estimator).is_some() {
                return Err(Error::Settings(format!("the mode {name:?} is given two models")));
            }
        }
        let estimators = Vec::from_iter(estimators.into_iter().map(|own| own.unwrap_or(&self.usual).clone()));
        let is_mle = estimators.iter().all(|estimator| estimator.method() == Method::Mle);
        if is_mle { Ok(estimators) } else { Err(Error::settings("modes are fitted only by mle")) }
    }

    /// The calibrated bounds that are added unasked, unless they would take too long.
    fn calibrated(&self, fit: &JointFit, quantities: &[Quantity]) -> Result<Option<Found>> {
        let replicates = self.confidence.calibration_replicates(fit.work())?;
        let is_affordable = replicates.count() as f64 * fit.work() <= self.confidence.work_allowed();
        let confidence = self.confidence.clone().with_kind(IntervalKind::Calibrated);
        is_affordable.then(|| Found::new(fit, quantities, &confidence)).transpose()
    }
}

fn parameters(fit: &JointFit, mode: usize) -> impl Iterator<Item = Quantity> + use<> {
    (0..fit.laws[mode].values().len()).map(move |index| Quantity::Parameter(mode, index))
}

/// How many of the failures of unknown mode each mode is expected to have.
fn shared(data: &ModeSample, series: Series) -> Vec<f64> {
    let (mut shared, breaks) = (vec![0.0; data.names.len()], series.breaks());
    for (_, row) in data.failures.iter().filter(|(mode, _)| mode.is_none()) {
        let shares = series.shares(&breaks, row.lifetime.bounds());
        shared.iter_mut().zip(shares).for_each(|(sum, share)| *sum += row.count as f64 * share);
    }
    shared
}

fn doubts(fit: &JointFit) -> Vec<Warning> {
    let (entries, size) = (fit.data.sample.entries(), fit.data.sample.size() as f64);
    let earliest = entries.times().first().filter(|&&age| age > 0.0 && entries.total() >= size);
    let mut warnings = Vec::from_iter(earliest.map(|&earliest| Warning::LateEntries { earliest }));
    for (mode, (name, own)) in fit.data.names.iter().zip(&fit.fits).enumerate() {
        warnings.extend(
            own.warnings_beside(None)
                .into_iter()
                .map(|warning| Warning::OfMode { mode: name.clone(), warning }),
        );
        let count = fit.data.count(Some(mode));
        if count < FEWEST_FOR_A_SHAPE && own.free_parameters() > 1 {
            warnings.push(Warning::RareMode { mode: name.clone(), failures: count });
        }
    }
    warnings
}

impl Found {
    fn new(fit: &JointFit, quantities: &[Quantity], confidence: &Confidence) -> Result<Self> {
        let (intervals, bound) = (Intervals::new(fit, confidence)?, confidence.misses()?.bound);
        let (each, refits) = intervals
            .as_ref()
            .map(|intervals| intervals.of_each(quantities))
            .transpose()?
            .unwrap_or_default();
        let (mut found, mut each) = (
            Self { kind: intervals.map(|intervals| intervals.kind()), refits, ..Self::default() },
            each.into_iter(),
        );
        for &quantity in quantities {
            let (value, interval) = (fit.estimate(quantity), each.next());
            let is_fixed =
                matches!(quantity, Quantity::Parameter(mode, index) if !fit.charts.each[mode].is_free(index));
            if let Some(Err(reason)) = interval.as_ref().filter(|_| value.is_finite()) {
                found.warnings.push(Warning::NoInterval {
                    quantity: name_of(fit, quantity),
                    reason: reason.to_string(),
                });
            }
            let interval =
                interval.and_then(Result::ok).filter(|interval| !is_fixed && interval.lower < f64::INFINITY);
            found.figures.push((quantity, Figure::new(Some(value), interval, bound)));
        }
        Ok(found)
    }

    fn of(&self, quantity: Quantity) -> Figure {
        self.figures.iter().find(|(own, _)| *own == quantity).map(|found| found.1).unwrap_or_default()
    }

    fn lives(&self, without: Option<usize>, wanted: &Wanted) -> Lives {
        let reliability = |&time: &f64| Share { time, share: self.of(Quantity::Reliability(without, time)) };
        Lives {
            lives: wanted
                .shares
                .iter()
                .map(|&p| Life { p, age: self.of(Quantity::Life(without, p)) })
                .collect(),
            reliabilities: wanted.times.iter().map(reliability).collect(),
            mean_life: self.of(Quantity::Mean(without)),
        }
    }
}

fn name_of(fit: &JointFit, quantity: Quantity) -> String {
    let names = &fit.data.names;
    let without =
        |mode: Option<usize>| mode.map_or(String::new(), |mode| format!(" without {}", names[mode]));
    match quantity {
        Quantity::Parameter(mode, index) => {
            format!("the {} of {}", fit.laws[mode].model().parameters()[index].name(), names[mode])
        }
        Quantity::Life(mode, p) => format!("the {} life{}", life_name(p), without(mode)),
        Quantity::Reliability(mode, t) => format!("the reliability at {t}{}", without(mode)),
        Quantity::Mean(mode) => format!("the mean life{}", without(mode)),
        Quantity::Incidence(mode, t) => format!("the incidence of {} at {t}", names[mode]),
    }
}
