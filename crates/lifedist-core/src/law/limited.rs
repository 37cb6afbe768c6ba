//! Laws under which some units never fail.

use super::Law;
use crate::Family;

impl Law {
    /// For a limited population: the fraction of the units that can fail, and their own law.
    ///
    /// The life of any other unit is infinite, and so is every quantile from that fraction on.
    pub fn failing_part(&self) -> Option<(f64, Self)> {
        let (&fraction, values) = self.values.split_last()?;
        Some((fraction, Self::new(self.model.unlimited()?, values)))
    }

    /// Whether it is a limited population or is built on one, so that a draw may be infinite.
    #[doc(hidden)]
    pub fn may_never_fail(&self) -> bool {
        self.model.description().has_limited_part
    }
}
