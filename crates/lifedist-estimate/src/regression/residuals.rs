//! The residuals of a regression.

use lifedist_core::{Lifetime, Row};

use super::conditional::Form;
use super::covariates::stratum;
use super::curves::Curves;
use super::fitted::Fitted;
use super::likelihood::Stepped;
use super::solution::{Ending, Solution};
use crate::{Error, Result};

/// The residuals of one row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// The number of the row.
    pub row: usize,
    /// The row with each time t replaced by -ln S(t) under its own law (Cox and Snell 1968). If the
    /// model holds, these rows are a sample of the exponential law with mean 1.
    pub cox_snell: Row,
    /// Its lifetime on the probability axis of the family's paper, which for the Weibull and the
    /// lognormal law is (ln t - predictor) / sigma. Without a paper it is ln t - predictor in the `aft` form.
    pub standardised: Option<Lifetime>,
}

impl Fitted {
    pub fn each_residual(&self, visit: &mut dyn FnMut(Residual)) -> Result<()> {
        let (Solution { equation, z, ending, .. }, covariates) =
            (&self.solution, &self.experiment.covariates);
        if matches!(ending, Ending::Unfinished | Ending::Unbounded) {
            return Err(Error::Unsuitable("a fit without an estimate has no residuals".into()));
        }
        let effect = equation.predictors.first().map_or(&[][..], |predictor| &z[predictor.coordinates()]);
        let steps =
            self.experiment.steps.as_ref().map(|steps| (steps, Stepped::rates(&self.likelihood, effect)));
        let (curves, stratum) =
            (Curves::new(self), stratum(&self.plan.predictors[0].1, &covariates.tested, &covariates.values)?);
        let of_unit = |k: usize| {
            let (row, place) = (*self.units.row(k), self.units.places[k]);
            let site = equation.site(&covariates.values, place);
            let (cox_snell, standardised) = match (&equation.laws, &curves) {
                (Some(laws), _) => {
                    let mut links = equation.links(laws, z, &site);
                    let last = links.len() - 1;
                    links[last] = if steps.is_some() { 0.0 } else { links[last] };
                    let law = laws.conditional.law_from_values(&links)?;
                    let time =
                        |t: f64| steps.as_ref().map_or(t, |(steps, rates)| steps.exposure(place, rates, t));
                    let standardised = match laws.model().description().paper() {
                        Some(paper) => row.map(|t| {
                            law.ln_tails(time(t)).map_or(f64::NAN, |tails| paper.probability_axis(tails))
                        }),
                        None => {
                            row.map(|t| time(t).ln() - links[last]).filter(|_| laws.form == Some(Form::Aft))
                        }
                    };
                    (row.map(|t| law.cumulative_hazard(time(t)).unwrap_or(f64::NAN)), standardised)
                }
                (None, Some(curves)) => {
                    let curve = curves.at(&self.solution, &site, stratum(place))?;
                    (row.map(|t| curve.cumulative_hazard(t)), None)
                }
                (None, None) => (None, None),
            };
            let cox_snell = cox_snell
                .filter(|row| !row.lifetime.bounds().0.is_nan())
                .ok_or(lifedist_core::Error::Inaccurate("a residual"))?;
            Ok(Residual {
                row: self.units.number(k),
                cox_snell,
                standardised: standardised.map(|row| row.lifetime),
            })
        };
        (0..self.units.len()).map(of_unit).try_for_each(|residual: Result<_>| residual.map(&mut *visit))
    }
}
