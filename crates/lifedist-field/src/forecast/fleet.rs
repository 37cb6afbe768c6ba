//! The units that are now running.

use lifedist_core::Sample;
use lifedist_core::internal::require;

use crate::error::Result;

/// The units whose failures are to be forecast. They need not be those that the law was fitted to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fleet {
    pub(super) units: Vec<(Option<String>, Cohort)>,
}

/// Units of one age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cohort {
    pub age: f64,
    pub count: u64,
}

impl Fleet {
    /// A fleet with no unit yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Every survivor of `sample`, which is right if none was taken out of service.
    pub fn survivors_of(sample: &Sample) -> Self {
        let cohort = |(age, count): (f64, f64)| (None, Cohort { age, count: count as u64 });
        Self { units: sample.right_censored().iter().map(cohort).collect() }
    }

    /// Adds `count` units of this `age`, under a `name` for the ranking of their risks.
    pub fn push(&mut self, name: Option<&str>, age: f64, count: u64) -> Result<()> {
        require(age.is_finite(), "the age", age, "finite")?;
        require(count <= 1_000_000_000_000_000, "the count", count as f64, "at most 1e15")?;
        self.units.extend((count > 0).then(|| (name.map(String::from), Cohort { age, count })));
        Ok(())
    }

    /// The units younger than `limit`, in order of age, with equal ages merged.
    pub(super) fn cohorts(&self, limit: f64) -> Vec<Cohort> {
        let mut cohorts =
            Vec::from_iter(self.units.iter().map(|unit| unit.1).filter(|unit| unit.age < limit));
        cohorts.sort_by(|a, b| a.age.total_cmp(&b.age));
        cohorts.dedup_by(|next, kept| {
            let is_same = next.age == kept.age;
            kept.count = kept.count.saturating_add(if is_same { next.count } else { 0 });
            is_same
        });
        cohorts
    }
}

/// The `cohorts` merged into at most about `most`, each at the mean age of its units. None holds
/// much of the fleet, nor much of the failures, given the `chances` of each cohort.
pub(super) fn merged(cohorts: &[Cohort], chances: &[f64], most: usize) -> Vec<Cohort> {
    if cohorts.len() <= most {
        return cohorts.into();
    }
    let sizes = || {
        cohorts
            .iter()
            .zip(chances)
            .map(|(cohort, chance)| (cohort.count as f64, cohort.count as f64 * chance))
    };
    let (units, failures) =
        sizes().fold((0.0, f64::MIN_POSITIVE), |sum, size| (sum.0 + size.0, sum.1 + size.1));
    let (mut groups, mut filled) = (Vec::<Cohort>::new(), f64::INFINITY);
    for (cohort, size) in cohorts.iter().zip(sizes()) {
        let share = (size.0 / units).midpoint(size.1 / failures);
        match groups.last_mut().filter(|_| filled + share <= (most as f64).recip()) {
            Some(group) => {
                group.count += cohort.count;
                group.age += (cohort.age - group.age) * size.0 / group.count as f64;
                filled += share;
            }
            None => {
                groups.push(*cohort);
                filled = share;
            }
        }
    }
    groups
}
