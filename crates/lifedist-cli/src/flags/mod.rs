//! The flags that several commands share, each with what it makes.

mod classes;
mod dates;
mod decisions;
mod estimates;
mod fitting;
mod grouping;
mod layout;
mod lifetimes;
mod lifetimes_or_systems;
mod power_law;
mod ranking;
mod regression;
mod source;
mod systems;

pub use classes::ClassFlags;
pub use decisions::{ForecastFlags, ModeFlags, PlotFlag};
pub use estimates::{EstimateFlags, IntervalFlags};
pub use fitting::{Fitting, METHODS, with_fixed};
pub use grouping::GroupedInput;
pub use lifetimes::LifetimeInput;
pub use lifetimes_or_systems::{LifetimesOrSystems, PROCESS};
pub use power_law::PowerLawFlags;
pub use ranking::{Models, Ranking, distinct, models};
pub use regression::RegressionFlags;
pub use systems::ProcessInput;
