//! Elementary functions on eight doubles at once, within about two units in the last place.
//!
//! Everything here is `#[inline(always)]`: out of line it would lose the caller's CPU features.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use fearless_simd::{f64x8, prelude::*};

/// ln 2 in two parts, the first short enough that its product with an exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
const TWO_TO_52: f64 = (1_u64 << 52) as f64;
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = 1.5 * TWO_TO_52;
const EXPONENT_BIAS: f64 = 1023.0;

/// 1/2!, 1/3!, ...: the series of (e^r - 1 - r) / r^2.
const EXP_SERIES: [f64; 12] = {
    let mut series = [0.5; 12];
    let (mut k, mut factorial) = (1, 2.0);
    while k < series.len() {
        factorial *= (k + 2) as f64;
        series[k] = 1.0 / factorial;
        k += 1;
    }
    series
};

/// 2/3, 2/5, ...: the series of (2 atanh(s) - 2 s) / s^3 in s^2.
const ATANH_SERIES: [f64; 10] = {
    let mut series = [0.0; 10];
    let mut k = 0;
    while k < series.len() {
        series[k] = 2.0 / (2 * k + 3) as f64;
        k += 1;
    }
    series
};

#[inline(always)]
fn splat<S: Simd>(like: f64x8<S>, value: f64) -> f64x8<S> {
    f64x8::splat(like.simd, value)
}

/// Even and odd terms form two chains, which halves the latency. `N` is even.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, coefficients: &[f64; N]) -> f64x8<S> {
    let square = x * x;
    let (mut even, mut odd) = (splat(x, coefficients[N - 2]), splat(x, coefficients[N - 1]));
    for pair in (0..N / 2 - 1).rev() {
        even = even.mul_add(square, coefficients[2 * pair]);
        odd = odd.mul_add(square, coefficients[2 * pair + 1]);
    }
    odd.mul_add(x, even)
}

/// Splits e^x into 2^k (1 + q), and returns k + `ROUNDER` + `EXPONENT_BIAS` and q.
#[inline(always)]
fn reduce<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let biased = x.mul_add(LOG2_E, ROUNDER + EXPONENT_BIAS);
    let k = biased - (ROUNDER + EXPONENT_BIAS);
    let r = k.mul_add(-LN_2_LOW, k.mul_add(-LN_2_HIGH, x));
    (biased, (r * r).mul_add(polynomial(r, &EXP_SERIES), r))
}

#[inline(always)]
fn power_of_two<S: Simd>(biased: f64x8<S>) -> f64x8<S> {
    f64x8::from_bits(biased.to_bits() << 52)
}

/// e^x and e^x - 1.
#[inline(always)]
pub(super) fn exp_and_m1<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    // Both paths give the same bits, so a lane does not depend on its neighbours.
    if x.abs().simd_lt(700.0).all_true() {
        let (biased, q) = reduce(x);
        let scale = power_of_two(biased);
        return (q.mul_add(scale, scale), q.mul_add(scale, scale - 1.0));
    }
    let x = x.simd_gt(710.0).select(splat(x, 710.0), x.simd_lt(-746.0).select(splat(x, -746.0), x));
    let (biased, q) = reduce(x);
    // 2^k comes in two factors, so that overflow and subnormal results round correctly.
    let k = biased - (ROUNDER + EXPONENT_BIAS);
    let half = k.mul_add(0.5, ROUNDER + EXPONENT_BIAS);
    let (first, second) = (power_of_two(half), power_of_two(biased - half + (ROUNDER + EXPONENT_BIAS)));
    let (exp, scale) = (q.mul_add(first, first) * second, first * second);
    (exp, x.simd_lt(700.0).select(q.mul_add(scale, scale - 1.0), exp))
}

/// The logarithm of a normal, positive and finite x, less `bias` - `EXPONENT_BIAS` times ln 2.
#[inline(always)]
fn ln_of_normal<S: Simd>(x: f64x8<S>, bias: f64x8<S>) -> f64x8<S> {
    const ROOT_HALF: u64 = FRAC_1_SQRT_2.to_bits();
    // x = 2^k (1 + f), with 1 + f between the roots of 1/2 and 2.
    let bits = x.to_bits() + (1.0_f64.to_bits() - ROOT_HALF);
    let k = f64x8::from_bits((bits >> 52) | TWO_TO_52.to_bits()) - (bias + TWO_TO_52);
    let f = f64x8::from_bits((bits & ((1_u64 << 52) - 1)) + ROOT_HALF) - 1.0;
    let s = f / (f + 2.0);
    let rest = (s * s).mul_sub(polynomial(s * s, &ATANH_SERIES), f);
    k.mul_add(LN_2_HIGH, f + s.mul_add(rest, k * LN_2_LOW))
}

#[inline(always)]
pub(super) fn ln<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    if (x.simd_ge(f64::MIN_POSITIVE) & x.simd_lt(f64::INFINITY)).all_true() {
        return ln_of_normal(x, splat(x, EXPONENT_BIAS));
    }
    let subnormal = x.simd_lt(f64::MIN_POSITIVE);
    let bias = subnormal.select(splat(x, EXPONENT_BIAS + 52.0), splat(x, EXPONENT_BIAS));
    let y = ln_of_normal(subnormal.select(x * TWO_TO_52, x), bias);
    let at_most_zero = x.simd_eq(0.0).select(splat(x, f64::NEG_INFINITY), splat(x, f64::NAN));
    x.simd_gt(0.0).select(x.simd_lt(f64::INFINITY).select(y, x), at_most_zero)
}

#[inline(always)]
pub(super) fn ln_1p<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let sum = x + 1.0;
    let rounded_away = (x - (sum - 1.0)) / sum;
    ln(sum) + (sum.simd_gt(0.0) & sum.simd_lt(1e300)).select(rounded_away, splat(x, 0.0))
}

/// ln(1 - e^x) and 1 / (e^-x - 1).
#[inline(always)]
pub(super) fn ln_1m_exp<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let (exp, m1) = exp_and_m1(x);
    let rest = splat(x, 0.0) - m1;
    let reciprocal = splat(x, 1.0) / rest;
    let rounded_away = exp.simd_lt(0.5).select((m1 + 1.0 - exp) * reciprocal, splat(x, 0.0));
    (ln(rest) + rounded_away, exp * reciprocal)
}

/// ln(e^x + e^y), and the shares of the two terms in the sum.
#[inline(always)]
pub(super) fn ln_add_exp<S: Simd>(x: f64x8<S>, y: f64x8<S>) -> [f64x8<S>; 3] {
    let ratio = exp_and_m1(x.simd_eq(y).select(splat(x, 0.0), -(x - y).abs())).0;
    let (sum, x_is_less) = (ratio + 1.0, x.simd_lt(y));
    let large = splat(x, 1.0) / sum;
    let small = ratio * large;
    let gain = (ratio - (sum - 1.0)).mul_add(large, ln_of_normal(sum, splat(x, EXPONENT_BIAS)));
    [x_is_less.select(y, x) + gain, x_is_less.select(small, large), x_is_less.select(large, small)]
}
