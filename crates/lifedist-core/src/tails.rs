//! A probability and its complement, both in logarithms.

use std::f64::consts::LN_2;

use crate::Real;
use crate::real::{NEGLIGIBLE, NEGLIGIBLE_LN};

/// ln F and ln S at one point, each accurate however small it is.
///
/// A family builds this from whichever form its formula has, and gets the other tail for free.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tails<R = f64> {
    /// The logarithm of the cdf F.
    pub ln_cdf: R,
    /// The logarithm of the survival function S = 1 - F.
    pub ln_sf: R,
}

impl<R: Real> Tails<R> {
    /// From ln S. The lower tail is accurate until F underflows.
    pub fn from_ln_sf(ln_sf: R) -> Self {
        // The cut keeps an overflowed derivative of ln S out of ln F, which is 0 there.
        Self { ln_cdf: ln_sf.if_below(-746.0, 0.0, ln_sf.ln_1m_exp()), ln_sf }
    }

    /// From ln F. The upper tail is accurate until S underflows.
    pub fn from_ln_cdf(ln_cdf: R) -> Self {
        Self::from_ln_sf(ln_cdf).flip()
    }

    /// From ln H, where H = -ln S is the cumulative hazard.
    pub fn from_ln_cumulative_hazard(ln_h: R) -> Self {
        Self::from_cumulative_hazard(ln_h.exp(), ln_h)
    }

    /// From H = -ln S, and its logarithm, which is used only where H is too small for a double.
    pub fn from_cumulative_hazard(h: R, ln_h: R) -> Self {
        let Self { ln_cdf, ln_sf } = Self::from_ln_sf(-h);
        Self { ln_cdf: h.if_below(NEGLIGIBLE, ln_h, ln_cdf), ln_sf }
    }

    /// From ln(F / S).
    pub fn from_ln_odds(ln_odds: R) -> Self {
        Self { ln_cdf: -(-ln_odds).ln_1p_exp(), ln_sf: -ln_odds.ln_1p_exp() }
    }

    /// From two formulas that are each accurate only where their own tail is the smaller.
    pub fn from_smaller(ln_cdf: R, ln_sf: R) -> Self {
        Self::if_below(ln_sf, -LN_2, Self::from_ln_sf(ln_sf), Self::from_ln_cdf(ln_cdf))
    }

    /// From the cdf itself.
    pub fn from_cdf(p: R) -> Self {
        Self { ln_cdf: p.ln(), ln_sf: (-p).ln_1p() }
    }

    /// The tails of the standard normal law at `z`.
    pub fn normal(z: R) -> Self {
        Self { ln_cdf: z.ln_normal_cdf(), ln_sf: (-z).ln_normal_cdf() }
    }

    /// The tails at or below the lower end of a support: F = 0.
    pub fn below_support() -> Self {
        Self { ln_cdf: R::from(f64::NEG_INFINITY), ln_sf: R::from(0.0) }
    }

    /// `then` if `value < limit`, else `otherwise`.
    pub fn if_below(value: R, limit: impl Into<R>, then: Self, otherwise: Self) -> Self {
        let limit = limit.into();
        Self {
            ln_cdf: value.if_below(limit, then.ln_cdf, otherwise.ln_cdf),
            ln_sf: value.if_below(limit, then.ln_sf, otherwise.ln_sf),
        }
    }

    /// Exchanges F and S, as a decreasing change of variable does.
    pub fn flip(self) -> Self {
        Self { ln_cdf: self.ln_sf, ln_sf: self.ln_cdf }
    }

    /// ln(F / S).
    pub fn ln_odds(self) -> R {
        self.ln_cdf - self.ln_sf
    }

    /// ln(-ln S).
    pub fn ln_cumulative_hazard(self) -> R {
        self.ln_cdf.if_below(NEGLIGIBLE_LN, self.ln_cdf, (-self.ln_sf).ln())
    }

    /// The tails whose survival function is S^`power`.
    #[inline]
    pub fn sf_to_the(self, power: R) -> Self {
        let Self { ln_cdf, ln_sf } = Self::from_ln_sf(power * self.ln_sf);
        if R::is_known_to_reach(self.ln_cdf, NEGLIGIBLE_LN) {
            return Self { ln_cdf, ln_sf };
        }
        let far = Self::from_ln_cumulative_hazard(power.ln() + self.ln_cdf);
        Self {
            ln_cdf: self.ln_cdf.if_below(NEGLIGIBLE_LN, far.ln_cdf, ln_cdf),
            // A large power can lift an ln S that has lost its digits to underflow.
            ln_sf: self.ln_cdf.if_below(-700.0, far.ln_sf, ln_sf),
        }
    }

    /// The tails whose cdf is F^`power`.
    pub fn cdf_to_the(self, power: R) -> Self {
        self.flip().sf_to_the(power).flip()
    }

    /// The log-probability of lying between this point and a higher one.
    pub fn ln_between(self, upper: Self) -> R {
        // Subtract in the smaller tail, where the two values do not both round to 1.
        let larger = upper.ln_cdf.if_below(self.ln_sf, upper.ln_cdf, self.ln_sf);
        let smaller = upper.ln_cdf.if_below(self.ln_sf, self.ln_cdf, upper.ln_sf);
        larger.if_below(f64::MIN, larger, larger + Self::from_ln_sf(smaller - larger).ln_cdf)
    }
}

impl Tails {
    /// The cdf F.
    pub fn cdf(self) -> f64 {
        self.ln_cdf.exp()
    }

    /// The survival function S.
    pub fn sf(self) -> f64 {
        self.ln_sf.exp()
    }

    /// The point at which the standard normal law has these tails.
    pub fn normal_score(self) -> f64 {
        if self.ln_cdf < self.ln_sf {
            crate::special::inverse_ln_normal_cdf(self.ln_cdf)
        } else {
            -crate::special::inverse_ln_normal_cdf(self.ln_sf)
        }
    }
}
