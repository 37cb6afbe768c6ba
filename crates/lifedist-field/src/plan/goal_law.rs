//! The law that just meets a goal.

use lifedist_core::kernel::Chart;
use lifedist_core::numeric::bracketed_root;
use lifedist_core::{Law, Sample, Tails};
use lifedist_estimate::Estimator;

use crate::error::{Error, Result};

/// The scan has this many points on each side, at sinh(k / `GROWTH`). They reach the largest doubles.
const POINTS: i32 = 58;
const GROWTH: f64 = 8.0;

/// What the law must have.
#[derive(Clone, Copy)]
pub enum Condition {
    /// These tails at this age.
    TailsAt(Tails, f64),
    Mean(f64),
}

/// The law of `assumed`, which must leave one parameter free, that meets `condition`.
pub fn goal_law(assumed: &Estimator, condition: Condition) -> Result<Law> {
    let (model, fixed) = (assumed.model(), assumed.fixed());
    let free = model.parameters().iter().zip(&fixed).filter(|(_, fixed)| fixed.is_none());
    let name = match &Vec::from_iter(free.map(|(parameter, _)| parameter.name()))[..] {
        [name] => *name,
        [] => {
            return Err(Error::Settings(format!(
                "the goal sets one parameter of {model}, so leave its scale free"
            )));
        }
        free => {
            return Err(Error::Settings(format!(
                "this plan needs a law whose form is assumed: the goal sets the scale of {model}, so give --fix for all but one of {}",
                free.join(", ")
            )));
        }
    };
    let (Condition::TailsAt(_, time) | Condition::Mean(time)) = condition;
    let chart = Chart::unconstrained(model, &fixed, &Sample::complete([time])?);
    let law_at = |z: f64| model.law_from_values(&chart.parameters(&[z]));
    let excess = |z: f64| {
        let excess = law_at(z).and_then(|law| match condition {
            Condition::TailsAt(tails, time) => {
                Ok(law.ln_tails(time)?.ln_odds().asinh() - tails.ln_odds().asinh())
            }
            Condition::Mean(mean) => Ok((law.mean()? / mean - 1.0).asinh()),
        });
        excess.unwrap_or(f64::NAN)
    };
    let scan = (-POINTS..=POINTS).map(|k| (f64::from(k) / GROWTH).sinh()).map(|z| (z, excess(z)));
    let scan = Vec::from_iter(scan.filter(|(_, excess)| !excess.is_nan()));
    let crossings = scan.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
    let roots = crossings.filter_map(|pair| bracketed_root(excess, pair[0].0, pair[1].0).ok());
    match Vec::from_iter(roots.filter(|&z| excess(z).abs() < 1e-8))[..] {
        [z] => Ok(law_at(z)?),
        [] => Err(Error::Settings(format!("no {name} gives {model} a law that just meets the goal"))),
        _ => Err(Error::Settings(format!(
            "several values of {name} meet the goal; fix {name}, and leave the scale of {model} free"
        ))),
    }
}
