//! The curves of fitted laws, and their confidence bands.

use lifedist_core::{Law, Tails};
use lifedist_estimate::{Fit, Quantity, Replicates, Status};

use super::Scene;
use super::draw::{Axis, Figure, Mark, Point};
use crate::flags::{IntervalKind, Intervals, Settings};
use crate::output::percent;

/// How to bound a fitted curve.
pub enum Band {
    Wald,
    Profile,
    Bootstrap(Replicates),
}

impl Band {
    /// The band that matches the intervals of the tables.
    pub fn new(Intervals { kind, refits }: Intervals, settings: &Settings) -> Option<Self> {
        kind.map(|kind| match kind {
            IntervalKind::Wald => Self::Wald,
            IntervalKind::Profile => Self::Profile,
            IntervalKind::Bootstrap => Self::Bootstrap(settings.replicates(refits, refits)),
        })
    }
}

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
    let Some(band) = &scene.band else { return };
    let name = match band {
        Band::Wald => "Wald",
        Band::Profile => "profile",
        Band::Bootstrap(_) => "bootstrap",
    };
    let firsts = scene.series().filter(|series| std::ptr::eq(series.fit, &series.group.fits[0]));
    for series in
        firsts.filter(|series| series.fit.status() == Status::Converged && series.fit.free_parameters() > 0)
    {
        match edges(series.fit, band, scene.level, odds, &height) {
            Ok((lower, upper)) => {
                let of = if series.group.fits.len() > 1 {
                    format!(" of {}", series.fit.model())
                } else {
                    String::new()
                };
                let label = format!("{} pointwise {name} band{of}", percent(scene.level));
                figure.add(Mark::between(lower, upper), series.ink, series.group.labelled(&label));
            }
            Err(cause) => figure.warnings.push(format!("{} has no band: {cause}", series.name())),
        }
    }
}

/// The bounds are on the life at each probability, so that they agree with the tables of lives.
fn edges(
    fit: &Fit,
    band: &Band,
    level: f64,
    odds: (f64, f64),
    height: impl Fn(Tails) -> f64,
) -> lifedist_estimate::Result<(Vec<Point>, Vec<Point>)> {
    let bootstrap =
        if let Band::Bootstrap(replicates) = band { Some(fit.bootstrap(replicates)?) } else { None };
    let bounds = |tails: Tails| {
        let life = Quantity::Life(tails.cdf());
        let interval = match (&bootstrap, band) {
            (Some(bootstrap), _) => bootstrap.interval(life, level),
            (None, Band::Profile) => fit.profile_interval(life, level),
            (None, _) => fit.wald_interval(life, level),
        }?;
        Ok(((interval.lower, height(tails)), (interval.upper, height(tails))))
    };
    odds_grid(odds, 60).map(bounds).collect()
}
