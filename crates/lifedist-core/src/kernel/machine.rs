//! Runs the steps of a program: scalar ones in turn, and passes a block of rows at a time.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use fearless_simd::{Level, f64x8, prelude::*};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::function::{Function, MOST_ARGUMENTS, MOST_PARTS};
use super::lanes;
use super::program::{MOST_COLUMNS, Operation, Pass, Place, Step};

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

const WIDTH: usize = 8;
/// A register holds this many groups of lanes: enough to hide the cost of choosing each step,
/// and few enough to stay in the first-level cache.
const GROUPS: usize = 16;
const BLOCK: usize = WIDTH * GROUPS;
/// The rows of one parallel task. It is fixed, so totals do not depend on the number of threads.
const TASK: usize = 128 * BLOCK;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Group([f64; WIDTH]);

/// The spare group spreads the registers over the sets of the cache.
type Register = [Cell<Group>; GROUPS + 1];

thread_local! {
    static REGISTERS: Cell<Vec<Register>> = const { Cell::new(Vec::new()) };
}

pub(super) fn run_scalar(steps: &[Step], scalars: &mut [f64]) {
    for step in steps {
        let at = |place: Place| scalars[place as usize];
        scalars[step.result as usize] = match step.operation {
            Operation::Neg(a) => -at(a),
            Operation::Add(a, b) => at(a) + at(b),
            Operation::Sub(a, b) => at(a) - at(b),
            Operation::Mul(a, b) => at(a) * at(b),
            Operation::Div(a, b) => at(a) / at(b),
            Operation::Select(a, limit, then, otherwise) => {
                at(if at(a) < at(limit) { then } else { otherwise })
            }
            Operation::Call(function, arguments, ref places) if places.len() == 1 => {
                function.value(arguments.map(at))
            }
            Operation::Call(function, arguments, ref places) => {
                let mut parts = [0.0; MOST_PARTS];
                function.apply(arguments.map(at), &mut parts[..places.len()]);
                places.iter().zip(parts).for_each(|(&place, part)| scalars[place as usize] = part);
                continue;
            }
            _ => continue,
        };
    }
}

/// What a pass reads.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub rows: usize,
    pub columns: &'a [Cow<'a, [f64]>],
    /// The prepared columns, end to end.
    pub prepared: &'a [f64],
    /// Empty where a pass has no totals.
    pub weights: &'a [f64],
}

/// Runs `pass`, which sets its totals in `scalars` and writes its columns end to end in `output`.
pub(super) fn run(pass: &Pass, set: InstructionSet, table: Table, scalars: &mut [f64], output: &mut [f64]) {
    if pass.steps.is_empty() || table.rows == 0 {
        return;
    }
    let (mut few, mut many) = ([0.0; 12], Vec::new());
    let totals = few.get_mut(..pass.totals.len()).unwrap_or_else(|| {
        many.resize(pass.totals.len(), 0.0);
        &mut many
    });
    let job = Job { pass, set, table, scalars };
    if table.rows <= TASK && output.is_empty() {
        job.dispatch(0..table.rows, &mut [], totals);
    } else if table.rows <= TASK {
        job.dispatch(0..table.rows, &mut output.chunks_mut(table.rows).collect::<SmallVec<[_; 4]>>(), totals);
    } else {
        job.share_out(output, totals);
    }
    pass.totals.iter().zip(&*totals).for_each(|(&place, &total)| scalars[place as usize] = total);
}

struct Job<'a> {
    pass: &'a Pass,
    set: InstructionSet,
    table: Table<'a>,
    scalars: &'a [f64],
}

impl Job<'_> {
    fn share_out(&self, output: &mut [f64], totals: &mut [f64]) {
        let rows = self.table.rows;
        let mut outputs: Vec<Vec<&mut [f64]>> = (0..rows.div_ceil(TASK)).map(|_| Vec::new()).collect();
        for column in output.chunks_mut(rows) {
            outputs.iter_mut().zip(column.chunks_mut(TASK)).for_each(|(task, part)| task.push(part));
        }
        let task = |(task, output): (usize, &mut Vec<&mut [f64]>)| {
            let mut part = vec![0.0; self.pass.totals.len()];
            self.dispatch(task * TASK..rows.min((task + 1) * TASK), output, &mut part);
            part
        };
        for part in outputs.par_iter_mut().enumerate().map(task).collect::<Vec<_>>() {
            totals.iter_mut().zip(part).for_each(|(total, part)| *total += part);
        }
    }

    /// The only place where an instruction set is chosen.
    fn dispatch(&self, rows: Range<usize>, output: &mut [&mut [f64]], totals: &mut [f64]) {
        let mut registers = REGISTERS.take();
        if registers.len() < self.pass.registers {
            registers.resize(self.pass.registers, [const { Cell::new(Group([0.0; WIDTH])) }; GROUPS + 1]);
        }
        let level = if self.set == InstructionSet::Detected { Level::new() } else { Level::baseline() };
        fearless_simd::dispatch!(level, simd => self.run(simd, &registers, rows, output, totals));
        REGISTERS.set(registers);
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        registers: &[Register],
        rows: Range<usize>,
        output: &mut [&mut [f64]],
        totals: &mut [f64],
    ) {
        let weights = self.pass.scalars.len() as Place;
        for (register, &place) in registers.iter().zip(&self.pass.scalars) {
            register[0].set(Group([self.scalars[place as usize]; WIDTH]));
        }
        for from in rows.clone().step_by(BLOCK) {
            let to = rows.end.min(from + BLOCK);
            let block =
                Block { simd, registers, scalars: weights, groups: (to - from).div_ceil(WIDTH).min(GROUPS) };
            if !totals.is_empty() {
                block.load(weights, &self.table.weights[from..to], 0.0);
            }
            for step in &self.pass.steps {
                match step.operation {
                    Operation::Load(index) => {
                        let column = match index.checked_sub(MOST_COLUMNS) {
                            Some(index) => &self.table.prepared[index * self.table.rows..],
                            None => &self.table.columns[index],
                        };
                        // Padding repeats a real row, since a weight of 0 would not cancel a NaN.
                        block.load(step.result, &column[from..to], column[to - 1]);
                    }
                    Operation::Store(a, index) => {
                        block.store(a, &mut output[index][from - rows.start..to - rows.start])
                    }
                    Operation::Total(a, index) => totals[index] += block.total([weights, a]),
                    Operation::TotalOfProduct(a, b, index) => totals[index] += block.total([weights, a, b]),
                    Operation::Call(function, arguments, ref parts) if self.set == InstructionSet::Scalar => {
                        call_by_lane(&block, function, arguments, parts);
                    }
                    _ => block.compute(step),
                }
            }
        }
    }
}

struct Block<'a, S> {
    simd: S,
    registers: &'a [Register],
    /// Registers below this hold one group, which serves every row.
    scalars: Place,
    groups: usize,
}

#[derive(Clone, Copy)]
struct Operand<'a, S> {
    simd: S,
    register: &'a Register,
    mask: usize,
}

impl<S: Simd> Operand<'_, S> {
    #[inline(always)]
    fn get(self, group: usize) -> f64x8<S> {
        f64x8::load_array(self.simd, self.register[(group & self.mask) % GROUPS].get().0)
    }

    #[inline(always)]
    fn set(self, group: usize, value: f64x8<S>) {
        self.register[group % GROUPS].set(Group(value.to_array()));
    }
}

/// Sets `$result` to an expression of the named operands, in every group of the block.
macro_rules! map {
    ($block:ident, $result:expr, |$($operand:ident),*| $value:expr) => {{
        let result = $block.operand($result);
        $(let $operand = $block.operand($operand);)*
        for group in 0..$block.groups {
            $(let $operand = $operand.get(group);)*
            result.set(group, $value);
        }
    }};
}

impl<'a, S: Simd> Block<'a, S> {
    #[inline(always)]
    fn operand(&self, place: Place) -> Operand<'a, S> {
        let mask = if place < self.scalars { 0 } else { GROUPS - 1 };
        Operand { simd: self.simd, register: &self.registers[place as usize], mask }
    }

    #[inline(always)]
    fn load(&self, place: Place, values: &[f64], padding: f64) {
        let register = &self.registers[place as usize];
        let (whole, rest) = values.as_chunks::<WIDTH>();
        for (group, values) in register.iter().zip(whole) {
            group.set(Group(*values));
        }
        if !rest.is_empty() {
            register[whole.len()]
                .set(Group(std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(padding))));
        }
    }

    #[inline(always)]
    fn store(&self, place: Place, values: &mut [f64]) {
        let operand = self.operand(place);
        let (whole, rest) = values.as_chunks_mut::<WIDTH>();
        for (group, values) in whole.iter_mut().enumerate() {
            *values = operand.get(group).to_array();
        }
        for (value, lane) in rest.iter_mut().zip(operand.get(whole.len()).to_array()) {
            *value = lane;
        }
    }

    /// The sum of the product of two or three registers.
    #[inline(always)]
    fn total<const N: usize>(&self, places: [Place; N]) -> f64 {
        let (weights, first, last) =
            (self.operand(places[0]), self.operand(places[1]), self.operand(places[N - 1]));
        let mut sum = f64x8::splat(self.simd, 0.0);
        if places.iter().all(|&place| place >= self.scalars) {
            // A product never has a scalar factor, since those are moved out of totals.
            let lanes = |group: &Cell<Group>| group.get().0;
            for ((weight, first), last) in
                weights.register[..self.groups].iter().zip(first.register).zip(last.register)
            {
                let (first, last) =
                    (f64x8::load_array(self.simd, lanes(first)), f64x8::load_array(self.simd, lanes(last)));
                sum = f64x8::load_array(self.simd, lanes(weight))
                    .mul_add(if N == 3 { first * last } else { first }, sum);
            }
        } else {
            for group in 0..self.groups {
                sum = weights.get(group).mul_add(first.get(group), sum);
            }
        }
        sum.reduce_sum()
    }

    #[inline(always)]
    fn compute(&self, step: &Step) {
        let result = step.result;
        match step.operation {
            Operation::Neg(a) => map!(self, result, |a| -a),
            Operation::Add(a, b) => map!(self, result, |a, b| a + b),
            Operation::Sub(a, b) => map!(self, result, |a, b| a - b),
            Operation::Mul(a, b) => map!(self, result, |a, b| a * b),
            Operation::Div(a, b) => map!(self, result, |a, b| a / b),
            Operation::MulAdd(a, b, c) => map!(self, result, |a, b, c| a.mul_add(b, c)),
            Operation::MulSub(a, b, c) => map!(self, result, |a, b, c| a.mul_sub(b, c)),
            Operation::SubMul(a, b, c) => map!(self, result, |a, b, c| (-a).mul_add(b, c)),
            Operation::Select(a, b, c, d) => map!(self, result, |a, b, c, d| a.simd_lt(b).select(c, d)),
            Operation::Call(function, arguments, ref parts) => self.call(function, arguments, parts),
            _ => {}
        }
    }

    #[inline(always)]
    fn call(&self, function: Function, arguments: [Place; MOST_ARGUMENTS], parts: &[Place]) {
        let [x, y, _] = arguments;
        let (value, last) = (parts[0], self.operand(parts[parts.len() - 1]));
        match function {
            Function::Exp => map!(self, value, |x| lanes::exp_and_m1(x).0),
            Function::Ln => map!(self, value, |x| lanes::ln(x)),
            Function::Ln1p => map!(self, value, |x| lanes::ln_1p(x)),
            Function::Sqrt => map!(self, value, |x| x.sqrt()),
            // Where only the value is wanted the other parts share its place, so it is set last.
            Function::ExpM1 | Function::Ln1mExp => {
                let (x, value) = (self.operand(x), self.operand(value));
                for group in 0..self.groups {
                    let (first, second) = if function == Function::ExpM1 {
                        let (exp, m1) = lanes::exp_and_m1(x.get(group));
                        (m1, exp)
                    } else {
                        lanes::ln_1m_exp(x.get(group))
                    };
                    last.set(group, second);
                    value.set(group, first);
                }
            }
            Function::LnAddExp => {
                let (x, y, value) = (self.operand(x), self.operand(y), self.operand(value));
                let middle = self.operand(parts[parts.len() / 2]);
                for group in 0..self.groups {
                    let [sum, share_of_x, share_of_y] = lanes::ln_add_exp(x.get(group), y.get(group));
                    last.set(group, share_of_y);
                    middle.set(group, share_of_x);
                    value.set(group, sum);
                }
            }
            _ => call_by_lane(self, function, arguments, parts),
        }
    }
}

/// For functions whose loops or branches depend on the data.
#[inline(never)]
fn call_by_lane<S>(
    block: &Block<S>,
    function: Function,
    arguments: [Place; MOST_ARGUMENTS],
    places: &[Place],
) {
    let mut previous = ([f64::NAN; MOST_ARGUMENTS], [f64::NAN; MOST_PARTS]);
    for group in 0..block.groups {
        let read = |place: Place| {
            block.registers[place as usize][if place < block.scalars { 0 } else { group }].get().0
        };
        let arguments = arguments.map(read);
        let mut results = [[0.0; WIDTH]; MOST_PARTS];
        for lane in 0..WIDTH {
            // Padding repeats a row, which need not be computed again.
            let here = arguments.map(|values| values[lane]);
            if here != previous.0 {
                previous.0 = here;
                function.apply(here, &mut previous.1[..places.len()]);
            }
            results
                .iter_mut()
                .zip(&previous.1[..places.len()])
                .for_each(|(result, &part)| result[lane] = part);
        }
        for (&place, result) in places.iter().zip(results) {
            block.registers[place as usize][group].set(Group(result));
        }
    }
}
