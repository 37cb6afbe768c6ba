//! Rows with the effect of their covariates taken out, so that they form one sample.

use lifedist_core::{Law, Sample, SampleBuilder};

use crate::Result;
use crate::regression::equation::Equation;
use crate::regression::experiment::Experiment;
use crate::regression::likelihood::{Kind, Likelihood, Stepped};
use crate::regression::units::Units;

/// The times over the factor by which the effect with the coordinates `z` multiplies each life. Of
/// each kind of row, at most `most` stand for the rest.
pub fn rescaled(all: &Likelihood, units: &Units, z: &[f64], most: usize) -> Result<Sample> {
    let mut sample = SampleBuilder::new();
    // A row whose times have rounded together or overflowed can be spared in a rough sample.
    let mut push = |row: Option<lifedist_core::Row>| row.map(|row| sample.push(row));
    match &all.kind {
        Kind::Rows(rows) => {
            let mut blocks = all.blocks.iter().peekable();
            for class in &rows.classes {
                // A survivor says less about the law than a failure does.
                let has_survived =
                    units.row(rows.order[class.start] as usize).lifetime.bounds().1.is_infinite();
                let stride = class.len().div_ceil(if has_survived { most.div_ceil(2) } else { most });
                for index in class.clone().step_by(stride) {
                    while blocks.next_if(|block| block.rows.end <= index).is_some() {}
                    let Some(block) = blocks.peek() else { break };
                    let (row, (own, offset)) = (
                        units.row(rows.order[index] as usize),
                        all.matrices[0].row(block, index - block.rows.start),
                    );
                    let factor = (-own.zip(z).fold(offset, |sum, (entry, z)| sum + entry * z)).exp();
                    push(row.with_count(row.count.saturating_mul(stride as u64)).map(|t| t * factor));
                }
            }
        }
        Kind::Stepped(stepped) => {
            let rates = Stepped::rates(all, z);
            for (row, &first) in units.rows().zip(&units.places) {
                push(row.map(|t| stepped.steps.exposure(first, &rates, t)));
            }
        }
        Kind::Partial(_) => {}
    }
    Ok(sample.build()?)
}

/// Up to `most` rows, each moved to the time at which `common` has the probability that its own law at `z` has.
pub fn matched(
    experiment: &Experiment,
    units: &Units,
    equation: &Equation,
    z: &[f64],
    common: &Law,
    most: usize,
) -> Result<Sample> {
    let mut sample = SampleBuilder::new();
    for k in (0..units.len()).step_by(units.len().div_ceil(most)) {
        let own = equation.law(z, &equation.site(&experiment.covariates.values, units.places[k]))?;
        let row =
            units.row(k).map(|t| own.ln_tails(t).and_then(|tails| common.time_at(tails)).unwrap_or(f64::NAN));
        row.map(|row| sample.push(row));
    }
    Ok(sample.build()?)
}
