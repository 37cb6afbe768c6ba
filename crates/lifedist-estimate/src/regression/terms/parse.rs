//! Reads terms from text.

use lifedist_core::internal::{quoted, unknown_name};

use super::{Atom, Function, Temperature, Term, Terms};
use crate::{Error, Result};

const MOST_TERMS: usize = 1000;
const MOST_DEPTH: usize = 16;
const FUNCTIONS: [&str; 13] = [
    "ln",
    "log",
    "sqrt",
    "factor",
    "arrhenius",
    "eyring",
    "inverse_power",
    "power",
    "exponential",
    "peck",
    "coffin_manson",
    "offset",
    "strata",
];

pub(super) fn terms(text: &str) -> Result<Terms> {
    let mut parser =
        Parser { text, rest: text, found: Terms { text: text.trim().into(), ..Terms::default() } };
    if !text.trim().is_empty() {
        parser.found.terms = parser.sum(0)?;
    }
    if parser.eat("-") {
        return Err(parser.refuse("nothing can be subtracted, and there is always an intercept; put back-quotes round a name with a hyphen"));
    }
    if !parser.rest.is_empty() {
        return Err(
            parser.refuse("expected +, * or : here; put back-quotes round a name with spaces or signs")
        );
    }
    Ok(parser.found)
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    found: Terms,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_.%°".contains(c)
}

/// `terms` with those of `more` that it does not have.
fn joined(mut terms: Vec<Term>, more: Vec<Term>) -> Vec<Term> {
    for term in more {
        if !terms.iter().any(|known| known.is_same_as(&term)) {
            terms.push(term);
        }
    }
    terms
}

impl<'a> Parser<'a> {
    fn refuse(&self, problem: &str) -> Error {
        let place = match self.rest.trim() {
            "" => "at the end".into(),
            rest => format!("at {}", quoted(rest)),
        };
        Error::Terms(format!("in the terms {}, {place}: {problem}", quoted(self.text)))
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.refuse(&format!("expected \"{sign}\""))) }
    }

    /// The text from `start`, an earlier value of `rest`, without the spaces outside back-quotes.
    fn written(&self, start: &str) -> String {
        let parts = start[..start.len() - self.rest.len()].split('`').enumerate();
        let parts = parts
            .map(|(k, part)| if k % 2 == 0 { part.split_whitespace().collect() } else { part.to_owned() });
        Vec::from_iter(parts).join("`")
    }

    fn within_limit(&self, count: usize) -> Result<()> {
        if count <= MOST_TERMS {
            Ok(())
        } else {
            Err(self.refuse(&format!("there may be at most {MOST_TERMS} terms")))
        }
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<Term>> {
        let mut terms = self.product(depth)?;
        while self.eat("+") {
            terms = joined(terms, self.product(depth)?);
            self.within_limit(terms.len() + self.found.offsets.len())?;
        }
        Ok(terms)
    }

    fn product(&mut self, depth: usize) -> Result<Vec<Term>> {
        let mut terms = self.interaction(depth)?;
        while self.eat("*") {
            let right = self.interaction(depth)?;
            let both = self.crossed(&terms, &right)?;
            terms = joined(joined(terms, right), both);
        }
        Ok(terms)
    }

    fn interaction(&mut self, depth: usize) -> Result<Vec<Term>> {
        let mut terms = self.operand(depth)?;
        while self.eat(":") {
            let right = self.operand(depth)?;
            terms = self.crossed(&terms, &right)?;
        }
        Ok(terms)
    }

    fn crossed(&self, left: &[Term], right: &[Term]) -> Result<Vec<Term>> {
        if left.is_empty() || right.is_empty() {
            return Err(self.refuse("an offset, the strata and the intercept cannot be part of a product"));
        }
        self.within_limit((left.len() * right.len()).max(left[0].0.len()))?;
        let products = left.iter().flat_map(|a| right.iter().map(|b| Term([&a.0[..], &b.0].concat())));
        Ok(joined(Vec::new(), products.collect()))
    }

    fn operand(&mut self, depth: usize) -> Result<Vec<Term>> {
        if self.eat("(") {
            if depth >= MOST_DEPTH {
                return Err(self.refuse(&format!("brackets may be at most {MOST_DEPTH} deep")));
            }
            let terms = self.sum(depth + 1)?;
            return self.expect(")").map(|()| terms);
        }
        let start = self.rest;
        match self.function().as_deref() {
            Some("offset") => self.offset().map(|()| Vec::new()),
            Some("peck") => self.peck(),
            Some("strata") => {
                let name = self.name()?;
                self.found.strata.push(name);
                self.expect(")").map(|()| Vec::new())
            }
            _ => {
                self.rest = start;
                let atom = self.atom()?;
                match atom.name.as_str() {
                    "1" => Ok(Vec::new()),
                    "0" => Err(self.refuse("there is always an intercept")),
                    _ => Ok(vec![Term(vec![atom])]),
                }
            }
        }
    }

    /// The name of a function, in lower case and with underscores, if one opens here.
    fn function(&mut self) -> Option<String> {
        let start = self.rest.trim_start();
        let (word, rest) = start.split_at(start.find(|c: char| !is_in_name(c) && c != '-')?);
        self.rest = rest.trim_start().strip_prefix('(').filter(|_| !word.is_empty())?;
        Some(word.to_lowercase().replace('-', "_"))
    }

    fn name(&mut self) -> Result<String> {
        let (name, rest) = if self.eat("`") {
            self.rest.split_once('`').ok_or_else(|| self.refuse("the back-quote is not closed"))?
        } else {
            self.rest.split_at(self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len()))
        };
        if name.is_empty() {
            return Err(self.refuse("expected the name of a column"));
        }
        self.rest = rest;
        Ok(name.into())
    }

    fn number(&mut self) -> Option<f64> {
        let start = self.rest.trim_start();
        let digits = start.strip_prefix('-').unwrap_or(start);
        let rest = digits.trim_start_matches(is_in_name);
        let value = start[..start.len() - rest.len()].parse().ok().filter(|value: &f64| value.is_finite())?;
        self.rest = rest;
        Some(value)
    }

    fn atom(&mut self) -> Result<Atom> {
        let start = self.rest;
        let is_reciprocal = self.eat("1") && self.eat("/");
        if !is_reciprocal {
            self.rest = start;
        }
        let (covariate, mut function, mut power) = match self.function() {
            Some(function) => self.call(&function)?,
            None => (self.name()?, Function::Plain, 1.0),
        };
        if self.eat("^") || self.eat("**") {
            power *= self
                .number()
                .filter(|&power| power != 0.0)
                .ok_or_else(|| self.refuse("expected a power, such as 2"))?;
        }
        power = if is_reciprocal { -power } else { power };
        match function {
            Function::Factor if power != 1.0 => return Err(self.refuse("a factor has no power")),
            Function::Plain if power != 1.0 => function = Function::Number,
            _ => {}
        }
        Ok(Atom { covariate, function, power, name: self.written(start) })
    }

    /// The covariate, function and power of a call whose bracket has been opened.
    fn call(&mut self, name: &str) -> Result<(String, Function, f64)> {
        if !FUNCTIONS.contains(&name) {
            let hint = if name == "i" {
                "write the power itself, as in x^2".into()
            } else {
                unknown_name("function", name, FUNCTIONS).to_string()
            };
            return Err(self.refuse(&hint));
        }
        let covariate = self.name()?;
        let (function, power) = match name {
            "ln" | "log" | "inverse_power" | "power" | "coffin_manson" => (Function::Ln, 1.0),
            "sqrt" => (Function::Number, 0.5),
            "exponential" => (Function::Number, 1.0),
            "factor" => (Function::Factor, 1.0),
            "arrhenius" => (Function::Arrhenius(self.temperature()?), 1.0),
            "eyring" => (Function::Arrhenius(self.eyring(&covariate)?), 1.0),
            _ => return Err(self.refuse(&format!("{name} cannot stand inside another term"))),
        };
        self.expect(")").map(|()| (covariate, function, power))
    }

    /// The unit after a comma, or else Celsius.
    fn temperature(&mut self) -> Result<Temperature> {
        if !self.eat(",") {
            return Ok(Temperature::Celsius);
        }
        match self.name()?.to_lowercase().as_str() {
            "celsius" | "c" => Ok(Temperature::Celsius),
            "kelvin" | "k" => Ok(Temperature::Kelvin),
            "fahrenheit" | "f" => Ok(Temperature::Fahrenheit),
            _ => Err(self.refuse("the unit must be celsius, kelvin or fahrenheit")),
        }
    }

    /// Reads Eyring's power and the unit, in either order, and adds his offset once.
    fn eyring(&mut self, covariate: &str) -> Result<Temperature> {
        let power = |parser: &mut Self| {
            let start = parser.rest;
            parser.eat(",").then(|| parser.number()).flatten().or_else(|| {
                parser.rest = start;
                None
            })
        };
        let (first, unit) = (power(self), self.temperature()?);
        let power = first.or_else(|| power(self)).unwrap_or(1.0);
        let name = format!("eyring({covariate})");
        let atom = Atom { covariate: covariate.into(), function: Function::LnKelvin(unit), power: 1.0, name };
        if self.found.offsets.iter().all(|(_, known)| *known != atom) {
            self.found.offsets.push((-power, atom));
        }
        Ok(unit)
    }

    fn offset(&mut self) -> Result<()> {
        let start = self.rest;
        let factor = self.number().filter(|_| self.eat("*")).unwrap_or_else(|| {
            self.rest = start;
            if self.eat("-") { -1.0 } else { 1.0 }
        });
        let atom = self.atom()?;
        let function = match atom.function {
            Function::Factor => return Err(self.refuse("a factor cannot be an offset")),
            Function::Plain => Function::Number,
            function => function,
        };
        self.found.offsets.push((factor, Atom { function, ..atom }));
        self.expect(")")
    }

    /// Peck's two terms. The two columns are taken in the other order if their names say so.
    fn peck(&mut self) -> Result<Vec<Term>> {
        let named = |parser: &mut Self| {
            let start = parser.rest;
            parser.name().map(|name| (name, parser.written(start)))
        };
        let first = named(self)?;
        if !self.eat(",") {
            return Err(self.refuse("peck takes two columns, as in peck(humidity, celsius)"));
        }
        let (second, unit) = (named(self)?, self.temperature()?);
        self.expect(")")?;
        let mentions =
            |name: &str, words: &[&str]| words.iter().any(|word| name.to_lowercase().contains(word));
        let is_swapped = mentions(&first.0, &["temp", "celsius", "kelvin", "fahrenheit", "°", "deg"])
            || mentions(&second.0, &["humid", "rh"]);
        let (humidity, heat) = if is_swapped { (second, first) } else { (first, second) };
        let term = |(covariate, written): (String, String), function, name: &str| {
            Term(vec![Atom { covariate, function, power: 1.0, name: format!("{name}({written})") }])
        };
        Ok(vec![term(humidity, Function::Ln, "ln"), term(heat, Function::Arrhenius(unit), "arrhenius")])
    }
}
