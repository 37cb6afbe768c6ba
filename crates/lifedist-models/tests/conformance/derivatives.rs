//! The kernel's values and derivatives against the plain formulas and their differences.

use lifedist_core::kernel::{Chart, Formulas, InstructionSet, Jet, PointTerm, Term};
use lifedist_core::{Domain, Family, Law, Real, Sample, Tails};

use crate::cases::{LAWS, at};
use crate::faults::Faults;

pub const SETS: [InstructionSet; 3] =
    [InstructionSet::Detected, InstructionSet::Baseline, InstructionSet::Scalar];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ln {
    Pdf,
    Cdf,
    Sf,
    Hazard,
}

impl Term<1> for Ln {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        match self {
            Self::Pdf => law.ln_pdf(t),
            Self::Cdf => law.ln_tails(t).ln_cdf,
            Self::Sf => law.ln_tails(t).ln_sf,
            Self::Hazard => law.ln_hazard(t),
        }
    }
}

fn plain(chart: &Chart, term: Ln, z: &[f64], t: f64) -> f64 {
    let (model, p) = (chart.model(), chart.parameters(z));
    match term {
        Ln::Pdf => model.ln_pdf(&p, t),
        Ln::Cdf => model.ln_tails(&p, t).ln_cdf,
        Ln::Sf => model.ln_tails(&p, t).ln_sf,
        Ln::Hazard => model.ln_pdf(&p, t) - model.ln_tails(&p, t).ln_sf,
    }
}

/// Whether central differences of `f` in coordinate `i` come to `slope` for some step.
fn is_slope(f: impl Fn(&[f64]) -> f64, z: &[f64], i: usize, unit: f64, slope: f64) -> bool {
    [1e-4, 1e-3, 1e-5, 1e-6, 1e-8].into_iter().any(|step| {
        let moved = |by: f64| {
            let mut z = z.to_vec();
            z[i] += by * step * unit;
            f(&z)
        };
        let difference = (8.0 * (moved(1.0) - moved(-1.0)) - (moved(2.0) - moved(-2.0))) / (12.0 * step);
        (difference - slope * unit).abs() <= 1e-6 * (1.0 + difference.abs())
    })
}

/// The value and the derivatives, in these units of the coordinates.
fn parts(jet: &Jet, units: &[f64]) -> Vec<f64> {
    let indices = 0..units.len();
    let hessian = indices.clone().flat_map(|i| (0..=i).map(move |j| jet.hessian(i, j) * units[i] * units[j]));
    [jet.value()].into_iter().chain(indices.map(|i| jet.gradient()[i] * units[i])).chain(hessian).collect()
}

fn agree(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-8 * (1.0 + b.abs()))
}

fn check(faults: &mut Faults, law: &Law, chart: &Chart, units: &[f64], times: &[f64], term: Ln) {
    let (z, what) = (chart.coordinates(law.values()), format_args!("{term:?} of {law} in units {units:?}"));
    let points: Vec<Jet> = times.iter().map(|&t| chart.jet(term, &z, [t])).collect();
    for (&t, jet) in times.iter().zip(&points).step_by(2) {
        let mut holds = agree(&[jet.value()], &[plain(chart, term, &z, t)]);
        for (i, &unit) in units.iter().enumerate() {
            holds &= is_slope(|z| plain(chart, term, z, t), &z, i, unit, jet.gradient()[i]);
            for (j, other) in units.iter().enumerate().take(i + 1) {
                let gradient = |z: &[f64]| chart.jet(term, z, [t]).gradient()[j] * other;
                holds &= is_slope(gradient, &z, i, unit, jet.hessian(i, j) * other);
            }
        }
        faults.require(holds, format_args!("{what} at {t}"));
    }
    let weights: Vec<f64> = (1..=times.len()).map(|i| i as f64 / 8.0).collect();
    let mut total = Jet::constant(0.0, z.len());
    for (jet, &weight) in points.iter().zip(&weights) {
        total += &jet.chain(weight * jet.value(), weight, 0.0);
    }
    for set in SETS {
        let chart = chart.clone().with_instruction_set(set);
        let sum = chart.sum(term, [times.into()], weights.as_slice().into()).jet(&z);
        faults.require(
            agree(&parts(&sum, units), &parts(&total, units)),
            format_args!("sum of {what}, {set:?}"),
        );
        let rows = chart.rows(term, [times.into()]).evaluate(&z);
        let holds = points.iter().enumerate().all(|(row, jet)| {
            let entries = rows[row..].iter().step_by(times.len()).zip([1.0].iter().chain(units));
            agree(&entries.map(|(entry, unit)| entry * unit).collect::<Vec<f64>>(), &parts(jet, units))
        });
        faults.require(holds, format_args!("rows of {what}, {set:?}"));
    }
}

#[test]
fn gradients_and_hessians_are_right_on_every_path() {
    let mut faults = Faults::default();
    for law in LAWS.iter() {
        // Eleven rows fill one group of lanes and part of the next.
        let times = [-4.0, -3.0, -2.0, -1.0, -0.3, 0.0, 0.1, 0.7, 2.0, 3.0, 5.0].map(|s| at(law, s));
        let (model, sample) = (law.model(), Sample::complete(times).unwrap());
        let unit = |(i, value): (usize, &f64)| match model.parameters()[i].domain() {
            Domain::Location | Domain::Threshold => times[7] - times[3],
            Domain::Real => 1.0,
            _ => *value,
        };
        let natural: Vec<f64> = law.values().iter().enumerate().map(unit).collect();
        for term in [Ln::Pdf, Ln::Cdf, Ln::Sf, Ln::Hazard] {
            check(&mut faults, law, &Chart::natural(model, &[]), &natural, &times, term);
            let ones = vec![1.0; natural.len()];
            check(&mut faults, law, &Chart::unconstrained(model, &[], &sample), &ones, &times, term);
        }
    }
}

/// The log-odds at the quantile of some log-odds.
#[derive(Clone, Copy, PartialEq)]
struct RoundTrip;

impl Term<1> for RoundTrip {
    fn formula<R: Real>(&self, law: Formulas<R>, [ln_odds]: [R; 1]) -> R {
        law.ln_tails(law.quantile(Tails::from_ln_odds(ln_odds)).unwrap()).ln_odds()
    }
}

#[test]
fn the_formula_of_a_quantile_keeps_its_probability_as_the_parameters_move() {
    let mut faults = Faults::default();
    for law in
        LAWS.iter().filter(|law| law.model().quantile_formula(law.values(), Tails::from_cdf(0.5)).is_some())
    {
        let ln_odds = [-2.0, -0.5, 0.1, 1.0, 2.0];
        let chart =
            Chart::unconstrained(law.model(), &[], &Sample::complete(ln_odds.map(|s| at(law, s))).unwrap());
        let jet = chart.plain_sum(RoundTrip, [ln_odds[..].into()]).jet(&chart.coordinates(law.values()));
        let ones = vec![1.0; chart.dimension()];
        let constant = parts(&Jet::constant(ln_odds.iter().sum(), ones.len()), &ones);
        faults.require(agree(&parts(&jet, &ones), &constant), format_args!("{law}: {jet:?}"));
    }
}

impl PointTerm<1, 1> for Ln {
    fn formulas<R: Real>(&self, law: Formulas<R>, t: [R; 1]) -> [R; 1] {
        [self.formula(law, t)]
    }
}

#[test]
fn values_without_derivatives_are_those_of_the_plain_formulas() {
    let mut faults = Faults::default();
    for law in LAWS.iter() {
        let times = [-2.0, 0.0, 1.0].map(|s| at(law, s));
        let chart = Chart::unconstrained(law.model(), &[], &Sample::complete(times).unwrap());
        let z = chart.coordinates(law.values());
        let near = |k: usize, axis: usize| z[axis] + 1e-4 * (k * (axis + 1)) as f64;
        let point = |k: usize| Vec::from_iter((0..z.len()).map(|axis| near(k, axis)));
        let expected = Vec::from_iter((0..11).map(|k| plain(&chart, Ln::Sf, &point(k), times[1])));
        faults.require(
            agree(&chart.points(11, near).evaluate(Ln::Sf, [times[1]]), &expected),
            format_args!("near {law}"),
        );

        let expected = times.iter().map(|&t| plain(&chart, Ln::Pdf, &z, t)).sum();
        let sum = chart.without_derivatives().plain_sum(Ln::Pdf, [times[..].into()]).jet(&z);
        faults.require(agree(&[sum.value()], &[expected]), format_args!("sum of {law}"));
    }
}
