//! Systems of two unlike, independent units.

use super::part::{Pair, free_to_begin_late, free_to_end_early};
use crate::prelude::*;

/// A system that fails with its first unit: S = S1 S2. Nest systems for more units.
///
/// The parameters are those of the first law with a 1 after each name, and of the second with a 2.
#[derive(Clone, Debug)]
pub struct Series<A, B>(Pair<A, B>);

/// A system that fails with its last unit: F = F1 F2. The parameters are as for [`Series`].
#[derive(Clone, Debug)]
pub struct Parallel<A, B>(Pair<A, B>);

impl<A: Family, B: Family> Series<A, B> {
    /// The two units in series.
    pub fn new(first: A, second: B) -> Self {
        Self(Pair::new(first, second))
    }
}

impl<A: Family, B: Family> Parallel<A, B> {
    /// The two units in parallel.
    pub fn new(first: A, second: B) -> Self {
        Self(Pair::new(first, second))
    }
}

pub(super) fn in_series<R: Real>([a, b]: [Tails<R>; 2]) -> Tails<R> {
    Tails::from_cumulative_hazard(-(a.ln_sf + b.ln_sf), a.ln_cdf.ln_add_exp(b.ln_cdf))
}

fn ln_pdf_in_series<R: Real>([f, g]: [R; 2], [a, b]: [Tails<R>; 2]) -> R {
    (f + b.ln_sf).ln_add_exp(g + a.ln_sf)
}

impl<A: Family, B: Family> Family for Series<A, B> {
    fn describe(&self) -> Description {
        self.0
            .describe("series", |description| description)
            .with_domains(free_to_begin_late)
            .with_unbounded_likelihood()
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        ln_pdf_in_series(self.0.ln_pdfs(p, t), self.0.ln_tails(p, t))
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        in_series(self.0.ln_tails(p, t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.0.system_starts(data, |tails| tails.sf_to_the(0.5))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        let [a, b] = self.0.ln_hazards(p, t);
        a.ln_add_exp(b)
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.0.tail_indices(p).map(|[a, b]| a + b)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let [a, b] = self.0.ends(p);
        Some((a.0.min(b.0), a.1.min(b.1)))
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        self.0.are_regular(p, sample)
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        self.0.check(p)
    }
}

impl<A: Family, B: Family> Family for Parallel<A, B> {
    fn describe(&self) -> Description {
        self.0
            .describe("parallel", |description| description)
            .with_domains(free_to_end_early)
            .with_unbounded_likelihood()
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        ln_pdf_in_series(self.0.ln_pdfs(p, t), self.0.ln_tails(p, t).map(Tails::flip))
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        in_series(self.0.ln_tails(p, t).map(Tails::flip)).flip()
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.0.system_starts(data, |tails| tails.cdf_to_the(0.5))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        hazard_or_far(self, p, t, self.0.ln_blended_hazard(p, t, R::from(0.0)))
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        self.0.tail_indices(p).map(|[a, b]| a.min(b))
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        let [a, b] = self.0.ends(p);
        Some((a.0.max(b.0), a.1.max(b.1)))
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        self.0.are_regular(p, sample)
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        self.0.check(p)
    }
}
