//! From data to a finished picture: fits the models, builds the figure and lays it out.

use lifedist_core::Sample;
use lifedist_core::internal::afford;
use lifedist_estimate::regression::{Conditions, Regression};
use lifedist_field::{Forecast, ModeAnalysis};
use lifedist_input::{Groups, Lifetimes, Remarks, Systems};
use rayon::prelude::*;
use serde_json::json;

use super::kinds::{PlotKind, duane, failures_ahead, incidences, mean_cumulative, regression};
use super::request::{Plot, refuse_idle};
use super::scene::{Group, Scene};
use crate::document::{Document, PLOT_WIDTH, Read};
use crate::draw::{Figure, SERIES, svg};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::quoted;
use crate::view::counts;

/// Boxes and violins have a row each, so they need no colours to tell them apart.
const MOST_ROWS: usize = 40;

impl Plot {
    /// The SVG of one sample.
    pub fn of_lifetimes(&self, data: &Lifetimes, options: &Options) -> Result<Document> {
        let options = &options.in_unit_of(&data.remarks);
        let (read, warnings) =
            (Read::Sample(counts::sample_json(&data.sample)), data.remarks.warnings.clone());
        self.of_samples(vec![(None, data.sample.clone())], read, warnings, options)
    }

    /// The SVG of up to 7 groups together, or of 40 boxes or violins.
    pub fn of_groups(&self, data: &Groups, options: &Options) -> Result<Document> {
        let options = &options.in_unit_of(&data.remarks);
        let has_rows = matches!(self.kind, Some(PlotKind::Box | PlotKind::Violin));
        let (found, most) = (data.groups.len(), if has_rows { MOST_ROWS } else { SERIES });
        if found > most {
            return Err(Error::Unsuitable(format!(
                "there are {found} groups, and this plot can tell only {most} apart"
            )));
        }
        let (mut samples, mut warnings) = (Vec::new(), data.remarks.warnings.clone());
        for (name, sample) in &data.groups {
            match sample {
                Ok(sample) => samples.push((Some(name.clone()), sample.clone())),
                Err(cause) => warnings.push(format!("group {} is not drawn: {cause}", quoted(name))),
            }
        }
        if samples.is_empty() {
            return Err(Error::Unsuitable(warnings.join("; ")));
        }
        let read = samples
            .iter()
            .map(|(name, sample)| json!({"group": name, "data": counts::sample_json(sample)}))
            .collect();
        self.of_samples(samples, Read::Groups(read), warnings, options)
    }

    /// The SVG of repairable systems.
    pub fn of_systems(&self, data: &Systems, options: &Options) -> Result<Document> {
        let options = &options.in_unit_of(&data.remarks);
        let (kind, systems) = (self.kind.unwrap_or(PlotKind::Mcf), &data.histories);
        let notes =
            Vec::from_iter(self.check(kind, options)?.into_iter().chain([counts::of_systems(systems)]));
        afford(400.0 * counts::steps(systems), "a plot of so many failures")?;
        let mut figure = match kind {
            PlotKind::Duane => duane(systems, &options.time_label)?,
            PlotKind::Mcf => mean_cumulative(systems, &options.time_label, options.level)?,
            _ => return Err(Error::settings("this kind of plot is for lifetimes")),
        };
        figure.warnings.extend(data.remarks.warnings.iter().cloned());
        self.finish(kind, figure, Read::Systems(counts::systems_json(systems)), notes, options)
    }

    /// The SVG of a regression: its levels and its `uses` on probability paper, its lives against a
    /// stress, or its residuals. `remarks` say how the file was read.
    pub fn of_regression(
        &self,
        fit: &Regression,
        uses: &[Conditions],
        remarks: &Remarks,
        options: &Options,
    ) -> Result<Document> {
        let (options, kind) =
            (&options.in_unit_of(remarks).without_tests(), self.kind.unwrap_or(PlotKind::Probability));
        self.check(kind, options)?;
        let scene = regression::Scene { fit, uses, options, has_band: !self.no_band };
        let mut figure = match kind {
            PlotKind::Probability => scene.on_paper(self.paper),
            PlotKind::LifeStress => scene.life_and_stress(self.along.as_deref()),
            PlotKind::Residuals => scene.residuals(self.along.as_deref()),
            _ => Err(Error::settings("a regression has the plots probability, life-stress and residuals")),
        }?;
        let own = fit.warnings().into_iter().map(|warning| crate::view::regression::sentence(&warning));
        figure.warnings.extend(own.chain(remarks.warnings.iter().cloned()));
        let sample = fit.sample()?;
        self.finish(
            kind,
            figure,
            Read::Sample(counts::sample_json(&sample)),
            vec![counts::of_sample(&sample)],
            options,
        )
    }

    /// The SVG of competing modes. `remarks` say how the file was read.
    pub fn of_modes(
        &self,
        analysis: &ModeAnalysis,
        remarks: &Remarks,
        options: &Options,
    ) -> Result<Document> {
        let figure = incidences(analysis, &options.in_unit_of(remarks).time_label);
        self.of_result(PlotKind::Modes, figure, &analysis.sample, remarks, options)
    }

    /// The SVG of a forecast, which should have its [`curve`](Forecast::curve).
    pub fn of_forecast(&self, forecast: &Forecast, remarks: &Remarks, options: &Options) -> Result<Document> {
        let is_own = options.time_label != Options::default().time_label;
        let ahead = remarks.unit.map_or("Time from now".into(), |unit| format!("Time from now in {unit}"));
        let figure = failures_ahead(forecast, if is_own { &options.time_label } else { &ahead });
        self.of_result(PlotKind::Forecast, figure, forecast.fit.sample(), remarks, options)
    }

    fn of_result(
        &self,
        kind: PlotKind,
        mut figure: Figure,
        sample: &Sample,
        remarks: &Remarks,
        options: &Options,
    ) -> Result<Document> {
        let idle = [
            ("--paper", self.paper.is_some()),
            ("--quantity", self.quantity.is_some()),
            ("--no-band", self.no_band),
            ("--along", self.along.is_some()),
        ];
        refuse_idle(&idle)?;
        figure.warnings.extend(remarks.warnings.iter().cloned());
        self.finish(
            kind,
            figure,
            Read::Sample(counts::sample_json(sample)),
            vec![counts::of_sample(sample)],
            options,
        )
    }

    fn of_samples(
        &self,
        samples: Vec<(Option<String>, Sample)>,
        read: Read,
        warnings: Vec<String>,
        options: &Options,
    ) -> Result<Document> {
        let kind = self.kind.unwrap_or(PlotKind::Probability);
        let (mut notes, estimators) = (Vec::from_iter(self.check(kind, options)?), self.estimators(kind)?);
        let (mut groups, mut unfitted) = (Vec::new(), Vec::new());
        for (name, sample) in samples {
            sample.afford(150.0, "a plot of so many rows")?;
            let mut group = Group { name, sample, fits: Vec::new() };
            notes.push(group.labelled(&counts::of_sample(&group.sample)));
            let fits: Vec<_> = estimators.par_iter().map(|estimator| estimator.fit(&group.sample)).collect();
            for (estimator, fit) in estimators.iter().zip(fits) {
                match fit {
                    Ok(fit) => group.fits.push(fit),
                    Err(cause) => {
                        unfitted.push(group.labelled(&format!("{} is not drawn: {cause}", estimator.model())))
                    }
                }
            }
            groups.push(group);
        }
        if !estimators.is_empty() && groups.iter().all(|group| group.fits.is_empty()) {
            let remedy = if kind.needs_model() { "" } else { "; --model none draws the data alone" };
            return Err(Error::Unsuitable(format!("{}{remedy}", unfitted.join("; "))));
        }

        let scene = Scene {
            groups,
            time_label: options.time_label.clone(),
            level: options.level,
            band: (!self.no_band).then(|| options.without_tests()),
            paper: self.paper,
            profiled: self.quantity.clone(),
        };
        let mut figure = kind.figure(&scene)?;
        figure.warnings.extend(warnings.into_iter().chain(unfitted));
        self.finish(kind, figure, read, notes, options)
    }

    fn finish(
        &self,
        kind: PlotKind,
        mut figure: Figure,
        read: Read,
        notes: Vec<String>,
        options: &Options,
    ) -> Result<Document> {
        figure.title = self.title.clone().unwrap_or(format!("{}: {}", figure.title, options.name));
        Ok(Document {
            bytes: svg(&figure, PLOT_WIDTH)?.into_bytes(),
            fields: json!({"kind": kind.name(), "format": "svg"}),
            read,
            notes: [&notes[..], &figure.notes].concat(),
            warnings: figure.warnings.clone(),
            figure: Some(figure),
        })
    }
}
