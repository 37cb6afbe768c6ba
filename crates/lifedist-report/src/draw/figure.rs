//! What a plot shows, in the units of its axes.

use super::Axis;

pub type Point = (f64, f64);

#[derive(Clone, Debug)]
pub enum Mark {
    /// It is broken at a point that is not a number.
    Line(Vec<Point>),
    Points(Vec<Point>),
    /// Short upright strokes.
    Strokes(Vec<Point>),
    /// A pale polygon without an edge.
    Band(Vec<Point>),
    /// Pale polygons with edges.
    Shapes(Vec<Vec<Point>>),
}

impl Mark {
    /// Rectangles, from opposite corners.
    pub fn boxes(corners: impl IntoIterator<Item = (Point, Point)>) -> Self {
        Self::Shapes(corners.into_iter().map(|(a, b)| vec![a, (b.0, a.1), b, (a.0, b.1)]).collect())
    }

    /// The band between two edges that run the same way.
    pub fn between(one: Vec<Point>, other: Vec<Point>) -> Self {
        Self::Band(one.into_iter().chain(other.into_iter().rev()).collect())
    }
}

/// How many series can be told apart.
pub const SERIES: usize = 7;
/// The palette of Okabe and Ito, without its yellow, which is faint on white.
const COLOURS: [&str; SERIES] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; SERIES] = ["none", "8 4", "2 3", "9 3 2 3", "14 4", "4 4", "9 3 2 3 2 3"];

/// Series differ in dash and marker as well as in colour, so that they survive grey print.
#[derive(Clone, Copy, Debug)]
pub struct Ink {
    pub colour: &'static str,
    pub dash: &'static str,
    pub width: f64,
    pub marker: usize,
}

impl Ink {
    pub const DATA: Self = Self { colour: "#333333", dash: "none", width: 1.2, marker: 0 };
    pub const FAINT: Self = Self { colour: "#bbbbbb", width: 0.7, ..Self::DATA };
    pub const GUIDE: Self = Self { colour: "#666666", dash: "3 3", width: 1.0, marker: 0 };

    pub fn series(index: usize) -> Self {
        Self { colour: COLOURS[index % SERIES], dash: DASHES[index % SERIES], width: 1.9, marker: index }
    }

    pub fn thin_and_solid(self) -> Self {
        Self { colour: self.colour, marker: self.marker, ..Self::DATA }
    }
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub mark: Mark,
    pub ink: Ink,
    /// Its entry in the legend, unless it is empty.
    pub label: String,
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    /// These and the warnings are printed under the legend, so that they travel with the picture.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, layers: Vec::new(), notes: Vec::new(), warnings: Vec::new() }
    }

    pub fn add(&mut self, mark: Mark, ink: Ink, label: impl Into<String>) {
        self.layers.push(Layer { mark, ink, label: label.into() });
    }
}
