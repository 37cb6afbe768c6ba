//! The test that the systems of a fleet share one beta.

use rand_distr::{Distribution, Gamma};

use super::{Outcome, moller_transform};
use crate::{Error, History, Replicates, Result};

/// Tests that all systems have the same beta, whatever their alphas.
///
/// The statistic is Crow's: the conditional likelihood ratio with Bartlett's correction, roughly
/// chi-square with one degree of freedom fewer than the systems. Its p-value is simulated, and so
/// holds with one event a system too. Systems with no usable failure are left out; the others
/// must be observed from new.
pub fn equal_shapes(systems: &[History], replicates: &Replicates) -> Result<Outcome> {
    let (mut counts, mut sums) = (Vec::new(), Vec::new());
    for system in systems.iter().filter(|system| !system.free_times().is_empty()) {
        let sum: f64 = moller_transform(system)?.iter().sum();
        if sum == 0.0 {
            return Err(system.refusal(Error::ALL_AT_THE_END.to_string()));
        }
        counts.push(system.free_times().len() as f64);
        sums.push(sum);
    }
    if counts.len() < 2 {
        return Err(Error::unsuitable(
            "the test of equal shapes needs two systems with a failure before their end",
        ));
    }
    let laws: Vec<Gamma<f64>> = counts.iter().flat_map(|&count| Gamma::new(count, 1.0)).collect();
    let statistic = bartlett(&counts, &sums);
    let p_value = replicates.p_value(statistic, |stream| {
        bartlett(&counts, &Vec::from_iter(laws.iter().map(|law| law.sample(stream))))
    })?;
    Ok(Outcome { statistic, df: None, p_value })
}

fn bartlett(counts: &[f64], sums: &[f64]) -> f64 {
    let total: f64 = counts.iter().sum();
    let mean = sums.iter().sum::<f64>() / total;
    let ln_ratio: f64 = counts.iter().zip(sums).map(|(count, sum)| count * (mean * count / sum).ln()).sum();
    let excess = counts.iter().map(|count| count.recip()).sum::<f64>() - total.recip();
    2.0 * ln_ratio.max(0.0) / (1.0 + excess / (6.0 * (counts.len() - 1) as f64))
}
