//! `modes`, `weibayes`, `plan` and `forecast`, and the answers that other commands open with.

use serde_json::{Value, json as value};

use crate::{assert_near, json, run, run_in};

/// Each figure of `decisions.json` was computed both in scipy and in R. The first plans are
/// ReliaSoft's examples, and the data on standard input are invented.
#[test]
fn the_worked_examples_hold() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("decisions.json")).unwrap();
    for case in cases {
        let line = case["command"].as_str().unwrap();
        let found = json(line, case["input"].as_str().unwrap_or_default());
        for (path, expected) in case["expected"].as_object().unwrap() {
            match (found.pointer(path).unwrap(), expected.as_f64()) {
                (found, Some(expected)) if found.is_f64() => assert_near(found, expected, 1e-4),
                (found, _) => assert_eq!(found, expected, "{line}: {path}"),
            }
        }
    }
}

#[test]
fn each_answer_opens_with_its_sentence() {
    let register = "tests/commands/records/register-iso.csv --as-of 2026-06-30";
    let openings = [
        (format!("modes {register} --interval wald"), "Fix seal first"),
        (
            format!("forecast {register} --horizons 365 --bootstrap 39"),
            "in the next 365 days among the 16 units now running",
        ),
        (
            "weibayes @redesign --shape 2 --level 0.9".into(),
            "the B10 life is at least 910.8, with 90% confidence.",
        ),
        ("plan --reliability 0.9 --at 100 --fix shape=1.5 --units 20".into(), "Test 20 units for 126.5 each"),
        ("process @boeing --replicates 99".into(), "the mean time between failures of a system is"),
        ("describe @bearing-cage --at 1000".into(), "99.45% of the units survive to 1000"),
    ];
    for (line, words) in openings {
        let out = run(&line, "").out;
        assert!(out.lines().next().is_some_and(|first| first.contains(words)), "{line}: {out}");
    }
}

#[test]
fn commands_point_to_the_one_that_suits_the_data() {
    assert!(run("fit @redesign", "").err.contains("lifedist weibayes"));
    let levelling = run("compare @burn-in --models weibull --interval wald", "");
    assert!(levelling.out.contains("--model limited-weibull") && !levelling.out.contains("To quote"));
    assert!(run("compare @bearing-cage --models weibull", "").err.contains("quote the overall figures"));
    assert!(run("forecast -", "time,event\n5,1\n9,0\n").err.contains("assume a shape with --fix"));
    let far = run("forecast @bearing-cage --horizons 3000 --bootstrap 99", "").err;
    assert!(far.contains("forecast very differently") && far.contains("past the age 2050"));
    assert!(!run("forecast @returns --ship-age 1 --warranty 6 --bootstrap 99", "").err.contains("warning"));
}

/// With constant rates, that of a mode is its share of the known modes times all failures over all time.
#[test]
fn modes_are_read_however_survivors_and_unknown_modes_are_written() {
    let files = [
        ("", "time,event,mode\n1,1,a\n2,1,A \n3,1,b\n5,1,\n9,0,\n"),
        ("", "Hours;Failure mode\n1;a\n2;a\n3;b\n5;Unknown\n9;\n"),
        ("", "time,cause\n1,a\n2,a\n3,b\n5,\n9,Censored\n"),
        ("--mode status --unknown-mode 9", "time,status\n1,1\n2,1.0\n3,2\n5,9\n9,0\n"),
        ("--event mode --failure-code a,c,?", "time,mode\n1,a\n2,a\n3,c\n5,?\n9,s\n"),
        ("", "time,mode\n1,a\n2,a\n3,b\n5,\n9+,\n"),
    ];
    for (flags, file) in files {
        let found = json(&format!("modes - --model exponential --interval wald {flags}"), file);
        assert_near(&found["modes"][0]["law"]["parameters"]["rate"], 2.0 / 3.0 * 4.0 / 20.0, 1e-8);
        assert_eq!((&found["unknown"], &found["data"]["right"]), (&value!(1), &value!(1)), "{file}");
    }
    let refusals = [
        ("time,mode\n1,a\n2,b\n3,S\n", "a mode or a survivor"),
        ("time,event,mode\n1,1,a\n2,1,b\n3,1,censored\n", "its row is a failure"),
        ("time,event,mode\n1,1,day\n2,1,night\n3,0,day\n4,0,night\n", "may describe the units"),
        ("time\n1\n2\n", "--mode"),
    ];
    refusals.iter().for_each(|(file, words)| assert!(run("modes -", file).err.contains(words), "{file}"));
}

/// All ten failures come long before the end, so the fraction has the likelihood-ratio interval of
/// 10 in 100 trials. Its ends solve 10 ln p + 90 ln(1 - p) = max - 1.920729.
#[test]
fn calibration_does_not_shorten_the_interval_of_a_fraction() {
    let failures = String::from_iter((1..=10).map(|k| format!("{k},1,1\n")));
    let line = "fit - --model limited-weibull --interval calibrated --bootstrap 99";
    let found = json(line, &format!("time,event,count\n{failures}5000,0,90\n"));
    assert_near(&found["intervals"]["fraction"][0], 0.0514127, 1e-4);
    assert_near(&found["intervals"]["fraction"][1], 0.1687793, 1e-4);
}

/// Every tenth of 100 units fails long before the end, so the share that can fail may well be under 8%.
#[test]
fn a_regression_on_a_limited_population_may_never_reach_a_life() {
    let failures = String::from_iter((1..=10).map(|k| format!("{},1,1,{}\n", k * (1 + k % 2), k % 2)));
    let file = format!("time,event,count,x\n{failures}500,0,45,0\n500,0,45,1\n");
    let life = |flags: &str| {
        let line = format!("regress - --terms x --model limited-weibull --use x=0 --life 0.08 {flags}");
        json(&line, &file)["predictions"][0]["lives"][0].take()
    };
    for found in [life("--interval profile"), life("--interval calibrated --bootstrap 99")] {
        assert!(found["lower"].is_f64() && found["upper"].is_null(), "{found}");
    }
}

#[test]
fn only_units_in_service_are_at_risk() {
    let register = "id,installed,failed,removed\nold,2020-01-01,,\nbroke,2020-01-01,2020-02-01,\n\
        gone,2020-01-01,,2020-06-01\nlater,2020-12-01,,2021-03-01\nnew,2020-12-31,,\n";
    let line = "forecast - --as-of 2020-12-31 --fix shape=2,scale=500 --horizons 30 --each-unit";
    let names = |found: Value| {
        Value::from_iter(found["units"].as_array().unwrap().iter().map(|unit| unit["name"].clone()))
    };
    assert_eq!(names(json(line, register)), value!(["old", "later", "new"]));
    assert_eq!(names(json(&format!("{line} --warranty 365"), register)), value!(["later", "new"]));

    let chart = "month,shipped,2010-07,2010-08\n2010-06,100,3,3\n2010-07,140,,2\n2010-08,150,,\n";
    assert_eq!(json("forecast - --ship-age 0 --fix shape=1,scale=50", chart)["at_risk"], 94 + 138 + 150);
}

#[test]
fn a_saved_fit_stands_for_its_law() {
    let folder = tempfile::tempdir().unwrap();
    let saved =
        json("fit @burn-in --define 'mine: H = a*t^b' --model limited-mine --interval wald --at 100", "");
    std::fs::write(folder.path().join("fit.json"), format!("\u{feff}{saved}")).unwrap();
    let opened = |line: &str| {
        serde_json::from_str::<Value>(&run_in(folder.path(), &format!("{line} --json"), "").out).unwrap()
    };
    assert_eq!(opened("eval fit.json --at 100")["points"][0]["sf"], saved["reliabilities"][0]["estimate"]);
    assert_eq!(opened("sample @fit.json -n 5 --censor-at 9")["law"], saved["law"]);
    assert_eq!(
        opened("stress-strength --strength fit.json --stress exponential:rate=1")["strength"],
        saved["law"]
    );
    assert!(run_in(folder.path(), "sample fit.json -n 5", "").err.contains("--censor-at"));

    // A boundary fit stands for its limit. The first release did not save that.
    let mut boundary = json("fit @aircon --model limited-weibull", "");
    assert_eq!(json("eval -", &boundary.to_string())["model"], "weibull");
    boundary.as_object_mut().unwrap().remove("law");
    assert!(run("eval -", &boundary.to_string()).err.contains("boundary"));
    let released =
        r#"{"schema": 1, "model": "exponential", "status": "converged", "parameters": {"rate": 0.5}}"#;
    assert_eq!(json("eval -", released)["mean"], 2.0);
}

/// The figures at 1000 are those of R's survfit.
#[test]
fn describe_reads_its_curve_only_where_the_data_set_it() {
    let found = &json("describe @bearing-cage --at 1000,5000", "")["reliabilities"];
    [("estimate", 0.99454909), ("lower", 0.98283699), ("upper", 0.9982758)]
        .into_iter()
        .for_each(|(field, expected)| assert_near(&found[0][field], expected, 1e-7));
    assert_eq!(found[1]["estimate"], Value::Null);
    let found =
        &json("describe - --at 5,10,15", "lower,upper,count\n,10,1\n10,20,1\n20,,2\n")["reliabilities"];
    assert_near(&found[1]["estimate"], 0.75, 1e-7);
    assert_eq!([&found[0]["estimate"], &found[2]["estimate"]], [&Value::Null; 2]);
}

/// For one system watched to a fixed age, 2 beta S is chi-square with 2n degrees of freedom, whose 5% point at 6 is 1.635383.
#[test]
fn a_process_has_one_sided_bounds_and_few_warnings() {
    let found = json("process - --end 8 --bound lower --replicates 99", "1\n2\n4\n");
    assert_near(&found["pooled"]["intervals"]["beta"][0], 1.635383 / (2.0 * 64.0_f64.ln()), 1e-6);
    assert_eq!(found["pooled"]["intervals"]["beta"][1], Value::Null);
    let fleet = "system,time,event\na,3,1\na,5,1\na,9,0\nb,9,0\nc,9,0\nd,9,0\ne,9,0\n";
    assert_eq!(run("process - --replicates 99", fleet).err.matches("lack a fit").count(), 1);
}

#[test]
fn modes_tell_how_empty_cells_were_taken_and_name_the_rows_of_the_file() {
    let file = "hours,mode\n500,seal\n700,gear\n900,seal\n1200,gear\n1300,seal\n1400,gear\n1500,\n1600,\n";
    let found = json("modes - --interval wald", &format!("{file}2500,suspended\n"));
    assert!(found["warnings"].to_string().contains("took 2 units with no mode to have failed"), "{found}");
    let zero = run("modes -", &format!("{file}0,seal\n"));
    assert!(zero.err.contains("row 10: 0.0 is outside"), "{}", zero.err);
}

#[test]
fn a_failure_at_time_zero_gets_a_remedy_that_works() {
    let file = |first: &str| format!("hours\n{first}\n120\n340\n560\n800\n1100\n1500\n2300\n3000+\n");
    let zero = run("compare - --interval wald", &file("0"));
    assert!(
        zero.out.contains("Not to quote") && zero.err.matches("<T in a file").count() == 1,
        "{}",
        zero.err
    );
    assert!(run("fit -", &file("0")).err.contains("<T in a file"));
    assert!(run("compare - --interval wald", &file("<1")).out.contains("To quote"));
}
