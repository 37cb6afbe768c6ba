//! The generalised extreme value law of maxima, smooth across shape 0.

use crate::prelude::*;

/// -ln(-ln F), and shape z, which is above -1 inside the support.
fn reduced<R: Real>(p: &[R], t: R) -> (R, R) {
    let [location, scale, shape] = unpack(p);
    let z = (t - location) / scale;
    let u = shape * z;
    let ln_1p_over_u: [f64; 9] = std::array::from_fn(|k| (-1.0_f64).powi(k as i32) / (k + 1) as f64);
    (u.abs().if_below(0.01, z * u.polynomial(&ln_1p_over_u), u.ln_1p() / shape), u)
}

/// The quantile of the law with location 0 and scale 1.
fn standard_quantile(shape: f64, tails: Tails) -> f64 {
    let y = Paper::Gumbel.probability_axis(tails);
    if shape == 0.0 { y } else { (shape * y).exp_m1() / shape }
}

pub struct Gev;

impl Family for Gev {
    fn describe(&self) -> Description {
        Description::new("gev", Support::Real)
            .parameter("location", Domain::Location)
            .positive(["scale"])
            .parameter("shape", Domain::Real)
            .formula("F = exp(-(1 + shape (t - location)/scale)^(-1/shape))")
            .hazard_shapes("rising, hump")
            .elsewhere("scipy: genextreme(-shape, location, scale)")
            .unbounded_likelihood()
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [_, scale, shape] = unpack(p);
        let (y, u) = reduced(p, t);
        (-u).if_below(1.0, -(shape + 1.0) * y - (-y).exp() - scale.ln(), f64::NEG_INFINITY)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [_, _, shape] = unpack(p);
        let (y, u) = reduced(p, t);
        let outside = Tails::if_below(shape, 0.0, Tails::below_support().flip(), Tails::below_support());
        Tails::if_below(-u, 1.0, Tails::from_ln_cumulative_hazard(-y).flip(), outside)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let ((t, tails), (low, high)) = (data.anchor(), data.sample().range());
        let start = |shape: f64| {
            let at_anchor = standard_quantile(shape, tails);
            // The end of the support must lie beyond the data.
            let reach = if shape > 0.0 { t - low } else { t - high } * shape / (1.0 + shape * at_anchor);
            let scale = (0.6 * data.spread()).max(1.3 * reach);
            vec![t - scale * at_anchor, scale, shape]
        };
        [0.1, -0.4, 0.7].map(start).into()
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let [location, scale, shape] = unpack(p);
        let end = location - scale / shape;
        Some((
            if shape > 0.0 { end } else { f64::NEG_INFINITY },
            if shape < 0.0 { end } else { f64::INFINITY },
        ))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let [location, scale, shape] = unpack(p);
        Some(location + scale * standard_quantile(shape, tails))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let [location, scale, shape] = unpack(p);
        Some(location + scale * standard_quantile(shape, Tails::from_ln_cdf((-1.0 - shape).min(0.0))))
    }
}
