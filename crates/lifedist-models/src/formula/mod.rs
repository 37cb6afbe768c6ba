//! Models from text.
//!
//! `text` reads a definition, `translate` puts it into the `algebra`, which derives the density, and
//! `rewrite` turns the tails and the density into steps of a `tape` that keep their digits. `family`
//! runs those steps like the formulas of any other family, and the `referee` finds out by trial
//! what a built-in family would declare.

mod algebra;
mod anchor;
mod catalogue;
mod compile;
mod family;
mod referee;
mod rewrite;
mod starts;
mod tape;
mod text;
mod translate;
mod units;

use std::collections::BTreeSet;
use std::sync::Arc;

use lifedist_core::{Description, Model};

pub(crate) use catalogue::stored_model;
pub use catalogue::{Catalogue, check, define};
use compile::{Compiled, compile};
use family::Formula;
pub use referee::Findings;
pub use text::DefinitionError;
use text::{Definition, End, Mistake};
use translate::is_function;

/// From this many parameters on, a likelihood may have spikes, as that of a mixture or of competing risks has.
const SPIKES_FROM: usize = 3;
/// The laws at which a stated density is compared before any fit.
const DENSITIES_COMPARED: usize = 4;

/// A model with what it was made from.
#[derive(Clone)]
struct Defined {
    model: Model,
    definition: Arc<Definition>,
    compiled: Arc<Compiled>,
    /// The places of the earlier definitions that it needs, directly or not.
    needs: BTreeSet<usize>,
    /// Its size when written out.
    size: usize,
}

impl Defined {
    fn new(definition: Definition, name: &str, earlier: &[Self]) -> Result<Self, Mistake> {
        let (compiled, description, translation) = compile(&definition, name, earlier)?;
        let compiled = Arc::new(compiled);
        let family = |description: Description, plain: Option<Model>| Formula {
            compiled: compiled.clone(),
            description,
            plain,
        };
        let plain = Model::tested(family(description.clone(), None));
        let trial = Model::tested(family(description.clone(), Some(plain.clone())));

        let needs: BTreeSet<usize> = translation
            .called
            .iter()
            .flat_map(|&place| earlier[place].needs.iter().copied().chain([place]))
            .collect();
        let needed = needs.iter().map(|&place| (earlier[place].model.name(), &*earlier[place].definition));
        let lines: Vec<String> = needed
            .chain([(name, &definition)])
            .map(|(name, definition)| format!("{name}: {}", definition.text))
            .collect();
        let defect = referee::defect(&compiled, &trial);
        // Without a law there is nothing more to find, and each search for one is slow.
        let has_laws = defect.is_none();
        let mut description =
            description.with_formula(&definition.text).with_definition(&lines.join("\n"), defect);
        let has_unit: Vec<bool> = compiled.time_powers.iter().map(Option::is_some).collect();
        if has_laws {
            description = referee::with_redundancies(description, &trial, &has_unit);
        }
        if let Some(paper) = has_laws.then(|| referee::paper(&trial)).flatten() {
            description = description.with_paper(paper);
        }
        if definition.parameters.len() >= SPIKES_FROM
            || definition.ends.iter().any(|end| matches!(end, End::Parameter(_)))
        {
            description = description.with_unbounded_likelihood();
        }

        let model = Model::new(family(description, Some(plain)));
        let compared = referee::ordinary_laws(&trial)
            .take(if has_laws && compiled.stated_density.is_some() { DENSITIES_COMPARED } else { 0 });
        let wrong = compared.into_iter().find_map(|law| referee::wrong_density(&compiled, &law));
        model.faults().get_or_init(|| {
            Vec::from_iter(wrong.map(|wrong| format!("{wrong}; the derivative is used instead")))
        });
        Ok(Self { model, definition: Arc::new(definition), compiled, needs, size: translation.size })
    }
}
