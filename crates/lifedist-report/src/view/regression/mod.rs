//! A regression: its answers in sentences, then its coefficients, predictions, tests and ranking.

mod file;
mod json;
mod sentences;
mod tables;

use lifedist_core::{Law, Model};
use lifedist_estimate::regression::{
    Conditions, Covariate, Estimates, Form, Questions, Ranking, Regression, StoredRegression, Warning,
};
use lifedist_estimate::{Method, Status};
use lifedist_field::LevellingOff;
use serde_json::Value;

pub use file::{read_regression, write_regression};
pub(crate) use sentences::warning as sentence;

use super::counts;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Block, Draft, List, View};

/// What to ask of a regression, besides the lives and times in the [`Options`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RegressOptions {
    /// The conditions of use, at which to predict.
    pub uses: Vec<Conditions>,
    /// The conditions of test, for acceleration factors. By default: the level with the shortest life.
    pub tested_at: Vec<Conditions>,
    /// Whether to list the residuals of every row, which are then the main table.
    pub residuals: bool,
}

impl RegressOptions {
    fn questions(&self, options: &Options) -> Questions {
        let mut questions = Questions::at(self.uses.iter().cloned());
        (questions.tested_at, questions.shares, questions.times) =
            (self.tested_at.clone(), options.lives().into(), options.at.clone());
        questions
    }
}

/// What a fitted and a stored regression both have to show.
struct Shown<'a> {
    model: Option<&'a Model>,
    form: Option<Form>,
    status: Status,
    covariates: &'a [Covariate],
    estimates: Estimates,
    /// For each prediction, its law if the family itself holds it.
    laws: Vec<Option<Law>>,
    options: &'a Options,
}

fn laws(
    estimates: &Estimates,
    law_at: impl Fn(&Conditions) -> lifedist_estimate::Result<Law>,
) -> Vec<Option<Law>> {
    let is_of_family = |law: &Law| law.parameters().all(|(name, _)| !name.starts_with("link_of_"));
    estimates.predictions.iter().map(|prediction| law_at(&prediction.at).ok().filter(is_of_family)).collect()
}

/// The parts of the text, which a page puts under headings of their own.
#[derive(Default)]
pub(crate) struct Parts {
    /// The sentences that answer the user's questions.
    pub findings: Vec<String>,
    pub coefficients: Vec<Block>,
    pub predictions: Vec<Block>,
    pub tests: Vec<Block>,
    pub ranking: Vec<Block>,
}

impl Shown<'_> {
    /// The view without its text, and the parts of that.
    fn view(&self) -> (Draft, Parts) {
        let mut view = Draft::new(json::of_estimates(self), tables::csv(self));
        view.warnings = self.estimates.warnings.iter().map(sentence).collect();
        if self.estimates.predictions.is_empty() && self.estimates.interval_kind.is_some() {
            let example =
                Vec::from_iter(self.covariates.iter().map(|covariate| format!("{}=VALUE", covariate.name)));
            view.notes.push(format!("for the life at some conditions, add --use {}", example.join(",")));
        }
        let parts = Parts {
            findings: sentences::findings(self),
            coefficients: tables::coefficients(self),
            predictions: tables::predictions(self),
            ..Parts::default()
        };
        (view, parts)
    }
}

impl Parts {
    fn into_blocks(self) -> Vec<Block> {
        let findings = (!self.findings.is_empty()).then(|| Block::Text(self.findings.join("\n")));
        [Vec::from_iter(findings), self.predictions, self.coefficients, self.tests, self.ranking].concat()
    }
}

/// The best fit of a ranking, or else an error with the reason for each family.
pub(crate) fn best(ranking: &Ranking) -> Result<&Regression> {
    ranking.fits.first().ok_or_else(|| Error::AllFailed {
        summary: "no model could be fitted".into(),
        reasons: skipped(ranking).collect(),
    })
}

fn skipped(ranking: &Ranking) -> impl Iterator<Item = String> {
    ranking.skipped.iter().map(|(model, reason)| format!("skipped {model}: {reason}"))
}

/// The best regression of a `ranking`, which may hold only one, with its predictions and its tests.
pub fn regress(ranking: &Ranking, asked: &RegressOptions, options: &Options) -> Result<View> {
    let (mut view, parts) = analysis(ranking, asked, &options.without_tests())?;
    view.blocks = parts.into_blocks();
    let fit = best(ranking)?;
    if asked.residuals {
        view.csv = tables::residuals(fit.residuals()?);
        view.json.insert_list("residuals", List::Rows(view.csv.clone()));
        view.text("The residuals of each row:");
        view.table(view.csv.without_empty_columns());
    }
    view.blocks.insert(0, Block::Text(counts::of_sample(&fit.sample()?)));
    Ok(view.into())
}

/// The view of a `ranking` without its text, and the parts of that.
pub(crate) fn analysis(
    ranking: &Ranking,
    asked: &RegressOptions,
    options: &Options,
) -> Result<(Draft, Parts)> {
    let (fit, questions) = (best(ranking)?, asked.questions(options));
    let levelling = LevellingOff::beside_regression(fit);
    let estimates = fit.estimates(&options.confidence(Method::Mle, 1)?, &questions)?;
    let (laws, tests, sample) = (laws(&estimates, |at| fit.law_at(at)), fit.tests(), fit.sample()?);
    let shown = Shown {
        model: fit.model(),
        form: fit.form(),
        status: fit.status(),
        covariates: fit.covariates(),
        estimates,
        laws,
        options,
    };
    let (mut view, mut parts) = shown.view();
    parts.coefficients.push(Block::Text(sentences::criteria(fit)));

    let (of_tests, doubts) = sentences::verdicts(&tests, options);
    parts.tests = tables::tests(&tests.tests, of_tests);

    view.warnings.extend(levelling.iter().map(ToString::to_string).chain(doubts));
    view.notes.extend(tests.warnings.iter().map(Warning::to_string));

    if ranking.fits.len() + ranking.skipped.len() > 1 {
        let (text, doubt) = sentences::rivals(ranking, &questions);
        parts.ranking = vec![
            Block::Text(text),
            Block::Table(tables::ranking(ranking, &questions).without_empty_columns()),
        ];
        view.warnings.extend(doubt.into_iter().chain(skipped(ranking)));
    }
    json::add_fit(&mut view, fit, &sample, &tests.tests, ranking, &questions);
    view.json.insert("levelling_off", serde_json::json!(levelling));
    view.json.insert("residuals", Value::Null);
    Ok((view, parts))
}

/// The coefficients and predictions of a regression that was stored.
pub fn stored_regression(
    stored: &StoredRegression,
    asked: &RegressOptions,
    options: &Options,
) -> Result<View> {
    if asked.residuals {
        return Err(Error::settings("a stored regression has no data, and so no residuals"));
    }
    let options = &options.without_tests();
    let estimates = stored.estimates(&options.confidence(Method::Mle, 1)?, &asked.questions(options))?;
    let laws = laws(&estimates, |at| stored.law_at(at));
    let shown = Shown {
        model: stored.model(),
        form: stored.form(),
        status: stored.status(),
        covariates: stored.covariates(),
        estimates,
        laws,
        options,
    };
    let (mut view, parts) = shown.view();
    view.blocks = parts.into_blocks();
    Ok(view.into())
}
