//! The flags of each command, from which Python takes its keywords and their help.

use std::any::TypeId;
use std::path::PathBuf;

use clap::{Arg, ArgAction};
use lifedist_core::Law;
use lifedist_estimate::regression::Conditions;
use lifedist_input::Date;
use pyo3::prelude::*;

/// A result has every format, so these are methods of it and not keywords.
const FORMATS: [&str; 4] = ["json", "csv", "markdown", "latex"];

#[pyclass(frozen, get_all, module = "lifedist._native")]
pub struct Flag {
    /// Its keyword first, and then any others that mean the same.
    keywords: Vec<String>,
    /// As it is written on a command line, such as `--group-by` or `-n`.
    word: String,
    /// What it takes; see `kind`.
    kind: &'static str,
    repeats: bool,
    /// How the help shows its value, such as `K/N`.
    form: String,
    choices: Vec<String>,
    default: String,
    heading: String,
    help: String,
}

/// Each command with its flags.
#[pyfunction]
pub fn flags() -> Vec<(String, Vec<Flag>)> {
    let mut interface = lifedist_cli::interface().disable_help_subcommand(true);
    interface.build();
    let is_keyword = |flag: &&Arg| {
        !(flag.is_positional() || flag.get_id() == "help" || FORMATS.contains(&flag.get_id().as_str()))
    };
    let command = |command: &clap::Command| {
        (command.get_name().into(), command.get_arguments().filter(is_keyword).map(describe).collect())
    };
    interface.get_subcommands().map(command).collect()
}

fn describe(flag: &Arg) -> Flag {
    let short = flag.get_short().map(String::from).unwrap_or_default();
    let names =
        [flag.get_long().unwrap_or(&short)].into_iter().chain(flag.get_all_aliases().unwrap_or_default());
    let form = flag.get_value_names().and_then(<[_]>::first).map(ToString::to_string).unwrap_or_default();
    let kind = kind(flag, &form);
    let defaults =
        flag.get_default_values().iter().filter(|_| kind != "switch" && !flag.is_hide_default_value_set());
    let choices = flag.get_possible_values().into_iter().filter(|_| kind == "text");
    Flag {
        keywords: names.map(|name| name.replace('-', "_")).collect(),
        word: flag.get_long().map_or(format!("-{short}"), |long| format!("--{long}")),
        kind,
        repeats: matches!(flag.get_action(), ArgAction::Append),
        form,
        choices: choices.map(|choice| choice.get_name().into()).collect(),
        default: Vec::from_iter(defaults.map(|value| value.to_string_lossy())).join(","),
        heading: flag.get_help_heading().unwrap_or_default().into(),
        help: flag.get_help().filter(|_| !flag.is_hide_set()).map(ToString::to_string).unwrap_or_default(),
    }
}

fn kind(flag: &Arg, form: &str) -> &'static str {
    let is = |types: &[TypeId]| types.iter().any(|known| flag.get_value_parser().type_id() == *known);
    match flag.get_id().as_str() {
        _ if !flag.get_action().takes_values() => "switch",
        "model" | "models" | "fit" | "against" | "define" => "model",
        _ if form == "COL" => "column",
        _ if form == "COL,..." => "label",
        _ if is(&[TypeId::of::<Conditions>()]) => "conditions",
        _ if form.contains('=') => "assignments",
        _ if is(&[TypeId::of::<bool>()]) => "bool",
        _ if is(&[TypeId::of::<f64>()]) => "float",
        _ if is(&[TypeId::of::<u64>(), TypeId::of::<usize>(), TypeId::of::<u16>()]) => "int",
        _ if is(&[TypeId::of::<(f64, f64)>(), TypeId::of::<(u64, u64)>()]) => "pair",
        _ if is(&[TypeId::of::<Date>()]) => "date",
        _ if is(&[TypeId::of::<Law>()]) => "law",
        "steps" => "data",
        _ if is(&[TypeId::of::<PathBuf>()]) => "path",
        "failure_code" | "unknown_mode" | "system" | "sheet" => "label",
        _ => "text",
    }
}
