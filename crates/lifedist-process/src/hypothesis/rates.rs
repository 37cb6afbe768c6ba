//! The test that the systems of a fleet share one alpha, and so fail equally often.

use lifedist_core::internal::FEW_EXPECTED;
use lifedist_core::random::{SimulatedPValue, Stream};
use lifedist_core::special::chi_square_tails;

use super::Outcome;
use crate::{Error, Fit, History, PowerLaw, Replicates, Result, Truncation};

/// Each replicate refits the whole fleet, and this many settle a p-value near 0.05 to 0.007.
const MOST_REFITS: u64 = 999;

/// Tests that all systems have the same alpha, given that they have the same beta.
///
/// The statistic is Pearson's, between each system's failures and those that the pooled fit expects
/// of it. Its law is chi-square if every system ends at a set age and expects five failures or
/// more. Otherwise the p-value comes from refits of up to 999 simulated fleets.
pub fn equal_rates(systems: &[History], replicates: &Replicates) -> Result<Outcome> {
    if systems.len() < 2 {
        return Err(Error::unsuitable("the test of equal rates needs two systems"));
    }
    let law = Fit::new(systems)?.law();
    let (statistic, least) = pearson(systems, law)?;
    if least >= FEW_EXPECTED && systems.iter().all(|system| system.truncation() == Truncation::Time) {
        let df = systems.len() - 1;
        return Ok(Outcome {
            statistic,
            df: Some(df),
            p_value: chi_square_tails(df as f64, statistic)?.sf(),
        });
    }
    let simulate = |rng: &mut Stream| {
        let fleet =
            systems.iter().map(|system| law.simulate_like(system, rng)).collect::<Result<Vec<_>>>().ok()?;
        Some(pearson(&fleet, Fit::new(&fleet).ok()?.law()).ok()?.0)
    };
    let simulated =
        Replicates::new(replicates.count().min(MOST_REFITS)).with_seed(replicates.seed()).run(simulate)?;
    Ok(Outcome { statistic, df: None, p_value: SimulatedPValue::new(statistic, simulated)?.p_value })
}

/// The statistic, and the least count that `law` expects of a system.
fn pearson(systems: &[History], law: PowerLaw) -> Result<(f64, f64)> {
    systems.iter().try_fold((0.0, f64::INFINITY), |(sum, least), system| {
        let (count, expected) = (system.times().len() as f64, law.expected_of(system)?);
        // Of the two, the one that was set beforehand is the variance of the other.
        let variance = if system.truncation() == Truncation::Time { expected } else { count };
        Ok((
            sum + if count == expected { 0.0 } else { (count - expected).powi(2) / variance },
            expected.min(least),
        ))
    })
}
