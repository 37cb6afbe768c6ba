//! A law that the user gave.

use lifedist_core::Law;
use serde_json::{Map, Value, json};

pub fn json(law: &Law) -> Value {
    let parameters: Map<String, Value> =
        law.parameters().map(|(name, value)| (name.into(), value.into())).collect();
    json!({"model": law.model().name(), "parameters": parameters})
}
