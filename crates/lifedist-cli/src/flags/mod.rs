//! The flags that several commands share, each with what it makes.

/// Sets the fields of a library's settings from the flags of the same names.
macro_rules! copy_fields {
    ($flags:expr => $settings:ident: $($field:ident),+) => {
        $($settings.$field = Clone::clone(&$flags.$field);)+
    };
}
pub(crate) use copy_fields;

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
mod settings;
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
pub use settings::Settings;
pub use systems::ProcessInput;
