//! From coordinates and conditions to a law, with derivatives. It holds no data.

use std::ops::Range;
use std::sync::Arc;

use lifedist_core::kernel::{Chart, Formulas, Jet, Logarithm, Term};
use lifedist_core::{Law, Model, Real};
use smallvec::SmallVec;

use super::basis::Basis;
use super::conditional::Form;
use super::conditions::Conditions;
use super::covariates::{Covariate, Covariates, Values};
use super::encoding::Encoding;
use super::plan::Subject;
use super::terms::Terms;
use crate::solver::dot;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Predictor {
    pub subject: Subject,
    pub terms: Arc<Terms>,
    pub encoding: Encoding,
    pub basis: Basis,
    /// The place of its first coordinate.
    pub first: usize,
}

impl Predictor {
    pub fn coordinates(&self) -> Range<usize> {
        self.first..self.first + self.encoding.columns.len()
    }
}

/// The family of a regression.
#[derive(Clone, Debug)]
pub(super) struct Laws {
    /// The parameters without terms, whose coordinates come first. It fixes each of the others at
    /// the value to whose link its predictor is added.
    pub chart: Chart,
    pub form: Option<Form>,
    pub conditional: Model,
    /// A typical time. In the `ph` form the predictor is ln H there, less the change that terms on
    /// parameters make. The intercept then does not depend on the shapes, whatever the unit of time.
    pub anchor: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Equation {
    /// `None` for the Cox model.
    pub laws: Option<Laws>,
    pub predictors: Arc<[Predictor]>,
}

/// Some conditions in the orthonormal columns: the row and the offset of each predictor.
#[derive(Clone, Debug)]
pub(super) struct Site(pub Vec<(Vec<f64>, f64)>);

/// The link of the parameter at this place.
#[derive(Clone, Copy, PartialEq)]
struct LinkOf(usize);

impl Term<0> for LinkOf {
    fn formula<R: Real>(&self, law: Formulas<R>, []: [R; 0]) -> R {
        law.model().parameters()[self.0].link(law.parameter(self.0))
    }
}

impl Laws {
    pub fn model(&self) -> &Model {
        self.chart.model()
    }

    /// A function of the coordinates of the chart, as one of all.
    fn widened(&self, z: &[f64], of_chart: impl FnOnce(&[f64]) -> Jet) -> Jet {
        let mut jet = Jet::constant(0.0, z.len());
        jet.add_block(0, &of_chart(&z[..self.chart.dimension()]), 1.0);
        jet
    }

    /// What the `subject` is where its predictor, if it has one, is 0.
    pub fn origin(&self, subject: Subject, z: &[f64]) -> Jet {
        match (subject, self.anchor) {
            (Subject::Parameter(index), _) => self.widened(z, |own| self.chart.jet(LinkOf(index), own, [])),
            (Subject::Effect, None) => Jet::constant(0.0, z.len()),
            (Subject::Effect, Some(anchor)) => {
                let mut jet =
                    self.widened(z, |own| self.chart.jet(Logarithm::CumulativeHazard, own, [anchor]));
                jet *= -1.0;
                jet
            }
        }
    }

    /// The subjects in the order of the parameters of the conditional model.
    pub fn subjects(&self) -> impl Iterator<Item = Subject> + use<> {
        (0..self.model().parameters().len()).map(Subject::Parameter).chain([Subject::Effect])
    }

    /// The law of the family itself whose parameters have these `links`, if they give a valid one.
    pub fn base(&self, links: &[f64]) -> Result<Law> {
        let values =
            self.model().parameters().iter().zip(links).map(|(parameter, &link)| parameter.unlink(link));
        Ok(self.model().law_from_values(&Vec::from_iter(values))?)
    }
}

impl Equation {
    pub fn dimension(&self) -> usize {
        let own = || self.laws.as_ref().map_or(0, |laws| laws.chart.dimension());
        self.predictors.last().map_or_else(own, |last| last.coordinates().end)
    }

    pub fn form(&self) -> Option<Form> {
        self.laws.as_ref().map_or(Some(Form::Cox), |laws| laws.form)
    }

    pub fn has_parameter_terms(&self) -> bool {
        self.predictors
            .iter()
            .any(|predictor| predictor.subject != Subject::Effect && !predictor.terms.is_empty())
    }

    /// The name of a predictor on `subject`: that of the form, or of the parameter.
    pub fn name_of(&self, subject: Subject) -> &str {
        match (subject, &self.laws) {
            (Subject::Parameter(index), Some(laws)) => laws.model().parameters()[index].name(),
            _ => self.form().unwrap_or_default().name(),
        }
    }

    /// The site of the covariates at `place`.
    pub fn site(&self, values: &[Values], place: u32) -> Site {
        let of = |Predictor { encoding, basis, .. }: &Predictor| {
            let (mut row, mut offset) = (vec![0.0; encoding.columns.len()], [0.0]);
            encoding
                .columns
                .iter()
                .zip(row.chunks_mut(1))
                .for_each(|(column, entry)| column.fill(values, &[place], entry));
            encoding.fill_offset(values, &[place], &mut offset);
            (basis.of_row(&row), offset[0])
        };
        Site(self.predictors.iter().map(of).collect())
    }

    pub fn site_at(&self, tested: &[Covariate], conditions: &Conditions) -> Result<Site> {
        let values = Covariates::values_at(tested, conditions)?;
        match self.predictors.iter().find_map(|predictor| predictor.encoding.fault(tested, &values, 0)) {
            Some(fault) => Err(Error::Terms(fault)),
            None => Ok(self.site(&values, 0)),
        }
    }

    /// Adds the predictor on `subject` at `site` to `jet`, and says whether there is one.
    pub fn add_predictor(&self, subject: Subject, z: &[f64], site: &Site, jet: &mut Jet) -> bool {
        let found = self.predictors.iter().zip(&site.0).find(|(predictor, _)| predictor.subject == subject);
        let Some((predictor, (row, offset))) = found else { return false };
        *jet += offset + dot(row, &z[predictor.coordinates()]);
        jet.gradient_mut()[predictor.coordinates()]
            .iter_mut()
            .zip(row)
            .for_each(|(slope, entry)| *slope += entry);
        true
    }

    /// The parameters of the conditional model at `site`.
    pub fn links(&self, laws: &Laws, z: &[f64], site: &Site) -> SmallVec<[f64; 8]> {
        let (values, model) = (laws.chart.parameters(&z[..laws.chart.dimension()]), laws.model());
        let mut links: SmallVec<[f64; 8]> =
            model.parameters().iter().zip(&values).map(|(parameter, &value)| parameter.link(value)).collect();
        links.push(
            laws.anchor
                .map_or(0.0, |anchor| -lifedist_core::Family::ln_cumulative_hazard(model, &values, anchor)),
        );
        for (predictor, (row, offset)) in self.predictors.iter().zip(&site.0) {
            let index = if let Subject::Parameter(index) = predictor.subject { index } else { values.len() };
            links[index] += offset + dot(row, &z[predictor.coordinates()]);
        }
        links
    }

    /// The law at `site`, of the conditional model.
    pub fn law(&self, z: &[f64], site: &Site) -> Result<Law> {
        let laws = self.laws.as_ref().ok_or_else(|| Error::Unsuitable("the Cox model has no law".into()))?;
        Ok(laws.conditional.law_from_values(&self.links(laws, z, site))?)
    }

    /// A function of the law at `site`, which `of_law` gives on a chart of the conditional model.
    /// Unless `has_effect`, that law has an effect of 0.
    pub fn through_law(
        &self,
        z: &[f64],
        site: &Site,
        has_effect: bool,
        of_law: impl FnOnce(&Chart, &[f64]) -> Option<Jet>,
    ) -> Option<Jet> {
        let laws = self.laws.as_ref()?;
        let (mut fixed, mut inner) = (SmallVec::<[Option<f64>; 8]>::new(), Vec::new());
        for subject in laws.subjects().filter(|&subject| has_effect || subject != Subject::Effect) {
            let mut link = laws.origin(subject, z);
            let is_free = matches!(subject, Subject::Parameter(index) if laws.chart.is_free(index));
            let varies = self.add_predictor(subject, z, site, &mut link) || is_free;
            fixed.push((!varies).then(|| link.value()));
            inner.extend(varies.then_some(link));
        }
        fixed.extend((!has_effect).then_some(Some(0.0)));
        let point: SmallVec<[f64; 8]> = inner.iter().map(Jet::value).collect();
        Some(of_law(&Chart::natural(&laws.conditional, &fixed), &point)?.compose(&inner, z.len()))
    }
}
