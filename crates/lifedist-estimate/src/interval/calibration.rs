//! Profile intervals whose cut-offs come from a bootstrap of the signed likelihood root.
//!
//! In large samples the signed root at the true value is standard normal, which is where the
//! profile interval takes its cut-offs of ±1.96. With few failures it is shifted and stretched, but
//! its law hardly depends on the parameters, so samples from the fit show it well (DiCiccio, Martin
//! and Stern 2001; Jeng and Meeker 2000).

use lifedist_core::internal::sort_numbers;

use super::bootstrap::RefitCounts;
use super::bound::{Bound, Misses};
use super::optimum::Optimum;
use super::profile::{self, signed_root};
use crate::{Error, Replicates, Result};

/// The signed root at the lower and at the upper bound of a link, each positive if the bound lies
/// on its own side of the estimate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CutOffs(pub [f64; 2]);

impl CutOffs {
    pub fn on(self, side: f64) -> f64 {
        self.0[usize::from(side > 0.0)]
    }

    /// Those that leave the chance of a miss beyond them, among the simulated `roots`.
    fn among(mut roots: Vec<f64>, misses: Misses) -> Result<Self> {
        misses.check_refits(roots.len())?;
        sort_numbers(&mut roots);
        // Of n + 1 exchangeable roots, the real one lies below the kth simulated with the chance k / (n + 1).
        let quantile = |p: f64| {
            let rank = (p * (roots.len() + 1) as f64 - 1.0).clamp(0.0, (roots.len() - 1) as f64);
            let (below, above) = (roots[rank.floor() as usize], roots[rank.ceil() as usize]);
            below + rank.fract() * (above - below)
        };
        Ok(Self([quantile(1.0 - misses.chance), -quantile(misses.chance)]))
    }
}

/// The cut-offs of each of the `quantities`, from one set of refits, and how those ended.
pub(super) fn cut_offs<'a, O: Optimum>(
    optimum: &'a O,
    design: &O::Design,
    quantities: &[O::Quantity<'a>],
    misses: Misses,
    replicates: &Replicates,
) -> Result<(Vec<Result<CutOffs>>, RefitCounts)> {
    let duals = Vec::from_iter(quantities.iter().map(|&quantity| duals(optimum, quantity, misses)));
    let simulated =
        quantities.iter().zip(&duals).flat_map(|(&quantity, duals)| duals.map_or(vec![quantity], Vec::from));
    let (found, counts) = simulate(optimum, design, &Vec::from_iter(simulated), misses, replicates)?;
    let mut found = found.into_iter();
    let of_quantity = |duals: &Option<_>| {
        let first = found.next()?;
        let Some(second) = duals.and_then(|_: [O::Quantity<'a>; 2]| found.next()) else { return Some(first) };
        Some(first.and_then(|first| Ok(CutOffs([first.on(1.0), second?.on(-1.0)]))))
    };
    Ok((duals.iter().filter_map(of_quantity).collect(), counts))
}

/// The [duals](Optimum::dual) at the lower and the upper bound of the link. The profile bounds
/// stand in for the calibrated ones, which are not yet known and lie near.
fn duals<'a, O: Optimum>(
    optimum: &'a O,
    quantity: O::Quantity<'a>,
    misses: Misses,
) -> Option<[O::Quantity<'a>; 2]> {
    let linked = optimum.linked(quantity).ok().filter(|linked| !linked.is_constant())?;
    optimum.dual(quantity, linked.estimate)?;
    let (lower, upper) =
        profile::interval(optimum, &linked, Misses { bound: Bound::Both, ..misses }).ok()?.bounds();
    let (first, second) = if linked.falls() { (upper, lower) } else { (lower, upper) };
    Some([optimum.dual(quantity, first)?, optimum.dual(quantity, second)?])
}

fn simulate<'a, O: Optimum>(
    optimum: &'a O,
    design: &O::Design,
    quantities: &[O::Quantity<'a>],
    misses: Misses,
    replicates: &Replicates,
) -> Result<(Vec<Result<CutOffs>>, RefitCounts)> {
    // There is nothing to hold a constant or an infinite estimate at, and the normal cut-offs serve.
    let finite = |&quantity| {
        optimum
            .linked(quantity)
            .ok()
            .filter(|linked| {
                !linked.is_constant() && linked.estimate.is_finite() && !optimum.follows_a_count(quantity)
            })
            .map(|linked| linked.estimate)
    };
    let (truth, values): (_, Vec<Option<f64>>) =
        (optimum.solution(), quantities.iter().map(finite).collect());
    let outcomes = replicates.each(size_of::<f64>() * (quantities.len() + 1), |rng| {
        let refit = optimum.refit(design, rng)?;
        let start = refit.coordinates(&truth);
        let root = |(&quantity, &value): (_, &Option<f64>)| {
            signed_root(&refit, &refit.constraint(quantity, value?).ok()?, &start)
        };
        Some((refit.is_interior(), Vec::from_iter(quantities.iter().zip(&values).map(root))))
    })?;
    let mut are_interior = Vec::new();
    let mut roots = Vec::from_iter(values.iter().map(|_| Vec::with_capacity(replicates.count() as usize)));
    for (is_interior, own) in outcomes.flatten() {
        are_interior.push(is_interior);
        roots.iter_mut().zip(own).for_each(|(found, root)| found.extend(root));
    }
    let of_quantity = |(found, value): (Vec<f64>, &Option<f64>)| match value {
        None => Ok(CutOffs([misses.score()?; 2])),
        _ if 2 * found.len() < are_interior.len() => Err(Error::Unsuitable(format!(
            "only {} of {} refits gave a likelihood root",
            found.len(),
            are_interior.len()
        ))),
        _ => CutOffs::among(found, misses),
    };
    Ok((
        roots.into_iter().zip(&values).map(of_quantity).collect(),
        RefitCounts::new(replicates, &are_interior),
    ))
}
