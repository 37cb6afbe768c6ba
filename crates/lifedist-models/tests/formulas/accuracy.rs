//! The log-density and both log tails against mpmath, on the scalar path and on the kernel.

use lifedist_core::kernel::{Chart, Formulas, Term};
use lifedist_core::{Law, Real, Tails};
use lifedist_models::define;

use crate::faults::Faults;
use crate::{LITERATURE, WRITTEN, pairs};

const TOLERANCE: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Ln {
    Pdf,
    Cdf,
    Sf,
}

impl Term<1> for Ln {
    fn formula<R: Real>(&self, law: Formulas<R>, [t]: [R; 1]) -> R {
        match self {
            Self::Pdf => law.ln_pdf(t),
            Self::Cdf => law.ln_tails(t).ln_cdf,
            Self::Sf => law.ln_tails(t).ln_sf,
        }
    }
}

/// Each heading of a file of values, with its rows.
fn sections(text: &str) -> Vec<(&str, Vec<Vec<f64>>)> {
    let mut sections: Vec<(&str, Vec<Vec<f64>>)> = Vec::new();
    for line in text.lines().skip(1) {
        if line.starts_with(char::is_alphabetic) {
            sections.push((line, Vec::new()));
        } else {
            sections.last_mut().unwrap().1.push(line.split(' ').map(|word| word.parse().unwrap()).collect());
        }
    }
    sections
}

/// Each row is a time, ln f, ln F and ln S.
fn compare(faults: &mut Faults, law: &Law, rows: &[Vec<f64>]) {
    let (chart, times) = (Chart::at(law), Vec::from_iter(rows.iter().map(|row| row[0])));
    for (k, term) in [Ln::Pdf, Ln::Cdf, Ln::Sf].into_iter().enumerate() {
        let together = chart.rows(term, [times.as_slice().into()]).evaluate(&[]);
        for (row, together) in rows.iter().zip(together) {
            let (t, exact) = (row[0], row[1 + k]);
            let scalar = [law.ln_pdf(t), law.ln_tails(t).map(|x| x.ln_cdf), law.ln_tails(t).map(|x| x.ln_sf)];
            // Alone, an ordinary row takes the kernel's program without the rare branches.
            let alone = chart.rows(term, [vec![t].into()]).evaluate(&[])[0];
            let found = [scalar[k].clone().unwrap_or(f64::NAN), together, alone];
            let size = exact.abs().max(if term == Ln::Pdf { 1.0 } else { f64::MIN_POSITIVE });
            faults.require(
                found.iter().all(|found| (found - exact).abs() <= TOLERANCE * size),
                format_args!("{term:?} of {law} at {t:e}: {found:?}, not {exact:?}"),
            );
        }
    }
}

#[test]
fn built_in_families_written_naively_match_mpmath() {
    let (mut faults, sections) = (Faults::default(), sections(include_str!("../data/families.txt")));
    for (written, own) in pairs() {
        let cases: Vec<_> =
            sections.iter().filter(|(heading, _)| heading.split(' ').next() == Some(own.name())).collect();
        assert!(!cases.is_empty());
        for (heading, rows) in cases {
            let values = heading.split(' ').skip(1).map(|word| word.parse().unwrap());
            match written.law(own.parameters().iter().map(|parameter| parameter.name()).zip(values)) {
                Ok(law) => compare(&mut faults, &law, rows),
                Err(error) => faults.require(false, error),
            }
        }
    }
}

#[test]
fn laws_from_the_literature_match_mpmath() {
    let (mut faults, sections) = (Faults::default(), sections(include_str!("../data/literature.txt")));
    assert_eq!(sections.len(), 2 * LITERATURE.defined().len(), "run xtask/scripts/formula_values.py");
    for (heading, rows) in sections {
        faults.require(rows.len() >= 3, format_args!("{heading} has too few values"));
        match LITERATURE.parse_law(heading) {
            Ok(law) => compare(&mut faults, &law, &rows),
            Err(error) => faults.require(false, error),
        }
    }
}

/// With s = 3 a, these are the exponential law with mean 3 to within 1 / a.
#[test]
fn opposite_powers_keep_their_digits_near_a_limit() {
    let mut faults = Faults::default();
    for text in ["F = 1 - s^a*(s + t)^(-a)", "S = s^a/(s + t)^a"] {
        let law = define(&format!("mine: {text}")).unwrap().law([("s", 3e15), ("a", 1e15)]).unwrap();
        let row = |t: f64| vec![t, -t / 3.0 - 3.0_f64.ln(), (-(-t / 3.0).exp_m1()).ln(), -t / 3.0];
        compare(&mut faults, &law, &[1e-3, 2.0, 20.0].map(row));
    }
}

/// The moments of a mixture of Weibull laws are sums of gamma functions.
#[test]
fn moments_miss_no_narrow_remote_or_rare_component() {
    let mut faults = Faults::default();
    let model = WRITTEN.by_name("text-weibull-mixture").unwrap();
    for (weight, shape, scale) in [(0.3, 6.0, 9.0), (1e-3, 300.0, 2.0), (1e-13, 40.0, 1e9), (0.5, 5e3, 1e-4)]
    {
        let values =
            [("weight", weight), ("shape1", shape), ("scale1", scale), ("shape2", 0.8), ("scale2", 1.0)];
        let law = model.law(values).unwrap();
        for order in [1, 3] {
            let of =
                |shape: f64, scale: f64| scale.powi(order) * (1.0 + f64::from(order) / shape).lgamma().exp();
            let exact = weight * of(shape, scale) + (1.0 - weight) * of(0.8, 1.0);
            faults.close(law.moment(order as u32), exact, 1e-10, &law);
        }
    }
}

/// Each search starts from the one before, and must still end on the exact quantile.
#[test]
fn neighbouring_quantiles_keep_their_last_digits() {
    let mut faults = Faults::default();
    for (shape, scale) in [(0.9, 1e-200), (2.5, 1.0), (80.0, 1e9)] {
        let law = WRITTEN.by_name("text-weibull").unwrap().law([("shape", shape), ("scale", scale)]).unwrap();
        let hazards = Vec::from_iter((1..200).map(|k| 1e-3 * f64::from(k * k)));
        let times = law.times_at(hazards.iter().map(|&h| Tails::from_ln_sf(-h))).unwrap();
        for (t, h) in times.into_iter().zip(hazards) {
            faults.close(Ok(t), scale * h.powf(shape.recip()), 2e-13, &law);
        }
    }
}
