//! The flags that ask for intervals, lives and reliabilities.

use lifedist_estimate::Method;

use crate::failure::{Failure, Result};
use crate::parse::{number, probability};

const DEFAULT_REFITS: u64 = 1999;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum IntervalKind {
    /// From the curvature of the likelihood
    Wald,
    /// From the profile likelihood; safer with few failures
    Profile,
    /// From refits of simulated samples; for every method
    Bootstrap,
}

impl IntervalKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Wald => "wald",
            Self::Profile => "profile",
            Self::Bootstrap => "bootstrap",
        }
    }
}

/// How to bound estimates.
#[derive(Clone, Copy, Debug)]
pub struct Intervals {
    /// One that the method has, or `None` if none was named and it has no default.
    pub kind: Option<IntervalKind>,
    pub refits: u64,
}

impl Intervals {
    /// The kind named, or else the default of `method`.
    pub fn new(named: Option<IntervalKind>, refits: Option<u64>, method: Method) -> Result<Self> {
        let method_has = |kind: &IntervalKind| match kind {
            IntervalKind::Wald => matches!(method, Method::Mle | Method::Mps),
            IntervalKind::Profile => method == Method::Mle,
            IntervalKind::Bootstrap => true,
        };
        if let Some(kind) = named.filter(|kind| !method_has(kind)) {
            let kind = kind.name();
            return Err(Failure::Usage(format!("{method} has no {kind} interval; use --interval bootstrap")));
        }
        let kind = named.or(Some(IntervalKind::Wald).filter(method_has));
        Ok(Self { kind, refits: refits.unwrap_or(DEFAULT_REFITS) })
    }

    /// For a command whose `--bootstrap` serves only the intervals, and so asks for that kind.
    pub fn implied(named: Option<IntervalKind>, refits: Option<u64>, method: Method) -> Result<Self> {
        Self::new(named.or(refits.map(|_| IntervalKind::Bootstrap)), refits, method)
    }
}

/// What to estimate besides the parameters.
#[derive(clap::Args, Debug)]
pub struct EstimateFlags {
    /// The kind of interval [default: wald, for mle and mps]
    #[arg(long, value_name = "KIND")]
    pub interval: Option<IntervalKind>,
    /// The shares failed at which to give the life: 0.1 is B10
    #[arg(long, value_name = "P", value_delimiter = ',', default_value = "0.1", value_parser = probability)]
    pub life: Vec<f64>,
    /// The times at which to give the reliability
    #[arg(long, value_name = "T", value_delimiter = ',', allow_hyphen_values = true, value_parser = number)]
    pub at: Vec<f64>,
}

/// The estimates asked for, with their intervals settled.
pub struct Wanted<'a> {
    pub life: &'a [f64],
    pub at: &'a [f64],
    pub intervals: Intervals,
}

impl EstimateFlags {
    pub fn with(&self, intervals: Intervals) -> Wanted<'_> {
        Wanted { life: &self.life, at: &self.at, intervals }
    }
}
