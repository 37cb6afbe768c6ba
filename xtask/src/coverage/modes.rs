//! The coverage of the intervals to quote under two competing modes, and for a limited population.

use anyhow::Result;
use lifedist_core::numeric::{increasing_root, integrate};
use lifedist_core::random::Stream;
use lifedist_core::{Row, Sample};
use lifedist_estimate::{Confidence, Estimator};
use lifedist_field::{Figure, ModeAnalyser, ModeSample};
use lifedist_models::parse_law;
use rand::RngExt;

use super::runs::{Findings, Runs, marked, percent};

/// Each sample takes a whole calibration, so there are this many times fewer than in the other tables.
const FEWER: u64 = 4;
const END: f64 = 300.0;
const AGE: f64 = 200.0;

/// Whether the interval to quote holds the truth, and whether the plain one does.
type Covers = [bool; 2];

fn cells<const N: usize>(results: &[[Covers; N]], figure: usize) -> Vec<String> {
    let [quoted, plain] = [0, 1].map(|kind| percent(results, |covers| covers[figure][kind]));
    vec![marked(format!("{quoted:.1}"), quoted >= 92.0), format!("{plain:.1}")]
}

/// Simulates one design, and gives a row for each of its `figures`.
fn rows_of<const N: usize>(
    runs: &Runs,
    (label, figures): (&str, [&str; N]),
    sample: impl Fn(&mut Stream, Confidence) -> Result<Option<[Covers; N]>> + Sync,
) -> Result<Vec<Vec<String>>> {
    let all = |results: &[[Covers; N]]| (0..N).flat_map(|figure| cells(results, figure)).collect();
    let row = runs.scaled(1, FEWER).row(
        &[label],
        |rng, refits| sample(rng, Confidence::new().with_replicates(refits)),
        all,
    )?;
    let of_figure = |(figure, cells): (&str, &[String])| [&[label.into(), figure.into()], cells].concat();
    Ok(row.iter().flat_map(|row| figures.into_iter().zip(row[1..].chunks(2)).map(of_figure)).collect())
}

fn competing(runs: &Runs, units: usize, hidden: f64) -> Result<Vec<Vec<String>>> {
    let laws = [parse_law("weibull:shape=0.7,scale=450")?, parse_law("weibull:shape=4,scale=340")?];
    let sf = |t: f64| laws.iter().map(|law| law.sf(t).unwrap_or(f64::NAN)).product::<f64>();
    let b10 = increasing_root(|ln_t| 0.9 - sf(ln_t.exp()), 3.0, 1.0)?.exp();
    let mean = integrate(sf, &[0.0, 10.0, 300.0, 2000.0])?;
    let incidence = integrate(|t| laws[1].hazard(t).unwrap_or(f64::NAN) * sf(t), &[0.0, AGE])?;
    let label = format!("{units} units, two modes, {}% unknown", 100.0 * hidden);
    let figures = ["B10", "Reliability", "Mean", "B10 without a mode", "Incidence"];
    rows_of(runs, (&label, figures), |rng, confidence| {
        let mut rows = Vec::new();
        for _ in 0..units {
            let [early, worn] = [laws[0].draw(rng)?, laws[1].draw(rng)?];
            let mode =
                Some(if early < worn { "early" } else { "worn" }).filter(|_| rng.random::<f64>() >= hidden);
            rows.push((
                mode,
                if early.min(worn) <= END { Row::failure(early.min(worn)) } else { Row::survivor(END) },
            ));
        }
        let analyser = ModeAnalyser::new().with_confidence(confidence).with_figures(&[0.1], &[AGE]);
        let analysis = ModeSample::new(rows).and_then(|data| analyser.run(&data)).ok();
        let Some(found) = analysis.filter(|found| found.modes.iter().all(|mode| mode.failures >= 2)) else {
            return Ok(None);
        };
        let holds = |figure: Figure, truth: f64| figure.lower <= Some(truth) && Some(truth) <= figure.upper;
        let (unit, without) = (&found.system, &found.modes[0].without);
        let (both, worn_b10) = ([unit.to_quote(), &unit.lives], laws[1].quantile(0.1)?);
        Ok(Some([
            both.map(|lives| holds(lives.lives[0].age, b10)),
            both.map(|lives| holds(lives.reliabilities[0].share, sf(AGE))),
            both.map(|lives| holds(lives.mean_life, mean)),
            [without.to_quote(), &without.lives].map(|lives| holds(lives.lives[0].age, worn_b10)),
            [holds(found.modes[1].incidence[0].share, incidence); 2],
        ]))
    })
}

fn limited(runs: &Runs) -> Result<Vec<Vec<String>>> {
    let law = parse_law("limited-weibull:shape=1.5,scale=150,fraction=0.1")?;
    rows_of(runs, ("150 units, `limited-weibull`", ["Fraction", "Reliability"]), |rng, confidence| {
        let lives = law.draw_many(150, rng)?;
        let sample = Sample::new(
            lives.into_iter().map(|t| if t <= END { Row::failure(t) } else { Row::survivor(END) }),
        )?;
        let Ok(fit) = Estimator::new(law.model()).fit(&sample) else { return Ok(None) };
        let (found, truth) = (fit.estimates(&confidence, &[], &[AGE])?, law.sf(AGE)?);
        let holds = |figure: lifedist_estimate::Estimate, truth| {
            figure.interval.is_some_and(|ends| ends.contains(truth))
        };
        let both = [found.to_quote(), &found];
        Ok(Some([
            both.map(|found| holds(found.parameters[2], 0.1)),
            both.map(|found| holds(found.reliabilities[0].1, truth)),
        ]))
    })
}

pub fn measure(runs: &Runs) -> Result<Findings> {
    let rows = [competing(runs, 20, 0.0)?, competing(runs, 30, 0.2)?, limited(runs)?].concat();
    Ok(Findings { header: vec!["Design", "Figure", "To quote", "Uncalibrated"], text_columns: 2, rows })
}
