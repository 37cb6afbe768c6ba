//! Whether a formula is a distribution at one set of parameters, and if not, where it fails.

use lifedist_core::internal::rounded;
use lifedist_core::{Real, Tails};

use crate::formula::compile::Compiled;

/// A fault that concerns less probability than this is taken for rounding.
const NEGLIGIBLE: f64 = 1e-10;
/// Past a tail whose logarithm is this low, a formula may overflow to NaN without blame.
const OVERFLOWING: f64 = -1e290;
/// The first places to look at on each side of 0, on a scale that is ln t for a positive time.
const PLACES: [f64; 14] = [0.5, 1.5, 3.0, 5.0, 8.0, 12.0, 18.0, 27.0, 40.0, 65.0, 110.0, 200.0, 345.0, 690.0];
/// A stretch is halved while asinh of the log-odds changes by more than this along it.
const ODDS_STEP: f64 = 0.3;
/// The same for the logarithm of their slope, which dips before a density turns negative.
const SLOPE_STEP: f64 = 0.3;
/// It is also halved if the log-odds rise by this share more or less than the slopes say, and by more than rounding.
const SURPRISE: f64 = 0.02;
const LEAST_RISE: f64 = 1e-6;
/// A step back from the last sound place, which shows whether the tail overflowed or came to an end there.
const STEP_BACK: f64 = 1e-4;
/// A law as narrow as 1e-12 of its location needs about this many halvings.
const MOST_HALVINGS: u32 = 50;
const MOST_POINTS: usize = 1500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    Reversed,
    MovingEnd,
    Undefined,
    BelowZero,
    AboveOne,
    Falls,
    StartsLate,
    EndsEarly,
}

pub struct Flaw {
    pub fault: Fault,
    pub sentence: String,
}

#[derive(Clone, Copy)]
struct Point {
    place: f64,
    t: f64,
    tails: Tails,
    /// The logarithm of the slope of the log-odds in the place.
    ln_slope: f64,
    fault: Option<Fault>,
}

impl Point {
    /// The logarithm of the smaller tail. It is minus infinity where that has been lost to rounding.
    fn ln_tail(&self) -> f64 {
        let Tails { ln_cdf, ln_sf } = self.tails;
        if ln_cdf.is_nan() || ln_sf.is_nan() { f64::NEG_INFINITY } else { ln_cdf.min(ln_sf) }
    }

    /// Its place on a scale of probability that ends where the tails are negligible.
    fn level(&self) -> f64 {
        let is_late = self.tails.ln_sf < self.tails.ln_cdf || self.tails.ln_sf.is_nan();
        let ln_odds = if self.ln_tail() > f64::MIN {
            self.tails.ln_odds()
        } else if is_late {
            f64::MAX
        } else {
            f64::MIN
        };
        ln_odds.clamp(NEGLIGIBLE.ln(), -NEGLIGIBLE.ln()).asinh()
    }

    fn cdf(&self) -> f64 {
        if self.tails.ln_cdf.is_nan() { -self.tails.ln_sf.exp_m1() } else { self.tails.cdf() }
    }
}

struct Scan<'a> {
    formulas: &'a Compiled,
    p: &'a [f64],
    lower: f64,
    upper: f64,
}

/// What keeps the formulas from being a distribution at `p`.
pub fn flaw(formulas: &Compiled, p: &[f64]) -> Option<Flaw> {
    let [lower, upper] = formulas.ends(p);
    let scan = Scan { formulas, p, lower, upper };
    let (fault, clause) =
        if lower < upper { scan.fault()? } else { (Fault::Undefined, "its support is empty".into()) };
    let values = formulas.names.iter().zip(p).map(|(name, &value)| format!("{name} = {}", rounded(value, 6)));
    let values =
        if p.is_empty() { String::new() } else { format!("with {}, ", Vec::from_iter(values).join(", ")) };
    Some(Flaw { fault, sentence: format!("{values}the formula is no distribution: {clause}") })
}

impl Scan<'_> {
    /// The time at a place, and the logarithm of its slope there.
    fn time(&self, place: f64) -> (f64, f64) {
        let width = self.upper - self.lower;
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, false) => (self.lower + place.exp(), place),
            (false, true) => (self.upper - (-place).exp(), -place),
            (true, true) => {
                (self.lower + width * place.logistic(), width.ln() - place.ln_1p_exp() - (-place).ln_1p_exp())
            }
            (false, false) => (place.sinh(), place.cosh().ln()),
        }
    }

    fn is_inside(&self, place: f64) -> bool {
        let t = self.time(place).0;
        t > self.lower && t < self.upper
    }

    fn point(&self, place: f64) -> Point {
        let (t, ln_stretch) = self.time(place);
        let (tails, [ln_pdf]) = (self.formulas.tails(self.p, t), self.formulas.ln_pdf.run(self.p, t));
        let mut point = Point {
            place,
            t,
            tails,
            ln_slope: ln_pdf + ln_stretch - tails.ln_cdf - tails.ln_sf,
            fault: None,
        };
        point.fault = match tails {
            Tails { ln_sf, .. } if ln_sf > NEGLIGIBLE => Some(Fault::BelowZero),
            Tails { ln_cdf, .. } if ln_cdf > NEGLIGIBLE => Some(Fault::AboveOne),
            Tails { ln_cdf, ln_sf } if ln_cdf.is_nan() && ln_sf.is_nan() => Some(Fault::Undefined),
            _ if ln_pdf.is_nan() && point.ln_tail() > NEGLIGIBLE.ln() => Some(Fault::Falls),
            _ => None,
        };
        point
    }

    /// Adds the points between `from` and `to` that show all that happens there, and then `to`.
    fn refine(&self, from: Point, to: Point, halvings: u32, points: &mut Vec<Point>) {
        let is_wide = match (from.fault, to.fault) {
            (None, None) => {
                let is_in_body = from.ln_tail().max(to.ln_tail()) > NEGLIGIBLE.ln();
                // The slopes at its ends foretell the rise along a stretch, unless it hides a dip or a peak.
                let foretold = (to.place - from.place) * from.ln_slope.midpoint(to.ln_slope).exp();
                let is_surprising = (to.tails.ln_odds() - from.tails.ln_odds() - foretold).abs()
                    > SURPRISE * foretold + LEAST_RISE;
                let is_bent =
                    is_in_body && ((from.ln_slope - to.ln_slope).abs() > SLOPE_STEP || is_surprising);
                (from.level() - to.level()).abs() > ODDS_STEP
                    || (is_bent && from.ln_slope.is_finite() && to.ln_slope.is_finite())
            }
            (before, after) => before != after,
        };
        if is_wide && halvings < MOST_HALVINGS && points.len() < MOST_POINTS {
            let middle = self.point(from.place.midpoint(to.place));
            self.refine(from, middle, halvings + 1, points);
            self.refine(middle, to, halvings + 1, points);
        } else {
            points.push(to);
        }
    }

    /// Points from one end to the other, without those at which the formula has merely overflowed.
    fn points(&self) -> Vec<Point> {
        let places =
            PLACES.iter().rev().map(|place| -place).chain(PLACES).filter(|&place| self.is_inside(place));
        let mut points: Vec<Point> = Vec::new();
        for point in places.map(|place| self.point(place)) {
            match points.last() {
                Some(&last) => self.refine(last, point, 0, &mut points),
                None => points.push(point),
            }
        }
        for outwards in [1.0, -1.0] {
            if let Some(last) = points.iter().rposition(|point| point.fault != Some(Fault::Undefined)) {
                let is_remote = points[last].place.abs() > PLACES[PLACES.len() - 3];
                let has_overflowed = || {
                    points[last].fault.is_none()
                        && self.point(points[last].place - outwards * STEP_BACK).ln_tail() < OVERFLOWING
                        // A tail can overflow well before the support ends, as that of a GEV law with a small shape does.
                        && !self.formulas.ln_tails.leaves_domain(self.p, points[points.len() - 1].t)
                };
                if last + 1 < points.len() && (is_remote || has_overflowed()) {
                    points.truncate(last + 1);
                }
            }
            points.reverse();
        }
        points
    }

    fn at(&self, point: &Point) -> String {
        format!("{} = {}", self.formulas.time, rounded(point.t, 4))
    }

    fn fault(&self) -> Option<(Fault, String)> {
        if self.formulas.is_monotone && self.has_sound_ends() {
            return None;
        }
        let points = self.points();
        let (first, last) = (points.first()?, points.last()?);
        if first.cdf() > 0.5
            && last.cdf() < 0.5
            && points.iter().all(|point| matches!(point.fault, None | Some(Fault::Falls)))
        {
            return Some((
                Fault::Reversed,
                "F falls towards 0 instead of rising to 1, as if `S` and `F` were exchanged".into(),
            ));
        }
        if let Some(clause) = self.moving_end(&points) {
            return Some((Fault::MovingEnd, clause));
        }
        let Some(fault) = points.iter().filter_map(|point| point.fault).min() else {
            return self.fault_between(&points).or_else(|| self.fault_at_ends(first, last));
        };
        // The place to name is one well inside the faulty stretch, near ordinary times.
        let faulty: Vec<&Point> = points.iter().filter(|point| point.fault == Some(fault)).collect();
        let inner = self.point(faulty[0].place.midpoint(faulty[faulty.len() - 1].place));
        let clear = faulty.iter().copied().filter(|point| PLACES.contains(&point.place.abs()));
        let point = clear.min_by(|a, b| a.place.abs().total_cmp(&b.place.abs()));
        let point = point.unwrap_or(if inner.fault == Some(fault) { &inner } else { faulty[0] });
        let (at, cdf) = (self.at(point), point.cdf());
        Some((
            fault,
            match fault {
                Fault::BelowZero => format!("at {at}, F is {} and S is above 1", rounded(cdf, 4)),
                Fault::AboveOne => format!(
                    "at {at}, F is above 1 and S is {}{}",
                    rounded(1.0 - cdf, 4),
                    self.advice_on_unit(&points)
                ),
                Fault::Falls => {
                    format!("at {at}, F falls, so the density is negative{}", self.advice_on_unit(&points))
                }
                _ => format!("at {at}, it is not a real number{}", self.advice_on_unit(&points)),
            },
        ))
    }

    /// Advice for a law that is sound up to a fixed time at which F reaches 1.
    fn advice_on_unit(&self, points: &[Point]) -> String {
        let sound = points.iter().take_while(|point| point.fault.is_none()).last();
        match sound.filter(|point| (point.t - 1.0).abs() < 1e-3 && point.cdf() > 0.5 && self.upper > 1.0) {
            Some(_) => format!("; if the law is for times below 1, add `{} in (0, 1)`", self.formulas.time),
            None => String::new(),
        }
    }

    /// A fall from one point to the next, which a pole can hide from the density.
    fn fault_between(&self, points: &[Point]) -> Option<(Fault, String)> {
        let [before, after] =
            points.array_windows().find(|[before, after]| before.cdf() - after.cdf() > NEGLIGIBLE)?;
        Some((
            Fault::Falls,
            format!(
                "F falls from {} to {} near {}",
                rounded(before.cdf(), 4),
                rounded(after.cdf(), 4),
                self.at(after)
            ),
        ))
    }

    /// The tail that is left at an end: the lower one if `side` is -1, and the upper one if it is 1.
    fn tail_left(&self, outermost: &Point, side: f64) -> Option<f64> {
        let of = |tails: Tails| if side < 0.0 { tails.cdf() } else { tails.sf() };
        let (far, at_end) = (
            of(outermost.tails),
            of(self.formulas.tails(self.p, if side < 0.0 { self.lower } else { self.upper })),
        );
        // A heavy tail is not yet small at the last double, but unlike a missing share it is still falling.
        let has_settled = || (of(self.point(0.5 * outermost.place).tails) - far).abs() < 1e-6 * far;
        let left = if at_end.is_nan() && has_settled() { far } else { at_end };
        (far > NEGLIGIBLE && left > NEGLIGIBLE).then_some(left)
    }

    fn has_sound_ends(&self) -> bool {
        [-1.0, 1.0].into_iter().all(|side: f64| {
            let place = PLACES.iter().rev().map(|place| side * place).find(|&place| self.is_inside(place));
            place
                .map(|place| self.point(place))
                .is_some_and(|point| point.fault.is_none() && self.tail_left(&point, side).is_none())
        })
    }

    fn fault_at_ends(&self, first: &Point, last: &Point) -> Option<(Fault, String)> {
        let time = self.formulas.time;
        let towards = |end: f64| match end {
            f64::INFINITY => format!("as {time} grows without bound"),
            f64::NEG_INFINITY => format!("as {time} falls without bound"),
            _ => format!("at {time} = {}", rounded(end, 6)),
        };
        if let Some(left) = self.tail_left(first, -1.0) {
            let advice = if self.lower == 0.0 && self.upper.is_infinite() {
                format!("; if the law takes negative values, add `{time} real`")
            } else {
                String::new()
            };
            return Some((
                Fault::StartsLate,
                format!("{}, F is {} and not 0{advice}", towards(self.lower), rounded(left, 4)),
            ));
        }
        let left = self.tail_left(last, 1.0)?;
        Some((
            Fault::EndsEarly,
            format!("{}, S falls only to {} and not to 0", towards(self.upper), rounded(left, 4)),
        ))
    }

    /// The last sound point before a faulty stretch that runs to the end on this side, if F is near 0 or 1 there.
    fn edge(points: &[Point], side: f64) -> Option<Point> {
        let is_sound = |point: &&Point| point.fault.is_none();
        let (outermost, edge) = if side < 0.0 {
            (points.first()?, points.iter().find(is_sound)?)
        } else {
            (points.last()?, points.iter().rfind(is_sound)?)
        };
        let is_end = if side < 0.0 { edge.cdf() < 0.3 } else { edge.cdf() > 0.7 };
        let is_whole = points
            .iter()
            .skip_while(|point| point.fault.is_some())
            .skip_while(|point| point.fault.is_none())
            .all(|point| point.fault.is_some());
        (outermost.fault.is_some() && is_end && is_whole).then_some(*edge)
    }

    /// The finding that the formula is a distribution on part of its support, whose end moves with parameters.
    fn moving_end(&self, points: &[Point]) -> Option<String> {
        let (side, edge) =
            [-1.0, 1.0].into_iter().find_map(|side| Some((side, Self::edge(points, side)?)))?;
        let moves_it = |index: &usize| {
            let mut p = self.p.to_vec();
            p[*index] *= 1.05;
            let moved = Self::edge(&Scan { p: &p, ..*self }.points(), side);
            moved.is_none_or(|moved| (moved.t - edge.t).abs() > 1e-4 * edge.t.abs())
        };
        let movers: Vec<usize> = (0..self.p.len()).filter(moves_it).collect();
        let (time, names) = (
            self.formulas.time,
            Vec::from_iter(movers.iter().map(|&index| self.formulas.names[index].as_str())),
        );
        let advice = match movers[..] {
            [] => return None,
            [only] if (self.p[only] - edge.t).abs() < 1e-3 * edge.t.abs() => {
                let range = if side < 0.0 { format!("{}, {}", names[0], self.upper) } else { format!("{}, {}", self.lower, names[0]) };
                format!("add `{time} in ({range})`")
            }
            _ => "such a support is refused unless its end is one parameter, so write it that way or narrow the ranges".into(),
        };
        let (way, names) = (if side < 0.0 { "above" } else { "below" }, names.join(", "));
        Some(format!(
            "F lies from 0 to 1 only {way} {}, so the support depends on the parameters ({names}); {advice}",
            self.at(&edge)
        ))
    }
}
