//! Each time goes to the place that the number of smaller ones gives: the fastest way with a few dozen.
//!
//! The work is quadratic, but it fills the SIMD lanes and has no branch that depends on the data.

use fearless_simd::{Level, f64x8, prelude::*};

/// Past this many times, buckets are faster.
pub(super) const MOST_TIMES: usize = 64;
/// The times that are ranked together, in four groups of lanes that stay in registers.
const BLOCK: usize = 32;

/// Sorts at most [`MOST_TIMES`].
pub(super) fn sort(times: &mut [f64]) {
    let mut copy = [0.0; MOST_TIMES];
    copy[..times.len()].copy_from_slice(times);
    let mut ranks = [0.0; MOST_TIMES];
    fearless_simd::dispatch!(Level::new(), simd => count_smaller(simd, times, &copy, &mut ranks));
    let mut is_taken = 0_u64;
    for (&t, &rank) in copy.iter().zip(&ranks).take(times.len()) {
        let place = (rank.to_bits() % MOST_TIMES as u64) as usize;
        times[place] = t;
        is_taken |= 1 << place;
    }
    // Equal times share the first of their places, and leave the others open.
    if (is_taken.count_ones() as usize) < times.len() {
        (1..times.len()).filter(|i| is_taken >> i & 1 == 0).for_each(|i| times[i] = times[i - 1]);
    }
}

/// Leaves in the low bits of each rank how many of the `times` lie below that place of `padded`.
#[inline(always)]
fn count_smaller<S: Simd>(simd: S, times: &[f64], padded: &[f64; MOST_TIMES], ranks: &mut [f64; MOST_TIMES]) {
    let blocks = padded.as_chunks::<BLOCK>().0.iter().zip(ranks.as_chunks_mut::<BLOCK>().0);
    for (block, ranks) in blocks.take(times.len().div_ceil(BLOCK)) {
        let (block, ranks) = (block.as_chunks::<8>().0, ranks.as_chunks_mut::<8>().0);
        let mut counts = [f64x8::splat(simd, super::ROUNDER); BLOCK / 8];
        for &other in times {
            for (count, &group) in counts.iter_mut().zip(block) {
                *count = f64x8::load_array(simd, group).simd_gt(other).select(*count + 1.0, *count);
            }
        }
        for (rank, count) in ranks.iter_mut().zip(counts) {
            *rank = count.to_array();
        }
    }
}
