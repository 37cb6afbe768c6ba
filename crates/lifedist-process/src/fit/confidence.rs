//! The joint confidence law of the parameters, from which the pivot intervals and predictions come.
//!
//! For one system, V = beta S and G = (T / alpha)^beta are independent gamma variables. In general
//! G is the expected number of failures over the exposure, and beta has the profile likelihood
//! times a weight as its density. If systems run from new and stop at a failure, log ages form a
//! location-scale model, and the weight 1 / beta^2 makes every bound exact. If they stop at fixed
//! times, the weight is the root of the information, which makes bounds on beta right to second
//! order, and G gets half an event more. A mixed fleet lies between the two.

use std::borrow::Borrow;

use lifedist_core::numeric::{increasing_root, integrate};
use lifedist_core::{Error, Real, Tails};

use super::chebyshev::Chebyshev;
use super::exposure::Exposure;
use super::{Fit, SufficientStatistics};
use crate::Result;

/// The density is dropped where its logarithm is this far below the peak.
const NEGLIGIBLE: f64 = 45.0;
/// A tail probability with this relative error ends a root search.
const CLOSE_ENOUGH: f64 = 1e-10;
/// From this many spans, a sum over them is interpolated. The quadrature would otherwise take it
/// thousands of times, and chase its rounding.
const MANY_SPANS: usize = 64;
/// The rounding of such a sum, relative to its size.
const NOISE: f64 = 1e-13;

pub(super) struct ConfidenceLaw<'a> {
    statistics: &'a SufficientStatistics,
    /// The share of the systems that are failure-truncated.
    stopped: f64,
    /// The same, with each counted by the squared share of its expected failures that fall after
    /// its start. A late start fixes a scale, as a fixed end does; the square comes from simulation.
    scale_free: f64,
    /// The panels of integration in ln beta, and the scale of the density there.
    breaks: Vec<f64>,
    step: f64,
    ln_total: f64,
    /// For a large fleet: the log density before it is scaled, less its peak, and that peak.
    interpolated: Option<(Chebyshev, f64)>,
}

/// One end of an interval.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The probability beyond this end.
    pub fn tail(self, tails: Tails) -> f64 {
        match self {
            Self::Lower => tails.cdf(),
            Self::Upper => tails.sf(),
        }
    }

    /// The x at which the probability `beyond(x)` this end is `tail`.
    fn solve(self, tail: f64, guess: f64, step: f64, beyond: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        // Normal scores make the equation nearly linear.
        let score = |p: f64| Tails::from_cdf(p.min(1.0)).normal_score();
        let sign = match self {
            Self::Lower => 1.0,
            Self::Upper => -1.0,
        };
        let excess = |x: f64| match beyond(x) {
            Ok(p) if (p - tail).abs() <= CLOSE_ENOUGH * tail => 0.0,
            Ok(p) => sign * (score(p) - score(tail)),
            Err(_) => f64::NAN,
        };
        Ok(increasing_root(excess, guess + sign * score(tail) * step, 0.5 * step)?)
    }
}

impl<'a> ConfidenceLaw<'a> {
    pub fn new(fit: &'a Fit) -> Result<Self> {
        let (statistics, beta) = (&fit.statistics, fit.law.beta());
        let stopped = statistics.stopped.len() as f64 / statistics.systems as f64;
        let observed_shares = statistics.stopped.iter().map(|width| -(-beta * width).exp_m1());
        let scale_free = observed_shares.map(|share| share * share).sum::<f64>() / statistics.systems as f64;
        let step = (fit.beta_error() / beta).min(0.5);
        let mut law = Self {
            statistics,
            stopped,
            scale_free,
            breaks: Vec::new(),
            step,
            ln_total: 0.0,
            interpolated: None,
        };
        let mut grid = law.walk(beta.ln(), -step)?;
        grid.reverse();
        grid.extend(law.walk(beta.ln() + step, step)?);
        let peak = grid.iter().map(|point| point.1).fold(f64::NEG_INFINITY, f64::max);
        for fall in [f64::INFINITY, 7.0, 0.0] {
            let mut within = grid.iter().filter(|point| point.1 >= peak - fall).map(|point| point.0);
            law.breaks.extend([within.next(), within.next_back()].into_iter().flatten());
        }
        law.breaks.sort_unstable_by(f64::total_cmp);
        law.ln_total = peak;
        if statistics.exposure.spans() >= MANY_SPANS {
            let noise = NOISE * (statistics.events as f64 + peak.abs() + NEGLIGIBLE);
            law.interpolated = Chebyshev::through(|x| law.ln_density(x), law.range(), noise).zip(Some(peak));
        }
        law.ln_total += law.mean(|_| 1.0)?.ln();
        Ok(law)
    }

    /// Points of the log density, from `start` until it is negligible.
    fn walk(&self, start: f64, step: f64) -> Result<Vec<(f64, f64)>> {
        let (mut points, mut peak) = (Vec::new(), f64::NEG_INFINITY);
        for ln_beta in (0..1000).map(|i| start + f64::from(i) * step) {
            let height = self.ln_density(ln_beta);
            points.push((ln_beta, height));
            peak = peak.max(height);
            if height < peak - NEGLIGIBLE {
                return Ok(points);
            }
        }
        Err(Error::Inaccurate("the confidence law of beta").into())
    }

    /// The span of ln beta outside which the density is dropped.
    fn range(&self) -> (f64, f64) {
        self.breaks.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(from, to), &x| (from.min(x), to.max(x)))
    }

    /// [`Exposure::ln_mass`] as a function that is cheap to take at each beta of an integral.
    pub fn ln_mass<E: Borrow<Exposure>>(&self, exposure: E) -> impl Fn(f64) -> f64 + use<E> {
        let (spans, (from, to)) = (exposure.borrow(), self.range());
        let interpolate = || {
            let ln_mass = |ln_beta: f64| spans.ln_mass(ln_beta.exp());
            Chebyshev::through(ln_mass, (from, to), NOISE * (1.0 + ln_mass(from.midpoint(to)).abs()))
        };
        let interpolated = (spans.spans() >= MANY_SPANS).then(interpolate).flatten();
        move |beta| {
            interpolated.as_ref().map_or_else(|| exposure.borrow().ln_mass(beta), |near| near.at(beta.ln()))
        }
    }

    /// The log density of ln beta.
    fn ln_density(&self, ln_beta: f64) -> f64 {
        if let Some((interpolated, peak)) = &self.interpolated {
            return interpolated.at(ln_beta) - (self.ln_total - peak);
        }
        let (beta, statistics) = (ln_beta.exp(), self.statistics);
        let ln_weight = if statistics.exposure.is_common() {
            -(1.0 + self.scale_free) * ln_beta
        } else {
            let moments = statistics.exposure.moments(beta);
            // Counts tell nothing of where the failures lie within their periods.
            let information =
                if statistics.counts.is_some() { moments.variance_between } else { moments.variance };
            0.5 * (1.0 - self.scale_free) * information.ln() + self.scale_free * moments.variance_within.ln()
        };
        statistics.events as f64 * statistics.profile(beta) - self.ln_total + ln_weight + ln_beta
    }

    /// The shape of G.
    pub fn count_shape(&self) -> f64 {
        self.statistics.events as f64 + 0.5 * (1.0 - self.stopped)
    }

    /// The tails of G at e^`ln_count`.
    pub fn count_tails(&self, ln_count: f64) -> Tails {
        Tails::from_ln_odds(f64::gamma_ln_odds(self.count_shape(), ln_count))
    }

    /// The mean of a function of beta.
    pub fn mean(&self, f: impl Fn(f64) -> f64) -> Result<f64> {
        Ok(integrate(|ln_beta| self.ln_density(ln_beta).exp() * f(ln_beta.exp()), &self.breaks)?)
    }

    /// The bound on a quantity, with `tail` beyond it, where `given(x)(beta)` is its law at x for
    /// a known beta. The search starts from a `guess` of its centre and its `spread`.
    pub fn bound<G: Fn(f64) -> Tails>(
        &self,
        side: Side,
        tail: f64,
        (guess, spread): (f64, f64),
        given: impl Fn(f64) -> G,
    ) -> Result<f64> {
        side.solve(tail, guess, spread, |x| {
            let given = given(x);
            self.mean(|beta| side.tail(given(beta)))
        })
    }

    /// The bound on beta itself, searched for from `guess`.
    pub fn beta_bound(&self, side: Side, tail: f64, guess: f64) -> Result<f64> {
        let beyond = |x: f64| {
            let cut = |&edge: &f64| match side {
                Side::Lower => edge.min(x),
                Side::Upper => edge.max(x),
            };
            let breaks: Vec<f64> = self.breaks.iter().map(cut).collect();
            Ok(integrate(|ln_beta| self.ln_density(ln_beta).exp(), &breaks)?)
        };
        Ok(side.solve(tail, guess.ln(), self.step, beyond)?.exp())
    }
}

/// The lower and the upper value of `bound`.
pub(super) fn both_sides(bound: impl Fn(Side) -> Result<f64>) -> Result<(f64, f64)> {
    Ok((bound(Side::Lower)?, bound(Side::Upper)?))
}
