//! A fit with its intervals, as every command shows it.

use lifedist_core::Family;
use lifedist_estimate::{Estimate, Estimates, Fit, IntervalKind, Status, StoppedAt, Warning};
use serde_json::{Map, Value, json};

use super::counts;
use super::estimate::{Figures, bounds};
use super::law::with_definition;
use crate::error::Result;
use crate::options::Options;
use crate::output::{Cell, Table, View, cells, plural};
use crate::warnings;

/// A fit with its intervals, lives and reliabilities.
pub fn fit(fit: &Fit, options: &Options) -> Result<View> {
    let options = &options.without_tests();
    Ok(counts::headed(view(fit, &estimates(fit, options)?, options), fit.sample()))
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
fn table(fit: &Fit, estimates: &Estimates) -> Table {
    let row = |(name, estimate): (String, &Estimate)| {
        let (lower, upper) = bounds(estimate, estimates.bound);
        cells![name, estimate.value, estimate.standard_error, lower, upper]
    };
    let parameters = fit.parameters().map(|(name, _)| name.to_owned()).zip(&estimates.parameters);
    Table::new(
        ["quantity", "estimate", "standard_error", "lower", "upper"],
        parameters.chain(figures(estimates).named()).map(row),
    )
}

/// Puts the `calibrated` bounds to the right of the Wald bounds in `shown`, and returns the advice on them.
fn add_calibrated(shown: &mut Table, fit: &Fit, plain: &str, calibrated: &Estimates) -> String {
    let ends = |kind: &str| ["lower", "upper"].map(|end| format!("{kind} {end}"));
    shown.columns.splice(3.., [ends(plain), ends("calibrated")].concat());
    shown
        .rows
        .iter_mut()
        .zip(table(fit, calibrated).rows)
        .for_each(|(row, more)| row.extend_from_slice(&more[3..]));
    format!(
        "If the law is {}, quote the calibrated bounds: with {}, {plain} bounds {} too often.",
        fit.model(),
        plural(fit.sample().failures(), "failure"),
        if plain == "Wald" { "miss" } else { "may miss" }
    )
}

pub fn view(fit: &Fit, estimates: &Estimates, options: &Options) -> View {
    let mut view = View::new(
        with_definition(json(fit, estimates, options), fit.model().description().definition()),
        table(fit, estimates),
    );
    let mut shown = view.csv.clone();
    shown.columns = ["", "estimate", "std. error", "lower", "upper"].map(String::from).into();
    for (row, _) in shown.rows.iter_mut().zip(fit.estimator().fixed()).filter(|(_, fixed)| fixed.is_some()) {
        row[0] = format!("{} (fixed)", row[0].shown()).into();
    }
    let plain = estimates.kind.map_or("", kind_name);
    let advice =
        estimates.calibrated.as_ref().map(|calibrated| add_calibrated(&mut shown, fit, plain, calibrated));
    let kind = estimates.kind.map(|kind| if advice.is_some() { "" } else { kind_name(kind) });
    let intervals = kind.map_or(String::new(), |kind| format!(", with {}s", options.interval_name(kind)));
    view.text(format!("{} by {}: {}{intervals}", fit.model(), fit.method(), fit.status()));
    view.table(shown.without_empty_columns());
    advice.into_iter().for_each(|advice| view.text(advice));
    let law = Some(fit.law()).filter(|_| fit.has_law());
    view.json.insert("law".into(), law.map(super::law::json).into());
    super::law::add_limited(&mut view, law);
    let criteria = Table::new(CRITERIA, [criteria(fit)]).without_empty_columns();
    let named: Vec<String> = criteria
        .columns
        .iter()
        .zip(&criteria.rows[0])
        .map(|(name, cell)| format!("{name} {}", cell.shown()))
        .collect();
    if !named.is_empty() {
        view.text(named.join(", "));
    }

    for warning in &estimates.warnings {
        let is_note = matches!(warning, Warning::BeyondData { .. });
        if is_note { &mut view.notes } else { &mut view.warnings }
            .push(warnings::sentence(warning, estimates.calibrated.is_some()));
    }
    if estimates.to_quote().stopped_at == Some(StoppedAt::Failure) && options.stopped_at.is_none() {
        view.notes.push(warnings::STOPPED_AT_FAILURE.into());
    }
    if fit.model().unlimited().is_some() && fit.has_law() && !fit.law().may_never_fail() {
        view.notes.push(format!(
            "the failures have not levelled off; for intervals on the rest, use --model {}",
            fit.law().model()
        ));
    }
    if estimates.kind.is_none() && fit.status() == Status::Converged {
        view.notes.push(format!("{} has no Wald intervals; add --interval bootstrap", fit.method()));
    }
    view
}

/// Something of each parameter by name, or null if none has it.
fn by_name(fit: &Fit, estimates: &Estimates, of: fn(&Estimate) -> Value) -> Option<Map<String, Value>> {
    let fields =
        fit.parameters().zip(&estimates.parameters).map(|((name, _), estimate)| (name.into(), of(estimate)));
    Some(Map::from_iter(fields)).filter(|fields| !fields.values().all(Value::is_null))
}

fn json(fit: &Fit, estimates: &Estimates, options: &Options) -> Value {
    let (distances, by_name) = (fit.distances(), |of| by_name(fit, estimates, of));
    let fixed =
        fit.parameters().zip(fit.estimator().fixed()).filter_map(|((name, _), fixed)| fixed.map(|_| name));
    let mut json = json!({
    "model": fit.model().name(),
    "method": fit.method(),
    "status": fit.status(),
    "data": counts::sample_json(fit.sample()),
    "parameters": by_name(|estimate| json!(estimate.value)),
    "free_parameters": fit.free_parameters(),
    "fixed": fixed.collect::<Vec<_>>(),
    "standard_errors": by_name(|estimate| json!(estimate.standard_error)),
    "covariance": fit.covariance(),
    "intervals": by_name(interval_json),
    "interval_kind": estimates.kind,
    "level": options.level,
    "bound": estimates.bound,
    "stopped_at": estimates.to_quote().stopped_at,
    "bootstrap": estimates.refits,
    "loglik": fit.loglik(),
    "objective": fit.objective(),
    "aic": fit.aic(),
    "aicc": fit.aicc(),
    "bic": fit.bic(),
    "ks": distances.map(|distances| distances.ks),
    "cvm": distances.map(|distances| distances.cvm),
    "ad": distances.and_then(|distances| distances.ad),
    });
    figures(estimates).add_to(&mut json);
    json["calibrated"] =
        estimates.calibrated.as_deref().map(|calibrated| calibrated_json(fit, calibrated)).into();
    json
}

fn interval_json(estimate: &Estimate) -> Value {
    json!(estimate.interval.map(|interval| interval.bounds()))
}

fn calibrated_json(fit: &Fit, calibrated: &Estimates) -> Value {
    let mut json =
        json!({"intervals": by_name(fit, calibrated, interval_json), "bootstrap": calibrated.refits});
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
