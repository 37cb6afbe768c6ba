//! A fit with its intervals, as every command shows it.

use lifedist_core::{Family, Law};
use lifedist_estimate::{Estimate, Estimates, Fit, IntervalKind, Status, StoppedAt, Warning};
use serde_json::{Map, Value, json};

use super::counts;
use super::estimate::{Figures, bounds, list, with_estimate};
use super::law::{self, limited};
use crate::error::Result;
use crate::options::{Options, interval_name};
use crate::output::{Block, Cell, Contents, Object, Pass, Table, View, cells, plural};
use crate::warnings;

/// A fit with its intervals, lives and reliabilities.
pub fn fit(fit: &Fit, options: &Options) -> Result<View> {
    let options = &options.without_tests();
    let estimates = estimates(fit, options)?;
    let (notes, warnings) = (notes(fit, &estimates, options), warnings(&estimates));
    Ok(View::new(Estimated { fit: fit.clone(), estimates, level: options.level }, notes, warnings))
}

struct Estimated {
    fit: Fit,
    estimates: Estimates,
    level: f64,
}

impl Contents for Estimated {
    fn blocks(&self) -> Pass<'_, Block> {
        counts::headed(self.fit.sample(), blocks(&self.fit, &self.estimates, self.level))
    }

    fn json(&self) -> Object {
        json(&self.fit, &self.estimates, self.level)
    }

    fn field(&self, name: &str) -> Option<Value> {
        FIELDS
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, field)| field(&self.fit, &self.estimates, self.level))
    }

    fn main_table(&self) -> Table {
        Table::new(
            ["quantity", "estimate", "standard_error", "lower", "upper"],
            rows(&self.fit, &self.estimates),
        )
    }
}

pub fn estimates(fit: &Fit, options: &Options) -> Result<Estimates> {
    Ok(fit.estimates(&options.confidence(fit.method(), 1)?, options.lives(), &options.at)?)
}

/// The name of a kind of interval within a sentence.
pub fn kind_name(kind: IntervalKind) -> &'static str {
    if kind == IntervalKind::Wald { "Wald" } else { kind.name() }
}

fn figures(estimates: &Estimates) -> Figures<'_> {
    Figures {
        lives: &estimates.lives,
        reliabilities: &estimates.reliabilities,
        mean_life: &estimates.mean_life,
    }
}

/// A row for each parameter, life and reliability, and for the mean.
fn rows(fit: &Fit, estimates: &Estimates) -> Vec<Vec<Cell>> {
    let row = |(name, estimate): (String, &Estimate)| {
        let (lower, upper) = bounds(estimate, estimates.bound);
        cells![name, estimate.value, estimate.standard_error, lower, upper]
    };
    let parameters = fit.parameters().map(|(name, _)| name.to_owned()).zip(&estimates.parameters);
    parameters.chain(figures(estimates).named()).map(row).collect()
}

/// The advice on the calibrated bounds that stand beside the `plain` ones.
fn advice(fit: &Fit, plain: &str) -> String {
    format!(
        "If the law is {}, quote the calibrated bounds: with {}, {plain} bounds {} too often.",
        fit.model(),
        plural(fit.sample().failures(), "failure"),
        if plain == "Wald" { "miss" } else { "may miss" }
    )
}

/// What a person reads of a fit.
pub fn blocks(fit: &Fit, estimates: &Estimates, level: f64) -> Vec<Block> {
    let (mut shown, plain) = (rows(fit, estimates), estimates.interval_kind.map_or("", kind_name));
    let mut columns = Vec::from(["", "estimate", "std. error", "lower", "upper"].map(String::from));
    for (row, _) in shown.iter_mut().zip(fit.estimator().fixed()).filter(|(_, fixed)| fixed.is_some()) {
        row[0] = format!("{} (fixed)", row[0].shown()).into();
    }
    if let Some(calibrated) = &estimates.calibrated {
        let ends = |kind: &str| ["lower", "upper"].map(|end| format!("{kind} {end}"));
        columns.splice(3.., [ends(plain), ends("calibrated")].concat());
        shown.iter_mut().zip(rows(fit, calibrated)).for_each(|(row, more)| row.extend_from_slice(&more[3..]));
    }
    let advice = estimates.calibrated.is_some().then(|| advice(fit, plain));
    let kind = estimates.interval_kind.map(|_| if advice.is_some() { "" } else { plain });
    let intervals =
        kind.map_or(String::new(), |kind| format!(", with {}s", interval_name(level, estimates.bound, kind)));
    let heading = format!("{} by {}: {}{intervals}", fit.model(), fit.method(), fit.status());
    let criteria = CRITERIA.iter().zip(criteria(fit)).filter(|(_, cell)| *cell != Cell::Missing);
    let criteria = criteria
        .map(|(name, cell)| format!("{name} {}", cell.shown()))
        .reduce(|all, next| all + ", " + &next);
    let sentences = [advice, limited(law_of(fit)).map(|(text, _)| text), criteria];
    [Block::Text(heading), Block::Table(Table::new(columns, shown).without_empty_columns())]
        .into_iter()
        .chain(sentences.into_iter().flatten().map(Block::Text))
        .collect()
}

fn law_of(fit: &Fit) -> Option<&Law> {
    Some(fit.law()).filter(|_| fit.has_law())
}

/// The sentences on those warnings that are mere notes, or on the others.
fn told(estimates: &Estimates, as_notes: bool) -> Vec<String> {
    let wanted = |warning: &&Warning| matches!(warning, Warning::BeyondData { .. }) == as_notes;
    let sentence = |warning| warnings::sentence(warning, estimates.calibrated.is_some());
    estimates.warnings.iter().filter(wanted).map(sentence).collect()
}

pub fn warnings(estimates: &Estimates) -> Vec<String> {
    told(estimates, false)
}

pub fn notes(fit: &Fit, estimates: &Estimates, options: &Options) -> Vec<String> {
    let mut notes = told(estimates, true);
    if estimates.to_quote().stopped_at == Some(StoppedAt::Failure) && options.stopped_at.is_none() {
        notes.push(warnings::STOPPED_AT_FAILURE.into());
    }
    if fit.model().unlimited().is_some() && fit.has_law() && !fit.law().may_never_fail() {
        notes.push(format!(
            "the failures have not levelled off; for intervals on the rest, use --model {}",
            fit.law().model()
        ));
    }
    if estimates.interval_kind.is_none() && fit.status() == Status::Converged {
        notes.push(format!("{} has no Wald intervals; add --interval bootstrap", fit.method()));
    }
    notes
}

/// Something of each parameter by name, or null if none has it.
fn by_name(fit: &Fit, estimates: &Estimates, of: fn(&Estimate) -> Value) -> Option<Map<String, Value>> {
    let fields =
        fit.parameters().zip(&estimates.parameters).map(|((name, _), estimate)| (name.into(), of(estimate)));
    Some(Map::from_iter(fields)).filter(|fields| !fields.values().all(Value::is_null))
}

/// The JSON of a fit within another result.
pub fn object(fit: &Fit, estimates: &Estimates, level: f64) -> Value {
    json(fit, estimates, level).framed(&warnings(estimates)).fields.into()
}

fn json(fit: &Fit, estimates: &Estimates, level: f64) -> Object {
    let fields = FIELDS.iter().map(|(name, field)| ((*name).into(), field(fit, estimates, level)));
    Object::new(Value::Object(fields.collect()))
}

/// Makes a field from a fit, its estimates and their level.
type Field = fn(&Fit, &Estimates, f64) -> Value;

/// Each field is made alone, since all of them take several times as long as a small fit.
const FIELDS: &[(&str, Field)] = &[
    ("model", |fit, _, _| json!(fit.model().name())),
    ("method", |fit, _, _| json!(fit.method())),
    ("status", |fit, _, _| json!(fit.status())),
    ("data", |fit, _, _| counts::sample_json(fit.sample())),
    ("parameters", |fit, estimates, _| by_name(fit, estimates, |estimate| json!(estimate.value)).into()),
    ("free_parameters", |fit, _, _| json!(fit.free_parameters())),
    ("fixed", |fit, _, _| fixed_names(fit).collect()),
    ("standard_errors", |fit, estimates, _| by_name(fit, estimates, |one| json!(one.standard_error)).into()),
    ("covariance", |fit, _, _| json!(fit.covariance())),
    ("intervals", |fit, estimates, _| by_name(fit, estimates, interval_json).into()),
    ("interval_kind", |_, estimates, _| json!(estimates.interval_kind)),
    ("level", |_, _, level| json!(level)),
    ("bound", |_, estimates, _| json!(estimates.bound)),
    ("stopped_at", |_, estimates, _| json!(estimates.to_quote().stopped_at)),
    ("bootstrap", |_, estimates, _| json!(estimates.bootstrap)),
    ("loglik", |fit, _, _| json!(fit.loglik())),
    ("objective", |fit, _, _| json!(fit.objective())),
    ("aic", |fit, _, _| json!(fit.aic())),
    ("aicc", |fit, _, _| json!(fit.aicc())),
    ("bic", |fit, _, _| json!(fit.bic())),
    ("ks", |fit, _, _| json!(fit.distances().map(|distances| distances.ks))),
    ("cvm", |fit, _, _| json!(fit.distances().map(|distances| distances.cvm))),
    ("ad", |fit, _, _| json!(fit.distances().and_then(|distances| distances.ad))),
    ("lives", |_, estimates, _| list("p", &estimates.lives)),
    ("reliabilities", |_, estimates, _| list("time", &estimates.reliabilities)),
    ("mean_life", |_, estimates, _| with_estimate(json!({}), &estimates.mean_life)),
    ("calibrated", |fit, estimates, _| {
        estimates.calibrated.as_ref().map(|own| calibrated_json(fit, own)).into()
    }),
    ("definition", |fit, _, _| json!(fit.model().description().definition())),
    ("law", |fit, _, _| law_of(fit).map(law::json).into()),
    ("limited", |fit, _, _| limited(law_of(fit)).map(|(_, json)| json).into()),
];

fn fixed_names(fit: &Fit) -> impl Iterator<Item = &str> {
    fit.parameters().zip(fit.estimator().fixed()).filter_map(|((name, _), fixed)| fixed.map(|_| name))
}

fn interval_json(estimate: &Estimate) -> Value {
    json!(estimate.interval.map(|interval| interval.bounds()))
}

fn calibrated_json(fit: &Fit, calibrated: &Estimates) -> Value {
    let mut json =
        json!({"intervals": by_name(fit, calibrated, interval_json), "bootstrap": calibrated.bootstrap});
    figures(calibrated).add_to(&mut json);
    json
}

pub const CRITERIA: [&str; 7] = ["loglik", "aic", "aicc", "bic", "ks", "cvm", "ad"];

pub fn criteria(fit: &Fit) -> Vec<Cell> {
    let distances = fit
        .distances()
        .map_or([None; 3], |distances| [Some(distances.ks), Some(distances.cvm), distances.ad]);
    let likelihoods =
        [fit.loglik(), fit.aic(), fit.aicc(), fit.bic()].map(|value| Cell::with_decimals(value, 3));
    likelihoods.into_iter().chain(distances.map(|value| Cell::with_decimals(value, 4))).collect()
}
