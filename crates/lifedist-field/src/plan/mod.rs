//! Tests that demonstrate a goal: a product that only just meets it passes no more often than
//! 1 - level, so one that passes is shown to be better.

mod binomial;
mod goal_law;
mod result;

use lifedist_core::internal::DEFAULT_LEVEL;
use lifedist_core::special::{chi_square_quantile, chi_square_tails};
use lifedist_core::{Law, Tails};
use lifedist_estimate::Estimator;

pub use result::{Pass, Plan};

use self::binomial::{least_units, reaches, tails_needed, verdict};
use self::goal_law::{Condition, goal_law};
use crate::error::{Error, Result, positive, probability};
use crate::goal::{Goal, Target};
use crate::warning::Warning;

/// The products whose chance of passing is given unasked, by how many times as long they last as required.
const LIFE_RATIOS: [f64; 5] = [1.0, 1.5, 2.0, 3.0, 5.0];
/// The same without a law, by how many times fewer of them fail.
const FAILURE_DIVISORS: [f64; 4] = [1.0, 2.0, 5.0, 10.0];
const MOST_FAILURES: u64 = 1_000_000_000;

/// Finds the units or the time that demonstrate a goal. Given both, it finds the confidence.
#[derive(Clone, Debug)]
pub struct Planner {
    goal: Goal,
    assumed: Option<Estimator>,
    level: f64,
    failures: u64,
    test_time: Option<f64>,
    units: Option<u64>,
    life_ratios: Vec<f64>,
    true_reliabilities: Vec<f64>,
}

impl Planner {
    /// A test at 95% confidence in which no unit may fail, run to the age of the goal.
    pub fn new(goal: Goal) -> Self {
        Self {
            goal,
            assumed: None,
            level: DEFAULT_LEVEL,
            failures: 0,
            test_time: None,
            units: None,
            life_ratios: Vec::new(),
            true_reliabilities: Vec::new(),
        }
    }

    /// Assumes the model of `assumed` with its fixed parameters, which lets time stand in for units.
    /// One parameter must be free, and the goal sets it.
    #[must_use]
    pub fn with_estimator(self, assumed: Estimator) -> Self {
        Self { assumed: Some(assumed), ..self }
    }

    /// Demonstrates the goal with this confidence.
    #[must_use]
    pub fn with_level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Allows this many failures.
    #[must_use]
    pub fn with_failures(self, failures: u64) -> Self {
        Self { failures, ..self }
    }

    /// Runs each unit for this long.
    #[must_use]
    pub fn with_test_time(self, test_time: f64) -> Self {
        Self { test_time: Some(test_time), ..self }
    }

    /// Tests this many units.
    #[must_use]
    pub fn with_units(self, units: u64) -> Self {
        Self { units: Some(units), ..self }
    }

    /// Gives the chance of passing for products that last these multiples of what is required.
    #[must_use]
    pub fn with_life_ratios(self, life_ratios: &[f64]) -> Self {
        Self { life_ratios: life_ratios.into(), ..self }
    }

    /// The same for products with these reliabilities at the age of the goal.
    #[must_use]
    pub fn with_true_reliabilities(self, true_reliabilities: &[f64]) -> Self {
        Self { true_reliabilities: true_reliabilities.into(), ..self }
    }

    /// The plan.
    pub fn run(&self) -> Result<Plan> {
        self.check()?;
        let weibull = Estimator::new(&lifedist_models::weibull());
        let assumed = self.assumed.as_ref().unwrap_or(&weibull);
        let needs_law = |age: f64| {
            self.assumed.is_some()
                || !self.life_ratios.is_empty()
                || self.test_time.is_some_and(|time| time != age)
        };
        let mut plan = match self.goal.target()? {
            Target::Mtbf(mtbf) => self.at_constant_rate(mtbf),
            Target::MeanLife(mean) => self.under(goal_law(assumed, Condition::Mean(mean))?),
            Target::Reliability(share, Some(age)) if needs_law(age) => {
                self.under(goal_law(assumed, Condition::TailsAt(Tails::from_cdf(share).flip(), age))?)
            }
            Target::Reliability(_, None) if needs_law(f64::NAN) => Err(Error::settings(
                "--test-time, --life-ratios and a law need the age at which the reliability is required; give it with --at",
            )),
            Target::Reliability(share, _) => self.without_law(share),
        }?;
        if !reaches(Tails::from_cdf(plan.confidence + 1e-9 * (1.0 - plan.confidence)), self.level) {
            plan.warnings.push(Warning::ShortOfLevel { confidence: plan.confidence });
        }
        Ok(plan)
    }

    fn check(&self) -> Result<()> {
        probability("the confidence level", self.level)?;
        self.test_time.map(|time| positive("the test time", time)).transpose()?;
        self.life_ratios.iter().try_for_each(|&ratio| positive("a life ratio", ratio).map(drop))?;
        self.true_reliabilities
            .iter()
            .try_for_each(|&share| probability("a reliability", share).map(drop))?;
        let is_replaced = self.goal.mtbf.is_some();
        let faults = [
            (self.failures > MOST_FAILURES, "at most 1e9 failures can be allowed"),
            (self.units == Some(0), "a test needs at least one unit"),
            (
                !is_replaced && self.units.is_some_and(|units| units <= self.failures),
                "a test needs more units than the failures that it allows",
            ),
            (
                self.goal.reliability.is_none() && !self.true_reliabilities.is_empty(),
                "--true-reliabilities is for a goal of reliability; use --life-ratios",
            ),
        ];
        faults.into_iter().find(|(holds, _)| *holds).map_or(Ok(()), |(_, fault)| Err(Error::settings(fault)))
    }

    fn plan(&self, units: Option<u64>, test_time: Option<f64>, confidence: f64, pass: Vec<Pass>) -> Plan {
        Plan {
            goal: self.goal,
            level: self.level,
            failures: self.failures,
            law: None,
            units,
            test_time,
            total_time: units.zip(test_time).map(|(units, time)| units as f64 * time),
            confidence,
            pass,
            warnings: Vec::new(),
        }
    }

    fn ratios(&self) -> &[f64] {
        if self.life_ratios.is_empty() && self.true_reliabilities.is_empty() {
            &LIFE_RATIOS
        } else {
            &self.life_ratios
        }
    }

    /// Each unit runs just as long as the goal asks, so only its `reliability` matters.
    fn without_law(&self, reliability: f64) -> Result<Plan> {
        let tails = |reliability: f64| Tails::from_cdf(reliability).flip();
        let units =
            self.units.map_or_else(|| least_units(self.failures, tails(reliability), self.level), Ok)?;
        let usual =
            FAILURE_DIVISORS.map(|divisor| reliability + (1.0 - reliability) * (1.0 - divisor.recip()));
        let products = if self.true_reliabilities.is_empty() { &usual[..] } else { &self.true_reliabilities };
        let verdict = |reliability: f64| verdict(units, self.failures, tails(reliability));
        let pass = |&share: &f64| Pass {
            life_ratio: None,
            reliability: Some(share),
            probability: verdict(share).sf(),
        };
        Ok(self.plan(
            Some(units),
            self.goal.time,
            verdict(reliability).cdf(),
            products.iter().map(pass).collect(),
        ))
    }

    /// `law` just meets the goal.
    fn under(&self, law: Law) -> Result<Plan> {
        let (units, time) = match (self.units, self.test_time, self.goal.time) {
            (Some(units), Some(time), _) => (units, time),
            (Some(units), None, _) => (units, law.time_at(tails_needed(units, self.failures, self.level)?)?),
            (None, Some(time), _) | (None, None, Some(time)) => {
                (least_units(self.failures, law.ln_tails(time)?, self.level)?, time)
            }
            (None, None, None) => {
                return Err(Error::settings("give --test-time to get the units, or --units to get the time"));
            }
        };
        if !(time > 0.0 && time.is_finite()) {
            return Err(Error::Settings(format!("under {}, no test time suits {units} units", law.model())));
        }
        // A product that lasts k times as long is at time / k where the goal's law is at time.
        let verdict = |ratio: f64| Ok::<_, Error>(verdict(units, self.failures, law.ln_tails(time / ratio)?));
        let mut ratios = self.ratios().to_vec();
        for (share, age) in self.true_reliabilities.iter().zip(self.goal.time.iter().cycle()) {
            ratios.push(positive("the life ratio of that reliability", age / law.reliable_life(*share)?)?);
        }
        let pass = |ratio: f64| {
            let reliability = self.goal.time.map(|age| law.sf(age / ratio)).transpose()?;
            Ok(Pass { life_ratio: Some(ratio), reliability, probability: verdict(ratio)?.sf() })
        };
        let pass = ratios.into_iter().map(pass).collect::<Result<_>>()?;
        let plan = self.plan(Some(units), Some(time), verdict(1.0)?.cdf(), pass);
        Ok(Plan { law: Some(law), ..plan })
    }

    /// Failed units are repaired or replaced, so the count is Poisson and only the total time matters.
    fn at_constant_rate(&self, mtbf: f64) -> Result<Plan> {
        if self.assumed.as_ref().is_some_and(|assumed| assumed.model().name() != "exponential") {
            return Err(Error::settings(
                "an MTBF assumes a constant rate, and takes no law; for a law, use --mean-life",
            ));
        }
        let df = 2.0 * self.failures as f64 + 2.0;
        let needed = positive("the total time", mtbf * chi_square_quantile(df, self.level)? / 2.0)?;
        let units = self.units.or(self.test_time.map(|time| (needed / time).ceil() as u64));
        let time = self.test_time.or(units.map(|units| needed / units as f64));
        let total = units.zip(self.test_time).map_or(needed, |(units, time)| units as f64 * time);
        let verdict = |ratio: f64| chi_square_tails(df, 2.0 * (total / mtbf / ratio).min(1e300));
        let pass = |&ratio: &f64| {
            Ok(Pass { life_ratio: Some(ratio), reliability: None, probability: verdict(ratio)?.sf() })
        };
        let pass = self.ratios().iter().map(pass).collect::<Result<_>>()?;
        Ok(Plan { total_time: Some(total), ..self.plan(units, time, verdict(1.0)?.cdf(), pass) })
    }
}
