//! Starts for the optima and limits at which a law from text has a sharp feature.
//!
//! With a large shape, a law has an edge, a kink or a narrow component at its scale. The objective
//! then has a local optimum for many of the times at which that can lie, and starts that are spread
//! evenly miss them. A built-in family declares such starts and limits itself.

use lifedist_core::internal::sort_by;
use lifedist_core::{Domain, Family, Sketch};

use super::Search;
use crate::solver::Point;

/// With so few free parameters, a large shape leaves no law that could fit.
const PLAIN_PARAMETERS: usize = 2;
const MOST_ROUNDS: usize = 3;
/// A sharp feature is this many times as narrow as the data.
const SHARPNESS: f64 = 25.0;
/// The same at an end of the data. The limit there is neared slowly, and a blunter start slides back.
const SHARPNESS_AT_END: f64 = 400.0;
/// The same for a component that holds a good part of the sample.
const BROAD_SHARPNESS: [f64; 2] = [1.0, 5.0];
/// The feature is tried at about this many of the failure times, and at both ends of the data.
const PLACES: usize = 24;
/// How many of those are followed, for each free parameter past two. The ends always are.
const FOLLOWED: usize = 4;
/// The same for a law with one scale and two other parameters, which has one feature. Among many times its
/// objective changes smoothly with the place, so every `STRIDE`th is tried first, and then those beside the best.
const FOLLOWED_OF_ONE_FEATURE: usize = 2;
const STRIDE: usize = 4;

impl Search<'_> {
    /// The optima near which to look. Further parameters give further optima that differ as a whole.
    pub(super) fn sharp_rounds(&self) -> usize {
        let is_text = self.chart.model().description().is_from_text();
        if is_text { self.chart.dimension().saturating_sub(PLAIN_PARAMETERS).min(MOST_ROUNDS) } else { 0 }
    }

    /// The laws near `base` that have one large shape, and a scale at one of the times.
    pub(super) fn sharp_starts(&self, objective: &dyn Fn(&[f64]) -> f64, base: &[f64]) -> Vec<Point> {
        let (chart, model) = (self.chart, self.chart.model());
        let values = chart.parameters(base);
        let (powers, domain) = (model.time_powers(&values), |i: usize| model.parameters()[i].domain());
        let free = Vec::from_iter((0..values.len()).filter(|&i| chart.is_free(i)));
        let (scales, unitless): (Vec<usize>, Vec<usize>) =
            free.iter().partition(|&&i| powers.get(i).is_some_and(|&power| power != 0.0));
        let sketch = Sketch::new(self.sample);
        let usual_shape = (sketch.anchor().0 / sketch.spread()).max(1.0);

        let placed = |mut p: Vec<f64>, scale: usize, t: f64| {
            p[scale] = t.powf(model.time_powers(&p)[scale]);
            Point::from_vec(chart.coordinates(&p))
        };
        let scored = |z: Point| Some((objective(&z), z)).filter(|start| start.0.is_finite());
        let best_at = |t: f64, scale: usize, sharp: f64| {
            let mut tried = Vec::new();
            for &shape in unitless.iter().filter(|&&i| domain(i) == Domain::Positive) {
                let mut p = values.clone();
                p[shape] = sharp;
                let z = placed(p, scale, t);
                // Another parameter often makes up for the shape, as k does where only c k stays finite.
                let step = (sharp / values[shape]).ln().abs().max(1.0);
                for (axis, _) in free.iter().enumerate().filter(|&(_, i)| *i != shape && unitless.contains(i))
                {
                    tried.extend([-step, step].map(|step| {
                        let mut z = z.clone();
                        z[axis] += step;
                        z
                    }));
                }
                tried.push(z);
            }
            tried.into_iter().filter_map(scored).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let at_each = |sharpness: f64, times: &[f64]| {
            let scales = scales.iter().filter(|&&i| domain(i) == Domain::Positive);
            let pairs = scales.flat_map(|&scale| times.iter().map(move |&t| (t, scale)));
            Vec::from_iter(pairs.filter_map(|(t, scale)| best_at(t, scale, sharpness * usual_shape)))
        };
        let (times, (low, high)) = (self.sample.exact().times(), self.sample.range());
        let places =
            Vec::from_iter(times.iter().copied().skip(1).step_by(times.len().div_ceil(PLACES).max(1)));
        let (mut inner, followed) = match (&scales[..], &unitless[..]) {
            (&[scale], [_, _]) if domain(scale) == Domain::Positive && times.len() > 2 * PLACES => {
                let best_at = |t: f64| best_at(t, scale, SHARPNESS * usual_shape);
                let moved = |z: &Point, t: f64| scored(placed(chart.parameters(z), scale, t));
                (coarse_then_fine(&places, best_at, moved), FOLLOWED_OF_ONE_FEATURE)
            }
            _ => (at_each(SHARPNESS, &places), FOLLOWED * (chart.dimension() - PLAIN_PARAMETERS)),
        };
        sort_by(&mut inner, |a, b| a.0.total_cmp(&b.0));
        inner.truncate(followed);
        let mut ends = vec![self.sample.first_failure_by().min(high), self.sample.last_alive_at().max(low)];
        ends.extend(times.last().filter(|last| !ends.contains(last)));
        let ends = at_each(SHARPNESS_AT_END, &ends);
        // A second scale belongs to a component. A broad one must take its share from the other
        // component, so the objective at its start says little, and all are followed.
        let points = sketch.points().iter().filter(|_| scales.len() > 1);
        let points = Vec::from_iter(points.map(|point| point.0));
        let broad = BROAD_SHARPNESS.into_iter().flat_map(|sharpness| at_each(sharpness, &points));
        ends.into_iter().chain(inner).chain(broad).map(|start| start.1).collect()
    }
}

/// A start after its objective.
type Scored = (f64, Point);

/// The best start at every few of the `places`, and the best of those `moved` to the places beside it.
fn coarse_then_fine(
    places: &[f64],
    best_at: impl Fn(f64) -> Option<Scored>,
    moved: impl Fn(&Point, f64) -> Option<Scored>,
) -> Vec<Scored> {
    let coarse = (STRIDE / 2..places.len()).step_by(STRIDE).filter_map(|i| Some((i, best_at(places[i])?)));
    let coarse = Vec::from_iter(coarse);
    let Some((best, (_, z))) = coarse.iter().min_by(|a, b| a.1.0.total_cmp(&b.1.0)) else {
        return Vec::new();
    };
    let beside = (0..places.len()).filter(|i| (1..=STRIDE / 2).contains(&i.abs_diff(*best)));
    let fine = Vec::from_iter(beside.filter_map(|i| moved(z, places[i])));
    coarse.into_iter().map(|start| start.1).chain(fine).collect()
}
