//! Sorting many times, which would otherwise be most of the cost of a large fit.

use rayon::prelude::*;

/// Up to here a comparison sort is as fast.
const DISTRIBUTE_FROM: usize = 1 << 13;
/// More buckets than this would spread the writes of one pass over too many cache lines.
const MOST_BUCKET_BITS: u32 = 12;
const SMALL_BUCKET: usize = 24;

/// Returns a spare buffer, since fresh memory for millions of rows costs as much as a pass over them.
pub(super) fn sort(keys: &mut Vec<u64>) -> Vec<u64> {
    if keys.len() < DISTRIBUTE_FROM {
        keys.sort_unstable();
        return Vec::new();
    }
    let mut sorted = vec![0; keys.len()];
    let ends = distribute(keys, &mut sorted);
    buckets(&mut sorted, &ends)
        .collect::<Vec<_>>()
        .into_par_iter()
        .for_each_init(Vec::new, |scratch, bucket| finish(bucket, scratch));
    std::mem::replace(keys, sorted)
}

/// Copies `keys` into equally wide buckets of their range, and returns where each ends.
fn distribute(keys: &[u64], into: &mut [u64]) -> Vec<usize> {
    let (low, high) = keys.iter().fold((u64::MAX, 0), |(low, high), &key| (key.min(low), key.max(high)));
    let bits = (keys.len().ilog2() + 2).min(MOST_BUCKET_BITS);
    let shift = (u64::BITS - (high - low).leading_zeros()).saturating_sub(bits);
    let bucket = |key: u64| ((key - low) >> shift) as usize;
    let mut places = vec![0; bucket(high) + 1];
    keys.iter().for_each(|&key| places[bucket(key)] += 1);
    places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
    for &key in keys {
        into[places[bucket(key)]] = key;
        places[bucket(key)] += 1;
    }
    places
}

fn buckets<'a>(mut keys: &'a mut [u64], ends: &'a [usize]) -> impl Iterator<Item = &'a mut [u64]> {
    let mut start = 0;
    ends.iter().filter_map(move |&end| keys.split_off_mut(..end - std::mem::replace(&mut start, end)))
}

fn finish(keys: &mut [u64], scratch: &mut Vec<u64>) {
    if keys.len() <= SMALL_BUCKET || keys.iter().all(|&key| key == keys[0]) {
        return keys.sort_unstable();
    }
    scratch.clear();
    scratch.extend_from_slice(keys);
    let ends = distribute(scratch, keys);
    buckets(keys, &ends)
        .filter(|bucket| bucket.len() > SMALL_BUCKET)
        .for_each(|bucket| finish(bucket, scratch));
    // Every key is now within a small bucket of its place.
    for i in 1..keys.len() {
        let (key, mut place) = (keys[i], i);
        while place > 0 && keys[place - 1] > key {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    #[test]
    fn agrees_with_the_standard_sort() {
        let shapes: [fn(u64) -> u64; 5] = [
            |r| r,
            |r| r % 7,
            |_| 5,
            |r| r >> (r % 64),
            |r| if r % 1000 == 0 { u64::MAX } else { r % 50_000 },
        ];
        for shape in shapes {
            let mut rng = crate::random::stream(1, 0);
            let mut keys: Vec<u64> = (0..150_000).map(|_| shape(rng.random())).collect();
            let mut expected = keys.clone();
            expected.sort_unstable();
            super::sort(&mut keys);
            assert!(keys == expected);
        }
    }
}
