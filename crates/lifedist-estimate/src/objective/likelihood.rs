//! Minus the log-likelihood, and minus the sum of log spacings, which is one too.

use std::borrow::Cow;

use lifedist_core::kernel::{Chart, Formulas, RARE, Sum, Term};
use lifedist_core::{CensoredIntervals, Law, Real, Sample, Tails, Times};

/// An interval is narrow below this share of the spread of the times.
pub(crate) const NARROW: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AtOneTime {
    Failed,
    Survived,
    FailedBefore,
    Entered,
    /// Seen from new, and only because it failed by this age.
    Truncated,
}

impl Term<1> for AtOneTime {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        match self {
            Self::Failed => -law.ln_pdf(t),
            Self::Survived => -law.ln_tails(t).ln_sf,
            Self::FailedBefore => -law.ln_tails(t).ln_cdf,
            Self::Entered => law.ln_tails(t).ln_sf,
            Self::Truncated => law.ln_tails(t).ln_cdf,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum InAnInterval {
    Wide,
    /// So narrow that a difference of cdfs would lose more digits than the midpoint rule does.
    Narrow,
    /// Seen only because it failed in the interval. The term of its entry has already divided by
    /// the chance of reaching the lower end, so this one is conditional on that.
    Truncated,
}

impl Term<2> for InAnInterval {
    fn formula<R: Real>(&self, law: Formulas<R>, [lower, upper]: [R; 2]) -> R {
        match self {
            Self::Wide => -ln_between(law.ln_tails(lower), law.ln_tails(upper)),
            Self::Narrow => -law.ln_pdf((lower + upper) * 0.5) - (upper - lower).ln(),
            Self::Truncated => {
                let entered = law.ln_tails(lower);
                entered.ln_between(law.ln_tails(upper)) - entered.ln_sf
            }
        }
    }
}

/// As [`Tails::ln_between`], but it subtracts in the upper tail only far out, a branch that the kernel
/// leaves out for ordinary rows. Until then ln F has all the digits of S.
fn ln_between<R: Real>(lower: Tails<R>, upper: Tails<R>) -> R {
    let larger = (-upper.ln_cdf).if_below(RARE, lower.ln_sf, upper.ln_cdf);
    let smaller = (-upper.ln_cdf).if_below(RARE, upper.ln_sf, lower.ln_cdf);
    larger.if_below(f64::MIN, larger, larger + Tails::from_ln_sf(smaller - larger).ln_cdf)
}

/// The sums of one likelihood. Each kind of row has its own, so no lane computes a term in vain.
struct Parts<'a> {
    chart: &'a Chart,
    sums: Vec<Sum<'a>>,
}

impl<'a> Parts<'a> {
    fn add(&mut self, term: AtOneTime, times: Cow<'a, [f64]>, counts: Cow<'a, [f64]>) {
        if !times.is_empty() {
            self.sums.push(self.chart.sum(term, [times], counts));
        }
    }

    /// Leaves out the times at an end of the support, where the term is 0.
    fn add_inside(&mut self, term: AtOneTime, all: &'a Times) {
        if all.is_empty() {
            return;
        }
        match all.terms_within(self.chart.model().support().ends()) {
            (times, Some(counts)) => self.add(term, times.into(), counts.into()),
            (times, None) => self.sums.push(self.chart.plain_sum(term, [times.into()])),
        }
    }

    /// Divides each right-truncated row by the chance that it is seen.
    fn add_truncation(&mut self, windows: &CensoredIntervals) {
        let (start, end) = self.chart.model().support().ends();
        let (mut from_new, mut late) = ((Vec::new(), Vec::new()), (Vec::new(), Vec::new(), Vec::new()));
        for window @ (entry, limit, count) in windows.iter().filter(|window| window.1 < end) {
            if entry > start { late.extend([window]) } else { from_new.extend([(limit, count)]) }
        }
        self.add(AtOneTime::Truncated, from_new.0.into(), from_new.1.into());
        if !late.2.is_empty() {
            self.sums.push(self.chart.sum(
                InAnInterval::Truncated,
                [late.0.into(), late.1.into()],
                late.2.into(),
            ));
        }
    }

    fn add_intervals(&mut self, intervals: impl Iterator<Item = (f64, f64, f64)>, spread: f64) {
        let (start, end) = self.chart.model().support().ends();
        let [mut before, mut after]: [(Vec<f64>, Vec<f64>); 2] = Default::default();
        let room = || Vec::with_capacity(intervals.size_hint().0);
        let (mut wide, mut narrow) = ((room(), room(), room()), <(Vec<f64>, Vec<f64>, Vec<f64>)>::default());
        for row @ (lower, upper, count) in intervals {
            match (lower > start, upper < end) {
                (false, false) => {}
                (false, true) => before.extend([(upper, count)]),
                (true, false) => after.extend([(lower, count)]),
                _ if upper - lower < NARROW * spread.min(lower - start).min(end - upper) => {
                    narrow.extend([row])
                }
                _ => wide.extend([row]),
            }
        }
        self.add(AtOneTime::FailedBefore, before.0.into(), before.1.into());
        self.add(AtOneTime::Survived, after.0.into(), after.1.into());
        for (term, (lower, upper, counts)) in [(InAnInterval::Wide, wide), (InAnInterval::Narrow, narrow)] {
            if !counts.is_empty() {
                self.sums.push(self.chart.sum(term, [lower.into(), upper.into()], counts.into()));
            }
        }
    }
}

/// The distance between the quartiles of some sorted values.
fn spread(sorted: &[f64]) -> f64 {
    sorted.get(3 * sorted.len() / 4).map_or(0.0, |upper| upper - sorted[sorted.len() / 4])
}

pub(super) fn of_rows<'a>(chart: &'a Chart, sample: &'a Sample) -> Vec<Sum<'a>> {
    let mut parts = Parts { chart, sums: Vec::with_capacity(3) };
    parts.add_inside(AtOneTime::Failed, sample.exact());
    parts.add_inside(AtOneTime::Survived, sample.right_censored());
    parts.add_inside(AtOneTime::FailedBefore, sample.left_censored());
    parts.add_inside(AtOneTime::Entered, sample.entries());
    parts.add_truncation(sample.truncation_windows());
    let intervals = sample.interval_censored();
    if !intervals.is_empty() {
        parts.add_intervals(intervals.iter(), spread(intervals.lower()).max(spread(sample.exact().times())));
    }
    parts.sums
}

/// One interval between each two failure times, the density for each tie, and S for each survivor.
pub(super) fn spacings<'a>(chart: &'a Chart, sample: &'a Sample) -> Vec<Sum<'a>> {
    let (mut parts, times) = (Parts { chart, sums: Vec::with_capacity(3) }, sample.exact().times());
    let lower = std::iter::once(f64::NEG_INFINITY).chain(times.iter().copied());
    let upper = times.iter().copied().chain([f64::INFINITY]);
    parts.add_intervals(lower.zip(upper).map(|(lower, upper)| (lower, upper, 1.0)), spread(times));
    let ties = sample.exact().iter().filter(|&(_, count)| count > 1.0).map(|(t, count)| (t, count - 1.0));
    let (tied, repeats): (Vec<f64>, Vec<f64>) = ties.unzip();
    parts.add(AtOneTime::Failed, tied.into(), repeats.into());
    parts.add_inside(AtOneTime::Survived, sample.right_censored());
    parts.sums
}

/// Whether the kernel's log-likelihood of `sample` under `law` is what its times give one by one.
///
/// The kernel multiplies a parameter into a sum over the times. For a beta law with shapes of 1e26
/// such products cancel, and what is left of them is rounding.
pub(crate) fn reproduces(law: &Law, sample: &Sample) -> bool {
    let (chart, exact) = (Chart::at(law), sample.exact());
    if exact.is_empty() {
        return true;
    }
    let summed =
        -chart.sum(AtOneTime::Failed, [exact.times().into()], exact.counts().into()).jet(&[]).value();
    let one_by_one: f64 = exact.iter().map(|(t, count)| count * law.ln_pdf(t).unwrap_or(f64::NAN)).sum();
    (summed - one_by_one).abs() <= 1e-6 * (1.0 + one_by_one.abs())
}
