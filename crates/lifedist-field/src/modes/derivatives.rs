//! The values of `series` with their exact derivatives in the coordinates of all modes together.

use lifedist_core::Law;
use lifedist_core::kernel::{Chart, Jet, Logarithm};

use super::series::{Panels, Series, Span};

/// The charts of the modes, whose coordinates follow one another.
#[derive(Clone, Debug)]
pub struct Charts {
    pub each: Vec<Chart>,
    /// Where the coordinates of each begin, and then their number.
    offsets: Vec<usize>,
}

impl Charts {
    pub fn new(each: Vec<Chart>) -> Self {
        let mut offsets = vec![0];
        each.iter().enumerate().for_each(|(mode, chart)| offsets.push(offsets[mode] + chart.dimension()));
        Self { each, offsets }
    }

    /// The coordinates of one `mode` among all of them.
    pub fn own<'z>(&self, mode: usize, z: &'z [f64]) -> &'z [f64] {
        &z[self.offsets[mode]..self.offsets[mode + 1]]
    }

    /// Adds a function of the coordinates of one `mode` to `total`.
    pub fn add(&self, total: &mut Jet, mode: usize, own: &Jet) {
        total.add_block(self.offsets[mode], own, 1.0);
    }

    pub fn laws(&self, z: &[f64]) -> Option<Vec<Law>> {
        let law = |(mode, chart): (usize, &Chart)| {
            chart.model().law_from_values(&chart.parameters(self.own(mode, z))).ok()
        };
        self.each.iter().enumerate().map(law).collect()
    }
}

/// The logarithm of a positive function, without the square of its value, which could overflow.
pub fn ln(mut jet: Jet) -> Jet {
    let value = jet.value();
    jet *= value.recip();
    jet.chain(value.ln(), 1.0, -1.0)
}

/// `factor` times the exponential of a function. Where that underflows, so do its derivatives.
fn exp(jet: &Jet, factor: f64) -> Jet {
    let value = factor * jet.value().exp();
    if value == 0.0 { Jet::constant(0.0, jet.gradient().len()) } else { jet.chain(value, value, value) }
}

/// A series at the coordinates `z`, which give its laws.
#[derive(Clone, Copy)]
pub struct Derivatives<'a> {
    pub charts: &'a Charts,
    pub z: &'a [f64],
    pub series: Series<'a>,
}

impl Derivatives<'_> {
    fn zero(self) -> Jet {
        Jet::constant(0.0, self.z.len())
    }

    /// Adds the logarithm of a function of one `mode` at `t`.
    fn add(self, total: &mut Jet, logarithm: Logarithm, mode: usize, t: f64) {
        match self.series.laws[mode].ends() {
            (start, _) if t <= start && logarithm == Logarithm::Survival => {}
            (start, end) if t <= start || t >= end => *total += f64::NEG_INFINITY,
            _ => self.charts.add(
                total,
                mode,
                &self.charts.each[mode].jet(logarithm, self.charts.own(mode, self.z), [t]),
            ),
        }
    }

    fn of_mode(self, logarithm: Logarithm, mode: usize, t: f64) -> Jet {
        let mut jet = self.zero();
        self.add(&mut jet, logarithm, mode, t);
        jet
    }

    pub fn ln_sf(self, t: f64) -> Jet {
        let mut total = self.zero();
        self.series.modes().for_each(|(mode, _)| self.add(&mut total, Logarithm::Survival, mode, t));
        total
    }

    pub fn cumulative_hazard(self, t: f64) -> Jet {
        let mut total = self.ln_sf(t);
        total *= -1.0;
        total
    }

    /// The hazard of all modes at `t`, times `unit`.
    pub fn hazard(self, t: f64, unit: f64) -> Jet {
        let mut total = self.zero();
        self.series
            .modes()
            .for_each(|(mode, _)| total += &exp(&self.of_mode(Logarithm::Hazard, mode, t), unit));
        total
    }

    /// The life at the share `p`, over `unit`.
    ///
    /// The life is found beforehand. The cumulative hazard must keep its value, and two steps on its
    /// expansion in the age give the first and second derivatives of that implicit function.
    pub fn life(self, p: f64, unit: f64) -> Option<Jet> {
        let t = Some(self.series.life(p)).filter(|t| t.is_finite())?;
        let (mut rise, mut hazard) = (self.cumulative_hazard(t), self.hazard(t, unit.abs()));
        let slope = hazard.value() * unit.signum();
        let bend = self.series.modes().zip(self.series.hazards(t)).filter(|(_, hazard)| *hazard > 0.0);
        let bend: f64 = bend
            .map(|((_, law), hazard)| hazard * unit * (Chart::at(law).slope(Logarithm::Hazard, t) * unit))
            .sum();
        rise += -rise.value();
        hazard += -hazard.value();
        hazard *= unit.signum();
        let step = rise.chain(0.0, -slope.recip(), 0.0);
        rise += &hazard.times(&step);
        rise += &step.chain(0.0, 0.0, bend);
        Some(rise.chain(t / unit, -slope.recip(), 0.0))
    }

    /// The mean life over `unit`, unless it is infinite.
    pub fn mean(self, panels: Panels, unit: f64) -> Option<Jet> {
        let (first, nodes) = self.series.mean_rule(panels)?;
        let mut total = Jet::constant(first / unit, self.z.len());
        nodes.iter().for_each(|&(t, weight)| total += &exp(&self.ln_sf(t), weight / unit));
        Some(total)
    }

    /// See [`Series::incidence`].
    pub fn incidence(self, breaks: &[f64], mode: usize, ages: (f64, f64)) -> Jet {
        let others = Self { series: Series { without: Some(mode), ..self.series }, ..self };
        let Span { first: (from, start), nodes } = self.series.span(breaks, mode, ages);
        let mut total = self.zero();
        if start > from {
            for (t, sign) in [(from, 1.0), (start, -1.0)] {
                let ln_sf = self.of_mode(Logarithm::Survival, mode, t);
                let sf = sign * ln_sf.value().exp();
                total += &ln_sf.chain(sign * ln_sf.value().exp_m1(), sf, sf);
            }
            total = total.times(&exp(&others.ln_sf(start), 1.0));
        }
        for (t, weight) in nodes {
            let mut ln_density = others.ln_sf(t);
            self.add(&mut ln_density, Logarithm::Density, mode, t);
            total += &exp(&ln_density, weight);
        }
        total
    }
}
