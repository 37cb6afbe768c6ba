//! The `lifedist` command.

fn main() {}
