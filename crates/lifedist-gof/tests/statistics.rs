//! The identities that the statistics must meet, and the rules for when they are valid.

use lifedist_core::random::stream;
use lifedist_core::{Description, Family, Model, Real, Row, Sample, Sketch, Support, Tails};
use lifedist_estimate::{Estimator, Fit, Method, Replicates, Status};
use lifedist_gof::{Classes, Information, Report, Test, Tester, Working, expected_information};
use lifedist_models::{by_name, parse_law};
use nalgebra::{DMatrix, DVector};

fn drawn(law: &str, n: usize, seed: u64) -> Vec<f64> {
    parse_law(law).unwrap().draw_many(n, &mut stream(seed, 0)).unwrap()
}

fn fit(model: &str, rows: impl IntoIterator<Item = Row>) -> Fit {
    Estimator::new(&by_name(model).unwrap()).fit(&Sample::new(rows).unwrap()).unwrap()
}

fn complete(model: &str, times: &[f64]) -> Fit {
    fit(model, times.iter().copied().map(Row::failure))
}

fn statistic(report: &Report, test: Test) -> f64 {
    report.outcome(test).unwrap_or_else(|| panic!("{report:?}")).statistic
}

fn reason(report: &Report, test: Test) -> String {
    report.skipped.iter().find(|(skipped, _)| *skipped == test).unwrap().1.to_string()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

/// A model in other parameters: each is the old one plus three times the one before it.
struct Sheared(Model);

fn unsheared<R: Real>(p: &[R]) -> Vec<R> {
    p.iter()
        .scan(R::from(0.0), |before, &value| {
            *before = value - *before * 3.0;
            Some(*before)
        })
        .collect()
}

impl Family for Sheared {
    fn describe(&self) -> Description {
        let start = Description::new("sheared", self.0.support());
        self.0.parameters().iter().fold(start, |description, parameter| {
            description.with_parameter(parameter.name(), lifedist_core::Domain::Real)
        })
    }
    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        self.0.ln_pdf(&unsheared(p), t)
    }
    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        self.0.ln_tails(&unsheared(p), t)
    }
    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let best = Estimator::new(&self.0).fit(data.sample()).unwrap();
        let p = best.values();
        vec![(0..p.len()).map(|i| p[i] + if i > 0 { 3.0 * p[i - 1] } else { 0.0 }).collect()]
    }
    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.0.ends(&unsheared(p))
    }
}

/// For each family, a converged fit to a sample from it.
fn regular_fits() -> impl Iterator<Item = Fit> {
    // The estimate of exponential2 is always a corner, which the tests refuse.
    lifedist_models::all().into_iter().filter(|model| model.name() != "exponential2").map(|model| {
        let source = match (model.support(), model.name()) {
            (Support::Unit, _) => "beta:a=3,b=4",
            (_, "nadarajah-haghighi" | "weibull-mixture") => {
                "weibull-mixture:weight=0.6,shape1=1.2,scale1=0.5,shape2=1.5,scale2=5"
            }
            (_, "weibull3") => "weibull:shape=3.5,scale=2",
            _ => "gamma:shape=4,rate=2",
        };
        let truth = model.law_from_values(complete(model.name(), &drawn(source, 400, 1)).values()).unwrap();
        let fits =
            (2..30).map(|seed| complete(model.name(), &truth.draw_many(300, &mut stream(seed, 0)).unwrap()));
        fits.into_iter().find(|fit| fit.status() == Status::Converged).unwrap()
    })
}

/// The statistics as Nouadri (2025) defines them, with the inverses that the library avoids.
fn by_matrix_formulas(working: &Working) -> [(Test, f64); 4] {
    let matrix = |rows: &[Vec<f64>]| DMatrix::from_row_slice(rows.len(), rows[0].len(), &rows.concat());
    let (b, z) = (matrix(&working.b), DVector::from_column_slice(&working.z));
    let (i, j, c) = (matrix(&working.i), b.transpose() * &b, b.transpose() * &z);
    let inverse_form = |matrix: DMatrix<f64>| c.dot(&matrix.cholesky().unwrap().solve(&c));
    let (pearson, of_lost, of_grouped) = (z.norm_squared(), inverse_form(i - &j), inverse_form(j));
    [
        (Test::Pearson, pearson),
        (Test::Nrr, pearson + of_lost),
        (Test::Dn, pearson - of_grouped),
        (Test::Mcculloch, of_lost + of_grouped),
    ]
}

#[test]
fn the_identities_hold_for_every_family_and_in_other_parameters() {
    for fit in regular_fits() {
        println!("{fit}");
        let report = Tester::new().run(&fit).unwrap();
        for (test, expected) in by_matrix_formulas(&Tester::new().working(&fit).unwrap()) {
            assert_close(statistic(&report, test), expected, 1e-8);
        }
        assert_close(statistic(&report, Test::Singh), statistic(&report, Test::Nrr), 1e-7);
        let df = |test| report.outcome(test).unwrap().df.unwrap();
        assert_eq!(
            [df(Test::Nrr), df(Test::Dn), df(Test::Mcculloch)],
            [9, 9 - fit.free_parameters(), fit.free_parameters()]
        );

        if fit.model().description().redundancies().is_empty() {
            let sheared =
                Estimator::new(&Model::new(Sheared(fit.model().clone()))).fit(fit.sample()).unwrap();
            let other = Tester::new().run(&sheared).unwrap();
            for &test in Test::ALL {
                assert_close(statistic(&other, test), statistic(&report, test), 1e-5);
            }
        }
    }
}

#[test]
fn the_expected_information_has_its_known_values() {
    let of = |law: &str, until: f64| expected_information(&parse_law(law).unwrap(), &[], until).unwrap();
    let uge = of("uge:alpha=0.3,lambda=0.7", f64::INFINITY);
    for (found, expected) in [(uge[0][0], 1.0 / 0.09), (uge[0][1], -1.208112702), (uge[1][1], 0.6695257656)] {
        assert_close(found, expected, 1e-8);
    }
    assert_close(
        of("nadarajah-haghighi:alpha=0.2,lambda=0.1", f64::INFINITY)[0][0],
        2.724625495 / 0.04,
        1e-8,
    );
    assert_close(of("exponential:rate=2", 0.25)[0][0], (1.0 - (-0.5_f64).exp()) / 4.0, 1e-9);
    assert!(
        expected_information(
            &parse_law("weibull3:shape=1.8,scale=1,location=5").unwrap(),
            &[],
            f64::INFINITY
        )
        .is_err()
    );
}

#[test]
fn a_test_that_is_not_valid_is_skipped_with_the_reason() {
    let times = drawn("weibull:shape=3,scale=10", 60, 1);
    let by_cvm = Estimator::new(&by_name("weibull").unwrap())
        .with_method(Method::Cvm)
        .fit(&Sample::complete(times.clone()).unwrap())
        .unwrap();
    let report = Tester::new().run(&by_cvm).unwrap();
    assert!(reason(&report, Test::Nrr).contains("mle") && reason(&report, Test::Mcculloch).contains("mle"));
    assert_eq!(report.outcome(Test::Pearson).unwrap().conservative_p_value(), None);
    assert_eq!(report.outcome(Test::Ks).unwrap().p_value, None);

    let at_limit = Tester::new().run(&complete("nadarajah-haghighi", &times)).unwrap();
    assert!(at_limit.outcomes.is_empty() && reason(&at_limit, Test::Dn).contains("boundary"));
    assert!(at_limit.verdict(0.05).unwrap().contains("neither"));

    let weibull = complete("weibull", &times);
    assert!(
        reason(&Tester::new().with_classes(Classes::Equiprobable(3)).run(&weibull).unwrap(), Test::Dn)
            .contains("degree")
    );
    assert!(Tester::new().with_classes(Classes::Boundaries(vec![5.0, 4.0])).run(&weibull).is_err());
}

#[test]
fn classes_and_information_can_be_chosen() {
    let fit = complete("normal", &drawn("normal:mean=0,sd=1", 100, 2));
    let tester = Tester::new().with_classes(Classes::SampleQuantiles(5));
    assert_eq!(tester.working(&fit).unwrap().counts, [20; 5]);
    // In an exponential family the two informations are equal at the maximum.
    let [expected, observed] = [Information::Expected, Information::Observed]
        .map(|kind| tester.clone().with_information(kind).run(&fit).unwrap());
    assert_close(statistic(&observed, Test::Nrr), statistic(&expected, Test::Nrr), 1e-8);
    let (lower, upper) = expected.outcome(Test::Pearson).unwrap().p_bounds.unwrap();
    let half = statistic(&expected, Test::Pearson) / 2.0;
    assert_close(lower, (-half).exp(), 1e-10);
    assert_close(upper, (1.0 + half) * (-half).exp(), 1e-10);
}

fn censored(times: &[f64]) -> Vec<Row> {
    let ends = drawn("exponential:rate=0.5", times.len(), 99);
    times
        .iter()
        .zip(ends)
        .map(|(&t, end)| if t <= end { Row::failure(t) } else { Row::survivor(end) })
        .collect()
}

#[test]
fn the_censored_test_of_an_exponential_law_is_a_sum_over_exposures() {
    let rows = censored(&drawn("exponential:rate=1", 120, 3));
    let (fit, cuts) = (fit("exponential", rows.clone()), [0.0, 0.2, 0.5, 1.0, f64::INFINITY]);
    let term = |class: &[f64]| {
        let exposure: f64 =
            rows.iter().map(|row| row.lifetime.bounds().0.clamp(class[0], class[1]) - class[0]).sum();
        let failures =
            rows.iter().filter(|row| (class[0]..class[1]).contains(&row.lifetime.bounds().1)).count() as f64;
        (failures - fit.values()[0] * exposure).powi(2) / (fit.values()[0] * exposure)
    };
    let report = Tester::new().with_classes(Classes::Boundaries(cuts[1..4].into())).run(&fit).unwrap();
    assert_close(statistic(&report, Test::Nrr), cuts.windows(2).map(term).sum(), 1e-8);
    assert_eq!(report.outcome(Test::Nrr).unwrap().df, Some(3));
    assert!(reason(&report, Test::Dn).contains("complete"));
}

#[test]
fn the_censored_test_loses_a_degree_only_if_a_parameter_multiplies_the_hazard() {
    let rows = censored(&drawn("weibull:shape=1.5,scale=1", 200, 4));
    for (model, df) in [("weibull", 4), ("lognormal", 5)] {
        let (fit, tester) = (fit(model, rows.clone()), Tester::new().with_classes(Classes::Equiprobable(5)));
        assert_eq!(tester.run(&fit).unwrap().outcome(Test::Nrr).unwrap().df, Some(df));
        let expected = tester.working(&fit).unwrap().expected;
        expected.iter().for_each(|&count| assert_close(count, expected[0], 1e-9));
    }
}

#[test]
fn kaplan_meier_distances_are_the_usual_ones_if_no_unit_is_lost() {
    let times = drawn("gamma:shape=2,rate=1", 40, 5);
    let with_idle_survivor = times.iter().copied().map(Row::failure).chain([Row::survivor(1e-200)]);
    let [usual, general] = [complete("weibull", &times), fit("weibull", with_idle_survivor)]
        .map(|fit| Tester::new().run(&fit).unwrap());
    for (test, factor) in [(Test::Ks, 1.0), (Test::Cvm, 41.0 / 40.0), (Test::Ad, 41.0 / 40.0)] {
        assert_close(statistic(&general, test), factor * statistic(&usual, test), 1e-8);
    }
}

#[test]
fn bootstrap_p_values_agree_with_the_known_law_after_fitting() {
    // D'Agostino and Stephens (1986) give the p-value of A2 for a fitted normal law.
    let tests = (1..).map(|seed| complete("normal", &drawn("normal:mean=0,sd=1", 50, seed)));
    let adjusted = |fit: &Fit| fit.distances().unwrap().ad.unwrap() * (1.0 + 0.75 / 50.0 + 2.25 / 2500.0);
    let fit = tests.into_iter().find(|fit| (0.6..0.8).contains(&adjusted(fit))).unwrap();
    let known = (1.2937 - 5.709 * adjusted(&fit) + 0.0186 * adjusted(&fit).powi(2)).exp();
    let report = Tester::new()
        .with_bootstrap(Replicates::new(4000))
        .with_bootstrapped_chi_square(true)
        .run(&fit)
        .unwrap();
    assert!((report.outcome(Test::Ad).unwrap().p_value.unwrap() - known).abs() < 0.02);
    assert!(
        report
            .outcomes
            .iter()
            .all(|outcome| outcome.bootstrap.is_some_and(|simulated| simulated.used == 4000))
    );
}

#[test]
fn a_wrong_law_is_rejected_with_and_without_survivors() {
    let times = drawn("weibull:shape=3,scale=1", 150, 6);
    for fit in [complete("exponential", &times), fit("exponential", censored(&times))] {
        let report = Tester::new().with_bootstrap(Replicates::new(199)).run(&fit).unwrap();
        // McCulloch's statistic looks in one direction only, and has little power here.
        assert!(
            report.outcomes.iter().all(|outcome| outcome.rejects(0.01) || outcome.test == Test::Mcculloch),
            "{report:?}"
        );
        assert!(report.verdict(0.05).unwrap().starts_with("The exponential model is rejected"));
    }
}

#[test]
fn a_threshold_that_dominates_the_fit_brings_a_warning() {
    for (shape, warns) in [(2.8, true), (8.0, false)] {
        let law = parse_law(&format!("weibull3:shape={shape},scale=1,location=5")).unwrap();
        let fit = complete(
            "weibull3",
            &law.times_at((0..400).map(|i| Tails::from_cdf((f64::from(i) + 0.5) / 400.0))).unwrap(),
        );
        assert_eq!(
            Tester::new()
                .run(&fit)
                .unwrap()
                .warnings
                .iter()
                .any(|warning| warning.to_string().contains("bootstrap")),
            warns
        );
    }
}

#[test]
fn a_parameter_that_is_barely_determined_brings_a_warning() {
    let law = parse_law("wnd:alpha=0.1,beta=1.5,lambda=0.5").unwrap();
    let times = law.times_at((0..200).map(|i| Tails::from_cdf((f64::from(i) + 0.5) / 200.0))).unwrap();
    let fits = (1..).map(|seed| complete("wnd", &drawn(&law.to_string(), 200, seed)));
    let interior = fits.into_iter().find(|fit| fit.status() == Status::Converged).unwrap();
    assert!(Tester::new().run(&interior).unwrap().warnings.contains(&lifedist_gof::Warning::VagueParameter));
    assert!(Tester::new().run(&complete("nd", &times)).unwrap().warnings.is_empty());
}

const _: () = {
    use lifedist_gof::*;
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Tester, Report, Working, Classes, Warning, Error)>();
};
