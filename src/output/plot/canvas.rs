//! What all SVG plots share: the start of the document, the basic colours, and the handling of users' text. Lengths are
//! in pixels.

use std::borrow::Cow;

/// The colour of text and axes.
pub const INK: &str = "#222";

/// The colour of secondary text, and of edges that have no colour of their own.
pub const FAINT: &str = "#666";

/// The colour of grid lines.
pub const GRID: &str = "#ddd";

/// The space between the content and the edge of the picture.
pub const MARGIN: f64 = 14.0;

/// The y at which the content below the title starts.
pub const BELOW_TITLE: f64 = 44.0;

/// The most characters of a name that are shown.
const MAX_NAME_CHARS: usize = 40;

/// The approximate width of a character at the default font size.
const ASCII_WIDTH: f64 = 7.0;
const NON_ASCII_WIDTH: f64 = 12.0;

/// Returns the start of an SVG document: the root tag, a white background and `title`, which must need no escaping. The
/// caller appends the content and `</svg>`.
pub fn svg_start(title: &str, width: f64, height: f64) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="{MARGIN}" y="26" font-size="14" font-weight="bold">{title}</text>
"##
    )
}

/// Escapes `text` for XML. Control characters, and others that XML forbids, become U+FFFD.
pub fn escape_xml(text: &str) -> Cow<'_, str> {
    let is_allowed = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(|c| !is_allowed(c), "\u{fffd}"))
}

/// Returns `name`, or if it is too long, its first [`MAX_NAME_CHARS`] characters and an ellipsis.
pub fn shorten_name(name: &str) -> String {
    if name.chars().count() <= MAX_NAME_CHARS {
        return name.into();
    }
    name.chars().take(MAX_NAME_CHARS).chain(['…']).collect()
}

/// Returns `path`, or if it is too long, an ellipsis and its last [`MAX_NAME_CHARS`] characters.
pub fn shorten_path(path: &str) -> String {
    match path.chars().count().saturating_sub(MAX_NAME_CHARS) {
        0 => path.into(),
        excess => ['…'].into_iter().chain(path.chars().skip(excess)).collect(),
    }
}

/// Returns the approximate width of a picture that has room for `title`.
pub fn title_width(title: &str) -> f64 {
    /// The size of the title's bold font, relative to the default font.
    const TITLE_SCALE: f64 = 1.15;
    (2.0 * MARGIN + TITLE_SCALE * text_width(title)).round()
}

/// Returns the approximate width of `text` at the default font size.
pub fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if c.is_ascii() { ASCII_WIDTH } else { NON_ASCII_WIDTH }).sum()
}
