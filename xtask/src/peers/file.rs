//! The whole `fit` command on a large file, beside polars merely reading it.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifedist_core::random::stream;
use lifedist_models::parse_law;
use serde_json::Value;

use super::fits::WEIBULL;
use super::{least_time, row, time_peers};
use crate::in_workspace;
use crate::shell::{command, output};

const ROWS: u64 = 10_000_000;

/// Half of the units are censored, and the times have all their digits.
fn write_rows(path: &Path) -> Result<()> {
    let (law, mut rng, mut file) = (parse_law(WEIBULL)?, stream(1, 0), BufWriter::new(File::create(path)?));
    writeln!(file, "time,event")?;
    for _ in 0..ROWS {
        let (life, end) = (law.draw(&mut rng)?, law.draw(&mut rng)?);
        writeln!(file, "{},{}", life.min(end), u8::from(life <= end))?;
    }
    Ok(file.flush()?)
}

pub fn measure(python: &str) -> Result<Vec<Vec<String>>> {
    let build = "build --release --quiet --bin lifedist --message-format json-render-diagnostics";
    let messages = output(&mut command(env!("CARGO"), build, &in_workspace("")))?;
    let executable =
        |line| Some(serde_json::from_str::<Value>(line).ok()?["executable"].as_str()?.to_owned());
    let (binary, folder) =
        (messages.lines().find_map(executable).context("no binary")?, tempfile::tempdir()?);
    write_rows(&folder.path().join("rows.csv"))?;

    let fit =
        || output(&mut command(&binary, "fit rows.csv --model weibull --threads 2 --json", folder.path()));
    let (mut timings, mut ours) = (Vec::new(), f64::INFINITY);
    for _ in 0..3 {
        timings.extend(time_peers(
            python,
            "xtask/peers/file.py",
            folder.path(),
            "all",
            "pip install polars",
        )?);
        ours = ours.min(least_time(fit)?);
    }
    let theirs = timings.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("no peer ran")?;
    let answer: Value = serde_json::from_str(&fit()?)?;
    let counts = ["n", "exact"].map(|kind| answer["data"][kind].as_f64().unwrap_or(f64::NAN));
    ensure!(
        theirs.answers == counts,
        "polars counts {:?} units and failures, and we {counts:?}",
        theirs.answers
    );
    let label = "`lifedist fit` on a CSV of 1e7 censored rows";
    Ok(vec![row(label, &theirs.peer, (theirs.seconds, ours), [0.5, 1.0])])
}
