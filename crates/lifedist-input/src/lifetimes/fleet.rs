//! Reads lifetimes together with the units that are still running.

use std::io::Read;

use lifedist_core::Lifetime;
use lifedist_core::internal::plural;

use super::Lifetimes;
use crate::columns::Column;
use crate::error::Result;
use crate::names::{self, Role};
use crate::reader::{Layout, Reader};

/// A sample, and those of its units that are still in service.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InService {
    /// The sample, and how the file was read.
    pub lifetimes: Lifetimes,
    /// In the order of the file.
    pub running: Vec<Running>,
    /// The age at which the warranty ends: the one in the settings, or that which a chart shows.
    pub warranty: Option<f64>,
}

/// A running unit, or several of one age.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Running {
    /// Its serial number or shipment, or else its row.
    pub name: String,
    /// Its age.
    pub age: f64,
    /// How many units it stands for.
    pub count: u64,
}

impl Reader {
    /// Reads the file as one sample, and lists the units that are running. Those are the survivors,
    /// without any that a register shows as removed, and with any that have no age yet.
    ///
    /// Here every layout takes [`warranty`](Self::warranty), though only a chart is read by it.
    pub fn in_service(&self, mut bytes: impl Read) -> Result<InService> {
        self.read_in_service(&mut bytes)
    }

    fn read_in_service(&self, bytes: &mut dyn Read) -> Result<InService> {
        let plain = Self { warranty: None, ..self.clone() };
        plain.with_lifetimes(bytes, &[], |table, choice| {
            let layout = plain.layout_of(&table, &choice)?;
            let reader = if layout == Layout::Nevada { self } else { &plain };
            reader.check(false)?;
            let is_name = |column: &&Column| {
                column.is(Role::System) || names::has_word(&column.name, "id tag serial asset name lot batch")
            };
            let shipments = table.columns.first().filter(|column| layout == Layout::Nevada && !column.profile.is_counts);
            let names = shipments.or(choice.free.iter().find(is_name)).map(|column| column.index);
            let (mut running, mut warranty, mut removed, mut new) = (Vec::new(), self.warranty, 0_u64, 0_u64);
            let mut lifetimes = reader.traced(table, choice, |record, trace| {
                let name = || match names.map(|index| record.cell(index).text).filter(|name| !name.is_empty()) {
                    Some(name) => name.into(),
                    None if record.number == 0 => "the rest".into(),
                    None => format!("row {}", record.number),
                };
                let survivors = trace.rows.iter().skip(trace.failed_later).filter_map(|row| match row.lifetime {
                    Lifetime::Right(age) => Some((age, row.count)),
                    _ => None,
                });
                for (age, count) in survivors.chain([(0.0, trace.new_units)]).filter(|&(_, count)| count > 0) {
                    match trace.is_removed {
                        true => removed = removed.saturating_add(count),
                        false => running.push(Running { name: name(), age, count }),
                    }
                }
                new = new.saturating_add(trace.new_units);
                warranty = trace.warranty.map(|age| age / self.divide_by.unwrap_or(1.0)).or(warranty);
                Ok(())
            })?;
            let notes = [
                (removed > 0, format!("the {} removed without failing count in the fit, but not as running", plural(removed, "unit"))),
                (new > 0, format!("the {} of age 0 add nothing to the fit, but count as running", plural(new, "unit"))),
                (
                    !matches!(layout, Layout::Register | Layout::Nevada | Layout::LifeTable) && !running.is_empty(),
                    "every survivor is taken to be still running; a register with dates of removal can tell them apart".into(),
                ),
            ];
            lifetimes.remarks.notes.extend(notes.into_iter().filter_map(|(holds, note)| holds.then_some(note)));
            lifetimes.remarks.warnings.extend((layout == Layout::LifeTable && !running.is_empty()).then(|| {
                "the suspensions of the life table are taken to be still running; if they were withdrawn, the forecast is too high".into()
            }));
            Ok(InService { lifetimes, running, warranty })
        })
    }
}
