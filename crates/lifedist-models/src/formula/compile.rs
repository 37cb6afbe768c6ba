//! From a definition to the programs of its tails, density and hazard.

use std::collections::BTreeSet;

use lifedist_core::{Description, Domain, Real, Support, Tails};

use super::Defined;
use super::algebra::{Algebra, Expr, Function, ONE, Range, ZERO};
use super::rewrite::Rewriter;
use super::tape::Program;
use super::text::{Definition, End, Mistake, mistake};
use super::translate::{Translation, translate};
use super::units;

/// The most steps in the density or the tails. The kernel takes about a second to differentiate as many.
const MOST_STEPS: usize = 6000;
/// The sets of parameters at which the rewriting tests identities.
const PROBES: usize = 3;

/// The formulas of a law. They hold inside its `ends`.
pub struct Compiled {
    pub ln_pdf: Program<1>,
    pub ln_tails: Program<2>,
    /// Present if it is free of the cancellation in ln f - ln S.
    pub ln_hazard: Option<Program<1>>,
    pub ln_cumulative_hazard: Program<1>,
    /// The mantissa and the logarithm of the scale, since a wrong density may be negative.
    pub stated_density: Option<Program<2>>,
    /// For each parameter, unless it has no unit.
    pub time_powers: Vec<Option<Program<1>>>,
    pub ends: [End; 2],
    /// The parameters that lie among the times.
    pub locations: BTreeSet<usize>,
    /// Whether the signs of its parts prove that the density exists and is positive.
    pub is_monotone: bool,
    pub time: &'static str,
    pub names: Vec<String>,
}

impl Compiled {
    pub fn ends<R: Real>(&self, p: &[R]) -> [R; 2] {
        self.ends.map(|end| match end {
            End::At(value) => R::from(value),
            End::Parameter(index) => p.get(index).copied().unwrap_or(R::from(f64::NAN)),
        })
    }

    pub fn tails(&self, p: &[f64], t: f64) -> Tails {
        self.ln_tails.tails(p, t)
    }
}

/// Values near 1 that share no simple ratio, or their likes in other ranges.
fn ordinary_parameters(definition: &Definition, set: usize) -> Vec<f64> {
    let value = |(index, (_, range)): (usize, &(String, (f64, f64)))| {
        let share = (0.31 + 0.618_034 * index as f64 + 0.271_828 * set as f64).fract();
        match (*range, definition.ends) {
            (_, [End::Parameter(lower), End::At(upper)]) if lower == index => {
                upper.min(1.0) * (0.4 + 0.4 * share)
            }
            (_, [End::Parameter(lower), _]) if lower == index => 0.4 + 0.4 * share,
            (_, [End::At(lower), End::Parameter(upper)]) if upper == index => lower.max(1.0) * (3.0 + share),
            (_, [_, End::Parameter(upper)]) if upper == index => 3.0 + share,
            ((lower, f64::INFINITY), _) => lower.max(0.0) + 1.1 + 0.7 * share,
            ((f64::NEG_INFINITY, upper), _) => upper.min(0.0) - 1.1 - 0.7 * share,
            ((lower, upper), _) => lower + (upper - lower) * (0.55 + 0.3 * share),
        }
    };
    definition.parameters.iter().enumerate().map(value).collect()
}

/// The least and the greatest time that any law of the family allows.
fn widest_support(definition: &Definition) -> (f64, f64) {
    let end = |end: End, of: fn((f64, f64)) -> f64| match end {
        End::At(value) => value,
        End::Parameter(index) => of(definition.parameters[index].1),
    };
    (end(definition.ends[0], |range| range.0), end(definition.ends[1], |range| range.1))
}

fn domain(definition: &Definition, index: usize, is_location: bool) -> Domain {
    match (definition.parameters[index].1, definition.ends.map(|end| end == End::Parameter(index))) {
        ((0.0, _), [true, _]) => Domain::Floor,
        (_, [true, _]) => Domain::Threshold,
        (_, [_, true]) => Domain::Ceiling,
        ((0.0, f64::INFINITY), _) => Domain::Positive,
        ((0.0, 1.0), _) => Domain::Fraction,
        ((f64::NEG_INFINITY, f64::INFINITY), _) => {
            if is_location {
                Domain::Location
            } else {
                Domain::Real
            }
        }
        _ => Domain::Bounded,
    }
}

/// The formulas, a description with the name, support and parameters, and what was translated.
pub fn compile(
    definition: &Definition,
    name: &str,
    earlier: &[Defined],
) -> Result<(Compiled, Description, Translation), Mistake> {
    let (lower, upper) = widest_support(definition);
    let support = match (lower, upper) {
        (0.0.., ..=1.0) => Support::Unit,
        (0.0.., _) => Support::Positive,
        _ => Support::Real,
    };
    let ranges = definition.parameters.iter().map(|(_, range)| Range(range.0, range.1));
    let mut algebra = Algebra::new(Range(lower, upper), ranges.collect());
    let translation = translate(definition, earlier, &mut algebra)?;
    let survival = translation.survival;
    let slope = algebra.derivative(survival);
    let (cdf, density) = (algebra.sub(ONE, survival), algebra.neg(slope));

    let indices = 0..definition.parameters.len();
    let known = indices.clone().map(|index| match domain(definition, index, false) {
        Domain::Floor | Domain::Threshold | Domain::Ceiling => Some(ONE),
        Domain::Fraction => Some(ZERO),
        Domain::Bounded => Some(ZERO).filter(|_| definition.parameters[index].1 != (f64::NEG_INFINITY, 0.0)),
        _ => None,
    });
    let units = units::infer(&mut algebra, survival, known.collect());
    let domains: Vec<Domain> =
        indices.map(|index| domain(definition, index, units.locations.contains(&index))).collect();

    let probes: Vec<Vec<f64>> = (0..PROBES).map(|set| ordinary_parameters(definition, set)).collect();
    let ends = definition.ends.map(|end| match end {
        End::At(value) => (value.is_finite().then(|| algebra.number(value)), value),
        End::Parameter(index) => (Some(algebra.parameter(index)), probes[0][index]),
    });
    let is_monotone = algebra.range(density).sign() == Some(1.0)
        && algebra.is_defined(survival)
        && algebra.is_defined(density);
    let mut rewriter = Rewriter::new(algebra, ends.map(|end| end.0), &probes, (ends[0].1, ends[1].1));
    let ln_tails = [cdf, survival].map(|tail| rewriter.precise_ln(tail));
    let ln_pdf = rewriter.ln(density);
    let ln_hazard = hazard(&mut rewriter.algebra, density, survival).map(|hazard| rewriter.ln(hazard));
    let ln_survival = rewriter.algebra.ln(survival);
    let cumulative_hazard = rewriter.algebra.neg(ln_survival);
    let ln_cumulative_hazard = rewriter.ln(cumulative_hazard);
    let stated_density = translation.stated_density.map(|density| rewriter.scaled(density));
    // The other domains have coordinates that follow the data already.
    let powers = units.powers.iter().zip(&domains).map(|(&power, domain)| {
        let is_rescaled =
            matches!(domain, Domain::Positive | Domain::Real | Domain::Bounded) && support != Support::Unit;
        (is_rescaled && power != ZERO).then(|| rewriter.value(power))
    });
    let powers: Vec<_> = powers.collect();

    let tape = &rewriter.tape;
    let mut with_unit = powers.iter().zip(&domains).filter_map(|(&power, &domain)| Some((power?, domain)));
    let largest_power = with_unit.try_fold(0.0, |largest: f64, (power, domain)| {
        Some(largest.max(tape.constant(power).filter(|_| domain == Domain::Positive)?.abs()))
    });
    let compiled = Compiled {
        ln_pdf: tape.program([ln_pdf]),
        ln_tails: tape.program(ln_tails),
        ln_hazard: ln_hazard.map(|slot| tape.program([slot])),
        ln_cumulative_hazard: tape.program([ln_cumulative_hazard]),
        stated_density: stated_density.map(|density| tape.program([density.mantissa, density.ln_scale])),
        time_powers: powers.into_iter().map(|power| power.map(|slot| tape.program([slot]))).collect(),
        ends: definition.ends,
        locations: units.locations,
        is_monotone,
        time: definition.time,
        names: definition.parameters.iter().map(|parameter| parameter.0.clone()).collect(),
    };
    if rewriter.algebra.is_exhausted() || compiled.ln_pdf.steps().max(compiled.ln_tails.steps()) > MOST_STEPS
    {
        return mistake(
            &definition.head.1.span,
            format!("the formula is too involved: its density would pass the limit of {MOST_STEPS} steps"),
        );
    }
    let description = definition.parameters.iter().zip(domains).fold(
        Description::new(name, support),
        |description, ((name, range), domain)| match domain {
            Domain::Bounded => description.with_bounded(name, range.0, range.1),
            _ => description.with_parameter(name, domain),
        },
    );
    let has_powers = compiled.time_powers.iter().any(Option::is_some);
    Ok((
        compiled,
        if has_powers { description.with_time_powers(largest_power) } else { description },
        translation,
    ))
}

/// f / S, if every factor of S that can underflow cancels in it.
fn hazard(algebra: &mut Algebra, density: Expr, survival: Expr) -> Option<Expr> {
    let survival = algebra.simplified(survival).unwrap_or(survival);
    let hazard = algebra.div(density, survival);
    let (own, left) = (algebra.factors(survival).1, algebra.factors(hazard).1);
    let is_exp = |base: Expr| algebra.argument_of(Function::Exp, base).is_some() && algebra.has_time(base);
    let is_gone = |base: Expr| left.iter().all(|factor| factor.0 != base);
    let mut exponentials = own.iter().map(|factor| factor.0).filter(|&base| is_exp(base)).peekable();
    (exponentials.peek().is_some() && exponentials.all(is_gone)).then_some(hazard)
}
