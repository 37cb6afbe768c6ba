//! What must hold for every family and any seeded sample.

mod common;

use common::{assert_close, drawn, law};
use lifedist_core::random::stream;
use lifedist_core::{Law, Model, Row, Sample, Support};
use lifedist_estimate::{Estimator, FitRecord, Method, Status};
use rand::seq::SliceRandom;

/// A law of the family: its fit to some ordinary times.
fn typical(model: &Model) -> Law {
    let source = if model.support() == Support::Unit {
        "beta:a=2,b=3"
    } else {
        "weibull-mixture:weight=0.4,shape1=2.5,scale1=1,shape2=2.5,scale2=3"
    };
    let fit = Estimator::new(model).fit(&drawn(&law(source), 300, 1)).unwrap();
    model.law_from_values(fit.values()).unwrap()
}

const MINIMISERS: [Method; 8] = [
    Method::Mle,
    Method::Mps,
    Method::Cvm,
    Method::Ad,
    Method::Rad,
    Method::Lad,
    Method::Ks,
    Method::Percentile,
];

#[test]
fn no_fit_is_worse_than_the_truth() {
    for model in lifedist_models::all().iter().filter(|model| !model.description().has_unbounded_likelihood())
    {
        let truth = typical(model);
        for (method, (seed, n)) in
            MINIMISERS.into_iter().flat_map(|method| [(2, 12), (3, 60)].map(|design| (method, design)))
        {
            let (estimator, sample) = (Estimator::new(model).with_method(method), drawn(&truth, n, seed));
            let at_truth = truth.parameters().fold(estimator.clone(), |estimator, (name, value)| {
                estimator.with_fixed(name, value).unwrap()
            });
            let [fitted, true_value] = [estimator, at_truth].map(|estimator| {
                estimator
                    .fit(&sample)
                    .unwrap_or_else(|error| panic!("{truth} {method}: {error}"))
                    .objective()
                    .unwrap()
            });
            assert!(
                fitted <= true_value + 1e-9 * true_value.abs(),
                "{truth} by {method}: {fitted} against {true_value}"
            );
        }
    }
}

#[test]
fn a_change_of_unit_changes_a_scale_family_only_by_that_unit() {
    let is_scale_family =
        |model: &&Model| model.support() != Support::Unit && model.position("theta").is_err();
    for model in lifedist_models::all().iter().filter(is_scale_family) {
        let sample = drawn(&typical(model), 80, 4);
        for &method in [Method::Mle, Method::Mps, Method::Ad, Method::RankX]
            .iter()
            .filter(|method| method.applies_to(model))
        {
            let estimator = Estimator::new(model).with_method(method);
            let fit = estimator.fit(&sample).unwrap();
            for unit in [1e-9, 1e9] {
                println!("{model} by {method} in unit {unit}");
                let scaled = estimator.fit(&sample.map(|t| t * unit).unwrap()).unwrap();
                assert_eq!(scaled.status(), fit.status());
                assert!((scaled.loglik().unwrap() + 80.0 * unit.ln() - fit.loglik().unwrap()).abs() < 1e-6);
                for p in [0.1, 0.5, 0.9] {
                    assert_close(
                        scaled.law().quantile(p).unwrap() / unit,
                        fit.law().quantile(p).unwrap(),
                        1e-6,
                    );
                }
            }
        }
    }
}

#[test]
fn counts_equal_repeated_rows_in_any_order() {
    for model in lifedist_models::all() {
        let times = typical(&model).draw_many(30, &mut stream(5, 0)).unwrap();
        for &method in [Method::Mle, Method::Mps, Method::Cvm].iter() {
            let row = |(i, &t): (usize, &f64)| {
                if i % 5 == 0 && method.takes_survivors() { Row::survivor(t) } else { Row::failure(t) }
                    .with_count(1 + i as u64 % 3)
            };
            let counted: Vec<Row> = times.iter().enumerate().map(row).collect();
            let mut repeated: Vec<Row> =
                counted.iter().flat_map(|row| vec![row.with_count(1); row.count as usize]).collect();
            repeated.shuffle(&mut stream(6, 0));
            let [a, b] = [counted, repeated].map(|rows| {
                Estimator::new(&model).with_method(method).fit(&Sample::new(rows).unwrap()).unwrap()
            });
            assert_eq!((a.values(), a.objective()), (b.values(), b.objective()), "{model} by {method}");
        }
    }
}

#[test]
fn ties_count_as_separate_order_statistics() {
    let tied: Vec<f64> =
        drawn(&law("weibull:shape=2,scale=8"), 60, 7).exact().times().iter().map(|t| t.ceil()).collect();
    let apart = Sample::complete(tied.iter().zip(0..).map(|(t, i)| t + 1e-11 * f64::from(i))).unwrap();
    for &method in Method::ALL {
        let [a, b] = [Sample::complete(tied.clone()).unwrap(), apart.clone()].map(|sample| {
            Estimator::new(&lifedist_models::weibull()).with_method(method).fit(&sample).unwrap()
        });
        if method == Method::Ks {
            assert_close(a.objective().unwrap(), b.objective().unwrap(), 1e-7);
        } else {
            a.values().iter().zip(b.values()).for_each(|(a, b)| assert_close(*a, *b, 1e-7));
        }
    }
}

#[test]
fn percentile_minimises_the_squared_distances_to_the_quantiles() {
    for text in ["uge:alpha=1.2,lambda=0.7", "weibull:shape=2,scale=1e200", "gamma:shape=2,rate=3"] {
        let (truth, n) = (law(text), 37);
        let sample = drawn(&truth, n, 5);
        let fit = Estimator::new(truth.model()).with_method(Method::Percentile).fit(&sample).unwrap();
        let squares = |factors: [f64; 2]| {
            let law = truth.model().law_from_values(&[0, 1].map(|i| fit.values()[i] * factors[i])).unwrap();
            let gap = |(t, i): (&f64, usize)| law.quantile(i as f64 / (n + 1) as f64).unwrap() - t;
            sample
                .exact()
                .times()
                .iter()
                .zip(1..)
                .map(|row| (gap(row) / sample.range().1).powi(2))
                .sum::<f64>()
        };
        for factors in [[1.00001, 1.0], [0.99999, 1.0], [1.0, 1.00001], [1.0, 0.99999]] {
            assert!(squares(factors) > squares([1.0; 2]), "{text}");
        }
    }
}

#[test]
fn a_large_fit_solves_the_likelihood_equations_on_any_number_of_threads() {
    let sample = drawn(&law("weibull:shape=1.7,scale=300"), 250_001, 8);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Estimator::new(&lifedist_models::weibull()).fit(&sample).unwrap())
    };
    let (one, three) = (on(1), on(3));
    assert_eq!((one.values(), one.covariance()), (three.values(), three.covariance()));
    let logs = || sample.exact().times().iter().map(|t| one.values()[0] * (t / one.values()[1]).ln());
    assert!(logs().map(|w| 1.0 - w.exp()).sum::<f64>().abs() < 1e-6);
    assert!(logs().map(|w| 1.0 + w - w * w.exp()).sum::<f64>().abs() < 1e-6);
}

#[test]
fn the_order_of_very_many_rows_changes_only_the_last_digits() {
    for text in ["weibull:shape=1.7,scale=300", "uge:alpha=1.2,lambda=0.7", "normal:mean=1,sd=2"] {
        let (law, mut rng) = (law(text), stream(3, 0));
        let (lives, ends) =
            (law.draw_many(240_003, &mut rng).unwrap(), law.draw_many(240_003, &mut rng).unwrap());
        let row = |(life, end): (f64, f64)| if life <= end { Row::failure(life) } else { Row::survivor(end) };
        let mut rows = Vec::from_iter(lives.into_iter().zip(ends).map(row));
        let figures = |sample: &Sample| {
            let fit = Estimator::new(law.model()).fit(sample).unwrap();
            [fit.values(), &fit.standard_errors().unwrap(), &[fit.loglik().unwrap()]].concat()
        };
        let repeated = Sample::new(rows.iter().chain(&rows[..1000]).copied()).unwrap();
        let first = figures(&repeated);
        // The first 1000 rows now come with a count, and all in another order.
        rows[..1000].iter_mut().for_each(|row| row.count = 2);
        rows.shuffle(&mut rng);
        let counted = Sample::new(rows).unwrap();
        figures(&counted)
            .into_iter()
            .zip(&first)
            .for_each(|(found, &first)| assert_close(found, first, 1e-12));

        // The rows are sorted for this, which must leave a later fit as it was.
        assert!(counted.rows().eq(repeated.rows()));
        assert_eq!(figures(&repeated), first);
        let ln_likelihood = |row: Row| {
            let law = law.model().law_from_values(&first[..2]).unwrap();
            let (t, upper) = row.lifetime.bounds();
            row.count as f64
                * if upper == t { law.ln_pdf(t).unwrap() } else { law.ln_tails(t).unwrap().ln_sf }
        };
        assert_close(counted.rows().map(ln_likelihood).sum(), first[4], 1e-11);
    }
}

#[test]
fn a_stored_fit_opens_whole() {
    let fit = Estimator::new(&lifedist_models::weibull())
        .fit(&drawn(&law("weibull:shape=2,scale=8"), 20, 9))
        .unwrap();
    let text = serde_json::to_string(&fit).unwrap();
    assert_eq!(serde_json::from_str::<FitRecord>(&text).unwrap(), FitRecord::from(&fit));
    assert!(
        serde_json::from_str::<FitRecord>(&text.replacen("\"format\":1", "\"format\":99", 1))
            .unwrap_err()
            .to_string()
            .contains("format 99")
    );

    let first_format = r#"{"format":1,"model":"exponential","method":"mle","status":"converged","parameters":[["rate",0.5]],"fixed":[],
        "law":{"format":1,"model":"exponential","parameters":{"rate":0.5}},"covariance":[[0.125]],"size":2,"failures":2,"objective":3.386,
        "loglik":-3.386,"aic":8.772,"aicc":null,"bic":7.465,"distances":{"ks":0.393,"cvm":0.063,"ad":0.352},"warnings":["few"]}"#;
    let record: FitRecord = serde_json::from_str(first_format).unwrap();
    assert_eq!(
        serde_json::to_value(&record).unwrap(),
        serde_json::from_str::<serde_json::Value>(first_format).unwrap()
    );
    assert_eq!(
        (record.status, lifedist_models::restore(&record.law).unwrap().values()),
        (Status::Converged, &[0.5][..])
    );
}

const _: () = {
    use lifedist_estimate::*;
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Estimator, Fit, FitRecord, Bootstrap, Comparison, Design, Replicates, Warning, Error)>(
    );
};

#[test]
fn the_quick_weibull_maximum_solves_the_likelihood_equations() {
    use lifedist_core::Family;
    let (model, mut solved) = (lifedist_models::weibull(), 0);
    for seed in 0..120 {
        let (shape, scale) = ([0.3, 1.5, 40.0][seed % 3], [1e-200, 7.0, 1e200, 0.1][seed % 4]);
        let truth = model.law_from_values(&[shape, scale]).unwrap();
        let end = truth.quantile([0.999_999, 0.6, 0.2, 0.9, 0.999][seed % 5]).unwrap();
        let times = truth.draw_many(30 + 7 * seed, &mut stream(3, seed as u64)).unwrap();
        let rows = Vec::from_iter(
            times.iter().zip(0..).map(|(&t, k)| (t.min(end), t <= end, 1 + k % (1 + seed as u64 % 2))),
        );
        let row = |&(t, failed, count): &(f64, bool, u64)| {
            if failed { Row::failure(t) } else { Row::survivor(t) }.with_count(count)
        };
        let sample = Sample::new(rows.iter().map(row)).unwrap();
        let scores = |p: &[f64]| {
            rows.iter().fold([0.0; 2], |[of_shape, of_scale], &(t, failed, count)| {
                let (w, failed, share) =
                    (p[0] * (t / p[1]).ln(), f64::from(failed), count as f64 / sample.failures() as f64);
                [of_shape + share * (failed * (1.0 + w) - w * w.exp()), of_scale + share * (failed - w.exp())]
            })
        };
        if let Some(quick) = model.likeliest(&sample) {
            assert!(scores(&quick).iter().all(|score| score.abs() < 1e-6), "{seed}: {:?}", scores(&quick));
            solved += 1;
        }
        let fit = Estimator::new(&model).fit(&sample).unwrap();
        assert!(scores(fit.values()).iter().all(|score| score.abs() < 1e-10), "{seed}");
    }
    assert!(solved >= 114, "{solved}");
}
