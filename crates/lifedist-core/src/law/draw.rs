//! Random lifetimes.

use rand::distr::{Distribution, Open01};
use rand::{Rng, RngExt};

use super::Law;
use crate::internal::require;
use crate::{Error, Family, Real, Result, Tails};

/// About one draw in a thousand.
const RARE_LN_ODDS: f64 = 7.0;

impl Law {
    /// A random lifetime, by inversion or the family's own exact method. It is infinite for a unit of
    /// a limited population that never fails.
    #[inline]
    pub fn draw<G: Rng + ?Sized>(&self, mut rng: &mut G) -> Result<f64> {
        let t = match self.model.draw(&self.values, &mut rng) {
            Some(t) => t,
            None => self.time_at(Tails::from_cdf(rng.sample(Open01)))?,
        };
        self.drawn(t)
    }

    #[inline]
    fn drawn(&self, t: f64) -> Result<f64> {
        if t.is_normal() && t > self.ends.0 && t < self.ends.1 { Ok(t) } else { self.inside(t) }
    }

    /// `count` independent random lifetimes.
    pub fn draw_many<G: Rng + ?Sized>(&self, count: usize, rng: &mut G) -> Result<Vec<f64>> {
        let mut times = room_for(count)?;
        for _ in 0..count {
            crate::stop::checkpoint();
            times.push(self.draw(rng)?);
        }
        Ok(times)
    }

    /// As [`draw_many`](Self::draw_many) to rounding, for a simulation whose draws are never shown.
    #[doc(hidden)]
    pub fn draw_quickly(&self, count: usize, rng: &mut dyn Rng) -> Result<Vec<f64>> {
        let mut times = room_for(count)?;
        times.resize(count, f64::NAN);
        let are_drawn = self.model.draw_each(&self.values, rng, &mut times).is_some();
        for t in &mut times {
            crate::stop::checkpoint();
            *t = if are_drawn { self.drawn(*t)? } else { self.draw(rng)? };
        }
        Ok(times)
    }

    /// A random lifetime, given that it lies between `lower` and `upper`.
    pub fn draw_between<G: Rng + ?Sized>(&self, lower: f64, upper: f64, rng: &mut G) -> Result<f64> {
        let (from, to) = (self.ln_tails(lower)?, self.ln_tails(upper)?);
        let ln_mass = from.ln_between(to);
        require(ln_mass.is_finite(), "the upper end", upper, "such that the interval has some probability")?;
        let share = Tails::from_cdf(rng.sample::<f64, _>(Open01));
        let ln_cdf = from.ln_cdf.ln_add_exp(ln_mass + share.ln_cdf).min(0.0);
        let ln_sf = to.ln_sf.ln_add_exp(ln_mass + share.ln_sf).min(0.0);
        self.inside(self.time_at(Tails::from_smaller(ln_cdf, ln_sf))?.max(lower.next_up()).min(upper))
    }

    /// A draw can round to an end of the support, where no fit would take it. It is moved inside if
    /// that is rare, and otherwise the draws would not follow the law.
    fn inside(&self, t: f64) -> Result<f64> {
        if t == f64::INFINITY && self.may_never_fail() {
            return Ok(t);
        }
        let (lower, upper) = self.ends;
        let moved =
            t.max(if lower == 0.0 { f64::MIN_POSITIVE } else { lower.next_up() }).min(upper.next_down());
        if moved == t || self.ln_tails(moved)?.ln_odds().abs() > RARE_LN_ODDS {
            return Ok(moved);
        }
        Err(Error::Unsuitable(format!(
            "many draws of {self} lie too near an end of its support for double precision"
        )))
    }
}

fn room_for(count: usize) -> Result<Vec<f64>> {
    let mut times = Vec::new();
    let fits = times.try_reserve_exact(count).is_ok();
    require(fits, "the number of draws", count as f64, "small enough to fit in memory")?;
    Ok(times)
}

/// rand has no way to report a failure, so this gives NaN where a draw fails.
/// [`Law::draw`] returns an error instead.
impl Distribution<f64> for Law {
    fn sample<G: Rng + ?Sized>(&self, rng: &mut G) -> f64 {
        self.draw(rng).unwrap_or(f64::NAN)
    }
}

/// Draws from one law by accepting some of the draws of another.
#[derive(Clone, Debug)]
pub struct Rejection {
    target: Law,
    proposal: Law,
    ln_bound: f64,
}

impl Rejection {
    /// A sampler whose envelope is `bound` times the density of `proposal`.
    ///
    /// It refuses an envelope that falls below the density of `target` anywhere on a fine grid of
    /// both laws' quantiles, out to tail probabilities of 1e-288.
    pub fn new(target: &Law, proposal: &Law, bound: f64) -> Result<Self> {
        require((1.0..=1e6).contains(&bound), "the bound", bound, "from 1 to 1e6")?;
        let sampler = Self { target: target.clone(), proposal: proposal.clone(), ln_bound: bound.ln() };
        for t in [target.grid()?, proposal.grid()?].concat() {
            sampler.ln_acceptance(t)?;
        }
        Ok(sampler)
    }

    /// A random lifetime. A hole in the envelope that the grid missed is an error when it is hit.
    pub fn draw<G: Rng + ?Sized>(&self, rng: &mut G) -> Result<f64> {
        loop {
            let t = self.proposal.draw(rng)?;
            if rng.sample::<f64, _>(Open01).ln() < self.ln_acceptance(t)? {
                return Ok(t);
            }
        }
    }

    fn ln_acceptance(&self, t: f64) -> Result<f64> {
        let (density, envelope) = (self.target.ln_pdf(t)?, self.ln_bound + self.proposal.ln_pdf(t)?);
        if density > envelope + 1e-12 * density.abs().max(1.0) {
            return Err(Error::Unsuitable(format!(
                "the envelope does not cover the density of {} at {t:?}",
                self.target
            )));
        }
        Ok(density - envelope)
    }
}
