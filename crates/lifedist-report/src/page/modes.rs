//! The report on lifetimes whose failures have modes.

use lifedist_estimate::Comparison;
use lifedist_field::ModeAnalyser;
use lifedist_input::Modes;

use super::lifetimes::with_section;
use crate::document::Document;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::{plot, view};

/// The page of [`of_lifetimes`](super::of_lifetimes), with a section on the modes of `data`. If
/// `analyser` cannot fit them, that section says why.
pub fn of_modes(
    comparison: &Comparison,
    analyser: ModeAnalyser,
    data: &Modes,
    options: &Options,
) -> Result<Document> {
    let (remarks, mut own) = (&data.lifetimes.remarks, options.in_unit_of(&data.lifetimes.remarks));
    // A page lists several lives, of which one is enough to rank the modes. Its refits may be for its tests.
    own.life = Vec::from_iter(options.life.iter().find(|&&p| p == 0.1).or(options.life.first()).copied());
    own.bootstrap = options.bootstrap.filter(|_| options.interval.is_some());
    let analysis = match own.modes(analyser, data) {
        Err(error @ Error::Settings(_)) => return Err(error),
        analysis => analysis,
    };
    with_section(comparison, remarks, options, |page| {
        page.section("Failure modes");
        match analysis {
            Ok(analysis) => {
                let view = view::modes(&analysis, &own);
                page.summary.push(format!("{} This takes a law for each mode.", analysis.summary(own.unit)));
                page.blocks(&Vec::from_iter(view.blocks()));
                view.notes.iter().for_each(|note| page.aside(note));
                page.figure("modes", Ok(plot::incidences(&analysis, &own.time_label)));
                page.aside("The other sections fit one law to all failures, whatever their mode");
                page.warn(view.warnings);
            }
            Err(cause) => {
                page.text(&format!("The modes could not be fitted: {cause}."));
                page.warn([format!("the modes could not be fitted: {cause}")]);
            }
        }
    })
}
