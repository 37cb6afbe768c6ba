//! A model with its parameters, evaluated on whole arrays.

use std::ops::{Range, RangeInclusive};
use std::time::{Duration, Instant};

use lifedist_core::random::stream;
use lifedist_report::view::read_law;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::arrays::{array, doubles};
use crate::failure::Fault;
use crate::model::{Model, names_of};
use crate::work;

/// The values between two looks for Ctrl-C. Their number doubles up to the last, while a chunk is quick.
const CHUNKS: RangeInclusive<usize> = 64..=8192;
const QUICK: Duration = Duration::from_millis(20);

#[pyclass(frozen, module = "lifedist._native")]
pub struct Law(pub lifedist_core::Law);

/// The function of this `name` at each of the points.
fn evaluate(law: &lifedist_core::Law, name: &str, at: &[f64]) -> lifedist_core::Result<Vec<f64>> {
    let each = |function: fn(&lifedist_core::Law, f64) -> _| at.iter().map(|&x| function(law, x)).collect();
    let then = |values: Vec<f64>, function: fn(f64) -> f64| values.into_iter().map(function).collect();
    match name {
        "pdf" => Ok(then(law.ln_pdfs(at)?, f64::exp)),
        "logpdf" => law.ln_pdfs(at),
        "cdf" => Ok(then(law.ln_sfs(at)?, |ln_sf| 0.0 - ln_sf.exp_m1())),
        "logcdf" => each(|law, t| Ok(law.ln_tails(t)?.ln_cdf)),
        "sf" => Ok(then(law.ln_sfs(at)?, f64::exp)),
        "logsf" => law.ln_sfs(at),
        "hazard" => each(lifedist_core::Law::hazard),
        "cumulative_hazard" => Ok(then(law.ln_sfs(at)?, |ln_sf| 0.0 - ln_sf)),
        "mrl" => each(lifedist_core::Law::mean_residual_life),
        "ppf" => each(lifedist_core::Law::quantile),
        "isf" => each(lifedist_core::Law::reliable_life),
        _ => Err(lifedist_core::Error::Unsuitable(format!("a law has no function {name}"))),
    }
}

/// `count` values, which `fill` appends a range at a time.
fn in_chunks<'py>(
    py: Python<'py>,
    count: usize,
    mut fill: impl FnMut(Range<usize>, &mut Vec<f64>) -> lifedist_core::Result<()> + Send,
) -> PyResult<Bound<'py, PyByteArray>> {
    let mut values = Vec::new();
    values
        .try_reserve_exact(count)
        .map_err(|_| Fault::usage(format!("{count} values do not fit in memory")))?;
    let mut chunk = *CHUNKS.start();
    while values.len() < count {
        let (range, begun) = (values.len()..count.min(values.len() + chunk), Instant::now());
        work::here(py, || fill(range, &mut values).map_err(Fault::data))?;
        py.check_signals()?;
        if begun.elapsed() < QUICK {
            chunk = (2 * chunk).min(*CHUNKS.end());
        }
    }
    array(py, &values)
}

#[pymethods]
impl Law {
    /// The law that `text` writes out, or that was saved in the file that it names.
    #[new]
    fn new(py: Python<'_>, text: &str, models: Vec<Py<Model>>) -> PyResult<Self> {
        work::here(py, || Ok(Self(names_of(&models)?.law(text).map_err(Fault::usage)?)))
    }

    /// The law in a stored record, or in the JSON of a fit.
    #[staticmethod]
    fn read(py: Python<'_>, json: &str) -> PyResult<Self> {
        work::here(py, || read_law(json.as_bytes()).map(Self).map_err(Fault::data))
    }

    fn record(&self) -> PyResult<String> {
        Ok(serde_json::to_string(&self.0).map_err(Fault::data)?)
    }

    #[getter]
    fn model(&self) -> &str {
        self.0.model().name()
    }

    #[getter]
    fn parameters(&self) -> Vec<(&str, f64)> {
        self.0.parameters().collect()
    }

    #[getter]
    fn ends(&self) -> (f64, f64) {
        self.0.ends()
    }

    fn evaluate<'py>(&self, py: Python<'py>, name: &str, at: &[u8]) -> PyResult<Bound<'py, PyByteArray>> {
        const SIZE: usize = size_of::<f64>();

        in_chunks(py, at.len() / SIZE, |range, values| {
            let at = Vec::from_iter(doubles(&at[range.start * SIZE..range.end * SIZE]));
            evaluate(&self.0, name, &at).map(|more| values.extend(more))
        })
    }

    /// The lifetimes that `lifedist sample` draws with this `seed`.
    fn draw<'py>(&self, py: Python<'py>, count: usize, seed: u64) -> PyResult<Bound<'py, PyByteArray>> {
        let mut rng = stream(seed, 0);
        in_chunks(py, count, |range, values| {
            self.0.draw_many(range.len(), &mut rng).map(|drawn| values.extend(drawn))
        })
    }

    fn mean(&self, py: Python<'_>) -> PyResult<f64> {
        work::here(py, || self.0.mean().map_err(Fault::data))
    }

    fn variance(&self, py: Python<'_>) -> PyResult<f64> {
        work::here(py, || self.0.variance().map_err(Fault::data))
    }

    fn moment(&self, py: Python<'_>, order: u32) -> PyResult<f64> {
        work::here(py, || self.0.moment(order).map_err(Fault::data))
    }
}
