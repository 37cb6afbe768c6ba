//! The steps of a pass on one block of rows.
//!
//! All that touches a lane is `#[inline(always)]`: out of line it would lose the caller's CPU features.

use fearless_simd::{f64x8, prelude::*};

use super::function::{Function, MOST_ARGUMENTS, MOST_PARTS};
use super::lanes::{self, GROUPS, Group, WIDTH};
use super::machine::{InstructionSet, Job};
use super::program::{Operation, Place, Source};

#[derive(Clone, Default)]
#[repr(align(64))]
struct Register([Group; GROUPS]);

/// The registers of a pass. A step writes to spare ones and then swaps them into place, since Rust
/// would not let it write to one register while it borrows others.
#[derive(Default)]
pub(super) struct Registers {
    #[expect(clippy::vec_box, reason = "registers are swapped, which must not copy them")]
    held: Vec<Box<Register>>,
    spares: [Box<Register>; 3],
}

impl Registers {
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        if self.held.len() < count {
            self.held.resize(count, Box::default());
        }
    }
}

pub(super) struct Block<'a, S> {
    simd: S,
    job: &'a Job<'a>,
    first: usize,
    groups: usize,
}

enum Operand<'a> {
    Scalar(f64),
    Rows(&'a [Group]),
}

/// Evaluates `$body` with each named source as a function of the group. There is a copy for each
/// mix of scalars and rows, so no loop has to ask which it reads.
macro_rules! with {
    ($block:ident, $held:expr, || $body:expr) => { $body };
    ($block:ident, $held:expr, |$name:ident $(, $rest:ident)*| $body:expr) => {
        match $block.operand($held, $name) {
            Operand::Scalar(value) => {
                let $name = Same(f64x8::splat($block.simd, value));
                with!(@rest $block, $held, [$($rest),*] $body)
            }
            Operand::Rows(rows) => {
                let $name = Each($block.simd, &rows[..$block.groups]);
                with!(@rest $block, $held, [$($rest),*] $body)
            }
        }
    };
    (@rest $block:ident, $held:expr, [] $body:expr) => { $body };
    (@rest $block:ident, $held:expr, [$($name:ident),+] $body:expr) => { with!($block, $held, |$($name),+| $body) };
}

/// Sets each group of `$result` to an expression of the named sources.
macro_rules! map {
    ($block:ident, $held:expr, $result:expr, |$($name:ident),+| $value:expr) => {
        with!($block, $held, |$($name),+| for (group, result) in $result[..$block.groups].iter_mut().enumerate() {
            $(let $name = $name.at(group);)+
            *result = $value.to_array();
        })
    };
}

#[derive(Clone, Copy)]
struct Same<S: Simd>(f64x8<S>);

impl<S: Simd> Same<S> {
    #[inline(always)]
    fn at(self, _: usize) -> f64x8<S> {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Each<'a, S>(S, &'a [Group]);

impl<S: Simd> Each<'_, S> {
    #[inline(always)]
    fn at(self, group: usize) -> f64x8<S> {
        f64x8::load_array(self.0, self.1[group])
    }
}

impl<'a, S: Simd> Block<'a, S> {
    /// The block that begins with the group `first`.
    #[inline(always)]
    pub fn new(simd: S, job: &'a Job<'a>, first: usize) -> Self {
        Self { simd, job, first, groups: (job.columns.groups - first).min(GROUPS) }
    }

    #[inline(always)]
    fn operand<'r>(&'r self, held: &'r [Box<Register>], source: Source) -> Operand<'r> {
        match source {
            Source::Register(place) => Operand::Rows(&held[place as usize].0),
            Source::Scalar(place) => Operand::Scalar(self.job.scalars[place as usize]),
            Source::Column(index) => Operand::Rows(self.job.columns.get(index as usize, self.first)),
        }
    }

    /// The rows of `source`. A scalar, which is rare here, is first copied to every row of `spare`.
    #[inline(always)]
    fn rows<'r>(&'r self, held: &'r [Box<Register>], source: Source, spare: &'r mut Register) -> &'r [Group] {
        match self.operand(held, source) {
            Operand::Rows(rows) => &rows[..self.groups],
            Operand::Scalar(value) => {
                spare.0[..self.groups].fill([value; WIDTH]);
                &spare.0[..self.groups]
            }
        }
    }

    #[inline(always)]
    pub fn run(&self, registers: &mut Registers, output: &mut [&mut [f64]], totals: &mut [f64]) {
        let (simd, columns) = (self.simd, &self.job.columns);
        let weights = Each(simd, columns.weights.map_or(&[][..], |index| columns.get(index, self.first)));
        // Weights of 1 need be read only in the last group, where those of the padding are 0.
        let unweighted = if columns.ones.is_some() { self.groups.saturating_sub(1) } else { 0 };
        for step in &self.job.pass.steps {
            let (Registers { held, spares: [spare, ..] }, result) = (&mut *registers, step.result as usize);
            let (read, out) = (&held[..], &mut spare.0);
            match step.operation {
                Operation::Neg(a) => map!(self, read, out, |a| (-a)),
                Operation::Add(a, b) => map!(self, read, out, |a, b| (a + b)),
                Operation::Sub(a, b) => map!(self, read, out, |a, b| (a - b)),
                Operation::Mul(a, b) => map!(self, read, out, |a, b| (a * b)),
                Operation::Div(a, b) => map!(self, read, out, |a, b| (a / b)),
                Operation::MulAdd(a, b, c) => map!(self, read, out, |a, b, c| a.mul_add(b, c)),
                Operation::MulSub(a, b, c) => map!(self, read, out, |a, b, c| a.mul_sub(b, c)),
                Operation::SubMul(a, b, c) => map!(self, read, out, |a, b, c| (-a).mul_add(b, c)),
                Operation::Select(a, b, c, d) => {
                    map!(self, read, out, |a, b, c, d| a.simd_lt(b).select(c, d))
                }
                Operation::Call(function, arguments, ref parts) => {
                    self.call(registers, function, arguments, parts);
                    continue;
                }
                Operation::Store(a) => {
                    let (values, column) = (self.rows(read, a, spare).as_flattened(), &mut *output[result]);
                    let column = &mut column[self.first * WIDTH..];
                    let length = column.len().min(values.len());
                    column[..length].copy_from_slice(&values[..length]);
                    continue;
                }
                Operation::Total(a) => {
                    let mut sum = f64x8::splat(simd, 0.0);
                    with!(self, read, |a| {
                        for group in 0..unweighted {
                            sum += a.at(group);
                        }
                        for group in unweighted..self.groups {
                            sum = weights.at(group).mul_add(a.at(group), sum);
                        }
                    });
                    self.add(&mut totals[result], sum.reduce_sum());
                    continue;
                }
                Operation::TotalOfProduct(a, b) => {
                    let mut sum = f64x8::splat(simd, 0.0);
                    with!(self, read, |a, b| {
                        for group in 0..unweighted {
                            sum = a.at(group).mul_add(b.at(group), sum);
                        }
                        for group in unweighted..self.groups {
                            sum = weights.at(group).mul_add(a.at(group) * b.at(group), sum);
                        }
                    });
                    self.add(&mut totals[result], sum.reduce_sum());
                    continue;
                }
                Operation::OutOfRange(a, low, high) => {
                    let is_within = match (self.operand(read, low), self.operand(read, high)) {
                        (Operand::Scalar(low), Operand::Scalar(high)) => {
                            lanes::all_between(simd, self.rows(read, a, spare), low, high)
                        }
                        _ => false,
                    };
                    self.add(&mut totals[result], f64::from(!is_within));
                    if is_within {
                        continue;
                    }
                    // The whole program will run instead, so the other steps would be wasted.
                    return;
                }
            }
            std::mem::swap(spare, &mut held[result]);
        }
    }

    /// The first block sets a total, since clearing them all beforehand would stall a small pass.
    #[inline(always)]
    fn add(&self, total: &mut f64, part: f64) {
        *total = if self.first == 0 { part + 0.0 } else { *total + part };
    }

    #[inline(always)]
    fn call(
        &self,
        registers: &mut Registers,
        function: Function,
        arguments: [Source; MOST_ARGUMENTS],
        parts: &[Place],
    ) {
        let (simd, n, [x, y, _]) = (self.simd, self.groups, arguments);
        let Registers { held, spares } = &mut *registers;
        let [value, second, third] = spares;
        let (value, second) = (&mut value.0[..n], &mut second.0[..n]);
        match (function, self.operand(held, x)) {
            _ if self.job.set == InstructionSet::Scalar => {
                return self.call_by_lane(held, function, arguments, parts);
            }
            (Function::Exp, Operand::Rows(x)) => lanes::exp(simd, x, value),
            (Function::ExpM1, Operand::Rows(x)) => lanes::exp_and_m1(simd, x, second, value),
            (Function::Ln, Operand::Rows(x)) => lanes::ln(simd, x, value),
            (Function::Ln1p, Operand::Rows(x)) => lanes::ln_1p(simd, x, value, second),
            (Function::Ln1mExp, Operand::Rows(x)) => {
                lanes::ln_1m_exp(simd, x, [value, second, &mut third.0[..n]])
            }
            (Function::Sqrt, _) => map!(self, held, value, |x| x.sqrt()),
            (Function::LnAddExp, _) => {
                let gap = &mut third.0[..n];
                map!(self, held, gap, |x, y| x.simd_eq(y).select(f64x8::splat(simd, 0.0), x - y));
                lanes::gain_and_shares(simd, [value, second, gap]);
                with!(self, held, |x, y| for (group, value) in value.iter_mut().enumerate() {
                    let (x, y) = (x.at(group), y.at(group));
                    *value = (x.simd_lt(y).select(y, x) + f64x8::load_array(simd, *value)).to_array();
                });
            }
            _ => return self.call_by_lane(held, function, arguments, parts),
        }
        for (spare, &place) in spares.iter_mut().zip(parts) {
            std::mem::swap(spare, &mut held[place as usize]);
        }
    }

    /// For functions whose loops or branches depend on the data.
    #[inline(never)]
    fn call_by_lane(
        &self,
        held: &mut [Box<Register>],
        function: Function,
        arguments: [Source; MOST_ARGUMENTS],
        places: &[Place],
    ) {
        let mut previous = ([f64::NAN; MOST_ARGUMENTS], [f64::NAN; MOST_PARTS]);
        for group in 0..self.groups {
            let [x, y, z] = arguments.map(|source| match self.operand(held, source) {
                Operand::Scalar(value) => [value; WIDTH],
                Operand::Rows(rows) => rows[group],
            });
            for lane in 0..WIDTH {
                // Padding repeats a row, which need not be computed again.
                let here = [x[lane], y[lane], z[lane]];
                if here != previous.0 {
                    previous.0 = here;
                    function.apply(here, &mut previous.1[..places.len()]);
                }
                places
                    .iter()
                    .zip(&previous.1)
                    .for_each(|(&place, &part)| held[place as usize].0[group][lane] = part);
            }
        }
    }
}
