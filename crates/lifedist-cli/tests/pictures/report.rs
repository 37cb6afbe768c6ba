use crate::{MARKUP, lifedist, made};

#[track_caller]
fn assert_says(page: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(page.contains(phrase), "no {phrase:?}");
    }
}

#[test]
fn the_report_on_lifetimes_is_the_whole_job() {
    let page = made("report @bearing-cage --costs 1,20", "");
    let phrases = [
        "1703 units: 6 failures and 1697 survivors",
        "The best of 6 models by aicc is weibull",
        "<td>2.03532</td>",
        "is 3903 (95% interval",
        "allow for the choice",
        "model is not rejected",
        "with only 6 failures",
        "rest on the model alone: B5, B10, B50",
        "<td>2739.66</td>",
        // Its hazard is constant, so under it no replacement pays.
        "<td class=\"text\">exponential</td><td class=\"text\">run to failure</td>",
        "do not settle whether planned replacement pays",
        "<pre>lifedist report @bearing-cage --costs 1,20 -o -</pre>",
    ];
    assert_says(&page, &phrases);
    assert_eq!(page.matches("<figure>").count(), 7);
    assert!(["NaN", "href", "src=", "url(", "<script"].iter().all(|word| !page.contains(word)));
}

#[test]
fn a_rejected_model_is_a_warning() {
    let page = made("report @turbocharger --models exponential", "");
    assert_says(&page, &["The tests reject exponential", "no planned replacement pays"]);
}

#[test]
fn a_plot_that_cannot_be_drawn_leaves_its_reason() {
    let page = made("report - --models weibull --bootstrap 19", "lower,upper\n1,9\n2,8\n3,7\n4,10\n2,12\n");
    assert_says(&page, &["lies on a boundary", "There is no profile plot"]);
}

#[test]
fn repairable_systems_are_recognised_or_named() {
    let page = made("report @boeing --replicates 99", "");
    assert_says(&page, &["213 failures of 13 repairable systems", "B7909", "Duane plot"]);
    // NIST/SEMATECH e-Handbook, 8.4.5.2.
    let page =
        made("report - --end 1500 --replicates 99", "5\n40\n43\n175\n389\n712\n747\n795\n1299\n1478\n");
    assert_says(&page, &["beta 0.5372", "becoming less frequent"]);

    let machines = "machine,time\na,10\na,30\nb,20\nb,60\nb,75\n";
    assert_says(&made("report - --bootstrap 19", machines), &["5 units", "pass --process"]);
    assert_says(
        &made("report - --process --replicates 99", machines),
        &["5 failures of 2 repairable systems"],
    );
}

/// Reports on both kinds of data, with markup in the file name, a header, a system and a flag.
pub fn with_markup(folder: &std::path::Path) -> [String; 2] {
    let name = if cfg!(windows) { "a&b'.csv" } else { "<img src=x>'.csv" };
    let file = folder.join(name).display().to_string();
    let lifetimes = "time,<img src=y>\n12,a\n20,b\n31,c\n45,d\n70,e\n".to_owned();
    let fleet = format!("system,time\n{MARKUP},10\n{MARKUP},30\n{MARKUP},70\nb,20\nb,60\nb,75\n");
    [lifetimes, fleet].map(|data| {
        std::fs::write(&file, data).unwrap();
        let run = lifedist(&["report", &file, "--time-label", MARKUP, "-o", "-"], "");
        assert_eq!(run.status, Some(0), "{}", run.err);
        run.out
    })
}

#[test]
fn the_users_text_stays_text() {
    let [lifetimes, fleet] = with_markup(tempfile::tempdir().unwrap().path());
    assert_says(&lifetimes, &["&lt;img src=y&gt;", r"&#39;\&#39;&#39;.csv"]);
    assert_says(&fleet, &["<td class=\"text\">&lt;/text&gt;"]);
    for page in [lifetimes, fleet] {
        assert!(!page.contains("<script") && !page.contains("<img") && !page.contains('\u{1}'));
    }
}

#[test]
fn a_file_with_modes_gains_their_section() {
    let page = made("report @pumps --models weibull --interval wald --bootstrap 19", "");
    assert_says(&page, &["<h2>Failure modes</h2>", "<li>Fix seal first", "seal: Aalen-Johansen"]);
    let page = made("report - --models exponential --bootstrap 19", "time,mode\n1,a\n2,a\n4,a\n9,b\n");
    assert_says(&page, &["The modes could not be fitted"]);
}
