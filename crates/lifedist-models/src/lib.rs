#![doc = include_str!("../README.md")]

mod delegate;
mod erlang_mixture;
mod families;
mod formula;
mod formulas;
pub mod generators;
mod limits;
mod lookup;
mod mills;
mod polynomial_lindley;
mod prelude;
mod restore;
mod shortlist;
mod weibull_em;
mod weibull_profile;

pub use families::*;
pub use formula::{Catalogue, DefinitionError, Findings, check, define};
pub use lookup::{by_name, parse_law};
pub use restore::restore;
pub use shortlist::{regression_shortlist, shortlist};
