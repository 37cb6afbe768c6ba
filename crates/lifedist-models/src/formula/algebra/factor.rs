//! Turns sums into products, by taking out common factors and multiplying out what is left.
//!
//! Terms that would cancel in floating point then cancel exactly: 1 - y/(1 + y) becomes 1/(1 + y).

use std::collections::{BTreeMap, BTreeSet};

use super::{Algebra, Expr, Function, ONE, ZERO};

/// A sum is not multiplied out past this many terms.
const MOST_TERMS: usize = 120;
/// Nor is a higher power of a sum than this.
const HIGHEST_POWER: i32 = 6;
/// Nor a product of more sums than this, or a larger one, whose terms would multiply past the limit.
const MOST_SUMS: usize = 5;
const LARGEST_EXPANDED: u32 = 400;

/// A sum as a common factor times another sum.
struct Division {
    common: Expr,
    inner: Expr,
    /// The bases that every term had, unlike a denominator of only some.
    shared: Vec<Expr>,
    /// Whether terms fell together once their denominators were gone.
    has_merged: bool,
}

impl Algebra {
    /// `e` with its common factors and denominators taken out.
    pub fn factored(&mut self, e: Expr) -> Expr {
        self.factorisation(e).0
    }

    /// The same, if that makes terms cancel or leaves a factor of every term outside.
    pub fn simplified(&mut self, e: Expr) -> Option<Expr> {
        let (factored, is_simpler) = self.factorisation(e);
        (is_simpler && factored != e).then_some(factored)
    }

    fn factorisation(&mut self, e: Expr) -> (Expr, bool) {
        if !self.is_sum(e) {
            return (e, false);
        }
        let first = self.common_factor(e);
        let expanded = self.expanded(first.inner).map(|expanded| self.collected(expanded));
        let expanded = expanded.filter(|&expanded| {
            let (new, old) = (self.cost(expanded), self.cost(first.inner));
            // One more kind of term is worth a sum that is much shorter.
            new < old || (new.0 == old.0 + 1 && 4 * u64::from(new.1) <= 3 * u64::from(old.1))
        });
        if expanded.is_none() && !first.has_merged {
            let is_simpler = first.shared.iter().any(|&base| self.has_time(base) == self.has_time(e));
            return (self.mul(first.common, first.inner), is_simpler);
        }
        let inner = expanded.unwrap_or(first.inner);
        let second = self.common_factor(inner);
        let rest = if second.shared.is_empty() { [ONE, inner] } else { [second.common, second.inner] };
        (self.product([first.common, rest[0], rest[1]]), true)
    }

    /// The number of terms that differ in how they depend on the time, then the whole size.
    fn cost(&mut self, e: Expr) -> (usize, u32) {
        let kinds: BTreeSet<Expr> = self.terms(e).into_iter().map(|(term, _)| self.split(term).1).collect();
        (kinds.len(), self.size(e))
    }

    fn common_factor(&mut self, e: Expr) -> Division {
        if !self.is_sum(e) {
            return Division { common: ONE, inner: e, shared: Vec::new(), has_merged: false };
        }
        let terms: Vec<_> = self.summands(e).into_iter().map(|term| self.factors(term)).collect();
        let bases: BTreeSet<Expr> = terms.iter().flat_map(|term| &term.1).map(|factor| factor.0).collect();
        let (mut common, mut shared) = (Vec::new(), Vec::new());
        for base in bases {
            let exponent_in = |factors: &[(Expr, Expr)]| {
                factors.iter().find(|factor| factor.0 == base).map_or(ZERO, |factor| factor.1)
            };
            let exponents: BTreeSet<Expr> = terms.iter().map(|term| exponent_in(&term.1)).collect();
            // Of exponentials, the one that falls most slowly is taken out.
            let is_falling = self.argument_of(Function::Exp, base).is_some()
                && exponents.iter().all(|&exponent| self.range(exponent).1 <= 0.0);
            let least = exponents.iter().copied().find(|&least| {
                exponents.iter().all(|&other| {
                    let gap = if is_falling { self.sub(least, other) } else { self.sub(other, least) };
                    self.range(gap).0 >= 0.0
                })
            });
            // Nothing cancels over a denominator such as the s^k of one term, and the others would overflow with it.
            let is_foreign = |least: Expr| {
                exponents.contains(&ZERO) && !self.has_time(base) && self.constant(least).is_none()
            };
            if let Some(least) = least.filter(|&least| least != ZERO && !is_foreign(least)) {
                shared.extend((!exponents.contains(&ZERO)).then_some(base));
                common.push((base, least));
            }
        }
        let inverse: Vec<(Expr, Expr)> =
            common.iter().map(|&(base, exponent)| (base, self.neg(exponent))).collect();
        let divided = terms
            .into_iter()
            .map(|(coefficient, factors)| self.assemble(coefficient, [factors, inverse.clone()].concat()));
        let divided: Vec<Expr> = divided.collect();
        let (count, inner) =
            (divided.iter().map(|&part| self.terms(part).len()).sum::<usize>(), self.sum(divided));
        Division {
            common: self.assemble(1.0, common),
            inner,
            shared,
            has_merged: self.terms(inner).len() < count,
        }
    }

    /// `e` with its whole powers of sums multiplied out, unless that gives too many terms.
    pub fn expanded(&mut self, e: Expr) -> Option<Expr> {
        if let Some(&known) = self.expansions.get(&e) {
            return known;
        }
        // Merging factors can bring a sum back, which must not be opened without end.
        self.expansions.insert(e, None);
        let parts = self
            .terms(e)
            .into_iter()
            .map(|(term, coefficient)| Some((self.expanded_term(term)?, coefficient)));
        let parts: Option<Vec<(Expr, f64)>> = parts.collect();
        let expanded =
            parts.map(|parts| self.combine(parts)).filter(|&sum| self.terms(sum).len() <= MOST_TERMS);
        self.expansions.insert(e, expanded);
        expanded
    }

    /// The largest sum is opened first, since its denominators may cancel the others.
    fn expanded_term(&mut self, term: Expr) -> Option<Expr> {
        let (_, mut factors) = self.factors(term);
        let is_open = |&&(base, exponent): &&(Expr, Expr)| {
            self.is_sum(base)
                && self.whole(exponent).is_some_and(|power| (1..=HIGHEST_POWER).contains(&power))
        };
        let sums: Vec<Expr> = factors.iter().filter(is_open).map(|factor| factor.0).collect();
        let Some(&sum) = sums.iter().max_by_key(|&&base| self.size(base)) else { return Some(term) };
        if sums.len() > MOST_SUMS || self.size(term) > LARGEST_EXPANDED {
            return None;
        }
        factors.push((sum, self.number(-1.0)));
        let rest = self.assemble(1.0, factors);
        let products: Vec<Expr> =
            self.summands(sum).into_iter().map(|summand| self.mul(rest, summand)).collect();
        let opened = self.sum(products);
        self.expanded(opened)
    }

    /// The terms of a product of sums that are given by their terms, unless it has too many.
    pub fn multiplied_out(&mut self, sums: &[Vec<Expr>]) -> Option<Vec<Expr>> {
        let mut terms = vec![ONE];
        for sum in sums {
            (terms.len() * sum.len() <= MOST_TERMS).then_some(())?;
            let pairs = terms.iter().flat_map(|&a| sum.iter().map(move |&b| (a, b)));
            terms = pairs.map(|(a, b)| self.mul(a, b)).collect();
        }
        Some(terms)
    }

    /// `e` with one term for each way in which its terms depend on the time.
    fn collected(&mut self, e: Expr) -> Expr {
        let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
        for term in self.summands(e) {
            let (fixed, varying) = self.split(term);
            groups.entry(varying).or_default().push(fixed);
        }
        let terms = groups.into_iter().map(|(varying, parts)| {
            let coefficient = self.sum(parts);
            self.mul(coefficient, varying)
        });
        let terms: Vec<Expr> = terms.collect();
        self.sum(terms)
    }
}
