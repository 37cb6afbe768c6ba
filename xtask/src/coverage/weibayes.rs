//! How often the Weibayes bounds hold the true scale, when the shape is the true one.

use anyhow::Result;
use lifedist_core::random::Stream;
use lifedist_core::{Row, Sample};
use lifedist_field::Weibayes;

use super::runs::{Findings, Runs, marked, percent};

const SHAPE: f64 = 2.0;
const LEVEL: f64 = 0.9;
/// A sample costs little, so there are this many times as many as in the other tables.
const MORE: u64 = 10;

#[derive(Clone, Copy)]
enum End {
    /// At the age by which this many failures are expected.
    Time(f64),
    /// At the failure with this number.
    Failure(usize),
}

/// At 1.62, 2.11 and 2.31 no unit fails in just under a tenth of the tests, which is the worst case of the lower bound.
const DESIGNS: [(usize, End); 9] = [
    (3, End::Time(1.0)),
    (3, End::Time(1.62)),
    (12, End::Time(0.5)),
    (12, End::Time(2.11)),
    (100, End::Time(2.31)),
    (100, End::Time(10.0)),
    (10, End::Failure(1)),
    (10, End::Failure(4)),
    (5, End::Failure(5)),
];

pub fn measure(runs: &Runs) -> Result<Findings> {
    let (law, mut rows) = (lifedist_models::weibull().law_from_values(&[SHAPE, 1.0])?, Vec::new());
    for (units, end) in DESIGNS {
        let sample = |rng: &mut Stream, _| {
            let mut lives = law.draw_many(units, rng)?;
            lives.sort_by(f64::total_cmp);
            let stop = match end {
                End::Time(expected) => law.quantile(expected / units as f64)?,
                End::Failure(number) => lives[number - 1],
            };
            let sample = Sample::new(
                lives.iter().map(|&t| if t <= stop { Row::failure(t) } else { Row::survivor(stop) }),
            )?;
            let bounds = Weibayes::new(SHAPE).with_level(LEVEL).run(&sample)?;
            let scale = bounds.scale;
            Ok(Some([
                scale.lower <= Some(1.0),
                scale.upper.is_none_or(|upper| upper >= 1.0),
                !bounds.warnings.is_empty(),
            ]))
        };
        let cells = |results: &[[bool; 3]]| {
            let [lower, upper, warns] = [0, 1, 2].map(|k| percent(results, |holds| holds[k]));
            let covers = |share: f64| marked(format!("{share:.1}"), share >= 100.0 * LEVEL - 0.6);
            vec![covers(lower), covers(upper), format!("{warns:.1}")]
        };
        let label = match end {
            End::Time(expected) => format!("{units}, stopped at a time with {expected} failures expected"),
            End::Failure(number) => format!("{units}, stopped at failure {number}"),
        };
        rows.extend(runs.scaled(MORE, 1).row(&[&label], sample, cells)?);
    }
    Ok(Findings { header: vec!["Units", "Lower", "Upper", "Warns of the shape"], text_columns: 1, rows })
}
