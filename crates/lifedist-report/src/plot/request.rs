//! What a caller asks of a plot, and which of it suits each kind.

use lifedist_core::{Model, Paper};
use lifedist_estimate::{Bound, Estimator, Method};

use super::kinds::{PlotKind, Profiled};
use crate::draw::SERIES;
use crate::error::{Error, Result};
use crate::options::Options;

/// A picture to draw. A setting that would have no effect on its kind is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plot {
    /// What to draw: by default a probability plot, or for repairable systems the mean cumulative function.
    pub kind: Option<PlotKind>,
    /// The models to fit and draw, which may be none: by default the Weibull law, or none for a total time on test.
    pub models: Option<Vec<Model>>,
    /// The method that fits them.
    pub method: Method,
    /// Parameters to hold at a value, in each model that has them.
    pub fix: Vec<(String, f64)>,
    /// The paper of a probability plot: by default that of the first model, or else Weibull's.
    pub paper: Option<Paper>,
    /// What to profile: by default the first parameter.
    pub quantity: Option<Profiled>,
    /// For a regression: the covariate along the horizontal axis. By default it is the first stress.
    pub along: Option<String>,
    /// Whether to leave out the band around the first model.
    pub no_band: bool,
    /// The title, which may be empty: by default the kind of plot and [`Options::name`].
    pub title: Option<String>,
}

impl Plot {
    /// Refuses a setting that would have no effect, and returns a note on any that is merely idle.
    pub(super) fn check(&self, kind: PlotKind, options: &Options) -> Result<Option<String>> {
        let fits_nothing = kind.is_for_process() || matches!(kind, PlotKind::Box | PlotKind::Violin);
        let idle = [
            ("--paper", self.paper.is_some() && kind != PlotKind::Probability),
            ("--quantity", self.quantity.is_some() && kind != PlotKind::Profile),
            ("--along", self.along.is_some() && !matches!(kind, PlotKind::LifeStress | PlotKind::Residuals)),
            ("--interval", options.interval.is_some() && !kind.has_band()),
            ("--bootstrap", options.bootstrap.is_some() && !kind.has_band()),
            ("--bound", options.bound != Bound::Both && !kind.has_band()),
            ("--stopped-at", options.stopped_at.is_some() && !kind.has_band()),
            ("--method", self.method != Method::Mle && (fits_nothing || kind == PlotKind::Profile)),
            ("--fix", !self.fix.is_empty() && fits_nothing),
        ];
        refuse_idle(&idle)?;
        options.check(self.method)?;
        Ok((fits_nothing && self.models.is_some()).then(|| "this kind of plot does not use --model".into()))
    }

    pub(super) fn estimators(&self, kind: PlotKind) -> Result<Vec<Estimator>> {
        let models = match (kind, self.models.as_deref()) {
            (_, Some([])) if kind.needs_model() => {
                return Err(Error::settings("this kind of plot needs a model"));
            }
            (PlotKind::Box | PlotKind::Violin, _) | (PlotKind::Ttt, None) => &[],
            (_, None) => &[lifedist_models::weibull()][..],
            (_, Some(models)) => models,
        };
        if models.len() > SERIES {
            return Err(Error::Settings(format!("a plot can tell only {SERIES} models apart")));
        }
        let profiled = if let Some(Profiled::Parameter(name)) = &self.quantity { Some(name) } else { None };
        for name in self.fix.iter().map(|(name, _)| name).chain(profiled) {
            if models.iter().all(|model| model.position(name).is_err()) {
                let hint = models.first().and_then(|model| model.position(name).err());
                return Err(hint.map_or(Error::settings("--fix needs a model"), Error::settings));
            }
        }
        let estimator = |model: &Model| {
            let mut own = self.fix.iter().filter(|(name, _)| model.position(name).is_ok());
            let free = Estimator::new(model).with_method(self.method);
            own.try_fold(free, |estimator, (name, value)| estimator.with_fixed(name, *value))
                .map_err(Error::settings)
        };
        models.iter().map(estimator).collect()
    }
}

/// Refuses the first flag that was given though the plot has no use for it.
pub(super) fn refuse_idle(flags: &[(&str, bool)]) -> Result<()> {
    let idle = flags.iter().find(|(_, is_idle)| *is_idle);
    idle.map_or(Ok(()), |(flag, _)| {
        Err(Error::Settings(format!("{flag} does not apply to this kind of plot")))
    })
}
