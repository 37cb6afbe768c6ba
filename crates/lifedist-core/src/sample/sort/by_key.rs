//! Buckets of equal width in the bits of the times, which suit any spread of them.

use super::{key, range};

/// Equally wide ranges of keys. The outer ones also take whatever lies beyond.
#[derive(Clone, Copy)]
pub(super) struct Buckets {
    low: u64,
    shift: u32,
    pub last: usize,
}

impl Buckets {
    /// At most 2^`bits` of them, over the range of `times`.
    pub fn new(times: &[f64], bits: u32) -> Self {
        let (low, high) = range(times);
        let (low, width) = (key(low), key(high) - key(low));
        let shift = (u64::BITS - width.leading_zeros()).saturating_sub(bits);
        Self { low, shift, last: (width >> shift) as usize }
    }

    /// Copies `times` by bucket and sets where each bucket ends. Returns the size of the largest.
    pub fn distribute(self, times: &[f64], into: &mut [f64], ends: &mut Vec<usize>) -> usize {
        let bucket = |t: f64| (key(t).saturating_sub(self.low) >> self.shift).min(self.last as u64) as usize;
        ends.clear();
        ends.resize(self.last + 1, 0);
        let places = &mut ends[..=self.last];
        times.iter().for_each(|&t| places[bucket(t)] += 1);
        let (mut start, mut largest) = (0, 0);
        for place in places.iter_mut() {
            largest = largest.max(*place);
            start += std::mem::replace(place, start);
        }
        for &t in times {
            let place = &mut places[bucket(t)];
            into[*place] = t;
            *place += 1;
        }
        largest
    }
}
