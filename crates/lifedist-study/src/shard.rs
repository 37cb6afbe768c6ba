//! Parts of a study that run on different machines.

use lifedist_core::internal::{check_format, sort_by_key};
use serde::{Deserialize, Serialize};

use crate::plan::{Plan, Target};
use crate::tally::Tally;
use crate::{Error, Result, Results};

/// Format 2 adds definitions. A shard without one is still written as format 1, which every release reads.
pub(crate) const FORMAT: u32 = 2;
/// The generation of draws: it rises whenever the same seed would give a study other samples.
pub(crate) const DRAWS: u32 = 1;
pub(crate) const MOST_SHARDS: u64 = 1_000_000;

/// The replicates of one part of a study. Store it with serde, and [`merge`] it with the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    #[serde(deserialize_with = "check_format::<_, FORMAT>")]
    pub(crate) format: u32,
    #[serde(default = "first_generation")]
    pub(crate) draws: u32,
    pub(crate) index: u64,
    pub(crate) count: u64,
    pub(crate) plan: Plan,
    pub(crate) targets: Vec<Target>,
    /// By size, then method.
    pub(crate) tallies: Vec<Vec<Tally>>,
}

/// The first release did not write the generation of its draws.
fn first_generation() -> u32 {
    1
}

impl Shard {
    /// Why it cannot be merged with `other`, which is called `name`, if it cannot.
    fn conflict(&self, other: &Self, name: &str) -> Option<String> {
        let in_count = (self.count != other.count || self.targets.len() != other.targets.len())
            .then_some("number of shards");
        if let Some(setting) = self.plan.difference(&other.plan).or(in_count) {
            return Some(format!("it belongs to another study than {name}: they differ in the {setting}"));
        }
        (self.draws != other.draws).then(|| {
            format!("its random draws are of generation {}, but those of {name} are of generation {}; run both with the same release", self.draws, other.draws)
        })
    }

    fn is_whole(&self) -> bool {
        if !(1..=self.count).contains(&self.index) || self.count > MOST_SHARDS {
            return false;
        }
        let share = self.plan.share(self.index, self.count);
        let tally_is_whole =
            |tally: &Tally| tally.is_whole(&self.plan, self.targets.len(), share.end - share.start);
        self.tallies.len() == self.plan.sizes.len()
            && self
                .tallies
                .iter()
                .all(|tallies| tallies.len() == self.plan.methods.len() && tallies.iter().all(tally_is_whole))
    }
}

/// The results of a whole study from its shards, in any order, each with a name for errors to use.
///
/// They equal those of one run, or agree to rounding where instruction sets differed. A shard that
/// is missing, repeated, incomplete, from another study or of another generation of draws is refused.
pub fn merge(shards: impl IntoIterator<Item = (String, Shard)>) -> Result<Results> {
    let mut shards: Vec<(String, Shard)> = shards.into_iter().collect();
    let refuse = |name: &str, reason: String| Err(Error::Shard { name: name.into(), reason });
    if let Some((name, _)) = shards.iter().find(|(_, shard)| !shard.is_whole()) {
        return refuse(
            name,
            "it is cut off or damaged, since it does not hold the replicates that it should".into(),
        );
    }
    // The odd one out is named, even if it came first.
    let alike = |shard: &Shard| {
        shards.iter().take(200).filter(|(_, other)| shard.conflict(other, "").is_none()).count()
    };
    let Some((usual_name, usual)) = shards.iter().take(200).rev().max_by_key(|(_, shard)| alike(shard))
    else {
        return Err(Error::Unsuitable("there is no shard to merge".into()));
    };
    for (name, shard) in &shards {
        if let Some(reason) = shard.conflict(usual, usual_name) {
            return refuse(name, reason);
        }
    }
    let (plan, targets, count) = (usual.plan.clone(), usual.targets.clone(), usual.count);
    sort_by_key(&mut shards, |(_, shard)| shard.index);
    if let Some([(first, _), (name, shard)]) = shards.array_windows().find(|[a, b]| a.1.index == b.1.index) {
        return refuse(name, format!("it repeats shard {}/{count}, which {first} holds", shard.index));
    }
    let missing: Vec<u64> = (1..=count)
        .filter(|index| shards.binary_search_by_key(index, |(_, shard)| shard.index).is_err())
        .collect();
    if !missing.is_empty() {
        return Err(Error::Missing { missing, count });
    }
    let mut totals = vec![vec![Tally::new(&plan, targets.len()); plan.methods.len()]; plan.sizes.len()];
    for (_, shard) in shards {
        totals
            .iter_mut()
            .flatten()
            .zip(shard.tallies.into_iter().flatten())
            .for_each(|(total, tally)| total.append(tally));
    }
    let mut results = Results::new(&plan);
    plan.sizes.iter().zip(totals).for_each(|(&n, tallies)| results.add(&plan, &targets, n, tallies));
    Ok(results)
}
