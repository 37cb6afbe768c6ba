//! The conformance battery, which every registered family inherits, and the tests of generators
//! and properties.

mod accuracy;
mod cases;
mod closed_forms;
mod derivatives;
mod faults;
mod generators;
mod interface;
mod manual;
mod moments;
mod reliability;
mod tails;
