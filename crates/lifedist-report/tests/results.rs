//! The results of every layer print and serialise, and become a page without the command.

use lifedist_core::Sample;
use lifedist_estimate::{
    Criterion, Estimator, IntervalKind, Quantity, Replicates, compare, likelihood_ratio,
};
use lifedist_gof::Tester;
use lifedist_input::{Reader, open};
use lifedist_models::{exponential, uge, weibull};
use lifedist_process::{Analyser, Trend};
use lifedist_report::{Options, page, view};
use lifedist_study::Study;
use serde_json::json;

#[test]
fn results_print_and_serialise() {
    let data = Reader::default().lifetimes(open("@bearing-cage").unwrap()).unwrap();
    let estimators = [exponential(), weibull(), uge()].map(|model| Estimator::new(&model));
    let comparison = compare(&estimators, &data.sample, Criterion::Aic).unwrap();
    let [best, second] = &comparison.fits[..] else { panic!() };
    // The log-likelihood and the bounds are those of R's survreg.
    assert!(
        comparison.to_string().contains("156.874 weibull by mle")
            && comparison.to_string().contains("skipped uge")
    );
    assert_eq!(
        (&json!(comparison)["fits"][0]["model"], &json!(comparison)["skipped"][0][0]),
        (&json!("weibull"), &json!("uge"))
    );
    let b10 = best.wald_interval(Quantity::Life(0.1), 0.95).unwrap();
    assert_eq!(format!("{b10:.4}"), "3903 (1489 to 10234)");
    assert_eq!(json!(b10)["lower"], b10.lower);

    let ratio = likelihood_ratio(second, best, &Replicates::new(1)).unwrap();
    assert!(ratio.to_string().ends_with("(chi-square, 1 df)") && json!(ratio)["df"] == 1);
    let report = Tester::new().run(best).unwrap();
    assert!(report.to_string().contains("\nnrr ") && report.to_string().contains("\nskipped dn: "));
    assert_eq!(
        (&json!(report)["outcomes"][0]["test"], &json!(report)["skipped"][0][0]),
        (&json!("nrr"), &json!("pearson"))
    );
    let results = Study::new(best.law(), &[20], Replicates::new(5)).run().unwrap();
    assert!(results.to_string().contains("n = 20, mle of shape: 5 converged, mean "));
    assert_eq!(json!(results)["estimators"][1]["parameter"], "scale");
}

#[test]
fn a_file_of_systems_gives_its_verdict_and_its_page() {
    let file: String = (1..=30).map(|k| format!("{}\n", f64::from(k).cbrt())).collect();
    let data = Reader::default().systems(file.as_bytes()).unwrap();
    let analysis = Analyser::new().with_replicates(Replicates::new(99)).run(&data.histories).unwrap();
    assert_eq!(analysis.trend(), Trend::MoreFrequent);
    let page = page::of_systems(&data, &analysis, false, &Options::default()).unwrap();
    assert!(String::from_utf8_lossy(page.bytes()).contains(&analysis.trend().to_string()));
}

#[test]
fn a_view_of_many_groups_holds_the_view_of_each_in_order() {
    let row = |k: u32| format!("{},{},L{}\n", 1 + k * k % 97, u8::from(k % 7 < 6), k / 5);
    let file = format!("time,event,lot\n{}", String::from_iter((0..3000).map(row)));
    let (data, mut options) = (Reader::default().groups(file.as_bytes(), "lot").unwrap(), Options::default());
    options.interval = Some(IntervalKind::Wald);
    let fit =
        |sample: &Sample, options: &Options| view::fit(&Estimator::new(&exponential()).fit(sample)?, options);
    // It outlives the data, and is written on another thread.
    let all = view::groups(&data, &options, fit).unwrap();
    let all = std::thread::spawn(move || json!(all)).join().unwrap();
    assert_eq!(all["groups"].as_array().unwrap().len(), 600);
    for ((name, sample), found) in data.groups.iter().zip(all["groups"].as_array().unwrap()) {
        let mut alone = json!(fit(sample.as_ref().unwrap(), &options).unwrap());
        alone["group"] = json!(name);
        assert!(*found == alone && alone["warnings"] != json!([]), "{found}");
    }
}

#[test]
fn the_rankings_of_thousands_of_groups_are_those_of_each_alone() {
    let row = |k: u32| format!("{},{},L{}\n", 1 + k * k % 997, u8::from(k % 70 < 69), k / 6);
    let file = format!("time,event,lot\n{}", String::from_iter((0..12_000).map(row)));
    let (data, mut options) = (Reader::default().groups(file.as_bytes(), "lot").unwrap(), Options::default());
    (options.interval, options.at) = (Some(IntervalKind::Wald), vec![100.0]);
    let estimators = [exponential(), lifedist_models::weibull()].map(|model| Estimator::new(&model));
    let rank = |sample: &Sample, options: &Options| {
        view::compare(&lifedist_estimate::compare(&estimators, sample, Default::default())?, options)
    };
    let all = json!(view::groups(&data, &options, rank).unwrap());
    assert_eq!(all["groups"].as_array().unwrap().len(), 2000);
    for ((name, sample), found) in data.groups.iter().zip(all["groups"].as_array().unwrap()) {
        let mut alone = json!(rank(sample.as_ref().unwrap(), &options).unwrap());
        alone["group"] = json!(name);
        assert_eq!(*found, alone);
    }
}
