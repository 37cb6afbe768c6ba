//! A family behind one cheap handle, with the programs compiled for it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rand::Rng;

use crate::family::missing_parameters;
use crate::internal::{bad_parameters, unknown_name};
use crate::kernel::{Cache, Symbol};
use crate::{
    Description, Domain, Error, Family, Law, Limit, Parameter, Real, Result, Sample, Sketch, Support, Tails,
};

/// Any [`Family`], ready to be fitted and evaluated. Clones share everything.
///
/// A model compiles each objective the first time that it is needed, so make it once and keep it.
///
/// It is a family itself, so generators can build on it. Those methods are the bare formulas and
/// check nothing: for values, make a [`Law`].
#[derive(Clone)]
pub struct Model(Arc<Shared>);

/// Its alignment keeps it off the cache line of the counts that clones on other threads change.
#[repr(align(128))]
struct Shared {
    family: Box<dyn Erased>,
    description: Description,
    limits: OnceLock<Vec<Limit>>,
    cache: Cache,
    /// How many more parameters the formulas read than the description has.
    undescribed: OnceLock<usize>,
    /// What is wrong with the family, once a fit has checked it.
    faults: OnceLock<Vec<String>>,
}

impl Model {
    /// The model of a family.
    pub fn new(family: impl Family) -> Self {
        let description = family.describe();
        Self(Arc::new(Shared {
            family: Box::new(family),
            description,
            limits: OnceLock::new(),
            cache: Cache::default(),
            undescribed: OnceLock::new(),
            faults: OnceLock::new(),
        }))
    }

    /// The model of a family that the conformance tests cover, and that fits so need not check.
    #[doc(hidden)]
    pub fn tested(family: impl Family) -> Self {
        let model = Self::new(family);
        model.0.undescribed.get_or_init(|| 0);
        model.0.faults.get_or_init(Vec::new);
        model
    }

    /// Where the first fit leaves the faults that it finds in the family, for every later one.
    #[doc(hidden)]
    pub fn faults(&self) -> &OnceLock<Vec<String>> {
        &self.0.faults
    }

    /// What the family says about itself.
    #[inline]
    pub fn description(&self) -> &Description {
        &self.0.description
    }

    /// The name.
    pub fn name(&self) -> &str {
        self.0.description.name()
    }

    /// Whether `other` has the same name and, if either was made from text, the same definition.
    #[doc(hidden)]
    pub fn is_named_as(&self, other: &Self) -> bool {
        self.name() == other.name() && self.description().definition() == other.description().definition()
    }

    /// The parameters, in order.
    #[inline]
    pub fn parameters(&self) -> &[Parameter] {
        self.0.description.parameters()
    }

    /// The values that its laws can take.
    #[inline]
    pub fn support(&self) -> Support {
        self.0.description.support()
    }

    /// The limiting laws of the family.
    #[doc(hidden)]
    pub fn limiting_laws(&self) -> &[Limit] {
        self.0.limits.get_or_init(|| self.0.family.limits())
    }

    /// The law with these parameters, named in any order.
    pub fn law<'a>(&self, parameters: impl IntoIterator<Item = (&'a str, f64)>) -> Result<Law> {
        let given = self.assign(parameters)?.into_iter().zip(self.parameters());
        let values = given.map(|(value, parameter)| {
            value.ok_or_else(|| self.refuse(format!("{} is missing", parameter.name())))
        });
        self.law_from_values(&values.collect::<Result<Vec<f64>>>()?)
    }

    /// The law with these parameters, in the order of [`parameters`](Self::parameters).
    pub fn law_from_values(&self, values: &[f64]) -> Result<Law> {
        let law = self.unscanned_law(values)?;
        Family::check(self, values).map_err(|reason| self.refuse(reason))?;
        let undescribed = *self.0.undescribed.get_or_init(|| missing_parameters(self, values));
        if undescribed > 0 {
            return Err(self.refuse(format!(
                "its formulas unpack {} parameters, but its description names only {}",
                values.len() + undescribed,
                values.len()
            )));
        }
        Ok(law)
    }

    /// The same without the family's [`check`](Family::check), which for a law from text is a scan of
    /// its whole support. The result may be no distribution.
    #[doc(hidden)]
    pub fn unscanned_law(&self, values: &[f64]) -> Result<Law> {
        if values.len() != self.parameters().len() {
            return Err(self.refuse(format!(
                "it takes {} parameters, not {}",
                self.parameters().len(),
                values.len()
            )));
        }
        values.iter().enumerate().try_for_each(|(index, &value)| self.check_range(index, value))?;
        Ok(Law::new(self.clone(), values))
    }

    /// Checks some named values, and puts each at the place of its parameter.
    #[doc(hidden)]
    pub fn assign<'a>(
        &self,
        parameters: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<Vec<Option<f64>>> {
        let mut values = vec![None; self.parameters().len()];
        for (name, value) in parameters {
            let index = self.position(name)?;
            self.check_range(index, value)?;
            if values[index].replace(value).is_some() {
                return Err(self.refuse(format!("{name} is given twice")));
            }
        }
        Ok(values)
    }

    /// The place of the parameter with this name.
    pub fn position(&self, name: &str) -> Result<usize> {
        let unknown = || unknown_name("parameter", name, self.parameters().iter().map(Parameter::name));
        self.description().position(name).ok_or_else(unknown)
    }

    /// Refuses a sample with a row outside the support.
    pub fn check_support(&self, sample: &Sample) -> Result<()> {
        sample.check_support(self.name(), self.support())
    }

    fn check_range(&self, index: usize, value: f64) -> Result<()> {
        let (name, domain) = (self.parameters()[index].name(), self.parameters()[index].domain());
        if self.parameters()[index].allows(value) {
            return Ok(());
        }
        if domain == Domain::Bounded {
            let allowed = match self.parameters()[index].range() {
                (lower, f64::INFINITY) => format!("above {lower} and finite"),
                (f64::NEG_INFINITY, upper) => format!("below {upper} and finite"),
                (lower, upper) => format!("between {lower} and {upper}, ends excluded"),
            };
            return Err(self.refuse(format!("{name} is {value:?}, but must be {allowed}")));
        }
        Err(Error::Parameter { model: self.name().into(), name: name.into(), value, domain })
    }

    fn refuse(&self, reason: String) -> Error {
        bad_parameters(self.name(), reason)
    }

    pub(crate) fn cache(&self) -> &Cache {
        &self.0.cache
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.name()).finish()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Seals [`Real`]. There are only two scalars, so generic formulas fit in a trait object.
pub trait Scalar: Sized {
    fn formulas(family: &dyn Erased) -> &dyn Generic<Self>;

    /// Whether `value` is known to reach `limit`, so that a branch for smaller ones can be skipped.
    fn is_known_to_reach(_value: Self, _limit: f64) -> bool {
        false
    }
}

impl Scalar for f64 {
    #[inline]
    fn is_known_to_reach(value: f64, limit: f64) -> bool {
        value >= limit
    }

    fn formulas(family: &dyn Erased) -> &dyn Generic<Self> {
        family
    }
}

impl Scalar for Symbol {
    fn formulas(family: &dyn Erased) -> &dyn Generic<Self> {
        family
    }
}

/// Lists the methods of [`Family`] once, for the trait objects and for `Model` to pass them on.
macro_rules! erase {
    (
        generic { $(fn $generic:ident($($ga:ident: $gt:ty),*) -> $gr:ty;)* }
        plain { $(fn $plain:ident($($pa:ident: $pt:ty),*) -> $pr:ty;)* }
    ) => {
        pub trait Generic<R> {
            $(fn $generic(&self, $($ga: $gt),*) -> $gr;)*
        }

        pub trait Erased: Generic<f64> + Generic<Symbol> + Send + Sync {
            $(fn $plain(&self, $($pa: $pt),*) -> $pr;)*
        }

        impl<F: Family, R: Real> Generic<R> for F {
            $(fn $generic(&self, $($ga: $gt),*) -> $gr { Family::$generic(self, $($ga),*) })*
        }

        impl<F: Family> Erased for F {
            $(fn $plain(&self, $($pa: $pt),*) -> $pr { Family::$plain(self, $($pa),*) })*
        }

        impl Family for Model {
            $(fn $generic<R: Real>(&self, $($ga: $gt),*) -> $gr { R::formulas(&*self.0.family).$generic($($ga),*) })*
            $(fn $plain(&self, $($pa: $pt),*) -> $pr { self.0.family.$plain($($pa),*) })*
        }
    };
}

erase! {
    generic {
        fn ln_pdf(p: &[R], t: R) -> R;
        fn ln_tails(p: &[R], t: R) -> Tails<R>;
        fn ln_hazard(p: &[R], t: R) -> R;
        fn ln_cumulative_hazard(p: &[R], t: R) -> R;
        fn quantile_formula(p: &[R], tails: Tails<R>) -> Option<R>;
        fn moment(p: &[R], order: u32) -> Option<R>;
        fn parameters_of_working(working: &[R]) -> Vec<R>;
        fn time_powers(p: &[R]) -> Vec<R>;
    }
    plain {
        fn describe() -> Description;
        fn starts(data: &Sketch) -> Vec<Vec<f64>>;
        fn ends(p: &[f64]) -> Option<(f64, f64)>;
        fn check(p: &[f64]) -> Result<(), String>;
        fn quantile(p: &[f64], tails: Tails) -> Option<f64>;
        fn tail_index(p: &[f64]) -> Option<f64>;
        fn mode(p: &[f64]) -> Option<f64>;
        fn mean_residual_life(p: &[f64], t: f64) -> Option<f64>;
        fn moment_generating(p: &[f64], s: f64) -> Option<f64>;
        fn characteristic(p: &[f64], s: f64) -> Option<(f64, f64)>;
        fn draw(p: &[f64], rng: &mut dyn Rng) -> Option<f64>;
        fn draw_each(p: &[f64], rng: &mut dyn Rng, times: &mut [f64]) -> Option<()>;
        fn likeliest(sample: &Sample) -> Option<Vec<f64>>;
        fn limits() -> Vec<Limit>;
        fn unlimited() -> Option<Model>;
        fn is_regular(p: &[f64], sample: &Sample) -> bool;
        fn canonicalise(p: &mut [f64]) -> ();
        fn working_of_parameters(p: &[f64]) -> Vec<f64>;
    }
}
