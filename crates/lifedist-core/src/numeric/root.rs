//! Roots of a function of one variable.

use crate::{Error, Result};

const NO_ROOT: Error = Error::Inaccurate("the root of an equation");

/// A root of `f` between `a` and `b`, where it has opposite signs, to the last few digits.
///
/// `f` may be infinite, but not NaN.
pub fn bracketed_root(mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Result<f64> {
    let ends = ((a, f(a)), (b, f(b)));
    refine(f, ends.0, ends.1)
}

/// The root of an increasing `f`, bracketed by steps that double from `step` around `guess`.
pub fn increasing_root(mut f: impl FnMut(f64) -> f64, guess: f64, step: f64) -> Result<f64> {
    let mut near = (guess, f(guess));
    let mut step = step.abs().copysign(-near.1);
    while near.1 != 0.0 {
        let x = near.0 + step;
        if !x.is_finite() || near.1.is_nan() || step == 0.0 {
            return Err(NO_ROOT);
        }
        let far = (x, f(x));
        if (far.1 < 0.0) != (near.1 < 0.0) {
            return refine(f, near, far);
        }
        (near, step) = (far, 2.0 * step);
    }
    Ok(near.0)
}

fn refine(mut f: impl FnMut(f64) -> f64, a: (f64, f64), b: (f64, f64)) -> Result<f64> {
    let mut bracket = Bracket::new(a, b)?;
    loop {
        match bracket.next()? {
            Next::Root(x) => return Ok(x),
            Next::Try(x) => bracket.narrow((x, f(x))),
        }
    }
}

/// Two points with values of opposite signs, which close in on a root by Chandrupatla's (1997) method:
/// inverse quadratic steps where they are safe, else bisection.
#[derive(Debug)]
pub struct Bracket {
    newest: (f64, f64),
    other: (f64, f64),
    /// Where to try next, as a share of the way from the newest point to the other.
    share: f64,
    /// The width that is small enough around a root at 0.
    floor: f64,
    steps_left: u32,
}

/// What a [`Bracket`] has come to.
#[derive(Debug)]
pub enum Next {
    /// The root, to the last few digits.
    Root(f64),
    /// The place whose value it needs.
    Try(f64),
}

impl Bracket {
    /// From two places, each with its value.
    #[inline]
    pub fn new(newest: (f64, f64), other: (f64, f64)) -> Result<Self> {
        if newest.1.signum() == other.1.signum() && newest.1 != 0.0 && other.1 != 0.0 {
            return Err(NO_ROOT);
        }
        let floor = (1e-17 * (newest.0 - other.0).abs().min(1.0)).max(5e-324);
        Ok(Self { newest, other, share: 0.5, floor, steps_left: 2200 })
    }

    /// It fails once it has met a NaN.
    #[inline]
    pub fn next(&self) -> Result<Next> {
        let Self { newest, other, share, floor, steps_left } = *self;
        if newest.1.is_nan() || other.1.is_nan() || steps_left == 0 {
            return Err(NO_ROOT);
        }
        let best = if newest.1.abs() < other.1.abs() { newest } else { other };
        let least = (f64::EPSILON * best.0.abs() + floor) / (other.0 - newest.0).abs();
        if best.1 == 0.0 || least > 0.5 || least.is_nan() {
            return Ok(Next::Root(best.0));
        }
        Ok(Next::Try(newest.0 + share.clamp(least, 1.0 - least) * (other.0 - newest.0)))
    }

    /// Takes the place that it asked for, with its value.
    #[inline]
    pub fn narrow(&mut self, point: (f64, f64)) {
        let mut dropped = std::mem::replace(&mut self.newest, point);
        if (point.1 < 0.0) != (dropped.1 < 0.0) {
            std::mem::swap(&mut dropped, &mut self.other);
        }
        let ((a, fa), (b, fb), (c, fc)) = (point, self.other, dropped);
        let (along, rise) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        self.share = if rise * rise < along && (1.0 - rise).powi(2) < 1.0 - along {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
        self.steps_left = self.steps_left.saturating_sub(1);
    }
}
