//! The likelihood of all modes together.
//!
//! A failure of known mode and age is a survivor to every other mode, so those rows give each mode a
//! likelihood of its own. The others are survivors to all modes up to the last age that they are
//! known to have reached, times a term that couples the modes: the sum of the hazards if the mode is
//! unknown, and an integral if the age is.

use lifedist_core::kernel::Jet;
use lifedist_core::{Lifetime, Row, Sample};
use lifedist_estimate::interval::NegativeLoglik;
use lifedist_estimate::likelihood_of;

use super::derivatives::{Charts, Derivatives, ln};
use super::sample::ModeSample;
use super::series::Series;

/// The rows, sorted by what they say of which modes.
#[derive(Clone, Debug)]
pub struct Terms {
    /// The sample of each mode, unless no row says anything of it alone.
    own: Vec<Option<Sample>>,
    /// The failures of unknown mode or age.
    pub coupling: Vec<(Option<usize>, Row)>,
    failures: f64,
}

impl Terms {
    pub fn new(data: &ModeSample) -> Self {
        let is_plain =
            |mode: Option<usize>, row: &Row| mode.is_some() && matches!(row.lifetime, Lifetime::Exact(_));
        let own =
            |own: usize| data.seen_by(|mode, row| mode == Some(own) && is_plain(mode, row), |ages| ages.0);
        Self {
            own: (0..data.names.len()).map(own).collect(),
            coupling: data.failures.iter().filter(|(mode, row)| !is_plain(*mode, row)).copied().collect(),
            failures: data.sample.failures() as f64,
        }
    }

    pub fn likelihood<'a>(&'a self, charts: &'a Charts) -> impl NegativeLoglik + 'a {
        let own = charts
            .each
            .iter()
            .zip(&self.own)
            .map(|(chart, sample)| Some(likelihood_of(chart, sample.as_ref()?)));
        Likelihood { terms: self, charts, own: own.collect() }
    }

    fn coupled(&self, charts: &Charts, z: &[f64]) -> Option<Jet> {
        let (laws, mut total) = (charts.laws(z)?, Jet::constant(0.0, z.len()));
        let (at, mut breaks) = (Derivatives { charts, z, series: Series::whole(&laws) }, None);
        for &(mode, row) in &self.coupling {
            let (from, to) = row.lifetime.bounds();
            let mut term = match mode {
                _ if from == to => ln(at.hazard(to, 1.0)),
                Some(mode) => {
                    let mut term =
                        ln(at.incidence(breaks.get_or_insert_with(|| at.series.breaks()), mode, (from, to)));
                    term += &at.cumulative_hazard(from);
                    term
                }
                None => {
                    let mut ln_surviving = at.ln_sf(to);
                    ln_surviving += &at.cumulative_hazard(from);
                    let surviving = ln_surviving.value().exp();
                    ln(ln_surviving.chain(-ln_surviving.value().exp_m1(), -surviving, -surviving))
                }
            };
            term *= -(row.count as f64);
            total += &term;
        }
        Some(total)
    }
}

struct Likelihood<'a, L> {
    terms: &'a Terms,
    charts: &'a Charts,
    own: Vec<Option<L>>,
}

impl<L: NegativeLoglik> NegativeLoglik for Likelihood<'_, L> {
    fn jet(&self, z: &[f64]) -> Jet {
        let mut total = match self.terms.coupling.is_empty() {
            true => Jet::constant(0.0, z.len()),
            false => self.terms.coupled(self.charts, z).unwrap_or_else(|| Jet::constant(f64::NAN, z.len())),
        };
        for (mode, own) in self.own.iter().enumerate() {
            own.iter().for_each(|own| self.charts.add(&mut total, mode, &own.jet(self.charts.own(mode, z))));
        }
        total
    }

    fn contains(&self, z: &[f64]) -> bool {
        self.charts.each.iter().enumerate().all(|(mode, chart)| chart.contains(self.charts.own(mode, z)))
    }

    fn weight(&self) -> f64 {
        self.terms.failures
    }
}
