//! The fit of all modes, as an optimum that every kind of interval applies to.

use lifedist_core::internal::quoted;
use lifedist_core::kernel::{Chart, Jet, ScaledParameter};
use lifedist_core::rand::RngExt;
use lifedist_core::random::Stream;
use lifedist_core::{Law, Model};
use lifedist_estimate::interval::{Link, Linked, Maximum, NegativeLoglik, Optimum, Square};
use lifedist_estimate::{Design, Estimator, Fit, Method, Status, StoppedAt};
use lifedist_models::generators;

use super::derivatives::{Charts, Derivatives, ln};
use super::likelihood::Terms;
use super::sample::{ModeSample, is_survivor};
use super::series::{Panels, Series};
use crate::error::{Error, Result};

type Estimated<T> = lifedist_estimate::Result<T>;

/// How many times the work of one law's calibration the modes may take, since they have many more figures.
const WORK_OF_MODES: f64 = 4.0;

/// Something to estimate. The first field of a life, a reliability or a mean is the mode that is removed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// The mode, and the place of the parameter in its model.
    Parameter(usize, usize),
    Life(Option<usize>, f64),
    Reliability(Option<usize>, f64),
    Mean(Option<usize>),
    /// The share that fails by this mode up to this age.
    Incidence(usize, f64),
}

pub struct JointFit {
    pub data: ModeSample,
    /// The fit of each mode alone. If the modes are coupled, these are only the start.
    pub fits: Vec<Fit>,
    pub laws: Vec<Law>,
    pub charts: Charts,
    terms: Terms,
    z: Vec<f64>,
    pub loglik: f64,
    covariance: Option<Square>,
}

/// How the data were observed, and the law of a unit to draw them from.
pub struct Observation {
    design: Design,
    unit: Law,
    breaks: Vec<f64>,
}

impl JointFit {
    pub fn new(data: ModeSample, estimators: &[Estimator]) -> Result<Self> {
        let is_coupled = data.is_coupled();
        let fit_of = |(own, estimator): (usize, &Estimator)| {
            let middle = |(from, to): (f64, f64)| {
                if from.is_finite() { from.midpoint(to) } else { to - 0.5 * to.abs() }
            };
            let sample =
                data.seen_by(|mode, _| mode == Some(own), middle).ok_or(lifedist_core::Error::EmptySample)?;
            let cause = match estimator.fit(&sample) {
                Ok(fit) if fit.status() == Status::Converged || fit.has_law() && !is_coupled => {
                    return Ok(fit);
                }
                Ok(fit) => fit.warnings().first().map(ToString::to_string).unwrap_or_default(),
                Err(error @ lifedist_estimate::Error::Core(_)) => return Err(error.into()),
                Err(error) => error.to_string(),
            };
            let name = &data.names[own];
            Err(Error::Unsuitable(format!(
                "mode {} has no {} fit ({cause}); give it another law or assume a shape, as in --model-of '{name}=weibull:shape=2'",
                quoted(name),
                estimator.model()
            )))
        };
        let fits = estimators.iter().enumerate().map(fit_of).collect::<Result<Vec<Fit>>>()?;
        // A mode at a boundary has no coordinates, and is held at its limiting law.
        let chart =
            |fit: &Fit| fit.optimum().map_or_else(|| Chart::at(fit.law()), |(chart, _)| chart.clone());
        let (charts, terms) = (Charts::new(fits.iter().map(chart).collect()), Terms::new(&data));
        let start = Vec::from_iter(fits.iter().filter_map(Fit::optimum).flat_map(|(_, z)| z.iter().copied()));

        let (z, loglik, covariance) = if is_coupled && !start.is_empty() {
            let found =
                Maximum::near(&terms.likelihood(&charts), &start).filter(|found| found.covariance.is_some());
            found.map(|found| (found.z, found.loglik, found.covariance)).ok_or_else(|| {
                Error::Unsuitable(
                    "the modes have no joint optimum; assume a shape for the rarer ones with --model-of"
                        .into(),
                )
            })?
        } else {
            let jet = terms.likelihood(&charts).jet(&start);
            let has_bounds = !start.is_empty() && fits.iter().all(|fit| fit.status() == Status::Converged);
            let own: Option<f64> = fits.iter().map(Fit::loglik).sum();
            (
                start,
                own.filter(|_| !is_coupled).unwrap_or(-jet.value()),
                has_bounds.then(|| Square::inverse_hessian(&jet)),
            )
        };
        let laws = charts.laws(&z).ok_or(lifedist_core::Error::Inaccurate("the law of a mode"))?;
        Ok(Self { data, fits, laws, charts, terms, z, loglik, covariance })
    }

    pub fn estimate(&self, quantity: Quantity) -> f64 {
        value_under(&self.laws, quantity)
    }

    /// A function of the series without a mode, at any coordinates.
    fn of_series<'a>(
        &'a self,
        without: Option<usize>,
        function: impl Fn(Derivatives, f64) -> Option<Jet> + Sync + 'a,
    ) -> impl Fn(&[f64], f64) -> Option<Jet> + Sync + 'a {
        move |z, unit| {
            let laws = self.charts.laws(z)?;
            function(Derivatives { charts: &self.charts, z, series: Series { laws: &laws, without } }, unit)
        }
    }

    fn linked_about(&self, quantity: Quantity, estimate: f64) -> Linked<'_> {
        let is_positive =
            |without| Series { laws: &self.laws, without }.modes().all(|(_, law)| law.ends().0 >= 0.0);
        let of_times = |without| if is_positive(without) { Link::LogFrom(0.0) } else { Link::Identity };
        // This sets the unit of a time whose estimate is infinite.
        let typical = self.data.sample.range().1;
        match quantity {
            Quantity::Parameter(mode, index) if self.charts.each[mode].is_free(index) => {
                let chart = &self.charts.each[mode];
                Linked::new(
                    estimate,
                    Link::within(chart.model().parameters()[index].range()),
                    move |z, unit| {
                        let mut jet = Jet::constant(0.0, z.len());
                        self.charts.add(
                            &mut jet,
                            mode,
                            &chart.jet(ScaledParameter(index), self.charts.own(mode, z), [unit]),
                        );
                        Some(jet)
                    },
                )
            }
            Quantity::Life(without, p) => {
                let life = Linked::new(
                    estimate,
                    of_times(without),
                    self.of_series(without, move |at, unit| at.life(p, unit)),
                );
                let series = Series { laws: &self.laws, without };
                if !series.modes().all(|(_, law)| law.may_never_fail()) {
                    return life;
                }
                // The life is infinite unless the cumulative hazard reaches that of the share p in the end.
                let last = move |series: Series| series.breaks().last().copied().unwrap_or(typical);
                let in_the_end = self.of_series(without, move |at, unit| {
                    let mut hazard = at.cumulative_hazard(last(at.series));
                    hazard *= unit.recip();
                    Some(hazard)
                });
                let in_the_end = Linked::new(-series.ln_sf(last(series)), Link::LogFrom(0.0), in_the_end);
                life.with_pole(typical).with_pole_at(in_the_end, -(-p).ln_1p())
            }
            Quantity::Reliability(without, t)
                if (Series { laws: &self.laws, without }).ln_sf(t).is_normal() =>
            {
                Linked::new(
                    estimate,
                    Link::LogLog,
                    self.of_series(without, move |at, _| Some(ln(at.cumulative_hazard(t)))),
                )
            }
            Quantity::Mean(without) if estimate.is_finite() || !self.is_limited() => Linked::new(
                estimate,
                of_times(without),
                self.of_series(without, |at, unit| at.mean(Panels::Fine, unit)),
            )
            .with_pole(typical),
            Quantity::Incidence(mode, t) if estimate > 0.0 && estimate < 1.0 => {
                let share = move |at: Derivatives, _| {
                    Some(at.incidence(&at.series.breaks(), mode, (f64::NEG_INFINITY, t)))
                };
                Linked::new(estimate, Link::Logit, self.of_series(None, share))
            }
            _ => Linked::constant(estimate),
        }
    }

    fn is_limited(&self) -> bool {
        self.laws.iter().any(Law::may_never_fail)
    }

    /// The law of the life of a unit.
    pub fn unit(&self) -> lifedist_core::Result<Law> {
        let models = self.laws.iter().map(|law| law.model().clone());
        let series = models.reduce(|first, second| Model::new(generators::Series::new(first, second)));
        let values = Vec::from_iter(self.laws.iter().flat_map(|law| law.values().iter().copied()));
        series.ok_or(lifedist_core::Error::EmptySample)?.law_from_values(&values)
    }

    /// The work of one replicate of a calibration. It is nanoseconds over `WORK_OF_MODES`, so that
    /// modes get that many times the usual budget.
    pub fn work(&self) -> f64 {
        /// One function of one mode at one age with its derivatives, and the nodes that a mode adds to a mean.
        const JET: f64 = 150.0;
        const NODES: f64 = 25.0;
        const EVALUATIONS: f64 = 8.0;
        /// Drawing one row for one mode, and how many times as slow a law from text is.
        const DRAW: f64 = 1500.0;
        const OF_TEXT: f64 = 5.0;
        let (sample, modes, size) = (&self.data.sample, self.laws.len() as f64, self.z.len() as f64);
        let rows = sample.failures() as f64
            + (sample.right_censored().len() + sample.entries().len()).min(100) as f64;
        let nodes = self.terms.coupling.iter().map(|(mode, row)| match (mode, row.lifetime.bounds()) {
            (None, _) => 2.0,
            (_, (from, _)) => {
                if from > 0.0 {
                    12.0
                } else {
                    2.0 * NODES
                }
            }
        });
        // Arithmetic on a jet grows with the square of the coordinates.
        let of_node = modes * JET + 2.0 * size * size;
        let evaluation = modes * (10.0 * rows + 1000.0) + size.powi(3) + nodes.sum::<f64>() * of_node;
        let (quantities, means) = (size + 3.0 * (modes + 1.0), modes + 1.0);
        let slowness =
            if self.laws.iter().any(|law| law.model().description().is_from_text()) { OF_TEXT } else { 1.0 };
        slowness / WORK_OF_MODES
            * (DRAW * modes * rows
                + EVALUATIONS * ((quantities + 3.0) * evaluation + means * modes * NODES * of_node))
    }
}

fn value_under(laws: &[Law], quantity: Quantity) -> f64 {
    match quantity {
        Quantity::Parameter(mode, index) => laws[mode].values().get(index).copied().unwrap_or(f64::NAN),
        Quantity::Life(without, p) => Series { laws, without }.life(p),
        Quantity::Reliability(without, t) => Series { laws, without }.ln_sf(t).exp(),
        Quantity::Mean(without) => Series { laws, without }.mean(),
        Quantity::Incidence(mode, t) => {
            let series = Series::whole(laws);
            series.incidence(&series.breaks(), mode, (f64::NEG_INFINITY, t))
        }
    }
}

impl Optimum for JointFit {
    type Quantity<'q> = Quantity;
    type Design = Observation;
    type Solution = Vec<Law>;

    fn method(&self) -> Method {
        Method::Mle
    }

    fn is_interior(&self) -> bool {
        self.covariance.is_some()
    }

    fn curvature(&self) -> Estimated<(&[f64], &Square)> {
        let none = || lifedist_estimate::Error::Unsuitable("a boundary fit has no interval".into());
        Ok((&self.z, self.covariance.as_ref().ok_or_else(none)?))
    }

    fn likelihood(&self) -> impl NegativeLoglik {
        self.terms.likelihood(&self.charts)
    }

    fn loglik(&self) -> Option<f64> {
        Some(self.loglik)
    }

    fn linked<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>) -> Estimated<Linked<'a>> {
        Ok(self.linked_about(quantity, self.value(&self.laws, quantity)?))
    }

    /// A life keeps its value if the cumulative hazard there does, and that needs no search for it.
    fn constraint<'a, 'q: 'a>(&'a self, quantity: Self::Quantity<'q>, value: f64) -> Estimated<Linked<'a>> {
        if let Quantity::Mean(without) = quantity {
            // A likelihood root needs few digits, and the means are most of the work of a calibration.
            let link = if value > 0.0 { Link::LogFrom(0.0) } else { Link::Identity };
            return Ok(Linked::new(
                value,
                link,
                self.of_series(without, |at, unit| at.mean(Panels::Coarse, unit)),
            ));
        }
        let Quantity::Life(without, _) = quantity else { return Ok(self.linked_about(quantity, value)) };
        let falling = move |at: Derivatives, _| {
            let mut jet = ln(at.cumulative_hazard(value));
            jet *= -1.0;
            Some(jet)
        };
        Ok(Linked::new(0.0, Link::Identity, self.of_series(without, falling)))
    }

    /// As for one law, the root of a life depends less on the parameters than that of a reliability.
    fn dual<'q>(&self, quantity: Self::Quantity<'q>, bound: f64) -> Option<Self::Quantity<'q>> {
        let Quantity::Reliability(without, _) = quantity else { return None };
        (!self.is_limited()).then_some(Quantity::Life(without, (1.0 - bound).clamp(1e-9, 1.0 - 1e-9)))
    }

    fn coordinates(&self, laws: &Vec<Law>) -> Vec<f64> {
        self.charts.each.iter().zip(laws).flat_map(|(chart, law)| chart.coordinates(law.values())).collect()
    }

    fn solution(&self) -> Vec<Law> {
        self.laws.clone()
    }

    fn value(&self, laws: &Vec<Law>, quantity: Quantity) -> Estimated<f64> {
        let value = Some(value_under(laws, quantity)).filter(|value| !value.is_nan());
        Ok(value.ok_or(lifedist_core::Error::Inaccurate("a figure of the unit"))?)
    }

    fn design(&self) -> Estimated<Observation> {
        self.calibration_design(None)
    }

    fn calibration_design(&self, stop: Option<StoppedAt>) -> Estimated<Observation> {
        let (unit, breaks) = (self.unit()?, Series::whole(&self.laws).breaks());
        Ok(Observation { design: Design::faithful(&self.data.sample, &unit, stop)?, unit, breaks })
    }

    fn calibration_work(&self, _: &Observation) -> f64 {
        self.work()
    }

    /// Draws lives as the data were observed, gives each failure a mode by the hazards at its age,
    /// and hides that mode as often as the data do.
    fn refit(&self, observation: &Observation, rng: &mut Stream) -> Option<Self> {
        let (sample, series) =
            (observation.design.draw(&observation.unit, rng).ok()?, Series::whole(&self.laws));
        let hidden = self.data.count(None) as f64 / self.data.sample.failures() as f64;
        let mut by_mode = vec![Vec::new(); self.laws.len()];
        let (mut unnamed, failures): (Vec<_>, Vec<_>) = sample.rows().partition(is_survivor);
        for row in failures {
            let shares = series.shares(&observation.breaks, row.lifetime.bounds());
            let mut counts = vec![0; shares.len() + 1];
            for _ in 0..row.count {
                let mut left = rng.random::<f64>();
                let is_drawn = |share: &f64| {
                    left -= (1.0 - hidden) * share;
                    left < 0.0
                };
                counts[shares.iter().position(is_drawn).unwrap_or(shares.len())] += 1;
            }
            let groups = by_mode.iter_mut().chain([&mut unnamed]).zip(counts);
            groups.filter(|(_, count)| *count > 0).for_each(|(rows, count)| rows.push(row.with_count(count)));
        }
        let data = ModeSample::of_groups(self.data.names.clone(), by_mode, unnamed).ok()?;
        let estimators = Vec::from_iter(self.fits.iter().map(|fit| fit.estimator().clone()));
        Self::new(data, &estimators).ok().filter(Self::is_interior)
    }
}
