//! Counts whose laws are known in closed form. Their quantiles are scipy's.

use lifedist_core::{Row, Sample};
use lifedist_estimate::{Confidence, Estimator, Fit};
use lifedist_field::{Fleet, Forecaster, Horizon};

use crate::assert_near;

fn known(law: &str) -> Fit {
    let law = lifedist_models::parse_law(law).unwrap();
    let estimator = law
        .parameters()
        .try_fold(Estimator::new(law.model()), |all, (name, value)| all.with_fixed(name, value));
    estimator.unwrap().fit(&Sample::new([Row::survivor(1.0)]).unwrap()).unwrap()
}

fn by(
    horizon: f64,
    forecaster: Forecaster,
    law: &str,
    units: impl IntoIterator<Item = (f64, u64)>,
) -> Horizon {
    let mut fleet = Fleet::new();
    units.into_iter().for_each(|(age, count)| fleet.push(None, age, count).unwrap());
    forecaster.with_horizons(&[horizon]).run(&known(law), &fleet).unwrap().horizons[0]
}

#[test]
fn a_huge_fleet_of_many_ages_has_binomial_bounds() {
    let forecaster = Forecaster::new().with_confidence(Confidence::new().with_level(0.9));
    let found =
        by(1.0, forecaster, "exponential:rate=0.1", (0..10_000).map(|age| (f64::from(age) / 100.0, 1000)));
    assert_near(found.expected, 1e7 * -(-0.1_f64).exp_m1(), 1e-10);
    assert_eq!((found.lower, found.upper), (Some(950_100), Some(953_152)));
}

#[test]
fn renewals_at_a_constant_rate_are_poisson_up_to_the_warranty() {
    // Their windows of 30, 30 and 7.5 give a mean of 0.1 (10 * 30 + 5 * 30 + 20 * 7.5).
    let units = [(0.0, 10), (10.0, 5), (32.5, 20), (40.0, 99)];
    let found =
        by(30.0, Forecaster::new().with_renew(true).with_warranty(40.0), "exponential:rate=0.1", units);
    assert_near(found.expected, 60.0, 1e-4);
    assert_eq!((found.lower, found.upper), (Some(45), Some(76)));
    assert_near(found.probability_enough, 0.98043939, 1e-4);
}

/// The sum of k gamma lives of shape 1/2 has the shape k/2, which gives the renewal function.
#[test]
fn renewals_hold_where_the_hazard_is_infinite_at_0() {
    let sum = |k: u32| lifedist_core::special::chi_square_tails(k.into(), 4.0).unwrap().cdf();
    let found = by(2.0, Forecaster::new().with_renew(true), "gamma:shape=0.5,rate=1", [(0.0, 1)]);
    assert_near(found.expected, (1..60).map(sum).sum(), 1e-3);
}

#[test]
fn nothing_to_forecast_is_an_error() {
    let (fit, mut fleet) = (known("exponential:rate=1"), Fleet::new());
    assert!(
        Forecaster::new().run(&fit, &fleet).unwrap_err().to_string().contains("no unit is still running")
    );
    fleet.push(None, 5.0, 1).unwrap();
    assert!(
        Forecaster::new()
            .with_warranty(5.0)
            .run(&fit, &fleet)
            .unwrap_err()
            .to_string()
            .contains("past the warranty")
    );
    assert!(Forecaster::new().with_horizons(&[f64::NAN]).run(&fit, &fleet).is_err());
    assert!(Forecaster::new().with_horizons(&[1e6]).with_renew(true).run(&fit, &fleet).is_err());
}

/// The logarithm of the estimated rate has the variance 1 / n, and so huge a fleet adds no scatter of its own.
#[test]
fn a_large_sample_has_the_bounds_of_the_normal_law_without_refits() {
    let (n, units) = (10_000.0, 1e12);
    let sample = Sample::complete((0..10_000).map(|k| -((f64::from(k) + 0.5) / n).ln())).unwrap();
    let (fit, mut fleet) =
        (Estimator::new(&lifedist_models::exponential()).fit(&sample).unwrap(), Fleet::new());
    fleet.push(None, 0.0, units as u64).unwrap();
    let forecast = Forecaster::new().with_horizons(&[0.5]).without_rivals().run(&fit, &fleet).unwrap();
    assert_eq!(forecast.bootstrap, None);
    let score =
        |count: u64| (-(-(count as f64) / units).ln_1p() / (0.5 * fit.values()[0])).ln() * f64::sqrt(n);
    // Such a quantile of some thousands of draws has a standard error of 2% at most.
    assert_near(forecast.horizons[0].lower.map(|count| -score(count)), 1.96, 0.06);
    assert_near(forecast.horizons[0].upper.map(score), 1.96, 0.06);
}
