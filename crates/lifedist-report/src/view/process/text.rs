//! The tables and sentences on one system or a fleet.

use lifedist_core::Bound;
use lifedist_process::{Analysis, Findings, Fit, Interval, Result, Test, Trend, Truncation, Warning};

use crate::output::{Cell, Draft, Table, cells, percent, plural, quoted, rounded};

/// The findings on one system or on a pooled fleet, with what their labels depend on.
pub struct Labelled<'a> {
    pub findings: &'a Findings,
    is_fleet: bool,
    pub window: Option<f64>,
}

pub fn pooled(analysis: &Analysis) -> Labelled<'_> {
    Labelled { findings: &analysis.pooled, is_fleet: !analysis.each.is_empty(), window: analysis.window }
}

/// The systems of a fleet.
pub fn systems(analysis: &Analysis) -> impl Iterator<Item = Labelled<'_>> {
    analysis.each.iter().map(|findings| Labelled { findings, is_fleet: false, window: analysis.window })
}

impl Labelled<'_> {
    pub fn name(&self) -> &str {
        if self.is_fleet { "pooled" } else { self.findings.name.as_deref().unwrap_or_default() }
    }

    pub fn truncation(&self) -> &'static str {
        match self.findings.truncation {
            Some(Truncation::Time) => "time",
            Some(_) => "failure",
            None => "mixed",
        }
    }

    fn intervals(&self) -> Vec<(String, &Result<Interval>)> {
        let Findings { alpha, beta, mtbf, next_failure, failures_in_window, end, .. } = self.findings;
        let (of_one, of_all) = if self.is_fleet { (", one system", ", whole fleet") } else { ("", "") };
        let mut all = vec![
            (format!("alpha ({})", self.findings.alpha_interval), alpha),
            (format!("beta ({})", self.findings.beta_interval), beta),
            (format!("MTBF at age {}{of_one}", rounded(*end, 6)), mtbf),
            (format!("time to the next failure{of_all}"), next_failure),
        ];
        let in_window =
            self.window.map(|length| format!("failures in the next {}{of_all}", rounded(length, 6)));
        all.extend(in_window.zip(failures_in_window.as_ref()));
        all
    }

    pub fn warnings(&self) -> Vec<String> {
        if let Err(error) = &self.findings.fit {
            return vec![format!("no fit: {error}")];
        }
        let missing = |(label, interval): (String, &Result<_>)| {
            Some(format!("{label} has no interval: {}", interval.as_ref().err()?))
        };
        self.intervals().into_iter().filter_map(missing).collect()
    }

    pub fn row(&self) -> Vec<Cell> {
        let found = self.findings;
        let (model, beta) = (found.fit.as_ref().ok().map(Fit::law), found.beta.as_ref().ok());
        let figures = [
            model.map(|m| m.alpha()),
            model.map(|m| m.beta()),
            beta.map(|b| b.lower),
            beta.map(|b| b.upper),
            found.mtbf.as_ref().ok().map(|m| m.estimate),
        ];
        let p_values =
            found.tests.iter().map(|(test, _)| Cell::with_digits(found.p_value(*test), 3)).collect();
        [
            cells![self.name(), found.failures, found.end, self.truncation()],
            figures.map(|figure| Cell::with_digits(figure, 4)).into(),
            p_values,
        ]
        .concat()
    }
}

/// Whether the column with this `name` holds an end that was not asked for.
pub fn is_unwanted(name: &str, bound: Bound) -> bool {
    bound == Bound::Lower && name.ends_with("upper") || bound == Bound::Upper && name.ends_with("lower")
}

/// A sentence on the trend and the present MTBF, and one more if a test rejects the power law.
pub fn answer(analysis: &Analysis) -> String {
    let trend = match analysis.trend() {
        Trend::MoreFrequent => "Failures are becoming more frequent",
        Trend::LessFrequent => "Failures are becoming less frequent",
        Trend::NotShown => "The data do not show a trend in the failures",
        Trend::Unclear => "The trend is unclear, since unlike rates could explain it",
        _ => "The data are too few to show a trend",
    };
    let unlike = analysis.unlike_rates.filter(|_| analysis.warnings().contains(&Warning::RatesDiffer));
    let mtbf = unlike.map(|wider| wider.mtbf).or(analysis.pooled.mtbf.clone().ok()).map_or(String::new(), |mtbf| {
        let [age, estimate, lower, upper] = [analysis.pooled.end, mtbf.estimate, mtbf.lower, mtbf.upper].map(|value| rounded(value, 4));
        let ends = match (mtbf.lower.is_finite(), mtbf.upper.is_finite()) {
            (true, true) => format!("from {lower} to {upper}"),
            (true, false) => format!("at least {lower}"),
            _ => format!("at most {upper}"),
        };
        let whose = if analysis.each.is_empty() { "" } else { " of a system" };
        format!("; at age {age} the mean time between failures{whose} is {estimate}, and with {} confidence {ends}", percent(analysis.level))
    });
    let doubts = String::from_iter(analysis.verdict().lines().skip(1).map(|line| format!("\n{line}")));
    format!("{trend}{mtbf}.{doubts}")
}

/// Adds the pooled fit with its intervals and tests.
pub fn add_details(view: &mut Draft, analysis: &Analysis) {
    let (pooled, found) = (pooled(analysis), &analysis.pooled);
    let Ok(fit) = &found.fit else { return };
    let (model, none) = (fit.law(), None::<f64>);
    let stop = match pooled.truncation() {
        "failure" => {
            "failure truncation: observation is taken to end at the last failure; give --end if it went on"
        }
        "time" if found.tests.iter().any(|(test, _)| *test == Test::Pearson) => "counted by period",
        "time" => "time truncation",
        _ => "some systems end at a set time, the others at their last failure",
    };
    let who = if pooled.is_fleet {
        format!("{} systems pooled", analysis.each.len())
    } else {
        format!("System {}", quoted(pooled.name()))
    };
    view.text(format!(
        "{who}: {}, with {} {} ({stop})",
        plural(found.failures, "failure"),
        percent(analysis.level),
        if analysis.bound == Bound::Both { "intervals".into() } else { format!("{} bounds", analysis.bound) }
    ));
    let with_bounds = pooled.intervals().into_iter().filter_map(|(label, interval)| {
        interval
            .as_ref()
            .ok()
            .map(|interval| cells![label, interval.estimate, interval.lower, interval.upper])
    });
    let plain = [
        (
            if pooled.is_fleet { "unbiased beta (rates may differ)" } else { "unbiased beta" },
            fit.unbiased_law().ok().map(|model| model.beta()),
        ),
        ("Crow-AMSAA lambda", model.lambda().ok()),
        ("growth rate", Some(model.growth_rate())),
        ("cumulative MTBF", model.cumulative_mtbf(fit.end()).ok()),
    ];
    let rows = with_bounds.chain(plain.map(|(label, value)| cells![label, value, none, none]));
    view.table(
        Table::new(["", "estimate", "lower", "upper"], rows)
            .select(|name, _| !is_unwanted(name, analysis.bound)),
    );
    view.text(analysis.trend().to_string());
    let ran = found.tests.iter().filter_map(|(test, result)| {
        result
            .as_ref()
            .ok()
            .map(|result| cells![test.name(), result.statistic, Cell::with_digits(result.p_value, 4)])
    });
    view.table(Table::new(["test", "statistic", "p_value"], ran));
    let skipped: Vec<String> = found
        .tests
        .iter()
        .filter_map(|(test, result)| Some(format!("Skipped {test}: {}.", result.as_ref().err()?)))
        .collect();
    if !skipped.is_empty() {
        view.text(skipped.join("\n"));
    }
}
