//! A few points of the empirical cdf, from which families derive their starts.

use smallvec::SmallVec;

use crate::{Lifetime, Paper, Row, Sample, Tails};

/// A rough picture of any sample: some failure times with their plotting positions.
#[derive(Clone, Debug)]
pub struct Sketch {
    sample: Sample,
    points: SmallVec<[(f64, Tails); POINTS]>,
}

const POINTS: usize = 7;
/// Where the points lie among the failures. The outer ones reach for the tails.
const SHARES: [f64; POINTS] = [0.04, 0.16, 0.32, 0.5, 0.68, 0.84, 0.96];

impl Sketch {
    /// The sketch of a sample. Entry ages are ignored.
    pub fn new(sample: &Sample) -> Self {
        let sample =
            if sample.has_only_exact_and_right() { sample.clone() } else { with_guessed_times(sample) };
        let failures = sample.exact().total();
        let (mut points, mut next, mut seen) = (SmallVec::new(), 0, 0.0);
        for group in sample.ranked_failures() {
            seen += group.count;
            if next < POINTS && SHARES[next] * failures <= seen {
                points
                    .push((group.time, Tails::from_cdf(group.plotting_position(0.5 * (group.count + 1.0)))));
                next = SHARES.partition_point(|share| share * failures <= seen);
            }
        }
        if points.is_empty() {
            points.push((sample.range().1, Tails::from_cdf(0.5 / (sample.size() as f64 + 1.0))));
        }
        Self { sample, points }
    }

    /// The sample as failures and survivors only: other rows fail at a guessed time.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// A middle failure time, and the tails that a law should have there.
    pub fn anchor(&self) -> (f64, Tails) {
        self.points[self.points.len() / 2]
    }

    /// A positive typical distance between failure times.
    pub fn spread(&self) -> f64 {
        self.sample.centre_and_spread().1
    }

    /// The straight line through the points on `paper`, as the `(location, scale)` for which the
    /// time axis is location + scale times the probability axis.
    pub fn line(&self, paper: Paper) -> (f64, f64) {
        let on_paper = |&(t, tails): &(f64, Tails)| (paper.time_axis(t), paper.probability_axis(tails));
        let points: SmallVec<[(f64, f64); POINTS]> = self.points.iter().map(on_paper).collect();
        let n = points.len() as f64;
        let (x, y) = points.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0 / n, sum.1 + point.1 / n));
        let covariance: f64 = points.iter().map(|point| (point.0 - x) * (point.1 - y)).sum();
        let variance: f64 = points.iter().map(|point| (point.1 - y).powi(2)).sum();
        // The line must not be so steep that the extreme units get a vanishing probability.
        let (low, high) = self.sample.range();
        let reach_up = (paper.time_axis(high) - x) / (points[points.len() - 1].1 - y + 4.0);
        let reach_down =
            (x - paper.time_axis(self.sample.first_failure_by().min(high))) / (y - points[0].1 + 8.0);
        let mut scale = covariance / variance;
        if paper != Paper::Cauchy || scale.is_nan() {
            scale = scale.max(reach_up).max(reach_down);
        }
        if !(scale > 0.0 && scale.is_finite()) {
            scale = if paper.has_log_time() { 1.0 } else { self.spread().max(high - low) };
        }
        (x - scale * y, scale)
    }

    /// The sketch after an increasing change of variable, or this one if that fails on some time.
    #[must_use]
    pub fn map(&self, increasing: impl Fn(f64) -> f64) -> Self {
        let points = self.points.iter().map(|&(t, tails)| (increasing(t), tails)).collect();
        // A handful of rows keeps the cost of the change low.
        let sample = self.sample.thinned(16).map(&increasing);
        sample.map_or_else(|_| self.clone(), |sample| Self { sample, points })
    }

    /// The sketch with other tails at its points: those that a generator needs of its base law.
    #[must_use]
    pub fn map_tails(&self, increasing: impl Fn(Tails) -> Tails) -> Self {
        let points = self.points.iter().map(|&(t, tails)| (t, increasing(tails))).collect();
        Self { sample: self.sample.clone(), points }
    }
}

fn with_guessed_times(sample: &Sample) -> Sample {
    let spread = sample.centre_and_spread().1;
    let guessed = sample.rows_without_entries().map(|row| match row.lifetime {
        Lifetime::Left(t) => Row::failure(if t > 0.0 { t - 0.5 * t.min(spread) } else { t - 0.5 * spread })
            .with_count(row.count),
        Lifetime::Interval(lower, upper) => Row::failure(lower.midpoint(upper)).with_count(row.count),
        _ => row,
    });
    Sample::new(guessed).unwrap_or_else(|_| sample.clone())
}
