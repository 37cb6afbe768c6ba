//! Mixtures of the gamma laws with shapes 1, 2 and 3, behind the Lindley and ND families.

use rand::RngExt;

use crate::prelude::*;

/// Below this, 1 - S cancels and the cdf comes from a series.
pub(crate) const SERIES_BELOW: f64 = 0.2;

/// (e^y - 1 - y - y^2/2) / y^3, for y below `SERIES_BELOW`.
pub(crate) fn exp_beyond_square<R: Real>(y: R) -> R {
    let mut factorial = 2.0;
    let series: [f64; 10] = std::array::from_fn(|k| {
        factorial *= (k + 3) as f64;
        1.0 / factorial
    });
    y.polynomial(&series)
}

/// Keeps a polynomial in y from overflowing where it is lost beside e^-y anyway.
pub(crate) fn capped<R: Real>(y: R) -> R {
    y.if_below(1e100, y, 1e100)
}

/// The weights of the shapes 1, 2 and 3, all with rate 1.
pub(crate) struct ErlangMixture<R>([R; 3]);

impl<R: Real> ErlangMixture<R> {
    pub fn new(weights: [R; 3]) -> Self {
        Self(weights)
    }

    pub fn weights(&self) -> [R; 3] {
        self.0
    }

    pub fn ln_tails(&self, y: R, ln_y: R) -> Tails<R> {
        let [one, two, _] = self.0;
        let series = one + y * ((one + two) * 0.5 + y * exp_beyond_square(y));
        self.with_early_cdf(y, ln_y - y + series.ln())
    }

    fn with_early_cdf(&self, y: R, ln_cdf: R) -> Tails<R> {
        let [_, two, three] = self.0;
        let ln_sf = (capped(y) * (two + three + three * capped(y) * 0.5)).ln_1p() - y;
        Tails::if_below(y, SERIES_BELOW, Tails::from_ln_cdf(ln_cdf), Tails::from_ln_sf(ln_sf))
    }

    pub fn ln_hazard(&self, y: R) -> R {
        let ([one, two, three], y) = (self.0, capped(y));
        ((one + y * (two + three * y * 0.5)) / (y * (two + three + three * y * 0.5) + 1.0)).ln()
    }

    pub fn ln_moment(&self, order: R) -> R {
        let [one, two, three] = self.0;
        (order + 1.0).lgamma() + (one + (order + 1.0) * (two + three * (order + 2.0) * 0.5)).ln()
    }
}

impl ErlangMixture<f64> {
    pub fn mean_residual_life(&self, y: f64) -> f64 {
        let ([_, two, three], y) = (self.0, capped(y));
        1.0 + (two + three * (2.0 + y)) / (1.0 + y * (two + three + 0.5 * three * y))
    }

    pub fn draw(&self, rng: &mut dyn Rng) -> Option<f64> {
        let ([one, two, _], u) = (self.0, rng.random::<f64>());
        draw_gamma(1.0 + f64::from(u >= one) + f64::from(u >= one + two), rng)
    }
}

/// The law for which theta T^beta has shape 3 with probability `weight`, and shape 2 otherwise.
pub(crate) struct PowerOfErlangs<R> {
    ln_theta: R,
    beta: R,
    mixture: ErlangMixture<R>,
}

impl<R: Real> PowerOfErlangs<R> {
    pub fn new(ln_theta: R, beta: R, weight: R) -> Self {
        Self { ln_theta, beta, mixture: ErlangMixture([R::from(0.0), -weight + 1.0, weight]) }
    }

    pub fn ln_pdf(&self, t: R) -> R {
        let ([_, two, three], ln_y) = (self.mixture.0, self.ln_theta + self.beta * t.ln());
        self.beta.ln() - t.ln() + ln_y * 2.0 - ln_y.exp() + (two + three * capped(ln_y.exp()) * 0.5).ln()
    }

    pub fn ln_tails(&self, t: R) -> Tails<R> {
        let ln_y = self.ln_theta + self.beta * t.ln();
        let y = ln_y.exp();
        self.mixture
            .with_early_cdf(y, ln_y * 2.0 - y + (self.mixture.0[1] * 0.5 + y * exp_beyond_square(y)).ln())
    }

    pub fn ln_hazard(&self, t: R) -> R {
        let ln_y = self.ln_theta + self.beta * t.ln();
        let early = ln_y + self.mixture.0[1].ln();
        self.beta.ln() - t.ln() + ln_y + ln_y.if_below(-100.0, early, self.mixture.ln_hazard(ln_y.exp()))
    }

    pub fn moment(&self, order: u32) -> R {
        let power = self.beta.recip() * f64::from(order);
        (self.mixture.ln_moment(power) - power * self.ln_theta).exp()
    }
}

impl PowerOfErlangs<f64> {
    /// Rough values of theta and beta for a given weight.
    pub fn start(data: &Sketch, weight: f64) -> [f64; 2] {
        // A Weibull law with the same quantiles is close to a power of the gamma law.
        let ([shape, _], (t, tails)) = (shape_and_scale(data, Paper::Weibull), data.anchor());
        let beta = shape * (0.5 + 0.36 * tails.cdf());
        let y = -tails.ln_sf + (2.0 * tails.cdf() / (1.0 - 0.9 * weight)).sqrt();
        [y / t.powf(beta), beta]
    }

    pub fn draw(&self, rng: &mut dyn Rng) -> Option<f64> {
        Some(((self.mixture.draw(rng)?.ln() - self.ln_theta) / self.beta).exp())
    }
}
