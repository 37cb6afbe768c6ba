//! The binary, run as a user runs it.

mod analyses;
mod conventions;
mod decisions;
mod engineers;
mod formulas;
mod layouts;
mod manual;
#[cfg(unix)]
mod output_files;
mod records;
mod regressions;
mod studies;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifedist"));
    // As in a shell, what stands between single quotes is one word.
    let words = line
        .split('\'')
        .enumerate()
        .flat_map(|(k, part)| if k % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_in(folder: &Path, line: &str, input: &str) -> Run {
    let mut child = command(line).current_dir(folder).spawn().unwrap();
    // A command that refuses its flags has closed its input already.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn run(line: &str, input: &str) -> Run {
    run_in(Path::new("."), line, input)
}

fn commands() -> Vec<String> {
    lifedist_cli::interface().get_subcommands().map(|command| command.get_name().into()).collect()
}

#[track_caller]
fn json(line: &str, input: &str) -> Value {
    let run = run(&format!("{line} --json"), input);
    assert_eq!(run.status, 0, "{}", run.err);
    let value: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(value["schema"], 1);
    value
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, relative: f64) {
    assert!(
        found.as_f64().is_some_and(|found| (found - expected).abs() <= relative * expected.abs()),
        "{found} is not {expected}"
    );
}
