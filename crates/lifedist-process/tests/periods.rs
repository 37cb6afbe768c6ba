//! Counts for periods, and observation in several windows.
//!
//! `cargo test -p lifedist-process --test periods -- --ignored --nocapture` measures coverage and levels.

#[allow(dead_code, reason = "this file uses only some")]
mod common;

use common::assert_near;
use lifedist_core::random::Stream;
use lifedist_process::*;
use rand::RngExt;
use rand_distr::{Distribution, Poisson};

/// Five helicopters, by total flight hours (ReliaSoft, Reliability Growth Reference).
fn helicopters() -> History {
    let periods = [
        (0., 62., 12),
        (62., 100., 6),
        (100., 187., 15),
        (187., 210., 3),
        (210., 350., 18),
        (350., 500., 16),
    ];
    History::builder().build_grouped(periods).unwrap()
}

/// The expected values are from scipy, by maximising and profiling the sum of Poisson log-probabilities.
#[test]
fn the_grouped_fit_has_profile_intervals_and_its_own_tests() {
    let found = Analyser::new().run(&helicopters()).unwrap().pooled;
    let fit = found.fit.as_ref().unwrap();
    let figures = |interval: &Result<Interval>| {
        interval.as_ref().map(|found| [found.estimate, found.lower, found.upper]).unwrap()
    };
    assert_near(figures(&found.beta), [0.81360854, 0.62080919, 1.0432775], 1e-7);
    assert_near(figures(&found.alpha), [2.6988217, 0.51447788, 8.7463055], 1e-7);
    assert_near(figures(&found.mtbf), [8.7792308, 6.2520895, 12.579759], 1e-7);
    let wald = fit.beta_interval(BetaInterval::Wald, 0.95).unwrap();
    assert_near([fit.loglik(), (wald.upper - wald.estimate) / 1.959963985], [-12.7834602, 0.10754457], 1e-6);
    let pearson = Test::Pearson.run(&helicopters(), &Replicates::default()).unwrap();
    assert_eq!(pearson.df, Some(4));
    assert_near(
        [pearson.statistic, pearson.p_value, found.p_value(Test::LikelihoodRatio).unwrap()],
        [0.68796734, 0.95280446, 0.10642249],
        1e-7,
    );
}

#[test]
fn what_needs_exact_times_refuses_counts() {
    let fit = Fit::new(&helicopters()).unwrap();
    assert!(Test::ALL.iter().all(|test| test.run(&helicopters(), &Replicates::new(19)).is_err()));
    assert!(fit.beta_interval(BetaInterval::Pivot, 0.95).is_err() && fit.unbiased_law().is_err());
    assert!(Fit::new(&[helicopters(), History::failure_truncated([1.0, 2.0]).unwrap()]).is_err());
    for counts in [[5, 0, 0], [0, 0, 5]] {
        let periods = (0..3).map(|i| (i as f64, i as f64 + 1.0, counts[i]));
        assert!(matches!(
            Fit::new(&History::builder().build_grouped(periods).unwrap()),
            Err(Error::NoEstimate(_))
        ));
    }
    assert!(History::builder().build_grouped([(0.0, 2.0, 1), (1.0, 3.0, 1)]).is_err());
}

/// The fit is from scipy, and the curve with its robust errors from R's `survfit`.
#[test]
fn a_pause_adds_no_exposure_and_keeps_the_system_one() {
    let paused = History::builder().with_pause(100.0, 200.0).with_end(400.0);
    let systems = [
        paused.clone().build([30.0, 80.0, 250.0, 320.0, 390.0]).unwrap(),
        History::builder().with_start(50.0).with_end(300.0).build([120.0, 280.0]).unwrap(),
        History::time_truncated([60.0], 400.0).unwrap(),
    ];
    let fit = Fit::new(&systems[..2]).unwrap();
    assert_near(
        [fit.law().alpha(), fit.law().beta(), fit.loglik()],
        [85.503151, 1.0538313, -37.5402106],
        1e-6,
    );
    let curve = MeanCumulative::new(&systems);
    let steps = [3, 4, 7].map(|place| curve.steps()[place]);
    assert_near(steps.map(|step| step.mean_count), [5.0 / 3.0, 2.0, 10.0 / 3.0], 1e-12);
    assert_near(
        steps.map(|step| step.standard_error().unwrap()),
        [0.5314201797, 0.7728015413, 1.4829275350],
        1e-9,
    );

    // With the pause cut out, the failures lie at 30, 80, 150, 220 and 290 of 300.
    let laplace = Test::Laplace.run(&systems[0], &Replicates::default()).unwrap();
    assert_near([laplace.statistic], [(770.0 - 750.0) / (300.0 * (5.0_f64 / 12.0).sqrt())], 1e-12);
    assert!(Test::CrowCvm.run(&systems[0], &Replicates::new(19)).is_err());
    assert!(paused.build([150.0]).is_err());
}

/// Each system has the counts that one power law expects, over unlike spans.
#[test]
fn rates_are_compared_over_the_time_observed() {
    let grouped =
        |periods: &[(f64, f64, u64)]| History::builder().build_grouped(periods.iter().copied()).unwrap();
    let fleet = [
        grouped(&[(0., 1., 1), (1., 2., 3), (2., 3., 5)]),
        grouped(&[(0., 1., 1), (3., 4., 7)]),
        grouped(&[(1., 2., 3)]),
    ];
    let analysis = Analyser::new().with_replicates(Replicates::new(99)).run(&fleet).unwrap();
    let (rates, pooled) = (analysis.equal_rates.unwrap().unwrap(), analysis.pooled.beta.unwrap());
    assert!(rates.statistic < 1e-20 && rates.p_value > 0.95, "{rates}");
    // No system's score differs from 0, so the sandwich widens nothing.
    assert_eq!(analysis.unlike_rates.unwrap().beta, pooled);
    assert_near([pooled.estimate], [2.0], 1e-12);
}

fn poisson(mean: f64, rng: &mut Stream) -> u64 {
    Poisson::new(mean).unwrap().sample(rng) as u64
}

/// The shares of the runs in which the intervals on alpha, beta, the MTBF and the count in a further half
/// of the age cover, and in which the three tests reject, at a rate of 1 counted in equal periods.
fn shares(periods: u32, expected: f64, runs: u64) -> [f64; 7] {
    let length = expected / f64::from(periods);
    let outcomes = Replicates::new(runs).run(|rng| {
        let counts = Vec::from_iter(
            (0..periods).map(|i| (f64::from(i) * length, f64::from(i + 1) * length, poisson(length, rng))),
        );
        let found = Analyser::new()
            .with_window(0.5 * expected)
            .run(&History::builder().build_grouped(counts).unwrap())
            .ok()?
            .pooled;
        let covers = |interval: &Result<Interval>, truth: f64| Some(interval.as_ref().ok()?.contains(truth));
        let rejects = |test| Some(found.p_value(test)? <= 0.05);
        Some([
            covers(&found.alpha, 1.0),
            covers(&found.beta, 1.0),
            covers(&found.mtbf, 1.0),
            covers(found.failures_in_window.as_ref()?, poisson(0.5 * expected, rng) as f64),
            rejects(Test::Pearson),
            rejects(Test::LikelihoodRatio),
            rejects(Test::GroupedLaplace),
        ])
    });
    let outcomes = Vec::from_iter(outcomes.unwrap().into_iter().flatten());
    std::array::from_fn(|place| {
        let decided = Vec::from_iter(outcomes.iter().filter_map(|outcome| outcome[place]));
        decided.iter().filter(|&&holds| holds).count() as f64 / decided.len() as f64
    })
}

#[test]
#[ignore = "takes a few minutes"]
fn grouped_intervals_cover_and_tests_keep_their_level() {
    for (periods, expected) in [(4, 12.0), (4, 40.0), (12, 40.0), (10, 200.0)] {
        let shares = shares(periods, expected, 4000);
        println!("{periods} periods, {expected} expected: {shares:.3?}");
        assert!(shares[..4].iter().all(|share| (0.93..0.98).contains(share)));
        assert!(shares[4..].iter().all(|share| (0.03..0.07).contains(share)));
    }
}

#[test]
#[ignore = "takes a minute"]
fn tests_keep_their_level_across_pauses() {
    let windows = [[(0.0, 2.0), (6.0, 9.0)], [(1.0, 2.0), (4.0, 6.0)], [(0.0, 1.0), (2.0, 8.0)]];
    let p_values = Replicates::new(2000).run(|rng| {
        let (mut exact, mut grouped) = (Vec::new(), Vec::new());
        for [first, second] in windows {
            let all = PowerLaw::new(1.0, 1.0).unwrap().simulate_to_time(10.0, rng).unwrap();
            let seen = [first, second].map(|(from, to)| {
                Vec::from_iter(all.times().iter().copied().filter(|&t| t > from && t <= to))
            });
            let builder =
                History::builder().with_start(first.0).with_pause(first.1, second.0).with_end(second.1);
            exact.push(builder.build(seen.concat()).unwrap());
            let periods = [first, second]
                .into_iter()
                .zip(seen)
                .map(|((from, to), times)| (from, to, times.len() as u64));
            grouped.push(History::builder().build_grouped(periods).unwrap());
        }
        let replicates = Replicates::new(99).with_seed(rng.random());
        let trend = [Test::Laplace, Test::Mil189].map(|test| test.run(&exact, &replicates));
        let rates = [&exact, &grouped].map(|fleet| equal_rates(fleet, &replicates));
        Vec::from_iter(
            trend.into_iter().chain(rates).map(|outcome| outcome.ok().map(|outcome| outcome.p_value)),
        )
    });
    let p_values = p_values.unwrap();
    for (place, name) in
        ["laplace", "mil-189", "equal rates", "equal rates of counts"].into_iter().enumerate()
    {
        let found = Vec::from_iter(p_values.iter().filter_map(|all| all[place]));
        let level = found.iter().filter(|&&p| p <= 0.05).count() as f64 / found.len() as f64;
        println!("{name}: {level:.3} of {}", found.len());
        assert!((0.03..0.07).contains(&level));
    }
}
