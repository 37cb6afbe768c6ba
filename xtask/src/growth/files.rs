//! Random files of each layout and any size.
//!
//! They are written row by row, since the peak memory of a program counts what its parent held.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use lifedist_core::random::{DEFAULT_SEED, Stream, stream};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::shell;

#[derive(Clone, Copy, Debug)]
pub enum Data {
    None,
    Complete,
    Censored,
    Entered,
    Inspected,
    Mixed,
    Grouped,
    Lots,
    Strata,
    Modes,
    Covariates,
    Register,
    Workbook,
    Fleet,
    System,
    Log,
    Periods,
    Shards,
}

const SHARDS: u32 = 10;
/// The records cover 20 years, in months of 28 days.
const DAYS: u32 = 20 * 12 * 28;

impl Data {
    pub fn description(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Complete => "Failures",
            Self::Censored => "Censored",
            Self::Entered => "Late entry",
            Self::Inspected => "Two inspections each",
            Self::Grouped => "Groups of 10",
            Self::Lots => "Groups of 100",
            Self::Strata => "Strata of 10",
            Self::Mixed => "Two populations",
            Self::Log => "Log of 20 systems",
            Self::Modes => "Three modes",
            Self::Covariates => "Covariates",
            Self::Register => "Dates",
            Self::Workbook => "Workbook",
            Self::Fleet => "10 failures a system",
            Self::System => "One system",
            Self::Periods => "Counts for periods",
            Self::Shards => "Replicates in 10 shards",
        }
    }

    /// The names of the files with `size` rows in `folder`, which are written unless they are there.
    pub fn files(self, size: u64, binary: &Path, folder: &Path) -> Result<String> {
        let name = format!("{self:?}-{size}.{}", if let Self::Workbook = self { "xlsx" } else { "csv" });
        match self {
            Self::None => return Ok(String::new()),
            Self::Shards => return shards(size, binary, folder),
            _ if folder.join(&name).exists() => {}
            Self::Workbook => write_workbook(size, File::create(folder.join(&name))?)?,
            _ => self.write(size, &mut BufWriter::new(File::create(folder.join(&name))?))?,
        }
        Ok(name)
    }

    fn write(self, size: u64, out: &mut impl Write) -> Result<()> {
        let (rng, mut count) = (&mut stream(DEFAULT_SEED, 0), 0.0);
        for place in 0..size {
            let (header, row) = self.row(place, &mut count, rng);
            if place == 0 {
                writeln!(out, "{header}")?;
            }
            writeln!(out, "{row}")?;
        }
        Ok(out.flush()?)
    }

    /// The header and one row. `count` is how many failures a repairable system expected by its last one.
    fn row(self, place: u64, count: &mut f64, rng: &mut Stream) -> (&'static str, String) {
        let (life, end) = (age(rng.sample(Exp1)), rng.random_range(1.0..300.0));
        let censored = |life: f64| format!("{:.7},{}", life.min(end), u8::from(life <= end));
        match self {
            Self::Complete => ("time", format!("{life:.7}")),
            Self::Entered => {
                let entry = rng.random_range(0.0..100.0);
                let life = age((entry / 100.0_f64).powf(1.5) + rng.sample::<f64, _>(Exp1)) + 1e-6;
                (
                    "time,event,entry",
                    format!("{:.7},{},{entry:.7}", life.min(entry + end), u8::from(life <= entry + end)),
                )
            }
            Self::Inspected => {
                let first = rng.random_range(0.001..100.0);
                let ages = [0.0, first, first + rng.random_range(0.001..100.0), f64::INFINITY];
                let after = ages.partition_point(|&age| age < life);
                ("lower,upper", format!("{:.7},{:.7}", ages[after - 1], ages[after]))
            }
            Self::Grouped => ("time,event,lot", format!("{},L{}", censored(life), place / 10)),
            Self::Lots => ("time,event,lot", format!("{},L{}", censored(life), place / 100)),
            Self::Strata => {
                ("time,event,lot,maker", format!("{},L{},M{}", censored(life), place / 10, place % 2))
            }
            Self::Mixed => ("time,event", censored(if place.is_multiple_of(4) { life / 10.0 } else { life })),
            Self::Log => ("system,date", format!("S{},{}", place % 20, date(rng.random_range(1..DAYS)))),
            Self::Modes => {
                let mode = if life <= end { ["seal", "shaft", "motor"][rng.random_range(0..3)] } else { "" };
                ("time,event,mode", format!("{},{mode}", censored(life)))
            }
            Self::Covariates => {
                let x: [f64; 5] = std::array::from_fn(|_| rng.sample(StandardNormal));
                let life = life * (0.2 * x.iter().sum::<f64>()).exp();
                (
                    "time,event,x1,x2,x3,x4,x5",
                    format!("{},{}", censored(life), x.map(|x| format!("{x:.4}")).join(",")),
                )
            }
            Self::Register => {
                let installed = rng.random_range(0..DAYS);
                let failed = Some(installed + 1 + (30.0 * life) as u32).filter(|&day| day < DAYS);
                (
                    "asset,installed,failed",
                    format!("A{place},{},{}", date(installed), failed.map(date).unwrap_or_default()),
                )
            }
            Self::Fleet | Self::System => {
                let each = if let Self::Fleet = self { 10 } else { u64::MAX };
                *count = if place.is_multiple_of(each) { 0.0 } else { *count } + rng.sample::<f64, _>(Exp1);
                ("system,time", format!("S{},{:.7}", place / each, age(*count)))
            }
            Self::Periods => {
                ("start,end,failures", format!("{place},{},{}", place + 1, rng.random_range(0..20)))
            }
            _ => ("time,event", censored(life)),
        }
    }
}

/// The age at which a Weibull law has this cumulative hazard, kept clear of 0 when it is rounded.
fn age(hazard: f64) -> f64 {
    100.0 * hazard.powf(1.0 / 1.5) + 1e-6
}

fn date(day: u32) -> String {
    format!("{}-{:02}-{:02}", 2006 + day / (12 * 28), day / 28 % 12 + 1, day % 28 + 1)
}

fn shards(replicates: u64, binary: &Path, folder: &Path) -> Result<String> {
    let shard = |index: u32| {
        let name = format!("shard-{replicates}-{index}.json");
        let study = format!(
            "study weibull:shape=2,scale=1 -n 10 --replicates {replicates} --shard {index}/{SHARDS} -o {name}"
        );
        if !folder.join(&name).exists() {
            shell::output(&mut shell::command(binary, &study, folder))?;
        }
        Ok(name)
    };
    Ok((1..=SHARDS).map(shard).collect::<Result<Vec<_>>>()?.join(" "))
}

/// The least that an .xlsx file must hold, with one column of failure times.
fn write_workbook(size: u64, file: File) -> Result<()> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="a" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let sheets = format!(
        r#"<workbook xmlns:r="{RELATIONS}"><sheets><sheet name="lives" sheetId="1" r:id="a"/></sheets></workbook>"#
    );
    let (mut archive, options) =
        (ZipWriter::new(file), SimpleFileOptions::default().compression_level(Some(1)));
    for (name, text) in [
        ("[Content_Types].xml", "<Types/>".into()),
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", sheets),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", "<worksheet><sheetData>".into()),
    ] {
        archive.start_file(name, options)?;
        archive.write_all(text.as_bytes())?;
    }
    let (mut sheet, mut rng) = (BufWriter::new(&mut archive), stream(DEFAULT_SEED, 0));
    for row in 1..=size {
        write!(sheet, r#"<row r="{row}"><c r="A{row}"><v>{:.7}</v></c></row>"#, age(rng.sample(Exp1)))?;
    }
    write!(sheet, "</sheetData></worksheet>")?;
    sheet.flush()?;
    drop(sheet);
    Ok(archive.finish().map(drop)?)
}
