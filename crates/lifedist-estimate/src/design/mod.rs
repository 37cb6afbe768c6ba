//! How a sample was observed, so that simulated ones can be observed in the same way.

mod by_unit;
mod faithful;
mod recording;
mod truncated;

use lifedist_core::internal::{afford, bytes_of_draws, sort_numbers};
use lifedist_core::{Law, Lifetime, Row, Sample, SampleBuilder};
use rand::{Rng, RngExt};
use rand_distr::Binomial;

pub(crate) use by_unit::ByUnit;
pub use faithful::StoppedAt;

use self::recording::Recording;
use self::truncated::Truncated;
use crate::{Error, Result};

/// The pattern of entry, censoring and inspection of a sample.
///
/// - Failures and survivors: each unit keeps its entry age, and a survivor its censoring time. A
///   failure gets a censoring time from the Kaplan-Meier estimate of the follow-up, given that it
///   was followed until it failed (Davison and Hinkley 1997, section 3.5).
/// - Counts between common inspections: the same inspections, and the same share withdrawn at each.
/// - Right-truncated rows: each unit is drawn from the law, given that it fails by its truncation age.
/// - Anything else does not show its pattern. The rows are then drawn with replacement, and the
///   law is not used.
#[derive(Clone, Debug)]
pub struct Design(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Complete(u64),
    /// The rows, each follow-up that ended in censoring with the chance of a longer one, and how a
    /// failure is recorded.
    Followed(Vec<Row>, Vec<(f64, f64)>, Recording),
    /// Another design, cut off at the failure with this number.
    Stopped(Box<Design>, u64),
    /// The number of units, and each inspection with the share of the survivors withdrawn at it.
    Inspected(u64, Vec<(f64, f64)>),
    Truncated(Box<Truncated>),
    Unknown(Vec<Row>),
}

/// An age by which all units of a limited population that can fail have.
pub(crate) const FAR_AGE: f64 = 1e100;

/// Refuses to simulate samples in which this many `units`, of the kind that `what` says, are each drawn.
fn check_draws(units: f64, what: &str) -> Result<()> {
    if units > 1e8 {
        return Err(Error::Unsuitable(format!("samples with more than 1e8 {what} are not simulated")));
    }
    Ok(afford(bytes_of_draws(units, u64::MAX), "simulating so large a sample on every thread")?)
}

impl Design {
    /// The design of `sample`.
    pub fn new(sample: &Sample) -> Result<Self> {
        check_draws(sample.exact().total(), "exact failures")?;
        if sample.is_right_truncated() {
            return Truncated::design(sample, Self::new);
        }
        let rows = || sample.rows().collect::<Vec<Row>>();
        Ok(Self(if sample.is_complete() {
            Kind::Complete(sample.size())
        } else if sample.has_only_exact_and_right() {
            Kind::Followed(rows(), follow_ups(&rows()), Recording::default())
        } else {
            inspections(sample)
                .map_or_else(|| Kind::Unknown(rows()), |times| Kind::Inspected(sample.size(), times))
        }))
    }

    /// Whether [`draw`](Self::draw) uses the law, as a test of that law needs.
    pub fn is_parametric(&self) -> bool {
        match &self.0 {
            Kind::Truncated(truncated) => truncated.others.as_ref().is_none_or(Self::is_parametric),
            kind => !matches!(kind, Kind::Unknown(_)),
        }
    }

    /// A sample from `law`, observed by this design.
    pub fn draw(&self, law: &Law, rng: &mut impl Rng) -> Result<Sample> {
        let mut sample = SampleBuilder::new();
        match &self.0 {
            Kind::Complete(size) if law.may_never_fail() => {
                let mut push = |row| Ok(sample.push(row)?);
                follow(law, &Recording::default(), None, f64::INFINITY, *size, rng, &mut push)?;
            }
            Kind::Complete(size) => return Ok(Sample::complete(law.draw_many(*size as usize, rng)?)?),
            Kind::Truncated(truncated) => return truncated.draw(law, rng),
            Kind::Stopped(design, failures) => {
                return faithful::cut_at_failure(&design.draw(law, rng)?, *failures);
            }
            Kind::Followed(rows, follow_ups, recording) => {
                for row in rows {
                    redraw(row, follow_ups, recording, law, rng, &mut |row| Ok(sample.push(row)?))?;
                }
            }
            Kind::Inspected(size, inspections) => {
                let (mut running, mut previous) = (*size, f64::NEG_INFINITY);
                for &(time, withdrawn) in inspections {
                    let failed = binomial(running, chance_of_failing(law, previous, time)?, rng);
                    let withdrawn = binomial(running - failed, withdrawn, rng);
                    sample.push(Row::between(previous, time).with_count(failed))?;
                    sample.push(Row::survivor(time).with_count(withdrawn))?;
                    (running, previous) = (running - failed - withdrawn, time);
                }
            }
            Kind::Unknown(rows) => {
                let mut unseen: u64 = rows.iter().map(|row| row.count).sum();
                let mut wanted = unseen;
                for row in rows {
                    let count = binomial(wanted, row.count as f64 / unseen as f64, rng);
                    sample.push(row.with_count(count))?;
                    (wanted, unseen) = (wanted - count, unseen - row.count);
                }
            }
        }
        Ok(sample.build()?)
    }
}

/// A unit that never fails cannot be followed until it does. It is given up at the age by which all
/// but a thousandth of the failures to come after its `entry` have.
fn longest_watch(law: &Law, entry: Option<f64>) -> Result<f64> {
    let (before, ever) = (law.cdf(entry.unwrap_or(f64::NEG_INFINITY))?, law.cdf(FAR_AGE)?);
    Ok(law.quantile(ever - 1e-3 * (ever - before))?.min(FAR_AGE).max(entry.unwrap_or(f64::MIN)))
}

fn binomial(trials: u64, chance: f64, rng: &mut impl Rng) -> u64 {
    Binomial::new(trials, chance.clamp(0.0, 1.0)).map_or(0, |law| rng.sample(law))
}

/// The chance that a unit which is running at `from` fails by `to`. It is 1 if no unit reaches `from`.
fn chance_of_failing(law: &Law, from: f64, to: f64) -> Result<f64> {
    Ok((-(law.ln_tails(to)?.ln_sf - law.ln_tails(from)?.ln_sf).exp_m1()).min(1.0))
}

/// Draws the units of a `row` of failures or survivors anew, and gives their rows to `push`.
fn redraw(
    row: &Row,
    follow_ups: &[(f64, f64)],
    recording: &Recording,
    law: &Law,
    rng: &mut impl Rng,
    push: &mut impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let (origin, (time, upper)) = (row.entry.unwrap_or(0.0), row.lifetime.bounds());
    if upper.is_infinite() {
        return follow(law, recording, row.entry, time, row.count, rng, push);
    }
    let from = follow_ups.partition_point(|&(length, _)| length < time - origin);
    let reached = from.checked_sub(1).map_or(1.0, |last| follow_ups[last].1);
    (0..row.count).try_for_each(|_| {
        let chance = reached * rng.random::<f64>();
        let ended = follow_ups.get(follow_ups.partition_point(|&(_, longer)| longer > chance));
        follow(law, recording, row.entry, ended.map_or(f64::INFINITY, |ended| origin + ended.0), 1, rng, push)
    })
}

/// Adds `count` units that are watched from `entry` until `end`.
fn follow(
    law: &Law,
    recording: &Recording,
    entry: Option<f64>,
    end: f64,
    count: u64,
    rng: &mut impl Rng,
    push: &mut impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let end = if end.is_infinite() && law.may_never_fail() { longest_watch(law, entry)? } else { end };
    let entered = |row: Row| entry.map_or(row, |entry| row.with_entry(entry));
    if count == 1 && entry.is_none() {
        let t = law.draw(rng)?;
        return push(if t <= end {
            recording.of(t, law.model().support().ends(), end, rng)
        } else {
            Row::survivor(end)
        });
    }
    let from = entry.unwrap_or(f64::NEG_INFINITY);
    let failed = binomial(count, chance_of_failing(law, from, end)?, rng);
    for _ in 0..failed {
        let t = law.draw_between(from, end, rng)?;
        push(entered(recording.of(t, law.model().support().ends(), end, rng)))?;
    }
    if failed < count {
        push(entered(Row::survivor(end).with_count(count - failed)))?;
    }
    Ok(())
}

/// The Kaplan-Meier estimate for the time from entry to censoring, which failures cut short.
fn follow_ups(rows: &[Row]) -> Vec<(f64, f64)> {
    let length = |row: &Row| {
        (
            row.lifetime.bounds().0 - row.entry.unwrap_or(0.0),
            matches!(row.lifetime, Lifetime::Right(_)),
            row.count as f64,
        )
    };
    let mut lengths: Vec<(f64, bool, f64)> = rows.iter().map(length).collect();
    lengths.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut at_risk, mut longer): (f64, f64) = (lengths.iter().map(|row| row.2).sum(), 1.0);
    let mut steps = Vec::new();
    for (length, is_censored, count) in lengths {
        if is_censored {
            longer *= 1.0 - count / at_risk;
            steps.push((length, longer));
        }
        at_risk -= count;
    }
    steps
}

/// The inspections, if every failure lies between two neighbouring ones.
fn inspections(sample: &Sample) -> Option<Vec<(f64, f64)>> {
    if !sample.exact().is_empty() || !sample.entries().is_empty() {
        return None;
    }
    let rows: Vec<((f64, f64), f64)> =
        sample.rows().map(|row| (row.lifetime.bounds(), row.count as f64)).collect();
    let mut times: Vec<f64> =
        rows.iter().flat_map(|&((lower, upper), _)| [lower, upper]).filter(|t| t.is_finite()).collect();
    sort_numbers(&mut times);
    times.dedup();
    let place = |t: f64| times.partition_point(|&other| other < t);
    let (mut failed, mut withdrawn) = (vec![0.0; times.len()], vec![0.0; times.len()]);
    for &((lower, upper), count) in &rows {
        if upper.is_infinite() {
            withdrawn[place(lower)] += count;
        } else if place(upper) == place(lower) + usize::from(lower.is_finite()) {
            failed[place(upper)] += count;
        } else {
            return None;
        }
    }
    let mut running = sample.size() as f64;
    let share = |k: usize| {
        let survivors = running - failed[k];
        running = survivors - withdrawn[k];
        (times[k], if k + 1 == times.len() { 1.0 } else { withdrawn[k] / survivors })
    };
    Some((0..times.len()).map(share).collect())
}
