//! Right truncation, in the likelihood, the bootstrap and the stored formats.
//!
//! `cargo test -p lifedist-estimate --test truncation -- --ignored --nocapture` measures the coverage.

mod common;

use common::{assert_close, law};
use lifedist_core::nonparametric::{KaplanMeier, Summary, Turnbull};
use lifedist_core::random::stream;
use lifedist_core::{Row, Sample};
use lifedist_estimate::{
    Confidence, Design, Estimator, IntervalKind, Intervals, Method, Quantity, Replicates, Status,
};
use rand::RngExt;

/// Invented claims: each age at failure, with the age that its unit had reached when the records closed.
fn claims() -> Vec<Row> {
    let ages = [4., 9., 11., 7., 15., 19., 13., 22., 17., 26.].into_iter();
    ages.zip([12., 12., 18., 18., 24., 24., 30., 30., 36., 48.])
        .map(|(age, limit)| Row::failure(age).with_truncation(limit))
        .collect()
}

fn mixed() -> Sample {
    let others = [
        Row::failure(14.0).with_entry(6.0).with_truncation(20.0),
        Row::failure(21.0).with_entry(10.0).with_truncation(40.0),
        Row::between(10.0, 15.0).with_entry(5.0).with_truncation(25.0),
        Row::between(0.0, 8.0).with_truncation(16.0),
        Row::survivor(30.0),
        Row::failure(18.0),
    ];
    Sample::new(claims().into_iter().chain(others)).unwrap()
}

fn weibull() -> Estimator {
    Estimator::new(&lifedist_models::weibull())
}

/// The expected values are from scipy's Nelder-Mead on the likelihood written out.
#[test]
fn each_row_is_divided_by_its_chance_of_being_seen() {
    let cases = [
        (Sample::new(claims()).unwrap(), [2.5986209, 20.696332, -29.0545058]),
        (mixed(), [2.0981954, 25.071688, -42.4593906]),
        (
            mixed().map(|t| 2.0 * t).unwrap().thinned(16),
            [2.0981954, 50.143377, -42.4593906 - 13.0 * 2_f64.ln()],
        ),
    ];
    for (sample, [shape, scale, loglik]) in cases {
        let fit = weibull().fit(&sample).unwrap();
        assert_close(fit.values()[0], shape, 1e-6);
        assert_close(fit.values()[1], scale, 1e-6);
        assert_close(fit.loglik().unwrap(), loglik, 1e-8);
    }
}

/// Failures that crowd towards the limit fit a power of t best, which no Weibull law is.
#[test]
fn a_limit_that_lies_low_in_the_law_gives_a_boundary_fit() {
    let ages = [2.0, 5.0, 7.0, 8.0, 9.0, 9.5, 9.9];
    let fit = weibull()
        .fit(&Sample::new(ages.map(|age| Row::failure(age).with_truncation(10.0))).unwrap())
        .unwrap();
    assert_eq!(fit.status(), Status::Boundary);
    assert_close(fit.values()[0], 7.0 / ages.iter().map(|age| (10.0 / age).ln()).sum::<f64>(), 1e-4);
}

#[test]
fn simulated_units_keep_their_limits_and_follow_the_truncated_law() {
    let (law, mut rng) = (law("exponential:rate=1"), stream(1, 0));
    let sample = Sample::new([Row::failure(0.5).with_truncation(1.0).with_count(100_000)]).unwrap();
    let drawn = Design::new(&sample).unwrap().draw(&law, &mut rng).unwrap();
    let mean = drawn.exact().iter().map(|(t, count)| t * count).sum::<f64>() / 1e5;
    // The standard error is 0.2% of the mean.
    assert_close(mean, 1.0 - 1.0 / 1_f64.exp_m1(), 0.008);

    let drawn = Design::new(&mixed()).unwrap().draw(&law, &mut rng).unwrap();
    assert!(drawn.size() == 16 && drawn.truncation_windows().iter().eq(mixed().truncation_windows().iter()));
}

#[test]
fn what_cannot_allow_for_truncation_says_so() {
    let sample = Sample::new(claims()).unwrap();
    let methods = Method::ALL.iter().filter(|&&method| method != Method::Mle);
    let fits = methods.map(|&method| weibull().with_method(method).fit(&sample).unwrap_err().to_string());
    let curves = [KaplanMeier::new(&sample).err(), Turnbull::new(&sample).err(), Summary::new(&sample).err()];
    for reason in fits.chain(curves.map(|error| error.unwrap().to_string())) {
        assert!(reason.contains("right-truncated"), "{reason}");
    }
    assert!(!sample.is_complete());
    for row in [
        Row::survivor(5.0).with_truncation(9.0),
        Row::failure(5.0).with_truncation(4.0),
        Row::failure(5.0).with_truncation(f64::NAN),
    ] {
        assert!(Sample::new([row]).unwrap_err().to_string().contains("truncation age"));
    }
}

#[test]
fn only_a_truncated_sample_is_stored_in_the_second_format() {
    let stored = serde_json::to_value(mixed()).unwrap();
    assert_eq!(stored["format"], 2);
    assert!(serde_json::from_value::<Sample>(stored).unwrap().rows().eq(mixed().rows()));
    assert_eq!(
        serde_json::from_value::<Row>(serde_json::to_value(claims()[0]).unwrap()).unwrap(),
        claims()[0]
    );
    assert_eq!(serde_json::to_value(Sample::complete([1.0]).unwrap()).unwrap()["format"], 1);
}

#[test]
#[ignore = "takes a minute"]
fn intervals_cover_under_truncation() {
    let truth = law("weibull:shape=2,scale=20");
    let limits =
        [15.0, 20.0, 30.0, 40.0, 60.0].map(|limit| Row::failure(1.0).with_truncation(limit).with_count(6));
    let design = Design::new(&Sample::new(limits).unwrap()).unwrap();
    for kind in [IntervalKind::Profile, IntervalKind::Calibrated] {
        let covers = Replicates::new(1000).run(|rng| {
            let fit = weibull().fit(&design.draw(&truth, rng).ok()?).ok()?;
            let confidence = Confidence::new()
                .with_kind(kind)
                .with_replicates(Replicates::new(199).with_seed(rng.random()));
            let b10 = Intervals::new(&fit, &confidence).ok()??.of(Quantity::Life(0.1)).ok()?;
            Some(b10.contains(truth.quantile(0.1).ok()?))
        });
        let covers = Vec::from_iter(covers.unwrap().into_iter().flatten());
        let coverage = covers.iter().filter(|&&covers| covers).count() as f64 / covers.len() as f64;
        println!("{kind}: {coverage:.3} of {}", covers.len());
        assert!(covers.len() > 980 && (coverage - 0.95).abs() < 0.025);
    }
}

#[test]
fn the_fraction_that_can_fail_needs_some_unit_that_is_not_truncated() {
    let limited = Estimator::new(&lifedist_models::by_name("limited-weibull").unwrap());
    let sample = Sample::new(claims()).unwrap();
    assert!(limited.fit(&sample).unwrap_err().to_string().contains("cannot show what fraction"));
    // The fraction cancels from every row, so any fixed one leaves the plain fit.
    let plain = Estimator::new(&lifedist_models::weibull()).fit(&sample).unwrap();
    let held = limited.clone().with_fixed("fraction", 0.3).unwrap().fit(&sample).unwrap();
    assert!((held.loglik().unwrap() - plain.loglik().unwrap()).abs() < 1e-8);
    let more = [Row::failure(20.0), Row::survivor(500.0).with_count(3)];
    assert!(limited.fit(&Sample::new(claims().into_iter().chain(more)).unwrap()).is_ok());
}
