//! A figure as data, for a program that draws it itself.

use lifedist_core::Tails;
use lifedist_core::numeric::increasing_root;
use serde_json::{Value, json};

use super::figure::Layer;
use super::ticks::ticks;
use super::{Axis, Figure, Mark, Point, Scale};

/// The share of an axis that is kept clear for the label of a tick.
const ROOM: f64 = 0.06;

/// The title, the axes, and each line, band or set of points. A gap in a line is null.
pub fn points(figure: &Figure) -> Value {
    let series = figure.layers.iter().flat_map(|layer| series(layer, figure));
    json!({"title": figure.title, "x": axis(&figure.x), "y": axis(&figure.y), "series": series.collect::<Value>()})
}

fn axis(axis: &Axis) -> Value {
    let scale = match axis.scale {
        Scale::Linear => "linear",
        Scale::Log => "log",
        Scale::Reciprocal(_) => "reciprocal",
        Scale::Probability(_) => "probability",
        Scale::Names(_) => "names",
    };
    let pole = if let Scale::Reciprocal(zero) = axis.scale { Some(zero) } else { None };
    let labelled = ticks(axis, |_| ROOM).into_iter().filter(|tick| !tick.label.is_empty());
    let (ticks, labels): (Vec<f64>, Vec<String>) =
        labelled.map(|tick| (axis.value(tick.share), tick.label)).unzip();
    json!({"label": axis.label, "scale": scale, "pole": pole, "limits": axis.ends(), "ticks": ticks, "tick_labels": labels})
}

fn series(Layer { mark, ink, label }: &Layer, figure: &Figure) -> Vec<Value> {
    let (mark, parts) = match mark {
        Mark::Line(points) => ("line", std::slice::from_ref(points)),
        Mark::Points(points) => ("points", std::slice::from_ref(points)),
        Mark::Strokes(points) => ("strokes", std::slice::from_ref(points)),
        Mark::Band(points) => ("band", std::slice::from_ref(points)),
        Mark::Shapes(shapes) => ("shape", &shapes[..]),
    };
    let dashes: Vec<f64> = ink.dash.split(' ').filter_map(|length| length.parse().ok()).collect();
    let part = |points: &Vec<Point>| {
        let (x, y): (Vec<f64>, Vec<f64>) =
            points.iter().map(|&(x, y)| (within(&figure.x, x), within(&figure.y, y))).unzip();
        let probability = probabilities(&figure.y, &y);
        json!({"label": label, "mark": mark, "colour": ink.colour, "dashes": dashes, "x": x, "y": y, "probability": probability})
    };
    parts.iter().map(part).collect()
}

/// A guide or a band that runs off the picture has an infinite end, which becomes that of the axis.
fn within(axis: &Axis, value: f64) -> f64 {
    if axis.share(value).is_infinite() { axis.value(axis.share(value).clamp(0.0, 1.0)) } else { value }
}

/// The shares failed at these positions, if the axis is one of probability paper.
fn probabilities(axis: &Axis, positions: &[f64]) -> Option<Vec<Option<f64>>> {
    let Scale::Probability(paper) = axis.scale else { return None };
    let share = |&position: &f64| {
        let gap = |ln_odds: f64| paper.probability_axis(Tails::from_ln_odds(ln_odds)) - position;
        increasing_root(gap, 0.0, 1.0).ok().map(|ln_odds| Tails::from_ln_odds(ln_odds).cdf())
    };
    Some(positions.iter().map(share).collect())
}
