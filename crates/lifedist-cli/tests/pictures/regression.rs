//! The plots and the page of a regression. The lives of the motorettes are those of R's `survreg`.

use crate::picture::{Picture, Straighten, elements};
use crate::plot::WEIBULL_PAPER;
use crate::{MARKUP, lifedist, made, piped};

const MOTORETTES: &str = "@motorettes --terms arrhenius(celsius) --use celsius=130 --interval wald";
const ARRHENIUS: [Straighten; 2] = [|celsius| -1.0 / (celsius + 273.15), f64::ln];

#[test]
fn the_paper_has_a_line_for_each_level_and_one_in_use() {
    let picture = Picture::new(&format!("plot {MOTORETTES}"), "", WEIBULL_PAPER);
    // The hottest level lives 81.6026 times less long, and the first of its ten units has Benard's rank.
    picture.assert_through("line", 3, &[(42086.05 / 81.6026, 50.0)]);
    picture.assert_through("points", 2, &[(408.0, 100.0 * 0.7 / 10.4)]);
    picture.assert_through("line", 4, &[(22796.95, 10.0), (42086.05, 50.0)]);
    picture.assert_through("band", 0, &[(14063.70, 10.0), (36953.36, 10.0)]);
}

#[test]
fn life_against_temperature_is_on_the_arrhenius_scale() {
    let picture = Picture::new(&format!("plot {MOTORETTES} --kind life-stress"), "", ARRHENIUS);
    picture.assert_through("line", 0, &[(130.0, 22796.95), (220.0, 22796.95 / 81.6026)]);
    picture.assert_through("band", 0, &[(130.0, 14063.70), (130.0, 36953.36)]);
    picture.assert_through("points", 0, &[(170.0, 1764.0), (220.0, 504.0)]);
    picture.assert_through("points", 1, &[(150.0, 8064.0)]);
}

/// Under the exponential law a residual is the time over the mean of its group.
#[test]
fn residuals_lie_along_their_covariate() {
    let line = "plot - --terms ln(v) --model exponential --kind residuals --along v";
    let picture = Picture::new(line, "time,v\n10,1\n30,1\n1,50\n9,50\n", [f64::ln, f64::ln]);
    picture.assert_through("points", 0, &[(1.0, 0.5), (1.0, 1.5), (50.0, 0.2), (50.0, 1.8)]);
}

#[test]
fn the_page_leads_with_the_life_in_use_and_escapes_levels() {
    let page = made(&format!("report {MOTORETTES} --models weibull"), "");
    assert!(page.contains("At celsius = 130, the B10 life is 22797 (95% Wald interval 14064 to 36953)"));
    assert_eq!(page.matches("role=\"img\"").count(), 4);

    let level = MARKUP.replace(['\'', ','], "");
    let rows = format!("time,g\n3,a\n5,a\n9,a\n14,{level}\n22,{level}\n31,{level}\n");
    let marked = lifedist(&["report", "-", "--terms", "g", "--interval", "wald", "-o", "-"], &rows).out;
    assert!(marked.contains("lasts longer") && !marked.contains("<script"));
    assert!(!elements(&made("plot - --terms g", &rows)).is_empty());
}

#[test]
fn a_plot_that_does_not_suit_is_refused() {
    for line in [
        "plot @remission --terms treatment --form cox",
        "plot @remission --kind life-stress",
        "plot @remission --terms treatment --kind box",
    ] {
        assert_eq!(piped(line, "").status, Some(2), "{line}");
    }
}
