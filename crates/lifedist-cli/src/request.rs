//! A command line that has been read, and the command that it leads to.

use std::ffi::OsString;
use std::path::Path;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use lifedist_models::Catalogue;
use lifedist_report::{Format, view};

use crate::commands::{
    check, compare, data, describe, eval, fit, forecast, merge, modes, plan, plot, process, read, regress,
    report, sample, stress_strength, study, test, weibayes,
};
use crate::context::Context;
use crate::definitions::Names;
use crate::failure::Result;
use crate::host::Host;
use crate::output::is_standard_output;
use crate::overview::with_overview;
use crate::product::Product;
use crate::settings::Settings;

/// Fit, test and compare lifetime laws on failure data
#[derive(Parser)]
#[command(
    name = "lifedist",
    version,
    after_help = "`lifedist COMMAND --help` describes one command.\n\nExample:\n  lifedist compare @bearing-cage"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Fit one model, with intervals on its parameters and lives
    Fit(fit::Arguments),
    /// Rank several models, and show the best fit
    Compare(compare::Arguments),
    /// Fit one model and test whether the data reject it
    Test(test::Arguments),
    /// Relate life to stresses or groups, and predict it at the conditions of use
    Regress(regress::Arguments),
    /// Draw the data and fitted models, to SVG or PNG
    Plot(plot::Arguments),
    /// Write a whole analysis as one HTML page
    Report(report::Arguments),
    /// Fit competing failure modes, and find which one to fix
    Modes(modes::Arguments),
    /// Bound lives from few or no failures, with an assumed Weibull shape
    Weibayes(weibayes::Arguments),
    /// Find the units or the time that demonstrate a goal
    Plan(plan::Arguments),
    /// Predict the failures among the units that are now running
    Forecast(forecast::Arguments),
    /// Summarise a sample and estimate its survival curve without a model
    Describe(describe::Arguments),
    /// Print the rows of a file as they are understood, as CSV
    Read(read::Arguments),
    /// Show the moments, probabilities and lives of a given law
    Eval(eval::Arguments),
    /// Draw random lifetimes from a law
    Sample(sample::Arguments),
    /// Find the chance that a random strength exceeds a random stress
    StressStrength(stress_strength::Arguments),
    /// Fit the power-law process to the failures of repairable systems
    Process(process::Arguments),
    /// Simulate how estimators and tests behave on a law
    Study(study::Arguments),
    /// Join the shards of a study
    Merge(merge::Arguments),
    /// Examine a law that is written as text: its validity, parameters and hazard
    Check(check::Arguments),
    /// List the models
    #[command(after_help = "Example:\n  lifedist models --json")]
    Models,
    /// List the bundled data sets, or print one
    Data(data::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  lifedist completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Every command, with its flags and their help.
pub fn interface() -> clap::Command {
    with_overview(Cli::command())
}

pub struct Request {
    cli: Cli,
    catalogue: Catalogue,
    uses_definition: bool,
}

impl Request {
    /// Reads the `words` that follow the name of the program. They may use the `names`.
    pub fn parse(words: &[OsString], mut names: Names) -> Result<Self> {
        names.define_from(words)?;
        let catalogue = names.catalogue.clone();
        let line = ["lifedist".into()].into_iter().chain(words.iter().cloned());
        let (matches, uses_definition) = names.lend_to(|| interface().try_get_matches_from(line));
        let cli = Cli::from_arg_matches_mut(&mut matches?)?;
        cli.settings.check()?;
        Ok(Self { cli, catalogue, uses_definition })
    }

    /// How many threads were asked for. The caller makes the pool.
    pub fn threads(&self) -> Option<usize> {
        self.cli.settings.threads.map(usize::from)
    }

    pub(crate) fn format(&self) -> Format {
        match (&self.cli.command, self.cli.settings.format()) {
            (Command::Read(_), Format::Text) => Format::Csv,
            (_, format) => format,
        }
    }

    /// The file that is to hold the product. The command checks it before the work, and the caller writes it.
    pub fn output_file(&self) -> Option<&Path> {
        let output = match &self.cli.command {
            Command::Plot(arguments) => Some(arguments.output.as_path()),
            Command::Report(arguments) => Some(arguments.output.as_path()),
            Command::Sample(arguments) => arguments.output.as_deref(),
            Command::Study(arguments) => arguments.output.as_deref(),
            Command::Merge(arguments) => arguments.output.as_deref(),
            _ => None,
        };
        output.filter(|file| !is_standard_output(file))
    }

    pub fn run(&self, host: &dyn Host) -> Result<Product> {
        let Cli { command, settings } = &self.cli;
        let context = &Context { settings, catalogue: &self.catalogue, host };
        let has_default_model = matches!(
            command,
            Command::Fit(_)
                | Command::Test(_)
                | Command::Regress(_)
                | Command::Modes(_)
                | Command::Plan(_)
                | Command::Forecast(_)
        );
        if has_default_model && !self.uses_definition {
            context.note_unused_definition();
        }
        Ok(match command {
            Command::Fit(arguments) => Product::View(fit::run(arguments, context)?),
            Command::Compare(arguments) => Product::View(compare::run(arguments, context)?),
            Command::Test(arguments) => Product::View(test::run(arguments, context)?),
            Command::Modes(arguments) => Product::View(modes::run(arguments, context)?),
            Command::Weibayes(arguments) => Product::View(weibayes::run(arguments, context)?),
            Command::Plan(arguments) => Product::View(plan::run(arguments, context)?),
            Command::Forecast(arguments) => Product::View(forecast::run(arguments, context)?),
            Command::Describe(arguments) => Product::View(describe::run(arguments, context)?),
            Command::Read(arguments) => Product::View(read::run(arguments, context)?),
            Command::Eval(arguments) => Product::View(eval::run(arguments, context)?),
            Command::StressStrength(arguments) => Product::View(stress_strength::run(arguments, context)?),
            Command::Process(arguments) => Product::View(process::run(arguments, context)?),
            Command::Merge(arguments) => Product::View(merge::run(arguments, context)?),
            Command::Check(arguments) => Product::View(check::run(arguments, context)?),
            Command::Models => Product::View(view::models(&self.catalogue.all())),
            Command::Plot(arguments) => {
                Product::Document(plot::run(arguments, context, self.uses_definition)?)
            }
            Command::Report(arguments) => Product::Document(report::run(arguments, context)?),
            Command::Sample(arguments) => Product::Draws(sample::run(arguments, context)?),
            Command::Regress(arguments) => regress::run(arguments, context)?,
            Command::Study(arguments) => study::run(arguments, context)?,
            Command::Data(arguments) => data::run(arguments, context)?,
            Command::Completions { shell } => {
                settings.allow_only(&[], "a completion script has no other format")?;
                // clap_complete panics on a closed pipe, so the script is gathered first.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut interface(), "lifedist", &mut script);
                Product::Script(script)
            }
        })
    }
}
