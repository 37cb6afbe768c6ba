//! Opening a stored law.

use lifedist_core::{Law, LawRecord, Result};

use crate::formula::stored_model;
use crate::generators::limited;
use crate::lookup::with_limits;

/// The law that was stored, if it holds its definition or is of one of this crate's models or their limits.
pub fn restore(record: &LawRecord) -> Result<Law> {
    let Some(text) = record.definition() else { return record.restore(&with_limits(record.model())?) };
    let model = stored_model(text)?;
    record.restore(&if model.name() == record.model() { model } else { limited(&model) })
}
