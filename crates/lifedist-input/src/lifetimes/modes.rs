//! Reads lifetimes together with the mode of each failure.

use std::collections::BTreeMap;
use std::io::Read;

use lifedist_core::internal::{plural, quoted};
use lifedist_core::{Lifetime, Row, SampleBuilder};

use super::Lifetimes;
use crate::by_name::ByName;
use crate::code::{Code, State};
use crate::columns::{self, Choice, Column};
use crate::error::{Error, Result};
use crate::flag::is_flag_column;
use crate::names::{self, Folded};
use crate::number::{is_missing, loosely};
use crate::reader::{Layout, Reader};
use crate::unused::ALL_FAILED;

/// A sample in which the failures have modes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Modes {
    /// The sample without its modes, and how the file was read.
    pub lifetimes: Lifetimes,
    /// The rows of each value of the column, with its mode if it names one.
    labelled: Vec<(Option<String>, Vec<Row>)>,
}

impl Modes {
    /// Whether the failures have more than one known mode.
    #[doc(hidden)]
    pub fn compete(&self) -> bool {
        self.labelled.iter().filter(|(mode, rows)| mode.is_some() && !rows.iter().all(is_survivor)).count()
            > 1
    }

    /// Each row with its mode. A survivor has none, nor has a failure whose mode is unknown.
    pub fn rows(&self) -> impl Iterator<Item = (Option<&str>, Row)> {
        self.labelled.iter().flat_map(|(mode, rows)| {
            rows.iter().map(move |row| (mode.as_deref().filter(|_| !is_survivor(row)), *row))
        })
    }
}

/// What a value of the column says.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Mode,
    Unknown,
    /// The unit did not fail.
    Survivor,
    /// Nothing, as an empty cell or a 0 says: a survivor, unless another column says that the unit failed.
    Nothing,
}

/// One value of the column, as it is first written, with its rows and their numbers in the file.
struct Label {
    text: String,
    meaning: Meaning,
    rows: Vec<Row>,
    numbers: Vec<usize>,
}

fn is_survivor(row: &Row) -> bool {
    matches!(row.lifetime, Lifetime::Right(_))
}

/// The same for values that differ only in case, spacing or the way a number is written.
fn key(text: &str) -> String {
    let number = loosely(text).filter(|number| number.fract() == 0.0 && !text.ends_with('+'));
    number.map_or_else(
        || Vec::from_iter(text.split_whitespace()).join(" ").to_lowercase(),
        |number| number.to_string(),
    )
}

fn meaning(text: &str, unknown: &[String]) -> Meaning {
    let word = Folded::new(text);
    if unknown.iter().any(|code| key(code) == key(text))
        || text == "?"
        || word.is_in("unknown unk undetermined unspecified masked inconnu inconnue indetermine")
    {
        Meaning::Unknown
    } else if is_missing(text) || key(text) == "0" {
        Meaning::Nothing
    } else if text.len() > 1 && Code::new(text) == Some(Code::Word(State::Survivor))
        || word.is_in(
            "ok nofailure notfailed unfailed working inservice stillrunning runout didnotfail dnf cens aucun",
        )
    {
        Meaning::Survivor
    } else {
        Meaning::Mode
    }
}

impl Reader {
    /// Reads the file as one sample, with the mode of each failure from `column`, which by default
    /// is headed `mode` or `cause`. A failure is of unknown mode if its cell is empty, says so, or
    /// holds one of the `unknown` codes.
    ///
    /// If nothing else tells failures from survivors, a row whose cell names no mode is a survivor.
    pub fn modes(&self, mut bytes: impl Read, column: Option<&str>, unknown: &[String]) -> Result<Modes> {
        self.read_modes(&mut bytes, column, unknown)
    }

    fn read_modes(&self, bytes: &mut dyn Read, column: Option<&str>, unknown: &[String]) -> Result<Modes> {
        self.with_lifetimes(bytes, column.as_slice(), |mut table, mut choice| {
            // Each row is kept under its label too, and the sample is then built again from those.
            table.room.bytes_of_each = 300.0;
            let (is_named, column) = (column.is_some(), self.take_modes(&mut choice, column)?);
            let has_flag = self.event.is_some() || self.censored.is_some() || choice.free.iter().any(is_flag_column);
            let mut reader = self.clone();
            // With no other column of states, the codes of failure are those of the modes.
            if !has_flag && !self.failure_code.is_empty() {
                reader.event = Some((column.index + 1).to_string());
                choice.free.push(column.clone());
            }
            let has_states = has_flag || reader.event.is_some() || self.layout_of(&table, &choice)? != Layout::Rows;
            let (mut labels, mut respelled) = (ByName::new(), None);
            let mut lifetimes = reader.traced(table, choice, |record, trace| {
                let text = record.cell(column.index).text;
                if trace.rows.is_empty() {
                    return Ok(());
                }
                let new = || Label {
                    text: text.into(),
                    meaning: meaning(text, unknown),
                    rows: Vec::new(),
                    numbers: Vec::new(),
                };
                let label = labels.entry(&key(text), new)?;
                if label.text != text && label.meaning == Meaning::Mode {
                    respelled.get_or_insert_with(|| {
                        format!("took {} and {} for one mode", quoted(&label.text), quoted(text))
                    });
                }
                if label.meaning == Meaning::Survivor && has_states && !trace.rows.iter().any(is_survivor) {
                    return Err(column.refuse(record, "stands for a survivor, but its row is a failure"));
                }
                label.rows.extend(trace.rows);
                label.numbers.resize(label.rows.len(), record.number);
                Ok(())
            })?;
            let mut labels = Vec::from_iter(labels.entries.into_iter().map(|(_, label)| label));
            let remarks = &mut lifetimes.remarks;
            remarks.notes.extend(
                [format!("read the modes of failure from column {column}")].into_iter().chain(respelled),
            );
            let unseen =
                unknown.iter().filter(|code| labels.iter().all(|label| key(&label.text) != key(code)));
            remarks.warnings.extend(
                unseen.map(|code| format!("no row has the code {} in column {column}", quoted(code))),
            );

            if !has_states && lifetimes.sample.right_censored().is_empty() {
                take_survivors(&mut labels, &column, &mut lifetimes)?;
                if lifetimes.sample.right_censored().is_empty() && column.profile.is_numeric {
                    lifetimes.remarks.warnings.push(format!("every code in column {column} is taken as a mode of failure; if one stands for a survivor, list the others with --failure-code"));
                }
            } else {
                // Beside a column of states, 0 may be the number of a mode.
                let zero = labels
                    .iter_mut()
                    .find(|label| key(&label.text) == "0" && label.meaning == Meaning::Nothing);
                zero.filter(|label| !label.rows.iter().any(is_survivor))
                    .into_iter()
                    .for_each(|label| label.meaning = Meaning::Mode);
                refuse_property(&labels, &column, is_named)?;
            }
            lifetimes.remarks.warnings.extend(labels.iter().find_map(may_be_no_failure));
            let labelled = labels
                .into_iter()
                .map(|label| ((label.meaning == Meaning::Mode).then_some(label.text), label.rows));
            Ok(Modes { lifetimes, labelled: labelled.collect() })
        })
    }

    /// The column of modes. It stays free if it is also the one that tells failures from survivors.
    fn take_modes(&self, choice: &mut Choice, name: Option<&str>) -> Result<Column> {
        let is_headed = |column: &&Column| {
            let words = "mode modes cause causes";
            names::has_word(&column.name, words)
                && names::only_has_words(
                    names::stem(&column.name),
                    &[words, "failure fail of root de d defaillance"],
                )
                || Folded::new(&column.name).is_in("failuremode failurecause failmode")
        };
        let plain = choice.free.iter().find(|column| names::same_name(&column.name, "mode"));
        let column = match (name, &Vec::from_iter(choice.free.iter().filter(is_headed))[..]) {
            (Some(name), _) => choice.clone().take(name)?,
            (None, headed) => {
                plain.or(headed.first().copied().filter(|_| headed.len() == 1)).cloned().ok_or_else(|| {
                    let cause = format!(
                        "no one column among {} is headed as the modes of failure",
                        columns::list(&choice.free)
                    );
                    Error::unclear(cause, "name it with --mode")
                })?
            }
        };
        let event = choice.clone().take_named(self.event.as_deref())?;
        if event.is_none_or(|event| event.index != column.index) {
            choice.free.retain(|other| other.index != column.index);
        }
        Ok(column)
    }
}

/// A warning on a mode whose name is that of planned work, or of a unit that was found sound.
fn may_be_no_failure(label: &Label) -> Option<String> {
    let is_doubtful = names::mentions(&label.text, "schedul prevent planned overhaul nofault notrouble")
        || names::has_word(&label.text, "nff ntf pm");
    (is_doubtful && label.meaning == Meaning::Mode && !label.rows.iter().all(is_survivor)).then(|| {
        format!(
            "{} is taken as a mode of failure; if those units had not failed, mark them as survivors in the file",
            quoted(&label.text)
        )
    })
}

/// Makes survivors of the rows that name no mode, in a file that has no other way to mark them.
fn take_survivors(labels: &mut [Label], column: &Column, lifetimes: &mut Lifetimes) -> Result<()> {
    let is_mark = |label: &Label| matches!(label.meaning, Meaning::Survivor | Meaning::Nothing);
    let is_lettered = labels.iter().any(|label| key(&label.text) == "b");
    let is_initial = |label: &&Label| key(&label.text) == "s" || key(&label.text) == "c" && !is_lettered;
    if let Some(initial) = labels.iter().find(is_initial).filter(|_| !labels.iter().any(is_mark)) {
        return Err(Error::unclear(
            format!(
                "{} in row {} of column {column} may be a mode or a survivor",
                quoted(&initial.text),
                initial.numbers[0]
            ),
            format!("pass --event {} with every mode in --failure-code", column.argument()),
        ));
    }
    // Beside a word for survivors, an empty cell is a failure whose mode was not found.
    let is_word =
        |label: &&Label| label.meaning == Meaning::Survivor || key(&label.text) == "0" && is_mark(label);
    let word = labels.iter().find(is_word).map(|label| quoted(&label.text));
    let is_unfound = |label: &Label| {
        word.is_some() && is_mark(label) && is_missing(&label.text) && key(&label.text) != "none"
    };
    let unfound: u64 = labels
        .iter()
        .filter(|label| is_unfound(label))
        .flat_map(|label| &label.rows)
        .map(|row| row.count)
        .sum();
    lifetimes.remarks.warnings.extend(word.iter().filter(|_| unfound > 0).map(|word| {
        format!(
            "took {} with no mode to have failed, since other rows say {word}; write that too if they are still running, or else unknown",
            plural(unfound, "unit")
        )
    }));
    let mut taken = BTreeMap::new();
    for label in labels.iter_mut().filter(|label| is_mark(label) && !is_unfound(label)) {
        for row in &mut label.rows {
            if let Lifetime::Exact(age) = row.lifetime {
                row.lifetime = Lifetime::Right(age);
                *taken.entry(label.text.clone()).or_insert(0_u64) += row.count;
            }
        }
    }
    if !taken.is_empty() {
        let remarks = &mut lifetimes.remarks;
        [&mut remarks.notes, &mut remarks.warnings]
            .into_iter()
            .for_each(|all| all.retain(|remark| !remark.starts_with(ALL_FAILED)));
    }
    for (text, count) in taken {
        let (remarks, units) = (&mut lifetimes.remarks, plural(count, "unit"));
        match text.is_empty() {
            true => remarks.warnings.push(format!(
                "took {units} with no mode to be still running; if any failed, add a column `event`, or write unknown as their mode"
            )),
            false => remarks.notes.push(format!("took {units} whose mode is {} to be still running", quoted(&text))),
        }
    }
    let mut sample = SampleBuilder::new();
    for (&number, &row) in labels.iter().flat_map(|label| label.numbers.iter().zip(&label.rows)) {
        sample.push_numbered(number, row)?;
    }
    lifetimes.sample = sample.build()?;
    Ok(())
}

/// A `mode` that most survivors share with the failures is a property of the units, such as a mode of operation.
fn refuse_property(labels: &[Label], column: &Column, is_named: bool) -> Result<()> {
    let survivors = |label: &Label| label.rows.iter().filter(|row| is_survivor(row)).count();
    let has_failure = |label: &&Label| label.meaning == Meaning::Mode && survivors(label) < label.rows.len();
    let (all, shared): (usize, usize) =
        (labels.iter().map(survivors).sum(), labels.iter().filter(has_failure).map(survivors).sum());
    if is_named || 2 * shared <= all {
        return Ok(());
    }
    let name = column.argument();
    Err(Error::unclear(
        format!(
            "survivors have a value in column {column} too, so it may describe the units and not their failures"
        ),
        format!(
            "pass --mode {name} if it holds the modes of failure, or else use `lifedist fit --group-by {name}`"
        ),
    ))
}
