//! Pictures of data and fits.
//!
//! Each of the `kinds` builds a [`Figure`] from the model-free estimate in `empirical` and the
//! curves in `fitted`. `draw` then lays it out.

mod draw;
mod empirical;
mod fitted;
mod kinds;
mod scene;

pub use draw::{Figure, SERIES, png, svg};
pub use fitted::Band;
pub use kinds::{Kind, Profiled, duane, mean_cumulative, telling_digits};
pub use scene::{Group, Scene};
