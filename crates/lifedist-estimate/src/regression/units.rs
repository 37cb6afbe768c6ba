//! The rows that a regression uses, each with the place of its covariates.

use std::collections::HashMap;

use lifedist_core::internal::{CovariateValues, sort_by};
use lifedist_core::{Lifetime, Observations, Row, Sample, SampleBuilder};

use super::covariates::{Covariates, is_missing};
use super::warning::Warning;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Units {
    observations: Observations,
    /// For each unit, where its covariates are.
    pub places: Vec<u32>,
    /// Whether `observations` has just these units, in their order. Otherwise it has them at `places`.
    is_aligned: bool,
    /// The number of units that failed, and of all.
    counts: (f64, f64),
    has_intervals: bool,
}

impl Units {
    fn new(observations: Observations, places: Vec<u32>, is_aligned: bool) -> Self {
        let mut units = Self { observations, places, is_aligned, counts: (0.0, 0.0), has_intervals: false };
        let add = |(failures, size, has_intervals): (u64, u64, bool), row: &Row| {
            let failed = row.count * u64::from(!matches!(row.lifetime, Lifetime::Right(_)));
            (
                failures.saturating_add(failed),
                size.saturating_add(row.count),
                has_intervals | matches!(row.lifetime, Lifetime::Interval(..)),
            )
        };
        let (failures, size, has_intervals) = units.rows().fold((0, 0, false), add);
        (units.counts, units.has_intervals) = ((failures as f64, size as f64), has_intervals);
        units
    }

    /// The rows of `data` that have every one of the covariates with these `names`, and a warning on the others.
    pub fn complete(data: &Observations, names: &[&str]) -> Result<(Self, Option<Warning>)> {
        let rows = data.rows();
        let mut places = Vec::with_capacity(rows.len());
        places.extend((0..rows.len() as u32).filter(|&place| rows[place as usize].count > 0));
        let (mut covariates, mut lost) = (Vec::new(), Vec::new());
        for name in names {
            let (covariate, before) = (data.covariate(name)?, lost.len());
            let has_gap = match &**covariate {
                CovariateValues::Numbers(values) => {
                    values.iter().fold(false, |any, value| any | value.is_nan())
                }
                CovariateValues::Labels(_) => true,
            };
            if has_gap {
                lost.extend(places.extract_if(.., |place| is_missing(covariate, *place as usize)));
            }
            covariates.extend((lost.len() > before).then(|| name.to_string()));
        }
        if places.is_empty() {
            return Err(Error::Unsuitable(format!("every row lacks a value of {}", covariates.join(" or "))));
        }
        let warning = lost.iter().min().map(|&first| Warning::MissingCovariates {
            rows: lost.len() as u64,
            units: lost.iter().map(|&place| rows[place as usize].count).fold(0, u64::saturating_add),
            first: data.number(first as usize),
            covariates,
        });
        Ok((Self::new(data.clone(), places, false), warning))
    }

    /// The rows of `observations`, whose covariates lie elsewhere, at these `places`.
    pub fn placed(observations: Observations, places: Vec<u32>) -> Self {
        Self::new(observations, places, true)
    }

    /// The units with these indices, with their covariates at other `places`.
    pub fn chosen(&self, indices: &[u32], places: Vec<u32>) -> Result<Self> {
        let (rows, numbers) =
            indices.iter().map(|&k| (*self.row(k as usize), self.number(k as usize))).unzip();
        Ok(Self::placed(Observations::numbered(rows, numbers)?, places))
    }

    /// One unit in each `stride`.
    pub fn every(&self, stride: usize) -> Result<Self> {
        let indices = Vec::from_iter((0..self.len() as u32).step_by(stride));
        self.chosen(&indices, self.places.iter().copied().step_by(stride).collect())
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    fn index(&self, k: usize) -> usize {
        if self.is_aligned { k } else { self.places[k] as usize }
    }

    #[inline]
    pub fn row(&self, k: usize) -> &Row {
        &self.observations.rows()[self.index(k)]
    }

    /// What errors call the row of the unit `k`.
    pub fn number(&self, k: usize) -> usize {
        self.observations.number(self.index(k))
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        (0..self.len()).map(|k| self.row(k))
    }

    /// The number of units that failed, and of all.
    pub fn counts(&self) -> (f64, f64) {
        self.counts
    }

    /// The range of the lower ends of the intervals and the exact times, or 0 if there is no interval.
    pub fn spread_of_intervals(&self) -> f64 {
        if !self.has_intervals {
            return 0.0;
        }
        let bounds = self.rows().map(|row| row.lifetime.bounds());
        let times = bounds.filter(|(lower, upper)| (upper - lower).is_finite()).map(|(lower, _)| lower);
        times.clone().fold(f64::MIN, f64::max) - times.fold(f64::MAX, f64::min)
    }

    /// The units with these indices as one sample.
    pub fn sample(&self, indices: impl IntoIterator<Item = usize>) -> Result<Sample> {
        let mut builder = SampleBuilder::new();
        indices.into_iter().try_for_each(|k| builder.push_numbered(self.number(k), *self.row(k)))?;
        Ok(builder.build()?)
    }

    /// The indices of the units with each `key`, in order of first appearance, unless there are more than `most` keys.
    pub fn grouped(&self, most: usize, key: impl Fn(u32) -> Vec<u64>) -> Option<Vec<Vec<u32>>> {
        let (mut known, mut groups) = (HashMap::new(), Vec::<Vec<u32>>::new());
        for (&place, k) in self.places.iter().zip(0..) {
            let group = *known.entry(key(place)).or_insert(groups.len());
            if group >= most {
                return None;
            }
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(k);
        }
        Some(groups)
    }

    /// The indices of the units at each level, which is one set of values of the covariates, in the
    /// order of those values. `None` if there are more than `most`.
    pub fn levels(&self, covariates: &Covariates, most: usize) -> Option<Vec<Vec<u32>>> {
        let mut levels =
            self.grouped(most, |place| covariates.values.iter().map(|values| values.key(place)).collect())?;
        let position = |level: &Vec<u32>| {
            let place = self.places[level[0] as usize] as usize;
            let of = |values: &super::covariates::Values| {
                values.codes.get(place).map_or_else(|| values.numbers()[place], |&code| code.into())
            };
            Vec::from_iter(covariates.values.iter().map(of))
        };
        sort_by(&mut levels, |a, b| {
            position(a).partial_cmp(&position(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        Some(levels)
    }
}
