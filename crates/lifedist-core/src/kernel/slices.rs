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

fn by_blocks(numbers: &mut [f64], function: fn(&[Group], &mut [Group])) {
    let [mut arguments, mut results] = [[[1.0; WIDTH]; GROUPS]; 2];
    for block in numbers.chunks_mut(GROUPS * WIDTH) {
        arguments.as_flattened_mut()[..block.len()].copy_from_slice(block);
        function(&arguments, &mut results[..block.len().div_ceil(WIDTH)]);
        block.copy_from_slice(&results.as_flattened()[..block.len()]);
    }
}
