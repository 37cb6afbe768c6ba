//! Where a search ended, and which quantities that determines. It holds no data.

use std::sync::Arc;

use lifedist_core::Law;
use lifedist_core::kernel::Jet;

use super::conditions::Conditions;
use super::covariates::Covariate;
use super::equation::Equation;
use super::intercept::within_family;
use super::target::Target;
use crate::solver::{Point, Square, dot};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Optimum,
    /// Some coefficients are infinite, and the rows that they do not touch determine the rest.
    Separated,
    /// The likelihood levels off as the law tends to a limit, or is flat.
    Limit,
    /// The search had to stop while the fit was still improving.
    Unfinished,
    Unbounded,
}

#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub equation: Arc<Equation>,
    /// At a boundary, a point so far along the way to it that the rest makes no difference.
    pub z: Point,
    pub ending: Ending,
    /// The covariance of the coordinates, if there are intervals. Only what is determined may use it.
    pub inverse: Option<Square>,
    /// Directions in which the likelihood does not change, each of about unit length.
    pub flat: Vec<Vec<f64>>,
    /// The direction in which the search was running away.
    pub heading: Vec<f64>,
}

/// A quantity is determined if less than this share of its gradient lies in a flat direction. The
/// directions of a separation are exact, and those of a limit only as good as the search.
const EXACTLY: f64 = 1e-5;
const NEARLY: f64 = 1e-3;
const SETTLED: f64 = 1e-7;

impl Solution {
    pub fn new(equation: Arc<Equation>, z: Point, ending: Ending, inverse: Option<Square>) -> Self {
        Self { equation, z, ending, inverse, flat: Vec::new(), heading: Vec::new() }
    }

    /// Whether the data determine a quantity with this `gradient`.
    pub fn determines(&self, gradient: &[f64]) -> bool {
        let share = match self.ending {
            Ending::Optimum | Ending::Separated => EXACTLY,
            Ending::Limit => NEARLY,
            Ending::Unfinished | Ending::Unbounded => return false,
        };
        self.flat.iter().all(|flat| dot(flat, gradient).abs() <= share * dot(gradient, gradient).sqrt())
    }

    /// The link of `target`, if it is finite and determined.
    pub fn link(&self, target: Target) -> Option<Jet> {
        self.equation.link(target, &self.z).filter(|link| {
            // A threshold that runs up against a time has settled, and all its gradient has vanished.
            let has_settled = self.ending == Ending::Limit
                && link.gradient().iter().all(|slope| slope.abs() < SETTLED * link.value().abs());
            has_settled || self.determines(link.gradient())
        })
    }

    /// 1 if `target` runs up along the heading, and -1 if it runs down.
    pub fn direction(&self, target: Target) -> Option<f64> {
        let link = self.equation.link(target, &self.z)?;
        let (slope, length) =
            (dot(link.gradient(), &self.heading), |vector: &[f64]| dot(vector, vector).sqrt());
        (slope.abs() > NEARLY * length(link.gradient()) * length(&self.heading)).then(|| slope.signum())
    }

    pub fn standard_error(&self, gradient: &[f64]) -> Option<f64> {
        Some(self.inverse.as_ref()?.form(gradient, gradient).max(0.0).sqrt())
    }

    /// The law at the conditions `at`: of the family itself if that holds it, and else of the conditional model.
    pub fn law_at(&self, tested: &[Covariate], at: &Conditions) -> Result<Law> {
        let site = self.equation.site_at(tested, at)?;
        let (law, laws) = (self.equation.law(&self.z, &site)?, self.equation.laws.as_ref());
        // A limited population may have no median.
        let is_known = self.ending == Ending::Optimum
            || [0.5, 1e-3].iter().any(|&p| self.link(Target::Life(&site, p)).is_some());
        if !is_known {
            return Err(Error::Unsuitable(format!("the data do not determine the law at {at}")));
        }
        let base = laws.map(|laws| laws.base(law.values())).transpose()?;
        let within = laws.filter(|_| self.ending != Ending::Limit).and_then(|laws| within_family(laws, &law));
        Ok(within.or(base.filter(|_| self.equation.form().is_none())).unwrap_or(law))
    }

    /// The name of a coefficient within a sentence.
    pub fn name(&self, predictor: &str, term: &str) -> String {
        match self.equation.form().map(|form| form.name()) {
            Some(form) if form == predictor => term.into(),
            _ if term == super::encoding::INTERCEPT => predictor.into(),
            _ => format!("{term} on {predictor}"),
        }
    }

    /// The coefficients that the data do not determine, each with its name within a sentence.
    pub fn undetermined(&self) -> Vec<(String, Target<'static>)> {
        let all = self.equation.coefficients().into_iter();
        all.filter(|&(.., target)| self.link(target).is_none())
            .map(|(predictor, term, target)| (self.name(predictor, term), target))
            .collect()
    }
}
