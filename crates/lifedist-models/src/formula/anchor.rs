//! Moves points of a chart along an axis until their laws pass through the middle of the data.
//!
//! All points take each step together, so that the kernel evaluates their laws side by side.

use std::f64::consts::LN_2;

use lifedist_core::kernel::{Chart, Formulas, PointTerm};
use lifedist_core::numeric::{Bracket, Next};

use crate::prelude::*;

/// The longest move along an axis. A factor of e^512 is near the end of the doubles.
const LONGEST_MOVE: f64 = 512.0;
/// A move stops when ln H is about this near its goal.
const NEAR_ENOUGH: f64 = 0.05;
/// Past this, asinh x is ln 2x to rounding.
const LARGE: f64 = 1e8;

/// asinh of how far ln H at a time lies above a goal, or 0 if it is near enough.
#[derive(Clone, Copy, PartialEq)]
struct Miss;

impl PointTerm<2, 1> for Miss {
    fn formulas<R: Real>(&self, law: Formulas<R>, [t, goal]: [R; 2]) -> [R; 1] {
        let excess = law.ln_cumulative_hazard(t) - goal;
        let size = excess.abs();
        let ln = size.if_below(LARGE, size + (size * size + 1.0).sqrt(), size).ln();
        let asinh = size.if_below(LARGE, ln, ln + LN_2);
        [asinh.if_below(NEAR_ENOUGH, 0.0, excess.if_below(0.0, -asinh, asinh))]
    }
}

/// A shift along the axis, and the miss there.
type Trial = (f64, f64);

/// How far the move of one point has come.
enum Move {
    Begun,
    /// With the miss at the start, it looks a little to one side.
    Probing(f64),
    /// From its last trial, it takes steps that double until the miss changes sign.
    Stepping(Trial),
    Bracketed(Bracket),
}

/// What a move asks for next: the miss at a shift, or nothing if it has arrived or given up.
enum Request {
    Try(f64),
    Arrived(f64),
    GaveUp,
}

impl Move {
    fn after(&mut self, trial @ (shift, miss): Trial) -> Request {
        match self {
            Self::Begun => {
                *self = Self::Probing(miss);
                Request::Try(0.5)
            }
            &mut Self::Probing(here) => {
                self.step((0.0, here), if miss.abs() < here.abs() || miss * here < 0.0 { 1.0 } else { -1.0 })
            }
            &mut Self::Stepping(near) if miss * near.1 <= 0.0 => {
                let Ok(bracket) = Bracket::new(near, trial) else { return Request::GaveUp };
                let request = Request::of(&bracket);
                *self = Self::Bracketed(bracket);
                request
            }
            // This parameter has done all that it can.
            Self::Stepping(near) if miss.abs() > near.1.abs() - 0.1 * NEAR_ENOUGH => Request::GaveUp,
            Self::Stepping(_) => self.step(trial, 2.0 * shift),
            Self::Bracketed(bracket) => {
                bracket.narrow(trial);
                Request::of(bracket)
            }
        }
    }

    fn step(&mut self, from: Trial, to: f64) -> Request {
        *self = Self::Stepping(from);
        if from.1.is_finite() && to.abs() <= LONGEST_MOVE { Request::Try(to) } else { Request::GaveUp }
    }
}

impl Request {
    fn of(bracket: &Bracket) -> Self {
        match bracket.next() {
            Ok(Next::Try(shift)) => Self::Try(shift),
            Ok(Next::Root(shift)) => Self::Arrived(shift),
            Err(_) => Self::GaveUp,
        }
    }
}

/// Gives the law of each point about the right cdf at the middle failure, by a change of one coordinate.
/// The points lie end to end. The axes are tried in turn, from the one that `first_axis` gives for the place of the point.
pub fn move_through_anchor(
    chart: &Chart,
    points: &mut [f64],
    first_axis: impl Fn(usize) -> usize,
    data: &Sketch,
) {
    struct Moving {
        axis: usize,
        axes_left: usize,
        /// The coordinate on that axis before the move, and the shift that is being tried.
        origin: f64,
        shift: f64,
        state: Move,
    }
    let ((t, tails), axes) = (data.anchor(), chart.dimension());
    if axes == 0 {
        return;
    }
    let begin = |z: &[f64], axis: usize, axes_left| Moving {
        axis: axis % axes,
        axes_left,
        origin: z[axis % axes],
        shift: 0.0,
        state: Move::Begun,
    };
    let mut all = Vec::from_iter(
        points.chunks(axes).enumerate().map(|(place, z)| begin(z, first_axis(place), axes - 1)),
    );
    let (mut moving, goal) = (Vec::from_iter(0..all.len()), tails.ln_cumulative_hazard());
    while !moving.is_empty() {
        let laws = chart.points(moving.len(), |k, axis| points[moving[k] * axes + axis]);
        let mut misses = laws.evaluate(Miss, [t, goal]).into_iter();
        moving.retain(|&place| {
            let (one, z) = (&mut all[place], &mut points[place * axes..][..axes]);
            let request = one.state.after((one.shift, misses.next().unwrap_or(f64::NAN)));
            one.shift = if let Request::Try(shift) | Request::Arrived(shift) = request { shift } else { 0.0 };
            z[one.axis] = one.origin + one.shift;
            match request {
                Request::GaveUp if one.axes_left > 0 => *one = begin(z, one.axis + 1, one.axes_left - 1),
                Request::GaveUp | Request::Arrived(_) => return false,
                Request::Try(_) => {}
            }
            true
        });
    }
}
