//! The tables and sentences on one system or a fleet.

use lifedist_process::{Fit, Test};

use super::Analysis;
use crate::flags::Settings;
use crate::input::quoted;
use crate::output::{Cell, Table, View, cells, plural};

impl Analysis<'_> {
    pub fn row(&self) -> Vec<Cell> {
        let (model, beta) = (self.fit.as_ref().ok().map(Fit::law), self.interval("beta"));
        let figures = [
            model.map(|m| m.alpha()),
            model.map(|m| m.beta()),
            beta.map(|b| b.lower),
            beta.map(|b| b.upper),
            self.interval("mtbf").map(|m| m.estimate),
        ];
        let p_values = Test::ALL.iter().map(|&test| Cell::with_digits(self.p_value(test), 3)).collect();
        [
            cells![self.name, self.failures(), self.end(), self.truncation()],
            figures.map(|figure| Cell::with_digits(figure, 4)).into(),
            p_values,
        ]
        .concat()
    }

    pub fn add_details(&self, view: &mut View, settings: &Settings) {
        let Ok(fit) = &self.fit else { return };
        let (model, none) = (fit.law(), None::<f64>);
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
            "{who}: {}, with {} intervals ({stop})",
            plural(self.failures(), "failure"),
            settings.percent()
        ));
        let with_bounds = self
            .intervals
            .iter()
            .map(|(_, label, found)| cells![label.as_str(), found.estimate, found.lower, found.upper]);
        let plain = [
            (
                if self.systems.len() > 1 { "unbiased beta (rates may differ)" } else { "unbiased beta" },
                fit.unbiased_law().ok().map(|model| model.beta()),
            ),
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

    pub fn verdict(&self, significance: f64) -> String {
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
