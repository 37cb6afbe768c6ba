//! PNG, rendered from the SVG with the fonts of the system.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, Node, Options, Resolvers, Tree};

use crate::error::{Error, Result};

/// A figure then prints 16 cm wide at 300 dots to the inch.
const ZOOM: f32 = 3.0;

/// The bytes of the picture, and a warning if the fonts lack some of its characters.
pub fn png(svg: &str) -> Result<(Vec<u8>, Option<String>)> {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    render(svg, fonts)
}

fn render(svg: &str, mut fonts: Database) -> Result<(Vec<u8>, Option<String>)> {
    let failure = |cause: &dyn std::fmt::Display| Error::Unsuitable(format!("cannot make a PNG: {cause}"));
    // Text without a font is dropped in silence, so the last resort must be a font that exists.
    let families = fonts.faces().filter_map(|face| Some(&face.families.first()?.0));
    let Some(family) = families.min_by_key(|name| (!name.contains("Sans"), name.len())).cloned() else {
        return Err(failure(&"no font was found; install one, such as DejaVu Sans, or write an .svg file"));
    };
    fonts.set_sans_serif_family(family);
    let fonts = FontdbResolver::new(move || fonts);
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers).map_err(|cause| failure(&cause))?;
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| (side * ZOOM).ceil() as u32);
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| failure(&"the picture is too large"))?;
    resvg::render(&tree, Transform::from_scale(ZOOM, ZOOM), &mut pixels.as_mut());
    let warning = tree.root().children().iter().any(lacks_glyph).then(|| {
        "no installed font has some characters of the text, which show as boxes; an .svg file keeps them"
            .into()
    });
    Ok((pixels.encode_png().map_err(|cause| failure(&cause))?, warning))
}

fn lacks_glyph(node: &Node) -> bool {
    match node {
        Node::Group(group) => group.children().iter().any(lacks_glyph),
        Node::Text(text) => {
            text.layouted().iter().flat_map(|span| &span.positioned_glyphs).any(|glyph| glyph.id.0 == 0)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORD: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20" font-family="sans-serif">
        <text y="15">Time</text></svg>"#;

    #[test]
    fn text_is_drawn_or_the_want_of_a_font_is_told() {
        assert!(render(WORD, Database::new()).unwrap_err().to_string().contains("no font was found"));
        match png(WORD) {
            Ok((bytes, _)) => {
                assert!(Pixmap::decode_png(&bytes).unwrap().pixels().iter().any(|pixel| pixel.alpha() > 0));
            }
            Err(failure) => assert!(failure.to_string().contains("no font was found")),
        }
    }
}
