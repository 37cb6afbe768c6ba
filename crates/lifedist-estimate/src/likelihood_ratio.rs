//! Whether a larger model fits better than chance allows.

use std::fmt;

use lifedist_core::internal::rounded;
use lifedist_core::special::chi_square_tails;
use lifedist_core::{Sample, Tails};

use crate::{Design, Error, Fit, Method, Replicates, Result, SimulatedPValue, Status};

/// The result of [`likelihood_ratio`].
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct LikelihoodRatio {
    /// Twice the gain in log-likelihood.
    pub statistic: f64,
    /// The number of further free parameters.
    pub df: usize,
    /// The p-value.
    pub p_value: f64,
    /// The bootstrap behind the p-value, or `None` if it comes from the chi-square law.
    pub bootstrap: Option<SimulatedPValue>,
}

impl LikelihoodRatio {
    /// Whether the smaller model is rejected at this significance, in favour of the larger.
    pub fn rejects(&self, significance: f64) -> bool {
        self.p_value <= significance
    }
}

/// Writes `Likelihood ratio 4.2, p = 0.04042 (chi-square, 1 df)`.
impl fmt::Display for LikelihoodRatio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Likelihood ratio {}, p = {}", rounded(self.statistic, 5), rounded(self.p_value, 4))?;
        match self.bootstrap {
            Some(simulated) => write!(f, " ({} bootstrap samples)", simulated.used),
            None => write!(f, " (chi-square, {} df)", self.df),
        }
    }
}

/// Tests the `mle` fit `null` against the fit of a larger model to the same sample.
///
/// The chi-square law holds if the null law is a regular interior point of the larger model. If it
/// lies on an edge, as one Weibull law does among mixtures of two, `replicates` bootstrap samples
/// give the p-value. Which case holds is found from the formulas; unnested models are refused.
pub fn likelihood_ratio(null: &Fit, alternative: &Fit, replicates: &Replicates) -> Result<LikelihoodRatio> {
    let refuse = |reason: &str| {
        Error::Unsuitable(format!(
            "no likelihood-ratio test of {} against {}: {reason}",
            null.model(),
            alternative.model()
        ))
    };
    if null.method() != Method::Mle || alternative.method() != Method::Mle {
        return Err(refuse("both fits must be by mle"));
    }
    if !null.sample().rows().eq(alternative.sample().rows()) {
        return Err(refuse("the fits are of different samples"));
    }
    let df = alternative.free_parameters().saturating_sub(null.free_parameters());
    if df == 0 {
        return Err(refuse("the second must have more free parameters than the first"));
    }
    let gain = |null: &Fit, alternative: &Fit| Some(2.0 * (alternative.loglik()? - null.loglik()?).max(0.0));
    let statistic = gain(null, alternative).ok_or_else(|| refuse("a likelihood is unbounded"))?;
    let place =
        place_within(null, alternative).ok_or_else(|| refuse("the first is not nested in the second"))?;
    if place == Status::Converged && null.status() == Status::Converged {
        return Ok(LikelihoodRatio {
            statistic,
            df,
            p_value: chi_square_tails(df as f64, statistic)?.sf(),
            bootstrap: None,
        });
    }
    // Where the rows do not show common inspections, each unit is given inspections like those seen.
    let design = Some(Design::new(null.sample())?).filter(Design::is_parametric);
    let design = design.map_or_else(|| Design::faithful(null.sample(), null.law(), None), Ok)?;
    let statistics = replicates.each(0, |rng| {
        let sample = design.draw(null.law(), rng).ok()?;
        gain(&null.estimator().fit(&sample).ok()?, &alternative.estimator().fit(&sample).ok()?)
    })?;
    let simulated = SimulatedPValue::new(statistic, statistics)?;
    Ok(LikelihoodRatio { statistic, df, p_value: simulated.p_value, bootstrap: Some(simulated) })
}

/// Fits the larger model to exact quantiles of the null law. If it can match them, the status of
/// that fit tells an interior point from an edge.
fn place_within(null: &Fit, alternative: &Fit) -> Option<Status> {
    const POINTS: u32 = 60;
    let middles = (0..POINTS).map(|i| Tails::from_cdf((f64::from(i) + 0.5) / f64::from(POINTS)));
    let quantiles = Sample::complete(null.law().times_at(middles).ok()?).ok()?;
    let closest = alternative.estimator().clone().with_method(Method::Ad).fit(&quantiles).ok()?;
    (closest.distances()?.ks < 0.5 / f64::from(POINTS) + 1e-5).then_some(closest.status())
}
