//! Samples on which fitting tools tend to go wrong, with answers from independent software.

mod common;

use common::{assert_close, case, drawn, law, nist};
use lifedist_core::kernel::InstructionSet;
use lifedist_core::{Row, Sample};
use lifedist_estimate::{Error, Estimator, Method, Quantity, Status, Warning};
use lifedist_models::{by_name, exponential, lognormal, nadarajah_haghighi, weibull};
use serde_json::Value;

const SETS: [InstructionSet; 3] =
    [InstructionSet::Detected, InstructionSet::Baseline, InstructionSet::Scalar];

#[test]
fn every_case_is_right_on_every_instruction_set() {
    let answers: Vec<Value> = serde_json::from_str(include_str!("cases/answers.json")).unwrap();
    assert_eq!(answers.len(), 17);
    for (answer, set) in answers.iter().flat_map(|answer| SETS.map(|set| (answer, set))) {
        let text = |key: &str| answer[key].as_str().unwrap();
        println!("{} on {set:?}", text("name"));
        let fit = Estimator::new(&by_name(text("model")).unwrap())
            .with_instruction_set(set)
            .fit(&case(text("name")));
        if text("expect") == "error" {
            assert!(fit.unwrap_err().to_string().contains(text("message_word")));
            continue;
        }
        let fit = fit.unwrap();
        assert_eq!(fit.status().to_string(), text("expect"));
        assert_eq!(fit.standard_errors().is_some(), fit.status() == Status::Converged);
        for (name, value) in answer["params"].as_object().unwrap() {
            assert_close(fit.parameter(name).unwrap(), value.as_f64().unwrap(), 1e-8);
        }
        match answer["loglik"].as_f64() {
            Some(loglik) => assert!((fit.loglik().unwrap() - loglik).abs() < 1e-9 * (1.0 + loglik.abs())),
            None => {
                assert!(
                    fit.loglik().is_none() && matches!(fit.warnings()[0], Warning::Unbounded { .. }),
                    "{fit}"
                )
            }
        }
    }
}

/// The figures are those of R's `survreg`.
#[test]
fn handbook_examples() {
    let cages = case("bearing-cage");
    for set in SETS {
        for (sample, expected) in
            [(&nist(), [1.7207973, 606.52756, -75.134618]), (&cages, [2.0353186, 11792.178, -76.436896])]
        {
            let fit = Estimator::new(&weibull()).with_instruction_set(set).fit(sample).unwrap();
            for (found, expected) in
                [fit.values()[0], fit.values()[1], fit.loglik().unwrap()].into_iter().zip(expected)
            {
                assert_close(found, expected, 1e-6);
            }
        }
    }
    assert_close(Estimator::new(&lognormal()).fit(&nist()).unwrap().loglik().unwrap(), -75.196271, 1e-6);

    let fit = Estimator::new(&weibull()).fit(&cages).unwrap();
    let (wald, profile) = (
        fit.wald_interval(Quantity::Life(0.1), 0.95).unwrap(),
        fit.profile_interval(Quantity::Life(0.1), 0.95).unwrap(),
    );
    assert_close(wald.estimate, 3903.127, 1e-6);
    for (found, printed) in
        [(wald.lower, 1488.54), (wald.upper, 10234.45), (profile.lower, 2094.28), (profile.upper, 22144.43)]
    {
        assert!((found - printed).abs() <= 0.005, "{found} does not round to {printed}");
    }
}

#[test]
fn nadarajah_haghighi_runs_to_its_gompertz_limit_on_both_handbook_samples() {
    for sample in [nist(), case("bearing-cage")] {
        let fit = Estimator::new(&nadarajah_haghighi()).fit(&sample).unwrap();
        assert_eq!(fit.status(), Status::Boundary);
        assert!(fit.warnings()[0].to_string().contains("Gompertz"));
        assert!(fit.wald_interval(Quantity::Life(0.1), 0.95).is_err());
        // The supremum is that of S = exp(1 - e^(bt)), whose score in b is 0 there.
        let b = fit.parameter("alpha").unwrap() * fit.parameter("lambda").unwrap();
        let units = || sample.exact().iter().chain(sample.right_censored().iter());
        let score = sample.exact().iter().map(|(t, count)| count * (1.0 + b * t)).sum::<f64>()
            - units().map(|(t, count)| count * b * t * (b * t).exp()).sum::<f64>();
        let loglik = sample.exact().iter().map(|(t, count)| count * (b.ln() + b * t)).sum::<f64>()
            - units().map(|(t, count)| count * (b * t).exp_m1()).sum::<f64>();
        assert!(score.abs() < 1e-7);
        assert_close(fit.loglik().unwrap(), loglik, 1e-10);
    }
}

#[test]
fn a_limit_is_found_without_being_declared() {
    // With the shape fixed at 1 the likelihood rises as the location nears the first time, to that
    // of an exponential law from there.
    let sample = Sample::complete([10.0, 11.0, 13.0, 17.0, 25.0]).unwrap();
    let fit =
        Estimator::new(&by_name("weibull3").unwrap()).with_fixed("shape", 1.0).unwrap().fit(&sample).unwrap();
    assert!(matches!(&fit.warnings()[0], Warning::Limit { path, .. } if path.contains("location")), "{fit}");
    assert_close(fit.loglik().unwrap(), -5.0 * (5.2_f64.ln() + 1.0), 1e-9);
}

#[test]
fn each_kind_of_row_adds_its_own_term() {
    let rows = [
        Row::failure(2.0).with_count(3),
        Row::survivor(5.0).with_entry(1.0),
        Row::between(f64::NEG_INFINITY, 3.0),
        Row::between(0.0, 4.0).with_entry(0.5),
        Row::between(1.0, 6.0).with_count(2).with_entry(2.0),
    ];
    let fit = Estimator::new(&exponential())
        .with_fixed("rate", 0.3)
        .unwrap()
        .fit(&Sample::new(rows).unwrap())
        .unwrap();
    let failed_within = |length: f64| (1.0 - (-0.3 * length).exp()).ln();
    let expected = 3.0 * (0.3_f64.ln() - 0.6) - 0.3 * 4.0
        + failed_within(3.0)
        + failed_within(3.5)
        + 2.0 * failed_within(4.0);
    assert_close(fit.loglik().unwrap(), expected, 1e-13);
    assert_eq!(fit.free_parameters(), 0);
}

#[test]
fn a_fixed_shape_gives_the_closed_form_scale() {
    for shape in [0.2, 1.5, 30.0] {
        let fit = Estimator::new(&weibull()).with_fixed("shape", shape).unwrap().fit(&nist()).unwrap();
        let exposure: f64 =
            nist().rows().map(|row| row.count as f64 * row.lifetime.bounds().0.powf(shape)).sum();
        assert_close(fit.values()[1], (exposure / 10.0).powf(shape.recip()), 1e-9);
        assert_close(fit.standard_errors().unwrap()[1], fit.values()[1] / (shape * 10.0_f64.sqrt()), 1e-5);
        assert_close(fit.aic().unwrap(), 2.0 - 2.0 * fit.loglik().unwrap(), 1e-14);
    }
}

#[test]
fn an_unidentifiable_parameter_is_held_and_not_counted() {
    let (plain, model) =
        (Estimator::new(&weibull()).fit(&nist()).unwrap(), by_name("weibull-weibull").unwrap());
    let held = Estimator::new(&model).fit(&nist()).unwrap();
    assert!(matches!(&held.warnings()[0], Warning::Held { parameter, .. } if parameter == "c"));
    for fit in [held, Estimator::new(&model).with_fixed("beta", 7.0).unwrap().fit(&nist()).unwrap()] {
        assert_close(fit.values()[1] * fit.values()[2], plain.values()[0], 1e-9);
        assert_close(fit.aic().unwrap(), plain.aic().unwrap(), 1e-12);
    }
}

#[test]
fn a_method_that_cannot_use_a_sample_names_one_that_can() {
    for &method in Method::ALL {
        let outcome = Estimator::new(&weibull()).with_method(method).fit(&nist());
        assert_eq!(outcome.is_ok(), method.takes_survivors(), "{method}");
        assert!(outcome.is_ok() || matches!(outcome, Err(Error::Method { alternative: Method::Mle, .. })));
    }
    let by_moments = Estimator::new(&by_name("cauchy").unwrap()).with_method(Method::Moments);
    assert!(
        by_moments
            .fit(&drawn(&law("normal:mean=0,sd=1"), 20, 1))
            .unwrap_err()
            .to_string()
            .contains("do not exist")
    );
}

#[test]
fn ks_reaches_a_minimum_that_is_not_unique() {
    let sample = Sample::complete([1.0, 2.0, 2.0, 2.0, 2.0, 3.0]).unwrap();
    let fit = Estimator::new(&weibull()).with_method(Method::Ks).fit(&sample).unwrap();
    assert_close(fit.objective().unwrap(), 1.0 / 3.0, 1e-12);
}

/// The figures are those of `Fit_Weibull_2P` in reliability 0.9.0.
#[test]
fn rank_regression_adjusts_for_survivors() {
    let rows = [30.0, 49.0, 82.0, 90.0, 96.0]
        .map(Row::failure)
        .into_iter()
        .chain([10.0, 45.0, 100.0].map(Row::survivor));
    let sample = Sample::new(rows).unwrap();
    for (method, expected) in
        [(Method::RankX, [2.0242585544, 94.99794289]), (Method::RankY, [1.9294181619, 96.88939880])]
    {
        let fit = Estimator::new(&weibull()).with_method(method).fit(&sample).unwrap();
        assert_close(fit.values()[0], expected[0], 1e-8);
        assert_close(fit.values()[1], expected[1], 1e-8);
    }
}

/// The figures are from a simplex search of the spacings written out in scipy.
#[test]
fn mps_takes_survivors() {
    let fit = Estimator::new(&weibull()).with_method(Method::Mps).fit(&nist()).unwrap();
    for (found, expected) in fit.values().iter().zip([1.4113050, 662.62372]) {
        assert_close(*found, expected, 1e-6);
    }
}

#[test]
fn a_cluster_at_the_limit_of_rounding_still_converges() {
    // A power of the times multiplies the shape by its inverse, and changes nothing else.
    let [tight, wide] = [1e-9, 0.1].map(|power| {
        let sample = Sample::complete([0.0, 1.0, 3.0].map(|x: f64| 1e6 * (x * power).exp())).unwrap();
        Estimator::new(&weibull()).fit(&sample).unwrap()
    });
    assert_eq!(tight.status(), Status::Converged);
    assert_close(tight.values()[0] * 1e-9, wide.values()[0] * 0.1, 1e-4);
}
