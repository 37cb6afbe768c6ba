//! Tests of `plot` and `report`, through the binary.

mod browser;
mod picture;
mod plot;
mod regression;
mod report;

use std::io::Write;
use std::process::{Command, Stdio};

/// Closes every element and attribute that it could land in, and holds a character that XML forbids.
const MARKUP: &str = "</text></title></pre><script>document.title='ran'</script>&amp;\u{1}";

/// The Weibull likelihood of these has no maximum.
const ONE_LAST_FAILURE: &str = "time,event\n1,0\n2,0\n4,0\n5,1\n";

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

fn lifedist(arguments: &[&str], input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifedist"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A refusal may come before the input is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), out, err }
}

/// Runs a command line that has no spaces within its words, with the result on standard output.
fn piped(line: &str, input: &str) -> Run {
    lifedist(&line.split_whitespace().chain(["-o", "-"]).collect::<Vec<_>>(), input)
}

fn made(line: &str, input: &str) -> String {
    let run = piped(line, input);
    assert_eq!(run.status, Some(0), "{line}: {}", run.err);
    run.out
}
