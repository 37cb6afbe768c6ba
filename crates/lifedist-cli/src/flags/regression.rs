//! The flags that make a regression.

use std::io::Read;
use std::path::PathBuf;

use lifedist_core::{CovariateColumn, Model, Observations};
use lifedist_estimate::regression::{Conditions, Form, Ranking, Regressor, Terms, rank};
use lifedist_estimate::{Criterion, Method};
use lifedist_input::{Reader, Remarks};
use lifedist_report::view::RegressOptions;

use crate::context::Context;
use crate::failure::{Failure, Result};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Regression")]
pub struct RegressionFlags {
    /// The terms, joined by +: col, ln(col), col^2, factor(col), a:b, a*b, offset(col), or a
    /// relationship: arrhenius(celsius), eyring, inverse_power, exponential, peck(rh, celsius), coffin_manson
    #[arg(long, value_name = "TERMS")]
    terms: Option<Terms>,
    /// How they act: aft on the life, ph on the hazard, or cox on a hazard without a law [default: aft]
    #[arg(long)]
    form: Option<Form>,
    /// Terms on a parameter, such as 'shape=ln(volts)'; may be repeated
    #[arg(long, value_name = "PARAMETER=TERMS", value_parser = terms_on)]
    on: Vec<(String, Terms)>,
    /// Conditions at which to predict; may be repeated
    #[arg(long = "use", value_name = "COL=VALUE,...")]
    uses: Vec<Conditions>,
    /// The steps of a step-stress test: a file with columns start, end and the stresses
    #[arg(long, value_name = "FILE")]
    pub steps: Option<PathBuf>,
    /// Columns whose levels each get a baseline of their own in the Cox model
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    strata: Vec<String>,
}

fn terms_on(text: &str) -> Result<(String, Terms), String> {
    let (name, terms) = text.split_once('=').ok_or("it must have the form parameter=terms")?;
    Ok((name.trim().into(), terms.parse().map_err(|error: lifedist_estimate::Error| error.to_string())?))
}

impl RegressionFlags {
    /// Whether a regression is asked for. Its other flags are refused without one.
    pub fn has_terms(&self) -> Result<bool> {
        let has_terms = self.terms.is_some() || !self.on.is_empty();
        if !has_terms && (self.shapes_a_fit() || !self.uses.is_empty()) {
            return Err(Failure::usage(
                "--form, --use, --steps and --strata are for a regression; add --terms",
            ));
        }
        Ok(has_terms)
    }

    /// Whether a flag says what to fit.
    pub fn shapes_a_fit(&self) -> bool {
        self.terms.is_some()
            || self.form.is_some()
            || self.steps.is_some()
            || !self.on.is_empty()
            || !self.strata.is_empty()
    }

    /// Whether the flags name no parameter and need a law.
    pub fn suits_any_model(&self) -> bool {
        self.on.is_empty() && !self.is_cox()
    }

    fn is_cox(&self) -> bool {
        self.form == Some(Form::Cox)
    }

    pub fn asked(&self) -> RegressOptions {
        let mut asked = RegressOptions::default();
        copy_fields!(self => asked: uses);
        asked
    }

    /// A regressor for each of the `models`, or for the Weibull law. A parameter is fixed, or gets its
    /// terms, in every one.
    pub fn regressors(
        &self,
        models: &[Model],
        method: Method,
        fix: &[(String, f64)],
    ) -> Result<Vec<Regressor>> {
        if method != Method::Mle || (self.is_cox() && !models.is_empty()) {
            let flag = if method == Method::Mle {
                "the Cox model has no law, so it takes no --model"
            } else {
                "a regression is fitted by mle, so it takes no --method"
            };
            return Err(Failure::usage(flag));
        }
        let terms = self
            .strata
            .iter()
            .fold(self.terms.clone().unwrap_or_default(), |terms, name| terms.with_strata(name));
        let regressor = |model: &Model| {
            let regressor = Regressor::new(model, terms.clone()).with_form(self.form.unwrap_or_default());
            let regressor = self.on.iter().try_fold(regressor, |regressor, (name, terms)| {
                regressor.with_terms_on(name, terms.clone())
            })?;
            fix.iter().try_fold(regressor, |regressor, (name, value)| regressor.with_fixed(name, *value))
        };
        let default = [lifedist_models::weibull()];
        let regressors = if models.is_empty() { &default } else { models }
            .iter()
            .map(regressor)
            .collect::<Result<Vec<_>, _>>();
        let regressors = regressors.map_err(Failure::usage)?;
        if let [lone] = &regressors[..] {
            lone.check()?;
        }
        Ok(regressors)
    }

    /// Reads the file and any steps, tells the notes on that, and fits the `regressors`.
    pub fn fit(
        &self,
        mut regressors: Vec<Regressor>,
        criterion: Criterion,
        reader: &Reader,
        bytes: impl Read,
        context: &Context,
    ) -> Result<(Ranking, Remarks)> {
        let first = regressors[0].clone();
        let mut covariates = first.columns();
        if let Some(path) = &self.steps {
            let steps: Observations = reader
                .steps(context.open(path)?, &covariates)
                .map_err(|error| Failure::Data(format!("{}: {error}", path.display())))?;
            covariates.retain(|column| steps.names().all(|stepped| stepped != column.name));
            covariates.extend(
                steps.names().any(|name| name == "profile").then_some(CovariateColumn::factor("profile")),
            );
            regressors =
                regressors.into_iter().map(|regressor| regressor.with_steps(steps.clone())).collect();
        }
        let data = reader.observations(bytes, &covariates)?;
        context.tell_notes(&data.remarks.notes);
        let ranking = rank(&regressors, &data.observations, criterion)
            .inspect_err(|_| context.tell_warnings(&data.remarks.warnings))?;
        Ok((ranking, data.remarks))
    }
}
