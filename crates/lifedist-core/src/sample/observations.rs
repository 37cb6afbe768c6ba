//! Lifetime data with covariates.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Row, Sample, SampleBuilder};
use crate::internal::{quoted, unknown_name};
use crate::{Error, Result};

/// Rows of lifetime data in their own order, each with its covariates. Clones share the data.
///
/// ```
/// use lifedist_core::{Observations, Row};
///
/// let data = Observations::new([Row::failure(408.0), Row::failure(1764.0), Row::survivor(8064.0)])?
///     .with_numbers("celsius", [220.0, 170.0, 150.0])?
///     .with_labels("maker", ["A", "B", "A"])?;
/// assert_eq!(data.sample()?.failures(), 2);
/// # Ok::<(), lifedist_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Observations {
    rows: Arc<Vec<Row>>,
    /// What errors call each row, if not its place from 1.
    numbers: Option<Arc<Vec<usize>>>,
    covariates: Vec<(String, Arc<CovariateValues>)>,
}

/// The values of one covariate.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum CovariateValues {
    /// NaN is a missing one.
    Numbers(Vec<f64>),
    /// Labels, which make a factor.
    Labels(Labels),
}

/// A column of labels, each of which is stored once.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// The labels in order of first appearance.
    pub names: Vec<String>,
    /// For each row the place of its label, or [`MISSING`](Self::MISSING).
    pub codes: Vec<u32>,
    known: HashMap<String, u32>,
}

impl Labels {
    /// The code of a missing label.
    pub const MISSING: u32 = u32::MAX;

    /// Adds a row. An empty label is a missing one.
    pub fn push(&mut self, label: &str) {
        let code = match self.known.get(label) {
            _ if label.is_empty() => Self::MISSING,
            Some(&code) => code,
            None => {
                self.names.push(label.into());
                *self.known.entry(label.into()).or_insert(self.names.len() as u32 - 1)
            }
        };
        self.codes.push(code);
    }
}

impl Observations {
    /// These rows, with no covariate yet.
    pub fn new(rows: impl IntoIterator<Item = Row>) -> Result<Self> {
        Self::checked(rows.into_iter().collect(), None)
    }

    /// Rows that errors will call by these `numbers`: their lines in a file, say.
    #[doc(hidden)]
    pub fn numbered(rows: Vec<Row>, numbers: Vec<usize>) -> Result<Self> {
        Self::checked(rows, Some(Arc::new(numbers)))
    }

    fn checked(mut rows: Vec<Row>, numbers: Option<Arc<Vec<usize>>>) -> Result<Self> {
        if rows.len() >= u32::MAX as usize {
            return Err(Error::Unsuitable("there may be at most 4e9 rows with covariates".into()));
        }
        let mut data = Self { rows: Arc::default(), numbers, covariates: Vec::new() };
        for (place, row) in rows.iter_mut().enumerate() {
            *row = row.checked(data.number(place))?;
        }
        data.rows = Arc::new(rows);
        if data.rows.iter().all(|row| row.count == 0) { Err(Error::EmptySample) } else { Ok(data) }
    }

    /// Adds a covariate with a number for each row. NaN is a missing value.
    pub fn with_numbers(self, name: &str, values: impl IntoIterator<Item = f64>) -> Result<Self> {
        self.with_covariate(name, CovariateValues::Numbers(values.into_iter().collect()))
    }

    /// Adds a covariate with a label for each row, which makes a factor. An empty label is a missing value.
    pub fn with_labels(self, name: &str, values: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut labels = Labels::default();
        values.into_iter().for_each(|label| labels.push(label.as_ref()));
        self.with_covariate(name, CovariateValues::Labels(labels))
    }

    /// Adds a covariate of either kind.
    #[doc(hidden)]
    pub fn with_covariate(mut self, name: &str, covariate: CovariateValues) -> Result<Self> {
        let refuse =
            |problem: String| Err(Error::Unsuitable(format!("the covariate {} {problem}", quoted(name))));
        let (length, infinite) = match &covariate {
            CovariateValues::Numbers(values) => {
                (values.len(), values.iter().position(|value| value.is_infinite()))
            }
            CovariateValues::Labels(labels) => (labels.codes.len(), None),
        };
        if length != self.rows.len() {
            return refuse(format!("has {length} values, but there are {} rows", self.rows.len()));
        }
        if let Some(place) = infinite {
            return refuse(format!("is infinite in row {}", self.number(place)));
        }
        if self.names().any(|known| known == name) {
            return refuse("is given twice".into());
        }
        self.covariates.push((name.into(), Arc::new(covariate)));
        Ok(self)
    }

    /// The rows.
    #[inline]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The names of the covariates.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.covariates.iter().map(|(name, _)| name.as_str())
    }

    /// The covariate with this name.
    #[doc(hidden)]
    pub fn covariate(&self, name: &str) -> Result<&Arc<CovariateValues>> {
        let found = self.covariates.iter().find(|(known, _)| known == name);
        found.map(|(_, covariate)| covariate).ok_or_else(|| unknown_name("covariate", name, self.names()))
    }

    /// What errors call the row at `place`.
    #[doc(hidden)]
    #[inline]
    pub fn number(&self, place: usize) -> usize {
        self.numbers.as_ref().and_then(|numbers| numbers.get(place).copied()).unwrap_or(place + 1)
    }

    /// All rows as one sample, without their covariates.
    pub fn sample(&self) -> Result<Sample> {
        let mut builder = SampleBuilder::new();
        self.rows
            .iter()
            .enumerate()
            .try_for_each(|(place, &row)| builder.push_numbered(self.number(place), row))?;
        builder.build()
    }
}

/// A column that is to be read as a covariate. A plain name converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CovariateColumn<'a> {
    /// Its header.
    pub name: &'a str,
    /// Whether it is used only as a factor, so that numbers and words may be mixed in it.
    pub is_factor: bool,
}

impl<'a> CovariateColumn<'a> {
    /// The column `name`, used only as a factor.
    pub fn factor(name: &'a str) -> Self {
        Self { name, is_factor: true }
    }
}

impl<'a> From<&'a str> for CovariateColumn<'a> {
    fn from(name: &'a str) -> Self {
        Self { name, is_factor: false }
    }
}
