//! Studies against laws that are known exactly, and their shards.

use lifedist_estimate::{Estimator, Method, Replicates};
use lifedist_gof::Test;
use lifedist_models::{exponential, parse_law};
use lifedist_study::{Censoring, Error, Figure, Shard, Study, merge};

fn study(law: &str, sizes: &[usize], replicates: u64) -> Study {
    Study::new(&parse_law(law).unwrap(), sizes, Replicates::new(replicates))
}

#[track_caller]
fn assert_within_error(figure: Option<Figure>, expected: f64) {
    let figure = figure.unwrap();
    assert!(
        (figure.value - expected).abs() < 4.0 * figure.standard_error.unwrap(),
        "{figure:?} is not {expected}"
    );
}

#[test]
fn the_exponential_rate_has_its_exact_law() {
    // n rate / estimate has the gamma law with shape n.
    let (gamma, results) = (
        parse_law("gamma:shape=10,rate=1").unwrap(),
        study("exponential:rate=2", &[10], 40_000).run().unwrap(),
    );
    let (row, spread) = (&results.estimators[0], (1.959_963_984_540_054 / 10_f64.sqrt()).exp());
    assert_within_error(row.mean, 20.0 / 9.0);
    assert_within_error(row.bias, 2.0 / 9.0);
    assert_within_error(row.mse, 4.0 * 12.0 / 72.0);
    assert_within_error(row.median, 20.0 / gamma.median().unwrap());
    assert_within_error(row.coverage, gamma.cdf(10.0 * spread).unwrap() - gamma.cdf(10.0 / spread).unwrap());
    assert_within_error(row.width, 20.0 / 9.0 * (spread - spread.recip()));
    assert!((row.cramer_rao.unwrap() - 0.4).abs() < 1e-9);
    assert!(
        (row.mean.unwrap().standard_error.unwrap() / (400.0_f64 / (81.0 * 8.0) / 40_000.0).sqrt() - 1.0)
            .abs()
            < 0.05
    );
}

#[test]
fn boundary_and_failed_fits_are_counted_apart() {
    // Nouadri's design: about 38% of these samples run to the Gompertz limit.
    let limit = &study("nadarajah-haghighi:alpha=2,lambda=1", &[15], 2000).run().unwrap().estimators[0];
    assert!(
        (limit.boundary as f64 / 2000.0 - 0.38).abs() < 0.06 && limit.mean.unwrap().value < 1e4,
        "{limit:?}"
    );

    let censored =
        &study("exponential:rate=1", &[5], 4000).with_censoring(Censoring::At(0.2)).run().unwrap().estimators
            [0];
    assert!((censored.failed as f64 - 4000.0 * (-1.0_f64).exp()).abs() < 4.0 * 30.5);
    assert_eq!(censored.converged + censored.failed, 4000);
}

#[test]
fn tests_keep_their_level_and_have_power() {
    let level =
        study("weibull:shape=2,scale=1", &[150], 3000).with_tests(&[Test::Nrr, Test::Dn]).run().unwrap();
    assert_eq!(level.tests.len(), 8);
    level.tests.iter().for_each(|row| assert_within_error(row.rejection_rate, row.significance));

    let by_bootstrap = study("weibull:shape=2,scale=1", &[20], 600)
        .with_tests(&[Test::Ad])
        .with_bootstrap_samples(19)
        .with_significances(&[0.1]);
    assert_within_error(
        by_bootstrap.with_censoring(Censoring::UniformUpTo(3.0)).run().unwrap().tests[0].rejection_rate,
        0.1,
    );

    let power = study("weibull:shape=2,scale=1", &[100], 200)
        .with_estimator(Estimator::new(&exponential()))
        .with_tests(&[Test::Nrr])
        .run()
        .unwrap();
    assert!(power.tests[2].rejection_rate.unwrap().value > 0.95);
    assert_eq!(power.estimators[0].bias, None);
}

fn split(replicates: u64) -> Study {
    study("weibull:shape=2,scale=1", &[8, 15], replicates).with_methods(&[Method::Mle, Method::Cvm])
}

fn stored(study: &Study, index: u64, count: u64) -> (String, Shard) {
    let text = serde_json::to_string(&study.run_shard(index, count).unwrap()).unwrap();
    (format!("part-{index}"), serde_json::from_str(&text).unwrap())
}

#[test]
fn shards_and_threads_change_nothing() {
    for (study, count) in [(split(10_007), 3), (split(3).with_tests(&[Test::Dn]), 5)] {
        let whole =
            rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| study.run().unwrap());
        assert_eq!(merge((1..=count).rev().map(|index| stored(&study, index, count))).unwrap(), whole);
    }
}

#[test]
fn merge_names_what_it_refuses() {
    let part = |index| stored(&split(30), index, 3);
    assert!(
        matches!(merge([part(1), part(3)]), Err(Error::Missing { missing, count: 3, .. }) if missing == [2])
    );
    let refusal = |shards: Vec<(String, Shard)>| merge(shards).unwrap_err().to_string();
    assert!(
        refusal(vec![part(1), part(2), part(3), ("copy".into(), part(2).1)])
            .starts_with("copy: it repeats shard 2/3")
    );
    assert!(
        refusal(vec![("other".into(), stored(&split(31), 1, 3).1), part(2), part(3)])
            .starts_with("other: it belongs to another study")
    );

    let mut short = serde_json::to_value(part(2).1).unwrap();
    short["tallies"][0][0]["parameters"][0]["estimates"].as_array_mut().unwrap().pop();
    assert!(
        refusal(vec![part(1), ("short".into(), serde_json::from_value(short).unwrap()), part(3)])
            .starts_with("short: it is cut off")
    );
}

#[test]
fn generations_of_draws_do_not_mix() {
    let part = |index, draws: Option<u32>| {
        let (name, shard) = stored(&split(30), index, 3);
        let mut json = serde_json::to_value(shard).unwrap();
        assert_eq!(json.as_object_mut().unwrap().remove("draws").unwrap(), 1);
        draws.inspect(|&draws| json["draws"] = draws.into());
        (name, serde_json::from_value::<Shard>(json).unwrap())
    };
    assert_eq!(merge([part(1, None), part(2, Some(1)), part(3, None)]).unwrap(), split(30).run().unwrap());
    assert!(merge([1, 2, 3].map(|index| part(index, Some(2)))).is_ok());
    let refusal = merge([("odd".into(), part(1, Some(2)).1), part(2, Some(1)), part(3, None)]).unwrap_err();
    assert!(refusal.to_string().starts_with("odd: its random draws are of generation 2"), "{refusal}");
}

#[test]
fn a_censoring_age_may_differ_by_rounding_only() {
    let part = |index, age| {
        stored(&study("exponential:rate=1", &[20], 10).with_censoring(Censoring::At(age)), index, 2)
    };
    assert!(merge([part(1, 0.7), part(2, 0.7 * (1.0 + 1e-14))]).is_ok());
    assert!(merge([part(1, 0.7), part(2, 0.7000001)]).unwrap_err().to_string().ends_with("the censoring"));
}

#[test]
fn a_shard_of_the_first_format_opens() {
    let text = r#"{"format":1,"index":1,"count":1,
        "plan":{"truth":{"format":1,"model":"exponential","parameters":{"rate":2.0}},"model":"exponential","fixed":[null],"sizes":[10],
            "censoring":{"at":3.0},"methods":["mle"],"level":0.95,"tests":["nrr"],"classes":{"equiprobable":3},"significances":[0.05],
            "bootstrap":199,"replicates":2,"seed":1},
        "targets":[{"name":"rate","truth":2.0,"bound":4.0}],
        "tallies":[[{"failed":0,"boundary":0,"converged":2,"tests":[{"ran":2,"rejections":[1]}],
            "parameters":[{"estimates":[1.5,3.5],"intervals":2,"covered":1,"widths":[[1.0,1.0],[3.0,9.0]]}]}]]}"#;
    let results = merge([(String::new(), serde_json::from_str(text).unwrap())]).unwrap();
    let row = &results.estimators[0];
    let figures = [row.mean, row.mse, row.coverage, row.width, results.tests[0].rejection_rate];
    assert_eq!(figures.map(|figure| figure.unwrap().value), [2.5, 1.25, 0.5, 2.0, 0.5]);
    assert!(
        serde_json::from_str::<Shard>(&text.replacen('1', "99", 1))
            .unwrap_err()
            .to_string()
            .contains("format 99")
    );
}

#[test]
fn the_labels_of_a_true_mixture_do_not_matter() {
    let [ordered, swapped] = [
        "weight=0.75,shape1=3,scale1=1,shape2=5,scale2=10",
        "weight=0.25,shape1=5,scale1=10,shape2=3,scale2=1",
    ]
    .map(|parameters| study(&format!("weibull-mixture:{parameters}"), &[60], 5).run().unwrap());
    assert_eq!(ordered, swapped);
}

#[test]
fn a_law_whose_draws_underflow_is_refused() {
    assert!(
        study("gamma:shape=0.002,rate=1", &[50], 5)
            .run()
            .unwrap_err()
            .to_string()
            .contains("double precision")
    );
}

#[test]
fn the_method_of_the_estimator_is_studied() {
    let law = lifedist_models::parse_law("weibull:shape=2,scale=1").unwrap();
    let estimator = lifedist_estimate::Estimator::new(law.model()).with_method(Method::Ad);
    let method = |study: Study| study.with_estimator(estimator.clone()).run().unwrap().estimators[0].method;
    let study = Study::new(&law, &[10], Replicates::new(3));
    assert_eq!(method(study.clone()), Method::Ad);
    assert_eq!(method(study.with_methods(&[Method::Mps])), Method::Mps);
}

const _: () = {
    use lifedist_study::*;
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Study, Shard, Results, Error)>();
};

#[test]
fn a_study_whose_estimates_cannot_be_held_says_what_it_needs() {
    let refusal = study("exponential:rate=1", &[10], 10_u64.pow(17)).run().unwrap_err().to_string();
    assert!(refusal.starts_with("the study would need about 8e8 GB"), "{refusal}");
}
