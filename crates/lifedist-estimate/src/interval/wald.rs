//! Standard errors and intervals from the curvature at the optimum.

use lifedist_core::internal::critical_score;
use lifedist_core::kernel::ScaledParameter;

use super::straight::Straight;
use super::{Interval, Quantity};
use crate::solver::{Point, Square};
use crate::{Error, Fit, Result};

impl Fit {
    /// The optimum and the covariance of its coordinates.
    pub(super) fn curvature(&self) -> Result<(&Point, &Square)> {
        match self.interior() {
            Some((z, Some(inverse))) => Ok((z, inverse)),
            Some(_) => Err(Error::Unsuitable(format!(
                "{} has no likelihood-based interval; use the bootstrap",
                self.method()
            ))),
            None => Err(Error::Unsuitable("a boundary fit has no Wald or profile interval".into())),
        }
    }

    /// The size of the parameter at `index`, and the gradient of its ratio to that.
    fn relative_gradient(&self, z: &[f64], index: usize) -> (f64, Point) {
        let value = self.values()[index];
        let unit = if value.is_normal() { value.abs() } else { 1.0 };
        (unit, Point::from_slice(self.chart().jet(ScaledParameter(index), z, [unit]).gradient()))
    }

    /// The covariance of the estimates from the observed information, with zeros for fixed ones.
    ///
    /// `None` at a boundary, for methods other than `mle` and `mps`, and if it overflows.
    pub fn covariance(&self) -> Option<Vec<Vec<f64>>> {
        let (z, inverse) = self.curvature().ok()?;
        let gradients: Vec<(f64, Point)> =
            (0..self.values().len()).map(|i| self.relative_gradient(z, i)).collect();
        let entry = |a: &(f64, Point), b: &(f64, Point)| {
            Some(a.0 * inverse.form(&a.1, &b.1) * b.0).filter(|entry| entry.is_finite())
        };
        gradients.iter().map(|a| gradients.iter().map(|b| entry(a, b)).collect()).collect()
    }

    /// The square roots of the diagonal of the [`covariance`](Self::covariance).
    pub fn standard_errors(&self) -> Option<Vec<f64>> {
        let (z, inverse) = self.curvature().ok()?;
        let mut errors = Vec::with_capacity(self.values().len());
        for (i, value) in self.values().iter().enumerate() {
            let error = match self.chart().logarithm_of(i) {
                Some(coordinate) => value * inverse.diagonal(coordinate).sqrt(),
                None => {
                    let (unit, gradient) = self.relative_gradient(z, i);
                    unit * inverse.form(&gradient, &gradient).sqrt()
                }
            };
            errors.push(error.is_finite().then_some(error)?);
        }
        Some(errors)
    }

    /// The Wald interval, taken on a scale that keeps it inside the range of the quantity: the
    /// logarithm of a positive one, the logit of a fraction, and ln(-ln R) for a reliability.
    pub fn wald_interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        let (score, straight) = (critical_score(level)?, Straight::new(self, quantity)?);
        self.curvature()?;
        if straight.is_certain {
            return Ok(Interval::new(straight.estimate, (straight.estimate, straight.estimate)));
        }
        let (position, error) = self.position_and_error(&straight)?;
        Ok(Interval::new(
            straight.estimate,
            [-score, score].map(|score| straight.value(position + score * error)).into(),
        ))
    }

    pub(super) fn position_and_error(&self, straight: &Straight) -> Result<(f64, f64)> {
        let (z, inverse) = self.curvature()?;
        let jet = straight.jet(z).ok_or_else(|| {
            Error::Unsuitable(
                "the estimate lies at an end of its range, where it has no standard error".into(),
            )
        })?;
        Ok((jet.value(), inverse.form(jet.gradient(), jet.gradient()).max(0.0).sqrt()))
    }
}
