//! A fit with its intervals, as every command shows it.

use lifedist_estimate::{Bootstrap, Fit, Method, Quantity, Status, Warning};
use serde_json::{Map, Value, json};

use super::samples::counts_json;
use crate::cells;
use crate::failure::{Failure, Result};
use crate::output::{Cell, Table, View, percent, rounded};
use crate::settings::{Settings, number, probability};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Bounds {
    /// From the curvature of the likelihood
    Wald,
    /// From the profile likelihood; safer with few failures
    Profile,
    /// From refits of simulated samples; for every method
    Bootstrap,
}

impl Bounds {
    fn name(self) -> &'static str {
        match self {
            Self::Wald => "wald",
            Self::Profile => "profile",
            Self::Bootstrap => "bootstrap",
        }
    }
}

/// What to estimate besides the parameters.
#[derive(clap::Args, Clone, Debug)]
pub struct Wanted {
    /// The kind of interval [default: wald, for mle and mps]
    #[arg(long, value_name = "KIND")]
    pub interval: Option<Bounds>,
    /// The shares failed at which to give the life: 0.1 is B10
    #[arg(long, value_name = "P", value_delimiter = ',', default_value = "0.1", value_parser = probability)]
    pub life: Vec<f64>,
    /// The times at which to give the reliability
    #[arg(long, value_name = "T", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    pub at: Vec<f64>,
    #[arg(skip = 1999_u64)]
    pub refits: u64,
}

impl Wanted {
    /// With this many bootstrap refits, which asks for that kind of interval unless another is named.
    pub fn with_refits(&self, refits: Option<u64>) -> Self {
        Self {
            refits: refits.unwrap_or(self.refits),
            interval: self.interval.or(refits.map(|_| Bounds::Bootstrap)),
            ..self.clone()
        }
    }

    /// With the default interval of `method` filled in, or an error if it has not the one asked for.
    pub fn checked(&self, method: Method) -> Result<Self> {
        let has_curvature = matches!(method, Method::Mle | Method::Mps);
        match self.interval {
            None => Ok(Self { interval: has_curvature.then_some(Bounds::Wald), ..self.clone() }),
            Some(kind)
                if (kind == Bounds::Wald && !has_curvature)
                    || (kind == Bounds::Profile && method != Method::Mle) =>
            {
                Err(Failure::Usage(format!(
                    "{method} has no {} interval; use --interval bootstrap",
                    kind.name()
                )))
            }
            Some(_) => Ok(self.clone()),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Estimate {
    value: Option<f64>,
    error: Option<f64>,
    bounds: Option<[f64; 2]>,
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
    kind: Option<Bounds>,
    bootstrap: Option<(Bootstrap, u64)>,
    parameters: Vec<Estimate>,
    lives: Vec<(f64, Estimate)>,
    reliabilities: Vec<(f64, Estimate)>,
    mean: Estimate,
    warnings: Vec<String>,
}

/// The name of the life by which the share `p` has failed, as in "B10".
pub fn life_name(p: f64) -> String {
    format!("B{}", percent(p).trim_end_matches('%'))
}

impl<'a> Estimates<'a> {
    /// `wanted` has been [`checked`](Wanted::checked).
    pub fn new(fit: &'a Fit, wanted: &Wanted, settings: &Settings) -> Result<Self> {
        let kind = wanted.interval.filter(|_| fit.status() == Status::Converged);
        let refit = || {
            fit.bootstrap(&settings.replicates(wanted.refits, wanted.refits))
                .map(|bootstrap| (bootstrap, wanted.refits))
        };
        let bootstrap = (kind == Some(Bounds::Bootstrap)).then(refit).transpose()?;
        let applies =
            |warning: &Warning| kind == Some(Bounds::Wald) || !matches!(warning, Warning::FewFailures(_));
        let mut warnings: Vec<String> =
            fit.warnings().into_iter().filter(applies).map(|warning| warning.to_string()).collect();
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
                (None, Bounds::Profile) => fit.profile_interval(quantity, settings.level),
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
            "data": counts_json(fit.sample()),
            "parameters": by_name(|estimate| json!(estimate.value)),
            "free_parameters": fit.free_parameters(),
            "fixed": fixed.collect::<Vec<_>>(),
            "standard_errors": by_name(|estimate| json!(estimate.error)),
            "covariance": fit.covariance(),
            "intervals": by_name(|estimate| json!(estimate.bounds)),
            "interval_kind": self.kind.map(Bounds::name),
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
            "reliabilities": self.reliabilities.iter().map(|&(t, estimate)| estimate.json(Some(("t", t)))).collect::<Value>(),
            "mean": self.mean.json(None),
            "warnings": self.warnings,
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
