//! Order statistics, and the systems of like units that they describe.

use super::Law;
use crate::error::require;
use crate::{Description, Family, Model, Real, Result, Sketch, Tails};

impl Law {
    /// The law of the `rank`th smallest of `units` independent lifetimes, from 1.
    pub fn order_statistic(&self, rank: u64, units: u64) -> Result<Self> {
        require((1..=units).contains(&rank), "the rank", rank as f64, "from 1 to the number of units")?;
        let family = OrderStatistic {
            base: self.model.clone(),
            rank: rank as f64,
            from_top: (units - rank + 1) as f64,
        };
        Model::new(family).law_from_values(&self.values)
    }

    /// The life of a system of `units` such units that works while `needed` of them do.
    pub fn k_out_of_n(&self, needed: u64, units: u64) -> Result<Self> {
        require(
            (1..=units).contains(&needed),
            "the number of units needed",
            needed as f64,
            "from 1 to the number of units",
        )?;
        self.order_statistic(units - needed + 1, units)
    }

    /// The relative gain in mean life from `units` such units in parallel instead of one.
    pub fn redundancy_efficiency(&self, units: u64) -> Result<f64> {
        let mean = self.mean()?;
        require(mean > 0.0, "the mean life", mean, "positive")?;
        Ok(self.k_out_of_n(1, units)?.mean()? / mean - 1.0)
    }
}

/// F(T) of the base law follows a beta law with these two shapes.
struct OrderStatistic {
    base: Model,
    rank: f64,
    from_top: f64,
}

impl Family for OrderStatistic {
    fn describe(&self) -> Description {
        let name = format!("order-{}-of-{}({})", self.rank, self.rank + self.from_top - 1.0, self.base);
        Description::new(name, self.base.support()).including(self.base.description(), "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let tails = self.base.ln_tails(p, t);
        let power = |ln: R, shape: f64| if shape == 1.0 { R::from(0.0) } else { ln * (shape - 1.0) };
        let ln_beta = self.rank.lgamma() + self.from_top.lgamma() - (self.rank + self.from_top).lgamma();
        self.base.ln_pdf(p, t) + power(tails.ln_cdf, self.rank) + power(tails.ln_sf, self.from_top) - ln_beta
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        let base = self.base.ln_tails(p, t);
        match (self.rank, self.from_top) {
            (1.0, units) => base.sf_to_the(R::from(units)),
            (units, 1.0) => base.cdf_to_the(R::from(units)),
            (a, b) => Tails::from_ln_odds(R::beta_ln_odds(R::from(a), R::from(b), base.ln_odds())),
        }
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        self.base.starts(data)
    }

    fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
        self.base.ends(p)
    }
}
