//! The likelihood of rows that each have one law.
//!
//! The kernel gives each row's derivatives in its predictors, and X'g and X'WX carry them over to
//! the coordinates, one block at a time.

use std::cell::RefCell;
use std::ops::Range;

use lifedist_core::internal::in_parallel;
use lifedist_core::kernel::{Jet, RowJets};

use super::contribution::{Class, Contribution};
use super::{Kind, Likelihood, add_table};
use crate::regression::equation::{Equation, Laws};
use crate::regression::matrix::{Aligned, Block};
use crate::regression::units::Units;

/// The blocks of one task. It is fixed, so sums do not depend on the number of threads.
const TASK: usize = 32;
/// The tasks whose results are held at once, since each is as large as the Hessian.
const TASKS_AT_ONCE: usize = 64;

thread_local! {
    static SCRATCH: RefCell<Aligned> = RefCell::default();
}

#[derive(Debug)]
pub struct Rows {
    /// The units, sorted by class.
    pub order: Vec<u32>,
    /// The rows of each class that has any.
    pub classes: Vec<Range<usize>>,
    /// For each block, its class and where its times and then its counts lie in `data`.
    parts: Vec<(Class, Range<usize>)>,
    data: Aligned,
}

impl Rows {
    /// The rows, the place of the covariates of each, and their blocks.
    pub fn arrange(units: &Units, ends: (f64, f64)) -> (Kind, Vec<u32>, Vec<Block>) {
        let spread = units.spread_of_intervals();
        let class_of = |k: u32| Class::of(units.row(k as usize), ends, spread);
        let indices = Vec::from_iter((0..units.len() as u32).map(|k| class_of(k).index() as u8));
        let mut starts = [0; Class::COUNT + 1];
        indices.iter().for_each(|&index| starts[usize::from(index) + 1] += 1);
        (0..Class::COUNT).for_each(|index| starts[index + 1] += starts[index]);
        let classes =
            Vec::from_iter(starts.windows(2).map(|pair| pair[0]..pair[1]).filter(|rows| !rows.is_empty()));
        let mut order = vec![0; units.len()];
        for (&index, k) in indices.iter().zip(0..) {
            let next = &mut starts[usize::from(index)];
            (order[*next], *next) = (k, *next + 1);
        }

        let (mut blocks, mut end) = (Vec::new(), 0);
        classes.iter().for_each(|rows| Block::cut(rows.clone(), &mut blocks));
        let parts = Vec::from_iter(blocks.iter().map(|block| {
            let (class, start) = (class_of(order[block.rows.start]), end);
            end += (class.columns().count() + 1) * block.length;
            (class, start..end)
        }));
        let mut data = Aligned::new(end);
        for (block, (class, place)) in blocks.iter().zip(&parts) {
            let rows = order[block.rows.clone()].iter().map(|&k| units.row(k as usize));
            let (times, counts) =
                data.part_mut(place.start, place.len()).split_at_mut(place.len() - block.length);
            counts.iter_mut().zip(rows.clone()).for_each(|(count, row)| *count = row.count as f64);
            for (entries, column) in times.chunks_mut(block.length).zip(class.columns()) {
                entries
                    .iter_mut()
                    .zip(rows.clone())
                    .for_each(|(entry, row)| *entry = Class::time(row, column));
                block.pad(entries);
            }
        }
        let places = order.iter().map(|&k| units.places[k as usize]).collect();
        (Kind::Rows(Self { order, classes, parts, data }), places, blocks)
    }

    pub fn side(&self, block: usize) -> i8 {
        self.parts[block].0.side()
    }

    /// A time that is typical of each row of the block at `index`, unless its rows have none.
    pub fn times(&self, index: usize, block: &Block) -> Option<&[f64]> {
        let (class, place) = &self.parts[index];
        class.columns().next().map(|_| self.data.part(place.start, block.rows.len()))
    }

    fn jets<'a>(class: Class, equation: &Equation, laws: &'a Laws, z: &'a [f64]) -> RowJets<'a> {
        laws.chart.row_jets(
            Contribution::new(class, equation, laws, false),
            z,
            laws.anchor.unwrap_or(f64::NAN),
        )
    }

    pub fn work(&self, all: &Likelihood, equation: &Equation, laws: &Laws, z: &[f64]) -> f64 {
        self.parts
            .iter()
            .zip(&all.blocks)
            .map(|((class, _), block)| Self::jets(*class, equation, laws, z).work(block.length) + 150.0)
            .sum()
    }

    pub fn add_to(&self, jet: &mut Jet, all: &Likelihood, equation: &Equation, laws: &Laws, z: &[f64]) {
        let count = all.blocks.len();
        if count <= TASK {
            return self.add_blocks(jet, 0..count, all, equation, laws, z);
        }
        let task = |&first: &usize| {
            let mut own = Jet::constant(0.0, z.len());
            self.add_blocks(&mut own, first..count.min(first + TASK), all, equation, laws, z);
            own
        };
        for firsts in Vec::from_iter((0..count).step_by(TASK)).chunks(TASKS_AT_ONCE) {
            in_parallel(firsts, task).iter().for_each(|own| *jet += own);
        }
    }

    fn add_blocks(
        &self,
        jet: &mut Jet,
        blocks: Range<usize>,
        all: &Likelihood,
        equation: &Equation,
        laws: &Laws,
        z: &[f64],
    ) {
        let (predictors, own) = (&equation.predictors[..], laws.chart.dimension());
        let widest = all.matrices.iter().map(|matrix| matrix.width).max().unwrap_or(0);
        let mut first = blocks.start;
        SCRATCH.with_borrow_mut(|scratch| {
            for alike in self.parts[blocks].chunk_by(|a, b| a.0 == b.0) {
                let mut jets = Self::jets(alike[0].0, equation, laws, z);
                for ((_, place), block) in alike.iter().zip(&all.blocks[first..]) {
                    let length = block.length;
                    let space =
                        scratch.scratch((predictors.len() + jets.outputs()) * length + widest * widest);
                    let (values, rest) = space.split_at_mut(predictors.len() * length);
                    let (by_row, table) = rest.split_at_mut(jets.outputs() * length);
                    for ((predictor, matrix), values) in
                        predictors.iter().zip(&all.matrices).zip(values.chunks_mut(length))
                    {
                        matrix.predict(block, &z[predictor.coordinates()], values);
                    }
                    jets.run(values, self.data.part(place.start, place.len()), by_row, jet);

                    let mut derivatives = by_row.chunks(length);
                    let mut next = || derivatives.next().unwrap_or_default();
                    for (a, (predictor, matrix)) in predictors.iter().zip(&all.matrices).enumerate() {
                        let slab = matrix.slab(block);
                        slab.add_products(next(), &mut jet.gradient_mut()[predictor.coordinates()]);
                        for coordinate in 0..own {
                            let table = &mut table[..matrix.width];
                            table.fill(0.0);
                            slab.add_products(next(), table);
                            add_table(jet, table, (predictor.first, coordinate), 1);
                        }
                        for (b, other) in all.matrices[..=a].iter().enumerate() {
                            let table = &mut table[..matrix.width * other.width];
                            table.fill(0.0);
                            slab.add_crossed(next(), (b < a).then(|| other.slab(block)), table);
                            add_table(jet, table, (predictor.first, predictors[b].first), other.width);
                        }
                    }
                }
                first += alike.len();
            }
        });
    }
}
