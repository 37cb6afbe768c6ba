//! The general modified Lindley family.

use lifedist_core::numeric::integrate;

use super::wrapping;
use crate::prelude::*;

/// The function w of a [`LindleyFamily`].
pub trait Weight: Send + Sync + 'static {
    /// Its name and parameters, of which there may be none. The support is not used.
    fn describe(&self) -> Description;

    /// w(t), and t times its derivative.
    fn value_and_slope<R: Real>(&self, p: &[R], t: R) -> (R, R);

    /// Rough parameters for the data.
    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>>;
}

/// The functions w that the literature lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ListedWeight {
    /// exp(-lambda t).
    Exponential,
    /// (1 + t^a)^-b.
    Fractional,
    /// (1 + t^a)^-b exp(-lambda t).
    Product,
    /// (1 - exp(-t)) (1 + exp(-t))^-a, which gives a law only if theta is large enough.
    FractionExponential,
    /// The survival function of any law on t > 0.
    Survival(Model),
}

impl Weight for ListedWeight {
    fn describe(&self) -> Description {
        let named = |name: &str| Description::new(name, Support::Positive);
        match self {
            Self::Exponential => named("exponential").with_positive(["lambda"]),
            Self::Fractional => named("fractional").with_positive(["a", "b"]),
            Self::Product => named("product").with_positive(["a", "b", "lambda"]),
            Self::FractionExponential => named("fraction-exponential").with_positive(["a"]),
            Self::Survival(model) => wrapping("survival", model.description()),
        }
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let rate = data.anchor().0.recip();
        match self {
            Self::Exponential => vec![vec![rate], vec![0.1 * rate]],
            Self::Fractional => vec![vec![1.0, 1.0], vec![2.0, 0.1]],
            Self::Product => vec![vec![1.0, 1.0, rate], vec![2.0, 0.1, 0.1 * rate]],
            Self::FractionExponential => vec![vec![1.0]],
            Self::Survival(model) => model.starts(data),
        }
    }

    fn value_and_slope<R: Real>(&self, p: &[R], t: R) -> (R, R) {
        let [a, b, lambda] = unpack(p);
        // Each gives ln w and its derivative in ln t.
        let fractional = || (-b * (a * t.ln()).ln_1p_exp(), -a * b * (a * t.ln()).logistic());
        let (ln_w, elasticity) = match self {
            Self::Exponential => (-a * t, -a * t),
            Self::Fractional => fractional(),
            Self::Product => (fractional().0 - lambda * t, fractional().1 - lambda * t),
            Self::FractionExponential => {
                ((-t).ln_1m_exp() - a * (-t).ln_1p_exp(), t / t.exp_m1() + a * t * (-t).logistic())
            }
            Self::Survival(model) => {
                return (model.ln_tails(p, t).ln_sf.exp(), -(model.ln_pdf(p, t) + t.ln()).exp());
            }
        };
        (ln_w.exp(), ln_w.exp() * elasticity)
    }
}

/// S = (1 + theta t w(t) / (1 + theta)) exp(-theta t). The parameters are `theta`, then those of w.
///
/// Not every w gives a law, so each set of parameters is checked when a law is made of it.
#[derive(Clone, Debug)]
pub struct LindleyFamily<W>(W);

impl<W: Weight> LindleyFamily<W> {
    /// The family with this w.
    pub const fn new(weight: W) -> Self {
        Self(weight)
    }

    fn weight<R: Real>(&self, p: &[R], t: R) -> (R, R) {
        self.0.value_and_slope(p.get(1..).unwrap_or_default(), t)
    }

    /// The factor of the density whose sign decides whether it is one.
    fn bracket<R: Real>(&self, p: &[R], t: R) -> R {
        let ([theta], (w, slope)) = (unpack(p), self.weight(p, t));
        theta * t * w - slope + (-w + 1.0) + theta
    }
}

impl<W: Weight> Family for LindleyFamily<W> {
    fn describe(&self) -> Description {
        let weight = self.0.describe();
        Description::new(format!("lindley-family({})", weight.name()), Support::Positive)
            .with_positive(["theta"])
            .with_parameters_of(&weight, "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        theta.ln() - theta.ln_1p() - theta * t + self.bracket(p, t).ln()
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let [theta] = unpack(p);
        let excess = theta * t * self.weight(p, t).0 / (theta + 1.0);
        Tails::from_ln_sf(excess.if_below(f64::INFINITY, excess.ln_1p(), 0.0) - theta * t)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let (t, tails) = data.anchor();
        self.0.starts(data).into_iter().map(|start| [vec![-1.5 * tails.ln_sf / t], start].concat()).collect()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [theta] = unpack(p);
        theta.ln() + (self.bracket(p, t) / (theta * t * self.weight(p, t).0 + theta + 1.0)).ln()
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        let ([theta], w) = (unpack(p), |t: f64| self.weight(p, t).0);
        let vanishes = |x: f64| x.abs() < 1e-9;
        if !vanishes(1e-200 * w(1e-200)) {
            return Err("t w(t) must tend to 0 as t does".into());
        }
        if !vanishes(w(500.0 / theta) * (-500.0_f64).exp()) {
            return Err("t w(t) exp(-theta t) must tend to 0 as t grows".into());
        }
        let mut times = (-3000..=650).map(|k| (f64::from(k) / 100.0).exp() / theta);
        if let Some(t) = times.find(|&t| self.bracket(p, t) < 0.0 || self.bracket(p, t).is_nan()) {
            return Err(format!("this w gives a negative density at t = {t:.4e}"));
        }
        for ln_t in [-3.0, -1.0, 1.0].map(|k| k - theta.ln()) {
            let rise = integrate(|u| self.weight(p, u.exp()).1, &[ln_t, ln_t + 2.0]).unwrap_or(f64::NAN);
            let (from, to) = (w(ln_t.exp()), w((ln_t + 2.0).exp()));
            if !vanishes(1e-3 * (to - from - rise) / (1.0 + from.abs() + to.abs())) {
                return Err("the slope given for w is not t times its derivative".into());
            }
        }
        Ok(())
    }
}
