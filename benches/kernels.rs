//! The log-likelihood with its gradient and Hessian, on SIMD lanes and on scalars, for every family.

use lifedist_benches::{Variant, compare, criterion};
use lifedist_core::Sample;
use lifedist_core::kernel::{Chart, InstructionSet, Logarithm};
use lifedist_core::random::stream;
use lifedist_estimate::Estimator;

/// The sums behind the Weibull value, gradient and Hessian, derived by hand from ln t.
fn weibull_by_hand(shape: f64, scale: f64, ln_times: &[f64]) -> f64 {
    let ln_scale = scale.ln();
    let sums = ln_times.iter().fold([0.0; 4], |[a, b, c, d], ln_t| {
        let w = shape * (ln_t - ln_scale);
        let hazard = w.exp();
        [a + w, b + hazard, c + hazard * w, d + hazard * w * w]
    });
    sums.iter().sum()
}

/// The same for `uge`, from t / (1 - t).
fn uge_by_hand(lambda: f64, odds: &[f64]) -> f64 {
    let sums = odds.iter().fold([0.0; 3], |[a, b, c], y| {
        let z = lambda * y;
        let cdf = -(-z).exp_m1();
        let slope = z * (1.0 - cdf) / cdf;
        [a + cdf.ln(), b + slope, c + slope * (1.0 - z - slope)]
    });
    sums.iter().sum()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = criterion();
    let sample =
        Sample::complete(lifedist_models::parse_law("beta:a=2,b=3")?.draw_many(1000, &mut stream(1, 0))?)?;
    let (times, counts) = (sample.exact().times(), sample.exact().counts());
    let (ln_times, odds): (Vec<f64>, Vec<f64>) = times.iter().map(|t| (t.ln(), t / (1.0 - t))).unzip();
    for model in lifedist_models::all() {
        let estimator = Estimator::new(&model);
        let p = estimator.fit(&sample)?.values().to_vec();
        let charts = [InstructionSet::Detected, InstructionSet::Scalar]
            .map(|set| Chart::unconstrained(&model, &estimator.fixed(), &sample).with_instruction_set(set));
        let z = charts[0].coordinates(&p);
        let [on_lanes, on_scalars] =
            charts.each_ref().map(|chart| chart.sum(Logarithm::Density, [times.into()], counts.into()));
        let variants: [Variant; 2] =
            [("simd", &|| on_lanes.jet(&z).value()), ("scalar", &|| on_scalars.jet(&z).value())];
        let by_hand: &[Variant] = match model.name() {
            "weibull" => {
                &[("hand-derived scalar", &|| weibull_by_hand(p[0], p[1], std::hint::black_box(&ln_times)))]
            }
            "uge" => &[("hand-derived scalar", &|| uge_by_hand(p[1], std::hint::black_box(&odds)))],
            _ => &[],
        };
        compare(&mut criterion, model.name(), &[&variants, by_hand].concat());
    }
    criterion.final_summary();
    Ok(())
}
