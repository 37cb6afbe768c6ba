//! Sums, whose terms may cancel.

use lifedist_core::internal::sort_by_key;

use super::limit::{Limit, SIDES, Side, VANISHING};
use super::{CANCELLED, Guard, RARE, Rewriter, SMALL, Scaled};
use crate::formula::algebra::{Expr, Function, Node, ONE, Range, TIME};
use crate::formula::tape::{Operation, Slot};

/// Only a term that is 0 can have a scale above that of its sum. This keeps it from being 0 times infinity.
const LARGEST_GAP: f64 = 300.0;

/// Two normal tails have each lost digits to their exponent, so their difference gives way below this share of them.
const REFLECTED: f64 = 1e-2;

/// A sum that never falls below this share of its terms needs no other form.
const CLEAR: f64 = 0.1;

/// One way to compute a sum, with the logarithm of a bound on its error in units of rounding.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: Scaled,
    pub ln_error: Slot,
}

impl Rewriter {
    /// Whether its terms may differ in sign.
    fn can_cancel(&mut self, sum: Expr) -> bool {
        let signs: Vec<Option<f64>> =
            self.algebra.summands(sum).into_iter().map(|term| self.algebra.range(term).sign()).collect();
        signs.iter().any(|sign| sign.is_none() || *sign != signs[0])
    }

    /// Whether the ranges prove that it keeps most of the size of its terms, as 2 - exp(-t) does.
    fn stays_clear_of_zero(&mut self, sum: Expr) -> bool {
        let greatest = |Range(low, high): Range| low.abs().max(high.abs());
        let terms = self.algebra.summands(sum);
        let size: f64 = terms.into_iter().map(|term| greatest(self.algebra.range(term))).sum();
        let Range(low, high) = self.algebra.range(sum);
        low.max(-high) > CLEAR * size
    }

    /// An equal expression that is more accurate everywhere, if there is one.
    pub(super) fn better_form(&mut self, sum: Expr) -> Option<Expr> {
        if let Some(&known) = self.forms.get(&sum) {
            return known;
        }
        let form = self.can_cancel(sum).then(|| {
            let form = self
                .as_exp_m1(sum)
                .or_else(|| self.with_complement(sum))
                .or_else(|| self.algebra.simplified(sum))
                .or_else(|| self.without_limits(sum))
                .or_else(|| self.over_denominator(sum))?;
            // A form that leads back here would be asked for its own better form without end.
            let leads_back = self.algebra.factors(form).1.iter().any(|&(base, _)| {
                let base = self.algebra.argument_of(Function::Group, base).unwrap_or(base);
                base == sum || self.algebra.neg(base) == sum
            });
            (!leads_back).then_some(form)
        });
        self.forms.insert(sum, form.flatten());
        form.flatten()
    }

    /// c x - c as c expm1(ln x), for an x that is a power or an exponential.
    fn as_exp_m1(&mut self, sum: Expr) -> Option<Expr> {
        let [(ONE, constant), (term, weight)] = self.algebra.terms(sum)[..] else { return None };
        let Node::Product(factors) = self.algebra.node(term) else { return None };
        let is_power = |&(base, exponent): &(Expr, Expr)| {
            self.algebra.whole(exponent).is_none() || self.algebra.argument_of(Function::Exp, base).is_some()
        };
        let is_lone = factors.iter().filter(|factor| self.algebra.has_time(factor.0)).count() <= 1;
        (weight == -constant && is_lone && factors.iter().all(is_power)).then(|| {
            let ln = self.algebra.ln(term);
            let exp_m1 = self.algebra.apply(Function::ExpM1, ln);
            self.algebra.scale(exp_m1, weight)
        })
    }

    /// c - c Phi(x) + y as c Phi(-x) + y, if the rest is another normal tail that this may cancel with.
    fn with_complement(&mut self, sum: Expr) -> Option<Expr> {
        let [(ONE, constant), first, second] = self.algebra.terms(sum)[..] else { return None };
        [(first, second), (second, first)].into_iter().find_map(|((term, weight), rest)| {
            let complement = self.algebra.one_plus(term, weight / constant)?;
            let form = self.algebra.combine([(complement, constant), rest]);
            self.reflected(form).map(|_| form)
        })
    }

    /// Whether the terms have finite limits at this end, and one that holds the time does not vanish.
    fn has_limits(&mut self, sum: Expr, side: Side) -> bool {
        let varying: Vec<Expr> = self
            .algebra
            .terms(sum)
            .into_iter()
            .map(|term| term.0)
            .filter(|&term| self.algebra.has_time(term))
            .collect();
        self.limit(sum, side).finite().is_some()
            && varying.into_iter().any(|term| self.limit(term, side) != VANISHING)
    }

    /// The sum of the deviations, if the limits cancel at one end and the sum does not vanish at the other.
    fn without_limits(&mut self, sum: Expr) -> Option<Expr> {
        let side = match SIDES.map(|side| self.limit(sum, side) == VANISHING) {
            [true, false] => Side::Lower,
            [false, true] => Side::Upper,
            _ => return None,
        };
        let deviation = self.has_limits(sum, side).then(|| self.deviation_of_terms(sum, side))?;
        // If the deviations cancel too, the sum stays as it is, and gets its other forms from that.
        (!self.algebra.is_sum(deviation) || !self.can_cancel_at(deviation, side)).then_some(deviation)
    }

    /// The sum over a common denominator, if a term tends to 0/0 or the like and so has no deviation.
    fn over_denominator(&mut self, sum: Expr) -> Option<Expr> {
        let is_open = SIDES.into_iter().any(|side| self.limit(sum, side) == Limit::Unknown);
        is_open.then(|| self.algebra.factored(sum))
    }

    /// Whether it is a multiple of the time, its inverse or its logarithm, or is free of the time.
    fn is_simple(&mut self, term: Expr) -> bool {
        let varying = self.algebra.split(term).1;
        [ONE, TIME, self.algebra.powc(TIME, -1.0), self.algebra.ln(TIME)].contains(&varying)
    }

    /// The sum of `terms`, each scaled by the largest.
    fn scaled_sum(&mut self, terms: &[Expr]) -> Estimate {
        let (lowest, highest) = (self.tape.number(f64::MIN), self.tape.number(f64::MAX));
        let parts = terms.iter().map(|&term| {
            let Scaled { mantissa, ln_scale } = self.scaled(term);
            Scaled { mantissa, ln_scale: self.select(highest, ln_scale, highest, ln_scale) }
        });
        let parts: Vec<Scaled> = parts.collect();
        // A term with a coefficient of 0 must not set the scale, or the others could underflow beside it.
        let largest = parts.iter().fold(lowest, |largest, part| {
            let size = self.abs(part.mantissa);
            let scale = self.if_below(size, f64::from_bits(1), lowest, part.ln_scale);
            self.max(largest, scale)
        });
        let largest_gap = self.tape.number(LARGEST_GAP);
        let shares = parts.iter().map(|part| {
            let gap = self.sub(part.ln_scale, largest);
            let bounded = self.select(largest_gap, gap, largest_gap, gap);
            let weight = self.unary(Operation::Exp, bounded);
            let (share, zero) = (self.mul(part.mantissa, weight), self.tape.number(0.0));
            // A term that has underflowed may have overflowed derivatives, so it is left out.
            self.if_below(gap, f64::MIN_POSITIVE.ln(), zero, share)
        });
        let shares: Vec<Slot> = shares.collect();
        let sizes: Vec<Slot> = shares.iter().map(|&share| self.abs(share)).collect();
        let size = Scaled { mantissa: self.total(sizes), ln_scale: largest };
        Estimate {
            value: Scaled { mantissa: self.total(shares), ln_scale: largest },
            ln_error: self.ln_of(size),
        }
    }

    /// a + b as (a^2 - b^2) / (a - b), if a holds a square root and the squares cancel exactly, as
    /// they do in sqrt(1 + z^2) - z.
    fn conjugate_estimate(&mut self, sum: Expr) -> Option<Estimate> {
        let has_root = |this: &mut Self, term: Expr| {
            let is_half = |exponent: f64| exponent.abs().fract() == 0.5;
            let (_, factors) = this.algebra.factors(term);
            factors.iter().any(|&(base, exponent)| {
                this.algebra.is_sum(base)
                    && this.algebra.has_time(base)
                    && this.algebra.constant(exponent).is_some_and(is_half)
            })
        };
        let root = self.algebra.summands(sum).into_iter().find(|&term| has_root(self, term))?;
        let rest = self.algebra.sub(sum, root);
        let squares = [root, rest].map(|part| self.algebra.powc(part, 2.0));
        let difference = self.algebra.sub(squares[0], squares[1]);
        let numerator = self.algebra.simplified(difference).unwrap_or(difference);
        let (_, factors) = self.algebra.factors(numerator);
        if factors.iter().any(|&(base, _)| {
            self.algebra.is_sum(base) && self.algebra.has_time(base) && self.can_cancel(base)
        }) {
            return None;
        }
        let conjugate = self.algebra.sub(root, rest);
        let terms = self.algebra.summands(conjugate);
        let (above, below) = (self.scaled(numerator), self.scaled_sum(&terms));
        let value = Scaled {
            mantissa: self.div(above.mantissa, below.value.mantissa),
            ln_scale: self.sub(above.ln_scale, below.value.ln_scale),
        };
        let [ln_size, ln_below] = [value, below.value].map(|x| {
            let mantissa = self.abs(x.mantissa);
            self.ln_of(Scaled { mantissa, ..x })
        });
        let lost = self.sub(below.ln_error, ln_below);
        // Where the conjugate cancels instead, not even the size of the result is known.
        let (ln_error, infinite) = (self.add(ln_size, lost), self.tape.number(f64::INFINITY));
        Some(Estimate { value, ln_error: self.if_below(lost, -CANCELLED.ln(), ln_error, infinite) })
    }

    /// The sum multiplied out, with each factor that has a limit written as that plus its deviation.
    /// Unlike a series this allows several small quantities, as in 1 - A - B + A B.
    fn shifted_estimate(&mut self, sum: Expr, side: Side) -> Option<Estimate> {
        let mut terms = Vec::new();
        for term in self.algebra.summands(sum) {
            let (coefficient, factors) = self.algebra.factors(term);
            let mut parts = vec![vec![self.algebra.number(coefficient)]];
            for factor in factors {
                // The exponential of a sum is a product too.
                let pieces = match self.algebra.argument_of(Function::Exp, factor.0) {
                    Some(argument) => {
                        let exponents = self
                            .algebra
                            .summands(argument)
                            .into_iter()
                            .map(|part| self.algebra.mul(factor.1, part));
                        Vec::from_iter(exponents)
                            .into_iter()
                            .map(|exponent| self.algebra.exp(exponent))
                            .collect()
                    }
                    None => vec![self.algebra.assemble(1.0, vec![factor])],
                };
                for piece in pieces {
                    let (limit, deviation) = (self.limit(piece, side).proper(), self.deviation(piece, side));
                    parts.push(match limit.filter(|_| self.algebra.has_time(piece)) {
                        Some(limit) => vec![limit, deviation],
                        None => self.algebra.summands(piece),
                    });
                }
            }
            terms.extend(self.algebra.multiplied_out(&parts)?);
        }
        let (count, shifted) = (self.algebra.terms(sum).len(), self.algebra.sum(terms));
        let terms = self.algebra.summands(shifted);
        (terms.len() <= 2 * count && shifted != sum).then(|| self.scaled_sum(&terms))
    }

    /// Whether it may vanish faster than its terms do, since the largest are of one order.
    fn can_cancel_at(&mut self, sum: Expr, side: Side) -> bool {
        self.can_cancel(sum) && self.leading_term(sum, side).is_some_and(|(_, is_tied)| is_tied)
    }

    /// The other ways to compute a sum that cancels: by its conjugate, and at each end from its
    /// limit, as a series, or multiplied out.
    fn other_estimates(&mut self, sum: Expr) -> Vec<Estimate> {
        let mut estimates = Vec::from_iter(self.conjugate_estimate(sum));
        for side in SIDES {
            let (limit, has_limits) = (self.limit(sum, side), self.has_limits(sum, side));
            let deviation = if has_limits { self.deviation_of_terms(sum, side) } else { sum };
            let mut terms = self.algebra.summands(deviation);
            // The deviation of a function such as Phi at a finite point is just the difference again.
            let is_circular = terms.iter().any(|&term| self.is_own_group(sum, term));
            if has_limits && !is_circular {
                terms.extend(limit.proper());
                estimates.push(self.scaled_sum(&terms));
            }
            if limit.proper().is_none() && (is_circular || self.can_cancel_at(deviation, side)) {
                let series = (limit == VANISHING).then(|| self.series_estimate(sum, side)).flatten();
                estimates
                    .extend(series.or_else(|| (!is_circular).then(|| self.shifted_estimate(sum, side))?));
            }
        }
        estimates
    }

    /// Whether `term` is a multiple of `sum` itself, in a group.
    fn is_own_group(&mut self, sum: Expr, term: Expr) -> bool {
        let group = self.algebra.grouped(sum);
        self.algebra.factors(term).1 == self.algebra.factors(group).1
    }

    /// A sum of two or more terms as it stands: its value, and the same as a scaled number.
    pub(super) fn sum(&mut self, sum: Expr) -> (Slot, Scaled) {
        if let Some(&known) = self.sums.get(&sum) {
            return known;
        }
        let mut terms = self.algebra.summands(sum);
        // With the fixed terms first, the kernel adds them once and not in every row.
        sort_by_key(&mut terms, |&term| self.algebra.has_time(term));
        let values: Vec<Slot> = terms.iter().map(|&term| self.unguarded_value(term)).collect();
        let value = self.total(values.iter().copied());
        let plain = self.unscaled(value);
        if !self.algebra.has_time(sum) {
            return (value, plain);
        }
        let is_simple = terms.iter().all(|&term| self.is_simple(term));
        let can_cancel = self.can_cancel(sum) && !self.stays_clear_of_zero(sum);
        let sizes: Vec<Slot> =
            terms.iter().zip(values).map(|(&term, value)| self.size_of(term, value)).collect();
        let mut best = self.scaled_sum(&terms);
        // One of the other forms may be made from this very sum, and then gets it as it stands.
        self.sums.insert(sum, (value, best.value));
        let reflected = can_cancel.then(|| self.reflected(sum)).flatten();
        let others = if can_cancel && !is_simple && reflected.is_none() {
            self.other_estimates(sum)
        } else {
            Vec::new()
        };
        let has_other_form = reflected.is_some() || !others.is_empty();
        // Only a product can be 0 times infinity. Other terms leave the doubles only if their sum does.
        let has_product = terms.iter().any(|&term| self.algebra.factors(term).1.len() > 1);
        let is_plain = is_simple || (!has_other_form && !has_product);
        // A sum with no other form may pass through 0 in ordinary rows, so its terms are watched instead.
        let size =
            if can_cancel && !has_other_form { self.total(sizes.clone()) } else { self.size_of(sum, value) };
        let mut guards = vec![Guard::Below(size, SMALL), Guard::Above(size, SMALL.recip())];
        if has_other_form {
            // Where it cancels, the last term is as large as the rest, which are often the same in every row.
            let rest = self.total(sizes[..sizes.len() - 1].iter().copied());
            let scaled =
                self.times(if reflected.is_some() { REFLECTED } else { 2.0 * CANCELLED } / RARE, rest);
            guards.push(Guard::Below(self.div(size, scaled), RARE));
        }
        best.value = reflected.unwrap_or(best.value);
        for other in others {
            let mut better =
                |of: fn(Estimate) -> Slot| self.select(other.ln_error, best.ln_error, of(other), of(best));
            let value =
                Scaled { mantissa: better(|x| x.value.mantissa), ln_scale: better(|x| x.value.ln_scale) };
            best = Estimate { value, ln_error: better(|x| x.ln_error) };
        }
        let careful = self.value_of(best.value);
        let value = if is_plain { value } else { self.guarded(&guards, careful, value) };
        let result = (value, self.guarded_scaled(&guards, best.value, plain));
        self.sums.insert(sum, result);
        result
    }
}
