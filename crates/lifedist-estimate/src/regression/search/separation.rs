//! Finds infinite coefficients, such as that of a level in which no unit failed.
//!
//! The likelihood rises for ever along a direction that changes no row with a known failure time,
//! lengthens the life of no left-censored row, and shortens that of no survivor. Newton's gains fade
//! there, and in a large sample the fit would pass for converged. So it is looked for in the design.

use std::collections::HashSet;

use lifedist_core::kernel::Jet;

use crate::regression::likelihood::Likelihood;
use crate::regression::matrix::{BLOCK, Matrix};
use crate::solver::{Newton, dot, null_space};

/// Rows have no say in a direction if they give it less than this share of their squared lengths.
const NO_SAY: f64 = 1e-12;
/// A row moves in a direction if more than this share of its length lies there.
const MOVES: f64 = 1e-6;
/// A row is taken to be on its way to infinity if its exponential has fallen by this many powers of e.
const GONE: f64 = 15.0;

/// Its vectors are in the coordinates of one predictor.
pub struct Separation {
    /// The directions in which only the separated rows change.
    pub flat: Vec<Vec<f64>>,
    /// One of those, along which the predictor of each separated survivor rises by at least 1.
    pub direction: Vec<f64>,
}

fn combination(vectors: &[Vec<f64>], multiples: &[f64]) -> Vec<f64> {
    (0..vectors[0].len())
        .map(|i| vectors.iter().zip(multiples).map(|(vector, multiple)| vector[i] * multiple).sum())
        .collect()
}

impl Separation {
    pub fn find(all: &Likelihood, matrix: &Matrix) -> Option<Self> {
        let free = left_by_failures(all, matrix)?;
        // Each censored row that moves at all, in those free directions, turned so that it gains by rising.
        let moving = || {
            all.blocks
                .iter()
                .enumerate()
                .flat_map(|(b, block)| (0..block.rows.len()).map(move |index| (b, block, index)))
                .filter_map(|(b, block, index)| {
                    let (side, row) =
                        (f64::from(all.side(b, index)), Vec::from_iter(matrix.row(block, index).0));
                    let within = Vec::from_iter(free.iter().map(|direction| side * dot(direction, &row)));
                    let length = dot(&within, &within).sqrt();
                    (length > MOVES * dot(&row, &row).sqrt())
                        .then(|| (Vec::from_iter(within.iter().map(|part| part / length)), length))
                })
        };
        let mut seen = HashSet::new();
        let is_new = |row: &Vec<f64>| {
            seen.insert(Vec::from_iter(row.iter().map(|part| (part / MOVES).round() as i32)))
        };
        let rows = Vec::from_iter(moving().map(|(row, _)| row).filter(is_new));

        let far = least_exponentials(&rows, free.len())?;
        let staying = Vec::from_iter(rows.iter().filter(|row| dot(row, &far) < GONE));
        let flat = null_space(
            free.len(),
            |i, j| staying.iter().map(|row| row[i] * row[j]).sum(),
            MOVES * MOVES * staying.len() as f64,
        );
        flat.first()?;
        let direction = combination(&flat, &Vec::from_iter(flat.iter().map(|vector| dot(vector, &far))));
        let mut least = f64::INFINITY;
        for (row, length) in
            moving().filter(|(row, _)| flat.iter().any(|vector| dot(vector, row).abs() > 10.0 * MOVES))
        {
            least = least.min(length * dot(&row, &direction));
        }
        (least > 0.0 && least.is_finite()).then(|| Self {
            flat: flat.iter().map(|vector| combination(&free, vector)).collect(),
            direction: combination(&free, &direction).iter().map(|part| part / least).collect(),
        })
    }
}

/// The directions in which no row changes that is bounded on both sides, if there are any.
fn left_by_failures(all: &Likelihood, matrix: &Matrix) -> Option<Vec<Vec<f64>>> {
    let (size, mut weights) = (matrix.width, [0.0; BLOCK]);
    let mut squares = vec![0.0; size * size];
    let left = |squares: &[f64]| {
        let free = null_space(
            size,
            |i, j| squares[i * size + j],
            NO_SAY * squares.iter().step_by(size + 1).sum::<f64>(),
        );
        Some(free).filter(|free| !free.is_empty())
    };
    for (b, block) in all.blocks.iter().enumerate() {
        let has_say = |index: usize| index < block.rows.len() && all.side(b, index) == 0;
        weights[..block.length]
            .iter_mut()
            .enumerate()
            .for_each(|(index, weight)| *weight = f64::from(has_say(index)));
        matrix.slab(block).add_crossed(&weights, None, &mut squares);
        // The first failures nearly always settle it.
        if b == 0 {
            left(&squares)?;
        }
    }
    left(&squares)
}

/// Where the sum of exp(-row · u) is least. A row that can rise while none falls runs off to infinity
/// there, so this does the work of a linear program.
fn least_exponentials(rows: &[Vec<f64>], size: usize) -> Option<Vec<f64>> {
    let objective = |u: &[f64], jet: &mut Jet| {
        jet.clear();
        for row in rows {
            let term = (-dot(row, u)).exp();
            *jet += &Jet::linear(0.0, size, 0, row).chain(term, -term, term);
        }
    };
    let run = Newton { objective: &objective, contains: &|_| true, is_promising: &|_| true, weight: 1.0 }
        .run(&vec![0.0; size], &[])?;
    (!run.is_optimum()).then(|| run.z.into_vec())
}
