//! The families of lifedist, and [`generators`] that build new ones from any law.
//!
//! ```
//! let law = lifedist_models::weibull().law([("shape", 2.0), ("scale", 100.0)])?;
//! assert!((law.quantile(0.1)? - 32.459).abs() < 1e-3);
//!
//! let same = lifedist_models::parse_law("weibull:shape=2,scale=100")?;
//! assert_eq!(same.values(), law.values());
//! # Ok::<(), lifedist_core::Error>(())
//! ```

mod delegate;
mod erlang_mixture;
mod families;
mod formulas;
pub mod generators;
mod limits;
mod lookup;
mod polynomial_lindley;
mod prelude;
mod weibull_em;

pub use families::*;
pub use lookup::{by_name, parse_law, restore, shortlist};
