//! The tables of a regression.

use lifedist_estimate::Estimate;
use lifedist_estimate::regression::{
    Estimates, Prediction, Questions, Ranking, Regression, Residual, Statistic, Test,
};

use super::{Shown, sentences};
use crate::output::{Block, Cell, Items, Table, cells, life_name};
use crate::view::estimate::{Figures, bounds};
use crate::view::fit::kind_name;

/// One figure: the cells that name it, and its estimate.
type Line<'a> = (Vec<Cell>, &'a Estimate);

fn of_coefficients(estimates: &Estimates) -> Vec<Line<'_>> {
    estimates
        .coefficients
        .iter()
        .map(|coefficient| (cells![&*coefficient.predictor, &*coefficient.term], &coefficient.estimate))
        .collect()
}

fn of_prediction(prediction: &Prediction) -> Vec<Line<'_>> {
    let Prediction { lives, reliabilities, mean_life, .. } = prediction;
    let factors = prediction.acceleration_factors.iter().map(|factor| {
        let life = factor.p.map_or(String::new(), |p| format!(" of {}", life_name(p)));
        (format!("acceleration factor{life} from {}", factor.to), &factor.estimate)
    });
    Figures { lives, reliabilities, mean_life }
        .named()
        .chain(factors)
        .map(|(name, estimate)| (cells![name], estimate))
        .collect()
}

/// The `lines` of the estimates, with their own bounds and then the calibrated ones.
fn rows<'a>(estimates: &'a Estimates, lines: impl Fn(&'a Estimates) -> Vec<Line<'a>>) -> Vec<Vec<Cell>> {
    let mut calibrated = estimates.calibrated.as_deref().map(&lines).into_iter().flatten();
    let row = |(names, estimate): Line| {
        let (own, more) = (
            bounds(estimate, estimates.bound),
            calibrated.next().map_or((None, None), |(_, other)| bounds(other, estimates.bound)),
        );
        [names, cells![estimate.value, estimate.standard_error, own.0, own.1, more.0, more.1]].concat()
    };
    lines(estimates).into_iter().map(row).collect()
}

fn shown_table(estimates: &Estimates, names: &[&str], rows: Vec<Vec<Cell>>) -> Block {
    let own = if estimates.calibrated.is_some() { ["Wald lower", "Wald upper"] } else { ["lower", "upper"] };
    let columns =
        [names, &["estimate", "std. error"], &own, &["calibrated lower", "calibrated upper"]].concat();
    Block::Table(Table::new(columns, rows).select(|name, has_value| has_value || name == "estimate"))
}

pub(super) fn csv(shown: &Shown) -> Table {
    fn all(estimates: &Estimates) -> Vec<Line<'_>> {
        let coefficients = of_coefficients(estimates)
            .into_iter()
            .map(|(names, estimate)| ([vec![Cell::Missing], names].concat(), estimate));
        let predictions = estimates.predictions.iter().flat_map(|prediction| {
            let at = vec![prediction.at.to_string().into(), Cell::Missing];
            of_prediction(prediction)
                .into_iter()
                .map(move |(names, estimate)| ([at.clone(), names].concat(), estimate))
        });
        let ratios = estimates.comparisons.iter().map(|ratio| {
            (cells![ratio.of.to_string(), Cell::Missing, format!("ratio to {}", ratio.to)], &ratio.estimate)
        });
        coefficients.chain(predictions).chain(ratios).collect()
    }
    let columns = [
        "at",
        "predictor",
        "quantity",
        "estimate",
        "standard_error",
        "lower",
        "upper",
        "calibrated_lower",
        "calibrated_upper",
    ];
    Table::new(columns, rows(&shown.estimates, all))
}

pub(super) fn coefficients(shown: &Shown) -> Vec<Block> {
    let estimates = &shown.estimates;
    let kind =
        estimates.interval_kind.map(|kind| if estimates.calibrated.is_some() { "" } else { kind_name(kind) });
    let intervals =
        kind.map_or(String::new(), |kind| format!(", with {}s", shown.options.interval_name(kind)));
    let name = match (shown.model, shown.form) {
        (None, _) => "Cox regression".into(),
        (Some(model), Some(form)) => format!("{model} regression in the {form} form"),
        (Some(model), None) => format!("{model} regression on its parameters"),
    };
    let heading = [vec![format!("{name}: {}{intervals}", shown.status)], sentences::ranges(shown)].concat();
    let table = (!estimates.coefficients.is_empty())
        .then(|| shown_table(estimates, &["predictor", "term"], rows(estimates, of_coefficients)));
    [Block::Text(heading.join("\n"))]
        .into_iter()
        .chain(table)
        .chain(sentences::legend(shown).map(Block::Text))
        .collect()
}

pub(super) fn predictions(shown: &Shown) -> Vec<Block> {
    let (estimates, mut blocks) = (&shown.estimates, Vec::new());
    for (index, (prediction, law)) in estimates.predictions.iter().zip(&shown.laws).enumerate() {
        let mut rows = rows(estimates, |estimates| of_prediction(&estimates.predictions[index]));
        rows.retain(|row| shown.model.is_some() || row[0] != "mean life".into());
        blocks.extend([
            Block::Text(sentences::heading(prediction, law.as_ref())),
            shown_table(estimates, &[""], rows),
        ]);
    }
    blocks
}

pub(super) fn tests(tests: &[Test], verdict: Option<String>) -> Vec<Block> {
    let Some(first) = tests.first() else { return Vec::new() };
    let heading = if first.statistic_kind == Statistic::Wald {
        "Tests, of the terms by Wald's statistic since refits would take too long:"
    } else {
        "Likelihood-ratio tests:"
    };
    let row = |test: &Test| {
        cells![&*test.name, Cell::with_digits(test.statistic, 5), test.df, Cell::with_digits(test.p_value, 4)]
    };
    let table = Table::new(["test", "statistic", "df", "p-value"], tests.iter().map(row));
    [Block::Text(heading.into()), Block::Table(table)].into_iter().chain(verdict.map(Block::Text)).collect()
}

/// The lives of `fit` at the first conditions of use.
pub(super) fn lives_of(fit: &Regression, questions: &Questions) -> Vec<(f64, Option<f64>)> {
    let Some(at) = questions.uses.first() else { return Vec::new() };
    let law = fit.law_at(at).ok();
    questions
        .shares
        .iter()
        .map(|&p| (p, law.as_ref().and_then(|law| law.quantile(p).ok()).filter(|life| life.is_finite())))
        .collect()
}

pub(super) fn ranking(ranking: &Ranking, questions: &Questions) -> Table {
    let lives =
        questions.uses.first().into_iter().flat_map(|_| questions.shares.iter().map(|&p| life_name(p)));
    let columns = ["model", "status", "parameters", "loglik", "aic", "aicc", "bic"]
        .map(String::from)
        .into_iter()
        .chain(lives);
    let row = |fit: &Regression| {
        let criteria =
            [fit.loglik(), fit.aic(), fit.aicc(), fit.bic()].map(|value| Cell::with_decimals(value, 3));
        let names =
            cells![fit.model().map(|model| model.name()), fit.status().to_string(), fit.free_parameters()];
        [names, criteria.into(), lives_of(fit, questions).into_iter().map(|(_, life)| life.into()).collect()]
            .concat()
    };
    Table::new(columns, ranking.fits.iter().map(row))
}

/// The residual of a censored row is that of its own time, and an interval has two.
pub(super) fn residuals(residuals: Vec<Residual>) -> Table {
    use lifedist_core::Lifetime::{self, Exact, Interval, Left, Right};
    let ends = |lifetime: Lifetime| match lifetime {
        Exact(t) | Right(t) | Left(t) => (t, None),
        Interval(lower, upper) => (lower, Some(upper)),
    };
    let row = move |Residual { row, cox_snell, standardised, .. }: &Residual| {
        let kind = match cox_snell.lifetime {
            Exact(_) => "exact",
            Right(_) => "right",
            Left(_) => "left",
            Interval(..) => "interval",
        };
        let (own, (standard, upper)) = (ends(cox_snell.lifetime), standardised.map(ends).unzip());
        cells![*row, kind, cox_snell.count, own.0, own.1, cox_snell.entry, standard, upper.flatten()]
    };
    let columns = [
        "row",
        "kind",
        "count",
        "cox_snell",
        "cox_snell_upper",
        "cox_snell_entry",
        "standardised",
        "standardised_upper",
    ];
    Table::streamed(columns, Items::of_each(residuals.into(), row))
}
