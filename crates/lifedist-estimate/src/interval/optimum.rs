//! What the methods of interval estimation need to know of an optimum.

use lifedist_core::kernel::Jet;
use lifedist_core::random::Stream;

use super::link::Linked;
use crate::solver::Square;
use crate::{Method, Result, StoppedAt};

/// Minus a log-likelihood, as a function of coordinates without bounds.
pub trait NegativeLoglik {
    /// Its value, gradient and Hessian at `z`.
    fn jet(&self, z: &[f64]) -> Jet;

    /// Whether the parameters at `z` can be held in doubles.
    fn contains(&self, z: &[f64]) -> bool;

    /// The rough size of its Hessian, such as the number of failures, which scales rounding errors.
    fn weight(&self) -> f64;
}

/// The result of an estimator on some data: a fitted law, a regression, or several laws together.
pub trait Optimum: Sized + Send + Sync {
    /// Something that can be estimated from it.
    type Quantity<'q>: Copy + Sync;
    /// How the data were observed, which simulated data must follow.
    type Design: Send + Sync;
    /// The estimates without the data, which is all that a bootstrap keeps of a refit.
    type Solution: Send + Sync;

    /// The method, which decides the kinds of interval that apply.
    fn method(&self) -> Method;

    /// Whether it lies inside the range of the parameters. A boundary has no intervals.
    fn is_interior(&self) -> bool;

    /// Its coordinates, and the inverse Hessian there, which is their covariance.
    fn curvature(&self) -> Result<(&[f64], &Square)>;

    /// The likelihood of its data, in those coordinates.
    fn likelihood(&self) -> impl NegativeLoglik;

    /// The greatest log-likelihood, which at a boundary is its supremum, if that is known.
    fn loglik(&self) -> Option<f64>;

    /// `quantity` as a function of those coordinates.
    fn linked<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>) -> Result<Linked<'a>>;

    /// A function of the coordinates that keeps one value wherever `quantity` equals `value`, and
    /// whose link rises with that of `quantity`. It may be cheaper than the quantity itself.
    fn constraint<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>, _value: f64) -> Result<Linked<'a>> {
        self.linked(quantity)
    }

    /// Another quantity whose root tests whether `quantity` equals `bound`, and whose law depends less
    /// on the parameters, if there is one. The test must reject on the opposite side of its link.
    fn dual<'q>(&self, _quantity: Self::Quantity<'q>, _bound: f64) -> Option<Self::Quantity<'q>> {
        None
    }

    /// Whether the estimate of `quantity` follows one whole number, such as that of the failures. Its
    /// simulated roots then take few values and give cut-offs that are too short, so it keeps the normal ones.
    fn follows_a_count(&self, _quantity: Self::Quantity<'_>) -> bool {
        false
    }

    /// The coordinates that this optimum gives to another's `solution`.
    fn coordinates(&self, solution: &Self::Solution) -> Vec<f64>;

    /// Its estimates.
    fn solution(&self) -> Self::Solution;

    /// The value of `quantity` at this or another `solution`. It may be infinite.
    fn value(&self, solution: &Self::Solution, quantity: Self::Quantity<'_>) -> Result<f64>;

    /// The design of its data.
    fn design(&self) -> Result<Self::Design>;

    /// The design for calibration, if the observation ended as `stop` says or else as the data suggest.
    fn calibration_design(&self, _stop: Option<StoppedAt>) -> Result<Self::Design> {
        self.design()
    }

    /// The work of one replicate of a calibration, in units of roughly a nanosecond.
    fn calibration_work(&self, design: &Self::Design) -> f64;

    /// The same estimator's result on data drawn from this one, unless they allow none.
    fn refit(&self, design: &Self::Design, rng: &mut Stream) -> Option<Self>;
}
