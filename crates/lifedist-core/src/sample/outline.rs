//! A few thousand weighted times that stand for very many, found without sorting them.
//!
//! The times fall into bins of equal width in their bits, and each bin gives two times with its count,
//! mean and variance. A smooth sum over the outline then differs from that over all times by about the
//! fourth power of the width. The bins hold whole numbers, so neither the order of the rows nor the
//! number of threads changes a bit of it.

use fearless_simd::Level;

use super::sort::{key, time};
use crate::internal::in_parallel;

/// There are up to 2^12 bins. A bin then lies between two powers of 2, where bits are linear in time.
const BIN_BITS: u32 = 12;
/// The place of a time within its bin is kept to this many bits.
const PLACE_BITS: u32 = 16;
/// The squares of this many places add up without overflow.
const MOST_UNITS: f64 = (1_u64 << (u64::BITS - 2 * PLACE_BITS)) as f64;
/// A bin with more than this share of the units hides the shape of the sample, as after a far outlier.
const CROWDED: f64 = 0.125;
/// One distinct time in this many is looked at for ties. It is chosen by its value, with all its repeats.
const PROBED: u32 = 256;
const IS_PROBED: u32 = 1 << (BIN_BITS + PLACE_BITS);
/// Merging ties repays its sort if there are fewer distinct times than this share of the units.
const MANY_TIES: f64 = 0.5;
/// The rows of a task, enough to repay its own set of bins.
const TASK: usize = 1 << 18;
/// The rows whose bins are found together, on SIMD lanes.
const BLOCK: usize = 256;

#[derive(Clone, Copy, Default)]
struct Bin {
    count: u64,
    places: u64,
    squares: u64,
}

struct Histogram {
    bins: Box<[Bin; 1 << BIN_BITS]>,
    probes: Vec<u64>,
}

/// Where the bins lie among the keys of the times.
#[derive(Clone, Copy)]
struct Grid {
    origin: u64,
    /// The low bits of a key, which are too fine for its place.
    dropped: u32,
}

/// The outline of `times`, unless they are better sorted. `counts` is empty if
/// all are 1, `total` is their sum, and no time lies outside `range`.
pub(super) fn outline(
    times: &[f64],
    counts: &[f64],
    total: f64,
    range: (f64, f64),
) -> Option<Vec<(f64, f64)>> {
    if total >= MOST_UNITS {
        return None;
    }
    let grid = Grid::new(range);
    let of_task = |(task, times): (usize, &[f64])| match counts {
        [] => Histogram::new(grid, times, std::iter::repeat(1)),
        _ => Histogram::new(grid, times, counts[task * TASK..].iter().map(|&count| count as u64)),
    };
    let Histogram { bins, mut probes } =
        in_parallel(times.chunks(TASK).enumerate(), of_task).into_iter().reduce(Histogram::and)?;
    probes.sort_unstable();
    probes.dedup();
    let has_many_ties = probes.len() as f64 * f64::from(PROBED) < MANY_TIES * total;
    if has_many_ties || bins.iter().any(|bin| bin.count as f64 > CROWDED * total) {
        return None;
    }
    let filled = bins.iter().zip(0..).filter(|(bin, _)| bin.count > 0);
    let points = filled.flat_map(|(bin, index)| {
        bin.two_places().map(|(place, count)| (grid.time(index, place).clamp(range.0, range.1), count))
    });
    Some(points.filter(|point| point.1 > 0.0).collect())
}

impl Grid {
    fn new((low, high): (f64, f64)) -> Self {
        let (low, high) = (key(low), key(high));
        let spans_few = |bits: &u32| (high >> bits) - (low >> bits) < 1 << BIN_BITS;
        let bits = (PLACE_BITS..u64::BITS).find(spans_few).unwrap_or(u64::BITS - BIN_BITS);
        Self { origin: low >> bits << bits, dropped: bits - PLACE_BITS }
    }

    /// For each time, in one number: its place, its bin, and whether it is probed.
    #[inline(always)]
    fn address_each(self, times: &[f64], addresses: &mut [u32]) {
        for (&t, address) in times.iter().zip(addresses) {
            let key = key(t);
            // Fibonacci hashing spreads even evenly spaced times.
            let hash = ((key ^ key >> 32) as u32).wrapping_mul(0x9e37_79b9);
            let mark = if hash < u32::MAX / PROBED { IS_PROBED } else { 0 };
            *address = ((key - self.origin) >> self.dropped) as u32 | mark;
        }
    }

    /// The time at a `place` of a bin, which may lie a little outside it.
    fn time(self, bin: u64, place: f64) -> f64 {
        let (first, width) =
            (self.origin + (bin << (PLACE_BITS + self.dropped)), (1_u64 << self.dropped) as f64);
        // On average the dropped bits held half of their width.
        time(first) + (place * width + 0.5 * (width - 1.0)) * (time(first + 1) - time(first))
    }
}

impl Histogram {
    fn new(grid: Grid, times: &[f64], mut counts: impl Iterator<Item = u64>) -> Self {
        let (mut bins, mut probes) = (Box::new([Bin::default(); 1 << BIN_BITS]), Vec::new());
        let mut addresses = [0; BLOCK];
        for block in times.chunks(BLOCK) {
            fearless_simd::dispatch!(Level::new(), _simd => grid.address_each(block, &mut addresses));
            for ((&t, &address), count) in block.iter().zip(&addresses).zip(&mut counts) {
                let bin = &mut bins[(address >> PLACE_BITS) as usize % (1 << BIN_BITS)];
                let place = u64::from(address % (1 << PLACE_BITS));
                bin.count += count;
                bin.places += count * place;
                bin.squares += count * place * place;
                if address >= IS_PROBED {
                    probes.push(key(t));
                }
            }
        }
        Self { bins, probes }
    }

    fn and(mut self, other: Self) -> Self {
        for (bin, other) in self.bins.iter_mut().zip(other.bins.iter()) {
            bin.count += other.count;
            bin.places += other.places;
            bin.squares += other.squares;
        }
        self.probes.extend(other.probes);
        self
    }
}

impl Bin {
    /// Two places with whole counts that have its mean and variance.
    fn two_places(self) -> [(f64, f64); 2] {
        let (count, lower_count) = (self.count as f64, (self.count / 2) as f64);
        let (mean, upper_count) = (self.places as f64 / count, count - lower_count);
        let deviation = (self.squares as f64 / count - mean * mean).max(0.0).sqrt();
        let balance = (upper_count / lower_count.max(1.0)).sqrt();
        [(mean - deviation * balance, lower_count), (mean + deviation / balance, upper_count)]
    }
}
