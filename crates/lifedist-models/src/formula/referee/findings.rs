//! The whole examination of a family.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use lifedist_core::internal::{in_parallel, rounded, sort_by};
use lifedist_core::{Law, Model, Redundancy};
use serde::Serialize;

use super::hazard::{SHAPES, shape};
use super::matching::are_same;
use super::sweep::{landmarks, ordinary_laws, parameters, round_sweep, sweep};
use super::validity::flaw;
use crate::formula::compile::Compiled;

/// How far the logarithms of the parameters reach, the milder sets first. Hazards are not traced at
/// the last, where the turn of a lognormal hazard lies beyond the doubles.
const REACHES: [f64; 4] = [0.8, 2.0, 3.0, 5.0];
/// A stated density is wrong if it is off by more than this share.
const DENSITY_TOLERANCE: f64 = 1e-6;
/// The laws at which a stated density is compared.
const MOST_COMPARED: usize = 100;

/// What a sweep of the parameters shows of a law. These are numerical findings, not proofs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The name of the model.
    pub model: String,
    /// Its formula.
    pub formula: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// Whether it was a distribution at every set of parameters, with any stated density as its derivative.
    pub valid: bool,
    /// Each way in which it was not, with an example.
    pub problems: Vec<String>,
    /// The number of sets of parameters that were tried.
    pub sets_tried: usize,
    /// The number at which it was a distribution. The findings below rest on those.
    pub sets_valid: usize,
    /// Whether the stated density is the derivative of the cdf. `None` if there is none to compare.
    pub density_is_derivative: Option<bool>,
    /// The number of parameters.
    pub free_parameters: usize,
    /// The number that data can determine. `None` if it was never a distribution.
    pub identifiable: Option<usize>,
    /// Why the others cannot be determined, as sentences.
    pub redundancies: Vec<String>,
    /// The built-in models that hold just the same laws.
    pub same_as: Vec<String>,
    /// The shapes that its hazard takes, by the names that [`Description::hazard_shapes`](lifedist_core::Description::hazard_shapes) uses.
    pub hazard_shapes: Vec<String>,
}

/// The redundancies for which a fit holds a parameter.
fn held(model: &Model) -> Vec<&Redundancy> {
    let mut held: Vec<&Redundancy> = Vec::new();
    for redundancy in model.description().redundancies() {
        let is_open = redundancy.members().all(|name| held.iter().all(|other| other.held != name));
        held.extend(is_open.then_some(redundancy));
    }
    held
}

fn identifiable(model: &Model) -> usize {
    model.parameters().len() - held(model).len()
}

/// Where the stated density differs from the derived one under `law`, if it does.
pub fn wrong_density(formulas: &Compiled, law: &Law) -> Option<String> {
    let (stated, p) = (formulas.stated_density.as_ref()?, law.values());
    let ratio = |t: f64| {
        let [mantissa, ln_scale] = stated.run(p, t);
        mantissa * (ln_scale - formulas.ln_pdf.run(p, t)[0]).exp()
    };
    let mut points = landmarks(law);
    points.retain(|point| formulas.ln_pdf.run(p, point.0)[0].is_finite());
    sort_by(&mut points, |a, b| a.1.abs().total_cmp(&b.1.abs()));
    let is_off = |t: f64, margin: f64| ratio(t).is_nan() || (ratio(t) - 1.0).abs() > margin;
    let &(t, _) = [1e-2, DENSITY_TOLERANCE]
        .into_iter()
        .find_map(|margin| points.iter().find(|point| is_off(point.0, margin)))?;
    let (derived, digits) = (law.pdf(t).ok()?, if is_off(t, 1e-2) { 4 } else { 9 });
    let found =
        if ratio(t).is_nan() { "not a real number".into() } else { rounded(ratio(t) * derived, digits) };
    let is_constant = points.iter().all(|point| (ratio(point.0) / ratio(t) - 1.0).abs() < DENSITY_TOLERANCE);
    let factor = if is_constant {
        format!(", and it is {} times the derivative at every time", rounded(ratio(t), digits))
    } else {
        String::new()
    };
    let (time, t, derived) = (formulas.time, rounded(t, 4), rounded(derived, digits));
    Some(format!(
        "the stated density is not the derivative of F: for {law} at {time} = {t} it is {found} instead of {derived}{factor}"
    ))
}

/// What is wrong with the formulas, if they are a distribution at none of the parameters tried.
pub fn defect(formulas: &Compiled, model: &Model) -> Option<String> {
    let is_never_a_law = ordinary_laws(model).next().is_none();
    let flaw = is_never_a_law.then(|| flaw(formulas, &parameters(model, 0, 0.8)))??;
    Some(format!("no parameters that were tried give a law; {}", flaw.sentence))
}

/// The findings on `model`, which has these `formulas` if it was made from text.
pub fn examine(model: &Model, formulas: Option<&Compiled>) -> Findings {
    let traced = [sweep(model, &REACHES[..REACHES.len() - 1]), round_sweep(model)].concat();
    let sweep = sweep(model, &REACHES);
    let tried: Vec<Option<Law>> = in_parallel(&sweep, |p| model.law_from_values(p).ok());
    let mut flaws = BTreeMap::new();
    for (p, _) in sweep.iter().zip(&tried).filter(|(_, law)| law.is_none()) {
        if let Some(flaw) = formulas.and_then(|formulas| flaw(formulas, p)) {
            flaws.entry(flaw.fault).or_insert(flaw.sentence);
        }
    }
    let laws: Vec<Law> = tried.into_iter().flatten().collect();
    let stated = formulas.filter(|formulas| formulas.stated_density.is_some() && !laws.is_empty());
    let compared = || laws.iter().step_by(laws.len().div_ceil(MOST_COMPARED).max(1));
    let wrong = stated.and_then(|formulas| compared().find_map(|law| wrong_density(formulas, law)));
    let density_is_derivative = stated.map(|_| wrong.is_none());
    let problems: Vec<String> = flaws.into_values().chain(wrong).collect();

    let shapes: BTreeSet<usize> =
        in_parallel(&traced, |p| shape(&model.law_from_values(p).ok()?)).into_iter().flatten().collect();
    let is_same = |other: &Model| {
        !other.is_named_as(model) && identifiable(other) == identifiable(model) && are_same(model, other)
    };
    let sentence = |redundancy: &Redundancy| match redundancy.identifiable.as_str() {
        "" => format!("{} has no effect on the law", redundancy.held),
        combination => {
            format!("only {combination} can be estimated, so a fit holds {} fixed", redundancy.held)
        }
    };
    Findings {
        model: model.name().into(),
        formula: model.description().formula().into(),
        parameters: model.parameters().iter().map(|parameter| parameter.name().into()).collect(),
        valid: problems.is_empty() && laws.len() == sweep.len(),
        problems,
        sets_tried: sweep.len(),
        sets_valid: laws.len(),
        density_is_derivative,
        free_parameters: model.parameters().len(),
        identifiable: (!laws.is_empty()).then(|| identifiable(model)),
        redundancies: held(model).into_iter().map(sentence).collect(),
        same_as: in_parallel(crate::all(), |other| is_same(&other).then(|| other.name().into()))
            .into_iter()
            .flatten()
            .collect(),
        hazard_shapes: shapes.into_iter().map(|place| SHAPES[place].0.into()).collect(),
    }
}

/// One line for the verdict, and one for each problem.
impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.valid { "valid" } else { "not valid" };
        write!(
            f,
            "{} is {verdict}, by a numerical sweep of {} sets of parameters",
            self.model, self.sets_tried
        )?;
        self.problems.iter().try_for_each(|problem| write!(f, "\nproblem: {problem}"))
    }
}
