//! Moments by quadrature over time, for a law whose quantiles would each need a root.
//!
//! The density is cheap, but nodes in time can step over a narrow peak. So each panel must also give
//! the probability that the cdf says it holds, and a law for which that fails gets no rule.

use super::Law;
use crate::kernel::{Chart, Logarithm};
use crate::numeric::kronrod_nodes;
use crate::{Family, Tails};

/// A panel or a node that adds less than this share of the moment is left out.
const NEGLIGIBLE: f64 = 1e-17;
/// The share of the moment that a panel's error in probability may amount to.
const MASS_ERROR: f64 = 1e-13;
/// The same for the gap between its Gauss and Kronrod rules. The error of the latter is far smaller.
const GAP: f64 = 1e-9;
/// A jump or a pole of the density needs more halvings, and must get no rule: it may move with the
/// parameters, which derivatives at fixed times would not see.
const MOST_HALVINGS: u32 = 10;
const MOST_PANELS: usize = 100;
/// The first break on each side of the median, in units of the law's spread. The others double it.
const FIRST_BREAK: f64 = 2.0;
/// Past this logarithm of a tail, a probability underflows.
const LAST_LN_TAIL: f64 = -690.0;

/// A time at which the density is taken.
#[derive(Clone, Copy, Debug)]
pub struct TimeNode {
    /// The time.
    pub t: f64,
    /// The logarithm of the stretch of time that it stands for.
    pub ln_width: f64,
    /// Its term of the moment.
    pub term: f64,
}

/// An end of a panel.
#[derive(Clone, Copy)]
struct Break {
    place: f64,
    tails: Tails,
    /// The power of the time whose mean is sought.
    height: f64,
}

#[derive(Clone, Copy)]
struct Panel(Break, Break);

impl Panel {
    fn mass(self) -> f64 {
        self.0.tails.ln_between(self.1.tails).exp()
    }

    fn greatest_height(self) -> f64 {
        self.0.height.abs().max(self.1.height.abs())
    }
}

struct Integral<'a> {
    law: &'a Law,
    median: f64,
    /// The slope of the folded time in the log-odds at the median.
    spread: f64,
    order: i32,
    centre: f64,
    unit: f64,
}

impl Law {
    /// Nodes whose terms sum to E ((T - `centre`) / `unit`)^`order`, which must exist. There are none
    /// if the quantiles have a closed form, or if the sum cannot be shown to have twelve digits.
    #[doc(hidden)]
    pub fn time_rule(&self, order: u32, centre: f64, unit: f64) -> Option<Vec<TimeNode>> {
        let middle = Tails::from_ln_odds(0.0);
        if self.model.quantile(&self.values, middle).is_some() {
            return None;
        }
        let (median, order) = (self.time_at(middle).ok()?, i32::try_from(order).ok()?);
        let mut integral = Integral { law: self, median, spread: 1.0, order, centre, unit };
        integral.spread = 0.25 * (-self.ln_pdf(median).ok()? - integral.time(0.0).1).exp();
        integral.spread.is_normal().then(|| integral.nodes())?
    }
}

impl Integral<'_> {
    /// The time at a place, and the logarithm of its slope there. The median is at 0.
    fn time(&self, place: f64) -> (f64, f64) {
        let ((lower, upper), median) = (self.law.ends, self.median);
        let (before, after, u) = (median - lower, upper - median, self.spread * place);
        let (t, slope) = match (lower.is_finite(), upper.is_finite()) {
            (true, false) => {
                let distance = before * u.exp();
                (lower + distance, distance)
            }
            (false, true) => {
                let distance = after * (-u).exp();
                (upper - distance, distance)
            }
            (true, true) => {
                let odds = before / after * u.exp();
                let distance = (upper - lower) / (1.0 + odds.recip());
                (lower + distance, distance / (1.0 + odds))
            }
            (false, false) => (median + self.spread * place.sinh(), place.cosh()),
        };
        (t, (self.spread * slope).ln())
    }

    fn height(&self, t: f64) -> f64 {
        ((t - self.centre) / self.unit).powi(self.order)
    }

    fn break_at(&self, place: f64) -> Option<Break> {
        let t = self.time(place).0;
        let height = Some(self.height(t)).filter(|height| height.is_finite())?;
        Some(Break { place, tails: self.law.ln_tails(t).ok()?, height })
    }

    /// Panels out to where nothing is left, and a lower bound on the mean size of the power.
    fn first_panels(&self) -> Option<(Vec<Panel>, f64)> {
        let (middle, mut panels) = (self.break_at(0.0)?, Vec::new());
        let mut size = 0.5 * middle.height.abs();
        for (side, end) in [(1.0, self.law.ends.1), (-1.0, self.law.ends.0)] {
            let mut near = middle;
            loop {
                let far = self.break_at(side * FIRST_BREAK.max(2.0 * near.place.abs()))?;
                panels.push(if side > 0.0 { Panel(near, far) } else { Panel(far, near) });
                let ln_tail = if side > 0.0 { far.tails.ln_sf } else { far.tails.ln_cdf };
                // The power grows away from the centre, so all that lies further out is at least as high.
                if side * (self.time(far.place).0 - self.centre) > 0.0 {
                    size = size.max((ln_tail + far.height.abs().ln()).exp());
                }
                let is_nothing = |height: f64| ln_tail + height.abs().ln() < (NEGLIGIBLE * size).ln();
                if is_nothing(far.height) && (is_nothing(self.height(end)) || ln_tail < LAST_LN_TAIL) {
                    break;
                }
                (panels.len() < MOST_PANELS).then_some(())?;
                near = far;
            }
        }
        Some((panels, size))
    }

    fn nodes(&self) -> Option<Vec<TimeNode>> {
        let ((mut panels, mut size), chart) = (self.first_panels()?, Chart::at(self.law));
        let (mut nodes, mut tried) = (Vec::new(), 0);
        for _ in 0..=MOST_HALVINGS {
            // A panel whose probability is not a number stays, and fails its check.
            let is_negligible = |panel: &Panel| panel.mass() * panel.greatest_height() < NEGLIGIBLE * size;
            panels.retain(|panel| !is_negligible(panel));
            tried += panels.len();
            if panels.is_empty() || tried > MOST_PANELS {
                break;
            }
            let rules =
                Vec::from_iter(panels.iter().map(|panel| kronrod_nodes(panel.0.place, panel.1.place)));
            let (times, ln_slopes): (Vec<f64>, Vec<f64>) =
                rules.iter().flatten().map(|node| self.time(node.place)).unzip();
            let ln_pdfs = chart.rows(Logarithm::Density, [(&times).into()]).evaluate(&[]);
            let mut points = times.iter().zip(ln_slopes).zip(ln_pdfs);
            for (panel, rule) in std::mem::take(&mut panels).into_iter().zip(rules) {
                let (settled, mut mass, mut gap) = (nodes.len(), 0.0, 0.0);
                for (node, ((&t, ln_slope), ln_pdf)) in rule.into_iter().zip(&mut points) {
                    let (density, height) = ((ln_pdf + ln_slope).exp(), self.height(t));
                    mass += node.kronrod * density;
                    gap += (node.kronrod - node.gauss) * density * height;
                    let term = node.kronrod * density * height;
                    if term.abs() >= NEGLIGIBLE * size {
                        nodes.push(TimeNode { t, ln_width: node.kronrod.ln() + ln_slope, term });
                    }
                }
                let error = (mass - panel.mass()).abs() * panel.greatest_height();
                let is_exact = error <= MASS_ERROR * size && gap.abs() <= GAP * size;
                if !is_exact {
                    nodes.truncate(settled);
                    let middle = self.break_at(panel.0.place.midpoint(panel.1.place))?;
                    panels.extend([Panel(panel.0, middle), Panel(middle, panel.1)]);
                }
            }
            size = size.max(nodes.iter().map(|node| node.term.abs()).sum());
        }
        (panels.is_empty() && size.is_normal()).then_some(nodes)
    }
}
