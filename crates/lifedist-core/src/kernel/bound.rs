//! Programs together with their data.

use std::cell::RefCell;

use super::machine::run_scalar;
use super::program::Program;
use super::table::{Prepared, Table};
use super::{Chart, Jet, set_coordinates};

/// A program with all that does not change from one evaluation to the next.
#[derive(Debug)]
struct PreparedProgram {
    scalars: Vec<f64>,
    prepared: Option<Prepared>,
}

#[derive(Debug)]
pub(super) struct Bound<'a> {
    chart: &'a Chart,
    table: Table<'a>,
    /// The program for ordinary rows, then the whole one, each prepared when it is first needed.
    programs: [(&'a Program, RefCell<Option<PreparedProgram>>); 2],
}

impl<'a> Bound<'a> {
    #[inline]
    pub fn new(chart: &'a Chart, table: Table<'a>, [ordinary, whole]: &'a [Program; 2]) -> Self {
        Self { chart, table, programs: [(ordinary, RefCell::new(None)), (whole, RefCell::new(None))] }
    }

    fn ready(&self, program: &Program) -> PreparedProgram {
        let mut scalars = program.scalars.clone();
        self.chart.set_inputs(&mut scalars, self.chart.dimension(), &[]);
        PreparedProgram { scalars, prepared: None }
    }

    /// Fills `output` with the results for each row, and adds the others to `results`.
    #[inline]
    fn evaluate(&self, z: &[f64], output: &mut [f64], results: &mut [f64]) {
        for (program, ready) in &self.programs {
            let ready = &mut *ready.borrow_mut();
            // After a search on a thinned sample, a huge sum is often evaluated only once. So the first
            // evaluation does not store the columns that depend on the data alone.
            let keeps_nothing = ready.is_none() && output.is_empty() && self.table.is_huge();
            let PreparedProgram { scalars, prepared } = ready.get_or_insert_with(|| self.ready(program));
            set_coordinates(&mut scalars[..self.chart.dimension()], z);
            run_scalar(&program.before, scalars);
            if keeps_nothing {
                self.table.prepare_and_run([&program.prepare, &program.body], scalars);
            } else {
                let prepared = prepared.get_or_insert_with(|| self.table.prepare(&program.prepare, scalars));
                self.table.run(&program.body, prepared, scalars, output);
            }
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

    /// The work of one evaluation, in units of roughly a nanosecond. No clock is read.
    pub fn work(&self) -> f64 {
        self.0.programs[0].0.work(self.0.table.rows)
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
        let mut output = vec![f64::NAN; (1 + self.0.chart.dimension()) * self.0.table.rows];
        self.0.evaluate(z, &mut output, &mut []);
        output
    }
}
