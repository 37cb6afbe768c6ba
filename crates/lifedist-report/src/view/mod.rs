//! Results as tables, sentences and JSON. Each function gives what the command of its name prints.

mod check;
pub(crate) mod counts;
pub(crate) mod decisions;
mod describe;
pub(crate) mod estimate;
mod eval;
pub(crate) mod fit;
pub(crate) mod goodness;
mod groups;
pub(crate) mod law;
mod lists;
mod log_rank;
pub(crate) mod process;
pub(crate) mod ranking;
mod read;
pub(crate) mod regression;
mod saved;
mod shard;
mod stress_strength;
mod study;
mod survival_at;

pub use check::check;
#[doc(hidden)]
pub use counts::of_sample as sample_counts;
pub use decisions::{forecast, modes, plan, weibayes};
pub use describe::describe;
pub use eval::{EvalOptions, eval};
pub use fit::fit;
pub use goodness::{TestOptions, test};
pub use groups::groups;
pub use law::{check_drawable, sample};
pub use lists::{data_set, data_sets, models};
pub use log_rank::describe_groups;
pub use process::process;
pub use ranking::compare;
pub use read::{group_rows, rows, system_rows};
pub use regression::{RegressOptions, read_regression, regress, stored_regression, write_regression};
pub use saved::read_law;
pub use shard::{read_shard, write_shard};
pub use stress_strength::stress_strength;
pub use study::study;
