//! The groups of a file without a model, and the test of whether they differ.

use lifedist_core::internal::FEW_EXPECTED;
use std::collections::BTreeMap;

use lifedist_core::internal::CovariateValues;
use lifedist_core::nonparametric::LogRank;
use lifedist_core::{Observations, Sample};
use lifedist_input::Groups;
use serde_json::{Value, json};

use super::{describe, groups};
use crate::error::Result;
use crate::options::Options;
use crate::output::{Draft, Table, View, cells};

/// What [`describe`] gives for each group, and the log-rank test of whether they have one curve.
///
/// `strata` are the same rows with the groups as their first covariate. The test then compares only
/// units that share their other covariates.
pub fn describe_groups(data: &Groups, strata: Option<&Observations>, options: &Options) -> Result<View> {
    Ok(groups(data, options, describe)?.followed_by(log_rank(data, strata, options)?))
}

fn log_rank(data: &Groups, strata: Option<&Observations>, options: &Options) -> Result<Draft> {
    let mut view = Draft::default();
    let (names, test) = match strata {
        Some(rows) => stratified(rows)?,
        None => {
            let (names, samples): (Vec<String>, Vec<&Sample>) = data
                .groups
                .iter()
                .filter_map(|(name, sample)| Some((name.clone(), sample.as_ref().ok()?)))
                .unzip();
            (names, LogRank::new(samples))
        }
    };
    let test = match test {
        Ok(test) => test,
        Err(cause) => {
            view.notes.push(format!("there is no log-rank test: {cause}"));
            view.json.insert("log_rank", Value::Null);
            return Ok(view);
        }
    };
    let rows = names.into_iter().zip(test.observed.iter().zip(&test.expected));
    let table = Table::new(
        ["group", "observed", "expected"],
        rows.map(|(name, (&observed, &expected))| cells![name, observed as u64, expected]),
    );
    let within = strata.map(|rows| Vec::from_iter(rows.names().skip(1)));
    let json = json!({"statistic": test.statistic, "df": test.df, "p_value": test.p_value, "strata": within, "groups": table.json()});
    view.json.insert("log_rank", json);
    let verdict = if test.p_value <= options.significance {
        "The groups differ"
    } else {
        "The groups are not shown to differ"
    };
    let within = within.map_or(String::new(), |names| format!(" within each {}", names.join(" and ")));
    view.text(format!(
        "{verdict}{within}. {test}. The failures of each, and those expected if all had one curve:"
    ));
    view.table(table);
    if test.is_rough() {
        view.notes.push(format!(
            "a group is expected to have under {FEW_EXPECTED} failures, so the log-rank p-value is rough"
        ));
    }
    Ok(view)
}

/// The names of the groups, and their test within the strata.
fn stratified(data: &Observations) -> Result<(Vec<String>, lifedist_core::Result<LogRank>)> {
    let covariates = data.names().map(|name| data.covariate(name)).collect::<Result<Vec<_>, _>>()?;
    let (mut names, mut strata) =
        (Vec::<String>::new(), BTreeMap::<Vec<String>, BTreeMap<usize, Vec<usize>>>::new());
    let mut known = std::collections::HashMap::new();
    for place in 0..data.rows().len() {
        // A missing value is a level of its own, as it is a group of its own.
        let mut labels = covariates.iter().map(|covariate| {
            match &***covariate {
                CovariateValues::Numbers(values) => {
                    Some(values[place]).filter(|value| !value.is_nan()).map(|value| value.to_string())
                }
                CovariateValues::Labels(labels) => labels.names.get(labels.codes[place] as usize).cloned(),
            }
            .unwrap_or("(blank)".into())
        });
        let group = *known.entry(labels.next().unwrap_or_default()).or_insert_with_key(|name: &String| {
            names.push(name.clone());
            names.len() - 1
        });
        strata.entry(labels.collect()).or_default().entry(group).or_default().push(place);
    }
    let sample = |places: Vec<usize>| Sample::new(places.into_iter().map(|place| data.rows()[place])).ok();
    let built = |groups: BTreeMap<usize, Vec<usize>>| {
        BTreeMap::from_iter(groups.into_iter().filter_map(|(group, places)| Some((group, sample(places)?))))
    };
    let strata = Vec::from_iter(strata.into_values().map(built));
    // One more than the test takes is enough for it to refuse them.
    let size = names.len().min(LogRank::MOST_GROUPS + 1);
    let test = LogRank::stratified(&Vec::from_iter(
        strata.iter().map(|groups| (0..size).map(|group| groups.get(&group)).collect()),
    ));
    Ok((names, test))
}
