//! Fits against independent optima, in any unit, and with awkward parameters or supports.

use lifedist_core::random::stream;
use lifedist_core::{Model, Row, Sample};
use lifedist_estimate::{Confidence, Estimator, Fit, Method, Quantity, Status, Warning};
use lifedist_models::{by_name, define, parse_law};
use serde_json::Value;

use crate::faults::Faults;
use crate::{LITERATURE, pairs};

/// A bundled data set, or the 50 lives of Aarset (1987), with the times multiplied by `factor`.
fn data(name: &str, factor: f64) -> Sample {
    let folder = if name == "aarset" { "tests/data" } else { "../lifedist-input/data" };
    let text =
        std::fs::read_to_string(format!("{}/{folder}/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let row = |line: &str| match Vec::from_iter(line.split(',').map(|cell| cell.parse::<f64>().unwrap()))[..]
    {
        [t, 0.0, count] => Row::survivor(t * factor).with_count(count as u64),
        [t, _, count] => Row::failure(t * factor).with_count(count as u64),
        ref cells => Row::failure(cells[0] * factor),
    };
    Sample::new(text.lines().skip(1).map(row)).unwrap()
}

fn fit(model: &Model, sample: &Sample) -> Fit {
    Estimator::new(model).fit(sample).unwrap_or_else(|error| panic!("{model}: {error}"))
}

fn fit_text(text: &str, sample: &Sample) -> Fit {
    fit(&define(&format!("mine: {text}")).unwrap(), sample)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

#[test]
fn the_reference_fits_are_reproduced() {
    let mut faults = Faults::default();
    for case in serde_json::from_str::<Vec<Value>>(include_str!("../data/fits.json")).unwrap() {
        let sample = data(case["data"].as_str().unwrap(), case["divisor"].as_f64().unwrap().recip());
        let fit = fit(&define(case["define"].as_str().unwrap()).unwrap(), &sample);
        faults.require(fit.status() == Status::Converged, &fit);
        faults.close(Ok(fit.loglik().unwrap()), case["loglik"].as_f64().unwrap(), 1e-11, &fit);
        for (name, value) in fit.parameters() {
            faults.close(Ok(value), case["parameters"][name].as_f64().unwrap(), 1e-8, &fit);
        }
    }
}

/// The log-likelihoods are scipy's, with the generalised gamma law in Stacy's form.
#[test]
fn the_families_of_engineers_reach_the_optima_of_scipy() {
    let optima = [
        ("sev", -168.866_423_149_663),
        ("logistic", -134.265_737_829_204),
        ("birnbaum-saunders", -141.854_772_551_968),
        ("inverse-gaussian", -149.635_726_265_138),
        ("lognormal3", -121.511_984_249_647),
        ("exponential2", -126.134_402_547_970),
        ("generalized-gamma", -122.230_035_529_896),
    ];
    for (name, loglik) in optima {
        assert_near(fit(&by_name(name).unwrap(), &data("kevlar", 1.0)).loglik().unwrap(), loglik, 1e-10);
    }
}

#[test]
fn a_threshold_at_the_first_failure_is_a_corner_with_an_exact_bound() {
    let sample = Sample::complete([12.0, 15.0, 19.0, 26.0, 48.0]).unwrap();
    for fit in [
        fit(&by_name("exponential2").unwrap(), &sample),
        fit_text("S = exp(-rate*(t - location)); t in (location, inf)", &sample),
    ] {
        // The time lived past the first failure is 60.
        assert_eq!((fit.parameter("location").unwrap(), fit.standard_errors()), (12.0, None));
        assert_near(fit.parameter("rate").unwrap(), 5.0 / 60.0, 1e-9);
        let estimates = fit.estimates(&Confidence::new().with_level(0.9), &[0.5], &[]).unwrap();
        assert_near(estimates.lives[0].1.value.unwrap(), 12.0 + 12.0 * 2.0_f64.ln(), 1e-9);
        let [Warning::Corner { .. }, Warning::CornerBound { lower, .. }] = estimates.warnings[..] else {
            panic!("{fit}")
        };
        assert_near(lower, 12.0 - 12.0 * (10.0_f64.powf(0.25) - 1.0), 1e-8);
    }
}

#[test]
fn every_written_family_reaches_the_built_in_optimum() {
    let mut faults = Faults::default();
    for (written, own) in pairs() {
        let line = include_str!("../../../../xtask/tables/laws.txt")
            .lines()
            .find(|line| line.split(':').next() == Some(own.name()));
        let truth = parse_law(line.unwrap()).unwrap();
        let (end, times) = (truth.quantile(0.9).unwrap(), truth.draw_many(200, &mut stream(3, 0)).unwrap());
        let sample = Sample::new(
            times.into_iter().map(|t| if t < end { Row::failure(t) } else { Row::survivor(end) }),
        )
        .unwrap();
        let (ours, theirs) = (fit(&written, &sample), fit(&own, &sample));
        faults.require(
            ours.status() == theirs.status() && ours.free_parameters() == theirs.free_parameters(),
            &ours,
        );
        faults.close(Ok(ours.loglik().unwrap()), theirs.loglik().unwrap(), 1e-8, &ours);
    }
}

#[test]
fn every_method_gives_the_built_in_estimate_in_any_unit() {
    let written = define("plain: F = 1 - exp(-a*t^b)").unwrap();
    for (&method, unit) in Method::ALL.iter().flat_map(|method| [1e-11, 1e7].map(|unit| (method, unit))) {
        let sample = data("carbon-fibre", unit);
        let [ours, theirs] = [&written, &by_name("weibull").unwrap()]
            .map(|model| Estimator::new(model).with_method(method).fit(&sample).unwrap());
        assert_eq!(ours.status(), Status::Converged, "{ours}");
        assert_near(ours.parameter("b").unwrap(), theirs.parameter("shape").unwrap(), 1e-6);
        if method == Method::Mle {
            let [ours, theirs] =
                [ours, theirs].map(|fit| fit.profile_interval(Quantity::Life(0.1), 0.95).unwrap());
            assert_near(ours.lower, theirs.lower, 1e-6);
            assert_near(ours.upper, theirs.upper, 1e-6);
        }
    }
}

/// The maxima are from scipy's simplex, started at ten places on a density derived by hand.
#[test]
fn bathtub_laws_reach_their_best_regular_maximum() {
    let optima = [
        ("additive-weibull", -206.096_276_8, 1.0),
        ("xie", -231.646_553_3, 1e9),
        ("hjorth", -227.940_479_5, 1e-9),
        ("odd-weibull", -211.369_535_8, 1e9),
        ("makeham", -209.258_755_9, 1e-9),
    ];
    for (name, loglik, unit) in optima {
        let fit = fit(&LITERATURE.by_name(name).unwrap(), &data("aarset", unit));
        assert_eq!(fit.status(), Status::Converged, "{fit}");
        assert_near(fit.loglik().unwrap() + 50.0 * f64::ln(unit), loglik, 1e-9);
    }
    // Here the best a would be 1e-900, so a lesser maximum must not pass for the estimate.
    assert_eq!(
        fit(&LITERATURE.by_name("sarhan-zaindin").unwrap(), &data("aarset", 1e9)).status(),
        Status::Boundary
    );
}

/// The limit of the Burr law is Pareto's, with its threshold at the first failure.
#[test]
fn a_limit_with_an_edge_at_a_failure_beats_a_lesser_maximum() {
    let times = [72.0_f64, 85.0, 89.0, 103.0, 106.0, 106.0, 122.0, 132.0, 162.0, 185.0, 287.0, 357.0];
    let sample = Sample::complete(times).unwrap();
    let fit = fit_text("S = (1 + (t/s)^c)^(-k)", &sample);
    let (n, excess) = (times.len() as f64, times.iter().map(|t| (t / times[0]).ln()).sum::<f64>());
    assert_eq!(fit.status(), Status::Boundary, "{fit}");
    assert_near(fit.loglik().unwrap(), n * ((n / excess / times[0]).ln() - 1.0) - excess, 1e-6);
}

/// The maximum is from scipy's simplex, on a density derived by hand. The law fits better still as it
/// gains an edge at the first failure.
#[test]
fn a_regular_maximum_that_loses_to_a_limit_is_given_in_a_warning() {
    let fit = fit_text("F = 1 - (1 - (1 - exp(-(t/s)^k))^a)^b", &data("aircon", 1.0));
    assert_eq!(fit.status(), Status::Boundary, "{fit}");
    let [_, Warning::LesserMaximum { parameters, loglik, .. }] = &fit.warnings()[..] else { panic!("{fit}") };
    assert_near(*loglik, -151.094_102_864, 1e-9);
    for ((_, value), expected) in parameters.iter().zip([2.059_931, 0.677_196, 3.586_984, 0.136_962]) {
        assert_near(*value, expected, 1e-4);
    }
}

/// Neither law improves on the one that it tends to: scipy's Weibull law, and the exponential law.
#[test]
fn a_level_ridge_and_a_fraction_near_one_gain_nothing() {
    for (text, name, loglik) in [
        ("S = exp(-(a*t)^b - (c*t)^d)", "kevlar", -122.524_691),
        ("S = ln(1 - (1 - p)*exp(-b*t))/ln(p); p in (0, 1)", "aarset", -50.0 * (1.0 + 45.686_f64.ln())),
    ] {
        let fit = fit_text(text, &data(name, 1.0));
        assert_eq!(fit.status(), Status::Boundary, "{fit}");
        assert_near(fit.loglik().unwrap(), loglik, 1e-7);
    }
}

/// As c falls to 0 this law tends to one that ends at the last failure, in any unit.
#[test]
fn rounding_on_the_way_to_a_limit_is_no_optimum() {
    for unit in [1.0, 1e-9, 1e9] {
        let fit = fit_text("F = (1 - exp(-exp(a*t - b/t)))^c", &data("turbocharger", unit));
        assert_eq!(fit.status(), Status::Boundary, "{fit}");
    }
}

#[test]
fn redundant_parameters_are_named_and_not_counted() {
    let sample = data("aircon", 1.0);
    let exponential =
        -30.0 * (1.0 + (sample.exact().iter().map(|(t, count)| t * count).sum::<f64>() / 30.0).ln());
    for (text, combination) in [
        ("a*b*t", "a*b"),
        ("(a + b)*t", "a + b"),
        ("a*b/c*t", "a*b/c"),
        ("(a + b)*c*t", "a, b and c"),
        ("a*b*t/b", "no effect"),
    ] {
        let fit = fit_text(&format!("H = {text}"), &sample);
        assert_eq!((fit.status(), fit.free_parameters()), (Status::Converged, 1), "{fit}");
        assert_near(fit.aic().unwrap(), 2.0 - 2.0 * exponential, 1e-10);
        assert!(fit.to_string().contains(combination), "{fit}");
    }
    let fixed = Estimator::new(&define("mine: H = a*b*c*t").unwrap())
        .with_fixed("a", 3.0)
        .unwrap()
        .fit(&sample)
        .unwrap();
    assert_eq!((fixed.status(), fixed.free_parameters()), (Status::Converged, 1));
}

#[test]
fn a_fit_never_rests_on_an_invalid_law() {
    let cases = [
        ("F = Phi((t - m)/s)", "at t = 0, F is 0."),
        ("F = exp(-a*t)", "exchanged"),
        ("S = (k/t)^a", "add `t in (k, inf)`"),
        ("S = (1 + xi*t/s)^(-1/xi); xi real", "depends on the parameters (xi, s)"),
        ("F = (1 + q)*G - q*G^2; G = 1 - exp(-a*t); q real", "is above 1"),
        ("S = (3/t)^a; t in (3, inf)", "outside the support"),
    ];
    for (text, words) in cases {
        let error = Estimator::new(&define(&format!("mine: {text}")).unwrap())
            .fit(&data("kevlar", 1.0).map(|t| t.sqrt()).unwrap())
            .unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn a_declared_threshold_works_and_a_wrong_density_is_not_used() {
    let sample = data("carbon-fibre", 1.0);
    let shifted = fit_text("S = exp(-((t - m)/s)^k); t in (m, inf); m real", &sample);
    assert_near(
        shifted.loglik().unwrap(),
        fit(&by_name("weibull3").unwrap(), &sample).loglik().unwrap(),
        1e-10,
    );
    let wrong = fit_text("S = exp(-(t/s)^k); f = k*(t/s)^(k - 1)*S", &sample);
    assert_near(wrong.loglik().unwrap(), fit(&by_name("weibull").unwrap(), &sample).loglik().unwrap(), 1e-10);
    assert!(wrong.to_string().contains("not the derivative"), "{wrong}");
}

#[test]
fn the_interval_of_a_bounded_parameter_is_symmetric_in_its_logit() {
    let fit = fit(&LITERATURE.by_name("transmuted").unwrap(), &data("kevlar", 1.0));
    let (q, error) = (fit.parameter("q").unwrap(), fit.standard_errors().unwrap()[0]);
    let interval = fit.wald_interval(Quantity::Parameter("q"), 0.95).unwrap();
    assert_near(interval.lower, (q.atanh() - 1.959_963_985 * error / (1.0 - q * q)).tanh(), 1e-8);
    assert!(
        fit.model()
            .law([("q", 1.5), ("s", 1.0), ("k", 1.0)])
            .unwrap_err()
            .to_string()
            .contains("between -1 and 1")
    );
}
