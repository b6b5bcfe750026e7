//! What all pictures share.

pub const INK: &str = "#222";

/// The start of a picture.
pub fn opening(title: &str, [width, height]: [f64; 2]) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="14" y="26" font-size="14" font-weight="bold">{title}</text>
"##
    )
}
