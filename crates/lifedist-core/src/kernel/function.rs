//! The functions that a formula can call, and their scalar forms.

use crate::Real;
use crate::special::{self, Dual};

pub(super) const MOST_ARGUMENTS: usize = 3;
pub(super) const MOST_PARTS: usize = 10;

/// A function of up to three arguments. Part 0 of its result is its value; the other parts are
/// what its derivatives need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Exp,
    /// Part 1 is e^x.
    ExpM1,
    Ln,
    Ln1p,
    /// Part 1 is 1 / (e^-x - 1).
    Ln1mExp,
    /// Parts 1 and 2 are the shares of the two terms in the sum.
    LnAddExp,
    Sqrt,
    Atan,
    /// For this and the rest, the parts are the gradient, then the lower triangle of the Hessian.
    LnGamma,
    LnNormalCdf,
    GammaLnOdds,
    BetaLnOdds,
}

impl Function {
    pub fn arguments(self) -> usize {
        match self {
            Self::BetaLnOdds => 3,
            Self::LnAddExp | Self::GammaLnOdds => 2,
            _ => 1,
        }
    }

    pub fn parts(self) -> usize {
        match self {
            Self::Exp | Self::Ln | Self::Ln1p | Self::Sqrt | Self::Atan => 1,
            Self::ExpM1 | Self::Ln1mExp => 2,
            Self::LnAddExp | Self::LnGamma | Self::LnNormalCdf => 3,
            Self::GammaLnOdds => 6,
            Self::BetaLnOdds => MOST_PARTS,
        }
    }

    #[inline]
    pub fn value(self, [x, y, z]: [f64; MOST_ARGUMENTS]) -> f64 {
        match self {
            Self::Exp => x.exp(),
            Self::ExpM1 => x.exp_m1(),
            Self::Ln => x.ln(),
            Self::Ln1p => x.ln_1p(),
            Self::Ln1mExp => x.ln_1m_exp(),
            Self::LnAddExp => x.ln_add_exp(y),
            Self::Sqrt => x.sqrt(),
            Self::Atan => x.atan(),
            Self::LnGamma => x.lgamma(),
            Self::LnNormalCdf => x.ln_normal_cdf(),
            Self::GammaLnOdds => f64::gamma_ln_odds(x, y),
            Self::BetaLnOdds => f64::beta_ln_odds(x, y, z),
        }
    }

    /// Fills `parts`, which has room for either the value alone or every part.
    #[inline]
    pub fn apply(self, arguments: [f64; MOST_ARGUMENTS], parts: &mut [f64]) {
        let [x, y, z] = arguments;
        if let [value] = parts {
            *value = self.value(arguments);
            return;
        }
        match self {
            Self::ExpM1 => parts.copy_from_slice(&[x.exp_m1(), x.exp()]),
            Self::Ln1mExp => parts.copy_from_slice(&[x.ln_1m_exp(), 1.0 / (-x).exp_m1()]),
            Self::LnAddExp => {
                let ratio = (-(x - y).abs()).exp();
                let (small, large) = (ratio / (1.0 + ratio), 1.0 / (1.0 + ratio));
                let shares = if x < y { [small, large] } else { [large, small] };
                parts.copy_from_slice(&[x.ln_add_exp(y), shares[0], shares[1]]);
            }
            Self::LnGamma => parts.copy_from_slice(&special::ln_gamma_and_slopes(x)),
            Self::LnNormalCdf => parts.copy_from_slice(&special::ln_normal_cdf_and_slopes(x)),
            Self::GammaLnOdds => Dual::<2>::gamma_ln_odds(x, y).write_to(parts),
            Self::BetaLnOdds => Dual::<3>::beta_ln_odds(x, y, z).write_to(parts),
            Self::Exp | Self::Ln | Self::Ln1p | Self::Sqrt | Self::Atan => parts[0] = self.value(arguments),
        }
    }
}
