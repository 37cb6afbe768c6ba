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

    /// The law, given the model of that name.
    pub fn restore(&self, model: &Model) -> Result<Law> {
        if model.name() != self.model {
            return Err(Error::Unsuitable(format!(
                "the stored law is {:?}, not {:?}",
                self.model,
                model.name()
            )));
        }
        model.law(self.parameters.iter().map(|(name, &value)| (name.as_str(), value)))
    }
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
