//! The intervals of a fitted law: a [`Fit`] as an [`Optimum`], and a shorthand for each kind.

use lifedist_core::kernel::{Chart, Jet};
use lifedist_core::random::Stream;
use lifedist_core::{Interval, Law, Sample};

use super::{Fit, Quantity};
use crate::interval::bootstrap::Refits;
use crate::interval::{Linked, Misses, NegativeLoglik, Optimum, Square, profile, wald};
use crate::objective::Objective;
use crate::{Design, Error, Method, Replicates, Result, StoppedAt};

/// Minus the log-likelihood of `sample`, in the coordinates of `chart`.
pub fn likelihood_of<'a>(chart: &'a Chart, sample: &'a Sample) -> impl NegativeLoglik + 'a {
    Likelihood(chart, Objective::likelihood(chart, sample))
}

struct Likelihood<'a>(&'a Chart, Objective<'a>);

impl NegativeLoglik for Likelihood<'_> {
    fn jet(&self, z: &[f64]) -> Jet {
        self.1.jet(z)
    }

    fn contains(&self, z: &[f64]) -> bool {
        self.0.contains(z)
    }

    fn weight(&self) -> f64 {
        self.1.weight
    }
}

#[doc(hidden)]
impl Optimum for Fit {
    type Quantity<'q> = Quantity<'q>;
    type Design = Design;
    type Solution = (Vec<f64>, Law);

    fn method(&self) -> Method {
        self.estimator.method()
    }

    fn is_interior(&self) -> bool {
        self.interior.is_ok()
    }

    fn curvature(&self) -> Result<(&[f64], &Square)> {
        match self.interior() {
            Some((z, Some(inverse))) => Ok((z, inverse)),
            Some(_) => Err(Error::Unsuitable(format!(
                "{} has no likelihood-based interval; use the bootstrap",
                self.method()
            ))),
            None => Err(Error::Unsuitable("a boundary fit has no Wald or profile interval".into())),
        }
    }

    fn likelihood(&self) -> impl NegativeLoglik {
        likelihood_of(&self.chart, &self.sample)
    }

    fn loglik(&self) -> Option<f64> {
        self.loglik().filter(|_| !self.is_unfinished())
    }

    fn linked<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>) -> Result<Linked<'a>> {
        quantity.linked(self)
    }

    fn constraint<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>, value: f64) -> Result<Linked<'a>> {
        quantity.constraint(self, value)
    }

    /// The reliability at t is R just if t is the life by which 1 - R have failed. For a law with a
    /// probability paper, the root of a life has one law whatever the parameters.
    fn dual<'q>(&self, quantity: Self::Quantity<'q>, bound: f64) -> Option<Self::Quantity<'q>> {
        /// Further out in a tail, the root's law no longer changes.
        const RAREST: f64 = 1e-9;
        (matches!(quantity, Quantity::Reliability(_)) && !self.law.may_never_fail())
            .then_some(Quantity::Life((1.0 - bound).clamp(RAREST, 1.0 - RAREST)))
    }

    /// Once failures have levelled off, the fraction that can fail is the share that has.
    fn follows_a_count(&self, quantity: Self::Quantity<'_>) -> bool {
        let last = self.law.model().parameters().last().map(|parameter| parameter.name());
        matches!(quantity, Quantity::Parameter(name) if Some(name) == last)
            && self.law.failing_part().is_some()
    }

    fn coordinates(&self, (values, _): &Self::Solution) -> Vec<f64> {
        self.chart.coordinates(values)
    }

    fn solution(&self) -> Self::Solution {
        (self.values.clone(), self.law.clone())
    }

    fn value(&self, (values, law): &Self::Solution, quantity: Quantity) -> Result<f64> {
        use lifedist_core::Error::{DoesNotExist, Inaccurate};
        match quantity.of(self.model(), values, law) {
            Err(Error::Core(DoesNotExist(_) | Inaccurate(_))) if quantity == Quantity::Mean => {
                Ok(f64::INFINITY)
            }
            other => other,
        }
    }

    fn design(&self) -> Result<Design> {
        Design::new(&self.sample)
    }

    fn calibration_design(&self, stop: Option<StoppedAt>) -> Result<Design> {
        Design::faithful(&self.sample, &self.law, stop)
    }

    fn calibration_work(&self, design: &Design) -> f64 {
        super::work::of_replicate(self, design)
    }

    fn refit(&self, design: &Design, rng: &mut Stream) -> Option<Self> {
        self.estimator.fit(&design.draw(&self.law, rng).ok()?).ok()
    }
}

impl Fit {
    /// The Wald interval, taken on a scale that keeps it inside the range of the quantity: the
    /// logarithm of a positive one, the logit of a fraction, and ln(-ln R) for a reliability.
    pub fn wald_interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        wald::interval(self, &quantity.linked(self)?, Misses::both(level)?)
    }

    /// The values of `quantity` that a likelihood-ratio test does not reject. With few failures it
    /// keeps its level better than the Wald interval. It needs a converged `mle` fit.
    pub fn profile_interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        profile::interval(self, &quantity.linked(self)?, Misses::both(level)?)
    }

    /// Points (value of `quantity`, profile log-likelihood) in increasing order, which span the
    /// interval at `level`, or some standard errors on a side where that has no bound.
    pub fn profile_curve(&self, quantity: Quantity, level: f64) -> Result<Vec<(f64, f64)>> {
        profile::curve(self, &quantity.linked(self)?, level)
    }

    /// Refits simulated samples with the same estimator, on all threads. See [`Design`] for how
    /// they are drawn.
    pub fn bootstrap(&self, replicates: &Replicates) -> Result<Bootstrap> {
        Ok(Bootstrap { refits: Refits::new(self, replicates)?, fit: self.clone() })
    }
}

/// The refits of samples drawn from a fitted law, censored as the data were.
#[derive(Clone, Debug)]
pub struct Bootstrap {
    fit: Fit,
    refits: Refits<(Vec<f64>, Law)>,
}

impl Bootstrap {
    /// The number of samples that allowed no estimate. They are left out of the intervals.
    pub fn failed(&self) -> u64 {
        self.refits.counts.failed
    }

    /// The number of refits at a boundary. They count in the intervals, as extreme values.
    pub fn boundary(&self) -> u64 {
        self.refits.counts.boundary
    }

    /// The standard deviation of `quantity` over the refits. `None` if one is at a boundary, since
    /// the figure would then only show where its search stopped.
    pub fn standard_error(&self, quantity: Quantity) -> Result<Option<f64>> {
        self.refits.standard_error(&self.fit, quantity)
    }

    /// The bias-corrected percentile interval (Efron 1981).
    pub fn interval(&self, quantity: Quantity, level: f64) -> Result<Interval> {
        self.refits.interval(&self.fit, quantity, Misses::both(level)?)
    }
}
