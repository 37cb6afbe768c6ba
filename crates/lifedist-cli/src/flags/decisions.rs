//! The flags that `modes` and `forecast` share with `plot` and `report`.

use std::path::PathBuf;

use lifedist_estimate::Estimator;
use lifedist_field::{Forecaster, ModeAnalyser};
use lifedist_report::{Document, Options, Plot};

use super::{LifetimeInput, with_fixed};
use crate::context::Context;
use crate::definitions;
use crate::failure::{Failure, Result};
use crate::output::{check_writable, is_png, is_standard_output, refuse_overwriting};
use crate::parse::{assignment, positive};

const MODES: &str = "Failure modes";
const FORECAST: &str = "Forecast";

#[derive(clap::Args, Debug)]
pub struct ModeFlags {
    /// Column of the modes of failure [default: mode]
    #[arg(long, value_name = "COL", help_heading = MODES)]
    pub mode: Option<String>,
    /// The model of one mode, as in seal=lognormal, or with a parameter held, seal=weibull:shape=2; may be repeated
    #[arg(long, value_name = "MODE=MODEL", value_parser = model_of, help_heading = MODES)]
    model_of: Vec<(String, Estimator)>,
    /// Values of that column for a failure whose mode is not known, besides an empty cell and `unknown`
    #[arg(long, value_name = "CODE", value_delimiter = ',', allow_negative_numbers = true, help_heading = MODES)]
    pub unknown_mode: Vec<String>,
}

fn model_of(text: &str) -> Result<(String, Estimator)> {
    let (mode, model) = text.split_once('=').ok_or(Failure::usage("it must have the form mode=model"))?;
    let (model, fixed) = model.split_once(':').unwrap_or((model, ""));
    let fixed =
        fixed.split_terminator(',').map(assignment).collect::<Result<Vec<_>, _>>().map_err(Failure::Usage)?;
    Ok((mode.trim().into(), with_fixed(&definitions::model(model.trim())?, &fixed)?))
}

impl ModeFlags {
    /// The column of the modes, and its codes for an unknown one.
    pub fn column(&self) -> (Option<&str>, &[String]) {
        (self.mode.as_deref(), &self.unknown_mode)
    }

    pub fn is_set(&self) -> bool {
        self.mode.is_some() || !self.model_of.is_empty() || !self.unknown_mode.is_empty()
    }

    pub fn analyser(&self) -> ModeAnalyser {
        let with = |analyser: ModeAnalyser, (mode, own): &(String, Estimator)| {
            analyser.with_estimator_of(mode, own.clone())
        };
        self.model_of.iter().fold(ModeAnalyser::new(), with)
    }
}

#[derive(clap::Args, Debug, Default, PartialEq)]
pub struct ForecastFlags {
    /// The times ahead, in the unit of the ages [default: three round steps of about a tenth of the oldest age]
    #[arg(long, alias = "horizon", value_name = "T", value_delimiter = ',', value_parser = positive, help_heading = FORECAST)]
    horizons: Vec<f64>,
    /// Replace each failed unit by a new one, and count the failures of those too
    #[arg(long, help_heading = FORECAST)]
    renew: bool,
}

impl ForecastFlags {
    pub fn forecaster(&self) -> Forecaster {
        Forecaster::new().with_horizons(&self.horizons).with_renew(self.renew)
    }
}

#[derive(clap::Args, Debug)]
pub struct PlotFlag {
    /// Also draw the result, to an .svg or .png file
    #[arg(long, value_name = "OUT")]
    pub plot: Option<PathBuf>,
}

impl PlotFlag {
    /// Refuses a picture that could not be written, before any work is done, and gives `options` its title.
    pub fn check(&self, input: &LifetimeInput, options: &mut Options) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        if is_standard_output(path) {
            return Err(Failure::usage("the tables fill standard output; name a file for --plot"));
        }
        input.label(options, None);
        is_png(path)
            .and_then(|_| refuse_overwriting(&input.source.file, path))
            .and_then(|()| check_writable(path))
    }

    pub fn write(
        &self,
        context: &Context,
        draw: impl FnOnce(&Plot) -> lifedist_report::Result<Document>,
    ) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        let picture = draw(&Plot::default())?;
        let picture = if is_png(path)? { picture.into_png()? } else { picture };
        context.write(path, |out| out.write_all(picture.bytes()))?;
        context.note(&format!("wrote {}", path.display()));
        Ok(())
    }
}
