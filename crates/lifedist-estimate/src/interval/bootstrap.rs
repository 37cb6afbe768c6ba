//! Intervals from refits of simulated samples, for every method.

use lifedist_core::internal::critical_score;
use lifedist_core::{Law, Tails};

use super::{Interval, Quantity};
use crate::{Design, Error, Fit, Replicates, Result, Status};

/// The refits of samples drawn from a fitted law, censored as the data were.
#[derive(Clone, Debug)]
pub struct Bootstrap {
    fit: Fit,
    refits: Vec<(Vec<f64>, Law)>,
    boundary: u64,
    failed: u64,
}

impl Fit {
    /// Refits simulated samples with the same estimator, on all threads. See [`Design`] for how
    /// they are drawn.
    pub fn bootstrap(&self, replicates: &Replicates) -> Result<Bootstrap> {
        if self.status() != Status::Converged {
            return Err(Error::Unsuitable("a boundary fit has no bootstrap interval".into()));
        }
        let design = Design::new(self.sample())?;
        let outcomes = replicates.run(|rng| {
            let refit = self.estimator().fit(&design.draw(self.law(), rng).ok()?).ok()?;
            Some((refit.status(), (refit.values().to_vec(), refit.law().clone())))
        })?;
        let (statuses, refits): (Vec<Status>, Vec<_>) = outcomes.into_iter().flatten().unzip();
        let boundary = statuses.iter().filter(|&&status| status != Status::Converged).count() as u64;
        Ok(Bootstrap {
            fit: self.clone(),
            failed: replicates.count() - refits.len() as u64,
            refits,
            boundary,
        })
    }
}

impl Bootstrap {
    /// The number of samples that allowed no estimate. They are left out of the intervals.
    pub fn failed(&self) -> u64 {
        self.failed
    }

    /// The number of refits at a boundary. They count in the intervals, as extreme values.
    pub fn boundary(&self) -> u64 {
        self.boundary
    }

    fn sorted(&self, quantity: Quantity) -> Result<Vec<f64>> {
        let value =
            |(values, law): &(Vec<f64>, Law)| match quantity.of(self.fit.model(), values, law) {
                Err(Error::Core(
                    lifedist_core::Error::DoesNotExist(_) | lifedist_core::Error::Inaccurate(_),
                )) if quantity == Quantity::Mean => Ok(f64::INFINITY),
                other => other,
            };
        let mut values = self.refits.iter().map(value).collect::<Result<Vec<f64>>>()?;
        values.sort_by(f64::total_cmp);
        Ok(values)
    }

    /// The standard deviation of `quantity` over the refits. `None` if one is at a boundary, since
    /// the figure would then only show where its search stopped.
    pub fn standard_error(&self, quantity: Quantity) -> Result<Option<f64>> {
        let values = self.sorted(quantity)?;
        let n = values.len() as f64;
        let mean = values.iter().sum::<f64>() / n;
        let error = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0)).sqrt();
        Ok((error.is_finite() && n > 1.0 && self.boundary == 0).then_some(error))
    }

    /// The bias-corrected percentile interval (Efron 1981).
    pub fn interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        let (critical, estimate, values) =
            (critical_score(level)?, self.fit.estimate(quantity)?, self.sorted(quantity)?);
        let (n, needed) = (values.len() as f64, (2.0 / (1.0 - level) - 1.0).round());
        if n < needed {
            return Err(Error::Unsuitable(format!(
                "an interval at this level needs {needed} refits, but there are {n}"
            )));
        }
        let below = values.partition_point(|&value| value < estimate)
            + values.partition_point(|&value| value <= estimate);
        let bias = Tails::from_cdf((0.5 * below as f64 + 0.5) / (n + 1.0)).normal_score();
        let bound = |score: f64| {
            values[((Tails::normal(2.0 * bias + score).cdf() * (n + 1.0)).round().clamp(1.0, n)) as usize - 1]
        };
        Ok(Interval::new(estimate, (bound(-critical), bound(critical))))
    }
}
