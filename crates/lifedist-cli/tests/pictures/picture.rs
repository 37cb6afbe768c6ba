//! Reads values off an SVG plot as a person would: by the labels of its ticks.

use quick_xml::Reader;
use quick_xml::events::Event;

pub type Point = (f64, f64);
/// The function that makes an axis evenly spaced.
pub type Straighten = fn(f64) -> f64;

pub const LINEAR: Straighten = |value| value;

pub struct Picture {
    pub svg: String,
    scales: [Straighten; 2],
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

/// The names of the elements of a well-formed document.
pub fn elements(svg: &str) -> Vec<String> {
    assert!(!svg.contains(|c: char| c.is_control() && c != '\n'));
    let (mut reader, mut names) = (Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(format!("{:?}", tag.name())),
            Event::Eof => return names,
            _ => {}
        }
    }
}

impl Picture {
    pub fn new(line: &str, input: &str, scales: [Straighten; 2]) -> Self {
        Self { svg: crate::made(line, input), scales }
    }

    fn of_class(&self, class: &str) -> impl Iterator<Item = &str> {
        let class = format!("class=\"{class}\"");
        self.svg.lines().filter(move |line| line.contains(&class))
    }

    /// Where `value` lies in the frame along axis 0 or 1, in pixels.
    pub fn pixel(&self, axis: usize, value: f64) -> f64 {
        let name = ["x", "y"][axis];
        let number = |element: &str| attribute(element, name).parse::<f64>().unwrap();
        // A label of the upright axis has its baseline below the tick.
        let origin = number(self.of_class("frame").next().unwrap()) + [0.0, 4.0][axis];
        let tick = |element: &str| {
            let label = element.split(['>', '<']).nth(2).unwrap().replace('−', "-");
            (self.scales[axis](label.parse().unwrap()), number(element) - origin)
        };
        let mut ticks: Vec<Point> = self.of_class(name).map(tick).collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
        first.1 + (self.scales[axis](value) - first.0) / (last.0 - first.0) * (last.1 - first.1)
    }

    /// The corners of the `nth` path of this class, or the centres of its markers.
    pub fn corners(&self, class: &str, nth: usize) -> Vec<Point> {
        let corner = |step: &str| {
            let (x, y) = step.split(['m', 'z']).next().unwrap().split_once(' ').unwrap();
            (x.parse().unwrap(), y.parse().unwrap())
        };
        attribute(self.of_class(class).nth(nth).unwrap(), "d").split(['M', 'L']).skip(1).map(corner).collect()
    }

    /// Asserts that a marker lies on each of the `points`, or that the path passes through it.
    #[track_caller]
    pub fn assert_through(&self, class: &str, nth: usize, points: &[Point]) {
        let corners = self.corners(class, nth);
        for &(x, y) in points {
            let target = (self.pixel(0, x), self.pixel(1, y));
            let ends = corners.iter().skip(usize::from(class != "points"));
            let gap =
                corners.iter().zip(ends).map(|(&a, &b)| distance(target, a, b)).fold(f64::MAX, f64::min);
            assert!(gap < 0.8, "{class} {nth} misses ({x}, {y}) by {gap} pixels");
        }
    }
}

fn distance(point: Point, from: Point, to: Point) -> f64 {
    let (along, offset) = ((to.0 - from.0, to.1 - from.1), (point.0 - from.0, point.1 - from.1));
    let share = (offset.0 * along.0 + offset.1 * along.1) / (along.0.powi(2) + along.1.powi(2)).max(1e-12);
    let share = share.clamp(0.0, 1.0);
    (offset.0 - share * along.0).hypot(offset.1 - share * along.1)
}
