//! The `lifedist` command.
