//! The names of the tests.

use lifedist_core::internal::names;
use serde::{Deserialize, Serialize};

/// A goodness-of-fit test. Below, r is the number of classes and s that of free parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Test {
    /// Pearson's X2. After fitting, its law lies between chi-square with r - s - 1 and r - 1 degrees.
    Pearson,
    /// Nikulin-Rao-Robson, Y2, for `mle`. With survivors it takes its censored form.
    Nrr,
    /// Dzhaparidze-Nikulin, U2, for any estimator.
    Dn,
    /// McCulloch's S2 = Y2 - U2, for `mle`.
    Mcculloch,
    /// Singh's Q2, for any estimator.
    Singh,
    /// Kolmogorov-Smirnov. After fitting, its p-value needs the bootstrap.
    Ks,
    /// Cramer-von Mises. Its p-value needs the bootstrap.
    Cvm,
    /// Anderson-Darling. Its p-value needs the bootstrap.
    Ad,
}

names!(Test, "test", {
    Pearson => "pearson",
    Nrr => "nrr",
    Dn => "dn",
    Mcculloch => "mcculloch",
    Singh => "singh",
    Ks => "ks",
    Cvm => "cvm",
    Ad => "ad",
});

impl Test {
    /// Whether it compares counts in classes, and not the empirical cdf.
    pub fn is_chi_square(self) -> bool {
        !matches!(self, Self::Ks | Self::Cvm | Self::Ad)
    }
}
