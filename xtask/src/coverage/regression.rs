//! The coverage of calibrated 95% intervals in regressions, and the level of the test of a common shape.

use anyhow::Result;
use lifedist_core::rand::RngExt;
use lifedist_core::random::Stream;
use lifedist_core::{Law, Observations, Row};
use lifedist_estimate::regression::{Conditions, Questions, Regressor};
use lifedist_estimate::{Confidence, Estimate, IntervalKind, Status};

use super::intervals::{Misses, cell};
use super::runs::{Findings, Runs, percent};

/// A stress of x divides each life by exp(x). The stress in use is 0.
const SLOPE: f64 = -1.0;
const LEVELS: [f64; 3] = [1.0, 1.5, 2.0];
/// The start and the stress of each step, with time in medians at use.
const STEPS: [(f64, f64); 3] = [(0.0, 1.0), (0.2, 2.0), (0.26, 3.0)];

#[derive(Clone, Copy)]
enum Design {
    /// This many units at each level, until this share has failed at the middle one.
    StoppedAtTime(usize, f64),
    /// Eight units at each level, each level until its fourth failure.
    StoppedAtFailure,
    /// Fifteen units at each level, inspected four times.
    Inspected,
    /// Two groups of six, all of which fail.
    TwoGroups,
    /// Twenty-five units, each with a stress and a censoring time of its own.
    Measured,
    /// Twenty units through the [`STEPS`].
    Stepped,
}

const DESIGNS: [(&str, Design); 7] = [
    ("3 × 10, stopped at a time, about 16 failures", Design::StoppedAtTime(10, 0.5)),
    ("3 × 10, stopped at a time, about 7 failures", Design::StoppedAtTime(10, 0.17)),
    ("3 × 8, each stopped at failure 4", Design::StoppedAtFailure),
    ("3 × 15, inspected 4 times", Design::Inspected),
    ("2 × 6, complete", Design::TwoGroups),
    ("25, own stress and censoring", Design::Measured),
    ("20, three steps of stress", Design::Stepped),
];

fn watched(life: f64, end: f64) -> Row {
    if life <= end { Row::failure(life) } else { Row::survivor(end) }
}

impl Design {
    /// The rows with their stresses, for the `law` in use, whose median is 1.
    fn draw(self, law: &Law, rng: &mut Stream) -> Result<Vec<(Row, f64)>> {
        let end_at = |share: f64| Ok::<_, anyhow::Error>(law.quantile(share)? * (SLOPE * LEVELS[1]).exp());
        let (count, stresses) = match self {
            Self::StoppedAtTime(count, _) => (count, LEVELS.to_vec()),
            Self::StoppedAtFailure => (8, LEVELS.to_vec()),
            Self::Inspected => (15, LEVELS.to_vec()),
            Self::TwoGroups => (6, vec![0.0, 1.0]),
            Self::Measured => (1, (0..25).map(|_| rng.random_range(0.5..2.5)).collect()),
            Self::Stepped => (20, vec![0.0]),
        };
        let mut rows = Vec::new();
        for stress in stresses {
            let mut lives = Vec::from_iter(
                law.draw_many(count, rng)?.into_iter().map(|life| life * (SLOPE * stress).exp()),
            );
            lives.sort_by(f64::total_cmp);
            for &life in &lives {
                let row = match self {
                    Self::StoppedAtTime(_, share) => watched(life, end_at(share)?),
                    Self::StoppedAtFailure => watched(life, lives[3]),
                    Self::Inspected => {
                        let period = end_at(0.7)? / 4.0;
                        let passed = (life / period).floor().min(4.0);
                        Row::between(
                            passed * period,
                            if passed < 4.0 { (passed + 1.0) * period } else { f64::INFINITY },
                        )
                    }
                    Self::TwoGroups => Row::failure(life),
                    Self::Measured => watched(life, end_at(0.9)? * rng.random_range(0.2..1.5)),
                    Self::Stepped => Row::failure(under_steps(life)),
                };
                rows.push((row, stress));
            }
        }
        Ok(rows)
    }
}

/// The time at which a unit fails under the steps, if it would last `life` in use.
fn under_steps(mut life: f64) -> f64 {
    let mut step = 0;
    while let Some(worn) = STEPS
        .get(step + 1)
        .map(|next| (next.0 - STEPS[step].0) * (-SLOPE * STEPS[step].1).exp())
        .filter(|&worn| worn < life)
    {
        (life, step) = (life - worn, step + 1);
    }
    STEPS[step].0 + life * (SLOPE * STEPS[step].1).exp()
}

pub fn measure(runs: &Runs) -> Result<Findings> {
    let mut rows = Vec::new();
    // A censored row costs the lognormal law a normal cdf, so it takes only the tests with fewest failures.
    for (text, designs) in
        [("weibull:shape=2,scale=1.2", &DESIGNS[..]), ("lognormal:meanlog=0,sdlog=0.6", &DESIGNS[..3])]
    {
        for &(label, design) in designs {
            rows.extend(row(runs, &lifedist_models::parse_law(text)?, label, design)?);
        }
    }
    let header = vec!["Law", "Units", "Slope", "B10", "Reliability", "Mean", "B10 by Wald", "Shape test"];
    Ok(Findings { header, text_columns: 2, rows })
}

fn row(runs: &Runs, law: &Law, label: &str, design: Design) -> Result<Option<Vec<String>>> {
    let mut regressor = Regressor::new(law.model(), "x".parse()?);
    if matches!(design, Design::Stepped) {
        let span = |k: usize| Row::between(STEPS[k].0, STEPS.get(k + 1).map_or(f64::INFINITY, |next| next.0));
        regressor = regressor.with_steps(
            Observations::new((0..STEPS.len()).map(span))?.with_numbers("x", STEPS.map(|step| step.1))?,
        );
    }
    let mut questions = Questions::at([Conditions::new().with("x", 0)]);
    questions.times = vec![law.quantile(0.05)?];
    let truths = [SLOPE, law.quantile(0.1)?, 0.95, law.mean()?, law.quantile(0.1)?];
    let sample = |rng: &mut Stream, refits| {
        let (rows, stresses): (Vec<Row>, Vec<f64>) = design.draw(law, rng)?.into_iter().unzip();
        let fit = regressor.fit(&Observations::new(rows)?.with_numbers("x", stresses)?);
        let Some(fit) = fit.ok().filter(|fit| fit.status() == Status::Converged) else { return Ok(None) };
        let wald = fit.estimates(&Confidence::new().with_kind(IntervalKind::Wald), &questions)?;
        let own = fit.estimates(
            &Confidence::new().with_kind(IntervalKind::Calibrated).with_replicates(refits),
            &questions,
        )?;
        let at_use = &own.predictions[0];
        let found = [
            own.coefficients[1].estimate,
            at_use.lives[0].1,
            at_use.reliabilities[0].1,
            at_use.mean_life,
            wald.predictions[0].lives[0].1,
        ];
        // An interval that cannot be found misses on both sides.
        let misses = |(found, truth): (Estimate, f64)| {
            found.interval.map_or([true; 2], |found| [found.lower > truth, found.upper < truth])
        };
        let rejects = fit
            .tests()
            .tests
            .iter()
            .find(|test| test.hypothesis == lifedist_estimate::regression::Hypothesis::CommonShape)
            .map(|test| test.p_value <= 0.05);
        Ok(Some((Vec::from_iter(found.into_iter().zip(truths).map(misses)), rejects)))
    };
    let cells = |results: &[(Vec<Misses>, Option<bool>)]| {
        let (misses, rejects): (Vec<Vec<Misses>>, Vec<Option<bool>>) = results.iter().cloned().unzip();
        let rejects = Vec::from_iter(rejects.into_iter().flatten());
        let level = if rejects.is_empty() {
            String::new()
        } else {
            format!("{:.1}", percent(&rejects, |&rejects| rejects))
        };
        (0..truths.len()).map(|k| cell(&misses, k, k + 1 < truths.len())).chain([level]).collect()
    };
    runs.row(&[&format!("`{}`", law.model()), label], sample, cells)
}
