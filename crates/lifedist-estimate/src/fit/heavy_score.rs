//! A likelihood that is regular in theory, but whose normal limit is reached too slowly to rely on.

use lifedist_core::kernel::{Chart, Logarithm};
use lifedist_core::{Law, Tails};

/// Whether the score grows so fast towards an estimated end of the support that its fourth moment
/// is infinite, as it does near the threshold of a Weibull law with a shape below 4.
pub(super) fn has_heavy_score(chart: &Chart, z: &[f64], law: &Law) -> bool {
    const NEAR: f64 = 7.0;
    const FAR: f64 = 15.0;
    let score = |ln_odds: f64| {
        Some(chart.jet(Logarithm::Density, z, [law.time_at(Tails::from_ln_odds(ln_odds)).ok()?]))
    };
    let grows = |(far, near): (&f64, &f64)| far.abs() > 1.0 && (far / near).abs().ln() > (FAR - NEAR) / 4.0;
    let is_heavy = |side: f64| {
        score(side * FAR)
            .zip(score(side * NEAR))
            .is_some_and(|(far, near)| far.gradient().iter().zip(near.gradient()).any(grows))
    };
    let (own, usual) = (law.ends(), law.model().support().ends());
    (own.0 != usual.0 && is_heavy(-1.0)) || (own.1 != usual.1 && is_heavy(1.0))
}
