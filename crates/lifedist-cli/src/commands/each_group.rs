//! Runs a command on the sample of a file, or on each of its groups.

use lifedist_core::Sample;
use rayon::prelude::*;

use crate::failure::{Failure, Result};
use crate::flags::GroupedInput;
use crate::output::{Block, View, tell};
use crate::views::{counts, groups};
use crate::warnings::with_remarks;

pub fn each_group(input: &GroupedInput, command: impl Fn(&Sample) -> Result<View> + Sync) -> Result<View> {
    let with_counts = |sample: &Sample| {
        let mut view = command(sample)?;
        view.blocks.insert(0, Block::Text(counts::of_sample(sample)));
        Ok(view)
    };
    let Some(column) = &input.group_by else {
        let data = input.lifetimes.read()?;
        return with_remarks(data.remarks, || {
            with_counts(&data.sample).inspect_err(|_| tell("note", &counts::of_sample(&data.sample)))
        });
    };
    let data = input.lifetimes.read_groups(column)?;
    let outcome = |(name, sample): (String, Result<Sample, _>)| {
        (name, sample.map_err(Failure::from).and_then(|sample| with_counts(&sample)))
    };
    with_remarks(data.remarks, || groups::view(data.groups.into_par_iter().map(outcome).collect()))
}
