//! Results against publications, R, scipy, mpmath and closed forms.

mod common;

use common::{B7909, assert_near, mixed_fleet};
use lifedist_process::*;

const B7907: [f64; 6] = [194., 209., 250., 279., 312., 493.];
const B7916: [f64; 6] = [50., 304., 309., 592., 627., 639.];

/// NIST/SEMATECH e-Handbook, 8.4.5.2.
fn nist() -> History {
    History::time_truncated([5., 40., 43., 175., 389., 712., 747., 795., 1299., 1478.], 1500.0).unwrap()
}

fn ends(interval: Result<Interval>) -> [f64; 2] {
    interval.map(|interval| [interval.lower, interval.upper]).unwrap()
}

fn many() -> Replicates {
    Replicates::new(200_000)
}

/// Four standard errors of the difference between two simulations of at least 200,000.
#[track_caller]
fn assert_simulated(found: f64, p: f64) {
    assert!((found - p).abs() < 4.0 * (p * (1.0 - p) / 100_000.0).sqrt(), "{found} is not {p}");
}

#[test]
fn nist_example() {
    let fit = Fit::new(&nist()).unwrap();
    let (model, unbiased) = (fit.law(), fit.unbiased_law().unwrap());
    assert_eq!(fit.truncation(), Some(Truncation::Time));
    assert_near(
        [model.beta(), unbiased.beta(), unbiased.mtbf(1500.0).unwrap()],
        [0.5372289, 0.483506, 310.234],
        2e-6,
    );
    let derived =
        [model.mean_count(1500.0), model.cumulative_mtbf(1500.0), model.intensity(1500.0), model.lambda()];
    assert_near(
        derived.map(Result::unwrap),
        [10.0, 150.0, 0.5372289 / 150.0, 10.0 / 1500_f64.powf(0.5372289)],
        1e-6,
    );
    assert_near([model.growth_rate()], [0.4627711], 1e-6);
}

#[test]
fn boeing_fits_and_intervals() {
    let cases = [
        (
            History::failure_truncated(B7916),
            [187.119932392, 1.45890373488, -33.6300810753, 0.972602489923],
            [[6.36710344805, 384.072429219], [60.7245428219, 576.601609026], [1.06486138999, 32881.1518831]],
            [[0.394751726346, 2.49024866162], [0.291559072303, 2.62624839746]],
        ),
        (
            History::time_truncated(B7916, 700.0),
            [174.087908707, 1.28762759088, -34.3793841081, 1.0730229924],
            [[12.3407407161, 400.17845346], [48.6407274939, 623.070449795], [0.920996277269, 32906.3218886]],
            [[0.472536632164, 2.5040777208], [0.257329868237, 2.31792531351]],
        ),
        (
            History::time_truncated(B7909, 2500.0),
            [53.4581674653, 0.875726259195, -157.978734273, 0.845528801981],
            [[7.47043497452, 167.701608516], [12.4165018406, 230.15948497], [3.09965115021, 921.966869903]],
            [[0.586487619779, 1.22202453653], [0.557000279618, 1.19445223877]],
        ),
    ];
    for (history, estimates, alphas, [exact, wald]) in cases {
        let fit = Fit::new(&history.unwrap()).unwrap();
        let unbiased = fit.unbiased_law().unwrap().beta();
        assert_near([fit.law().alpha(), fit.law().beta(), fit.loglik(), unbiased], estimates, 1e-10);
        for (name, expected) in ["pivot", "log-wald", "printed"].into_iter().zip(alphas) {
            assert_near(ends(fit.alpha_interval(name.parse().unwrap(), 0.95)), expected, 1e-8);
        }
        for (name, expected) in [("exact", exact), ("pivot", exact), ("wald", wald)] {
            assert_near(ends(fit.beta_interval(name.parse().unwrap(), 0.95)), expected, 1e-8);
        }
    }
}

#[test]
fn intervals_from_published_estimates() {
    let fit = Fit::from_summary(28, 2422.0, 1.149863, Truncation::Failure).unwrap();
    assert_near(ends(fit.beta_interval(BetaInterval::Wald, 0.95)), [0.723955610721, 1.57577038928], 1e-10);
    assert_near(ends(fit.alpha_interval(AlphaInterval::Printed, 0.05)), [121.76483227, 146.463687362], 1e-10);
}

#[test]
fn quantiles_of_the_pivot() {
    let quantiles = |n| pivot_quantiles(n, Truncation::Failure, 0.95).unwrap().into();
    assert_near(quantiles(2), [-6.0015, 22.9476], 1e-5);
    assert_near(quantiles(3), [-0.325011193294, 4.45071208977], 1e-8);
    assert_near(quantiles(29), [0.0835920284989, 0.182306727727], 1e-8);
    assert_near(quantiles(100), [0.0383205770515, 0.0574044069594], 1e-8);
}

#[test]
fn mtbf_bounds_and_predictions() {
    let fit = Fit::new(&History::failure_truncated(B7909).unwrap()).unwrap();
    // By scipy's quadrature over the gamma law of beta S.
    for age in [2422.0, 2422.0 + 1e-9] {
        assert_near(ends(fit.mtbf_interval(age, 0.95)), [59.9210305438382, 170.83517687847328], 1e-8);
    }
    let count = fit.failures_in([(2422.0, 4000.0)], 0.95).unwrap();
    assert_near([count.estimate, count.lower, count.upper], [16.567376976720887, 6.0, 30.0], 1e-12);
    // The next failure outlasts T e^x with probability (1 + b x)^-(n - 1).
    let wait = |p: f64| 2422.0 * ((p.powf(-1.0 / 28.0) - 1.0) / 0.900728659382).exp_m1();
    let next = fit.time_to_next_failure([2422.0], 0.95).unwrap();
    assert_near([next.lower, next.estimate, next.upper], [0.975, 0.5, 0.025].map(wait), 1e-8);
}

#[test]
fn tests_of_fit_on_the_boeing_data() {
    let cases = [
        (&B7907[..], 0.699335514338, 0.480142732461, 0.0218398908005),
        (&B7916[..], 0.822535422528, 0.311302041907, 0.387393063035),
    ];
    for (times, mean_z, distance, p) in cases {
        let history = History::failure_truncated(times.iter().copied()).unwrap();
        let (z, test) =
            (moller_transform(&history).unwrap(), Test::Lilliefors.run(&history, &many()).unwrap());
        assert_near([z.iter().sum::<f64>() / z.len() as f64, test.statistic], [mean_z, distance], 1e-10);
        assert_simulated(test.p_value, p);
    }
    let b7917 = History::failure_truncated([130.0, 623.0]).unwrap();
    assert!(matches!(Test::Lilliefors.run(&b7917, &many()), Err(Error::TooFewFailures { found: 1, .. })));
}

#[test]
fn other_tests_match_scipy() {
    let [laplace, mil, cvm] =
        [Test::Laplace, Test::Mil189, Test::CrowCvm].map(|test| test.run(&nist(), &many()).unwrap());
    assert_near([laplace.statistic, laplace.p_value], [-1.3269491826491826, 0.18452549336746582], 1e-10);
    assert_near(
        [mil.statistic, mil.df.unwrap() as f64, mil.p_value],
        [37.228081483483166, 20.0, 0.02197271423159328],
        1e-10,
    );
    assert_near([cvm.statistic], [0.053768685229005686], 1e-10);
    assert_simulated(cvm.p_value, 0.685649);

    // Bartlett's test of normal samples with 2v degrees of freedom and sums of squares S.
    let fleet = [&B7907[..], &B7909, &B7916].map(|times| History::failure_truncated(times.to_vec()).unwrap());
    let shapes = equal_shapes(&fleet, &many()).unwrap();
    assert_near([shapes.statistic], [1.1969251023332959], 1e-10);
    assert_simulated(shapes.p_value, 0.5496560548626617);
}

#[test]
fn pooled_fit_matches_mpmath() {
    let fit = Fit::new(&mixed_fleet(1.0)).unwrap();
    let (alpha, beta, z) = (58.42737151414569, 1.570894662373943, 1.959963984540054_f64);
    assert_near([fit.law().alpha(), fit.law().beta(), fit.loglik()], [alpha, beta, -52.3834815973847], 1e-12);
    let around = |error: f64| [-z * error, z * error];
    let (ln_alpha_reach, beta_reach) = (around(0.3524097740824305), around(0.4390198773317867));
    assert_near(
        ends(fit.alpha_interval(AlphaInterval::LogWald, 0.95)),
        ln_alpha_reach.map(|x| alpha * x.exp()),
        1e-10,
    );
    assert_near(
        ends(fit.beta_interval(BetaInterval::LogWald, 0.95)),
        beta_reach.map(|x| beta * (x / beta).exp()),
        1e-10,
    );
    assert_eq!((fit.truncation(), fit.default_beta_interval()), (None, BetaInterval::Pivot));
    assert!(fit.beta_interval(BetaInterval::Exact, 0.95).is_err() && fit.unbiased_law().is_err());
}

#[test]
fn systems_with_one_end_add_up_to_one_system() {
    let whole = nist();
    let parts = [&whole.times()[..4], &whole.times()[4..], &[]];
    let pooled =
        Fit::new(&parts.map(|times| History::time_truncated(times.to_vec(), 1500.0).unwrap())).unwrap();
    let single = Fit::new(&whole).unwrap();
    let beta = |fit: &Fit| ends(fit.beta_interval(fit.default_beta_interval(), 0.9));
    assert_near(beta(&pooled), beta(&single), 1e-12);
    let mtbf = |fit: &Fit| ends(fit.mtbf_interval(1500.0, 0.9));
    assert_near(mtbf(&pooled), mtbf(&single).map(|x| 3.0 * x), 1e-8);
    let next = ends(pooled.time_to_next_failure([1500.0; 3], 0.9));
    assert_near(next, ends(single.time_to_next_failure([1500.0], 0.9)), 1e-8);
}

#[test]
fn mean_cumulative_function_matches_survfit() {
    // R has no ties within a system, so the first loses its second failure at 55.
    let mut fleet = mixed_fleet(1.0);
    fleet[0] = History::time_truncated([20.0, 55.0, 90.0], 100.0).unwrap();
    let curve = MeanCumulative::new(&fleet);
    let expected = [
        (0, [20.0, 2.0, 0.5, 0.3535533905933]),
        (1, [55.0, 3.0, 1.166666666667, 0.6047650293633]),
        (3, [100.0, 2.0, 2.166666666667, 0.6047650293633]),
        (7, [150.0, 2.0, 4.166666666667, 0.9883581597032]),
        (9, [185.0, 1.0, 6.166666666667, 0.9883581597032]),
    ];
    for (index, expected) in expected {
        let step = curve.steps()[index];
        assert_near(
            [step.time, step.at_risk as f64, step.mean_count, step.standard_error().unwrap()],
            expected,
            1e-11,
        );
    }
    let factor = (3.1824463052837078 * (4.0_f64 / 3.0).sqrt() * 0.9883581597032 / (25.0 / 6.0)).exp();
    assert_near(
        curve.steps()[7].interval(0.95).unwrap().bounds().into(),
        [25.0 / 6.0 / factor, 25.0 / 6.0 * factor],
        1e-10,
    );
    assert_eq!([19.0, 20.0].map(|age| curve.mean_count(age).unwrap()), [0.0, 0.5]);
    assert!(curve.gaps().is_empty());
    assert_eq!(MeanCumulative::new(&fleet[2..]).gaps(), [(60.0, 100.0)]);
}

/// With every failure at the same age, only the counts differ, and Student's interval of their mean applies.
#[test]
fn unlike_rates_are_detected_and_allowed_for() {
    let fleet = |counts: [usize; 3]| {
        let systems =
            counts.map(|count| History::time_truncated(vec![100.0 / 1_f64.exp(); count], 100.0).unwrap());
        Analyser::new().with_replicates(Replicates::new(99)).run(&systems).unwrap()
    };
    let unlike = fleet([2, 30, 10]);
    let (test, pearson) = (unlike.equal_rates.clone().unwrap().unwrap(), (144.0 + 256.0 + 16.0) / 14.0);
    assert!((test.statistic - pearson).abs() < 1e-9 && (test.p_value.ln() + pearson / 2.0).abs() < 1e-9);
    let (mtbf, reach) = (unlike.unlike_rates.unwrap().mtbf, 4.302_652_7 * (208.0_f64 / 3.0).sqrt() / 14.0);
    assert!(
        [mtbf.upper * 0.14, 1.0 / (mtbf.lower * 0.14)].iter().all(|ratio| (ratio.ln() - reach).abs() < 1e-5)
    );
    assert!(unlike.warnings().contains(&Warning::RatesDiffer));
    assert!(!fleet([13, 15, 14]).warnings().contains(&Warning::RatesDiffer));
}

/// The bounds are scipy's quadratures of the exact conditional law.
#[test]
fn a_fleet_with_hundreds_of_ends_has_the_exact_bounds() {
    let system = |k: u32| {
        let end = f64::from(100 + k);
        let mut times = [0, 1, 2].map(|j| end * (f64::from((7 * k + 13 * j) % 101 + 1) / 102.0).powf(0.75));
        times.sort_by(f64::total_cmp);
        History::failure_truncated(times.into_iter().chain([end])).unwrap()
    };
    let fleet = Vec::from_iter((0..300).map(system));
    let fit = Fit::new(&fleet).unwrap();
    let bounds = |interval: Result<Interval>| <[f64; 2]>::from(interval.unwrap().bounds());
    assert_near(
        bounds(fit.beta_interval(BetaInterval::Pivot, 0.95)),
        [1.313702824792634, 1.45724908259808],
        1e-9,
    );
    assert_near(
        bounds(fit.alpha_interval(AlphaInterval::Pivot, 0.95)),
        [87.36659169466267, 100.38778881322109],
        1e-9,
    );
    let wait = fit.time_to_next_failure(fleet.iter().map(History::end), 0.95);
    assert_near(bounds(wait), [0.003988353788061926, 0.5822443602998792], 1e-8);
}

#[test]
fn each_system_of_a_fleet_has_the_findings_that_it_has_alone() {
    let failing =
        [&B7907[..], &B7909, &B7916, &[7.0]].map(|times| History::failure_truncated(times.to_vec()).unwrap());
    let (fleet, analyser) =
        ([&failing[..], &[nist()]].concat(), Analyser::new().with_replicates(Replicates::new(199)));
    for (system, found) in fleet.iter().zip(analyser.run(&fleet).unwrap().each) {
        match analyser.run(system) {
            Ok(alone) => assert_eq!(found, alone.pooled),
            Err(reason) => assert_eq!(found.fit, Err(reason)),
        }
    }
}
