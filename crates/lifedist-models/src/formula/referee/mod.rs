//! What can be found out about a family by trying it: whether it is a distribution, which of its
//! parameters matter, which other family it is, and what its hazard can do.

mod findings;
mod hazard;
mod matching;
mod redundancy;
mod sweep;
mod validity;

pub use findings::Findings;
pub(super) use findings::{defect, examine, wrong_density};
pub(super) use matching::paper;
pub(super) use redundancy::with_redundancies;
pub(super) use sweep::{EvenSpread, ordinary_laws, reference_sample};
pub(super) use validity::flaw;
