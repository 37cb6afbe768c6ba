//! Distances between a law and the empirical cdf.

use lifedist_core::kernel::Chart;
use lifedist_core::{Law, Sample};
use serde::{Deserialize, Serialize};

use crate::objective::{Gaps, Objective};
use crate::{Fit, Method};

/// How far a law is from the empirical cdf of a complete sample.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distances {
    /// Kolmogorov-Smirnov, D.
    pub ks: f64,
    /// Cramer-von Mises, W^2.
    pub cvm: f64,
    /// Anderson-Darling, A^2. It is `None` if the law excludes some of the data.
    pub ad: Option<f64>,
}

impl Distances {
    /// `None` unless the sample is complete and lies in the support of the model.
    pub fn new(law: &Law, sample: &Sample) -> Option<Self> {
        let of = |method: Method| distance(law, sample, method);
        Some(Self { ks: of(Method::Ks)?, cvm: of(Method::Cvm)?, ad: of(Method::Ad) })
    }
}

impl Fit {
    /// The one of the [`distances`](Self::distances) that `method` minimises, without the cost of the others.
    pub(crate) fn distance(&self, method: Method) -> Option<f64> {
        distance(self.law(), self.sample(), method)
    }
}

fn distance(law: &Law, sample: &Sample, method: Method) -> Option<f64> {
    if !sample.is_complete() || !sample.lies_in(law.model().support()) {
        return None;
    }
    let chart = Chart::at(law);
    let value = Objective::new(method, &chart, sample).map_or_else(
        || {
            let gaps = Gaps::new(&chart, sample.exact());
            gaps.distance(&gaps.gaps.evaluate(&[]))
        },
        |objective| objective.as_defined(objective.jet(&[]).value()),
    );
    value.is_finite().then_some(value)
}
