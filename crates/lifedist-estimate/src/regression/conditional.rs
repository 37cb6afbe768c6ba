//! The law of one unit, given its predictors.

use lifedist_core::internal::names;
use lifedist_core::rand::Rng;
use lifedist_core::{Description, Domain, Family, Model, Real, Sketch, Tails};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// How the terms act on a life.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Form {
    /// Accelerated failure time: they multiply the life, so a positive coefficient lengthens it.
    #[default]
    Aft,
    /// Proportional hazards: they multiply the hazard, so a positive coefficient shortens the life.
    Ph,
    /// Proportional hazards without a law, by the partial likelihood of Cox (1972) with the ties of Efron (1977).
    Cox,
}

names!(Form, "form", { Aft => "aft", Ph => "ph", Cox => "cox" });

/// Past this ln H, a survival probability has underflowed even as a logarithm.
const LARGEST_LN_HAZARD: f64 = 700.0;

/// A family whose parameters are the links of those of `base`, and then the effect of the terms. In
/// these, no derivative overflows where the law itself is sound.
struct Conditional {
    base: Model,
    /// Without one, the effect does nothing.
    form: Option<Form>,
}

/// The model of the laws that `base` gives in this `form`.
pub(super) fn conditional(base: &Model, form: Option<Form>) -> Model {
    Model::tested(Conditional { base: base.clone(), form })
}

impl Conditional {
    /// The parameters of the base, and the effect.
    fn split<R: Real>(&self, p: &[R]) -> (SmallVec<[R; 6]>, R) {
        let values = self.base.parameters().iter().zip(p).map(|(parameter, &link)| parameter.unlink(link));
        (values.collect(), p.last().copied().unwrap_or(R::from(f64::NAN)))
    }
}

fn rescaled<R: Real>(t: R, effect: R) -> R {
    (t.ln() - effect).exp()
}

impl Family for Conditional {
    fn describe(&self) -> Description {
        let name = format!("{}-{}", self.base.name(), self.form.map_or("links", Form::name));
        let links = self.base.parameters().iter().map(|parameter| format!("link_of_{}", parameter.name()));
        let bare = Description::new(name, self.base.support()).with_limited_part_of(self.base.description());
        links.chain(["effect".into()]).fold(bare, |all, name| all.with_parameter(&name, Domain::Real))
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.ln_pdf(&own, t),
            Some(Form::Aft) => self.base.ln_pdf(&own, rescaled(t, effect)) - effect,
            Some(_) => self.ln_hazard(p, t) - self.ln_cumulative_hazard(p, t).exp(),
        }
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.ln_tails(&own, t),
            Some(Form::Aft) => self.base.ln_tails(&own, rescaled(t, effect)),
            Some(_) => Tails::from_ln_cumulative_hazard(self.ln_cumulative_hazard(p, t)),
        }
    }

    fn starts(&self, _: &Sketch) -> Vec<Vec<f64>> {
        Vec::new()
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.ln_hazard(&own, t),
            Some(Form::Aft) => self.base.ln_hazard(&own, rescaled(t, effect)) - effect,
            Some(_) => self.base.ln_hazard(&own, t) + effect,
        }
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.ln_cumulative_hazard(&own, t),
            Some(Form::Aft) => self.base.ln_cumulative_hazard(&own, rescaled(t, effect)),
            Some(_) => self.base.ln_cumulative_hazard(&own, t) + effect,
        }
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let (own, effect) = self.split(p);
        let ends = <[f64; 2]>::from(self.base.ends(&own)?);
        Some(if self.form == Some(Form::Aft) { ends.map(|end| rescaled(end, -effect)) } else { ends }.into())
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.quantile(&own, tails),
            Some(Form::Aft) => Some(rescaled(self.base.quantile(&own, tails)?, -effect)),
            Some(_) => {
                let ln_hazard =
                    Some(tails.ln_cumulative_hazard() - effect).filter(|&ln| ln < LARGEST_LN_HAZARD)?;
                self.base.quantile(&own, Tails::from_ln_cumulative_hazard(ln_hazard))
            }
        }
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.moment(&own, order),
            Some(Form::Aft) => Some(self.base.moment(&own, order)? * (effect * f64::from(order)).exp()),
            Some(_) => None,
        }
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        let (own, effect) = self.split(p);
        let index = self.base.tail_index(&own)?;
        Some(if self.form == Some(Form::Ph) { (index.ln() + effect).exp() } else { index })
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        let (own, effect) = self.split(p);
        match self.form {
            None => self.base.draw(&own, rng),
            Some(Form::Aft) => Some(rescaled(self.base.draw(&own, rng)?, -effect)),
            Some(_) => None,
        }
    }
}
