//! One file a command. Each turns its arguments into a view.

pub mod compare;
pub mod data;
pub mod describe;
pub mod eval;
pub mod fit;
pub mod merge;
pub mod models;
pub mod plot;
pub mod process;
pub mod report;
pub mod sample;
pub mod stress_strength;
pub mod study;
pub mod test;

mod each_group;

use each_group::each_group;
