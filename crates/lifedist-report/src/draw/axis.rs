//! Axes: where a value lies between their ends.

use lifedist_core::Paper;

#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    Linear,
    Log,
    /// Minus the reciprocal of the distance from this value, on which Arrhenius's relationship is straight.
    Reciprocal(f64),
    /// Values are positions on this paper, which keep both tails exact. Ticks are percentages.
    Probability(Paper),
    /// The names of the values 0, 1, 2 and so on.
    Names(Vec<String>),
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// The ends, after the logarithm on a logarithmic axis.
    from: f64,
    to: f64,
}

/// The share of its length that an axis leaves clear of the data at each end.
const MARGIN: f64 = 0.04;

impl Axis {
    /// An axis that just holds those of the `values` that have a place on its scale.
    pub fn spanning(label: impl Into<String>, scale: Scale, values: impl IntoIterator<Item = f64>) -> Self {
        let mut axis = Self { label: label.into(), scale, from: f64::INFINITY, to: f64::NEG_INFINITY };
        for value in values {
            let straight = axis.straighten(value);
            if straight.is_finite() {
                (axis.from, axis.to) = (axis.from.min(straight), axis.to.max(straight));
            }
        }
        if axis.from > axis.to {
            (axis.from, axis.to) = (0.0, 1.0);
        }
        let size = if axis.scale == Scale::Log { axis.to.abs().max(1.0) } else { axis.to.abs() };
        // Doubles could not tell the ticks of a narrower axis apart.
        if axis.to - axis.from <= 1e-13 * size {
            let room = if axis.scale == Scale::Log || size == 0.0 { 0.5 } else { 0.1 * size };
            (axis.from, axis.to) = (axis.from - room, axis.to + room);
        }
        axis
    }

    /// A linear axis from 0 to a little over `top`.
    pub fn up_to(label: impl Into<String>, top: f64) -> Self {
        Self::spanning(label, Scale::Linear, [0.0, if top > 0.0 { top * (1.0 + MARGIN) } else { 1.0 }])
    }

    /// An axis for values from 0 to 1.
    pub fn unit(label: impl Into<String>) -> Self {
        Self::spanning(label, Scale::Linear, [-0.02, 1.02])
    }

    pub fn with_margins(self) -> Self {
        let margin = MARGIN * (self.to - self.from);
        Self { from: self.from - margin, to: self.to + margin, ..self }
    }

    fn straighten(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Log if value <= 0.0 => f64::NEG_INFINITY,
            Scale::Log => value.ln(),
            Scale::Reciprocal(zero) => (zero - value).recip(),
            _ => value,
        }
    }

    /// 0 at the start of the axis and 1 at its end.
    pub fn share(&self, value: f64) -> f64 {
        (self.straighten(value) - self.from) / (self.to - self.from)
    }

    /// The inverse of [`Self::share`].
    pub fn value(&self, share: f64) -> f64 {
        let straight = self.from + share * (self.to - self.from);
        match self.scale {
            Scale::Log => straight.exp(),
            Scale::Reciprocal(zero) => zero - straight.recip(),
            _ => straight,
        }
    }

    pub fn ends(&self) -> (f64, f64) {
        (self.value(0.0), self.value(1.0))
    }

    /// Evenly spaced values from end to end.
    pub fn grid(&self, steps: u32) -> impl Iterator<Item = f64> {
        (0..=steps).map(move |step| self.value(f64::from(step) / f64::from(steps)))
    }

    /// Whether its length and its ends are ordinary doubles.
    pub fn is_drawable(&self) -> bool {
        let (low, high) = self.ends();
        (high - low).is_normal() && (self.scale != Scale::Log || low > 0.0)
    }
}
