//! Where the local searches begin.

use lifedist_core::internal::{sort_by, sort_numbers};
use lifedist_core::{Domain, Family, Sample, Sketch};

use super::Search;
use crate::Method;
use crate::solver::{Point, nearby_where};

/// The starts taken from each part of a small sample. A mixture offers dozens, too many to repeat.
const STARTS_A_PART: usize = 4;
/// The scan of an axis has this many points on each side, at `SCAN_SCALE` sinh(k / `SCAN_GROWTH`).
/// They are 7% apart near the start, and reach a factor of 70,000 in a positive parameter, since
/// a scale fixed far from the data moves the best shape that far.
const SCAN_POINTS: i32 = 40;
const SCAN_SCALE: f64 = 0.8;
const SCAN_GROWTH: f64 = 12.0;
/// A location is also tried at the times of a sample thinned to this many groups, since `cauchy`
/// with a small fixed scale has a local optimum at every cluster of times.
const SCAN_GROUPS: usize = 128;
/// How many of the best local minima along each axis become starts.
const MINIMA_AN_AXIS: usize = 5;

impl Search<'_> {
    pub(super) fn starts(&self, sample: &Sample) -> Vec<Point> {
        if self.chart.dimension() == 0 {
            return vec![Point::new()];
        }
        let model = self.chart.model();
        let starts = model
            .starts(&Sketch::new(sample))
            .into_iter()
            .filter(|start| start.len() == model.parameters().len());
        let mut starts: Vec<Point> =
            starts.map(|start| Point::from_slice(&self.chart.coordinates(&start))).collect();
        if starts.is_empty() {
            starts.push(Point::from_elem(0.0, self.chart.dimension()));
        }
        starts
    }

    /// The optimum of another method, as a start that is never far from the data.
    pub(super) fn optimum_by(&self, method: Method) -> Option<Point> {
        let fit = self.estimator.clone().with_method(method).fit(self.sample).ok()?;
        fit.interior().map(|_| self.chart.coordinates(fit.values()).into())
    }

    /// The family's starts for the lower, middle and upper two thirds of the sample.
    pub(super) fn starts_on_parts(&self) -> Vec<Point> {
        let n = self.sample.exact().len();
        let part = |skip: usize| Sample::new(self.sample.rows().skip(skip).take((2 * n).div_ceil(3))).ok();
        [0, n / 6, n / 3]
            .into_iter()
            .filter_map(part)
            .flat_map(|part| self.starts(&part).into_iter().take(STARTS_A_PART))
            .collect()
    }

    /// Whether the user has fixed some parameters, but not all.
    pub(super) fn is_restricted(&self) -> bool {
        let (free, all) = (self.chart.dimension(), self.chart.model().parameters().len());
        free > 0 && free < all && free + self.estimator.held().count() < all
    }

    /// The best local minima of the objective along each axis through `centre`, if the user has fixed a
    /// parameter. The family's starts know nothing of that, and a law that cannot suit all of the data
    /// may suit several parts of them.
    pub(super) fn scanned_if_restricted(
        &self,
        objective: &dyn Fn(&[f64]) -> f64,
        centre: &[f64],
    ) -> Vec<Point> {
        let parameters = self.chart.model().parameters();
        if !self.is_restricted() {
            return Vec::new();
        }
        let Some((centre, _)) =
            nearby_where(centre, |z| Some(objective(z)).filter(|value| value.is_finite()))
        else {
            return Vec::new();
        };
        let free = parameters.iter().enumerate().filter(|&(i, _)| self.chart.is_free(i));
        let along = |(axis, (_, parameter)): (usize, (usize, &lifedist_core::Parameter))| {
            let mut places: Vec<f64> = (-SCAN_POINTS..=SCAN_POINTS)
                .map(|k| centre[axis] + SCAN_SCALE * (f64::from(k) / SCAN_GROWTH).sinh())
                .collect();
            if parameter.domain() == Domain::Location {
                let sketch = Sketch::new(self.sample);
                places.extend(
                    sketch
                        .sample()
                        .thinned(SCAN_GROUPS)
                        .exact()
                        .times()
                        .iter()
                        .map(|&t| self.chart.straighten(Domain::Location, t)),
                );
                sort_numbers(&mut places);
            }
            let point = |place: f64| {
                (0..centre.len()).map(|i| if i == axis { place } else { centre[i] }).collect::<Point>()
            };
            let values: Vec<(f64, f64)> = places
                .into_iter()
                .map(|place| (place, objective(&point(place)).min(f64::INFINITY)))
                .collect();
            let mut minima: Vec<(f64, f64)> = values
                .windows(3)
                .filter(|near| near[1].1 < near[0].1 && near[1].1 <= near[2].1)
                .map(|near| near[1])
                .collect();
            sort_by(&mut minima, |a, b| a.1.total_cmp(&b.1));
            minima.into_iter().take(MINIMA_AN_AXIS).map(|(place, _)| point(place)).collect::<Vec<Point>>()
        };
        free.enumerate().flat_map(along).collect()
    }
}
