//! A location shift.

use super::part::Part;
use super::{last_and_rest, with_each};
use crate::prelude::*;

/// The law of `location` + T. The parameters are those of the base, then `location`.
#[derive(Clone, Debug)]
pub struct Shifted<F>(Part<F>);

impl<F: Family> Shifted<F> {
    /// `base` with a location.
    pub fn new(base: F) -> Self {
        Self(Part::new(base))
    }

    fn has_threshold(&self) -> bool {
        self.0.description.support() != Support::Real
    }
}

impl<F: Family> Family for Shifted<F> {
    fn describe(&self) -> Description {
        let base = &self.0.description;
        let description =
            Description::new(format!("shifted({})", base.name()), Support::Real).with_parameters_of(base, "");
        // A density that can be infinite at its threshold sends the likelihood to infinity there.
        if self.has_threshold() {
            description.with_parameter("location", Domain::Threshold).with_unbounded_likelihood()
        } else {
            description.with_parameter("location", Domain::Location)
        }
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (location, p) = last_and_rest(p);
        self.0.ln_pdf(p, t - location, Support::Real)
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (location, p) = last_and_rest(p);
        self.0.ln_tails(p, t - location, Support::Real)
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let first = data.sample().exact().times().first().copied().unwrap_or(data.anchor().0);
        let from = |data: &Sketch, locations: &[f64]| {
            with_each(locations, |location| self.0.family.starts(&data.map(move |t| t - location)))
        };
        if !self.has_threshold() {
            return from(data, &[0.0]);
        }
        let mut starts = from(data, &[1.0, 0.1, 0.005, 10.0].map(|gap| first - gap * data.spread()));
        // A unit that entered or left earlier puts a corner in the objective, which can hold an optimum
        // near it. Late entries also hide early failures, so the law may be flatter than the data.
        let earliest = data.sample().range().0;
        if earliest < first {
            let flatter = data.map_tails(|tails| Tails::from_ln_odds(0.6 * tails.ln_odds()));
            starts.extend(
                [data, &flatter].into_iter().flat_map(|data| from(data, &[earliest - 0.002 * data.spread()])),
            );
        }
        starts
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let (location, p) = last_and_rest(p);
        self.0.ln_hazard(p, t - location, Support::Real)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let (location, p) = last_and_rest(p);
        let (lower, upper) = self.0.ends(p);
        Some((lower + location, upper + location))
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        let (location, p) = last_and_rest(p);
        !self.0.description.has_unbounded_likelihood()
            || sample.map(|t| t - location).is_ok_and(|moved| self.0.is_regular(p, &moved))
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        self.0.family.check(last_and_rest(p).1)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (location, p) = last_and_rest(p);
        Some(location + self.0.family.quantile(p, tails)?)
    }

    fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
        let (location, p) = last_and_rest(p);
        Some(location + self.0.family.quantile_formula(p, tails)?)
    }

    fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
        let (location, p) = last_and_rest(p);
        affine_moment(location, R::from(1.0), order, |k| self.0.family.moment(p, k))
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        let (location, p) = last_and_rest(p);
        Some(location + self.0.family.mode(p)?)
    }

    fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
        let (location, p) = last_and_rest(p);
        Some(location + self.0.family.draw(p, rng)?)
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.0.family.tail_index(last_and_rest(p).1)
    }
}
