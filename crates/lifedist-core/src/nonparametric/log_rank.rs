//! The log-rank test of whether several groups have one survival curve (Mantel 1966).

use std::fmt;

use super::risk::risk_sets;
use crate::internal::{rounded, sort_numbers};
use crate::special::chi_square_tails;
use crate::{Error, Result, Sample};

/// A group adds nothing to the test if the others explain all but this share of its variance.
const NOTHING_LEFT: f64 = 1e-9;

/// The log-rank test. It takes failures and survivors, with counts and entry ages.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct LogRank {
    /// The chi-square statistic.
    pub statistic: f64,
    /// Its degrees of freedom: one less than the groups that were ever at risk together at a failure.
    pub df: usize,
    /// The p-value.
    pub p_value: f64,
    /// The failures of each group.
    pub observed: Vec<f64>,
    /// The failures that each would be expected to have if all had one curve.
    pub expected: Vec<f64>,
}

impl LogRank {
    /// The most groups that it takes, since the work grows with the failure times times their square.
    #[doc(hidden)]
    pub const MOST_GROUPS: usize = 100;

    /// Whether some group is expected to have so few failures that the p-value is rough.
    pub fn is_rough(&self) -> bool {
        self.expected.iter().any(|&expected| expected > 0.0 && expected < crate::internal::FEW_EXPECTED)
    }

    /// The test of these `groups`.
    pub fn new<'a>(groups: impl IntoIterator<Item = &'a Sample>) -> Result<Self> {
        Self::stratified(&[groups.into_iter().map(Some).collect()])
    }

    /// The test that compares the groups only within each of the `strata`. Each stratum lists the
    /// groups in one order, with `None` for a group that has no unit in it.
    pub fn stratified(strata: &[Vec<Option<&Sample>>]) -> Result<Self> {
        let size = strata.iter().map(Vec::len).max().unwrap_or(0);
        if !(2..=Self::MOST_GROUPS).contains(&size) {
            return Err(Error::Unsuitable(format!(
                "the log-rank test takes from 2 to {} groups",
                Self::MOST_GROUPS
            )));
        }
        let (mut observed, mut expected, mut variance) =
            (vec![0.0; size], vec![0.0; size], vec![0.0; size * size]);
        for groups in strata {
            let samples =
                || groups.iter().enumerate().filter_map(|(group, sample)| Some((group, (*sample)?)));
            if samples().any(|(_, sample)| !sample.has_only_exact_and_right()) {
                return Err(Error::Unsuitable(
                    "the log-rank test cannot use left- or interval-censored rows; a regression on the groups can".into(),
                ));
            }
            let sets = samples()
                .map(|(group, sample)| Ok((group, risk_sets(sample, "the log-rank test")?.peekable())));
            let mut sets = sets.collect::<Result<Vec<_>>>()?;
            let mut times =
                Vec::from_iter(samples().flat_map(|(_, sample)| sample.exact().times().iter().copied()));
            sort_numbers(&mut times);
            times.dedup();
            let mut at_risk = vec![0.0; size];
            for time in times {
                let mut failures = 0.0;
                for (group, sets) in &mut sets {
                    while sets.next_if(|set| set.time < time).is_some() {}
                    let own = sets.peek().filter(|set| set.time == time).map_or(0.0, |set| set.failures);
                    at_risk[*group] = sets.peek().map_or(0.0, |set| set.at_risk);
                    observed[*group] += own;
                    failures += own;
                }
                let all: f64 = at_risk.iter().sum();
                let spread =
                    if all > 1.0 { failures * (all - failures) / ((all - 1.0) * all * all) } else { 0.0 };
                for (i, &own) in at_risk.iter().enumerate().filter(|&(_, &own)| own > 0.0) {
                    expected[i] += failures * own / all;
                    variance[i * size + i] += spread * own * (all - own);
                    (0..i).for_each(|j| variance[i * size + j] -= spread * own * at_risk[j]);
                }
            }
        }
        let excess = observed.iter().zip(&expected).map(|(observed, expected)| observed - expected).collect();
        let (statistic, df) = quadratic_form(excess, variance);
        if df == 0 {
            return Err(Error::Unsuitable(
                "the log-rank test needs a failure while two groups are at risk".into(),
            ));
        }
        Ok(Self { statistic, df, p_value: chi_square_tails(df as f64, statistic)?.sf(), observed, expected })
    }
}

/// U'V⁻U and the rank of V, from the lower triangle of V, by eliminating one group after another.
fn quadratic_form(mut excess: Vec<f64>, mut variance: Vec<f64>) -> (f64, usize) {
    let (size, mut statistic, mut rank) = (excess.len(), 0.0, 0);
    let whole = Vec::from_iter((0..size).map(|k| variance[k * size + k]));
    for k in 0..size {
        let pivot = variance[k * size + k];
        if pivot <= NOTHING_LEFT * whole[k] {
            continue;
        }
        (statistic, rank) = (statistic + excess[k] * excess[k] / pivot, rank + 1);
        for i in k + 1..size {
            let share = variance[i * size + k] / pivot;
            excess[i] -= share * excess[k];
            (k + 1..=i).for_each(|j| variance[i * size + j] -= share * variance[j * size + k]);
        }
    }
    (statistic, rank)
}

/// Writes `Log-rank test: chi-square 16.793 on 1 df, p = 4.169e-5`.
impl fmt::Display for LogRank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (statistic, p_value) = (rounded(self.statistic, 5), rounded(self.p_value, 4));
        write!(f, "Log-rank test: chi-square {statistic} on {} df, p = {p_value}", self.df)
    }
}
