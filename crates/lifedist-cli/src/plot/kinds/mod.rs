//! One function for each kind of plot.

mod probability;
mod process;
mod profile;
mod rates;
mod spread;
mod survival;
mod time_on_test;

pub use process::{duane, mean_cumulative};
pub use profile::{Profiled, telling_digits};

use super::{Band, Figure, Scene};
use crate::failure::{Failure, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Ranked failures and fitted lines on probability paper
    Probability,
    /// Fitted densities over a histogram
    Density,
    /// The share failed by each time
    Cdf,
    /// Fitted survival curves over Kaplan-Meier or Turnbull
    Survival,
    /// Fitted failure rates over the observed ones
    Hazard,
    /// Observed against fitted probabilities
    Pp,
    /// Observed against fitted quantiles
    Qq,
    /// The scaled total time on test, which shows the shape of the hazard
    Ttt,
    /// Quartiles and outliers of a complete sample
    Box,
    /// A smoothed density of a complete sample
    Violin,
    /// The profile likelihood of --quantity
    Profile,
    /// The mean cumulative number of failures of repairable systems
    Mcf,
    /// The cumulative MTBF of repairable systems, on logarithmic axes
    Duane,
}

impl Kind {
    pub fn is_for_process(self) -> bool {
        matches!(self, Self::Mcf | Self::Duane)
    }

    pub fn has_band(self) -> bool {
        matches!(self, Self::Probability | Self::Cdf | Self::Survival)
    }

    pub fn needs_model(self) -> bool {
        matches!(self, Self::Pp | Self::Qq | Self::Profile)
    }

    /// The plot of lifetimes, with the warnings of its fits.
    pub fn figure(self, scene: &Scene) -> Result<Figure> {
        let mut figure = match self {
            Self::Probability => probability::on_paper(scene),
            Self::Pp => probability::probabilities(scene),
            Self::Qq => probability::quantiles(scene),
            Self::Density => rates::density(scene),
            Self::Hazard => rates::hazard(scene),
            Self::Cdf => survival::failed(scene),
            Self::Survival => survival::surviving(scene),
            Self::Ttt => time_on_test::scaled(scene),
            Self::Box => spread::boxes(scene),
            Self::Violin => spread::violins(scene),
            Self::Profile => profile::likelihood(scene),
            Self::Mcf | Self::Duane => Err(Failure::usage("this kind of plot is for repairable systems")),
        }?;
        let has_wald_band = self.has_band() && matches!(scene.band, Some(Band::Wald));
        for series in scene.series() {
            let is_banded = has_wald_band && std::ptr::eq(series.fit, &series.group.fits[0]);
            let warnings = crate::warnings::of_fit(series.fit, is_banded).into_iter();
            let model = series.group.labelled(series.fit.model().name());
            figure.warnings.extend(warnings.map(|warning| format!("{model}: {warning}")));
        }
        Ok(figure)
    }
}
