//! The curves of fitted laws, and their confidence bands.

use lifedist_core::{Law, Tails};
use lifedist_estimate::{Bound, Confidence, IntervalKind, Intervals, Method, Quantity};

use super::scene::{Scene, Series};
use crate::draw::{Axis, Figure, Mark, Point};
use crate::error::Result;
use crate::options::Options;
use crate::output::percent;
use crate::view::fit::kind_name;
use crate::warnings::sentence;

/// Probabilities that are evenly spaced between two log-odds.
pub fn odds_grid((low, high): (f64, f64), steps: u32) -> impl Iterator<Item = Tails> + Clone {
    (0..=steps).map(move |step| Tails::from_ln_odds(low + (high - low) * f64::from(step) / f64::from(steps)))
}

/// A function of `law` along `axis`. Its quantiles join the grid, so that no narrow peak is missed.
pub fn curve(law: &Law, axis: &Axis, of: impl Fn(&Law, f64) -> Option<f64>) -> Vec<Point> {
    let quantiles = odds_grid((-9.0, 9.0), 90).filter_map(|tails| law.time_at(tails).ok());
    let inside = quantiles.filter(|&time| (0.0..1.0).contains(&axis.share(time)));
    let mut times: Vec<f64> = axis.grid(240).chain(inside).collect();
    times.sort_by(f64::total_cmp);
    times.into_iter().map(|time| (time, of(law, time).unwrap_or(f64::NAN))).collect()
}

/// Adds the band of each group's first fit, over this range of log-odds, at the heights `height` gives.
pub fn add_bands(figure: &mut Figure, scene: &Scene, odds: (f64, f64), height: impl Fn(Tails) -> f64) {
    let Some(options) = &scene.band else { return };
    for series in scene.series().filter(|series| series.is_first() && series.fit.free_parameters() > 0) {
        let band = band(&series, options, scene.groups.len(), odds, &height).unwrap_or_else(|cause| {
            figure.warnings.push(format!("{} has no band: {cause}", series.name()));
            None
        });
        let Some((kind, band)) = band else { continue };
        let of =
            if series.group.fits.len() > 1 { format!(" of {}", series.fit.model()) } else { String::new() };
        let sides = if options.bound == Bound::Both {
            "band".into()
        } else {
            format!("{} bound on life", options.bound)
        };
        let label = format!("{} pointwise {} {sides}{of}", percent(scene.level), kind_name(kind));
        figure.add(band, series.ink, series.group.labelled(&label));

        // A fit's other warnings are those of every kind of plot.
        let (fit, model) = (series.fit, series.group.labelled(series.fit.model().name()));
        let about_band = fit
            .warnings_beside(Some(kind))
            .into_iter()
            .filter(|warning| !fit.warnings_beside(None).contains(warning));
        figure.warnings.extend(about_band.map(|warning| format!("{model}: {}", sentence(&warning, false))));
    }
}

/// The bounds are on the life at each probability, so that they agree with the tables of lives. A
/// one-sided band reaches from its bound to the fitted curve.
fn band(
    series: &Series,
    options: &Options,
    groups: usize,
    odds: (f64, f64),
    height: impl Fn(Tails) -> f64,
) -> Result<Option<(IntervalKind, Mark)>> {
    let confidence = options.confidence(series.fit.method(), 1)?.shared_among(groups);
    if let Some((_, failing)) = series.fit.law().failing_part() {
        return limited_band(series, &failing, confidence, options.bound, height);
    }
    let Some(intervals) = series.fit.intervals_to_quote(&confidence)? else { return Ok(None) };
    let lives = intervals.band(&Vec::from_iter(odds_grid(odds, 60).map(Tails::cdf)))?;
    let edges = lives.into_iter().zip(odds_grid(odds, 60).map(height)).map(|(life, height)| {
        let end = |value: f64, unwanted: Bound| {
            (if options.bound == unwanted { life.estimate } else { value }, height)
        };
        (end(life.lower, Bound::Upper), end(life.upper, Bound::Lower))
    });
    let (lower, upper) = edges.unzip();
    Ok(Some((intervals.kind(), Mark::between(lower, upper))))
}

/// A limited population has no life past its fraction, so its bounds are on the share failed at each age.
fn limited_band(
    series: &Series,
    failing: &Law,
    confidence: Confidence,
    bound: Bound,
    height: impl Fn(Tails) -> f64,
) -> Result<Option<(IntervalKind, Mark)>> {
    let kind = (series.fit.method() == Method::Mle).then_some(IntervalKind::Profile);
    let Some(intervals) = Intervals::new(series.fit, &confidence.or_kind(kind))? else { return Ok(None) };
    let (mut ages, oldest) = (failing.times_at(odds_grid((-8.0, 8.0), 32))?, series.group.sample.range().1);
    ages.extend([0.25, 0.5, 1.0, 1.5].map(|share| share * oldest));
    ages.sort_by(f64::total_cmp);
    let (shares, _) =
        intervals.of_each(&Vec::from_iter(ages.iter().map(|&age| Quantity::Reliability(age))))?;
    let edges = ages.into_iter().zip(shares).filter_map(|(age, share)| {
        let share = share.ok()?;
        let end = |value: f64, unwanted: Bound| {
            (age, height(Tails::from_cdf(if bound == unwanted { share.estimate } else { value }).flip()))
        };
        Some((end(share.lower, Bound::Upper), end(share.upper, Bound::Lower)))
    });
    let (lower, upper) = edges.unzip();
    Ok(Some((intervals.kind(), Mark::between(lower, upper))))
}
