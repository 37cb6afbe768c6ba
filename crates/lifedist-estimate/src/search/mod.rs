//! From starts to an outcome: runs the local searches, tries the limiting laws, and picks the answer.

mod fate;
mod starts;

use lifedist_core::kernel::Chart;
use lifedist_core::random::{DEFAULT_SEED, stream};
use lifedist_core::{Family, Law, Sample};
use rand::RngExt;

pub(crate) use fate::Fate;

use crate::objective::{Gaps, MomentEquations, Objective};
use crate::solver::{End, Newton, Point, Run, Square, minimax, nearby_where, nelder_mead, solve};
use crate::{Estimator, Method, Result, Warning};

/// What a search found.
pub(crate) struct Outcome {
    pub parameters: Vec<f64>,
    /// The objective as the method defines it, unless there is none or it is unbounded.
    pub objective: Option<f64>,
    pub place: Place,
}

pub(crate) enum Place {
    /// The coordinates, and the inverse Hessian of a smooth objective.
    Interior(Point, Option<Square>),
    /// Why there is no optimum, and the limiting law if the family has declared it.
    Boundary(Warning, Option<Law>),
}

/// A sample with more distinct times than this is first searched in thinned form. With one start
/// the full sample still needs two steps, so thinning pays later.
const THIN_FROM: usize = 700;
const THIN_LONE_START_FROM: usize = 4000;
const THIN_GROUPS: usize = 256;

/// `guide` is the sample that the chart and the starts come from.
pub(crate) fn estimate(
    estimator: &Estimator,
    chart: &Chart,
    sample: &Sample,
    guide: &Sample,
) -> Result<Outcome> {
    let search = Search { estimator, chart, sample, guide };
    let objective = Objective::new(estimator.method(), chart, sample);
    let best = match (&objective, estimator.method()) {
        (Some(objective), _) => search.smooth(objective),
        (None, Method::Ks) => search.least_ks(),
        (None, _) => return search.by_moments(),
    };
    let as_defined = |value: f64| objective.as_ref().map_or(value, |objective| objective.as_defined(value));
    let fate = best.as_ref().map(|run| search.fate(run));
    if fate != Some(Fate::Unbounded) {
        let slack = |run: &Run| if run.is_optimum() { 1e-12 } else { 1e-8 } * (1.0 + run.value.abs());
        let bar = best.as_ref().map_or(f64::INFINITY, |run| as_defined(run.value + slack(run)));
        if let Some(limit) =
            search.best_limit().filter(|limit| limit.objective.is_some_and(|value| value <= bar))
        {
            return Ok(limit);
        }
    }
    let (run, fate) = best
        .zip(fate)
        .ok_or_else(|| estimator.not_found("no start led to a regular optimum with a finite objective"))?;
    let objective = Some(as_defined(run.value))
        .filter(|value| value.is_finite() && matches!(fate, Fate::Settled | Fate::Unfinished));
    let parameters = chart.parameters(&run.z);
    let place = match run.end {
        End::Optimum(inverse) => Place::Interior(run.z, inverse),
        _ => Place::Boundary(Warning::heading(chart, &run.earlier.0, &run.z, fate), None),
    };
    Ok(Outcome { parameters, objective, place })
}

struct Search<'a> {
    estimator: &'a Estimator,
    chart: &'a Chart,
    sample: &'a Sample,
    guide: &'a Sample,
}

impl Search<'_> {
    fn smooth(&self, objective: &Objective) -> Option<Run> {
        let (method, rows) =
            (self.estimator.method(), self.sample.exact().len() + self.sample.right_censored().len());
        let thin = (rows > THIN_FROM).then(|| self.sample.thinned(THIN_GROUPS));
        let mut starts = self
            .starts(thin.as_ref().filter(|_| std::ptr::eq(self.guide, self.sample)).unwrap_or(self.guide));
        let is_lone = starts.len() == 1;
        let first = Point::from_slice(&starts[0]);
        if !is_lone && method != Method::Mle {
            starts.splice(0..0, self.optimum_by(Method::Mle));
        }
        let sums_over_rows = matches!(
            method,
            Method::Mle | Method::Mps | Method::Cvm | Method::Ad | Method::Rad | Method::Lad
        );
        let thin = thin.filter(|_| sums_over_rows && (!is_lone || rows > THIN_LONE_START_FROM));
        if let Some(rough) = thin.as_ref().and_then(|thin| Objective::new(method, self.chart, thin)) {
            let mut runs = Vec::new();
            starts.extend(self.scanned_if_restricted(&|z| self.value(&rough, z), &first));
            self.descend(&rough, starts, &mut runs);
            starts = self.promising(runs);
        } else {
            starts.extend(self.scanned_if_restricted(&|z| self.value(objective, z), &first));
        }
        let mut runs = Vec::new();
        self.descend(objective, starts, &mut runs);
        // A bounded distance can ignore a part of a small sample, and so has several minima.
        if method == Method::Cvm && self.sample.exact().len() < 40 {
            self.descend(objective, self.starts_on_parts(), &mut runs);
        }
        let best = self.choose(&runs).cloned();
        if best.as_ref().is_some_and(|run| {
            run.is_optimum() || (!is_lone && matches!(run.end, End::Level) && run.last_stretch() >= 1.5)
        }) {
            return best;
        }
        // Before giving up on an optimum, try again from elsewhere and without derivatives.
        let value = |z: &[f64]| self.value(objective, z);
        let mut again = Vec::from_iter(nelder_mead(&value, &first, 1.0, 1e-4).map(|(z, _)| z));
        if is_lone && method != Method::Mle {
            again.extend(self.optimum_by(Method::Mle));
        }
        let mut retries = Vec::new();
        self.descend(objective, again, &mut retries);
        // A retry that only got stuck began there, and so cannot show where it was heading.
        runs.extend(retries.into_iter().filter(|run| best.is_none() || !matches!(run.end, End::Stuck)));
        self.choose(&runs).cloned()
    }

    fn value(&self, objective: &Objective, z: &[f64]) -> f64 {
        if self.chart.contains(z) { objective.jet(z).value() } else { f64::INFINITY }
    }

    fn descend(&self, objective: &Objective, starts: Vec<Point>, runs: &mut Vec<Run>) {
        let newton = Newton {
            objective: &|z| objective.jet(z),
            contains: &|z| self.chart.contains(z),
            is_promising: &|z| self.chart.model().is_regular(&self.chart.parameters(z), self.sample),
            weight: objective.weight,
        };
        for start in starts {
            let Some((z, jet)) = nearby_where(&start, |z| newton.at(z)) else { continue };
            let run = newton.run(z, jet, runs);
            if !matches!(run.end, End::Dropped) {
                runs.push(newton.confirmed(run));
            }
        }
    }

    /// Where to go on from the runs on a thinned sample: the best few distinct ends.
    fn promising(&self, mut runs: Vec<Run>) -> Vec<Point> {
        let bar = self.choose(&runs).map_or(f64::INFINITY, |best| best.value + 3.0);
        runs.retain(|run| run.value <= bar);
        runs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (optima, others): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_optimum);
        let mut starts: Vec<Point> = Vec::new();
        let mut values: Vec<f64> = Vec::new();
        for run in optima.into_iter().filter(|run| self.is_regular(run)) {
            // Equal values come from the same law under other labels.
            if values.len() < 6 && values.iter().all(|value| (value - run.value).abs() > 1e-7) {
                values.push(run.value);
                starts.push(run.z);
            }
        }
        // A run to a limit starts again further back, so that it shows its heading once more.
        starts.extend(others.into_iter().filter(|run| self.is_regular(run)).take(2).map(|run| run.earlier.0));
        starts
    }

    fn is_regular(&self, run: &Run) -> bool {
        let parameters = self.chart.parameters(&run.z);
        self.chart.dimension() == 0 || self.chart.model().is_regular(&parameters, self.sample)
    }

    /// The best regular run. An optimum wins a near tie, and beats a likelihood known to be unbounded.
    fn choose<'r>(&self, runs: &'r [Run]) -> Option<&'r Run> {
        let has_spikes = self.can_be_unbounded() && self.chart.model().description().has_unbounded_likelihood;
        let merit = |run: &Run| {
            let handicap = if run.is_optimum() { 0.0 } else { 1e-11 * (1.0 + run.value.abs()) };
            (has_spikes && run.is_still_falling(), run.value + handicap)
        };
        if let [lone] = runs {
            return self.is_regular(lone).then_some(lone);
        }
        let mut ranked: smallvec::SmallVec<[&Run; 4]> = runs.iter().collect();
        ranked.sort_by(|a, b| merit(a).0.cmp(&merit(b).0).then(merit(a).1.total_cmp(&merit(b).1)));
        ranked.into_iter().find(|run| self.is_regular(run))
    }

    fn least_ks(&self) -> Option<Run> {
        let problem = Gaps::new(self.chart, self.sample.exact());
        let descend = |start: Point| {
            nearby_where(&start, |z| minimax(&problem, &|z| self.chart.contains(z), z.into()))
                .map(|found| found.1)
        };
        let mut starts = self.starts(self.guide);
        if starts.len() > 1 {
            starts
                .extend([Method::Mle, Method::Cvm].into_iter().filter_map(|method| self.optimum_by(method)));
        }
        let distance = |z: &[f64]| {
            if self.chart.contains(z) { problem.distance(&problem.gaps.evaluate(z)) } else { f64::INFINITY }
        };
        starts.extend(self.scanned_if_restricted(&distance, &starts[0]));
        let mut runs: Vec<Run> = starts.into_iter().filter_map(descend).collect();
        // With many parameters the distance has many corners, so hop from the best to its neighbours.
        let mut rng = stream(DEFAULT_SEED, 0);
        let hops =
            if self.sample.exact().len() <= 50 { 100 } else { 15 } * self.chart.dimension().saturating_sub(3);
        runs.retain(|run| self.is_regular(run));
        for reach in [0.4, 1.0, 2.0].into_iter().cycle().take(hops) {
            let Some(best) = self.choose(&runs) else { break };
            let hop = best.z.iter().map(|z| z + rng.random_range(-reach..reach)).collect();
            runs.extend(descend(hop).filter(|run| self.is_regular(run)));
        }
        self.choose(&runs).cloned()
    }

    fn by_moments(&self) -> Result<Outcome> {
        let equations = MomentEquations::new(self.chart, self.sample.exact());
        let residuals = |z: &[f64]| equations.residuals(z);
        let mut exist = false;
        for start in self.optimum_by(Method::Mle).into_iter().chain(self.starts(self.guide)) {
            let Some((z, at_start)) = nearby_where(&start, residuals) else { continue };
            exist = true;
            let Some(z) = solve(&residuals, z, at_start) else { continue };
            let parameters = self.chart.parameters(&z);
            if self.chart.model().law_from_values(&parameters).is_ok_and(|law| equations.are_met_by(&law)) {
                return Ok(Outcome { parameters, objective: None, place: Place::Interior(z, None) });
            }
        }
        Err(self.estimator.not_found(if exist {
            "no parameters match the moments of the sample"
        } else {
            "the moments that it needs do not exist"
        }))
    }

    /// The best fit of a limiting law. With a parameter fixed, the family may not reach them.
    fn best_limit(&self) -> Option<Outcome> {
        let model = self.chart.model();
        let limits =
            model.limiting_laws().iter().filter(|_| self.chart.dimension() == model.parameters().len());
        let fits = limits.filter_map(|limit| {
            let fit = self.estimator.for_model(limit.model()).fit(self.sample).ok()?;
            Some((limit, fit.objective()?, fit))
        });
        let (limit, objective, fit) = fits.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let parameters =
            limit.approach(fit.values()).into_iter().map(|value| value.clamp(f64::MIN, f64::MAX)).collect();
        let place = Place::Boundary(Warning::limit(limit, fit.law()), Some(fit.law().clone()));
        Some(Outcome { parameters, objective: Some(objective), place })
    }
}
