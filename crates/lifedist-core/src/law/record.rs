//! The stored form of a law.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};

use super::Law;
use crate::internal::check_format;
use crate::{Error, Model, Result};

const FORMAT: u32 = 1;

/// A law as it is stored: `{"format": 1, "model": "weibull", "parameters": {"scale": 100.0, ...}}`.
///
/// A [`Law`] serialises to this. Reading it back needs the formulas, so it takes two steps:
/// deserialise the record, then [`restore`](Self::restore) it with its model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LawRecord {
    #[serde(deserialize_with = "check_format::<_, FORMAT>")]
    format: u32,
    model: String,
    parameters: BTreeMap<String, f64>,
}

impl LawRecord {
    /// The name of the model.
    pub fn model(&self) -> &str {
        &self.model
    }

    /// The name and value of each parameter, in alphabetical order.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.parameters.iter().map(|(name, &value)| (name.as_str(), value))
    }

    /// The law, given the model that it is of. The law of a boundary fit may be of a limit of that model.
    pub fn restore(&self, model: &Model) -> Result<Law> {
        let Some(own) = model_or_limit(model, &self.model) else {
            return Err(Error::Unsuitable(format!(
                "the stored law is {:?}, not {:?}",
                self.model,
                model.name()
            )));
        };
        own.law(self.parameters())
    }
}

fn model_or_limit<'a>(model: &'a Model, name: &str) -> Option<&'a Model> {
    if model.name() == name {
        return Some(model);
    }
    model.limiting_laws().iter().find_map(|limit| model_or_limit(limit.model(), name))
}

impl From<&Law> for LawRecord {
    fn from(law: &Law) -> Self {
        let parameters = law.parameters().map(|(name, value)| (name.to_owned(), value)).collect();
        Self { format: FORMAT, model: law.model.name().to_owned(), parameters }
    }
}

impl Serialize for Law {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        LawRecord::from(self).serialize(serializer)
    }
}
