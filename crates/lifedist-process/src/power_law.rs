//! The power-law process with known parameters.

use lifedist_core::internal::require;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

use crate::error::{not_negative, positive, representable};
use crate::{History, Result, Truncation};

/// The Poisson process whose mean number of failures by age t is (t / alpha)^beta.
///
/// In the Crow-AMSAA form that number is lambda t^beta.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerLaw {
    alpha: f64,
    beta: f64,
}

/// Keeps a slip in the parameters from filling the memory.
const MOST_SIMULATED: f64 = 1e8;

impl PowerLaw {
    /// The process with the scale `alpha` and the shape `beta`, both positive.
    pub fn new(alpha: f64, beta: f64) -> Result<Self> {
        Ok(Self { alpha: positive("alpha", alpha)?, beta: positive("beta", beta)? })
    }

    /// The scale: the age by which one failure is expected.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The shape.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    /// Crow's lambda, alpha^-beta. A steep process in a small or large unit puts it out of range.
    pub fn lambda(&self) -> Result<f64> {
        representable("lambda", self.alpha.powf(-self.beta))
    }

    /// Duane's growth rate, 1 - beta, which is positive for a system that improves.
    pub fn growth_rate(&self) -> f64 {
        1.0 - self.beta
    }

    /// The expected number of failures up to `age`.
    pub fn mean_count(&self, age: f64) -> Result<f64> {
        Ok((self.beta * ln_ratio(not_negative("the age", age)?, self.alpha)).exp())
    }

    /// The expected number of failures per unit of time at `age`.
    pub fn intensity(&self, age: f64) -> Result<f64> {
        Ok((self.beta.ln() - self.ln_cumulative_mtbf(age)?).exp())
    }

    /// The instantaneous mean time between failures at `age`: 1 over the intensity.
    pub fn mtbf(&self, age: f64) -> Result<f64> {
        Ok((self.ln_cumulative_mtbf(age)? - self.beta.ln()).exp())
    }

    /// `age` over the expected number of failures up to it.
    pub fn cumulative_mtbf(&self, age: f64) -> Result<f64> {
        Ok(self.ln_cumulative_mtbf(age)?.exp())
    }

    fn ln_cumulative_mtbf(&self, age: f64) -> Result<f64> {
        Ok(positive("the age", age)?.ln() - self.beta * ln_ratio(age, self.alpha))
    }

    /// A time-truncated history up to the age `end`, by which at most 1e8 failures may be expected.
    pub fn simulate_to_time<R: Rng + ?Sized>(&self, end: f64, rng: &mut R) -> Result<History> {
        let expected = self.mean_count(positive("the end", end)?)?;
        require(expected <= MOST_SIMULATED, "the expected number of failures", expected, "at most 1e8")?;
        let ages = self.ages(unit_arrivals(rng).take_while(|&arrival| arrival <= expected))?;
        History::time_truncated(ages.into_iter().map(|age| age.min(end)), end)
    }

    /// A failure-truncated history with this many failures, from 1 to 1e8.
    pub fn simulate_to_count<R: Rng + ?Sized>(&self, failures: u64, rng: &mut R) -> Result<History> {
        let count = failures as f64;
        require((1.0..=MOST_SIMULATED).contains(&count), "the number of failures", count, "from 1 to 1e8")?;
        History::failure_truncated(self.ages(unit_arrivals(rng).take(failures as usize))?)
    }

    /// The failures expected while `system` was observed.
    pub(crate) fn expected_of(&self, system: &History) -> Result<f64> {
        system.observed_spans().map(|(from, to)| Ok(self.mean_count(to)? - self.mean_count(from)?)).sum()
    }

    /// A history that is observed as `system` is, up to the same age or the same failure.
    pub(crate) fn simulate_like<R: Rng + ?Sized>(&self, system: &History, rng: &mut R) -> Result<History> {
        let (before, by_end) = (self.mean_count(system.start())?, self.mean_count(system.end())?);
        let pauses = Vec::from_iter(
            system.observed_spans().zip(system.observed_spans().skip(1)).map(|(old, new)| (old.1, new.0)),
        );
        let unseen = pauses
            .iter()
            .map(|&(from, to)| Ok((self.mean_count(from)?, self.mean_count(to)?)))
            .collect::<Result<Vec<_>>>()?;
        let arrivals = unit_arrivals(rng).map(|arrival| before + arrival);
        let skip_pause = |arrival: f64, &(from, to): &(f64, f64)| {
            if arrival > from { arrival + (to - from) } else { arrival }
        };
        let arrivals = arrivals.map(|arrival| unseen.iter().fold(arrival, skip_pause));
        let builder = |end: f64| {
            let pauses = pauses.iter().filter(|pause| pause.1 < end);
            pauses.fold(History::builder().with_start(system.start()), |builder, &(from, to)| {
                builder.with_pause(from, to)
            })
        };
        if system.truncation() == Truncation::Failure {
            let ages = self.ages(arrivals.take(system.times().len()))?;
            return builder(ages.last().copied().unwrap_or(0.0)).build(ages);
        }
        let ages = self.ages(arrivals.take_while(|&arrival| arrival <= by_end))?;
        if system.is_grouped() {
            let by = |end: f64| ages.partition_point(|&age| age <= end) as u64;
            return History::builder()
                .build_grouped(system.periods().iter().map(|&(from, to, _)| (from, to, by(to) - by(from))));
        }
        builder(system.end()).with_end(system.end()).build(ages.into_iter().map(|age| age.min(system.end())))
    }

    /// The change of time that turns a process of rate 1 into this one.
    fn ages(&self, arrivals: impl Iterator<Item = f64>) -> Result<Vec<f64>> {
        let age = |arrival: f64| rescaled(self.alpha, arrival.ln() / self.beta);
        arrivals.map(|arrival| representable("a simulated age", age(arrival))).collect()
    }
}

fn unit_arrivals<R: Rng + ?Sized>(rng: &mut R) -> impl Iterator<Item = f64> {
    Exp1.sample_iter(rng).scan(0.0, |arrival, gap: f64| {
        *arrival += gap;
        Some(*arrival)
    })
}

/// ln(a / b), also where the two are nearly equal or their ratio is out of range.
pub(crate) fn ln_ratio(a: f64, b: f64) -> f64 {
    match a / b {
        0.5..2.0 => ((a - b) / b).ln_1p(),
        ratio if ratio.is_normal() => ratio.ln(),
        _ => a.ln() - b.ln(),
    }
}

/// `unit` times e^`ln_factor`, also where the factor alone is out of range.
pub(crate) fn rescaled(unit: f64, ln_factor: f64) -> f64 {
    if ln_factor.abs() < 700.0 { unit * ln_factor.exp() } else { (unit.ln() + ln_factor).exp() }
}
