//! Runs variants of one job under criterion, and prints how they compare. On a noisy machine only
//! ratios within one run mean much.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::Criterion;

/// Criterion with runs short enough to cover every family.
pub fn criterion() -> Criterion {
    let brief = Criterion::default().sample_size(10).nresamples(2000);
    brief
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .configure_from_args()
}

/// A named way to do a job. It returns a number, so that the work is not optimised away.
pub type Variant<'a> = (&'a str, &'a dyn Fn() -> f64);

/// Benchmarks each variant, then prints the least time of the others over that of the first.
pub fn compare(criterion: &mut Criterion, job: &str, variants: &[Variant]) {
    let mut least = vec![f64::INFINITY; variants.len()];
    for ((name, run), least) in variants.iter().zip(&mut least) {
        let mut timed = |iterations: u64| {
            let start = Instant::now();
            for _ in 0..iterations {
                black_box(run());
            }
            let elapsed = start.elapsed();
            *least = least.min(elapsed.as_secs_f64() / iterations as f64);
            elapsed
        };
        criterion.bench_function(&format!("{job}/{name}"), |bencher| bencher.iter_custom(&mut timed));
    }
    for ((name, _), time) in
        variants.iter().zip(&least).skip(1).filter(|(_, time)| (*time + least[0]).is_finite())
    {
        println!("ratio {job}: {} is {:.2} times as fast as {name}\n", variants[0].0, time / least[0]);
    }
}

/// Runs the code in the manual's library page as a doctest, since this crate has all its dependencies.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
