//! `lifedist study`.

use std::path::PathBuf;

use lifedist_core::{Law, Model};

use lifedist_gof::Test;
use lifedist_report::{Format, view};
use lifedist_study::{Censoring, Study};

use crate::context::Context;
use crate::definitions;
use crate::failure::Result;
use crate::flags::{ClassFlags, with_fixed};
use crate::output::check_writable;
use crate::parse::{assignment, chosen, count, number, part_of_whole, positive, probability};
use crate::product::Product;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  lifedist study uge:alpha=1.2,lambda=0.7 -n 20,50 --methods mle,mps --tests nrr,dn --replicates 500"
)]
pub struct Arguments {
    /// The law to sample, such as weibull:shape=2,scale=100
    #[arg(value_name = "SPEC", value_parser = definitions::law)]
    law: Law,
    /// The sample sizes
    #[arg(short, value_delimiter = ',', required = true, value_parser = count)]
    n: Vec<u64>,
    /// The estimators, or `all` that apply
    #[arg(long, alias = "method", value_name = "NAMES", value_delimiter = ',', default_value = "mle")]
    methods: Vec<String>,
    /// The number of samples of each size
    #[arg(long, value_name = "N", default_value = "1000", value_parser = count)]
    replicates: u64,
    /// The tests whose rejections to count, or `all`
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    tests: Vec<String>,
    #[command(flatten)]
    classes: ClassFlags,
    /// The bootstrap samples behind each p-value of ks, cvm and ad
    #[arg(long, value_name = "B", default_value = "199", value_parser = count)]
    bootstrap: u64,
    /// Fit this model instead of the one sampled, to study power
    #[arg(long, value_name = "MODEL", value_parser = definitions::model)]
    fit: Option<Model>,
    /// Hold a parameter of the fitted model at a value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = assignment)]
    fix: Vec<(String, f64)>,
    /// Censor at the age that this share of the units outlives
    #[arg(long, value_name = "SHARE", group = "censoring", value_parser = probability)]
    censor: Option<f64>,
    /// Censor at this age
    #[arg(long, value_name = "T", group = "censoring", allow_hyphen_values = true, value_parser = number)]
    censor_at: Option<f64>,
    /// Censor each unit at a random age between 0 and this
    #[arg(long, value_name = "T", group = "censoring", value_parser = positive)]
    censor_uniform: Option<f64>,
    /// Run only part I of N, and write it for `lifedist merge`
    #[arg(long, value_name = "I/N", value_parser = part_of_whole)]
    shard: Option<(u64, u64)>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Product> {
    let Arguments { law, n, replicates, shard, output, .. } = arguments;
    output.as_deref().map(check_writable).transpose()?;
    let model = arguments.fit.as_ref().unwrap_or(law.model());
    let age = arguments.censor.map(|share| law.reliable_life(share)).transpose()?.or(arguments.censor_at);
    let censoring =
        age.map(Censoring::At).or(arguments.censor_uniform.map(Censoring::UniformUpTo)).unwrap_or_default();
    let sizes: Vec<usize> = n.iter().map(|&n| n as usize).collect();
    let steps = replicates * n.len() as u64 / shard.map_or(1, |(_, count)| count);
    let mut study = Study::new(law, &sizes, context.replicates(*replicates, steps))
        .with_estimator(with_fixed(model, &arguments.fix)?)
        .with_censoring(censoring)
        .with_level(context.settings.level)
        .with_tests(&chosen(&arguments.tests, Test::ALL)?)
        .with_classes(arguments.classes.classes())
        .with_bootstrap_samples(arguments.bootstrap);
    let methods = chosen(&arguments.methods, &study.applicable_methods())?;
    study = study.with_methods(&methods);
    if !context.settings.significances().is_empty() {
        study = study.with_significances(context.settings.significances());
    }
    let Some((index, count)) = *shard else {
        return Ok(Product::View(view::study(&study.run()?)));
    };
    context
        .settings
        .allow_only(&[Format::Json], "a shard is always JSON; choose the format when you merge")?;
    Ok(Product::Shard(study.run_shard(index, count)?))
}
