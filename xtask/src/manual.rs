//! Tables in the manual that come from a run. Each stands between two HTML comments.

use anyhow::{Context, Result, ensure};

/// A Markdown table. The first `text_columns` are aligned left.
pub fn table(header: &[&str], text_columns: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule = (0..header.len()).map(|k| if k < text_columns { "---" } else { "--:" }.to_owned()).collect();
    let lines = [header.iter().map(|&name| name.to_owned()).collect(), rule].into_iter().chain(rows);
    lines.map(|cells: Vec<String>| format!("| {} |\n", cells.join(" | "))).collect()
}

/// The page with `text` as its section `name`, and the page as it is.
fn with_section(page: &str, name: &str, text: &str) -> Result<(String, String)> {
    let current = std::fs::read_to_string(crate::in_workspace(page))
        .with_context(|| format!("reading {page}"))?
        .replace("\r\n", "\n");
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- end of {name} -->"));
    let parts =
        current.split_once(&open).and_then(|(before, rest)| Some((before, rest.split_once(&close)?.1)));
    let (before, after) = parts.with_context(|| format!("{page} has no section {name}"))?;
    Ok((format!("{before}{open}{text}{close}{after}"), current))
}

pub fn write(page: &str, name: &str, text: &str) -> Result<()> {
    Ok(std::fs::write(crate::in_workspace(page), with_section(page, name, text)?.0)?)
}

pub fn check(page: &str, name: &str, text: &str) -> Result<()> {
    let (wanted, current) = with_section(page, name, text)?;
    ensure!(wanted == current, "the {name} in {page} are stale; run again with --write-docs");
    Ok(())
}
