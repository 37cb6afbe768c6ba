//! The `lifedist` command.

fn main() -> std::process::ExitCode {
    lifedist_cli::run()
}
