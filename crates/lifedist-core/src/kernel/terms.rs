//! The terms that several layers differentiate.

use super::{Formulas, Term};
use crate::Real;

/// The logarithm of a function of the law, at the time in the row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logarithm {
    /// ln f.
    Density,
    /// ln(f / S).
    Hazard,
    /// ln S.
    Survival,
    /// ln(F / S).
    Odds,
    /// ln(-ln S).
    CumulativeHazard,
}

impl Term<1> for Logarithm {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        match self {
            Self::Density => law.ln_pdf(t),
            Self::Hazard => law.ln_hazard(t),
            Self::Survival => law.ln_tails(t).ln_sf,
            Self::Odds => law.ln_tails(t).ln_odds(),
            Self::CumulativeHazard => law.ln_tails(t).ln_cumulative_hazard(),
        }
    }
}

/// The parameter at this place, over the unit in the row, which keeps its derivatives from overflowing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaledParameter(pub usize);

impl Term<1> for ScaledParameter {
    fn formula<R: Real>(&self, law: Formulas<R>, [unit]: [R; 1]) -> R {
        law.parameter(self.0) / unit
    }
}
