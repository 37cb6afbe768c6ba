//! One function for each kind of plot.

mod decisions;
mod probability;
mod process;
mod profile;
mod rates;
pub mod regression;
mod spread;
mod survival;
mod time_on_test;

pub use decisions::{failures_ahead, incidences};
pub use process::{duane, mean_cumulative};
pub use profile::{Profiled, telling_digits};

use lifedist_core::internal::names;

use super::Scene;
use crate::draw::Figure;
use crate::error::{Error, Result};

/// What a plot shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlotKind {
    /// Ranked failures and fitted lines on probability paper.
    Probability,
    /// Fitted densities over a histogram.
    Density,
    /// The share failed by each time.
    Cdf,
    /// Fitted survival curves over Kaplan-Meier or Turnbull.
    Survival,
    /// Fitted failure rates over the observed ones.
    Hazard,
    /// Observed against fitted probabilities.
    Pp,
    /// Observed against fitted quantiles.
    Qq,
    /// The scaled total time on test, which shows the shape of the hazard.
    Ttt,
    /// Quartiles and outliers of a complete sample.
    Box,
    /// A smoothed density of a complete sample.
    Violin,
    /// The profile likelihood of a quantity.
    Profile,
    /// The mean cumulative number of failures of repairable systems.
    Mcf,
    /// The cumulative MTBF of repairable systems, on logarithmic axes.
    Duane,
    /// The lives of a regression against a stress.
    LifeStress,
    /// The Cox-Snell residuals of a regression.
    Residuals,
    /// The share failed by each mode, fitted and by Aalen-Johansen.
    Modes,
    /// The failures to come among the running units.
    Forecast,
}

names!(PlotKind, "kind of plot", {
    Probability => "probability",
    Density => "density",
    Cdf => "cdf",
    Survival => "survival",
    Hazard => "hazard",
    Pp => "pp",
    Qq => "qq",
    Ttt => "ttt",
    Box => "box",
    Violin => "violin",
    Profile => "profile",
    Mcf => "mcf",
    Duane => "duane",
    LifeStress => "life-stress",
    Residuals => "residuals",
    Modes => "modes",
    Forecast => "forecast",
});

impl PlotKind {
    /// Whether it shows repairable systems, and not lifetimes.
    #[doc(hidden)]
    pub fn is_for_process(self) -> bool {
        matches!(self, Self::Mcf | Self::Duane)
    }

    pub(crate) fn has_band(self) -> bool {
        matches!(self, Self::Probability | Self::Cdf | Self::Survival | Self::LifeStress)
    }

    pub(crate) fn needs_model(self) -> bool {
        matches!(self, Self::Pp | Self::Qq | Self::Profile)
    }

    /// The plot of lifetimes, with the warnings of its fits.
    pub(crate) fn figure(self, scene: &Scene) -> Result<Figure> {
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
            Self::Mcf | Self::Duane => Err(Error::settings("this kind of plot is for repairable systems")),
            Self::LifeStress | Self::Residuals => {
                Err(Error::settings("this kind of plot is for a regression; add --terms"))
            }
            Self::Modes | Self::Forecast => {
                Err(Error::settings("this kind of plot is drawn from its own analysis"))
            }
        }?;
        for series in scene.series() {
            let warnings = series
                .fit
                .warnings_beside(None)
                .into_iter()
                .map(|warning| crate::warnings::sentence(&warning, false));
            let model = series.group.labelled(series.fit.model().name());
            figure.warnings.extend(warnings.map(|warning| format!("{model}: {warning}")));
        }
        Ok(figure)
    }
}
