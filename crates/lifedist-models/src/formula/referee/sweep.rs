//! The parameters at which a family is tried.

use lifedist_core::internal::rounded;

use crate::prelude::*;
use lifedist_core::{Law, Parameter};

/// A sequence of points that fills a cube evenly in any number of dimensions.
pub struct EvenSpread {
    steps: Vec<f64>,
}

impl EvenSpread {
    pub fn new(dimensions: usize) -> Self {
        // The steps are the inverse powers of the root of x^(d + 1) = x + 1, the golden ratio for d = 1.
        let root = (0..12).fold(1.5_f64, |x, _| (1.0 + x).powf((dimensions as f64 + 1.0).recip()));
        Self { steps: (1..=dimensions as i32).map(|j| root.powi(-j)).collect() }
    }

    /// The shares of the `k`th point.
    pub fn point(&self, k: usize) -> impl Iterator<Item = f64> {
        self.steps.iter().map(move |step| (0.5 + k as f64 * step).fract())
    }
}

/// Some ordinary times, with a median near 1 or, in the unit interval, near one half.
pub fn reference_sample(support: Support) -> Option<Sample> {
    let times = (1..=20).map(|i| -(1.0 - f64::from(i) / 21.0).ln() * 1.4);
    Sample::complete(times.map(|t| if support == Support::Unit { t / (1.0 + t) } else { t })).ok()
}

/// The value at this `position` on the whole line, which is 1 or the middle of the range at 0.
fn value_at(parameter: &Parameter, position: f64) -> f64 {
    match (parameter.range(), parameter.domain()) {
        (_, Domain::Floor) => 0.9 * position.logistic(),
        (_, Domain::Threshold) => 0.9 - (-position).exp(),
        (_, Domain::Ceiling) => 1.0 + position.exp(),
        ((f64::NEG_INFINITY, f64::INFINITY), _) => position,
        ((lower, f64::INFINITY), _) => lower + position.exp(),
        ((f64::NEG_INFINITY, upper), _) => upper - (-position).exp(),
        ((lower, upper), _) => lower + (upper - lower) * (1.5 * position).logistic(),
    }
}

/// The `k`th set of parameters within this `reach`, in few digits so that a message can quote it.
///
/// Round values are avoided, since many formulas are 0/0 at one and papers treat it apart.
pub fn parameters(model: &Model, k: usize, reach: f64) -> Vec<f64> {
    let value = |(parameter, share): (&Parameter, f64)| {
        let value = value_at(parameter, reach * (2.0 * share - 1.0));
        let short = rounded(value, 3).parse().ok();
        short.filter(|&short: &f64| parameter.allows(short) && (2.0 * short).fract() != 0.0).unwrap_or(value)
    };
    model.parameters().iter().zip(EvenSpread::new(model.parameters().len()).point(k + 1)).map(value).collect()
}

/// The laws among the first sets of parameters within this `reach`.
pub fn laws(model: &Model, reach: f64) -> impl Iterator<Item = Law> {
    const MOST_TRIED: usize = 60;
    let count = if model.parameters().is_empty() { 1 } else { MOST_TRIED };
    (0..count).filter_map(move |k| model.law_from_values(&parameters(model, k, reach)).ok())
}

/// Laws with parameters near 1 where there are such, and else with any.
pub fn ordinary_laws(model: &Model) -> impl Iterator<Item = Law> {
    laws(model, 0.8).chain(laws(model, 4.0))
}

/// Sets of parameters within each of the `reaches` in turn.
pub fn sweep(model: &Model, reaches: &[f64]) -> Vec<Vec<f64>> {
    let count = [1, 25, 75].get(model.parameters().len()).copied().unwrap_or(150);
    let reaches = if model.parameters().is_empty() { &[0.0] } else { reaches };
    reaches.iter().flat_map(|&reach| (0..count).map(move |k| parameters(model, k, reach))).collect()
}

/// Sets with some round values, at which a family often has a special case such as a constant hazard.
pub fn round_sweep(model: &Model) -> Vec<Vec<f64>> {
    const POSITIONS: [f64; 5] = [0.0, 0.0, 0.0, -std::f64::consts::LN_2, std::f64::consts::LN_2];
    let value = |k: usize, (parameter, share): (&Parameter, f64)| match (
        parameter.domain(),
        POSITIONS[if k == 0 { 0 } else { (5.0 * share) as usize % 5 }],
    ) {
        (Domain::Real, position) => (1.5 * position).round() + f64::from(k % 2 == 1),
        (_, position) => value_at(parameter, position),
    };
    let set = |k: usize| {
        model
            .parameters()
            .iter()
            .zip(EvenSpread::new(model.parameters().len()).point(k))
            .map(|pair| value(k, pair))
            .collect()
    };
    (0..40).map(set).collect()
}

/// Times across the body and both tails of `law`, each with its log-odds. Some may be missing if
/// they lie beyond the doubles.
pub fn landmarks(law: &Law) -> Vec<(f64, f64)> {
    /// A time this near an end, as a share of it, has too few digits left.
    const NEAR_END: f64 = 1e-6;
    let (lower, upper) = law.ends();
    let times = law.times_at((-14..=14).map(|k| Tails::from_ln_odds(1.5 * (f64::from(k) / 5.0).sinh())));
    let is_clear =
        |t: &f64| (1e-100..1e100).contains(&t.abs()) && (t - lower).min(upper - t) > NEAR_END * t.abs();
    let points = times
        .into_iter()
        .flatten()
        .filter(is_clear)
        .filter_map(|t| Some((t, law.ln_tails(t).ok()?.ln_odds())));
    points.filter(|point| point.1.is_finite()).collect()
}
