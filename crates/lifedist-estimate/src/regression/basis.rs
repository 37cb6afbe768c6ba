//! The change from the columns as written to orthonormal ones, in which the search moves.
//!
//! Raw columns such as a year and its square are nearly parallel, and X'WX would square that fault.

use serde::{Deserialize, Serialize};

use super::encoding::Encoding;
use crate::solver::dot;
use crate::{Error, Result};

/// A column is aliased if the earlier ones leave less than this share of its length.
const ALIASED: f64 = 1e-10;
/// An earlier column helps to explain it if it gives more than this share of that length.
const EXPLAINS: f64 = 1e-7;

/// A row x of the columns as written becomes (x - `shift`) T.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Basis {
    /// A row of the data if there is an intercept, whose own entry is 0. It keeps the digits of a
    /// covariate that lies far from 0.
    pub shift: Vec<f64>,
    /// The upper triangular T, column after column.
    pub transform: Vec<f64>,
}

impl Basis {
    /// From the triangular factor `r` of the shifted columns. The new ones get this `length`.
    pub fn new(encoding: &Encoding, shift: Vec<f64>, r: &[f64], length: f64) -> Result<Self> {
        let size = shift.len();
        let raw = |i: usize, j: usize| r[i * size + j] + if i == 0 { shift[j] * r[0] } else { 0.0 };
        let norm = |j: usize| (0..=j).map(|i| raw(i, j).powi(2)).sum::<f64>().sqrt();
        let mut transform = vec![0.0; size * size];
        for j in 0..size {
            // Back-substitution gives what the earlier columns must be multiplied by to cancel this one.
            let column = &mut transform[j * size..][..=j];
            column[j] = 1.0;
            for i in (0..j).rev() {
                column[i] = -dot(&r[i * size..][i + 1..=j], &column[i + 1..]) / r[i * size + i];
            }
            if r[j * size + j] <= ALIASED * norm(j) {
                column[0] -= dot(&shift, column);
                let name = |i: usize| encoding.columns[i].name.clone();
                let others =
                    (0..j).filter(|&i| norm(j) > 0.0 && column[i].abs() * norm(i) > EXPLAINS * norm(j));
                return Err(Error::Aliased { column: name(j), others: others.map(name).collect() });
            }
            column.iter_mut().for_each(|entry| *entry *= length / r[j * size + j]);
        }
        Ok(Self { shift, transform })
    }

    /// The new columns of a `row` of the columns as written.
    pub fn of_row(&self, row: &[f64]) -> Vec<f64> {
        let shifted = Vec::from_iter(row.iter().zip(&self.shift).map(|(entry, shift)| entry - shift));
        self.transform.chunks(row.len().max(1)).map(|column| dot(column, &shifted)).collect()
    }

    /// The coefficient of the column at `index`, as a linear function of the coordinates.
    pub fn coefficient(&self, index: usize) -> Vec<f64> {
        self.transform
            .chunks(self.shift.len())
            .map(|column| column[index] - if index == 0 { dot(column, &self.shift) } else { 0.0 })
            .collect()
    }

    /// The root mean square of each new column, and the value of the first if that is the intercept.
    pub fn unit(&self) -> f64 {
        self.transform.first().copied().unwrap_or(1.0)
    }
}
