//! The trait that a lifetime law implements.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use rand::Rng;

use crate::{Description, Model, Real, Sample, Sketch, Tails};

/// A parametric family of continuous laws. Wrap it in a [`Model`] to use it.
///
/// Four methods are enough for every estimator, test and property. The others give closed forms
/// that replace numerical methods, or guide the search on a hard likelihood.
///
/// `p` holds the parameters in the order of the description, each in its range; see [`unpack`].
/// `t` is inside the described support. If the parameters narrow that support, the formulas must
/// give a density of 0 outside it, and [`ends`](Family::ends) must say where it lies.
pub trait Family: Send + Sync + 'static {
    /// The name, support and parameters.
    fn describe(&self) -> Description;

    /// The logarithm of the density.
    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R;

    /// The logarithms of the cdf and of the survival function.
    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R>;

    /// Rough parameters for the data. A search runs from each set and the best result wins, so
    /// give one for each region that could hold a maximum.
    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>>;

    /// The logarithm of the hazard, where a formula avoids the cancellation of ln f - ln S.
    fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.ln_pdf(p, t) - self.ln_tails(p, t).ln_sf
    }

    /// ln(-ln S), where a formula reaches past the overflow of ln S.
    fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
        self.ln_tails(p, t).ln_cumulative_hazard()
    }

    /// The ends of the support, where the parameters set them.
    fn ends(&self, _p: &[f64]) -> Option<(f64, f64)> {
        None
    }

    /// Refuses parameters that are each in range but give no law together, with the reason.
    fn check(&self, _p: &[f64]) -> Result<(), String> {
        Ok(())
    }

    /// The time with these tails, in closed form.
    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        self.quantile_formula(p, tails)
    }

    /// The same where it can be written over [`Real`], so that the kernel finds many at once, with
    /// their derivatives. Whether there is one must not depend on the arguments.
    #[doc(hidden)]
    fn quantile_formula<R: Real>(&self, _p: &[R], _tails: Tails<R>) -> Option<R> {
        None
    }

    /// E T^`order` in closed form. It is used only where the moment exists.
    fn moment<R: Real>(&self, _p: &[R], _order: u32) -> Option<R> {
        None
    }

    /// The order from which the upper tail leaves the law without moments: the a of S ~ t^-a,
    /// infinity for a lighter tail and 0 for a heavier one. Without it, the tail is measured.
    fn tail_index(&self, _p: &[f64]) -> Option<f64> {
        None
    }

    /// Where the density is highest, in closed form.
    fn mode(&self, _p: &[f64]) -> Option<f64> {
        None
    }

    /// E(T - t | T > t) in closed form.
    fn mean_residual_life(&self, _p: &[f64], _t: f64) -> Option<f64> {
        None
    }

    /// E exp(s T) in closed form. It is used only where it exists.
    fn moment_generating(&self, _p: &[f64], _s: f64) -> Option<f64> {
        None
    }

    /// The real and imaginary parts of E exp(i s T) in closed form.
    fn characteristic(&self, _p: &[f64], _s: f64) -> Option<(f64, f64)> {
        None
    }

    /// An exact random draw, where that is cheaper than inversion.
    fn draw(&self, _p: &[f64], _rng: &mut dyn Rng) -> Option<f64> {
        None
    }

    /// Fills `times` with what one [`draw`](Family::draw) after another would give to rounding, if it
    /// has a faster way.
    #[doc(hidden)]
    fn draw_each(&self, _p: &[f64], _rng: &mut dyn Rng, _times: &mut [f64]) -> Option<()> {
        None
    }

    /// Parameters at or very near the only maximum of the likelihood, if it has a quick way to them.
    /// `mle` checks them, and tries the [`starts`](Family::starts) only if they lead to no optimum.
    #[doc(hidden)]
    fn likeliest(&self, _sample: &Sample) -> Option<Vec<f64>> {
        None
    }

    /// The laws that the family tends to as parameters run to their ends. A fit tries each.
    fn limits(&self) -> Vec<Limit> {
        Vec::new()
    }

    /// Whether a local maximum of an unbounded likelihood is an estimate, and not a spike.
    /// It is asked only if the description says that the likelihood is unbounded.
    fn is_regular(&self, _p: &[f64], _sample: &Sample) -> bool {
        true
    }

    /// Rewrites parameters in the form to report, where several give the same law.
    fn canonicalise(&self, _p: &mut [f64]) {}

    /// The parameters, from the working ones that the description asks searches to move in.
    fn parameters_of_working<R: Real>(&self, working: &[R]) -> Vec<R> {
        working.to_vec()
    }

    /// The inverse of [`parameters_of_working`](Family::parameters_of_working).
    fn working_of_parameters(&self, p: &[f64]) -> Vec<f64> {
        p.to_vec()
    }

    /// The power of time in the unit of each parameter, such as -b for the a of a t^b. A power may
    /// depend only on parameters whose own is 0. If the description asks, searches move in the
    /// parameters that the law would have in the unit of the data, so that no unit is harder than another.
    #[doc(hidden)]
    fn time_powers<R: Real>(&self, _p: &[R]) -> Vec<R> {
        Vec::new()
    }

    /// If only a fraction of the units can fail, the model of those that can. The fraction is then
    /// the last parameter, and the others are that model's.
    #[doc(hidden)]
    fn unlimited(&self) -> Option<Model> {
        None
    }
}

/// The first `N` parameters, to be named: `let [shape, scale] = unpack(p);`.
///
/// One that is missing comes as NaN. A model whose formulas use such a one refuses to make any law.
#[inline]
pub fn unpack<R: Real, const N: usize>(p: &[R]) -> [R; N] {
    std::array::from_fn(|i| p.get(i).copied().unwrap_or_else(|| missing_parameter(N - p.len())))
}

thread_local! {
    /// How many parameters too few [`unpack`] was given. A formula has no way to return an error.
    static SHORTFALL: Cell<usize> = const { Cell::new(0) };
}

#[cold]
fn missing_parameter<R: Real>(shortfall: usize) -> R {
    SHORTFALL.set(shortfall.max(SHORTFALL.get()));
    R::from(f64::NAN)
}

/// How many more parameters the formulas of `family` unpack than `values` holds, if they use any of those.
pub(crate) fn missing_parameters(family: &impl Family, values: &[f64]) -> usize {
    /// A time that lies in every kind of support.
    const TIME: f64 = 0.5;
    let outer = SHORTFALL.take();
    let is_spoilt = family.ln_pdf(values, TIME).is_nan() || family.ln_tails(values, TIME).ln_sf.is_nan();
    let shortfall = SHORTFALL.replace(outer);
    if is_spoilt { shortfall } else { 0 }
}

/// A law that a family comes arbitrarily near to, but does not hold.
#[derive(Clone)]
pub struct Limit {
    path: String,
    model: Model,
    approach: Arc<Approach>,
}

type Approach = dyn Fn(&[f64]) -> Vec<f64> + Send + Sync;

impl fmt::Debug for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limit").field("path", &self.path).field("model", &self.model).finish_non_exhaustive()
    }
}

impl Limit {
    /// `path` says how the family gets there, as in "k grows without bound". `approach` turns
    /// parameters of the limiting `model` into parameters of the family that are close to it.
    pub fn new(
        path: &str,
        model: Model,
        approach: impl Fn(&[f64]) -> Vec<f64> + Send + Sync + 'static,
    ) -> Self {
        Self { path: path.into(), model, approach: Arc::new(approach) }
    }

    /// How the family gets there.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The limiting family.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Parameters of the family that are close to the limiting law with parameters `p`.
    pub fn approach(&self, p: &[f64]) -> Vec<f64> {
        (self.approach)(p)
    }
}
