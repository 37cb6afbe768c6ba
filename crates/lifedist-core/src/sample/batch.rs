//! A run of rows that each hold one failure or one survivor.

use super::{Lifetime, Row};

const ROWS: usize = 128;

/// Failures first, then survivors: their times, and their places in the run.
pub(super) struct Batch {
    times: [[f64; ROWS]; 2],
    places: [[u8; ROWS]; 2],
    lengths: [usize; 2],
}

impl Default for Batch {
    #[inline]
    fn default() -> Self {
        Self { times: [[0.0; ROWS]; 2], places: [[0; ROWS]; 2], lengths: [0; 2] }
    }
}

impl Batch {
    /// Starts a new run from `rows`, and returns the first row that it does not take.
    #[inline]
    pub fn fill(&mut self, rows: &mut impl Iterator<Item = Row>) -> Option<Row> {
        let (mut taken, mut survivors) = (0, 0);
        let next = loop {
            let Some(row) = rows.next() else { break None };
            let (Lifetime::Exact(t) | Lifetime::Right(t), 1, None, None) =
                (row.lifetime, row.count, row.entry, row.truncation)
            else {
                break Some(row);
            };
            if taken == ROWS {
                break Some(row);
            }
            // Failures and survivors come in no order, so a branch on the kind would be mispredicted.
            // The kind is used as an index instead.
            let kind = usize::from(matches!(row.lifetime, Lifetime::Right(_)));
            let end = if kind == 1 { survivors } else { taken - survivors } % ROWS;
            (self.times[kind][end], self.places[kind][end]) = (t, taken as u8);
            taken += 1;
            survivors += kind;
        };
        self.lengths = [taken - survivors, survivors];
        next
    }

    /// The first row whose time is not finite, with its place in the run.
    pub fn first_not_finite(&mut self) -> Option<(u8, f64)> {
        let rows =
            self.kinds().flat_map(|(_, times, places)| places.iter().copied().zip(times.iter().copied()));
        rows.filter(|row| !row.1.is_finite()).min_by_key(|row| row.0)
    }

    /// For each kind: whether it is the survivors, their times, and their places.
    pub fn kinds(&mut self) -> impl Iterator<Item = (bool, &mut [f64], &[u8])> {
        let columns = self.times.iter_mut().zip(&self.places).zip(self.lengths).zip([false, true]);
        columns
            .map(|(((times, places), length), survives)| (survives, &mut times[..length], &places[..length]))
    }
}
