//! The transformed-transformer construction.

use lifedist_core::{Row, Sample};

use super::part::Part;
use super::require_support;
use crate::prelude::*;

/// How a T-X law turns the cdf F of its base into a value of its generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// -ln(1 - F), for a generator on t > 0.
    CumulativeHazard,
    /// F / (1 - F), for a generator on t > 0.
    Odds,
    /// ln(F / (1 - F)), for a generator on the whole line.
    LnOdds,
}

impl Link {
    fn apply<R: Real>(self, base: Tails<R>) -> R {
        match self {
            Self::CumulativeHazard => base.ln_cumulative_hazard().exp(),
            Self::Odds => base.ln_odds().exp(),
            Self::LnOdds => base.ln_odds(),
        }
    }

    fn invert(self, value: f64) -> Tails {
        match self {
            Self::CumulativeHazard => Tails::from_ln_sf(-value),
            Self::Odds => Tails::from_ln_odds(value.ln()),
            Self::LnOdds => Tails::from_ln_odds(value),
        }
    }
}

/// The cdf of a generator law, taken at a link of the cdf of a base law.
///
/// The parameters are those of the base, then those of the generator. A scale in both is often
/// redundant: set one with [`Fixed`](super::Fixed).
#[derive(Clone, Debug)]
pub struct TX<G, F> {
    generator: Part<G>,
    base: Part<F>,
    link: Link,
}

impl<G: Family, F: Family> TX<G, F> {
    /// The T-X family with this generator T and base X.
    pub fn new(generator: G, base: F, link: Link) -> Self {
        Self { generator: Part::new(generator), base: Part::new(base), link }
    }

    fn split<'a, R>(&self, p: &'a [R]) -> (&'a [R], &'a [R]) {
        self.base.split(p)
    }
}

impl<G: Family, F: Family> Family for TX<G, F> {
    fn describe(&self) -> Description {
        let (generator, base) = (&self.generator.description, &self.base.description);
        let link = match self.link {
            Link::CumulativeHazard => "cumulative-hazard",
            Link::Odds => "odds",
            Link::LnOdds => "ln-odds",
        };
        Description::new(format!("t-x({},{},{link})", generator.name, base.name), base.support)
            .including(base, "")
            .including(generator, "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (of_base, of_generator) = self.split(p);
        let base = self.base.family.ln_tails(of_base, t);
        let ln_slope = self.base.family.ln_hazard(of_base, t)
            - match self.link {
                Link::CumulativeHazard => R::from(0.0),
                Link::Odds => base.ln_sf,
                Link::LnOdds => base.ln_cdf,
            };
        self.generator.ln_pdf(of_generator, self.link.apply(base), Support::Real) + ln_slope
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (of_base, of_generator) = self.split(p);
        let value = self.link.apply(self.base.family.ln_tails(of_base, t));
        let inside = self.generator.ln_tails(of_generator, value, Support::Real);
        let inside = Tails::if_below(value, f64::MIN, Tails::below_support(), inside);
        Tails::if_below(value, f64::INFINITY, inside, Tails::below_support().flip())
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        // Given the base, the linked times are a sample from the generator.
        let for_base = |of_base: Vec<f64>| {
            let linked = |row: Row| {
                let (lower, upper) = row.lifetime.bounds();
                let value = self.link.apply(self.base.ln_tails(&of_base, lower, Support::Real));
                (value.is_finite()).then(|| {
                    Row::between(value, if upper.is_finite() { value } else { upper }).with_count(row.count)
                })
            };
            let linked = Sample::new(data.sample().thinned(16).rows().filter_map(linked));
            let starts =
                linked.map(|linked| self.generator.family.starts(&Sketch::new(&linked))).unwrap_or_default();
            starts.into_iter().map(move |start| [of_base.clone(), start].concat())
        };
        let flatter = data.map_tails(|tails| Tails::from_ln_odds(0.4 * tails.ln_odds()));
        [data, &flatter]
            .into_iter()
            .flat_map(|data| self.base.family.starts(data))
            .flat_map(for_base)
            .collect()
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.base.family.ends(self.split(p).0)
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        let (of_base, of_generator) = self.split(p);
        require_support(
            &self.generator.description,
            if self.link == Link::LnOdds { Support::Real } else { Support::Positive },
        )?;
        self.base.family.check(of_base).and(self.generator.family.check(of_generator))
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (of_base, of_generator) = self.split(p);
        self.base
            .family
            .quantile(of_base, self.link.invert(self.generator.family.quantile(of_generator, tails)?))
    }
}
