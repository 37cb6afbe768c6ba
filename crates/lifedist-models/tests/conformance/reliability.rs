//! Systems, maintenance, pairs of laws and sampling, against mathematics.

use std::f64::consts::{EULER_GAMMA, LN_2, PI};

use lifedist_core::random::stream;
use lifedist_core::{Ageing, Real, Rejection};

use crate::cases::law;
use crate::faults::Faults;

#[test]
fn order_statistics_of_exponential_and_uniform_laws() {
    let mut faults = Faults::default();
    for (rank, units) in [(1, 1), (1, 7), (7, 7), (3, 7), (25, 50), (2, 1_000_000_000), (50_000, 100_000)] {
        // Renyi's (1953) representation: the gaps are independent and exponential.
        let sum = |power: i32| (0..rank).map(|i| ((units - i) as f64).powi(-power)).sum::<f64>();
        let ordered = law("exponential:rate=1").order_statistic(rank, units).unwrap();
        faults.close(ordered.mean(), sum(1), 1e-10, &ordered);
        faults.close(ordered.variance(), sum(2), 1e-9, &ordered);
        let (t, step) = (sum(1), 1e-5 * sum(2).sqrt());
        let slope = (ordered.cdf(t + step).unwrap() - ordered.cdf(t - step).unwrap()) / (2.0 * step);
        faults.close(ordered.pdf(t), slope, 1e-7, &ordered);
    }
    let two_of_three = law("beta:a=1,b=1").k_out_of_n(2, 3).unwrap();
    faults.close(two_of_three.sf(0.1), 0.972, 1e-14, "3 R^2 - 2 R^3");
    faults.close(two_of_three.pdf(0.1), 0.54, 1e-14, "6 F R");
    faults.close(law("beta:a=1,b=1").k_out_of_n(3, 3).unwrap().sf(0.1), 0.729, 1e-14, "R^3");
    faults.close(
        law("normal:mean=0,sd=1").order_statistic(3, 3).unwrap().mean(),
        1.5 / PI.sqrt(),
        1e-10,
        "a maximum",
    );
    faults.refused(two_of_three.order_statistic(0, 3), "rank", "rank 0");
    faults.refused(two_of_three.k_out_of_n(4, 3), "needed", "more units than there are");
}

#[test]
fn extremes_of_the_modified_lindley_law_reach_their_limits() {
    let (mut faults, units) = (Faults::default(), 1_000_000_000_000);
    let (lindley, theta, n) = (law("modified-lindley:theta=0.5"), 0.5, units as f64);
    let [least, greatest] = [1, units].map(|rank| lindley.order_statistic(rank, units).unwrap());
    for x in [0.1_f64, 1.0, 4.0] {
        faults.close(least.sf(x * (1.0 + theta) / (n * theta * theta)), (-x).exp(), 1e-9, "the minimum");
        faults.close(greatest.cdf((x + n.ln()) / theta), (-(-x).exp()).exp(), 1e-9, "the maximum");
    }
    faults.close(greatest.mean(), (n.ln() + EULER_GAMMA) / theta, 1e-9, "the mean of the maximum");
}

#[test]
fn redundancy_and_reliable_life() {
    let (mut faults, weibull) = (Faults::default(), law("weibull:shape=2,scale=100"));
    faults.close(law("exponential:rate=1e-9").redundancy_efficiency(3), 5.0 / 6.0, 1e-10, "three units");
    faults.close(weibull.redundancy_efficiency(2), 1.0 - 0.5_f64.sqrt(), 1e-10, "two units");
    faults.refused(law("frechet:shape=1,scale=1").redundancy_efficiency(2), "does not exist", "no mean");
    faults.close(weibull.reliable_life(1e-300), 100.0 * (300.0 * 10.0_f64.ln()).sqrt(), 1e-14, "a far life");
    faults.close(weibull.median(), 100.0 * LN_2.sqrt(), 1e-14, "the median");
    faults.close(weibull.conditional_sf(300.0, 100.0), (-7.0_f64).exp(), 1e-13, "conditional survival");
    faults.refused(weibull.conditional_sf(1.0, -1.0), "further", "a step back");
}

#[test]
fn relative_ageing() {
    let cases = [
        ("weibull:shape=3,scale=1", "weibull:shape=2,scale=50", Ageing::Faster),
        ("gamma:shape=0.5,rate=1", "exponential:rate=1", Ageing::Slower),
        ("weibull:shape=2,scale=1e-3", "rayleigh:scale=70", Ageing::Alike),
        ("gompertz:a=1,b=1", "gompertz:a=1e-30,b=1", Ageing::Alike),
        ("kumaraswamy:a=1,b=2", "beta:a=1,b=5", Ageing::Alike),
        ("gamma:shape=1,rate=1e6", "exponential:rate=1e-6", Ageing::Alike),
        ("lognormal:meanlog=0,sdlog=1", "exponential:rate=1", Ageing::Unordered),
    ];
    for (one, other, ageing) in cases {
        assert_eq!(law(one).ageing_beside(&law(other)), Ok(ageing), "{one} beside {other}");
    }
}

#[test]
fn replacement_ages() {
    let mut faults = Faults::default();
    // For a uniform life the cost rate (1 + 4 t) / (t - t^2 / 2) is least at t = 1/2.
    let uniform = law("beta:a=1,b=1").optimal_replacement(1.0, 5.0).unwrap();
    faults.close(Ok(uniform.age.unwrap()), 0.5, 1e-10, "the age");
    faults.close(Ok(uniform.cost_rate), 8.0, 1e-10, "the cost rate");
    faults.close(Ok(uniform.cost_rate_at_failure), 10.0, 1e-10, "the cost rate at failure");
    for scale in [1e-100, 1.0, 1e100] {
        // With S = exp(-t^2), the optimum is at 1 if planned / extra cost = hazard * use - F there.
        let planned = PI.sqrt() * (2.0 * 2.0_f64.sqrt().ln_normal_cdf().exp() - 1.0) + (-1.0_f64).exp_m1();
        let policy =
            law(&format!("weibull:shape=2,scale={scale}")).optimal_replacement(planned, planned + 1.0);
        faults.close(policy.map(|policy| policy.age.unwrap_or(0.0)), scale, 1e-9, "a Rayleigh life");
    }
    let guaranteed = law("weibull3:shape=0.7,scale=10,location=50").optimal_replacement(1.0, 10.0);
    faults.close(guaranteed.map(|policy| policy.age.unwrap_or(0.0)), 50.0, 1e-9, "a failure-free start");
    for text in ["exponential:rate=3", "weibull:shape=0.5,scale=9", "frechet:shape=0.9,scale=1"] {
        faults.require(
            law(text).optimal_replacement(1.0, 100.0).is_ok_and(|policy| policy.age.is_none()),
            text,
        );
    }
    faults.refused(
        law("normal:mean=1,sd=1").optimal_replacement(1.0, 5.0),
        "positive times",
        "negative lives",
    );
    faults.refused(law("exponential:rate=1").optimal_replacement(f64::NAN, 5.0), "cost", "a NaN cost");
}

#[test]
fn stress_and_strength_both_ways() {
    let mut faults = Faults::default();
    let (a, b) = (0.5_f64, 2.0_f64);
    let lindley = b / (a + b) + a * b / ((1.0 + a) * (2.0 * a + b).powi(2))
        - a * b / ((1.0 + b) * (a + 2.0 * b).powi(2))
        + a * b * (b - a) / (4.0 * (1.0 + a) * (1.0 + b) * (a + b).powi(3));
    let failures = [
        ("exponential:rate=1", "exponential:rate=3", 0.25),
        ("weibull:shape=4,scale=1e10", "weibull:shape=4,scale=1", 1e-40),
        ("normal:mean=100,sd=3", "normal:mean=0,sd=4", (-20.0).ln_normal_cdf().exp()),
        ("normal:mean=2,sd=1e-9", "normal:mean=0,sd=1", (-2.0).ln_normal_cdf().exp()),
        ("lognormal:meanlog=5,sdlog=30", "lognormal:meanlog=0,sdlog=40", (-0.1).ln_normal_cdf().exp()),
        ("cauchy:location=3,scale=1", "cauchy:location=0,scale=2", 0.25),
        ("weibull3:shape=1,scale=1,location=0.5", "beta:a=1,b=1", (-0.5_f64).exp() - 0.5),
        ("weibull3:shape=2,scale=1,location=1", "beta:a=2,b=2", 0.0),
        ("modified-lindley:theta=0.5", "modified-lindley:theta=2", 1.0 - lindley),
    ];
    for (index, (strength, stress, failure)) in (0..).zip(failures) {
        let (one, other) = (law(strength), law(stress));
        faults.close(one.stress_strength(&other).map(|x| x.failure_probability), failure, 1e-9, strength);
        faults.close(other.stress_strength(&one).map(|x| x.reliability), failure, 1e-9, stress);
        let simulated = one.simulate_stress_strength(&other, 10_000, &mut stream(5, index)).unwrap();
        let error = (failure * (1.0 - failure)).sqrt() / 100.0;
        faults.within(Ok(simulated.failure_probability), failure, 4.0 * error, strength);
        faults.within(Ok(simulated.standard_error.unwrap()), error, 0.15 * error + 1e-12, strength);
    }
}

#[test]
fn lives_that_round_to_one_number_are_not_compared() {
    let mut faults = Faults::default();
    for text in ["gamma:shape=1e-4,rate=1", "kumaraswamy:a=0.2,b=0.03", "normal:mean=1,sd=1e-20"] {
        let tied = law(text);
        faults.refused(tied.stress_strength(&tied), "double precision", text);
        faults.refused(
            tied.simulate_stress_strength(&tied, 1000, &mut stream(5, 0)),
            "double precision",
            text,
        );
    }
    let arcsine = law("beta:a=0.5,b=0.5");
    faults.close(arcsine.stress_strength(&arcsine).map(|x| x.reliability), 0.5, 1e-9, "poles at both ends");
}

#[test]
fn rejection_draws_the_target_and_refuses_a_low_envelope() {
    let (mut faults, mut rng) = (Faults::default(), stream(11, 0));
    let (normal, cauchy) = (law("normal:mean=0,sd=1"), law("cauchy:location=0,scale=1"));
    // The least bound is sqrt(2 pi / e) = 1.5203.
    let sampler = Rejection::new(&normal, &cauchy, 1.521).unwrap();
    faults.drawn_from(&normal, (0..20_000).map(|_| sampler.draw(&mut rng).unwrap()).collect());
    faults.refused(Rejection::new(&normal, &cauchy, 1.51), "does not cover", "a low bound");
    faults.refused(Rejection::new(&cauchy, &normal, 1e6), "does not cover", "a light tail");
    faults.refused(Rejection::new(&normal, &law("exponential:rate=1"), 1e6), "does not cover", "half a line");
    faults.refused(Rejection::new(&normal, &cauchy, f64::NAN), "bound", "NaN");
}

#[test]
fn draws_from_an_interval_far_in_the_tail() {
    let (exponential, mut rng) = (law("exponential:rate=1"), stream(13, 0));
    let draws =
        (0..5000).map(|_| exponential.draw_between(2000.0, f64::INFINITY, &mut rng).unwrap() - 2000.0);
    Faults::default().drawn_from(&exponential, draws.collect());
}
