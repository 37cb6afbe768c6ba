//! Two normal tails that cancel because their densities are the same, as in the inverse Gaussian
//! and the exponentially modified normal law.
//!
//! If c phi(b) = phi(a), then Phi(-a) - c Phi(-b) is Phi(-a) (1 - M(b) / M(a)), with Mills' ratio M.

use super::{Rewriter, Scaled};
use crate::formula::algebra::{Cdf, Expr, Function, ONE, ZERO};
use crate::formula::tape::Operation;

impl Rewriter {
    /// The c and x for which `term` is c Phi(-x).
    fn as_normal_tail(&mut self, term: Expr) -> Option<(Expr, Expr)> {
        let (_, factors) = self.algebra.factors(term);
        factors.into_iter().find_map(|(base, exponent)| {
            (exponent == ONE && self.algebra.has_time(base)).then_some(())?;
            let x = match self.algebra.argument_of(Function::Lower(Cdf::Normal), base) {
                Some(x) => self.algebra.neg(x),
                None => self.algebra.argument_of(Function::Upper(Cdf::Normal), base)?,
            };
            Some((self.algebra.div(term, base), x))
        })
    }

    /// `sum` without the subtraction, if it is such a difference.
    pub(super) fn reflected(&mut self, sum: Expr) -> Option<Scaled> {
        let [first, second] = self.algebra.summands(sum)[..] else { return None };
        let ((weight, a), (other_weight, b)) = (self.as_normal_tail(first)?, self.as_normal_tail(second)?);
        let algebra = &mut self.algebra;
        let ratio = algebra.div(other_weight, weight);
        let c = algebra.neg(ratio);
        let (ln_c, squares) = (algebra.ln(c), [a, b].map(|x| algebra.powc(x, 2.0)));
        let ln_density_ratio = algebra.combine([(ln_c, 1.0), (squares[0], 0.5), (squares[1], -0.5)]);
        (algebra.expanded(ln_density_ratio)? == ZERO).then_some(())?;

        let half = algebra.combine([(b, 0.5), (a, -0.5)]);
        let half = algebra.expanded(half)?;
        let (larger, a, half) = match algebra.range(half).sign()? {
            1.0 => (first, a, half),
            _ => (second, b, algebra.neg(half)),
        };
        let (operands, Scaled { mantissa, ln_scale }) =
            ([self.value(a), self.value(half)], self.scaled(larger));
        let ln_fall = self.tape.push(Operation::LnMillsFall, &operands);
        Some(Scaled { mantissa, ln_scale: self.add(ln_scale, ln_fall) })
    }
}
