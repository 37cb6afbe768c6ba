//! `lifedist check`.

use lifedist_report::{View, view};

use crate::context::Context;
use crate::definitions::text_of;
use crate::failure::{Failure, Result};

#[derive(clap::Args, Debug)]
#[command(after_help = "The findings come from a numerical sweep of the parameters, and are not proofs.\n\n\
    Example:\n  lifedist check 'ww: S = exp(-((t/alpha)^c)^beta)'")]
pub struct Arguments {
    /// A law as --define takes it, @FILE, or the name of a model
    #[arg(value_name = "TEXT")]
    text: String,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<View> {
    let (source, text) = text_of("check", &arguments.text)?;
    Ok(view::check(&context.catalogue.check(&text).map_err(|error| Failure::Definition(source, error))?))
}
