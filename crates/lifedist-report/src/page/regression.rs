//! The report on a regression or an accelerated life test.

use lifedist_estimate::regression::Ranking;
use lifedist_input::Remarks;

use super::html::Page;
use crate::document::{Document, Read};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plot::regression::Scene;
use crate::view::regression::{analysis, best};
use crate::view::{RegressOptions, counts};

/// The covariates that get a plot of their own.
const COVARIATES_DRAWN: usize = 4;

/// The page on a `ranking` of regressions: the lives at use, and the best fit with its tests, plots
/// and residuals. `remarks` say how the file was read.
pub fn of_regression(
    ranking: &Ranking,
    asked: &RegressOptions,
    remarks: &Remarks,
    options: &Options,
) -> Result<Document> {
    if options.costs.is_some() {
        return Err(Error::settings(
            "--costs is for one law, not for a regression; give the law at use to `lifedist eval`",
        ));
    }
    let mut options = options.in_unit_of(remarks).without_tests();
    if options.life.is_empty() {
        options.life = super::lifetimes::LIVES.into();
    }

    let (fit, options, mut page) = (best(ranking)?, &options, Page::default());
    let ((view, parts), sample) = (analysis(ranking, asked, options)?, fit.sample()?);
    page.summary = [vec![counts::of_sample(&sample)], parts.findings].concat();
    if let (Some(model), 2..) = (fit.model(), ranking.fits.len()) {
        page.summary.push(format!(
            "The best of {} models by {} is {model}.",
            ranking.fits.len(),
            ranking.criterion
        ));
    }
    page.warn(remarks.warnings.iter().chain(&view.warnings).cloned());

    page.section("What was read");
    page.list(&[&[counts::of_sample(&sample)], &remarks.notes[..]].concat());
    let sections = [
        ("Figures to quote", parts.predictions),
        ("The fit", parts.coefficients),
        ("Do the terms matter, and does the model suit?", parts.tests),
        ("Ranking of the models", parts.ranking),
    ];
    for (heading, blocks) in sections.iter().filter(|(_, blocks)| !blocks.is_empty()) {
        page.section(heading);
        page.blocks(blocks);
    }
    view.notes.iter().for_each(|note| page.aside(note));

    let scene = Scene { fit, uses: &asked.uses, options, has_band: true };
    if fit.model().is_some() {
        page.section("Plots");
        page.figure("probability", scene.on_paper(None));
        let stresses = fit
            .covariates()
            .iter()
            .filter(|covariate| covariate.levels.is_empty() && covariate.range != Some((0.0, 1.0)));
        stresses
            .take(COVARIATES_DRAWN)
            .for_each(|stress| page.figure("life-stress", scene.life_and_stress(Some(&stress.name))));
    }
    page.section("Residuals");
    let covariates = fit.covariates().iter().filter(|_| !fit.has_steps()).take(COVARIATES_DRAWN);
    let along = covariates.map(|covariate| ("residual", scene.residuals_along(Some(&covariate.name))));
    page.gallery([("residual", scene.residuals(None))].into_iter().chain(along));
    Ok(page.finish(Read::Sample(counts::sample_json(&sample)), options))
}
