//! Whether the formulas of a family agree with each other.

use super::Law;
use crate::kernel::{Chart, Logarithm};
use crate::{Error, Family, Result, Tails};

const TOLERANCE: f64 = 1e-6;

impl Law {
    /// Checks that the family's density, tails, hazard and quantiles are those of one law, at times
    /// across its body. The first fit of a new family does so at two laws, and warns of what it finds.
    pub fn check_formulas(&self) -> Result<()> {
        let chart = Chart::at(self);
        for ln_odds in [-4.0, -2.0, -0.7, 0.1, 0.9, 2.0, 4.0] {
            let t = self.time_at(Tails::from_ln_odds(ln_odds))?;
            if t.is_infinite() && self.may_never_fail() {
                break;
            }
            let (tails, ln_pdf) = (self.model.ln_tails(&self.values, t), self.model.ln_pdf(&self.values, t));
            let slope = chart.slope(Logarithm::Odds, t);
            // A steep law changes noticeably from one double to the next.
            let allowed = TOLERANCE + (16.0 * f64::EPSILON * t * slope).abs();
            let errors = [
                (tails.cdf() + tails.sf() - 1.0, "the two tails do not add up to 1"),
                (tails.ln_odds() - ln_odds, "the cdf does not rise to the probability of the quantile"),
                (slope.ln() + tails.ln_cdf + tails.ln_sf - ln_pdf, "the density is not the slope of the cdf"),
                (self.model.ln_hazard(&self.values, t) + tails.ln_sf - ln_pdf, "the hazard is not f / S"),
                (
                    self.model.ln_cumulative_hazard(&self.values, t) - tails.ln_cumulative_hazard(),
                    "the cumulative hazard is not -ln S",
                ),
            ];
            if let Some((_, fault)) = errors.iter().find(|(error, _)| error.is_nan() || error.abs() > allowed)
            {
                return Err(Error::Unsuitable(format!("{self}: {fault} at t = {t:?}")));
            }
        }
        Ok(())
    }
}
