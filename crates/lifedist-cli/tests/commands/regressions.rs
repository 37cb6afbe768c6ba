//! `regress` against reference values, and what it says of doubtful files and flags.

use std::path::PathBuf;

use serde_json::Value;

use crate::{assert_near, json, run, run_in};

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/commands/regression")
}

#[track_caller]
fn in_folder(line: &str) -> Value {
    let run = run_in(&folder(), &format!("{line} --json"), "");
    assert_eq!(run.status, 0, "{line}: {}", run.err);
    serde_json::from_str(&run.out).unwrap()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_bounds(found: &Value, expected: &Value) {
    for (end, expected) in ["lower", "upper"].iter().zip(expected.as_array().into_iter().flatten()) {
        assert_near(&found[end], number(expected), 1e-5);
    }
}

fn has_warning(result: &Value, words: &str) -> bool {
    items(&result["warnings"]).iter().any(|warning| warning.as_str().unwrap().contains(words))
}

#[test]
fn the_reference_cases_hold() {
    let cases: Value = serde_json::from_str(include_str!("regression/cases.json")).unwrap();
    for case in items(&cases) {
        let line = format!("regress {}", case["arguments"].as_str().unwrap());
        println!("{line}");
        let [fit, profiled] = ["wald", "profile"].map(|kind| in_folder(&format!("{line} --interval {kind}")));
        assert_eq!(fit["status"], case["status"]);
        assert_near(&fit["loglik"], number(&case["loglik"]), 1e-9);
        for expected in items(&case["coefficients"]) {
            let is_it = |found: &&Value| found["predictor"] == expected[0] && found["term"] == expected[1];
            let found = items(&fit["coefficients"]).iter().find(is_it).unwrap();
            assert!((number(&found["estimate"]) - number(&expected[2])).abs() < 1e-5 * number(&expected[3]));
            assert_near(&found["standard_error"], number(&expected[3]), 1e-5);
        }
        let at_use = &fit["predictions"][0];
        for (name, value) in case["law"].as_object().unwrap() {
            assert_near(&at_use["law"]["parameters"][name], number(value), 1e-6);
        }
        for list in ["lives", "acceleration_factors"] {
            for (k, expected) in items(&case[list]).iter().enumerate() {
                assert_near(&at_use[list][k]["estimate"], number(&expected["estimate"]), 1e-6);
                assert_bounds(&at_use[list][k], &expected["wald"]);
                assert_bounds(&profiled["predictions"][0][list][k], &expected["profile"]);
            }
        }
        for expected in items(&case["tests"]) {
            let found = items(&fit["tests"]).iter().find(|found| found["name"] == expected[0]).unwrap();
            assert_near(&found["statistic"], number(&expected[1]), 1e-6);
            assert_eq!(found["df"], expected[2]);
            assert_near(&found["p_value"], number(&expected[3]), 1e-5);
        }
    }
}

/// The values are those of `survfit` in R's survival 3.5-3, with `conf.type = "log-log"`.
#[test]
fn cox_curves_are_those_of_survfit() {
    let late = in_folder(
        "regress channing-house.csv --form cox --terms sex --use sex=female --at 900,1050,1300 --life 0.5",
    );
    let stratified = in_folder(
        "regress capacitors.csv --form cox --terms ln(volts)+strata(celsius) --use volts=300,celsius=180 --at 400",
    );
    let (late, stratified) = (&late["predictions"][0], &stratified["predictions"][0]);
    for (found, expected) in [
        (&late["reliabilities"][0], [0.690363900311, 0.464738315609, 0.835960811464]),
        (&late["reliabilities"][1], [0.321766823095, 0.222454071824, 0.425085611881]),
        (&late["lives"][0], [996.0, 804.0, 1030.0]),
        (&stratified["reliabilities"][0], [0.716120772873, 0.510607495311, 0.847152176752]),
    ] {
        ["estimate", "lower", "upper"]
            .iter()
            .zip(expected)
            .for_each(|(field, value)| assert_near(&found[field], value, 1e-7));
    }
    assert!(late["reliabilities"][2]["estimate"].is_null() && late["mean_life"]["estimate"].is_null());
}

/// The values are those of `survdiff`.
#[test]
fn log_rank_tests_are_those_of_survdiff() {
    for (line, statistic, df) in [
        ("@remission --group-by treatment", 16.792940989, 1),
        ("@insulating-fluid --group-by kv", 71.646151364, 6),
        ("@motorettes --group-by celsius", 22.964751305, 3),
        ("capacitors.csv --group-by volts --strata celsius", 13.061659242, 3),
    ] {
        let test = &in_folder(&format!("describe {line}"))["log_rank"];
        assert_near(&test["statistic"], statistic, 1e-9);
        assert_eq!(test["df"], df);
    }
    assert!(json("describe - --group-by g", "lower,upper,g\n1,2,a\n2,4,a\n1,3,b\n")["log_rank"].is_null());
}

/// With the exponential law, a time T without a failure bounds the mean below by T / ln(1 / chance of a miss).
#[test]
fn a_level_without_failures_is_named_and_bounded_on_one_side() {
    let text = "time,event,count,maker\n120,1,1,A\n340,1,1,A\n410,1,1,A\n800,0,2,A\n1000,0,6,B\n";
    let fit = json(
        "regress - --terms maker --model exponential --use maker=B --use maker=A --bound lower --level 0.9",
        text,
    );
    assert_eq!(fit["status"], "boundary");
    assert!(has_warning(&fit, "no unit failed at maker = B") && fit["coefficients"][1]["estimate"].is_null());
    assert!(fit["predictions"][0]["mean_life"]["estimate"].is_null());
    assert_near(&fit["predictions"][0]["mean_life"]["lower"], 6000.0 / 10_f64.ln(), 1e-6);
    assert_near(&fit["predictions"][1]["mean_life"]["estimate"], 2470.0 / 3.0, 1e-8);
}

#[test]
fn two_suppliers_are_compared_in_a_sentence() {
    let out = run("regress @remission --terms treatment --interval wald", "").out;
    // R's survreg gives the coefficient 1.2673 with the standard error 0.3106.
    assert!(out.contains("is 3.551 times that with treatment = control (95% Wald interval 1.932 to 6.529), so treatment = drug lasts longer"), "{out}");
}

#[test]
fn a_stored_regression_predicts_as_the_fit_did() {
    let place = tempfile::tempdir().unwrap();
    let saved = place.path().join("fit.json").display().to_string();
    for (fit, questions) in [
        (
            "capacitors.csv --terms arrhenius(celsius)*volts --on shape=volts",
            "--use celsius=150,volts=220 --at 900",
        ),
        ("channing-house.csv --terms sex --form ph --model gompertz", "--use sex=male --at 900"),
        ("capacitors.csv --terms volts --form cox --strata celsius", "--use celsius=170,volts=220 --at 900"),
        (
            "@motorettes --terms eyring(celsius) --define 'w: F = 1 - exp(-a*t^b)' --model w",
            "--use celsius=130",
        ),
        ("@motorettes --terms factor(celsius)", "--use celsius=170"),
        ("@remission --on rate=treatment --model gamma", "--use treatment=drug"),
    ] {
        let fitted = in_folder(&format!("regress {fit} {questions} --interval wald --save '{saved}'"));
        let stored = in_folder(&format!("regress '{saved}' {questions}"));
        for path in [
            "/predictions/0/lives/0",
            "/predictions/0/reliabilities/0",
            "/predictions/0/mean_life",
            "/coefficients/0",
            "/coefficients/1",
        ] {
            for field in ["estimate", "lower", "upper"].map(|field| format!("{path}/{field}")) {
                match fitted.pointer(&field).and_then(Value::as_f64) {
                    Some(value) => assert_near(stored.pointer(&field).unwrap(), value, 1e-9),
                    None => assert!(stored.pointer(&field).is_none_or(Value::is_null), "{fit}: {field}"),
                }
            }
        }
    }
    let text = std::fs::read_to_string(&saved).unwrap();
    for (damaged, words) in [
        (text.replacen("\"format\":1", "\"format\":9", 1), "format 9"),
        (text.replace("\"coordinates\":[", "\"coordinates\":[1,"), "damaged"),
    ] {
        assert!(run("regress -", &damaged).err.contains(words));
    }
}

/// The file was written by the first release that stores regressions. Its life is a reference value.
#[test]
fn a_regression_in_format_1_still_opens() {
    let life = &in_folder("regress format-1.json --use celsius=130")["predictions"][0]["lives"][0];
    assert_near(&life["estimate"], 22796.950463, 1e-8);
    assert_near(&life["lower"], 14063.69802, 1e-6);
}

#[test]
fn doubtful_files_get_warnings() {
    let file = |header: &str, cells: [&str; 6]| {
        let rows =
            [900, 1300, 400, 650, 120, 260].iter().zip(cells).map(|(time, cell)| format!("{time},{cell}\n"));
        format!("time,{header}\n{}", rows.collect::<String>())
    };
    let kelvin = file("temp", ["393", "393", "423", "423", "453", "453"]);
    assert!(has_warning(&json("regress - --terms arrhenius(temp)", &kelvin), "looks like kelvin"));
    assert!(!has_warning(&json("regress - --terms arrhenius(temp,kelvin)", &kelvin), "looks like"));
    assert!(has_warning(&json("regress - --terms temp^2", &kelvin), "stands without temp"));
    assert!(has_warning(&json("regress - --terms temp --use temp=333", &kelvin), "by 1 times its width"));

    let gaps = json("regress - --terms load", &file("load", ["1", "NA", "2", "", "3", "4"]));
    assert!(
        has_warning(&gaps, "left out 2 rows with a missing value of load (the first is row 3)")
            && gaps["data"]["n"] == 4
    );
    let treated =
        json("regress - --terms coat", &file("coat", ["none", "none", "none", "zinc", "zinc", "zinc"]));
    assert_eq!(treated["coefficients"][1]["term"], "coat[zinc]");
    let mistyped = run("regress - --terms load", &file("load", ["10", "1O", "20", "20", "30", "30"]));
    assert!(mistyped.status == 1 && mistyped.err.contains("row 3, column \"load\""), "{}", mistyped.err);
    let negative = run("regress - --terms ln(load)", &file("load", ["1", "1", "0", "2", "3", "3"]));
    assert!(negative.err.contains("row 4: ln(load) needs a positive value"), "{}", negative.err);
}

#[test]
fn every_layout_can_have_covariates() {
    let rows = "lower,upper,count,oven\n0,10,1,A\n10,20,3,A\n20,,6,A\n0,10,4,B\n10,20,5,B\n20,,1,B\n";
    let table = "start,end,failures,oven\n0,10,1,A\n0,10,4,B\n10,20,3,A\n10,20,5,B\n";
    let expected = number(&json("regress - --terms oven --interval wald", rows)["loglik"]);
    assert_near(
        &json("regress - --terms oven --interval wald --at-start 10", table)["loglik"],
        expected,
        1e-12,
    );
}

#[test]
fn mistakes_are_refused_with_their_cause() {
    for (line, status, words) in [
        (
            "capacitors.csv --terms celsius+arrhenius(celsius)+ln(volts)",
            1,
            "arrhenius(celsius) is aliased with intercept and celsius",
        ),
        ("capacitors.csv --terms volts --on scale=volts", 1, "volts on scale is aliased with volts"),
        (
            "capacitors.csv --terms celsius+volts --form cox --strata celsius",
            1,
            "celsius is aliased with the baseline",
        ),
        ("capacitors.csv --terms volts+celsius --use volts=3", 2, "need a value of celsius"),
        ("capacitors.csv --terms factor(volts) --use volts=3", 2, "no level \"3\""),
        ("capacitors.csv --terms arhenius(celsius)", 2, "did you mean \"arrhenius\""),
        ("capacitors.csv --terms volts-1", 2, "always an intercept"),
        ("capacitors.csv --terms volts --model normal", 2, "use the ph form"),
        ("capacitors.csv --terms volts --form cox --interval calibrated", 2, "wald or profile"),
        ("capacitors.csv --terms watts", 1, "there is no column \"watts\""),
        ("capacitors.csv", 2, "needs --terms"),
        ("step-voltage.csv --terms volts --steps step-voltage-profile.csv --form ph", 2, "aft form"),
    ] {
        let run = run_in(&folder(), &format!("regress {line}"), "");
        assert!(run.status == status && run.err.contains(words), "{line}: {} {}", run.status, run.err);
    }
}
