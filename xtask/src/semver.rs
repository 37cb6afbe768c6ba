//! `cargo xtask semver`: whether a program or script written for an earlier commit still works.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use crate::in_workspace;
use crate::shell::{command, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The commit, tag or branch to compare with
    baseline: String,
}

const SNAPSHOTS: &str = "crates/lifedist-cli/tests/commands/snapshots";

pub fn run(Arguments { baseline }: &Arguments) -> Result<()> {
    let root = in_workspace("");
    let git = |arguments: &str| output(&mut command("git", arguments, &root));
    let mut lost = Vec::new();
    for path in git(&format!("ls-tree -r --name-only {baseline} -- {SNAPSHOTS}"))?.lines() {
        let (before, now) = (
            git(&format!("show {baseline}:{path}"))?,
            std::fs::read_to_string(root.join(path)).unwrap_or_default(),
        );
        lost.extend(promises(&before).difference(&promises(&now)).map(|name| format!("{path}: {name}")));
    }
    ensure!(lost.is_empty(), "the command has lost or changed these:\n{}", lost.join("\n"));

    let cargo = |arguments: &str| command(env!("CARGO"), arguments, &root);
    output(&mut cargo("semver-checks --version"))
        .context("to install it: cargo install cargo-semver-checks --locked")?;
    // Below 1.0 a new minor version may break its users, but here none may, so the version is overruled.
    let check = format!(
        "semver-checks --workspace --exclude lifedist-cli --release-type minor --baseline-rev {baseline}"
    );
    ensure!(cargo(&check).status()?.success(), "the libraries break programs written for {baseline}");
    println!("no break since {baseline}");
    Ok(())
}

/// The flags and CSV columns in a snapshot, and each JSON field with the start of its type.
fn promises(snapshot: &str) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for line in snapshot.lines().filter(|line| !line.starts_with('$')) {
        if let Some(names) = line.strip_prefix("Flags:").or_else(|| line.strip_prefix("CSV:")) {
            all.extend(names.split([' ', ',']).filter(|name| !name.is_empty()).map(String::from));
            continue;
        }
        let words: Vec<&str> =
            line.split([' ', ',', '{', '}', '[', ']']).filter(|word| !word.is_empty()).collect();
        for (place, field) in words.iter().enumerate().filter(|(_, word)| word.ends_with(':')) {
            let kind = words.get(place + 1).filter(|next| !next.ends_with(':') && **next != "null");
            all.extend([field.to_string()].into_iter().chain(kind.map(|kind| format!("{field} {kind}"))));
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::promises;

    #[test]
    fn additions_keep_every_promise_and_changes_do_not() {
        let before = "Flags: --at --life\nCSV: p,x\n{\n  data: {n: integer}\n  aic: float\n}";
        let keeps = |old, new| promises(before).is_subset(&promises(&before.replace(old, new)));
        assert!(
            keeps("--at", "--at --by")
                && keeps("n: integer", "n: integer, left: integer")
                && keeps("p,x", "p,x,y")
        );
        assert!(
            !keeps("--at ", "")
                && !keeps("aic", "aicc")
                && !keeps("n: integer", "n: float")
                && !keeps("p,x", "p")
        );
    }
}
