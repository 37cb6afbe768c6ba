//! The Aalen-Johansen estimate of the share that fails by each mode, which needs no law.

use lifedist_core::nonparametric::KaplanMeier;
use lifedist_core::{Lifetime, Row, Sample};
use lifedist_estimate::interval::Misses;

use super::sample::ModeSample;
use super::series::Series;
use crate::error::Result;
use crate::figures::Figure;

/// A failure in an interval is put at its end, which is right only if no unit fails or leaves within it.
/// At most this share of the failures may lie in other intervals.
const MOST_OVERLAPPING: f64 = 0.05;

pub struct AalenJohansen {
    /// For each mode, at each age at which its estimate rises: that age, the estimate, and its variance.
    pub steps: Vec<Vec<(f64, f64, f64)>>,
    /// For each mode, the first age at which a failure is known to be of it.
    firsts: Vec<f64>,
    /// The estimate says nothing of later ages. It is infinite if every unit has failed.
    end: f64,
}

impl AalenJohansen {
    /// A failure of unknown mode is shared out as `series` suggests. `None` if the intervals
    /// overlap, or if late entries leave no unit at risk at some age.
    pub fn new(data: &ModeSample, series: Series) -> Option<Self> {
        let at_end = |mut row: Row| {
            row.lifetime = Lifetime::Exact(row.lifetime.bounds().1);
            row
        };
        let failures = data.failures.iter().map(|&(_, row)| at_end(row));
        let sample = Sample::new(failures.chain(data.survivors.iter().copied())).ok()?;
        let holds_an_age = |row: &Row| {
            let (from, to) = row.lifetime.bounds();
            [sample.exact().times(), sample.right_censored().times()].iter().any(|ages| {
                ages.get(ages.partition_point(|&age| age <= from.max(0.0))).is_some_and(|&age| age < to)
            })
        };
        let overlapping: u64 =
            data.failures.iter().filter(|(_, row)| holds_an_age(row)).map(|(_, row)| row.count).sum();
        if overlapping as f64 > (MOST_OVERLAPPING * sample.failures() as f64).max(1.0) {
            return None;
        }
        let (curve, breaks) = (KaplanMeier::new(&sample).ok()?, series.breaks());
        let mut failed = vec![Vec::new(); data.names.len()];
        for (mode, row) in data.failures.iter() {
            let ages = row.lifetime.bounds();
            let step = curve.steps().partition_point(|step| step.time < ages.1);
            let shares = mode.map_or_else(
                || series.shares(&breaks, ages).into_iter().enumerate().collect(),
                |mode| vec![(mode, 1.0)],
            );
            shares.into_iter().for_each(|(mode, share)| failed[mode].push((step, share * row.count as f64)));
        }
        let is_over = curve.steps().last().is_some_and(|step| step.survival == 0.0);
        let steps = failed.iter().map(|failed| steps_of_mode(&curve, failed)).collect();
        let first = |own: usize| {
            let known = data.failures.iter().filter(|(mode, _)| *mode == Some(own));
            known.map(|(_, row)| row.lifetime.bounds().1).fold(f64::INFINITY, f64::min)
        };
        Some(Self {
            steps,
            firsts: (0..data.names.len()).map(first).collect(),
            end: if is_over { f64::INFINITY } else { sample.range().1 },
        })
    }

    /// The estimate for `mode` at `time`, with bounds on the scale of ln(-ln(1 - share)), and its standard error.
    pub fn at(&self, mode: usize, time: f64, misses: Misses) -> Result<(Figure, Option<f64>)> {
        if time > self.end {
            return Ok(Default::default());
        }
        let steps = &self.steps[mode];
        let (_, share, variance) =
            steps[..steps.partition_point(|step| step.0 <= time)].last().copied().unwrap_or_default();
        let (error, hazard) = (variance.max(0.0).sqrt(), -(-share).ln_1p());
        let reach = misses.score()? * error / ((1.0 - share) * hazard);
        // Slivers of failures of unknown mode say too little for bounds.
        let has_bounds = reach.is_normal() && time >= self.firsts[mode];
        let end = |side: f64| Some(-(-hazard * (side * reach).exp()).exp_m1()).filter(|_| has_bounds);
        Ok((
            Figure { estimate: Some(share), lower: end(-1.0), upper: end(1.0) }.only(misses.bound),
            Some(error),
        ))
    }
}

/// `failures` are those of the mode, each after the place of its step.
///
/// The variance is that of the delta method. Each of its terms holds the rise of the estimate since
/// its own age, so the sums are kept by powers of the estimate then, and the work stays linear.
fn steps_of_mode(curve: &KaplanMeier, failures: &[(usize, f64)]) -> Vec<(f64, f64, f64)> {
    let mut failed = vec![0.0; curve.steps().len()];
    failures.iter().for_each(|&(step, count)| failed[step] += count);
    let (mut share, mut before, mut sums) = (0.0, 1.0, [0.0; 3]);
    let step = |(step, &own): (&lifedist_core::nonparametric::SurvivalStep, &f64)| {
        let (n, all) = (step.at_risk as f64, step.failures as f64);
        share += before * own / n;
        let greenwood = if all < n { all / (n * (n - all)) } else { 0.0 };
        let cross = 2.0 * before * own / (n * n);
        sums[2] += greenwood;
        sums[1] -= 2.0 * greenwood * share + cross;
        sums[0] += (greenwood * share + cross) * share + before * before * own * (n - own) / n.powi(3);
        before = step.survival;
        (own > 0.0).then(|| (step.time, share, sums[0] + share * (sums[1] + share * sums[2])))
    };
    curve.steps().iter().zip(&failed).filter_map(step).collect()
}
