//! What a command made, in whichever part Python asks for.

use std::io::Write;
use std::path::PathBuf;

use lifedist_cli::{Product, Request, write_file};
use lifedist_report::{Cell, Document, Format, View, view};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};
use serde_json::Value;

use crate::failure::Fault;
use crate::host::{Interpreter, Told};
use crate::work;

#[pyclass(frozen, module = "lifedist._native")]
pub struct Outcome {
    product: Product,
    /// For a product that is not a view itself.
    summary: Option<View>,
    told: Told,
}

impl Outcome {
    pub fn of(request: &Request, host: &Interpreter) -> Result<Self, Fault> {
        let with_summary = |product: Product| {
            let summary = match &product {
                Product::Document(document) => Some(document.summary(request.output_file())),
                Product::Draws(draws) => Some(draws.view()?),
                Product::DataSet(set) => Some(view::data_set(set)),
                _ => None,
            };
            Ok((product, summary))
        };
        match request.run(host).and_then(with_summary) {
            Ok((product, summary)) => Ok(Self { product, summary, told: host.take_told() }),
            Err(failure) => Err(Fault::from(failure).after(host.take_told())),
        }
    }

    fn view(&self) -> Option<&View> {
        match &self.product {
            Product::View(view) | Product::Regression(view, _) => Some(view),
            _ => self.summary.as_ref(),
        }
    }

    fn write_part(&self, name: &str, out: &mut Vec<u8>) -> Result<(), Fault> {
        let formats = [
            ("text", Format::Text),
            ("json", Format::Json),
            ("csv", Format::Csv),
            ("markdown", Format::Markdown),
            ("latex", Format::Latex),
        ];
        let format = formats.into_iter().find(|(own, _)| *own == name).map(|(_, format)| format);
        let written = match (&self.product, name, self.view().zip(format)) {
            (Product::Shard(shard), "json", _) => view::write_shard(shard, out),
            (Product::Script(script), "text", _) => out.write_all(script),
            (Product::DataSet(set), "csv", _) => out.write_all(set.csv.as_bytes()),
            (Product::Regression(_, best), "record", _) => {
                view::write_regression(&best.record().map_err(Fault::data)?, out)
            }
            (Product::Document(document), "document", _) => {
                out.write_all(document.as_text().map_err(Fault::data)?.as_bytes())
            }
            (Product::Document(document), "points", _) => write!(out, "{}", document.points()),
            (.., Some((view, format))) => view.write(format, out),
            (_, "html", _) => self.view().map_or(Ok(()), |view| out.write_all(view.html().as_bytes())),
            _ => Ok(()),
        };
        written.map_err(Fault::data)
    }
}

#[pymethods]
impl Outcome {
    /// The result in one format, or another text that it holds. It is empty if there is none of that name.
    fn part(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        work::here(py, || {
            let mut out = Vec::new();
            self.write_part(name, &mut out)?;
            String::from_utf8(out).map_err(Fault::data)
        })
    }

    /// One field of the JSON, which is quicker than all of them.
    fn field<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        let field = work::here(py, || Ok(self.view().and_then(|view| view.field(name))))?;
        object(py, &field.ok_or_else(|| PyKeyError::new_err(name.to_owned()))?)
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        work::here(py, || Ok(self.view().map(View::field_names).unwrap_or_default()))
    }

    /// The columns of the main table.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Vec<(String, Bound<'py, PyList>)>> {
        let cell = |cell: Cell| match cell {
            Cell::Text(text) => text.into_bound_py_any(py),
            Cell::Number(value, _) | Cell::Decimal(value, _) => value.into_bound_py_any(py),
            Cell::Count(count) => count.into_bound_py_any(py),
            Cell::Missing => Ok(py.None().into_bound(py)),
        };
        let column = |(name, cells): (String, Vec<Cell>)| {
            Ok((name, PyList::new(py, cells.into_iter().map(cell).collect::<PyResult<Vec<_>>>()?)?))
        };
        let columns = work::here(py, || Ok(self.view().map(View::columns).unwrap_or_default()))?;
        columns.into_iter().map(column).collect()
    }

    fn notes(&self) -> Vec<&String> {
        self.told.notes.iter().chain(self.view().into_iter().flat_map(View::notes)).collect()
    }

    fn warnings(&self) -> Vec<&String> {
        self.told.warnings.iter().chain(self.view().into_iter().flat_map(View::warnings)).collect()
    }
}

/// What `json.loads` makes of the text of `value`.
fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Number(number) if number.is_f64() => number.as_f64().into_bound_py_any(py),
        Value::Number(number) if number.is_u64() => number.as_u64().into_bound_py_any(py),
        Value::Number(number) => number.as_i64().into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items) => {
            items.iter().map(|item| object(py, item)).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Value::Object(fields) => {
            let dict = PyDict::new(py);
            fields.iter().try_for_each(|(name, value)| dict.set_item(name, object(py, value)?))?;
            Ok(dict.into_any())
        }
    }
}

/// The picture as a PNG, and a warning if the fonts lack some of its characters.
#[pyfunction]
pub fn png<'py>(py: Python<'py>, svg: &str) -> PyResult<(Bound<'py, PyBytes>, Option<String>)> {
    let (bytes, warning) = work::here(py, || Document::png_of(svg).map_err(Fault::data))?;
    Ok((PyBytes::new(py, &bytes), warning))
}

/// Writes a file as the command does: whole or not at all.
#[pyfunction]
pub fn write(py: Python<'_>, path: PathBuf, contents: &[u8]) -> PyResult<()> {
    work::here(py, || Ok(write_file(&path, false, |out| out.write_all(contents))?))
}
