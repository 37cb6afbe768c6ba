//! Lays a figure out from top to bottom: title, frame, legend, notes.

use super::ticks::{Tick, ticks};
use super::{Figure, Mark, Scale, marks};
use crate::error::{Error, Result};
use crate::output::escape;

const FONTS: &str = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif";
const FONT_SIZE: f64 = 12.0;
const LINE: f64 = 17.0;
const EDGE: f64 = 12.0;
const CENTRED: &str = r#" text-anchor="middle""#;

/// A generous guess, since the reader's font is unknown.
fn text_width(text: &str) -> f64 {
    let ems = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '-' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' => 0.37,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '−' => 0.75,
        _ => 0.64,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// Lines no wider than `width`, broken at spaces where there are any.
fn wrapped(text: &str, width: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for c in escape::terminal(text).chars() {
        line.push(c);
        if text_width(&line) > width {
            let rest = line.split_off(line.rfind(' ').map_or(line.len(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

fn one_line(text: &str, width: f64) -> String {
    match &wrapped(text, width)[..] {
        [first, _, ..] => format!("{first}…"),
        lines => lines.concat(),
    }
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>\n", escape::markup(content))
}

struct Page {
    body: String,
    width: f64,
    /// How far down it is filled.
    bottom: f64,
}

/// The figure as an SVG element of this `width` in pixels, which is also a whole file.
pub fn svg(figure: &Figure, width: f64) -> Result<String> {
    if !figure.x.is_drawable() || !figure.y.is_drawable() {
        let reason = "the values are too large or too small to draw; change their unit with --divide-by";
        return Err(Error::Unsuitable(reason.into()));
    }
    let mut page = Page { body: String::new(), width, bottom: 6.0 };
    for line in wrapped(&figure.title, (width - 2.0 * EDGE) / 1.25) {
        page.bottom += LINE + 1.0;
        let attributes = format!(r#"{CENTRED} font-size="14" font-weight="bold""#);
        page.body += &text(width / 2.0, page.bottom, &attributes, &line);
    }
    page.frame(figure);
    page.legend(figure);
    figure.notes.iter().for_each(|note| page.paragraph(note, "#555555"));
    figure.warnings.iter().for_each(|warning| page.paragraph(&format!("Warning: {warning}"), "#9c2f00"));
    let height = (page.bottom + EDGE).ceil();
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" \
         fill=\"#1a1a1a\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
        escape::markup(&figure.title),
        page.body
    ))
}

impl Page {
    fn frame(&mut self, figure: &Figure) {
        let height = match &figure.y.scale {
            Scale::Names(names) => 160.0 + 30.0 * names.len() as f64,
            _ => (0.58 * self.width).round(),
        };
        let y_ticks = ticks(&figure.y, |_| 1.25 * LINE / height);
        let widest = y_ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        let (left, top) = ((EDGE + LINE + widest + 10.0).round(), self.bottom + 12.0);
        let width = self.width - left - 2.0 * EDGE;
        let x_ticks = ticks(&figure.x, |label| (text_width(label) + 12.0) / width);

        for tick in x_ticks.iter().filter(|tick| !tick.label.is_empty()) {
            let (x, half) = (left + tick.share * width, text_width(&tick.label) / 2.0);
            if x > half && x + half < self.width {
                self.body += &text(x, top + height + LINE, &format!(r#" class="x"{CENTRED}"#), &tick.label);
            }
        }
        for tick in &y_ticks {
            if !tick.label.is_empty() {
                let y = top + (1.0 - tick.share) * height + 4.0;
                self.body += &text(left - 6.0, y, r#" class="y" text-anchor="end""#, &tick.label);
            }
        }
        self.bottom = top + height + 2.0 * LINE + 3.0;
        self.body += &text(left + width / 2.0, self.bottom, CENTRED, &one_line(&figure.x.label, width));
        let upright = format!(r#"{CENTRED} transform="rotate(-90)""#);
        self.body +=
            &text(-top - height / 2.0, EDGE + 9.0, &upright, &one_line(&figure.y.label, height + 2.0 * LINE));

        // An inner viewport clips without an id, which would clash among the figures of one page.
        let place = format!(r#"x="{left}" y="{top}" width="{width}" height="{height}""#);
        self.body += &format!("<svg class=\"frame\" {place}>\n");
        self.grid(&x_ticks, &y_ticks, width, height);
        let mut layers: Vec<_> = figure.layers.iter().collect();
        layers.sort_by_key(|layer| match layer.mark {
            Mark::Band(_) | Mark::Shapes(_) => 0,
            Mark::Points(_) | Mark::Strokes(_) => 1,
            Mark::Line(_) => 2,
        });
        let pixel = |(x, y)| (figure.x.share(x) * width, (1.0 - figure.y.share(y)) * height);
        self.body.extend(layers.iter().map(|layer| marks::path(&layer.mark, layer.ink, pixel)));
        self.body += &format!("</svg>\n<rect {place} fill=\"none\" stroke=\"#555555\"/>\n");
    }

    fn grid(&mut self, x_ticks: &[Tick], y_ticks: &[Tick], width: f64, height: f64) {
        for (is_minor, colour) in [(true, "#f0f0f0"), (false, "#dcdcdc")] {
            let is_wanted = |tick: &&Tick| tick.label.is_empty() == is_minor;
            let upright = |tick: &Tick| format!("M{:.1} 0V{height}", tick.share * width);
            let level = |tick: &Tick| format!("M0 {:.1}H{width}", (1.0 - tick.share) * height);
            let uprights = x_ticks.iter().filter(is_wanted).map(upright);
            let lines: String = uprights.chain(y_ticks.iter().filter(is_wanted).map(level)).collect();
            self.body += &format!("<path d=\"{lines}\" stroke=\"{colour}\" stroke-width=\"0.8\"/>\n");
        }
    }

    fn legend(&mut self, figure: &Figure) {
        const SWATCH: f64 = 31.0;
        let (start, end) = (2.0 * EDGE, self.width - EDGE);
        let (mut x, mut listed) = (f64::INFINITY, Vec::new());
        self.bottom += 5.0;
        for layer in figure.layers.iter().filter(|layer| !layer.label.is_empty()) {
            if listed.contains(&&layer.label) {
                continue;
            }
            listed.push(&layer.label);
            let width = SWATCH + text_width(&layer.label);
            if x + width > end {
                (x, self.bottom) = (start, self.bottom + LINE);
            }
            let centre = (x + 12.0, self.bottom - 4.0);
            self.body +=
                &marks::path(&marks::swatch(&layer.mark), layer.ink, |(x, y)| (centre.0 + x, centre.1 + y));
            for (index, line) in wrapped(&layer.label, end - start - SWATCH).iter().enumerate() {
                self.bottom += if index > 0 { LINE } else { 0.0 };
                self.body += &text(x + SWATCH, self.bottom, "", line);
            }
            x += width + 14.0;
        }
        self.bottom += 3.0;
    }

    fn paragraph(&mut self, content: &str, colour: &str) {
        const SIZE: f64 = 11.0;
        self.bottom += 2.0;
        for line in wrapped(content, (self.width - 3.0 * EDGE) * FONT_SIZE / SIZE) {
            self.bottom += SIZE + 3.0;
            self.body +=
                &text(2.0 * EDGE, self.bottom, &format!(r#" font-size="{SIZE}" fill="{colour}""#), &line);
        }
    }
}
