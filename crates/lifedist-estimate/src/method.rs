//! The estimation methods, and what each needs.

use lifedist_core::internal::{afford, names};
use lifedist_core::{Model, Paper, Sample};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A rule for choosing parameters from a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Maximum likelihood. It takes every kind of row.
    #[default]
    Mle,
    /// Maximum product of spacings, with the density at a tie. It takes survivors.
    Mps,
    /// Least Cramer-von Mises distance.
    Cvm,
    /// Least Anderson-Darling distance.
    Ad,
    /// Least right-tail Anderson-Darling distance.
    Rad,
    /// Least left-tail Anderson-Darling distance.
    Lad,
    /// Least Kolmogorov-Smirnov distance.
    Ks,
    /// Least squares between the ordered times and the quantiles at i / (n + 1).
    Percentile,
    /// Matches as many raw moments as there are free parameters.
    Moments,
    /// For Weibull laws: the shape from a probability plot, and the scale from the mean.
    GammaExpertise,
    /// Median-rank regression of the time axis on the probability axis. It takes survivors.
    RankX,
    /// Median-rank regression of the probability axis on the time axis. It takes survivors.
    RankY,
}

/// Methods that need a rank for each unit expand the counts, up to this many units.
const MOST_RANKED: f64 = 2e7;
/// `percentile` holds a few numbers for each unit.
const BYTES_OF_QUANTILE: f64 = 40.0;

names!(Method, "method", {
    Mle => "mle",
    Mps => "mps",
    Cvm => "cvm",
    Ad => "ad",
    Rad => "rad",
    Lad => "lad",
    Ks => "ks",
    Percentile => "percentile",
    Moments => "moments",
    GammaExpertise => "gamma-expertise",
    RankX => "rank-x",
    RankY => "rank-y",
});

impl Method {
    /// Whether it can use right-censored rows.
    pub fn takes_survivors(self) -> bool {
        matches!(self, Self::Mle | Self::Mps | Self::RankX | Self::RankY)
    }

    /// Whether it applies to `model`. The methods that rest on a probability paper need one.
    pub fn applies_to(self, model: &Model) -> bool {
        let description = model.description();
        match self {
            Self::RankX | Self::RankY => description.paper().is_some(),
            Self::GammaExpertise => {
                description.paper() == Some(Paper::Weibull)
                    && description.parameters().len() == 2 + description.redundancies().len()
            }
            _ => true,
        }
    }

    /// Whether its objective is a log-likelihood, or tends to one, so that it has standard errors.
    pub fn is_likelihood(self) -> bool {
        matches!(self, Self::Mle | Self::Mps)
    }

    /// Whether its objective is a sum over the distinct times, which a thinned sample stands in for.
    pub(crate) fn sums_over_rows(self) -> bool {
        matches!(self, Self::Mle | Self::Mps | Self::Cvm | Self::Ad | Self::Rad | Self::Lad)
    }

    pub(crate) fn check(self, model: &Model, free: usize, sample: &Sample) -> Result<()> {
        let is_regression = matches!(self, Self::RankX | Self::RankY);
        let ranks_each_unit = is_regression || matches!(self, Self::Percentile | Self::GammaExpertise);
        let reason = match self {
            Self::Mle => return Ok(()),
            _ if sample.is_right_truncated() => "cannot use right-truncated rows".into(),
            _ if !sample.has_only_exact_and_right() => "cannot use left- or interval-censored rows".into(),
            _ if !sample.entries().is_empty() => "cannot use entry ages".into(),
            _ if !self.takes_survivors() && !sample.is_complete() => "cannot use right-censored rows".into(),
            Self::GammaExpertise if !self.applies_to(model) || free != 2 => {
                "needs a Weibull law with both shape and scale free".into()
            }
            _ if !self.applies_to(model) => format!("needs a probability paper, which {model} does not have"),
            _ if is_regression && sample.exact().len() < free => {
                format!("needs failures at {free} different times")
            }
            _ if ranks_each_unit && sample.exact().total() > MOST_RANKED => {
                "takes at most 2e7 failures".into()
            }
            Self::Percentile => {
                return Ok(afford(
                    BYTES_OF_QUANTILE * sample.exact().total(),
                    "percentile on so many failures",
                )?);
            }
            _ => return Ok(()),
        };
        Err(Error::Method { method: self, reason, alternative: Self::Mle })
    }
}
