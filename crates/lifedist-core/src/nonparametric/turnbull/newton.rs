//! Newton's equations for the hazards of the cells that hold probability.
//!
//! In the cumulative hazards, minus the Hessian is the Laplacian of a graph: a node lies between each
//! two such cells, and each span joins the nodes at its ends. A short span ties its nodes so tightly
//! that a diagonal step hardly moves them, and a large sample has many. Conjugate gradients, with the
//! ties between neighbours as their preconditioner, take a few passes over the spans for any size.

use super::cells::Cells;

/// The equations are solved until the residual has fallen to this share. The next round refines the rest.
const REDUCTION: f64 = 1e-3;
const MOST_PASSES: usize = 50;
/// The likelihood is linear at a node that only entries touch, which this share of a weight makes up for.
const RIDGE: f64 = 1e-6;

/// The change in the positive `hazards` that cancels their `slopes`, where each span has one of the `weights`.
pub(super) fn changes(cells: &Cells, weights: &[f64], hazards: &[f64], slopes: &[f64]) -> Vec<f64> {
    let free = Vec::from_iter((0..hazards.len()).filter(|&j| hazards[j] > 0.0));
    let pull = |(i, &j): (usize, &usize)| slopes[j] - free.get(i + 1).map_or(0.0, |&next| slopes[next]);
    let pulls = Vec::from_iter(std::iter::once(0.0).chain(free.iter().enumerate().map(pull)));
    let moves = Laplacian::new(cells, weights, hazards, &free).solve(pulls);
    let mut changes = vec![0.0; hazards.len()];
    free.iter().zip(moves.windows(2)).for_each(|(&j, ends)| changes[j] = ends[1] - ends[0]);
    changes
}

/// Node 0 lies before all cells and never moves, so its entry in every vector is 0.
struct Laplacian {
    diagonal: Vec<f64>,
    /// The weight between each node and the one before it.
    neighbours: Vec<f64>,
    /// The other pairs of nodes that can move, with their weights.
    far: Vec<(usize, usize, f64)>,
}

impl Laplacian {
    fn new(cells: &Cells, weights: &[f64], hazards: &[f64], free: &[usize]) -> Self {
        let mut nodes = vec![0; hazards.len() + 1];
        (0..hazards.len()).for_each(|j| nodes[j + 1] = nodes[j] + usize::from(hazards[j] > 0.0));
        let ridges = free.iter().map(|&j| RIDGE * cells.survivors[j].min(hazards[j].recip()));
        let mut diagonal = Vec::from_iter(std::iter::once(1.0).chain(ridges));
        let (mut neighbours, mut far) = (vec![0.0; diagonal.len()], Vec::new());
        for ((span, _), &weight) in cells.spans.iter().zip(weights) {
            let (from, to) = (nodes[span.start], nodes[span.end]);
            match from {
                _ if from == to => continue,
                0 => {}
                _ if to == from + 1 => neighbours[to] += weight,
                _ => far.push((from, to, weight)),
            }
            diagonal[from] += weight;
            diagonal[to] += weight;
        }
        Self { diagonal, neighbours, far }
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = Vec::from_iter(self.diagonal.iter().zip(vector).map(|(weight, x)| weight * x));
        let near = (1..vector.len()).map(|i| (i - 1, i, self.neighbours[i]));
        for (from, to, weight) in near.chain(self.far.iter().copied()) {
            product[from] -= weight * vector[to];
            product[to] -= weight * vector[from];
        }
        product
    }

    /// Solves the tridiagonal part, by Thomas's method.
    fn precondition(&self, vector: &[f64]) -> Vec<f64> {
        let (mut pivots, mut solution) = (self.diagonal.clone(), vector.to_vec());
        for i in 1..vector.len() {
            let share = self.neighbours[i] / pivots[i - 1];
            pivots[i] -= share * self.neighbours[i];
            solution[i] += share * solution[i - 1];
        }
        let mut after = 0.0;
        for i in (0..vector.len()).rev() {
            solution[i] = (solution[i] + after) / pivots[i];
            after = self.neighbours[i] * solution[i];
        }
        solution
    }

    fn solve(&self, mut residual: Vec<f64>) -> Vec<f64> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (mut solution, mut direction) = (vec![0.0; residual.len()], self.precondition(&residual));
        let mut size = dot(&residual, &direction);
        let small = REDUCTION * REDUCTION * size;
        for _ in 0..MOST_PASSES {
            let product = self.times(&direction);
            let length = size / dot(&direction, &product);
            if size <= small || !length.is_finite() {
                break;
            }
            solution.iter_mut().zip(&direction).for_each(|(x, step)| *x += length * step);
            residual.iter_mut().zip(&product).for_each(|(r, change)| *r -= length * change);
            let steepest = self.precondition(&residual);
            let before = std::mem::replace(&mut size, dot(&residual, &steepest));
            direction.iter_mut().zip(steepest).for_each(|(old, new)| *old = new + size / before * *old);
        }
        solution
    }
}
