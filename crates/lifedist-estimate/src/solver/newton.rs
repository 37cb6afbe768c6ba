//! Damped Newton-Raphson that tells an optimum from a limit.
//!
//! At an optimum the steps shrink quadratically. On the way to a limit the gain shrinks just as
//! well, but the steps stay long. So convergence is judged on both.

use lifedist_core::kernel::Jet;

use super::{Curvature, End, Point, Run, Trail, distance, dot, length, moved};

const MOST_STEPS: usize = 400;
const FIRST_REVIEW: usize = 16;
/// For each unit of weight: the gain below which a search has converged or has levelled off.
const SETTLED: f64 = 1e-13;
const LEVEL: f64 = 1e-13;
/// A promised gain this small that cannot be collected is rounding in the objective.
const NOISE: f64 = 1e-7;
/// An optimum with a variance above this in some coordinate is not taken on trust.
const SHALLOW: f64 = 1e3;
const SHORT_STEP: f64 = 1e-5;

pub(crate) struct Newton<'a> {
    pub objective: &'a dyn Fn(&[f64]) -> Jet,
    /// Whether the parameters at a point can be held in doubles.
    pub contains: &'a dyn Fn(&[f64]) -> bool,
    /// Whether a search at a point is still worth following. It is asked only now and then.
    pub is_promising: &'a dyn Fn(&[f64]) -> bool,
    /// The rough size of the Hessian.
    pub weight: f64,
}

impl Newton<'_> {
    pub fn at(&self, z: &[f64]) -> Option<Jet> {
        (self.contains)(z).then(|| (self.objective)(z)).filter(Jet::is_finite)
    }

    /// Searches from `z`, where the objective is `jet`. It stops early near a `known` optimum.
    pub fn run(&self, mut z: Point, mut jet: Jet, known: &[Run]) -> Run {
        let (weight, mut trail) = (self.weight.max(1.0), Trail::new(&z, jet.value()));
        let (mut radius, mut idle, mut last_gain) = (2.0, 0, f64::INFINITY);
        for steps in 0..MOST_STEPS {
            if steps >= FIRST_REVIEW && steps.is_power_of_two() && !(self.is_promising)(&z) {
                return trail.finish(z, jet.value(), End::Dropped);
            }
            let curvature = Curvature::new(z.len(), |i, j| jet.hessian(i, j));
            let uphill = curvature.inverse.times(jet.gradient());
            let (decrement, reach) = (dot(&uphill, jet.gradient()), length(&uphill));
            if reach < SHORT_STEP
                && decrement < SETTLED * weight
                && curvature.is_firm(|i, j| jet.hessian(i, j))
            {
                // One more step squares the error, and is too short to be worth evaluating.
                return trail.finish(
                    moved(&z, &uphill, -1.0),
                    jet.value() - 0.5 * decrement,
                    End::Optimum(Some(curvature.inverse)),
                );
            }
            let is_known = |other: &Run| {
                other.is_optimum()
                    && other.value <= jet.value()
                    && distance(&other.z, &moved(&z, &uphill, -1.0)) < 0.02
            };
            if curvature.is_positive && decrement < 0.1 && known.iter().any(is_known) {
                return trail.finish(z, jet.value(), End::Dropped);
            }
            // This close, rounding in the value would hide the gain of a good step.
            let is_trusted = curvature.is_positive && decrement < 1e-9 * weight && reach < 0.01;
            let step = Step { from: &z, value: jet.value(), uphill: &uphill, decrement };
            let taken =
                if is_trusted { self.take(&step, 1.0) } else { self.line_search(&step, radius / reach) };
            // What it means if the search can go no further from here.
            let halt = || match curvature.is_firm(|i, j| jet.hessian(i, j)) {
                true if reach < 1e-3 && decrement < NOISE * weight => {
                    End::Optimum(Some(curvature.inverse.clone()))
                }
                _ if decrement / reach.max(1.0) < NOISE * weight => End::Level,
                _ => End::Stuck,
            };
            let gain = taken.as_ref().map_or(0.0, |(_, next)| jet.value() - next.value());
            // Gains that are tiny but growing lead off a plateau, and trusted steps should need only a few.
            idle = if is_trusted || (gain < LEVEL * weight && gain <= last_gain) { idle + 1 } else { 0 };
            last_gain = gain;
            let Some((factor, next)) = taken.filter(|_| idle < if is_trusted { 10 } else { 2 }) else {
                return trail.finish(z, jet.value(), halt());
            };
            radius = if factor * reach >= 0.99 * radius {
                (2.0 * factor * reach).min(64.0)
            } else {
                (2.0 * factor * reach).clamp(0.5, radius)
            };
            (z, jet) = (moved(&z, &uphill, -factor), next);
            trail.pass(&z, jet.value());
        }
        trail.finish(z, jet.value(), End::Stuck)
    }

    /// Tests a shallow optimum by searching again from one unit along its flattest direction.
    /// On a curved ridge that is level to rounding, every point can pass for an optimum.
    pub fn confirmed(&self, run: Run) -> Run {
        let End::Optimum(Some(inverse)) = &run.end else { return run };
        let Some((_, along)) = inverse.widest().filter(|(variance, _)| *variance > SHALLOW) else {
            return run;
        };
        let elsewhere = [1.0, -1.0].into_iter().find_map(|side| {
            let start = moved(&run.z, &along, side);
            let other = self.run(start.clone(), self.at(&start)?, &[]);
            let is_as_good = other.value < run.value + 10.0 * LEVEL * self.weight.max(1.0);
            (is_as_good && distance(&other.z, &run.z) > 0.3 && !matches!(other.end, End::Dropped))
                .then_some(other)
        });
        match elsewhere {
            Some(other) if other.is_optimum() && other.value < run.value - 1e-9 => other,
            Some(other) => Run {
                end: if other.is_optimum() { End::Level } else { other.end },
                earlier: (run.z, run.value),
                ..other
            },
            None => run,
        }
    }

    fn take(&self, step: &Step, factor: f64) -> Option<(f64, Jet)> {
        Some((factor, self.at(&moved(step.from, step.uphill, -factor))?))
    }

    /// The multiple of the Newton step to take, which starts at no more than `longest`.
    fn line_search(&self, step: &Step, longest: f64) -> Option<(f64, Jet)> {
        let mut factor = longest.min(1.0);
        for _ in 0..25 {
            let trial = self.take(step, factor);
            let gain = trial.as_ref().map_or(f64::NEG_INFINITY, |(_, jet)| step.value - jet.value());
            if gain > 1e-4 * factor * step.decrement {
                // An exponential falls further than its parabola, and would take a step for each e-fold.
                let undershoots = factor == 1.0 && gain > 0.62 * step.decrement;
                return if undershoots {
                    trial.map(|taken| self.lengthen(step, taken, 2.0 * longest))
                } else {
                    trial
                };
            }
            let parabola = 0.5 * factor * step.decrement / (factor * step.decrement - gain);
            factor *= if parabola.is_nan() { 0.2 } else { parabola.clamp(0.2, 0.5) };
            if factor * step.decrement < 1e-16 * step.value.abs() {
                break;
            }
        }
        None
    }

    fn lengthen(&self, step: &Step, mut taken: (f64, Jet), longest: f64) -> (f64, Jet) {
        while 2.0 * taken.0 <= longest && dot(taken.1.gradient(), step.uphill) > 0.0 {
            match self.take(step, 2.0 * taken.0) {
                Some(longer) if longer.1.value() < taken.1.value() => taken = longer,
                _ => break,
            }
        }
        taken
    }
}

struct Step<'a> {
    from: &'a [f64],
    value: f64,
    /// Minus the Newton step.
    uphill: &'a [f64],
    /// The slope along it: twice the gain that the parabola promises.
    decrement: f64,
}
