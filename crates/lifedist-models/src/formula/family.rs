//! A compiled definition as a [`Family`].

use std::sync::Arc;

use lifedist_core::kernel::{Chart, Formulas, Term};

use super::compile::Compiled;
use super::referee::flaw;
use super::starts;
use super::text::End;
use crate::prelude::*;

/// A maximum is a spike if fewer than this many neighbouring times share its peak.
const FEWEST_UNDER_A_PEAK: usize = 3;
/// A time shares a peak if the logarithm of its density is within this of the top.
const PEAK_DEPTH: f64 = 3.0;
/// Among more times than this, a spike on one or two gains too little to pass for the optimum.
const MOST_TIMES_SEARCHED: usize = 2000;

/// The logarithm of the density, on a scale on which one that is infinite at an end has no peak there.
#[derive(Clone, Copy, PartialEq)]
struct Height;

impl Term<1> for Height {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        match law.model().support() {
            Support::Positive => law.ln_pdf(t) + t.ln(),
            Support::Unit => law.ln_pdf(t) + t.ln() + (-t).ln_1p(),
            _ => law.ln_pdf(t),
        }
    }
}

pub struct Formula {
    pub compiled: Arc<Compiled>,
    pub description: Description,
    /// The same family without starts, whose coordinates the starts are chosen in.
    pub plain: Option<Model>,
}

impl Formula {
    /// Whether each end lies within the described support.
    fn narrowed(&self) -> [bool; 2] {
        let usual = self.description.support().ends();
        [self.compiled.ends[0] != End::At(usual.0), self.compiled.ends[1] != End::At(usual.1)]
    }

    /// `inside`, or the value at or beyond such an end.
    fn within_ends<R: Real>(&self, p: &[R], t: R, inside: R, [before, after]: [f64; 2]) -> R {
        let ([lower, upper], [has_lower, has_upper]) = (self.compiled.ends(p), self.narrowed());
        let inside = if has_lower { lower.if_below(t, inside, before) } else { inside };
        if has_upper { t.if_below(upper, inside, after) } else { inside }
    }
}

impl Family for Formula {
    fn describe(&self) -> Description {
        self.description.clone()
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        // An end itself is included, since the likelihood can be greatest with a failure on it.
        let ends = self.compiled.ends(p).into_iter().zip(self.narrowed());
        ends.enumerate().fold(self.compiled.ln_pdf.run(p, t)[0], |inside, side| match side {
            (0, (lower, true)) => t.if_below(lower, f64::NEG_INFINITY, inside),
            (_, (upper, true)) => upper.if_below(t, f64::NEG_INFINITY, inside),
            _ => inside,
        })
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let Tails { ln_cdf, ln_sf } = self.compiled.ln_tails.tails(p, t);
        Tails {
            ln_cdf: self.within_ends(p, t, ln_cdf, [f64::NEG_INFINITY, 0.0]),
            ln_sf: self.within_ends(p, t, ln_sf, [0.0, f64::NEG_INFINITY]),
        }
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.plain.as_ref().map_or(Vec::new(), |model| starts::search(model, &self.compiled.locations, data))
    }

    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        match &self.compiled.ln_hazard {
            Some(program) => self.within_ends(p, t, program.run(p, t)[0], [f64::NEG_INFINITY; 2]),
            None => self.ln_pdf(p, t) - self.ln_tails(p, t).ln_sf,
        }
    }

    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.within_ends(
            p,
            t,
            self.compiled.ln_cumulative_hazard.run(p, t)[0],
            [f64::NEG_INFINITY, f64::INFINITY],
        )
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.narrowed().contains(&true).then(|| self.compiled.ends(p).into())
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        flaw(&self.compiled, p).map_or(Ok(()), |flaw| Err(flaw.sentence))
    }

    /// Nothing is known of how the likelihood of a formula can grow, so its density is looked at.
    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        let times = sample.exact().times();
        let has_moving_end = self.compiled.ends.iter().any(|end| matches!(end, End::Parameter(_)));
        if has_moving_end || !(2 * FEWEST_UNDER_A_PEAK..=MOST_TIMES_SEARCHED).contains(&times.len()) {
            return true;
        }
        // The family without starts is never fitted.
        let Some(model) = &self.plain else { return true };
        let chart = Chart::natural(model, &Vec::from_iter(p.iter().copied().map(Some)));
        let heights = chart.rows(Height, [times.into()]).evaluate(&[]);
        !heights.iter().enumerate().any(|(i, &top)| {
            let is_under = |height: &&f64| **height > top - PEAK_DEPTH;
            let before = heights[..i].iter().rev().take(FEWEST_UNDER_A_PEAK).take_while(is_under).count();
            let after = heights[i..].iter().take(FEWEST_UNDER_A_PEAK).take_while(is_under).count();
            top.is_finite() && before + after < FEWEST_UNDER_A_PEAK
        })
    }

    fn time_powers<R: Real>(&self, p: &[R]) -> Vec<R> {
        let zero = R::from(0.0);
        self.compiled
            .time_powers
            .iter()
            .map(|power| power.as_ref().map_or(zero, |power| power.run(p, zero)[0]))
            .collect()
    }
}
