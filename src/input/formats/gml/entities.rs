//! Decodes the character entities in a GML string, such as `&amp;`, `&#233;` and `&uuml;`.
//!
//! GML writes `&`, `"` and all characters beyond ASCII as entities. The GML reader calls [`decode_entities`] on every
//! quoted string.

use quick_xml::escape::unescape;

/// HTML's names for the characters U+00A0 to U+00FF (the upper part of ISO 8859-1), in order, separated by spaces.
const LATIN_1_ENTITIES: &str = "\
    nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
    deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
    Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// Returns `text` with each entity replaced by its character in UTF-8. An `&` that starts no known entity, as in `R&D`,
/// is kept. The other bytes are copied, whatever their encoding.
pub fn decode_entities(text: &[u8]) -> Vec<u8> {
    let mut pieces = text.split(|&byte| byte == b'&');
    let mut decoded = pieces.next().unwrap_or_default().to_vec();
    for after_ampersand in pieces {
        if let Some(semicolon) = memchr::memchr(b';', after_ampersand)
            && let Some(character) = resolve_entity(&after_ampersand[..semicolon])
        {
            decoded.extend_from_slice(character.as_bytes());
            decoded.extend_from_slice(&after_ampersand[semicolon + 1..]);
        } else {
            decoded.push(b'&');
            decoded.extend_from_slice(after_ampersand);
        }
    }
    decoded
}

/// Returns the character for `&name;`, if `name` is in [`LATIN_1_ENTITIES`], is one of XML's five, or is numeric.
fn resolve_entity(name: &[u8]) -> Option<String> {
    let name = std::str::from_utf8(name).ok()?;
    match (0xa0..=0xff).zip(LATIN_1_ENTITIES.split(' ')).find(|&(_, known)| known == name) {
        Some((code, _)) => Some(char::from(code).to_string()),
        None => Some(unescape(&format!("&{name};")).ok()?.into_owned()),
    }
}
