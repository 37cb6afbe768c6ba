//! The result of an estimator.

mod band;
mod corner;
mod covariance;
mod distances;
mod estimates;
mod heavy_score;
mod large_sample;
mod limited;
mod quantity;
mod record;
mod uncertainty;
mod warning;
pub(crate) mod work;

use std::fmt;
use std::sync::OnceLock;

use lifedist_core::kernel::Chart;
use lifedist_core::{Law, Model, Sample};
use serde::{Deserialize, Serialize};

pub use distances::Distances;
pub use estimates::CALIBRATE_BELOW;
pub use estimates::{Estimate, Estimates};
pub use quantity::Quantity;
pub use record::FitRecord;
pub use uncertainty::{Bootstrap, likelihood_of};
pub use warning::Warning;

use crate::information::Information;
use crate::objective::{Objective, reproduces};
use crate::search::{Outcome, Place, path};
use crate::solver::{Point, Square};
use crate::{Estimator, IntervalKind, Method, Result};

/// Whether a fit is an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// A checked optimum: for a smooth objective, a small gradient and a positive-definite Hessian.
    Converged,
    /// There is no interior optimum. [`Fit::warnings`] names the limit.
    Boundary,
}

/// A model fitted to a sample. It keeps both, so that intervals and tests need nothing more.
///
/// It serialises as a [`FitRecord`].
#[derive(Clone, Debug)]
pub struct Fit {
    estimator: Estimator,
    sample: Sample,
    chart: Chart,
    values: Vec<f64>,
    law: Law,
    has_limiting_law: bool,
    objective: Option<f64>,
    /// The coordinates and the inverse Hessian of an optimum, or else why there is none.
    interior: Result<(Point, Option<Square>), Warning>,
    lesser_maximum: Option<Box<Warning>>,
    loglik: OnceLock<Option<f64>>,
    distances: OnceLock<Option<Distances>>,
}

/// Below this many failures, Wald intervals miss noticeably more often than their level says.
const FEW_FAILURES: u64 = 10;

impl Fit {
    pub(crate) fn new(
        estimator: Estimator,
        sample: Sample,
        chart: Chart,
        (outcome, lesser_maximum): (Outcome, Option<Warning>),
    ) -> Result<Self> {
        let Outcome { parameters, objective, place } = outcome;
        let (mut interior, limit) = match place {
            Place::Interior(z, inverse) => {
                (Ok((z, inverse.filter(|_| estimator.method().is_likelihood()))), None)
            }
            Place::Boundary(warning, limit) => (Err(warning), limit),
        };
        let found = Point::from_slice(&parameters);
        let values = path::canonical(&chart, parameters);
        if *values != *found
            && let Ok((z, inverse)) = &mut interior
        {
            *z = chart.coordinates(&values).into();
            let jet = Objective::new(estimator.method(), &chart, &sample)
                .filter(|_| inverse.is_some())
                .map(|objective| objective.jet(z));
            *inverse = jet.as_ref().map(Square::inverse_hessian);
        }
        let has_limiting_law = limit.is_some();
        let law = limit.map_or_else(|| chart.model().law_from_values(&values), Ok)?;
        let loglik = OnceLock::new();
        if estimator.method() == Method::Mle {
            loglik.get_or_init(|| objective.map(|value| 0.0 - value));
        }
        Ok(Self {
            estimator,
            sample,
            chart,
            values,
            law,
            has_limiting_law,
            objective,
            interior,
            lesser_maximum: lesser_maximum.map(Box::new),
            loglik,
            distances: OnceLock::new(),
        })
    }

    /// The estimator that made it, which can refit other samples in the same way.
    pub fn estimator(&self) -> &Estimator {
        &self.estimator
    }

    /// The model.
    pub fn model(&self) -> &Model {
        self.estimator.model()
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.estimator.method()
    }

    /// The data.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// Whether this is an optimum.
    pub fn status(&self) -> Status {
        if self.interior.is_ok() { Status::Converged } else { Status::Boundary }
    }

    /// The fitted law. At a boundary whose limiting law is known it is that law, of another model.
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// The estimates in the model's order, fixed ones included.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The name and estimate of each parameter.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.model().parameters().iter().map(|parameter| parameter.name()).zip(self.values.iter().copied())
    }

    /// The estimate of the parameter with this name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        Ok(self.values[self.model().position(name)?])
    }

    /// The number of parameters that were estimated.
    pub fn free_parameters(&self) -> usize {
        self.chart.dimension()
    }

    /// The least value of the method's objective. `None` if it has none, or that is unbounded or unknown.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The log-likelihood of the fitted law, which at a boundary of `mle` is its supremum.
    /// `None` if that is infinite or unknown.
    pub fn loglik(&self) -> Option<f64> {
        remembered(&self.loglik, || {
            let chart = Chart::at(&self.law);
            let loglik = -Objective::likelihood(&chart, &self.sample).jet(&[]).value();
            let is_unbounded = matches!(self.interior, Err(Warning::Unbounded { .. }));
            (loglik.is_finite() && !is_unbounded && (self.has_law() || reproduces(&self.law, &self.sample)))
                .then_some(loglik)
        })
    }

    /// Akaike's criterion, 2k - 2 loglik for k free parameters.
    pub fn aic(&self) -> Option<f64> {
        Some(self.information()?.aic())
    }

    /// AIC + 2k (k + 1) / (n - k - 1), for n units. `None` unless n > k + 1.
    pub fn aicc(&self) -> Option<f64> {
        self.information()?.aicc()
    }

    /// Schwarz's criterion, k ln n - 2 loglik.
    pub fn bic(&self) -> Option<f64> {
        Some(self.information()?.bic())
    }

    fn information(&self) -> Option<Information> {
        Some(Information {
            loglik: self.loglik()?,
            parameters: self.free_parameters() as f64,
            size: self.sample.size() as f64,
        })
    }

    /// The distances to the empirical cdf. `None` unless the sample is complete.
    pub fn distances(&self) -> Option<Distances> {
        remembered(&self.distances, || Distances::new(&self.law, &self.sample))
    }

    /// What a user must know about this fit. A boundary comes first.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(self.interior.clone().err());
        warnings.extend(self.lesser_maximum.as_deref().cloned());
        let faults = self.model().faults().get().into_iter().flatten();
        warnings.extend(faults.map(|fault| Warning::FaultyFamily { fault: fault.clone() }));
        warnings.extend(self.estimator.held().map(|(_, redundancy)| Warning::Held {
            parameter: redundancy.held.clone(),
            value: redundancy.value,
            identifiable: redundancy.identifiable.clone(),
        }));
        warnings
            .extend(self.model().description().duplicate_of().map(|of| Warning::Duplicate { of: of.into() }));
        let may_lack_loglik =
            matches!(self.interior, Err(Warning::Unbounded { .. } | Warning::Unfinished { .. }));
        if self.loglik().is_none() && !may_lack_loglik {
            warnings.push(Warning::ExcludesData);
        }
        if self.method().is_likelihood()
            && self.optimum().is_some_and(|(chart, z)| heavy_score::has_heavy_score(chart, z, &self.law))
        {
            warnings.push(Warning::NearlyIrregular);
        }
        if self.sample.failures() < FEW_FAILURES
            && self.free_parameters() > 0
            && self.interior().is_some_and(|(_, inverse)| inverse.is_some())
        {
            warnings.push(Warning::FewFailures {
                count: self.sample.failures(),
                safer: IntervalKind::safest_for(self.method()),
            });
        }
        warnings
    }

    /// The chart of the search and the coordinates of the optimum, for derivatives there.
    /// `None` at a boundary.
    #[doc(hidden)]
    pub fn optimum(&self) -> Option<(&Chart, &[f64])> {
        self.interior().map(|(z, _)| (&self.chart, z.as_slice()))
    }

    /// Whether [`law`](Self::law) is an estimate, and not only where a search stopped.
    pub fn has_law(&self) -> bool {
        self.interior.is_ok() || self.has_limiting_law
    }

    /// Whether the search had to stop while the fit was still improving.
    pub(crate) fn is_unfinished(&self) -> bool {
        matches!(self.interior, Err(Warning::Unfinished { .. }))
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    pub(crate) fn interior(&self) -> Option<&(Point, Option<Square>)> {
        self.interior.as_ref().ok()
    }
}

/// The value in `cell`, computed if need be. That is done outside the lock, since a thread that waits
/// there for parallel work may pick up a task that needs the same value, and would deadlock.
fn remembered<T: Copy>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> T {
    let value = cell.get().copied().unwrap_or_else(compute);
    *cell.get_or_init(|| value)
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Converged => "converged",
            Self::Boundary => "boundary",
        })
    }
}

/// One line for the fit, and one for each warning.
impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {} ({})", self.model(), self.method(), self.status())?;
        for (i, (name, value)) in self.parameters().enumerate() {
            write!(f, "{} {name} = {}", if i == 0 { ':' } else { ',' }, warning::rounded(value))?;
        }
        self.warnings().iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}
