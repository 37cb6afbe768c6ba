//! The stored form of a regression, which predicts again without the data.
//!
//! It keeps the orthonormal coordinates and not the coefficients, whose covariance has lost most of
//! its digits if a year stands beside its square. Every parameter is stored through its link, so the
//! format does not depend on the coordinates in which a release searches.

use std::sync::Arc;

use lifedist_core::internal::check_format;
use lifedist_core::kernel::{Chart, Jet};
use lifedist_core::{Law, LawRecord};
use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Questions};
use super::basis::Basis;
use super::conditional::{Form, conditional};
use super::conditions::Conditions;
use super::covariates::Covariate;
use super::curves::Curves;
use super::encoding::Encoding;
use super::equation::{Equation, Laws, Predictor};
use super::estimates::Estimates;
use super::fit::Regression;
use super::plan::Subject;
use super::region::Region;
use super::solution::{Ending, Solution};
use super::terms::Terms;
use super::warning::Warning;
use crate::solver::{Square, dot};
use crate::{Confidence, Error, IntervalKind, Result, Status};

const FORMAT: u32 = 1;

/// A regression as it is stored. Reading it back needs the formulas of its family, so it takes two
/// steps: deserialise the record, then [`restore`](Self::restore) it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegressionRecord {
    #[serde(deserialize_with = "check_format::<_, FORMAT>")]
    format: u32,
    form: Option<Form>,
    status: Status,
    /// The law of the family at the mean of the covariates. The predictors add to its links.
    law: Option<LawRecord>,
    predictors: Vec<StoredPredictor>,
    region: Region,
    /// The coordinates of each predictor in turn.
    coordinates: Vec<f64>,
    covariance: Option<Vec<Vec<f64>>>,
    /// The directions that the data do not determine, and whether they are those of a limit.
    flat: Vec<Vec<f64>>,
    is_limit: bool,
    curves: Option<Curves>,
    /// The number of failures, if they are too few for Wald intervals.
    few_failures: Option<u64>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredPredictor {
    /// `None` for that of the form.
    parameter: Option<String>,
    terms: String,
    has_intercept: bool,
    basis: Basis,
}

impl Regression {
    /// All that is needed to predict again, without the data.
    pub fn record(&self) -> Result<RegressionRecord> {
        RegressionRecord::new(self)
    }
}

impl RegressionRecord {
    fn new(regression: &Regression) -> Result<Self> {
        let fitted = regression.fitted();
        let Solution { equation, z, ending, inverse, flat, .. } = &fitted.solution;
        if matches!(ending, Ending::Unfinished | Ending::Unbounded) {
            return Err(Error::Unsuitable("a fit without an estimate cannot be stored".into()));
        }
        let links = equation
            .laws
            .as_ref()
            .map(|laws| (laws, equation.links(laws, z, &fitted.likelihood.centre(&equation.predictors))));
        let law = links.as_ref().map(|(laws, links)| laws.base(links)).transpose()?;
        // Each stored coordinate, as a function of those of the search.
        let (mut predictors, mut stored) = (Vec::new(), Vec::<Jet>::new());
        let subjects =
            equation.laws.iter().flat_map(Laws::subjects).filter(|&subject| subject != Subject::Effect);
        for subject in [Subject::Effect].into_iter().chain(subjects) {
            let mut origin =
                links.as_ref().map_or(Jet::constant(0.0, z.len()), |(laws, _)| laws.origin(subject, z));
            let (parameter, is_free) = match (subject, &links) {
                (Subject::Parameter(index), Some((laws, links))) => {
                    origin += -links[index];
                    (Some(equation.name_of(subject).to_owned()), laws.chart.is_free(index))
                }
                _ => (None, false),
            };
            match equation.predictors.iter().find(|predictor| predictor.subject == subject) {
                Some(predictor @ Predictor { terms, encoding, basis, .. }) => {
                    let (first, has_intercept) = (stored.len(), encoding.has_intercept());
                    stored.extend(predictor.coordinates().map(|i| Jet::linear(z[i], z.len(), i, &[1.0])));
                    if has_intercept {
                        stored[first].add_block(0, &origin, basis.unit().recip());
                    }
                    predictors.push(StoredPredictor {
                        parameter,
                        terms: terms.to_string(),
                        has_intercept,
                        basis: basis.clone(),
                    });
                }
                None if is_free => {
                    let basis = Basis { shift: vec![0.0], transform: vec![1.0] };
                    stored.push(origin);
                    predictors.push(StoredPredictor {
                        parameter,
                        terms: String::new(),
                        has_intercept: true,
                        basis,
                    });
                }
                None => {}
            }
        }
        let gradients = Vec::from_iter(stored.iter().map(Jet::gradient));
        Ok(Self {
            format: FORMAT,
            form: equation.form(),
            status: regression.status(),
            law: law.as_ref().map(LawRecord::from),
            predictors,
            region: regression.region().clone(),
            coordinates: stored.iter().map(Jet::value).collect(),
            covariance: inverse.as_ref().map(|inverse| inverse.transformed(&gradients)),
            flat: flat
                .iter()
                .map(|direction| gradients.iter().map(|gradient| dot(gradient, direction)).collect())
                .collect(),
            is_limit: *ending == Ending::Limit,
            curves: Curves::new(fitted),
            few_failures: (law.is_some() && fitted.has_few_failures())
                .then_some(fitted.likelihood.failures as u64),
            warnings: regression.warnings().iter().map(ToString::to_string).collect(),
        })
    }

    /// The regression, given a way to `restore` a stored law, such as `lifedist_models::restore`.
    pub fn restore(
        &self,
        restore: impl FnOnce(&LawRecord) -> lifedist_core::Result<Law>,
    ) -> Result<StoredRegression> {
        let damaged = || Error::Unsuitable("the stored regression is damaged: its parts do not agree".into());
        let law = self.law.as_ref().map(restore).transpose()?;
        let (mut predictors, mut size) = (Vec::<Predictor>::new(), 0);
        for StoredPredictor { parameter, terms, has_intercept, basis } in &self.predictors {
            let subject = match (parameter, &law) {
                (None, _) => Subject::Effect,
                (Some(name), Some(law)) => Subject::Parameter(law.model().position(name)?),
                (Some(_), None) => return Err(damaged()),
            };
            let terms: Terms = terms.parse()?;
            let encoding = Encoding::new(&terms, &self.region.tested, *has_intercept)?;
            let width = encoding.columns.len();
            if basis.shift.len() != width
                || basis.transform.len() != width * width
                || predictors.iter().any(|other| other.subject == subject)
            {
                return Err(damaged());
            }
            predictors.push(Predictor {
                subject,
                terms: Arc::new(terms),
                encoding,
                basis: basis.clone(),
                first: size,
            });
            size += width;
        }
        let rows = || self.covariance.iter().flatten().chain(&self.flat).chain([&self.coordinates]);
        let is_cox = self.form == Some(Form::Cox);
        let is_whole = rows().all(|row| row.len() == size)
            && self.covariance.as_ref().is_none_or(|rows| rows.len() == size)
            && self.region.tested.iter().all(|covariate| {
                covariate.range.map_or(!covariate.levels.is_empty(), |(low, high)| low <= high)
            })
            && is_cox == law.is_none()
            && self
                .curves
                .as_ref()
                .map_or(!is_cox, |curves| is_cox && predictors.len() == 1 && curves.has_dimension(size));
        if !is_whole {
            return Err(damaged());
        }
        let laws = law.map(|law| Laws {
            chart: Chart::at(&law),
            form: self.form,
            conditional: conditional(law.model(), self.form),
            anchor: None,
        });
        let ending = match (self.is_limit, self.flat.is_empty()) {
            (true, _) => Ending::Limit,
            (_, true) => Ending::Optimum,
            _ => Ending::Separated,
        };
        let inverse = self.covariance.as_ref().map(|rows| Square::from_fn(size, |i, j| rows[i][j]));
        let solution = Solution::new(
            Arc::new(Equation { laws, predictors: predictors.into() }),
            self.coordinates[..].into(),
            ending,
            inverse,
        );
        Ok(StoredRegression {
            solution: Solution { flat: self.flat.clone(), ..solution },
            record: self.clone(),
        })
    }
}

/// A regression that was stored. Without its data it has only Wald intervals, and no tests.
#[derive(Clone, Debug)]
pub struct StoredRegression {
    solution: Solution,
    record: RegressionRecord,
}

impl StoredRegression {
    /// The family, unless this is the Cox model. At a boundary it may be a limit of the one that was fitted.
    pub fn model(&self) -> Option<&lifedist_core::Model> {
        self.solution.equation.laws.as_ref().map(Laws::model)
    }

    /// See [`Regression::form`].
    pub fn form(&self) -> Option<Form> {
        self.record.form
    }

    /// See [`Regression::status`].
    pub fn status(&self) -> Status {
        self.record.status
    }

    /// See [`Regression::covariates`].
    pub fn covariates(&self) -> &[Covariate] {
        &self.record.region.tested
    }

    /// See [`Regression::law_at`].
    pub fn law_at(&self, at: &Conditions) -> Result<Law> {
        self.solution.law_at(self.covariates(), at)
    }

    /// See [`Regression::estimates`].
    pub fn estimates(&self, confidence: &Confidence, questions: &Questions) -> Result<Estimates> {
        if let Some(kind) = confidence.kind.filter(|&kind| kind != IntervalKind::Wald) {
            return Err(Error::Terms(format!(
                "a stored regression has no data, which a {kind} interval needs; fit it again"
            )));
        }
        let (record, misses) = (&self.record, confidence.misses()?);
        let agenda = Agenda::new(&self.solution, &record.region, record.curves.as_ref(), questions)?;
        let found = agenda
            .targets()
            .into_iter()
            .map(|target| self.solution.with_wald_interval(target, misses))
            .collect();
        let mut estimates = agenda.answers(found, misses)?;
        estimates.interval_kind = self.solution.inverse.as_ref().map(|_| IntervalKind::Wald);
        let few = record.few_failures.filter(|_| estimates.interval_kind.is_some()).map(|count| {
            format!(
                "with only {}, these Wald intervals are too short; calibrated ones need the data",
                lifedist_core::internal::plural(count, "failure")
            )
        });
        estimates.warnings.splice(
            0..0,
            record.warnings.iter().cloned().chain(few).map(|sentence| Warning::Stored { sentence }),
        );
        Ok(estimates)
    }
}
