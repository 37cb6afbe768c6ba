//! Marks as SVG paths. Detail finer than a pixel is dropped, which bounds the size of a file.

use std::collections::HashSet;

use super::{Ink, Mark, Point};

/// The outlines of a circle, a square, a triangle and a diamond, from their centres.
const MARKERS: [&str; 4] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-2.6-2.6h5.2v5.2h-5.2z",
    "m0-3.8l3.4 6h-6.8z",
    "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
];

/// The path of `mark`, where `pixel` places a point.
pub fn path(mark: &Mark, ink: Ink, pixel: impl Fn(Point) -> Point) -> String {
    let Ink { colour, dash, width, marker } = ink;
    // Renderers overflow on coordinates far outside the picture.
    let place = |&point: &Point| {
        let (x, y) = pixel(point);
        (x.clamp(-2e4, 2e4), y.clamp(-2e4, 2e4))
    };
    let placed = |points: &[Point]| points.iter().map(place).collect::<Vec<_>>();
    let polygon = |mut corners: Vec<Point>| {
        corners.retain(is_number);
        if is_speck(&corners) { String::new() } else { polyline(&corners) + "z" }
    };
    let (class, outline, paint) = match mark {
        Mark::Line(points) => (
            "line",
            placed(points).split(|point| !is_number(point)).map(polyline).collect(),
            format!(r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dash}""#),
        ),
        Mark::Points(points) | Mark::Strokes(points) => {
            let mut taken = HashSet::new();
            let is_new = |&(x, y): &Point| taken.insert(((x / 1.5) as i32, (y / 1.5) as i32));
            let shape =
                if matches!(mark, Mark::Strokes(_)) { "m0-4v8" } else { MARKERS[marker % MARKERS.len()] };
            let centres = points.iter().map(place).filter(is_number).filter(is_new);
            (
                "points",
                centres.map(|(x, y)| format!("M{x:.1} {y:.1}{shape}")).collect(),
                format!(r#"fill="{colour}" fill-opacity="0.3" stroke="{colour}""#),
            )
        }
        Mark::Band(points) => {
            ("band", polygon(placed(points)), format!(r#"fill="{colour}" fill-opacity="0.15""#))
        }
        Mark::Shapes(shapes) => (
            "shapes",
            shapes.iter().map(|shape| polygon(placed(shape))).collect(),
            format!(r#"fill="{colour}" fill-opacity="0.13" stroke="{colour}" stroke-width="0.6""#),
        ),
    };
    format!("<path class=\"{class}\" d=\"{outline}\" {paint}/>\n")
}

/// A small mark of the same kind, around the origin, for the legend.
pub fn swatch(mark: &Mark) -> Mark {
    let corners = vec![(-12.0, -5.0), (12.0, -5.0), (12.0, 5.0), (-12.0, 5.0)];
    match mark {
        Mark::Line(_) => Mark::Line(vec![(-12.0, 0.0), (12.0, 0.0)]),
        Mark::Points(_) => Mark::Points(vec![(0.0, 0.0)]),
        Mark::Strokes(_) => Mark::Strokes(vec![(0.0, 0.0)]),
        Mark::Band(_) => Mark::Band(corners),
        Mark::Shapes(_) => Mark::Shapes(vec![corners]),
    }
}

fn is_number(point: &Point) -> bool {
    !point.0.is_nan() && !point.1.is_nan()
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).abs().max((a.1 - b.1).abs())
}

fn is_speck(corners: &[Point]) -> bool {
    corners.iter().all(|&corner| distance(corner, corners[0]) < 0.5)
}

fn polyline(points: &[Point]) -> String {
    let (mut outline, mut pen) = (String::new(), None);
    for (index, &(x, y)) in points.iter().enumerate() {
        // The start of a long stroke is kept, or the level parts of a staircase would slope.
        let starts_stroke = points.get(index + 1).is_none_or(|&next| distance((x, y), next) >= 2.0);
        if pen.is_none_or(|pen| distance(pen, (x, y)) >= if starts_stroke { 0.05 } else { 0.7 }) {
            outline += &format!("{}{x:.1} {y:.1}", if pen.is_none() { 'M' } else { 'L' });
            pen = Some((x, y));
        }
    }
    outline
}
