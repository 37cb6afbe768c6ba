//! The analyses of `lifedist-field` for what a file holds, set up from the shared options.

use lifedist_core::Sample;
use lifedist_estimate::{Estimator, IntervalKind, Method};
use lifedist_field::{
    Fleet, Forecast, Forecaster, ModeAnalyser, ModeAnalysis, ModeSample, Weibayes, WeibayesBounds,
};
use lifedist_input::{InService, Modes};

use crate::error::Result;
use crate::options::Options;

impl Options {
    /// Runs `analyser` on `data`, with these intervals, lives and times.
    pub fn modes(&self, analyser: ModeAnalyser, data: &Modes) -> Result<ModeAnalysis> {
        let confidence = self.without_tests().confidence(Method::Mle, 1)?;
        let analyser = analyser.with_confidence(confidence).with_figures(self.lives(), &self.at);
        Ok(analyser.run(&ModeSample::new(data.rows())?.numbered_as(&data.lifetimes.sample))?)
    }

    /// Runs `weibayes` on `sample`, with these bounds, lives and times.
    pub fn weibayes(&self, weibayes: Weibayes, sample: &Sample) -> Result<WeibayesBounds> {
        let weibayes =
            weibayes.with_level(self.level).with_bound(self.bound).with_figures(self.lives(), &self.at);
        Ok(self.stopped_at.into_iter().fold(weibayes, Weibayes::with_stopped_at).run(sample)?)
    }

    /// Fits `data`, and runs `forecaster` on its running units and its warranty, with these bounds and refits.
    pub fn forecast(
        &self,
        forecaster: Forecaster,
        estimator: &Estimator,
        data: &InService,
    ) -> Result<Forecast> {
        let (mut fleet, mut refitted) = (Fleet::new(), self.clone());
        data.running.iter().try_for_each(|unit| fleet.push(Some(&unit.name), unit.age, unit.count))?;
        // This kind takes the refits that were asked for, and otherwise leaves their number to the work.
        refitted.interval = Some(IntervalKind::Calibrated);
        let forecaster = forecaster.with_confidence(refitted.confidence(Method::Mle, 1)?);
        let forecaster = data.warranty.into_iter().fold(forecaster, Forecaster::with_warranty);
        Ok(forecaster.run(&estimator.fit(&data.lifetimes.sample)?, &fleet)?)
    }
}
