//! Helpers for the start tags of GraphML, GEXF and XGMML, such as `<node id="a">`: looking up their XML attributes, and
//! recognising the root element.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use crate::input::options::Format;
use crate::input::text::{printable, quoted};

/// The parser's errors can quote any amount of the file, so they are cut to this many characters.
const MAX_ERROR_CHARACTERS: usize = 200;

/// Returns the format whose root element has this `name`, given without a namespace prefix.
pub fn format_of_root(name: &str) -> Option<Format> {
    match name {
        "graphml" => Some(Format::GraphMl),
        "gexf" => Some(Format::Gexf),
        "graph" => Some(Format::Xgmml),
        _ => None,
    }
}

/// Converts the XML parser's `error` to an error for the user, with control characters escaped.
pub fn syntax_error(error: impl std::fmt::Display) -> anyhow::Error {
    let text: String = error.to_string().chars().take(MAX_ERROR_CHARACTERS).collect();
    anyhow!("cannot read the XML: {}", printable(&text))
}

/// Returns the value of the first XML attribute of `tag` with this `name`, with entities decoded. The name includes any
/// namespace prefix, as in `xlink:href`.
///
/// Each call scans the tag from its start, and fails on any malformed attribute that it passes.
pub fn xml_attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>> {
    // The checks that are turned off only look for duplicate names.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(syntax_error)?;
        if attribute.key.as_ref() == name {
            return attribute.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(syntax_error);
        }
    }
    Ok(None)
}

/// Returns the value of the XML attribute of `tag` with this `name`, and fails if there is none.
pub fn required_xml_attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Cow<'a, str>> {
    xml_attribute(tag, name)?
        .with_context(|| format!("the element {} has no {name}", quoted(tag.local_name().as_ref())))
}
