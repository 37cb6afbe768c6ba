//! Are three pumps wearing out, and how many repairs will the next 1000 hours bring?

use lifedist_process::{Fit, History, Replicates, Result, Test, equal_shapes};

fn main() -> Result<()> {
    // Made-up ages at failure, in hours.
    let pumps = [
        History::time_truncated([1150.0, 2300.0, 2950.0, 3400.0, 3720.0, 3910.0], 4000.0)?,
        History::time_truncated([1600.0, 2450.0, 2800.0, 3350.0], 3500.0)?,
        History::time_truncated([], 900.0)?,
    ];
    let fit = Fit::new(&pumps)?;
    let next_1000_hours = pumps.iter().map(|pump| (pump.end(), pump.end() + 1000.0));
    let results = [
        ("beta", fit.beta_interval(fit.default_beta_interval(), 0.95)?),
        ("MTBF at 4000 hours", fit.mtbf_interval(4000.0, 0.95)?),
        ("repairs in the next 1000 hours", fit.failures_in(next_1000_hours, 0.95)?),
        ("hours to the next repair", fit.time_to_next_failure(pumps.iter().map(History::end), 0.95)?),
    ];
    for (name, interval) in results {
        println!("{name}: {:.2} (95%: {:.2} to {:.2})", interval.estimate, interval.lower, interval.upper);
    }
    for test in Test::ALL {
        match test.run(&pumps, &Replicates::default()) {
            Ok(result) => println!("{test}: p = {:.3}", result.p_value),
            Err(reason) => println!("{test}: skipped, {reason}"),
        }
    }
    println!("equal shapes: p = {:.3}", equal_shapes(&pumps, &Replicates::default())?.p_value);
    Ok(())
}
