//! The profile likelihood of one quantity.

use std::str::FromStr;

use lifedist_core::Tails;
use lifedist_estimate::{Fit, Interval, Quantity};

use crate::draw::{Axis, Figure, Ink, Mark, Point, Scale};
use crate::error::{Error, Result};
use crate::output::{life_name, percent, rounded};
use crate::plot::Scene;

/// The quantity to profile. It parses from a parameter's name, `B10`, `R2000` or `mean-life`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Profiled {
    /// The parameter with this name.
    Parameter(String),
    /// The time by which this share of the units has failed.
    Life(f64),
    /// The probability of outliving this time.
    Reliability(f64),
    /// The mean life.
    Mean,
}

impl FromStr for Profiled {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let after = |letter: char| {
            text.strip_prefix(letter)?.trim().parse().ok().filter(|value: &f64| value.is_finite())
        };
        Ok(match (after('B'), after('R')) {
            (Some(percent), _) if percent > 0.0 && percent < 100.0 => Self::Life(percent / 100.0),
            (Some(_), _) => return Err(Error::settings("a life must lie between B0 and B100")),
            (_, Some(time)) => Self::Reliability(time),
            _ if text == "mean-life" => Self::Mean,
            _ => Self::Parameter(text.into()),
        })
    }
}

impl Profiled {
    fn quantity(&self) -> Quantity<'_> {
        match self {
            Self::Parameter(name) => Quantity::Parameter(name),
            Self::Life(p) => Quantity::Life(*p),
            Self::Reliability(time) => Quantity::Reliability(*time),
            Self::Mean => Quantity::Mean,
        }
    }

    fn label(&self) -> String {
        match self {
            Self::Parameter(name) => name.clone(),
            Self::Life(p) => format!("{} life", life_name(*p)),
            Self::Reliability(time) => format!("Reliability at {}", rounded(*time, 10)),
            Self::Mean => "Mean life".into(),
        }
    }

    fn first_free(fit: &Fit) -> Option<Self> {
        let mut parameters = fit.parameters().zip(fit.estimator().fixed());
        parameters.find(|(_, fixed)| fixed.is_none()).map(|((name, _), _)| Self::Parameter(name.into()))
    }
}

/// Enough significant digits to tell `estimate` from the ends of an interval of this `width`.
pub fn telling_digits(estimate: f64, width: f64) -> usize {
    ((3.0 + (estimate / width).abs().log10()) as usize).clamp(4, 15)
}

/// How far past the critical score the curves run.
const OVERSHOOT: f64 = 1.35;

pub fn likelihood(scene: &Scene) -> Result<Figure> {
    let profiled = scene.profiled.clone().or_else(|| Profiled::first_free(scene.series().next()?.fit));
    let profiled =
        profiled.ok_or_else(|| Error::settings("every parameter is fixed, so there is no profile"))?;
    let critical = -Tails::from_cdf(0.5 * (1.0 - scene.level)).normal_score();
    let (mut drawn, mut refusals) = (Vec::new(), Vec::new());
    for series in scene.series() {
        match profile(series.fit, profiled.quantity(), scene.level, critical) {
            Ok((points, interval)) => drawn.push((series, points, interval)),
            Err(cause) => refusals.push(format!("{} has no profile: {cause}", series.name())),
        }
    }
    if drawn.is_empty() {
        return Err(Error::Unsuitable(refusals.join("; ")));
    }
    let values = || drawn.iter().flat_map(|(_, points, _)| points).map(|point| point.0);
    let (low, high) = Axis::spanning("", Scale::Linear, values()).ends();
    let scale = if low > 0.0 && high > 15.0 * low { Scale::Log } else { Scale::Linear };
    let x = Axis::spanning(profiled.label(), scale, values()).with_margins();
    let cut = -0.5 * critical * critical;
    let y = Axis::spanning(
        "Log-likelihood less its maximum",
        Scale::Linear,
        [OVERSHOOT.powi(2) * cut, -0.07 * cut],
    );
    let mut figure = Figure { warnings: refusals, ..Figure::new("Profile likelihood", x, y) };
    for (series, points, interval) in drawn {
        let digits = telling_digits(interval.estimate, interval.upper - interval.lower);
        let [estimate, lower, upper] = [interval.estimate, interval.lower, interval.upper]
            .map(|value| if value.is_finite() { rounded(value, digits) } else { "no bound".into() });
        figure.add(
            Mark::Line(points),
            series.ink,
            format!("{}: {estimate}, from {lower} to {upper}", series.name()),
        );
        figure.add(Mark::Points(vec![(interval.lower, cut), (interval.upper, cut)]), series.ink, "");
    }
    let limit = Mark::Line(vec![(f64::NEG_INFINITY, cut), (f64::INFINITY, cut)]);
    figure.add(limit, Ink::GUIDE, format!("{} limit", percent(scene.level)));
    Ok(figure)
}

fn profile(fit: &Fit, quantity: Quantity, level: f64, critical: f64) -> Result<(Vec<Point>, Interval)> {
    let interval = fit.profile_interval(quantity, level)?;
    let wider = 1.0 - 2.0 * Tails::normal(OVERSHOOT * critical).sf();
    let curve = fit.profile_curve(quantity, wider).or_else(|_| fit.profile_curve(quantity, level))?;
    let top = fit.loglik().ok_or_else(|| Error::Unsuitable("the likelihood has no maximum".into()))?;
    Ok((curve.into_iter().map(|(value, loglik)| (value, loglik - top)).collect(), interval))
}
