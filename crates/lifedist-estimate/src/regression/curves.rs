//! The survival curves of the Cox model, which are steps at the failure times and end with the data.

use serde::{Deserialize, Serialize};

use super::covariates::stratum;
use super::equation::Site;
use super::fitted::Fitted;
use super::likelihood::Kind;
use super::solution::Solution;
use crate::interval::Misses;
use crate::solver::dot;
use crate::{Error, Estimate, Result};

/// The baseline just after one failure time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Step {
    time: f64,
    /// The cumulative hazard, and its variance if the coefficients were known.
    hazard: f64,
    variance: f64,
    /// Minus its gradient.
    slopes: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Baseline {
    stratum: u32,
    /// The greatest age in the stratum.
    oldest: f64,
    steps: Vec<Step>,
}

/// The baseline of each stratum that has a unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Curves {
    /// The predictor at which the baselines hold.
    predictor: f64,
    baselines: Vec<Baseline>,
}

/// The curve at some conditions.
pub(super) struct Curve<'a> {
    solution: &'a Solution,
    baseline: &'a Baseline,
    row: &'a [f64],
    ln_risk: f64,
}

impl Curves {
    /// `None` unless it is a Cox model.
    pub fn new(fitted: &Fitted) -> Option<Self> {
        let (all, covariates) = (&fitted.likelihood, &fitted.experiment.covariates);
        let Kind::Partial(partial) = &all.kind else { return None };
        let stratum = stratum(&fitted.plan.predictors[0].1, &covariates.tested, &covariates.values).ok()?;
        let strata = partial.order.chunk_by(|&a, &b| {
            stratum(fitted.units.places[a as usize]) == stratum(fitted.units.places[b as usize])
        });
        let mut baselines = Vec::from_iter(strata.map(|units| Baseline {
            stratum: stratum(fitted.units.places[units[0] as usize]),
            oldest: fitted.units.row(units[0] as usize).lifetime.bounds().0,
            steps: Vec::new(),
        }));
        let risks = partial.risks(all, &fitted.solution.z);
        partial.walk(all, &risks.values, |tie, sums, set, failing| {
            let slopes = set
                .iter()
                .zip(failing)
                .map(|(set, failing)| sums.squares[0] * set - sums.squares[1] * failing)
                .collect();
            let unit = partial.order[tie.last_row()] as usize;
            let place =
                baselines.partition_point(|baseline| baseline.stratum < stratum(fitted.units.places[unit]));
            baselines[place].steps.push(Step {
                time: fitted.units.row(unit).lifetime.bounds().0,
                hazard: sums.hazard,
                variance: sums.squares[0],
                slopes,
            });
        });
        for Baseline { steps, .. } in &mut baselines {
            steps.reverse();
            for k in 1..steps.len() {
                let ([.., earlier], [step, ..]) = steps.split_at_mut(k) else { continue };
                (step.hazard, step.variance) =
                    (step.hazard + earlier.hazard, step.variance + earlier.variance);
                step.slopes.iter_mut().zip(&earlier.slopes).for_each(|(slope, earlier)| *slope += earlier);
            }
        }
        Some(Self { predictor: risks.top, baselines })
    }

    /// Whether they are of a model with this many coordinates.
    pub fn has_dimension(&self, size: usize) -> bool {
        self.baselines.iter().flat_map(|baseline| &baseline.steps).all(|step| step.slopes.len() == size)
    }

    pub fn at<'a>(&'a self, solution: &'a Solution, site: &'a Site, stratum: u32) -> Result<Curve<'a>> {
        let place = self.baselines.binary_search_by_key(&stratum, |baseline| baseline.stratum);
        let baseline = &self.baselines
            [place.map_err(|_| Error::Terms("no unit lies in that combination of strata".into()))?];
        let (row, offset) = &site.0[0];
        Ok(Curve { solution, baseline, row, ln_risk: offset + dot(row, &solution.z) - self.predictor })
    }
}

impl Curve<'_> {
    fn step_at(&self, t: f64) -> Option<&Step> {
        self.baseline.steps[..self.baseline.steps.partition_point(|step| step.time <= t)].last()
    }

    pub fn cumulative_hazard(&self, t: f64) -> f64 {
        self.step_at(t).map_or(0.0, |step| step.hazard * self.ln_risk.exp())
    }

    /// ln H after `step`, with its standard error (Tsiatis 1981), if the data determine it.
    fn ln_hazard(&self, step: &Step) -> Option<(f64, f64)> {
        let gradient = Vec::from_iter(
            self.row.iter().zip(&step.slopes).map(|(entry, slope)| entry - slope / step.hazard),
        );
        // Where the row is the mean of the risk sets its gradient is only rounding, in any direction.
        let is_determined = self.solution.determines(&gradient) || dot(&gradient, &gradient) < 1e-10;
        let error = (step.variance.sqrt() / step.hazard).hypot(self.solution.standard_error(&gradient)?);
        is_determined.then_some((self.ln_risk + step.hazard.ln(), error))
    }

    /// It has none past the oldest unit. Its bounds are Wald's, on ln(-ln R).
    pub fn reliability(&self, t: f64, misses: Misses) -> Result<Estimate> {
        let Some(step) = self.step_at(t) else {
            return Ok(Estimate { value: Some(1.0), ..Estimate::default() });
        };
        let Some((ln_hazard, error)) = self.ln_hazard(step).filter(|_| t <= self.baseline.oldest) else {
            return Ok(Estimate::default());
        };
        let at = |score: f64| (-(ln_hazard - score * error).exp()).exp();
        let interval = misses.interval(at(0.0), |side| Ok(at(side * misses.score()?)))?;
        Ok(Estimate { value: Some(at(0.0)), standard_error: None, interval: Some(interval) })
    }

    /// The first failure time at which the curve reaches the share `p` failed. Its bounds are the same
    /// for the bounds of the curve (Brookmeyer and Crowley 1982), and one may exist where it does not.
    pub fn life(&self, p: f64, misses: Misses) -> Result<Estimate> {
        let goal = (-(-p).ln_1p()).ln();
        let known = || self.baseline.steps.iter().map_while(|step| Some((step.time, self.ln_hazard(step)?)));
        let at = |score: f64| {
            known()
                .find(|(_, (ln_hazard, error))| ln_hazard - score * error >= goal)
                .map_or(f64::INFINITY, |(time, _)| time)
        };
        let interval = misses.interval(at(0.0), |side| Ok(at(side * misses.score()?)))?;
        let has_bound = interval.lower.is_finite() || interval.upper.is_finite();
        Ok(Estimate {
            value: Some(interval.estimate).filter(|life| life.is_finite()),
            standard_error: None,
            interval: Some(interval).filter(|_| has_bound),
        })
    }
}
