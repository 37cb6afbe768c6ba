//! The coefficients, predictions and ratios of a regression, with their intervals.

use super::conditions::Conditions;
use super::warning::Warning;
use crate::{Bound, Estimate, IntervalKind, RefitCounts};

/// One coefficient, for a column as it is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficient {
    /// `aft`, `ph`, `cox`, or the name of a parameter, whose link it then adds to.
    pub predictor: String,
    /// `intercept`, or a term such as `ln(volts)` or `factor(maker)[B]`.
    pub term: String,
    /// It has no value if it is infinite, or the data do not determine it.
    pub estimate: Estimate,
}

/// The life at some conditions over that at others. For the Cox model it is the ratio of their hazards.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ratio {
    /// The conditions above the line.
    pub of: Conditions,
    /// Those below it.
    pub to: Conditions,
    /// The share failed at which the lives are taken, unless the form makes the ratio the same for all.
    pub p: Option<f64>,
    /// If it is 0 or infinite it has no value, but may have one bound.
    pub estimate: Estimate,
}

/// What a regression says of some conditions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The conditions.
    pub at: Conditions,
    /// Each share failed that was asked for, with its life.
    pub lives: Vec<(f64, Estimate)>,
    /// Each time that was asked for, with its reliability.
    pub reliabilities: Vec<(f64, Estimate)>,
    /// The mean life.
    pub mean_life: Estimate,
    /// The acceleration factors: the life here over that at each of the conditions of test.
    pub acceleration_factors: Vec<Ratio>,
    /// How far the furthest covariate lies outside its tested range, in widths of that range on the
    /// scale of its term. It is 0 within the ranges.
    pub extrapolation: f64,
}

/// The result of [`Regression::estimates`](super::Regression::estimates).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimates {
    /// The kind of the intervals, if there are any.
    pub interval_kind: Option<IntervalKind>,
    /// Which of their ends were asked for.
    pub bound: Bound,
    /// How the refits behind them ended, if they needed any.
    pub bootstrap: Option<RefitCounts>,
    /// Those of the form first, and then those of the parameters in their order.
    pub coefficients: Vec<Coefficient>,
    /// One for each of the conditions of use.
    pub predictions: Vec<Prediction>,
    /// Each level of a factor with few levels against the first, and the same for a column with two values.
    pub comparisons: Vec<Ratio>,
    /// The same with calibrated intervals, if no kind was named, there are few failures, and they
    /// take no more than about a second. Without them, a warning then says to ask for them.
    pub calibrated: Option<Box<Estimates>>,
    /// The warnings of the fit, and then those on these figures.
    pub warnings: Vec<Warning>,
}

impl Estimates {
    /// The estimates whose intervals to quote: the calibrated ones, if there are any.
    pub fn to_quote(&self) -> &Self {
        self.calibrated.as_deref().unwrap_or(self)
    }
}
