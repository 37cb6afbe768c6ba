//! `lifedist data`.

use lifedist_core::internal::unknown_name;
use serde_json::json;

use crate::failure::{Failure, Result};
use crate::flags::Settings;
use crate::input::bundled::DATA_SETS;
use crate::output::{Format, Table, View, cells, tell, write_to};

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Any command reads a bundled data set as @NAME.\n\nExample:\n  lifedist data bearing-cage"
)]
pub struct Arguments {
    /// The data set to print as CSV
    name: Option<String>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<()> {
    let Some(name) = &arguments.name else {
        let table = Table::new(
            ["name", "description", "credit"],
            DATA_SETS.iter().map(|set| cells![set.name, set.description, set.credit]),
        );
        let mut view = View::new(json!({"data_sets": table.json()}), table);
        DATA_SETS.iter().for_each(|set| {
            view.text(format!("@{}\n  {}\n  Credit: {}", set.name, set.description, set.credit))
        });
        return view.show(settings.format(), None);
    };
    settings.allow_only(&[Format::Csv, Format::Json], "a data set is written as CSV or JSON")?;
    let name = name.trim_start_matches('@');
    let unknown = || Failure::usage(unknown_name("data set", name, DATA_SETS.iter().map(|set| set.name)));
    let set = DATA_SETS.iter().find(|set| set.name == name).ok_or_else(unknown)?;
    if settings.format() == Format::Json {
        let json =
            json!({"name": set.name, "description": set.description, "credit": set.credit, "csv": set.csv});
        return View::new(json, Table::default()).show(Format::Json, None);
    }
    tell("credit", set.credit);
    write_to(None, |out| out.write_all(set.csv.as_bytes()))
}
