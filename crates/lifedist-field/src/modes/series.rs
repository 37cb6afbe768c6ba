//! The values of a unit that fails with the first of its independent modes.
//!
//! Its integrals take one fixed rule on panels between the quantiles of every mode. No mode then
//! changes much within a panel, and the same nodes serve for the derivatives.

use lifedist_core::internal::sort_numbers;
use lifedist_core::numeric::bracketed_root;
use lifedist_core::{Law, Tails};

/// The logarithms of a mode's cumulative hazard at which panels meet. Past the last, 4e-15 survive.
const LEVELS: [f64; 14] = [-14.0, -11.0, -8.0, -5.5, -3.5, -2.0, -1.0, 0.0, 0.7, 1.4, 2.0, 2.5, 3.0, 3.5];
/// Fewer of them, which give a mean to about three digits.
const FEW_LEVELS: [f64; 6] = [-7.0, -3.0, -0.7, 0.8, 2.0, 3.5];
const LAST_HAZARD: f64 = 33.0;
/// The nodes and weights of the five-point Gauss-Legendre rule.
const RULE: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189_1),
    (-0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.0, 0.568_888_888_888_888_9),
    (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
    (0.906_179_845_938_664, 0.236_926_885_056_189_1),
];

/// The laws of the modes, of which one may have been removed.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub laws: &'a [Law],
    pub without: Option<usize>,
}

/// How many panels an integral takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Panels {
    Fine,
    Coarse,
}

/// An age, and the weight of the integrand there.
pub type Node = (f64, f64);

/// How to integrate the failures by one mode over a span of age.
pub struct Span {
    /// The earliest part, whose density may be infinite, and in which hardly any unit fails.
    pub first: (f64, f64),
    pub nodes: Vec<Node>,
}

pub fn ln_sf(law: &Law, t: f64) -> f64 {
    law.ln_tails(t).map_or(f64::NAN, |tails| tails.ln_sf)
}

/// The ages at which `law` has the levels of these `panels` plus `shift`.
fn ages(law: &Law, panels: Panels, shift: f64) -> Vec<f64> {
    let levels = if panels == Panels::Fine { &LEVELS[..] } else { &FEW_LEVELS };
    let tails = levels.iter().map(|level| Tails::from_ln_cumulative_hazard(level + shift));
    let mut ages = law.times_at(tails).unwrap_or_default();
    ages.retain(|age| age.is_finite());
    ages
}

impl<'a> Series<'a> {
    pub fn whole(laws: &'a [Law]) -> Self {
        Self { laws, without: None }
    }

    /// Each mode that is left, with its place.
    pub fn modes(self) -> impl Iterator<Item = (usize, &'a Law)> + Clone {
        self.laws.iter().enumerate().filter(move |&(mode, _)| Some(mode) != self.without)
    }

    pub fn ln_sf(self, t: f64) -> f64 {
        self.modes().map(|(_, law)| ln_sf(law, t)).sum()
    }

    /// The hazard of each mode, which is 0 before it can begin.
    pub fn hazards(self, t: f64) -> impl Iterator<Item = f64> {
        self.modes().map(move |(_, law)| law.hazard(t).unwrap_or(0.0))
    }

    /// Where the panels meet, up to the age by which all that can fail have.
    pub fn breaks(self) -> Vec<f64> {
        self.breaks_of(Panels::Fine)
    }

    fn breaks_of(self, panels: Panels) -> Vec<f64> {
        let mut breaks = Vec::new();
        for (_, law) in self.modes() {
            breaks.extend(
                law.failing_part()
                    .map_or_else(|| ages(law, panels, 0.0), |(_, failing)| ages(&failing, panels, 0.0)),
            );
            breaks.extend(Some(law.ends().0).filter(|start| start.is_finite()));
        }
        sort_numbers(&mut breaks);
        breaks.dedup();
        breaks.truncate(breaks.partition_point(|&t| self.ln_sf(t) > -LAST_HAZARD) + 1);
        breaks
    }

    /// The nodes between increasing `breaks`. They are even in the logarithm of the time since the
    /// latest mode began, in which a power of that time is smooth.
    pub fn nodes(self, breaks: &[f64]) -> Vec<Node> {
        let panel = |ends: &[f64]| {
            let starts = self.modes().map(|(_, law)| law.ends().0).filter(|&start| start <= ends[0]);
            let origin = starts.reduce(f64::max).filter(|&origin| origin.is_finite() && origin < ends[0]);
            let (from, width) = (ends[0], ends[1] - ends[0]);
            RULE.map(|(x, weight)| match origin {
                None => (from + 0.5 * (1.0 + x) * width, 0.5 * weight * width),
                Some(origin) => {
                    let length = (width / (from - origin)).ln_1p();
                    let since = (from - origin) * (0.5 * (1.0 + x) * length).exp();
                    (origin + since, 0.5 * weight * length * since)
                }
            })
        };
        breaks.windows(2).flat_map(panel).collect()
    }

    /// The age by which the share `p` has failed, which is infinite if so many never do.
    pub fn life(self, p: f64) -> f64 {
        let target = (-p).ln_1p();
        let first_at = |ln_sf: f64| {
            let each = self.modes().map(|(_, law)| law.time_at(Tails::from_ln_sf(ln_sf)).unwrap_or(f64::NAN));
            each.fold(f64::INFINITY, f64::min)
        };
        // One mode alone takes longer, and some mode has at least an equal share of the hazard.
        let (early, mut late) = (first_at(target / self.modes().count() as f64), first_at(target));
        if late.is_infinite() {
            late = self.breaks().last().copied().filter(|&last| self.ln_sf(last) < target).unwrap_or(late);
        }
        if late.is_infinite() || early >= late {
            return late;
        }
        // If rounding leaves the bracket without a change of sign, the root is at one of its ends.
        let excess = |t: f64| (self.ln_sf(t) / target).ln();
        bracketed_root(excess, early, late).unwrap_or(if excess(early).abs() < excess(late).abs() {
            early
        } else {
            late
        })
    }

    /// The mean is the first figure plus the weighted sum of S over the nodes. `None` if it is infinite.
    pub fn mean_rule(self, panels: Panels) -> Option<(f64, Vec<Node>)> {
        let breaks = self.breaks_of(panels);
        let (first, last, mut nodes) = (*breaks.first()?, *breaks.last()?, self.nodes(&breaks));
        if last > 0.0 && self.ln_sf(last).is_finite() {
            // What is left matters only if S falls as a power of the age.
            let power = last * self.hazards(last).sum::<f64>();
            nodes.push((power > 1.0 + 1e-6).then(|| (last, last / (power - 1.0)))?);
        }
        Some((first, nodes))
    }

    pub fn mean(self) -> f64 {
        self.mean_rule(Panels::Fine).map_or(f64::INFINITY, |(first, nodes)| {
            first + nodes.iter().map(|&(t, weight)| weight * self.ln_sf(t).exp()).sum::<f64>()
        })
    }

    /// How to integrate the failures by `mode` between `from` and `to`, given the [`breaks`](Self::breaks).
    pub fn span(self, breaks: &[f64], mode: usize, (from, to): (f64, f64)) -> Span {
        let (law, last) = (&self.laws[mode], breaks.last().copied().unwrap_or(to));
        let to = if from < last { to.min(last) } else { to };
        // A span that begins long before the mode's failures needs panels that reach far below its own share.
        let (early, late) = (-ln_sf(law, from), -ln_sf(law, to));
        let own = if early < 0.05 * late { ages(law, Panels::Fine, late.ln().min(0.0)) } else { Vec::new() };
        let start = own.first().map_or(from, |first| first.max(from).min(to));
        let mut inner = Vec::from_iter(breaks.iter().chain(&own).copied().filter(|&t| t > start && t < to));
        inner.extend([start, to]);
        sort_numbers(&mut inner);
        inner.dedup();
        Span { first: (from, start), nodes: if late > 0.0 { self.nodes(&inner) } else { Vec::new() } }
    }

    /// The share of all units that fails by `mode` within `ages`.
    pub fn incidence(self, breaks: &[f64], mode: usize, ages: (f64, f64)) -> f64 {
        let (law, others) = (&self.laws[mode], Self { without: Some(mode), ..self });
        let Span { first: (from, start), nodes } = self.span(breaks, mode, ages);
        let at = |&(t, weight): &Node| weight * (law.ln_pdf(t).unwrap_or(f64::NAN) + others.ln_sf(t)).exp();
        let first = (ln_sf(law, from).exp_m1() - ln_sf(law, start).exp_m1()) * others.ln_sf(start).exp();
        (first + nodes.iter().map(at).sum::<f64>()).clamp(0.0, 1.0)
    }

    /// The chance of each mode for a failure within `ages`, or at one age.
    pub fn shares(self, breaks: &[f64], ages: (f64, f64)) -> Vec<f64> {
        let weights: Vec<f64> = match ages.0 == ages.1 {
            true => self.hazards(ages.0).collect(),
            false => self.modes().map(|(mode, _)| self.incidence(breaks, mode, ages)).collect(),
        };
        let total: f64 = weights.iter().sum();
        weights
            .iter()
            .map(|weight| if total.is_normal() { weight / total } else { (weights.len() as f64).recip() })
            .collect()
    }
}
