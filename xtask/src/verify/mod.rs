//! `cargo xtask verify`: every number of the publications, computed afresh and judged.

mod data;
mod fits;
mod judge;
mod laws;
mod process;
mod row;
mod simulations;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::manual;
use judge::{Cell, Verdict};
use row::Row;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this source, such as nouadri2025
    #[arg(long)]
    source: Option<String>,
    /// Only the table with this label, such as "Tableau 9"
    #[arg(long)]
    table: Option<String>,
    /// Show every cell, and not only those that fail
    #[arg(long)]
    cells: bool,
    /// Simulate with the replicate counts of the sources
    #[arg(long)]
    full: bool,
    /// Rewrite the counts in docs/reproduction.md instead of checking them
    #[arg(long, conflicts_with_all = ["source", "table"])]
    write_docs: bool,
}

const TOPICS: [&str; 7] =
    ["weibull-weibull", "uge", "wnd", "nadarajah-haghighi", "power-law", "lindley", "weibull-mixture"];
const SIMULATED_TOPICS: [&str; 4] = ["weibull-weibull", "uge", "wnd", "nadarajah-haghighi"];
const PAGE: &str = "docs/reproduction.md";

pub fn run(arguments: &Arguments) -> Result<()> {
    let is_wanted = |source: &str, table: &str| {
        arguments.source.as_ref().is_none_or(|wanted| wanted == source)
            && arguments.table.as_ref().is_none_or(|wanted| wanted == table)
    };
    let mut cells = Vec::new();
    for topic in TOPICS {
        let rows: Vec<Row> = row::read(topic)?;
        let wanted = rows.par_iter().filter(|row| is_wanted(&row.source, &row.table));
        cells.par_extend(wanted.map(|row| judge::judge(topic, row, arguments.full)));
    }
    let printed = cells.len();
    cells.extend(simulations::judge(&SIMULATED_TOPICS, &is_wanted, arguments.full)?);
    ensure!(!cells.is_empty(), "no table matches the filter");

    for cell in cells.iter().filter(|cell| arguments.cells || cell.verdict == Verdict::Failed) {
        println!("{:<13} {}, {}: {}", cell.verdict.label(), cell.source, cell.table, cell.detail);
    }
    print_tables("Printed and further values", &cells[..printed]);
    print_tables("Monte Carlo tables", &cells[printed..]);
    print_unchecked(&cells[..printed]);
    finish(&cells)?;
    if arguments.source.is_some() || arguments.table.is_some() {
        return Ok(());
    }
    let counts = summary(&cells[..printed], &cells[printed..]);
    if arguments.write_docs {
        manual::write(PAGE, "counts", &counts)
    } else {
        manual::check(PAGE, "counts", &counts)
    }
}

fn finish(cells: &[Cell]) -> Result<()> {
    let [reproduced, errata, unchecked, further, failed] = tally(cells);
    println!("\nverify: {} passed, {failed} failed, {unchecked} skipped", reproduced + errata + further);
    ensure!(failed == 0, "{failed} values do not reproduce");
    Ok(())
}

fn tally<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> [usize; 5] {
    cells.into_iter().fold([0; 5], |mut counts, cell| {
        counts[cell.verdict as usize] += 1;
        counts
    })
}

fn grouped<'a, K: Ord>(
    cells: impl IntoIterator<Item = &'a Cell>,
    key: impl Fn(&'a Cell) -> K,
) -> BTreeMap<K, Vec<&'a Cell>> {
    cells.into_iter().fold(BTreeMap::new(), |mut groups, cell| {
        groups.entry(key(cell)).or_default().push(cell);
        groups
    })
}

fn print_tables(title: &str, cells: &[Cell]) {
    if cells.is_empty() {
        return;
    }
    let line = |label: &str, counts: [String; 5]| {
        println!("{label:<52}{}", counts.map(|count| format!("{count:>15}")).concat())
    };
    println!();
    line(title, Verdict::ALL.map(|verdict| verdict.label().to_owned()));
    for ((source, topic, table), cells) in grouped(cells, |cell| (&cell.source, cell.topic, &cell.table)) {
        line(&format!("{source} {topic} {table}"), tally(cells).map(|count| count.to_string()));
    }
    line("total", tally(cells).map(|count| count.to_string()));
}

fn print_unchecked(cells: &[Cell]) {
    let groups = grouped(cells.iter().filter(|cell| cell.verdict == Verdict::NotCheckable), |cell| {
        (&cell.source, &cell.table, &cell.reason)
    });
    if !groups.is_empty() {
        println!("\nNot checkable");
    }
    for ((source, table, reason), cells) in groups {
        println!("{:>4}  {source} {table}: {reason}", cells.len());
    }
}

fn summary(printed: &[Cell], simulated: &[Cell]) -> String {
    let row = |name: &str, keep: &dyn Fn(&&Cell) -> bool| {
        let ([reproduced, errata, unchecked, further, _], [sound, _, unjudged, ..]) =
            (tally(printed.iter().filter(keep)), tally(simulated.iter().filter(keep)));
        let counts = [reproduced, errata, unchecked, further].map(|count| count.to_string());
        [vec![name.to_owned()], counts.into(), vec![format!("{sound} of {}", sound + unjudged)]].concat()
    };
    let sources = grouped(printed, |cell| &cell.source)
        .into_keys()
        .map(|source| row(&format!("`{source}`"), &|cell| cell.source == *source));
    let header = [
        "Source",
        "Reproduced",
        "Errata confirmed",
        "Not checkable",
        "Further values",
        "Monte Carlo cells with a check",
    ];
    manual::table(&header, 1, sources.chain([row("Total", &|_| true)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(status: row::Status) -> Row {
        let rows: Vec<Row> = row::read("lindley").unwrap();
        rows.into_iter().find(|row| row.status == status).unwrap()
    }

    #[test]
    fn a_perturbed_value_fails_the_run() {
        for status in [row::Status::Match, row::Status::Erratum, row::Status::Extra] {
            let mut row = first(status);
            assert!(finish(&[judge::judge("lindley", &row, false)]).is_ok());
            row.recomputed = row.recomputed.map(|value| value * (1.0 + 2e-4));
            assert!(finish(&[judge::judge("lindley", &row, false)]).is_err(), "{status:?}");
        }
    }

    #[test]
    fn a_printed_value_that_is_off_fails_too() {
        let mut row = first(row::Status::Match);
        row.printed = row.printed.map(|value| value * 1.01);
        assert_eq!(judge::judge("lindley", &row, false).verdict, Verdict::Failed);
    }

    #[test]
    fn an_erratum_that_is_none_fails() {
        let mut row = first(row::Status::Erratum);
        row.printed = row.recomputed;
        assert_eq!(judge::judge("lindley", &row, false).verdict, Verdict::Failed);
    }
}
