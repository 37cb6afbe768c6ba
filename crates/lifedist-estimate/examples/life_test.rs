//! A life test that stopped at 500 hours: NIST/SEMATECH e-Handbook, section 8.4.1.3.

use lifedist_core::{Row, Sample};
use lifedist_estimate::{Criterion, Estimator, Quantity, Result, compare};

fn main() -> Result<()> {
    let failures = [54., 187., 216., 240., 244., 335., 361., 373., 375., 386.].map(Row::failure);
    let sample = Sample::new(failures.into_iter().chain([Row::survivor(500.0).with_count(10)]))?;
    let estimators = Vec::from_iter(lifedist_models::shortlist(&sample).iter().map(Estimator::new));
    for fit in compare(&estimators, &sample, Criterion::Aicc)?.fits {
        let b10 = fit.profile_interval(Quantity::Life(0.1), 0.9)?;
        println!("{fit}\n  B10 {:.0}, from {:.0} to {:.0}", b10.estimate, b10.lower, b10.upper);
    }
    Ok(())
}
