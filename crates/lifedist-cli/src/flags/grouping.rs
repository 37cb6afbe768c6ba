//! A file of lifetimes, which a column may divide into groups.

use lifedist_core::Sample;
use lifedist_report::{Options, View, view};

use super::lifetimes::LifetimeInput;
use crate::context::Context;
use crate::failure::Result;
use crate::host::Held;

#[derive(clap::Args, Debug)]
pub struct GroupedInput {
    #[command(flatten)]
    pub lifetimes: LifetimeInput,
    /// Treat the rows with each value of this column apart
    #[arg(long, value_name = "COL", help_heading = "Columns")]
    pub group_by: Option<String>,
}

impl GroupedInput {
    /// Reads the file, and runs `command` on its sample or on each of its groups.
    pub fn each_group(
        &self,
        context: &Context,
        options: &Options,
        command: impl Fn(&Sample, &Options) -> lifedist_report::Result<View> + Sync,
    ) -> Result<View> {
        let (reader, source) = (self.lifetimes.reader(), &self.lifetimes.source);
        let options = &mut options.clone();
        let Some(column) = &self.group_by else {
            let data = match context.host.held(&source.file) {
                Some(Held::Frame(frame)) => reader.lifetimes_of(frame)?,
                _ => reader.lifetimes(source.open(context)?)?,
            };
            options.unit = data.remarks.unit;
            return context.with_remarks(&data.remarks, || {
                Ok(command(&data.sample, options).inspect_err(|_| context.tell_counts(&data.sample))?)
            });
        };
        let data = reader.groups(source.open(context)?, column)?;
        options.unit = data.remarks.unit;
        context.with_remarks(&data.remarks, || Ok(view::groups(&data, options, command)?))
    }
}
