//! Expressions in the time and the parameters, kept in one canonical form.
//!
//! Equal expressions are one node, like terms are added and like factors multiplied as they are
//! made. So `1 - (1 - exp(-x))` is `exp(-x)` before any number is computed.

mod derivative;
mod exponentials;
mod factor;
mod range;

use std::collections::{BTreeMap, HashMap};

use lifedist_core::{Model, Real};

pub(crate) use range::Range;

/// The place of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

pub const ONE: Expr = Expr(0);
pub const ZERO: Expr = Expr(1);
pub const TIME: Expr = Expr(2);
const UNDEFINED: Expr = Expr(3);

/// The terms and factors that may be handled for one law, which takes some tenths of a second.
const MOST_WORK: usize = 1_500_000;
/// Coefficients that cancel to this share of their size are rounding, as in 1 - 2/pi*(pi/2).
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A number that can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bits(u64);

impl Bits {
    pub fn of(value: f64) -> Self {
        Self((value + 0.0).to_bits())
    }

    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A cdf that has an accurate complement. Its first argument is the only one that may hold the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cdf {
    Normal,
    /// Of x and the shape.
    Gamma,
    /// Of x and the two shapes.
    Beta,
    /// Of the time and the parameters of the model at this place in [`Algebra::models`].
    Model(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// It appears only as the base of a factor, whose exponent holds what is free of the time.
    Exp,
    ExpM1,
    Ln,
    Atan,
    /// pi/2 - atan x.
    Acot,
    Asinh,
    Sin,
    LnGamma,
    /// See [`Real::lgamma_excess`].
    LnGammaExcess,
    /// The identity. It keeps a small difference from being merged into a longer sum.
    Group,
    Lower(Cdf),
    Upper(Cdf),
    /// The density of a model.
    Density(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Number(Bits),
    Time,
    Parameter(usize),
    /// Terms with their coefficients. One term alone is a multiple of it.
    Sum(Vec<(Expr, Bits)>),
    /// Bases with their exponents, which are free of the time.
    Product(Vec<(Expr, Expr)>),
    Call(Function, Vec<Expr>),
}

struct Entry {
    node: Node,
    has_time: bool,
    has_parameter: bool,
    range: Range,
    /// Whether the ranges prove that it is a real number everywhere.
    is_defined: bool,
    /// The nodes that it has when written out.
    size: u32,
}

pub struct Algebra {
    entries: Vec<Entry>,
    known: HashMap<Node, Expr>,
    time: Range,
    parameters: Vec<Range>,
    /// The models whose tails are called.
    pub models: Vec<Model>,
    derivatives: HashMap<Expr, Expr>,
    expansions: HashMap<Expr, Option<Expr>>,
    work: usize,
}

impl Algebra {
    pub fn new(time: Range, parameters: Vec<Range>) -> Self {
        let (entries, known, models, derivatives, expansions) = Default::default();
        let mut algebra = Self { entries, known, time, parameters, models, derivatives, expansions, work: 0 };
        for node in [
            Node::Number(Bits::of(1.0)),
            Node::Number(Bits::of(0.0)),
            Node::Time,
            Node::Number(Bits::of(f64::NAN)),
        ] {
            algebra.insert(node);
        }
        algebra
    }

    /// Whether the work allowed is used up. Every result is then undefined, so all that follows ends quickly.
    pub fn is_exhausted(&self) -> bool {
        self.work > MOST_WORK
    }

    pub fn exhaust(&mut self) {
        self.work = MOST_WORK + 1;
    }

    pub fn work(&self) -> usize {
        self.work
    }

    fn insert(&mut self, node: Node) -> Expr {
        let children: Vec<Expr> = match &node {
            Node::Sum(terms) => terms.iter().map(|term| term.0).collect(),
            Node::Product(factors) => factors.iter().flat_map(|&factor| <[Expr; 2]>::from(factor)).collect(),
            Node::Call(_, arguments) => arguments.clone(),
            _ => Vec::new(),
        };
        self.work += 1 + children.len();
        if self.is_exhausted() {
            return UNDEFINED;
        }
        if let Some(&known) = self.known.get(&node) {
            return known;
        }
        let has_time = node == Node::Time || children.iter().any(|&child| self.has_time(child));
        let has_parameter =
            matches!(node, Node::Parameter(_)) || children.iter().any(|&child| self.has_parameter(child));
        let (range, is_defined) = self.range_of(&node);
        let is_defined = is_defined && children.iter().all(|&child| self.is_defined(child));
        let size = children.iter().fold(1_u32, |size, &child| size.saturating_add(self.size(child)));
        let expr = Expr(self.entries.len() as u32);
        self.known.insert(node.clone(), expr);
        self.entries.push(Entry { node, has_time, has_parameter, range, is_defined, size });
        expr
    }

    pub fn node(&self, e: Expr) -> &Node {
        &self.entries[e.0 as usize].node
    }

    pub fn has_time(&self, e: Expr) -> bool {
        self.entries[e.0 as usize].has_time
    }

    pub fn has_parameter(&self, e: Expr) -> bool {
        self.entries[e.0 as usize].has_parameter
    }

    pub fn range(&self, e: Expr) -> Range {
        self.entries[e.0 as usize].range
    }

    pub fn is_defined(&self, e: Expr) -> bool {
        self.entries[e.0 as usize].is_defined
    }

    pub fn size(&self, e: Expr) -> u32 {
        self.entries[e.0 as usize].size
    }

    pub fn constant(&self, e: Expr) -> Option<f64> {
        if let Node::Number(bits) = self.node(e) { Some(bits.get()) } else { None }
    }

    /// Its value, if it is a whole number.
    pub fn whole(&self, e: Expr) -> Option<i32> {
        self.constant(e).filter(|value| value.fract() == 0.0 && value.abs() <= 1e6).map(|value| value as i32)
    }

    /// Whether it is a sum of two or more terms.
    pub fn is_sum(&self, e: Expr) -> bool {
        matches!(self.node(e), Node::Sum(terms) if terms.len() > 1)
    }

    /// The first argument, if it is a call of `function`.
    pub fn argument_of(&self, function: Function, e: Expr) -> Option<Expr> {
        match self.node(e) {
            Node::Call(called, arguments) if *called == function => arguments.first().copied(),
            _ => None,
        }
    }

    /// Its terms with their coefficients. A constant is a multiple of `ONE`.
    pub fn terms(&self, e: Expr) -> Vec<(Expr, f64)> {
        match self.node(e) {
            _ if e == ZERO => Vec::new(),
            Node::Number(bits) => vec![(ONE, bits.get())],
            Node::Sum(terms) => terms.iter().map(|&(term, bits)| (term, bits.get())).collect(),
            _ => vec![(e, 1.0)],
        }
    }

    /// Its terms, each times its coefficient.
    pub fn summands(&mut self, e: Expr) -> Vec<Expr> {
        self.terms(e).into_iter().map(|term| self.combine([term])).collect()
    }

    /// Its coefficient, and its bases with their exponents. A sum is a base with the sign that all
    /// its multiples get, so that `1 - x` and `x - 1` cancel.
    pub fn factors(&mut self, e: Expr) -> (f64, Vec<(Expr, Expr)>) {
        match self.terms(e)[..] {
            [] => (0.0, Vec::new()),
            [(ONE, coefficient)] => (coefficient, Vec::new()),
            [(term, coefficient)] => match self.node(term) {
                Node::Product(factors) => (coefficient, factors.clone()),
                _ => (coefficient, vec![(term, ONE)]),
            },
            [(_, first), ..] => match self.range(e).sign().unwrap_or(first.signum()) {
                1.0 => (1.0, vec![(e, ONE)]),
                _ => (-1.0, vec![(self.neg(e), ONE)]),
            },
        }
    }

    /// The part that is free of the time, and the rest, whose product it is.
    pub fn split(&mut self, e: Expr) -> (Expr, Expr) {
        let (coefficient, factors) = self.factors(e);
        let (varying, fixed) = factors.into_iter().partition(|factor| self.has_time(factor.0));
        (self.assemble(coefficient, fixed), self.assemble(1.0, varying))
    }

    pub fn number(&mut self, value: f64) -> Expr {
        if value.is_nan() { UNDEFINED } else { self.insert(Node::Number(Bits::of(value))) }
    }

    pub fn parameter(&mut self, index: usize) -> Expr {
        self.insert(Node::Parameter(index))
    }

    /// The sum of the `parts`, each times its number.
    pub fn combine(&mut self, parts: impl IntoIterator<Item = (Expr, f64)>) -> Expr {
        let mut merged: BTreeMap<Expr, (f64, f64)> = BTreeMap::new();
        for (part, weight) in parts {
            for (term, coefficient) in self.terms(part) {
                let (sum, size) = merged.entry(term).or_default();
                (*sum, *size) = (*sum + weight * coefficient, size.max((weight * coefficient).abs()));
                self.work += 1;
            }
        }
        if merged.values().any(|(sum, _)| !sum.is_finite()) {
            return UNDEFINED;
        }
        let kept = merged.into_iter().filter(|(_, (sum, size))| sum.abs() > ROUNDING * size);
        let terms: Vec<(Expr, f64)> = kept.map(|(term, (sum, _))| (term, sum)).collect();
        match terms[..] {
            [] => return ZERO,
            [(ONE, value)] => return self.number(value),
            [(term, 1.0)] => return term,
            [(ONE, constant), (term, coefficient)] => {
                if let Some(complement) = self.one_plus(term, coefficient / constant) {
                    return self.scale(complement, constant);
                }
            }
            _ => {}
        }
        self.insert(Node::Sum(terms.into_iter().map(|(term, value)| (term, Bits::of(value))).collect()))
    }

    /// 1 + `weight` `term`, if a function gives that without the sum.
    pub fn one_plus(&mut self, term: Expr, weight: f64) -> Option<Expr> {
        let Node::Call(function, arguments) = self.node(term).clone() else { return None };
        match (function, weight) {
            (Function::Lower(cdf), -1.0) => Some(self.call(Function::Upper(cdf), arguments)),
            (Function::Upper(cdf), -1.0) => Some(self.call(Function::Lower(cdf), arguments)),
            (Function::ExpM1, 1.0) => Some(self.exp(arguments[0])),
            _ => None,
        }
    }

    pub fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.combine([(a, 1.0), (b, 1.0)])
    }

    pub fn sub(&mut self, a: Expr, b: Expr) -> Expr {
        self.combine([(a, 1.0), (b, -1.0)])
    }

    pub fn sum(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        self.combine(parts.into_iter().map(|part| (part, 1.0)))
    }

    pub fn scale(&mut self, e: Expr, weight: f64) -> Expr {
        self.combine([(e, weight)])
    }

    pub fn neg(&mut self, e: Expr) -> Expr {
        self.scale(e, -1.0)
    }

    /// `coefficient` times the `factors`, with like bases merged.
    pub fn assemble(&mut self, mut coefficient: f64, factors: Vec<(Expr, Expr)>) -> Expr {
        let mut merged: BTreeMap<Expr, Expr> = BTreeMap::new();
        for (base, exponent) in factors {
            let exponent = merged.get(&base).map_or(exponent, |&earlier| self.add(earlier, exponent));
            merged.insert(base, exponent);
        }
        merged.retain(|&base, &mut exponent| {
            let value =
                self.constant(base).zip(self.constant(exponent)).map(|(base, exponent)| base.powf(exponent));
            coefficient *= value.unwrap_or(1.0);
            value.is_none() && exponent != ZERO && base != ONE
        });
        let factors = Vec::from_iter(merged);
        // The base of a fractional power can be a product itself, which a whole power sets free.
        let is_nested = |algebra: &Self, (base, exponent): (Expr, Expr)| {
            algebra.whole(exponent).is_some()
                && !algebra.is_sum(base)
                && matches!(algebra.node(base), Node::Sum(_) | Node::Product(_))
        };
        let product = match factors[..] {
            [] => ONE,
            [(base, ONE)] if self.argument_of(Function::Exp, base).is_none() => base,
            _ if factors.iter().any(|&factor| is_nested(self, factor)) => {
                let powers = factors.iter().map(|&factor| {
                    if is_nested(self, factor) {
                        self.pow(factor.0, factor.1)
                    } else {
                        self.assemble(1.0, vec![factor])
                    }
                });
                let powers: Vec<Expr> = powers.collect();
                self.product(powers)
            }
            _ => self.insert(Node::Product(factors)),
        };
        self.scale(product, coefficient)
    }

    pub fn product(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        let (mut coefficient, mut all) = (1.0, Vec::new());
        for part in parts {
            let (own, factors) = self.factors(part);
            coefficient *= own;
            all.extend(factors);
        }
        self.assemble(coefficient, all)
    }

    pub fn mul(&mut self, a: Expr, b: Expr) -> Expr {
        self.product([a, b])
    }

    pub fn div(&mut self, a: Expr, b: Expr) -> Expr {
        let inverse = self.powc(b, -1.0);
        self.mul(a, inverse)
    }

    pub fn powc(&mut self, base: Expr, exponent: f64) -> Expr {
        let exponent = self.number(exponent);
        self.pow(base, exponent)
    }

    pub fn pow(&mut self, base: Expr, exponent: Expr) -> Expr {
        if self.has_time(exponent) {
            let ln = self.ln(base);
            let product = self.mul(exponent, ln);
            return self.exp(product);
        }
        let (coefficient, factors) = self.factors(base);
        let is_whole = self.whole(exponent).is_some();
        let (mut outside, unsure): (Vec<_>, Vec<_>) = factors.into_iter().partition(|&(base, own)| {
            is_whole || self.whole(own).is_none() || self.range(base).sign() == Some(1.0)
        });
        if is_whole || (unsure.is_empty() && coefficient <= 0.0) {
            outside.push((self.number(coefficient), ONE));
        } else {
            // Factors of unknown sign stay together, since only their product need be positive.
            let together = self.assemble(coefficient.signum(), unsure);
            outside.extend([(self.number(coefficient.abs()), ONE), (together, ONE)]);
        }
        let raised = outside.into_iter().map(|(base, own)| (base, self.mul(own, exponent))).collect();
        self.assemble(1.0, raised)
    }

    pub fn exp(&mut self, e: Expr) -> Expr {
        if let Some(value) = self.constant(e) {
            return self.number(value.exp());
        }
        let (exponent, varying) = match self.split(e) {
            (_, ONE) => {
                let (coefficient, factors) = self.factors(e);
                (self.number(coefficient), self.assemble(1.0, factors))
            }
            parts => parts,
        };
        if let Some(base) = self.argument_of(Function::Ln, varying).filter(|_| self.is_defined(varying)) {
            return self.pow(base, exponent);
        }
        let base = self.insert(Node::Call(Function::Exp, vec![varying]));
        self.assemble(1.0, vec![(base, exponent)])
    }

    /// The logarithm of one factor, whose base must be positive.
    pub fn ln_of_factor(&mut self, (base, exponent): (Expr, Expr)) -> Expr {
        let ln = self.argument_of(Function::Exp, base).unwrap_or_else(|| self.ln(base));
        self.mul(exponent, ln)
    }

    pub fn ln(&mut self, e: Expr) -> Expr {
        if let Node::Product(factors) = self.node(e).clone() {
            let is_lone_power = matches!(factors[..], [(base, exponent)] if self.whole(exponent).is_none() || self.range(base).sign() == Some(1.0));
            if is_lone_power
                || factors.iter().all(|factor| self.argument_of(Function::Exp, factor.0).is_some())
            {
                let logarithms: Vec<Expr> =
                    factors.into_iter().map(|factor| self.ln_of_factor(factor)).collect();
                return self.sum(logarithms);
            }
        }
        self.apply(Function::Ln, e)
    }

    pub fn apply(&mut self, function: Function, argument: Expr) -> Expr {
        self.call(function, vec![argument])
    }

    pub fn call(&mut self, function: Function, arguments: Vec<Expr>) -> Expr {
        let value = match (function, self.constant(arguments[0])) {
            (Function::ExpM1, Some(x)) => x.exp_m1(),
            (Function::Ln, Some(x)) => x.ln(),
            (Function::Atan, Some(x)) => x.atan(),
            (Function::Acot, Some(x)) => 1.0_f64.atan2(x),
            (Function::Asinh, Some(x)) => x.asinh(),
            // The sine of pi, rounded to a double, is meant to be 0.
            (Function::Sin, Some(x)) => {
                if x.sin().abs() < ROUNDING * x.abs() {
                    0.0
                } else {
                    x.sin()
                }
            }
            (Function::LnGamma, Some(x)) if x > 0.0 => x.lgamma(),
            (Function::LnGammaExcess, Some(x)) => x.lgamma_excess(),
            (Function::Group, Some(x)) => x,
            (Function::Lower(Cdf::Normal), Some(x)) if x.abs() < 5.0 => x.ln_normal_cdf().exp(),
            (Function::Upper(Cdf::Normal), Some(x)) if x.abs() < 5.0 => (-x).ln_normal_cdf().exp(),
            _ => return self.insert(Node::Call(function, arguments)),
        };
        self.number(value)
    }

    /// `e` as one term that no sum will take apart.
    pub fn grouped(&mut self, e: Expr) -> Expr {
        match self.factors(e) {
            (sign, factors) if self.is_sum(e) && factors.len() == 1 => {
                let group = self.apply(Function::Group, factors[0].0);
                self.scale(group, sign)
            }
            _ => e,
        }
    }
}
