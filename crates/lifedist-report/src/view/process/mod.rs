//! The power-law fits of repairable systems, each alone and pooled.

mod json;
mod text;

use std::sync::Arc;

use lifedist_process::{Analysis, History, MeanCumulative, Warning};

use self::text::is_unwanted;
use crate::output::{Draft, Items, List, Table, View, cells, quoted, rounded};
use crate::warnings::unwatched;

/// The fits, tests and verdict of `analysis`. With the systems' histories in `mcf`, it adds their
/// mean cumulative function.
pub fn process(analysis: &Analysis, mcf: Option<&[History]>) -> View {
    draft(analysis, mcf).into()
}

pub fn draft(analysis: &Analysis, mcf: Option<&[History]>) -> Draft {
    let (mut view, kept) = (Draft::default(), Arc::new(analysis.clone()));
    (view.json, view.csv) = (json::of_analysis(&kept), table(kept));
    view.lead(text::answer(analysis));
    text::add_details(&mut view, analysis);
    match &analysis.equal_shapes {
        Some(Ok(result)) => {
            let p = rounded(result.p_value, 3);
            view.text(if analysis.warnings().contains(&Warning::ShapesDiffer) {
                format!("The systems differ in beta (p = {p}), so the pooled fit hides their differences.")
            } else {
                format!("One beta for all systems is not rejected (p = {p}).")
            });
        }
        Some(Err(reason)) => view.text(format!("Skipped the test of equal shapes: {reason}.")),
        None => {}
    }
    add_rates(&mut view, analysis);
    if !analysis.each.is_empty() {
        view.text("Each system alone:");
        view.table(view.csv.select(|name, _| !is_unwanted(name, analysis.bound)));
    }
    if let Some(histories) = mcf {
        add_mean_cumulative(&mut view, histories, analysis);
    }
    add_warnings_of_systems(&mut view, analysis);
    view.warnings.extend(text::pooled(analysis).warnings());
    view
}

/// Most systems of a large fleet have too few failures for a fit of their own, which one line can say.
fn add_warnings_of_systems(view: &mut Draft, analysis: &Analysis) {
    const MOST_NAMED: usize = 2;
    let of_system = |system: text::Labelled| {
        let labelled = |warning: String| format!("system {}: {warning}", quoted(system.name()));
        Vec::from_iter(system.warnings().into_iter().map(labelled))
    };
    let each = || text::systems(analysis).map(of_system).filter(|warnings| !warnings.is_empty());
    let count = each().count();
    if count <= MOST_NAMED {
        return view.warnings.extend(each().flatten());
    }
    view.warnings.push(format!(
        "{count} of the {} systems lack a fit or an interval of their own, but all count in the pooled figures; --json gives each reason",
        analysis.each.len()
    ));
}

fn add_rates(view: &mut Draft, analysis: &Analysis) {
    let p = match &analysis.equal_rates {
        Some(Ok(result)) => rounded(result.p_value, 3),
        Some(Err(reason)) => return view.text(format!("Skipped the test of equal rates: {reason}.")),
        None => return,
    };
    if !analysis.warnings().contains(&Warning::RatesDiffer) {
        return view.text(format!("One rate for all systems is not rejected (p = {p})."));
    }
    view.warnings.push(Warning::RatesDiffer.to_string());
    view.text(format!(
        "The systems differ in their rates (p = {p}). For the average system, allowing for that:"
    ));
    let mtbf = format!("MTBF at age {}", rounded(analysis.pooled.end, 6));
    let named = analysis
        .unlike_rates
        .iter()
        .flat_map(|wider| [("alpha", wider.alpha), ("beta", wider.beta), (&mtbf, wider.mtbf)]);
    let rows = named.map(|(name, interval)| cells![name, interval.estimate, interval.lower, interval.upper]);
    view.table(
        Table::new(["", "estimate", "lower", "upper"], rows)
            .select(|name, _| !is_unwanted(name, analysis.bound)),
    );
}

fn table(analysis: Arc<Analysis>) -> Table {
    let figures = ["system", "n", "end", "truncation", "alpha", "beta", "beta_lower", "beta_upper", "mtbf"];
    let p_values = analysis.pooled.tests.iter().map(|(test, _)| format!("p_{test}"));
    let rows = Items::of(analysis.clone(), |analysis| {
        Box::new(text::systems(analysis).chain([text::pooled(analysis)]).map(|system| system.row()))
    });
    Table::streamed(figures.map(String::from).into_iter().chain(p_values), rows)
}

fn add_mean_cumulative(view: &mut Draft, histories: &[History], analysis: &Analysis) {
    let (bound, level) = (analysis.bound, analysis.bound.two_sided_level(analysis.level));
    let curve = MeanCumulative::new(histories);
    view.warnings.extend(unwatched(curve.gaps()));
    // The bounds take Student's quantile, so they are kept rather than found again for each pass.
    let with_bounds = curve.steps().iter().map(|step| {
        let bounds = step.interval(level).map(|interval| bound.open(interval).bounds()).ok();
        (step.time, step.at_risk, step.failures, step.mean_count, bounds)
    });
    let rows =
        Items::of_each(Arc::new(with_bounds.collect()), |&(time, at_risk, failures, mean_count, bounds)| {
            let (lower, upper): (Option<f64>, Option<f64>) = Option::unzip(bounds);
            cells![time, at_risk, failures, mean_count, lower, upper]
        });
    view.csv = Table::streamed(["time", "at_risk", "failures", "mean_count", "lower", "upper"], rows);
    view.json.insert_list("mcf", List::Rows(view.csv.clone()));
    view.table(view.csv.select(|name, _| !is_unwanted(name, bound)));
}
