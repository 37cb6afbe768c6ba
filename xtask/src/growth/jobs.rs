//! What is measured: every command whose work grows with something, and each path through it that has loops of its own.

use super::files::Data::{self, *};

pub struct Job {
    /// The arguments before the files. A lone N stands for the size.
    pub command: &'static str,
    pub data: Data,
    /// The larger size. It is less than a million where that would take over a few seconds.
    pub size: u64,
}

impl Job {
    pub fn label(&self) -> [String; 2] {
        [format!("`{}`", self.command), self.data.description().into()]
    }
}

const fn job(command: &'static str, data: Data, size: u64) -> Job {
    Job { command, data, size }
}

const MILLION: u64 = 1_000_000;

pub const JOBS: &[Job] = &[
    job("fit", Censored, MILLION),
    job("fit --interval profile", Censored, MILLION),
    job("fit --method mps", Complete, MILLION),
    job("fit --method percentile", Complete, MILLION),
    job("fit --method ks", Complete, MILLION),
    job("fit --method rank-x", Censored, MILLION),
    job("fit --model weibull-mixture", Mixed, MILLION),
    job("fit", Inspected, MILLION),
    job("fit", Entered, MILLION),
    job("fit --as-of 2026-01-01", Register, MILLION),
    job("fit", Workbook, MILLION),
    job("fit --group-by lot", Grouped, MILLION),
    job("fit --group-by lot --json", Grouped, MILLION),
    job("fit @aircon --bootstrap N", None, 200_000),
    job("fit @aircon --interval calibrated --bootstrap N", None, 100_000),
    job("compare", Censored, MILLION),
    job("compare --group-by lot", Lots, 100_000),
    job("compare --group-by lot", Grouped, 200_000),
    job("test", Complete, MILLION),
    job("test", Censored, MILLION),
    job("test --group-by lot", Grouped, 300_000),
    job("test @aircon --bootstrap N", None, 200_000),
    job("regress --terms x1+x2+x3+x4+x5", Covariates, MILLION),
    job("regress --terms x1+x2+x3+x4+x5 --form cox", Covariates, MILLION),
    job("regress --terms x1 --residuals --json", Covariates, MILLION),
    job("describe", Censored, MILLION),
    job("describe --json", Censored, MILLION),
    job("describe", Inspected, MILLION),
    job("describe --group-by lot --csv", Grouped, MILLION),
    job("describe --group-by mode", Modes, MILLION),
    job("describe --group-by maker --strata lot", Strata, MILLION),
    job("read", Censored, MILLION),
    job("read --json", Entered, MILLION),
    job("read --markdown", Censored, MILLION),
    job("read", Fleet, MILLION),
    job("plot -o plot.svg", Censored, MILLION),
    job("plot -o plot.svg", Inspected, MILLION),
    job("plot -o plot.png --kind survival", Censored, MILLION),
    job("plot -o plot.svg --kind violin", Complete, MILLION),
    job("plot -o plot.svg --kind hazard", Censored, MILLION),
    job("plot -o plot.svg --kind mcf", Fleet, MILLION),
    job("report -o report.html", Censored, MILLION),
    job("report -o report.html --terms x1+x2", Covariates, MILLION),
    job("report -o report.html", Fleet, MILLION),
    job("modes", Modes, MILLION),
    job("weibayes --shape 1.5", Censored, MILLION),
    job("weibayes --shape 1.5 --group-by lot", Grouped, 300_000),
    job("forecast", Censored, MILLION),
    job("forecast --renew --horizons 300", Censored, MILLION),
    job("forecast --each-unit --json", Censored, 300_000),
    job("process", Fleet, 200_000),
    job("process --since 2006-01-01 --as-of 2026-01-01", Log, MILLION),
    job("process --mcf --json", System, MILLION),
    job("process --grouped", Periods, 30_000),
    job("sample weibull:shape=2,scale=1 -n N", None, MILLION),
    job("sample weibull:shape=2,scale=1 -n N --json", None, MILLION),
    job("study weibull:shape=2,scale=1 -n N --replicates 10", None, MILLION),
    job("study weibull:shape=2,scale=1 -n 20 --replicates N", None, 300_000),
    job("merge", Shards, 300_000),
    job(
        "stress-strength --strength weibull:shape=2,scale=2 --stress gamma:shape=2,rate=2 --replicates N",
        None,
        MILLION,
    ),
];
