//! The models and laws that the battery runs over.

use std::sync::LazyLock;

use lifedist_core::kernel::Chart;
use lifedist_core::{Description, Family, Law, Model, Real, Sample, Sketch, Support, Tails};
use lifedist_models::generators::*;
use lifedist_models::*;

pub fn law(text: &str) -> Law {
    parse_law(text).unwrap()
}

pub fn made(family: impl Family, values: &[f64]) -> Law {
    Model::new(family).law_from_values(values).unwrap()
}

pub fn with_unit_scale(model: Model) -> Model {
    Model::new(Fixed::new(model, "scale", 1.0).unwrap())
}

pub fn at(law: &Law, ln_odds: f64) -> f64 {
    law.time_at(Tails::from_ln_odds(ln_odds)).unwrap_or_else(|error| panic!("{law} at {ln_odds}: {error}"))
}

/// The change of the log-odds over a few doubles about `t`, which no formula can be held below.
pub fn resolution(law: &Law, t: f64) -> f64 {
    if t.is_infinite() {
        return f64::INFINITY;
    }
    let step = (8.0 * f64::EPSILON * t.abs()).max(1e-305);
    let [below, above] = [t - step, t + step].map(|t| law.ln_tails(t).unwrap().ln_odds());
    if (above - below).is_finite() { above - below } else { f64::INFINITY }
}

/// Each generator on some base, and each link and listed weight.
pub fn generated() -> Vec<Model> {
    let weights = [
        ListedWeight::Exponential,
        ListedWeight::Fractional,
        ListedWeight::Product,
        ListedWeight::FractionExponential,
        ListedWeight::Survival(weibull()),
    ];
    let mut models = vec![
        Model::new(Exponentiated::new(lognormal())),
        Model::new(MarshallOlkin::new(normal())),
        Model::new(GammaFrailty::new(gamma())),
        Model::new(GammaFrailty::new(gompertz())),
        Model::new(Shifted::new(gamma())),
        Model::new(Unit::new(lognormal())),
        Model::new(SurvivalWeighted::new(rayleigh())),
        Model::new(Mixture::new(normal(), lognormal())),
        Model::new(Series::new(exponential(), lognormal())),
        Model::new(Parallel::new(exponential(), weibull())),
        Model::new(TX::new(with_unit_scale(weibull()), lindley(), Link::CumulativeHazard)),
        Model::new(TX::new(with_unit_scale(weibull()), exponential(), Link::Odds)),
        Model::new(TX::new(normal(), rayleigh(), Link::LnOdds)),
    ];
    models.extend(weights.map(|weight| Model::new(LindleyFamily::new(weight))));
    models
}

/// A wide sample near 1 and a narrower one in the thousands, or their likes on the unit interval.
fn samples(support: Support) -> [Sample; 2] {
    [(1.3, 0.8), (2500.0, 3.5)].map(|(scale, shape): (f64, f64)| {
        let times = (1..=40).map(|i| (-(1.0 - f64::from(i) / 41.0).ln()).powf(shape.recip()));
        let placed = |t: f64| if support == Support::Unit { t / (t + shape) } else { scale * t };
        Sample::complete(times.map(placed)).unwrap()
    })
}

/// The model's first start on each sample, and its last start moved a little.
pub fn laws_of(model: &Model) -> Vec<Law> {
    let mut laws = Vec::new();
    for (sample, turn) in samples(model.support()).iter().zip([1.0, -1.0]) {
        let (starts, chart) = (model.starts(&Sketch::new(sample)), Chart::unconstrained(model, &[], sample));
        let mut z = chart.coordinates(starts.last().unwrap());
        z.iter_mut().zip([0.2, -0.3, 0.1].iter().cycle()).for_each(|(z, step)| *z += turn * step);
        laws.extend(
            [&starts[0], &chart.parameters(&z)].map(|p| model.law_from_values(p)).into_iter().flatten(),
        );
    }
    assert!(laws.len() >= 2, "the starts of {model} give no laws");
    laws
}

pub static LAWS: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let limits = all().into_iter().flat_map(|model| model.limiting_laws().to_vec());
    let limits = limits.map(|limit| limit.model().clone()).filter(|model| by_name(model.name()).is_err());
    all().into_iter().chain(generated()).chain(limits).flat_map(|model| laws_of(&model)).collect()
});

/// The same law without any closed form.
pub fn bare(law: &Law) -> Law {
    made(Bare(law.model().clone()), law.values())
}

struct Bare(Model);

impl Family for Bare {
    fn describe(&self) -> Description {
        self.0.describe()
    }
    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_pdf(p, t)
    }
    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        self.0.ln_tails(p, t)
    }
    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.0.starts(data)
    }
    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.0.ends(p)
    }
}
