//! The density, tails, hazard, quantiles and draws of each law agree with one another.

use lifedist_core::numeric::integrate;
use lifedist_core::random::stream;
use lifedist_core::{Family, Tails};
use lifedist_models::by_name;

use crate::cases::{LAWS, at, bare, resolution};
use crate::faults::Faults;

const LN_ODDS: [f64; 12] = [-200.0, -60.0, -30.0, -9.0, -3.0, -0.5, 0.4, 2.0, 8.0, 30.0, 60.0, 200.0];

#[test]
fn the_density_integrates_to_the_cdf() {
    let mut faults = Faults::default();
    for (law, ln_odds) in LAWS.iter().flat_map(|law| LN_ODDS.map(|s| (law, s))) {
        let times = [0.0, 0.5, 1.0, 1.5, 2.0].map(|step| at(law, ln_odds + step));
        let blur = resolution(law, times[0]) + resolution(law, times[4]);
        if blur < 1e-8 {
            let ln_mass = law.ln_tails(times[0]).unwrap().ln_between(law.ln_tails(times[4]).unwrap());
            let share = integrate(|t| (law.ln_pdf(t).unwrap() - ln_mass).exp(), &times);
            faults.close(share, 1.0, 1e-9 + blur, format_args!("{law} from {ln_odds}"));
        }
    }
}

#[test]
fn quantiles_round_trip_and_the_tails_sum_to_one() {
    let mut faults = Faults::default();
    for law in LAWS.iter() {
        for law in [law, &bare(law)] {
            for ln_odds in LN_ODDS {
                let (t, what) = (at(law, ln_odds), format_args!("{law} at {ln_odds}"));
                let (tails, blur) = (law.ln_tails(t).unwrap(), resolution(law, t));
                faults.within(Ok(tails.cdf() + tails.sf()), 1.0, 1e-14, what);
                if blur.is_finite() {
                    faults.within(Ok(tails.ln_odds()), ln_odds, 1e-11 * ln_odds.abs().max(1.0) + blur, what);
                    faults.close(
                        Ok(-tails.ln_cdf.max(tails.ln_sf)),
                        -(-tails.cdf().min(tails.sf())).ln_1p(),
                        1e-12,
                        what,
                    );
                } else {
                    // The quantile may be at an end only if the true one is as near as a double can be.
                    let inner = t.clamp(-1e308, 1e308);
                    let inner = inner - ln_odds.signum() * (4e-15 * inner.abs()).max(1e-304);
                    faults.require(law.ln_tails(inner).unwrap().ln_odds().abs() <= ln_odds.abs(), what);
                }
            }
        }
    }
}

#[test]
fn the_hazard_is_the_slope_of_the_cumulative_hazard() {
    let mut faults = Faults::default();
    for law in LAWS.iter() {
        for ln_odds in [-30.0, -1.0, 3.0, 90.0, 790.0, 810.0, 2e3, 1e7, 1e14] {
            let t = at(law, ln_odds);
            let step = 1e-5 * (at(law, 1.5 * ln_odds) - t).abs().min(t.abs()).min(t - law.ends().0);
            if !(t.abs() < 1e300 && step > 1e-9 * t.abs() && resolution(law, t).is_finite()) {
                continue;
            }
            let [below, above] = [t - step, t + step].map(|t| law.cumulative_hazard(t).unwrap());
            let (slope, what) = ((above - below) / (2.0 * step), format_args!("{law} at {ln_odds}"));
            faults.close(law.hazard(t), slope, 1e-6, what);
            faults.close(bare(law).hazard(t), slope, 1e-6, format_args!("bare {what}"));
            if ln_odds < 1e4 {
                faults.close(
                    Ok(law.model().ln_hazard(law.values(), t).exp()),
                    slope,
                    1e-6,
                    format_args!("formula of {what}"),
                );
            }
        }
    }
}

#[test]
fn draws_follow_the_law() {
    let mut faults = Faults::default();
    for (index, law) in (0..).zip(LAWS.iter()) {
        let has_own_method = law.model().draw(law.values(), &mut stream(0, 0)).is_some();
        let draws = law.draw_many(if has_own_method { 20_000 } else { 300 }, &mut stream(7, index)).unwrap();
        faults.require(draws.iter().all(|&t| t > law.ends().0 && t < law.ends().1), law);
        faults.drawn_from(law, draws);
    }
}

#[test]
fn edges_infinities_and_nan_behave() {
    let mut faults = Faults::default();
    for law in LAWS.iter() {
        let (lower, upper) = law.ends();
        let outside = [(lower, 0.0), (lower - 1.0, 0.0), (upper, 1.0), (upper + 1.0, 1.0)];
        for (t, cdf) in outside.into_iter().chain([(f64::NEG_INFINITY, 0.0), (f64::INFINITY, 1.0)]) {
            faults.require(law.cdf(t) == Ok(cdf) && law.sf(t) == Ok(1.0 - cdf), format_args!("{law} at {t}"));
            let is_end = t.is_finite() && (t == lower || t == upper);
            faults.require(
                law.pdf(t).is_ok_and(|f| f == 0.0 || is_end && f > 0.0),
                format_args!("pdf of {law} at {t}"),
            );
        }
        faults.require(law.quantile(0.0) == Ok(lower) && law.quantile(1.0) == Ok(upper), law);
        let sizes = [5e-324, 1e-300, 1e-100, 1e-9, 0.5, 1.0_f64.next_down(), 1e9, 1e100, 1e300, f64::MAX];
        let mut before = Tails::<f64>::below_support();
        for t in sizes.iter().rev().map(|t| -t).chain(sizes) {
            let (tails, ln_pdf) = (law.ln_tails(t), law.ln_pdf(t));
            let in_order =
                tails.as_ref().is_ok_and(|now| now.ln_cdf >= before.ln_cdf && now.ln_sf <= before.ln_sf);
            let holds = in_order && ln_pdf.as_ref().is_ok_and(|&ln| ln < f64::INFINITY);
            // A generator may admit that an argument of its base has left the doubles.
            let is_excused = !(1e-300..=1e300).contains(&t.abs()) && by_name(law.model().name()).is_err();
            let holds = holds || (is_excused && (tails.is_err() || ln_pdf.is_err()));
            faults.require(holds, format_args!("{law} at {t:e}: {tails:?}, {ln_pdf:?}"));
            before = tails.unwrap_or(before);
        }
        let nan = f64::NAN;
        for result in
            [law.pdf(nan), law.cdf(nan), law.hazard(nan), law.quantile(nan), law.mean_residual_life(nan)]
        {
            faults.refused(result, "NaN", law);
        }
        faults.refused(law.quantile(1.5), "probability", law);
        faults.refused(law.reliable_life(-0.1), "reliability", law);
    }
}
