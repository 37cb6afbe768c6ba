//! Elementary functions on a block of rows, within about two units in the last place.
//!
//! Each is a few short loops, since the processor overlaps the groups of a short loop but not those
//! of a long one. The length of the results sets the number of groups.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use fearless_simd::{f64x8, prelude::*};

pub(super) const WIDTH: usize = 8;
/// The groups in a block: enough to hide the cost of choosing each step, and few enough to stay in
/// the first-level cache.
pub(super) const GROUPS: usize = 16;
pub(super) type Group = [f64; WIDTH];

/// ln 2 in two parts, the first short enough that its product with an exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
const TWO_TO_52: f64 = (1_u64 << 52) as f64;
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = 1.5 * TWO_TO_52;
const EXPONENT_BIAS: f64 = 1023.0;

/// The Chebyshev interpolant of (e^r - 1 - r) / r^2 for |r| <= ln(2) / 2, by mpmath's `chebyfit`.
const EXP_POLYNOMIAL: [f64; 10] = [
    0.500_000_000_000_000_1,
    0.166_666_666_666_666_69,
    0.041_666_666_666_624_13,
    0.008_333_333_333_330_062,
    0.001_388_888_891_721_371_7,
    0.000_198_412_698_630_536_18,
    2.480_152_129_595_437_6e-5,
    2.755_726_845_999_706_4e-6,
    2.762_008_844_540_974_6e-7,
    2.510_038_549_551_032e-8,
];

/// The same for (2 atanh(s) - 2 s) / s^3 in s^2, for |s| <= 3 - sqrt(8).
const ATANH_POLYNOMIAL: [f64; 7] = [
    0.666_666_666_666_667,
    0.399_999_999_998_994_44,
    0.285_714_286_260_032_7,
    0.222_222_111_302_598_78,
    0.181_828_894_556_749_47,
    0.153_317_106_182_107_73,
    0.146_165_854_248_886_23,
];

/// Runs `$body` on the groups of the named slices. All of it is inlined into a closure that has the
/// CPU features, so each function here is compiled once for each instruction set.
macro_rules! each {
    ($simd:ident, $count:expr, |$($name:ident),+| -> [$($result:ident),+] $body:expr) => {{
        let count = $count;
        $simd.vectorize(#[inline(always)] || {
            for group in 0..count.min(GROUPS) {
                let mut values = {
                    $(let $name = f64x8::load_array($simd, $name[..count][group]);)+
                    $body
                }.into_iter();
                $(if let Some(value) = values.next() {
                    $result[..count][group] = value.to_array();
                })+
            }
        })
    }};
}

#[inline(always)]
fn splat<S: Simd>(like: f64x8<S>, value: f64) -> f64x8<S> {
    f64x8::splat(like.simd, value)
}

/// Even and odd terms form two chains, which halves the latency.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, coefficients: &[f64; N]) -> f64x8<S> {
    let square = x * x;
    let (mut ahead, mut behind) = (splat(x, coefficients[N - 1]), splat(x, coefficients[N - 2]));
    for k in (0..N - 2).rev() {
        (ahead, behind) = (behind, ahead.mul_add(square, coefficients[k]));
    }
    ahead.mul_add(x, behind)
}

/// Whether every value is strictly between the bounds.
#[inline(always)]
pub(super) fn all_between<S: Simd>(simd: S, values: &[Group], low: f64, high: f64) -> bool {
    let mut holds = f64x8::splat(simd, low).simd_lt(high);
    for &group in values {
        let x = f64x8::load_array(simd, group);
        holds &= x.simd_gt(low) & x.simd_lt(high);
    }
    holds.all_true()
}

/// Splits e^x into 2^k (1 + q), and returns k + `ROUNDER` + `EXPONENT_BIAS` and q.
#[inline(always)]
fn reduce<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let biased = x.mul_add(LOG2_E, ROUNDER + EXPONENT_BIAS);
    let k = biased - (ROUNDER + EXPONENT_BIAS);
    let r = k.mul_add(-LN_2_LOW, k.mul_add(-LN_2_HIGH, x));
    (biased, (r * r).mul_add(polynomial(r, &EXP_POLYNOMIAL), r))
}

#[inline(always)]
fn power_of_two<S: Simd>(biased: f64x8<S>) -> f64x8<S> {
    f64x8::from_bits(biased.to_bits() << 52)
}

/// Below this size of x, e^x is a normal number.
const MODERATE: f64 = 700.0;

/// e^x and e^x - 1.
#[inline(always)]
fn exp_of_moderate<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    let (biased, q) = reduce(x);
    let scale = power_of_two(biased);
    [q.mul_add(scale, scale), q.mul_add(scale, scale - 1.0)]
}

/// Where both apply it gives the same bits, so a lane does not depend on its neighbours.
#[inline(always)]
fn exp_of_any<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    let x = x.simd_gt(710.0).select(splat(x, 710.0), x.simd_lt(-746.0).select(splat(x, -746.0), x));
    let (biased, q) = reduce(x);
    // 2^k comes in two factors, so that overflow and subnormal results round correctly.
    let k = biased - (ROUNDER + EXPONENT_BIAS);
    let half = k.mul_add(0.5, ROUNDER + EXPONENT_BIAS);
    let (first, second) = (power_of_two(half), power_of_two(biased - half + (ROUNDER + EXPONENT_BIAS)));
    let (exp, scale) = (q.mul_add(first, first) * second, first * second);
    [exp, x.simd_lt(MODERATE).select(q.mul_add(scale, scale - 1.0), exp)]
}

#[inline(always)]
pub(super) fn exp<S: Simd>(simd: S, x: &[Group], exp: &mut [Group]) {
    if all_between(simd, &x[..exp.len()], -MODERATE, MODERATE) {
        each!(simd, exp.len(), |x| -> [exp] exp_of_moderate(x));
    } else {
        each!(simd, exp.len(), |x| -> [exp] exp_of_any(x));
    }
}

/// e^x and e^x - 1.
#[inline(always)]
pub(super) fn exp_and_m1<S: Simd>(simd: S, x: &[Group], exp: &mut [Group], m1: &mut [Group]) {
    if all_between(simd, &x[..exp.len()], -MODERATE, MODERATE) {
        each!(simd, exp.len(), |x| -> [exp, m1] exp_of_moderate(x));
    } else {
        each!(simd, exp.len(), |x| -> [exp, m1] exp_of_any(x));
    }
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
    let rest = (s * s).mul_sub(polynomial(s * s, &ATANH_POLYNOMIAL), f);
    k.mul_add(LN_2_HIGH, f + s.mul_add(rest, k * LN_2_LOW))
}

#[inline(always)]
fn ln_of_any<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let subnormal = x.simd_lt(f64::MIN_POSITIVE);
    let bias = subnormal.select(splat(x, EXPONENT_BIAS + 52.0), splat(x, EXPONENT_BIAS));
    let y = ln_of_normal(subnormal.select(x * TWO_TO_52, x), bias);
    let at_most_zero = x.simd_eq(0.0).select(splat(x, f64::NEG_INFINITY), splat(x, f64::NAN));
    x.simd_gt(0.0).select(x.simd_lt(f64::INFINITY).select(y, x), at_most_zero)
}

#[inline(always)]
pub(super) fn ln<S: Simd>(simd: S, x: &[Group], ln: &mut [Group]) {
    if all_between(simd, &x[..ln.len()], f64::MIN_POSITIVE, f64::INFINITY) {
        each!(simd, ln.len(), |x| -> [ln] [ln_of_normal(x, splat(x, EXPONENT_BIAS))]);
    } else {
        each!(simd, ln.len(), |x| -> [ln] [ln_of_any(x)]);
    }
}

#[inline(always)]
pub(super) fn ln_1p<S: Simd>(simd: S, x: &[Group], value: &mut [Group], sum: &mut [Group]) {
    each!(simd, value.len(), |x| -> [sum] [x + 1.0]);
    ln(simd, sum, value);
    each!(simd, value.len(), |x, sum, value| -> [value] {
        let rounded_away = (x - (sum - 1.0)) / sum;
        [value + (sum.simd_gt(0.0) & sum.simd_lt(1e300)).select(rounded_away, splat(x, 0.0))]
    });
}

/// Gives ln(1 - e^x) and 1 / (e^-x - 1), and uses a third slice as scratch space.
#[inline(always)]
pub(super) fn ln_1m_exp<S: Simd>(simd: S, x: &[Group], [value, odds, rest]: [&mut [Group]; 3]) {
    // The two divisions are in different loops, where other work hides them.
    if all_between(simd, &x[..value.len()], -MODERATE, -f64::MIN_POSITIVE) {
        each!(simd, value.len(), |x| -> [value, odds, rest] complement(exp_of_moderate(x)));
        each!(simd, value.len(), |value, rest| -> [value] [ln_of_normal(rest, splat(rest, EXPONENT_BIAS)) + value]);
    } else {
        each!(simd, value.len(), |x| -> [value, odds, rest] complement(exp_of_any(x)));
        each!(simd, value.len(), |value, rest| -> [value] [ln_of_any(rest) + value]);
    }
}

/// From e^x and e^x - 1: what ln(1 - e^x) loses by the rounding of its argument, the odds, and that argument.
#[inline(always)]
fn complement<S: Simd>([exp, m1]: [f64x8<S>; 2]) -> [f64x8<S>; 3] {
    let rest = splat(exp, 0.0) - m1;
    let reciprocal = splat(rest, 1.0) / rest;
    let rounded_away =
        exp.simd_lt(0.5).select((splat(rest, 1.0) - rest - exp) * reciprocal, splat(rest, 0.0));
    [rounded_away, exp * reciprocal, rest]
}

/// From x - y in the last slice: what ln(e^x + e^y) adds to the larger, and the shares of the two terms.
#[inline(always)]
pub(super) fn gain_and_shares<S: Simd>(simd: S, [gain, ratio, gap]: [&mut [Group]; 3]) {
    each!(simd, gain.len(), |gap| -> [gain] [-gap.abs()]);
    exp(simd, gain, ratio);
    each!(simd, gain.len(), |ratio| -> [gain] [ln_of_normal(ratio + 1.0, splat(ratio, EXPONENT_BIAS))]);
    each!(simd, gain.len(), |gain, ratio, gap| -> [gain, ratio, gap] {
        let (sum, x_is_less) = (ratio + 1.0, gap.simd_lt(0.0));
        let large = splat(sum, 1.0) / sum;
        let small = ratio * large;
        [(ratio - (sum - 1.0)).mul_add(large, gain), x_is_less.select(small, large), x_is_less.select(large, small)]
    });
}

/// The sums of w x^j e^(`tilt` x) for j from 0 to 3. No exponent may be positive.
#[inline(always)]
pub(super) fn tilted_sums<S: Simd>(simd: S, x: &[Group], weights: &[Group], tilt: f64) -> [f64; 4] {
    let mut sums = [f64x8::splat(simd, 0.0); 4];
    for (&x, &weights) in x.iter().zip(weights) {
        let x = f64x8::load_array(simd, x);
        let mut term = f64x8::load_array(simd, weights) * exp_of_moderate((x * tilt).max(-MODERATE))[0];
        for sum in &mut sums {
            (*sum, term) = (*sum + term, term * x);
        }
    }
    [sums[0].reduce_sum(), sums[1].reduce_sum(), sums[2].reduce_sum(), sums[3].reduce_sum()]
}
