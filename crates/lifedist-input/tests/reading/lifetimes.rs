//! The column conventions of lifetime data.

use lifedist_input::{DATA_SETS, open};

use crate::{assert_noted, check, check_with, reader, show};

#[test]
fn the_header_gives_a_flag_its_meaning() {
    check(&[
        ("T,event_observed,weights\n5,1,2\n6,0,3\n", "", "5x2 6+x3"),
        ("x,c,n\n5,0,2\n6,1,3\n4,-1,1\n", "", "5x2 6+x3 4-"),
        ("Time (h),Censored,Frequency\n5,0,1\n6,1,1\n", "", "5 6+"),
        ("time,status\n5,TRUE\n6,FALSE\n", "", "5 6+"),
        ("Durée de vie en heures;Censuré;Effectif\n5;non;2\n6;oui;1\n", "", "5x2 6+"),
        ("Number in State,State F or S,State End Time\n2,F,5\n1,S,6\n", "", "5x2 6+"),
        ("time,censor\n5,F\n6,C\n", "", "5 6+"),
        ("time,category\n5,pump\n6,valve\n", "", "5 6"),
        ("time,state\n5,1\n6,0\n", "", "!--event state"),
        ("time,state\n5,1\n6,0\n", "--censored state", "6 5+"),
        ("time,status (0=failed)\n5,1\n6,0\n", "", "!--censored 2"),
        ("time,status\n5,2\n6,1\n", "", "!--failure-code 2"),
        ("time,status\n5,2\n6,1\n", "--failure-code 2", "5 6+"),
        ("time,event\n5,T\n6,F\n", "", "!--failure-code"),
        ("time,mode\n5,wear\n6,\n7,crack\n", "--event mode --failure-code wear", "5 6+ 7+"),
        ("time,event,censored\n5,1,0\n", "", "!--event or --censored"),
        ("time,event\n5,1\n6,\n", "", "!row 3, column \"event\": the empty cell"),
    ]);
    assert_noted("time,censored\n5,0\n", "", "0 is a failure, 1 a survivor");
    assert_noted("time,event\n5,1\n6,NA\n", "", "1 row whose state is missing");
}

#[test]
fn intervals_counts_and_entries_are_read() {
    check(&[
        ("lower,upper\n0,2\n,3\n4,\n5,5\n6,Inf\n", "", "5 4+ 6+ 3- 0..2"),
        ("Start\tEnd\tFreq\n*\t2\t3\n2\t4\t1\n4\t*\t9\n", "", "4+x9 2-x3 2..4"),
        ("left,right\nNA,2\n2,NA\n", "", "2+ 2-"),
        ("xl,xr,c\n1,2,2\n3,3,0\n4,4,1\n", "", "3 4+ 1..2"),
        ("lower,upper,event\n1,2,0\n", "", "!does not agree"),
        ("start,end,event\n1,2,1\n", "", "!--entry"),
        ("start,stop,event\n0,2,1\n1,3,0\n", "--time stop --entry start", "2 3+@1"),
        ("lower,upper\n3,2\n", "", "!row 2"),
        ("lower\n3\n", "", "!only one end"),
        ("time,count\n5,2.5\n", "", "!whole number"),
        ("time,count\n5,\n", "", "!whole number"),
        ("time,entry\n0.3,0.09\n", "--divide-by 3", "0.09999999999999999@0.03"),
        ("time\n1e300\n", "--divide-by 1e-300", "!out of range"),
        ("time\n-1\n0\n", "", "-1 0"),
    ]);
}

#[test]
fn a_column_that_could_matter_is_not_dropped() {
    check(&[
        ("time,ok\n5,1\n6,0\n", "", "!--ignore ok"),
        ("time,ok\n5,1\n6,0\n", "--ignore ok", "5 6"),
        ("time,mark\n5,\n6,*\n", "", "!censoring flags"),
        ("time,number of units\n5,7\n6,8\n", "", "!--count 2"),
        ("time,start\n5,2\n6,3\n", "", "!--entry"),
        ("n,time\n1,5\n2,6\n3,8\n", "", "!may only number the rows"),
        ("year,flow\n1990,12.5\n1991,14.5\n", "", "!--time"),
        ("time,mode\n24,wear\n30,censored\n", "", "!censoring flags"),
        ("time,unit\n24,h\n3,days\n", "", "!units that differ"),
        ("time,value\n5,7\n", "", "!--time"),
        ("a,b\n5.5,7\n6,8\n", "", "!--time"),
        ("\"\",\"strength\"\n\"1\",5\n\"2\",6\n\"3\",8\n", "", "5 6 8"),
        ("time,a\n5,7\n", "--time b", "!choose from \"time\", \"a\""),
        ("time,a\n5,7\n", "--time a --count a", "!two flags"),
    ]);
    assert_noted("time,load\n5,7\n6,9\n", "", "if they are counts, pass --count load");
    assert_noted("time,\u{1b}[2J\n5,a\n", "", "ignored column \"\\u{1b}[2J\"");
}

#[test]
fn a_bad_row_spoils_only_its_group() {
    let outcome = |file: &str, flags: &str| match reader(flags).groups(file.as_bytes(), "lot") {
        Ok(read) => {
            let groups = read
                .groups
                .iter()
                .map(|(name, sample)| format!("{name}: {}", sample.as_ref().map_or("bad".into(), show)));
            groups.collect::<Vec<_>>().join("; ")
        }
        Err(error) => format!("error: {error}"),
    };
    check_with(
        outcome,
        &[
            ("lot,time\nB,5\nA,x\nB,6\nA,7\n,8\nC,NA\n", "", "B: 5 6; A: bad; (blank): 8; C: bad"),
            ("time,lot\n5,1\n6,0\n", "", "1: 5; 0: 6"),
            ("lot,time\nA,5\nB,6,5\nA,7\n", "", "A: 5 7; B: bad"),
            ("time,lot\n5,A\n6,5,B\n7,A\n", "", "!row 3"),
            ("lot,time,status\nA,5,1\nB,6,2\n", "", "!--failure-code"),
        ],
    );
}

#[test]
fn every_bundled_data_set_is_read_whole() {
    let read = |name: &str| reader("").lifetimes(open(format!("@{name}"))?);
    for set in DATA_SETS {
        let (data, rows) = (read(set.name).unwrap(), set.csv.lines().count() as u64 - 1);
        let size = match set.name {
            "bearing-cage" => 1703,
            "burn-in" => 2000,
            "motorettes" => 40,
            "redesign" => 12,
            "returns" => 8269,
            "property-values" => 5_829_464,
            _ => rows,
        };
        assert_eq!(data.sample.size(), size, "{}", set.name);
        let has_more_columns = ["boeing", "pumps", "returns", "motorettes", "insulating-fluid", "remission"];
        assert!(
            data.remarks.clone().lines().len() == 1 || has_more_columns.contains(&set.name),
            "{}: {:?}",
            set.name,
            data.remarks
        );
    }
    assert!(read("kevlr").unwrap_err().to_string().contains("\"kevlar\""));
}
