//! `lifedist process`.

use lifedist_process::{
    AlphaInterval, BetaInterval, Fit, History, Interval, MeanCumulative, MonteCarlo, Test, TestResult,
    Truncation, equal_shapes,
};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use crate::cells;
use crate::failure::{Failure, Result};
use crate::input::{ProcessInput, SystemHistory, quoted};
use crate::output::{Cell, Table, View, rounded, tell};
use crate::settings::{Settings, count, positive};

#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  lifedist process @boeing --system B7909 --window 1000")]
pub struct Arguments {
    #[command(flatten)]
    input: ProcessInput,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// Predict the number of failures in this much further operation of each system
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    window: Option<f64>,
    /// The interval for alpha: pivot, log-wald, or the unit-dependent printed [default: pivot]
    #[arg(long, value_name = "NAME")]
    alpha_interval: Option<AlphaInterval>,
    /// The interval for beta: exact, pivot, wald or log-wald [default: exact, where it holds]
    #[arg(long, value_name = "NAME")]
    beta_interval: Option<BetaInterval>,
    /// The simulations behind each simulated p-value [default: 9999]
    #[arg(long, value_name = "N", value_parser = count)]
    replicates: Option<u64>,
    /// Also give the mean cumulative function, which needs no model
    #[arg(long)]
    mcf: bool,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<View> {
    view(&histories(&arguments.input)?, &arguments.options, settings)
}

pub fn histories(input: &ProcessInput) -> Result<Vec<History>> {
    let read = input.read()?;
    read.notes.iter().for_each(|note| tell("note", note));
    checked(read.systems)
}

pub fn checked(systems: Vec<SystemHistory>) -> Result<Vec<History>> {
    let histories = systems.into_iter().map(|system| {
        let builder = History::builder().with_name(system.name).with_start(system.start);
        system.end.into_iter().fold(builder, |builder, end| builder.with_end(end)).build(system.events)
    });
    Ok(histories.collect::<Result<_, _>>()?)
}

/// The fit of one system or of a fleet, with all that is asked of it.
struct Analysis<'a> {
    name: &'a str,
    systems: &'a [History],
    fit: lifedist_process::Result<Fit>,
    /// Each named as in the JSON, with its label for people.
    intervals: Vec<(&'static str, String, Interval)>,
    tests: Vec<(Test, lifedist_process::Result<TestResult>)>,
    warnings: Vec<String>,
}

impl<'a> Analysis<'a> {
    fn new(
        name: &'a str,
        systems: &'a [History],
        options: &Options,
        level: f64,
        monte_carlo: MonteCarlo,
    ) -> Self {
        let (fit, mut intervals, mut warnings) = (Fit::new(systems), Vec::new(), Vec::new());
        if let Ok(fit) = &fit {
            let (for_alpha, for_beta) = (
                options.alpha_interval.unwrap_or(AlphaInterval::Pivot),
                options.beta_interval.unwrap_or(fit.default_beta_interval()),
            );
            let ends = || systems.iter().map(History::end);
            let mut wanted = vec![
                ("alpha", format!("alpha ({for_alpha})"), fit.alpha_interval(for_alpha, level)),
                ("beta", format!("beta ({for_beta})"), fit.beta_interval(for_beta, level)),
                (
                    "mtbf",
                    format!("MTBF at age {}", rounded(fit.end(), 6)),
                    fit.mtbf_interval(fit.end(), level),
                ),
                ("next_failure", "time to the next failure".into(), fit.time_to_next_failure(ends(), level)),
            ];
            wanted.extend(options.window.map(|length| {
                (
                    "failures_in_window",
                    format!("failures in the next {}", rounded(length, 6)),
                    fit.failures_in(ends().map(|end| (end, end + length)), level),
                )
            }));
            for (key, label, interval) in wanted {
                match interval {
                    Ok(interval) => intervals.push((key, label, interval)),
                    Err(error) => warnings.push(format!("{label} has no interval: {error}")),
                }
            }
        }
        warnings.extend(fit.as_ref().err().map(|error| format!("no fit: {error}")));
        let tests = Test::ALL.iter().map(|&test| (test, test.run(systems, monte_carlo))).collect();
        Self { name, systems, fit, intervals, tests, warnings }
    }

    fn events(&self) -> usize {
        self.systems.iter().map(|system| system.times().len()).sum()
    }

    fn end(&self) -> f64 {
        self.systems.iter().map(History::end).fold(0.0, f64::max)
    }

    fn truncation(&self) -> &'static str {
        let by_time = self.systems.iter().filter(|system| system.truncation() == Truncation::Time).count();
        if by_time == 0 {
            "failure"
        } else if by_time == self.systems.len() {
            "time"
        } else {
            "mixed"
        }
    }

    fn interval(&self, key: &str) -> Option<Interval> {
        self.intervals.iter().find(|(other, ..)| *other == key).map(|(.., interval)| *interval)
    }

    fn p_value(&self, test: Test) -> Option<f64> {
        Some(self.tests.iter().find(|(other, _)| *other == test)?.1.as_ref().ok()?.p_value)
    }

    fn json(&self, window: Option<f64>) -> Value {
        let (model, unbiased) = (
            self.fit.as_ref().ok().map(Fit::model),
            self.fit.as_ref().ok().and_then(|fit| fit.unbiased_model().ok()),
        );
        let bounds = |key: &str| self.interval(key).map(|interval| [interval.lower, interval.upper]);
        let prediction = |key: &str| {
            self.interval(key)
                .map(|found| json!({"estimate": found.estimate, "lower": found.lower, "upper": found.upper}))
        };
        let ran = self
            .tests
            .iter()
            .filter_map(|(test, result)| Some((test.name().to_owned(), test_json(result.as_ref().ok()?))));
        let skipped = self.tests.iter().filter_map(|(test, result)| {
            Some(json!({"test": test.name(), "reason": result.as_ref().err()?.to_string()}))
        });
        json!({
            "system": self.name,
            "n": self.events(),
            "end": self.end(),
            "truncation": self.truncation(),
            "alpha": model.map(|model| model.alpha()),
            "beta": model.map(|model| model.beta()),
            "beta_unbiased": unbiased.map(|model| model.beta()),
            "lambda": model.and_then(|model| model.lambda().ok()),
            "growth_rate": model.map(|model| model.growth_rate()),
            "loglik": self.fit.as_ref().ok().map(Fit::loglik),
            "mtbf": model.and_then(|model| model.mtbf(self.end()).ok()),
            "mtbf_unbiased": unbiased.and_then(|model| model.mtbf(self.end()).ok()),
            "cumulative_mtbf": model.and_then(|model| model.cumulative_mtbf(self.end()).ok()),
            "intervals": {"alpha": bounds("alpha"), "beta": bounds("beta"), "mtbf": bounds("mtbf")},
            "next_failure": prediction("next_failure"),
            "window": window,
            "failures_in_window": prediction("failures_in_window"),
            "tests": ran.collect::<Map<String, Value>>(),
            "skipped": skipped.collect::<Value>(),
            "warnings": self.warnings,
        })
    }

    fn row(&self) -> Vec<Cell> {
        let (model, beta) = (self.fit.as_ref().ok().map(Fit::model), self.interval("beta"));
        let figures = [
            model.map(|m| m.alpha()),
            model.map(|m| m.beta()),
            beta.map(|b| b.lower),
            beta.map(|b| b.upper),
            self.interval("mtbf").map(|m| m.estimate),
        ];
        let p_values = Test::ALL.iter().map(|&test| Cell::with_digits(self.p_value(test), 3)).collect();
        [
            cells![self.name, self.events(), self.end(), self.truncation()],
            figures.map(|figure| Cell::with_digits(figure, 4)).into(),
            p_values,
        ]
        .concat()
    }

    fn add_details(&self, fit: &Fit, view: &mut View, settings: &Settings) {
        let (model, none) = (fit.model(), None::<f64>);
        let stop = match self.truncation() {
            "failure" => {
                "failure truncation: observation is taken to end at the last failure; give --end if it went on"
            }
            "time" => "time truncation",
            _ => "some systems end at a set time, the others at their last failure",
        };
        let who = if self.systems.len() > 1 {
            format!("{} systems pooled", self.systems.len())
        } else {
            format!("System {}", quoted(self.name))
        };
        view.text(format!(
            "{who}: {} failures, with {} intervals ({stop})",
            self.events(),
            settings.percent()
        ));
        let with_bounds = self
            .intervals
            .iter()
            .map(|(_, label, found)| cells![label.as_str(), found.estimate, found.lower, found.upper]);
        let plain = [
            ("unbiased beta", fit.unbiased_model().ok().map(|model| model.beta())),
            ("Crow-AMSAA lambda", model.lambda().ok()),
            ("growth rate", Some(model.growth_rate())),
            ("cumulative MTBF", model.cumulative_mtbf(fit.end()).ok()),
        ];
        view.table(Table::new(
            ["", "estimate", "lower", "upper"],
            with_bounds.chain(plain.map(|(label, value)| cells![label, value, none, none])),
        ));
        let ran = self.tests.iter().filter_map(|(test, result)| {
            result
                .as_ref()
                .ok()
                .map(|result| cells![test.name(), result.statistic, Cell::with_digits(result.p_value, 4)])
        });
        view.table(Table::new(["test", "statistic", "p_value"], ran));
        let skipped: Vec<String> = self
            .tests
            .iter()
            .filter_map(|(test, result)| Some(format!("Skipped {test}: {}.", result.as_ref().err()?)))
            .collect();
        if !skipped.is_empty() {
            view.text(skipped.join("\n"));
        }
    }

    fn verdict(&self, significance: f64) -> String {
        let misfit = [Test::Lilliefors, Test::CrowCvm]
            .into_iter()
            .find(|&test| self.p_value(test).is_some_and(|p| p <= significance));
        let is_confirmed = [Test::Laplace, Test::Mil189]
            .into_iter()
            .any(|test| self.p_value(test).is_some_and(|p| p <= significance));
        let trend = match self.interval("beta") {
            None => "The data are too few to show a trend.",
            Some(beta) if beta.contains(1.0) => "The data do not show a trend: the interval of beta holds 1.",
            Some(_) if self.systems.len() > 1 && !is_confirmed => {
                "The trend is unclear. The interval of the pooled beta excludes 1, but unlike rates can cause that, and the trend tests, which allow for them, find none."
            }
            Some(beta) if beta.lower > 1.0 => {
                "Failures are becoming more frequent: the interval of beta lies above 1."
            }
            Some(_) => "Failures are becoming less frequent: the interval of beta lies below 1.",
        };
        let mut sentences = vec![trend.to_owned()];
        sentences.extend(misfit.map(|test| format!("{test} rejects the power law at significance {significance}, so treat these figures with care.")));
        sentences.join("\n")
    }
}

fn test_json(result: &TestResult) -> Value {
    json!({"statistic": result.statistic, "df": result.df, "p_value": result.p_value})
}

pub fn view(histories: &[History], options: &Options, settings: &Settings) -> Result<View> {
    let significance = settings.significance()?;
    let monte_carlo = options
        .replicates
        .into_iter()
        .fold(MonteCarlo::default().with_seed(settings.seed), MonteCarlo::with_replicates);
    let pooled = Analysis::new(
        if let [lone] = histories { lone.name().unwrap_or_default() } else { "pooled" },
        histories,
        options,
        settings.level,
        monte_carlo,
    );
    let fit = pooled.fit.as_ref().map_err(|error| Failure::Data(error.to_string()))?;
    let is_fleet = histories.len() > 1;
    let each = histories.par_iter().filter(|_| is_fleet);
    let each: Vec<Analysis> = each
        .map(|system| {
            Analysis::new(
                system.name().unwrap_or_default(),
                std::slice::from_ref(system),
                options,
                settings.level,
                monte_carlo,
            )
        })
        .collect();
    let systems = if is_fleet { &each[..] } else { std::slice::from_ref(&pooled) };
    let shapes = is_fleet.then(|| equal_shapes(histories, monte_carlo));

    let columns = ["system", "n", "end", "truncation", "alpha", "beta", "beta_lower", "beta_upper", "mtbf"]
        .map(String::from);
    let columns = columns.into_iter().chain(Test::ALL.iter().map(|test| format!("p_{test}")));
    let table = Table::new(columns, each.iter().chain([&pooled]).map(Analysis::row));
    let json = json!({
        "level": settings.level,
        "systems": systems.iter().map(|system| system.json(options.window)).collect::<Value>(),
        "pooled": pooled.json(options.window),
        "equal_shapes": shapes.as_ref().and_then(|result| result.as_ref().ok()).map(test_json),
    });
    let mut view = View::new(json, table.clone());
    if is_fleet {
        view.table(table);
    }
    pooled.add_details(fit, &mut view, settings);
    match shapes {
        Some(Ok(result)) if result.p_value <= significance => view.text(format!(
            "The systems differ in beta (p = {}), so the pooled fit hides their differences.",
            rounded(result.p_value, 3)
        )),
        Some(Ok(result)) => view
            .text(format!("One beta for all systems is not rejected (p = {}).", rounded(result.p_value, 3))),
        Some(Err(reason)) => view.text(format!("Skipped the test of equal shapes: {reason}.")),
        None => {}
    }
    if options.mcf {
        add_mean_cumulative(&mut view, histories, settings.level);
    }
    view.text(pooled.verdict(significance));
    let labelled = each.iter().flat_map(|system| {
        system.warnings.iter().map(|warning| format!("system {}: {warning}", quoted(system.name)))
    });
    view.warnings.extend(labelled.chain(pooled.warnings.iter().cloned()));
    Ok(view)
}

fn add_mean_cumulative(view: &mut View, histories: &[History], level: f64) {
    let curve = MeanCumulative::new(histories);
    let rows = curve.steps().iter().map(|step| {
        let (lower, upper) = step.bounds(level).ok().unzip();
        cells![step.time, step.at_risk, step.failures, step.mean_count, lower, upper]
    });
    view.csv = Table::new(["time", "at_risk", "failures", "mean_count", "lower", "upper"], rows);
    view.json.insert("mcf".into(), view.csv.json());
    view.table(view.csv.clone());
    view.warnings.extend(super::describe::unwatched(curve.gaps()));
}
