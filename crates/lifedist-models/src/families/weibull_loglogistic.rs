//! The T-X law with a Weibull generator on a loglogistic base, linked by the cumulative hazard.

use std::f64::consts::E;

use crate::prelude::*;

pub struct WeibullLoglogistic;

impl Family for WeibullLoglogistic {
    fn describe(&self) -> Description {
        Description::new("weibull-loglogistic", Support::Positive)
            .with_positive(["shape", "scale", "beta"])
            .with_unbounded_likelihood()
            .with_formula("S = exp(-ln(1 + (t/scale)^shape)^beta)")
            .with_hazard_shapes("falling, hump")
            .with_working_parameters([Domain::Positive; 3])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.ln_hazard(p, t) + self.ln_tails(p, t).ln_sf
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [shape, scale, beta] = unpack(p);
        Tails::from_ln_cumulative_hazard(beta * (shape * (t.ln() - scale.ln())).ln_ln_1p_exp())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let start = |beta: f64| {
            let [shape, scale] =
                shape_and_scale(&data.map_tails(|tails| as_loglogistic(beta, tails)), Paper::Loglogistic);
            vec![shape, scale, beta]
        };
        let mut starts: Vec<Vec<f64>> = vec![start(1.0)];
        // With a steep base the law is a Weibull law whose hazard drops at the scale. That can suit
        // the gap after any middle failure, or with survivors the last.
        let ([shape, _], sample) = (shape_and_scale(data, Paper::Weibull), data.sample());
        let dropping_after = |share: f64, beta: f64| {
            let times = sample.exact().times();
            let time = times.get(((share * times.len() as f64) as usize).min(times.len().checked_sub(1)?))?;
            Some(vec![shape / beta, time * (0.03 / shape).exp(), beta])
        };
        // Among a few failures, each gap leaves an optimum of its own.
        let tenths = if sample.exact().len() <= 20 { 0..9 } else { 3..7 };
        starts.extend(tenths.filter_map(|tenth| dropping_after(0.1 * f64::from(tenth) + 0.05, 0.1)));
        starts.extend(dropping_after(1.0, 0.01).filter(|_| !sample.is_complete()));
        starts.extend([0.4, 20.0, 4.0].map(start));
        starts
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [shape, scale, beta] = unpack(p);
        let w = shape * (t.ln() - scale.ln());
        beta.ln() + shape.ln() - t.ln() + (beta - 1.0) * w.ln_ln_1p_exp() - (-w).ln_1p_exp()
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let [shape, scale, beta] = unpack(p);
        Some(scale * (as_loglogistic(beta, tails).ln_odds() / shape).exp())
    }

    fn limits(&self) -> Vec<Limit> {
        vec![Limit::new("beta grows without bound, and shape and scale fall to 0", super::weibull(), |p| {
            // Near w = ln(e - 1), ln(ln(1 + e^w)) is a straight line through 0 with slope 1 - 1/e.
            let ([weibull_shape, scale], shape) = (unpack(p), 1e-3_f64);
            vec![shape, scale * (E - 1.0).powf(-shape.recip()), weibull_shape / (shape * (1.0 - E.recip()))]
        })]
    }

    /// The time at which S = 1/e, shape times beta, and beta. The first two tend to the parameters
    /// of the Weibull limit, so the way there is straight.
    fn parameters_of_working<R: Real>(&self, working: &[R]) -> Vec<R> {
        let [life, steepness, beta] = unpack(working);
        let ln_shape = steepness.ln() - beta.ln();
        vec![ln_shape.exp(), (life.ln() - (-ln_shape).exp() * (E - 1.0).ln()).exp(), beta]
    }

    fn working_of_parameters(&self, p: &[f64]) -> Vec<f64> {
        let [shape, scale, beta] = unpack(p);
        vec![(scale.ln() + (E - 1.0).ln() / shape).exp(), shape * beta, beta]
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let [shape, _, beta] = unpack(p);
        Some(if beta == 1.0 {
            shape
        } else if beta > 1.0 {
            f64::INFINITY
        } else {
            0.0
        })
    }
}

/// The tails of the base law at the time where this law has `tails`.
fn as_loglogistic<R: Real>(beta: R, tails: Tails<R>) -> Tails<R> {
    Tails::from_ln_cumulative_hazard(tails.ln_cumulative_hazard() / beta)
}
