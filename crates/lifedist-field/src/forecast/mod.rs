//! The failures to come among the units that are now running.
//!
//! With the law known, their number is a sum of independent counts. An estimate put in its place
//! gives bounds that stay too short however large the sample. So the data are simulated as they were
//! observed and refitted, and the law of the count for the real fleet is averaged over the refits:
//! the direct bootstrap of Tian, Meng, Nordman and Meeker (2022). For a large sample the refits are drawn
//! from their normal law instead.

mod count;
mod fleet;
mod renewal;
mod result;
mod rivals;

use lifedist_core::internal::at_once;
use lifedist_core::{Law, Tails};
use lifedist_estimate::interval::{Misses, Optimum};
use lifedist_estimate::{Bound, Confidence, Fit, RefitCounts, Status};
use rayon::prelude::*;

pub use fleet::Fleet;
pub use result::{Forecast, Horizon, Rival, UnitAtRisk};

use self::count::{Chances, Count};
use self::fleet::Cohort;
use self::renewal::Renewals;
use crate::error::{Error, Result, positive};
use crate::warning::Warning;

/// How closely the law of the count is followed.
#[derive(Clone, Copy)]
struct Care {
    /// Neighbouring ages are merged down to about this many.
    cohorts: usize,
    /// The greatest variance at which the count's law is convolved, and not smoothed.
    exact_variance: f64,
    /// How many times as fine as it must be the grid of renewals is.
    fineness: f64,
}

const OF_FIT: Care = Care { cohorts: 2000, exact_variance: 1e4, fineness: 8.0 };
/// The errors of this are far below the scatter of the refits.
const OF_REFIT: Care = Care { cohorts: 64, exact_variance: 50.0, fineness: 1.0 };
/// The law of a refit, and that of its count at one horizon.
const BYTES_OF_REFIT: usize = 1000;
const CURVE_POINTS: u32 = 20;
/// With fewer failures than this, the bounds are not known to hold their level.
const FEW_FAILURES: u64 = 5;

/// Forecasts failures, with prediction bounds.
#[derive(Clone, Debug, Default)]
pub struct Forecaster {
    horizons: Vec<f64>,
    confidence: Confidence,
    warranty: Option<f64>,
    renew: bool,
    each_unit: bool,
    curve: bool,
    is_without_rivals: bool,
}

/// The chance that a unit of this `age` fails within a `window` more. It is 1 if no unit gets so old.
fn chance(law: &Law, age: f64, window: f64) -> Result<f64> {
    let (now, later) = (law.ln_tails(age)?.ln_sf, law.ln_tails(age + window)?.ln_sf);
    Ok(if now.is_finite() { (-(later - now).exp_m1()).max(0.0) } else { f64::from(window > 0.0) })
}

/// The fewest failures from which a sample, real or simulated, gives a forecast.
fn fewest_failures(fit: &Fit) -> u64 {
    fit.free_parameters().min(2) as u64
}

impl Forecaster {
    /// Two-sided 95% bounds on first failures, at three round horizons near a tenth of the oldest age.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forecasts the failures from now to each of these times ahead.
    #[must_use]
    pub fn with_horizons(self, horizons: &[f64]) -> Self {
        Self { horizons: horizons.into(), ..self }
    }

    /// Takes the level, the bounds, the seed and any replicates from `confidence`. By default there
    /// are from 399 to 9999 refits, by the size of their work, and a large sample needs none.
    #[must_use]
    pub fn with_confidence(self, confidence: Confidence) -> Self {
        Self { confidence, ..self }
    }

    /// Counts only failures up to this age. A replacement gets what is left of the warranty.
    #[must_use]
    pub fn with_warranty(self, warranty: f64) -> Self {
        Self { warranty: Some(warranty), ..self }
    }

    /// Replaces each failed unit at once by a new one, and counts the failures of those too.
    #[must_use]
    pub fn with_renew(self, renew: bool) -> Self {
        Self { renew, ..self }
    }

    /// Also ranks the units by their risk.
    #[must_use]
    pub fn with_each_unit(self, each_unit: bool) -> Self {
        Self { each_unit, ..self }
    }

    /// Also gives the [`curve`](Forecast::curve) for a plot.
    #[must_use]
    pub fn with_curve(self, curve: bool) -> Self {
        Self { curve, ..self }
    }

    /// Fits no other model to compare with, which saves their time in a simulation.
    #[must_use]
    pub fn without_rivals(self) -> Self {
        Self { is_without_rivals: true, ..self }
    }

    /// The forecast for `fleet` under `fit`, on all threads.
    pub fn run(&self, fit: &Fit, fleet: &Fleet) -> Result<Forecast> {
        let misses = self.confidence.misses().map_err(Error::settings)?;
        self.warranty.map(|warranty| positive("the warranty", warranty)).transpose()?;
        // Up to six rival models are fitted at a time.
        fit.sample().afford(100.0 + 40.0 * at_once(6), "a forecast for so many rows")?;
        let cohorts = self.cohorts(fit, fleet)?;
        let horizons = self.horizons(fit, &cohorts)?;
        let longest = horizons.iter().copied().fold(0.0, f64::max);
        let (refits, bootstrap) = self.refits(fit, misses, longest)?;

        let at = |horizon: f64| self.horizon(fit.law(), &refits, &cohorts, horizon, misses);
        let steps = (1..=CURVE_POINTS)
            .filter(|_| self.curve)
            .map(|k| longest * f64::from(k) / f64::from(CURVE_POINTS));
        let mut forecast = Forecast {
            fit: fit.clone(),
            at_risk: cohorts.iter().fold(0, |sum, cohort| cohort.count.saturating_add(sum)),
            level: self.confidence.level(),
            bound: misses.bound,
            warranty: self.warranty,
            renew: self.renew,
            bootstrap,
            horizons: horizons.into_iter().map(at).collect::<Result<_>>()?,
            rivals: Vec::new(),
            units: self.each_unit.then(|| self.ranked(fit.law(), fleet, longest)).transpose()?,
            curve: steps.map(at).collect::<Result<_>>()?,
            warnings: Vec::new(),
        };
        let Some(&own) = forecast.longest() else { return Ok(forecast) };
        forecast.warnings = self.doubts(fit, &cohorts, &own)?;
        if !self.is_without_rivals {
            let expects = |rival: &Fit| Some(self.under_fit(rival.law(), &cohorts, longest).ok()?.0);
            let (rivals, warnings) = rivals::rivals(fit, &own, expects);
            forecast.rivals = rivals;
            forecast.warnings.extend(warnings);
        }
        Ok(forecast)
    }

    fn limit(&self) -> f64 {
        self.warranty.unwrap_or(f64::INFINITY)
    }

    /// How long within `horizon` the failures of a unit of this `age` count.
    fn window(&self, age: f64, horizon: f64) -> f64 {
        horizon.min(self.limit() - age)
    }

    fn cohorts(&self, fit: &Fit, fleet: &Fleet) -> Result<Vec<Cohort>> {
        let cohorts = fleet.cohorts(self.limit());
        let reason = match fit.warnings().first() {
            Some(warning) if !fit.has_law() => format!("the fit gives no law to forecast from: {warning}"),
            _ if fit.sample().failures() < fewest_failures(fit) => {
                "one failure cannot show how units age; assume a shape with --fix".into()
            }
            _ if fleet.units.is_empty() && fit.sample().is_right_truncated() => {
"right-truncated rows hold no running unit; to forecast, leave out the truncation ages and give each running unit a row as a survivor".into() }
_ if fleet.units.is_empty() => {
                "no unit is still running, so there is nothing to forecast; give each running unit a row as a survivor".into()
            }
            _ if cohorts.is_empty() => "every running unit is past the warranty, so there is nothing to forecast".into(),
            _ => return Ok(cohorts),
        };
        Err(Error::Unsuitable(reason))
    }

    fn horizons(&self, fit: &Fit, cohorts: &[Cohort]) -> Result<Vec<f64>> {
        if !self.horizons.is_empty() {
            return self.horizons.iter().map(|&horizon| positive("a horizon", horizon)).collect();
        }
        let oldest = cohorts.iter().fold(fit.sample().range().1, |oldest, cohort| oldest.max(cohort.age));
        let power = 10.0_f64.powi(oldest.log10().floor() as i32 - 1);
        let step =
            [5.0, 2.0, 1.0].map(|factor| factor * power).into_iter().find(|&step| 10.0 * step <= oldest);
        let step = step
            .filter(|&step| step > 0.0)
            .ok_or_else(|| Error::settings("give the times ahead with --horizons"))?;
        // Ages that lie whole periods apart, as those of a chart do, call for whole periods.
        let is_periodic = oldest >= 2.0 && cohorts.iter().all(|cohort| (oldest - cohort.age).fract() == 0.0);
        let step = if is_periodic { step.max(1.0) } else { step };
        // Written out and read again, so that three tenths is 0.3.
        Ok([1.0, 2.0, 3.0].map(|k| format!("{:.3e}", k * step).parse().unwrap_or(step)).into())
    }

    /// The laws of the refits, or the fit's own if nothing was estimated.
    fn refits(&self, fit: &Fit, misses: Misses, longest: f64) -> Result<(Vec<Law>, Option<RefitCounts>)> {
        if fit.free_parameters() == 0 {
            return Ok((Vec::new(), None));
        }
        let steps =
            if self.renew { renewal::steps(fit.law(), longest, OF_REFIT.fineness)? as f64 } else { 0.0 };
        let replicates_for = |of_refit: f64| {
            self.confidence.calibration_replicates(of_refit + 5e4 + 2e3 * steps + steps.powi(3) / 10.0)
        };
        if !self.confidence.has_replicates()
            && let Some(draw) = fit.large_sample_refits()
        {
            let laws = Vec::from_iter(replicates_for(0.0)?.each(BYTES_OF_REFIT, draw)?.flatten());
            misses.check_refits(laws.len())?;
            return Ok((laws, None));
        }
        let design = fit.calibration_design(self.confidence.stopped_at())?;
        // A replicate of a calibration also finds several likelihood roots, which are most of its work.
        let replicates = replicates_for(fit.calibration_work(&design) / 3.0)?;
        let fewest = fewest_failures(fit);
        let outcomes = replicates.each(BYTES_OF_REFIT, |rng| {
            let sample = design.draw(fit.law(), rng).ok().filter(|sample| sample.failures() >= fewest)?;
            let refit = fit.estimator().fit(&sample).ok()?;
            Some((refit.status() == Status::Converged, refit.law().clone()))
        })?;
        let (are_interior, laws): (Vec<bool>, Vec<Law>) = outcomes.flatten().unzip();
        misses.check_refits(laws.len())?;
        Ok((laws, Some(RefitCounts::new(&replicates, &are_interior))))
    }

    /// The law of the failures of one unit of each cohort. With renewals it takes a grid of these `steps`.
    fn chances(
        &self,
        law: &Law,
        cohorts: &[Cohort],
        horizon: f64,
        steps: Option<usize>,
    ) -> Result<Vec<(u64, Chances)>> {
        let renewals = steps.map(|steps| Renewals::new(law, horizon, steps)).transpose()?;
        let of_cohort = |&Cohort { age, count }: &Cohort| {
            let chances = match &renewals {
                Some(renewals) => Chances::from_at_least(&renewals.at_least(age, self.window(age, horizon))?),
                None => Chances::from_at_least(&[chance(law, age, self.window(age, horizon))?]),
            };
            Ok((count, chances))
        };
        cohorts.iter().map(of_cohort).collect()
    }

    fn steps(&self, law: &Law, horizon: f64, care: Care) -> Result<Option<usize>> {
        self.renew.then(|| renewal::steps(law, horizon, care.fineness)).transpose()
    }

    /// The expected failures and first failures, the law of their count, and each cohort's chance of one.
    fn under_fit(&self, law: &Law, cohorts: &[Cohort], horizon: f64) -> Result<(f64, f64, Count, Vec<f64>)> {
        let first = cohorts.iter().map(|cohort| chance(law, cohort.age, self.window(cohort.age, horizon)));
        let first = first.collect::<Result<Vec<f64>>>()?;
        let first_failures =
            cohorts.iter().zip(&first).map(|(cohort, chance)| cohort.count as f64 * chance).sum();
        let merged = fleet::merged(cohorts, &first, OF_FIT.cohorts);
        let chances = self.chances(law, &merged, horizon, self.steps(law, horizon, OF_FIT)?)?;
        let all = || chances.iter().map(|(units, one)| *units as f64 * one.cumulants()[0]).sum::<f64>();
        let expected = if self.renew { all().max(first_failures) } else { first_failures };
        Ok((expected, first_failures, Count::new(&chances, OF_FIT.exact_variance), first))
    }

    fn horizon(
        &self,
        law: &Law,
        refits: &[Law],
        cohorts: &[Cohort],
        horizon: f64,
        misses: Misses,
    ) -> Result<Horizon> {
        let (expected, first_failures, count, first) = self.under_fit(law, cohorts, horizon)?;
        let plug_in = count::bounds(&[count], misses.chance);
        let (merged, steps) =
            (fleet::merged(cohorts, &first, OF_REFIT.cohorts), self.steps(law, horizon, OF_REFIT)?);
        let of_refit = |law: &Law| {
            Some(Count::new(&self.chances(law, &merged, horizon, steps).ok()?, OF_REFIT.exact_variance))
        };
        let counts: Vec<Count> = refits.par_iter().filter_map(of_refit).collect();
        if 2 * counts.len() < refits.len() {
            return Err(lifedist_core::Error::Inaccurate("the forecast of most refits").into());
        }
        let (lower, upper, enough) =
            if refits.is_empty() { plug_in } else { count::bounds(&counts, misses.chance) };
        let ends = |lower: u64, upper: u64| {
            ((misses.bound != Bound::Upper).then_some(lower), (misses.bound != Bound::Lower).then_some(upper))
        };
        let ((lower, upper), plug_in) = (ends(lower, upper), ends(plug_in.0, plug_in.1));
        Ok(Horizon {
            horizon,
            expected,
            lower,
            upper,
            probability_enough: upper.map(|_| enough),
            first_failures,
            plug_in,
        })
    }

    fn ranked(&self, law: &Law, fleet: &Fleet, horizon: f64) -> Result<Vec<UnitAtRisk>> {
        let at_risk = |(name, Cohort { age, count }): &(Option<String>, Cohort)| {
            let (age, count, reached) = (*age, *count, law.ln_tails(*age)?.ln_sf);
            let remaining = |surviving: f64| {
                let end = law.time_at(Tails::from_ln_sf(reached + surviving.ln())).ok()?;
                end.is_finite().then_some((end - age).max(0.0))
            };
            let (chance, mean) =
                (chance(law, age, self.window(age, horizon))?, law.mean_residual_life(age).ok());
            Ok(UnitAtRisk {
                name: name.clone(),
                age,
                count,
                probability: chance,
                b10: remaining(0.9),
                median: remaining(0.5),
                mean,
            })
        };
        let units: Vec<_> =
            fleet.units.par_iter().filter(|unit| unit.1.age < self.limit()).map(at_risk).collect();
        let mut units = units.into_iter().collect::<Result<Vec<UnitAtRisk>>>()?;
        // Under a constant hazard only rounding tells the chances apart.
        let risk = |unit: &UnitAtRisk| unit.probability as f32;
        units.sort_by(|a, b| risk(b).total_cmp(&risk(a)).then(b.age.total_cmp(&a.age)));
        Ok(units)
    }

    fn doubts(&self, fit: &Fit, cohorts: &[Cohort], longest: &Horizon) -> Result<Vec<Warning>> {
        // One warning of a fit is about intervals that a forecast does not use.
        let bears = |warning: &_| *warning != lifedist_estimate::Warning::NearlyIrregular;
        let mut warnings =
            Vec::from_iter(fit.warnings_beside(None).into_iter().filter(bears).map(Warning::Fit));
        if fit.free_parameters() == 0 {
            return Ok(warnings);
        }
        let (failures, oldest, mut later) = (fit.sample().failures(), fit.sample().range().1, 0.0);
        warnings.extend((failures < FEW_FAILURES).then_some(Warning::FewToForecast { failures }));
        for &Cohort { age, count } in cohorts {
            let window = self.window(age, longest.horizon);
            let seen = window.min(oldest - age).max(0.0);
            later += count as f64 * (chance(fit.law(), age, window)? - chance(fit.law(), age, seen)?);
        }
        let share = later / longest.expected;
        warnings.extend((share > 1e-6).then_some(Warning::BeyondData { oldest, share }));
        Ok(warnings)
    }
}
