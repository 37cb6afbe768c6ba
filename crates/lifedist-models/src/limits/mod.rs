//! Laws that families tend to at the ends of their parameters. They are fitted, but not offered.

mod bounded;
mod smooth;

pub(crate) use bounded::{LateWeibull, Pareto, PowerFunction, PowerOfOdds};
pub(crate) use smooth::{
    ExponentialPower, FullyWeightedNd, OneParameterGompertz, SmallestExtreme, UnitPower,
};
