//! Files as engineers keep them, whose plain reading is wrong.

use crate::{json, run};

/// The warnings of `describe` on a file, whose lines are parted by slashes.
fn warnings(flags: &str, file: &str) -> String {
    json(&format!("describe -{flags}"), &file.replace('/', "\n"))["warnings"].to_string()
}

fn counts(flags: &str, file: &str) -> String {
    run(&format!("describe -{flags}"), &file.replace('/', "\n"))
        .out
        .lines()
        .find(|line| line.starts_with("Read"))
        .unwrap()
        .into()
}

#[test]
fn a_doubtful_column_of_times_brings_the_flags_that_settle_it() {
    let files = [
        ("T (°C),Hours,Failed/105,1147,1/85,4183,0/125,310,1", "--time Hours", "--time 1"),
        ("Stress (MPa),N,Failed/300,537000,1/400,90600,0/350,120000,1", "--time N", "--time 1"),
        ("Run hours,Duration (h),Failed/4100,3,1/900,12,0/2500,7,1", "--time 1", "--time 2"),
        (
            "Installed,Failed,Downtime (h)/2015-01-10,2016-06-07,12/2015-03-01,2017-01-09,4",
            "--installed Installed --failed-on Failed",
            "--time 3",
        ),
        (
            "Sale date,Repair date,Labor hours/2020-01-05,2020-06-07,2.5/2020-02-01,2021-01-09,1.5",
            "--installed 1 --failed-on 2",
            "--time 3",
        ),
    ];
    for (file, remedy, kept) in files {
        assert!(warnings("", file).contains(&format!("pass {remedy} if")), "{file}");
        for flags in [remedy, kept] {
            assert!(!warnings(&format!(" {flags}"), file).contains("may not hold the ages"), "{file}");
        }
    }
    assert_eq!(warnings("", "Specimen,Strength (MPa)/A,310/B,295/C,342"), "[]");
}

#[test]
fn frequencies_and_cycles_are_no_counts() {
    for file in [
        "Freq (Hz),Life,Failed/20,5564,1/20,910,0/25,700,1",
        "N (cycles),Failed/5564,1/910,0/700,1",
        "Load,Life (cycles at 10 Hz),Failed/30,5564,1/41,910,0/52,700,1",
    ] {
        assert_eq!(counts("", file), "Read 3 units: 2 failures and 1 survivor.");
    }
}

#[test]
fn lots_with_one_failure_are_not_all_failed_in_silence() {
    let file = "Hours,Qty,Failed/168,77,0/500,77,1/1000,76,1";
    assert!(warnings("", file).contains("--layout life-table for one lot"));
    assert!(counts(" --layout life-table", file).starts_with("Read 77 units: 2 failures"));
    assert!(counts(" --layout inspections", file).starts_with("Read 230 units: 2 failures"));
    assert_eq!(warnings("", "Hours,Qty,Failed/168,1,1/500,2,1/1000,76,0"), "[]");
}

#[test]
fn the_end_of_a_test_is_not_taken_for_failures_in_silence() {
    assert!(warnings("", "cycles/310/85/1000/1000/470/1000/620").contains("write 1000+"));
    assert_eq!(warnings("", "cycles/3/3/4/4/5/6/6/6"), "[]");
    let finished = "Hours,Status/559,Failed/1200,Complete/700,Failed";
    assert!(run("describe -", &finished.replace('/', "\n")).err.contains("--failure-code"));
    assert_eq!(counts(" --failure-code Failed", finished), "Read 3 units: 2 failures and 1 survivor.");
    assert_eq!(counts("", "Hours,Status/559,Complete/1200,Right"), "Read 2 units: 1 failure and 1 survivor.");
}

#[test]
fn planned_work_is_doubted_as_a_mode() {
    let file = "hours,mode\n5,seal\n7,Scheduled overhaul\n9,seal\n12,Scheduled overhaul\n20,\n20,\n20,\n";
    let told = json("modes - --interval wald", file)["warnings"].to_string();
    assert!(told.contains("is taken as a mode of failure") && !told.contains("a test was stopped"), "{told}");
}

#[test]
fn remarks_and_meters_that_change_the_meaning_of_the_times_bring_a_warning() {
    let warns =
        |line: &str, file: &str, words: &str| json(line, file)["warnings"].to_string().contains(words);
    let noted = |note: &str| format!("cycles,notes\n120,\n1000,{note}\n85,\n171,seized\n430,\n");
    for note in ["runout", "Run-out", "DNF", "did not fail", "test stopped - no failure", "still running"] {
        assert!(warns("describe -", &noted(note), "did not fail"), "{note}");
    }
    assert!(!warns("describe -", &noted("shaft broke"), "did not fail"));
    let meters = "odometer at install,odometer,failed\n12,98,1\n40,110,0\n0,85,1\n55,121,1\n";
    assert!(warns("describe - --time odometer", meters, "the difference of the two readings"));
}
