//! Coordinates on the free parameters of a model.

use smallvec::SmallVec;

use super::InstructionSet;
use crate::description::{WHOLE_LINE, linked, unlinked};
use crate::{Domain, Family, Law, Model, Real, Sample, Support};

/// A short list of coordinates or parameters.
pub(crate) type Point = SmallVec<[f64; 6]>;

/// A model with some parameters fixed, and the coordinates in which the rest are differentiated.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(super) model: Model,
    pub(super) layout: Layout,
    /// The value of each parameter that is fixed, and NaN for the others.
    pub(super) fixed: Point,
    pub(super) frame: Frame<f64>,
    pub(super) set: InstructionSet,
    pub(super) has_derivatives: bool,
}

/// All that a compiled program needs to know of a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Layout {
    /// Bit i is set if parameter i is free.
    free: u64,
    unconstrained: bool,
    /// Whether the ends of the support are kept clear of the data.
    has_corners: bool,
}

/// Where the data lie, which anchors the coordinates of locations and thresholds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame<R> {
    first: R,
    last: R,
    centre: R,
    spread: R,
    /// For rescaled parameters: the logarithm of a typical time, or on the whole line of a typical distance.
    ln_unit: R,
}

pub(super) const FRAME_INPUTS: usize = 5;

impl<R: Real> Frame<R> {
    pub fn from_inputs([first, last, centre, spread, ln_unit]: [R; FRAME_INPUTS]) -> Self {
        Self { first, last, centre, spread, ln_unit }
    }

    pub fn inputs(self) -> [R; FRAME_INPUTS] {
        [self.first, self.last, self.centre, self.spread, self.ln_unit]
    }

    /// `range` matters only for a bounded domain.
    fn parameter(self, domain: Domain, range: (f64, f64), z: R) -> R {
        match domain {
            Domain::Bounded => unlinked(range, z),
            Domain::Positive => z.exp(),
            Domain::Real => z,
            Domain::Fraction => z.logistic(),
            Domain::Location => self.centre + self.spread * z,
            Domain::Threshold => self.first - self.spread * z.exp(),
            Domain::Floor => self.first * z.logistic(),
            Domain::Ceiling => self.last * (z.exp() + 1.0),
        }
    }
}

impl Frame<f64> {
    fn of(model: &Model, sample: &Sample) -> Self {
        let (centre, spread) = sample.centre_and_spread();
        let (low, high) = sample.range();
        let (first, last) = (sample.first_failure_by().min(high), sample.last_alive_at().max(low));
        let unit = if model.support() == Support::Real { spread } else { centre };
        let ln_unit = if model.description().has_time_powers && unit > 0.0 { unit.ln() } else { 0.0 };
        Self { first, last, centre, spread, ln_unit }
    }

    fn coordinate(self, domain: Domain, range: (f64, f64), value: f64) -> f64 {
        match domain {
            Domain::Bounded => linked(range, value),
            Domain::Positive => value.ln(),
            Domain::Real => value,
            Domain::Fraction => value.logit(),
            Domain::Location => (value - self.centre) / self.spread,
            Domain::Threshold => ((self.first - value) / self.spread).ln(),
            Domain::Floor => (value / self.first).logit(),
            Domain::Ceiling => (value / self.last - 1.0).ln(),
        }
    }
}

impl Layout {
    #[inline]
    pub fn dimension(self) -> usize {
        self.free.count_ones() as usize
    }

    fn is_free(self, index: usize) -> bool {
        self.free.checked_shr(index as u32).is_some_and(|bits| bits & 1 == 1)
    }

    fn domain(self, domain: Domain) -> Domain {
        match domain {
            Domain::Threshold if !self.has_corners => Domain::Real,
            Domain::Floor | Domain::Ceiling if !self.has_corners => Domain::Positive,
            domain => domain,
        }
    }

    /// The family's own working parameters, which mix its parameters and so need them all free.
    fn working(self, model: &Model) -> Option<&[Domain]> {
        let domains = model.description().working.as_deref();
        domains.filter(|_| self.unconstrained && self.dimension() == model.parameters().len())
    }

    /// Whether the coordinates are those of the parameters in the unit of the data.
    #[inline]
    fn is_rescaled(self, model: &Model) -> bool {
        self.unconstrained && model.description().has_time_powers
    }

    /// Changes the free parameters as when times are multiplied by e^`ln_factor`.
    fn rescale<R: Real>(self, model: &Model, values: &mut [R], ln_factor: R) {
        for (i, power) in model.time_powers(values).into_iter().enumerate().filter(|&(i, _)| self.is_free(i))
        {
            values[i] = match model.parameters()[i].domain() {
                // In this form a formula that takes the logarithm again has no overflow in its derivatives.
                Domain::Positive => (values[i].ln() + power * ln_factor).exp(),
                _ => values[i] * (power * ln_factor).exp(),
            };
        }
    }

    pub fn parameters<R: Real>(
        self,
        model: &Model,
        z: &[R],
        fixed: &[R],
        frame: Frame<R>,
    ) -> SmallVec<[R; 6]> {
        let mut z = z.iter().copied();
        let mut next = |domain: Domain, range: (f64, f64)| {
            let z = z.next().unwrap_or(R::from(f64::NAN));
            if self.unconstrained { frame.parameter(self.domain(domain), range, z) } else { z }
        };
        if let Some(domains) = self.working(model) {
            let working: SmallVec<[R; 6]> = domains.iter().map(|&domain| next(domain, WHOLE_LINE)).collect();
            return model.parameters_of_working(&working).into_iter().collect();
        }
        let mut values = SmallVec::from_slice(fixed);
        let all = model.parameters().iter().zip(&mut values).enumerate();
        all.filter(|&(i, _)| self.is_free(i))
            .for_each(|(_, (parameter, value))| *value = next(parameter.domain(), parameter.range()));
        if self.is_rescaled(model) {
            self.rescale(model, &mut values, frame.ln_unit);
        }
        values
    }
}

impl Chart {
    /// Only the first this many parameters can be free, since each has one bit in the layout.
    pub const MOST_FREE: usize = u64::BITS as usize;

    /// Coordinates that range over all numbers, with a unit step that is moderate for `sample`.
    ///
    /// `fixed` gives a value for each parameter that is not free; it may stop early.
    #[inline]
    pub fn unconstrained(model: &Model, fixed: &[Option<f64>], sample: &Sample) -> Self {
        Self::new(model, fixed, Some(Frame::of(model, sample)))
    }

    /// The free parameters themselves as coordinates.
    pub fn natural(model: &Model, fixed: &[Option<f64>]) -> Self {
        Self::new(model, fixed, None)
    }

    #[inline]
    fn new(model: &Model, fixed: &[Option<f64>], frame: Option<Frame<f64>>) -> Self {
        let given = |i: usize| fixed.get(i).copied().flatten();
        let indices = 0..model.parameters().len();
        let free =
            indices.clone().take(Self::MOST_FREE).filter(|&i| given(i).is_none()).map(|i| 1 << i).sum();
        let mut values = Point::from_elem(f64::NAN, indices.len());
        values.iter_mut().zip(fixed).for_each(|(value, given)| *value = given.unwrap_or(f64::NAN));
        Self {
            model: model.clone(),
            layout: Layout { free, unconstrained: frame.is_some(), has_corners: true },
            fixed: values,
            frame: frame.unwrap_or_default(),
            set: InstructionSet::default(),
            has_derivatives: true,
        }
    }

    /// A chart with no coordinate, for plain values of one law.
    pub fn at(law: &Law) -> Self {
        let fixed: SmallVec<[Option<f64>; 6]> = law.values().iter().copied().map(Some).collect();
        Self::natural(law.model(), &fixed)
    }

    /// Lets the ends of the support go anywhere, for times that are yet to be rescaled row by row.
    #[must_use]
    pub fn without_corners(self) -> Self {
        Self { layout: Layout { has_corners: false, ..self.layout }, ..self }
    }

    /// Leaves the derivatives of its sums at 0, for those who only compare values.
    #[must_use]
    pub fn without_derivatives(self) -> Self {
        Self { has_derivatives: false, ..self }
    }

    /// Evaluates on these instructions instead of the fastest.
    #[must_use]
    #[inline]
    pub fn with_instruction_set(self, set: InstructionSet) -> Self {
        Self { set, ..self }
    }

    /// The model.
    #[inline]
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of coordinates.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.layout.dimension()
    }

    /// Whether the parameter at `index` is free.
    #[inline]
    pub fn is_free(&self, index: usize) -> bool {
        self.layout.is_free(index)
    }

    /// All parameters, fixed ones included, at the coordinates `z`.
    pub fn parameters(&self, z: &[f64]) -> Vec<f64> {
        self.layout.parameters(&self.model, z, &self.fixed, self.frame).into_vec()
    }

    /// Whether every parameter at `z` is in its range, and has neither overflowed nor underflowed.
    #[inline]
    pub fn contains(&self, z: &[f64]) -> bool {
        let description = self.model.description();
        let is_moderate = |power: f64| (power * self.frame.ln_unit).abs() < 600.0;
        let is_plain = self.layout.unconstrained
            && description.working.is_none()
            && (!description.has_time_powers || description.largest_time_power.is_some_and(is_moderate));
        if is_plain && z.iter().all(|z| z.abs() < 30.0) {
            return true;
        }
        let values = self.layout.parameters(&self.model, z, &self.fixed, self.frame);
        self.model
            .parameters()
            .iter()
            .zip(values)
            .all(|(parameter, value)| parameter.allows(value) && !value.is_subnormal())
    }

    /// The coordinates of a full list of parameters, whose fixed ones are passed over.
    pub fn coordinates(&self, parameters: &[f64]) -> Vec<f64> {
        if let Some(domains) = self.layout.working(&self.model) {
            let working = self.model.working_of_parameters(parameters);
            return domains
                .iter()
                .zip(working)
                .map(|(&domain, value)| self.frame.coordinate(self.layout.domain(domain), WHOLE_LINE, value))
                .collect();
        }
        let mut values = Point::from_slice(parameters);
        if self.layout.is_rescaled(&self.model) {
            self.layout.rescale(&self.model, &mut values, -self.frame.ln_unit);
        }
        let all = values.into_iter().take(self.model.parameters().len()).enumerate();
        all.filter(|&(i, _)| self.is_free(i)).map(|(i, value)| self.position(i, value)).collect()
    }

    /// The coordinate that is the logarithm of the parameter at `index`, if there is one.
    #[inline]
    pub fn logarithm_of(&self, index: usize) -> Option<usize> {
        let is_plain = self.layout.unconstrained
            && self.layout.working(&self.model).is_none()
            && !self.layout.is_rescaled(&self.model);
        let is_positive = self.model.parameters().get(index)?.domain() == Domain::Positive;
        (is_plain && is_positive && self.is_free(index))
            .then(|| (0..index).filter(|&i| self.is_free(i)).count())
    }

    /// The coordinate that this chart would give the parameter at `index` if it stood alone.
    pub fn position(&self, index: usize, value: f64) -> f64 {
        match self.model.parameters().get(index).filter(|_| self.layout.unconstrained) {
            Some(parameter) => {
                self.frame.coordinate(self.layout.domain(parameter.domain()), parameter.range(), value)
            }
            None => value,
        }
    }

    /// The coordinate that this chart would give a lone parameter with this range.
    pub fn straighten(&self, domain: Domain, value: f64) -> f64 {
        if self.layout.unconstrained { self.frame.coordinate(domain, WHOLE_LINE, value) } else { value }
    }

    /// The inverse of [`straighten`](Self::straighten).
    pub fn unstraighten(&self, domain: Domain, z: f64) -> f64 {
        if self.layout.unconstrained { self.frame.parameter(domain, WHOLE_LINE, z) } else { z }
    }
}
