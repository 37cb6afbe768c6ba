//! Exact derivatives of any formula of a law, on SIMD lanes. Estimators and tests are built on
//! it, but it is no part of the public API.
//!
//! A [`Term`] is recorded once for each model. Forward-mode jets are carried through the record,
//! and the result is scheduled so that each operation runs once per sample, once per evaluation
//! or once per row, whichever its operands allow. The model keeps the compiled program.

mod block;
mod bound;
mod cache;
mod chart;
mod forward;
mod function;
mod graph;
mod jet;
mod lanes;
mod machine;
mod points;
pub mod products;
mod program;
mod row_jets;
mod schedule;
mod shortcut;
mod slices;
mod symbol;
mod table;
mod terms;
mod work;

use std::borrow::Cow;
use std::collections::HashMap;

use smallvec::SmallVec;

pub use bound::{Rows, Sum};
pub(crate) use cache::Cache;
pub use chart::Chart;
pub(crate) use chart::Point;
pub use jet::Jet;
pub use machine::InstructionSet;
pub use points::{PointTerm, Points};
pub use row_jets::{RowJets, RowTerm};
pub use shortcut::RARE;
pub use slices::{exp_each, ln_each, tilted_sums};
pub(crate) use symbol::Symbol;
pub use terms::{Logarithm, ScaledParameter};

use crate::{Family, Model, Real, Tails};
use bound::Bound;
use chart::{FRAME_INPUTS, Frame};
use program::Program;
use schedule::{Request, schedule};
use table::{Table, Weights};

/// A formula in the parameters of a law and `COLUMNS` numbers from one row.
///
/// Its value is the key under which its program is kept, so it should take only a few values.
pub trait Term<const COLUMNS: usize>: Copy + PartialEq + Send + Sync + 'static {
    /// The formula.
    fn formula<R: Real>(&self, law: Formulas<R>, row: [R; COLUMNS]) -> R;
}

/// The formulas of a family at one set of parameters. Times must be in its support.
#[derive(Clone, Copy, Debug)]
pub struct Formulas<'a, R> {
    model: &'a Model,
    parameters: &'a [R],
}

impl<'a, R: Real> Formulas<'a, R> {
    /// Those of `model` at these `parameters`.
    pub fn new(model: &'a Model, parameters: &'a [R]) -> Self {
        Self { model, parameters }
    }

    /// The model.
    pub fn model(self) -> &'a Model {
        self.model
    }

    /// The parameter at `index`.
    pub fn parameter(self, index: usize) -> R {
        self.parameters.get(index).copied().unwrap_or(R::from(f64::NAN))
    }

    /// See [`Family::ln_pdf`].
    pub fn ln_pdf(self, t: R) -> R {
        self.model.ln_pdf(self.parameters, t)
    }

    /// See [`Family::ln_tails`].
    pub fn ln_tails(self, t: R) -> Tails<R> {
        self.model.ln_tails(self.parameters, t)
    }

    /// See [`Family::ln_hazard`].
    pub fn ln_hazard(self, t: R) -> R {
        self.model.ln_hazard(self.parameters, t)
    }

    /// See [`Family::ln_cumulative_hazard`].
    pub fn ln_cumulative_hazard(self, t: R) -> R {
        self.model.ln_cumulative_hazard(self.parameters, t)
    }

    /// See [`Family::quantile_formula`].
    pub fn quantile(self, tails: Tails<R>) -> Option<R> {
        self.model.quantile_formula(self.parameters, tails)
    }

    /// See [`Family::moment`].
    pub fn moment(self, order: u32) -> Option<R> {
        self.model.moment(self.parameters, order)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// One row, with the Hessian.
    Point,
    /// One row, differentiated in its first column alone.
    Slope,
    /// The weighted sum over rows, with the Hessian.
    Sum,
    /// The same sum without derivatives.
    Value,
    /// Each row, with the gradient.
    Rows,
}

impl Chart {
    /// `term` at the coordinates `z`, for one row.
    pub fn jet<const C: usize>(&self, term: impl Term<C>, z: &[f64], row: [f64; C]) -> Jet {
        self.at_one_row(self.program(term, Use::Point), self.dimension(), z, &row)
    }

    /// The derivative of `term` in its column, on a chart with no coordinate.
    pub fn slope(&self, term: impl Term<1>, t: f64) -> f64 {
        self.at_one_row(self.program(term, Use::Slope), 1, &[t], &[]).gradient()[0]
    }

    /// The sum of `term` over the rows of `columns`, each times its weight.
    pub fn sum<'a, const C: usize>(
        &'a self,
        term: impl Term<C>,
        columns: [Cow<'a, [f64]>; C],
        weights: Cow<'a, [f64]>,
    ) -> Sum<'a> {
        self.sum_with(term, Table::new(columns, Weights::Each(weights), self.set))
    }

    /// The same if every weight is 1.
    pub fn plain_sum<'a, const C: usize>(
        &'a self,
        term: impl Term<C>,
        columns: [Cow<'a, [f64]>; C],
    ) -> Sum<'a> {
        self.sum_with(term, Table::new(columns, Weights::Ones, self.set))
    }

    #[inline]
    fn sum_with<'a, const C: usize>(&'a self, term: impl Term<C>, table: Table<'a>) -> Sum<'a> {
        Sum(Bound::new(
            self,
            table,
            self.programs(term, if self.has_derivatives { Use::Sum } else { Use::Value }),
        ))
    }

    /// `term` for each row of `columns`.
    pub fn rows<'a, const C: usize>(&'a self, term: impl Term<C>, columns: [Cow<'a, [f64]>; C]) -> Rows<'a> {
        Rows(Bound::new(self, Table::new(columns, Weights::None, self.set), self.programs(term, Use::Rows)))
    }

    fn at_one_row(&self, program: &Program, dimension: usize, z: &[f64], row: &[f64]) -> Jet {
        let mut scalars = SmallVec::<[f64; 128]>::new();
        scalars.extend_from_slice(&program.scalars);
        let scalars = &mut scalars[..];
        self.set_inputs(scalars, dimension, row);
        set_coordinates(&mut scalars[..dimension], z);
        machine::run_scalar(&program.before, scalars);
        Jet::from_parts(dimension, program.results.iter().map(|&place| scalars[place as usize]))
    }

    /// The inputs are the variables, the fixed parameters, the frame, and any single row.
    #[inline]
    fn set_inputs(&self, scalars: &mut [f64], variables: usize, row: &[f64]) {
        let (fixed, rest) = scalars[variables..].split_at_mut(self.fixed.len());
        fixed.copy_from_slice(&self.fixed);
        rest[..FRAME_INPUTS].copy_from_slice(&self.frame.inputs());
        rest[FRAME_INPUTS..].iter_mut().zip(row).for_each(|(scalar, input)| *scalar = *input);
    }

    fn program<const C: usize>(&self, term: impl Term<C>, purpose: Use) -> &Program {
        self.model.cache().get((term, self.layout, purpose, C), || self.compile(term, purpose, false))
    }

    /// The program for ordinary rows, and the whole one.
    fn programs<const C: usize>(&self, term: impl Term<C>, purpose: Use) -> &[Program; 2] {
        // Those who only compare values try wild laws, for which the ordinary program would mostly fail.
        let compile = || {
            [self.has_derivatives, false].map(|takes_shortcuts| self.compile(term, purpose, takes_shortcuts))
        };
        self.model.cache().get((term, self.layout, purpose, [C, usize::from(self.has_derivatives)]), compile)
    }

    fn compile<const C: usize>(&self, term: impl Term<C>, purpose: Use, takes_shortcuts: bool) -> Program {
        self.compile_formula(C, purpose, takes_shortcuts, &|law, row| {
            term.formula(law, std::array::from_fn(|i| row[i]))
        })
    }

    /// The parameters, if the first `coordinates` of the `variables` are those of the chart.
    fn recorded_parameters(&self, coordinates: usize, variables: usize) -> SmallVec<[Symbol; 6]> {
        let frame_from = variables + self.fixed.len();
        let inputs: Vec<Symbol> = (0..frame_from).map(Symbol::input).collect();
        let frame = Frame::from_inputs(std::array::from_fn(|i| Symbol::input(frame_from + i)));
        self.layout.parameters(&self.model, &inputs[..coordinates], &inputs[variables..], frame)
    }

    /// It is not generic, so the crates that define terms do not compile it again.
    fn compile_formula(
        &self,
        columns: usize,
        purpose: Use,
        takes_shortcuts: bool,
        formula: &dyn Fn(Formulas<Symbol>, &[Symbol]) -> Symbol,
    ) -> Program {
        let variables = if purpose == Use::Slope { 1 } else { self.dimension() };
        let row_from = variables + self.fixed.len() + FRAME_INPUTS;
        let (mut graph, Symbol(result)) = symbol::record(|| {
            let parameters = self.recorded_parameters(variables, variables);
            let entry = |i: usize| match purpose {
                Use::Point => Symbol::input(row_from + i),
                Use::Slope => Symbol::input(0),
                Use::Sum | Use::Value | Use::Rows => Symbol::column(i),
            };
            formula(
                Formulas { model: &self.model, parameters: &parameters },
                &Vec::from_iter((0..columns).map(entry)),
            )
        });

        let (result, guards) = if takes_shortcuts {
            shortcut::for_ordinary_rows(&mut graph, result)
        } else {
            (result, Vec::new())
        };
        let is_sum = matches!(purpose, Use::Sum | Use::Value);
        let mut results = if purpose == Use::Value {
            vec![result]
        } else {
            forward::differentiate(&mut graph, result, variables)
        };
        if is_sum {
            let mut done = HashMap::new();
            results.iter_mut().for_each(|id| *id = graph.total(*id, &mut done));
        }
        results.iter_mut().for_each(|id| *id = graph.without_last_sign(*id));
        let (scalars, by_row) =
            if purpose == Use::Rows { (&[][..], &results[..=variables]) } else { (&results[..], &[][..]) };
        let (inputs, columns) = (row_from + columns, columns + usize::from(is_sum));
        schedule(&graph, &Request { inputs, columns, scalars, by_row, guards: &guards, prepares: true })
    }
}

#[inline]
fn set_coordinates(variables: &mut [f64], z: &[f64]) {
    variables
        .iter_mut()
        .enumerate()
        .for_each(|(i, variable)| *variable = z.get(i).copied().unwrap_or(f64::NAN));
}
