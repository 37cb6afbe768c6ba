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
        let mut all: Vec<Mark> = rows.iter().flat_map(marks).collect();
        all.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let cells: Vec<(Mark, Mark)> = (all.windows(2).map(|pair| (pair[0], pair[1])))
            .filter(|(from, to)| from.1 != Side::Closes && to.1 == Side::Closes)
            .filter(|(from, to)| {
                gaps.binary_search_by(|gap| gap.0.total_cmp(&from.0)).is_err() || from.0 == to.0
            })
            .collect();
        let free = cells.len().saturating_sub(1);
        let (mut changes, mut spans) = (vec![0_i128; cells.len() + 1], Vec::new());
        for row in &rows {
            let [entry, from, to] = marks(row).map(|mark| cells.partition_point(|cell| cell.1 <= mark));
            changes[entry] += i128::from(row.count);
            changes[from] -= i128::from(row.count);
            if to <= free && row.lifetime.bounds().1.is_finite() {
                spans.push((from..to, row.count as f64));
            }
        }
        let running = |sum: &mut i128, change: &i128| {
            *sum += change;
            Some(*sum as f64)
        };
        let survivors: Vec<f64> = changes[..free].iter().scan(0, running).collect();
        let ends: Vec<(f64, f64)> = cells.iter().map(|(from, to)| (from.0, to.0)).collect();
        match survivors.iter().position(|&count| count == 0.0) {
            Some(cell) => Err(early_extinction(ends[cell].1)),
            None => Ok(Self { ends, survivors, spans, gaps }),
        }
    }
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
