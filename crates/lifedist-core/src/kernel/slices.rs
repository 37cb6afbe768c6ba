//! Elementary functions of each number in a slice, on SIMD lanes.

use fearless_simd::Level;

use super::lanes::{self, GROUPS, Group, WIDTH};

/// Replaces each number by its logarithm, to about two units in the last place.
pub fn ln_each(numbers: &mut [f64]) {
    by_blocks(numbers, |x, ln| fearless_simd::dispatch!(Level::new(), simd => lanes::ln(simd, x, ln)));
}

/// The same for the exponential.
pub fn exp_each(numbers: &mut [f64]) {
    by_blocks(numbers, |x, exp| fearless_simd::dispatch!(Level::new(), simd => lanes::exp(simd, x, exp)));
}

/// The sums of w x^j e^(`tilt` x) for j from 0 to 3, where no `tilt` x is positive. Only whole groups of
/// [`RowJets::WIDTH`](super::RowJets::WIDTH) numbers count.
pub fn tilted_sums(x: &[f64], weights: &[f64], tilt: f64) -> [f64; 4] {
    let (x, weights) = (x.as_chunks().0, weights.as_chunks().0);
    fearless_simd::dispatch!(Level::new(), simd => lanes::tilted_sums(simd, x, weights, tilt))
}

fn by_blocks(numbers: &mut [f64], function: fn(&[Group], &mut [Group])) {
    let mut results = [[1.0; WIDTH]; GROUPS];
    let (whole, rest) = numbers.as_chunks_mut::<WIDTH>();
    for block in whole.chunks_mut(GROUPS) {
        function(block, &mut results[..block.len()]);
        block.copy_from_slice(&results[..block.len()]);
    }
    if !rest.is_empty() {
        function(&[std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(1.0))], &mut results[..1]);
        rest.copy_from_slice(&results[0][..rest.len()]);
    }
}
