//! `cargo xtask packages`: whether the crates work as a stranger gets them, outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::in_workspace;
use crate::shell::{command, output};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const CRATES: [&str; 10] =
    ["core", "models", "estimate", "field", "gof", "study", "process", "input", "report", "cli"];

/// A new crate whose `main` is a packaged example.
struct Downstream {
    layers: &'static [&'static str],
    /// The layers that those bring with them.
    implied: &'static [&'static str],
    example: &'static str,
    prints: &'static str,
}

const DOWNSTREAM: [Downstream; 4] = [
    // 1000 Γ(3/2).
    Downstream {
        layers: &["core", "models"],
        implied: &[],
        example: "pumps_in_parallel",
        prints: "pump: 886.2",
    },
    // The handbook's estimate.
    Downstream {
        layers: &["core", "models", "estimate"],
        implied: &[],
        example: "life_test",
        prints: "shape = 1.720",
    },
    // The root of the likelihood equation, by scipy.
    Downstream { layers: &["process"], implied: &["core"], example: "fleet", prints: "beta: 2.76" },
    // The ranking of the README.
    Downstream {
        layers: &["models", "estimate", "input", "report"],
        implied: &["core", "field", "gof", "study", "process"],
        example: "file_to_report",
        prints: "weibull ranks first",
    },
];

pub fn run() -> Result<()> {
    let (checkout, outside) = (fs::canonicalize(in_workspace(""))?, tempfile::tempdir()?);
    let place = Outside(outside.path());
    place.unpack(&checkout)?;
    println!("packaged {} crates", CRATES.len());

    let mut from_packages = place.cargo("install --root from-packages --path", place.0);
    from_packages.arg(place.package("cli")).args(place.patches(&CRATES[..CRATES.len() - 1]));
    place.check_binary(&mut from_packages, "from-packages")?;

    place.check_binary(
        place.cargo("install --locked --root from-git lifedist-cli --git", place.0).arg(url_of(&checkout)),
        "from-git",
    )?;

    DOWNSTREAM.iter().try_for_each(|downstream| place.check_downstream(downstream))
}

pub fn url_of(checkout: &Path) -> String {
    format!("file:///{}", checkout.display().to_string().trim_start_matches(['/', '\\', '?']))
}

/// Checks that an installed command prints what the README shows. It leaves the data in `folder`, as cages.csv.
pub fn check_main_job(binary: &Path, folder: &Path) -> Result<()> {
    let lifedist = |arguments: &str| output(&mut command(binary, arguments, folder));
    ensure!(lifedist("data")?.contains("Abernethy et al. (1983)"), "the data sets lack their credit");
    ensure!(lifedist("completions bash")?.contains("--rank-by"), "the completions lack a flag");

    fs::write(folder.join("cages.csv"), lifedist("data bearing-cage")?)?;
    let readme = fs::read_to_string(in_workspace("README.md"))?.replace("\r\n", "\n");
    for source in ["cages.csv", "@bearing-cage"] {
        let printed = lifedist(&format!("compare {source}"))?;
        ensure!(
            readme.contains(&format!("```text\n{printed}```")),
            "the README does not show this:\n{printed}"
        );
    }
    Ok(())
}

/// A folder that is not in the checkout.
struct Outside<'a>(&'a Path);

impl Outside<'_> {
    fn cargo(&self, arguments: &str, folder: &Path) -> Command {
        let mut cargo = command(env!("CARGO"), &format!("--quiet {arguments}"), folder);
        cargo.env("CARGO_TARGET_DIR", self.0.join("target"));
        cargo
    }

    fn package(&self, name: &str) -> PathBuf {
        self.0.join(format!("lifedist-{name}-{VERSION}"))
    }

    /// Flags that put the unpacked crates in the place of a registry's.
    fn patches(&self, names: &[&str]) -> Vec<String> {
        names
            .iter()
            .map(|name| format!("--config=patch.crates-io.lifedist-{name}.path={:?}", self.package(name)))
            .collect()
    }

    fn unpack(&self, checkout: &Path) -> Result<()> {
        output(&mut self.cargo("package --allow-dirty", checkout))?;
        for name in CRATES {
            output(&mut command(
                "tar",
                &format!("-xzf target/package/lifedist-{name}-{VERSION}.crate"),
                self.0,
            ))?;
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                // Where git cannot make links, a licence is only the path that it points to.
                let size = fs::metadata(self.package(name).join(file)).map_or(0, |file| file.len());
                ensure!(size > 100, "the package lifedist-{name} lacks its {file}");
            }
        }
        Ok(())
    }

    fn check_binary(&self, install: &mut Command, root: &str) -> Result<()> {
        output(install)?;
        check_main_job(&self.0.join(root).join("bin/lifedist"), self.0)?;
        println!("the binary installed {} runs the main job", root.replace('-', " "));
        Ok(())
    }

    fn check_downstream(&self, Downstream { layers, implied, example, prints }: &Downstream) -> Result<()> {
        let (folder, top) = (self.0.join(example), layers.last().context("no layer")?);
        fs::create_dir_all(folder.join("src"))?;
        fs::copy(self.package(top).join(format!("examples/{example}.rs")), folder.join("src/main.rs"))?;
        let dependencies: String =
            layers.iter().map(|layer| format!("lifedist-{layer} = \"{VERSION}\"\n")).collect();
        fs::write(
            folder.join("Cargo.toml"),
            format!("[package]\nname = \"{example}\"\nedition = \"2024\"\n\n[dependencies]\n{dependencies}"),
        )?;

        // Only these layers are on offer, so the build fails if another is needed.
        let printed =
            output(self.cargo("run --release", &folder).args(self.patches(&[*layers, *implied].concat())))?;
        ensure!(printed.contains(prints), "{example} does not print {prints:?}:\n{printed}");
        let lock = fs::read_to_string(folder.join("Cargo.lock"))?;
        ensure!(
            lock.matches("name = \"lifedist-").count() == layers.len() + implied.len(),
            "{example} pulls in another layer"
        );
        ensure!(!lock.contains("name = \"clap"), "{example} pulls in clap");
        println!("a crate that depends on {} alone builds and runs", layers.join(", "));
        Ok(())
    }
}
