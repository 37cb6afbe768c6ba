//! The values of the covariates at which to predict.

use std::fmt;
use std::str::FromStr;

use lifedist_core::internal::quoted;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A value for each covariate. Parse them from text such as `celsius=40,maker=A`, or build them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Conditions(Vec<(String, String)>);

impl Conditions {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the covariate `name` to a number or a label.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some((_, known)) => *known = value.to_string(),
            None => self.0.push((name.into(), value.to_string())),
        }
        self
    }

    /// Each covariate with its value, as text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Those of the covariates whose names pass `test`.
    #[doc(hidden)]
    #[must_use]
    pub fn only(&self, test: impl Fn(&str) -> bool) -> Self {
        Self(self.0.iter().filter(|(name, _)| test(name)).cloned().collect())
    }

    /// The same covariates, with the values that `other` has for any of them, in any letter case.
    #[doc(hidden)]
    #[must_use]
    pub fn updated(mut self, other: &Self) -> Self {
        for (name, value) in &mut self.0 {
            if let Some(new) = other.loosely(name) {
                *value = new.into();
            }
        }
        self
    }

    /// The value of the covariate `name`, or else of one whose name differs only in case.
    #[doc(hidden)]
    pub fn loosely(&self, name: &str) -> Option<&str> {
        self.get(name).or_else(|| {
            self.iter().find(|(known, _)| known.to_lowercase() == name.to_lowercase()).map(|(_, value)| value)
        })
    }

    /// The value of the covariate `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|&(known, _)| known == name).map(|(_, value)| value)
    }
}

/// A name or a value with a comma or an equals sign goes in back-quotes.
impl FromStr for Conditions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let split = |text: &'_ str, sign: char| {
            let mut is_quoted = false;
            let is_sign = |c: char| {
                is_quoted ^= c == '`';
                c == sign && !is_quoted
            };
            Vec::from_iter(text.split(is_sign).map(|part| part.trim().to_owned()))
        };
        split(text, ',').iter().filter(|part| !part.is_empty()).try_fold(Self::new(), |conditions, part| {
            let parts = split(part, '=');
            match Vec::from_iter(parts.iter().map(|part| part.trim_matches('`')))[..] {
                [name, _] if conditions.get(name).is_some() => {
                    Err(Error::Terms(format!("{} is given twice", quoted(name))))
                }
                [name, value] if !name.is_empty() && !value.is_empty() => Ok(conditions.with(name, value)),
                _ => Err(Error::Terms(format!(
                    "{} is not of the form COLUMN=VALUE; a number takes a decimal point",
                    quoted(part)
                ))),
            }
        })
    }
}

/// Writes `celsius = 40, maker = A`.
impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.iter().map(|(name, value)| format!("{name} = {value}"))).join(", "))
    }
}
