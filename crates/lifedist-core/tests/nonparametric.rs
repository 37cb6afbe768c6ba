//! The nonparametric estimates against R 4.2 (survival), scipy and closed forms.

use lifedist_core::nonparametric::*;
use lifedist_core::random::Replicates;
use lifedist_core::random::stream;
use lifedist_core::{Error, Row, Sample};
use rand::RngExt;

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    let near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs());
    assert!(near, "{found:?} is not {expected:?}");
}

/// Failures, survivors and entries that tie in every way.
fn truncated() -> Sample {
    let failures = [(3, 0, 1), (5, 0, 3), (8, 3, 1), (12, 5, 2), (12, 8, 1), (20, 1, 1)];
    let survivors = [(5, 2, 3), (9, 5, 1), (15, 9, 4)];
    let rows = |kind: fn(f64) -> Row| {
        move |(time, entry, count): (i32, i32, u64)| {
            kind(time.into()).with_entry(entry.into()).with_count(count)
        }
    };
    Sample::new(failures.map(rows(Row::failure)).into_iter().chain(survivors.map(rows(Row::survivor))))
        .unwrap()
}

fn tied(unit: f64) -> Sample {
    Sample::complete([1.0, 2.0, 2.0, 2.0, 5.0, 7.0, 7.0, 20.0].map(|x| x * unit)).unwrap()
}

#[test]
fn kaplan_meier_matches_survfit() {
    let expected = [
        [3.0, 8.0, 1.0, 0.875, 0.1169267933367, 0.38700001403203, 0.9813929658790],
        [5.0, 8.0, 3.0, 0.546875, 0.1666463203727, 0.19719129974752, 0.7990333880197],
        [8.0, 5.0, 1.0, 0.4375, 0.1653594569415, 0.13193954311592, 0.7136150064157],
        [12.0, 8.0, 3.0, 0.2734375, 0.1276274160368, 0.07239536106298, 0.5270931658633],
        // R has no error or bounds for the last step. Survival cannot rise, so the upper one before it holds.
        [20.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.5270931658633],
    ];
    let curve = KaplanMeier::new(&truncated()).unwrap();
    assert_eq!((curve.steps().len(), curve.gaps().len()), (5, 0));
    for (s, expected) in curve.steps().iter().zip(expected) {
        let (lower, upper) = s.interval(0.95).unwrap().bounds();
        let found =
            [s.time, s.at_risk as f64, s.failures as f64, s.survival, s.standard_error(), lower, upper];
        assert_near(found, expected, 1e-10);
    }
    assert_near([2.9, 3.0, 4.9].map(|t| curve.survival(t).unwrap()), [1.0, 0.875, 0.875], 1e-15);
    assert!(curve.survival(f64::NAN).is_err() && curve.steps()[0].interval(1.0).is_err());
}

#[test]
fn nelson_aalen_matches_survfit() {
    let curve = NelsonAalen::new(&truncated()).unwrap();
    let step = curve.steps()[3];
    assert_near(
        [curve.cumulative_hazard(13.0).unwrap(), step.standard_error()],
        [1.075, 0.3864906208435],
        1e-12,
    );
    let factor = (1.959963984540054 * 0.3864906208435 / 1.075_f64).exp();
    assert_near(step.interval(0.95).unwrap().bounds().into(), [1.075 / factor, 1.075 * factor], 1e-10);
}

#[test]
fn empty_risk_sets_are_reported() {
    let late = Row::failure(9.0).with_entry(6.0);
    let extinct = Sample::new([Row::failure(2.0), late]).unwrap();
    assert!(matches!(KaplanMeier::new(&extinct), Err(Error::Unsuitable(_))));
    assert!(matches!(Turnbull::new(&extinct), Err(Error::Unsuitable(_))));
    assert_eq!(NelsonAalen::new(&extinct).unwrap().gaps(), [(2.0, 6.0)]);

    let broken = Sample::new([Row::failure(2.0), Row::survivor(3.0), late]).unwrap();
    assert_eq!(KaplanMeier::new(&broken).unwrap().gaps(), [(3.0, 6.0)]);
    let curve = Turnbull::new(&broken).unwrap();
    assert_eq!(curve.gaps(), [(3.0, 6.0)]);
    assert_near([8.0, 9.0].map(|t| curve.survival(t).unwrap()), [0.5, 0.0], 1e-9);
}

#[test]
fn unsuitable_samples_are_refused() {
    let inspected = Sample::new([Row::between(1.0, 2.0), Row::failure(3.0)]).unwrap();
    assert!(KaplanMeier::new(&inspected).is_err() && NelsonAalen::new(&inspected).is_err());
    assert!(scaled_time_on_test(&inspected).is_err() && scaled_time_on_test(&tied(-1.0)).is_err());
    assert!(Summary::new(&truncated()).is_err() && sample_quantile(&truncated(), 0.5).is_err());
    for values in [&[1.0][..], &[0.0, 0.0], &[-1.0, 3.0]] {
        let sample = Sample::complete(values.iter().copied()).unwrap();
        assert!(Lilliefors::test(&sample, &Replicates::default()).is_err());
    }
    assert!(Lilliefors::test(&tied(1.0), &Replicates::new(0)).is_err());
}

#[test]
fn turnbull_is_kaplan_meier_without_intervals() {
    let huge = [
        Row::failure(1.0),
        Row::failure(2.0).with_count(10_u64.pow(15)),
        Row::failure(3.0),
        Row::survivor(4.0),
    ];
    let idle = Sample::new([Row::survivor(1.0).with_entry(1.0)]).unwrap();
    for sample in [truncated(), tied(1.0), Sample::new(huge).unwrap(), idle] {
        let (general, plain) = (Turnbull::new(&sample).unwrap(), KaplanMeier::new(&sample).unwrap());
        assert_eq!(general.steps().len(), plain.steps().len());
        for (a, b) in general.steps().iter().zip(plain.steps()) {
            assert_near([a.lower, a.upper, a.survival], [b.time, b.time, b.survival], 1e-8);
        }
    }
}

#[test]
fn turnbull_matches_a_direct_maximisation() {
    // scipy's SLSQP over the hazards of the unit intervals.
    let open = f64::INFINITY;
    let rows = [
        (0.0, 0.0, 3.0, 2),
        (0.0, 1.0, 4.0, 1),
        (0.0, 2.0, 6.0, 3),
        (0.0, 5.0, open, 2),
        (1.0, 4.0, 5.0, 1),
        (2.0, 3.0, 7.0, 2),
        (4.0, 6.0, 8.0, 1),
        (3.0, 7.0, open, 2),
        (5.0, 5.0, 7.0, 1),
    ];
    let rows = rows
        .map(|(entry, lower, upper, count)| Row::between(lower, upper).with_entry(entry).with_count(count));
    let curve = Turnbull::new(&Sample::new(rows).unwrap()).unwrap();
    assert_near([curve.loglik()], [-12.58042424156074], 1e-10);
    let found = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0].map(|t| curve.survival(t).unwrap());
    assert_near(found, [1.0, 0.57142857, 0.57142857, 0.42512858, 0.25, 0.20206571, 0.0], 1e-7);
}

#[test]
fn turnbull_is_the_isotonic_regression_of_current_status_data() {
    // Shares failed 1/4, 3/4, 1/4, 4/5 pool to 1/4, 1/2, 1/2, 4/5.
    let rows =
        [(1.0, 1, 3), (2.0, 3, 1), (3.0, 1, 3), (4.0, 4, 1)].into_iter().flat_map(|(t, failed, alive)| {
            [Row::between(f64::NEG_INFINITY, t).with_count(failed), Row::survivor(t).with_count(alive)]
        });
    let curve = Turnbull::new(&Sample::new(rows).unwrap()).unwrap();
    assert_near([1.0, 2.0, 3.0, 4.0].map(|t| curve.survival(t).unwrap()), [0.75, 0.5, 0.5, 0.2], 1e-8);
}

/// Unit exponential lives, seen through inspections about `width` apart.
fn inspections(seed: u64, n: usize, width: f64, exact_share: f64, late_share: f64) -> Sample {
    let mut rng = stream(seed, 0);
    let mut uniform = move || rng.random::<f64>();
    Sample::new((0..n).map(|_| {
        let entry = if uniform() < late_share { uniform() } else { 0.0 };
        let life = entry - uniform().ln();
        let (mut lower, mut upper) = (entry, entry);
        while upper < life {
            (lower, upper) = (upper, upper + width * uniform());
        }
        if uniform() < exact_share { Row::failure(life) } else { Row::between(lower, upper) }
            .with_entry(entry)
    }))
    .unwrap()
}

#[test]
fn turnbull_converges_on_thousands_of_intervals() {
    for (width, exact, late) in
        [(2.0, 0.0, 0.0), (0.05, 0.0, 0.0), (2.0, 0.3, 0.0), (1.0, 0.02, 0.5), (1.0, 0.0, 0.8)]
    {
        let curve = Turnbull::new(&inspections(1, 5000, width, exact, late)).unwrap();
        assert!((curve.survival(1.0).unwrap() - (-1.0_f64).exp()).abs() < 0.06);
        let sample = inspections(2, 300, width, exact, late);
        assert_self_consistent(&Turnbull::new(&sample).unwrap(), &sample);
    }
}

/// Turnbull's (1976) self-consistency, which holds at the maximum of the likelihood: for each step,
/// the failures that the rows assign to it equal those expected there from the units' entry ages.
#[track_caller]
fn assert_self_consistent(curve: &Turnbull, sample: &Sample) {
    let share = |step: &TurnbullStep, (lower, upper): (f64, f64)| {
        let is_inside = |s: &&TurnbullStep| {
            if lower == upper { s.upper == upper } else { lower < s.upper && s.upper <= upper }
        };
        let total: f64 = curve.steps().iter().filter(is_inside).map(|s| s.probability).sum();
        if is_inside(&step) { step.probability / total } else { 0.0 }
    };
    for step in curve.steps() {
        let (mut assigned, mut expected) = (0.0, 0.0);
        for row in sample.rows() {
            assigned += row.count as f64 * share(step, row.lifetime.bounds());
            expected += row.count as f64 * share(step, (row.entry.unwrap_or(0.0), f64::INFINITY));
        }
        assert_near([assigned], [expected], 1e-7);
    }
}

#[test]
fn turnbull_converges_on_small_ragged_samples() {
    for seed in 0..2000 {
        let sample = inspections(seed, 1 + seed as usize % 40, [0.3, 1.0, 4.0][seed as usize % 3], 0.1, 0.6);
        match Turnbull::new(&sample) {
            Ok(curve) => {
                assert_near([curve.steps().iter().map(|s| s.probability).sum()], [1.0], 1e-12);
                assert_self_consistent(&curve, &sample);
            }
            // Only a late entry can leave nobody at risk.
            Err(error) => assert!(
                matches!(error, Error::Unsuitable(_))
                    && sample.entries().times().iter().any(|&age| age > 0.0),
                "seed {seed}: {error}"
            ),
        }
    }
}

#[test]
fn time_on_test_follows_its_definition() {
    let expected = [(0, 0), (1, 8), (2, 15), (4, 15), (5, 27), (6, 33), (7, 33), (8, 46)];
    let points = scaled_time_on_test(&tied(1e300)).unwrap();
    assert_eq!(points.len(), expected.len());
    for (point, (rank, total)) in points.into_iter().zip(expected) {
        assert_near(point.into(), [f64::from(rank) / 8.0, f64::from(total) / 46.0], 1e-14);
    }
    let censored =
        Sample::new([Row::failure(1.0), Row::survivor(2.0), Row::failure(4.0).with_entry(0.5)]).unwrap();
    assert_near(scaled_time_on_test(&censored).unwrap()[1].into(), [0.5, 2.5 / 6.5], 1e-14);
}

#[test]
fn summary_matches_r_and_scipy_in_any_unit() {
    for unit in [1.0, 1e-300, 1e300] {
        let (s, decile) = (Summary::new(&tied(unit)).unwrap(), sample_quantile(&tied(unit), 0.9).unwrap());
        let found =
            [s.min, s.lower_quartile, s.median, s.mean, s.upper_quartile, decile, s.max, s.sd.unwrap()];
        assert_near(found.map(|x| x / unit), [1.0, 2.0, 3.5, 5.75, 7.0, 10.9, 20.0, 6.227817778782], 1e-12);
        assert_near(
            [s.skewness.unwrap(), s.kurtosis.unwrap()],
            [1.663929318960074, 4.595372546625561],
            1e-13,
        );
    }
    let one = Summary::new(&Sample::complete([4.0]).unwrap()).unwrap();
    assert_eq!((one.median, one.mean, one.sd, one.skewness), (4.0, 4.0, None, None));
}

#[test]
fn kolmogorov_laws_match_scipy() {
    let table = [
        (1, 0.7, 0.6, 0.7112351950296893),
        (2, 0.3, 0.98, 0.993764859699076),
        (5, 0.35, 0.46975, 0.5726548070242141),
        (10, 0.274, 0.3715203845434957, 0.44065777028728864),
        (10, 0.6, 0.0005681672, 0.0014931716161319915),
        (30, 0.45, 4.60170836663682e-06, 1.0576745162717907e-05),
        (100, 0.05, 0.9532159710635725, 0.9639452436648751),
        (100, 0.21, 0.00023947345214651332, 0.0002954967204631142),
        (100, 0.4, 5.947617451361663e-15, 2.532833109818835e-14),
        (2000, 0.02, 0.3953133720031086, 0.40047103620845764),
        (10_000, 0.01, 0.2682191279630352, 0.26999967167735456),
        (10_001, 0.01, 0.2681658798859412, 0.2699460794478978),
        (20_000, 0.005, 0.6974088406482454, 0.6993741991310154),
        (20_000, 0.02, 2.2181270070049744e-07, 2.2507034943851744e-07),
    ];
    for (n, d, exact, limit) in table {
        let found = [kolmogorov_p_value(n, d).unwrap(), kolmogorov_asymptotic_p_value(n, d).unwrap()];
        assert_near(found, [exact, limit], 1e-8);
    }
    // Twice the Birnbaum-Tingey sum, from scipy's binomial probabilities.
    assert_near([kolmogorov_p_value(1_000_001, 0.003).unwrap()], [3.039758035692665e-08], 1e-6);
    assert_eq!([0.0, 1.0].map(|d| kolmogorov_p_value(7, d).unwrap()), [1.0, 0.0]);
    assert!(kolmogorov_p_value(0, 0.1).is_err() && kolmogorov_p_value(5, f64::NAN).is_err());
}

#[test]
fn lilliefors_matches_scipy_on_any_number_of_threads() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Lilliefors::test(&tied(1.0), &Replicates::new(100_000)).unwrap())
    };
    let test = on(1);
    assert_eq!(test, on(3));
    assert_near([test.mean, test.statistic], [5.75, 0.20622168669780633], 1e-13);
    // Four standard errors of the difference from scipy's 400,000 replicates.
    assert!((test.p_value - 0.66292).abs() < 0.0067);
}

#[test]
fn rounding_does_not_decide_a_simulated_p_value() {
    let noisy_one = |rng: &mut lifedist_core::random::Stream| {
        let x: f64 = rng.random();
        x / (1.0 / (1.0 / x))
    };
    assert_eq!(Replicates::default().p_value(1.0 + f64::EPSILON, noisy_one), Ok(1.0));
}

#[test]
fn an_absurd_number_of_replicates_is_refused() {
    for count in [0, 100_000_001, u64::MAX] {
        assert!(Replicates::new(count).run(|_| 0.0).unwrap_err().to_string().contains("from 1 to 1e8"));
    }
}
