//! Damped Newton-Raphson that tells an optimum from a limit.
//!
//! At an optimum the steps shrink quadratically. On the way to a limit the gain shrinks just as
//! well, but the steps stay long. So convergence is judged on both.

use lifedist_core::kernel::Jet;

use super::chebyshev::correct_step;
use super::{Curvature, End, Path, Point, Run, Trail, distance, dot, length, moved, nearby_where, point};

const MOST_STEPS: usize = 400;
const FIRST_REVIEW: usize = 16;
/// The gain, for each unit of weight, below which a search with short steps has converged.
const SETTLED: f64 = 1e-13;
/// The same for a search whose steps stay long, which is then on a flat objective.
const FLAT: f64 = 1e-13;
/// A promised gain this small that cannot be collected is rounding in the objective.
const NOISE: f64 = 1e-7;
/// An optimum with a variance above this in some coordinate is not taken on trust.
const SHALLOW: f64 = 1e3;
const SHORT_STEP: f64 = 1e-5;
/// A search whose gains are shrinking cannot make up this many times its last one.
const HOPELESS: f64 = 1e3;

pub(crate) struct Newton<'a> {
    /// Sets the jet to the objective at a point.
    pub objective: &'a dyn Fn(&[f64], &mut Jet),
    /// Whether the parameters at a point can be held in doubles.
    pub contains: &'a dyn Fn(&[f64]) -> bool,
    /// Whether a search at a point is still worth following. It is asked only now and then.
    pub is_promising: &'a dyn Fn(&[f64]) -> bool,
    /// The rough size of the Hessian.
    pub weight: f64,
}

/// A point with the objective there. A search reuses two, since moving them costs a tenth of a small fit.
#[derive(Clone)]
struct Iterate {
    z: Point,
    jet: Jet,
}

impl Newton<'_> {
    /// Searches from `start`, or from near it if the objective is not finite there. It stops early
    /// near a `known` optimum.
    pub fn run(&self, start: &[f64], known: &[Run]) -> Option<Run> {
        self.run_below(start, known, f64::INFINITY, None)
    }

    /// The same for a search that matters only if it ends below `bar`. It stops once it has levelled
    /// off far above that, or has joined the `trail`, to which it adds its own.
    pub fn run_below(
        &self,
        start: &[f64],
        known: &[Run],
        bar: f64,
        mut trail: Option<&mut Trail>,
    ) -> Option<Run> {
        let mark = trail.as_deref().map(Trail::mark);
        let mut run_at = |z: &[f64]| self.run_at(z, known, bar, trail.as_deref_mut());
        let run = run_at(start).or_else(|| nearby_where(start, run_at).map(|(_, run)| run))?;
        // Where this one got stuck, another may get through.
        if let (End::Stuck, Some((trail, mark))) = (&run.end, trail.zip(mark)) {
            trail.back_to(mark);
        }
        Some(run)
    }

    fn run_at(&self, start: &[f64], known: &[Run], bar: f64, trail: Option<&mut Trail>) -> Option<Run> {
        // With the size known, the loops of the commonest cases unroll.
        match start.len() {
            2 => self.descend(2, start, known, bar, trail),
            3 => self.descend(3, start, known, bar, trail),
            size => self.descend(size, start, known, bar, trail),
        }
    }

    #[inline(always)]
    fn descend(
        &self,
        size: usize,
        start: &[f64],
        known: &[Run],
        bar: f64,
        trail: Option<&mut Trail>,
    ) -> Option<Run> {
        let mut trail = trail.map(|trail| (trail.mark(), trail));
        let iterate = || Iterate { z: point(size, |i| start[i]), jet: Jet::constant(0.0, size) };
        let (mut here, mut other) = (&mut iterate(), &mut iterate());
        self.evaluate(here).then_some(())?;

        let (weight, mut path) = (self.weight.max(1.0), Path::new(&here.z, here.jet.value()));
        let (mut radius, mut idle, mut last_gain) = (2.0, 0, f64::INFINITY);
        let (mut curvature, mut uphill) = (Curvature::flat(size), point(size, |_| 0.0));
        let mut took_whole_step = false;
        for steps in 0..MOST_STEPS {
            let (z, jet) = (&here.z[..size], &here.jet);
            let (gradient, uphill) = (&jet.gradient()[..size], &mut uphill[..size]);
            let finish = |path: Path, end: End| Some(path.finish(Point::from_slice(z), jet.value(), end));
            if steps >= FIRST_REVIEW && steps.is_power_of_two() && !(self.is_promising)(z) {
                return finish(path, End::Dropped);
            }
            curvature.set(|i, j| jet.hessian(i, j));
            curvature.inverse.multiply(gradient, uphill);
            let (decrement, reach) = (dot(uphill, gradient), length(uphill));
            if reach < SHORT_STEP
                && decrement < SETTLED * weight
                && curvature.is_well_conditioned(|i, j| jet.hessian(i, j))
            {
                // One more step squares the error, and is too short to be worth evaluating.
                let (z, value) = (moved(z, uphill, -1.0), jet.value() - 0.5 * decrement);
                return Some(path.finish(z, value, End::Optimum(Some(curvature.inverse))));
            }
            let is_known = |other: &Run| {
                other.is_optimum()
                    && other.value <= jet.value()
                    && distance(&other.z, &moved(z, uphill, -1.0)) < 0.02
            };
            let is_hopeless = || decrement <= last_gain && jet.value() - bar > 1.0 + HOPELESS * last_gain;
            if curvature.is_positive && decrement < 0.1 && (is_hopeless() || known.iter().any(is_known)) {
                return finish(path, End::Dropped);
            }
            if let Some((mark, trail)) = &mut trail {
                // Where the objective is not convex, searches that are close can still part.
                if curvature.is_positive && trail.is_joined(*mark, z, jet) {
                    return finish(path, End::Dropped);
                }
                trail.pass(z, jet.value());
            }
            // This close, rounding in the value would hide the gain of a good step.
            let is_trusted = curvature.is_positive && decrement < 1e-9 * weight && reach < 0.01;
            if took_whole_step && curvature.is_positive && !is_trusted {
                correct_step(uphill, &curvature.inverse, [(&other.z, &other.jet), (z, jet)]);
            }
            let step = Step { from: z, value: jet.value(), uphill, decrement: dot(uphill, gradient) };
            let factor = if is_trusted {
                self.take(&step, 1.0, other).then_some(1.0)
            } else {
                self.line_search(&step, radius / reach, other)
            };
            let gain = factor.map_or(0.0, |_| jet.value() - other.jet.value());
            // Gains that are tiny but growing lead off a plateau, and trusted steps should need only a few.
            idle = if is_trusted || (gain < FLAT * weight && gain <= last_gain) { idle + 1 } else { 0 };
            last_gain = gain;
            let Some(factor) = factor.filter(|_| idle < if is_trusted { 10 } else { 2 }) else {
                let end = match curvature.is_well_conditioned(|i, j| jet.hessian(i, j)) {
                    true if reach < 1e-3 && decrement < NOISE * weight => {
                        End::Optimum(Some(curvature.inverse))
                    }
                    _ if decrement / reach.max(1.0) < NOISE * weight => End::Flat,
                    _ => End::Stuck,
                };
                return finish(path, end);
            };
            radius = if factor * reach >= 0.99 * radius {
                (2.0 * factor * reach).min(64.0)
            } else {
                (2.0 * factor * reach).clamp(0.5, radius)
            };
            took_whole_step = factor == 1.0 && curvature.is_positive;
            std::mem::swap(&mut here, &mut other);
            path.pass(&here.z, here.jet.value());
        }
        Some(path.finish(here.z.clone(), here.jet.value(), End::Stuck))
    }

    /// Tests a shallow optimum by searching again from one unit along its flattest direction.
    /// On a curved ridge that is level to rounding, every point can pass for an optimum.
    pub fn confirmed(&self, run: Run) -> Run {
        let End::Optimum(Some(inverse)) = &run.end else { return run };
        let Some(along) = inverse.widest(SHALLOW) else {
            return run;
        };
        let elsewhere = [1.0, -1.0].into_iter().find_map(|side| {
            let start = moved(&run.z, &along, side);
            let other = self.run_at(&start, &[], f64::INFINITY, None)?;
            let is_as_good = other.value < run.value + 10.0 * FLAT * self.weight.max(1.0);
            (is_as_good && distance(&other.z, &run.z) > 0.3 && !matches!(other.end, End::Dropped))
                .then_some(other)
        });
        match elsewhere {
            Some(other) if other.is_optimum() && other.value < run.value - 1e-9 => other,
            Some(other) => Run {
                end: if other.is_optimum() { End::Flat } else { other.end },
                earlier: (run.z, run.value),
                ..other
            },
            None => run,
        }
    }

    /// Whether the objective is finite at the iterate.
    fn evaluate(&self, iterate: &mut Iterate) -> bool {
        (self.contains)(&iterate.z) && {
            (self.objective)(&iterate.z, &mut iterate.jet);
            iterate.jet.is_finite()
        }
    }

    fn take(&self, step: &Step, factor: f64, to: &mut Iterate) -> bool {
        to.z.iter_mut().zip(step.from).zip(step.uphill).for_each(|((z, from), up)| *z = from - factor * up);
        self.evaluate(to)
    }

    /// Takes a multiple of the step, which starts at no more than `longest`, and returns it.
    fn line_search(&self, step: &Step, longest: f64, to: &mut Iterate) -> Option<f64> {
        let mut factor = longest.min(1.0);
        for _ in 0..25 {
            let gain =
                if self.take(step, factor, to) { step.value - to.jet.value() } else { f64::NEG_INFINITY };
            if gain > 1e-4 * factor * step.decrement {
                // Where the objective is exponential, a Newton step gains more than it predicts and
                // still moves by only 1, so a far start would need hundreds of them.
                let undershoots = factor == 1.0 && gain > 0.62 * step.decrement;
                return Some(if undershoots { self.lengthen(step, 2.0 * longest, to) } else { factor });
            }
            let parabola = 0.5 * factor * step.decrement / (factor * step.decrement - gain);
            factor *= if parabola.is_nan() { 0.2 } else { parabola.clamp(0.2, 0.5) };
            if factor * step.decrement < 1e-16 * step.value.abs() {
                break;
            }
        }
        None
    }

    /// Doubles a whole step while that gains.
    fn lengthen(&self, step: &Step, longest: f64, taken: &mut Iterate) -> f64 {
        let (mut factor, mut longer) = (1.0, taken.clone());
        while 2.0 * factor <= longest
            && dot(taken.jet.gradient(), step.uphill) > 0.0
            && self.take(step, 2.0 * factor, &mut longer)
            && longer.jet.value() < taken.jet.value()
        {
            std::mem::swap(taken, &mut longer);
            factor *= 2.0;
        }
        factor
    }
}

struct Step<'a> {
    from: &'a [f64],
    value: f64,
    /// Minus the step.
    uphill: &'a [f64],
    /// The slope along it: twice the gain that the parabola promises.
    decrement: f64,
}
