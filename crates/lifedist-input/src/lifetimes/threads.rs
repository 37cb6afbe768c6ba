//! Reads a long text of the layout `rows` on all threads, with the result of reading it on one.
//!
//! Each thread runs the ordinary reader on a piece. A piece that cannot stand alone, because it has an
//! error or a quote that runs into the next, or because a row above it changed how rows are read, is
//! simply read again in its turn.

use std::sync::Arc;

use lifedist_core::SampleBuilder;
use lifedist_core::internal::in_parallel;

use super::plain;
use super::plan::{Plan, Units};
use super::rows::UnitRows;
use crate::error::Result;
use crate::reader::Reader;
use crate::record::Record;
use crate::table::{Findings, Table, Template};
use crate::text::Piece;

/// The pieces in a round, for each thread: enough that none waits long for the last.
const PIECES_A_THREAD: usize = 16;
/// More would hold more of the file in memory than one thread can supply in time.
const MOST_PIECES: usize = 256;

/// The reading of one piece.
struct Part {
    findings: Findings,
    plan: UnitRows,
    units: SampleBuilder,
}

/// Reads on in `table` while that can be done piece by piece. The last rows may be left.
pub fn read(reader: &Reader, table: &mut Table, plan: &mut UnitRows, units: &mut Units) -> Result<()> {
    let threads = rayon::current_num_threads();
    let round = (PIECES_A_THREAD * threads).min(MOST_PIECES);
    let (mut pieces, mut gathered) = (table.read_ahead(round), Vec::new());
    while let Some(template) = table.template().filter(|_| !pieces.is_empty()) {
        let jobs = Vec::from_iter(pieces.iter().map(|piece| (piece, plan.for_later_rows())));
        let read = |(piece, plan)| match read_plain(reader, &template, piece, &plan) {
            // A lone thread gains nothing by reading other rows before their turn.
            None if threads > 1 => read_any(reader, &template, piece, plan),
            part => part,
        };
        let cannot_be_shared = || {
            gathered.drain(..).for_each(|part| units.append(part));
            table.read_ahead(round)
        };
        let (parts, next) = meanwhile(threads, || in_parallel(jobs, read), cannot_be_shared);
        for (piece, part) in pieces.iter().zip(parts) {
            gathered.push(catch_up(reader, table, plan, piece.lines.start)?);
            if let Some(part) = part
                && table.take_over(piece, &template, part.findings)
            {
                table.room.add(piece.lines.len())?;
                plan.append(&part.plan);
                gathered.push(part.units);
            }
        }
        pieces = next;
    }
    gathered.into_iter().for_each(|part| units.append(part));
    Ok(())
}

/// Runs `shared` in the pool and `own` on this thread, at the same time if there are several `threads`.
fn meanwhile<S: Default + Send, O>(
    threads: usize,
    shared: impl FnOnce() -> S + Send,
    own: impl FnOnce() -> O,
) -> (S, O) {
    if threads == 1 {
        return (shared(), own());
    }
    let mut of_shared = S::default();
    let of_own = rayon::in_place_scope(|scope| {
        scope.spawn(|_| of_shared = shared());
        own()
    });
    (of_shared, of_own)
}

/// The units of the rows that no piece has supplied, up to this `line`.
fn catch_up(reader: &Reader, table: &mut Table, plan: &mut UnitRows, line: usize) -> Result<SampleBuilder> {
    let (mut units, mut record) = (Units::new(reader), Record::default());
    while table.last_line() < Some(line) && plan.read_next(table, &mut record, &mut units)? {}
    Ok(units.into_builder())
}

fn read_plain(reader: &Reader, template: &Template, piece: &Arc<Piece>, plan: &UnitRows) -> Option<Part> {
    let columns = plan.plain_columns().filter(|_| reader.divide_by.is_none())?;
    let (units, sum) = plain::read(piece, template.shape_of_numbers(piece)?, columns)?;
    let findings = template.table(piece.clone()).into_findings()?;
    Some(Part { findings, plan: plan.for_later_rows().with_sum(sum), units })
}

fn read_any(reader: &Reader, template: &Template, piece: &Arc<Piece>, mut plan: UnitRows) -> Option<Part> {
    let (mut table, mut units, mut record) =
        (template.table(piece.clone()), Units::new(reader), Record::default());
    while plan.read_next(&mut table, &mut record, &mut units).ok()? {}
    // Blank rows are counted by the row below them, and may set a footnote apart.
    let findings = table.into_findings().filter(|_| record.blanks_before == 0)?;
    Some(Part { findings, plan, units: units.into_builder() })
}
