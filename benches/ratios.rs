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
    let mut selected = 0;
    for (name, run) in variants {
        let mut has_run = false;
        criterion.bench_function(&format!("{job}/{name}"), |bencher| {
            has_run = true;
            bencher.iter(run);
        });
        selected += usize::from(has_run);
    }
    if selected < variants.len().max(2) {
        return;
    }
    // The speed of a shared machine drifts, so for the ratios the variants take turns.
    let mut least = vec![f64::INFINITY; variants.len()];
    for _ in 0..10 {
        least.iter_mut().zip(variants).for_each(|(least, (_, run))| *least = least.min(least_time(run)));
    }
    for ((name, _), time) in variants.iter().zip(&least).skip(1) {
        println!("ratio {job}: {} is {:.2} times as fast as {name}\n", variants[0].0, time / least[0]);
    }
}

fn least_time(run: &dyn Fn() -> f64) -> f64 {
    let (mut least, mut calls, begun) = (f64::INFINITY, 0, Instant::now());
    while calls < 3 || begun.elapsed() < Duration::from_millis(40) {
        let start = Instant::now();
        black_box(run());
        (least, calls) = (least.min(start.elapsed().as_secs_f64()), calls + 1);
    }
    least
}

/// Runs the code in the manual's library page as a doctest, since this crate has all its dependencies.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
