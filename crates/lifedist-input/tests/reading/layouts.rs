//! Tables of lifetimes that have no row for each unit, and the ways of writing a state.

use crate::{assert_noted, assert_warned, check};

#[test]
fn kinds_of_censoring_are_read_as_words_and_marks() {
    let (rows, all) =
        ("200,200,Left\n200,400,Interval\n300,300,Exact\n800,800,Right\n", "300 800+ 200- 200..400");
    check(&[
        (&format!("lower,upper,event\n{rows}"), "", all),
        (&format!("start,end,type\n{rows}"), "", all),
        (&format!("lower,upper,event\n{rows}"), "--failure-code Left,Interval,Exact", all),
        ("lower,upper,state\n200,200,L\n200,400,I\n300,300,E\n800,800,R\n", "", all),
        ("time,censoring\n5,left\n7,right\n9,none\n", "", "9 7+ 5-"),
        ("time,event\n5,Interval\n", "", "!needs --lower and --upper"),
        ("time,side\n5,Left\n7,Right\n", "", "5 7"),
        ("time,side\n5,Left\n7,Right\n", "--event side --failure-code Left", "5 7+"),
        ("time\n12\n460+\n>500\n<3\n", "", "12 460+ 500+ 3-"),
        ("time;lot\n12,5+;A\n13,5;A\n", "", "13.5 12.5+"),
        ("14, 22, 25+, 31\n", "", "14 22 31 25+"),
        ("[1]  9  13  13+ 18\n[5] 23  28+\n", "", "9 13 18 23 13+ 28+"),
        ("time,event\n5+,1\n", "", "!does not agree"),
    ]);
}

#[test]
fn failures_stand_beside_survivors() {
    check(&[
        ("Failures,Suspensions\n100,150\n200,\n", "", "100 200 150+"),
        ("Suspension times (h);Failure times (h)\n150;100\n400;\n", "", "100 150+ 400+"),
        ("id,failures,right censored\n1,100,150\n2,200,400\n3,,500\n", "", "100 200 150+ 400+ 500+"),
        ("failures,suspensions\n31000,42000\n35000,\n", "", "31000 35000 42000+"),
        ("failed at,censored at,qty\n100,,2\n,150,7\n", "", "100x2 150+x7"),
        ("failed at,censored at,qty\n100,150,2\n,160,7\n", "", "!a count of its own"),
        ("failures,suspensions\n100,\n200,\n", "", "100 200"),
        ("failure time,censored\n100,0\n200,1\n", "", "100 200+"),
        ("failure time,suspensions\n100,0\n200,3\n", "", "!or count them"),
        ("time,censored\n100,150\n,500\n", "", "!pass --layout two-columns"),
        ("time,censored\n100,150\n,500\n", "--layout two-columns", "100 150+ 500+"),
        ("a,b\n100,20\n,16\n", "--layout two-columns --event b --censored a", "16 20 100+"),
        ("a,b\n100,20\n", "--layout two-columns --entry b", "!two-columns"),
    ]);
    assert_warned("failure time,censoring time\n5,7\n9,8\n", "", "two units");
}

#[test]
fn units_that_are_inspected_once_are_censored_on_one_side() {
    let rows = "100+x19 200+x12 100- 200-x4";
    check(&[
        ("hours,inspected,failed\n100,20,1\n200,16,4\n", "", rows),
        ("Number cracked,Age,Number inspected\n1,100,20\n4,200,16\n", "--time Age", rows),
        ("hours,passed,failed\n100,19,1\n200,12,4\n", "", rows),
        ("hours,tested,failed\n100,20,1\n200,20,0\n", "", "100+x19 200+x20 100-"),
        ("hours,n,failed\n100,20,1\n200,16,4\n", "", "!pass --layout inspections"),
        ("hours,n,failed\n100,20,1\n200,16,4\n", "--layout inspections", rows),
        ("100;20;1\n200;16;4\n", "--layout inspections", rows),
        ("hours,inspected,failed\n100,2,3\n", "", "!more than the units inspected"),
        ("hours,inspected,failed\n100,20,1\n200,19,3\n300,16,2\n", "", "!the same ones as they dwindle"),
        (
            "hours,inspected,failed\n100,20,1\n200,16,4\n",
            "--time hours --count failed",
            "!--layout inspections",
        ),
    ]);
    assert_warned("hours,inspected,failed\n100,20,1\n200,20,4\n300,20,9\n", "", "again and again");
}

#[test]
fn life_tables_account_for_every_unit() {
    let periods = "start,end,failures,suspensions\n0,10,2,1\n10,20,3,4\n";
    let at_risk = "5 8x2 12 8+ 12+x5";
    check(&[
        (periods, "", "10+ 20+x4 0..10x2 10..20x3"),
        (periods, "--suspensions-at middle", "5+ 15+x4 0..10x2 10..20x3"),
        (periods, "--suspensions-at start --at-start 30", "0+ 10+x4 20+x20 0..10x2 10..20x3"),
        (periods, "--at-start 9", "!only 6 units are left"),
        (periods, "--divide-by 10", "1+ 2+x4 0..1x2 1..2x3"),
        (periods, "--warranty 3 --at-start 30", "!for the layout nevada"),
        (
            "Interval,Deaths,Withdrawn\n0-10,2,-\n10-20,3,4\n20+,,6\nTotal,5,10\n",
            "",
            "20+x10 0..10x2 10..20x3",
        ),
        ("Hours,Failures,Suspensions\n100,2,3\n200,0,1\n", "", "100x2 100+x3 200+"),
        ("time,failed,suspended\n100,1,0\n200,0,3\n", "", "100 200+x3"),
        ("time,n.risk,n.event,n.censor\n5,10,1,0\n8,9,2,1\n12,6,1,5\n", "", at_risk),
        ("time,at risk,failures\n5,10,1\n8,9,2\n12,6,1\n", "", at_risk),
        ("time,at risk,failures,censored\n5,10,1,0\n8,7,2,3\n", "", "!the rows before leave 9"),
        ("time,failures,survivors\n5,2,98\n8,3,95\n12,1,94\n", "", "5x2 8x3 12 12+x94"),
        ("hours,cumulative failures\n100,2\n200,5\n", "--at-start 20", "100x2 200x3 200+x15"),
        ("time,failures,suspensions,removed\n5,2,3,4\n8,3,1,2\n", "", "!further failures or suspensions"),
        ("time,failures,suspensions\n5,NA,3\n8,3,1\n", "", "!not a whole number"),
    ]);
    assert_warned("time,failures\n5,2\n8,4\n", "", "--at-start");
    assert_warned("time,failures,survivors\n5,2,3\n8,3,0\n12,1,14\n", "", "units withdrawn");
}

#[test]
fn nevada_charts_are_unfolded_however_their_periods_are_written() {
    let labels = [
        ["2010-10", "2010-11", "2010-12", "2011-01"],
        ["Oct-10", "Nov-10", "Dec-10", "Jan-11"],
        ["octobre 2010", "novembre 2010", "décembre 2010", "janvier 2011"],
        ["Oct", "Nov", "Dec", "Jan"],
        ["10/2010", "11/2010", "12/2010", "01/2011"],
        ["201010", "201011", "201012", "201101"],
        ["01/10/2010", "01/11/2010", "01/12/2010", "01/01/2011"],
        ["10/1/2010", "11/1/2010", "12/1/2010", "1/1/2011"],
        ["2010-10-31", "2010-11-30", "2010-12-31", "2011-01-31"],
        ["40452", "40483", "40513", "40544"],
        ["Q3 2010", "Q4 2010", "Q1 2011", "Q2 2011"],
        ["2020-W52", "2020-W53", "2021-W01", "2021-W02"],
        ["2010", "2011", "2012", "2013"],
        ["1", "2", "3", "4"],
    ];
    let rows = "1+x146 2+x134 3+x89 0..1x9 1..2x7 2..3x5";
    for [a, b, c, d] in labels {
        let chart = format!(
            "Returns\n\nperiod,shipped,{b},{c},{d},Total\n{a},100,3,3,5,11\n{b},140,,2,4,6\n{c},150,,,4,4\nTotal,390,3,5,13,21\n"
        );
        check(&[(&chart, "--ship-age 0", rows)]);
    }
    let chart = "month,sold,2024-01,2024-02,2024-03\n2024-01,100,1,2,3\n2024-02,50,,4,0\n";
    check(&[
        ("lot,shipped,1,2,3\nA,100,3,3,5\nB,140,2,4,\nC,150,4,,\n", "--ship-age 0", rows),
        ("lot,shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,\n3,150,4,,\n", "--ship-age 0", rows),
        (chart, "", "1.5+x46 2.5+x94 0..0.5x5 0.5..1.5x2 1.5..2.5x3"),
        ("2024-02,2024-01,sold,month\n2,1,100,2024-01\n", "--ship-age 1", "2+x97 0..1 1..2x2"),
        (chart, "--ship-age 1 --returns exact", "1x5 2x2 3x3 2+x46 3+x94"),
        (chart, "--ship-age 1 --warranty 2", "2+x143 0..1x5 1..2x2"),
        (chart, "--ship-age 0", "!--ship-age above 0"),
        (chart, "--ship-age 2", "!from 0 to 1"),
        (&chart.replace(",50,,", ",50,1,"), "", "!before the shipment"),
        (&chart.replace(",50,", ",3,"), "", "!past the units shipped"),
        (&chart.replace("2024-03", "2024-05"), "--layout nevada", "!with none left out"),
    ]);
    assert_noted(chart, "", "ages are in months");
    assert_warned(chart.replace("2,3\n", "2,\n"), "", "--warranty 1.5");
    assert_warned(chart.replace("2024-01,100", "2023-10,100"), "", "before the first column");
}

#[test]
fn the_failures_of_an_open_period_are_not_running() {
    let file = "age band,in service at start,failures,retired\n0-2,50,1,2\n2-5,47,3,4\n5+,40,10,30\n";
    assert_noted(file, "", "its 10 failures count as survivors");
    let fleet = crate::reader("").in_service(file.as_bytes()).unwrap();
    assert_eq!(
        (fleet.lifetimes.sample.size(), fleet.running.iter().map(|unit| unit.count).sum::<u64>()),
        (50, 36)
    );
}

#[test]
fn the_codes_of_failure_are_those_of_the_modes_if_no_other_column_has_states() {
    let read = |flags| {
        crate::reader(flags).modes("time,fate\n5,1\n7,2\n9,3\n".as_bytes(), Some("fate"), &[]).unwrap()
    };
    assert!(read("").lifetimes.remarks.warnings[0].contains("list the others with --failure-code"));
    let found = read("--failure-code 1,3");
    assert_eq!(Vec::from_iter(found.rows().map(|(mode, _)| mode)), [Some("1"), None, Some("3")]);
}

#[test]
fn the_date_of_installation_may_also_make_the_batches() {
    let file = "installed,failed\n2020-01-01,2020-01-11\n2020-02-01,2020-02-06\n2020-01-01,\n";
    let reader = crate::reader("--installed installed --as-of 2020-03-01");
    assert_eq!(reader.groups(file.as_bytes(), "installed").unwrap().groups.len(), 2);
    let batches = [lifedist_core::CovariateColumn::factor("installed")];
    assert_eq!(reader.observations(file.as_bytes(), &batches).unwrap().observations.rows().len(), 3);
}

#[test]
fn each_row_of_a_system_may_start_at_the_failure_before() {
    let file = "system,from,time,event\na,0,5,1\na,5,9,1\na,9,12,0\n";
    let mut reader = crate::reader("");
    reader.start = Some("from".into());
    let found = reader.systems(file.as_bytes()).unwrap();
    let system: &lifedist_process::History = &found.histories[0];
    assert_eq!((system.times(), system.start(), system.end()), (&[5.0, 9.0][..], 0.0, 12.0));
}
