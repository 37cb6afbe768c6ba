//! Programs together with their data.

use std::cell::{OnceCell, RefCell};

use super::machine::run_scalar;
use super::program::Program;
use super::table::{Prepared, Table};
use super::{Chart, Jet, set_coordinates};

/// A program with all that does not change from one evaluation to the next.
#[derive(Debug)]
struct Ready {
    scalars: RefCell<Vec<f64>>,
    prepared: Prepared,
}

#[derive(Debug)]
pub(super) struct Bound<'a> {
    chart: &'a Chart,
    table: Table<'a>,
    /// The program for ordinary rows, then the whole one, each prepared when it is first needed.
    programs: [(&'a Program, OnceCell<Ready>); 2],
}

impl<'a> Bound<'a> {
    #[inline]
    pub fn new(chart: &'a Chart, table: Table<'a>, [ordinary, whole]: &'a [Program; 2]) -> Self {
        Self { chart, table, programs: [(ordinary, OnceCell::new()), (whole, OnceCell::new())] }
    }

    fn prepare(&self, program: &Program) -> Ready {
        let mut scalars = program.scalars.clone();
        self.chart.set_inputs(&mut scalars, self.chart.dimension(), &[]);
        Ready { prepared: self.table.prepare(&program.prepare, &mut scalars), scalars: RefCell::new(scalars) }
    }

    /// Fills `output` with the results for each row, and adds the others to `results`.
    #[inline]
    fn evaluate(&self, z: &[f64], output: &mut [f64], results: &mut [f64]) {
        for (program, ready) in &self.programs {
            let ready = ready.get_or_init(|| self.prepare(program));
            let scalars = &mut ready.scalars.borrow_mut()[..];
            set_coordinates(&mut scalars[..self.chart.dimension()], z);
            run_scalar(&program.before, scalars);
            self.table.run(&program.body, &ready.prepared, scalars, output);
            if program.guards.iter().all(|&guard| scalars[guard as usize] == 0.0) {
                run_scalar(&program.after, scalars);
                results
                    .iter_mut()
                    .zip(&program.results)
                    .for_each(|(sum, &place)| *sum += scalars[place as usize]);
                return;
            }
        }
    }
}

/// A sum over rows with weights that are not negative, as a function of the coordinates of a chart.
#[derive(Debug)]
pub struct Sum<'a>(pub(super) Bound<'a>);

impl Sum<'_> {
    /// The sum at `z`. Large samples use all threads, with the same result as one.
    pub fn jet(&self, z: &[f64]) -> Jet {
        let mut jet = Jet::constant(0.0, self.0.chart.dimension());
        self.add_to(&mut jet, z);
        jet
    }

    /// Adds the sum at `z` to `total`.
    pub fn add_to(&self, total: &mut Jet, z: &[f64]) {
        self.0.evaluate(z, &mut [], total.parts_mut());
    }
}

/// A term for each row, as a function of the coordinates of a chart.
#[derive(Debug)]
pub struct Rows<'a>(pub(super) Bound<'a>);

impl Rows<'_> {
    /// The values of all rows at `z`, then their derivatives in the first coordinate, and so on.
    pub fn evaluate(&self, z: &[f64]) -> Vec<f64> {
        let mut output = vec![0.0; (1 + self.0.chart.dimension()) * self.0.table.rows];
        self.0.evaluate(z, &mut output, &mut []);
        output
    }
}
