//! Root finding and quadrature in one variable.

mod quadrature;
mod root;

pub(crate) use quadrature::kronrod_nodes;
pub use quadrature::{integrate, integrate_many};
pub use root::{Bracket, Next, bracketed_root, increasing_root};
