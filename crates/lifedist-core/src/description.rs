//! What a family says about itself.

use crate::{Paper, Real, Support};

/// The range of a parameter, which also decides how a search moves in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Above 0.
    Positive,
    /// Any number, without a unit.
    Real,
    /// Between 0 and 1.
    Fraction,
    /// Any number, in the unit of the data.
    Location,
    /// Where the support begins. A fit keeps it below the first failure.
    Threshold,
    /// As `Threshold`, but above 0.
    Floor,
    /// Where a positive support ends. A fit keeps it above the last unit.
    Ceiling,
    /// Inside the [`range`](Parameter::range) of the parameter.
    Bounded,
}

impl Domain {
    /// Whether a law can have this value. [`Parameter::allows`] also knows the ends of a `Bounded` one.
    pub fn contains(self, value: f64) -> bool {
        match self {
            Self::Positive | Self::Floor | Self::Ceiling => value > 0.0 && value.is_finite(),
            Self::Real | Self::Location | Self::Threshold | Self::Bounded => value.is_finite(),
            Self::Fraction => value > 0.0 && value < 1.0,
        }
    }

    pub(crate) fn requirement(self) -> &'static str {
        match self {
            Self::Positive | Self::Floor | Self::Ceiling => "positive and finite",
            Self::Real | Self::Location | Self::Threshold | Self::Bounded => "finite",
            Self::Fraction => "between 0 and 1, ends excluded",
        }
    }
}

/// A parameter of a family.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    name: String,
    domain: Domain,
    /// The ends of a `Bounded` domain.
    bounds: (f64, f64),
}

pub(crate) const WHOLE_LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// Takes a value between two ends to the whole line: by its logarithm, its logit, or as it is.
pub(crate) fn linked<R: Real>(range: (f64, f64), value: R) -> R {
    match range {
        WHOLE_LINE => value,
        (lower, f64::INFINITY) => (value - lower).ln(),
        (f64::NEG_INFINITY, upper) => -(-value + upper).ln(),
        (lower, upper) => ((value - lower) / (-value + upper)).ln(),
    }
}

/// The inverse of [`linked`].
pub(crate) fn unlinked<R: Real>(range: (f64, f64), z: R) -> R {
    match range {
        WHOLE_LINE => z,
        (lower, f64::INFINITY) => z.exp() + lower,
        (f64::NEG_INFINITY, upper) => -(-z).exp() + upper,
        (lower, upper) => z.logistic() * (upper - lower) + lower,
    }
}

impl Parameter {
    /// `value` through the link that takes its range to the whole line.
    #[doc(hidden)]
    pub fn link<R: Real>(&self, value: R) -> R {
        linked(self.range(), value)
    }

    /// The value whose [`link`](Self::link) is `z`.
    #[doc(hidden)]
    pub fn unlink<R: Real>(&self, z: R) -> R {
        unlinked(self.range(), z)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its range.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// The ends of its range, which it cannot take itself.
    #[inline]
    pub fn range(&self) -> (f64, f64) {
        match self.domain {
            Domain::Positive | Domain::Floor | Domain::Ceiling => (0.0, f64::INFINITY),
            Domain::Real | Domain::Location | Domain::Threshold => WHOLE_LINE,
            Domain::Fraction => (0.0, 1.0),
            Domain::Bounded => self.bounds,
        }
    }

    /// Whether a law can have this value.
    #[inline]
    pub fn allows(&self, value: f64) -> bool {
        let (lower, upper) = self.range();
        value > lower && value < upper
    }
}

/// Two or more parameters that no data can tell apart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Redundancy {
    /// The parameter that a fit holds, unless one of them is fixed or held already.
    pub held: String,
    /// The value at which it is held.
    pub value: f64,
    /// The parameter that takes up its effect, or itself if it has no effect.
    pub partner: String,
    /// The combination that can be estimated, such as `c*beta`, or nothing.
    pub identifiable: String,
    /// Any further parameters that must change with the partner to take up the effect.
    pub others: Vec<String>,
}

impl Redundancy {
    /// The names of all its parameters.
    #[doc(hidden)]
    pub fn members(&self) -> impl Iterator<Item = &str> {
        [&self.held, &self.partner].into_iter().chain(&self.others).map(String::as_str)
    }
}

/// The name, parameters and traits of a family.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    name: String,
    support: Support,
    parameters: Vec<Parameter>,
    formula: String,
    hazard_shapes: String,
    elsewhere: String,
    paper: Option<Paper>,
    redundancies: Vec<Redundancy>,
    duplicate_of: Option<String>,
    has_unbounded_likelihood: bool,
    is_mixture: bool,
    pub(crate) has_limited_part: bool,
    pub(crate) working: Option<Vec<Domain>>,
    pub(crate) has_time_powers: bool,
    /// A bound on those powers, if they are constants and belong to positive parameters.
    pub(crate) largest_time_power: Option<f64>,
    definition: Option<String>,
    defect: Option<String>,
}

/// Reading a description.
impl Description {
    /// The name, in lower case with hyphens.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values that its laws can take.
    #[inline]
    pub fn support(&self) -> Support {
        self.support
    }

    /// The parameters, in the order that its formulas take them.
    #[inline]
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// A defining formula in plain text, or nothing.
    #[inline]
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// The shapes that its hazard can have, or nothing.
    #[inline]
    pub fn hazard_shapes(&self) -> &str {
        &self.hazard_shapes
    }

    /// The matching calls in other software, or nothing.
    #[inline]
    pub fn elsewhere(&self) -> &str {
        &self.elsewhere
    }

    /// The paper on which its laws are straight lines.
    #[inline]
    pub fn paper(&self) -> Option<Paper> {
        self.paper
    }

    /// The parameters that cannot all be estimated.
    #[inline]
    pub fn redundancies(&self) -> &[Redundancy] {
        &self.redundancies
    }

    /// The family of which this is only another way of writing.
    #[inline]
    pub fn duplicate_of(&self) -> Option<&str> {
        self.duplicate_of.as_deref()
    }

    /// Whether its laws are mixtures, whose gain in likelihood the information criteria overrate.
    #[doc(hidden)]
    pub fn is_mixture(&self) -> bool {
        self.is_mixture
    }

    /// Whether the likelihood of any sample can be sent to infinity.
    #[inline]
    pub fn has_unbounded_likelihood(&self) -> bool {
        self.has_unbounded_likelihood
    }

    /// The text that the family or its parts were made from, if they were. Stored laws carry it.
    #[inline]
    pub fn definition(&self) -> Option<&str> {
        self.definition.as_deref()
    }

    /// Whether it has a [`definition`](Self::definition), and so declares no limits, and starts that are only spread evenly.
    #[doc(hidden)]
    pub fn is_from_text(&self) -> bool {
        self.definition().is_some()
    }

    /// Why the formulas gave no law at any parameters that were tried, which explains a failed fit.
    #[doc(hidden)]
    pub fn defect(&self) -> Option<&str> {
        self.defect.as_deref()
    }
}

/// Building one.
impl Description {
    /// A family with no parameter yet.
    pub fn new(name: impl Into<String>, support: Support) -> Self {
        Self {
            name: name.into(),
            support,
            parameters: Vec::new(),
            formula: String::new(),
            hazard_shapes: String::new(),
            elsewhere: String::new(),
            paper: None,
            redundancies: Vec::new(),
            duplicate_of: None,
            has_unbounded_likelihood: false,
            is_mixture: false,
            has_limited_part: false,
            working: None,
            has_time_powers: false,
            largest_time_power: None,
            definition: None,
            defect: None,
        }
    }

    /// Adds a parameter. A name that is taken gets a number after it.
    #[must_use]
    pub fn with_parameter(mut self, name: &str, domain: Domain) -> Self {
        self.parameters.push(Parameter { name: self.unused_name(name), domain, bounds: WHOLE_LINE });
        self
    }

    /// Adds a parameter that lies between `lower` and `upper`, either of which may be infinite.
    #[must_use]
    pub fn with_bounded(mut self, name: &str, lower: f64, upper: f64) -> Self {
        let (name, bounds) = (self.unused_name(name), (lower, upper));
        self.parameters.push(Parameter { name, domain: Domain::Bounded, bounds });
        self
    }

    fn unused_name(&self, name: &str) -> String {
        let candidates = std::iter::once(name.to_owned()).chain((2..).map(|k| format!("{name}{k}")));
        let is_unused = |name: &String| self.parameters.iter().all(|other| other.name != *name);
        candidates.take(self.parameters.len() + 1).find(is_unused).unwrap_or_default()
    }

    /// Adds parameters that are above 0.
    #[must_use]
    pub fn with_positive<const N: usize>(self, names: [&str; N]) -> Self {
        names.into_iter().fold(self, |description, name| description.with_parameter(name, Domain::Positive))
    }

    /// Adds the parameters of a family that this one is built on, with `suffix` after each name,
    /// and takes over its redundancies, any unbounded likelihood, and any text that it was made from.
    #[must_use]
    pub fn with_parameters_of(mut self, part: &Self, suffix: &str) -> Self {
        let from = self.parameters.len();
        for parameter in &part.parameters {
            let name = self.unused_name(&format!("{}{suffix}", parameter.name));
            self.parameters.push(Parameter { name, ..parameter.clone() });
        }
        let renamed = |name: &str| Some(self.parameters[from + part.position(name)?].name.clone());
        let carried = part.redundancies.iter().filter_map(|redundancy| {
            Some(Redundancy {
                held: renamed(&redundancy.held)?,
                partner: renamed(&redundancy.partner)?,
                others: redundancy.others.iter().map(|name| renamed(name)).collect::<Option<_>>()?,
                ..redundancy.clone()
            })
        });
        let carried: Vec<Redundancy> = carried.collect();
        self.redundancies.extend(carried);
        self.has_unbounded_likelihood |= part.has_unbounded_likelihood;
        self.is_mixture |= part.is_mixture;
        self.has_limited_part |= part.has_limited_part;
        // Each line defines one law, and two parts may both call it.
        for line in part.definition.iter().flat_map(|text| text.lines()) {
            match &mut self.definition {
                Some(text) if text.lines().any(|known| known == line) => {}
                Some(text) => *text += &format!("\n{line}"),
                none => *none = Some(line.into()),
            }
        }
        self
    }

    /// The place of the parameter with this name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    /// Sets the defining formula.
    #[must_use]
    pub fn with_formula(self, formula: &str) -> Self {
        Self { formula: formula.into(), ..self }
    }

    /// Sets the shapes of the hazard.
    #[must_use]
    pub fn with_hazard_shapes(self, shapes: &str) -> Self {
        Self { hazard_shapes: shapes.into(), ..self }
    }

    /// Sets the matching calls in other software.
    #[must_use]
    pub fn with_elsewhere(self, calls: &str) -> Self {
        Self { elsewhere: calls.into(), ..self }
    }

    /// Says that every law of the family is a straight line on `paper`, which rank regression needs.
    #[must_use]
    pub fn with_paper(self, paper: Paper) -> Self {
        Self { paper: Some(paper), ..self }
    }

    /// Says that `held` and `partner` act only through `identifiable`, so a fit holds the first at `value`.
    #[must_use]
    pub fn with_redundancy(mut self, held: &str, value: f64, partner: &str, identifiable: &str) -> Self {
        let [held, partner, identifiable] = [held, partner, identifiable].map(String::from);
        self.redundancies.push(Redundancy { held, value, partner, identifiable, others: Vec::new() });
        self
    }

    /// The same for any number of `partners`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_redundant_set(self, held: &str, value: f64, partners: &[&str], identifiable: &str) -> Self {
        let mut with = self.with_redundancy(held, value, partners.first().unwrap_or(&held), identifiable);
        if let Some(last) = with.redundancies.last_mut() {
            last.others = partners.iter().skip(1).map(|&name| name.into()).collect();
        }
        with
    }

    /// Sets the text that the family was made from, and its [`defect`](Self::defect).
    #[doc(hidden)]
    #[must_use]
    pub fn with_definition(self, text: &str, defect: Option<String>) -> Self {
        Self { definition: Some(text.into()), defect, ..self }
    }

    /// Has searches move in the unit of the data. See [`Family::time_powers`](crate::Family::time_powers).
    #[doc(hidden)]
    #[must_use]
    pub fn with_time_powers(self, largest_time_power: Option<f64>) -> Self {
        Self { has_time_powers: true, largest_time_power, ..self }
    }

    /// Says that the family holds just the laws of the one with this name.
    #[must_use]
    pub fn with_duplicate_of(self, name: &str) -> Self {
        Self { duplicate_of: Some(name.into()), ..self }
    }

    /// Says that the likelihood is unbounded, so the estimate is its best regular local maximum.
    #[must_use]
    pub fn with_unbounded_likelihood(self) -> Self {
        Self { has_unbounded_likelihood: true, ..self }
    }

    /// Has searches move in working parameters with these ranges, one for each parameter.
    /// See [`Family::parameters_of_working`](crate::Family::parameters_of_working).
    #[must_use]
    pub fn with_working_parameters<const N: usize>(self, domains: [Domain; N]) -> Self {
        Self { working: Some(domains.into()), ..self }
    }

    /// Says that its laws are mixtures.
    #[doc(hidden)]
    #[must_use]
    pub fn with_mixing(self) -> Self {
        Self { is_mixture: true, ..self }
    }

    /// Says that some units may never fail if that is so under `part`, whose parameters it does not take over.
    #[doc(hidden)]
    #[must_use]
    pub fn with_limited_part_of(self, part: &Self) -> Self {
        Self { has_limited_part: part.has_limited_part, ..self }
    }

    /// Adds the `fraction` of the units that can fail, by the law that `base` describes.
    #[doc(hidden)]
    #[must_use]
    pub fn with_fraction_of(self, base: &Self) -> Self {
        let (has_time_powers, defect) = (base.has_time_powers, base.defect.clone());
        Self { has_limited_part: true, has_time_powers, defect, ..self }
            .with_parameters_of(base, "")
            .with_parameter("fraction", Domain::Fraction)
    }

    /// Leaves out the parameter at `index`, and any redundancy that it is part of.
    #[doc(hidden)]
    #[must_use]
    pub fn without(mut self, index: usize) -> Self {
        let name = self.parameters.remove(index).name;
        self.redundancies.retain(|redundancy| redundancy.members().all(|member| member != name));
        self
    }

    /// Changes the range of each parameter.
    #[doc(hidden)]
    #[must_use]
    pub fn with_domains(mut self, change: impl Fn(Domain) -> Domain) -> Self {
        self.parameters.iter_mut().for_each(|parameter| parameter.domain = change(parameter.domain));
        self
    }
}
