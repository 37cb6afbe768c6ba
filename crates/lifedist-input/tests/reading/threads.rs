//! A long text gives the same rows, errors and remarks on several threads as on one.

use lifedist_core::{Description, Family, Model, Real, Sketch, Support, Tails};

use super::{read, show};

/// Some ten pieces of text, so that most rows are read apart.
const ROWS: usize = 40_000;

/// A law on the unit interval, whose refusal of a sample names the row of its greatest time.
struct Uniform;

impl Family for Uniform {
    fn describe(&self) -> Description {
        Description::new("uniform", Support::Unit)
    }

    fn ln_pdf<R: Real>(&self, _: &[R], _: R) -> R {
        R::from(0.0)
    }

    fn ln_tails<R: Real>(&self, _: &[R], t: R) -> Tails<R> {
        Tails::from_cdf(t)
    }

    fn starts(&self, _: &Sketch) -> Vec<Vec<f64>> {
        Vec::new()
    }
}

/// All that a user can see of a reading, which must not depend on the threads.
fn seen(file: &[u8], flags: &str) -> String {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        match pool.install(|| read(file, flags)) {
            Ok(data) => {
                let (size, refusal) = (data.sample.size(), Model::new(Uniform).check_support(&data.sample));
                format!(
                    "{size} units\n{refusal:?}\n{}\n{}",
                    data.remarks.lines().join("\n"),
                    show(&data.sample)
                )
            }
            Err(error) => format!("error: {error}"),
        }
    };
    let alone = on(1);
    assert!(on(3) == alone, "three threads differ from one, which gives {alone:.600}");
    alone
}

#[track_caller]
fn assert_seen(file: impl AsRef<[u8]>, flags: &str, parts: &[&str]) {
    let seen = seen(file.as_ref(), flags);
    parts.iter().for_each(|part| assert!(seen.contains(part), "{part:?} is not in {seen:.600}"));
}

fn plain(number: usize) -> String {
    format!("{},{},pump", 1 + number * 7919 % 10_007, number % 2)
}

/// The text of a `header` and rows, which `row` makes from their numbers.
fn text(header: &str, end: &str, row: impl Fn(usize) -> String) -> String {
    std::iter::once(header.to_owned()).chain((2..=ROWS + 1).map(row)).map(|line| line + end).collect()
}

/// Plain rows, with some others in their places.
fn with(others: &[(usize, &str)]) -> String {
    let other = |number| others.iter().find(|other| other.0 == number).map(|other| other.1.to_owned());
    text("time,event,note", "\n", |number| other(number).unwrap_or_else(|| plain(number)))
}

#[test]
fn rows_keep_their_numbers_under_any_line_end_and_encoding() {
    let file = with(&[(25_000, "99999,1,pump"), (35_000, "99999,0,pump")]);
    for end in ["\n", "\r\n", "\r"] {
        let file = file.replace('\n', end);
        let utf16 = Vec::from_iter(format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_le_bytes));
        for bytes in [file.trim_end().as_bytes(), &utf16] {
            assert_seen(bytes, "", &["40000 units", "row: 25000"]);
        }
    }
    assert_seen(
        file.replace('\n', "\r\r\n"),
        "",
        &["40000 units", "row: 49999", "skipped 40000 rows left blank"],
    );
}

#[test]
fn skipped_rows_and_doubts_are_told_of_once_with_their_first_row() {
    let file = with(&[
        (15_000, "NA,1,pump"),
        (16_000, "# a comment"),
        (17_000, "460+,0,pump"),
        (21_000, "time,event,note"),
        (22_000, ",,"),
        (30_000, "470+,0,pump"),
        (31_000, ",0,pump"),
        (ROWS + 1, "Total,,"),
    ]);
    let parts = [
        "39994 units",
        "2 rows with no time (the first is row 15000)",
        "of comment (row 16000)",
        "(first in row 17000)",
        "repeating the header (row 21000)",
        "left blank (row 22000)",
        "summaries (row 40001)",
    ];
    assert_seen(file, "", &parts);
    let seen = seen(with(&[(20_000, "5,7,pump")]).as_bytes(), "--event event --failure-code 1,7,8");
    assert!(seen.contains("no row has the failure code \"8\"") && !seen.contains("code \"7\""));
}

#[test]
fn the_first_error_is_the_one_reported() {
    for (early, late, part) in [
        ("x5,1,pump", "5,9,pump", "row 15000"),
        ("5,1,pump,valve", "5,1,\0", "row 15000 has 4 cells"),
        ("5,1,\0", "x5,1,pump", "row 15000 is not UTF-8 text"),
        ("Total,,", "5,1,pump", "row 15000 starts with"),
        ("5,1,\"pump", "5,1,pump", "row 15000 opens a quote"),
        ("5.5,1,pump", "\"5,5\",1,pump", "row 30000"),
    ] {
        assert_seen(with(&[(15_000, early), (30_000, late)]), "", &["error: ", part]);
    }
    let total = (2..=ROWS).sum::<usize>();
    let summed = text("time", "\n", |number| if number > ROWS { total } else { number }.to_string());
    assert_seen(summed, "", &["error: row 40001", "the sum of the values above"]);
}

#[test]
fn a_row_is_read_in_the_light_of_those_above_it() {
    // Alone, the later number could have either decimal mark.
    let file = with(&[(15_000, "\"2,5\",1,pump"), (30_000, "1.234,1,pump")]);
    assert_seen(file, "", &["\"1.234\" was read as 1234"]);
    let mut bytes = with(&[(15_000, "5,1,~"), (30_000, "5,1,~")]).into_bytes();
    bytes.iter_mut().filter(|byte| **byte == b'~').for_each(|byte| *byte = 0xe9);
    assert_seen(&bytes, "", &["40000 units", "row 15000 is not UTF-8 and was read as Windows-1252"]);
    assert_seen(&bytes, "--encoding utf-8", &["error: row 15000 is not UTF-8 text"]);
}

#[test]
fn quoted_cells_may_run_from_one_piece_into_the_next() {
    let file = text("time,event,note", "\n", |number| match number {
        ..5000 => plain(number),
        _ => format!("{number},1,\"seen\n7,1,twice\nsince\""),
    });
    assert_seen(file, "", &["40000 units", "a quoted cell in row 5000 runs over lines"]);
}

#[test]
fn every_kind_of_row_is_gathered() {
    let row = |n: usize| {
        let (lower, count, entry) = (10 + n % 97, if n < 20_000 { 1 } else { 2 }, n % 3);
        format!(
            "{lower},{},{count},{entry}",
            [format!("{lower}"), format!("{}", lower + 5), "inf".into()][n / 3 % 3]
        )
    };
    assert_seen(text("lower,upper,count,entry", "\n", row), "--divide-by 2", &["60002 units"]);
}

#[test]
fn rows_of_plain_numbers_are_read_as_any_others() {
    let time = |n: usize| {
        [format!("{}", n % 10), format!("{}", (n as f64).sqrt()), format!("{n}.e-3"), format!("00{n}E+1")]
            [n % 4]
            .clone()
    };
    let state = |n: usize| ["0", "1", "1.0", "0e0", "1"][n % 5];
    let odd_cells = ["", "1e", "1e999", "0x1", "5+", "1_0", "-3", "2", "1e-20", "1,234", "1;2", "nan", "\r"];
    let cases =
        [("censored;size;time", ";", "\n"), ("event,size,time", ",", "\r\n"), ("event size time", " ", "\n")];
    for (k, odd) in ["1"].into_iter().chain(odd_cells).enumerate() {
        for in_flag in [false, true] {
            let (header, delimiter, end) = cases[(k + usize::from(in_flag)) % cases.len()];
            // Padding leaves each row to the ordinary reader, and changes nothing else.
            let file = |padding: &str| {
                let row = |n: usize| {
                    let mut cells = [state(n).to_owned(), "7.5".into(), time(n)];
                    if n == 9000 {
                        cells[if in_flag { 0 } else { 2 }] = odd.into();
                    }
                    format!("{padding}{}{end}", cells.join(delimiter))
                };
                format!("{header}{end}{}", String::from_iter((2..16_000).map(row)))
            };
            let [plain, padded] = ["", " "].map(|padding| seen(file(padding).as_bytes(), "--ignore size"));
            assert!(plain == padded, "{odd:?} under {header}: {plain:.300} against {padded:.300}");
            assert!(k > 0 || plain.starts_with("15998 units"), "{plain:.300}");
        }
    }
}
