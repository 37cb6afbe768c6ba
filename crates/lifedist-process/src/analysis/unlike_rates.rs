//! Intervals for a fleet whose systems differ in their rates.
//!
//! The pooled intervals count each failure as independent evidence. If rates differ, the systems are
//! the independent units, so the variance comes from how their scores scatter (the sandwich of
//! Lawless and Nadeau 1995), with Student's law for their small number.

use lifedist_core::internal::tail_of;

use super::Findings;
use crate::power_law::ln_ratio;
use crate::student::squared_quantile_over_df;
use crate::{BetaInterval, History, Interval, Result};

/// Intervals for the mean over all systems like those of a fleet. None is shorter than the pooled one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct UnlikeRates {
    /// For alpha.
    pub alpha: Interval,
    /// For beta.
    pub beta: Interval,
    /// For the mean time between failures at the latest end.
    pub mtbf: Interval,
}

/// What one system says of the logarithms of the expected count at the latest end, and of beta.
struct Share {
    score: [f64; 2],
    /// Its part of the information: the first diagonal entry, the mixed one, and the second.
    information: [f64; 3],
}

impl UnlikeRates {
    pub(super) fn new(systems: &[History], pooled: &Findings, level: f64) -> Result<Self> {
        let law = pooled.fit.clone()?.law();
        let (at_end, beta) = (law.mean_count(pooled.end)?, law.beta());
        let share = |system: &History| {
            // With x = beta ln(age / end), the count expected by an age is e^x times that at the end.
            let x = |age: f64| beta * ln_ratio(age, pooled.end);
            let moments = |age: f64| {
                [0, 1, 2]
                    .map(|power| if age > 0.0 { at_end * x(age).exp() * x(age).powi(power) } else { 0.0 })
            };
            let over = |from: f64, to: f64| [0, 1, 2].map(|k| moments(to)[k] - moments(from)[k]);
            let [expected, first, second] =
                [0, 1, 2].map(|k| system.observed_spans().map(|(from, to)| over(from, to)[k]).sum::<f64>());
            // The slope in ln beta of the failures' own terms, and the information on it.
            let (mut slope, mut information) = (0.0, 0.0);
            for &(from, to, count) in system.periods() {
                let [expected, first, _] = over(from, to);
                (slope, information) =
                    (slope + count as f64 * first / expected, information + first * first / expected);
            }
            if !system.is_grouped() {
                (slope, information) = (system.times().iter().map(|&t| 1.0 + x(t)).sum(), expected + second);
            }
            Share {
                score: [system.times().len() as f64 - expected, slope - first],
                information: [expected, first, information],
            }
        };
        let shares: Vec<Share> = systems.iter().map(share).collect();
        let [a, b, c] = [0, 1, 2].map(|k| shares.iter().map(|share| share.information[k]).sum::<f64>());

        let widened = |own: &Result<Interval>, gradient: [f64; 2]| {
            let own = own.clone()?;
            let weights = [c * gradient[0] - b * gradient[1], a * gradient[1] - b * gradient[0]]
                .map(|part| part / (a * c - b * b));
            let (mut variance, mut squares) = (0.0, 0.0);
            for Share { score, information } in &shares {
                // A system pulls the fit towards itself, which hides this share of its scatter.
                let leverage = information[0] / a;
                variance += (weights[0] * score[0] + weights[1] * score[1]).powi(2) / (1.0 - leverage);
                squares += leverage * leverage;
            }
            let df = (squares.recip() - 1.0).max(1.0);
            let reach = (df * squared_quantile_over_df(df, tail_of(level)?)? * variance).sqrt();
            Ok::<_, crate::Error>(Interval::new(
                own.estimate,
                (own.lower.min(own.estimate * (-reach).exp()), own.upper.max(own.estimate * reach.exp())),
            ))
        };
        Ok(Self {
            alpha: widened(&pooled.alpha, [-1.0 / beta, at_end.ln() / beta])?,
            // The exact interval is conditional on the counts, and so holds for any rates.
            beta: if pooled.beta_interval == BetaInterval::Exact {
                pooled.beta.clone()
            } else {
                widened(&pooled.beta, [0.0, 1.0])
            }?,
            mtbf: widened(&pooled.mtbf, [-1.0, -1.0])?,
        })
    }
}
