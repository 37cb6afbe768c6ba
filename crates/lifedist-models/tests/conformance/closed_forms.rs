//! Each closed form agrees with the numerical route, and that route works for every ordinary law.

use lifedist_core::numeric::integrate;
use lifedist_core::{Error, Family, Law, Result};

use lifedist_core::{Description, Real, Sketch, Support, Tails};

use crate::cases::{LAWS, at, bare};
use crate::faults::Faults;

/// Both routes give the same number, to 1e-8 of it plus `floor`, or agree that there is none.
fn compare(faults: &mut Faults, law: &Law, what: &str, floor: f64, property: impl Fn(&Law) -> Result<f64>) {
    match (property(law), property(&bare(law))) {
        (Err(Error::DoesNotExist(_)), Err(Error::DoesNotExist(_))) => {}
        (Ok(own), plain) => {
            faults.within(plain, own, 1e-8 * (own.abs() + floor), format_args!("{what} of {law}"))
        }
        (own, plain) => faults.require(false, format_args!("{what} of {law}: {own:?} and {plain:?}")),
    }
}

/// Survival weighting is slow, and has no closed form to compare.
fn laws() -> impl Iterator<Item = &'static Law> {
    LAWS.iter().filter(|law| !law.model().name().starts_with("survival-weighted"))
}

/// A tail that is heavier than any power can be told from a power only by the family's own index.
fn measurable_laws() -> impl Iterator<Item = &'static Law> {
    laws().filter(|law| law.model().tail_index(law.values()) != Some(0.0))
}

fn spread(law: &Law) -> f64 {
    at(law, 1.0) - at(law, -1.0)
}

#[test]
fn moments() {
    let mut faults = Faults::default();
    for law in measurable_laws() {
        compare(&mut faults, law, "mean", spread(law), Law::mean);
        compare(&mut faults, law, "third moment", 0.0, |law| law.moment(3));
        compare(&mut faults, law, "variance", 0.0, Law::variance);
        compare(&mut faults, law, "kurtosis", 0.0, Law::kurtosis);
    }
}

/// Without a closed form `compare` sets the numerical route beside itself. That route integrates
/// quantiles, so this integrates the tails: by parts, E (T - m)^k is the integral of
/// k (t - m)^(k - 1) times S above m, and times -F below it.
#[test]
fn moments_agree_with_integrals_of_the_tails() {
    let mut faults = Faults::default();
    // The eighth moment makes the fourth negligible past the last break.
    for law in measurable_laws().filter(|law| law.has_moment(8)) {
        let mean = law.mean().unwrap();
        let mut breaks = Vec::from_iter((-50..=50).map(|k| at(law, 4.0 * f64::from(k))).chain([mean]));
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let part = |k: i32, tail: fn(Tails) -> f64, breaks: &[f64]| {
            let integrand = |t: f64| f64::from(k) * (t - mean).powi(k - 1) * tail(law.ln_tails(t).unwrap());
            integrate(integrand, breaks).unwrap()
        };
        let middle = breaks.partition_point(|&t| t < mean);
        let [first, second, fourth] = [1, 2, 4]
            .map(|k| part(k, Tails::sf, &breaks[middle..]) - part(k, Tails::cdf, &breaks[..=middle]));
        faults.within(Ok(first), 0.0, 1e-8 * spread(law), format_args!("mean of {law}"));
        faults.close(law.variance(), second, 1e-8, format_args!("variance of {law}"));
        faults.close(law.kurtosis(), fourth / second.powi(2), 1e-8, format_args!("kurtosis of {law}"));
    }
}

#[test]
fn modes() {
    let mut faults = Faults::default();
    for law in laws() {
        compare(&mut faults, law, "mode", spread(law), Law::mode);
        let highest =
            (-40..40).map(|k| law.ln_pdf(at(law, 0.2 * f64::from(k))).unwrap()).fold(f64::MIN, f64::max);
        let height = law.mode().and_then(|mode| law.ln_pdf(mode));
        faults.require(height.is_ok_and(|height| height >= highest - 1e-9), format_args!("height of {law}"));
    }
}

#[test]
fn mean_residual_lives() {
    let mut faults = Faults::default();
    for law in measurable_laws() {
        for ln_odds in [-2.0, 7.0] {
            compare(&mut faults, law, "residual life", 0.0, |law| law.mean_residual_life(at(law, ln_odds)));
        }
    }
}

#[test]
fn generating_and_characteristic_functions() {
    let mut faults = Faults::default();
    for law in laws().step_by(2) {
        let s = (at(law, 5.0) - at(law, -5.0)).recip();
        for s in [-s, s] {
            compare(&mut faults, law, "generating function", 0.0, |law| law.moment_generating(s));
        }
        let s = spread(law).recip();
        compare(&mut faults, law, "real part", 1.0, |law| Ok(law.characteristic(s)?.0));
        compare(&mut faults, law, "imaginary part", 1.0, |law| Ok(law.characteristic(-s)?.1));
    }
}

/// The exponential law, with the slip of this number.
struct Slipped(u8);

impl Family for Slipped {
    fn describe(&self) -> Description {
        Description::new("slipped", Support::Positive).with_positive(["rate"])
    }
    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        if self.0 == 1 { -p[0] * t } else { p[0].ln() - p[0] * t }
    }
    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        if self.0 == 2 { Tails::from_ln_cdf(-p[0] * t) } else { Tails::from_ln_sf(-p[0] * t) }
    }
    fn starts(&self, _: &Sketch) -> Vec<Vec<f64>> {
        vec![vec![1.0]]
    }
    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        (self.0 == 3).then(|| -tails.ln_sf * p[0])
    }
}

#[test]
fn a_slip_in_a_formula_is_found_and_no_law_here_has_one() {
    assert_eq!(
        [0, 1, 2, 3].map(|slip| crate::cases::made(Slipped(slip), &[1.01]).check_formulas().is_ok()),
        [true, false, false, false]
    );
    crate::cases::LAWS.iter().for_each(|law| law.check_formulas().unwrap());
}

#[test]
fn quick_draws_are_the_usual_ones_to_rounding() {
    let mut faults = Faults::default();
    let stream = || lifedist_core::random::stream(1, 0);
    for law in LAWS.iter() {
        let (Ok(usual), Ok(quick)) =
            (law.draw_many(131, &mut stream()), law.draw_quickly(131, &mut stream()))
        else {
            continue;
        };
        usual.into_iter().zip(quick).for_each(|(usual, quick)| faults.close(Ok(quick), usual, 1e-13, law));
    }
}
