//! The design of rows that each have a law of their own, and share only how they were watched.

use lifedist_core::{Law, Row};
use rand::Rng;

use super::faithful::as_followed;
use super::recording::Recording;
use super::{check_draws, follow_ups, redraw, truncated};
use crate::Result;

pub(crate) struct ByUnit {
    /// Those without a truncation age are as [`as_followed`] leaves them.
    rows: Vec<Row>,
    follow_ups: Vec<(f64, f64)>,
    /// That of the rows without a truncation age, and of those with one.
    recordings: [Recording; 2],
}

impl ByUnit {
    /// The design of `rows`, on a support that begins at `start`.
    pub fn new(mut rows: Vec<Row>, start: f64) -> Result<Self> {
        let failed = rows.iter().filter(|row| row.lifetime.bounds().1.is_finite());
        check_draws(failed.map(|row| row.count as f64).sum(), "failures")?;
        let (mut followed, truncated): (Vec<Row>, Vec<Row>) =
            rows.iter().partition(|row| row.truncation.is_none());
        let recordings = [as_followed(&mut followed, start), Recording::like(&truncated, start)];
        rows.iter_mut()
            .filter(|row| row.truncation.is_none())
            .zip(&followed)
            .for_each(|(row, new)| *row = *new);
        Ok(Self { rows, follow_ups: follow_ups(&followed), recordings })
    }

    /// Draws the units of the row at `index` from `law`, and gives their rows to `push`.
    pub fn draw(
        &self,
        index: usize,
        law: &Law,
        rng: &mut impl Rng,
        push: &mut impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        match &self.rows[index] {
            row if row.truncation.is_some() => truncated::redraw(*row, &self.recordings[1], law, rng, push),
            row => redraw(row, &self.follow_ups, &self.recordings[0], law, rng, push),
        }
    }
}
