//! The commands in the README, the manual and `--help` all run.

use std::path::{Path, PathBuf};

use crate::{commands, run, run_in};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(path: PathBuf) -> String {
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = read(root().join("README.md"));
    let line = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let shown = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(run_in(&root(), line, "").out, shown);
}

#[test]
fn every_example_runs() {
    let mut pages: Vec<String> =
        std::fs::read_dir(root().join("docs")).unwrap().map(|entry| read(entry.unwrap().path())).collect();
    pages.push(read(root().join("crates/lifedist-cli/README.md")));
    for name in commands() {
        let help = run(&format!("{name} --help"), "").out;
        pages.push(format!(
            "```sh\n{}",
            help.split_once("Example").unwrap_or_else(|| panic!("{name} has no example")).1
        ));
    }
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for block in pages.iter().flat_map(|page| page.split("```sh\n").skip(1)) {
        for line in block
            .split("```")
            .next()
            .unwrap()
            .lines()
            .filter_map(|line| line.trim().strip_prefix("lifedist "))
        {
            let run = run_in(folder.path(), line, "");
            assert_eq!(run.status, 0, "{line}: {}", run.err);
            count += 1;
        }
    }
    assert!(count > 30);
}

#[test]
fn the_help_lists_each_command_once_under_a_question() {
    let overview = run("--help", "").out;
    let groups = overview.split("\n\n").filter(|group| group.lines().next().unwrap().ends_with('?'));
    let mut listed: Vec<&str> = groups
        .flat_map(|group| group.lines().skip(1))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    let mut all = commands();
    listed.sort_unstable();
    all.sort_unstable();
    assert_eq!(listed, all);
}
