//! Arrays cross as the bytes of doubles, since the stable interface of Python 3.10 lends no buffers.

use std::sync::Arc;

use lifedist_input::{Unit, Values};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::failure::Fault;

pub fn doubles(bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes))
}

/// Bytes that numpy can take over, and write to.
pub fn array<'py>(py: Python<'py>, values: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(values), |bytes| {
        bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(values)
            .for_each(|(bytes, value)| *bytes = value.to_ne_bytes());
        Ok(())
    })
}

#[pyclass(frozen, module = "lifedist._native")]
pub struct Frame(pub Arc<lifedist_input::Frame>);

#[pymethods]
impl Frame {
    /// Each column has a name, and cells that are the bytes of doubles, a bytearray of flags, or a list of texts.
    #[new]
    fn new(columns: Vec<(String, Bound<'_, PyAny>)>) -> PyResult<Self> {
        let values = |cells: &Bound<'_, PyAny>| match (cells.cast::<PyBytes>(), cells.cast::<PyByteArray>()) {
            (Ok(numbers), _) => Ok(Values::Numbers(doubles(numbers.as_bytes()).collect())),
            (_, Ok(flags)) => Ok(Values::Flags(flags.to_vec().into_iter().map(|flag| flag != 0).collect())),
            _ => cells.extract().map(Values::Texts),
        };
        let columns = columns.into_iter().map(|(name, cells)| Ok((name, values(&cells)?)));
        Ok(Self(Arc::new(lifedist_input::Frame(columns.collect::<PyResult<_>>()?))))
    }
}

/// The name of a unit of ages, or of the default one, and the seconds in it.
#[pyfunction]
pub fn seconds_in(unit: Option<&str>) -> PyResult<(&'static str, f64)> {
    let unit: Unit = unit.map(str::parse).transpose().map_err(Fault::usage)?.unwrap_or_default();
    Ok((unit.name(), unit.seconds()))
}
