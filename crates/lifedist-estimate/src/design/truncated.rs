//! The design of a sample in which some units were seen only because they failed by an age of their own.

use lifedist_core::{Law, Row, Sample, SampleBuilder};
use rand::Rng;

use super::recording::Recording;
use super::{Design, Kind, check_draws};
use crate::Result;

/// The right-truncated rows, and the design of any others.
#[derive(Clone, Debug)]
pub(super) struct Truncated {
    rows: Vec<Row>,
    pub others: Option<Design>,
}

impl Truncated {
    /// The design of `sample`, in which `of_others` gives that of the rows without a truncation age.
    pub fn design(sample: &Sample, of_others: impl FnOnce(&Sample) -> Result<Design>) -> Result<Design> {
        check_draws(sample.truncation_windows().total(), "truncated units")?;
        let (rows, others): (Vec<Row>, Vec<Row>) = sample.rows().partition(|row| row.truncation.is_some());
        let others = if others.is_empty() { None } else { Some(of_others(&Sample::new(others)?)?) };
        Ok(Design(Kind::Truncated(Box::new(Self { rows, others }))))
    }

    pub fn draw(&self, law: &Law, rng: &mut impl Rng) -> Result<Sample> {
        let (mut sample, recording) =
            (SampleBuilder::new(), Recording::like(&self.rows, law.model().support().ends().0));
        for &row in &self.rows {
            redraw(row, &recording, law, rng, &mut |row| Ok(sample.push(row)?))?;
        }
        if let Some(others) = &self.others {
            others.draw(law, rng)?.rows().try_for_each(|row| sample.push(row))?;
        }
        Ok(sample.build()?)
    }
}

/// Each unit of `row` keeps its entry and truncation ages, and fails between them.
pub(super) fn redraw(
    mut row: Row,
    recording: &Recording,
    law: &Law,
    rng: &mut impl Rng,
    push: &mut impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let (from, to) = (row.entry.unwrap_or(f64::NEG_INFINITY), row.truncation.unwrap_or(f64::INFINITY));
    (0..row.count).try_for_each(|_| {
        row.lifetime =
            recording.of(law.draw_between(from, to, rng)?, law.model().support().ends(), to, rng).lifetime;
        push(row.with_count(1))
    })
}
