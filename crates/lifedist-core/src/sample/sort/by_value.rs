//! Buckets of equal width in time: the fastest way with a short list that is not too skewed.

use super::{ROUNDER, range};

/// A power of two, since it is checked against the counts all at once.
const CROWDED: u16 = 32;

/// Copies `times` nearly in order, unless they are too many or some bucket would be crowded.
pub(super) fn distribute(times: &[f64], into: &mut [f64]) -> bool {
    match times.len() {
        ..=128 => with_room::<128, 256>(times, into),
        129..=1024 => with_room::<1024, 2048>(times, into),
        1025..=4096 => with_room::<4096, 8192>(times, into),
        _ => false,
    }
}

/// Not inlined, since every call would then set up the stack space of the largest size.
#[inline(never)]
fn with_room<const TIMES: usize, const BUCKETS: usize>(times: &[f64], into: &mut [f64]) -> bool {
    let ((low, high), count) = (range(times), (2 * times.len()).next_multiple_of(4));
    let per_time = (count - 1) as f64 / (high - low);
    if !per_time.is_normal() {
        return false;
    }
    let (mut buckets, mut places) = ([0_u16; TIMES], [0_u16; BUCKETS]);
    let buckets = &mut buckets[..times.len()];
    buckets
        .iter_mut()
        .zip(times)
        .for_each(|(bucket, t)| *bucket = ((t - low) * per_time + ROUNDER).to_bits() as u16);
    buckets.iter().for_each(|&bucket| places[usize::from(bucket) % BUCKETS] += 1);
    if places[..count].iter().fold(0, |bits, size| bits | size) >= CROWDED {
        return false;
    }
    sizes_to_starts(&mut places[..count]);
    for (&bucket, &t) in buckets.iter().zip(times) {
        let place = &mut places[usize::from(bucket) % BUCKETS];
        into[usize::from(*place)] = t;
        *place += 1;
    }
    true
}

/// One multiplication gives the running sums of four sizes that are packed in a word.
#[inline]
fn sizes_to_starts(sizes: &mut [u16]) {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let mut start = 0;
    for four in sizes.as_chunks_mut::<4>().0 {
        let packed = (0..4).fold(0, |word, k| word | u64::from(four[k]) << (16 * k));
        let sums = packed.wrapping_mul(ONES);
        let starts = sums - packed + start * ONES;
        *four = std::array::from_fn(|k| (starts >> (16 * k)) as u16);
        start += sums >> 48;
    }
}
