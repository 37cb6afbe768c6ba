//! Calibrated intervals against exact ones, one-sided bounds, and when a fit gets them unasked.

mod common;

use common::{assert_close, drawn, law, nist};
use lifedist_core::{Row, Sample};
use lifedist_estimate::{
    Bound, Confidence, Estimator, Fit, IntervalKind, Intervals, Quantity, Replicates, StoppedAt, Warning,
};

const B10: Quantity = Quantity::Life(0.1);

fn fit(model: &str, sample: &Sample) -> Fit {
    Estimator::new(&lifedist_models::by_name(model).unwrap()).fit(sample).unwrap()
}

fn stopped(failures: &[f64], survivors: u64) -> Sample {
    let running = Row::survivor(failures[failures.len() - 1]).with_count(survivors);
    Sample::new(failures.iter().copied().map(Row::failure).chain([running])).unwrap()
}

fn calibrated(refits: u64) -> Confidence {
    Confidence::new().with_kind(IntervalKind::Calibrated).with_replicates(Replicates::new(refits))
}

fn bounds(fit: &Fit, confidence: &Confidence, quantity: Quantity) -> (f64, f64) {
    Intervals::new(fit, confidence).unwrap().unwrap().of(quantity).unwrap().bounds()
}

/// With 20,000 refits a cut-off has a standard error of about 0.02, which moves these bounds by up to 2%.
#[track_caller]
fn assert_bounds(found: (f64, f64), exact: (f64, f64)) {
    assert_close(found.0, exact.0, 0.05);
    assert_close(found.1, exact.1, 0.05);
}

/// The exact values are the conditional intervals of Lawless (1972), integrated with scipy.
#[test]
fn weibull_bounds_are_those_of_exact_inference() {
    let ten = [17.2, 34.0, 55.5, 60.5, 70.6, 74.3, 87.4, 103.6, 134.2, 231.8];
    let cases = [
        (Sample::complete(ten).unwrap(), (0.82280, 2.28119), (5.1280, 45.607)),
        (stopped(&[25.8, 32.0, 33.2], 17), (0.89461, 19.693), (18.970, 47.363)),
    ];
    for (sample, shape, b10) in cases {
        let fit = fit("weibull", &sample);
        assert_bounds(bounds(&fit, &calibrated(20_000), Quantity::Parameter("shape")), shape);
        assert_bounds(bounds(&fit, &calibrated(20_000), B10), b10);
    }
}

/// Twice the total time over the mean is chi-square with 8 degrees of freedom.
#[test]
fn an_exponential_test_stopped_at_a_failure_has_the_chi_square_bounds() {
    let (fit, twice_total) = (fit("exponential", &stopped(&[10.0, 25.0, 45.0, 70.0], 6)), 1140.0);
    let exact = (twice_total / 17.534_546, twice_total / 2.179_731);
    assert_bounds(bounds(&fit, &calibrated(20_000), Quantity::Mean), exact);
    let reliability = bounds(&fit, &calibrated(20_000), Quantity::Reliability(20.0));
    assert_bounds((-20.0 / reliability.0.ln(), -20.0 / reliability.1.ln()), exact);
    let lower = bounds(&fit, &calibrated(20_000).with_bound(Bound::Lower), Quantity::Mean);
    assert_close(lower.0, twice_total / 15.507_313, 0.02);
    assert_eq!(lower.1, f64::INFINITY);
}

#[test]
fn how_a_test_stopped_is_read_from_the_data_unless_it_is_given() {
    let sample = stopped(&[25.8, 32.0, 33.2], 17);
    assert_eq!([&sample, &nist()].map(StoppedAt::of), [Some(StoppedAt::Failure), Some(StoppedAt::Time)]);
    let shape = |confidence| bounds(&fit("weibull", &sample), &confidence, Quantity::Parameter("shape"));
    assert_eq!(shape(calibrated(999)), shape(calibrated(999).with_stopped_at(StoppedAt::Failure)));
    // A last failure that was not bound to fall on the end of the test is evidence of wear-out.
    assert!(shape(calibrated(999).with_stopped_at(StoppedAt::Time)).0 > 1.5 * shape(calibrated(999)).0);
}

#[test]
fn a_one_sided_bound_is_an_end_of_the_interval_that_misses_twice_as_often() {
    let fit = fit("lognormal", &nist());
    for &kind in IntervalKind::ALL {
        let confidence = calibrated(399).with_kind(kind);
        for quantity in [B10, Quantity::Reliability(100.0), Quantity::Parameter("meanlog")] {
            let both = bounds(&fit, &confidence.clone().with_level(0.9), quantity);
            let [lower, upper] = [Bound::Lower, Bound::Upper]
                .map(|bound| bounds(&fit, &confidence.clone().with_bound(bound), quantity));
            assert_close(lower.0, both.0, 1e-6);
            assert_close(upper.1, both.1, 1e-6);
            assert_eq!((upper.0, lower.1), (f64::NEG_INFINITY, f64::INFINITY));
        }
    }
}

#[test]
fn every_kind_of_row_is_calibrated_alike_on_any_number_of_threads() {
    let rows = [
        Row::failure(12.0),
        Row::failure(31.0).with_entry(5.0),
        Row::between(f64::NEG_INFINITY, 10.0),
        Row::between(15.0, 25.0).with_count(2),
        Row::survivor(28.0).with_count(6),
        Row::survivor(40.0).with_entry(8.0),
    ];
    let fit = fit("loglogistic", &Sample::new(rows).unwrap());
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| bounds(&fit, &calibrated(399), B10))
    });
    assert_eq!(one, three);
    assert!(0.0 < one.0 && one.0 < fit.wald_interval(B10, 0.95).unwrap().lower && one.1.is_finite());
}

#[test]
fn calibration_comes_unasked_with_under_100_failures_and_no_kind_named() {
    let truth = law("weibull:shape=2,scale=100");
    let has_it = |sample: &Sample, confidence: Confidence| {
        let estimates = fit("weibull", sample).estimates(&confidence, &[0.1], &[]).unwrap();
        assert_eq!(estimates.interval_kind, Some(IntervalKind::Wald));
        let is_advised = |warning: &Warning| {
            matches!(warning, Warning::FewFailures { safer: IntervalKind::Calibrated, .. })
        };
        (estimates.calibrated.is_some(), estimates.warnings.iter().any(is_advised))
    };
    assert_eq!(has_it(&drawn(&truth, 99, 1), Confidence::new()), (true, false));
    assert_eq!(has_it(&drawn(&truth, 100, 1), Confidence::new()), (false, false));
    assert_eq!(
        has_it(&drawn(&truth, 99, 1), Confidence::new().with_kind(IntervalKind::Wald)),
        (false, false)
    );
    assert_eq!(has_it(&drawn(&truth, 99, 1), Confidence::new().shared_among(10_000)), (false, true));
    let field =
        (1..=1000).map(f64::from).map(|t| if t % 50.0 == 0.0 { Row::failure(t) } else { Row::survivor(t) });
    assert!(has_it(&Sample::new(field).unwrap(), Confidence::new()).0);
}

#[test]
fn a_mean_that_may_be_infinite_keeps_its_finite_bound() {
    for times in [[1.0, 3.0, 8.0, 20.0, 45.0], [1.0, 5.0, 20.0, 90.0, 700.0]] {
        let fit = fit("loglogistic", &Sample::complete(times).unwrap());
        let estimates = fit.estimates(&Confidence::new().with_kind(IntervalKind::Profile), &[], &[]).unwrap();
        // The mean of this law is finite only for a shape above 1.
        assert_eq!(estimates.mean_life.value.is_some(), fit.values()[0] > 1.0);
        let (lower, upper) = estimates.mean_life.interval.unwrap().bounds();
        assert!(0.0 < lower && lower < times[4] && upper == f64::INFINITY, "{lower} to {upper}");
    }
}

#[test]
fn figures_below_the_earliest_entry_are_extrapolations() {
    let rows = [(52.0, 50.0), (61.0, 55.0), (75.0, 51.0), (90.0, 60.0)]
        .map(|(t, entry)| Row::failure(t).with_entry(entry));
    let late = fit("weibull", &Sample::new(rows).unwrap());
    assert!(matches!(late.extrapolation(49.0), Some(Warning::BeforeData { earliest: 50.0, .. })));
    assert_eq!(late.extrapolation(70.0), None);
    let one_new = fit("weibull", &Sample::new(rows.into_iter().chain([Row::failure(58.0)])).unwrap());
    assert_eq!(one_new.extrapolation(49.0), None);
}

#[test]
fn designs_that_miss_their_level_bring_a_warning() {
    let warns = |failures: &[f64], warning: Warning| {
        let estimates = fit("weibull", &stopped(failures, 10)).estimates(&Confidence::new(), &[], &[15.0]);
        estimates.unwrap().warnings.contains(&warning)
    };
    let times = [10.0, 20.0, 30.0, 40.0];
    assert!(
        warns(&times[..2], Warning::TooFewToCalibrate) && !warns(&times[..3], Warning::TooFewToCalibrate)
    );
    assert!(warns(&times[..3], Warning::WideReliability) && !warns(&times, Warning::WideReliability));
}
