//! Turns results into tables, sentences and JSON, for the commands and the report alike.

pub mod counts;
pub mod fit;
pub mod goodness;
pub mod groups;
pub mod law;
pub mod process;
pub mod ranking;
pub mod study;
pub mod written;
