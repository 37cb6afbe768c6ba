//! The flags that several commands share, each with what it makes.

mod classes;
mod estimates;
mod fitting;
mod grouping;
mod lifetimes_or_systems;
mod power_law;
mod ranking;
mod settings;

pub use classes::ClassFlags;
pub use estimates::{EstimateFlags, IntervalKind, Intervals, Wanted};
pub use fitting::{Fitting, METHODS, with_fixed};
pub use grouping::GroupedInput;
pub use lifetimes_or_systems::{LifetimesOrSystems, Opened, PROCESS};
pub use power_law::PowerLawFlags;
pub use ranking::Ranking;
pub use settings::Settings;
