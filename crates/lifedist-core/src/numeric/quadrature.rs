//! Adaptive Gauss-Kronrod quadrature.

use crate::{Error, Result};

/// The positive nodes of the 21-point Kronrod rule. Every second one is a 10-point Gauss node.
const NODES: [f64; 10] = [
    0.9956571630258081,
    0.9739065285171717,
    0.9301574913557082,
    0.8650633666889845,
    0.7808177265864169,
    0.6794095682990244,
    0.5627571346686047,
    0.4333953941292472,
    0.2943928627014602,
    0.14887433898163122,
];
/// The weights of those nodes, then of the centre.
const KRONROD: [f64; 11] = [
    0.011694638867371874,
    0.032558162307964725,
    0.054755896574351995,
    0.07503967481091996,
    0.0931254545836976,
    0.10938715880229764,
    0.12349197626206584,
    0.13470921731147334,
    0.14277593857706009,
    0.14773910490133849,
    0.1494455540029169,
];
const GAUSS: [f64; 5] =
    [0.06667134430868814, 0.1494513491505806, 0.21908636251598204, 0.26926671930999635, 0.29552422471475287];
const POINTS: usize = 21;

/// Bounds on the gap between the two rules, relative to the integral of |f|. The error of the
/// Kronrod rule is far smaller. Rounding in `f` can keep the first out of reach.
const WANTED: f64 = 1e-11;
const ACCEPTED: f64 = 1e-7;
const MOST_PANELS: usize = 1500;
const INACCURATE: Error = Error::Inaccurate("an integral");

/// The integral of `f` from the first to the last of the increasing `breaks`.
///
/// The ends may be infinite; `f` should then decay on a scale near 1. Put a break wherever `f`
/// has a corner or a narrow peak. An integral that does not converge is an error.
pub fn integrate(mut f: impl FnMut(f64) -> f64, breaks: &[f64]) -> Result<f64> {
    let each = |nodes: &[f64], values: &mut [f64]| {
        values.iter_mut().zip(nodes).for_each(|(value, &x)| *value = f(x));
    };
    Ok(integrate_many(1, each, breaks)?[0])
}

/// As [`integrate`], for `count` functions that are cheaper together.
///
/// `f` gets some nodes and fills `count` values for the first node, then for the second, and so on.
pub fn integrate_many(
    count: usize,
    mut f: impl FnMut(&[f64], &mut [f64]),
    breaks: &[f64],
) -> Result<Vec<f64>> {
    crate::stop::checkpoint();
    if !breaks.is_sorted() || breaks == [f64::NEG_INFINITY, f64::INFINITY] {
        return Err(Error::Unsuitable(
            "the breaks of an integral must increase, and one must be finite".into(),
        ));
    }
    let mut panels: Vec<Panel> = (breaks.windows(2).filter(|ends| ends[0] < ends[1]))
        .map(|ends| Span::between(ends[0], ends[1]).integrate(count, &mut f))
        .collect();
    let mut previous_gaps = f64::INFINITY;
    loop {
        let total = |part: fn(&Estimate) -> f64| -> Vec<f64> {
            (0..count).map(|k| panels.iter().map(|panel| part(&panel.estimates[k])).sum()).collect()
        };
        let sizes = total(|estimate| estimate.size);
        if !sizes.iter().all(|size| size.is_finite()) {
            return Err(INACCURATE);
        }
        let gap = |panel: &Panel| {
            let shares = panel.estimates.iter().zip(&sizes).map(|(e, size)| e.gap / (size + 1e-290));
            shares.fold(0.0, f64::max)
        };
        let gaps: f64 = panels.iter().map(gap).sum();
        // Halving that no longer helps has reached the rounding in `f`.
        let has_stalled = gaps <= ACCEPTED && panels.len() > 100 && gaps > 0.8 * previous_gaps;
        previous_gaps = gaps;
        if gaps <= WANTED || has_stalled || panels.len() >= MOST_PANELS {
            return if gaps <= ACCEPTED { Ok(total(|estimate| estimate.value)) } else { Err(INACCURATE) };
        }
        let bar = gaps / (2 * panels.len()) as f64;
        let (rough, fine): (Vec<Panel>, Vec<Panel>) = panels.into_iter().partition(|panel| gap(panel) > bar);
        panels = fine;
        for half in rough.iter().flat_map(|panel| panel.span.halves()) {
            panels.push(half.integrate(count, &mut f));
        }
    }
}

/// A node with its weight in the Kronrod rule and in the Gauss rule, where that may be 0.
#[derive(Clone, Copy)]
pub(crate) struct KronrodNode {
    pub place: f64,
    pub kronrod: f64,
    pub gauss: f64,
}

/// The nodes of one panel, in increasing order.
pub(crate) fn kronrod_nodes(from: f64, to: f64) -> [KronrodNode; POINTS] {
    let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
    std::array::from_fn(|i| {
        let (k, side) = if i <= NODES.len() { (i, -half) } else { (POINTS - 1 - i, half) };
        KronrodNode {
            place: middle + NODES.get(k).map_or(0.0, |node| side * node),
            kronrod: half * KRONROD[k],
            gauss: if k % 2 == 1 { half * GAUSS[k / 2] } else { 0.0 },
        }
    })
}

/// A stretch of the variable u. On a tail, x = origin + direction (1 - u) / u for u in (0, 1).
#[derive(Clone, Copy)]
struct Span {
    from: f64,
    to: f64,
    tail: Option<(f64, f64)>,
}

struct Panel {
    span: Span,
    estimates: Vec<Estimate>,
}

struct Estimate {
    value: f64,
    size: f64,
    gap: f64,
}

impl Span {
    fn between(from: f64, to: f64) -> Self {
        match (from.is_finite(), to.is_finite()) {
            (true, true) => Self { from, to, tail: None },
            (true, false) => Self { from: 0.0, to: 1.0, tail: Some((from, 1.0)) },
            (false, _) => Self { from: 0.0, to: 1.0, tail: Some((to, -1.0)) },
        }
    }

    fn halves(self) -> [Self; 2] {
        let middle = self.from.midpoint(self.to);
        [Self { to: middle, ..self }, Self { from: middle, ..self }]
    }

    fn integrate(self, count: usize, f: &mut impl FnMut(&[f64], &mut [f64])) -> Panel {
        let rule = kronrod_nodes(self.from, self.to);
        let (mut nodes, mut stretches) = (rule.map(|node| node.place), [1.0; POINTS]);
        if let Some((origin, direction)) = self.tail {
            stretches = nodes.map(|u| u.recip() / u);
            nodes = nodes.map(|u| origin + direction * (1.0 - u) / u);
        }
        let mut values = vec![0.0; POINTS * count];
        f(&nodes, &mut values);
        let estimate = |k: usize| {
            let (mut value, mut size, mut gauss) = (0.0, 0.0, 0.0);
            for (i, node) in rule.iter().enumerate() {
                let y = values[i * count + k] * stretches[i];
                value += node.kronrod * y;
                size += node.kronrod * y.abs();
                gauss += node.gauss * y;
            }
            Estimate { value, size, gap: (value - gauss).abs() }
        };
        Panel { span: self, estimates: (0..count).map(estimate).collect() }
    }
}
