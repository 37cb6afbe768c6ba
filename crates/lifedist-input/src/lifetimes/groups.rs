//! Notices groups that divide the units by how their lives ended.

use lifedist_core::Sample;

use crate::columns::Column;
use crate::error::Result;
use crate::flag::is_flag_column;
use crate::names;

/// A group is a sample of lives only if it was settled before they ended. One made of a mode's
/// failures has lost the units that outlived them.
pub fn parting_warning(column: &Column, groups: &[(String, Result<Sample>)]) -> Option<String> {
    let counts = || {
        groups
            .iter()
            .flat_map(|(_, sample)| sample)
            .map(|sample| (sample.failures() as f64, sample.right_censored().total()))
    };
    let (failures, survivors) =
        counts().fold((0.0, 0.0), |sum, (failures, survivors)| (sum.0 + failures, sum.1 + survivors));
    let lone_failures: f64 = counts().filter(|group| group.1 == 0.0).map(|group| group.0).sum();
    let lone_survivors: f64 = counts().filter(|group| group.0 == 0.0).map(|group| group.1).sum();
    let is_cause = names::has_word(&column.name, "mode modes cause causes reason mechanism motif raison");
    let is_outcome = is_cause && (names::speaks_of_failures(&column.name) || 2.0 * lone_failures > failures)
        || is_flag_column(column)
        || column.profile.spells_out_state;
    let is_parted = 2.0 * lone_failures > failures && 2.0 * lone_survivors > survivors;
    (groups.len() > 1 && (is_outcome || is_parted)).then(|| {
        format!(
            "the groups of column {column} part failures from survivors, or from each other, so each looks \
             shorter-lived than it is; to fit one mode with every other row as a survivor, pass --event {0} \
             --failure-code MODE in place of --group-by, or fit them all with `lifedist modes FILE --mode {0}`",
            column.argument()
        )
    })
}
