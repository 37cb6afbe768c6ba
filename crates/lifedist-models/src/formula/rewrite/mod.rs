//! Turns an expression into steps that keep its digits, however small or large it is.
//!
//! Three things lose digits, and each has its remedy:
//!
//! - Underflow and overflow. Every expression can also be had as a [`Scaled`] number.
//! - A sum whose terms cancel at an end of the support, such as `1 - G^a`. Each term is split into
//!   its limit and its deviation from that, and the limits cancel exactly (`limit`). If the
//!   deviations cancel too, as in `1 - (1 + y)*exp(-y)`, a power series takes over (`series`).
//!   Two normal tails with one density become a ratio (`reflection`).
//! - The logarithm of a number near 1, which is taken from that number's deviation (`logarithm`).
//!
//! Each rewriting is an identity, so a limit that is judged wrongly can cost only accuracy. Forms
//! that only a far tail needs are rare branches, which the kernel leaves out until a row needs them.

mod call;
mod limit;
mod logarithm;
mod probe;
mod product;
mod reflection;
mod series;
mod sum;

use lifedist_core::kernel::RARE;
use std::collections::HashMap;

use super::algebra::{Algebra, Bits, Expr, Node};
use super::tape::{Operation, Slot, Tape};
use limit::{Limit, Side};
use probe::Probes;

/// A number as `mantissa` e^`ln_scale`. The mantissa has the sign, and is often the constant 1.
#[derive(Clone, Copy, Debug)]
pub struct Scaled {
    pub mantissa: Slot,
    pub ln_scale: Slot,
}

/// Plain arithmetic is trusted between this size and its inverse, so that four factors cannot overflow.
const SMALL: f64 = 1e-75;
/// A sum that is smaller than this share of its terms has lost four digits, and gives way to another form.
const CANCELLED: f64 = 1e-4;
/// The deepest recursion, which must fit in the stack of any thread.
const DEEPEST: usize = 250;

/// A condition under which a plain result cannot be trusted.
#[derive(Clone, Copy)]
enum Guard {
    Below(Slot, f64),
    Above(Slot, f64),
}

pub struct Rewriter {
    pub algebra: Algebra,
    pub tape: Tape,
    probes: Probes,
    /// The ends of the support, where they are finite.
    ends: [Option<Expr>; 2],
    values: HashMap<Expr, Slot>,
    scaled: HashMap<Expr, Scaled>,
    limits: HashMap<(Expr, Side), Limit>,
    deviations: HashMap<(Expr, Side), Expr>,
    forms: HashMap<Expr, Option<Expr>>,
    sums: HashMap<Expr, (Slot, Scaled)>,
    depth: usize,
}

impl Rewriter {
    /// `parameters` are some ordinary sets of them, at which limits are judged. `support` is that of the first.
    pub fn new(
        algebra: Algebra,
        ends: [Option<Expr>; 2],
        parameters: &[Vec<f64>],
        support: (f64, f64),
    ) -> Self {
        let (values, scaled, limits, deviations, forms, sums) = Default::default();
        let (tape, probes) = (Tape::new(algebra.models.clone()), Probes::new(parameters, support));
        Self { algebra, tape, probes, ends, values, scaled, limits, deviations, forms, sums, depth: 0 }
    }

    /// Runs `work` one level deeper, or gives up on the whole law if that is too deep.
    fn deeper<T>(&mut self, fallback: T, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= DEEPEST || self.algebra.is_exhausted() {
            self.algebra.exhaust();
            return fallback;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// The value of `e`, with a small relative error unless it underflows or overflows itself.
    pub fn value(&mut self, e: Expr) -> Slot {
        if let Some(&known) = self.values.get(&e) {
            return known;
        }
        let undefined = self.tape.number(f64::NAN);
        let slot = self.deeper(undefined, |this| match this.algebra.node(e).clone() {
            Node::Number(bits) => this.tape.number(bits.get()),
            Node::Time => this.tape.push(Operation::Time, &[]),
            Node::Parameter(index) => this.tape.push(Operation::Parameter(index), &[]),
            Node::Sum(terms) if terms.len() == 1 => {
                let term = this.value(terms[0].0);
                this.times(terms[0].1.get(), term)
            }
            Node::Sum(_) => match this.better_form(e) {
                Some(form) => this.value(form),
                None => this.sum(e).0,
            },
            Node::Product(_) => this.product_value(e),
            Node::Call(function, arguments) => this.call_value(e, function, &arguments),
        });
        self.values.insert(e, slot);
        slot
    }

    /// `e` in a form that neither underflows nor overflows.
    pub fn scaled(&mut self, e: Expr) -> Scaled {
        if let Some(&known) = self.scaled.get(&e) {
            return known;
        }
        let undefined = self.tape.number(f64::NAN);
        let fallback = self.unscaled(undefined);
        let scaled = self.deeper(fallback, |this| match this.algebra.node(e).clone() {
            Node::Sum(terms) if terms.len() > 1 => match this.better_form(e) {
                Some(form) => this.scaled(form),
                None => this.sum(e).1,
            },
            Node::Sum(_) | Node::Product(_) => this.product_scaled(e),
            Node::Call(function, arguments) => this.call_scaled(e, function, &arguments),
            Node::Number(_) | Node::Time | Node::Parameter(_) => {
                let value = this.value(e);
                let plain = if this.algebra.range(e).sign().is_some() {
                    this.unscaled(value)
                } else {
                    this.moderated(value)
                };
                this.with_known_sign(e, plain)
            }
        });
        self.scaled.insert(e, scaled);
        scaled
    }

    /// ln `e` with a small absolute error, or NaN where `e` is negative.
    pub fn ln(&mut self, e: Expr) -> Slot {
        let scaled = self.scaled(e);
        self.ln_of(scaled)
    }

    /// ln `e` with a small relative error too, however near `e` is to 1.
    pub fn precise_ln(&mut self, e: Expr) -> Slot {
        let ln = self.algebra.ln(e);
        self.value(ln)
    }

    fn ln_of(&mut self, x: Scaled) -> Slot {
        let ln = self.unary(Operation::Ln, x.mantissa);
        self.add(ln, x.ln_scale)
    }

    fn value_of(&mut self, x: Scaled) -> Slot {
        // The mantissa is moderate, so half the scale overflows only if the whole number does.
        let half = self.times(0.5, x.ln_scale);
        let root = self.unary(Operation::Exp, half);
        let partial = self.mul(x.mantissa, root);
        self.mul(partial, root)
    }

    fn unscaled(&mut self, value: Slot) -> Scaled {
        Scaled { mantissa: value, ln_scale: self.tape.number(0.0) }
    }

    /// A plain value of either sign, with a mantissa whose powers stay in range.
    fn moderated(&mut self, value: Slot) -> Scaled {
        let (size, plain) = (self.abs(value), self.unscaled(value));
        let large = Scaled { mantissa: self.div(value, size), ln_scale: self.unary(Operation::Ln, size) };
        // A small value may be 0, which has no logarithm.
        let small = Scaled {
            mantissa: self.times(SMALL.powi(-2), value),
            ln_scale: self.tape.number(2.0 * SMALL.ln()),
        };
        let scaled = self.guarded_scaled(&[Guard::Below(size, SMALL.powi(2))], small, plain);
        self.guarded_scaled(&[Guard::Above(size, SMALL.recip())], large, scaled)
    }

    fn exp_of(&mut self, ln: Slot) -> Scaled {
        Scaled { mantissa: self.tape.number(1.0), ln_scale: ln }
    }

    /// Moves the whole size of `x` into its scale, if the sign of `e` is known.
    fn with_known_sign(&mut self, e: Expr, x: Scaled) -> Scaled {
        let Some(sign) = self.algebra.range(e).sign() else { return x };
        let mantissa = self.times(sign, x.mantissa);
        Scaled { mantissa: self.tape.number(sign), ln_scale: self.ln_of(Scaled { mantissa, ..x }) }
    }

    /// The absolute value of `slot`, which holds `e` or its mantissa.
    fn size_of(&mut self, e: Expr, slot: Slot) -> Slot {
        match self.algebra.range(e).sign() {
            Some(sign) => self.times(sign, slot),
            None => self.abs(slot),
        }
    }

    /// `usual`, or `rare` if one of the `guards` says so.
    fn guarded(&mut self, guards: &[Guard], rare: Slot, usual: Slot) -> Slot {
        guards.iter().fold(usual, |usual, guard| match *guard {
            Guard::Below(value, limit) => {
                self.tape.push(Operation::RarelyBelow(Bits::of(limit)), &[value, rare, usual])
            }
            Guard::Above(value, limit) => {
                self.tape.push(Operation::RarelyAbove(Bits::of(limit)), &[value, rare, usual])
            }
        })
    }

    fn guarded_scaled(&mut self, guards: &[Guard], rare: Scaled, usual: Scaled) -> Scaled {
        Scaled {
            mantissa: self.guarded(guards, rare.mantissa, usual.mantissa),
            ln_scale: self.guarded(guards, rare.ln_scale, usual.ln_scale),
        }
    }

    /// A guard on `value` being below a `limit` that is too large for the kernel to take as rare.
    fn rarely_below(&mut self, value: Slot, limit: f64) -> Guard {
        Guard::Below(self.times(RARE / limit, value), RARE)
    }

    fn unary(&mut self, operation: Operation, x: Slot) -> Slot {
        self.tape.push(operation, &[x])
    }

    fn add(&mut self, a: Slot, b: Slot) -> Slot {
        self.tape.push(Operation::Add, &[a, b])
    }

    fn sub(&mut self, a: Slot, b: Slot) -> Slot {
        let minus = self.times(-1.0, b);
        self.add(a, minus)
    }

    fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        self.tape.push(Operation::Mul, &[a, b])
    }

    fn div(&mut self, a: Slot, b: Slot) -> Slot {
        self.tape.push(Operation::Div, &[a, b])
    }

    fn times(&mut self, factor: f64, x: Slot) -> Slot {
        let factor = self.tape.number(factor);
        self.mul(factor, x)
    }

    fn plus(&mut self, term: f64, x: Slot) -> Slot {
        let term = self.tape.number(term);
        self.add(term, x)
    }

    fn total(&mut self, terms: impl IntoIterator<Item = Slot>) -> Slot {
        let zero = self.tape.number(0.0);
        terms.into_iter().fold(zero, |sum, term| self.add(sum, term))
    }

    fn select(&mut self, value: Slot, limit: Slot, then: Slot, otherwise: Slot) -> Slot {
        self.tape.push(Operation::Select, &[value, limit, then, otherwise])
    }

    fn if_below(&mut self, value: Slot, limit: f64, then: Slot, otherwise: Slot) -> Slot {
        let limit = self.tape.number(limit);
        self.select(value, limit, then, otherwise)
    }

    fn abs(&mut self, x: Slot) -> Slot {
        let minus = self.times(-1.0, x);
        self.if_below(x, 0.0, minus, x)
    }

    fn max(&mut self, a: Slot, b: Slot) -> Slot {
        self.select(a, b, b, a)
    }

    /// x^`power`, for a power of 1 or more.
    fn powi(&mut self, x: Slot, power: u32) -> Slot {
        if power <= 1 {
            return x;
        }
        let half = self.powi(x, power / 2);
        let square = self.mul(half, half);
        if power.is_multiple_of(2) { square } else { self.mul(square, x) }
    }
}
