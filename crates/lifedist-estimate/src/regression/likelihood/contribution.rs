//! What one row adds to minus the log-likelihood, as a formula for the kernel.

use lifedist_core::kernel::{Formulas, RowTerm, Term};
use lifedist_core::{Real, Row};

use crate::objective::{AtOneTime, InAnInterval, NARROW};
use crate::regression::conditional::{Form, conditional};
use crate::regression::equation::{Equation, Laws};
use crate::regression::plan::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Failed,
    Between,
    BetweenNear,
    FailedBefore,
    Survived,
    /// Its bounds are the ends of the support.
    Unknown,
}

/// Rows of one class share a formula, so no lane computes a term in vain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub outcome: Outcome,
    pub has_entry: bool,
    pub is_truncated: bool,
}

impl Class {
    /// The number of classes.
    pub const COUNT: usize = 24;

    /// That of `row`, for a support with these ends, among times that lie this `spread` apart.
    #[inline]
    pub fn of(row: &Row, (start, end): (f64, f64), spread: f64) -> Self {
        let (lower, upper) = row.lifetime.bounds();
        let outcome = match (lower > start, upper < end) {
            _ if lower == upper => Outcome::Failed,
            (true, false) => Outcome::Survived,
            (false, true) => Outcome::FailedBefore,
            (false, false) => Outcome::Unknown,
            // This row's own law may be much sharper than the spread of all.
            _ if upper - lower < 0.1 * NARROW * spread.min(lower - start).min(end - upper) => {
                Outcome::BetweenNear
            }
            _ => Outcome::Between,
        };
        let (has_entry, is_truncated) =
            (row.entry.is_some_and(|age| age > start), row.truncation.is_some_and(|age| age < end));
        Self { outcome, has_entry, is_truncated }
    }

    /// A number below [`COUNT`](Self::COUNT) that is its own.
    #[inline]
    pub fn index(self) -> usize {
        4 * self.outcome as usize + 2 * usize::from(self.has_entry) + usize::from(self.is_truncated)
    }

    /// The times of a row that the formula needs: for each, its place among the lower bound, the upper
    /// bound, the entry age and the truncation age.
    pub fn columns(self) -> impl Iterator<Item = usize> + Clone {
        use Outcome::{Between, BetweenNear, Failed, FailedBefore, Survived};
        let needs = [
            matches!(self.outcome, Failed | Between | BetweenNear | Survived),
            matches!(self.outcome, Between | BetweenNear | FailedBefore),
            self.has_entry,
            self.is_truncated,
        ];
        (0..4).filter(move |&column| needs[column])
    }

    #[inline]
    pub fn time(row: &Row, column: usize) -> f64 {
        match column {
            0 => row.lifetime.bounds().0,
            1 => row.lifetime.bounds().1,
            2 => row.entry.unwrap_or(f64::NAN),
            _ => row.truncation.unwrap_or(f64::NAN),
        }
    }

    /// 1 if the row only gains from a longer life, -1 if only from a shorter one, and else 0.
    pub fn side(self) -> i8 {
        match self.outcome {
            Outcome::Survived | Outcome::Unknown => 1,
            Outcome::FailedBefore if !self.is_truncated => -1,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contribution {
    class: Class,
    form: Option<Form>,
    /// Bit i is set if the parameter i has a predictor.
    shifted: u64,
    /// Whether the logarithm of each time is a predictor, in place of the effect, as an exposure is.
    is_stepped: bool,
}

impl Contribution {
    pub fn new(class: Class, equation: &Equation, laws: &Laws, is_stepped: bool) -> Self {
        let bit = |subject| if let Subject::Parameter(index) = subject { 1 << index } else { 0 };
        let shifted = equation.predictors.iter().map(|predictor| bit(predictor.subject)).sum();
        Self { class, form: laws.form.filter(|_| !is_stepped), shifted, is_stepped }
    }

    fn leading(&self) -> usize {
        if self.is_stepped { self.class.columns().count() } else { usize::from(self.form.is_some()) }
    }
}

impl RowTerm for Contribution {
    fn predictors(&self) -> usize {
        self.leading() + self.shifted.count_ones() as usize
    }

    fn columns(&self) -> usize {
        if self.is_stepped { 0 } else { self.class.columns().count() }
    }

    fn formula<R: Real>(&self, base: Formulas<R>, anchor: R, predictors: &[R], columns: &[R]) -> R {
        let (zero, (leading, shifts)) = (R::from(0.0), predictors.split_at(self.leading()));
        let mut shifts = shifts.iter().copied();
        let link = |(index, parameter): (usize, &lifedist_core::Parameter)| {
            parameter.link(base.parameter(index))
                + (self.shifted >> index & 1 == 1).then(|| shifts.next()).flatten().unwrap_or(zero)
        };
        let mut links = Vec::from_iter(base.model().parameters().iter().enumerate().map(link));
        links.push(match self.form {
            None => zero,
            Some(Form::Aft) => leading[0],
            Some(_) => leading[0] - base.ln_cumulative_hazard(anchor),
        });
        let mut times = [zero; 4];
        for (k, column) in self.class.columns().enumerate() {
            times[column] = if self.is_stepped { leading[k].exp() } else { columns[k] };
        }
        let (model, [lower, upper, entry, limit]) = (conditional(base.model(), self.form), times);
        let law = Formulas::new(&model, &links);
        let outcome = match self.class.outcome {
            Outcome::Failed => AtOneTime::Failed.formula(law, [lower]),
            Outcome::Between => InAnInterval::Wide.formula(law, [lower, upper]),
            Outcome::BetweenNear => InAnInterval::Narrow.formula(law, [lower, upper]),
            Outcome::FailedBefore => AtOneTime::FailedBefore.formula(law, [upper]),
            Outcome::Survived => AtOneTime::Survived.formula(law, [lower]),
            Outcome::Unknown => zero,
        };
        outcome
            + match (self.class.has_entry, self.class.is_truncated) {
                (false, false) => zero,
                (true, false) => AtOneTime::Entered.formula(law, [entry]),
                (false, true) => AtOneTime::Truncated.formula(law, [limit]),
                (true, true) => {
                    AtOneTime::Entered.formula(law, [entry])
                        + InAnInterval::Truncated.formula(law, [entry, limit])
                }
            }
    }
}
