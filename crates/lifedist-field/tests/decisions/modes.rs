//! Expected values that are not worked out here come from xtask/scripts/modes_values.R.

use lifedist_core::Row;
use lifedist_estimate::{Confidence, Estimator, IntervalKind, Replicates};
use lifedist_field::{Error, Figure, ModeAnalyser, ModeAnalysis, ModeSample, Warning};
use lifedist_models::{exponential, lognormal};

use crate::{assert_near, cells};

/// The bundled pumps, each row as `seen` leaves it.
fn pumps(seen: impl Fn(Option<&str>, Row) -> Option<Row>) -> ModeSample {
    let rows = cells(include_str!("../../../lifedist-input/data/pumps.csv")).filter_map(|cells| {
        let (age, mode) = (cells[1].parse().unwrap(), Some(cells[3]).filter(|&mode| mode != "unknown"));
        Some((mode, seen(mode, if cells[2] == "1" { Row::failure(age) } else { Row::survivor(age) })?))
    });
    ModeSample::new(rows).unwrap()
}

fn analysis(data: &ModeSample, kind: IntervalKind) -> ModeAnalysis {
    let analyser = ModeAnalyser::new().with_estimator_of("impeller", Estimator::new(&lognormal()));
    analyser
        .with_confidence(Confidence::new().with_kind(kind))
        .with_figures(&[0.1], &[5000.0])
        .run(data)
        .unwrap()
}

#[track_caller]
fn assert_fit(found: &ModeAnalysis, loglik: f64, parameters: [f64; 6]) {
    assert_near(found.loglik, loglik, 1e-8);
    let values = found.modes.iter().flat_map(|mode| mode.law.values());
    values.zip(parameters).for_each(|(&value, expected)| assert_near(value, expected, 1e-4));
}

#[track_caller]
fn assert_bounded(found: Figure, expected: [f64; 3]) {
    [found.estimate, found.lower, found.upper]
        .into_iter()
        .zip(expected)
        .for_each(|(a, b)| assert_near(a, b, 1e-4));
}

#[test]
fn unknown_modes_are_shared_among_unlike_families() {
    let data = pumps(|_, row| Some(row));
    let found = analysis(&data, IntervalKind::Wald);
    assert_fit(
        &found,
        -465.3497311,
        [3.816918853, 6782.29031, 9.326636147, 0.7059433638, 0.64242196, 39594.354],
    );
    assert_near(found.modes.iter().map(|mode| mode.shared).sum::<f64>(), 7.0, 1e-12);
    assert_near(found.modes.iter().map(|mode| mode.eventual_share).sum::<f64>(), 1.0, 1e-6);

    let (unit, seal) = (&found.system.lives, &found.modes[2]);
    assert_bounded(unit.lives[0].age, [1160.020116, 503.7451075, 2671.284841]);
    assert_bounded(unit.mean_life, [4744.183733, 4183.839623, 5379.575059]);
    assert_bounded(unit.reliabilities[0].share, [0.490957018, 0.3813922937, 0.5915390787]);
    assert_bounded(seal.without.lives.lives[0].age, [3292.770433, 2748.589791, 3944.690896]);
    assert_bounded(seal.without.lives.mean_life, [5683.795518, 5107.274294, 6325.395825]);
    assert_bounded(seal.incidence[0].share, [0.2194903582, 0.1391932848, 0.3284351699]);
    assert_near(seal.eventual_share, 0.2456584585, 1e-5);
    assert!(
        found
            .to_string()
            .starts_with("Fix seal first: removing it would raise the B10 life from 1160 to 3293")
    );

    let profile = analysis(&data, IntervalKind::Profile);
    assert_bounded(profile.system.lives.lives[0].age, [1160.020116, 363.75043, 2123.788357]);
}

#[test]
fn failures_in_intervals_and_late_entries_have_their_own_terms() {
    let inspected = pumps(|_, row| {
        let end = (row.lifetime.bounds().1 / 1000.0).ceil() * 1000.0;
        Some(if end.is_finite() { Row::between(end - 1000.0, end) } else { row })
    });
    let found = analysis(&inspected, IntervalKind::Wald);
    assert_fit(
        &found,
        -147.3471937,
        [3.869984853, 6831.784786, 9.296844679, 0.6728244453, 0.5358407346, 63431.833],
    );
    assert!(found.warnings.contains(&Warning::OverlappingIntervals));
    assert_eq!(found.modes[0].aalen_johansen[0].share.estimate, None);

    let late = pumps(|_, row| (row.lifetime.bounds().0 > 500.0).then_some(row.with_entry(500.0)));
    let parameters = [3.807506227, 6771.382147, 9.321668213, 0.7047742622, 0.1806023351, 86603.898];
    assert_fit(&analysis(&late, IntervalKind::Wald), -424.2965512, parameters);
}

#[test]
fn aalen_johansen_is_that_of_survfit() {
    let found = analysis(&pumps(|mode, row| mode.map(|_| row)), IntervalKind::Wald);
    let expected =
        [(0.2104331924, 0.05693086121), (0.1084967387, 0.04293944459), (0.1933316102, 0.04647112454)];
    for (mode, (share, error)) in found.modes.iter().zip(expected) {
        assert_near(mode.aalen_johansen[0].share.estimate, share, 1e-9);
        assert_near(mode.aalen_johansen[0].standard_error, error, 1e-8);
    }
}

/// With constant rates and a stop at the rth failure, twice the total time over the mean life is
/// chi-square with 2r degrees of freedom, whatever the modes. Its quantiles at 8 are 2.1797 and 17.5345.
#[test]
fn few_failures_bring_the_exact_bounds_where_those_are_known() {
    let failures = [("a", 212.0), ("b", 540.0), ("a", 731.0), ("b", 1105.0)]
        .map(|(mode, t)| (Some(mode), Row::failure(t)));
    let data =
        ModeSample::new(failures.into_iter().chain([(None, Row::survivor(1105.0).with_count(6))])).unwrap();
    let confidence = Confidence::new().with_replicates(Replicates::new(3999));
    let analyser = ModeAnalyser::new().with_estimator(Estimator::new(&exponential()));
    let found = analyser.with_confidence(confidence).run(&data).unwrap();
    let mean = found.system.calibrated.unwrap().mean_life;
    assert_near(mean.estimate, 9218.0 / 4.0, 1e-6);
    // These are three standard errors of the simulated bounds.
    assert_near(mean.lower, 2.0 * 9218.0 / 17.5345, 0.05);
    assert_near(mean.upper, 2.0 * 9218.0 / 2.1797, 0.09);
}

#[test]
fn a_mode_without_a_fit_is_named_with_the_remedy() {
    let rows =
        [("a", 1.0), ("a", 2.0), ("a", 4.0), ("last", 9.0)].map(|(mode, t)| (Some(mode), Row::failure(t)));
    let data = ModeSample::new(rows).unwrap();
    assert!(ModeAnalyser::new().run(&data).unwrap_err().to_string().contains("--model-of 'last="));
    let misspelt = ModeAnalyser::new().with_estimator_of("lst", Estimator::new(&exponential())).run(&data);
    assert!(matches!(misspelt, Err(Error::Settings(_))));
    assert!(ModeSample::new(rows[..3].to_vec()).is_err());
}
