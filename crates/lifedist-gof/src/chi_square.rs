//! The five statistics from counts in classes, in a form that inverts neither J nor I - J.

use nalgebra::{DMatrix, DVector};

use crate::error::unsuitable;
use crate::{Result, Test};

/// A fit seen through classes, in the coordinates of some chart.
#[derive(Clone, Debug)]
pub(crate) struct Grouped {
    pub boundaries: Vec<f64>,
    pub counts: Vec<f64>,
    pub expected: Vec<f64>,
    /// The variances that scale the residuals, where they are not the expected counts.
    pub variances: Option<Vec<f64>>,
    /// The derivatives of the expected counts over the roots of those counts, scaled as `information`.
    pub b: DMatrix<f64>,
    pub information: Result<DMatrix<f64>>,
    /// The total score, over the root of n.
    pub w: DVector<f64>,
    /// Whether the expected counts are bound to add up to the observed total.
    pub has_fixed_total: bool,
}

/// Eigenvalues of I, scaled to a unit diagonal, below this share of the largest count as 0.
const NO_INFORMATION: f64 = 1e-11;
/// A singular value, or a share of information lost, below this counts as 0.
const NEGLIGIBLE: f64 = 1e-6;

/// The directions in which estimation changes the residuals.
pub(crate) struct Decomposition {
    z: DVector<f64>,
    /// Singh's residuals, as if the estimate were that of maximum likelihood.
    corrected: DVector<f64>,
    /// Each direction, with the share of its information that the classes keep.
    directions: Vec<(DVector<f64>, f64)>,
    cells: usize,
    /// Whether the counts are multinomial, as all tests but `nrr` need.
    pub is_multinomial: bool,
    /// Why the shares cannot be used, if so.
    defect: Option<crate::Error>,
}

impl Grouped {
    pub fn residuals(&self) -> DVector<f64> {
        let variances = self.variances.as_ref().unwrap_or(&self.expected);
        DVector::from_fn(self.counts.len(), |j, _| (self.counts[j] - self.expected[j]) / variances[j].sqrt())
    }

    pub fn decompose(&self) -> Result<Decomposition> {
        if let Some(j) = self.expected.iter().position(|expected| !expected.is_normal() || *expected < 0.0) {
            return unsuitable(format!("the fitted law expects nothing in class {}", j + 1));
        }
        let (z, cells) = (self.residuals(), self.counts.len() - usize::from(self.has_fixed_total));
        let mut parts = Decomposition {
            corrected: z.clone(),
            z,
            directions: Vec::new(),
            cells,
            is_multinomial: self.has_fixed_total,
            defect: None,
        };
        if self.b.ncols() == 0 {
            return Ok(parts);
        }
        let information = self.information.clone()?;
        let broken = || unsuitable("the derivatives of the class probabilities are not finite");
        let Some(root) = inverse_root(&information).filter(|_| self.b.iter().all(|entry| entry.is_finite()))
        else {
            return broken();
        };
        let kept = &self.b * &root;
        parts.corrected -= &kept * (root.transpose() * &self.w);
        let Some(svd) = kept.try_svd(true, false, f64::EPSILON, 1000) else { return broken() };
        let directions = svd.u.iter().flat_map(|u| u.column_iter()).zip(&svd.singular_values);
        parts.directions = directions
            .filter(|(_, value)| **value > NEGLIGIBLE)
            .map(|(u, value)| (u.into_owned(), value * value))
            .collect();
        if parts.directions.iter().any(|(_, share)| *share > 1.0 + NEGLIGIBLE) {
            parts.defect = unsuitable::<()>(
                "the classes seem to hold more information than the data; use the expected information",
            )
            .err();
        }
        Ok(parts)
    }
}

/// T with T' I T the identity, and a column for each direction that holds information.
fn inverse_root(information: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let scales = DMatrix::from_diagonal(
        &information.diagonal().map(|entry| if entry > 0.0 { entry.sqrt().recip() } else { 0.0 }),
    );
    let scaled = Some(&scales * information * &scales)
        .filter(|scaled| scaled.iter().all(|entry| entry.is_finite()))?;
    let eigen = scaled.try_symmetric_eigen(f64::EPSILON, 1000)?;
    let pairs = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
    let columns: Vec<DVector<f64>> = (pairs
        .filter(|(_, value)| **value > NO_INFORMATION * eigen.eigenvalues.max()))
    .map(|(vector, value)| &scales * vector / value.sqrt())
    .collect();
    let rough = (!columns.is_empty()).then(|| DMatrix::from_columns(&columns))?;
    // The eigenvectors can be off by 1e-8, which the factor of what is left of I makes good.
    let factor = (rough.transpose() * information * &rough).cholesky()?;
    Some(factor.l().solve_lower_triangular(&rough.transpose())?.transpose())
}

impl Decomposition {
    /// The number of directions in which the classes tell parameters apart.
    pub fn rank(&self) -> usize {
        self.directions.len()
    }

    /// The number of those in which they lose no information, which carry no test.
    pub fn lossless(&self) -> usize {
        self.directions.iter().filter(|(_, share)| 1.0 - share <= NEGLIGIBLE).count()
    }

    /// The statistic and its degrees of freedom.
    pub fn statistic(&self, test: Test) -> Result<(f64, usize)> {
        let across = self
            .directions
            .iter()
            .fold(self.z.clone(), |rest, (u, _)| rest - u * u.dot(&self.z))
            .norm_squared();
        let along = |z: &DVector<f64>| {
            let lossy = self.directions.iter().filter(|(_, share)| 1.0 - share > NEGLIGIBLE);
            self.defect
                .clone()
                .map_or(Ok(lossy.fold(0.0, |sum, (u, share)| sum + u.dot(z).powi(2) / (1.0 - share))), Err)
        };
        let (statistic, df) = match test {
            Test::Nrr => (across + along(&self.z)?, self.cells.saturating_sub(self.lossless())),
            Test::Singh => (across + along(&self.corrected)?, self.cells.saturating_sub(self.lossless())),
            Test::Mcculloch => (along(&self.z)?, self.rank() - self.lossless()),
            Test::Dn => (across, self.cells.saturating_sub(self.rank())),
            Test::Pearson => (self.z.norm_squared(), self.cells),
            Test::Ks | Test::Cvm | Test::Ad => return unsuitable("it does not use classes"),
        };
        match df {
            0 if test == Test::Mcculloch && self.rank() == 0 => unsuitable("no parameter was estimated"),
            0 => unsuitable("no degree of freedom is left; use more classes"),
            _ if statistic.is_nan() => unsuitable("the statistic is not a number"),
            _ => Ok((statistic, df)),
        }
    }
}
