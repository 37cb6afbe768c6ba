//! `lifedist report`.

use std::path::PathBuf;

use serde_json::json;

use crate::failure::{Failure, Result};
use crate::flags::{EstimateFlags, Intervals, LifetimesOrSystems, PROCESS, PowerLawFlags, Ranking, Settings};
use crate::output::{tell_notes, write_to};
use crate::parse::{costs, count};
use crate::report::{self, Page};
use crate::views::counts;
use crate::views::written::{self, Read};

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  lifedist report @bearing-cage --costs 1,20 -o cage.html\n  \
    lifedist report @boeing --window 1000 -o fleet.html")]
#[command(mut_arg("life", |life| life.default_value("0.01,0.05,0.1,0.5")))]
pub struct Arguments {
    /// The HTML page to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    ranking: Ranking,
    #[command(flatten)]
    estimates: EstimateFlags,
    /// The number of refits behind bootstrap p-values and intervals [default: 999 for the tests of
    /// up to 2000 units, 1999 for --interval bootstrap]
    #[arg(long, value_name = "B", value_parser = count)]
    bootstrap: Option<u64>,
    /// The costs of a planned replacement and of a failure [default: a range of ratios]
    #[arg(long, value_name = "PLANNED,FAILURE", value_parser = costs, conflicts_with = "of_process")]
    costs: Option<(f64, f64)>,
    /// Taken only to be refused with advice, since the other commands have it.
    #[arg(long, value_name = "COL", hide = true)]
    group_by: Option<String>,
    #[command(flatten)]
    input: LifetimesOrSystems,
    #[command(flatten, next_help_heading = PROCESS)]
    process: PowerLawFlags,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<()> {
    if arguments.group_by.is_some() {
        return Err(Failure::usage(
            "a report covers one sample, so it has no --group-by; give each group a file of its own, or \
             pass --group-by to compare, test or plot",
        ));
    }
    let (input, output) = (&arguments.input, arguments.output.as_path());
    written::check(&input.lifetime.source.file, output, settings)?;
    let mut file = input.open(false)?;
    let mut page = Page::new(input.name());
    let read = if file.is_process {
        if arguments.costs.is_some()
            || !arguments.estimates.at.is_empty()
            || arguments.estimates.interval.is_some()
        {
            return Err(Failure::usage(
                "--costs, --at and --interval are for lifetimes, not for repairable systems",
            ));
        }
        let (systems, remarks) = input.histories(&mut file.bytes)?;
        page.warn(remarks.warnings);
        report::of_process(
            &mut page,
            &systems,
            &remarks.notes,
            &arguments.process,
            &input.time_label(),
            settings,
        )?;
        Read::Systems(counts::systems_json(&systems))
    } else {
        if arguments.process != PowerLawFlags::default() {
            return Err(Failure::usage(
                "the file was read as lifetimes; pass --process for repairable systems",
            ));
        }
        let Arguments { estimates, bootstrap, ranking, .. } = arguments;
        let wanted = estimates.with(Intervals::new(estimates.interval, *bootstrap, ranking.method)?);
        let data = input.lifetime.read_from(&mut file.bytes)?;
        tell_notes(&data.remarks.notes);
        page.warn(data.remarks.warnings.iter().cloned().chain(file.doubt));
        let request = report::Request {
            ranking,
            wanted,
            test_refits: *bootstrap,
            costs: arguments.costs,
            time_label: input.time_label(),
        };
        report::of_lifetimes(&mut page, &data, &request, settings)?;
        Read::Sample(counts::sample_json(&data.sample))
    };
    let html = page.html(&command_line(), settings.seed);
    write_to(Some(output), |out| out.write_all(html.as_bytes()))?;
    written::show(output, json!({"findings": page.summary}), read, page.warnings, settings)
}

/// The command of this process, as a POSIX shell would take it.
fn command_line() -> String {
    let word = |argument: std::ffi::OsString| {
        let word = argument.to_string_lossy();
        let is_plain =
            !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "@%+=:,./-_".contains(c));
        if is_plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    std::env::args_os().skip(1).map(word).fold("lifedist".into(), |line, word| format!("{line} {word}"))
}
