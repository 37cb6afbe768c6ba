//! What a plot of lifetimes is drawn from.

use lifedist_core::{Paper, Sample};
use lifedist_estimate::{Fit, Status};

use super::empirical::Empirical;
use super::kinds::Profiled;
use crate::draw::{Axis, Figure, Ink, Scale};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::rounded;

/// A sample with the models fitted to it.
pub struct Group {
    /// `None` for a whole file.
    pub name: Option<String>,
    pub sample: Sample,
    pub fits: Vec<Fit>,
}

pub struct Scene {
    /// At least one.
    pub groups: Vec<Group>,
    pub time_label: String,
    pub level: f64,
    /// The options of the band around the first fit of each group, if it has one.
    pub band: Option<Options>,
    pub paper: Option<Paper>,
    pub profiled: Option<Profiled>,
}

/// A fit, with the way to draw it.
pub struct Series<'a> {
    pub group_index: usize,
    pub group: &'a Group,
    pub fit: &'a Fit,
    pub ink: Ink,
}

impl Group {
    /// The name, cut to a length that a legend can hold.
    pub fn short_name(&self) -> Option<String> {
        let name = crate::output::escape::terminal(self.name.as_ref()?);
        let letters: Vec<char> = name.chars().collect();
        // Long names tend to differ at their ends.
        Some(match letters.len() {
            0..=20 => name,
            length => letters[..10].iter().chain(&['…']).chain(&letters[length - 9..]).collect(),
        })
    }

    pub fn labelled(&self, text: &str) -> String {
        self.short_name().map_or_else(|| text.to_owned(), |name| format!("{name}: {text}"))
    }
}

impl Series<'_> {
    /// Whether it is the first fit of its group, which alone gets a band.
    pub fn is_first(&self) -> bool {
        std::ptr::eq(self.fit, &self.group.fits[0])
    }

    pub fn name(&self) -> String {
        let status = if self.fit.status() != Status::Converged { " (boundary)" } else { "" };
        self.group.labelled(&format!("{}{status}", self.fit.model()))
    }

    /// The name and the estimates, unless they are only a point near a boundary.
    pub fn label(&self) -> String {
        if self.fit.status() != Status::Converged {
            return self.name();
        }
        let values = self.fit.parameters().map(|(name, value)| format!("{name} {}", rounded(value, 4)));
        format!("{} by {} ({})", self.name(), self.fit.method(), values.collect::<Vec<_>>().join(", "))
    }
}

impl Scene {
    pub fn is_grouped(&self) -> bool {
        self.groups.len() > 1
    }

    /// Every fit. Colours tell models apart, or groups if there are several.
    pub fn series(&self) -> impl Iterator<Item = Series<'_>> {
        self.groups.iter().enumerate().flat_map(move |(group_index, group)| {
            let models = self.groups.iter().map(|group| group.fits.len()).max().unwrap_or(0);
            group.fits.iter().enumerate().map(move |(index, fit)| {
                let ink = match (self.is_grouped(), models) {
                    (false, _) => Ink::series(index),
                    (true, 1) => Ink::series(group_index),
                    (true, _) => Ink { dash: Ink::series(index).dash, ..Ink::series(group_index) },
                };
                Series { group_index, group, fit, ink }
            })
        })
    }

    pub fn data_ink(&self, group_index: usize) -> Ink {
        if self.is_grouped() { Ink::series(group_index).thin_and_solid() } else { Ink::DATA }
    }

    /// The model-free estimate of each group.
    pub fn estimates(&self) -> Result<Vec<Empirical>> {
        let estimate = |group: &Group| {
            Empirical::new(group, self.level)
                .map_err(|cause| Error::Unsuitable(group.labelled(&cause.to_string())))
        };
        self.groups.iter().map(estimate).collect()
    }

    pub fn require_failures(&self) -> Result<()> {
        match self.groups.iter().find(|group| group.sample.failures() == 0) {
            Some(group) => {
                Err(Error::Unsuitable(group.labelled("no unit failed, so this plot has nothing to show")))
            }
            None => Ok(()),
        }
    }

    /// The least and the greatest time in any row.
    pub fn range(&self) -> (f64, f64) {
        let ranges = self.groups.iter().map(|group| group.sample.range());
        ranges.fold((f64::INFINITY, f64::NEG_INFINITY), |a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    /// An axis for all times: logarithmic if a linear one would crush half of the failures.
    pub fn time_axis(&self, estimates: &[Empirical]) -> Axis {
        let (low, high) = self.range();
        let middles = estimates.iter().filter_map(|estimate| estimate.time_at_share_of_fall(0.5));
        let is_crushed = middles.fold(f64::INFINITY, f64::min) < high / 40.0;
        let is_positive = |group: &Group| low >= 0.0 && group.sample.first_failure_by() > 0.0;
        if is_crushed && self.groups.iter().all(is_positive) {
            let firsts = estimates.iter().filter_map(|estimate| Some(estimate.falls.first()?.to));
            return Axis::spanning(&self.time_label, Scale::Log, firsts.chain([high])).with_margins();
        }
        if low >= 0.0 && low < 0.3 * high {
            return Axis::up_to(&self.time_label, high);
        }
        Axis::spanning(&self.time_label, Scale::Linear, [low, high]).with_margins()
    }

    /// Adds what the reader must know of the model-free estimates.
    pub fn annotate(&self, figure: &mut Figure, estimates: &[Empirical]) {
        for (group, estimate) in self.groups.iter().zip(estimates) {
            figure.notes.extend(estimate.note.iter().map(|note| group.labelled(note)));
            figure.warnings.extend(estimate.warning.iter().map(|warning| group.labelled(warning)));
        }
    }
}
