//! The insides of the `lifedist` command.
//!
//! This library has no stable API. It exists for the binary, its tests and fuzzing.

#[doc(hidden)]
pub mod input;
