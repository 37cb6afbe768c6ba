//! The built-in models together with those that a user has defined.

use std::fmt;

use lifedist_core::internal::unknown_name;
use lifedist_core::{Error, Law, Model, Result};

use super::Defined;
use super::referee::{Findings, examine};
use super::text::{Definition, DefinitionError, Mistake, Written, mistake, parse};
use crate::generators::or_limited;
use crate::lookup::{built_in, law_of, with_limits};

/// The words that stand for several models, or none, where a model is asked for.
const RESERVED: [&str; 2] = ["all", "none"];
/// What a law that is checked without a name is called.
const UNNAMED: &str = "law";

/// The model that `text` defines. If it has several laws, the last is the model, and may call the others.
///
/// ```
/// let chen = lifedist_models::define("chen: S = exp(lambda*(1 - exp(t^beta)))")?;
/// let law = chen.law([("lambda", 0.5), ("beta", 2.0)])?;
/// assert!((law.hazard(1.0)? - 1.0_f64.exp()).abs() < 1e-14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn define(text: &str) -> Result<Model, DefinitionError> {
    Catalogue::new().define(text)
}

/// Examines the law that `text` defines, which needs no name here. A law that is not valid is a
/// finding, and only a text that cannot be read is an error.
pub fn check(text: &str) -> Result<Findings, DefinitionError> {
    Catalogue::new().check(text)
}

/// The model of a stored definition. A later release may have a built-in model of its name.
pub(crate) fn stored_model(text: &str) -> Result<Model> {
    Ok(Catalogue::new().add_stored(text)?.model)
}

/// Finds models by name, among the built-in ones and those defined in it.
#[derive(Clone, Default)]
pub struct Catalogue {
    defined: Vec<Defined>,
}

impl Catalogue {
    /// The built-in models alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// The models of a stored definition.
    #[doc(hidden)]
    pub fn stored(text: &str) -> Result<Self> {
        let mut catalogue = Self::new();
        catalogue.add_stored(text).map(|_| catalogue)
    }

    /// Adds each law in `text`, and returns the last. A law may call those before it. After an
    /// error, nothing is added.
    pub fn define(&mut self, text: &str) -> Result<Model, DefinitionError> {
        Ok(self.add(text, true)?.model)
    }

    /// As the function [`check`], but `text` may call the laws defined here, or be just the name of a model.
    pub fn check(&self, text: &str) -> Result<Findings, DefinitionError> {
        let defined = match (self.find(text.trim()), self.by_name(text.trim())) {
            (Some(defined), _) => defined.clone(),
            (_, Ok(model)) => return Ok(examine(&model, None)),
            _ => self.clone().add(text, false)?,
        };
        Ok(examine(&defined.model, Some(&defined.compiled)))
    }

    /// Adds the models that were defined in `other`, without reading their texts again.
    #[doc(hidden)]
    pub fn include(&mut self, other: &Self) -> Result<()> {
        let mut places = Vec::new();
        for defined in &other.defined {
            let name = defined.model.name();
            let known = self.defined.iter().position(|own| own.model.name().eq_ignore_ascii_case(name));
            let text = defined.model.description().definition();
            if known.is_some_and(|place| self.defined[place].model.description().definition() != text) {
                return Err(Error::Unsuitable(format!("two different laws are called {name}")));
            }
            places.push(known.unwrap_or(self.defined.len()));
            if known.is_none() {
                let needs = defined.needs.iter().map(|&place| places[place]).collect();
                self.defined.push(Defined { needs, ..defined.clone() });
            }
        }
        Ok(())
    }

    /// The models that were defined here, in order.
    pub fn defined(&self) -> Vec<Model> {
        self.defined.iter().map(|defined| defined.model.clone()).collect()
    }

    /// The built-in models, then the defined ones.
    pub fn all(&self) -> Vec<Model> {
        [crate::all(), self.defined()].concat()
    }

    /// The model with this name, which may be `limited-NAME`. A wrong name gets the nearest right one as a hint.
    pub fn by_name(&self, name: &str) -> Result<Model> {
        or_limited(name, |name| self.listed(name))
    }

    fn listed(&self, name: &str) -> Result<Model> {
        let found = self.find(name).map(|defined| defined.model.clone()).or_else(|| built_in(name).ok());
        found.ok_or_else(|| unknown_name("model", name, self.all().iter().map(Model::name)))
    }

    /// The law written as `chen:lambda=0.5,beta=2`, which is how a [`Law`] displays.
    pub fn parse_law(&self, text: &str) -> Result<Law> {
        law_of(text, |name| self.by_name(name).or_else(|unknown| with_limits(name).map_err(|_| unknown)))
    }

    fn find(&self, name: &str) -> Option<&Defined> {
        self.defined.iter().find(|defined| defined.model.name().eq_ignore_ascii_case(name))
    }

    fn add_stored(&mut self, text: &str) -> Result<Defined> {
        let unreadable = |error| Error::Unsuitable(format!("the stored definition cannot be read: {error}"));
        self.add(text, false).map_err(unreadable)
    }

    /// Adds the laws in `text` and returns the last. Its name `must_be_new` if it is to be looked up.
    fn add(&mut self, text: &str, must_be_new: bool) -> Result<Defined, DefinitionError> {
        let mut extended = self.clone();
        let is_model = |name: &str| self.listed(name).is_ok();
        let last = parse(text, &is_model).and_then(|laws| {
            let added = laws
                .into_iter()
                .map(|law| extended.add_law(law, must_be_new))
                .collect::<Result<Vec<_>, _>>()?;
            added.into_iter().next_back().map_or_else(|| mistake(&(0..0), "the text has no law"), Ok)
        });
        let last = last.map_err(|mistake| DefinitionError::new(text, mistake))?;
        *self = extended;
        Ok(last)
    }

    fn add_law(&mut self, written: Written, must_be_new: bool) -> Result<Defined, Mistake> {
        let definition = Definition::new(written)?;
        let name = match definition.name.clone() {
            None if must_be_new => {
                return mistake(
                    &definition.head.1.span,
                    format!("the law has no name; begin with one, as in `mine: {} = ...`", definition.head.0),
                );
            }
            None => UNNAMED.into(),
            Some((name, span)) if must_be_new => match self.find(&name) {
                // Two stored definitions may both hold a law that they call.
                Some(same) if same.definition.text == definition.text => return Ok(same.clone()),
                Some(_) => return mistake(&span, format!("`{name}` is defined already, by another formula")),
                None if crate::by_name(&name).is_ok() => {
                    return mistake(&span, format!("`{name}` is a built-in model, so choose another name"));
                }
                None if RESERVED.contains(&name.to_lowercase().as_str()) => {
                    return mistake(
                        &span,
                        format!("`{name}` has a meaning among models already, so choose another name"),
                    );
                }
                None => name,
            },
            Some((name, _)) => name,
        };
        let defined = Defined::new(definition, &name, &self.defined)?;
        self.defined.push(defined.clone());
        Ok(defined)
    }
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalogue").field("defined", &self.defined()).finish()
    }
}
