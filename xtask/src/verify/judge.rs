//! Whether our value for a row is right.

use anyhow::{Result, bail};

use super::row::{Row, Status};
use super::{fits, laws, process};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Reproduced,
    ErratumConfirmed,
    NotCheckable,
    /// A right value that the source does not print.
    Further,
    Failed,
}

impl Verdict {
    pub const ALL: [Self; 5] =
        [Self::Reproduced, Self::ErratumConfirmed, Self::NotCheckable, Self::Further, Self::Failed];

    pub fn label(self) -> &'static str {
        ["reproduced", "erratum", "not checkable", "further", "FAILED"][self as usize]
    }
}

pub struct Cell {
    pub source: String,
    pub topic: &'static str,
    pub table: String,
    pub verdict: Verdict,
    pub reason: String,
    pub detail: String,
}

/// What we find for a row.
#[derive(Debug)]
pub enum Ours {
    /// With its relative tolerance.
    Value(f64, f64),
    /// With the standard error of its difference from the reference.
    Simulated(f64, f64),
    /// There is no such value, for the reason that the row expects.
    Absent(&'static str),
}

/// For closed forms, and for criteria at the maximum of the likelihood.
pub const TIGHT: f64 = 1e-7;
/// For estimates, test statistics, and anything at another fit.
pub const LOOSE: f64 = 1e-4;

pub fn judge(topic: &'static str, row: &Row, full: bool) -> Cell {
    let ours = (row.status != Status::NoData).then(|| match topic {
        "power-law" => process::compute(row, full),
        _ if row.dataset.is_empty() => laws::compute(row),
        _ => fits::compute(row, topic),
    });
    let (verdict, found) = match ours {
        None => (Verdict::NotCheckable, String::new()),
        Some(Err(error)) => (Verdict::Failed, format!("{error:#}")),
        Some(Ok(ours)) => {
            let shown = match ours {
                Ours::Value(value, _) | Ours::Simulated(value, _) => format!("ours {value:?}"),
                Ours::Absent(why) => why.to_owned(),
            };
            verdict(row, &ours).map_or_else(
                |error| (Verdict::Failed, format!("{shown}: {error}")),
                |verdict| (verdict, shown.clone()),
            )
        }
    };
    let figure =
        |name: &str, value: Option<f64>| value.map_or(String::new(), |value| format!("{name} {value:?},"));
    let words = [
        &row.dataset,
        &row.model,
        &row.method,
        &row.setting.0,
        &row.quantity,
        &figure("printed", row.printed),
        &figure("reference", row.recomputed),
        &found,
    ];
    let mut detail =
        words.map(String::as_str).into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if !row.reason.is_empty() {
        detail += &format!(" ({})", row.reason);
    }
    Cell {
        source: row.source.clone(),
        topic,
        table: row.table.clone(),
        verdict,
        reason: row.reason.clone(),
        detail,
    }
}

fn verdict(row: &Row, ours: &Ours) -> Result<Verdict> {
    let (value, reference, allowed) = match (ours, row.recomputed) {
        (Ours::Absent(_), _) if row.status == Status::Erratum => return Ok(Verdict::ErratumConfirmed),
        // Only a score at the maximum is 0, and it has no size to be relative to.
        (&Ours::Value(value, _), Some(0.0)) => (value, 0.0, TIGHT),
        (&Ours::Value(value, relative), Some(reference)) => (value, reference, relative * reference.abs()),
        (&Ours::Simulated(value, error), Some(reference)) => (value, reference, 4.0 * error),
        _ => bail!("one of the two values does not exist"),
    };
    let (gap, from_printed) =
        ((value - reference).abs(), row.printed.map_or(f64::NAN, |printed| (value - printed).abs()));
    match row.status {
        _ if gap > allowed || gap.is_nan() => bail!("off by {gap:.2e}, where {allowed:.2e} is allowed"),
        Status::Match if from_printed <= row.tolerance.unwrap_or(0.0) + allowed => Ok(Verdict::Reproduced),
        Status::Match => bail!("too far from the printed value"),
        Status::Erratum if gap < from_printed => Ok(Verdict::ErratumConfirmed),
        Status::Erratum => bail!("no nearer to the reference than to the printed value"),
        Status::Extra | Status::NoData => Ok(Verdict::Further),
    }
}
