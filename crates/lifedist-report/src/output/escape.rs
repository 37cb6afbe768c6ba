//! Keeps text from a user's file mere text, wherever it is shown.

/// `text` with each character for which `escaped` gives something replaced by that.
fn replaced(text: &str, escaped: impl Fn(char) -> Option<String>) -> String {
    let mut result = String::with_capacity(text.len());
    for c in text.chars() {
        match escaped(c) {
            Some(escaped) => result.push_str(&escaped),
            None => result.push(c),
        }
    }
    result
}

/// Spells out control characters, and the marks that reverse the direction of text.
pub fn terminal(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    replaced(text, |c| is_unsafe(c).then(|| c.escape_default().to_string()))
}

/// For the text of an element of HTML or SVG, or the value of an attribute.
pub fn markup(text: &str) -> String {
    let escaped = |c: char| {
        Some(match c {
            '&' => "&amp;".into(),
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '"' => "&quot;".into(),
            '\'' => "&#39;".into(),
            // XML allows neither, even as a reference.
            '\u{fffe}' | '\u{ffff}' => c.escape_default().to_string(),
            _ => return None,
        })
    };
    replaced(&terminal(text), escaped)
}

pub fn markdown(text: &str) -> String {
    let escaped = |c: char| "\\`*_[]<>|&#~$".contains(c).then(|| format!("\\{c}"));
    replaced(&terminal(text), escaped)
}

pub fn latex(text: &str) -> String {
    let escaped = |c: char| {
        Some(match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
            // A bracket or star that begins a row would be read as part of the line break before it.
            '[' | '*' => format!("{{{c}}}"),
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '<' => "\\textless{}".into(),
            '>' => "\\textgreater{}".into(),
            '|' => "\\textbar{}".into(),
            _ => return None,
        })
    };
    replaced(&terminal(text), escaped)
}

/// A leading apostrophe keeps a spreadsheet from running a cell as a formula.
pub fn spreadsheet(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    format!("{}{}", if is_formula { "'" } else { "" }, terminal(text))
}
