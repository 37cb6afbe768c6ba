//! The rows that a program runs over, cut into tasks for the threads.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::lanes::{GROUPS, Group, WIDTH};
use super::machine::{Columns, InstructionSet, Job};
use super::program::Pass;
use crate::internal::in_parallel;

/// The rows of one task. It is fixed, so totals do not depend on the number of threads.
const TASK: usize = 64 * GROUPS * WIDTH;

/// The weights of any task of a plain sum. Memory for a million would cost as much as their sum.
static ONES: [f64; TASK] = [1.0; TASK];

pub(super) enum Weights<'a> {
    /// The rows are not summed.
    None,
    Ones,
    Each(Cow<'a, [f64]>),
}

#[derive(Debug)]
pub(super) struct Table<'a> {
    pub rows: usize,
    /// Any weights come last.
    columns: SmallVec<[Cow<'a, [f64]>; 3]>,
    is_weighted: bool,
    has_ones: bool,
    set: InstructionSet,
}

/// What one task keeps, end to end: the caller's columns if they need padding, then the prepared ones.
#[derive(Debug)]
pub(super) struct Kept {
    numbers: Vec<f64>,
    /// Where the groups begin. Each then lies in one cache line, and not across two.
    start: usize,
}

impl Kept {
    #[inline]
    fn with_room(groups: usize) -> Self {
        let mut numbers: Vec<f64> = Vec::with_capacity((groups + 1) * WIDTH);
        let start = numbers.as_ptr().align_offset(size_of::<Group>()) % WIDTH;
        numbers.resize(start + groups * WIDTH, 0.0);
        Self { numbers, start }
    }

    #[inline]
    fn groups(&self) -> &[Group] {
        self.numbers[self.start..].as_chunks().0
    }
}

/// The columns of a table that depend on the data alone.
#[derive(Debug)]
pub(super) enum Prepared {
    One(Kept),
    Many(Vec<Kept>),
}

impl<'a> Table<'a> {
    #[inline]
    pub fn new<const C: usize>(
        given: [Cow<'a, [f64]>; C],
        weights: Weights<'a>,
        set: InstructionSet,
    ) -> Self {
        let mut rows = given.iter().map(|column| column.len()).min();
        let mut columns = SmallVec::new();
        for column in given {
            columns.push(column);
        }
        let (is_weighted, has_ones) = (!matches!(weights, Weights::None), matches!(weights, Weights::Ones));
        match weights {
            Weights::None => {}
            Weights::Ones => columns.push(ONES[..].into()),
            Weights::Each(weights) => {
                rows = Some(rows.map_or(weights.len(), |rows| rows.min(weights.len())));
                columns.push(weights);
            }
        }
        Self { rows: rows.unwrap_or(0), columns, is_weighted, has_ones, set }
    }

    /// Runs the `pass` that prepares, which sets its totals in `scalars`.
    pub fn prepare(&self, pass: &Pass, scalars: &mut [f64]) -> Prepared {
        let (read, totals) = split(pass, scalars);
        if self.rows <= TASK {
            return Prepared::One(self.prepare_task(0, pass, read, totals));
        }
        let tasks = 0..self.rows.div_ceil(TASK);
        Prepared::Many(run_tasks(tasks, totals, |task, totals| self.prepare_task(task, pass, read, totals)))
    }

    /// Whether it is so large that keeping its prepared columns costs as much as computing them.
    pub fn is_huge(&self) -> bool {
        self.rows > 16 * TASK
    }

    /// Runs both passes of a sum on one task after another, so that nothing leaves the cache.
    pub fn prepare_and_run(&self, [prepare, body]: [&Pass; 2], scalars: &mut [f64]) {
        let both = [prepare, body].map(|pass| &pass.totals);
        let (mut totals, read) = (vec![0.0; both[0].len() + both[1].len()], &*scalars);
        run_tasks(0..self.rows.div_ceil(TASK), &mut totals, |task, totals| {
            let (first, second) = totals.split_at_mut(both[0].len());
            let kept = self.prepare_task(task, prepare, read, first);
            Job { pass: body, set: self.set, columns: self.columns_of(task, kept.groups()), scalars: read }
                .run(&mut [], second);
        });
        both.into_iter().cloned().flatten().zip(totals).for_each(|(place, total)| scalars[place] = total);
    }

    fn prepare_task(&self, task: usize, pass: &Pass, scalars: &[f64], totals: &mut [f64]) -> Kept {
        let columns @ Columns { borrowed, from, groups, weights, .. } = self.columns_of(task, &[]);
        let copied = &self.columns[borrowed.len()..];
        let mut kept = Kept::with_room((copied.len() + pass.stores) * groups);
        let (copies, stored) =
            kept.numbers[kept.start..].as_chunks_mut().0.split_at_mut(copied.len() * groups);
        for (index, column) in copied.iter().enumerate() {
            let rows = &column[columns.start(index)..][..self.rows - from];
            let copy = &mut copies[index * groups..][..groups];
            // Padding repeats a real row, since a weight of 0 would not cancel a NaN.
            copy[groups - 1] = [if Some(index) == weights { 0.0 } else { rows[rows.len() - 1] }; WIDTH];
            copy.as_flattened_mut()[..rows.len()].copy_from_slice(rows);
        }
        let job = Job { pass, set: self.set, columns: self.columns_of(task, copies), scalars };
        job.run(&mut cut(stored.as_flattened_mut(), groups * WIDTH), totals);
        kept
    }

    /// Runs `pass`, which sets its totals in `scalars` and writes its columns end to end in `output`.
    #[inline]
    pub fn run(&self, pass: &Pass, prepared: &Prepared, scalars: &mut [f64], output: &mut [f64]) {
        let (scalars, totals) = split(pass, scalars);
        let job =
            |task: usize, own| Job { pass, set: self.set, columns: self.columns_of(task, own), scalars };
        match prepared {
            Prepared::One(kept) if output.is_empty() => job(0, kept.groups()).run(&mut [], totals),
            Prepared::One(kept) => job(0, kept.groups()).run(&mut cut(output, self.rows), totals),
            Prepared::Many(kept) => {
                let mut outputs: Vec<Vec<&mut [f64]>> = kept.iter().map(|_| Vec::new()).collect();
                for column in output.chunks_mut(self.rows) {
                    outputs.iter_mut().zip(column.chunks_mut(TASK)).for_each(|(task, part)| task.push(part));
                }
                run_tasks(outputs.into_iter().enumerate(), totals, |(task, mut output), totals| {
                    job(task, kept[task].groups()).run(&mut output, totals);
                });
            }
        }
    }

    #[inline]
    fn columns_of<'k>(&'k self, task: usize, own: &'k [Group]) -> Columns<'k> {
        let (from, rows) = (task * TASK, (self.rows - task * TASK).min(TASK));
        let borrowed = if rows.is_multiple_of(WIDTH) { &self.columns[..] } else { &[] };
        let weights = self.is_weighted.then(|| self.columns.len() - 1);
        let ones = weights.filter(|_| self.has_ones);
        Columns { borrowed, from, own, groups: rows.div_ceil(WIDTH), weights, ones }
    }
}

/// The scalars that `pass` reads, and its totals.
#[inline]
pub(super) fn split<'s>(pass: &Pass, scalars: &'s mut [f64]) -> (&'s [f64], &'s mut [f64]) {
    if pass.totals.is_empty() {
        return (scalars, &mut []);
    }
    let (read, totals) = scalars[..pass.totals.end].split_at_mut(pass.totals.start);
    (read, totals)
}

#[inline]
pub(super) fn cut(mut columns: &mut [f64], length: usize) -> SmallVec<[&mut [f64]; 4]> {
    let mut all = SmallVec::new();
    while let Some(column) = columns.split_off_mut(..length.max(1)) {
        all.push(column);
    }
    all
}

/// Runs each task with totals of its own, and sets `totals` to the sums of those, in order.
fn run_tasks<T: Send, R: Send>(
    tasks: impl Iterator<Item = T>,
    totals: &mut [f64],
    run: impl Fn(T, &mut [f64]) -> R + Sync,
) -> Vec<R> {
    let count = totals.len();
    let with_totals = |task: T| {
        let mut own = vec![0.0; count];
        (run(task, &mut own), own)
    };
    let (results, parts): (Vec<R>, Vec<Vec<f64>>) = in_parallel(tasks, with_totals).into_iter().unzip();
    totals.fill(0.0);
    for part in parts {
        totals.iter_mut().zip(part).for_each(|(total, part)| *total += part);
    }
    results
}
