//! The intervals that can hold probability, and the rows in terms of them.

use std::ops::Range;

use crate::nonparametric::early_extinction;
use crate::{Result, Row, Sample};

/// With a cumulative hazard x_j in each cell but the last, which takes all that is left, the
/// log-likelihood is concave: -sum(survivors_j x_j) + sum(count ln(1 - exp(-sum of x over a span))).
pub(super) struct Cells {
    pub ends: Vec<(f64, f64)>,
    /// For each cell but the last, the units that are seen to live through it. Never 0.
    pub survivors: Vec<f64>,
    /// The cells in which some units failed, and their count. None includes the last cell.
    pub spans: Vec<(Range<usize>, f64)>,
    pub gaps: Vec<(f64, f64)>,
}

/// Spans are ordered in bands of this many starts and then by their ends, so that a pass over them
/// finds the cells at both ends in cache.
const CELLS_IN_CACHE: usize = 4096;

/// The order of the marks at one time.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Side {
    OpensBefore,
    Closes,
    OpensAfter,
}

type Mark = (f64, Side);

/// Where observation begins, and where the span of the failure opens and closes.
fn marks(row: &Row) -> [Mark; 3] {
    let (lower, upper) = row.lifetime.bounds();
    let opens = if lower == upper { Side::OpensBefore } else { Side::OpensAfter };
    [(row.entry.unwrap_or(f64::NEG_INFINITY), Side::Closes), (lower, opens), (upper, Side::Closes)]
}

impl Cells {
    pub fn new(sample: &Sample) -> Result<Self> {
        let says_something =
            |row: &Row| row.entry.is_none_or(|entry| row.lifetime.bounds() != (entry, f64::INFINITY));
        let rows: Vec<Row> = sample.rows().filter(says_something).collect();
        let gaps = gaps(&rows);
        let (cells, passed) = innermost(&rows, &gaps);
        let free = cells.len().saturating_sub(1);
        let (mut changes, mut spans) = (vec![0_i128; cells.len() + 1], Vec::new());
        for (row, &[entry, from, to]) in rows.iter().zip(passed.as_chunks().0) {
            changes[entry] += i128::from(row.count);
            changes[from] -= i128::from(row.count);
            if to <= free && row.lifetime.bounds().1.is_finite() {
                spans.push((from..to, row.count as f64));
            }
        }
        spans.sort_by_key(|(span, _)| (span.start / CELLS_IN_CACHE, span.end));
        let running = |sum: &mut i128, change: &i128| {
            *sum += change;
            Some(*sum as f64)
        };
        let survivors: Vec<f64> = changes[..free].iter().scan(0, running).collect();
        match survivors.iter().position(|&count| count == 0.0) {
            Some(cell) => Err(early_extinction(cells[cell].1)),
            None => Ok(Self { ends: cells, survivors, spans, gaps }),
        }
    }
}

/// The ends of each interval that opens at one mark and closes at the next, unless it is one of the
/// `gaps`; and for the three marks of each row in turn, how many of those intervals have closed by then.
fn innermost(rows: &[Row], gaps: &[(f64, f64)]) -> (Vec<(f64, f64)>, Vec<usize>) {
    // Nothing has closed before all time, so the rows that have no entry age need no mark for it.
    let is_needed = |(mark, _): &(Mark, usize)| mark.0 > f64::NEG_INFINITY || mark.1 != Side::Closes;
    let mut all = Vec::from_iter(rows.iter().flat_map(marks).zip(0..).filter(is_needed));
    all.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    let (mut cells, mut passed) = (Vec::new(), vec![0; 3 * rows.len()]);
    let mut from = (f64::NEG_INFINITY, Side::Closes);
    for (to, place) in all {
        let is_gap = || from.0 != to.0 && gaps.binary_search_by(|gap| gap.0.total_cmp(&from.0)).is_ok();
        if from.1 != Side::Closes && to.1 == Side::Closes && !is_gap() {
            cells.push((from.0, to.0));
        }
        (passed[place], from) = (cells.len(), to);
    }
    (cells, passed)
}

/// The spans between the last time that any row speaks of and the next entry.
fn gaps(rows: &[Row]) -> Vec<(f64, f64)> {
    let observed = |row: &Row| {
        let [(entry, _), (lower, _), (upper, _)] = marks(row);
        (entry, if upper.is_finite() { upper } else { lower })
    };
    let mut spans: Vec<(f64, f64)> = rows.iter().map(observed).collect();
    spans.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut gaps, mut reached) = (Vec::new(), spans.first().map_or(0.0, |span| span.1));
    for (from, to) in spans {
        if from > reached {
            gaps.push((reached, from));
        }
        reached = reached.max(to);
    }
    gaps
}
