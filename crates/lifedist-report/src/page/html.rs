//! The HTML of a report. All text passes through here, and is escaped.

use crate::document::{Document, Read};
use crate::draw::{Figure, svg};
use crate::error::Result;
use crate::options::Options;
use crate::output::escape::markup;
use crate::output::{Block, Table, View};

/// Even if some text escaped, the page could run nothing and fetch nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const WIDE_FIGURE: f64 = 680.0;
const NARROW_FIGURE: f64 = 440.0;

#[derive(Default)]
pub struct Page {
    /// The findings and the warnings come first on the page, wherever they arise.
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
    sections: Vec<String>,
}

/// `text` with a capital and a full stop. A first word that is a name, as in "weibull:", is kept.
fn sentence(text: &str) -> String {
    let stop = if text.ends_with(['.', ':']) { "" } else { "." };
    let is_name = text.split(' ').next().is_some_and(|word| word.ends_with(':'));
    let mut letters = text.chars();
    let first: String =
        letters.next().filter(|_| !is_name).into_iter().flat_map(char::to_uppercase).collect();
    format!("{first}{}{stop}", if is_name { text } else { letters.as_str() })
}

fn list(items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}</li>\n", markup(&sentence(item)))).collect();
    format!("<ul>\n{items}</ul>\n")
}

impl View {
    /// The sentences and tables as part of a page, for a notebook.
    #[doc(hidden)]
    pub fn html(&self) -> String {
        fragment(&Vec::from_iter(self.blocks()))
    }
}

/// The `blocks` alone, without a page around them.
pub fn fragment(blocks: &[Block]) -> String {
    let mut page = Page { sections: vec![String::new()], ..Page::default() };
    page.blocks(blocks);
    page.sections.concat()
}

impl Page {
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    pub fn section(&mut self, heading: &str) {
        self.sections.push(format!("<h2>{}</h2>\n", markup(heading)));
    }

    /// Adds `html` that is already escaped, such as a [`fragment`].
    pub fn push(&mut self, html: &str) {
        if let Some(section) = self.sections.last_mut() {
            section.push_str(html);
        }
    }

    pub fn text(&mut self, text: &str) {
        text.lines().for_each(|line| self.push(&format!("<p>{}</p>\n", markup(line))));
    }

    /// Help in reading the rest, in smaller type.
    pub fn aside(&mut self, text: &str) {
        self.push(&format!("<p class=\"aside\">{}</p>\n", markup(&sentence(text))));
    }

    pub fn list(&mut self, items: &[String]) {
        self.push(&list(items));
    }

    pub fn table(&mut self, table: &Table) {
        let classes: Vec<&str> = table
            .text_columns()
            .iter()
            .map(|&is_text| if is_text { " class=\"text\"" } else { "" })
            .collect();
        let row = |tag: &str, cells: Vec<String>| {
            let cell = |(text, class): (&String, &&str)| format!("<{tag}{class}>{}</{tag}>", markup(text));
            format!("<tr>{}</tr>\n", cells.iter().zip(&classes).map(cell).collect::<String>())
        };
        let head = row("th", table.columns.iter().map(|name| name.replace('_', " ")).collect());
        let body: String = table
            .rows
            .iter()
            .map(|cells| row("td", cells.iter().map(|cell| cell.shown()).collect()))
            .collect();
        let short = if table.rows.iter().nth(20).is_none() { " short" } else { "" };
        let wide = if table.columns.len() > 10 { " wide" } else { "" };
        self.push(&format!(
            "<div class=\"table{short}{wide}\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>\n"
        ));
    }

    pub fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Text(text) => self.text(text),
                Block::Table(table) => self.table(table),
            }
        }
    }

    /// One figure at full width, or the reason why the plot with this `name` cannot be drawn.
    pub fn figure(&mut self, name: &str, figure: Result<Figure>) {
        match self.drawn(figure, WIDE_FIGURE) {
            Ok(html) => self.push(&html),
            Err(cause) => self.aside(&format!("There is no {name} plot: {cause}")),
        }
    }

    /// Figures two abreast.
    pub fn gallery<'a>(&mut self, figures: impl IntoIterator<Item = (&'a str, Result<Figure>)>) {
        let (mut html, mut missing) = (String::new(), Vec::new());
        for (name, figure) in figures {
            match self.drawn(figure, NARROW_FIGURE) {
                Ok(figure) => html += &figure,
                Err(cause) => missing.push(format!("There is no {name} plot: {cause}")),
            }
        }
        self.push(&format!("<div class=\"gallery\">\n{html}</div>\n"));
        missing.iter().for_each(|reason| self.aside(reason));
    }

    /// The page lists each warning once, in place of under every figure.
    fn drawn(&mut self, figure: Result<Figure>, width: f64) -> Result<String> {
        let mut figure = figure?;
        self.warn(std::mem::take(&mut figure.warnings));
        Ok(format!("<figure>{}</figure>\n", svg(&figure, width)?))
    }

    pub fn finish(self, read: Read, options: &Options) -> Document {
        let bytes = self.html(options).into_bytes();
        Document {
            bytes,
            fields: serde_json::json!({"findings": self.summary}),
            read,
            figure: None,
            notes: Vec::new(),
            warnings: self.warnings,
        }
    }

    fn html(&self, options: &Options) -> String {
        let title = markup(&format!("Reliability report: {}", options.name));
        let warnings = match &self.warnings[..] {
            [] => String::new(),
            warnings => {
                format!("<section class=\"warnings\"><h2>Warnings</h2>\n{}</section>\n", list(warnings))
            }
        };
        let sections: String =
            self.sections.iter().map(|section| format!("<section>{section}</section>\n")).collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
             <section class=\"summary\"><h2>Summary</h2>\n{summary}</section>\n{warnings}{sections}\
             <section><h2>How this was made</h2>\n{command}\
             <p class=\"aside\">lifedist {version}, with the seed {seed}.</p></section>\n</body>\n</html>\n",
            style = include_str!("style.css"),
            summary = list(&self.summary),
            command = options
                .command
                .as_ref()
                .map_or(String::new(), |command| format!("<pre>{}</pre>\n", markup(command))),
            seed = options.seed,
            version = env!("CARGO_PKG_VERSION"),
        )
    }
}
