//! A formula at many points of a chart at once, without derivatives. The lanes hold laws, not rows.

use super::chart::{FRAME_INPUTS, Frame};
use super::lanes::WIDTH;
use super::machine::{Columns, Job, run_scalar};
use super::program::Program;
use super::schedule::{Request, schedule};
use super::table::cut;
use super::{Chart, Formulas, Symbol, symbol};
use crate::Real;

/// `RESULTS` formulas in the parameters of a law and `CONSTANTS` numbers that all laws share.
///
/// Its value is the key under which its program is kept, so it should take only a few values.
pub trait PointTerm<const CONSTANTS: usize, const RESULTS: usize>:
    Copy + PartialEq + Send + Sync + 'static
{
    /// The formulas.
    fn formulas<R: Real>(&self, law: Formulas<R>, constants: [R; CONSTANTS]) -> [R; RESULTS];
}

/// Points of a chart, as a column for each coordinate.
#[derive(Debug)]
pub struct Points<'a> {
    chart: &'a Chart,
    count: usize,
    columns: Vec<[f64; WIDTH]>,
}

type Recorder<'a> = dyn Fn(Formulas<Symbol>, &[Symbol]) -> Vec<Symbol> + 'a;

impl Chart {
    /// `count` points, of which `coordinate` takes the place and an axis.
    pub fn points(&self, count: usize, coordinate: impl Fn(usize, usize) -> f64) -> Points<'_> {
        let groups = count.div_ceil(WIDTH);
        let mut columns = vec![[0.0; WIDTH]; self.dimension() * groups];
        for (axis, column) in columns.as_flattened_mut().chunks_exact_mut((groups * WIDTH).max(1)).enumerate()
        {
            let (real, padding) = column.split_at_mut(count);
            real.iter_mut().enumerate().for_each(|(place, entry)| *entry = coordinate(place, axis));
            padding.fill(real[count - 1]);
        }
        Points { chart: self, count, columns }
    }

    fn compile_at_points(&self, constants: usize, formulas: &Recorder) -> Program {
        let (columns, constants_from) = (self.dimension(), self.fixed.len() + FRAME_INPUTS);
        let (graph, results) = symbol::record(|| {
            let inputs = Vec::from_iter((0..constants_from + constants).map(Symbol::input));
            let frame = Frame::from_inputs(std::array::from_fn(|i| inputs[self.fixed.len() + i]));
            let z = Vec::from_iter((0..columns).map(Symbol::column));
            let parameters = self.layout.parameters(&self.model, &z, &inputs[..self.fixed.len()], frame);
            formulas(Formulas::new(&self.model, &parameters), &inputs[constants_from..])
        });
        // Among many laws some need a far tail, so there is no shorter program to try first.
        let (inputs, by_row) =
            (constants_from + constants, &Vec::from_iter(results.iter().map(|result| result.0)));
        schedule(&graph, &Request { inputs, columns, scalars: &[], by_row, guards: &[], prepares: false })
    }
}

impl Points<'_> {
    /// The first result of `term` at every point, then the second, and so on.
    pub fn evaluate<const C: usize, const N: usize>(
        &self,
        term: impl PointTerm<C, N>,
        constants: [f64; C],
    ) -> Vec<f64> {
        let formulas = |law: Formulas<Symbol>, given: &[Symbol]| {
            term.formulas(law, std::array::from_fn(|i| given[i])).into()
        };
        let chart = self.chart;
        self.run(
            chart.model.cache().get((term, chart.layout, [C, N]), || chart.compile_at_points(C, &formulas)),
            &constants,
        )
    }

    fn run(&self, program: &Program, constants: &[f64]) -> Vec<f64> {
        let (mut scalars, mut output) =
            (program.scalars.clone(), vec![f64::NAN; program.body.stores * self.count]);
        self.chart.set_inputs(&mut scalars, 0, constants);
        run_scalar(&program.before, &mut scalars);
        let groups = self.count.div_ceil(WIDTH);
        let columns =
            Columns { borrowed: &[], from: 0, own: &self.columns, groups, weights: None, ones: None };
        Job { pass: &program.body, set: self.chart.set, columns, scalars: &scalars }
            .run(&mut cut(&mut output, self.count), &mut []);
        output
    }
}
