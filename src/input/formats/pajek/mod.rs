//! Pajek: `*Vertices n` with optional names, then `*Edges`, `*Arcs`, `*Edgeslist`, `*Arcslist` or
//! `*Matrix`. A project has several such networks, and partitions and vectors before or after them.
//! Infomap adds `*Links`, `*Bipartite`, and for layers `*Intra`, `*Inter` and `*Multilayer`.

mod lines;
mod network;
mod vectors;

use anyhow::{Context, Result, bail, ensure};

use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{decoded, listed, natural, quoted, words};
use crate::input::values::Of;
use lines::{keyword, next_row, title};
use network::{Network, Section};
use vectors::Vector;

/// The most lines of text above `*Vertices`.
const MAX_TITLE_LINES: usize = 50;

/// Whether a network opens the file, perhaps below a title.
pub fn fits(head: &Head) -> bool {
    let opens = |(nth, (_, line)): (usize, (usize, &[u8]))| match keyword(line).as_deref() {
        Some(b"vertices") => nth == 0 || words(line).nth(1).and_then(natural).is_some(),
        Some(b"network") => nth == 0,
        _ => false,
    };
    head.rows().take(MAX_TITLE_LINES + 1).enumerate().any(opens)
}

/// What each network goes by: its name, or else its place from 1.
pub fn networks(lines: &mut Lines) -> Result<Vec<String>> {
    let (mut names, mut heading) = (Vec::new(), Some(String::new()));
    while let Some(line) = lines.next_content()? {
        match keyword(line).as_deref() {
            Some(b"network") => heading = Some(decoded(title(line)).into_owned()),
            Some(b"partition" | b"vector" | b"cluster" | b"permutation" | b"hierarchy") => heading = None,
            Some(b"vertices") => names.extend(heading.replace(String::new())),
            _ => {}
        }
    }
    Ok((1..).zip(names).map(|(place, name)| if name.is_empty() { place.to_string() } else { name }).collect())
}

/// Reads the `wanted` network, by its name or its place from 1, or else the only one.
pub fn read(lines: &mut Lines, wanted: Option<&str>, collector: &mut Collector) -> Result<()> {
    // The networks by name, and the latest heading with whether it is a network's, until `*Vertices` follows it.
    let (mut names, mut heading) = (Vec::<String>::new(), None::<(bool, Vec<u8>)>);
    let (mut network, mut is_open, mut tables) = (None::<(Network, usize)>, false, Vec::new());
    let mut sizes = Vec::new();
    while let Some(line) = lines.next_content()? {
        let Some(keyword) = keyword(line) else { continue };
        match (&keyword[..], network.as_mut().filter(|_| is_open)) {
            (b"network", _) => (heading, is_open) = (Some((true, title(line).to_vec())), false),
            (b"partition" | b"vector", _) => heading = Some((false, title(line).to_vec())),
            (b"cluster" | b"permutation" | b"hierarchy", _) => heading = Some((false, Vec::new())),
            (b"vertices", _) => {
                let numbers = || words(line).skip(1).map(natural);
                let count = numbers().next().flatten();
                let count =
                    count.with_context(|| format!("expected `*Vertices n`, but found {}", quoted(line)))?;
                let first_mode = numbers().nth(1).flatten().filter(|first| (1..count).contains(first));
                let (is_network, name) = heading.take().unwrap_or((true, Vec::new()));
                if !is_network {
                    let mut cells = Vec::new();
                    while let Some(line) = next_row(lines)? {
                        cells.extend(
                            words(line)
                                .filter(|_| collector.values.are_wanted(Of::Vertex))
                                .map(<[u8]>::to_vec),
                        );
                    }
                    tables.push(Vector { name, count, cells, place: sizes.len() });
                    continue;
                }
                sizes.push(count);
                let place = sizes.len().to_string();
                names.push(if name.is_empty() { place.clone() } else { decoded(&name).into_owned() });
                is_open = wanted.map_or(network.is_none(), |wanted| {
                    names.last().is_some_and(|name| name == wanted) || wanted == place
                });
                if is_open {
                    ensure!(
                        network.is_none(),
                        "two networks answer to that --member; give the place of one, from 1"
                    );
                    network = Some((Network::new(count, first_mode, lines, collector)?, sizes.len() - 1));
                }
            }
            (other, open) => {
                let Some(section) = Section::of(other) else {
                    bail!("unknown Pajek section {}", quoted(line))
                };
                ensure!(!names.is_empty(), "expected `*Vertices n`, but found {}", quoted(line));
                if let Some((network, _)) = open {
                    network.begin_section(other, line.trim_ascii()[1 + keyword.len()..].trim_ascii());
                    network.read_section((section, other), lines, collector)?;
                }
            }
        }
    }
    ensure!(!names.is_empty(), "the Pajek file has no network with a *Vertices line");
    let known = listed(names.iter().map(String::as_bytes));
    ensure!(
        wanted.is_some() || names.len() == 1,
        "the project holds several graphs; name one with --member or take all with --each, after unpacking any archive: {known}"
    );
    let (network, place) =
        network.with_context(|| format!("the project has no such network; give --member one of {known}"))?;
    vectors::apply(&tables, (&network, place), &sizes, collector)?;
    network.finish(collector);
    Ok(())
}
