//! The random streams that a seed promises.

use lifedist_core::rand::Rng;
use lifedist_core::random::{Replicates, Stream, stream};

/// The values are from xoshiro256++ and SplitMix64 (Blackman and Vigna 2021), written out in Python.
#[test]
fn a_stream_is_xoshiro_seeded_by_splitmix() {
    let cases = [
        (1, 0, [4577072067518496145, 8161067896715757060, 16615541535593189]),
        (7, 123456, [5437051976433698740, 195841133743030043, 2460265347319028903]),
    ];
    for (seed, index, words) in cases {
        let mut rng = stream(seed, index);
        assert_eq!([(); 3].map(|()| rng.next_u64()), words);
    }
}

#[test]
fn replicates_in_batches_are_those_of_one_run_and_too_many_to_keep_are_refused() {
    let (replicates, word) = (Replicates::new(150_000), |rng: &mut Stream| rng.next_u64());
    assert!(replicates.each(0, word).unwrap().eq(replicates.run(word).unwrap()));
    let refusal = Replicates::new(100_000_000).each(1 << 30, word).err().unwrap().to_string();
    assert!(refusal.contains("would need about") && refusal.contains("GB of memory"), "{refusal}");
}

#[test]
fn p_values_that_share_their_draws_count_those_at_least_as_great() {
    let (replicates, die) = (Replicates::new(500), |rng: &mut Stream| (rng.next_u64() % 6) as f64);
    let (observed, draws) = ([3.0, -1.0, 5.0, 3.0, 9.0, 0.5], replicates.run(die).unwrap());
    let counted = observed.map(|own| (1 + draws.iter().filter(|&&draw| draw >= own).count()) as f64 / 501.0);
    assert_eq!(replicates.p_values(&observed, die).unwrap(), counted);
}
