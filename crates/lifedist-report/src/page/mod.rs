//! The report: a whole analysis as one HTML page, which has no script and needs no other file.

mod html;
mod lifetimes;
mod maintenance;
mod modes;
mod process;
mod regression;
mod replacement;

pub use lifetimes::of_lifetimes;
pub use modes::of_modes;
pub use process::of_systems;
pub use regression::of_regression;
