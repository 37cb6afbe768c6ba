//! Columns that are left unused, and the hints about them.

use crate::{assert_warned, outcome, read};

/// The flags of the first remedy in the error or the warning on `file`.
fn first_hint(file: &str) -> String {
    let message =
        read(file, "").map_or_else(|error| error.to_string(), |data| data.remarks.warnings.concat());
    let words = message.split_once("pass ").unwrap_or_else(|| panic!("{file:?}: {message:?}")).1.split(' ');
    let words = Vec::from_iter(words.map(|word| word.trim_end_matches(',')));
    words
        .chunks(2)
        .take_while(|pair| pair[0].starts_with("--"))
        .flatten()
        .copied()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_first_hint_keeps_every_unit_and_its_censoring() {
    let intervals = "40+@12 52..60@10";
    for (file, rows) in [
        ("L,U,T\n52,60,10\n40,inf,12\n", intervals),
        ("time,lo,hi\n10,52,60\n12,40,\n", intervals),
        ("a,b,T\n52,60,10\n40,inf,12\n", intervals),
        ("a,b\n52,60\n71,80\n", "52..60 71..80"),
        ("time,event,TruncAge\n50,1,10\n70,0,20\n", "50@10 70+@20"),
        ("time,truncation\n50,10\n70,20\n", "50@10 70@20"),
        ("time,event,a0\n50,1,30\n70,0,20\n", "50@30 70+@20"),
        ("time,event,age when bought\n500,1,10\n700,0,20\n", "500@10 700+@20"),
        ("time,limit\n50,100\n70,100\n", "50<100 70<100"),
        ("time,RightTrunc\n50,90\n70,100\n", "50<90 70<100"),
        ("time,found\n50,60\n70,\n20,30\n", "70+ 20..30 50..60"),
        ("time,left\n50,40\n70,60\n", "40..50 60..70"),
        ("time,suspensions\n100,150\n,400\n", "100 150+ 400+"),
        ("Pumps failed,Others\n100,150\n200,\n", "100 200 150+"),
        ("time,more\n100,150\n200,90\n300,\n", "100 200 300 90+ 150+"),
        ("time,class\n5,Left\n7,Right\n9,Exact\n", "9 7+ 5-"),
        ("hours,units,failed\n100,20,1\n200,16,4\n", "100+x19 200+x12 100- 200-x4"),
        ("hours,failed\n100,3\n200,1\n300,4\n", "100x3 200 300x4"),
    ] {
        let hint = first_hint(file);
        assert_eq!(outcome(file, &hint), rows, "{file:?} {hint}");
    }
}

#[test]
fn a_column_stays_in_doubt_when_the_others_are_named() {
    assert_warned("L,U,T\n52,60,10\n40,inf,12\n", "--lower L --upper U", "--entry T");
    assert_warned("L,U,T\n52,60,10\n40,inf,12\n", "--time T", "--lower L --upper U");
    assert_warned("lower,upper,how\n2,2,before\n2,4,between\n8,8,after\n", "", "kinds of censoring");
    assert_warned("machine,time\nA,5\nA,9\nA,14\nB,3\nB,8\n", "", "lifedist process");
    assert_warned("start date,end date,age\n2020-01-01,2020-05-01,61\n", "", "--installed 1 --failed-on 2");
}

#[test]
fn a_column_that_is_plainly_something_else_brings_no_warning() {
    for file in [
        "time,event,temperature\n500,1,150\n700,0,170\n200,1,190\n",
        "time,min temp,max temp\n500,10,30\n700,12,35\n650,15,33\n",
        "time,event,x1\n500,1,1.5\n700,0,2.5\n200,1,0.3\n",
        "time,event,days\n480,1,20\n720,0,30\n240,1,10\n",
        "time,event,repair time\n500,1,4\n700,0,7\n200,1,3\n",
        "time,event,age\n500,1,61\n700,0,48\n650,1,70\n",
        "time,event,lost production,risk score\n500,1,12,3\n700,0,40,2\n",
        "time to failure,running speed,trunk\n500,1200,4\n700,1500,5\n",
        "ttf,censored,month\n500,0,3\n700,1,8\n",
        "time,wheel\n500,Left\n700,Right\n",
        "time,serial\n500,90412\n700,90877\n",
        "install date,failure date,hours\n2020-01-01,2020-05-01,610\n2020-01-01,2020-07-01,950\n",
    ] {
        assert_eq!(read(file, "").unwrap().remarks.warnings, [""; 0], "{file:?}");
    }
}

#[test]
fn two_words_beside_bare_times_may_be_states() {
    let file = |header: &str, [a, b]: [&str; 2]| format!("hours,{header}\n5,{a}\n7,{b}\n9,{a}\n");
    for (header, words) in [("Kaputt", ["ja", "nein"]), ("Fallo", ["si", "no"]), ("Position", ["Down", "Up"])]
    {
        crate::assert_warned(file(header, words), "", "what tells failures from survivors");
        crate::check(&[(
            &file(header, words),
            &format!("--event {header} --failure-code {}", words[0]),
            "5 9 7+",
        )]);
    }
    crate::assert_noted(file("maker", ["Borg", "Ace"]), "", "every row is taken as a failure");
    crate::check(&[(&file("Outcome", ["Replaced", "In use"]), "", "!values of a failure in --failure-code")]);
}

#[test]
fn covariates_beside_a_whole_lifetime_bring_no_warning() {
    let file = "time,status,site,score,dose\n30,1,3,50,70\n11,0,11,90,95\n200,1,12,60,\n80,1,5,80,300\n";
    assert_eq!(crate::read(file, "").unwrap().remarks.warnings, [""; 0]);
}
