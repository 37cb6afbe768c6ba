//! A term with its derivatives in linear predictors, which differ from row to row.
//!
//! A program grows with the square of its variables, so it is never differentiated in regression
//! coefficients. The caller carries these derivatives over to them with [`products`](super::products).

use std::borrow::Cow;
use std::collections::HashMap;

use smallvec::SmallVec;

use super::chart::FRAME_INPUTS;
use super::graph::{Id, Node};
use super::lanes::WIDTH;
use super::machine::{Columns, Job, run_scalar};
use super::program::Program;
use super::schedule::{Request, schedule};
use super::table::{cut, split};
use super::{Chart, Formulas, Jet, Symbol, forward, set_coordinates, shortcut, symbol};
use crate::Real;

/// A formula in the parameters of a law, one constant, and some predictors and data of one row.
///
/// Its value is the key under which its program is kept, so it should take only a few values.
pub trait RowTerm: Copy + PartialEq + Send + Sync + 'static {
    /// The number of predictors.
    fn predictors(&self) -> usize;
    /// The number of columns of data.
    fn columns(&self) -> usize;
    /// The formula.
    fn formula<R: Real>(&self, law: Formulas<R>, constant: R, predictors: &[R], columns: &[R]) -> R;
}

type Scalars = SmallVec<[f64; 96]>;

/// A [`RowTerm`] at one point of a chart.
#[derive(Debug)]
pub struct RowJets<'a> {
    chart: &'a Chart,
    z: &'a [f64],
    constant: f64,
    predictors: usize,
    columns: usize,
    /// The program for ordinary rows, then the whole one, each with its scalars once they are needed.
    programs: [(&'a Program, Scalars); 2],
}

type Formula<'a> = dyn Fn(Formulas<Symbol>, Symbol, &[Symbol], &[Symbol]) -> Symbol + 'a;

impl Chart {
    /// `term` at the coordinates `z`.
    pub fn row_jets<'a>(&'a self, term: impl RowTerm, z: &'a [f64], constant: f64) -> RowJets<'a> {
        let (predictors, columns) = (term.predictors(), term.columns());
        let formula: &Formula =
            &|law, constant, predictors, data| term.formula(law, constant, predictors, data);
        let compile =
            || [true, false].map(|is_short| self.compile_by_row(predictors, columns, is_short, formula));
        let programs: &[Program; 2] = self.model.cache().get((term, self.layout), compile);
        let programs = programs.each_ref().map(|program| (program, Scalars::new()));
        RowJets { chart: self, z, constant, predictors, columns, programs }
    }

    fn compile_by_row(
        &self,
        predictors: usize,
        columns: usize,
        takes_shortcuts: bool,
        formula: &Formula,
    ) -> Program {
        let (own, variables) = (self.dimension(), self.dimension() + predictors);
        let constant = variables + self.fixed.len() + FRAME_INPUTS;
        let (mut graph, Symbol(result)) = symbol::record(|| {
            let parameters = self.recorded_parameters(own, variables);
            // Only inputs are differentiated in, so each predictor gets one added to it that stays 0.
            let varying = Vec::from_iter((0..predictors).map(|k| Symbol::column(k) + Symbol::input(own + k)));
            let data = Vec::from_iter((predictors..predictors + columns).map(Symbol::column));
            formula(Formulas::new(&self.model, &parameters), Symbol::input(constant), &varying, &data)
        });
        let (result, guards) = if takes_shortcuts {
            shortcut::for_ordinary_rows(&mut graph, result)
        } else {
            (result, Vec::new())
        };
        let parts = forward::differentiate(&mut graph, result, variables);
        let hessian_row = |i: usize| &parts[1 + variables + i * (i + 1) / 2..][..=i];
        let (weight, mut done) = (graph.insert(Node::Column((predictors + columns) as u32)), HashMap::new());
        let summed = parts[..=own].iter().chain((0..own).flat_map(hessian_row));
        let scalars: Vec<Id> = summed.map(|&id| graph.total(id, &mut done)).collect();
        let stored = (own..variables).flat_map(|i| [&parts[1 + i]].into_iter().chain(hessian_row(i)));
        let by_row: Vec<Id> = stored.map(|&id| graph.mul(id, weight)).collect();
        let (inputs, columns) = (constant + 1, predictors + columns + 1);
        schedule(
            &graph,
            &Request {
                inputs,
                columns,
                scalars: &scalars,
                by_row: &by_row,
                guards: &guards,
                prepares: false,
            },
        )
    }
}

impl RowJets<'_> {
    /// The length of every column must be a multiple of this.
    pub const WIDTH: usize = WIDTH;

    /// The number of columns that [`run`](Self::run) fills.
    pub fn outputs(&self) -> usize {
        self.programs[0].0.body.stores
    }

    /// The work of a run on this many rows, in units of roughly a nanosecond.
    pub fn work(&self, rows: usize) -> f64 {
        self.programs[0].0.work(rows)
    }

    /// Evaluates the term on some rows, each times its weight. All columns lie end to end, and the
    /// last one of `data` holds the weights.
    ///
    /// The sum, with its derivatives in the chart, is added to the first variables of `total`. For
    /// each predictor in turn, `by_row` gets a column with the derivative in it, and then one with its
    /// second derivative in each coordinate of the chart, in each earlier predictor and in itself.
    pub fn run(&mut self, predictors: &[f64], data: &[f64], by_row: &mut [f64], total: &mut Jet) {
        let (chart, length) = (self.chart, data.len() / (self.columns + 1));
        let borrowed: SmallVec<[Cow<[f64]>; 4]> = predictors.chunks(length).map(Cow::Borrowed).collect();
        let weights = Some(self.predictors + self.columns);
        let columns = Columns {
            ones: None,
            borrowed: &borrowed,
            from: 0,
            own: data.as_chunks().0,
            groups: length / WIDTH,
            weights,
        };
        for (program, scalars) in &mut self.programs {
            if scalars.is_empty() {
                scalars.extend_from_slice(&program.scalars);
                chart.set_inputs(scalars, chart.dimension() + self.predictors, &[self.constant]);
                set_coordinates(&mut scalars[..chart.dimension()], self.z);
                run_scalar(&program.before, scalars);
            }
            let (read, totals) = split(&program.body, scalars);
            Job { pass: &program.body, set: chart.set, columns, scalars: read }
                .run(&mut cut(by_row, length), totals);
            if program.guards.iter().all(|&guard| scalars[guard as usize] == 0.0) {
                run_scalar(&program.after, scalars);
                let parts = program.results.iter().map(|&place| scalars[place as usize]);
                total.add_block(0, &Jet::from_parts(chart.dimension(), parts), 1.0);
                return;
            }
        }
    }
}
