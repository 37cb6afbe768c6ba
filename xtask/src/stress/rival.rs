//! A many-start search that shares neither the objectives nor the solvers of the estimators.
//!
//! Its objectives are the textbook formulas on plain doubles, and its solver is argmin's simplex.

use argmin::core::{CostFunction, Executor};
use argmin::solver::neldermead::NelderMead;
use lifedist_core::kernel::Chart;
use lifedist_core::random::Stream;
use lifedist_core::{Family, Law, Lifetime, Sample, Tails};
use lifedist_estimate::{Fit, Method, Status};
use nalgebra::DVector;
use rand::RngExt;

/// The method's objective. `None` where it is not finite.
fn objective(method: Method, law: &Law, sample: &Sample) -> Option<f64> {
    let tails = |t: f64| law.ln_tails(t).ok();
    let times = || sample.exact().iter().flat_map(|(t, count)| std::iter::repeat_n(t, count as usize));
    let n = sample.size() as f64;
    let over_ranks = |term: &dyn Fn(f64, f64) -> Option<f64>| {
        times().zip(1..).map(|(t, i)| term(t, f64::from(i))).sum::<Option<f64>>()
    };
    let value = match method {
        Method::Mle => -(sample.rows().map(|row| {
            let (lower, upper) = row.lifetime.bounds();
            let ln = if let Lifetime::Exact(t) = row.lifetime {
                law.ln_pdf(t).ok()?
            } else {
                tails(lower)?.ln_between(tails(upper)?)
            };
            // Huge terms would cancel to noise, which a simplex would take for a gain.
            let entered = row
                .entry
                .map_or(Some(0.0), |entry| tails(entry).map(|tails| tails.ln_sf))
                .filter(|ln| *ln > -1e6)?;
            Some(row.count as f64 * (ln - entered))
        }))
        .sum::<Option<f64>>()?,
        Method::Mps => {
            let (mut sum, mut previous) = (0.0, (f64::NAN, Tails::below_support()));
            for t in times().chain([f64::INFINITY]) {
                let here = tails(t)?;
                sum += if t == previous.0 { law.ln_pdf(t).ok()? } else { previous.1.ln_between(here) };
                previous = (t, here);
            }
            -(sum
                + sample
                    .right_censored()
                    .iter()
                    .map(|(t, count)| Some(count * tails(t)?.ln_sf))
                    .sum::<Option<f64>>()?)
        }
        Method::Cvm => {
            1.0 / (12.0 * n) + over_ranks(&|t, i| Some((tails(t)?.cdf() - (i - 0.5) / n).powi(2)))?
        }
        Method::Ad => {
            -n - over_ranks(&|t, i| {
                tails(t).map(|at| (2.0 * i - 1.0) * at.ln_cdf + (2.0 * (n - i) + 1.0) * at.ln_sf)
            })? / n
        }
        Method::Rad => {
            n / 2.0
                - over_ranks(&|t, i| {
                    tails(t).map(|at| 2.0 * at.cdf() + (2.0 * (n - i) + 1.0) / n * at.ln_sf)
                })?
        }
        Method::Lad => {
            -1.5 * n
                + over_ranks(&|t, i| tails(t).map(|at| 2.0 * at.cdf() - (2.0 * i - 1.0) / n * at.ln_cdf))?
        }
        Method::Ks => times().zip(1..).try_fold(0.0_f64, |worst, (t, i)| {
            Some(worst.max((tails(t)?.cdf() - (f64::from(i) - 0.5) / n).abs() + 0.5 / n))
        })?,
        Method::Percentile => {
            let quantiles =
                law.times_at((1..=sample.size()).map(|i| Tails::from_cdf(i as f64 / (n + 1.0)))).ok()?;
            times().zip(quantiles).map(|(t, quantile)| (t - quantile).powi(2)).sum::<f64>().ln()
        }
        Method::RankX | Method::RankY => {
            let paper = law.model().description().paper()?;
            let residual = |t: f64, p: f64| match method {
                Method::RankX => Some(paper.time_axis(t) - paper.time_axis(law.quantile(p).ok()?)),
                _ => Some(paper.probability_axis(tails(t)?) - paper.probability_axis(Tails::from_cdf(p))),
            };
            let points = sample.ranked_failures().flat_map(|at| {
                (1..=at.count as u32).map(move |nth| (at.time, at.plotting_position(f64::from(nth))))
            });
            let (squares, size) =
                points.map(|(t, p)| residual(t, p)).try_fold((0.0, 0.0), |sum, residual| {
                    Some((sum.0 + residual?.powi(2), sum.1 + residual?.abs()))
                })?;
            // An exact line leaves only rounding, whose logarithm means nothing.
            (squares + 1e-12 * size * size)
                .max(
                    1e-14
                        * if method == Method::RankX && !paper.has_log_time() {
                            sample.range().1.powi(2)
                        } else {
                            1.0
                        },
                )
                .ln()
        }
        _ => return None,
    };
    value.is_finite().then_some(value)
}

/// How far a fit is from the equations that define it, for the methods that minimise nothing.
fn misfit(fit: &Fit) -> Option<f64> {
    let (law, times) = (fit.law(), fit.sample().exact());
    let of_moment = |order: u32| {
        let mean_of = |power: &dyn Fn(f64) -> f64| {
            times.iter().map(|(t, count)| count * power(t).powi(order as i32)).sum::<f64>() / times.total()
        };
        Some((law.moment(order).ok()? - mean_of(&|t| t)).abs() / mean_of(&f64::abs))
    };
    let orders = if fit.method() == Method::Moments { fit.free_parameters() as u32 } else { 1 };
    (1..=orders).map(of_moment).sum()
}

struct Cost<'a>(&'a dyn Fn(&[f64]) -> f64);

impl CostFunction for Cost<'_> {
    type Param = DVector<f64>;
    type Output = f64;

    fn cost(&self, z: &DVector<f64>) -> anyhow::Result<f64> {
        Ok((self.0)(z.as_slice()))
    }
}

fn simplex(
    cost: &dyn Fn(&[f64]) -> f64,
    start: &[f64],
    size: f64,
    tolerance: f64,
) -> Option<(Vec<f64>, f64)> {
    let corner = |k: usize| DVector::from_fn(start.len(), |i, _| start[i] + size * f64::from(i == k));
    let solver =
        NelderMead::new((0..=start.len()).map(corner).collect()).with_sd_tolerance(tolerance).ok()?;
    let state = Executor::new(Cost(cost), solver)
        .configure(|state| state.max_iters(60 * start.len().pow(2) as u64))
        .run()
        .ok()?
        .state;
    Some((state.best_param?.as_slice().into(), state.best_cost))
}

const REFUSED: f64 = 1e100;
const MARGIN: f64 = 1e-6;

/// A description of a clearly better answer than `fit`, if the search finds one.
pub fn better_than(fit: &Fit, truth: &Law, rng: &mut Stream) -> Option<String> {
    let (model, method, sample) = (fit.model(), fit.method(), fit.sample());
    if matches!(method, Method::Moments | Method::GammaExpertise) {
        let misfit = misfit(fit).unwrap_or(f64::INFINITY);
        return (misfit > MARGIN).then(|| format!("moments that are off by {misfit:e}"));
    }
    // These objectives allow a threshold past the first failures, so the chart must too.
    let skipped = if matches!(method, Method::Cvm | Method::Rad | Method::Ks | Method::Percentile) {
        sample.exact().len() / 4
    } else {
        0
    };
    let chart = Chart::unconstrained(
        model,
        &fit.estimator().fixed(),
        &Sample::new(sample.rows().skip(skipped)).ok()?,
    );
    let cost = |z: &[f64]| {
        let law = model.law_from_values(&chart.parameters(z)).ok().filter(|_| chart.contains(z));
        law.and_then(|law| objective(method, &law, sample)).unwrap_or(REFUSED)
    };
    let is_converged = fit.status() == Status::Converged;
    let bar = if fit.objective().is_some() {
        objective(method, fit.law(), sample).unwrap_or(REFUSED)
    } else {
        REFUSED
    } - MARGIN;
    // Where spikes are known, or the fit is flagged anyway, only a regular local optimum counts.
    let must_be_optimum = !is_converged
        || (model.description().has_unbounded_likelihood() && matches!(method, Method::Mle | Method::Mps));
    let centres = [chart.coordinates(truth.values()), chart.coordinates(fit.values())];
    let starts = if sample.size() > 200 { 2 } else { 6 } * chart.dimension();
    (0..starts).find_map(|k| {
        let (centre, reach) = (
            &centres[usize::from(k % 3 == 1 && is_converged)],
            if k < 2 { 0.0 } else { 0.7 * (k % 4 + 1) as f64 },
        );
        let mut z: Vec<f64> = centre.iter().map(|z| z + reach * rng.random_range(-1.0..1.0)).collect();
        z = simplex(&cost, &z, 0.3, 1e-5)?.0;
        let (z, value) = simplex(&cost, &z, 0.02, 1e-8)?;
        // A simplex can stall at a corner on its way into a spike, so it is followed to its end first.
        let restarts =
            if value < bar && method == Method::Ks && model.description().has_unbounded_likelihood() {
                60
            } else {
                0
            };
        let (z, value) = (0..restarts)
            .try_fold((z, value), |(z, _), _| simplex(&cost, &z, rng.random_range(-0.3..0.3), 1e-10))?;
        let parameters = chart.parameters(&z);
        let counts = value < bar
            && model.is_regular(&parameters, sample)
            && (!must_be_optimum || is_optimum(&cost, &z, value));
        counts.then(|| format!("{parameters:?}, better by {:e}", bar + MARGIN - value))
    })
}

/// Whether searches from a little way off all come back, and the objective rises all around.
fn is_optimum(cost: &dyn Fn(&[f64]) -> f64, z: &[f64], value: f64) -> bool {
    let comes_back = |(axis, step): (usize, f64)| {
        let mut start = z.to_vec();
        start[axis] += step;
        let is_walled = cost(&start) == REFUSED;
        let end = (0..3).try_fold((start, 0.0), |(from, _), _| simplex(cost, &from, 0.01, 1e-13));
        !is_walled
            && end.is_some_and(|(end, least)| {
                least > value - MARGIN && end.iter().zip(z).all(|(a, b)| (a - b).abs() < 0.01)
            })
    };
    z.iter().all(|z| z.abs() < 25.0)
        && (0..z.len()).flat_map(|axis| [(axis, 0.03), (axis, -0.03)]).all(comes_back)
}
