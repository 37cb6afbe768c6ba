//! Families as parts of a larger one, whose support may be wider than theirs.

use lifedist_core::Row;

use crate::prelude::*;

#[derive(Clone, Debug)]
pub(super) struct Part<F> {
    pub family: F,
    pub description: Description,
}

impl<F: Family> Part<F> {
    pub fn new(family: F) -> Self {
        Self { description: family.describe(), family }
    }

    /// Its own parameters from the front of `p`, and the rest.
    pub fn split<'a, R>(&self, p: &'a [R]) -> (&'a [R], &'a [R]) {
        p.split_at(self.description.parameters().len().min(p.len()))
    }

    /// The ends of its support that a time in `outer` can pass.
    fn inner_ends(&self, outer: Support) -> [Option<f64>; 2] {
        let (own, outer) = (self.description.support().ends(), outer.ends());
        [(own.0 > outer.0).then_some(own.0), (own.1 < outer.1).then_some(own.1)]
    }

    pub fn ln_pdf<R: Real>(&self, p: &[R], t: R, outer: Support) -> R {
        self.only_inside(t, outer, self.family.ln_pdf(p, t))
    }

    fn only_inside<R: Real>(&self, t: R, outer: Support, inside: R) -> R {
        let [lower, upper] = self.inner_ends(outer);
        let inside = lower.map_or(inside, |lower| R::from(lower).if_below(t, inside, f64::NEG_INFINITY));
        upper.map_or(inside, |upper| t.if_below(upper, inside, f64::NEG_INFINITY))
    }

    pub fn ln_hazard<R: Real>(&self, p: &[R], t: R, outer: Support) -> R {
        self.only_inside(t, outer, self.family.ln_hazard(p, t))
    }

    pub fn ln_tails<R: Real>(&self, p: &[R], t: R, outer: Support) -> Tails<R> {
        let ([lower, upper], inside) = (self.inner_ends(outer), self.family.ln_tails(p, t));
        let inside =
            lower.map_or(inside, |lower| Tails::if_below(R::from(lower), t, inside, Tails::below_support()));
        upper.map_or(inside, |upper| Tails::if_below(t, upper, inside, Tails::below_support().flip()))
    }

    pub fn ends(&self, p: &[f64]) -> (f64, f64) {
        self.family.ends(p).unwrap_or(self.description.support().ends())
    }

    pub fn draw(&self, p: &[f64], uniform: Tails, rng: &mut dyn Rng) -> Option<f64> {
        self.family.quantile(p, uniform).or_else(|| self.family.draw(p, rng))
    }

    /// The family's own rule, on what the rows say of its support.
    pub fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        if !self.description.has_unbounded_likelihood() {
            return true;
        }
        if sample.lies_in(self.description.support()) {
            return self.family.is_regular(p, sample);
        }
        let (start, end) = self.description.support().ends();
        let inside = |row: Row| {
            let (lower, upper) = row.lifetime.bounds();
            let from = if lower > start { lower } else { f64::NEG_INFINITY };
            let to = if upper < end { upper } else { f64::INFINITY };
            (upper > start && lower < end && (from.is_finite() || to.is_finite()))
                .then(|| Row::between(from, to).with_count(row.count))
        };
        Sample::new(sample.rows().filter_map(inside))
            .map_or(true, |inside| self.family.is_regular(p, &inside))
    }

    /// Whether an end of its support has run up to a failure, and piles density on it.
    fn has_spike_at_an_end(&self, p: &[f64], sample: &Sample) -> bool {
        let Some((start, end)) = self.family.ends(p) else { return false };
        let (times, (low, high)) = (sample.exact().times(), sample.range());
        let inside = &times[times.partition_point(|&t| t <= start)..];
        let inside = &inside[..inside.partition_point(|&t| t < end)];
        [(start, inside.first()), (end, inside.last())].into_iter().any(|(edge, nearest)| {
            nearest.is_some_and(|&t| {
                (t - edge).abs() < 1e-7 * (high - low) + 1e-12 * t.abs()
                    && self.family.ln_pdf(p, t) + (high - low).ln() > 0.0
            })
        })
    }

    fn start(&self, data: &Sketch) -> Vec<f64> {
        self.family.starts(data).into_iter().next().unwrap_or_default()
    }
}

/// Two parts side by side. The parameters of the first come first.
#[derive(Clone, Debug)]
pub(super) struct Pair<A, B> {
    pub first: Part<A>,
    pub second: Part<B>,
    support: Support,
}

impl<A: Family, B: Family> Pair<A, B> {
    pub fn new(first: A, second: B) -> Self {
        let (first, second) = (Part::new(first), Part::new(second));
        let support = match (first.description.support(), second.description.support()) {
            (Support::Unit, other) | (other, Support::Unit) => other,
            (Support::Positive, Support::Positive) => Support::Positive,
            _ => Support::Real,
        };
        Self { first, second, support }
    }

    pub fn describe(&self, generator: &str, leading: impl Fn(Description) -> Description) -> Description {
        let (first, second) = (&self.first.description, &self.second.description);
        let name = format!("{generator}({},{})", first.name(), second.name());
        leading(Description::new(name, self.support))
            .with_parameters_of(first, "1")
            .with_parameters_of(second, "2")
    }

    pub fn split<'a, R>(&self, p: &'a [R]) -> (&'a [R], &'a [R]) {
        self.first.split(p)
    }

    pub fn ln_pdfs<R: Real>(&self, p: &[R], t: R) -> [R; 2] {
        let (a, b) = self.split(p);
        [self.first.ln_pdf(a, t, self.support), self.second.ln_pdf(b, t, self.support)]
    }

    pub fn ln_tails<R: Real>(&self, p: &[R], t: R) -> [Tails<R>; 2] {
        let (a, b) = self.split(p);
        [self.first.ln_tails(a, t, self.support), self.second.ln_tails(b, t, self.support)]
    }

    pub fn ln_hazards<R: Real>(&self, p: &[R], t: R) -> [R; 2] {
        let (a, b) = self.split(p);
        [self.first.ln_hazard(a, t, self.support), self.second.ln_hazard(b, t, self.support)]
    }

    /// The log-hazard where S is the sum of the parts' survivals, each with its weight.
    pub fn ln_blended_hazard<R: Real>(&self, p: &[R], t: R, ln_weight_ratio: R) -> R {
        let ([a, b], [f, g]) = (self.ln_tails(p, t), self.ln_hazards(p, t));
        let shares = Tails::from_ln_odds(ln_weight_ratio + (a.ln_sf - b.ln_sf));
        let term = |ln_share: R, ln_hazard: R| ln_share.if_below(f64::MIN, ln_share, ln_share + ln_hazard);
        term(shares.ln_cdf, f).ln_add_exp(term(shares.ln_sf, g))
    }

    pub fn ln_tails_anywhere(&self, p: &[f64], t: f64) -> [Tails; 2] {
        match self.support.ends() {
            (lower, _) if t <= lower => [Tails::below_support(); 2],
            (_, upper) if t >= upper => [Tails::below_support().flip(); 2],
            _ => self.ln_tails(p, t),
        }
    }

    pub fn ends(&self, p: &[f64]) -> [(f64, f64); 2] {
        let (a, b) = self.split(p);
        [self.first.ends(a), self.second.ends(b)]
    }

    pub fn tail_indices(&self, p: &[f64]) -> Option<[f64; 2]> {
        let (a, b) = self.split(p);
        Some([self.first.family.tail_index(a)?, self.second.family.tail_index(b)?])
    }

    pub fn check(&self, p: &[f64]) -> Result<(), String> {
        let (a, b) = self.split(p);
        self.first.family.check(a).and(self.second.family.check(b))
    }

    pub fn are_regular(&self, p: &[f64], sample: &Sample) -> bool {
        let (a, b) = self.split(p);
        !self.first.has_spike_at_an_end(a, sample)
            && !self.second.has_spike_at_an_end(b, sample)
            && self.first.is_regular(a, sample)
            && self.second.is_regular(b, sample)
    }

    /// Starts that give each part one side of a cut, with the share of the units on the first's side.
    pub fn split_starts(&self, data: &Sketch) -> Vec<(f64, Vec<f64>)> {
        let both_ways = |[early, late]: [Sketch; 2]| {
            let share = early.sample().size() as f64 / data.sample().size() as f64;
            let start = |a: &Sketch, b: &Sketch| [self.first.start(a), self.second.start(b)].concat();
            [(share, start(&early, &late)), (1.0 - share, start(&late, &early))]
        };
        cuts(data).flat_map(both_ways).collect()
    }

    /// Starts that give one part a share of all the data, and the other one side of a cut.
    pub fn system_starts(&self, data: &Sketch, share: impl Fn(Tails) -> Tails) -> Vec<Vec<f64>> {
        let shared = data.map_tails(share);
        let start = |a: &Sketch, b: &Sketch| [self.first.start(a), self.second.start(b)].concat();
        let sided = cuts(data).flatten().flat_map(|side| [start(&shared, &side), start(&side, &shared)]);
        std::iter::once(start(&shared, &shared)).chain(sided).collect()
    }
}

/// The range of a part's parameter if the other part can account for the first failures.
pub(super) fn free_to_begin_late(domain: Domain) -> Domain {
    match domain {
        Domain::Threshold => Domain::Location,
        Domain::Floor => Domain::Positive,
        other => other,
    }
}

/// The same if it can account for the last.
pub(super) fn free_to_end_early(domain: Domain) -> Domain {
    if domain == Domain::Ceiling { Domain::Positive } else { domain }
}

/// The sample cut in two at some of its failure times.
fn cuts(data: &Sketch) -> impl Iterator<Item = [Sketch; 2]> {
    let times = data.sample().exact().times();
    [0.5, 0.2, 0.8].into_iter().filter_map(move |share| {
        let cut = *times.get((share * times.len() as f64) as usize)?;
        let (early, late): (Vec<Row>, Vec<Row>) =
            data.sample().rows().partition(|row| row.lifetime.bounds().0 < cut);
        Some([Sketch::new(&Sample::new(early).ok()?), Sketch::new(&Sample::new(late).ok()?)])
    })
}
