//! Notes and warnings about colours that may not be what the user intended. `colors` calls these functions after it
//! has coloured the graph's edges or vertices from an attribute.
//!
//! Colours are meant to be a few kinds, such as `chemical` and `electrical`. A *palette* is the sorted list of the
//! colour names in use. An edge that the file repeats with different colours gets a *mixed* colour, whose name joins
//! theirs with `|`.

use super::record::AttributeOwner;
use crate::diagnostic::{Subject, message};
use crate::graph::{Graph, Uncolored};
use crate::input::remarks::{Remarks, Severity, Topic};
use crate::input::spellings;
use crate::input::text::{counted, parse_number, quoted};

// The most numeric colours that pass without a warning. The limit is higher for vertices, which often have numbered
// classes, whereas numbers on edges are most often weights.
const MAX_NUMERIC_EDGE_COLORS: usize = 12;
const MAX_NUMERIC_VERTEX_COLORS: usize = 20;

/// The most numeric colours that pass without a warning if any of them has a fractional part.
const MAX_FRACTIONAL_COLORS: usize = 5;

/// Numbered classes of vertices are plausible in any number if they have this many members on average.
const MIN_AVERAGE_CLASS_SIZE: usize = 4;

/// The most colours that pass without a warning if nearly every edge or vertex has its own.
const MAX_UNIQUE_COLORS: usize = 50;

/// Reports that `mixed_count` edges got a mixed colour. `are_numbers` says that the colours come from numbers, for
/// which `--combine` is the remedy.
///
/// `name_with_pipe` is a colour from the file that contains `|`, and so cannot be distinguished from a mixed one.
pub fn report_mixed_colors(
    mixed_count: usize,
    name_with_pipe: Option<&str>,
    are_numbers: bool,
    remarks: &mut Remarks,
) {
    if mixed_count > 0 {
        let note = message!(
            "{edges} had several colours, and got one made of them all{advice}",
            edges = counted(mixed_count, "edge"),
            advice = are_numbers.then_some(message!(" ({--combine} makes one number of them)")),
        );
        remarks.add(Severity::Note, Topic::MixedColors, note);
    }
    if let Some(name) = name_with_pipe {
        let remark = message!(
            "the colour {name} holds a |, and so counts as a mix of its parts; if it is one kind, spell it otherwise",
            name = quoted(name),
        );
        let severity = if mixed_count > 0 { Severity::Warning } else { Severity::Note };
        remarks.add(severity, Topic::MixedColors, remark);
    }
}

/// Warns of missing colours, of colours that differ only in spelling, and of a `palette` that is no set of kinds.
///
/// The graph has `count` edges or vertices, as `owner` says. `uncolored` is the number of those that had no colour,
/// with the name of the substitute that they got.
pub fn report_palette(
    owner: AttributeOwner,
    count: usize,
    palette: &[String],
    uncolored: Uncolored,
    remarks: &mut Remarks,
) {
    let noun = match owner {
        AttributeOwner::Edge => Subject("edges"),
        AttributeOwner::Vertex => Subject("vertices"),
    };
    if let Some((uncolored_count, substitute)) = uncolored {
        remarks.warn(message!(
            "{uncolored_count} of the {count} {noun} have no colour, and got one of their own, {substitute}",
            uncolored_count,
            count,
            noun,
            substitute,
        ));
    }
    if let Some(warning) = spellings::category_warning("colours", palette) {
        remarks.warn(warning);
    }
    if looks_like_measurements(owner, count, palette) || looks_like_names(count, palette) {
        remarks.warn(message!(
            "the {count} {noun} have {color_count} colours, such as {example}, which look like measurements or names \
             and not like kinds, so nearly every graphlet gets a shape of its own; take sign(VALUE), or group them \
             first",
            count,
            noun,
            color_count = palette.len(),
            example = quoted(&palette[palette.len() / 2]),
        ));
    }
}

/// Warns of vertices without a group, and of groups that are no set of kinds. `ungrouped` is the number of vertices of
/// `graph` that had no group, with the name of the group that they got.
pub fn report_groups(graph: &Graph, ungrouped: Uncolored, remarks: &mut Remarks) {
    let count = graph.stored_count();
    let names = graph.groups().map_or(&[][..], |groups| &groups.names);
    if let Some((ungrouped_count, substitute)) = ungrouped {
        remarks.warn(message!(
            "{ungrouped_count} of the {count} vertices have no group, and were put into one of their own, {substitute}",
            ungrouped_count,
            count,
            substitute,
        ));
    }
    if let Some(warning) = spellings::category_warning("groups", names) {
        remarks.warn(warning);
    }
    if looks_like_measurements(AttributeOwner::Vertex, count, names) || looks_like_names(count, names) {
        remarks.warn(message!(
            "the {count} vertices are in {group_count} groups, such as {example}, which look like measurements or \
             names and not like kinds, so hardly any edge can be shuffled; give {--groups} a value with fewer kinds",
            count,
            group_count = names.len(),
            example = quoted(&names[names.len() / 2]),
        ));
    }
}

/// Whether the `palette` of `count` edges or vertices has too many numbers for them to be kinds.
fn looks_like_measurements(owner: AttributeOwner, count: usize, palette: &[String]) -> bool {
    let numbers = Vec::from_iter(palette.iter().filter_map(|name| parse_number(name.as_bytes())));
    let are_many = match owner {
        AttributeOwner::Edge => numbers.len() > MAX_NUMERIC_EDGE_COLORS,
        AttributeOwner::Vertex => {
            numbers.len() > MAX_NUMERIC_VERTEX_COLORS && MIN_AVERAGE_CLASS_SIZE * numbers.len() > count
        }
    };
    let has_fractions = numbers.iter().any(|number| number.fract() != 0.0);
    are_many || (has_fractions && numbers.len() > MAX_FRACTIONAL_COLORS)
}

/// Whether the `palette` is large, and has more than nine colours for every ten of the `count` edges or vertices.
fn looks_like_names(count: usize, palette: &[String]) -> bool {
    palette.len() > MAX_UNIQUE_COLORS && 10 * palette.len() > 9 * count
}
