//! `cargo xtask stress`: whether a many-start search ever beats a fit that claims to be the optimum.

mod rival;
mod written;

use anyhow::{Result, ensure};
use lifedist_core::random::{Stream, stream, subseed};
use lifedist_core::{Law, Row, Sample};
use lifedist_estimate::{Estimator, Method, Status};
use rand::RngExt;
use rayon::prelude::*;

use crate::manual;
use crate::subjects::{models, truths};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these models
    #[arg(long, value_delimiter = ',')]
    models: Vec<String>,
    /// Only these methods
    #[arg(long, value_delimiter = ',')]
    methods: Vec<Method>,
    /// The sample sizes
    #[arg(long, value_delimiter = ',', default_value = "10,30,100,1000")]
    sizes: Vec<usize>,
    /// The samples for each law, method, size and kind of censoring; a third as many from n = 100
    #[arg(long, default_value_t = 3)]
    replicates: u64,
    /// The seed of the samples
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Also list the errors, and the boundary fits that the search beat
    #[arg(long)]
    verbose: bool,
    /// Save the sample of each listed fit in this folder
    #[arg(long, value_name = "FOLDER")]
    save: Option<std::path::PathBuf>,
    /// Compare each family with its form as text instead
    #[arg(long)]
    as_text: bool,
    /// Rewrite the table in docs/optima.md
    #[arg(long, conflicts_with_all = ["models", "methods", "sizes"])]
    write_docs: bool,
}

impl Arguments {
    /// Saves the sample of a listed fit, if that was asked for.
    fn keep(&self, name: &str, sample: &Sample) -> Result<()> {
        if let Some(folder) = &self.save {
            let line = |row: Row| {
                format!(
                    "{:?},{:?},{},{}\n",
                    row.lifetime.bounds().0,
                    row.lifetime.bounds().1,
                    row.count,
                    row.entry.map_or(String::new(), |entry| format!("{entry:?}"))
                )
            };
            let text: String = sample.rows().map(line).collect();
            std::fs::write(
                folder.join(name.replace([' ', ':'], "_") + ".csv"),
                format!("lower,upper,count,entry\n{}", text.replace("-inf", "").replace("inf", "")),
            )?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
enum Observation {
    Complete,
    /// About half of the units are withdrawn at random ages.
    Withdrawn,
    /// The test stops when 30% are expected to have failed.
    Stopped,
    /// Failures are counted between six inspections.
    Inspected,
    /// Units enter at random ages below the median.
    LateEntry,
}

impl Observation {
    fn taken_by(method: Method) -> &'static [Self] {
        const ALL: &[Observation] = &[
            Observation::Complete,
            Observation::Withdrawn,
            Observation::Stopped,
            Observation::Inspected,
            Observation::LateEntry,
        ];
        &ALL[..if method == Method::Mle {
            5
        } else if method.takes_survivors() {
            3
        } else {
            1
        }]
    }

    fn draw(self, law: &Law, rng: &mut Stream) -> Result<Row> {
        let (t, up_to) =
            (law.draw(rng)?, |t: f64, end: f64| if t <= end { Row::failure(t) } else { Row::survivor(end) });
        Ok(match self {
            Self::Complete => Row::failure(t),
            Self::Withdrawn => up_to(t, law.draw(rng)?),
            Self::Stopped => up_to(t, law.quantile(0.3)?),
            Self::Inspected => {
                let passed = (7.0 * law.cdf(t)?).floor().min(6.0);
                let inspection = |k: f64| {
                    if k % 7.0 == 0.0 { Ok((k - 1.0) * f64::INFINITY) } else { law.quantile(k / 7.0) }
                };
                Row::between(inspection(passed)?, inspection(passed + 1.0)?)
            }
            Self::LateEntry => {
                let entry = law.quantile(rng.random_range(0.001..0.5))?;
                Row::failure(law.draw_between(entry, f64::INFINITY, rng)?).with_entry(entry)
            }
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Right,
    Boundary,
    /// Flagged as a boundary, but the search found a better regular optimum.
    BoundaryBeaten,
    Error,
    SilentlyWorse,
}

struct Case {
    truth: Law,
    method: Method,
    n: usize,
    observation: Observation,
    replicate: u64,
}

impl Case {
    /// Its name, its sample, and the stream that drew the sample.
    fn draw(&self, arguments: &Arguments) -> Result<(String, Sample, Stream)> {
        let name =
            format!("{} {} n={} {:?} #{}", self.truth, self.method, self.n, self.observation, self.replicate);
        let mut rng = stream(name.bytes().map(u64::from).fold(arguments.seed, subseed), 0);
        let sample = Sample::new(
            (0..self.n)
                .map(|_| self.observation.draw(&self.truth, &mut rng))
                .collect::<Result<Vec<Row>>>()?,
        )?;
        Ok((name, sample, rng))
    }

    fn run(&self, arguments: &Arguments) -> Result<Outcome> {
        let (name, sample, mut rng) = self.draw(arguments)?;
        let estimator = Estimator::new(self.truth.model()).with_method(self.method);
        let (outcome, remark) = match estimator.fit(&sample) {
            Err(error) => (Outcome::Error, error.to_string()),
            Ok(fit) => match (fit.status(), rival::better_than(&fit, &self.truth, &mut rng)) {
                (Status::Converged, None) => (Outcome::Right, String::new()),
                (_, None) => (Outcome::Boundary, String::new()),
                (Status::Converged, Some(rival)) => (
                    Outcome::SilentlyWorse,
                    format!("WORSE {:?} {:?}, against {rival}", fit.objective(), fit.values()),
                ),
                (_, Some(rival)) => (
                    Outcome::BoundaryBeaten,
                    format!("boundary {:?} {:?}, against {rival}", fit.objective(), fit.values()),
                ),
            },
        };
        if outcome == Outcome::SilentlyWorse || (arguments.verbose && !remark.is_empty()) {
            println!("{name}: {remark}");
            arguments.keep(&name, &sample)?;
        }
        Ok(outcome)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let methods = if arguments.methods.is_empty() { Method::ALL } else { &arguments.methods };
    let mut cases = Vec::new();
    for model in &models(&arguments.models)? {
        for truth in truths(model)? {
            for &method in methods.iter().filter(|method| method.applies_to(model)) {
                for (&observation, &n) in Observation::taken_by(method)
                    .iter()
                    .flat_map(|kind| arguments.sizes.iter().map(move |n| (kind, n)))
                {
                    cases.extend(
                        (0..arguments.replicates.div_ceil(if n < 100 { 1 } else { 3 })).map(|replicate| {
                            Case { truth: truth.clone(), method, n, observation, replicate }
                        }),
                    );
                }
            }
        }
    }
    if arguments.as_text {
        return written::run(&cases, methods, arguments);
    }
    let outcomes: Vec<Outcome> =
        cases.par_iter().with_max_len(1).map(|case| case.run(arguments)).collect::<Result<_>>()?;
    let row = |name: String, keep: &dyn Fn(Method) -> bool| {
        let kept: Vec<Outcome> = cases
            .iter()
            .zip(&outcomes)
            .filter(|(case, _)| keep(case.method))
            .map(|(_, &outcome)| outcome)
            .collect();
        let count = |wanted: &[Outcome]| kept.iter().filter(|outcome| wanted.contains(outcome)).count();
        let share = |wanted: &[Outcome]| format!("{:.1}%", 100.0 * count(wanted) as f64 / kept.len() as f64);
        let shares = [
            share(&[Outcome::Right]),
            share(&[Outcome::Boundary, Outcome::BoundaryBeaten]),
            share(&[Outcome::Error]),
        ];
        [
            vec![name, kept.len().to_string()],
            shares.into(),
            [Outcome::BoundaryBeaten, Outcome::SilentlyWorse]
                .map(|outcome| count(&[outcome]).to_string())
                .into(),
        ]
        .concat()
    };
    let rows = methods
        .iter()
        .filter(|&&method| cases.iter().any(|case| case.method == method))
        .map(|&method| row(format!("`{method}`"), &|other| other == method))
        .chain([row("All".into(), &|_| true)]);
    let table = manual::table(
        &[
            "Method",
            "Fits",
            "Right",
            "Flagged as boundary",
            "Refused",
            "Flagged, but an optimum exists",
            "Silently worse",
        ],
        1,
        rows,
    );
    print!("{table}");
    if arguments.write_docs {
        manual::write("docs/optima.md", "stress", &table)?;
    }
    ensure!(
        !outcomes.contains(&Outcome::SilentlyWorse),
        "some fits are silently worse than the many-start search"
    );
    Ok(())
}
