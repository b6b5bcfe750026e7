//! What a tag says.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use crate::input::options::Format;
use crate::input::text::{printable, quoted};

/// The format that has this root element.
pub fn format_of(root: &str) -> Option<Format> {
    match root {
        "graphml" => Some(Format::GraphMl),
        "gexf" => Some(Format::Gexf),
        "graph" => Some(Format::Xgmml),
        _ => None,
    }
}

pub fn malformed(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("cannot read the XML: {}", printable(&error.to_string().chars().take(200).collect::<String>()))
}

pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if attribute.key.as_ref() == name {
            return attribute.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(malformed);
        }
    }
    Ok(None)
}

/// An attribute that the element must have.
pub fn needed<'a>(tag: &'a BytesStart, name: &str) -> Result<Cow<'a, str>> {
    attribute(tag, name)?
        .with_context(|| format!("the element {} has no {name}", quoted(tag.local_name().as_ref())))
}
