//! Fits whose objective has several optima, a level ridge, or no end within the doubles.

mod common;

use common::{assert_close, case, drawn, law};
use lifedist_core::{Row, Sample};
use lifedist_estimate::{Estimator, Method, Status, Warning};
use lifedist_models::by_name;

fn estimator(model: &str) -> Estimator {
    Estimator::new(&by_name(model).unwrap())
}

#[test]
fn a_fixed_parameter_does_not_trap_the_search() {
    // A narrow Cauchy law has a maximum at every cluster. The tightest is far from the median.
    let times: Vec<f64> =
        (0..12).map(|i| 100.0 * f64::from(i)).chain((0..8).map(|i| 2000.0 + f64::from(i))).collect();
    let loglik = |location: f64| {
        times.iter().map(|t| -(std::f64::consts::PI * (1.0 + (t - location).powi(2))).ln()).sum::<f64>()
    };
    let best = (0..210_000).map(|k| loglik(f64::from(k) / 100.0)).fold(f64::NEG_INFINITY, f64::max);
    let fit = estimator("cauchy")
        .with_fixed("scale", 1.0)
        .unwrap()
        .fit(&Sample::complete(times.clone()).unwrap())
        .unwrap();
    assert_close(fit.loglik().unwrap(), best, 1e-6);
}

#[test]
fn a_search_that_leaves_the_doubles_claims_neither_a_supremum_nor_a_spike() {
    let tight = drawn(&law("normal:mean=1e5,sd=1"), 25, 1);
    for (model, sample) in [
        ("gompertz", case("one-failure-last")),
        ("exp-exponential", case("one-failure-last")),
        ("gompertz", tight.clone()),
        ("nd", tight),
    ] {
        let fit = estimator(model).fit(&sample).unwrap();
        assert!(
            fit.loglik().is_none() && matches!(fit.warnings()[..], [Warning::Unfinished { .. }]),
            "{fit}"
        );
    }
}

#[test]
fn a_level_ridge_is_no_optimum() {
    // Any law that is narrow enough puts the observed shares on the two sides of 2.
    for (model, below) in ["normal", "weibull", "lognormal", "gumbel", "loglogistic", "gamma"]
        .into_iter()
        .flat_map(|model| [2, 4, 6, 7].map(|below| (model, below)))
    {
        let sample = Sample::new([
            Row::between(1.0, 2.0).with_count(below),
            Row::between(2.0, 3.0).with_count(10 - below),
        ])
        .unwrap();
        let fit = estimator(model).fit(&sample).unwrap();
        assert_eq!(fit.status(), Status::Boundary, "{below}: {fit}");
        assert_close(
            fit.loglik().unwrap(),
            [below, 10 - below].map(|count| count as f64 * (count as f64 / 10.0).ln()).iter().sum(),
            1e-7,
        );
    }
}

#[test]
fn a_distance_may_put_the_threshold_past_the_first_failure() {
    let truth = law("weibull3:shape=1.3,scale=10,location=50");
    let times = (1..30).map(|i| truth.quantile((f64::from(i) + 0.5) / 30.0).unwrap()).chain([30.0]);
    let sample = Sample::complete(times).unwrap();
    let fit = estimator("weibull3").with_method(Method::Cvm).fit(&sample).unwrap();
    // The true law misses only the first step, by 1/60.
    assert!(
        fit.objective().unwrap() <= 1.0 / 360.0 + 1.0 / 3600.0 + 1e-12 && fit.status() == Status::Converged,
        "{fit}"
    );
    assert!(fit.warnings().contains(&Warning::ExcludesData));
}

#[test]
fn a_mixture_runs_to_a_share_that_never_fails() {
    let early = law("weibull:shape=2,scale=10");
    let failures: Vec<f64> = (0..30).map(|i| early.quantile((f64::from(i) + 0.5) / 30.0).unwrap()).collect();
    let sample =
        Sample::new(failures.iter().copied().map(Row::failure).chain([Row::survivor(500.0).with_count(30)]))
            .unwrap();
    let (fit, alone) = (
        estimator("weibull-mixture").fit(&sample).unwrap(),
        estimator("weibull").fit(&Sample::complete(failures).unwrap()).unwrap(),
    );
    assert_eq!(fit.status(), Status::Boundary);
    assert_close(fit.loglik().unwrap(), alone.loglik().unwrap() + 60.0 * 0.5_f64.ln(), 1e-8);
}

/// The optima are those of scipy's `differential_evolution`. Each sample has a second, worse one.
#[test]
fn the_better_of_two_optima_is_found_in_a_small_sample() {
    let two_clusters =
        Sample::complete([0.966, 1.022, 1.029, 1.168, 1.317, 1.406, 2.987, 3.022, 3.392, 5.702]).unwrap();
    let fit = estimator("weibull").with_method(Method::Lad).fit(&two_clusters).unwrap();
    assert_close(fit.objective().unwrap(), 0.38090675682223685, 1e-9);

    let failures = [0.01513, 0.02939, 0.04967, 0.09266, 0.10726, 0.11425, 0.12356].map(Row::failure);
    let stopped = Sample::new(failures.into_iter().chain([Row::survivor(0.13592).with_count(23)])).unwrap();
    assert_close(
        estimator("weibull-loglogistic").fit(&stopped).unwrap().objective().unwrap(),
        2.189053632929957,
        1e-9,
    );
}

/// Such a beta law is normal, with a variance in proportion to 1 / a.
#[test]
fn beta_on_nearly_equal_times_agrees_with_the_normal_law() {
    let sample = drawn(&law("normal:mean=0.3,sd=1e-5"), 20, 1);
    let [beta, normal] =
        ["beta", "normal"].map(|model| estimator(model).with_method(Method::Mps).fit(&sample).unwrap());
    let ([a, _], [mean, sd]) = (beta.values(), normal.values()) else { panic!() };
    assert_close(*a, mean * mean * (1.0 - mean) / (sd * sd), 1e-3);
    assert_close(
        beta.standard_errors().unwrap()[0] / a,
        2.0 * normal.standard_errors().unwrap()[1] / sd,
        1e-3,
    );
}
