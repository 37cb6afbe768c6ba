//! The flags of the power-law fit to repairable systems.

use lifedist_process::{AlphaInterval, BetaInterval};

use crate::parse::{count, positive};

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub struct PowerLawFlags {
    /// Predict the number of failures in this much further operation of each system
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    pub window: Option<f64>,
    /// The interval for alpha: pivot, log-wald, or the unit-dependent printed [default: pivot]
    #[arg(long, value_name = "NAME")]
    pub alpha_interval: Option<AlphaInterval>,
    /// The interval for beta: exact, pivot, wald or log-wald [default: exact, where it holds]
    #[arg(long, value_name = "NAME")]
    pub beta_interval: Option<BetaInterval>,
    /// The simulations behind each simulated p-value [default: 9999]
    #[arg(long, value_name = "N", value_parser = count)]
    pub replicates: Option<u64>,
    /// Also give the mean cumulative function, which needs no model
    #[arg(long)]
    pub mcf: bool,
}
