//! How much is simulated, and the table that comes of it.

use anyhow::Result;
use lifedist_core::rand::RngExt;
use lifedist_core::random::{Replicates, Stream, subseed};

#[derive(clap::Args, Clone)]
pub struct Runs {
    /// Only the rows whose labels hold all of these words
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// The samples of each design
    #[arg(long, default_value_t = 2000)]
    samples: u64,
    /// The refits of each bootstrap. More make each bound steadier, but cover no more often
    #[arg(long, default_value_t = 199)]
    refits: u64,
    /// The seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub struct Findings {
    pub header: Vec<&'static str>,
    pub text_columns: usize,
    pub rows: Vec<Vec<String>>,
}

impl Runs {
    /// The same with `numerator` / `denominator` times the samples, for a table whose samples are cheap or dear.
    pub fn scaled(&self, numerator: u64, denominator: u64) -> Self {
        Self { samples: (self.samples * numerator).div_ceil(denominator), ..self.clone() }
    }

    /// Simulates the row with these `labels` unless it is filtered out, and prints it as it ends.
    /// `sample` is tried again until it gives a result, and `cells` sums the results up.
    pub fn row<T: Send>(
        &self,
        labels: &[&str],
        sample: impl Fn(&mut Stream, Replicates) -> Result<Option<T>> + Sync,
        cells: impl Fn(&[T]) -> Vec<String>,
    ) -> Result<Option<Vec<String>>> {
        let label = labels.join(", ");
        if !self.only.iter().all(|word| label.contains(word)) {
            return Ok(None);
        }
        let one = |rng: &mut Stream| {
            for _ in 0..1000 {
                let refits = Replicates::new(self.refits).with_seed(rng.random());
                if let Some(result) = sample(rng, refits)? {
                    return Ok(result);
                }
            }
            anyhow::bail!("{label} gives no usable sample")
        };
        // Each row has a seed of its own, so that adding a row changes no other.
        let seed = label.bytes().fold(self.seed, |seed, byte| subseed(seed, byte.into()));
        let results = Replicates::new(self.samples)
            .with_seed(seed)
            .run(one)?
            .into_iter()
            .collect::<Result<Vec<T>>>()?;
        let row = Vec::from_iter(labels.iter().map(|&label| label.to_owned()).chain(cells(&results)));
        println!("{}", row.join("  "));
        Ok(Some(row))
    }
}

/// The percentage of the `results` for which `holds` is true.
pub fn percent<T>(results: &[T], holds: impl Fn(&T) -> bool) -> f64 {
    100.0 * results.iter().filter(|result| holds(result)).count() as f64 / results.len() as f64
}

/// A figure, in bold unless it meets its target.
pub fn marked(figure: String, meets_target: bool) -> String {
    if meets_target { figure } else { format!("**{figure}**") }
}
