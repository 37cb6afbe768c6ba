//! Draws from the normal law of the estimates, which stand in for the refits of a large sample.
//!
//! A refit costs as much as the data are long. Its law differs from the normal one by about one
//! standard error over the root of the failures, which is soon far less than the scatter of the few
//! hundred refits that can then be afforded.

use lifedist_core::Law;
use lifedist_core::random::Stream;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::Fit;
use crate::interval::{NegativeLoglik, Optimum};
use crate::solver::{dot, factorise};

/// With this many failures, the two laws differ by under a fiftieth of a standard error.
const FAILURES: u64 = 5000;
/// The likelihood must be quadratic out to this many standard errors, where its fall may be off by this
/// share. On a curved ridge it is not, however many units have failed.
const REACH: f64 = 3.0;
const OFF: f64 = 0.05;

impl Fit {
    /// A function that draws the law of a refit without making one, if the sample is large enough for that.
    #[doc(hidden)]
    pub fn large_sample_refits(&self) -> Option<impl Fn(&mut Stream) -> Option<Law> + Sync> {
        let (z, covariance) = self.curvature().ok().filter(|_| self.sample.failures() >= FAILURES)?;
        let size = z.len();
        let axis =
            move |k: usize, length: f64| Vec::from_iter((0..size).map(|i| if i == k { length } else { 0.0 }));
        let mut root = vec![0.0; size * size];
        factorise(size, |i, j| covariance.row_times(i, &axis(j, 1.0)), &mut root).then_some(())?;
        // The factor comes with the reciprocals of its diagonal.
        (0..size).for_each(|i| root[i * size + i] = root[i * size + i].recip());
        let moved = move |scores: &[f64]| {
            Vec::from_iter((0..size).map(|i| z[i] + dot(&root[i * size..][..=i], &scores[..=i])))
        };
        let likelihood = self.likelihood();
        let least = likelihood.jet(z).value();
        let is_quadratic = |scores: Vec<f64>| {
            let fall = likelihood.jet(&moved(&scores)).value() - least;
            (fall / (0.5 * REACH * REACH) - 1.0).abs() <= OFF
        };
        (0..size).flat_map(|k| [axis(k, -REACH), axis(k, REACH)]).all(is_quadratic).then_some(
            move |rng: &mut Stream| {
                let scores = Vec::from_iter((0..size).map(|_| rng.sample(StandardNormal)));
                self.model().law_from_values(&self.chart.parameters(&moved(&scores))).ok()
            },
        )
    }
}
