//! What a family file needs.

pub(crate) use lifedist_core::{
    Description, Domain, Family, Limit, Model, Paper, Real, Sample, Sketch, Support, Tails, unpack,
};
pub(crate) use rand::Rng;

pub(crate) use crate::delegate::same_as;
pub(crate) use crate::formulas::*;
