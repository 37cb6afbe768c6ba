//! One file a command. Each turns its arguments into calls of the libraries.

pub mod check;
pub mod compare;
pub mod data;
pub mod describe;
pub mod eval;
pub mod fit;
pub mod forecast;
pub mod merge;
pub mod modes;
pub mod plan;
pub mod plot;
pub mod process;
pub mod read;
pub mod regress;
pub mod report;
pub mod sample;
pub mod stress_strength;
pub mod study;
pub mod test;
pub mod weibayes;
