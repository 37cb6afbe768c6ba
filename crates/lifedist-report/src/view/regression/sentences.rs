//! What a regression says, in words.

use lifedist_core::{Interval, Law};
use lifedist_estimate::regression::{
    Conditions, Form, Hypothesis, Prediction, Questions, Ranking, Ratio, Regression, Test, Tests, Warning,
};
use lifedist_estimate::{Bound, Estimate, IntervalKind};

use super::Shown;
use super::tables::lives_of;
use crate::options::Options;
use crate::output::{life_name, rounded};
use crate::view::fit::kind_name;

const DIGITS: usize = 4;
const LEVELS_SHOWN: usize = 12;

pub(crate) fn warning(warning: &Warning) -> String {
    match warning {
        Warning::Fit(warning) => crate::warnings::sentence(warning, false),
        warning => warning.to_string(),
    }
}

fn at(conditions: &Conditions) -> String {
    if conditions.iter().next().is_some() { format!("At {conditions}, the") } else { "The".into() }
}

/// The bounds in brackets, if there are any.
fn bracket(estimate: &Estimate, kind: Option<IntervalKind>, options: &Options) -> String {
    let Some((Interval { lower, upper, .. }, kind)) = estimate.interval.zip(kind) else {
        return String::new();
    };
    let [lower, upper] = [lower, upper]
        .map(|bound| if bound == f64::INFINITY { "no limit".into() } else { rounded(bound, DIGITS) });
    let bounds = match options.bound {
        Bound::Lower => lower,
        Bound::Upper => upper,
        _ => format!("{lower} to {upper}"),
    };
    format!(" ({} {bounds})", options.interval_name(kind_name(kind)))
}

/// The one finite bound of a figure that has no estimate, as in "at least 1.3 (with 95% confidence)".
fn open_bound(estimate: &Estimate, options: &Options) -> Option<(String, String)> {
    let interval = estimate.interval?;
    let (side, bound) = if interval.estimate > interval.lower {
        ("at least", interval.lower)
    } else {
        ("at most", interval.upper)
    };
    bound.is_finite().then(|| {
        (
            format!("{side} {}", rounded(bound, DIGITS)),
            format!(" (the end of a {})", options.interval_name("")),
        )
    })
}

/// The life that a sentence quotes: B10 if that was asked for, and else the first.
fn leading<T>(lives: &[(f64, T)]) -> Option<&(f64, T)> {
    lives.iter().find(|(p, _)| *p == 0.1).or(lives.first())
}

/// A life at each of the conditions of use, and each comparison.
pub(super) fn findings(shown: &Shown) -> Vec<String> {
    let (estimates, options) = (shown.estimates.to_quote(), shown.options);
    let life = |prediction: &Prediction| {
        let (p, life) = leading(&prediction.lives)?;
        let kind = if shown.model.is_some() { estimates.interval_kind } else { Some(IntervalKind::Wald) };
        let (value, bounds) = life
            .value
            .map(|value| (rounded(value, DIGITS), bracket(life, kind, options)))
            .or_else(|| open_bound(life, options))?;
        Some(format!("{} {} life is {value}{bounds}.", at(&prediction.at), life_name(*p)))
    };
    let comparisons = estimates
        .comparisons
        .iter()
        .filter_map(|ratio| comparison(ratio, shown.model.is_none(), estimates.interval_kind, options));
    estimates.predictions.iter().filter_map(life).chain(comparisons).collect()
}

/// Answers whether one level lasts longer than another.
fn comparison(
    Ratio { of, to, p, estimate, .. }: &Ratio,
    is_of_hazards: bool,
    kind: Option<IntervalKind>,
    options: &Options,
) -> Option<String> {
    let (name, level) = of.iter().find(|&(name, value)| to.get(name) != Some(value))?;
    let (own, other) = (format!("{name} = {level}"), format!("{name} = {}", to.get(name)?));
    let shared = of.only(|known| known != name);
    let (value, bounds) = estimate
        .value
        .map(|value| (rounded(value, DIGITS), bracket(estimate, kind, options)))
        .or_else(|| open_bound(estimate, options))?;
    let what = match p {
        _ if is_of_hazards => "failure rate".into(),
        Some(p) => format!("{} life", life_name(*p)),
        None => "life".into(),
    };
    let verdict = estimate.interval.map_or(String::new(), |interval| {
        match (interval.lower > 1.0, interval.upper < 1.0) {
            (false, false) if options.bound == Bound::Both => {
                ", so this interval does not show which lasts longer".into()
            }
            (false, false) => ", so this bound shows no difference".into(),
            (is_above, _) => {
                format!(", so {} lasts longer", if is_above != is_of_hazards { &own } else { &other })
            }
        }
    });
    Some(format!("{} {what} with {own} is {value} times that with {other}{bounds}{verdict}.", at(&shared)))
}

pub(super) fn heading(prediction: &Prediction, law: Option<&Law>) -> String {
    let law = law.map(|law| {
        let values =
            Vec::from_iter(law.parameters().map(|(name, value)| format!("{name}={}", rounded(value, 6))));
        format!("{}:{}", law.model(), values.join(","))
    });
    match law {
        Some(law) => format!("{} law is {law}.", at(&prediction.at)),
        None => format!("{} figures are:", at(&prediction.at)),
    }
}

/// The range and the unit, or the levels, of each covariate.
pub(super) fn ranges(shown: &Shown) -> Vec<String> {
    let mut lines = Vec::new();
    for covariate in shown.covariates {
        let (name, unit) = (
            &covariate.name,
            covariate.unit.as_ref().map_or(String::new(), |unit| format!(", read as {unit}")),
        );
        lines.extend(covariate.range.map(|(low, high)| {
            format!("{name} runs from {} to {}{unit}.", rounded(low, 10), rounded(high, 10))
        }));
        if let [first, rest @ ..] = &covariate.levels[..] {
            let has_coefficient = |level: &String| {
                shown
                    .estimates
                    .coefficients
                    .iter()
                    .any(|coefficient| coefficient.term.contains(&format!("[{level}]")))
            };
            let role = if rest.first().is_some_and(has_coefficient) { " (the reference)" } else { "" };
            let more = rest
                .len()
                .checked_sub(LEVELS_SHOWN)
                .filter(|&more| more > 0)
                .map_or(String::new(), |more| format!(" and {more} more"));
            let others: String = rest.iter().take(LEVELS_SHOWN).map(|level| format!(", {level}")).collect();
            lines.push(format!("{name} has the levels {first}{role}{others}{more}."));
        }
    }
    lines
}

/// How to read the coefficients.
pub(super) fn legend(shown: &Shown) -> Option<String> {
    let coefficients = &shown.estimates.coefficients;
    let mut parts = Vec::from_iter(shown.form.filter(|_| !coefficients.is_empty()).map(|form| match form {
        Form::Aft => "A positive aft coefficient lengthens life: its exponential multiplies it.".into(),
        form => format!(
            "A positive {form} coefficient shortens life: its exponential multiplies the failure rate."
        ),
    }));
    let is_energy = |term: &str| {
        (term.starts_with("arrhenius(") || term.starts_with("eyring("))
            && term.ends_with(')')
            && !term.contains("):")
    };
    let energy = coefficients
        .iter()
        .find(|coefficient| coefficient.predictor == "aft" && is_energy(&coefficient.term));
    parts.extend(
        energy.map(|coefficient| format!("That of {} is the activation energy, in eV.", coefficient.term)),
    );
    for parameter in shown.model.iter().flat_map(|model| model.parameters()) {
        let (name, own) = (
            parameter.name(),
            Vec::from_iter(
                coefficients.iter().filter(|coefficient| coefficient.predictor == parameter.name()),
            ),
        );
        let link = match parameter.range() {
            _ if own.is_empty() => continue,
            (0.0, f64::INFINITY) => "logarithm",
            (lower, upper) if lower.is_finite() && upper.is_finite() => "logit",
            (lower, upper) if lower.is_finite() || upper.is_finite() => {
                "logarithm of the distance from its end"
            }
            _ => continue,
        };
        let value = own[0].estimate.value.filter(|_| own.len() == 1 && own[0].term == "intercept");
        let value =
            value.map_or(String::new(), |link| format!(", and is {}", rounded(parameter.unlink(link), 6)));
        parts.push(format!("{name} is shown by its {link}{value}."));
    }
    (!parts.is_empty()).then(|| parts.join("\n"))
}

pub(super) fn criteria(fit: &Regression) -> String {
    let names = [if fit.model().is_some() { "loglik" } else { "partial loglik" }, "aic", "aicc", "bic"];
    let values = names
        .iter()
        .zip([fit.loglik(), fit.aic(), fit.aicc(), fit.bic()])
        .filter_map(|(name, value)| Some(format!("{name} {:.3}", value?)));
    let replaced = fit.replaced_by_intercept().map(|(name, value)| {
        format!("{name} is held at {}, since the intercept does its work", rounded(value, 6))
    });
    let fixed =
        fit.fixed().into_iter().map(|(name, value)| format!("{name} is fixed at {}", rounded(value, 6)));
    Vec::from_iter(
        [Vec::from_iter(values).join(", ")]
            .into_iter()
            .chain(replaced)
            .chain(fixed)
            .filter(|part| !part.is_empty()),
    )
    .join("; ")
}

/// A sentence on the tests of whether the model suits the data, and a warning for each that rejects it.
pub(super) fn verdicts(tests: &Tests, options: &Options) -> (Option<String>, Vec<String>) {
    if tests.tests.iter().all(|test| test.hypothesis == Hypothesis::Term) {
        return (None, Vec::new());
    }
    let caveat = if tests.few_failures {
        ", though with so few failures at each level that p-value runs too small"
    } else {
        ""
    };
    let doubt = |test: &Test| {
        let (what, remedy) = match test.hypothesis {
            Hypothesis::CommonShape => (
                "one shape for all levels",
                "look at the probability plot for a level that fails in another way, or put terms on the shape with --on",
            ),
            Hypothesis::Relationship => {
                ("this relationship", "look at the life-stress plot, and try other terms")
            }
            _ => ("this model, beside a separate fit at each level", "look at the probability plot"),
        };
        format!(
            "the data speak against {what} (p = {}{caveat}), so a life at other conditions may be wrong; {remedy}",
            rounded(test.p_value, 2)
        )
    };

    let verdict =
        "A small p-value speaks for a term, but against the common shape, the relationship or the fit.";
    (Some(verdict.into()), tests.rejections(options.significance).into_iter().map(doubt).collect())
}

/// The heading of a ranking, and a warning if models that fit about as well predict other lives.
pub(super) fn rivals(ranking: &Ranking, questions: &Questions) -> (String, Option<String>) {
    let name = |fit: &Regression| fit.model().map_or("cox", |model| model.name()).to_owned();
    let (rivals, lives) = (
        ranking.rivals(),
        questions.uses.first().map_or(String::new(), |at| format!(", with the lives at {at}")),
    );
    let near = match Vec::from_iter(rivals.iter().map(|fit| name(fit))).join(", ") {
        names if names.is_empty() => names,
        names => format!(" Within 2 of the best, so about as well supported: {names}."),
    };
    let text = format!(
        "The models are ranked by {}, best first{lives}. The figures above are those of the first.{near}",
        ranking.criterion
    );
    let doubt = ranking.fits.first().and_then(|best| {
    let &(p, own) = leading(&lives_of(best, questions))?;
    let (rival, life) = ranking.dissent(questions.uses.first()?, p)?;
    let [life, own] = [life, own?].map(|life| rounded(life, DIGITS));
    Some(format!("{} fits about as well, but gives a {} life of {life} and not {own}; the bounds do not allow for the choice of model", name(rival), life_name(p)))
});
    (text, doubt)
}
