//! The JSON fields of a regression.

use lifedist_core::Sample;
use lifedist_estimate::regression::{
    Coefficient, Conditions, Estimates, Prediction, Questions, Ranking, Ratio, Regression, Test,
};
use serde_json::{Map, Value, json};

use super::Shown;
use super::tables::lives_of;
use crate::output::Draft;
use crate::view::estimate::{Figures, with_estimate};
use crate::view::{counts, law};

/// A value is a number if its covariate is, or if it is a level that is written as one.
fn conditions(shown: &Shown, at: &Conditions) -> Value {
    let value = |name: &str, text: &str| {
        let is_numeric = shown
            .covariates
            .iter()
            .any(|covariate| covariate.name.eq_ignore_ascii_case(name) && covariate.range.is_some());
        match text.parse::<f64>() {
            Ok(number) if number.is_finite() && (is_numeric || number.to_string() == text) => json!(number),
            _ => json!(text),
        }
    };
    Value::Object(at.iter().map(|(name, text)| (name.into(), value(name, text))).collect())
}

fn figures(shown: &Shown, estimates: &Estimates) -> Value {
    let coefficient = |Coefficient { predictor, term, estimate, .. }: &Coefficient| {
        with_estimate(
            json!({"predictor": predictor, "term": term, "estimate": null, "standard_error": estimate.standard_error}),
            estimate,
        )
    };
    let ratio = |ratio: &Ratio| {
        with_estimate(
            json!({"of": conditions(shown, &ratio.of), "to": conditions(shown, &ratio.to), "p": ratio.p}),
            &ratio.estimate,
        )
    };
    let prediction = |(prediction, own): (&Prediction, &Option<lifedist_core::Law>)| {
        let Prediction { at, lives, reliabilities, mean_life, .. } = prediction;
        let mut json = json!({"at": conditions(shown, at), "law": own.as_ref().map(law::json)});
        Figures { lives, reliabilities, mean_life }.add_to(&mut json);
        json["acceleration_factors"] = prediction.acceleration_factors.iter().map(ratio).collect();
        json["extrapolation"] = prediction.extrapolation.into();
        json
    };
    json!({
        "bootstrap": estimates.bootstrap,
        "coefficients": estimates.coefficients.iter().map(coefficient).collect::<Value>(),
        "predictions": estimates.predictions.iter().zip(&shown.laws).map(prediction).collect::<Value>(),
        "comparisons": estimates.comparisons.iter().map(ratio).collect::<Value>(),
    })
}

pub(super) fn of_estimates(shown: &Shown) -> Value {
    let covariate = |covariate: &lifedist_estimate::regression::Covariate| {
        let levels = Some(&covariate.levels).filter(|levels| !levels.is_empty());
        json!({"name": covariate.name, "range": covariate.range, "unit": covariate.unit, "levels": levels})
    };
    let mut json = json!({
        "model": shown.model.map_or("cox", |model| model.name()),
        "definition": shown.model.and_then(|model| model.description().definition()),
        "form": shown.form,
        "status": shown.status,
        "covariates": shown.covariates.iter().map(covariate).collect::<Value>(),
        "interval_kind": shown.estimates.interval_kind,
        "level": shown.options.level,
        "bound": shown.estimates.bound,
    });
    if let (Some(fields), Value::Object(more)) = (json.as_object_mut(), figures(shown, &shown.estimates)) {
        fields.extend(more);
    }
    json["calibrated"] =
        shown.estimates.calibrated.as_deref().map(|calibrated| figures(shown, calibrated)).into();
    json
}

fn criteria(fit: &Regression) -> Value {
    json!({"free_parameters": fit.free_parameters(), "loglik": fit.loglik(), "aic": fit.aic(), "aicc": fit.aicc(), "bic": fit.bic()})
}

/// Adds the fields that need the data.
pub(super) fn add_fit(
    view: &mut Draft,
    fit: &Regression,
    sample: &Sample,
    tests: &[Test],
    ranking: &Ranking,
    questions: &Questions,
) {
    let ranked = |fit: &Regression| {
        let mut json = criteria(fit);
        (json["model"], json["status"]) =
            (fit.model().map_or("cox", |model| model.name()).into(), json!(fit.status()));
        json["lives"] =
            lives_of(fit, questions).into_iter().map(|(p, life)| json!({"p": p, "estimate": life})).collect();
        json
    };
    let skipped =
        ranking.skipped.iter().map(|(model, reason)| json!({"model": model, "reason": reason.to_string()}));
    let fields = json!({
        "data": counts::sample_json(sample),
        "terms": Map::from_iter(fit.terms().into_iter().map(|(predictor, terms)| (predictor.into(), terms.to_string().into()))),
        "replaced_by_intercept": fit.replaced_by_intercept().map(|(name, _)| name),
        "fixed": Vec::from_iter(fit.fixed().into_iter().map(|(name, _)| name)),
        "covariance": fit.covariance(),
        "tests": tests,
        "rank_by": ranking.criterion.name(),
        "ranking": ranking.fits.iter().map(ranked).collect::<Value>(),
        "skipped": skipped.collect::<Value>(),
    });
    view.json.fields.extend(
        [criteria(fit), fields]
            .into_iter()
            .filter_map(|mut object| object.as_object_mut().map(std::mem::take))
            .flatten(),
    );
}
