//! The local maximum of any likelihood, for optima that are built in other layers.

use super::optimum::NegativeLoglik;
use crate::solver::{End, Newton, Square};

/// Where Newton's method ended.
#[derive(Clone, Debug)]
pub struct Maximum {
    /// The coordinates.
    pub z: Vec<f64>,
    /// The log-likelihood there.
    pub loglik: f64,
    /// The inverse Hessian, if it is a checked optimum.
    pub covariance: Option<Square>,
}

impl Maximum {
    /// Searches from `start`. `None` if the likelihood is not finite there or near it.
    pub fn near(likelihood: &impl NegativeLoglik, start: &[f64]) -> Option<Self> {
        let newton = Newton {
            objective: &|z, jet| *jet = likelihood.jet(z),
            contains: &|z| likelihood.contains(z),
            is_promising: &|_| true,
            weight: likelihood.weight(),
        };
        let run = newton.confirmed(newton.run(start, &[])?);
        let covariance = if let End::Optimum(inverse) = run.end { inverse } else { None };
        Some(Self { z: run.z.into_vec(), loglik: -run.value, covariance })
    }
}
