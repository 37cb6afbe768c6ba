//! Regressions against what mathematics says they must equal: plain fits, and themselves in other units.

mod common;

use common::{assert_close, law};
use lifedist_core::rand::RngExt;
use lifedist_core::rand::seq::SliceRandom;
use lifedist_core::random::stream;
use lifedist_core::{Model, Observations, Row, Sample, Support};
use lifedist_estimate::regression::{Conditions, Form, Questions, Regression, Regressor, Warning};
use lifedist_estimate::{Confidence, Estimator, IntervalKind, Quantity, Status};
use lifedist_models::{define, lognormal, weibull};

fn regressor(model: &Model, form: Form, terms: &str) -> Regressor {
    Regressor::new(model, terms.parse().unwrap()).with_form(form)
}

/// The B10 life, its Wald bounds and the mean at `at`.
fn figures(fit: &Regression, at: Conditions) -> Vec<f64> {
    let estimates =
        fit.estimates(&Confidence::new().with_kind(IntervalKind::Wald), &Questions::at([at])).unwrap();
    let life = estimates.predictions[0].lives[0].1.interval.unwrap();
    [life.estimate, life.lower, life.upper]
        .into_iter()
        .chain(estimates.predictions[0].mean_life.value)
        .collect()
}

fn groups(groups: &[Vec<Row>]) -> Observations {
    let labels =
        groups.iter().zip(["a", "b", "c"]).flat_map(|(rows, label)| std::iter::repeat_n(label, rows.len()));
    Observations::new(groups.concat()).unwrap().with_labels("g", labels).unwrap()
}

/// Rows of every kind, with counts, entry ages and truncation ages.
fn of_every_kind(text: &str, seed: u64) -> Vec<Row> {
    let times = law(text).draw_many(54, &mut stream(seed, 0)).unwrap();
    let row = |(k, t): (usize, f64)| {
        let row = match k % 6 {
            0 => Row::survivor(0.8 * t),
            1 => Row::between(0.7 * t, 1.2 * t),
            2 => Row::between(f64::NEG_INFINITY, 1.3 * t),
            3 => Row::between(t, t * (1.0 + 1e-11)),
            _ => Row::failure(t),
        };
        let row = if k % 5 == 0 { row.with_entry(0.4 * t) } else { row };
        let row = if k % 7 == 0 && k % 6 != 0 { row.with_truncation(3.0 * t) } else { row };
        row.with_count(1 + k as u64 % 4)
    };
    times.into_iter().enumerate().map(row).collect()
}

#[test]
fn terms_on_every_parameter_give_the_separate_fits_for_every_kind_of_row() {
    let rows =
        [of_every_kind("weibull:shape=2,scale=100", 1), of_every_kind("weibull:shape=0.9,scale=7000", 2)];
    for (model, form, parameter) in
        [(weibull(), Form::Aft, "shape"), (weibull(), Form::Ph, "shape"), (lognormal(), Form::Aft, "sdlog")]
    {
        let fit = regressor(&model, form, "g")
            .with_terms_on(parameter, "g".parse().unwrap())
            .unwrap()
            .fit(&groups(&rows))
            .unwrap();
        let plain = rows.clone().map(|rows| Estimator::new(&model).fit(&Sample::new(rows).unwrap()).unwrap());
        assert_close(fit.loglik().unwrap(), plain.iter().map(|fit| fit.loglik().unwrap()).sum(), 1e-11);
        let life = plain[1].wald_interval(Quantity::Life(0.1), 0.95).unwrap();
        let expected = [life.estimate, life.lower, life.upper, plain[1].law().mean().unwrap()];
        figures(&fit, "g=b".parse().unwrap())
            .into_iter()
            .zip(expected)
            .for_each(|(found, expected)| assert_close(found, expected, 1e-6));
    }
}

/// If one group is the other in another unit, the regression is the plain fit twice, and its slope is that unit.
#[test]
fn a_rescaled_copy_has_the_slope_of_its_scale_in_every_family() {
    let times = law("weibull-loglogistic:shape=2,scale=3,beta=1.3").draw_many(60, &mut stream(3, 0)).unwrap();
    let rows = |unit: f64| Vec::from_iter(times.iter().map(|t| Row::failure(t * unit)));
    let (data, sample) = (groups(&[rows(1e-7), rows(1e2)]), Sample::new(rows(1.0)).unwrap());
    let written = ["a: F = 1 - exp(-a*t^b)", "b: H = a*t + b*t^2"].map(|text| define(text).unwrap());
    for model in
        lifedist_models::all().into_iter().filter(|model| model.support() == Support::Positive).chain(written)
    {
        let (fit, plain) = (
            regressor(&model, Form::Aft, "g").fit(&data).unwrap(),
            Estimator::new(&model).fit(&sample).unwrap(),
        );
        let gain = fit.loglik().unwrap() - 2.0 * plain.loglik().unwrap() + 60.0 * 1e-5_f64.ln();
        // The five Lindley laws have no scale, so the intercept gives them one more parameter.
        let has_scale = !["lindley", "akash", "sujatha"].iter().any(|name| model.name().contains(name));
        assert_eq!(fit.free_parameters(), plain.free_parameters() + 1 + usize::from(!has_scale), "{model}");
        assert!(gain > -1e-6, "{model}: {gain}");
        if has_scale && !model.description().is_mixture() {
            assert!(gain < 1e-6 && fit.status() == plain.status(), "{model}: {gain}");
            assert_close(fit.coefficients()[1].estimate.value.unwrap(), 1e9_f64.ln(), 1e-6);
        }
    }
}

#[test]
fn the_ph_intercept_replaces_a_parameter_just_where_the_family_allows() {
    let times = law("beta:a=2,b=3").draw_many(40, &mut stream(4, 0)).unwrap();
    let data = Observations::new(times.iter().copied().map(Row::failure)).unwrap();
    for (name, replaced) in [
        ("exponential", Some("rate")),
        ("weibull3", Some("scale")),
        ("weibull-weibull", Some("alpha")),
        ("rayleigh", Some("scale")),
        ("gompertz", Some("a")),
        ("kumaraswamy", Some("b")),
        ("sev", Some("location")),
        ("gamma", None),
        ("exp-exponential", None),
        ("normal", None),
    ] {
        let model = lifedist_models::by_name(name).unwrap();
        let fit = regressor(&model, Form::Ph, "1").fit(&data).unwrap();
        let gain = fit.loglik().unwrap()
            - Estimator::new(&model).fit(&data.sample().unwrap()).unwrap().loglik().unwrap();
        assert_eq!(fit.replaced_by_intercept().map(|(name, _)| name), replaced, "{name}");
        assert!(gain > -1e-8 && (gain < 1e-8) == replaced.is_some(), "{name}: {gain}");
    }
}

#[test]
fn no_prediction_depends_on_the_origin_or_unit_of_a_covariate_or_on_any_order() {
    for seed in 0..24 {
        let rng = &mut stream(seed, 0);
        let mut units = Vec::from_iter((0..40).map(|k| {
            let (x, level): (f64, usize) = (rng.random_range(-1.0..1.0), k % 3);
            let life = law("weibull:shape=1.7,scale=50").draw(rng).unwrap()
                * (0.8 * x - 0.3 * x * x + 0.4 * level as f64).exp();
            (if k % 4 == 0 { Row::survivor(0.7 * life) } else { Row::failure(life) }, x, level)
        }));
        let (model, form) =
            [(weibull(), Form::Aft), (lognormal(), Form::Aft), (weibull(), Form::Ph), (weibull(), Form::Cox)]
                [seed as usize % 4]
                .clone();
        let regressor = regressor(&model, form, "x + x^2 + g");
        let predicted = |units: &[(Row, f64, usize)], (origin, unit): (f64, f64), names: [&str; 3]| {
            let data = Observations::new(units.iter().map(|unit| unit.0)).unwrap();
            let data = data.with_numbers("x", units.iter().map(|own| origin + unit * own.1)).unwrap();
            let fit = regressor
                .fit(&data.with_labels("g", units.iter().map(|unit| names[unit.2])).unwrap())
                .unwrap();
            [
                figures(&fit, Conditions::new().with("x", origin + unit * 0.5).with("g", names[1])),
                vec![fit.loglik().unwrap()],
            ]
            .concat()
        };
        let expected = predicted(&units, (0.0, 1.0), ["a", "b", "c"]);
        for scale in [(2015.0, 8.0), (1e6, 3e4), (0.0, 1e-6), (-3e-6, -1e-6)] {
            let mut names = ["a", "b", "c"];
            names.shuffle(rng);
            units.shuffle(rng);
            for (found, expected) in predicted(&units, scale, names).into_iter().zip(&expected) {
                assert!(
                    found == *expected || (found / expected - 1.0).abs() < 1e-7,
                    "{seed} {scale:?}: {found} {expected}"
                );
            }
        }
    }
}

/// In so large a sample the gain of Newton's method fades long before the coefficient looks large.
#[test]
fn a_rare_level_without_failures_is_a_boundary_in_a_large_sample() {
    let failures = Vec::from_iter(
        law("weibull:shape=2,scale=100")
            .draw_many(30_000, &mut stream(5, 0))
            .unwrap()
            .into_iter()
            .map(Row::failure),
    );
    let plain = Estimator::new(&weibull()).fit(&Sample::new(failures.clone()).unwrap()).unwrap();
    let data = groups(&[failures, vec![Row::survivor(20.0)]]);
    for form in [Form::Aft, Form::Ph, Form::Cox] {
        let fit = regressor(&weibull(), form, "g").fit(&data).unwrap();
        assert!(
            matches!(&fit.warnings()[0], Warning::Infinite { coefficients, .. } if coefficients == &["g[b]"]),
            "{fit}"
        );
        if form != Form::Cox {
            assert_close(fit.loglik().unwrap(), plain.loglik().unwrap(), 1e-10);
            assert_close(
                figures(&fit, "g=a".parse().unwrap())[1],
                plain.wald_interval(Quantity::Life(0.1), 0.95).unwrap().lower,
                1e-7,
            );
        }
    }
}

#[test]
fn a_number_can_part_the_failures_from_the_survivors_too() {
    let rows = [10.0, 14.0, 19.0].map(Row::failure).into_iter().chain([Row::survivor(30.0); 2]);
    let fit = |x: [f64; 5]| {
        regressor(&weibull(), Form::Aft, "x")
            .fit(&Observations::new(rows.clone()).unwrap().with_numbers("x", x).unwrap())
            .unwrap()
    };
    let parted = fit([5.0, 5.0, 5.0, 3.0, 4.0]);
    assert!(parted.status() == Status::Boundary && parted.coefficients()[1].estimate.value.is_none());
    assert_eq!(fit([5.0, 5.0, 5.0, 3.0, 6.0]).status(), Status::Converged);
}

#[test]
fn a_line_through_every_failure_has_no_estimate() {
    let data = Observations::new([10.0, 20.0, 40.0].map(Row::failure))
        .unwrap()
        .with_numbers("x", [1.0, 2.0, 3.0])
        .unwrap();
    let fit = regressor(&weibull(), Form::Aft, "x").fit(&data).unwrap();
    assert!(fit.warnings()[0] == Warning::Unbounded && fit.loglik().is_none(), "{fit}");
    let ordered = regressor(&weibull(), Form::Cox, "x").fit(&data).unwrap();
    assert!(
        ordered.status() == Status::Boundary && ordered.coefficients()[0].estimate.value.is_none(),
        "{ordered}"
    );
}

#[test]
fn steps_of_one_stress_are_a_constant_stress() {
    let rows = [of_every_kind("weibull:shape=2,scale=100", 6), of_every_kind("weibull:shape=2,scale=30", 7)];
    let spans = [(0.0, 25.0), (25.0, 60.0), (60.0, f64::INFINITY), (0.0, 20.0), (20.0, f64::INFINITY)];
    let steps = Observations::new(spans.map(|(start, end)| Row::between(start, end))).unwrap();
    let steps = steps
        .with_labels("profile", ["a", "a", "a", "b", "b"])
        .unwrap()
        .with_numbers("v", [2.0, 2.0, 2.0, 5.0, 5.0])
        .unwrap();
    let units = || Observations::new(rows.concat()).unwrap();
    let each = |a, b| std::iter::repeat_n(a, 54).chain(std::iter::repeat_n(b, 54));
    let regressor = regressor(&weibull(), Form::Aft, "ln(v)");
    let constant = regressor.fit(&units().with_numbers("v", each(2.0, 5.0)).unwrap()).unwrap();
    let stepped = regressor
        .with_steps(steps)
        .fit(
            &units()
                .with_labels("profile", each(2.0, 5.0).map(|v| if v == 2.0 { "a" } else { "b" }))
                .unwrap(),
        )
        .unwrap();
    assert_close(stepped.loglik().unwrap(), constant.loglik().unwrap(), 1e-10);
    let at = || Conditions::new().with("v", 1);
    figures(&stepped, at())
        .into_iter()
        .zip(figures(&constant, at()))
        .for_each(|(found, expected)| assert_close(found, expected, 1e-6));
}

#[test]
fn cox_snell_residuals_of_a_weibull_fit_sum_to_the_failures() {
    let rows = |seed| {
        Vec::from_iter(of_every_kind("weibull:shape=2,scale=100", seed).into_iter().filter(|row| {
            row.truncation.is_none() && row.lifetime.bounds().1 - row.lifetime.bounds().0 == 0.0
        }))
    };
    let data = groups(&[rows(8), [rows(9), vec![Row::survivor(90.0).with_count(5)]].concat()]);
    for form in [Form::Aft, Form::Ph] {
        let residuals = regressor(&weibull(), form, "g").fit(&data).unwrap().residuals().unwrap();
        let exposure = |row: Row| row.count as f64 * (row.lifetime.bounds().0 - row.entry.unwrap_or(0.0));
        assert_close(
            residuals.iter().map(|residual| exposure(residual.cox_snell)).sum(),
            data.sample().unwrap().failures() as f64,
            1e-9,
        );
    }
}

/// For complete lognormal data the life at the median is a normal regression, whose exact interval is Student's.
#[test]
fn calibrated_bounds_approach_students() {
    let (x, y) = ([1.0, 1.0, 2.0, 2.0, 3.0, 3.0], [2.3, 1.6, 3.4, 2.7, 3.7, 4.5]);
    let data =
        Observations::new(y.map(|y: f64| Row::failure(y.exp()))).unwrap().with_numbers("x", x).unwrap();
    let fit = regressor(&lognormal(), Form::Aft, "x").fit(&data).unwrap();
    let slope = fit.estimates(&Confidence::new(), &Questions::default()).unwrap().to_quote().coefficients[1]
        .estimate
        .interval
        .unwrap();
    // R's confint(lm(y ~ x)).
    assert!((slope.lower - 0.449979).abs() < 0.06 && (slope.upper - 1.700021).abs() < 0.06, "{slope}");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let rows = |seed| {
        Vec::from_iter(
            law("weibull:shape=2,scale=9")
                .draw_many(9000, &mut stream(seed, 0))
                .unwrap()
                .into_iter()
                .map(Row::failure),
        )
    };
    let data = groups(&[rows(10), rows(11)]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| regressor(&weibull(), Form::Aft, "g").fit(&data).unwrap().coefficients())
    });
    assert_eq!(one, three);
}
