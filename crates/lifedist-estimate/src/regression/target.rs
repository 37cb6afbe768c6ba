//! What can be estimated from a regression, as a function of its coordinates.

use lifedist_core::kernel::{Jet, Logarithm};
use lifedist_core::{Real, Support, Tails};

use super::conditional::Form;
use super::equation::{Equation, Site};
use super::plan::Subject;
use crate::objective::{quantile, scaled_moment};
use crate::solver::dot;

/// Each is handled through a link that rises with it and has no ends, so that a life that is
/// extrapolated very far overflows only when it is shown.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target<'a> {
    /// The coefficient of a predictor and one of its columns.
    Coefficient(usize, usize),
    /// The link of the parameter at this place, which has no terms.
    Parameter(usize),
    Life(&'a Site, f64),
    Reliability(&'a Site, f64),
    Mean(&'a Site),
    /// The life at one site over that at another, or for the Cox model the hazard.
    Ratio(&'a Site, &'a Site, f64),
}

impl Equation {
    fn support(&self) -> Support {
        self.laws.as_ref().map_or(Support::Positive, |laws| laws.model().support())
    }

    /// Whether a ratio is the same at every share failed.
    pub fn has_one_ratio(&self) -> bool {
        matches!(self.form(), Some(Form::Aft | Form::Cox)) && !self.has_parameter_terms()
    }

    /// The coefficients, each with the name of its predictor and of its term.
    pub fn coefficients(&self) -> Vec<(&str, &str, Target<'static>)> {
        let others =
            self.laws.iter().flat_map(|laws| laws.subjects().filter(|&subject| subject != Subject::Effect));
        let of_subject = |subject: Subject| {
            let name = self.name_of(subject);
            match (
                self.predictors.iter().position(|predictor| predictor.subject == subject),
                subject,
                &self.laws,
            ) {
                // The partial likelihood does not depend on an intercept.
                (Some(k), ..) => Vec::from_iter(
                    (self.predictors[k]
                        .encoding
                        .columns
                        .iter()
                        .enumerate()
                        .skip(usize::from(self.laws.is_none())))
                    .map(|(j, column)| (name, column.name.as_str(), Target::Coefficient(k, j))),
                ),
                (None, Subject::Parameter(index), Some(laws)) if laws.chart.is_free(index) => {
                    vec![(name, super::encoding::INTERCEPT, Target::Parameter(index))]
                }
                _ => Vec::new(),
            }
        };
        [Subject::Effect].into_iter().chain(others).flat_map(of_subject).collect()
    }

    /// The link of `target` at the coordinates `z`, if it is finite there.
    pub fn link(&self, target: Target, z: &[f64]) -> Option<Jet> {
        let jet = match target {
            Target::Coefficient(k, column) => {
                let predictor = &self.predictors[k];
                let slopes = predictor.basis.coefficient(column);
                let mut jet =
                    Jet::linear(dot(&slopes, &z[predictor.coordinates()]), z.len(), predictor.first, &slopes);
                if let Some(laws) =
                    self.laws.as_ref().filter(|_| predictor.encoding.columns[column].term.is_none())
                {
                    jet += &laws.origin(predictor.subject, z);
                }
                jet
            }
            Target::Parameter(index) => self.laws.as_ref()?.origin(Subject::Parameter(index), z),
            Target::Life(site, p) => self.time(z, site, self.support(), Some(p))?,
            Target::Mean(site) => self.time(z, site, self.support(), None)?,
            Target::Reliability(site, t) => {
                let mut jet = self.through_law(z, site, true, |chart, at| {
                    Some(chart.jet(Logarithm::CumulativeHazard, at, [t]))
                })?;
                jet *= -1.0;
                jet
            }
            Target::Ratio(of, to, p) => {
                let ln_life = |site| {
                    if self.has_one_ratio() {
                        Some(self.effect(z, site))
                    } else {
                        self.time(z, site, Support::Positive, Some(p))
                    }
                };
                let mut jet = ln_life(to)?;
                jet *= -1.0;
                jet += &ln_life(of)?;
                jet
            }
        };
        jet.is_finite().then_some(jet)
    }

    /// The value of `target` whose link is `link`.
    pub fn unlinked(&self, target: Target, link: f64) -> f64 {
        match (target, self.support()) {
            (Target::Coefficient(..) | Target::Parameter(_), _) => link,
            (Target::Reliability(..), _) => (-(-link).exp()).exp(),
            (Target::Ratio(..), _) | (_, Support::Positive) => link.exp(),
            (_, Support::Unit) => link.logistic(),
            _ => link,
        }
    }

    /// The predictor of the form at `site`.
    pub fn effect(&self, z: &[f64], site: &Site) -> Jet {
        let mut jet = Jet::constant(0.0, z.len());
        self.add_predictor(Subject::Effect, z, site, &mut jet);
        jet
    }

    /// The life at the share `p`, or else the mean, through the link of times on `support`.
    fn time(&self, z: &[f64], site: &Site, support: Support, p: Option<f64>) -> Option<Jet> {
        let is_rescaled = self.form() == Some(Form::Aft);
        let mut jet = self.through_law(z, site, !is_rescaled, |chart, at| {
            let law = chart.model().law_from_values(&chart.parameters(at)).ok()?;
            // A unit near the time keeps its derivatives from overflowing.
            let unit = if support == Support::Positive { law.quantile(p.unwrap_or(0.5)).ok()? } else { 1.0 };
            let time = match p {
                _ if !(unit > 0.0 && unit.is_finite()) => None,
                Some(p) => quantile(chart, at, Tails::from_cdf(p), unit),
                None => scaled_moment(chart, at, 1, 0.0, unit),
            }?;
            let v = time.value();
            Some(match support {
                Support::Positive => time.chain(v.ln() + unit.ln(), v.recip(), -v.powi(-2)),
                Support::Unit => {
                    time.chain(v.logit(), (v * (1.0 - v)).recip(), (2.0 * v - 1.0) / (v * (1.0 - v)).powi(2))
                }
                _ => time,
            })
        })?;
        if is_rescaled {
            self.add_predictor(Subject::Effect, z, site, &mut jet);
        }
        Some(jet)
    }
}
