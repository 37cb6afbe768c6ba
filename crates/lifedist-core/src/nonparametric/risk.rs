//! The number of units at risk as age increases.

use crate::{Error, Result, Sample};

/// An age at which a unit fails, leaves or enters.
#[derive(Clone, Copy)]
pub(super) struct RiskSet {
    pub time: f64,
    /// Constant since the previous such age. It includes those who leave now, not those who enter.
    pub at_risk: f64,
    pub failures: f64,
}

/// The risk sets in order of age, or a refusal in the name of the estimator `what`.
pub(super) fn risk_sets<'a>(
    sample: &'a Sample,
    what: &str,
) -> Result<impl Iterator<Item = RiskSet> + Clone + use<'a>> {
    super::refuse_truncation(sample, what)?;
    if !sample.has_only_exact_and_right() {
        return Err(Error::Unsuitable(format!(
            "{what} cannot use left- or interval-censored rows; Turnbull's estimate can"
        )));
    }
    sample.afford(90.0, what)?;
    let columns = [sample.exact(), sample.right_censored(), sample.entries()];
    let mut present = columns[0].total() + columns[1].total() - columns[2].total();
    let mut columns = columns.map(|column| column.iter().peekable());
    Ok(std::iter::from_fn(move || {
        let time = columns.iter_mut().filter_map(|column| Some(column.peek()?.0)).reduce(f64::min)?;
        let [failures, leaving, entering] =
            columns.each_mut().map(|column| column.next_if(|next| next.0 == time).map_or(0.0, |next| next.1));
        let at_risk = present;
        present += entering - failures - leaving;
        Some(RiskSet { time, at_risk, failures })
    }))
}

/// The spans of age in which no unit is at risk, between ages at which some are.
pub(super) fn gaps(sets: impl Iterator<Item = RiskSet>) -> Vec<(f64, f64)> {
    let (mut gaps, mut observed_until, mut previous) = (Vec::new(), None, f64::NEG_INFINITY);
    for set in sets {
        if set.at_risk > 0.0 {
            gaps.extend(observed_until.filter(|&until| until < previous).map(|until| (until, previous)));
            observed_until = Some(set.time);
        }
        previous = set.time;
    }
    gaps
}
