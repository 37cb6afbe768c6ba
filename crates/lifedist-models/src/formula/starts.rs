//! Starts for a family of which nothing is known but its formulas.
//!
//! Points are spread over coordinates in which the data have a unit of 1. Each is moved along one
//! axis until its law passes through the middle of the data, and the best few distinct ones are kept.

use std::collections::BTreeSet;

use lifedist_core::kernel::{Chart, Formulas, PointTerm, Term};

use super::anchor::move_through_anchor;
use super::referee::EvenSpread;
use crate::prelude::*;

/// How far from 0 the coordinates reach, in turn. The widest finds shapes near 80, as the additive
/// Weibull law needs for the data of Aarset (1987).
const REACHES: [f64; 4] = [1.0, 2.0, 3.0, 5.0];
/// Used when none of those gives every time some probability, as for Chen's law on times near 1e9.
const FAR_REACHES: [f64; 4] = [4.0, 8.0, 16.0, 40.0];
/// Starts that differ by less than this in every coordinate would lead to the same optimum.
const DISTINCT: f64 = 1.0;

/// The points to try and the starts to keep, for this many parameters.
fn effort(parameters: usize) -> (usize, usize) {
    match parameters {
        0 | 1 => (4, 2),
        2 => (20, 4),
        3 => (90, 12),
        _ => (60 * parameters, 36),
    }
}

pub fn search(model: &Model, locations: &BTreeSet<usize>, data: &Sketch) -> Vec<Vec<f64>> {
    let chart = Chart::unconstrained(model, &[], data.sample());
    let ((tried, kept), count) = (effort(chart.dimension()), chart.dimension());
    // All points end to end, and the score and place of each that is of use.
    let (mut points, mut scored) = (Vec::with_capacity(tried * count), Vec::with_capacity(tried));
    for (reaches, tried) in [(REACHES, tried), (FAR_REACHES, 8 * tried)] {
        let from = points.len();
        spread_out(&chart, locations, data, (reaches, tried), &mut points);
        move_through_anchor(&chart, &mut points[from..], |k| k / reaches.len(), data);
        let scores =
            scores(&chart, tried, &points[from..], data).into_iter().zip((0..).map(|k| from + k * count));
        scored.extend(
            scores.filter(|&(score, place)| score.is_finite() && chart.contains(&points[place..][..count])),
        );
        if scored.len() >= kept {
            break;
        }
    }
    scored.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut chosen: Vec<&[f64]> = Vec::with_capacity(kept);
    for z in scored.iter().map(|&(_, place)| &points[place..][..count]) {
        let differs = |other: &&[f64]| other.iter().zip(z).any(|(a, b)| (a - b).abs() > DISTINCT);
        if chosen.len() < kept && chosen.iter().all(differs) {
            chosen.push(z);
        }
    }
    if chosen.is_empty() {
        return vec![chart.parameters(&vec![0.1; count])];
    }
    chosen.iter().map(|z| chart.parameters(z)).collect()
}

/// Adds `count` points, within each of the `reaches` in turn.
fn spread_out(
    chart: &Chart,
    locations: &BTreeSet<usize>,
    data: &Sketch,
    (reaches, count): ([f64; 4], usize),
    points: &mut Vec<f64>,
) {
    let spread = EvenSpread::new(chart.dimension());
    for k in 0..count {
        let (from, reach) = (points.len(), if k == 0 { 0.1 } else { reaches[k % reaches.len()] });
        points.extend(spread.point(k + 1).map(|share| reach * (2.0 * share - 1.0)));
        // A positive location may lie many spreads from 0, where no other point would look for it.
        let is_positive = |index: usize| chart.model().parameters()[index].domain() == Domain::Positive;
        for &index in locations.iter().filter(|&&index| k.is_multiple_of(2) && is_positive(index)) {
            let mut p = chart.parameters(&points[from..]);
            p[index] = data.points()[k / 2 % data.points().len()].0.abs().max(f64::MIN_POSITIVE);
            points[from..].copy_from_slice(&chart.coordinates(&p));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct BothTails;

impl PointTerm<1, 2> for BothTails {
    fn formulas<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> [R; 2] {
        let Tails { ln_cdf, ln_sf } = law.ln_tails(t);
        [ln_cdf, ln_sf]
    }
}

/// The log-probability between two times, from the tails at each.
#[derive(Clone, Copy, PartialEq)]
struct Between;

impl Term<4> for Between {
    fn formula<R: Real>(&self, _: Formulas<R>, [ln_cdf, ln_sf, next_ln_cdf, next_ln_sf]: [R; 4]) -> R {
        Tails { ln_cdf, ln_sf }.ln_between(Tails { ln_cdf: next_ln_cdf, ln_sf: next_ln_sf })
    }
}

/// For the law of each point, the log-likelihood for each unit of the data, grouped at the points of
/// the sketch. The extreme times count as one unit each, so that a law which all but excludes them comes last.
fn scores(chart: &Chart, count: usize, points: &[f64], data: &Sketch) -> Vec<f64> {
    let laws = chart.points(count, |k, axis| points[k * chart.dimension() + axis]);
    let mut scores = vec![0.0; count];
    let mut add = |share: f64, ln_probabilities: &[f64]| {
        scores.iter_mut().zip(ln_probabilities).for_each(|(score, ln)| *score += share * ln);
    };
    let without_coordinates =
        Chart::natural(chart.model(), &vec![Some(1.0); chart.dimension()]).without_derivatives();
    let (mut failed, mut before) = (0.0, Vec::new());
    for &(t, observed) in data.points() {
        let (tails, share) = (laws.evaluate(BothTails, [t]), observed.cdf() - failed);
        if before.is_empty() {
            add(share, &tails[..count]);
        } else {
            let columns = [&before[..count], &before[count..], &tails[..count], &tails[count..]];
            add(share, &without_coordinates.rows(Between, columns.map(Into::into)).evaluate(&[]));
        }
        (failed, before) = (observed.cdf(), tails);
    }
    add(1.0 - failed, &before[count..]);
    let (sample, (lower, upper)) = (data.sample(), chart.model().support().ends());
    for (t, tail) in [(sample.first_failure_by(), 0), (sample.last_alive_at(), 1)] {
        if t > lower && t < upper {
            add((sample.size() as f64).recip(), &laws.evaluate(BothTails, [t])[tail * count..]);
        }
    }
    scores
}
