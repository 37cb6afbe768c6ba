//! Logarithms that keep their relative accuracy as their argument tends to 1.

use super::limit::{Limit, SIDES, Side, VANISHING};
use super::{CANCELLED, Guard, RARE, Rewriter, SMALL, Scaled};
use crate::formula::algebra::{Expr, Function, Node, ONE, Range};
use crate::formula::tape::{Operation, Slot};

/// Below this, e^x underflows, and its derivatives may be NaN.
const UNDERFLOW: f64 = -746.0;

impl Rewriter {
    pub(super) fn ln_value(&mut self, x: Expr) -> Slot {
        let form = if self.algebra.is_sum(x) { self.better_form(x).unwrap_or(x) } else { x };
        let minus = self.algebra.neg(form);
        if let Some(argument) = self.algebra.argument_of(Function::ExpM1, minus) {
            return self.ln_1m_exp(argument);
        }
        if !self.algebra.is_sum(form) && form != x {
            return self.precise_ln(form);
        }
        match self.algebra.node(x) {
            // The kernel would take the logarithm of a fraction before it is rounded, and 1 - p after.
            // Near 1 the two would then disagree, and a search would collect the difference.
            Node::Parameter(_) if self.algebra.range(x) == Range(0.0, 1.0) => {
                let value = self.value(x);
                let excess = self.plus(-1.0, value);
                let (far, near) = (self.unary(Operation::Ln, value), self.unary(Operation::Ln1p, excess));
                return self.if_below(value, 0.5, far, near);
            }
            Node::Number(_) | Node::Time | Node::Parameter(_) => {
                let value = self.value(x);
                return self.unary(Operation::Ln, value);
            }
            Node::Call(Function::Lower(_) | Function::Upper(_), _) => return self.ln(x),
            _ => {}
        }
        if let Some(sum) = self.sum_of_logarithms(x) {
            return self.value(sum);
        }
        match self.excess(x) {
            Some(excess) => self.ln_from_odds(x).unwrap_or_else(|| self.ln_near_one(x, excess)),
            None => self.ln(x),
        }
    }

    /// ln `x` as a scaled number. `e` is that logarithm.
    pub(super) fn ln_scaled(&mut self, e: Expr, x: Expr) -> Scaled {
        if let Some(sum) = self.sum_of_logarithms(x) {
            return self.scaled(sum);
        }
        let value = self.value(e);
        let plain = self.unscaled(value);
        let Some(excess) = self.excess(x) else { return plain };
        let (size, excess) = (self.size_of(e, value), self.scaled(excess));
        self.guarded_scaled(&[Guard::Below(size, SMALL)], excess, plain)
    }

    /// `x` - 1, if `x` can come near 1.
    fn excess(&mut self, x: Expr) -> Option<Expr> {
        let starts_with_one = self.algebra.terms(x).first() == Some(&(ONE, 1.0));
        let is_near = starts_with_one
            || (self.algebra.has_time(x)
                && (self.side_near_one(x).is_some()
                    || SIDES.into_iter().any(|side| {
                        self.limit(x, side) == Limit::Unknown && self.is_seen_near_one(x, side)
                    })));
        is_near.then(|| self.algebra.sub(x, ONE))
    }

    /// The logarithm of a product that tends to 1, from those of its factors over their limits.
    fn sum_of_logarithms(&mut self, x: Expr) -> Option<Expr> {
        if self.algebra.is_sum(x) || !self.algebra.has_time(x) {
            return None;
        }
        let side = self.side_near_one(x)?;
        let balanced = self.balanced(x, side);
        let varying = self.algebra.split(balanced).1;
        let factors = self.algebra.factors(varying).1;
        let keeps_sign = |&(base, exponent): &(Expr, Expr)| {
            self.algebra.whole(exponent).is_none() || self.algebra.range(base).sign().is_some()
        };
        let is_lone =
            matches!(factors[..], [(base, ONE)] if self.algebra.argument_of(Function::Exp, base).is_none());
        if (is_lone && balanced == x) || !factors.iter().all(keeps_sign) {
            return None;
        }
        // Over a common denominator the terms of x - 1 may cancel exactly, which is better still.
        let excess = self.algebra.sub(x, ONE);
        if factors.len() > 1 && self.algebra.simplified(excess).is_some() {
            return None;
        }
        let terms: Option<Vec<Expr>> =
            factors.into_iter().map(|factor| self.ln_over_limit(factor, side)).collect();
        Some(self.algebra.sum(terms?))
    }

    /// ln `x` as -ln(1 + odds), if the odds against `x` are free of its denominator, as those of a
    /// Marshall-Olkin law are. That form holds at both ends.
    fn ln_from_odds(&mut self, x: Expr) -> Option<Slot> {
        let (_, factors) = self.algebra.factors(x);
        let minus_one = self.algebra.number(-1.0);
        let &(denominator, _) = factors.iter().find(|&&(base, exponent)| {
            exponent == minus_one && self.algebra.is_sum(base) && self.algebra.has_time(base)
        })?;
        let inverse = self.algebra.powc(x, -1.0);
        let odds = self.algebra.sub(inverse, ONE);
        let odds = self.algebra.simplified(odds)?;
        let (_, left) = self.algebra.factors(odds);
        let is_free =
            self.algebra.terms(odds).len() <= 2 && left.iter().all(|factor| factor.0 != denominator);
        (is_free && self.algebra.range(odds).sign() == Some(1.0)).then(|| {
            let ln_odds = self.ln(odds);
            let ln = self.unary(Operation::Ln1pExp, ln_odds);
            self.times(-1.0, ln)
        })
    }

    fn ln_near_one(&mut self, x: Expr, excess: Expr) -> Slot {
        let is_above = self.algebra.range(excess).sign() == Some(1.0);
        let (_, factors) = self.algebra.factors(excess);
        let is_power = |&(base, exponent): &(Expr, Expr)| {
            self.algebra.whole(exponent).is_none() || self.algebra.argument_of(Function::Exp, base).is_some()
        };
        if is_above && factors.iter().any(is_power) {
            let ln = self.ln(excess);
            return self.unary(Operation::Ln1pExp, ln);
        }
        if is_above && !self.algebra.has_time(x) {
            let excess = self.value(excess);
            return self.unary(Operation::Ln1p, excess);
        }
        let (excess, far) = (self.value(excess), self.ln(x));
        let near = self.unary(Operation::Ln1p, excess);
        let mut guards = vec![Guard::Above(excess, SMALL.recip())];
        // A cdf is often tiny at some failure, but a survival function seldom is at a survivor.
        let is_often_small =
            !self.algebra.has_time(x) || matches!(self.limit(x, Side::Lower), VANISHING | Limit::Unknown);
        // The rare branch of a reflected sum is too slow to be run for one old survivor.
        let form = if self.algebra.is_sum(x) { self.better_form(x).unwrap_or(x) } else { x };
        if (is_often_small || self.reflected(form).is_some()) && !is_above {
            let either = self.if_below(excess, -0.5, far, near);
            return self.guarded(&guards, far, either);
        }
        if !is_above {
            let value = self.plus(1.0, excess);
            guards.push(self.rarely_below(value, CANCELLED));
        }
        self.guarded(&guards, far, near)
    }

    /// ln(1 - e^`x`).
    pub(super) fn ln_1m_exp(&mut self, x: Expr) -> Slot {
        let (value, minus) = (self.value(x), self.algebra.neg(x));
        let (usual, zero) = (self.unary(Operation::Ln1mExp, value), self.tape.number(0.0));
        let usual = self.guarded(&[Guard::Below(value, UNDERFLOW)], zero, usual);
        let (size, tiny) = (self.times(-1.0, value), self.ln(minus));
        self.guarded(&[Guard::Below(size, RARE)], tiny, usual)
    }
}
