//! Seeded random streams whose results do not depend on the number of threads.

mod p_value;
mod replicates;

use rand::SeedableRng;

pub use p_value::SimulatedPValue;
pub use replicates::Replicates;

/// The generator behind every seeded result. Unlike rand's `StdRng`, its output is fixed for good.
pub type Stream = rand::rngs::Xoshiro256PlusPlus;

/// The seed that is used when none is given.
pub const DEFAULT_SEED: u64 = 1;

/// Stream number `index` of `seed`. Give each replicate its own.
pub fn stream(seed: u64, index: u64) -> Stream {
    Stream::seed_from_u64(subseed(seed, index))
}

/// A seed for part number `index` of a job, which can be split into streams in turn.
pub fn subseed(seed: u64, index: u64) -> u64 {
    scramble(scramble(seed).wrapping_add(index))
}

/// The SplitMix64 output function, a bijection, so the parts of one seed never coincide.
fn scramble(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
