//! Products, as values and in logarithms.

use std::collections::BTreeMap;

use lifedist_core::internal::sort_by_key;

use super::{Guard, Rewriter, SMALL, Scaled};
use crate::formula::algebra::{Expr, Function, Node, ONE, TIME, ZERO};
use crate::formula::tape::{Operation, Slot};

/// Higher whole powers of a mantissa could overflow.
const HIGHEST_PLAIN_POWER: u32 = 3;

/// A product sorted by how its factors are computed.
struct Parts {
    coefficient: f64,
    /// Bases with whole exponents.
    whole: Vec<(Expr, i32)>,
    /// The logarithms of the other factors. Those of the time alone or the parameters alone are joined in the first.
    logarithms: Vec<Slot>,
}

impl Rewriter {
    /// Takes each pair such as s^a (s + t)^-a out of `factors`, and gives its logarithm as a ln(s / (s + t)).
    /// Apart, the two logarithms cancel when s and a are large, as they are near a limiting law.
    fn take_ratios(&mut self, factors: &mut Vec<(Expr, Expr)>) -> Vec<Slot> {
        let mut logarithms = Vec::new();
        for k in 0..factors.len() {
            let ((sum, exponent), algebra) = (factors[k], &mut self.algebra);
            if !algebra.is_sum(sum) || !algebra.has_time(sum) || algebra.constant(exponent).is_some() {
                continue;
            }
            let partner = factors.iter().enumerate().find_map(|(place, &(base, own))| {
                let (left, ratio) = (algebra.add(exponent, own), algebra.div(sum, base));
                let is_power = algebra.argument_of(Function::Exp, base).is_none()
                    && algebra.range(base).sign() == Some(1.0);
                (is_power && algebra.constant(left).is_some()).then_some((place, left, ratio))
            });
            if let Some((place, left, ratio)) = partner.filter(|found| self.side_near_one(found.2).is_some())
            {
                (factors[k].1, factors[place].1) = (ZERO, left);
                let (exponent, ln) = (self.value(exponent), self.precise_ln(ratio));
                logarithms.push(self.mul(exponent, ln));
            }
        }
        factors.retain(|factor| factor.1 != ZERO);
        logarithms
    }

    fn parts(&mut self, product: Expr) -> Parts {
        let (coefficient, mut factors) = self.algebra.factors(product);
        let (mut whole, mut logarithms) = (Vec::new(), self.take_ratios(&mut factors));
        // t^(k - 1) / s^k is taken as (t/s)^k / t, which shares its power with the cumulative hazard.
        let mut by_exponent: BTreeMap<Expr, Vec<(Expr, f64)>> = BTreeMap::new();
        for factor @ (base, exponent) in factors {
            let is_exp = self.algebra.argument_of(Function::Exp, base).is_some();
            if let Some(power) = self.algebra.whole(exponent).filter(|_| !is_exp) {
                whole.push((base, power));
            } else if is_exp {
                let ln = self.algebra.ln_of_factor(factor);
                logarithms.push(self.value(ln));
            } else if self.algebra.has_time(base) && self.algebra.has_parameter(base) {
                // Only the absolute error of a logarithm counts here, so its underflow needs no guard.
                let (exponent, ln) = (self.value(exponent), self.precise_ln(base));
                logarithms.push(self.mul(exponent, ln));
            } else {
                let constant = self.algebra.terms(exponent).into_iter().find(|term| term.0 == ONE);
                let power = constant.map_or(0.0, |term| term.1.trunc().clamp(-1e6, 1e6));
                let rest = self.algebra.combine([(exponent, 1.0), (ONE, -power)]);
                let (weight, factors) = self.algebra.factors(rest);
                whole.extend((power != 0.0).then_some((base, power as i32)));
                by_exponent
                    .entry(self.algebra.assemble(weight.abs(), factors))
                    .or_default()
                    .push((base, weight.signum()));
            }
        }
        let powers = by_exponent.into_iter().map(|(exponent, mut bases)| {
            sort_by_key(&mut bases, |&(base, _)| self.algebra.has_parameter(base));
            let terms = bases.into_iter().map(|(base, sign)| {
                let ln = self.precise_ln(base);
                self.times(sign, ln)
            });
            let terms: Vec<Slot> = terms.collect();
            let (sum, exponent) = (self.total(terms), self.value(exponent));
            self.mul(exponent, sum)
        });
        let powers: Vec<Slot> = powers.collect();
        logarithms.insert(0, self.total(powers));
        // With the fixed factors first, the kernel multiplies them once and not in every row.
        sort_by_key(&mut whole, |&(base, _)| self.algebra.has_time(base));
        Parts { coefficient, whole, logarithms }
    }

    fn is_tail(&self, e: Expr) -> bool {
        matches!(
            self.algebra.node(e),
            Node::Call(Function::Lower(_) | Function::Upper(_) | Function::Density(_), _)
        )
    }

    /// The value of a term, even if its factors underflow or overflow. The sum around it looks out for that.
    pub(super) fn unguarded_value(&mut self, term: Expr) -> Slot {
        let [(product, weight)] = self.algebra.terms(term)[..] else { return self.value(term) };
        if !matches!(self.algebra.node(product), Node::Product(_)) {
            return self.value(term);
        }
        let Parts { mut whole, mut logarithms, .. } = self.parts(product);
        // All that is had as a logarithm is joined, since one factor may underflow where another is huge.
        for (tail, power) in whole.extract_if(.., |factor| self.is_tail(factor.0)).collect::<Vec<_>>() {
            let ln = self.ln(tail);
            logarithms.push(self.times(f64::from(power), ln));
        }
        // t^2 / s^2 is taken as (t/s)^2, which stays in range.
        let mut by_power: BTreeMap<u32, Slot> = BTreeMap::new();
        let one = self.tape.number(1.0);
        for (base, power) in whole {
            let (value, so_far) =
                (self.value(base), by_power.get(&power.unsigned_abs()).copied().unwrap_or(one));
            by_power.insert(
                power.unsigned_abs(),
                if power > 0 { self.mul(so_far, value) } else { self.div(so_far, value) },
            );
        }
        let mut factors: Vec<Slot> =
            by_power.into_iter().map(|(power, base)| self.powi(base, power)).collect();
        let ln = self.total(logarithms);
        factors.push(self.unary(Operation::Exp, ln));
        let value = factors.into_iter().fold(one, |value, factor| self.mul(value, factor));
        self.times(weight, value)
    }

    pub(super) fn product_value(&mut self, product: Expr) -> Slot {
        let (value, parts) = (self.unguarded_value(product), self.parts(product));
        let powers = parts.logarithms.iter().filter(|&&ln| self.tape.constant(ln).is_none()).count();
        let varying = parts.whole.iter().filter(|factor| self.algebra.has_time(factor.0)).count();
        // A lone factor leaves the doubles only if the product does, and a multiple of t or t - m nearly so.
        let is_linear = |&(base, _): &(Expr, i32)| {
            self.algebra.terms(base).iter().all(|&(term, _)| term == TIME || !self.algebra.has_time(term))
        };
        if powers + parts.whole.len() <= 1
            || (powers == 0 && varying <= 1 && parts.whole.iter().all(is_linear))
        {
            return value;
        }
        let (size, scaled) = (self.size_of(product, value), self.scaled(product));
        let guards = [Guard::Below(size, SMALL), Guard::Above(size, SMALL.recip())];
        let careful = self.value_of(scaled);
        self.guarded(&guards, careful, value)
    }

    pub(super) fn product_scaled(&mut self, product: Expr) -> Scaled {
        let Parts { coefficient, whole, logarithms } = self.parts(product);
        let (mut mantissa, mut terms) =
            (self.tape.number(coefficient.signum()), vec![self.tape.number(coefficient.abs().ln())]);
        for (base, power) in whole {
            let scaled = self.scaled(base);
            let mut scaled = self.with_known_sign(base, scaled);
            let mut plain_power = power.unsigned_abs();
            if plain_power > HIGHEST_PLAIN_POWER {
                let (size, [minus, plus]) =
                    (self.abs(scaled.mantissa), [-1.0, 1.0].map(|sign| self.tape.number(sign)));
                let sign = self.if_below(scaled.mantissa, 0.0, minus, plus);
                scaled = Scaled { mantissa: sign, ln_scale: self.ln_of(Scaled { mantissa: size, ..scaled }) };
                plain_power = 2 - plain_power % 2;
            }
            let factor = self.powi(scaled.mantissa, plain_power);
            mantissa = if power > 0 { self.mul(mantissa, factor) } else { self.div(mantissa, factor) };
            terms.push(self.times(f64::from(power), scaled.ln_scale));
        }
        // The kernel would take a term of the data plus one of the parameters for a centring, which it
        // does row by row. After a term of both, it sums them apart.
        Scaled { mantissa, ln_scale: self.total(logarithms.into_iter().chain(terms)) }
    }
}
