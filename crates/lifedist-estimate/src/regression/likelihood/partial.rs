//! Cox's partial likelihood, with Efron's ties, strata and late entry.
//!
//! The information is the sum over units of r Λ x x', where Λ is the baseline hazard that a unit has
//! been through, less the square of the mean of x in each risk set. Both are X'WX in blocks, so no
//! matrix is updated row by row.

use lifedist_core::kernel::Jet;
use lifedist_core::kernel::products::{Slab, exponentiate};

use super::risk_sets::{Partial, Tie};
use super::sums::{Running, Squares, SumOfLogarithms, Sweep};
use super::{Likelihood, add_table};
use crate::regression::matrix::{BLOCK, Block};

/// Sums over the steps of Efron's approximation at one tie. In a step, the share f of the failing
/// units has left a risk set of the size s.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    /// Of 1/s, which is the rise of the baseline hazard, and of f/s.
    pub hazard: f64,
    hazard_missed: f64,
    /// Of 1/s², f/s² and f²/s².
    pub squares: [f64; 3],
}

/// The risks of the rows, relative to that of the greatest predictor, `top`.
pub struct Risks {
    /// The count of each row times its risk, or 0 if it is never at risk.
    pub values: Vec<f64>,
    pub top: f64,
    /// The sum of the logarithms of the risks of all failures.
    of_failures: f64,
}

/// What the pass over the matrix needs of one tie.
#[derive(Clone, Copy, Default)]
struct Step {
    /// The rise of the baseline hazard at this tie and all that follow it in the list.
    hazard: Running,
    hazard_missed: f64,
}

impl Partial {
    /// The relative risks at `z`.
    pub fn risks(&self, all: &Likelihood, z: &[f64]) -> Risks {
        let (mut values, mut top) = (Vec::with_capacity(Block::total(&all.blocks)), f64::NEG_INFINITY);
        for block in &all.blocks {
            values.resize(block.start + block.length, 0.0);
            all.matrices[0].predict(block, z, &mut values[block.start..]);
            for (&value, ties) in values[block.start..].iter().zip(&self.at_risk[block.rows.clone()]) {
                if value > top && ties.start < ties.end {
                    top = value;
                }
            }
        }
        let mut of_failures = 0.0;
        for block in &all.blocks {
            let values = &mut values[block.start..][..block.length];
            for (value, row) in values.iter_mut().zip(block.rows.clone()) {
                *value = if *value > top { 0.0 } else { *value - top };
                of_failures += self.failures(row) * *value;
            }
            values[block.rows.len()..].fill(0.0);
            exponentiate(values);
            for ((risk, ties), row) in
                values.iter_mut().zip(&self.at_risk[block.rows.clone()]).zip(block.rows.clone())
            {
                *risk *= self.count(row) * f64::from(ties.start < ties.end);
            }
        }
        Risks { values, top, of_failures }
    }

    #[inline]
    fn failures(&self, row: usize) -> f64 {
        self.count(row) * f64::from(self.has_failed(row))
    }

    /// Visits each tie with its sums, and returns the sum of the logarithms of all sizes of risk sets.
    fn sizes(&self, all: &Likelihood, risks: &[f64], mut visit: impl FnMut(&Tie, Sums)) -> f64 {
        let (mut sweep, mut ln_sizes) = (Sweep::new(self, risks, 1), SumOfLogarithms::default());
        for block in &all.blocks {
            let (ties, sizes) = sweep.through(block, &[1.0; BLOCK][..block.length], |_| [1.0].into_iter());
            for tie in &self.ties[ties] {
                let size = sizes[tie.last_row() - block.rows.start];
                let mut sums = Sums { hazard: size.recip(), ..Sums::default() };
                sums.squares[0] = sums.hazard * sums.hazard;
                ln_sizes.add(size);
                if tie.failures > 1 {
                    let tied: f64 = risks[tie.rows.start as usize..tie.rows.end as usize].iter().sum();
                    for share in (1..tie.failures).map(|step| f64::from(step) / f64::from(tie.failures)) {
                        let inverse = (size - share * tied).recip();
                        ln_sizes.add(size - share * tied);
                        sums.hazard += inverse;
                        sums.hazard_missed += share * inverse;
                        for (sum, power) in sums.squares.iter_mut().zip([1.0, share, share * share]) {
                            *sum += power * inverse * inverse;
                        }
                    }
                }
                visit(tie, sums);
            }
        }
        ln_sizes.total()
    }

    /// Visits each tie with its sums, and with the sum of risk times x over its risk set and over its failures.
    pub fn walk(&self, all: &Likelihood, risks: &[f64], mut visit: impl FnMut(&Tie, Sums, &[f64], &[f64])) {
        let (matrix, mut sums) = (&all.matrices[0], Vec::with_capacity(self.ties.len()));
        self.sizes(all, risks, |_, own| sums.push(own));
        let (mut sweep, mut failing) = (Sweep::new(self, risks, matrix.width), vec![0.0; matrix.width]);
        for block in &all.blocks {
            let (ties, sets) = sweep.through(block, matrix.columns(block), |row| entries(all, row));
            for (tie, &sums) in self.ties[ties.clone()].iter().zip(&sums[ties]) {
                let set = Slab::new(sets, block.length).row(tie.last_row() - block.rows.start);
                sum_over_failures(all, risks, tie, &mut failing);
                visit(tie, sums, &Vec::from_iter(set), &failing);
            }
        }
    }

    pub fn add_to(&self, jet: &mut Jet, all: &Likelihood, z: &[f64]) {
        let (matrix, Risks { values: risks, of_failures, .. }) = (&all.matrices[0], self.risks(all, z));
        *jet += -of_failures;
        // The intercept, which only centres the other columns, has no effect. It is left out and held at 0.
        let width = matrix.width - 1;
        let mut table = vec![0.0; width * width];
        let (mut steps, mut shared) = (Vec::with_capacity(self.ties.len() + 1), Vec::new());
        *jet += self.sizes(all, &risks, |tie, Sums { hazard, hazard_missed, squares }| {
            steps.push(Step { hazard: Running(hazard, 0.0), hazard_missed });
            shared.extend((tie.failures > 1).then_some(squares));
        });
        let mut rest = Running::default();
        for step in steps.iter_mut().rev() {
            rest.add(step.hazard.0);
            step.hazard = rest;
        }
        steps.push(Step::default());

        let (mut sweep, mut shared) = (Sweep::new(self, &risks, width), shared.into_iter());
        let (mut failing, mut of_failing) = (vec![0.0; matrix.width], Squares::new(width));
        for block in &all.blocks {
            let (mut expected, mut excess, mut weights) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
            for (k, row) in block.rows.clone().enumerate() {
                let [from, to] =
                    [self.at_risk[row].start, self.at_risk[row].end].map(|tie| &steps[tie as usize]);
                let missed = from.hazard_missed * f64::from(self.has_failed(row));
                expected[k] = risks[row] * (from.hazard.less(to.hazard) - missed);
                excess[k] = expected[k] - self.failures(row);
            }
            let columns = &matrix.columns(block)[block.length..];
            Slab::new(columns, block.length).add_products(&excess, &mut jet.gradient_mut()[1..]);
            Slab::new(columns, block.length).add_crossed(&expected, None, &mut table);

            let (ties, sets) = sweep.through(block, columns, |row| entries(all, row).skip(1));
            for (tie, pair) in self.ties[ties.clone()].iter().zip(steps[ties.start..].windows(2)) {
                let k = tie.last_row() - block.rows.start;
                weights[k] = -pair[0].hazard.less(pair[1].hazard).powi(2);
                // The squared means of all steps of a tie add up to two squares.
                if let Some([a, b, c]) = (tie.failures > 1).then(|| shared.next()).flatten() {
                    weights[k] = -a;
                    sum_over_failures(all, &risks, tie, &mut failing);
                    for (column, failing) in sets.chunks_mut(block.length).zip(&failing[1..]) {
                        column[k] -= b / a * failing;
                    }
                    of_failing.add(b * b / a - c, failing[1..].iter().copied(), &mut table);
                }
            }
            Slab::new(sets, block.length).add_crossed(&weights, None, &mut table);
        }
        of_failing.flush(&mut table);
        add_table(jet, &table, (1, 1), width);
        *jet += 0.5 * all.failures * z[0] * z[0];
        jet.gradient_mut()[0] += all.failures * z[0];
        jet.hessian_row_mut(0)[0] += all.failures;
    }
}

fn entries(all: &Likelihood, row: usize) -> impl Iterator<Item = f64> {
    all.matrices[0].row(&all.blocks[row / BLOCK], row % BLOCK).0
}

/// Sets `sums` to the sum of risk times x over the failures of `tie`.
fn sum_over_failures(all: &Likelihood, risks: &[f64], tie: &Tie, sums: &mut [f64]) {
    sums.fill(0.0);
    for row in tie.rows.clone().map(|row| row as usize) {
        sums.iter_mut().zip(entries(all, row)).for_each(|(sum, entry)| *sum += risks[row] * entry);
    }
}
