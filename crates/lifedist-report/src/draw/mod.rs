//! Turns a figure into SVG or PNG. Nothing here knows of samples or fits.

mod axis;
mod figure;
mod marks;
#[cfg(feature = "png")]
mod png;
mod points;
mod svg;
mod ticks;

pub use axis::{Axis, Scale};
pub use figure::{Figure, Ink, Mark, Point, SERIES};
#[cfg(feature = "png")]
pub use png::png;
pub use points::points;
pub use svg::svg;
