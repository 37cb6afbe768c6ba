//! What scripts rely on: the flags, the CSV columns and the layout of the JSON.
//!
//! Figures and sentences are replaced by their types. After adding to an output, run these tests with
//! `SNAPSHOTS=overwrite`, and check that the files in `snapshots` lost nothing.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;
use snapbox::{Data, assert_data_eq};
use tempfile::TempDir;

use crate::{commands, run, run_in};

/// One line for each shape of output. The first of a command also gives its CSV columns.
const CASES: &[&str] = &[
    "fit @aircon",
    "fit @bearing-cage --interval profile --life 0.01 --at 2000",
    "fit @aircon --interval bootstrap --bootstrap 99",
    "fit @aircon --method cvm",
    "fit @aircon --fix shape=1",
    "fit @carbon-fibre --model nadarajah-haghighi",
    "fit @aircon --model weibull3",
    "fit inspections.csv",
    "fit lines.csv --model exponential --group-by line",
    "compare @breast-cancer --models weibull,normal,uge",
    "compare lines.csv --models exponential --group-by line",
    "test @glass-fuller --divide-by 100 --model uge --classes 7",
    "test @bearing-cage --bootstrap 99",
    "test @aircon --model exponential --tests nrr --working --known-parameter-ks --against weibull",
    "test @components --tests ks --against weibull-mixture --bootstrap 19",
    "test lines.csv --model exponential --tests ks --group-by line",
    "regress @motorettes --terms arrhenius(celsius) --model weibull,exponential --use celsius=130 --at 9000",
    "regress @remission --terms treatment --form cox --use treatment=drug --at 10 --residuals",
    "regress @motorettes --terms factor(celsius) --use celsius=150 --interval wald",
    "regress regression.json --use treatment=drug",
    "fit @burn-in --model limited-weibull --interval profile",
    "compare @burn-in --models weibull --interval wald",
    "modes @pumps --model-of seal=weibull:shape=0.7 --interval wald",
    "weibayes @redesign --shape 2 --reliability 0.95 --at 500",
    "weibayes @bearing-cage --shape 2",
    "plan --reliability 0.9 --at 100 --fix shape=2 --units 5",
    "plan --reliability 0.9",
    "plan --mtbf 100",
    "forecast @bearing-cage --bootstrap 99 --each-unit",
    "forecast @redesign --fix shape=2,scale=1000 --renew --bound upper --warranty 2000",
    "describe @aircon",
    "describe @aircon --at 50",
    "describe @remission --group-by treatment",
    "describe @bearing-cage",
    "describe inspections.csv",
    "describe lines.csv --group-by line",
    "read @bearing-cage",
    "read inspections.csv",
    "read @boeing --group-by system",
    "read fleet.csv",
    "eval weibull:shape=2,scale=100 --at 50 --quantile 0.1 --reliability 0.9 --costs 1,10",
    "eval cauchy:location=0,scale=1",
    "eval exponential:rate=1 --k-out-of-n 2/3",
    "eval weibull:shape=0.5,scale=1 --at -1 --quantile 1 --costs 1,10",
    "sample weibull:shape=2,scale=100 -n 5",
    "sample weibull:shape=2,scale=100 -n 5 --censor-at 80",
    "stress-strength --strength weibull:shape=3,scale=7 --stress exponential:rate=1",
    "stress-strength --strength weibull:shape=3,scale=7 --stress exponential:rate=1 --replicates 999",
    "process @boeing --system B7909 --replicates 99",
    "process fleet.csv --replicates 99 --window 100 --mcf",
    "process twins.csv --replicates 99 --end 100",
    "process periods.csv --window 100",
    "study exponential:rate=1 -n 40 --methods mle,cvm --tests dn --significance 0.05 --replicates 20",
    "study gamma:shape=2,rate=1 -n 40 --fit exponential --replicates 20",
    SHARD,
    "study weibull:shape=2,scale=1 -n 40 --fix shape=2 --censor-at 1 --classes 4 --replicates 20 --shard 1/2",
    "merge shard.json",
    "plot @aircon -o out.svg",
    "plot lines.csv --model exponential --group-by line --kind cdf -o out.svg",
    "plot fleet.csv -o out.svg",
    "plot @remission --terms treatment --kind residuals -o out.svg",
    "report @aircon --models exponential --bootstrap 19 -o out.html",
    "report fleet.csv --replicates 99 -o out.html",
    "check 'mine: S = exp(-a*b*t); f = a*b*S'",
    "check 'S = 1 + t'",
    "models",
    "data",
    "data aircon",
];

const SHARD: &str =
    "study exponential:rate=1 -n 40 --tests dn --significance 0.05 --replicates 20 --shard 1/1";

const FILES: [(&str, &str); 5] = [
    ("periods.csv", "start,end,failures\n0,100,14\n100,200,9\n200,300,8\n"),
    ("inspections.csv", "lower,upper,count\n,10,3\n10,20,8\n20,30,6\n30,,4\n"),
    ("lines.csv", "line,time,event\na,2,1\na,3,1\na,7,1\na,11,1\na,16,1\nb,-,1\nb,x,1\n"),
    ("twins.csv", "P,Q\n11,19\n45,33\n70,52\n83,91\n"),
    ("fleet.csv", "system,time,event\nA,11,1\nA,45,1\nA,70,1\nA,83,1\nA,96,1\nB,90,0\n"),
];

/// The fields whose wording may change.
const FREE_TEXT: [&str; 11] = [
    "basis",
    "problems",
    "redundancies",
    "reason",
    "verdict",
    "description",
    "credit",
    "formula",
    "csv",
    "warnings",
    "findings",
];

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    output(folder.path(), &format!("{SHARD} -o shard.json"));
    output(folder.path(), "regress @remission --terms treatment --interval wald --save regression.json");
    folder
}

fn output(folder: &Path, line: &str) -> String {
    let run = run_in(folder, line, "");
    assert_eq!(run.status, 0, "{line}: {}", run.err);
    run.out
}

fn json_of(folder: &Path, line: &str) -> Value {
    serde_json::from_str(&output(folder, &format!("{line} --json"))).unwrap()
}

fn cases_of(command: &str) -> Vec<&'static str> {
    CASES.iter().copied().filter(|line| line.split(' ').next() == Some(command)).collect()
}

fn flags_of(command: &str) -> BTreeSet<String> {
    let help = run(&format!("{command} --help"), "").out;
    let words = help.lines().map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    let is_flag = |word: &&str| word.contains(char::is_alphabetic);
    words.flatten().filter(is_flag).map(|flag| flag.trim_end_matches(',').to_owned()).collect()
}

/// The value of the field `key`, with types for figures and sentences, and like neighbours in a list as one.
fn layout(key: &str, value: &Value) -> String {
    match value {
        Value::Number(version) if ["schema", "format"].contains(&key) => version.to_string(),
        Value::Number(number) => if number.is_f64() { "float" } else { "integer" }.into(),
        Value::Bool(_) => "boolean".into(),
        Value::String(_) if FREE_TEXT.contains(&key) => "text".into(),
        // Whether there is a warning at all can hang on the draws.
        Value::Array(items) if FREE_TEXT.contains(&key) && items.iter().all(Value::is_string) => {
            "[text]".into()
        }
        Value::Null | Value::String(_) => value.to_string(),
        Value::Array(items) => {
            let mut items: Vec<String> = items.iter().map(|item| layout(key, item)).collect();
            // A pair may be an interval, whose length matters.
            if items.len() > 2 {
                items.dedup();
            }
            enclosed('[', &items, ']')
        }
        Value::Object(fields) => {
            let field = |(key, value): (&String, _)| format!("{key}: {}", layout(key, value));
            enclosed('{', &fields.iter().map(field).collect::<Vec<_>>(), '}')
        }
    }
}

fn enclosed(open: char, items: &[String], close: char) -> String {
    match items.join(", ") {
        line if line.len() <= 100 && !line.contains('\n') => format!("{open}{line}{close}"),
        _ => format!("{open}\n  {}\n{close}", items.join("\n").replace('\n', "\n  ")),
    }
}

/// The names in `value`, but not those within the fields that are `closed`.
fn field_names(value: &Value, closed: &[&str], names: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| field_names(item, closed, names)),
        Value::Object(fields) => {
            names.extend(fields.keys().cloned());
            let open = fields.iter().filter(|(key, _)| !closed.contains(&key.as_str()));
            open.for_each(|(_, value)| field_names(value, closed, names));
        }
        _ => {}
    }
}

#[test]
fn every_command_that_takes_json_has_a_snapshot() {
    let without: Vec<String> = commands().into_iter().filter(|name| cases_of(name).is_empty()).collect();
    assert_eq!(without, ["completions"], "add a line to CASES");
    assert_eq!(run("completions bash --json", "").status, 2);
}

#[test]
fn every_layout_matches_its_snapshot() {
    let folder = folder();
    for command in commands() {
        let cases = cases_of(&command);
        let Some(first) = cases.first() else { continue };
        let flags = Vec::from_iter(flags_of(&command)).join(" ");
        let csv = output(folder.path(), &format!("{first} --csv"));
        let mut text = format!("Flags: {flags}\nCSV: {}\n", csv.lines().next().unwrap());
        for line in cases {
            text += &format!("\n$ lifedist {line} --json\n{}\n", layout("", &json_of(folder.path(), line)));
        }
        let path = format!("{}/tests/commands/snapshots/{command}.txt", env!("CARGO_MANIFEST_DIR"));
        assert_data_eq!(text, Data::read_from(Path::new(&path), None));
    }
}

#[test]
fn the_manual_names_every_flag_and_field() {
    let folder = folder();
    let mut names: BTreeSet<String> = commands().iter().flat_map(|command| flags_of(command)).collect();
    for line in CASES {
        // These are keyed by a model's parameters or by covariates, and a shard is only for `merge` to read.
        let mut closed = vec!["parameters", "standard_errors", "intervals", "shard"];
        closed.extend(["at", "of", "to", "terms"].into_iter().filter(|_| line.starts_with("regress")));
        field_names(&json_of(folder.path(), line), &closed, &mut names);
    }
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/commands.md")).unwrap();
    let quoted = manual.split('`').skip(1).step_by(2).filter(|code| !code.contains('\n'));
    let documented: BTreeSet<&str> = quoted.flat_map(str::split_whitespace).collect();
    names.retain(|name| !documented.contains(name.as_str()));
    assert!(names.is_empty(), "docs/commands.md lacks {names:?}");
}
