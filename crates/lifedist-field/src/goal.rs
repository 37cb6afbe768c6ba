//! What a product is required to achieve.

use lifedist_core::internal::percent;
use serde::Serialize;

use crate::error::{Error, Result, positive, probability};
use crate::words::given;

/// A requirement: a reliability, a mean life or a mean time between failures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Goal {
    /// The share that must survive.
    pub reliability: Option<f64>,
    /// The age to which it must, unless the goal is for one trial of any length.
    pub time: Option<f64>,
    /// The mean life.
    pub mean_life: Option<f64>,
    /// The mean time between failures, at a constant rate.
    pub mtbf: Option<f64>,
}

/// A goal that has been checked.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Reliability(f64, Option<f64>),
    MeanLife(f64),
    Mtbf(f64),
}

impl Goal {
    /// This share must survive to the age `time`, or else one trial. A B10 life of 500 is 0.9 at 500.
    pub fn reliability(reliability: f64, time: Option<f64>) -> Self {
        Self { reliability: Some(reliability), time, ..Self::default() }
    }

    /// The mean life must be this long.
    pub fn mean_life(mean_life: f64) -> Self {
        Self { mean_life: Some(mean_life), ..Self::default() }
    }

    /// The mean time between failures must be this long.
    pub fn mtbf(mtbf: f64) -> Self {
        Self { mtbf: Some(mtbf), ..Self::default() }
    }

    pub(crate) fn target(self) -> Result<Target> {
        match (self.reliability, self.time, self.mean_life, self.mtbf) {
            (Some(reliability), time, None, None) => Ok(Target::Reliability(
                probability("the reliability", reliability)?,
                time.map(|time| positive("the age of the goal", time)).transpose()?,
            )),
            (None, None, Some(mean), None) => Ok(Target::MeanLife(positive("the mean life", mean)?)),
            (None, None, None, Some(mtbf)) => Ok(Target::Mtbf(positive("the MTBF", mtbf)?)),
            _ => Err(Error::settings(
                "give one goal: --reliability with or without --at, --mean-life, or --mtbf",
            )),
        }
    }

    /// As in "90% reliability at 100 hours".
    pub(crate) fn in_words(self, unit: Option<&str>) -> String {
        match self.target() {
            Ok(Target::Reliability(share, None)) => format!("{} reliability", percent(share)),
            Ok(Target::Reliability(share, Some(time))) => {
                format!("{} reliability at {}", percent(share), given(time, unit))
            }
            Ok(Target::MeanLife(mean)) => format!("a mean life of {}", given(mean, unit)),
            Ok(Target::Mtbf(mtbf)) => format!("an MTBF of {}", given(mtbf, unit)),
            Err(_) => "the goal".into(),
        }
    }
}
