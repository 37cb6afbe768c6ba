//! Polynomials that stand in for smooth functions whose every value takes a pass over a large fleet.

use std::f64::consts::PI;

/// Degrees are tried from the first, doubling up to the last.
const DEGREES: (usize, usize) = (16, 256);

/// The polynomial through a function's values at Chebyshev's points of a span.
pub(super) struct Chebyshev {
    middle: f64,
    half: f64,
    coefficients: Vec<f64>,
}

impl Chebyshev {
    /// The first whose last coefficients are within `noise` of 0, which bounds its error. `None` if `f` is too rough.
    pub fn through(f: impl Fn(f64) -> f64, (from, to): (f64, f64), noise: f64) -> Option<Self> {
        let (middle, half, mut degree) = (from.midpoint(to), 0.5 * (to - from), DEGREES.0);
        let cosine = |k: usize, degree: usize| (PI * (k % (2 * degree)) as f64 / degree as f64).cos();
        let at = |k: usize, degree: usize| f(middle + half * cosine(k, degree));
        let mut values = Vec::from_iter((0..=degree).map(|k| at(k, degree)));
        loop {
            let weight = |k: usize| if k.is_multiple_of(degree) { 0.5 } else { 1.0 };
            let coefficient = |j: usize| {
                let terms =
                    values.iter().enumerate().map(|(k, value)| weight(k) * value * cosine(j * k, degree));
                weight(j) * 2.0 * terms.sum::<f64>() / degree as f64
            };
            let coefficients = Vec::from_iter((0..=degree).map(coefficient));
            if coefficients[degree - degree / 4..].iter().all(|coefficient| coefficient.abs() <= noise) {
                return Some(Self { middle, half, coefficients });
            }
            if degree == DEGREES.1 {
                return None;
            }
            degree *= 2;
            values = (0..=degree).map(|k| if k % 2 == 0 { values[k / 2] } else { at(k, degree) }).collect();
        }
    }

    /// Its value, by Clenshaw's recurrence.
    pub fn at(&self, x: f64) -> f64 {
        let u = (x - self.middle) / self.half;
        let step =
            |(last, before): (f64, f64), coefficient: &f64| (coefficient + 2.0 * u * last - before, last);
        let (last, before) = self.coefficients.iter().rev().fold((0.0, 0.0), step);
        last - u * before
    }
}

#[cfg(test)]
mod tests {
    use super::Chebyshev;

    #[test]
    fn a_smooth_function_is_matched_and_a_corner_is_refused() {
        let f = |x: f64| (1.0 + 5.0 * x.exp()).ln();
        let polynomial = Chebyshev::through(f, (-9.0, 3.0), 1e-13).unwrap();
        assert!((0..=120).map(|k| f64::from(k - 90) / 10.0).all(|x| (polynomial.at(x) - f(x)).abs() < 1e-13));
        assert!(Chebyshev::through(f64::abs, (-1.0, 2.0), 1e-13).is_none());
    }
}
