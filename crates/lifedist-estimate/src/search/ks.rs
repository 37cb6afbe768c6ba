//! The search for the least Kolmogorov-Smirnov distance, which has corners.

use lifedist_core::random::{DEFAULT_SEED, stream};
use rand::RngExt;

use super::Search;
use crate::Method;
use crate::objective::Gaps;
use crate::solver::{Point, Run, minimax, nearby_where};

impl Search<'_> {
    pub(super) fn least_ks(&self) -> Option<Run> {
        let problem = Gaps::new(self.chart, self.sample.exact());
        let descend = |start: Point| {
            nearby_where(&start, |z| minimax(&problem, &|z| self.chart.contains(z), z.into()))
                .map(|found| found.1)
        };
        let mut starts = self.starts(self.guide());
        if starts.len() > 1 {
            starts
                .extend([Method::Mle, Method::Cvm].into_iter().filter_map(|method| self.optimum_by(method)));
        }
        let distance = |z: &[f64]| {
            if self.chart.contains(z) { problem.distance(&problem.gaps.evaluate(z)) } else { f64::INFINITY }
        };
        starts.extend(self.scanned_if_restricted(&distance, &starts[0]));
        let better = |best: Option<Run>, run: Option<Run>| {
            let wins = |run: &Run| best.as_ref().is_none_or(|best| self.rank(run, best).is_lt());
            run.filter(|run| wins(run) && self.is_regular(run)).or(best)
        };
        let mut best = starts.into_iter().map(descend).fold(None, better);
        // With many parameters the distance has many corners, so hop from the best to its neighbours.
        let mut rng = stream(DEFAULT_SEED, 0);
        let hops =
            if self.sample.exact().len() <= 50 { 100 } else { 15 } * self.chart.dimension().saturating_sub(3);
        for reach in [0.4, 1.0, 2.0].into_iter().cycle().take(hops) {
            let hop = best.as_ref()?.z.iter().map(|z| z + rng.random_range(-reach..reach)).collect();
            best = better(best, descend(hop));
        }
        best
    }
}
