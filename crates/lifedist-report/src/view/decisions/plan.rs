//! A test plan, with the chance that each product passes.

use lifedist_field::Plan;

use super::opened;
use crate::options::Options;
use crate::output::{Cell, Table, View, cells, rounded};

/// The size of the test, and the chance of passing it.
pub fn plan(plan: &Plan, options: &Options) -> View {
    let figures = cells![plan.units, plan.test_time, plan.total_time, plan.failures, plan.confidence];
    let size = Table::new(["units", "test_time", "total_time", "failures", "confidence"], [figures.clone()]);
    let pass = plan
        .pass
        .iter()
        .map(|pass| cells![pass.life_ratio, pass.reliability, Cell::with_digits(pass.probability, 4)]);
    let pass = Table::new(["life_ratio", "reliability", "probability"], pass);
    let both = pass.rows.iter().map(|row| [figures.clone(), row].concat());
    let csv = Table::new(size.columns.iter().chain(&pass.columns), both);

    let mut view = opened(plan, plan.summary(options.unit), &plan.warnings, None, csv);
    view.json.insert("law", plan.law.as_ref().map(crate::view::law::json));
    view.table(size.without_empty_columns());
    view.text(match &plan.law {
        Some(law) => {
            let values = Vec::from_iter(law.parameters().map(|(name, value)| format!("{name} {}", rounded(value, 6))));
            format!("The law that just meets the goal is {} with {}; the plan is only as good as that assumed form.", law.model(), values.join(", "))
        }
        None if plan.goal.mtbf.is_some() => "The rate is taken as constant, with each failed unit repaired or replaced.".into(),
        None => "Each unit runs just as long as the goal asks, so the plan needs no law.".into(),
    });
    view.text(match plan.pass.iter().any(|pass| pass.life_ratio.is_some()) {
        true => "The chance of passing, for a product that lasts this many times as long as required:",
        false => "The chance of passing, for a product of this reliability:",
    });
    view.table(pass.without_empty_columns());
    view.text(
        "A larger test that allows more failures shows the same goal, and rejects fewer good products.",
    );
    view.into()
}
