//! A population of which only a fraction can ever fail.

use lifedist_core::Row;

use super::last_and_rest;
use super::part::Part;
use crate::prelude::*;

/// What stands before the name of the base in that of its limited form.
const PREFIX: &str = "limited-";

/// The model `limited-NAME`, in which only a `fraction` of the units can fail: F = `fraction` G, for
/// a `base` law with cdf G. The parameters are those of the base, then `fraction`.
///
/// The other units live for ever, so the mean does not exist and quantiles from `fraction` on are
/// infinite. A model that is limited already is returned as it is.
pub fn limited(base: &Model) -> Model {
    if base.unlimited().is_some() {
        return base.clone();
    }
    let model = Model::new(Limited(Part::new(base.clone())));
    if let Some(faults) = base.faults().get() {
        model.faults().get_or_init(|| faults.clone());
    }
    model
}

/// The model with this name by `find`, or else the limited form of one that `find` knows.
pub(crate) fn or_limited(
    name: &str,
    find: impl Fn(&str) -> lifedist_core::Result<Model>,
) -> lifedist_core::Result<Model> {
    find(name).or_else(|unknown| match name.split_at_checked(PREFIX.len()) {
        Some((prefix, base)) if prefix.eq_ignore_ascii_case(PREFIX) => Ok(limited(&find(base)?)),
        _ => Err(unknown),
    })
}

struct Limited(Part<Model>);

impl Limited {
    /// Units that never fail outlive a law on (0, 1).
    fn support(&self) -> Support {
        if self.0.description.support() == Support::Real { Support::Real } else { Support::Positive }
    }
}

/// The tails of the base where the whole population has `tails`, unless so many never fail.
fn among_failing(tails: Tails, fraction: f64) -> Option<Tails> {
    let ln_cdf = tails.ln_cdf - fraction.ln();
    (ln_cdf < 0.0).then(|| Tails::from_ln_cdf(ln_cdf))
}

impl Family for Limited {
    fn describe(&self) -> Description {
        let base = &self.0.description;
        Description::new(format!("{PREFIX}{}", base.name()), self.support())
            .with_fraction_of(base)
            .with_formula(&format!(
                "F = fraction G, where G is the cdf of {}; the other units never fail",
                base.name()
            ))
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (fraction, p) = last_and_rest(p);
        fraction.ln() + self.0.ln_pdf(p, t, self.support())
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let (fraction, p) = last_and_rest(p);
        let (base, share) = (self.0.ln_tails(p, t, self.support()), Tails::from_cdf(fraction));
        let own = Tails::from_smaller(
            share.ln_cdf + base.ln_cdf,
            share.ln_sf.ln_add_exp(share.ln_cdf + base.ln_sf),
        );
        // Survivors may lie far past the last failure, where the derivatives of the base overflow.
        Tails::if_below(base.ln_sf, -700.0, share, own)
    }

    /// The first starts take every unit that can fail to have done so, and the others leave room for more.
    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        let sample = data.sample();
        let Some(last) = sample.ranked_failures().last() else { return Vec::new() };
        let failed = last.plotting_position(last.count);
        let failures = sample.exact().iter().map(|(t, count)| Row::failure(t).with_count(count as u64));
        let levelled = Sample::new(failures).ok().map(|failures| (failed, Sketch::new(&failures)));
        let rising = [failed.powf(0.7), failed.max(0.8).sqrt()].map(|fraction| {
            (fraction, data.map_tails(|tails| among_failing(tails, fraction).unwrap_or(tails)))
        });
        let with_fraction = |(fraction, sketch): (f64, Sketch)| {
            self.0.family.starts(&sketch).into_iter().map(move |start| [start, vec![fraction]].concat())
        };
        levelled.into_iter().chain(rising).flat_map(with_fraction).collect()
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        Some((self.0.ends(last_and_rest(p).1).0, f64::INFINITY))
    }

    fn check(&self, p: &[f64]) -> Result<(), String> {
        self.0.family.check(last_and_rest(p).1)
    }

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        let (fraction, p) = last_and_rest(p);
        among_failing(tails, fraction).map_or(Some(f64::INFINITY), |tails| self.0.family.quantile(p, tails))
    }

    fn tail_index(&self, _: &[f64]) -> Option<f64> {
        Some(0.0)
    }

    fn mode(&self, p: &[f64]) -> Option<f64> {
        self.0.family.law_from_values(last_and_rest(p).1).ok()?.mode().ok()
    }

    fn limits(&self) -> Vec<Limit> {
        let base = &self.0.family;
        let whole = Limit::new("fraction rises to 1", base.clone(), |p| [p, &[1.0_f64.next_down()]].concat());
        let of_base = base.limiting_laws().iter().cloned().map(|limit| {
            let (path, model) = (limit.path().to_owned(), limited(limit.model()));
            Limit::new(&path, model, move |p| {
                let (fraction, p) = last_and_rest(p);
                [limit.approach(p), vec![fraction]].concat()
            })
        });
        std::iter::once(whole).chain(of_base).collect()
    }

    fn is_regular(&self, p: &[f64], sample: &Sample) -> bool {
        self.0.is_regular(last_and_rest(p).1, sample)
    }

    fn canonicalise(&self, p: &mut [f64]) {
        if let Some((_, p)) = p.split_last_mut() {
            self.0.family.canonicalise(p);
        }
    }

    fn time_powers<R: Real>(&self, p: &[R]) -> Vec<R> {
        [self.0.family.time_powers(last_and_rest(p).1), vec![R::from(0.0)]].concat()
    }

    fn unlimited(&self) -> Option<Model> {
        Some(self.0.family.clone())
    }
}
