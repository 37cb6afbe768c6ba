//! A mixture of two Weibull laws, as in Benaicha's study of power transformers.

use std::sync::LazyLock;

use super::weibull::Weibull;
use crate::generators::Mixture;
use crate::prelude::*;
use crate::weibull_em;

/// A steeper component is a spike on a few close times, unless it holds a real part of the sample.
const STEEPEST_SMALL_COMPONENT: f64 = 50.0;
/// A component with fewer failures than this stands for units that never fail, and is no spike.
const NO_FAILURE: f64 = 1e-3;
const REAL_PART: f64 = 0.1;
const REAL_PART_FAILURES: f64 = 20.0;

static LAW: LazyLock<Mixture<Weibull, Weibull>> = LazyLock::new(|| Mixture::new(Weibull, Weibull));

pub struct WeibullMixture;

impl Family for WeibullMixture {
    fn describe(&self) -> Description {
        Description::new("weibull-mixture", Support::Positive)
            .with_parameters_of(&LAW.describe(), "")
            .with_formula("S = weight S1 + (1 - weight) S2, with S1 and S2 Weibull and scale1 <= scale2")
            .with_hazard_shapes("falling, constant, rising, hump, rise-fall-rise, fall-rise-fall, more turns")
    }

    same_as!(LAW: ln_pdf, ln_tails, ln_hazard, moment, draw);

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (sample, mut starts) = (data.sample(), weibull_em::starts(data.sample()));
        // With survivors, the second component may lie beyond the data.
        let failed = Sample::new(sample.rows().filter(|row| row.lifetime.bounds().1.is_finite()));
        if let (Ok(failed), false) = (failed, sample.right_censored().is_empty()) {
            let [shape, scale] = shape_and_scale(&Sketch::new(&failed), Paper::Weibull);
            starts.push(vec![
                failed.size() as f64 / sample.size() as f64,
                shape,
                scale,
                3.0,
                4.0 * sample.range().1,
            ]);
        }
        starts
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("the two components merge", super::weibull(), |p| vec![0.5, p[0], p[1], p[0], p[1]])]
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        let [_, shape1, _, shape2, _] = unpack(p);
        let is_spike = |shape: f64, held: f64| {
            shape > STEEPEST_SMALL_COMPONENT
                && held > NO_FAILURE
                && held < REAL_PART_FAILURES.max(REAL_PART * sample.failures() as f64)
        };
        let [first, second] = LAW.failures_held(p, sample);
        LAW.hold_enough(p, sample, [first, second]) && !is_spike(shape1, first) && !is_spike(shape2, second)
    }

    fn canonicalise(&self, p: &mut [f64]) {
        let [weight, shape1, scale1, shape2, scale2] = unpack(p);
        if scale1 > scale2 {
            p.iter_mut()
                .zip([1.0 - weight, shape2, scale2, shape1, scale1])
                .for_each(|(old, new)| *old = new);
        }
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(f64::INFINITY)
    }
}
