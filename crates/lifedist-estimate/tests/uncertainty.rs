//! Intervals, the bootstrap and likelihood-ratio tests.

mod common;

use common::{assert_close, case, drawn, law, nist};
use lifedist_core::random::stream;
use lifedist_core::{Row, Sample};
use lifedist_estimate::{Design, Estimator, Fit, Method, Quantity, Replicates, likelihood_ratio};
use lifedist_models::{by_name, exponential, lognormal, weibull};

const CHI_SQUARE_95: f64 = 3.841_458_820_694_124;

fn fit(model: &str, sample: &Sample) -> Fit {
    Estimator::new(&by_name(model).unwrap()).fit(sample).unwrap()
}

#[test]
fn exponential_intervals_have_their_closed_forms() {
    let fit = fit("exponential", &nist());
    let (rate, spread) = (10.0 / 7771.0, (CHI_SQUARE_95 / 10.0).sqrt().exp());
    let as_rate = [
        (Quantity::Parameter("rate"), (|x| x) as fn(f64) -> f64),
        (Quantity::Mean, f64::recip),
        (Quantity::Life(0.5), |t| 2_f64.ln() / t),
        (Quantity::Reliability(100.0), |r| -r.ln() / 100.0),
    ];
    for (quantity, as_rate) in as_rate {
        let (wald, profile) =
            (fit.wald_interval(quantity, 0.95).unwrap(), fit.profile_interval(quantity, 0.95).unwrap());
        assert_close(as_rate(wald.lower).min(as_rate(wald.upper)), rate / spread, 1e-6);
        assert_close(as_rate(wald.lower).max(as_rate(wald.upper)), rate * spread, 1e-6);
        for ratio in [profile.lower, profile.upper].map(|bound| as_rate(bound) / rate) {
            assert_close(20.0 * (ratio - 1.0 - ratio.ln()), CHI_SQUARE_95, 1e-7);
        }
        assert!(profile.lower < profile.estimate && profile.estimate < profile.upper);
    }
}

#[test]
fn fixing_a_parameter_at_a_profile_bound_loses_the_critical_value() {
    let cases = [
        ("gamma", "huge-scale-gamma"),
        ("gev", "gev-heavy-tail"),
        ("weibull", "fleet-weibull"),
        ("weibull", "late-entry-weibull"),
        ("weibull-mixture", "mixture-ties"),
    ];
    for fit in cases.map(|(model, name)| fit(model, &case(name))) {
        for (name, _) in fit.parameters() {
            let interval = fit.profile_interval(Quantity::Parameter(name), 0.95).unwrap();
            for bound in [interval.lower, interval.upper] {
                let held =
                    fit.estimator().clone().with_fixed(name, bound).unwrap().fit(fit.sample()).unwrap();
                assert_close(2.0 * (fit.loglik().unwrap() - held.loglik().unwrap()), CHI_SQUARE_95, 1e-5);
            }
        }
    }
}

#[test]
fn a_profile_that_levels_off_has_no_bound() {
    // The Weibull limit of this family fits within the critical value, so k is not bounded above.
    let sample = drawn(&law("burr12:c=2,k=4,scale=1"), 25, 3);
    let (burr, limit) = (fit("burr12", &sample), fit("weibull", &sample));
    assert!(2.0 * (burr.loglik().unwrap() - limit.loglik().unwrap()) < CHI_SQUARE_95);
    assert_eq!(burr.profile_interval(Quantity::Parameter("k"), 0.95).unwrap().upper, f64::INFINITY);
}

#[test]
fn a_mean_by_quadrature_gets_the_interval_of_its_closed_form() {
    let sample = drawn(&law("weibull:shape=1.4,scale=50"), 30, 2);
    let general = Estimator::new(&by_name("exp-weibull").unwrap())
        .with_fixed("power", 1.0)
        .unwrap()
        .fit(&sample)
        .unwrap();
    for interval in [Fit::wald_interval, Fit::profile_interval] {
        let [a, b] =
            [&general, &fit("weibull", &sample)].map(|fit| interval(fit, Quantity::Mean, 0.9).unwrap());
        assert_close(a.lower, b.lower, 1e-6);
        assert_close(a.upper, b.upper, 1e-6);
    }
}

#[test]
fn wald_intervals_stay_in_range_with_one_failure() {
    let fit = fit("weibull", &case("one-failure-early"));
    for t in [1e-3, 5000.0, 1e6] {
        let reliability = fit.wald_interval(Quantity::Reliability(t), 0.999).unwrap();
        assert!(
            0.0 <= reliability.lower
                && reliability.contains(reliability.estimate)
                && reliability.upper <= 1.0
        );
    }
    assert!(fit.wald_interval(Quantity::Life(0.01), 0.999).unwrap().lower > 0.0);
    assert!(fit.wald_interval(Quantity::Life(0.1), 1.0).is_err());
}

#[test]
fn the_bootstrap_of_a_normal_mean_is_its_known_law() {
    let fit = fit("normal", &drawn(&law("normal:mean=5,sd=2"), 25, 1));
    let bootstrap = fit.bootstrap(&Replicates::new(8000)).unwrap();
    let (error, interval) =
        (fit.values()[1] / 5.0, bootstrap.interval(Quantity::Parameter("mean"), 0.95).unwrap());
    // Four Monte Carlo errors are 3.2% of a standard deviation and 4.3% of this width.
    assert_close(bootstrap.standard_error(Quantity::Parameter("mean")).unwrap().unwrap(), error, 0.032);
    assert_close(interval.upper - interval.lower, 2.0 * CHI_SQUARE_95.sqrt() * error, 0.043);
}

#[test]
fn the_bootstrap_serves_every_method_on_any_number_of_threads() {
    let sample = drawn(&law("weibull:shape=2,scale=10"), 25, 4);
    for &method in Method::ALL {
        let fit = Estimator::new(&weibull()).with_method(method).fit(&sample).unwrap();
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                fit.bootstrap(&Replicates::new(99)).unwrap().interval(Quantity::Life(0.1), 0.9).unwrap()
            })
        };
        assert_eq!(on(1), on(3));
        assert!(on(1).contains(on(1).estimate) && on(1).lower < on(1).upper, "{method}");
    }
}

#[test]
fn failed_refits_are_counted() {
    // One failure is expected among 100 units, so about e^-1 of the samples have none.
    let sample = Sample::new([Row::failure(5.0), Row::survivor(10.0).with_count(99)]).unwrap();
    let failed = Estimator::new(&exponential())
        .fit(&sample)
        .unwrap()
        .bootstrap(&Replicates::new(2000))
        .unwrap()
        .failed();
    assert!((failed as f64 - 2000.0 * (-1000.0_f64 / 995.0).exp()).abs() < 4.0 * 21.6, "{failed}");
}

#[test]
fn simulated_samples_keep_the_design() {
    for name in ["bearing-cage", "late-entry-weibull", "inspection-weibull"] {
        let (sample, mut rng) = (case(name), stream(1, 0));
        let (fit, design) = (fit("weibull", &sample), Design::new(&sample).unwrap());
        let draws: Vec<Sample> = (0..400).map(|_| design.draw(fit.law(), &mut rng).unwrap()).collect();
        for draw in &draws {
            assert_eq!(
                (draw.size(), draw.entries(), draw.exact().is_empty() && sample.exact().is_empty()),
                (sample.size(), sample.entries(), sample.exact().is_empty())
            );
            assert!(draw.range().1 <= sample.range().1 + 6.0);
        }
        // At the maximum, the fitted law expects about as many failures as there were.
        assert_close(
            draws.iter().map(|draw| draw.failures() as f64).sum::<f64>() / 400.0,
            sample.failures() as f64,
            0.1,
        );
    }
    assert!(!Design::new(&case("intervals-overlap")).unwrap().is_parametric());
}

#[test]
fn a_likelihood_ratio_uses_the_law_that_holds() {
    let (replicates, sample) = (Replicates::new(39), nist());
    let regular =
        likelihood_ratio(&fit("exponential", &sample), &fit("weibull", &sample), &replicates).unwrap();
    assert_close(regular.statistic, 2.0 * (-75.134618 - 10.0 * ((10.0_f64 / 7771.0).ln() - 1.0)), 1e-6);
    assert_close(regular.p_value, 2.0 * lifedist_core::Tails::normal(regular.statistic.sqrt()).sf(), 1e-10);
    assert_eq!((regular.df, regular.bootstrap), (1, None));

    let two_kinds = drawn(&law("weibull-mixture:weight=0.4,shape1=3,scale1=10,shape2=6,scale2=60"), 60, 1);
    let on_edge =
        likelihood_ratio(&fit("weibull", &two_kinds), &fit("weibull-mixture", &two_kinds), &replicates)
            .unwrap();
    assert_eq!((on_edge.p_value, on_edge.bootstrap.map(|simulated| simulated.used)), (1.0 / 40.0, Some(39)));
    assert!(
        likelihood_ratio(&fit("exponential", &sample), &fit("gompertz", &sample), &replicates)
            .unwrap()
            .bootstrap
            .is_some()
    );

    let unnested = likelihood_ratio(
        &fit("exponential", &sample),
        &Estimator::new(&lognormal()).fit(&sample).unwrap(),
        &replicates,
    );
    assert!(unnested.unwrap_err().to_string().contains("not nested"));
}

/// The least deviance among Weibull laws with this B10 life, by a scan of the shape.
fn deviance_at_b10(fit: &Fit, life: f64) -> f64 {
    let loglik = |shape: f64| {
        let ln_hazard = |t: f64| shape * (t / life).ln() + (-(0.9_f64.ln())).ln();
        let failed = fit.sample().exact().iter().map(|(t, count)| count * ((shape / t).ln() + ln_hazard(t)));
        failed.sum::<f64>()
            - fit
                .sample()
                .rows()
                .map(|row| row.count as f64 * ln_hazard(row.lifetime.bounds().0).exp())
                .sum::<f64>()
    };
    let best = (-6000..3000).map(|k| loglik((f64::from(k) / 1000.0).exp())).fold(f64::NEG_INFINITY, f64::max);
    2.0 * (fit.loglik().unwrap() - best)
}

#[test]
fn a_profile_is_followed_up_a_steep_side_at_every_level() {
    for fit in ["bearing-cage", "fleet-weibull"].map(|name| fit("weibull", &case(name))) {
        for level in [0.5, 0.9, 0.99, 0.9999] {
            let interval = fit.profile_interval(Quantity::Life(0.1), level).unwrap();
            for bound in [interval.lower, interval.upper] {
                assert_close(
                    deviance_at_b10(&fit, bound),
                    lifedist_core::special::chi_square_quantile(1.0, level).unwrap(),
                    2e-3,
                );
            }
        }
    }
}
