//! The unit of each parameter, as a power of time: -b for the a of a t^b, and 1 for the s of t/s.
//!
//! The argument of a function has no unit, and the terms of a sum have the same one. Many laws
//! break these rules, as Lindley's does with 1 + t, and the first rule that fits then wins. The
//! result only sets the coordinates of a search, so it can make a fit slower but not wrong.

use std::collections::BTreeSet;

use lifedist_core::internal::sort_by_key;
use lifedist_core::{Domain, Family, Model, Sketch};

use super::algebra::{Algebra, Cdf, Expr, Function, Node, ONE, TIME, ZERO};
use super::referee::reference_sample;

pub struct Units {
    /// The power of time in each parameter.
    pub powers: Vec<Expr>,
    /// The parameters that are subtracted from the time, or are the location of a model that is called.
    pub locations: BTreeSet<usize>,
}

struct Inference<'a> {
    algebra: &'a mut Algebra,
    powers: Vec<Option<Expr>>,
    locations: BTreeSet<usize>,
}

/// The expressions within `e`, each after all that it holds.
fn parts(algebra: &Algebra, e: Expr, found: &mut Vec<Expr>) {
    if found.contains(&e) {
        return;
    }
    match algebra.node(e) {
        Node::Sum(terms) => terms.iter().for_each(|term| parts(algebra, term.0, found)),
        Node::Product(factors) => factors
            .iter()
            .flat_map(|factor| [factor.0, factor.1])
            .for_each(|part| parts(algebra, part, found)),
        Node::Call(_, arguments) => arguments.iter().for_each(|&argument| parts(algebra, argument, found)),
        _ => {}
    }
    found.push(e);
}

/// `known` has the powers that the ranges of the parameters settle.
pub fn infer(algebra: &mut Algebra, survival: Expr, known: Vec<Option<Expr>>) -> Units {
    let mut all = Vec::new();
    parts(algebra, survival, &mut all);
    let mut inference = Inference { algebra, powers: known, locations: BTreeSet::new() };
    all.iter().for_each(|&part| inference.note_roles(part));
    all.iter().for_each(|&part| inference.settle_arguments(part));
    inference.impose(survival, ZERO);
    Units {
        powers: inference.powers.into_iter().map(|power| power.unwrap_or(ZERO)).collect(),
        locations: inference.locations,
    }
}

/// The power of time in each parameter of a model, from how its start changes with the unit.
fn powers_of(model: &Model) -> Vec<f64> {
    let sample = reference_sample(model.support());
    let stretched = sample.as_ref().and_then(|sample| sample.map(|t| t / std::f64::consts::E).ok());
    let [before, after] = [sample, stretched]
        .map(|sample| sample.and_then(|sample| model.starts(&Sketch::new(&sample)).into_iter().next()));
    let pairs = before.into_iter().flatten().zip(after.into_iter().flatten()).zip(model.parameters());
    let power =
        |((before, after), parameter): ((f64, f64), &lifedist_core::Parameter)| match parameter.domain() {
            Domain::Location | Domain::Threshold => 1.0,
            Domain::Positive if model.support() != lifedist_core::Support::Unit => {
                (before / after).ln().round().clamp(-1.0, 1.0)
            }
            _ => 0.0,
        };
    pairs.map(power).collect()
}

impl Inference<'_> {
    fn parameter(&self, e: Expr) -> Option<usize> {
        if let Node::Parameter(index) = self.algebra.node(e) { Some(*index) } else { None }
    }

    /// Finds the locations, and the parameters in exponents, which have no unit.
    fn note_roles(&mut self, e: Expr) {
        match self.algebra.node(e).clone() {
            Node::Product(factors) => {
                let mut inner = Vec::new();
                for (base, exponent) in factors {
                    if self.algebra.argument_of(Function::Exp, base).is_none() {
                        parts(self.algebra, exponent, &mut inner);
                    }
                }
                for index in inner.into_iter().filter_map(|part| self.parameter(part)).collect::<Vec<_>>() {
                    self.powers[index] = Some(ZERO);
                }
            }
            Node::Sum(_) => {
                if let [(TIME, weight), (other, opposite)] = self.algebra.terms(e)[..] {
                    self.locations.extend(self.parameter(other).filter(|_| opposite == -weight));
                }
            }
            Node::Call(
                Function::Lower(Cdf::Model(model)) | Function::Upper(Cdf::Model(model)),
                arguments,
            ) if arguments[0] == TIME => {
                let pairs = self.algebra.models[model].parameters().iter().zip(&arguments[1..]);
                let places = pairs.filter(|(parameter, _)| parameter.domain() == Domain::Location);
                let found: Vec<usize> =
                    places.filter_map(|(_, &argument)| self.parameter(argument)).collect();
                self.locations.extend(found);
            }
            _ => {}
        }
    }

    fn settle_arguments(&mut self, e: Expr) {
        match self.algebra.node(e).clone() {
            Node::Product(factors) => {
                for factor in factors {
                    if self.algebra.argument_of(Function::Exp, factor.0).is_some()
                        && self.algebra.has_time(factor.0)
                    {
                        let argument = self.algebra.ln_of_factor(factor);
                        self.impose(argument, ZERO);
                    }
                }
            }
            Node::Call(
                Function::Lower(Cdf::Model(model)) | Function::Upper(Cdf::Model(model)),
                arguments,
            ) => {
                let of_time = self.power(arguments[0]).unwrap_or(ZERO);
                self.impose(arguments[0], of_time);
                for (&argument, power) in arguments[1..].iter().zip(powers_of(&self.algebra.models[model])) {
                    let power = self.algebra.scale(of_time, if power.is_nan() { 0.0 } else { power });
                    self.impose(argument, power);
                }
            }
            Node::Call(function, arguments) if function != Function::Exp && self.algebra.has_time(e) => {
                arguments.into_iter().for_each(|argument| self.impose(argument, ZERO));
            }
            _ => {}
        }
    }

    /// The power of time in `e`, if it is known. A sum takes that of any term, and passes it to the others.
    fn power(&mut self, e: Expr) -> Option<Expr> {
        match self.algebra.node(e).clone() {
            Node::Time => Some(ONE),
            Node::Parameter(index) => self.powers[index],
            Node::Sum(terms) => {
                let power = terms.iter().find_map(|term| self.power(term.0))?;
                if self.algebra.has_time(e) {
                    terms.iter().for_each(|term| self.impose(term.0, power));
                }
                Some(power)
            }
            Node::Product(factors) => {
                let (known, unknown) = self.sorted(factors);
                unknown.is_empty().then_some(known)
            }
            Node::Number(_) | Node::Call(..) => Some(ZERO),
        }
    }

    /// The power in the factors for which it is known, and the other factors.
    fn sorted(&mut self, factors: Vec<(Expr, Expr)>) -> (Expr, Vec<(Expr, Expr)>) {
        let (mut known, mut unknown) = (ZERO, Vec::new());
        for (base, exponent) in factors {
            match self.power(base) {
                Some(power) => {
                    let part = self.algebra.mul(power, exponent);
                    known = self.algebra.add(known, part);
                }
                None => unknown.push((base, exponent)),
            }
        }
        (known, unknown)
    }

    fn is_settled(&self, e: Expr) -> bool {
        let mut inner = Vec::new();
        parts(self.algebra, e, &mut inner);
        inner.into_iter().filter_map(|part| self.parameter(part)).all(|index| self.powers[index].is_some())
    }

    /// Gives `e` this power, through the parameters that have none yet.
    fn impose(&mut self, e: Expr, power: Expr) {
        if self.is_settled(e) || self.algebra.is_exhausted() {
            return;
        }
        match self.algebra.node(e).clone() {
            Node::Parameter(index) => self.powers[index] = Some(power),
            Node::Sum(terms) => {
                // A term with fewer parameters leaves less choice.
                let mut terms: Vec<Expr> = terms.into_iter().map(|term| term.0).collect();
                sort_by_key(&mut terms, |&term| self.algebra.size(term));
                terms.into_iter().for_each(|term| self.impose(term, power));
            }
            Node::Product(factors) => {
                let (known, unknown) = self.sorted(factors);
                let missing = self.algebra.sub(power, known);
                let mut choices: Vec<(Expr, Expr)> = unknown
                    .into_iter()
                    .map(|(base, exponent)| (base, self.algebra.div(missing, exponent)))
                    .collect();
                // One factor carries it all: a positive one if there is any, and that with the plainest power.
                sort_by_key(&mut choices, |&(base, power)| {
                    (self.algebra.range(base).sign().is_none(), self.algebra.size(power))
                });
                for (k, (base, power)) in choices.into_iter().enumerate() {
                    self.impose(base, if k == 0 { power } else { ZERO });
                }
            }
            _ => {}
        }
    }
}
