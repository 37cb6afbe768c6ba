//! Runs the steps of a program: scalar ones in turn, and passes a block of rows at a time.

use std::borrow::Cow;
use std::cell::RefCell;

use fearless_simd::{Level, prelude::*};

use super::block::{Block, Registers};
use super::function::MOST_PARTS;
use super::lanes::{GROUPS, Group};
use super::program::{Operation, Pass, Place, Step};

/// Which processor instructions evaluate a kernel. Results agree to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// The widest SIMD instructions that this processor has, found at run time.
    #[default]
    Detected,
    /// The SIMD instructions that every processor of the target has.
    Baseline,
    /// The standard library's functions, one number at a time. For checks and benchmarks.
    Scalar,
}

thread_local! {
    static REGISTERS: RefCell<Registers> = RefCell::default();
}

#[inline]
pub(super) fn run_scalar(steps: &[Step<Place>], scalars: &mut [f64]) {
    for step in steps {
        let at = |place: Place| scalars[place as usize];
        scalars[step.result as usize] = match step.operation {
            Operation::Neg(a) => -at(a),
            Operation::Add(a, b) => at(a) + at(b),
            Operation::Sub(a, b) => at(a) - at(b),
            Operation::Mul(a, b) => at(a) * at(b),
            Operation::Div(a, b) => at(a) / at(b),
            Operation::MulAdd(a, b, c) => at(a) * at(b) + at(c),
            Operation::MulSub(a, b, c) => at(a) * at(b) - at(c),
            Operation::SubMul(a, b, c) => at(c) - at(a) * at(b),
            Operation::Select(a, limit, then, otherwise) => {
                at(if at(a) < at(limit) { then } else { otherwise })
            }
            Operation::Call(function, [x, y, z], ref places) if places.len() == 1 => {
                function.value([at(x), at(y), at(z)])
            }
            Operation::Call(function, [x, y, z], ref places) => {
                let mut parts = [0.0; MOST_PARTS];
                function.apply([at(x), at(y), at(z)], &mut parts[..places.len()]);
                places.iter().zip(parts).for_each(|(&place, part)| scalars[place as usize] = part);
                continue;
            }
            Operation::Store(..)
            | Operation::Total(..)
            | Operation::TotalOfProduct(..)
            | Operation::OutOfRange(..) => {
                continue;
            }
        };
    }
}

/// The columns of some rows, in whole groups of lanes.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    /// The first columns, which are read where the caller has them, from the row `from`.
    pub borrowed: &'a [Cow<'a, [f64]>],
    pub from: usize,
    /// The others, end to end.
    pub own: &'a [Group],
    /// The length of each.
    pub groups: usize,
    /// Which of them holds the weights, if any does.
    pub weights: Option<usize>,
    /// The same if those are ones, of which every task reads the first.
    pub ones: Option<usize>,
}

impl<'a> Columns<'a> {
    /// The place of the first row in the caller's column at `index`.
    #[inline(always)]
    pub fn start(&self, index: usize) -> usize {
        if self.ones == Some(index) { 0 } else { self.from }
    }

    /// The column at `index`, from its group `first` on.
    #[inline(always)]
    pub fn get(&self, index: usize, first: usize) -> &'a [Group] {
        match self.borrowed.get(index) {
            Some(column) => &column[self.start(index)..].as_chunks().0[first..],
            None => &self.own[(index - self.borrowed.len()) * self.groups + first..],
        }
    }
}

/// One pass over some rows.
pub(super) struct Job<'a> {
    pub pass: &'a Pass,
    pub set: InstructionSet,
    pub columns: Columns<'a>,
    pub scalars: &'a [f64],
}

impl Job<'_> {
    /// Sets the `totals`, and fills the columns of `output`. Only here is an instruction set chosen.
    ///
    /// Inlined, the interpreter would be compiled again in each crate that calls it.
    #[inline(never)]
    pub fn run(&self, output: &mut [&mut [f64]], totals: &mut [f64]) {
        if self.pass.steps.is_empty() {
            return;
        }
        crate::stop::checkpoint();
        REGISTERS.with_borrow_mut(|registers| {
            registers.reserve(self.pass.registers);
            let level = if self.set == InstructionSet::Detected { Level::new() } else { Level::baseline() };
            fearless_simd::dispatch!(level, simd => self.run_blocks(simd, registers, output, totals));
        });
    }

    #[inline(always)]
    fn run_blocks<S: Simd>(
        &self,
        simd: S,
        registers: &mut Registers,
        output: &mut [&mut [f64]],
        totals: &mut [f64],
    ) {
        let mut first = 0;
        while first < self.columns.groups {
            Block::new(simd, self, first).run(registers, output, totals);
            first += GROUPS;
        }
    }
}
