//! The least Kolmogorov-Smirnov distance, by linear programs inside a trust region.
//!
//! The minimum is usually a corner, where this converges quadratically. Where it is not, simplex
//! searches finish the job.

use smallvec::SmallVec;

use super::{Curvature, End, Path, Point, Run, distance, dot, length, moved, nelder_mead, point};
use crate::objective::Gaps;

const MOST_STEPS: usize = 300;
/// A promised gain below this is rounding.
const SETTLED: f64 = 1e-13;

/// `None` if the distance is not finite at `start`.
pub(crate) fn minimax(problem: &Gaps, contains: &dyn Fn(&[f64]) -> bool, start: Point) -> Option<Run> {
    let at = |z: &[f64]| {
        let table = contains(z).then(|| problem.gaps.evaluate(z))?;
        Some((problem.distance(&table), table)).filter(|(value, _)| value.is_finite())
    };
    let (mut z, (mut value, mut table)) = (start.clone(), at(&start)?);
    let (mut path, rows) = (Path::new(&z, value), problem.half_steps.len());
    let (mut radius, mut is_corner) = (0.1, false);
    for _ in 0..MOST_STEPS {
        // The region bounds how far each coordinate may move the cdf, and the coordinate itself.
        let bounds =
            point(z.len(), |j| (radius / length(&table[(j + 1) * rows..][..rows])).min(10.0 * radius));
        let Some((step, promised)) = best_step(&table, &problem.half_steps, &bounds) else { break };
        if value - promised < SETTLED {
            is_corner = radius > 1e-4;
            break;
        }
        let mut next = moved(&z, &step, 1.0);
        let mut trial = at(&next);
        let share = |trial: &Option<(f64, Vec<f64>)>| {
            trial.as_ref().map_or(-1.0, |trial| (value - trial.0) / (value - promised))
        };
        if let (true, Some((_, seen))) = (share(&trial) < 0.5, &trial) {
            // In a curved valley the step runs into a wall, so solve again with the error just seen.
            let mut corrected = table.clone();
            for i in 0..rows {
                corrected[i] = seen[i]
                    - step.iter().enumerate().map(|(j, step)| table[(j + 1) * rows + i] * step).sum::<f64>();
            }
            if let Some((step, _)) = best_step(&corrected, &problem.half_steps, &bounds) {
                let (second, outcome) = (moved(&z, &step, 1.0), at(&moved(&z, &step, 1.0)));
                if share(&outcome) > share(&trial) {
                    (next, trial) = (second, outcome);
                }
            }
        }
        let share = share(&trial);
        radius = if share > 0.6 {
            (2.0 * radius).min(0.4)
        } else if share > 0.2 {
            radius
        } else {
            0.3 * radius
        };
        if let (true, Some(trial)) = (share > 0.0, trial) {
            (z, (value, table)) = (next, trial);
            path.pass(&z, value);
        }
    }
    if !is_corner {
        let objective = |z: &[f64]| at(z).map_or(f64::INFINITY, |(value, _)| value);
        for _ in 0..20 {
            match nelder_mead(&objective, &z, 0.01, 1e-13) {
                Some(better) if better.1 < value - 1e-10 => (z, value) = better,
                _ => break,
            }
        }
        table = at(&z)?.1;
    }
    // The minimum is isolated only if a move in any direction changes the cdf at some time.
    let column = |j: usize| &table[(j + 1) * rows..(j + 2) * rows];
    let gram = |i: usize, j: usize| 1e-2 * dot(column(i), column(j));
    let is_held = Curvature::new(z.len(), gram).is_well_conditioned(gram) && distance(&z, &start) < 200.0;
    Some(path.finish(z, value, if is_held { End::Optimum(None) } else { End::Flat }))
}

/// Minimises t subject to |gap + slopes . step| + half step <= t and |step| <= `bounds`, by the
/// dual simplex method. Returns the step and t.
fn best_step(table: &[f64], half_steps: &[f64], bounds: &[f64]) -> Option<(Point, f64)> {
    let (rows, d) = (half_steps.len(), bounds.len());
    // The unknowns x are the step in units of its bounds, then t. A constraint is a . x <= b.
    let of_row = |a: &mut [f64], i: usize, sign: f64| {
        (0..d).for_each(|j| a[j] = sign * table[(j + 1) * rows + i] * bounds[j]);
        a[d] = -1.0;
        -sign * table[i] - half_steps[i]
    };
    let of_bound = |a: &mut [f64], j: usize, sign: f64| {
        (0..=d).for_each(|k| a[k] = sign * f64::from(k == j));
        1.0
    };
    // All that the method needs shares one buffer. Row k of `edges` is the move that tightens constraint k by 1.
    let size = d + 1;
    let mut room = SmallVec::<[f64; 128]>::from_elem(0.0, rows + (4 + size) * size);
    let (gaps, room) = room.split_at_mut(rows);
    let (edges, room) = room.split_at_mut(size * size);
    let mut vectors = room.chunks_exact_mut(size);
    let (a, x, rates, pivot) = (vectors.next()?, vectors.next()?, vectors.next()?, vectors.next()?);

    // Start where the worst row alone is least.
    let (first, _) = worst(&table[..rows], half_steps);
    let b = of_row(a, first, table[first].signum());
    for j in 0..d {
        x[j] = -a[j].signum();
        (edges[j * size + j], edges[j * size + d]) = (x[j], a[j] * x[j]);
    }
    (x[d], edges[d * size + d]) = (dot(&a[..d], x) - b, -1.0);
    let add = |to: &mut [f64], other: &[f64], factor: f64| {
        to.iter_mut().zip(other).for_each(|(to, other)| *to += factor * other);
    };
    for _ in 0..200 {
        let b = if let Some(j) = (0..d).find(|&j| x[j].abs() > 1.0 + 1e-9) {
            of_bound(a, j, x[j].signum())
        } else {
            gaps.copy_from_slice(&table[..rows]);
            (0..d).for_each(|j| add(gaps, &table[(j + 1) * rows..], x[j] * bounds[j]));
            match worst(gaps, half_steps) {
                (row, largest) if largest > x[d] + 1e-15 => of_row(a, row, gaps[row].signum()),
                (_, largest) => return Some((point(d, |j| x[j] * bounds[j]), largest)),
            }
        };
        // Drop the constraint whose release mends the new one at the least cost in t.
        (0..size).for_each(|k| rates[k] = dot(a, &edges[k * size..]));
        let least_rate = 1e-11 * length(rates);
        let costs =
            (0..size).filter(|&k| rates[k] > least_rate).map(|k| (k, -edges[k * size + d] / rates[k]));
        let (leaving, _) = costs.min_by(|a, b| a.1.total_cmp(&b.1))?;
        (0..size).for_each(|j| pivot[j] = edges[leaving * size + j] / rates[leaving]);
        let shortfall = b - dot(a, x);
        add(x, pivot, shortfall);
        (0..size).for_each(|k| add(&mut edges[k * size..], pivot, -rates[k]));
        edges[leaving * size..][..size].copy_from_slice(pivot);
    }
    None
}

/// The first row with the largest |gap| + half step, and that sum.
fn worst(gaps: &[f64], half_steps: &[f64]) -> (usize, f64) {
    let largest = Gaps::largest(gaps, half_steps);
    (gaps.iter().zip(half_steps).position(|(gap, half)| gap.abs() + half == largest).unwrap_or(0), largest)
}
