//! The flags that say which columns hold the lifetimes.

use lifedist_core::internal::rounded;
use lifedist_input::Reader;
use lifedist_report::Options;

use super::dates::DateFlags;
use super::layout::LayoutFlags;
use super::source::Source;
use crate::parse::positive;

/// A file of lifetimes, with the flags that name its columns.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct LifetimeInput {
    /// The file and its format.
    #[command(flatten)]
    pub source: Source,
    /// Column of times, by name or by number from 1
    #[arg(long, value_name = "COL", conflicts_with_all = ["lower", "upper"], help_heading = COLUMNS)]
    time: Option<String>,
    /// Column in which 1 is a failure and 0 a survivor
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    event: Option<String>,
    /// Column in which 1 is a survivor and 0 a failure
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    censored: Option<String>,
    /// Values of the event column that mean a failure; any other is a survivor
    #[arg(long, value_name = "VALUE,...", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(help_heading = COLUMNS)]
    failure_code: Vec<String>,
    /// Column of the lower ends of intervals
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    lower: Option<String>,
    /// Column of the upper ends of intervals
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    upper: Option<String>,
    /// Column of how many units each row stands for
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    count: Option<String>,
    /// Column of the ages at which units came under observation
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    entry: Option<String>,
    /// Column of the ages by which units had to fail in order to be seen
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    truncation: Option<String>,
    /// Columns to leave out
    #[arg(long, value_name = "COL,...", value_delimiter = ',', help_heading = COLUMNS)]
    ignore: Vec<String>,
    /// Divide every time by D
    #[arg(long, value_name = "D", value_parser = positive, help_heading = COLUMNS)]
    pub divide_by: Option<f64>,
    #[command(flatten)]
    layout: LayoutFlags,
    #[command(flatten)]
    dates: DateFlags,
}

const COLUMNS: &str = "Columns";

impl LifetimeInput {
    pub fn reader(&self) -> Reader {
        let mut reader = self.source.reader();
        copy_fields!(self => reader: time, event, censored, failure_code, count, ignore);
        copy_fields!(self => reader: lower, upper, entry, truncation, divide_by);
        self.dates.apply(self.layout.apply(reader))
    }

    /// Gives `options` the name of the file, without its folders, and the label of its times.
    pub fn label(&self, options: &mut Options, time_label: Option<&str>) {
        options.name = match self.source.file.file_name().unwrap_or_default().to_string_lossy() {
            name if name == "-" => "standard input".into(),
            name => name.trim_start_matches('@').to_owned(),
        };
        let divided = |divisor: f64| format!("{} / {}", options.time_label, rounded(divisor, 10));
        if let Some(label) = time_label.map(String::from).or(self.divide_by.map(divided)) {
            options.time_label = label;
        }
    }
}
