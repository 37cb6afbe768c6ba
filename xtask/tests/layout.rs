//! The rules of docs/architecture.md that the compiler does not enforce.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The text of a source file, or of all those in a folder.
fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// The modules of `folder` that lie on a circle of imports or depend on one. They name each other after `prefix`.
fn tangled(folder: &Path, prefix: &str) -> Vec<String> {
    let modules = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for path in modules.filter(|path| !path.ends_with("lib.rs") && !path.ends_with("mod.rs")) {
        let names = |after: &str| {
            let list = after
                .strip_prefix('{')
                .map_or(after.split([';', ':', '(']).next(), |list| list.split('}').next());
            Vec::from_iter(
                list.unwrap().split(',').map(|item| item.trim().split(':').next().unwrap().to_owned()),
            )
        };
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let used =
            source(&path).split(prefix).skip(1).flat_map(names).filter(|other| *other != name).collect();
        imports.insert(name, used);
    }
    assert!(imports.values().any(|used| used.iter().any(|name| imports.contains_key(name))));
    while let Some(leaf) =
        imports.iter().find(|(_, used)| used.iter().all(|name| !imports.contains_key(name)))
    {
        imports.remove(&leaf.0.clone());
    }
    imports.into_keys().collect()
}

#[test]
fn modules_have_no_circle_of_imports() {
    for layer in ["input", "report", "cli"] {
        assert_eq!(tangled(&root(&format!("crates/lifedist-{layer}/src")), "crate::"), [""; 0], "{layer}");
    }
    assert_eq!(tangled(&root("xtask/src/verify"), "super::"), [""; 0]);
}

#[test]
fn the_command_stays_thin() {
    let lines = source(&root("crates/lifedist-cli/src")).lines().count();
    assert!(lines <= 3500, "the command has {lines} lines; move some into a library");
}
