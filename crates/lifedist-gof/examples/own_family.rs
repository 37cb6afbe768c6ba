//! A law from outside lifedist gets every estimator and test from its formulas alone.
//!
//! Run it with `cargo run -p lifedist-gof --example own_family`.

use lifedist_core::random::stream;
use lifedist_core::{Description, Family, Model, Real, Sample, Sketch, Support, Tails, unpack};
use lifedist_estimate::{Estimator, Method, Quantity, Replicates};
use lifedist_gof::Tester;

/// The fatigue life of Birnbaum and Saunders (1969).
struct FatigueLife;

fn score<R: Real>(p: &[R], t: R) -> R {
    let [shape, scale] = unpack(p);
    ((t / scale).sqrt() - (scale / t).sqrt()) / shape
}

impl Family for FatigueLife {
    fn describe(&self) -> Description {
        Description::new("fatigue-life", Support::Positive).with_positive(["shape", "scale"])
    }

    fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
        let ([shape, scale], z) = (unpack(p), score(p, t));
        let slope = ((t / scale).sqrt() + (scale / t).sqrt()) / (shape * t * 2.0);
        slope.ln() - (z * z + std::f64::consts::TAU.ln()) * 0.5
    }

    fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
        Tails::normal(score(p, t))
    }

    fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
        vec![vec![1.0, data.anchor().0]]
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::new(FatigueLife);
    let truth = model.law([("shape", 0.5), ("scale", 1000.0)])?;
    truth.check_formulas()?;
    let sample = Sample::complete(truth.draw_many(200, &mut stream(1, 0))?)?;

    for &method in Method::ALL.iter().filter(|method| method.applies_to(&model)) {
        let fit = Estimator::new(&model).with_method(method).fit(&sample)?;
        println!("{fit}");
        assert!((fit.parameter("scale")? / 1000.0 - 1.0).abs() < 0.15);
    }

    let fit = Estimator::new(&model).fit(&sample)?;
    let b10 = fit.profile_interval(Quantity::Life(0.1), 0.95)?;
    println!("\nB10 life {:.0}, from {:.0} to {:.0}\n", b10.estimate, b10.lower, b10.upper);

    let report = Tester::new().with_bootstrap(Replicates::new(199)).run(&fit)?;
    for outcome in &report.outcomes {
        let p = outcome.conservative_p_value().ok_or("a test has no p-value")?;
        println!("{:<10} {:>8.4}   p = {p:.3}", outcome.test, outcome.statistic);
    }
    println!("{}", report.verdict(0.05)?);
    assert!(report.skipped.is_empty());
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
