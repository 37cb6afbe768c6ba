//! Classes for failures that are known only to lie in cells: between inspections, or around a rounded time.
//!
//! The fit is that of the cells, so the information is theirs and not that of exact times. The
//! classes join neighbouring cells, and never cut one.

use lifedist_core::internal::sort_numbers;
use lifedist_core::kernel::{Chart, Logarithm};
use lifedist_core::{Law, Sample, Tails};
use lifedist_estimate::{Design, Fit};
use nalgebra::{DMatrix, DVector};

use crate::chi_square::Grouped;
use crate::error::unsuitable;
use crate::information::gradients;
use crate::{Classes, Result};

/// The units in each cell. Cell j ends at edge j, and the last is open.
pub(crate) struct LifeTable {
    pub edges: Vec<f64>,
    /// The tails of the law at the start of each cell, and at the end of the last.
    pub tails: Vec<Tails>,
    pub failed: Vec<f64>,
    /// A unit that is observed for only a part of a cell counts by its share of the cell's hazard.
    pub at_risk: Vec<f64>,
}

/// The ages at which all units of `sample` were inspected, if there are such.
pub(crate) fn inspections(sample: &Sample) -> Result<Vec<f64>> {
    if !Design::new(sample)?.is_parametric() {
        return unsuitable(
            "it needs exact times, or inspections that all units share; judge this fit by a plot",
        );
    }
    let mut ages: Vec<f64> = sample
        .rows()
        .flat_map(|row| <[f64; 2]>::from(row.lifetime.bounds()))
        .filter(|t| t.is_finite())
        .collect();
    sort_numbers(&mut ages);
    ages.dedup();
    Ok(ages)
}

impl LifeTable {
    pub fn new(law: &Law, sample: &Sample, mut edges: Vec<f64>) -> Result<Self> {
        let (start, end) = law.model().support().ends();
        edges.retain(|&edge| start < edge && edge < end);
        let inner = edges.iter().map(|&t| law.ln_tails(t)).collect::<Result<Vec<Tails>, _>>()?;
        let tails = [&[Tails::below_support()], &inner[..], &[Tails::below_support().flip()]].concat();
        let cell_of = |t: f64| edges.partition_point(|&edge| edge <= t);
        let (mut failed, mut changes) = (vec![0.0; edges.len() + 1], vec![0.0; edges.len() + 2]);
        changes[0] = sample.size() as f64 - sample.entries().total();
        // Units that arrive at `t` are at risk for the rest of its cell, and for all of the next.
        let mut arrive = |t: f64, count: f64| {
            let cell = cell_of(t);
            let passed =
                (law.ln_tails(t)?.ln_sf - tails[cell].ln_sf) / (tails[cell + 1].ln_sf - tails[cell].ln_sf);
            let passed = if passed.is_finite() { passed } else { 0.0 };
            changes[cell] += count * (1.0 - passed);
            changes[cell + 1] += count * passed;
            Ok::<_, crate::Error>(())
        };
        sample.entries().iter().try_for_each(|(t, count)| arrive(t, count))?;
        sample.right_censored().iter().try_for_each(|(t, count)| arrive(t, -count))?;
        let lower_ends = sample.interval_censored().iter().map(|(lower, _, count)| (lower, count));
        for (lower, count) in lower_ends.chain([(f64::NEG_INFINITY, sample.left_censored().total())]) {
            failed[cell_of(lower)] += count;
            changes[cell_of(lower) + 1] -= count;
        }
        let running = |at_risk: &mut f64, change: &f64| {
            *at_risk += change;
            Some(if *at_risk > 1e-9 { *at_risk } else { 0.0 })
        };
        let at_risk = changes[..failed.len()].iter().scan(0.0, running).collect();
        Ok(Self { edges, tails, failed, at_risk })
    }
}

/// What one cell adds to its class.
struct Cell {
    count: f64,
    expected: f64,
    variance: f64,
    /// The gradient of `expected`.
    slope: DVector<f64>,
}

/// Every unit falls in one cell, survivors in the last, so the counts are multinomial.
fn multinomial(table: &LifeTable, n: f64, chart: &Chart, z: &[f64]) -> Vec<Cell> {
    // The gradient of F is F S times that of the log-odds, which is accurate in both tails.
    let of_odds = gradients(chart, z, Logarithm::Odds, &table.edges);
    let of_cdf = |end: usize| match (table.tails[end].ln_cdf + table.tails[end].ln_sf).exp() {
        weight if weight > 0.0 => of_odds.row(end - 1).transpose() * weight,
        _ => DVector::zeros(z.len()),
    };
    let last = table.edges.len();
    let cell = |j: usize| {
        let expected = (n * table.tails[j].ln_between(table.tails[j + 1]).exp()).max(0.0);
        let count = if j == last { n - table.failed[..last].iter().sum::<f64>() } else { table.failed[j] };
        Cell { count, expected, variance: expected, slope: (of_cdf(j + 1) - of_cdf(j)) * n }
    };
    (0..=last).map(cell).collect()
}

/// Given who is at risk in a cell, its failures are binomial. The last cell is open and says nothing.
fn binomial(table: &LifeTable, chart: &Chart, z: &[f64]) -> Vec<Cell> {
    let of_ln_sf = gradients(chart, z, Logarithm::Survival, &table.edges);
    let at = |end: usize| {
        if table.tails[end].ln_sf < 0.0 { of_ln_sf.row(end - 1).transpose() } else { DVector::zeros(z.len()) }
    };
    let cell = |j: usize| {
        let (at_risk, ln_lives) = (table.at_risk[j], table.tails[j + 1].ln_sf - table.tails[j].ln_sf);
        if at_risk == 0.0 || !ln_lives.is_finite() {
            return Cell { count: 0.0, expected: 0.0, variance: 0.0, slope: DVector::zeros(z.len()) };
        }
        let expected = -at_risk * ln_lives.exp_m1();
        Cell {
            count: table.failed[j],
            expected,
            variance: expected * ln_lives.exp(),
            slope: (at(j) - at(j + 1)) * (at_risk * ln_lives.exp()),
        }
    };
    (0..table.edges.len()).map(cell).collect()
}

/// The classes of `fit`, whose failures lie between the `edges`. With `is_multinomial`, no unit
/// enters late or leaves before the last edge.
pub(crate) fn group(
    fit: &Fit,
    chart: &Chart,
    z: &[f64],
    edges: Vec<f64>,
    is_multinomial: bool,
    classes: &Classes,
) -> Result<Grouped> {
    let (table, n) = (LifeTable::new(fit.law(), fit.sample(), edges)?, fit.sample().size() as f64);
    let cells = if is_multinomial { multinomial(&table, n, chart, z) } else { binomial(&table, chart, z) };
    let has_survivor_class = is_multinomial && !fit.sample().right_censored().is_empty();
    let weights = cells
        .iter()
        .map(|cell| if matches!(classes, Classes::SampleQuantiles(_)) { cell.count } else { cell.expected });
    let mut starts = classes.first_cells(
        fit,
        &table.edges,
        &Vec::from_iter(weights.take(cells.len() - usize::from(has_survivor_class))),
    );
    starts.extend(has_survivor_class.then(|| cells.len() - 1));
    starts.dedup();

    let ends = starts.iter().skip(1).copied().chain([cells.len()]);
    let members = Vec::from_iter(starts.iter().zip(ends).map(|(&start, end)| &cells[start..end]));
    let sums =
        |of: fn(&Cell) -> f64| Vec::from_iter(members.iter().map(|class| class.iter().map(of).sum::<f64>()));
    let variances = sums(|cell| cell.variance);
    let b = DMatrix::from_fn(members.len(), z.len(), |j, k| {
        members[j].iter().map(|cell| cell.slope[k]).sum::<f64>() / (n * variances[j]).sqrt()
    });
    let informative = cells.iter().filter(|cell| cell.variance.is_normal());
    let information = informative.fold(DMatrix::zeros(z.len(), z.len()), |sum, cell| {
        sum + &cell.slope * (cell.slope.transpose() / (n * cell.variance))
    });
    Ok(Grouped {
        boundaries: starts[1..].iter().map(|&start| table.edges[start - 1]).collect(),
        counts: sums(|cell| cell.count),
        expected: sums(|cell| cell.expected),
        variances: Some(variances),
        b,
        information: Ok(information),
        w: DVector::zeros(z.len()),
        has_fixed_total: is_multinomial,
    })
}
