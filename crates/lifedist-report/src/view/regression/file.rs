//! The file in which a regression is stored.

use std::io::Write;

use lifedist_estimate::regression::{RegressionRecord, StoredRegression};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::output::SCHEMA;

#[derive(Serialize, Deserialize)]
struct File<R> {
    schema: u32,
    regression: R,
}

/// Writes `record` as `lifedist regress --save` does.
pub fn write_regression(record: &RegressionRecord, mut out: impl Write) -> std::io::Result<()> {
    serde_json::to_writer(&mut out, &File { schema: SCHEMA, regression: record })?;
    writeln!(out)
}

/// The regression in the UTF-8 `text` of such a file.
pub fn read_regression(text: &[u8]) -> Result<StoredRegression> {
    let file: File<RegressionRecord> = serde_json::from_slice(text).map_err(|error| {
        Error::Unsuitable(format!("the file is not one that `lifedist regress --save` wrote: {error}"))
    })?;
    if !(1..=SCHEMA).contains(&file.schema) {
        return Err(Error::Unsuitable(format!(
            "the file has schema {}, which this release does not know",
            file.schema
        )));
    }
    Ok(file.regression.restore(lifedist_models::restore)?)
}
