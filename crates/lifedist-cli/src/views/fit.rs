//! A fit with its intervals, as every command shows it.

use lifedist_estimate::{Bootstrap, Fit, Quantity, Status};
use serde_json::{Map, Value, json};

use super::counts;
use crate::failure::Result;
use crate::flags::{IntervalKind, Settings, Wanted};
use crate::output::{Cell, Table, View, cells, life_name, rounded};
use crate::warnings;

#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub value: Option<f64>,
    error: Option<f64>,
    pub bounds: Option<[f64; 2]>,
}

impl Estimate {
    fn json(self, key: Option<(&str, f64)>) -> Value {
        let fields = [
            ("estimate", self.value),
            ("lower", self.bounds.map(|b| b[0])),
            ("upper", self.bounds.map(|b| b[1])),
        ];
        Value::Object(
            key.map(|(name, at)| (name, Some(at)))
                .into_iter()
                .chain(fields)
                .map(|(name, value)| (name.into(), value.into()))
                .collect(),
        )
    }

    fn row(self, name: String) -> Vec<Cell> {
        cells![name, self.value, self.error, self.bounds.map(|b| b[0]), self.bounds.map(|b| b[1])]
    }
}

pub struct Estimates<'a> {
    fit: &'a Fit,
    kind: Option<IntervalKind>,
    bootstrap: Option<(Bootstrap, u64)>,
    parameters: Vec<Estimate>,
    pub lives: Vec<(f64, Estimate)>,
    reliabilities: Vec<(f64, Estimate)>,
    mean: Estimate,
    warnings: Vec<String>,
}

impl<'a> Estimates<'a> {
    pub fn new(fit: &'a Fit, wanted: &Wanted, settings: &Settings) -> Result<Self> {
        let kind = wanted.intervals.kind.filter(|_| fit.status() == Status::Converged);
        let refits = wanted.intervals.refits;
        let refit =
            || fit.bootstrap(&settings.replicates(refits, refits)).map(|bootstrap| (bootstrap, refits));
        let bootstrap = (kind == Some(IntervalKind::Bootstrap)).then(refit).transpose()?;
        let mut warnings = warnings::of_fit(fit, kind == Some(IntervalKind::Wald));
        if let Some((bootstrap, refits)) =
            bootstrap.as_ref().filter(|(bootstrap, _)| bootstrap.failed() + bootstrap.boundary() > 0)
        {
            warnings.push(format!(
                "of {refits} bootstrap samples, {} gave no fit and were left out, and {} gave a boundary fit",
                bootstrap.failed(),
                bootstrap.boundary()
            ));
        }
        let mut estimate = |name: &str, quantity: Quantity| {
            let value = fit.estimate(quantity).ok();
            let interval = value.and(kind).map(|kind| match (&bootstrap, kind) {
                (Some((bootstrap, _)), _) => bootstrap.interval(quantity, settings.level),
                (None, IntervalKind::Profile) => fit.profile_interval(quantity, settings.level),
                (None, _) => fit.wald_interval(quantity, settings.level),
            });
            let interval = interval.and_then(|interval| {
                interval.map_err(|error| warnings.push(format!("{name} has no interval: {error}"))).ok()
            });
            Estimate { value, error: None, bounds: interval.map(|interval| [interval.lower, interval.upper]) }
        };
        let (errors, fixed) = (fit.standard_errors(), fit.estimator().fixed());
        let parameter = |(i, (name, value)): (usize, (&str, f64))| {
            if fixed[i].is_some() {
                return Estimate { value: Some(value), ..Estimate::default() };
            }
            let error = match &bootstrap {
                Some((bootstrap, _)) => bootstrap.standard_error(Quantity::Parameter(name)).ok().flatten(),
                None => errors.as_ref().map(|errors| errors[i]),
            };
            Estimate { error, ..estimate(name, Quantity::Parameter(name)) }
        };
        let parameters = fit.parameters().enumerate().map(parameter).collect();
        let lives = wanted.life.iter().map(|&p| (p, estimate(&life_name(p), Quantity::Life(p)))).collect();
        let reliabilities =
            wanted.at.iter().map(|&t| (t, estimate("a reliability", Quantity::Reliability(t)))).collect();
        let mean = estimate("the mean life", Quantity::Mean);
        Ok(Self { fit, kind, bootstrap, parameters, lives, reliabilities, mean, warnings })
    }

    pub fn view(&self, settings: &Settings) -> View {
        let (fit, fixed) = (self.fit, self.fit.estimator().fixed());
        let parameters =
            fit.parameters().zip(&self.parameters).map(|((name, _), estimate)| estimate.row(name.into()));
        let rows = parameters
            .chain(self.lives.iter().map(|&(p, estimate)| estimate.row(format!("{} life", life_name(p)))))
            .chain(
                self.reliabilities
                    .iter()
                    .map(|&(t, estimate)| estimate.row(format!("reliability at {}", rounded(t, 10)))),
            )
            .chain([self.mean.row("mean life".into())]);
        let mut view = View::new(
            self.json(settings),
            Table::new(["quantity", "estimate", "standard_error", "lower", "upper"], rows),
        );
        let mut shown = view.csv.clone();
        shown.columns = ["", "estimate", "std. error", "lower", "upper"].map(String::from).into();
        for (row, _) in shown.rows.iter_mut().zip(fixed).filter(|(_, fixed)| fixed.is_some()) {
            row[0] = format!("{} (fixed)", row[0].shown()).into();
        }
        let intervals = self.kind.map_or(String::new(), |kind| {
            format!(", with {} {} intervals", settings.percent(), kind.name().replace("wald", "Wald"))
        });
        view.text(format!("{} by {}: {}{intervals}", fit.model(), fit.method(), fit.status()));
        view.table(shown.without_empty_columns());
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
        view.warnings.clone_from(&self.warnings);
        let (oldest, lives) = (fit.sample().range().1, self.lives.iter().filter_map(|(_, life)| life.value));
        if lives.chain(self.reliabilities.iter().map(|&(t, _)| t)).any(|age| age > oldest) {
            view.notes.push(format!(
                "no unit was observed past {}, so figures beyond that rest on the model alone",
                rounded(oldest, 6)
            ));
        }
        if self.kind.is_none() && fit.status() == Status::Converged {
            view.notes.push(format!("{} has no Wald intervals; add --interval bootstrap", fit.method()));
        }
        view
    }

    fn json(&self, settings: &Settings) -> Value {
        let (fit, distances) = (self.fit, self.fit.distances());
        let by_name = |of: fn(&Estimate) -> Value| {
            let fields: Map<String, Value> = fit
                .parameters()
                .zip(&self.parameters)
                .map(|((name, _), estimate)| (name.into(), of(estimate)))
                .collect();
            Some(fields).filter(|fields| !fields.values().all(Value::is_null))
        };
        let fixed = fit
            .parameters()
            .zip(fit.estimator().fixed())
            .filter_map(|((name, _), fixed)| fixed.map(|_| name));
        let bootstrap = self.bootstrap.as_ref().map(|(bootstrap, refits)| json!({"replicates": refits, "failed": bootstrap.failed(), "boundary": bootstrap.boundary()}));
        json!({
            "model": fit.model().name(),
            "method": fit.method(),
            "status": fit.status(),
            "data": counts::sample_json(fit.sample()),
            "parameters": by_name(|estimate| json!(estimate.value)),
            "free_parameters": fit.free_parameters(),
            "fixed": fixed.collect::<Vec<_>>(),
            "standard_errors": by_name(|estimate| json!(estimate.error)),
            "covariance": fit.covariance(),
            "intervals": by_name(|estimate| json!(estimate.bounds)),
            "interval_kind": self.kind.map(IntervalKind::name),
            "level": settings.level,
            "bootstrap": bootstrap,
            "loglik": fit.loglik(),
            "objective": fit.objective(),
            "aic": fit.aic(),
            "aicc": fit.aicc(),
            "bic": fit.bic(),
            "ks": distances.map(|distances| distances.ks),
            "cvm": distances.map(|distances| distances.cvm),
            "ad": distances.and_then(|distances| distances.ad),
            "lives": self.lives.iter().map(|&(p, estimate)| estimate.json(Some(("p", p)))).collect::<Value>(),
            "reliabilities": self.reliabilities.iter().map(|&(t, estimate)| estimate.json(Some(("time", t)))).collect::<Value>(),
            "mean_life": self.mean.json(None),
        })
    }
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
