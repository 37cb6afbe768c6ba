//! The flags of the power-law fit to repairable systems.

use lifedist_process::{AlphaInterval, Analyser, BetaInterval, Replicates};

use crate::failure::Result;
use crate::parse::{count, positive};
use crate::settings::Settings;

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub struct PowerLawFlags {
    /// Predict the number of failures in this much further operation of each system
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    window: Option<f64>,
    /// The interval for alpha: pivot, log-wald, or the unit-dependent printed [default: pivot]
    #[arg(long, value_name = "NAME")]
    alpha_interval: Option<AlphaInterval>,
    /// The interval for beta: exact, pivot, wald or log-wald [default: exact, where it holds]
    #[arg(long, value_name = "NAME")]
    beta_interval: Option<BetaInterval>,
    /// The simulations behind each simulated p-value [default: 9999]
    #[arg(long, value_name = "N", value_parser = count)]
    replicates: Option<u64>,
    /// Also give the mean cumulative function, which needs no model
    #[arg(long)]
    pub mcf: bool,
}

impl PowerLawFlags {
    pub fn analyser(&self, settings: &Settings) -> Result<Analyser> {
        let replicates = self.replicates.map_or_else(Replicates::default, Replicates::new);
        let analyser = Analyser::new()
            .with_level(settings.level)
            .with_significance(settings.significance()?)
            .with_replicates(replicates.with_seed(settings.seed));
        let analyser = self.window.into_iter().fold(analyser, Analyser::with_window);
        let analyser = self.alpha_interval.into_iter().fold(analyser, Analyser::with_alpha_interval);
        Ok(self.beta_interval.into_iter().fold(analyser, Analyser::with_beta_interval))
    }
}
