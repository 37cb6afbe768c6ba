//! A family of laws, built in or defined.

use lifedist_cli::Names;
use lifedist_models::Catalogue;
use pyo3::prelude::*;

use crate::failure::Fault;
use crate::law::Law;
use crate::work;

#[pyclass(frozen, module = "lifedist._native")]
pub struct Model {
    model: lifedist_core::Model,
    /// The definitions behind it, already compiled, so that a call which names it does not read them again.
    catalogue: Catalogue,
}

/// The names under which a command line finds these `models`.
pub fn names_of(models: &[Py<Model>]) -> Result<Names, Fault> {
    let mut names = Names::default();
    models
        .iter()
        .try_for_each(|model| names.catalogue.include(&model.get().catalogue))
        .map_err(Fault::usage)?;
    Ok(names)
}

#[pymethods]
impl Model {
    /// The model of this name, among the built-in ones and those of a stored `definition`.
    #[new]
    fn new(py: Python<'_>, name: &str, definition: Option<&str>) -> PyResult<Self> {
        work::here(py, || {
            let catalogue =
                definition.map(Catalogue::stored).transpose().map_err(Fault::data)?.unwrap_or_default();
            Ok(Self { model: catalogue.by_name(name).map_err(Fault::usage)?, catalogue })
        })
    }

    /// The last law of `text`, which may call the `others`.
    #[staticmethod]
    fn define(py: Python<'_>, text: &str, others: Vec<Py<Self>>) -> PyResult<Self> {
        work::here(py, || {
            let mut names = names_of(&others)?;
            Ok(Self { model: names.define(text)?, catalogue: names.catalogue })
        })
    }

    #[getter]
    fn name(&self) -> &str {
        self.model.name()
    }

    #[getter]
    fn parameters(&self) -> Vec<&str> {
        self.model.parameters().iter().map(|parameter| parameter.name()).collect()
    }

    #[getter]
    fn formula(&self) -> &str {
        self.model.description().formula()
    }

    #[getter]
    fn definition(&self) -> Option<&str> {
        self.model.description().definition()
    }

    fn law(&self, py: Python<'_>, values: Vec<(String, f64)>) -> PyResult<Law> {
        let values = values.iter().map(|(name, value)| (name.as_str(), *value));
        work::here(py, || self.model.law(values).map(Law).map_err(Fault::usage))
    }
}
