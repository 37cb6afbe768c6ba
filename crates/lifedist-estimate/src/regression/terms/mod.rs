//! The terms of a linear predictor, as a user writes them.

mod parse;

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// The reciprocal of Boltzmann's constant, in kelvin per electronvolt.
const KELVIN_PER_EV: f64 = 11604.518;

/// Terms joined by `+`, such as `arrhenius(celsius) + ln(volts) + factor(maker)`. Parse them from text.
///
/// | Written | Column |
/// |---|---|
/// | `col`, `col^2`, `ln(col)`, `sqrt(col)`, `1/col` | Those numbers. A column of labels is a factor |
/// | `factor(col)` | 0 or 1, for each level but the first |
/// | `a:b`, `a*b` | The product; `a + b + a:b` |
/// | `arrhenius(col)` | 11604.518 / kelvin, from Celsius. Write `arrhenius(col, kelvin)` or `fahrenheit` for those |
/// | `eyring(col)`, `eyring(col, m)` | The same, with the offset -m ln kelvin; m is 1 by default |
/// | `inverse_power(col)`, `coffin_manson(col)` | ln `col` |
/// | `exponential(col)` | `col` |
/// | `peck(humidity, celsius)` | `ln(humidity) + arrhenius(celsius)` |
/// | `offset(term)`, `offset(-2*term)` | A term whose coefficient is given |
/// | `strata(col)` | In the Cox model, a baseline hazard for each level |
///
/// Back-quotes go round a name with spaces. There is always an intercept.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Terms {
    pub(super) terms: Vec<Term>,
    pub(super) offsets: Vec<(f64, Atom)>,
    pub(super) strata: Vec<String>,
    text: String,
}

/// A product of atoms, which has a coefficient for each of its columns.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term(pub Vec<Atom>);

/// A power of a function of one covariate.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Atom {
    pub covariate: String,
    pub function: Function,
    pub power: f64,
    /// As it was written, without spaces.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    /// The covariate as it is, which is a factor if it holds labels.
    Plain,
    /// The same, but it must hold numbers.
    Number,
    Factor,
    Ln,
    Arrhenius(Temperature),
    LnKelvin(Temperature),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Temperature {
    Celsius,
    Kelvin,
    Fahrenheit,
}

impl Temperature {
    pub fn name(self) -> &'static str {
        match self {
            Self::Celsius => "Celsius",
            Self::Kelvin => "kelvin",
            Self::Fahrenheit => "Fahrenheit",
        }
    }

    /// NaN at or below absolute zero.
    fn kelvin(self, value: f64) -> f64 {
        let kelvin = match self {
            Self::Celsius => value + 273.15,
            Self::Kelvin => value,
            Self::Fahrenheit => (value + 459.67) / 1.8,
        };
        if kelvin > 0.0 { kelvin } else { f64::NAN }
    }
}

impl Function {
    /// Its `power` at `value`, which is not finite outside its domain.
    #[inline]
    pub fn of(self, value: f64, power: f64) -> f64 {
        let base = match self {
            Self::Plain | Self::Number | Self::Factor => value,
            Self::Ln => value.ln(),
            Self::Arrhenius(unit) => KELVIN_PER_EV / unit.kelvin(value),
            Self::LnKelvin(unit) => unit.kelvin(value).ln(),
        };
        if power == 1.0 { base } else { base.powf(power) }
    }

    pub fn is_linear(self) -> bool {
        matches!(self, Self::Plain | Self::Number)
    }
}

impl Atom {
    fn has_base_of(&self, other: &Self) -> bool {
        let is_alike =
            self.function == other.function || (self.function.is_linear() && other.function.is_linear());
        // A bare name beside `factor` of it is the same factor, or else an alias that is refused later.
        let are_factors =
            [self, other].iter().all(|atom| matches!(atom.function, Function::Plain | Function::Factor));
        self.covariate == other.covariate && (is_alike || are_factors)
    }
}

impl Term {
    pub fn name(&self) -> String {
        Vec::from_iter(self.0.iter().map(|atom| atom.name.as_str())).join(":")
    }

    fn power_of(&self, base: &Atom) -> f64 {
        self.0.iter().filter(|atom| atom.has_base_of(base)).map(|atom| atom.power).sum()
    }

    /// Whether `other` is this term times something, as an interaction is of its main effects and a
    /// square of its column, or this term itself.
    pub fn divides(&self, other: &Self) -> bool {
        self.0.iter().all(|atom| {
            let (own, whole) = (self.power_of(atom), other.power_of(atom));
            own == whole || (own > 0.0 && whole > own && own.fract() == 0.0 && whole.fract() == 0.0)
        })
    }

    /// The same product, in any order.
    fn is_same_as(&self, other: &Self) -> bool {
        let has = |term: &Self, atom: &Atom| term.0.iter().any(|own| own.name == atom.name);
        self.0.len() == other.0.len()
            && self.0.iter().all(|atom| has(other, atom))
            && other.0.iter().all(|atom| has(self, atom))
    }
}

impl Terms {
    /// The terms with `strata` of the covariate `name`.
    #[must_use]
    pub fn with_strata(mut self, name: &str) -> Self {
        self.strata.push(name.into());
        self.text += &format!("{}strata(`{name}`)", if self.text.is_empty() { "" } else { " + " });
        self
    }

    /// The covariates that the terms use, in order of appearance.
    pub fn covariates(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.atoms().map(|atom| &atom.covariate).chain(&self.strata) {
            if !names.contains(&name.as_str()) {
                names.push(name.as_str());
            }
        }
        names
    }

    /// Whether the covariate `name` is used only for its levels, so that it need not hold numbers.
    #[doc(hidden)]
    pub fn takes_labels(&self, name: &str) -> bool {
        self.atoms().filter(|atom| atom.covariate == name).all(|atom| atom.function == Function::Factor)
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> + Clone {
        self.terms.iter().flat_map(|term| &term.0).chain(self.offsets.iter().map(|(_, atom)| atom))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.terms.is_empty() && self.offsets.is_empty()
    }

    /// Whether no interaction or square contains the term at `index`, so that it can be dropped alone.
    pub(super) fn stands_alone(&self, index: usize) -> bool {
        let own = &self.terms[index];
        !self.terms.iter().any(|other| own.divides(other) && !other.divides(own))
    }

    /// The terms without the one at `index`, for a test. Their text is no longer theirs.
    pub(super) fn without(&self, index: usize) -> Self {
        let mut rest = self.clone();
        rest.terms.remove(index);
        rest
    }

    /// The first interaction or square that lacks a term which it contains, with the name of that term.
    pub(super) fn unsupported(&self) -> Option<(String, String)> {
        let has = |wanted: &Term| self.terms.iter().any(|term| term.divides(wanted) && wanted.divides(term));
        self.terms.iter().find_map(|term| {
            let lower = |k: usize| {
                let mut atoms = term.0.clone();
                let atom = atoms.remove(k);
                if atom.power == 2.0 {
                    let name = atom.name.rsplit_once('^').map_or(atom.name.as_str(), |(base, _)| base).into();
                    atoms.insert(k, Atom { power: 1.0, name, ..atom });
                }
                Term(atoms)
            };
            let missing = (0..term.0.len()).map(lower).find(|lower| !lower.0.is_empty() && !has(lower))?;
            Some((term.name(), missing.name()))
        })
    }
}

impl FromStr for Terms {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse::terms(text)
    }
}

/// Writes the text that they were parsed from.
impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}
