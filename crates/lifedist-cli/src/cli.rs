//! The command line, and what each outcome means for the exit status.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    check, compare, data, describe, eval, fit, forecast, merge, modes, plan, plot, process, read, regress,
    report, sample, stress_strength, study, test, weibayes,
};
use crate::failure::{Failure, Result};
use crate::flags::Settings;
use crate::{definitions, output};

/// Fit, test and compare lifetime laws on failure data
#[derive(Parser)]
#[command(name = "lifedist", version, after_help = "Example:\n  lifedist compare @bearing-cage")]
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

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    match definitions::load().and_then(|()| execute(Cli::parse())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            if let Failure::AllFailed { reasons, .. } = &failure {
                output::tell_warnings(reasons);
            }
            match &failure {
                Failure::Definition(..) => output::tell_lines("error", &failure.to_string()),
                _ => output::tell("error", &failure.to_string()),
            }
            ExitCode::from(if matches!(failure, Failure::Usage(_) | Failure::Definition(..)) { 2 } else { 1 })
        }
    }
}

fn execute(Cli { command, settings }: Cli) -> Result<()> {
    settings.apply()?;
    if matches!(
        command,
        Command::Fit(_)
            | Command::Test(_)
            | Command::Regress(_)
            | Command::Modes(_)
            | Command::Plan(_)
            | Command::Forecast(_)
    ) {
        definitions::note_if_unused();
    }
    let view = match command {
        Command::Fit(arguments) => fit::run(&arguments, &settings)?,
        Command::Compare(arguments) => compare::run(&arguments, &settings)?,
        Command::Test(arguments) => test::run(&arguments, &settings)?,
        Command::Regress(arguments) => regress::run(&arguments, &settings)?,
        Command::Modes(arguments) => modes::run(&arguments, &settings)?,
        Command::Weibayes(arguments) => weibayes::run(&arguments, &settings)?,
        Command::Plan(arguments) => plan::run(&arguments, &settings)?,
        Command::Forecast(arguments) => forecast::run(&arguments, &settings)?,
        Command::Describe(arguments) => describe::run(&arguments, &settings)?,
        Command::Eval(arguments) => eval::run(&arguments, &settings)?,
        Command::StressStrength(arguments) => stress_strength::run(&arguments, &settings)?,
        Command::Process(arguments) => process::run(&arguments, &settings)?,
        Command::Check(arguments) => check::run(&arguments)?,
        Command::Models => lifedist_report::view::models(&definitions::catalogue().all()),
        Command::Plot(arguments) => return plot::run(&arguments, &settings),
        Command::Read(arguments) => return read::run(&arguments, &settings),
        Command::Report(arguments) => return report::run(&arguments, &settings),
        Command::Sample(arguments) => return sample::run(&arguments, &settings),
        Command::Study(arguments) => return study::run(&arguments, &settings),
        Command::Merge(arguments) => return merge::run(&arguments, &settings),
        Command::Data(arguments) => return data::run(&arguments, &settings),
        Command::Completions { shell } => {
            settings.allow_only(&[], "a completion script has no other format")?;
            // clap_complete panics on a closed pipe, so the script is gathered first.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lifedist", &mut script);
            return Ok(std::io::stdout().write_all(&script)?);
        }
    };
    output::show(&view, settings.format(), None)
}
