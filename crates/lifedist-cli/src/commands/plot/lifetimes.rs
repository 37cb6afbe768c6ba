//! Reads and fits the lifetimes of a plot.

use lifedist_core::Sample;
use rayon::prelude::*;
use serde_json::json;

use super::Arguments;
use crate::failure::{Failure, Result};
use crate::flags::{Opened, Settings};
use crate::input::quoted;
use crate::output::{tell, tell_notes};
use crate::plot::{Figure, Group, Kind, SERIES, Scene};
use crate::views::counts;
use crate::views::written::Read;

/// Boxes and violins have a row each, so they need no colours to tell them apart.
const MOST_ROWS: usize = 40;

pub fn figure(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    settings: &Settings,
) -> Result<(Figure, Read)> {
    if file.is_process {
        return Err(Failure::usage(
            "the file holds repairable systems, by its `system` column or by a flag; use --kind mcf or --kind \
             duane, or pass --lifetimes if each row is the lifetime of a unit",
        ));
    }
    let estimators = arguments.estimators(kind)?;
    let band = arguments.band(settings)?;
    let mut warnings = Vec::from_iter(file.doubt.take());
    let samples = samples(arguments, kind, file, &mut warnings)?;
    let group_json =
        |(name, sample): &(_, Sample)| json!({"group": name, "data": counts::sample_json(sample)});
    let read = match &samples[..] {
        [(None, sample)] => Read::Sample(counts::sample_json(sample)),
        groups => Read::Groups(groups.iter().map(group_json).collect()),
    };
    let (mut groups, mut unfitted) = (Vec::new(), Vec::new());
    for (name, sample) in samples {
        let mut group = Group { name, sample, fits: Vec::new() };
        tell("note", &group.labelled(&counts::of_sample(&group.sample)));
        let fits: Vec<_> = estimators.par_iter().map(|estimator| estimator.fit(&group.sample)).collect();
        for (estimator, fit) in estimators.iter().zip(fits) {
            match fit {
                Ok(fit) => group.fits.push(fit),
                Err(cause) => {
                    unfitted.push(group.labelled(&format!("{} is not drawn: {cause}", estimator.model())))
                }
            }
        }
        groups.push(group);
    }
    if !estimators.is_empty() && groups.iter().all(|group| group.fits.is_empty()) {
        let remedy = if kind.needs_model() { "" } else { "; --model none draws the data alone" };
        return Err(Failure::Data(format!("{}{remedy}", unfitted.join("; "))));
    }
    let (paper, profiled) = (arguments.paper, arguments.quantity.clone());
    let scene = Scene {
        groups,
        time_label: arguments.input.time_label(),
        level: settings.level,
        band,
        paper,
        profiled,
    };
    let mut figure = kind.figure(&scene)?;
    figure.warnings.extend(warnings.into_iter().chain(unfitted));
    Ok((figure, read))
}

fn samples(
    arguments: &Arguments,
    kind: Kind,
    file: &mut Opened,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Option<String>, Sample)>> {
    let input = &arguments.input.lifetime;
    let Some(column) = &arguments.group_by else {
        let data = input.read_from(&mut file.bytes)?;
        tell_notes(&data.remarks.notes);
        warnings.extend(data.remarks.warnings);
        return Ok(vec![(None, data.sample)]);
    };
    let data = input.read_groups_from(&mut file.bytes, column)?;
    tell_notes(&data.remarks.notes);
    warnings.extend(data.remarks.warnings);
    let (found, most) =
        (data.groups.len(), if matches!(kind, Kind::Box | Kind::Violin) { MOST_ROWS } else { SERIES });
    if found > most {
        return Err(Failure::Data(format!(
            "there are {found} groups, and this plot can tell only {most} apart"
        )));
    }
    let mut samples = Vec::new();
    for (name, sample) in data.groups {
        match sample {
            Ok(sample) => samples.push((Some(name), sample)),
            Err(cause) => warnings.push(format!("group {} is not drawn: {cause}", quoted(&name))),
        }
    }
    if samples.is_empty() { Err(Failure::Data(warnings.join("; "))) } else { Ok(samples) }
}
