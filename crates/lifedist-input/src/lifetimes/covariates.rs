//! Reads lifetimes in any layout together with the covariates of each row, and the steps of a stress profile.

use std::io::Read;

use lifedist_core::CovariateColumn;
use lifedist_core::Observations;
use lifedist_core::internal::{CovariateValues, Labels, quoted};

use super::plan::Units;
use crate::by_name::{ByName, near_duplicates};
use crate::columns::{Choice, Column};
use crate::error::{Error, Result};
use crate::names::Role;
use crate::number::{is_missing, is_number};
use crate::reader::Reader;
use crate::record::Record;
use crate::remarks::Remarks;
use crate::table::Table;

/// Rows with covariates, and what the user must be told of how they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WithCovariates {
    /// The rows, in the order of the file.
    pub observations: Observations,
    /// How the file was read.
    pub remarks: Remarks,
}

/// Marks for a missing number that are as likely to be the name of a level, as `none` is of a treatment.
fn is_level(text: &str) -> bool {
    ["none", "nd", "-", "*"].iter().any(|name| text.eq_ignore_ascii_case(name))
}

fn find(table: &Table, name: &str) -> Result<Column> {
    Choice::new(&table.columns, &[])?.take(name)
}

fn is_named(table: &Table, flag: &Option<String>, column: &Column) -> bool {
    flag.as_deref().is_some_and(|name| find(table, name).is_ok_and(|other| other.index == column.index))
}

/// Whether a flag says that the column tells when each unit was installed or shipped. That was settled
/// before any life began, so it may also divide the units into batches.
pub(super) fn dates_the_units(reader: &Reader, table: &Table, column: &Column) -> bool {
    is_named(table, &reader.installed, column)
        || !column.profile.is_numeric && is_named(table, &reader.time, column)
}

/// Takes the column `name` for a covariate, and settles whether it holds numbers.
///
/// A column of numbers with a mistyped one must not become a factor in silence, so it holds labels
/// only if most values are text, or it is used as a factor anyway.
fn take(
    reader: &Reader,
    table: &Table,
    choice: &mut Choice,
    CovariateColumn { name, is_factor, .. }: CovariateColumn,
) -> Result<(Column, CovariateValues)> {
    let column = find(table, name)?;
    // The age at entry is a usual covariate, and must go on being the entry age.
    let is_shared = column.is(Role::Entry)
        || column.is(Role::Truncation)
        || [&reader.entry, &reader.truncation].into_iter().any(|flag| is_named(table, flag, &column))
        || dates_the_units(reader, table, &column);
    if !is_shared {
        choice.free.retain(|other| other.index != column.index);
    }
    if column.profile.is_dates && !column.profile.is_numeric && !is_factor {
        return Err(Error::unclear(
            format!("column {column} holds dates, which cannot be a term as they are"),
            "give them as numbers, such as a year, or use factor() if each date is a batch",
        ));
    }
    let is_text = |row: &Record| {
        Some(row.cell(column.index).text)
            .is_some_and(|text| !is_number(text) && (!is_missing(text) || is_level(text)))
    };
    let has_labels = if is_factor || column.profile.filled == 0 {
        table.head.iter().any(is_text)
    } else {
        !column.profile.is_numeric
    };
    Ok((
        column,
        if has_labels {
            CovariateValues::Labels(Labels::default())
        } else {
            CovariateValues::Numbers(Vec::new())
        },
    ))
}

/// Gives the covariates in `record` to the units that have been added since the last call.
fn extend(
    covariates: &mut [(Column, CovariateValues)],
    table: &mut Table,
    record: &Record,
    units: &Units,
) -> Result<()> {
    let length = units.in_order.as_ref().map_or(0, |(rows, _)| rows.len());
    for (column, covariate) in covariates {
        match covariate {
            CovariateValues::Numbers(values) if values.len() < length => {
                values.resize(length, table.number(record, column)?.unwrap_or(f64::NAN))
            }
            CovariateValues::Numbers(_) => {}
            CovariateValues::Labels(labels) => {
                let text =
                    Some(record.cell(column.index).text).filter(|text| !is_missing(text) || is_level(text));
                (labels.codes.len()..length).for_each(|_| labels.push(text.unwrap_or_default()));
            }
        }
    }
    Ok(())
}

impl Reader {
    /// Reads the file as rows with these `covariates`. A column of text gives labels, and any other numbers.
    pub fn observations(
        &self,
        mut bytes: impl Read,
        covariates: &[CovariateColumn],
    ) -> Result<WithCovariates> {
        self.read_observations(&mut bytes, covariates)
    }

    fn read_observations(
        &self,
        bytes: &mut dyn Read,
        covariates: &[CovariateColumn],
    ) -> Result<WithCovariates> {
        let names = Vec::from_iter(covariates.iter().map(|column| column.name));
        self.with_lifetimes(bytes, &names, |mut table, mut choice| {
            let mut values = covariates
                .iter()
                .map(|&wanted| take(self, &table, &mut choice, wanted))
                .collect::<Result<Vec<_>>>()?;
            table.has_covariates = true;
            // Covariates are read for a regression, which works on several copies of each row.
            table.room.bytes_of_each = 300.0 + 16.0 * values.len() as f64;
            let mut plan = self.plan(&mut table, choice)?;
            if table.numbers.is_unsettled() {
                table.expect_numbers(
                    values
                        .iter()
                        .filter(|(_, values)| matches!(values, CovariateValues::Numbers(_)))
                        .map(|(column, _)| column),
                );
            }
            let (mut units, mut record, mut cohorts) = (Units::new(self), Record::default(), ByName::new());
            units.in_order = Some(Default::default());
            while table.next(&mut record)? {
                table.check_shape(&record)?;
                if plan.has_cohorts() {
                    let key = Vec::from_iter(values.iter().map(|(column, _)| record.cell(column.index).text))
                        .join("\n");
                    let (cohort, _) = cohorts.entry(&key, || (Units::new(self).cohort, record.clone()))?;
                    units.cohort = std::mem::take(cohort);
                    plan.read(&mut table, &record, &mut units)?;
                    *cohort = std::mem::take(&mut units.cohort);
                } else {
                    plan.read(&mut table, &record, &mut units)?;
                }
                extend(&mut values, &mut table, &record, &units)?;
            }
            for (_, (cohort, record)) in cohorts.entries {
                units.cohort = cohort;
                plan.close(&mut units)?;
                extend(&mut values, &mut table, &record, &units)?;
            }
            let mut remarks = plan.remarks()?.and(table.remarks());
            let (rows, numbers) =
                units.in_order.filter(|(rows, _)| !rows.is_empty()).ok_or_else(|| table.no_data())?;
            let mut observations = Observations::numbered(rows, numbers)?;
            for (name, (column, covariate)) in names.iter().zip(values) {
                if let CovariateValues::Labels(labels) = &covariate {
                    remarks.warnings.extend(
                        near_duplicates(&labels.names).map(|note| format!("in column {column}, {note}")),
                    );
                }
                observations = observations.with_covariate(name, covariate)?;
            }
            Ok(WithCovariates { observations, remarks })
        })
    }

    /// Reads the steps of a step-stress test: columns `start` and `end`, and those of the `covariates`
    /// that the file has, with `profile` if there are several. An empty last end means that the step went on.
    ///
    /// The file has its own format, but shares the decimal mark and the divisor of the times.
    pub fn steps(&self, mut bytes: impl Read, covariates: &[CovariateColumn]) -> Result<Observations> {
        let mut text = Vec::new();
        bytes.read_to_end(&mut text).map_err(Error::Read)?;
        let plain = Self { decimal: self.decimal, divide_by: self.divide_by, ..Self::default() };
        let table = plain.table(&text[..])?;
        let has = |name: &str| table.text(name).is_ok();
        if !has("start") || !has("end") {
            let headers = Vec::from_iter(table.names().take(20).map(quoted)).join(", ");
            return Err(Error::unclear(
                format!("the steps have the columns {headers}"),
                "head the ends of each step `start` and `end`",
            ));
        }
        let others = covariates.iter().copied().filter(|column| column.name != "profile");
        let wanted = Vec::from_iter(
            others.chain([CovariateColumn::factor("profile")]).filter(|column| has(column.name)),
        );
        let reader = Self {
            lower: Some("start".into()),
            upper: Some("end".into()),
            layout: Some(crate::Layout::Rows),
            ..plain
        };
        Ok(reader.observations(&text[..], &wanted)?.observations)
    }
}
