//! Bounds with a given shape.

use lifedist_core::Sample;
use lifedist_estimate::{Bound, StoppedAt};
use lifedist_field::WeibayesBounds;

use super::{named, opened, row};
use crate::options::Options;
use crate::output::{Block, Contents, Draft, Object, Pass, Table, View, cells, percent, rounded};

/// The Weibayes `bounds` of `sample`.
pub fn weibayes(bounds: &WeibayesBounds, sample: &Sample, options: &Options) -> View {
    let is_guessed = bounds.stopped_at == StoppedAt::Failure && options.stopped_at.is_none();
    let notes = Vec::from_iter(is_guessed.then(|| crate::warnings::STOPPED_AT_FAILURE.into()));
    let warnings = bounds.warnings.iter().map(ToString::to_string).collect();
    View::new(Figure { bounds: bounds.clone(), sample: sample.clone(), unit: options.unit }, notes, warnings)
}

/// A file may have a million groups, so the draft of each is made only when it is written.
struct Figure {
    bounds: WeibayesBounds,
    sample: Sample,
    unit: Option<&'static str>,
}

impl Contents for Figure {
    fn blocks(&self) -> Pass<'_, Block> {
        Box::new(draft(self).blocks.into_iter())
    }

    fn json(&self) -> Object {
        draft(self).json
    }

    fn main_table(&self) -> Table {
        draft(self).csv
    }

    fn has_lead(&self) -> bool {
        true
    }
}

fn draft(Figure { bounds, sample, unit }: &Figure) -> Draft {
    let figures = [("scale".to_owned(), bounds.scale)].into_iter().chain(named(&bounds.lives));
    let rows = figures.map(|(name, figure)| row(cells![name], figure));
    let mut table = Table::new(["quantity", "estimate", "lower", "upper"], rows);
    let mut view = opened(bounds, bounds.summary(*unit), &[], Some(sample), table.clone());
    let (shape, level) = (rounded(bounds.shape, 10), percent(bounds.level));
    view.text(format!("Weibull law of shape {shape}, with bounds that are each one-sided at {level}:"));
    table.columns[0].clear();
    view.table(table.select(|name, has_value| has_value || name == "upper" && bounds.bound == Bound::Upper));
    view.text("The shape is assumed. If it is too large, the bounds flatter the ages below those tested; if too small, those above.");
    view
}
