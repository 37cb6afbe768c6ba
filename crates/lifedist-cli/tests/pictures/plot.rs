use crate::picture::{LINEAR, Picture, Straighten, elements};
use crate::{MARKUP, ONE_LAST_FAILURE, lifedist, made, piped};

pub const WEIBULL_PAPER: [Straighten; 2] = [f64::ln, |percent| (-(-percent / 100.0).ln_1p()).ln()];

const COMPLETE: &str = "time\n100\n10\n20\n30\n40\n";
/// The total time is 150, so the fitted exponential rate is 3 / 150.
const CENSORED: &str = "time,event\n10,1\n20,0\n30,1\n40,1\n50,0\n";
const INTERVALS: &str = "lower,upper,count\n0,10,2\n10,20,5\n20,40,2\n40,,1\n";
const LATE: &str = "time,event,entry\n12,1,10\n20,0,10\n30,1,10\n40,1,15\n50,0,15\n";
const FLEET: &str = "system,time,event\na,10,1\na,30,1\na,40,0\nb,20,1\nb,65,1\nb,80,0\n";

#[test]
fn weibull_paper_has_adjusted_ranks_the_line_and_its_band() {
    let small = Picture::new("plot -", CENSORED, WEIBULL_PAPER);
    let percent = |rank: f64| 100.0 * (rank - 0.3) / 5.4;
    small.assert_through("points", 0, &[(10.0, percent(1.0)), (30.0, percent(2.25)), (40.0, percent(3.5))]);

    let cage = Picture::new("plot @bearing-cage --interval wald", "", WEIBULL_PAPER);
    assert_eq!(cage.corners("points", 0).len(), 6);
    let failed = |t: f64| (t, -100.0 * (-(t / 11792.2_f64).powf(2.0353)).exp_m1());
    cage.assert_through("line", 0, &[300.0, 1000.0, 3903.1].map(failed));
    cage.assert_through("band", 0, &[(1488.5, 10.0), (10234.4, 10.0)]);
}

/// Twice the total time over the mean is chi-square with 10 degrees of freedom.
#[test]
fn with_few_failures_the_band_is_calibrated() {
    let picture = Picture::new(
        "plot - --model exponential --paper weibull --bootstrap 39999 --interval calibrated",
        COMPLETE,
        WEIBULL_PAPER,
    );
    let median = |chi_square: f64| (2_f64.ln() * 400.0 / chi_square, 50.0);
    picture.assert_through("band", 0, &[median(20.483), median(3.247)]);
    assert_eq!(made("plot -", COMPLETE), made("plot - --interval calibrated", COMPLETE));
}

#[test]
fn every_paper_straightens_its_own_model() {
    for model in ["weibull", "lognormal", "normal", "exponential", "loglogistic", "frechet", "gumbel"] {
        let line = Picture::new(&format!("plot @kevlar --model {model}"), "", [LINEAR; 2]).corners("line", 0);
        let (a, b) = (line[0], line[line.len() - 1]);
        let off = |p: &(f64, f64)| ((p.0 - a.0) * (b.1 - a.1) - (p.1 - a.1) * (b.0 - a.0)).abs();
        assert!(line.iter().all(|p| off(p) < 0.2 * (b.0 - a.0).hypot(b.1 - a.1)), "{model}");
    }
}

#[test]
fn survival_and_cdf_follow_kaplan_meier_and_the_law() {
    let steps = [(10.0, 1.0), (10.0, 0.8), (30.0, 0.8), (35.0, 0.8 * 2.0 / 3.0), (50.0, 0.8 / 3.0)];
    let law = [5.0, 25.0, 45.0].map(|t: f64| (t, (-0.02 * t).exp()));
    for (kind, height) in [("survival", LINEAR), ("cdf", |survival| 1.0 - survival)] {
        let picture =
            Picture::new(&format!("plot - --kind {kind} --model exponential"), CENSORED, [LINEAR; 2]);
        picture.assert_through("line", 0, &steps.map(|(t, s)| (t, height(s))));
        picture.assert_through("line", 1, &law.map(|(t, s)| (t, height(s))));
    }
}

#[test]
fn bars_allow_for_survivors() {
    let input = "time,event,count\n0.5,1,10\n1.5,1,10\n2.5,0,40\n3.5,1,20\n6,0,20\n";
    let density = Picture::new("plot - --kind density --model none", input, [LINEAR; 2]);
    // Half of the 80% that reach 3 then fail, though they are only 20 of the 100 units.
    density.assert_through("shapes", 0, &[(0.5, 0.1), (1.5, 0.1), (3.5, 0.4)]);
    assert!(density.svg.contains("40% outlive 6"));
    let hazard = Picture::new("plot - --kind hazard --model exponential", input, [LINEAR; 2]);
    hazard.assert_through("shapes", 0, &[(3.5, 2_f64.ln())]);
    hazard.assert_through("line", 0, &[(2.0, 40.0 / 310.0)]);
}

#[test]
fn interval_data_are_plotted_where_the_estimate_is_known() {
    let paper = Picture::new("plot -", INTERVALS, WEIBULL_PAPER);
    paper.assert_through("points", 0, &[(10.0, 20.0), (20.0, 70.0), (40.0, 90.0)]);
    let density = Picture::new("plot - --kind density", INTERVALS, [LINEAR; 2]);
    density.assert_through("shapes", 0, &[(5.0, 0.02), (15.0, 0.05), (30.0, 0.01)]);
}

#[test]
fn late_entries_start_from_the_model_and_say_so() {
    let picture =
        Picture::new("plot - --kind survival --model exponential --fix rate=0.05", LATE, [LINEAR; 2]);
    let reached = (-0.5_f64).exp();
    picture.assert_through("line", 0, &[(11.0, reached), (25.0, reached * 2.0 / 3.0)]);
    assert!(picture.svg.contains("No unit was observed before age 10"));
}

#[test]
fn pp_qq_ttt_box_and_profile_have_their_known_points() {
    let draw = |flags: &str| Picture::new(&format!("plot - {flags}"), COMPLETE, [LINEAR; 2]);
    let rank: f64 = 3.7 / 5.4;
    draw("--kind pp --model exponential").assert_through("points", 0, &[(1.0 - (-1_f64).exp(), rank)]);
    draw("--kind qq --model exponential").assert_through("points", 0, &[(-40.0 * (-rank).ln_1p(), 40.0)]);
    let ttt = draw("--kind ttt --model exponential");
    ttt.assert_through("line", 0, &[(0.2, 0.25), (0.4, 0.45), (0.8, 0.7)]);
    ttt.assert_through("line", 1, &[(0.3, 0.3), (0.9, 0.9)]);
    let loss = |rate: f64| (rate, 5.0 * (40.0 * rate).ln() - 200.0 * rate + 5.0);
    draw("--kind profile --model exponential").assert_through("line", 0, &[0.01, 0.025, 0.05].map(loss));

    let boxed = draw("--kind box");
    let is_at = |class: &str, corner: usize, time: f64| {
        (boxed.corners(class, 0)[corner].0 - boxed.pixel(0, time)).abs() < 0.3
    };
    assert!(
        is_at("shapes", 0, 20.0)
            && is_at("shapes", 1, 40.0)
            && is_at("line", 0, 30.0)
            && is_at("points", 0, 100.0)
    );
}

#[test]
fn a_fleet_is_averaged_over_the_systems_still_observed() {
    let counts = [(10.0, 0.5), (20.0, 1.0), (30.0, 1.5), (65.0, 2.5)];
    Picture::new("plot -", FLEET, [LINEAR; 2]).assert_through("line", 2, &counts);
    let duane = Picture::new("plot - --kind duane", FLEET, [f64::ln; 2]);
    duane.assert_through("points", 0, &counts.map(|(age, count)| (age, age / count)));
    assert_eq!(piped("plot - --kind survival", FLEET).status, Some(2));
    made("plot - --kind survival --lifetimes", FLEET);
}

#[test]
fn every_kind_draws_or_gives_its_reason() {
    let extreme = ["time\n1e-9\n3e-4\n2\n7e4\n1e10\n", "time\n1e6\n1000001\n1000003\n"];
    for kind in
        ["probability", "density", "cdf", "survival", "hazard", "pp", "qq", "ttt", "box", "violin", "profile"]
    {
        for input in [COMPLETE, CENSORED, INTERVALS, LATE, ONE_LAST_FAILURE].into_iter().chain(extreme) {
            let run = piped(&format!("plot - --kind {kind}"), input);
            let refusal = match kind {
                "box" | "violin" if [CENSORED, INTERVALS, LATE, ONE_LAST_FAILURE].contains(&input) => {
                    Some("needs exact times")
                }
                "ttt" if input == INTERVALS => Some("interval-censored"),
                "density" | "hazard" if input == ONE_LAST_FAILURE => Some("do not span a range"),
                "profile" if input == ONE_LAST_FAILURE => Some("boundary"),
                _ => None,
            };
            assert_eq!(run.status, Some(i32::from(refusal.is_some())), "{kind} {input}: {}", run.err);
            assert!(run.err.contains(refusal.unwrap_or("")), "{kind}: {}", run.err);
            assert!(!run.out.contains("NaN") && !run.out.contains("inf"), "{kind} {input}");
            elements(&run.out);
        }
    }
}

#[test]
fn a_boundary_fit_carries_its_warning() {
    let svg = made("plot -", ONE_LAST_FAILURE);
    assert!(svg.contains("weibull (boundary)") && svg.contains("no interior optimum"));
    assert!(!svg.contains("class=\"band\""));
}

#[test]
fn a_large_sample_makes_a_small_file() {
    let sample = lifedist(&["sample", "weibull:shape=1.5,scale=100", "-n", "100000"], "").out;
    for kind in ["probability", "survival", "qq", "box"] {
        assert!(made(&format!("plot - --kind {kind}"), &sample).len() < 70_000, "{kind}");
    }
    assert!(made("plot -", "time,count\n1,1000000000000\n2,3000000000000\n3,5\n").len() < 70_000);
}

#[test]
fn the_users_text_stays_text() {
    let input = format!("time,lot\n1,{MARKUP}\n2,{MARKUP}\n4,{MARKUP}\n3,<b>\n5,<b>\n9,<b>\n");
    for kind in ["probability", "box"] {
        let flags = ["--group-by", "lot", "--title", MARKUP, "--time-label", MARKUP, "-o", "-"];
        let svg = lifedist(&[&["plot", "-", "--kind", kind], &flags[..]].concat(), &input).out;
        assert!(svg.contains("&lt;script&gt;") && svg.contains("&lt;b&gt;") && svg.contains("&amp;amp;"));
        assert!(elements(&svg).iter().all(|name| !name.contains("script")));
    }
}

#[test]
fn files_are_written_but_never_over_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let [input, png] = ["data.svg", "out.png"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&input, COMPLETE).unwrap();
    for command in ["plot", "report"] {
        assert_eq!(lifedist(&[command, &input, "-o", &input], "").status, Some(2));
    }
    assert_eq!(std::fs::read_to_string(&input).unwrap(), COMPLETE);

    let run = lifedist(&["plot", &input, "-o", &png, "--json"], "");
    if run.err.contains("no font was found") {
        return assert!(!std::fs::exists(&png).unwrap());
    }
    let json: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert!(json["schema"] == 1 && json["kind"] == "probability" && json["data"]["n"] == 5);
    assert!(std::fs::read(&png).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn flags_that_cannot_apply_are_refused() {
    for flags in
        ["--kind cdf --paper normal", "--fix rate=1", "--kind qq --model none", "--kind profile --quantity b"]
    {
        assert_eq!(piped(&format!("plot @kevlar {flags}"), "").status, Some(2), "{flags}");
    }
}

#[test]
fn modes_and_forecasts_pass_through_their_figures() {
    let same: fn(f64) -> f64 = |x| x;
    // Both rates are 2 / 10, so each mode takes half of 1 - exp(-0.4 t). Each failure takes a quarter of the units.
    let modes =
        Picture::new("plot - --kind modes --model exponential", "time,mode\n1,a\n2,b\n3,a\n4,b\n", [same; 2]);
    modes.assert_through("line", 0, &[(2.0, 0.5 * (1.0 - (-0.8_f64).exp()))]);
    modes.assert_through("line", 1, &[(1.0, 0.25), (3.0, 0.5)]);
    let line = "plot - --kind forecast --model exponential --fix rate=0.1 --horizons 10 --renew";
    Picture::new(line, "time,event,count\n5,0,20\n", [same; 2]).assert_through(
        "line",
        0,
        &[(5.0, 10.0), (10.0, 20.0)],
    );
}
