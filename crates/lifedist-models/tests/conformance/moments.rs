//! Moments, modes and transforms against mathematics, where they are hardest to get right.

use std::f64::consts::{E, EULER_GAMMA, PI};

use lifedist_core::Real;
use lifedist_models::generators::{Exponentiated, GammaFrailty, Mixture};
use lifedist_models::{exponential, loglogistic, lognormal};

use crate::cases::{bare, law, made};
use crate::faults::Faults;

const ZETA_3: f64 = 1.202_056_903_159_594_3;
const MISSING: &str = "does not exist";

#[test]
fn moments_stop_existing_exactly_at_the_tail_index() {
    let mut faults = Faults::default();
    let first_missing = [
        (law("cauchy:location=5,scale=1e-12"), 1),
        (law("loglogistic:shape=2,scale=1e-50"), 2),
        (law("loglogistic:shape=0.5,scale=1e200"), 1),
        (law("frechet:shape=3,scale=7"), 3),
        (law("burr12:c=8,k=0.5,scale=2"), 4),
        (law("gev:location=0,scale=1,shape=0.5"), 2),
        (law("weibull-loglogistic:shape=3,scale=1,beta=1"), 3),
        (law("cauchy:location=0,scale=1").order_statistic(3, 5).unwrap(), 3),
        (law("loglogistic:shape=1,scale=1").order_statistic(1, 2).unwrap(), 2),
        (made(GammaFrailty::new(exponential()), &[1.0, 0.5]), 2),
        (made(GammaFrailty::new(lognormal()), &[0.0, 1.0, 0.1]), 1),
        (made(Exponentiated::new(loglogistic()), &[2.0, 1.0, 7.0]), 2),
    ];
    for (law, order) in first_missing {
        for law in [&law, &bare(&law)] {
            faults.refused(law.moment(order), MISSING, law);
            faults.refused(law.central_moment(order + 1), MISSING, law);
            faults.require(law.moment(order - 1).is_ok(), law);
        }
    }
    // This tail looks like t^-4.6 at the last double, and gets heavier for ever.
    let creeping = law("weibull-loglogistic:shape=5,scale=1,beta=0.99");
    faults.refused(creeping.mean(), MISSING, &creeping);
    faults.refused(creeping.mean_residual_life(1.0), MISSING, &creeping);
    faults.require(bare(&creeping).mean().is_err(), "a creeping tail without its index");
    faults.refused(law("frechet:shape=0.001,scale=1").mean(), MISSING, "a tail beyond the doubles");
    faults.refused(law("weibull:shape=0.005,scale=1").mean(), "double precision", "a mean that overflows");
    faults.close(law("lognormal:meanlog=0,sdlog=25").mean(), 312.5_f64.exp(), 1e-12, "a wide lognormal law");
}

#[test]
fn moments_just_inside_the_limit_are_found() {
    let mut faults = Faults::default();
    for shape in [1.3, 1.01, 1.0001] {
        let (law, angle) = (made(loglogistic(), &[shape, 1.0]), PI / shape);
        faults.close(law.mean(), angle / angle.sin(), 1e-10, &law);
        faults.close(bare(&law).mean(), angle / angle.sin(), 1e-8, &law);
    }
    let near = made(Mixture::new(loglogistic(), loglogistic()), &[0.5, 2.0, 1.0, 2.01, 1.0]);
    faults.require(near.mean().is_ok() && !near.has_moment(2), &near);
    let gev = law("gev:location=0,scale=1,shape=0.49");
    let variance = (0.02.lgamma().exp() - (2.0 * 0.51.lgamma()).exp()) / 0.49_f64.powi(2);
    faults.close(gev.variance(), variance, 1e-9, &gev);
}

#[test]
fn shapes_do_not_depend_on_scale_or_location() {
    let mut faults = Faults::default();
    let gumbel = [PI * PI / 6.0, 12.0 * 6.0_f64.sqrt() * ZETA_3 / PI.powi(3), 5.4];
    let mut cases = vec![
        (law("normal:mean=1e12,sd=1e-3"), 1e-3, [1.0, 0.0, 3.0]),
        (law("gev:location=-1e12,scale=1e-3,shape=0"), 1e-3, gumbel),
        (law("weibull3:shape=1,scale=0.01,location=1e11"), 0.01, [1.0, 2.0, 9.0]),
        (law("gamma:shape=1e8,rate=1"), 1e4, [1.0, 2e-4, 3.0 + 6e-8]),
        (law("lognormal:meanlog=0,sdlog=1e-6"), 1e-6, [1.0, 3e-6, 3.0]),
        (law("beta:a=1,b=1"), 1.0, [1.0 / 12.0, 0.0, 1.8]),
    ];
    for scale in [1e-150, 1e-80, 1.0, 1e80, 1e150] {
        cases.push((made(exponential(), &[1.0 / scale]), scale, [1.0, 2.0, 9.0]));
        cases.push((law(&format!("gumbel:location=0,scale={scale}")), scale, gumbel));
    }
    for (law, scale, [variance, skewness, kurtosis]) in cases {
        for law in [&law, &bare(&law)] {
            faults.close(law.variance(), variance * scale * scale, 1e-9, law);
            faults.within(law.skewness(), skewness, 1e-9, law);
            faults.close(law.kurtosis(), kurtosis, 1e-9, law);
        }
    }
    faults.refused(law("lognormal:meanlog=0,sdlog=1e-18").variance(), "double precision", "a spike");
    faults.close(
        law("gev:location=0,scale=1e-200,shape=0").mean(),
        1e-200 * EULER_GAMMA,
        1e-10,
        "a tiny mean",
    );
}

#[test]
fn modes_and_densities_at_the_ends() {
    let mut faults = Faults::default();
    let modes = [
        ("lindley:theta=0.25", 3.0),
        ("lindley:theta=2", 0.0),
        ("akash:theta=0.6", 3.0),
        ("beta:a=3,b=0.5", 1.0),
        ("gev:location=1,scale=2,shape=-2", 2.0),
        ("weibull-mixture:weight=0.5,shape1=2,scale1=1e6,shape2=2,scale2=1e-6", 1e-6 * 0.5_f64.sqrt()),
    ];
    for (text, mode) in modes {
        faults.close(law(text).mode(), mode, 1e-10, text);
    }
    let ends = [
        ("weibull3:shape=1,scale=0.5,location=1e6", 1e6, 2.0),
        ("weibull3:shape=0.9,scale=1,location=1e6", 1e6, f64::INFINITY),
        ("weibull:shape=1.001,scale=1", 0.0, 0.0),
        ("beta:a=2,b=1", 1.0, 2.0),
        ("gev:location=-1,scale=1,shape=-1", 0.0, 1.0),
        ("gev:location=-1,scale=2,shape=-2", 0.0, f64::INFINITY),
    ];
    for (text, t, density) in ends {
        faults.close(law(text).pdf(t), density, 1e-8, text);
    }
}

#[test]
fn generating_functions_exist_only_under_light_tails() {
    let mut faults = Faults::default();
    let missing = [
        ("exponential:rate=2", 2.0),
        ("gamma:shape=0.5,rate=1e9", 1e9),
        ("weibull:shape=0.99,scale=1", 1e-4),
        ("lognormal:meanlog=0,sdlog=0.01", 1e-9),
        ("cauchy:location=0,scale=1", -1.0),
    ];
    for (text, s) in missing {
        faults.refused(law(text).moment_generating(s), MISSING, text);
    }
    faults.close(law("exponential:rate=1e9").moment_generating(5e8), 2.0, 1e-14, "a high rate");
    faults.close(bare(&law("exponential:rate=1")).moment_generating(0.99), 100.0, 1e-9, "near the rate");
    faults.close(law("beta:a=1,b=1").moment_generating(1.0), E - 1.0, 1e-10, "the uniform law");
    faults.refused(law("normal:mean=0,sd=1").moment_generating(50.0), "double precision", "an overflow");
}

#[test]
fn characteristic_functions_of_heavy_tails() {
    let mut faults = Faults::default();
    for s in [0.01_f64, 1.0, 8.0] {
        let cauchy = bare(&law("cauchy:location=0,scale=1")).characteristic(s);
        faults.within(cauchy.map(|parts| parts.0), (-s).exp(), 1e-9, "the Cauchy law");
        let (gamma, modulus) = (bare(&law("gamma:shape=0.2,rate=0.01")), (100.0 * s).hypot(1.0).powf(-0.2));
        let expected = modulus * (0.2 * (100.0 * s).atan()).sin();
        faults.within(gamma.characteristic(s).map(|parts| parts.1), expected, 1e-9, &gamma);
    }
}

#[test]
fn hazard_and_residual_life_far_in_the_tail() {
    let mut faults = Faults::default();
    for t in [30.0, 700.0, 2e3, 2e4, 1e6, 1e9, 1e15, 1e100] {
        let (gamma, what) = (law("gamma:shape=2,rate=1"), format_args!("at {t:e}"));
        for gamma in [&gamma, &bare(&gamma)] {
            faults.close(gamma.hazard(t), t / (1.0 + t), 1e-11, what);
            faults.close(gamma.mean_residual_life(t), (2.0 + t) / (1.0 + t), 1e-9, what);
            faults.close(gamma.conditional_sf(t, 2.0), (3.0 + t) / (1.0 + t) / (E * E), 1e-10, what);
        }
        let root = law("weibull:shape=0.5,scale=1");
        faults.close(root.mean_residual_life(t * t), 2.0 * (1.0 + t), 1e-9, what);
        faults.close(law("burr12:c=1,k=3,scale=1").mean_residual_life(t), 0.5 * (1.0 + t), 1e-9, what);
    }
    faults.close(law("cauchy:location=0,scale=1").hazard(1e200), 1e-200, 1e-12, "a power tail");
    faults.close(law("weibull:shape=2,scale=1").hazard(1e200), 2e200, 1e-12, "past an overflow of ln S");
    faults.close(law("normal:mean=0,sd=1").mean_residual_life(1e8), 1e-8, 1e-10, "the normal law");
    faults.close(
        law("normal:mean=1e12,sd=1").mean_residual_life(1e12),
        (2.0 / PI).sqrt(),
        1e-10,
        "a far mean",
    );
    faults.close(law("beta:a=1,b=3").mean_residual_life(0.9), 0.025, 1e-10, "a bounded law");
    faults.refused(
        law("beta:a=1,b=3").mean_residual_life(1.0 - 1e-15),
        "double precision",
        "the last doubles",
    );
    faults.refused(law("beta:a=1,b=3").mean_residual_life(1.0), "the age", "the end of a bounded law");
}
