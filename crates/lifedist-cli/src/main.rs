//! The `lifedist` command. Its library holds all of it, so that the Python package can install it too.

fn main() -> std::process::ExitCode {
    lifedist_cli::run(std::env::args_os().skip(1).collect()).into()
}
