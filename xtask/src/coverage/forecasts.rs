//! How often the one-sided prediction bounds of a forecast hold the failures that then come.

use anyhow::Result;
use lifedist_core::numeric::increasing_root;
use lifedist_core::random::Stream;
use lifedist_core::{Law, Row, Sample};
use lifedist_estimate::{Confidence, Estimator};
use lifedist_field::{Fleet, Forecaster};
use rand::RngExt;
use rand_distr::Binomial;

use super::runs::{Findings, Runs, marked, percent};

/// Writes a law for the logarithm of its scale, which is set by the failures that a fleet is to have.
type Scaled = fn(f64) -> String;

const LAWS: [(&str, Scaled); 2] = [
    ("weibull", |ln_scale| format!("weibull:shape=2,scale={}", ln_scale.exp())),
    ("lognormal", |ln_scale| format!("lognormal:meanlog={ln_scale},sdlog=1")),
];

struct Design {
    label: &'static str,
    /// Each age that units have reached or would have, with their number.
    lots: Vec<(f64, u64)>,
    failures: f64,
    horizon: f64,
    /// Failures are known only to the period, as in a Nevada chart.
    is_chart: bool,
    renew: bool,
}

fn designs() -> Result<Vec<Design>> {
    let monthly = |size: u64| Vec::from_iter((1..=24).map(|age| (f64::from(age), size)));
    let plain = |label, lots, failures, horizon| Design {
        label,
        lots,
        failures,
        horizon,
        is_chart: false,
        renew: false,
    };
    let mut cages =
        csv::Reader::from_path(crate::in_workspace("crates/lifedist-input/data/bearing-cage.csv"))?;
    let cages = cages.deserialize().map(|row| row.map(|(age, _, count): (f64, u8, u64)| (age, count)));
    Ok(vec![
        plain("the 1703 bearing cages, 300 hours", cages.collect::<Result<_, _>>()?, 6.0, 300.0),
        plain("24 monthly lots of 200, 12 months", monthly(200), 27.0, 12.0),
        plain("24 monthly lots of 1000, 12 months", monthly(1000), 137.0, 12.0),
        Design {
            is_chart: true,
            ..plain("a Nevada chart of 24 lots of 200, 12 months", monthly(200), 27.0, 12.0)
        },
        Design {
            renew: true,
            ..plain("2 lots of 20, with replacements", vec![(12.0, 20), (24.0, 20)], 15.0, 36.0)
        },
    ])
}

impl Design {
    /// The data up to now, and the failures to come.
    fn draw(&self, law: &Law, rng: &mut Stream) -> Result<(Sample, u64)> {
        let (mut rows, mut coming) = (Vec::new(), 0);
        for &(age, size) in &self.lots {
            let failed = rng.sample(Binomial::new(size, law.cdf(age)?)?);
            for _ in 0..failed {
                let t = law.draw_between(0.0, age, rng)?;
                rows.push(if self.is_chart {
                    Row::between(t.ceil() - 1.0, t.ceil())
                } else {
                    Row::failure(t)
                });
            }
            rows.push(Row::survivor(age).with_count(size - failed));
            let first =
                rng.sample(Binomial::new(size - failed, 1.0 - law.conditional_sf(age, self.horizon)?)?);
            coming += first;
            for _ in (0..first).filter(|_| self.renew) {
                let mut t = law.draw_between(age, age + self.horizon, rng)? - age + law.draw(rng)?;
                while t <= self.horizon {
                    (coming, t) = (coming + 1, t + law.draw(rng)?);
                }
            }
        }
        Ok((Sample::new(rows)?, coming))
    }

    fn law(&self, text: Scaled) -> Result<Law> {
        let expected = |law: Law| {
            self.lots.iter().map(|&(age, size)| size as f64 * law.cdf(age).unwrap_or(f64::NAN)).sum()
        };
        let shortfall =
            |ln_scale| self.failures - lifedist_models::parse_law(&text(ln_scale)).map_or(f64::NAN, expected);
        Ok(lifedist_models::parse_law(&text(increasing_root(shortfall, 5.0, 1.0)?))?)
    }
}

pub fn measure(runs: &Runs) -> Result<Findings> {
    let mut rows = Vec::new();
    for (name, text) in LAWS {
        for design in
            designs()?.iter().filter(|design| name == "weibull" || !design.is_chart && !design.renew)
        {
            let law = design.law(text)?;
            let sample = |rng: &mut Stream, refits| {
                let (sample, coming) = design.draw(&law, rng)?;
                let fit = Estimator::new(law.model()).fit(&sample).ok();
                let Some(fit) = fit.filter(|fit| fit.has_law() && sample.failures() >= 2) else {
                    return Ok(None);
                };
                let forecast = Forecaster::new()
                    .with_horizons(&[design.horizon])
                    .with_renew(design.renew)
                    .with_confidence(Confidence::new().with_level(0.9).with_replicates(refits))
                    .without_rivals()
                    .run(&fit, &Fleet::survivors_of(&sample))?;
                let (at, coming) = (forecast.horizons[0], Some(coming));
                Ok(Some([
                    at.lower <= coming,
                    coming <= at.upper,
                    at.plug_in.0 <= coming,
                    coming <= at.plug_in.1,
                ]))
            };
            let cells = |results: &[[bool; 4]]| {
                let cell = |k: usize| {
                    let share = percent(results, |covers| covers[k]);
                    marked(format!("{share:.1}"), k >= 2 || share >= 93.0)
                };
                (0..4).map(cell).collect()
            };
            rows.extend(runs.row(
                &[&format!("`{name}`"), design.label, &design.failures.to_string()],
                sample,
                cells,
            )?);
        }
    }
    let header = vec![
        "Law",
        "Fleet and horizon",
        "Failures so far",
        "Lower",
        "Upper",
        "Plug-in lower",
        "Plug-in upper",
    ];
    Ok(Findings { header, text_columns: 2, rows })
}
