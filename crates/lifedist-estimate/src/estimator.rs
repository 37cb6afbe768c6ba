//! A model, a method and the fixed parameters: all that a fit needs besides the data.

use lifedist_core::kernel::{Chart, InstructionSet};
use lifedist_core::{Family, Model, Redundancy, Sample};
use smallvec::{SmallVec, smallvec};

use crate::{Error, Fit, Method, Result, Status, family_check, search};

/// Fits a model to samples. It needs no start and no rescaling, and can be used again and again.
#[derive(Clone, Debug)]
pub struct Estimator {
    model: Model,
    method: Method,
    fixed: SmallVec<[Option<f64>; 3]>,
    set: InstructionSet,
}

impl Estimator {
    /// Maximum likelihood for `model`, with every parameter free that data can determine.
    pub fn new(model: &Model) -> Self {
        let fixed = smallvec![None; model.parameters().len()];
        Self { model: model.clone(), method: Method::Mle, fixed, set: InstructionSet::default() }
    }

    /// Uses `method` instead.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Holds the parameter `name` at `value`.
    pub fn with_fixed(mut self, name: &str, value: f64) -> Result<Self> {
        let given = self.model.parameters().iter().zip(&self.fixed);
        let given = given.filter_map(|(parameter, &value)| Some((parameter.name(), value?)));
        self.fixed = self.model.assign(given.chain([(name, value)]))?.into();
        Ok(self)
    }

    /// Evaluates on these instructions instead of the fastest.
    #[must_use]
    #[doc(hidden)]
    pub fn with_instruction_set(self, set: InstructionSet) -> Self {
        Self { set, ..self }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// For each parameter, the value at which it is fixed, or held because it is redundant.
    pub fn fixed(&self) -> Vec<Option<f64>> {
        self.settled().into_vec()
    }

    fn settled(&self) -> SmallVec<[Option<f64>; 3]> {
        let mut fixed = SmallVec::from_slice(&self.fixed);
        for (index, redundancy) in self.held() {
            fixed[index] = Some(redundancy.value);
        }
        fixed
    }

    /// The redundancies that the user has not settled, each with the place of the parameter to hold.
    pub(crate) fn held(&self) -> impl Iterator<Item = (usize, &Redundancy)> {
        let description = self.model.description();
        // Sets can overlap, as in a*b*c, and holding one parameter settles every set that it is in.
        let mut already: SmallVec<[usize; 2]> = SmallVec::new();
        description.redundancies().iter().filter_map(move |redundancy| {
            let is_free = |index: usize| self.fixed[index].is_none() && !already.contains(&index);
            let is_open = redundancy.members().all(|name| description.position(name).is_some_and(is_free));
            let held = description.position(&redundancy.held).filter(|_| is_open)?;
            already.push(held);
            Some((held, redundancy))
        })
    }

    /// The estimator of another model by the same method, with nothing fixed.
    pub(crate) fn for_model(&self, model: &Model) -> Self {
        Self { method: self.method, set: self.set, ..Self::new(model) }
    }

    /// For a limited population whose fraction is free: the same estimator with every unit able to fail.
    pub(crate) fn unlimited(&self) -> Option<Self> {
        let (model, (fraction, fixed)) = (self.model.unlimited()?, self.fixed.split_last()?);
        fraction.is_none().then(|| Self { model, fixed: fixed.into(), ..self.clone() })
    }

    /// The fit to `sample`: a checked optimum, a flagged boundary, or an error with the cause.
    pub fn fit(&self, sample: &Sample) -> Result<Fit> {
        self.model.check_support(sample)?;
        if self.fixed.iter().skip(Chart::MOST_FREE).any(Option::is_none) {
            return Err(Error::Unsuitable(format!(
                "{} has {} parameters, but only the first {} can be estimated; fix the others",
                self.model,
                self.fixed.len(),
                Chart::MOST_FREE
            )));
        }
        let mut chart = self.chart(sample);
        let (free, exact) = (chart.dimension(), sample.exact());
        let none_lived = sample.last_alive_at() <= self.model.support().ends().0;
        if free > 0 && (sample.failures() == 0 || none_lived) {
            return Err(Error::AllCensored);
        }
        let is_one_time = sample.first_failure_by() == sample.last_alive_at();
        if free > 1 && is_one_time && exact.total() == sample.size() as f64 {
            return Err(Error::AllEqual(exact.times()[0]));
        }
        if sample.truncation_windows().total() == sample.size() as f64
            && let Some(base) = self.unlimited()
        {
            return Err(Error::Unsuitable(format!(
                "right-truncated rows hold only units that failed, so they cannot show what fraction can fail; fit {}, which then describes those that can",
                base.model
            )));
        }
        self.method.check(&self.model, free, sample)?;
        sample.afford(self.bytes_of_row(), "a fit to so many rows")?;
        let fit = match search::estimate(self, &mut chart, sample) {
            Ok(outcome) => Fit::new(self.clone(), sample.clone(), chart, outcome),
            Err(error) => Err(error),
        };
        match &fit {
            Ok(found) => {
                let optimum = (found.status() == Status::Converged).then(|| found.law());
                family_check::faults(&self.model, sample, optimum)?;
            }
            Err(error) => return Err(family_check::with_cause(error.clone(), &self.model, sample)),
        }
        fit
    }

    /// The most memory that a fit takes for each row, beside the sample.
    pub(crate) fn bytes_of_row(&self) -> f64 {
        if self.method == Method::Mle { 40.0 } else { 110.0 }
    }

    /// The coordinates in which a fit to `sample` is searched for.
    pub(crate) fn chart(&self, sample: &Sample) -> Chart {
        Chart::unconstrained(&self.model, &self.settled(), sample).with_instruction_set(self.set)
    }

    pub(crate) fn not_found(&self, reason: &'static str) -> Error {
        Error::NotFound { model: self.model.name().into(), method: self.method, reason }
    }
}
