//! The flags that every command takes.

use lifedist_core::internal::{DEFAULT_LEVEL, DEFAULT_SIGNIFICANCE};
use lifedist_core::random::DEFAULT_SEED;
use lifedist_report::Format;

use crate::failure::{Failure, Result};
use crate::parse::probability;

const HEADING: &str = "Options of every command";

#[derive(clap::Args, Debug)]
pub struct Settings {
    /// Print one JSON object, at full precision
    #[arg(long, global = true, help_heading = HEADING)]
    json: bool,
    /// Print the main table as CSV
    #[arg(long, global = true, help_heading = HEADING)]
    csv: bool,
    /// Print the tables as Markdown
    #[arg(long, global = true, help_heading = HEADING)]
    markdown: bool,
    /// Print the tables as LaTeX
    #[arg(long, global = true, help_heading = HEADING)]
    latex: bool,
    /// The confidence level of intervals
    #[arg(long, global = true, default_value_t = DEFAULT_LEVEL, value_parser = probability, help_heading = HEADING)]
    pub level: f64,
    /// The significance of tests [default: 0.05; a study takes a list]
    #[arg(long, global = true, value_delimiter = ',', value_parser = probability, help_heading = HEADING)]
    significance: Vec<f64>,
    /// The seed of every random result
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_SEED, help_heading = HEADING)]
    pub seed: u64,
    /// How many threads to use, which changes no result [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = HEADING)]
    pub threads: Option<u16>,
    /// Add a model, such as 'chen: S = exp(lambda*(1 - exp(t^beta)))', or those in @FILE; may be repeated
    // It is read before the other flags, which may name the model; see `definitions`.
    #[arg(long, global = true, value_name = "TEXT", help_heading = HEADING)]
    define: Vec<String>,
}

impl Settings {
    pub fn check(&self) -> Result<()> {
        if [self.json, self.csv, self.markdown, self.latex].iter().filter(|&&asked| asked).count() > 1 {
            return Err(Failure::usage("give only one of --json, --csv, --markdown and --latex"));
        }
        Ok(())
    }

    pub fn format(&self) -> Format {
        let asked = [
            (self.json, Format::Json),
            (self.csv, Format::Csv),
            (self.markdown, Format::Markdown),
            (self.latex, Format::Latex),
        ];
        asked.into_iter().find_map(|(asked, format)| asked.then_some(format)).unwrap_or(Format::Text)
    }

    /// Refuses a format that is not among those `allowed`, for this `reason`.
    pub fn allow_only(&self, allowed: &[Format], reason: &str) -> Result<()> {
        let is_allowed = self.format() == Format::Text || allowed.contains(&self.format());
        if is_allowed { Ok(()) } else { Err(Failure::usage(reason)) }
    }

    pub fn significance(&self) -> Result<f64> {
        match self.significance[..] {
            [] => Ok(DEFAULT_SIGNIFICANCE),
            [significance] => Ok(significance),
            _ => Err(Failure::usage("--significance takes one value here; only a study takes several")),
        }
    }

    pub fn significances(&self) -> &[f64] {
        &self.significance
    }
}
