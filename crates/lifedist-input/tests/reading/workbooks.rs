//! Sheets of .xlsx and .ods workbooks.

use std::io::{Cursor, Read, Write};

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::{assert_noted, assert_warned, check_with, outcome, read};

/// Both hold the sheets Pumps (a title, a table from B3, a total), Dates, Typed and Broken.
const XLSX: &[u8] = include_bytes!("fixtures/pumps.xlsx");
const ODS: &[u8] = include_bytes!("fixtures/pumps.ods");

/// The workbook with each of its parts edited, under right checksums.
fn edited(workbook: &[u8], mut edit: impl FnMut(&str, Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(workbook)).unwrap();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for name in archive.file_names().map(|name| name.unwrap().to_string()).collect::<Vec<_>>() {
        let mut part = Vec::new();
        archive.by_name(&name).unwrap().read_to_end(&mut part).unwrap();
        writer
            .start_file(&name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .unwrap();
        writer.write_all(&edit(&name, part)).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn replaced(workbook: &[u8], old: &str, new: &str) -> Vec<u8> {
    edited(workbook, |_, part| String::from_utf8(part).unwrap().replace(old, new).into_bytes())
}

#[test]
fn sheets_are_read_as_a_spreadsheet_shows_them() {
    for workbook in [XLSX, ODS] {
        check_with(
            |_, flags| outcome(workbook, flags),
            &[
                ("", "", "!\"Pumps\", \"Dates\", \"Typed\", \"Broken\"; choose one with --sheet"),
                ("", "--sheet pumps", "1.234 20 300+"),
                ("", "--sheet 1 --decimal comma", "1.234 20 300+"),
                ("", "--sheet Dates", "!dates"),
                ("", "--sheet Dates --time 1", "!row 2, column \"time\": \"2024-01-02"),
                ("", "--sheet Typed", "1.5 2.25"),
                ("", "--sheet Broken", "!row 6, column \"time\": \"oops\""),
                ("", "--sheet 9", "!no sheet \"9\""),
            ],
        );
    }
}

#[test]
fn a_formula_without_its_result_is_not_a_missing_value() {
    assert!(
        outcome(replaced(XLSX, "<v>300</v>", "<f>100*3</f><v/>"), "--sheet 1").contains("never computed")
    );
}

#[test]
fn a_small_workbook_that_expands_hugely_is_refused() {
    let rows = replaced(ODS, "<table:table-row>", "<table:table-row table:number-rows-repeated=\"100000\">");
    let cells =
        replaced(&rows, "<table:table-cell ", "<table:table-cell table:number-columns-repeated=\"4000\" ");
    assert!(outcome(cells, "--sheet 1").contains("past the limit"));

    // The parser would hold such a text several times over, though no cell that is read has it.
    let strings = replaced(XLSX, "</sheetData>", &format!("</sheetData><t>{}</t>", "a".repeat(5 << 20)));
    assert!(outcome(strings, "--sheet 1").contains("past the limit of 4194304 bytes in a cell"));

    let mut declared = XLSX.to_vec();
    let entry = declared.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    declared[entry + 24..entry + 28].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    assert!(outcome(declared, "--sheet 1").contains("past the limit"));
}

#[test]
fn damage_to_the_archive_never_changes_the_sample() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for workbook in [XLSX, ODS].repeat(150) {
        let mut damaged = workbook.to_vec();
        damaged[random.random_range(4..workbook.len())] = random.random();
        let got = outcome(&damaged, "--sheet Pumps");
        assert!(got == "1.234 20 300+" || got.starts_with("error"), "{got}");
    }
}

#[test]
fn damaged_xml_gives_a_sample_or_a_printable_error() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for workbook in [XLSX, ODS].repeat(150) {
        let damaged = edited(workbook, |name, mut part| {
            if name.ends_with("sheet1.xml") || name == "content.xml" {
                let at = random.random_range(part.len() / 3..part.len());
                part[at] = b"09AZ<>\"/-\x1b"[random.random_range(0..10)];
            }
            part
        });
        if let Err(error) = read(damaged, "--sheet 1") {
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
        }
    }
}

/// Both kinds of workbook, with a sheet for each of these grids. A cell `^` is merged with the one
/// above it, `<` with the one on its left, and `@` starts a date with its day number and its ISO form.
fn workbooks(grids: &[&str]) -> [Vec<u8>; 2] {
    let (mut xlsx, mut ods) = (Vec::new(), String::new());
    for (grid, name) in grids.iter().zip(["Pumps", "Dates", "Typed"]) {
        let rows: Vec<Vec<&str>> = grid.lines().map(|line| line.split(',').collect()).collect();
        let (mut cells, mut merges) = (String::new(), String::new());
        ods += &format!("<table:table table:name=\"{name}\">");
        for (r, row) in rows.iter().enumerate() {
            (cells, ods) = (cells + &format!("<row r=\"{}\">", r + 1), ods + "<table:table-row>");
            for (c, &text) in row.iter().enumerate() {
                let place = |down: usize, across: usize| {
                    format!("{}{}", char::from(b'A' + (c + across) as u8), r + down + 1)
                };
                let down = rows[r + 1..].iter().take_while(|row| row.get(c) == Some(&"^")).count();
                let across = row[c + 1..].iter().take_while(|&&text| text == "<").count();
                let (kind, value, in_ods) =
                    match (text, text.strip_prefix('@').and_then(|date| date.split_once('='))) {
                        ("" | "^" | "<", _) => {
                            ods += "<table:covered-table-cell/>";
                            continue;
                        }
                        (_, Some((days, iso))) => {
                            ("s=\"1\"", format!("<v>{days}</v>"), format!("office:date-value=\"{iso}\">"))
                        }
                        _ if text.parse::<f64>().is_ok() => {
                            ("", format!("<v>{text}</v>"), format!("office:value=\"{text}\">"))
                        }
                        _ => (
                            "t=\"inlineStr\"",
                            format!("<is><t>{text}</t></is>"),
                            format!("><text:p>{text}</text:p>"),
                        ),
                    };
                cells += &format!("<c r=\"{}\" {kind}>{value}</c>", place(0, 0));
                merges.extend(
                    (down + across > 0)
                        .then(|| format!("<mergeCell ref=\"{}:{}\"/>", place(0, 0), place(down, across))),
                );
                let spans = format!(
                    "table:number-rows-spanned=\"{}\" table:number-columns-spanned=\"{}\"",
                    down + 1,
                    across + 1
                );
                ods += &format!("<table:table-cell {spans} {in_ods}</table:table-cell>");
            }
            (cells, ods) = (cells + "</row>", ods + "</table:table-row>");
        }
        ods += "</table:table>";
        xlsx.push(format!("<sheetData>{cells}</sheetData><mergeCells>{merges}</mergeCells>"));
    }
    let xlsx = edited(XLSX, |name, part| match name.strip_prefix("xl/worksheets/sheet") {
        Some(number) => {
            let sheet =
                xlsx.get(usize::from(number.as_bytes()[0] - b'1')).map_or("<sheetData/>", String::as_str);
            format!("<worksheet>{sheet}</worksheet>").into_bytes()
        }
        None => part,
    });
    [
        xlsx,
        edited(
            ODS,
            |name, part| {
                if name == "content.xml" { format!("<body>{ods}</body>").into_bytes() } else { part }
            },
        ),
    ]
}

#[track_caller]
fn check_sheets(cases: &[(&str, &str, &str)]) {
    for kind in 0..2 {
        check_with(|grids, flags| outcome(&workbooks(&Vec::from_iter(grids.split('|')))[kind], flags), cases);
    }
}

#[test]
fn each_merged_cell_has_the_value_of_its_range() {
    check_sheets(&[
        ("lower,upper\n10,100\n20,^\n30,", "", "30+ 10..100 20..100"),
        ("time,state\n10,F\n20,^\n30,S\n40,^", "", "10 20 30+ 40+"),
        ("lower,upper\n10,<\n20,30", "", "10 20..30"),
        ("Time,<,<\nlot,time,event\nA,10,1\n^,20,0\nTotal,<,1", "", "10 20+"),
        ("Interval,<,count\nlower,upper,^\n10,20,3", "", "10..20x3"),
        ("time,<,event\n10,<,1\n20,<,0", "", "10 20+"),
        ("time\n10\n^\n20", "", "10x2 20"),
    ]);
    workbooks(&["time\n10\n^\n20"]).iter().for_each(|workbook| assert_warned(workbook, "", "as a copy"));
}

#[test]
fn date_cells_keep_their_time_of_day() {
    check_sheets(&[
        (
            "installed,failed\n@44197=2021-01-01,@44207.5=2021-01-11T12:00:00\n@44197=2021-01-01,",
            "--as-of 2021-01-31",
            "10.5 30+",
        ),
        (
            "month,shipped,@45292=2024-01-01,@45323=2024-02-01\n@45292=2024-01-01,100,1,2",
            "--ship-age 1",
            "2+x97 0..1 1..2x2",
        ),
    ]);
}

#[test]
fn the_only_sheet_that_holds_a_table_is_taken() {
    let notes = "About this file\nAuthor,the test lab\nVersion,2\n1,Check the seals\n2,Hours are rounded\n3,See the log";
    check_sheets(&[
        (&format!("{notes}|time\n10\n20"), "", "10 20"),
        (&format!("{notes}|time\n10\n20|lot B\n30\n40"), "", "!choose one with --sheet"),
        (&format!("{notes}|{notes}"), "", "!choose one with --sheet"),
    ]);
    assert_noted(
        &workbooks(&[notes, "time\n10\n20"])[0],
        "",
        "\"Dates\", the only one that holds a table, and not \"Pumps\"",
    );
}

#[test]
fn a_hidden_sheet_of_an_ods_workbook_is_passed_over() {
    let style =
        r#"<style:style style:name="h"><style:table-properties table:display="false"/></style:style>"#;
    let [_, ods] = workbooks(&["time\n10\n20", "time\n30\n40"]);
    let hidden = replaced(
        &ods,
        "<table:table table:name=\"Pumps\"",
        &format!("{style}<table:table table:name=\"Pumps\" table:style-name=\"h\""),
    );
    assert_eq!(outcome(hidden, ""), "30 40");
}

#[test]
fn binary_and_protected_workbooks_are_named() {
    let mut binary = ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["[Content_Types].xml", "xl/workbook.bin"] {
        binary.start_file(name, SimpleFileOptions::default()).unwrap();
    }
    assert!(outcome(binary.finish().unwrap().into_inner(), "").contains(".xlsb"));
    let protected = edited(ODS, |name, part| match name {
        "content.xml" => vec![0xff; 64],
        "META-INF/manifest.xml" => {
            b"<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>".into()
        }
        _ => part,
    });
    assert!(outcome(protected, "").contains("protected by a password"));
}
