//! The ranking of one among very many small groups, whose fits are made again when it is written.
//!
//! Its fits would take many times the memory of its rows, and to repeat them costs little beside
//! printing them. What took longer is kept: the joined intervals and the search for a limited population.

use lifedist_core::Sample;
use lifedist_estimate::{Estimates, Estimator};

use super::Ranked;
use crate::error::Result;
use crate::output::{Block, Contents, Draft, Object, Pass, Table};

/// The fits of fewer groups take too little memory to matter.
const MANY_GROUPS: usize = 2000;
/// Fits that take less than this for each row are kept.
const BYTES_OF_ROW: usize = 250;

pub struct Refitted {
    /// It has neither its fits nor their own estimates.
    bare: Ranked,
    sample: Sample,
    /// In the order of the ranking.
    estimators: Vec<Estimator>,
}

impl Refitted {
    /// Whether it saves much memory, and repeats no simulation.
    pub fn suits(ranked: &Ranked) -> bool {
        let is_simulated = |own: &Estimates| own.to_quote().bootstrap.is_some();
        ranked.options.groups >= MANY_GROUPS
            && ranked.comparison.fits[0].sample().stored_rows() * BYTES_OF_ROW < ranked.bytes()
            && !ranked.overall.each.iter().any(is_simulated)
    }

    pub fn new(mut bare: Ranked) -> Self {
        let fits = std::mem::take(&mut bare.comparison.fits);
        bare.overall.each = Vec::new();
        let estimators = fits.iter().map(|fit| fit.estimator().clone()).collect();
        Self { bare, sample: fits[0].sample().clone(), estimators }
    }

    fn ranked(&self) -> Result<Ranked> {
        let (mut ranked, options) = (self.bare.clone(), &self.bare.options);
        let confidence = options.confidence(self.estimators[0].method(), self.estimators.len())?;
        for estimator in &self.estimators {
            let fit = estimator.fit(&self.sample)?;
            ranked.overall.each.push(fit.estimates_with(&confidence, None, options.lives(), &options.at)?);
            ranked.comparison.fits.push(fit);
        }
        Ok(ranked)
    }

    /// A fit gives the same result each time. Should a caller's own family not, its error is shown instead.
    fn contents(&self) -> Box<dyn Contents> {
        match self.ranked() {
            Ok(ranked) => Box::new(ranked),
            Err(cause) => {
                let mut failed = Draft::default();
                failed.text(format!("The fits could not be repeated: {cause}."));
                failed.json.insert("error", cause.to_string());
                Box::new(failed)
            }
        }
    }
}

impl Contents for Refitted {
    fn blocks(&self) -> Pass<'_, Block> {
        Box::new(Vec::from_iter(self.contents().blocks()).into_iter())
    }

    fn json(&self) -> Object {
        self.contents().json()
    }

    fn main_table(&self) -> Table {
        self.contents().main_table()
    }

    fn bytes(&self) -> usize {
        2000 + 200 * self.estimators.len()
    }
}
