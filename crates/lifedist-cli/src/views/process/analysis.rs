//! What is computed for one system or a fleet.

use lifedist_process::{AlphaInterval, Fit, History, Interval, Outcome, Replicates, Test, Truncation};

use crate::flags::PowerLawFlags;
use crate::output::rounded;
use crate::views::counts;

/// The fit of one system or of a fleet, with all that is asked of it.
pub struct Analysis<'a> {
    pub name: &'a str,
    pub systems: &'a [History],
    pub fit: lifedist_process::Result<Fit>,
    /// Each named as in the JSON, with its label for people.
    pub intervals: Vec<(&'static str, String, Interval)>,
    pub tests: Vec<(Test, lifedist_process::Result<Outcome>)>,
    pub warnings: Vec<String>,
}

impl<'a> Analysis<'a> {
    pub fn new(
        name: &'a str,
        systems: &'a [History],
        flags: &PowerLawFlags,
        level: f64,
        replicates: &Replicates,
    ) -> Self {
        let (fit, mut intervals, mut warnings) = (Fit::new(systems), Vec::new(), Vec::new());
        if let Ok(fit) = &fit {
            let (for_alpha, for_beta) = (
                flags.alpha_interval.unwrap_or(AlphaInterval::Pivot),
                flags.beta_interval.unwrap_or(fit.default_beta_interval()),
            );
            let ends = || systems.iter().map(History::end);
            let (of_one, of_all) =
                if systems.len() > 1 { (", one system", ", whole fleet") } else { ("", "") };
            let mut wanted = vec![
                ("alpha", format!("alpha ({for_alpha})"), fit.alpha_interval(for_alpha, level)),
                ("beta", format!("beta ({for_beta})"), fit.beta_interval(for_beta, level)),
                (
                    "mtbf",
                    format!("MTBF at age {}{of_one}", rounded(fit.end(), 6)),
                    fit.mtbf_interval(fit.end(), level),
                ),
                (
                    "next_failure",
                    format!("time to the next failure{of_all}"),
                    fit.time_to_next_failure(ends(), level),
                ),
            ];
            wanted.extend(flags.window.map(|length| {
                (
                    "failures_in_window",
                    format!("failures in the next {}{of_all}", rounded(length, 6)),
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
        let tests = Test::ALL.iter().map(|&test| (test, test.run(systems, replicates))).collect();
        Self { name, systems, fit, intervals, tests, warnings }
    }

    pub fn failures(&self) -> u64 {
        counts::failures(self.systems)
    }

    pub fn end(&self) -> f64 {
        self.systems.iter().map(History::end).fold(0.0, f64::max)
    }

    pub fn truncation(&self) -> &'static str {
        let by_time = self.systems.iter().filter(|system| system.truncation() == Truncation::Time).count();
        if by_time == 0 {
            "failure"
        } else if by_time == self.systems.len() {
            "time"
        } else {
            "mixed"
        }
    }

    pub fn interval(&self, key: &str) -> Option<Interval> {
        self.intervals.iter().find(|(other, ..)| *other == key).map(|(.., interval)| *interval)
    }

    pub fn p_value(&self, test: Test) -> Option<f64> {
        Some(self.tests.iter().find(|(other, _)| *other == test)?.1.as_ref().ok()?.p_value)
    }
}
