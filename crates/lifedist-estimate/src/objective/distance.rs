//! Distances between a law and the empirical cdf of a complete sample.
//!
//! The ranks of tied values are summed in closed form, so counts are never expanded.

use lifedist_core::kernel::{Chart, Formulas, Rows, Sum, Term};
use lifedist_core::{Real, Times};

use crate::Method;

#[derive(Clone, Copy, PartialEq)]
struct Distance(Method);

impl Term<2> for Distance {
    fn formula<R: Real>(&self, law: Formulas<R>, [t, middle]: [R; 2]) -> R {
        let tails = law.ln_tails(t);
        let (lower, upper) = (-middle * tails.ln_cdf, (middle - 1.0) * tails.ln_sf);
        match self.0 {
            Method::Ad => (lower + upper) * 2.0,
            Method::Rad => (upper - tails.ln_cdf.exp()) * 2.0,
            Method::Lad => (lower + tails.ln_cdf.exp()) * 2.0,
            _ => (tails.ln_cdf.exp() - middle) * (tails.ln_cdf.exp() - middle),
        }
    }
}

/// The middle of the step of the empirical cdf at each time.
fn middles(times: &Times) -> Vec<f64> {
    let (mut seen, unit) = (0.0, times.total().recip());
    let middle = |&count: &f64| {
        seen += count;
        (seen - 0.5 * count) * unit
    };
    times.counts().iter().map(middle).collect()
}

/// The distance of `method` as a sum over the times, and a constant to add to it.
pub(super) fn smooth<'a>(method: Method, chart: &'a Chart, times: &'a Times) -> (Sum<'a>, f64) {
    let n = times.total();
    let constant = match method {
        Method::Ad => -n,
        Method::Rad => 0.5 * n,
        Method::Lad => -1.5 * n,
        _ => times.counts().iter().map(|count| count.powi(3)).sum::<f64>() / (12.0 * n * n),
    };
    (
        chart.sum(Distance(method), [times.times().into(), middles(times).into()], times.counts().into()),
        constant,
    )
}

#[derive(Clone, Copy, PartialEq)]
struct Gap;

impl Term<2> for Gap {
    fn formula<R: Real>(&self, law: Formulas<R>, [t, middle]: [R; 2]) -> R {
        law.ln_tails(t).ln_cdf.exp() - middle
    }
}

/// The parts of the Kolmogorov-Smirnov distance, which is the largest |gap| + half step.
pub(crate) struct Gaps<'a> {
    /// From the middle of each step of the empirical cdf to the cdf of the law.
    pub gaps: Rows<'a>,
    pub half_steps: Vec<f64>,
}

impl<'a> Gaps<'a> {
    pub fn new(chart: &'a Chart, times: &'a Times) -> Self {
        let half_steps = times.counts().iter().map(|count| 0.5 * count / times.total()).collect();
        Self { gaps: chart.rows(Gap, [times.times().into(), middles(times).into()]), half_steps }
    }

    /// The largest |gap| + half step that is a number.
    pub fn largest(gaps: &[f64], half_steps: &[f64]) -> f64 {
        let larger = |a: f64, b: f64| if b > a { b } else { a };
        // Independent lanes let the compiler vectorise.
        let ((gaps, last_gaps), (halves, last_halves)) = (gaps.as_chunks::<4>(), half_steps.as_chunks::<4>());
        let mut lanes = [0.0; 4];
        for (gaps, halves) in gaps.iter().zip(halves) {
            (0..4).for_each(|k| lanes[k] = larger(lanes[k], gaps[k].abs() + halves[k]));
        }
        last_gaps.iter().zip(last_halves).map(|(gap, half)| gap.abs() + half).chain(lanes).fold(0.0, larger)
    }

    /// The distance, from the result of `gaps`. It is infinite if that holds a NaN.
    pub fn distance(&self, gaps: &[f64]) -> f64 {
        let largest = Self::largest(&gaps[..self.half_steps.len()], &self.half_steps);
        if gaps.iter().fold(true, |finite, gap| finite & gap.is_finite()) { largest } else { f64::INFINITY }
    }
}
