//! What each method minimises, as a function of the coordinates of a chart.

mod distance;
mod likelihood;
mod moments;
mod quantile;
mod regression;

use lifedist_core::Sample;
use lifedist_core::kernel::{Chart, Jet, Sum};

pub(crate) use distance::Gaps;
pub(crate) use likelihood::{AtOneTime, InAnInterval, NARROW, reproduces};
pub(crate) use moments::{MomentEquations, scaled_moment};
pub(crate) use quantile::quantile;

use crate::Method;

/// A smooth objective, scaled so that each failure adds about 1 to its Hessian.
pub(crate) struct Objective<'a> {
    shape: Shape<'a>,
    /// The objective as its method defines it is `offset` + `factor` times this one.
    offset: f64,
    factor: f64,
    /// The number of failures, which sets the size of rounding errors.
    pub weight: f64,
    pub sample: &'a Sample,
}

enum Shape<'a> {
    Sums(Vec<Sum<'a>>),
    Other(Box<Function<'a>>),
}

type Function<'a> = dyn Fn(&[f64]) -> Jet + 'a;

impl<'a> Objective<'a> {
    /// `None` for the methods that have no smooth objective.
    pub fn new(method: Method, chart: &'a Chart, sample: &'a Sample) -> Option<Self> {
        let (shape, offset, factor) = match method {
            Method::Mle => return Some(Self::likelihood(chart, sample)),
            Method::Mps => {
                (Shape::Sums(likelihood::spacings(chart, sample)), 0.0, 1.0 / (sample.size() as f64 + 1.0))
            }
            Method::Cvm | Method::Ad | Method::Rad | Method::Lad => {
                let (sum, offset) = distance::smooth(method, chart, sample.exact());
                (Shape::Sums([sum].into()), offset, 1.0)
            }
            Method::Percentile => quantile::percentile(chart, sample.exact()),
            Method::RankX | Method::RankY => regression::on_ranks(method, chart, sample)?,
            Method::GammaExpertise => regression::gamma_expertise(chart, sample.exact()),
            Method::Ks | Method::Moments => return None,
        };
        Some(Self { shape, offset, factor, weight: sample.failures() as f64, sample })
    }

    /// Minus the log-likelihood.
    pub fn likelihood(chart: &'a Chart, sample: &'a Sample) -> Self {
        let shape = Shape::Sums(likelihood::of_rows(chart, sample));
        Self { shape, offset: 0.0, factor: 1.0, weight: sample.failures() as f64, sample }
    }

    pub fn jet(&self, z: &[f64]) -> Jet {
        let mut jet = Jet::constant(0.0, z.len());
        self.set_jet(z, &mut jet);
        jet
    }

    #[inline]
    pub fn set_jet(&self, z: &[f64], jet: &mut Jet) {
        match &self.shape {
            Shape::Sums(sums) => {
                jet.clear();
                sums.iter().for_each(|sum| sum.add_to(jet, z));
            }
            Shape::Other(function) => *jet = function(z),
        }
    }

    /// The work of one evaluation of a sum over rows, in units of roughly a nanosecond.
    pub fn work(&self) -> Option<f64> {
        let Shape::Sums(sums) = &self.shape else { return None };
        Some(sums.iter().map(Sum::work).sum())
    }

    /// Turns a value of [`jet`](Self::jet) into that of the method's own definition.
    pub fn as_defined(&self, value: f64) -> f64 {
        self.offset + self.factor * value
    }
}

fn mean_and_sd(times: &lifedist_core::Times) -> (f64, f64) {
    let mean: f64 = times.iter().map(|(t, count)| t * (count / times.total())).sum();
    let reach = times.iter().map(|(t, _)| (t - mean).abs()).fold(0.0, f64::max);
    let variance =
        times.iter().map(|(t, count)| count * ((t - mean) / reach).powi(2)).sum::<f64>() / times.total();
    (mean, if reach > 0.0 { reach * variance.sqrt() } else { mean.abs().max(f64::MIN_POSITIVE) })
}
