//! Limiting laws whose support has an edge that the family itself lacks.

use crate::prelude::*;

/// `inside` above `edge`, and F = 0 up to it.
fn from<R: Real>(edge: R, t: R, inside: Tails<R>) -> Tails<R> {
    Tails::if_below(edge, t, inside, Tails::below_support())
}

/// An index and a threshold for a law whose cumulative hazard starts as index ln(t / threshold).
fn threshold_start(data: &Sketch) -> Vec<Vec<f64>> {
    let ((_, sdlog), first) = (data.line(Paper::Lognormal), data.sample().range().0);
    let first = data.sample().exact().times().first().copied().unwrap_or(first);
    vec![vec![0.5 / sdlog, first * (-0.05 * sdlog).exp()]]
}

pub struct Pareto;

impl Family for Pareto {
    fn describe(&self) -> Description {
        Description::new("pareto", Support::Positive)
            .with_positive(["index"])
            .with_parameter("threshold", Domain::Floor)
            .with_formula("S = (t/threshold)^-index")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [index, threshold] = unpack(p);
        threshold.if_below(t, index.ln() - t.ln() - index * (t / threshold).ln(), f64::NEG_INFINITY)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [index, threshold] = unpack(p);
        from(threshold, t, Tails::from_ln_sf(-index * (t / threshold).ln()))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        threshold_start(data)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        Some((unpack::<_, 2>(p)[1], f64::INFINITY))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [index, threshold] = unpack(p);
        Some(threshold * (-tails.ln_sf / index).exp())
    }
}

pub struct LateWeibull;

impl Family for LateWeibull {
    fn describe(&self) -> Description {
        Description::new("left-truncated-weibull", Support::Positive)
            .with_positive(["index"])
            .with_parameter("threshold", Domain::Floor)
            .with_formula("S = exp(1 - (t/threshold)^index)")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [index, threshold] = unpack(p);
        let w = index * (t / threshold).ln();
        threshold.if_below(t, index.ln() - t.ln() + w - w.exp_m1(), f64::NEG_INFINITY)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [index, threshold] = unpack(p);
        from(threshold, t, Tails::from_ln_sf(-(index * (t / threshold).ln()).exp_m1()))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        threshold_start(data)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        Pareto.ends(p)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [index, threshold] = unpack(p);
        Some(threshold * ((-tails.ln_sf).ln_1p() / index).exp())
    }
}

pub struct PowerFunction;

impl Family for PowerFunction {
    fn describe(&self) -> Description {
        Description::new("power-function", Support::Positive)
            .with_positive(["index"])
            .with_parameter("end", Domain::Ceiling)
            .with_formula("F = (t/end)^index")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [index, end] = unpack(p);
        t.if_below(end, index.ln() - t.ln() + index * (t / end).ln(), f64::NEG_INFINITY)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [index, end] = unpack(p);
        from(t, end, Tails::from_ln_sf(index * (t / end).ln())).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let [shape, _] = shape_and_scale(data, Paper::Weibull);
        vec![vec![0.8 * shape, data.sample().range().1 * (0.1 / shape).exp()]]
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let [_, end] = unpack(p);
        Some((0.0, end))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [index, end] = unpack(p);
        Some(end * (tails.ln_cdf / index).exp())
    }
}

pub struct PowerOfOdds;

impl Family for PowerOfOdds {
    fn describe(&self) -> Description {
        Description::new("power-of-odds", Support::Unit)
            .with_positive(["index"])
            .with_formula("F = (t/(1-t))^index, for t < 1/2")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [index] = unpack(p);
        t.if_below(0.5, index.ln() + index * t.logit() - t.ln() - (-t).ln_1p(), f64::NEG_INFINITY)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [index] = unpack(p);
        from(t, R::from(0.5), Tails::from_ln_sf(index * t.logit())).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        vec![vec![tails.ln_cdf / t.logit()]]
    }

    fn ends(&self, _: &[f64]) -> Option<(f64, f64)> {
        Some((0.0, 0.5))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [index] = unpack(p);
        Some((tails.ln_cdf / index).logistic())
    }
}
