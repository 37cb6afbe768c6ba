//! Whole fits, tests and studies through the public API, and what a second thread gains.

use lifedist_benches::{compare, criterion};
use lifedist_core::Sample;
use lifedist_core::random::stream;
use lifedist_estimate::{Criterion, Estimator, Method, Replicates};
use lifedist_gof::{Test, Tester};
use lifedist_models::parse_law;
use lifedist_study::Study;
use rayon::ThreadPoolBuilder;

const WEIBULL: &str = "weibull:shape=1.5,scale=100";
const UGE: &str = "uge:alpha=1.2,lambda=0.7";
const MIXTURE: &str = "weibull-mixture:weight=0.3,shape1=2,scale1=10,shape2=6,scale2=60";
/// The estimators of Nouadri (2025).
const STUDY_METHODS: &[Method] = &[
    Method::Mle,
    Method::Mps,
    Method::Cvm,
    Method::Ad,
    Method::Rad,
    Method::Lad,
    Method::Ks,
    Method::Percentile,
];

fn setup(law: &str, n: usize) -> (Estimator, Vec<f64>) {
    let law = parse_law(law).expect("the law is valid");
    (Estimator::new(law.model()), law.draw_many(n, &mut stream(1, 0)).expect("the law can be drawn from"))
}

fn fit(estimator: &Estimator, times: &[f64]) -> lifedist_estimate::Fit {
    estimator
        .fit(&Sample::complete(times.iter().copied()).expect("the times are valid"))
        .expect("the sample can be fitted")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = criterion();
    let by_each_method = STUDY_METHODS.iter().chain(&[Method::Moments]).map(|&method| (UGE, 100, method));
    for (law, n, method) in
        [(WEIBULL, 100, Method::Mle), (MIXTURE, 1000, Method::Mle)].into_iter().chain(by_each_method)
    {
        let (estimator, times) = setup(law, n);
        let estimator = estimator.with_method(method);
        let run = || fit(&estimator, &times).standard_errors().map_or(0.0, |errors| errors[0]);
        compare(&mut criterion, &format!("fit {} {n}", estimator.model()), &[(method.name(), &run)]);
    }
    let (weibull, times) = setup(WEIBULL, 100);
    let small = fit(&weibull, &times);
    let tested = |tester: &Tester| tester.run(&small).map_or(f64::NAN, |report| report.outcomes[0].statistic);
    compare(&mut criterion, "test weibull 100", &[("all", &|| tested(&Tester::new()))]);

    let ((_, many), (uge, many_uge)) = (setup(WEIBULL, 1_000_000), setup(UGE, 1_000_000));
    let (bootstrap, medium) = (
        Tester::new().with_tests(&[Test::Ad]).with_bootstrap(Replicates::new(999)),
        Sample::complete(many[..300].iter().copied())?,
    );
    let study = Study::new(&parse_law(UGE)?, &[50], Replicates::new(1000)).with_methods(STUDY_METHODS);
    let everything: Vec<Estimator> = lifedist_models::all().iter().map(Estimator::new).collect();
    let samples = [Sample::complete(many.clone())?, Sample::complete(many_uge.clone())?];
    let first_value =
        |estimator: &Estimator, sample| estimator.fit(sample).map_or(f64::NAN, |fit| fit.values()[0]);
    let jobs: [(&str, &(dyn Fn() -> f64 + Sync)); 7] = [
        ("study", &|| study.run().map_or(f64::NAN, |results| results.estimators.len() as f64)),
        ("bootstrap", &|| tested(&bootstrap)),
        ("compare", &|| {
            lifedist_estimate::compare(&everything, &medium, Criterion::Aicc)
                .map_or(f64::NAN, |ranking| ranking.fits.len() as f64)
        }),
        ("fit weibull 1e6", &|| first_value(&weibull, &samples[0])),
        ("fit uge 1e6", &|| first_value(&uge, &samples[1])),
        ("copy and fit weibull 1e6", &|| fit(&weibull, &many).values()[0]),
        ("copy and fit uge 1e6", &|| fit(&uge, &many_uge).values()[0]),
    ];
    let (one, two) =
        (ThreadPoolBuilder::new().num_threads(1).build()?, ThreadPoolBuilder::new().num_threads(2).build()?);
    for (name, job) in jobs {
        compare(
            &mut criterion,
            name,
            &[("two threads", &|| two.install(job)), ("one thread", &|| one.install(job))],
        );
    }
    criterion.final_summary();
    Ok(())
}
