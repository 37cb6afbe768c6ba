//! The flags that cut the time axis for the chi-square tests.

use lifedist_gof::Classes;

use crate::parse::number;

#[derive(clap::Args, Debug)]
#[group(multiple = false)]
pub struct ClassFlags {
    /// Use this many equiprobable classes [default: by the sample size]
    #[arg(long, value_name = "R")]
    classes: Option<usize>,
    /// Use classes with these inner boundaries, on the divided scale
    #[arg(long, value_name = "T", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    boundaries: Vec<f64>,
    /// Use this many classes cut at quantiles of the sample
    #[arg(long, value_name = "R")]
    quantile_classes: Option<usize>,
}

impl ClassFlags {
    pub fn classes(&self) -> Classes {
        let given = (!self.boundaries.is_empty()).then(|| Classes::Boundaries(self.boundaries.clone()));
        self.classes
            .map(Classes::Equiprobable)
            .or(self.quantile_classes.map(Classes::SampleQuantiles))
            .or(given)
            .unwrap_or_default()
    }
}
