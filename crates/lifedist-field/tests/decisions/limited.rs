//! Limited populations. The figures for the bundled boards are scipy's.

use lifedist_core::{LawRecord, Model, Row, Sample};
use lifedist_estimate::{Confidence, Estimator, Fit, IntervalKind, Quantity, Status, Warning};
use lifedist_field::LevellingOff;
use lifedist_models::generators::{Exponentiated, limited};
use lifedist_models::{Catalogue, by_name, restore, weibull};

use crate::{assert_near, cells};

fn boards() -> Sample {
    let row = |cells: Vec<&str>| {
        let age = cells[0].parse().unwrap();
        if cells[1] == "1" { Row::failure(age) } else { Row::survivor(age) }
            .with_count(cells[2].parse().unwrap())
    };
    Sample::new(cells(include_str!("../../../lifedist-input/data/burn-in.csv")).map(row)).unwrap()
}

fn fit(model: &Model, sample: &Sample) -> Fit {
    Estimator::new(model).fit(sample).unwrap()
}

#[test]
fn a_life_past_the_fraction_does_not_exist() {
    let fit = fit(&by_name("limited-weibull").unwrap(), &boards());
    fit.values()
        .iter()
        .zip([0.748791634, 43.7601988, 0.0205006163])
        .for_each(|(&a, b)| assert_near(a, b, 1e-6));
    let profile = Confidence::new().with_kind(IntervalKind::Profile);
    let found = fit.estimates(&profile, &[0.01, 0.018, 0.1], &[]).unwrap();
    let fraction = found.parameters[2].interval.unwrap();
    assert_near(fraction.lower, 0.0148909906, 1e-6);
    assert_near(fraction.upper, 0.0273363606, 1e-6);
    assert_near(found.lives[0].1.value, 25.5833073, 1e-6);
    // The fraction may well lie below 1.8%, and then that life is never reached.
    let uppers = [0, 1].map(|k| found.lives[k].1.interval.unwrap().upper.is_finite());
    assert_eq!(uppers, [true, false]);
    assert_eq!((found.lives[2].1.value, found.mean_life.value), (None, None));
    assert!(matches!(found.warnings[..], [Warning::NoSuchLife { p: 0.1, .. }]));
    assert_near(fit.law().failing_part().unwrap().1.mean().unwrap(), 52.1720038, 1e-6);
}

/// If all n units failed, the fraction p only adds n ln p to the log-likelihood.
#[test]
fn a_fraction_of_one_has_its_profile_interval() {
    let sample = Sample::complete((1..=30).map(f64::from)).unwrap();
    let fit = Estimator::new(&limited(&weibull())).with_fixed("shape", 2.0).unwrap().fit(&sample).unwrap();
    assert_eq!((fit.status(), fit.law().model().name()), (Status::Boundary, "weibull"));
    assert!(fit.estimate(Quantity::Mean).is_ok());
    let fraction = fit.estimates(&Confidence::new(), &[], &[]).unwrap().parameters[2].interval.unwrap();
    assert_near(fraction.lower, (-3.841458820694124_f64 / 60.0).exp(), 1e-7);
    assert_eq!(fraction.upper, 1.0);
}

#[test]
fn every_model_has_a_limited_form_that_is_stored_and_opened() {
    let mut catalogue = Catalogue::new();
    let text = catalogue.define("mine: S = exp(-a*t^b)").unwrap();
    for base in catalogue.all() {
        let model = catalogue.by_name(&format!("limited-{base}")).unwrap();
        let sample = Sample::complete([0.11, 0.23, 0.31, 0.42, 0.48, 0.57, 0.66, 0.85]).unwrap();
        let start = &lifedist_core::Family::starts(&base, &lifedist_core::Sketch::new(&sample))[0];
        let (plain, law) = (
            base.law_from_values(start).unwrap(),
            model.law_from_values(&[start, &[0.25][..]].concat()).unwrap(),
        );
        assert_near(law.cdf(0.4).unwrap(), 0.25 * plain.cdf(0.4).unwrap(), 1e-10);
        assert_near(law.quantile(0.125).unwrap(), plain.median().unwrap(), 1e-8);
        assert_eq!((law.quantile(0.3).unwrap(), law.has_moment(1)), (f64::INFINITY, false), "{law}");
        assert_eq!(restore(&LawRecord::from(&law)).unwrap().cdf(0.4), law.cdf(0.4));
    }
    let outside = Estimator::new(&by_name("limited-beta").unwrap()).fit(&boards()).unwrap_err();
    assert!(outside.to_string().contains("outside the unit support"));
    assert_near(fit(&limited(&text), &boards()).loglik(), -399.6924185543, 1e-10);
    assert_eq!(
        Model::new(Exponentiated::new(text)).description().definition(),
        Some("mine: S = exp(-a*t^b)")
    );
}

#[test]
fn levelling_off_is_noticed_only_where_it_happens() {
    let found = LevellingOff::beside(&fit(&weibull(), &boards())).unwrap();
    assert_eq!(found.model, "limited-weibull");
    assert_near(found.fraction, 0.0205006163, 1e-6);
    let law = weibull().law_from_values(&[0.7, 100.0]).unwrap();
    let failures = (0..40).map(|k| Row::failure(law.quantile((f64::from(k) + 0.5) / 200.0).unwrap()));
    let steady =
        Sample::new(failures.chain([Row::survivor(law.quantile(0.2).unwrap()).with_count(160)])).unwrap();
    assert_eq!(LevellingOff::beside(&fit(&weibull(), &steady)), None);
}

#[test]
fn a_regression_tells_levelling_off_from_a_mild_condition() {
    use lifedist_core::Observations;
    use lifedist_estimate::regression::Regressor;
    // At each of two levels, the quantiles of 200 units, watched until 1000.
    let found = |fraction: f64, scales: [f64; 2]| {
        let life = |k: u32| {
            let share = (f64::from(k % 200) + 0.5) / 200.0 / fraction;
            scales[k as usize / 200] * (-(-share.min(1.0)).ln_1p()).sqrt()
        };
        let rows =
            (0..400).map(life).map(|t| if t < 1000.0 { Row::failure(t) } else { Row::survivor(1000.0) });
        let data =
            Observations::new(rows).unwrap().with_numbers("x", (0..400).map(|k| f64::from(k / 200))).unwrap();
        LevellingOff::beside_regression(&Regressor::new(&weibull(), "x".parse().unwrap()).fit(&data).unwrap())
    };
    let levelled = found(0.3, [100.0, 180.0]).unwrap();
    assert_eq!(levelled.model, "limited-weibull");
    assert_near(levelled.fraction, 0.3, 1e-3);
    assert_eq!(found(1.0, [100.0, 8000.0]), None);
    assert_eq!(found(1.0, [600.0, 900.0]), None);
    assert_eq!(found(0.99, [100.0, 180.0]), None);
}

#[test]
fn a_long_tail_is_not_taken_for_levelling_off() {
    use lifedist_core::Observations;
    use lifedist_estimate::regression::Regressor;
    // The quantiles of a Frechet law with shape 2, watched until nine in ten have failed.
    let life = |p: f64| (-p.ln()).powf(-0.5);
    let row = |k: u32| match (f64::from(k % 1000) + 0.5) / 1000.0 {
        p if p < 0.9 => Row::failure(life(p)),
        _ => Row::survivor(life(0.9)),
    };
    let data = Observations::new((0..2000).map(row)).unwrap();
    let data = data.with_numbers("x", (0..2000).map(|k| f64::from(k / 1000))).unwrap();
    let regression = Regressor::new(&weibull(), "x".parse().unwrap()).fit(&data).unwrap();
    let alone = fit(&weibull(), &Sample::new((0..2000).map(row)).unwrap());
    for found in [LevellingOff::beside(&alone), LevellingOff::beside_regression(&regression)] {
        let advice = found.unwrap().to_string();
        assert!(advice.ends_with("use --model frechet") && !advice.contains("level off"), "{advice}");
    }
    let held = Estimator::new(&lifedist_models::frechet()).with_fixed("shape", 3.0).unwrap();
    assert_eq!(LevellingOff::beside(&held.fit(alone.sample()).unwrap()), None);
    assert_eq!(LevellingOff::beside(&fit(&weibull(), &boards())).unwrap().long_tail, None);
}
