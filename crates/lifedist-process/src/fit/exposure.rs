//! The spans of age in which systems run, and what the process expects of them.

use lifedist_core::Real;

use crate::power_law::ln_ratio;

/// Spans of age on the scale of x = ln(age / unit), with equal ones merged.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Exposure(Vec<Span>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    top: f64,
    /// Infinite for a system that runs from new.
    width: f64,
    systems: f64,
}

/// The law of the x of one failure, at some beta.
pub(super) struct Moments {
    pub mean: f64,
    pub variance: f64,
    /// The part of the variance that lies within spans.
    pub variance_within: f64,
    /// The rest of it.
    pub variance_between: f64,
}

impl Exposure {
    /// From pairs of ages, the second above the first.
    pub fn new(spans: impl IntoIterator<Item = (f64, f64)>, unit: f64) -> Self {
        let mut spans: Vec<(f64, f64)> = spans.into_iter().collect();
        spans.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let merged = spans.chunk_by(|a, b| a == b).map(|same| {
            let (from, to) = same[0];
            Span { top: ln_ratio(to, unit), width: ln_ratio(to, from), systems: same.len() as f64 }
        });
        Self(merged.collect())
    }

    /// Systems of these ages that all run on for e^`ln_wait` units.
    pub fn onward(ages: &[f64], ln_wait: f64, unit: f64) -> Self {
        let merged = ages.chunk_by(|a, b| a == b).map(|same| {
            let bottom = ln_ratio(same[0], unit);
            Span {
                top: bottom.ln_add_exp(ln_wait),
                width: (ln_wait - bottom).ln_1p_exp(),
                systems: same.len() as f64,
            }
        });
        Self(merged.collect())
    }

    /// The number of distinct spans.
    pub fn spans(&self) -> usize {
        self.0.len()
    }

    /// Whether all systems run from new to one age.
    pub fn is_common(&self) -> bool {
        matches!(self.0[..], [span] if span.width.is_infinite())
    }

    /// The logarithm of the expected number of failures if alpha were the unit.
    pub fn ln_mass(&self, beta: f64) -> f64 {
        let top = self.top();
        beta * top + self.0.iter().map(|span| span.mass(beta, top)).sum::<f64>().ln()
    }

    pub fn moments(&self, beta: f64) -> Moments {
        let top = self.top();
        let (mut total, mut mean, mut between, mut within) = (0.0, 0.0, 0.0, 0.0);
        for span in &self.0 {
            let (mass, (own_mean, own_variance)) = (span.mass(beta, top), span.moments(beta));
            if mass > 0.0 {
                total += mass;
                let distance = own_mean - mean;
                mean += distance * (mass / total);
                between += mass * distance * (own_mean - mean);
                within += mass * own_variance;
            }
        }
        Moments {
            mean,
            variance: (between + within) / total,
            variance_within: within / total,
            variance_between: between / total,
        }
    }

    fn top(&self) -> f64 {
        self.0.iter().fold(f64::NEG_INFINITY, |top, span| top.max(span.top))
    }
}

impl Span {
    fn mass(&self, beta: f64, top: f64) -> f64 {
        let share = if self.width.is_finite() { -(-beta * self.width).exp_m1() } else { 1.0 };
        self.systems * share * if self.top < top { (beta * (self.top - top)).exp() } else { 1.0 }
    }

    /// Below the top, x is exponential with rate beta, cut off at the width.
    fn moments(&self, beta: f64) -> (f64, f64) {
        let (width, x) = (self.width, beta * self.width);
        let (depth, variance) = if x > 50.0 {
            (1.0 / beta, 1.0 / (beta * beta))
        } else if x > 0.1 {
            ((1.0 - x / x.exp_m1()) / beta, (1.0 - (0.5 * x / (0.5 * x).sinh()).powi(2)) / (beta * beta))
        } else {
            let depth =
                0.5 - x * (x * x).polynomial(&[1.0 / 12.0, -1.0 / 720.0, 1.0 / 30_240.0, -1.0 / 1_209_600.0]);
            let variance = (x * x).polynomial(&[1.0 / 12.0, -1.0 / 240.0, 1.0 / 6048.0, -1.0 / 172_800.0]);
            (width * depth, width * width * variance)
        };
        (self.top - depth, variance)
    }
}
