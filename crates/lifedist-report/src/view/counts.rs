//! How much was read.

use lifedist_core::Sample;
use lifedist_process::History;
use serde_json::{Value, json};

use crate::output::{Block, Pass, plural};

fn kinds(sample: &Sample) -> [u64; 5] {
    let (exact, right, left) = (sample.exact(), sample.right_censored(), sample.left_censored());
    [exact.total(), right.total(), left.total(), sample.interval_censored().total(), sample.entries().total()]
        .map(|total| total as u64)
}

/// A sentence on how many units of each kind there are.
pub fn of_sample(sample: &Sample) -> String {
    let [exact, right, left, interval, late] = kinds(sample);
    let inexact = if left + interval > 0 {
        format!(" ({exact} exact, {left} left-censored, {interval} interval-censored)")
    } else {
        String::new()
    };
    let late = if late > 0 { format!("; {late} with an entry age") } else { String::new() };
    let truncated = sample.truncation_windows().total();
    let truncated = if truncated > 0.0 { format!("; {truncated} right-truncated") } else { String::new() };
    format!(
        "Read {}: {}{inexact} and {}{late}{truncated}.",
        plural(sample.size(), "unit"),
        plural(sample.failures(), "failure"),
        plural(right, "survivor")
    )
}

/// The `blocks` of a result, after one that says how many units it rests on.
pub fn headed(sample: &Sample, blocks: Vec<Block>) -> Pass<'static, Block> {
    Box::new(std::iter::once(Block::Text(of_sample(sample))).chain(blocks))
}

pub fn sample_json(sample: &Sample) -> Value {
    let [exact, right, left, interval, _] = kinds(sample);
    json!({"n": sample.size(), "exact": exact, "right": right, "left": left, "interval": interval})
}

pub fn failures(systems: &[History]) -> u64 {
    systems.iter().map(|system| system.times().len() as u64).sum()
}

/// A sentence on how many systems and failures there are.
pub fn of_systems(systems: &[History]) -> String {
    let (failures, count) = (failures(systems), systems.len() as u64);
    format!("Read {} of {}.", plural(failures, "failure"), plural(count, "repairable system"))
}

pub fn systems_json(systems: &[History]) -> Value {
    json!({"systems": systems.len(), "failures": failures(systems)})
}

/// The failures that a plot draws apart. Those that are counted for one period share their age.
pub fn steps(systems: &[History]) -> f64 {
    systems.iter().map(|system| system.times().chunk_by(|a, b| a == b).count() as f64).sum()
}
