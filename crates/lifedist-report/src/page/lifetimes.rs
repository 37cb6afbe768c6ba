//! The report on lifetimes.

use lifedist_estimate::{Comparison, Fit, Status};
use lifedist_gof::Tester;
use lifedist_input::Remarks;

use super::html::Page;
use super::{maintenance, replacement};
use crate::document::{Document, Read};
use crate::error::Result;
use crate::options::Options;
use crate::output::rounded;
use crate::plot::{Group, PlotKind, Profiled, Scene};
use crate::view::{counts, goodness, ranking};
use crate::warnings;

pub(super) const LIVES: [f64; 4] = [0.01, 0.05, 0.1, 0.5];
const MODELS_DRAWN: usize = 3;

/// The page on a comparison of models: the ranking, the best fit with its tests, lives and
/// replacement ages, and the plots. `remarks` say how the file was read.
pub fn of_lifetimes(comparison: &Comparison, remarks: &Remarks, options: &Options) -> Result<Document> {
    with_section(comparison, remarks, options, |_| {})
}

/// The same, with what `section` adds after the figures to quote.
pub(super) fn with_section(
    comparison: &Comparison,
    remarks: &Remarks,
    options: &Options,
    section: impl FnOnce(&mut Page),
) -> Result<Document> {
    let mut options = options.in_unit_of(remarks);
    if options.life.is_empty() {
        options.life = LIVES.into();
    }
    let (best, options, mut whole) = (warnings::best(comparison)?, &options, Page::default());
    let (sample, page) = (best.sample(), &mut whole);
    sample.afford(200.0, "a page on so many rows")?;
    let ranked = ranking::Ranked::new(comparison, options)?;
    let (overall, levelling) = (&ranked.overall, &ranked.levelling);
    page.summary.push(counts::of_sample(sample));
    page.summary.extend(
        levelling.as_ref().map(ranking::levelling_off).or_else(|| maintenance::finding(overall, options)),
    );
    page.summary.push(choice(comparison));
    page.summary.extend(ranking::near_ties(comparison));
    page.warn(remarks.warnings.iter().cloned().chain(ranked.warnings()));

    page.section("What was read");
    let (low, high) = sample.range();
    let range = format!("The times run from {} to {}", rounded(low, 10), rounded(high, 10));
    page.list(&[&[counts::of_sample(sample), range], &remarks.notes[..]].concat());

    page.section("Figures to quote");
    page.blocks(&ranked.lead());
    section(page);

    page.section("Ranking of the models");
    page.blocks(&ranked.ranking());
    page.aside(
        "A lower criterion is better. The ranking compares the models; only the tests ask if one fits",
    );

    page.section(&format!("The chosen fit: {}", best.model()));
    page.blocks(&ranked.best_fit());
    ranked.notes().iter().for_each(|note| page.aside(note));
    let scene = Scene {
        groups: vec![Group {
            name: None,
            sample: sample.clone(),
            fits: comparison.fits.iter().take(MODELS_DRAWN).cloned().collect(),
        }],
        time_label: options.time_label.clone(),
        level: options.level,
        band: Some(options.clone()),
        paper: None,
        profiled: Some(Profiled::Life(0.1)),
    };
    page.figure("probability", PlotKind::Probability.figure(&scene));

    add_tests(page, best, options)?;
    if best.has_law() && levelling.is_none() {
        maintenance::add(page, best, overall, options);
        replacement::add(page, comparison, options.costs);
    }
    add_plots(page, scene);
    Ok(whole.finish(Read::Sample(counts::sample_json(sample)), options))
}

fn choice(comparison: &Comparison) -> String {
    let (best, criterion) = (&comparison.fits[0], comparison.criterion);
    let values: Vec<String> =
        best.parameters().map(|(name, value)| format!("{name} {}", rounded(value, 5))).collect();
    let estimates = match best.status() {
        Status::Converged => format!("with {}", values.join(", ")),
        _ => "but its fit lies on a boundary; see the warnings".into(),
    };
    match comparison.fits.len() {
        1 => format!("The one model fitted is {}, {estimates}.", best.model()),
        count => format!("The best of {count} models by {criterion} is {}, {estimates}.", best.model()),
    }
}

fn add_tests(page: &mut Page, fit: &Fit, options: &Options) -> Result<()> {
    let (sample, significance) = (fit.sample(), options.significance);

    let tester = match options.bootstrap.or(Tester::affordable_bootstrap(sample)) {
        Some(count) => {
            Tester::new().with_bootstrap(options.replicates(count)).with_bootstrapped_chi_square(true)
        }
        None => Tester::new(),
    };
    page.section("Do the data reject it?");
    let without_bootstrap = |cause| {
        page.aside(&format!("The tests have no bootstrap: {cause}"));
        Tester::new().run(fit)
    };
    let report = match tester.run(fit).or_else(without_bootstrap) {
        Ok(report) => report,
        Err(cause) => {
            let verdict = format!("The fit could not be tested: {cause}.");
            page.text(&verdict);
            page.summary.push(verdict);
            return Ok(());
        }
    };
    let (view, verdict) = (goodness::tests(&report, significance), report.verdict(significance)?);
    page.text(&verdict);
    page.blocks(&view.blocks);
    goodness::note(&report).iter().for_each(|note| page.aside(note));
    page.aside(
        "A small p-value speaks against the model. A large one does not prove it, least of all with few \
         failures or when the model was picked as the best for these same data",
    );
    if report.rejects(significance) {
        page.warn([format!(
            "the tests reject {}, so the lives and intervals taken from it may be wrong",
            fit.model()
        )]);
    }
    page.warn(report.warnings.iter().map(ToString::to_string));
    page.summary.push(verdict);
    Ok(())
}

fn add_plots(page: &mut Page, mut scene: Scene) {
    let sample = scene.groups[0].sample.clone();
    let kinds = [
        ("survival", PlotKind::Survival),
        ("density", PlotKind::Density),
        ("hazard", PlotKind::Hazard),
        ("Q-Q", PlotKind::Qq),
    ];
    let mut figures = Vec::from(kinds.map(|(name, kind)| (name, kind.figure(&scene))));
    // A model whose profile cannot be followed is worth a word only if it is the chosen one.
    scene.groups[0].fits.truncate(1);
    figures.push(("profile", PlotKind::Profile.figure(&scene)));
    if sample.has_only_exact_and_right() {
        scene.groups[0].fits.clear();
        figures.push(("total-time-on-test", PlotKind::Ttt.figure(&scene)));
    } else {
        figures.push(("P-P", PlotKind::Pp.figure(&scene)));
    }
    page.section("Plots");
    page.gallery(figures);
}
