//! Detects and reads Pajek networks (`.net`) and projects (`.paj`), including Infomap's extensions.
//!
//! ```text
//! *Network friends        optional: the name of the network that follows
//! *Vertices 3             the number of vertices, which count from 1; rows with their names may follow
//! 1 "Ann"
//! *Edges                  any number of edge sections
//! 1 2 0.5
//! *Partition age          a vector: one value for each vertex of some network
//! *Vertices 3             after such a heading, this line starts the values rather than a network
//! 30
//! 25
//! 41
//! ```
//!
//! A *project* holds several networks, with vectors before or after them. This file walks through the sections and
//! selects one network; `network.rs` reads its rows, and `vectors.rs` turns vectors into attributes of its vertices.

mod network;
mod syntax;
mod vectors;

use anyhow::{Context, Result, bail, ensure};

use crate::diagnostic::{WithMessage, message};
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{decoded, parse_natural, quoted, quoted_list, words};
use network::{EdgeSection, PajekNetwork};
use syntax::{next_row, section_keyword, title};
use vectors::PajekVector;

/// Detection allows this many lines of free text above `*Vertices`.
const MAX_TITLE_LINES: usize = 50;

/// A section line that says what the next `*Vertices` line starts. Without one, it starts an unnamed network.
enum PajekHeading {
    Network {
        name: Vec<u8>,
    },
    /// One value for each vertex. The name is empty for the kinds that cannot be used as attributes.
    Vector {
        name: Vec<u8>,
    },
}

impl PajekHeading {
    const UNNAMED_NETWORK: Self = Self::Network { name: Vec::new() };

    /// Parses a section `line` that has this lower-case `keyword`, or returns `None` if it is no heading.
    fn parse(keyword: &[u8], line: &[u8]) -> Option<Self> {
        match keyword {
            b"network" => Some(Self::Network { name: title(line).to_vec() }),
            b"partition" | b"vector" => Some(Self::Vector { name: title(line).to_vec() }),
            b"cluster" | b"permutation" | b"hierarchy" => Some(Self::Vector { name: Vec::new() }),
            _ => None,
        }
    }
}

/// Returns whether `head`, a sample of the file's first lines, is Pajek: its first line is `*Network` or `*Vertices`,
/// or `*Vertices n` follows some free text.
pub fn matches_sample(head: &FileHead) -> bool {
    let starts_network = |index: usize, line: &[u8]| match section_keyword(line).as_deref() {
        Some(b"vertices") => index == 0 || words(line).nth(1).and_then(parse_natural).is_some(),
        Some(b"network") => index == 0,
        _ => false,
    };
    head.rows().take(MAX_TITLE_LINES + 1).enumerate().any(|(index, (_, line))| starts_network(index, line))
}

/// Returns the names of the networks in a file, in order, for `--each`. An unnamed network is called by its position,
/// from 1.
pub fn network_names(lines: &mut Lines) -> Result<Vec<String>> {
    let mut names = Vec::new();
    let mut heading = PajekHeading::UNNAMED_NETWORK;
    while let Some(line) = lines.next_content()? {
        let Some(keyword) = section_keyword(line) else { continue };
        if let Some(new_heading) = PajekHeading::parse(&keyword, line) {
            heading = new_heading;
        } else if keyword == b"vertices" {
            if let PajekHeading::Network { name } = &heading {
                names.push(name_or_position(name, names.len() + 1));
            }
            heading = PajekHeading::UNNAMED_NETWORK;
        }
    }
    Ok(names)
}

/// Returns a network's `name` as text, or its `position` (from 1) if the name is empty.
fn name_or_position(name: &[u8], position: usize) -> String {
    if name.is_empty() { position.to_string() } else { decoded(name).into_owned() }
}

/// Reads one network into `collector`. `member` selects it by its name or its position from 1. Without a `member`, the
/// file must hold exactly one network.
pub fn read(lines: &mut Lines, member: Option<&str>, collector: &mut Collector) -> Result<()> {
    let mut project = ProjectReader {
        member,
        heading: PajekHeading::UNNAMED_NETWORK,
        network_names: Vec::new(),
        network_sizes: Vec::new(),
        selected: None,
        is_in_selected: false,
        vectors: Vec::new(),
    };
    while let Some(line) = lines.next_content()? {
        // This skips free text, and the rows of the networks that are not selected.
        let Some(keyword) = section_keyword(line) else { continue };
        if let Some(heading) = PajekHeading::parse(&keyword, line) {
            if matches!(heading, PajekHeading::Network { .. }) {
                project.is_in_selected = false;
            }
            project.heading = heading;
        } else if keyword == b"vertices" {
            let (vertex_count, first_side_size) = parse_vertices_line(line)?;
            match std::mem::replace(&mut project.heading, PajekHeading::UNNAMED_NETWORK) {
                PajekHeading::Network { name } => {
                    project.begin_network(&name, vertex_count, first_side_size, lines, collector)?;
                }
                PajekHeading::Vector { name } => project.read_vector(name, vertex_count, lines, collector)?,
            }
        } else {
            let Some(section) = EdgeSection::from_keyword(&keyword) else {
                bail!("unknown Pajek section {}", quoted(line))
            };
            ensure!(!project.network_names.is_empty(), "expected `*Vertices n`, but found {}", quoted(line));
            if project.is_in_selected
                && let Some((_, network)) = &mut project.selected
            {
                // The keyword is the letters right after the asterisk, in lower case, so it is as long as in `line`.
                let after_keyword = line.trim_ascii()["*".len() + keyword.len()..].trim_ascii();
                network.begin_section(&keyword, after_keyword);
                network.read_section(section, &keyword, lines, collector)?;
            }
        }
    }
    project.finish(collector)
}

/// Parses `*Vertices n [n1]`. Returns `n`, and `n1` if it is a valid size for the first side of a bipartite network.
fn parse_vertices_line(line: &[u8]) -> Result<(u64, Option<u64>)> {
    let number_at = |field: usize| words(line).nth(field).and_then(parse_natural);
    let vertex_count =
        number_at(1).with_context(|| format!("expected `*Vertices n`, but found {}", quoted(line)))?;
    Ok((vertex_count, number_at(2).filter(|size| (1..vertex_count).contains(size))))
}

/// The state of reading one file.
struct ProjectReader<'a> {
    /// The name or position of the network to select, or `None` for the first.
    member: Option<&'a str>,
    /// What the next `*Vertices` line starts.
    heading: PajekHeading,
    /// The name of every network so far.
    network_names: Vec<String>,
    /// The number of vertices of every network so far.
    network_sizes: Vec<u64>,
    /// The selected network, with its index among all networks.
    selected: Option<(usize, PajekNetwork)>,
    /// Whether an edge section at this point belongs to the selected network.
    is_in_selected: bool,
    /// Every vector so far. Which of them describe the selected network is decided at the end of the file.
    vectors: Vec<PajekVector>,
}

impl ProjectReader<'_> {
    /// Records a network whose `*Vertices` line was just read. If it is the one to select, reads its vertex rows.
    fn begin_network(
        &mut self,
        name: &[u8],
        vertex_count: u64,
        first_side_size: Option<u64>,
        lines: &mut Lines,
        collector: &mut Collector,
    ) -> Result<()> {
        let index = self.network_names.len();
        let position = index + 1;
        let name = name_or_position(name, position);
        self.is_in_selected = match self.member {
            Some(member) => member == name || member == position.to_string(),
            None => self.selected.is_none(),
        };
        self.network_names.push(name);
        self.network_sizes.push(vertex_count);
        if self.is_in_selected {
            ensure!(
                self.selected.is_none(),
                message!("two networks answer to that {--member}; give the place of one, from 1")
            );
            let network = PajekNetwork::read_vertices(vertex_count, first_side_size, lines, collector)?;
            self.selected = Some((index, network));
        }
        Ok(())
    }

    /// Reads the rows of a vector whose `*Vertices` line was just read. Its values are stored only if the user has
    /// asked for some attribute of the vertices.
    fn read_vector(
        &mut self,
        name: Vec<u8>,
        vertex_count: u64,
        lines: &mut Lines,
        collector: &Collector,
    ) -> Result<()> {
        let mut values = Vec::new();
        while let Some(line) = next_row(lines)? {
            if collector.values.any_requested(AttributeOwner::Vertex) {
                values.extend(words(line).map(<[u8]>::to_vec));
            }
        }
        self.vectors.push(PajekVector {
            name,
            vertex_count,
            values,
            networks_before: self.network_sizes.len(),
        });
        Ok(())
    }

    /// Checks that exactly one network was selected, and completes it with its vectors.
    fn finish(self, collector: &mut Collector) -> Result<()> {
        ensure!(!self.network_names.is_empty(), "the Pajek file has no network with a *Vertices line");
        let names = quoted_list(self.network_names.iter().map(String::as_bytes));
        ensure!(
            self.member.is_some() || self.network_names.len() == 1,
            message!(
                "the project holds several graphs; name one with {--member} or take all with {--each}, after unpacking any archive: {names}",
                names,
            )
        );
        let (index, network) = self.selected.with_message(|| {
            message!("the project has no such network; give {--member} one of {names}", names)
        })?;
        vectors::apply(&self.vectors, &network, index, &self.network_sizes, collector)?;
        network.finish(collector);
        Ok(())
    }
}
