//! The histories of repairable systems.

use lifedist_process::{History, Truncation};

use crate::{check_with, reader};

fn outcome(file: &str, flags: &str) -> String {
    let show = |system: &History| {
        if !system.periods().is_empty() {
            return format!("{} {:?}", system.name().unwrap(), system.periods());
        }
        let pauses = system.observed_spans().zip(system.observed_spans().skip(1));
        let pauses: String = pauses.map(|((_, from), (to, _))| format!(" without {from}..{to}")).collect();
        let end =
            if system.truncation() == Truncation::Time { system.end().to_string() } else { String::new() };
        format!("{} {}..{end} {:?}{pauses}", system.name().unwrap(), system.start(), system.times())
    };
    match reader(flags).systems(file.as_bytes()) {
        Ok(read) => read.histories.iter().map(show).collect::<Vec<_>>().join("; "),
        Err(error) => format!("error: {error}"),
    }
}

#[test]
fn every_layout_is_read() {
    check_with(
        outcome,
        &[
            ("5\n7\n7\n", "", "1 0.. [5.0, 7.0, 7.0]"),
            ("5, 2, 0\n", "--gaps --end 9", "1 0..9 [5.0, 7.0, 7.0]"),
            ("system,time\nB,5\nA,3\nB,6\n", "", "B 0.. [5.0, 6.0]; A 0.. [3.0]"),
            (
                "system,time,event\nA,9,0\nA,5,1\nB,8,0\nC,2,1\n",
                "--end 4",
                "A 0..9 [5.0]; B 0..8 []; C 0..4 [2.0]",
            ),
            ("system,start,time,event\nA,10,5,1\nA,,3,0\n", "--gaps", "A 10..18 [15.0]"),
            ("time,event\n5,-1\n9,3\n", "--failure-code -1", "1 0..9 [5.0]"),
            ("time,count\n5,2\n6,0\n", "", "1 0.. [5.0, 5.0]"),
            ("A,B,C\n5,3,2\n7,NA,4\n9,,\n", "", "A 0.. [5.0, 7.0, 9.0]; B 0.. [3.0]; C 0.. [2.0, 4.0]"),
            ("Failure,P,Q\n1,5,3\n2,7,4\n3,9,\n", "", "P 0.. [5.0, 7.0, 9.0]; Q 0.. [3.0, 4.0]"),
            ("7907,7908\n5,3\n7,\n", "--header yes", "7907 0.. [5.0, 7.0]; 7908 0.. [3.0]"),
            ("5;3\n7;4\n", "--wide", "1 0.. [5.0, 7.0]; 2 0.. [3.0, 4.0]"),
            ("system,time\nB,5\nA,x\nB,6\n", "--system B", "B 0.. [5.0, 6.0]"),
            ("0.1\n0.2\n", "--gaps --end 0.3", "1 0..0.3 [0.1, 0.3]"),
        ],
    );
}

#[test]
fn errors_name_the_system_and_the_row() {
    check_with(
        outcome,
        &[
            (
                "system,time\nA,5\nB,1\nA,3\n",
                "",
                "!system \"A\", row 4 has the time 3, below the 5 of row 2; pass --gaps",
            ),
            (
                "system,time\nA,5\nA,12\n",
                "--end 10",
                "!system \"A\", row 3 has a failure at 12, past the end",
            ),
            (
                "system,time,event\nA,5,0\nA,6,1\n",
                "",
                "!system \"A\", row 3 has a failure at 6, past the end",
            ),
            ("system,time,event\nA,6,1\nA,5,0\n", "", "!system \"A\", row 3 ends observation at 5"),
            ("system,time,event\nA,5,0\nA,6,0\n", "", "!row 3 ends observation again"),
            ("system,time\nA,0\n", "", "!system \"A\", row 2 has the time 0, but times must be positive"),
            ("time\n5\n-1\n", "--gaps", "!row 3 has the gap -1"),
            ("time\n5\nNA\n3\n", "--gaps", "!row 3 has a missing value"),
            ("time\n5\n\n3\n", "--gaps", "1 0.. [5.0, 8.0]"),
            ("system,start,time\nA,5,4\n", "", "!after the start of observation, 5"),
            ("system,start,time\nA,0,4\nA,3,6\n", "", "!a system has one start"),
            ("P,Q\n5,3\n7,\n9,4\n", "", "!system \"Q\", row 3 has no time"),
            ("P,P\n5,3\n", "", "!two systems"),
            ("system,time\nA,5\n,6\n", "", "!names no system"),
            ("pump,time\nA,5\nB,6\nA,7\n", "", "!--system-column pump"),
            ("pump,wear\n4,5.5\n4,6.5\n7,7.5\n7,8.5\n", "", "!--system-column"),
            ("system,time\nA,5\n", "--system B", "!no system \"B\"; choose from \"A\""),
            ("5;3\n7;4\n", "", "!--wide"),
            ("time,count\n5,1e14\n", "", "!limit"),
        ],
    );
}

#[test]
fn a_sum_is_a_total_only_in_a_row_that_names_no_system() {
    check_with(
        outcome,
        &[
            ("system,time\nA,10\nA,20\nB,30\nB,60\n", "", "A 0.. [10.0, 20.0]; B 0.. [30.0, 60.0]"),
            ("system,time\nA,10\nA,20\nB,30\n,60\n", "", "!names no system"),
            ("system,time\nA,10\nA,20\nB,30\nTotal,60\n", "", "A 0.. [10.0, 20.0]; B 0.. [30.0]"),
            ("time\n30\n10\n20\n60\n", "--gaps", "!row 5 holds 60, the sum"),
            ("P,Q\n30,5\n10,7\n20,1\n60,13\n", "--gaps", "!row 5 holds 60, the sum"),
        ],
    );
}

#[test]
fn start_and_end_rows_bound_each_window() {
    let twice = "system,time,event\nA,0,Start\nA,5,Fail\nA,10,End\nA,20,Start\nA,25,Fail\n";
    check_with(
        outcome,
        &[
            (&format!("{twice}A,30,End\n"), "", "A 0..30 [5.0, 25.0] without 10..20"),
            (twice, "--failure-code Fail --end 40", "A 0..40 [5.0, 25.0] without 10..20"),
            (&twice.replace("20,Start", "10,Start"), "", "A 0.. [5.0, 25.0]"),
            (&twice.replace("A,20,Start\n", ""), "", "!past the end of observation"),
            (&twice.replace("A,10,End\n", ""), "", "!until a row ends its observation"),
            (&twice.replace("25,Fail", "15,Fail"), "", "!after the start of observation, 20"),
            (&twice.replace("A,25,Fail\n", ""), "", "!nothing ends it"),
            ("system,time,type\nA,2,S\nA,5,F\nA,9,E\n", "", "A 2..9 [5.0]"),
            ("time,event\n9,End\n2,Start\n5,F\n", "", "1 2..9 [5.0]"),
            ("time,start,event\n10,0,0\n25,20,1\n30,20,0\n", "", "1 0..30 [25.0] without 10..20"),
            ("time\n5\n7\n9+\n", "", "1 0..9 [5.0, 7.0]"),
        ],
    );
}

#[test]
fn counts_are_read_for_their_periods() {
    let periods = "1 [(0.0, 50.0, 2), (50.0, 90.0, 3)]";
    check_with(
        outcome,
        &[
            ("start,end,failures\n50,90,3\n0,50,2\n", "", periods),
            ("from,to,count\n0,50,2\n50,90,3\n", "", periods),
            ("period,failures\n0-50,2\n50-90,3\n", "", periods),
            ("time,count\n50,2\n90,3\n", "--grouped", periods),
            ("time,count\n50,2\n40,3\n", "--grouped --gaps", periods),
            ("Test hours,Total failures\n50,2\n90,5\n", "", periods),
            ("hours,failures,cumulative failures\n0,0,0\n50,2,2\n90,3,5\n", "", periods),
            ("miles,cum\n50,2\n90,5\n", "", periods),
            (
                "system,time,cum. failures\nA,5,2\nB,7,0\nA,9,6\n",
                "",
                "A [(0.0, 5.0, 2), (5.0, 9.0, 4)]; B [(0.0, 7.0, 0)]",
            ),
            ("hours,total failures\n50,1\n90,2\n140,3\n", "", "1 0.. [50.0, 90.0, 140.0]"),
            ("system,hours,total failures\nA,5,1\nA,9,2\nB,4,1\n", "", "A 0.. [5.0, 9.0]; B 0.. [4.0]"),
            ("failures\n25000\n31000\n", "", "1 0.. [25000.0, 31000.0]"),
            ("time,failures\n50,2\n90,5\n140,3\n", "", "!pass --grouped --count failures"),
            ("Test hours,Found\n50,2\n90,5\n", "", "!running total"),
            ("time,cumulative failures\n50,4\n90,3\n", "", "!below the 4"),
            ("start,end,failures\n0,50,2\n40,90,3\n", "", "!overlaps"),
        ],
    );
    let warnings = |file: &str| reader("").systems(file.as_bytes()).unwrap().remarks.warnings.concat();
    assert!(warnings("time,count\n500,10\n1000,10\n1500,10\n").contains("--grouped"));
    assert!(warnings("A,B\n150,6\n320,10\n480,13\n").contains("running total"));
    assert_eq!(warnings("time,count\n31,1\n77,2\n140,1\n"), "");
}

#[test]
fn a_log_with_dates_gives_ages() {
    let log = "system,date\nA,2021-01-21\nB,2021-01-06\nA,2021-01-11\nC,\n";
    let work = "date,work,downtime hours\n2021-01-06,corrective,5\n2021-01-09,preventive,2\n2021-01-11,corrective,1\n";
    let span = "--since 2021-01-01 --as-of 2021-01-31";
    check_with(
        outcome,
        &[
            (log, "", "!--since"),
            (log, span, "A 0..30 [10.0, 20.0]; B 0..30 [5.0]; C 0..30 []"),
            (log, "--since 2021-01-01", "!--as-of"),
            (
                log,
                "--since 2021-01-01 --records-from 2021-01-08 --as-of 2021-01-16",
                "A 7..15 [10.0]; B 7..15 []; C 7..15 []",
            ),
            (log, "--since 2021-01-08 --as-of 2021-01-31", "!before the age 0"),
            (work, span, "!pass --event work"),
            (work, &format!("{span} --event work --failure-code corrective"), "1 0..30 [5.0, 10.0]"),
            ("2021-01-01\n2021-01-03\n", "--since 2021-01-01 --unit hours", "1 0.. [12.0, 48.0]"),
            (
                "asset,installed,failed,removed\nA,2021-01-01,2021-01-11,\nB,2021-01-11,,2021-01-16\nA,,2021-01-21,\n",
                "--as-of 2021-01-31",
                "A 0..30 [10.0, 20.0]; B 0..5 []",
            ),
            (
                "date,event\n2021-01-01,Start\n2021-01-06,Fail\n2021-01-11,End\n2021-01-21,Start\n2021-01-26,Fail\n",
                "--as-of 2021-01-31",
                "1 0..30 [5.0, 25.0] without 10..20",
            ),
            ("date,hours\n2021-01-06,50\n2021-01-09,90\n", "", "1 0.. [50.0, 90.0]"),
        ],
    );
}
