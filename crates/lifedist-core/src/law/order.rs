//! Order statistics, and the systems of like units that they describe.

use super::Law;
use crate::internal::require;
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
        Description::new(name, self.base.support()).with_parameters_of(self.base.description(), "")
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let (tails, a, b) = (self.base.ln_tails(p, t), self.rank, self.from_top);
        let ln_beta_density = match (a, b) {
            (1.0, 1.0) => R::from(0.0),
            (1.0, units) => tails.ln_sf * (units - 1.0) + units.ln(),
            (units, 1.0) => tails.ln_cdf * (units - 1.0) + units.ln(),
            _ => {
                // Written about the mode, so that nothing cancels when there are many units.
                let (a, b) = (a - 1.0, b - 1.0);
                let fall = |d: R| d - d.exp_m1();
                let norm = (a + b).lgamma_excess() - a.lgamma_excess() - b.lgamma_excess();
                fall(tails.ln_cdf + (b / a).ln_1p()) * a
                    + fall(tails.ln_sf + (a / b).ln_1p()) * b
                    + (norm + ((a + b) * (a + b + 1.0) / (a * b)).ln())
            }
        };
        self.base.ln_pdf(p, t) + ln_beta_density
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

    fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
        match (self.rank, self.from_top) {
            (1.0, units) => self.base.quantile(p, tails.sf_to_the(units.recip())),
            (units, 1.0) => self.base.quantile(p, tails.cdf_to_the(units.recip())),
            _ => None,
        }
    }

    fn tail_index(&self, p: &[f64]) -> Option<f64> {
        Some(self.base.tail_index(p)? * self.from_top)
    }
}
