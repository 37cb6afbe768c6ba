//! Plots of the ranked failures: on probability paper, and against a fit's probabilities or quantiles.

use lifedist_core::{Paper, Tails};

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::output::rounded;
use crate::plot::Scene;
use crate::plot::empirical::Empirical;
use crate::plot::fitted::{add_bands, odds_grid};

/// The paper reaches at least this share failed, so that the B10 life can be read from it.
pub const LEAST_TOP: f64 = 0.2;

fn positions(scene: &Scene, estimates: &[Empirical]) -> Result<Vec<(&'static str, Vec<Point>)>> {
    scene.require_failures()?;
    let of_group =
        |(group, estimate): (&crate::plot::Group, &Empirical)| match estimate.positions(&group.sample) {
            (_, points) if points.is_empty() => Err(Error::Unsuitable(
                group.labelled("all units may have failed in one interval, so there is no point to plot"),
            )),
            positions => Ok(positions),
        };
    scene.groups.iter().zip(estimates).map(of_group).collect()
}

/// The paper asked for, or the model's `own`, or else one that can show these times.
pub fn paper(asked: Option<Paper>, own: Option<Paper>, first_failure: f64) -> Result<Paper> {
    let can_show = |paper: &Paper| first_failure > 0.0 || !paper.has_log_time();
    match asked {
        Some(paper) if can_show(&paper) => Ok(paper),
        Some(paper) => Err(Error::Unsuitable(format!(
            "{paper:?} paper has a logarithmic axis, which cannot show the failure at {}; use --paper normal",
            rounded(first_failure, 6)
        ))),
        None => {
            // Cauchy paper crushes all but the extreme points.
            let choices = own.filter(|&paper| paper != Paper::Cauchy).into_iter().chain([Paper::Weibull]);
            Ok(choices.into_iter().find(can_show).unwrap_or(Paper::Normal))
        }
    }
}

pub fn title(paper: Paper) -> String {
    if paper == Paper::Sev { "SEV probability plot".into() } else { format!("{paper:?} probability plot") }
}

/// The axis of `paper` that holds the shares failed from `least` to `most`, and the log-odds at its ends.
pub fn axis_of_shares(paper: Paper, least: f64, most: f64) -> (Axis, (f64, f64)) {
    let odds = (Tails::from_cdf(least).ln_odds() - 0.6, Tails::from_cdf(most).ln_odds() + 0.6);
    let heights = [odds.0, odds.1].map(|odds| paper.probability_axis(Tails::from_ln_odds(odds)));
    let axis = Axis::spanning("Failed (%)", Scale::Probability(paper), heights);
    (if paper == Paper::Exponential { axis.with_margins() } else { axis }, odds)
}

pub fn on_paper(scene: &Scene) -> Result<Figure> {
    let estimates = scene.estimates()?;
    let positions = positions(scene, &estimates)?;
    let points = || positions.iter().flat_map(|(_, points)| points);
    let own = scene.series().next().and_then(|series| series.fit.model().description().paper());
    let paper = paper(scene.paper, own, points().map(|point| point.0).fold(f64::INFINITY, f64::min))?;
    let height = |tails: Tails| paper.probability_axis(tails);

    let (least, most) = points().fold((LEAST_TOP, LEAST_TOP), |(a, b), &(_, p)| (a.min(p), b.max(p)));
    let (y, odds) = axis_of_shares(paper, least, most);

    let scale = if paper.has_log_time() { Scale::Log } else { Scale::Linear };
    let (oldest, times) = (scene.range().1, || points().map(|point| point.0));
    let observed = Axis::spanning("", scale.clone(), times().chain([oldest]));
    let lines = scene.groups.iter().filter_map(|group| group.fits.first());
    let reach = lines.flat_map(|fit| [least, most].map(|p| fit.law().quantile(p).ok())).flatten();
    // A limited population may never reach the top of the paper.
    let reach = reach
        .filter(|time| time.is_finite())
        .map(|time| observed.value(observed.share(time).clamp(-0.2, 1.8)));
    let x = Axis::spanning(&scene.time_label, scale, times().chain([oldest]).chain(reach)).with_margins();

    let mut figure = Figure::new(title(paper), x, y);
    let last_failure = times().fold(f64::NEG_INFINITY, f64::max);
    for (index, (group, (name, points))) in scene.groups.iter().zip(&positions).enumerate() {
        let points = points.iter().map(|&(time, p)| (time, height(Tails::from_cdf(p)))).collect();
        figure.add(
            Mark::Points(points),
            scene.data_ink(index),
            group.labelled(&format!("Failures ({name})")),
        );
    }
    let beyond = (odds.0 - 1.0, odds.1 + 1.0);
    for series in scene.series() {
        let point = |tails: Tails| (series.fit.law().time_at(tails).unwrap_or(f64::NAN), height(tails));
        figure.add(Mark::Line(odds_grid(beyond, 200).map(point).collect()), series.ink, series.label());
    }
    add_bands(&mut figure, scene, beyond, height);
    let has_older_survivor = |group: &crate::plot::Group| group.sample.last_alive_at() >= last_failure;
    if scene.groups.iter().any(|group| !group.sample.right_censored().is_empty() && has_older_survivor(group))
    {
        let line = Mark::Line(vec![(oldest, f64::NEG_INFINITY), (oldest, f64::INFINITY)]);
        figure.add(line, Ink::GUIDE, "Oldest unit");
    }
    scene.annotate(&mut figure, &estimates);
    Ok(figure)
}

pub fn probabilities(scene: &Scene) -> Result<Figure> {
    let axes = |points: &[Point]| {
        let top = points.iter().map(|point| point.0.max(point.1)).fold(0.0, f64::max);
        ["Fitted share failed", "Observed share failed"]
            .map(|label| if top < 0.7 { Axis::up_to(label, top) } else { Axis::unit(label) })
    };
    against_fits(scene, "P-P plot", |law, (time, p)| Ok((law.cdf(time)?, p)), axes)
}

pub fn quantiles(scene: &Scene) -> Result<Figure> {
    let axes = |points: &[Point]| {
        let values = || points.iter().flat_map(|&(fitted, observed)| [fitted, observed]);
        let (low, high) = Axis::spanning("", Scale::Linear, values()).ends();
        let crushed = points.iter().filter(|point| point.1 < high / 40.0).count();
        let is_log = low > 0.0 && 2 * crushed > points.len();
        ["fitted quantile", "observed"].map(|label| {
            let scale = if is_log { Scale::Log } else { Scale::Linear };
            Axis::spanning(format!("{}, {label}", scene.time_label), scale, values()).with_margins()
        })
    };
    against_fits(scene, "Q-Q plot", |law, (time, p)| Ok((law.quantile(p)?, time)), axes)
}

fn against_fits(
    scene: &Scene,
    title: &str,
    point: impl Fn(&lifedist_core::Law, Point) -> lifedist_core::Result<Point>,
    axes: impl Fn(&[Point]) -> [Axis; 2],
) -> Result<Figure> {
    let estimates = scene.estimates()?;
    let positions = positions(scene, &estimates)?;
    let mut clouds = Vec::new();
    for series in scene.series() {
        let points =
            positions[series.group_index].1.iter().map(|&position| point(series.fit.law(), position));
        clouds.push(points.collect::<lifedist_core::Result<Vec<Point>>>()?);
    }
    let [x, y] = axes(&clouds.concat());
    let (low, high) = x.ends();
    let mut figure = Figure::new(title, x, y);
    for (marker, (series, cloud)) in scene.series().zip(clouds).enumerate() {
        figure.add(Mark::Points(cloud), Ink { marker, ..series.ink }, series.label());
    }
    figure.add(Mark::Line(vec![(low, low), (high, high)]), Ink::GUIDE, "Perfect fit");
    scene.annotate(&mut figure, &estimates);
    Ok(figure)
}
