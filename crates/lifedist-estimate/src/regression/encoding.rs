//! The columns of a design matrix: which there are, and their values as the terms write them.

use smallvec::{SmallVec, smallvec};

use super::covariates::{Covariate, Values};
use super::terms::{Atom, Function, Terms};
use crate::{Error, Result};

/// The work of a fit grows with the square of the columns.
const MOST_COLUMNS: usize = 1000;
pub(super) const INTERCEPT: &str = "intercept";

/// One factor of a column.
#[derive(Clone, Copy, Debug)]
enum Part {
    /// Whether the covariate at the first place has this level.
    Level(usize, u32),
    /// A power of a function of the covariate at that place.
    Number(usize, Function, f64),
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub name: String,
    /// The place of its term, unless it is the intercept.
    pub term: Option<usize>,
    parts: SmallVec<[Part; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Encoding {
    /// Any intercept comes first.
    pub columns: Vec<Column>,
    offsets: Vec<(f64, Column)>,
}

/// The parts that `atom` stands for, each with its name: one for a number, and for a factor one for
/// each level but the first.
fn parts(atom: &Atom, tested: &[Covariate]) -> Result<Vec<(String, Part)>> {
    let unknown = || Error::Terms(format!("nothing is known of the covariate {}", atom.covariate));
    let place = tested.iter().position(|covariate| covariate.name == atom.covariate).ok_or_else(unknown)?;
    let Covariate { name, range, levels, .. } = &tested[place];
    if range.is_some() && atom.function != Function::Factor {
        return Ok(vec![(atom.name.clone(), Part::Number(place, atom.function, atom.power))]);
    }
    if levels.len() < 2 {
        return Err(Error::Unsuitable(format!(
            "{name} has the same level in every row, so {} says nothing; leave it out",
            atom.name
        )));
    }
    Ok(levels
        .iter()
        .zip(0..)
        .skip(1)
        .map(|(level, code)| (format!("{}[{level}]", atom.name), Part::Level(place, code)))
        .collect())
}

impl Encoding {
    pub fn new(terms: &Terms, tested: &[Covariate], has_intercept: bool) -> Result<Self> {
        let mut columns = Vec::with_capacity(terms.terms.len() + 1);
        columns.extend(has_intercept.then(|| Column {
            name: INTERCEPT.into(),
            term: None,
            parts: SmallVec::new(),
        }));
        for (index, term) in terms.terms.iter().enumerate() {
            let mut own = vec![Column { name: String::new(), term: Some(index), parts: SmallVec::new() }];
            for atom in &term.0 {
                let parts = parts(atom, tested)?;
                if columns.len() + own.len() * parts.len() > MOST_COLUMNS {
                    return Err(Error::Unsuitable(format!(
                        "with {} there would be more than {MOST_COLUMNS} coefficients; a factor should have few levels",
                        term.name()
                    )));
                }
                let times = |column: &Column, (name, part): &(String, Part)| Column {
                    name: if column.name.is_empty() {
                        name.clone()
                    } else {
                        format!("{}:{name}", column.name)
                    },
                    term: column.term,
                    parts: column.parts.iter().chain([part]).copied().collect(),
                };
                own =
                    own.iter().flat_map(|column| parts.iter().map(move |part| times(column, part))).collect();
            }
            columns.extend(own);
        }
        let mut offsets = Vec::new();
        for (factor, atom) in &terms.offsets {
            offsets.extend(
                parts(atom, tested)?
                    .into_iter()
                    .map(|(name, part)| (*factor, Column { name, term: None, parts: smallvec![part] })),
            );
        }
        Ok(Self { columns, offsets })
    }

    pub fn has_intercept(&self) -> bool {
        self.columns.first().is_some_and(|column| column.term.is_none())
    }

    pub fn has_offset(&self) -> bool {
        !self.offsets.is_empty()
    }

    /// Sets `sum` to the offset of the rows at `places`.
    pub fn fill_offset(&self, values: &[Values], places: &[u32], sum: &mut [f64]) {
        sum.fill(0.0);
        let mut own = vec![0.0; sum.len()];
        for (factor, column) in &self.offsets {
            column.fill(values, places, &mut own);
            sum.iter_mut().zip(&own).for_each(|(sum, own)| *sum += factor * own);
        }
    }

    /// What is wrong with the covariates at `place`, if some column has no finite value there.
    pub fn fault(&self, tested: &[Covariate], values: &[Values], place: u32) -> Option<String> {
        self.columns.iter().chain(self.offsets.iter().map(|(_, column)| column)).find_map(|column| {
            let mut entry = [0.0];
            column.fill(values, &[place], &mut entry);
            let cause = column.parts.iter().find_map(|&part| {
                let Part::Number(covariate, function, power) = part else { return None };
                let value = values[covariate].numbers()[place as usize];
                let need = match function {
                    Function::Arrhenius(_) | Function::LnKelvin(_) => "a temperature above absolute zero",
                    _ => "a positive value",
                };
                (!function.of(value, power).is_finite())
                    .then(|| format!("needs {need}, but {} is {value}", tested[covariate].name))
            });
            let is_huge = entry[0].abs() > 1e150;
            cause
                .or(is_huge.then(|| "is too large to be squared".into()))
                .map(|cause| format!("{} {cause}", column.name))
        })
    }
}

impl Column {
    /// Sets `entries` to its values in the rows at `places`.
    pub fn fill(&self, values: &[Values], places: &[u32], entries: &mut [f64]) {
        entries.fill(1.0);
        for &part in &self.parts {
            let each = entries.iter_mut().zip(places.iter().map(|&place| place as usize));
            match part {
                Part::Level(covariate, level) => {
                    let codes = &values[covariate].codes;
                    each.for_each(|(entry, place)| *entry *= f64::from(codes[place] == level));
                }
                Part::Number(covariate, function, 1.0) if function.is_linear() => {
                    let numbers = values[covariate].numbers();
                    each.for_each(|(entry, place)| *entry *= numbers[place]);
                }
                Part::Number(covariate, function, power) => {
                    let numbers = values[covariate].numbers();
                    each.for_each(|(entry, place)| *entry *= function.of(numbers[place], power));
                }
            }
        }
    }
}
