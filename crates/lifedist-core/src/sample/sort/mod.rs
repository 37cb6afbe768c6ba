//! Sorting many times, which is most of the cost of whatever needs their order.
//!
//! Pieces of the input are each grouped by bucket, and then each bucket is gathered and sorted.
//! Both steps work inside the cache, and on all threads.

mod by_key;
mod by_rank;
mod by_value;

use fearless_simd::{Level, f64x8, prelude::*};
use rayon::prelude::*;

use crate::internal::in_parallel;
use by_key::Buckets;

/// The least number of rows that is worth handing to another thread.
pub(super) const PIECE: usize = 1 << 15;
const MOST_PIECES: usize = 64;
const OUTER_BUCKET_BITS: u32 = 11;
const MOST_INNER_BUCKET_BITS: u32 = 13;
const SMALL_BUCKET: usize = 24;
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = (1_u64 << 52) as f64;

/// Integers that sort as the times do.
pub(super) fn key(time: f64) -> u64 {
    let bits = time.to_bits();
    bits ^ (((bits as i64 >> 63) as u64) | 1 << 63)
}

pub(super) fn time(key: u64) -> f64 {
    f64::from_bits(key ^ (((!key as i64 >> 63) as u64) | 1 << 63))
}

/// The times in order, and a count of 1 for each. None may be NaN or minus zero.
pub(super) fn sorted_units(mut times: Vec<f64>) -> (Vec<f64>, Vec<f64>) {
    let n = times.len();
    if n <= by_rank::MOST_TIMES {
        by_rank::sort(&mut times);
        return (times, vec![1.0; n]);
    }
    if n < 2 * PIECE {
        let mut sorted = times.clone();
        sort_into(&mut times, &mut sorted, &mut Vec::new());
        times.fill(1.0);
        return (sorted, times);
    }
    // Even clearing this much memory is worth sharing out.
    let mut sorted: Vec<f64> = rayon::iter::repeat_n(0.0, n).collect();
    sort_in_pieces(&mut times, &mut sorted);
    // Fresh memory for the counts would cost as much as a pass of the sort.
    in_parallel(times.chunks_mut(PIECE), |counts| counts.fill(1.0));
    (sorted, times)
}

fn sort_in_pieces(times: &mut [f64], sorted: &mut [f64]) {
    let piece = PIECE.max(times.len().div_ceil(MOST_PIECES));
    let probes: Vec<f64> = times.iter().step_by(times.len() / 1000).copied().collect();
    let buckets = Buckets::new(&probes, OUTER_BUCKET_BITS);
    let group = |piece: &mut [f64]| {
        let (copy, mut ends) = (piece.to_vec(), Vec::new());
        buckets.distribute(&copy, piece, &mut ends);
        ends
    };
    let ends: Vec<Vec<usize>> = in_parallel(times.chunks_mut(piece), group);
    let mut totals = vec![0; buckets.last + 1];
    ends.iter().for_each(|ends| totals.iter_mut().zip(ends).for_each(|(total, end)| *total += end));
    let finish = |(gathered, places): &mut (Vec<f64>, Vec<usize>), (bucket, into): (usize, &mut [f64])| {
        gathered.clear();
        for (piece, ends) in times.chunks(piece).zip(&ends) {
            gathered.extend_from_slice(&piece[bucket.checked_sub(1).map_or(0, |b| ends[b])..ends[bucket]]);
        }
        sort_into(gathered, into, places);
    };
    let parts: Vec<&mut [f64]> = split(sorted, &totals).collect();
    parts.into_par_iter().with_max_len(16).enumerate().for_each_init(Default::default, finish);
}

/// Sorts `times` into a slice of the same length, and leaves them in no order.
fn sort_into(times: &mut [f64], into: &mut [f64], ends: &mut Vec<usize>) {
    if times.len() <= by_rank::MOST_TIMES {
        into.copy_from_slice(times);
        return by_rank::sort(into);
    }
    if times.iter().all(|&t| t == times[0]) {
        return into.copy_from_slice(times);
    }
    if by_value::distribute(times, into) {
        return sort_nearly_sorted(into);
    }
    let buckets = Buckets::new(times, (times.len().ilog2() + 2).min(MOST_INNER_BUCKET_BITS));
    if buckets.distribute(times, into, ends) > SMALL_BUCKET {
        let mut inner_ends = Vec::new();
        for bucket in split(into, ends).filter(|bucket| bucket.len() > SMALL_BUCKET) {
            let copy = &mut times[..bucket.len()];
            copy.copy_from_slice(bucket);
            sort_into(copy, bucket, &mut inner_ends);
        }
    }
    sort_nearly_sorted(into);
}

fn sort_nearly_sorted(times: &mut [f64]) {
    // Two branch-free passes of neighbour swaps remove most disorder, so that the insertion sort
    // after them seldom mispredicts a branch.
    if let [first, second, ..] = *times {
        let (mut lower, mut upper) = ordered(first, second);
        for i in 2..times.len() {
            let passed;
            (passed, upper) = ordered(times[i], upper);
            (times[i - 2], lower) = ordered(passed, lower);
        }
        let last = times.len() - 1;
        (times[last - 1], times[last]) = (lower, upper);
    }
    for i in 1..times.len() {
        let mut place = i;
        while place > 0 && times[place - 1] > times[place] {
            times.swap(place - 1, place);
            place -= 1;
        }
    }
}

fn ordered(a: f64, b: f64) -> (f64, f64) {
    (if a < b { a } else { b }, if a > b { a } else { b })
}

/// The range of `times`, if they are all finite. It also takes the sign off any zero.
pub(super) fn checked_range(times: &mut [f64]) -> Option<(f64, f64)> {
    let ((low, high), are_finite) = survey(times);
    if low <= 0.0 && high >= 0.0 {
        times.iter_mut().for_each(|t| *t += 0.0);
    }
    are_finite.then_some((low + 0.0, high + 0.0))
}

/// The least and the greatest of some times, none of them NaN.
pub(super) fn range(times: &[f64]) -> (f64, f64) {
    survey(times).0
}

/// The range of `times`, and whether all are finite.
fn survey(times: &[f64]) -> ((f64, f64), bool) {
    let Some(&last) = times.last_chunk::<8>() else {
        let widen = |(low, high): (f64, f64), &t: &f64| (ordered(low, t).0, ordered(high, t).1);
        return (
            times.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen),
            times.iter().all(|t| t.is_finite()),
        );
    };
    fearless_simd::dispatch!(Level::new(), simd => {
        // The last group may overlap the one before it, which does no harm here.
        let last = f64x8::load_array(simd, last);
        let (mut low, mut high, mut are_finite) = (last, last, last.abs().simd_lt(f64::INFINITY));
        for &group in times.as_chunks::<8>().0 {
            let group = f64x8::load_array(simd, group);
            (low, high) = (low.min(group), high.max(group));
            are_finite &= group.abs().simd_lt(f64::INFINITY);
        }
        ((low.reduce_min(), high.reduce_max()), are_finite.all_true())
    })
}

fn split<'a>(mut times: &'a mut [f64], ends: &'a [usize]) -> impl Iterator<Item = &'a mut [f64]> {
    let mut start = 0;
    ends.iter().filter_map(move |&end| times.split_off_mut(..end - std::mem::replace(&mut start, end)))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    #[test]
    fn agrees_with_the_standard_sort() {
        let shapes: [fn(f64) -> f64; 7] = [
            |u| u,
            |u| u - 0.5,
            |u| (7.0 * u).floor(),
            |_| 5.0,
            |u| (1400.0 * (u - 0.5)).exp(),
            |u| if u < 1e-4 { f64::MAX } else { (5e4 * u).floor() },
            |u| if u < 1e-4 { -1e9 * u - 1.0 } else { 1.0 + 1e-13 * u },
        ];
        for (shape, n) in shapes
            .into_iter()
            .flat_map(|shape| [1, 2, 20, 33, 64, 65, 128, 129, 4096, 40_000, 150_001].map(|n| (shape, n)))
        {
            let mut rng = crate::random::stream(1, 0);
            let mut times: Vec<f64> = (0..n).map(|_| shape(rng.random())).collect();
            let (sorted, counts) = super::sorted_units(times.clone());
            times.sort_by(f64::total_cmp);
            assert!(sorted == times && counts == vec![1.0; n]);
        }
    }
}
