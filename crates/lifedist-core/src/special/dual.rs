//! A scalar second-order jet, for special functions whose loops depend on the data.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{LN_SQRT_2PI, STIRLING, STIRLING_FROM};
use crate::Real;

/// A value with its gradient and Hessian in `N` variables. `N = 0` is the plain value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<const N: usize> {
    pub value: f64,
    pub gradient: [f64; N],
    pub hessian: [[f64; N]; N],
}

impl<const N: usize> Dual<N> {
    pub fn constant(value: f64) -> Self {
        Self { value, gradient: [0.0; N], hessian: [[0.0; N]; N] }
    }

    /// Variable number `index`, or a constant if there are not that many.
    pub fn variable(value: f64, index: usize) -> Self {
        Self { gradient: from_fn(|i| f64::from(i == index)), ..Self::constant(value) }
    }

    /// Applies a function, given with its first two derivatives at `self.value`.
    #[inline]
    pub fn chain(self, [value, slope, curvature]: [f64; 3]) -> Self {
        let g = self.gradient;
        Self {
            value,
            gradient: g.map(|g| slope * g),
            hessian: from_fn(|i| from_fn(|j| curvature * g[i] * g[j] + slope * self.hessian[i][j])),
        }
    }

    #[inline]
    pub fn recip(self) -> Self {
        let r = 1.0 / self.value;
        self.chain([r, -r * r, 2.0 * r * r * r])
    }

    pub fn exp(self) -> Self {
        self.chain([self.value.exp(); 3])
    }

    pub fn exp_m1(self) -> Self {
        Self { value: self.value.exp_m1(), ..self.exp() }
    }

    pub fn ln(self) -> Self {
        let r = 1.0 / self.value;
        self.chain([self.value.ln(), r, -r * r])
    }

    pub fn ln_1p(self) -> Self {
        let r = 1.0 / (1.0 + self.value);
        self.chain([self.value.ln_1p(), r, -r * r])
    }

    pub fn ln_1m_exp(self) -> Self {
        let r = 1.0 / (-self.value).exp_m1();
        self.chain([self.value.ln_1m_exp(), -r, -r * (1.0 + r)])
    }

    pub fn ln_1p_exp(self) -> Self {
        let (p, q) = (self.value.logistic(), (-self.value).logistic());
        self.chain([self.value.ln_1p_exp(), p, p * q])
    }

    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain([root, 0.5 / root, -0.25 / (root * self.value)])
    }

    pub fn polynomial(self, coefficients: &[f64]) -> Self {
        coefficients.iter().rev().fold(Self::constant(0.0), |sum, &c| sum * self + c)
    }

    pub fn ln_gamma(self) -> Self {
        if N == 0 {
            return Self::constant(super::ln_gamma(self.value));
        }
        self.chain(super::ln_gamma_and_slopes(self.value))
    }

    /// As [`Real::lgamma_excess`].
    pub fn ln_gamma_excess(self) -> Self {
        if self.value < STIRLING_FROM {
            return self.ln_gamma() - self * self.ln() + self;
        }
        let r = self.recip();
        r * (r * r).polynomial(&STIRLING) - self.ln() * 0.5 + LN_SQRT_2PI
    }

    /// ln(Γ(x + `by`) / Γ(x)), with full relative accuracy however small `by` is.
    pub fn ln_gamma_rise(self, by: Self) -> Self {
        let (mut x, mut total) = (self, Self::constant(0.0));
        while x.value < STIRLING_FROM {
            (x, total) = (x + 1.0, total - (by / x).ln_1p());
        }
        let (growth, r) = ((by / x).ln_1p(), x.recip());
        let mut power = r;
        for (k, coefficient) in STIRLING.into_iter().enumerate() {
            total = total + power * (growth * -(2.0 * k as f64 + 1.0)).exp_m1() * coefficient;
            power = power * r * r;
        }
        total + (x + by + -0.5) * growth - by + by * x.ln()
    }

    /// Whether adding `self` leaves `total` unchanged. The derivatives of a series converge later
    /// than its value, so they are tested too.
    #[inline]
    pub fn is_negligible_beside(self, total: Self) -> bool {
        let small = |part: f64, whole: f64| part.abs() <= 2e-16 * (whole.abs() + total.value.abs());
        small(2.0 * self.value, total.value)
            && (0..N).all(|i| small(self.gradient[i], total.gradient[i]))
            && (0..N).all(|i| small(self.hessian[i][i], total.hessian[i][i]))
    }

    /// The value, the gradient, then the lower triangle of the Hessian by rows.
    pub fn write_to(self, parts: &mut [f64]) {
        let triangle = (0..N).flat_map(|i| (0..=i).map(move |j| self.hessian[i][j]));
        let all = std::iter::once(self.value).chain(self.gradient).chain(triangle);
        parts.iter_mut().zip(all).for_each(|(part, value)| *part = value);
    }
}

/// Below this shape, a cdf is close to 1 well before its mean, and needs a form of its own.
pub(super) const SMALL_SHAPE: f64 = 0.05;

/// ln(1 + a (c_1 / (a + 1) + c_2 / (a + 2) + ...)), where c_0 = 1 and `ratio(k)` is c_k / c_(k-1).
pub(super) fn small_shape_series<const N: usize>(a: Dual<N>, ratio: impl Fn(f64) -> Dual<N>) -> Dual<N> {
    let (mut c, mut total) = (Dual::constant(1.0), Dual::constant(0.0));
    for k in (1..200).map(f64::from) {
        c = c * ratio(k);
        total = total + c / (a + k);
        if c.is_negligible_beside(total) {
            break;
        }
    }
    (a * total).ln_1p()
}

/// Enough for shapes up to about 1e9; past that a continued fraction gives NaN.
const MOST_TERMS: u32 = 50_000;

/// 1 / (first + a_1 / (b_1 + a_2 / (b_2 + ...))) by Steed's method, where `term(k)` is (a_k, b_k).
/// It sums differences of convergents, which fall to zero with their derivatives.
pub(super) fn continued_fraction<const N: usize>(
    first: Dual<N>,
    term: impl Fn(f64) -> (Dual<N>, Dual<N>),
) -> Dual<N> {
    let mut ratio = first.recip();
    let (mut change, mut total) = (ratio, ratio);
    for k in 1..MOST_TERMS {
        let (a, b) = term(f64::from(k));
        let carried = a * ratio;
        ratio = (b + carried).recip();
        change = -(change * carried * ratio);
        total = total + change;
        if change.is_negligible_beside(total) || total.value.is_nan() {
            return total;
        }
    }
    Dual::constant(f64::NAN)
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: from_fn(|i| self.gradient[i] + other.gradient[i]),
            hessian: from_fn(|i| from_fn(|j| self.hessian[i][j] + other.hessian[i][j])),
        }
    }
}

impl<const N: usize> Mul for Dual<N> {
    type Output = Self;
    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule adds")]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let cross = |i: usize, j: usize| a.gradient[i] * b.gradient[j] + a.gradient[j] * b.gradient[i];
        Self {
            value: a.value * b.value,
            gradient: from_fn(|i| a.value * b.gradient[i] + b.value * a.gradient[i]),
            hessian: from_fn(|i| {
                from_fn(|j| cross(i, j) + a.value * b.hessian[i][j] + b.value * a.hessian[i][j])
            }),
        }
    }
}

impl<const N: usize> Add<f64> for Dual<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: f64) -> Self {
        Self { value: self.value + other, ..self }
    }
}

impl<const N: usize> Mul<f64> for Dual<N> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            gradient: self.gradient.map(|g| g * factor),
            hessian: self.hessian.map(|row| row.map(|h| h * factor)),
        }
    }
}

impl<const N: usize> Neg for Dual<N> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Div for Dual<N> {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Mul::mul(self, other.recip())
    }
}
