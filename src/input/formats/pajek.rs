//! Pajek: `*Vertices n` with optional names, then `*Edges`, `*Arcs`, `*Edgeslist`, `*Arcslist` or
//! `*Matrix`. A project has several such networks, and partitions and vectors before or after them.

use anyhow::{Context, Result, bail, ensure};
use indexmap::IndexSet;

use super::named_vertices::{Names, Vertices};
use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{decoded, natural, quoted, value, vertex_number, words};
use crate::input::values::Of;

/// The most lines of text above `*Vertices`.
const MAX_TITLE_LINES: usize = 50;

/// The most relations or networks that a message names.
const NAMED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Pairs,
    Lists,
    Matrix,
}

/// The keyword of a line that opens a section, in lower case.
fn keyword(line: &[u8]) -> Option<Vec<u8>> {
    let rest = line.trim_ascii_start().strip_prefix(b"*")?;
    Some(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_lowercase).collect())
}

/// Whether a network opens the file, perhaps below a title.
pub fn fits(head: &Head) -> bool {
    let opens = |(nth, (_, line)): (usize, (usize, &[u8]))| match keyword(line).as_deref() {
        Some(b"vertices") => nth == 0 || words(line).nth(1).and_then(natural).is_some(),
        Some(b"network") => nth == 0,
        _ => false,
    };
    head.rows().take(MAX_TITLE_LINES + 1).enumerate().any(opens)
}

fn after_first_word(line: &[u8]) -> &[u8] {
    line.trim_ascii()[words(line).next().map_or(0, <[u8]>::len)..].trim_ascii()
}

/// What follows the keyword, without its quotes.
fn title(line: &[u8]) -> &[u8] {
    let rest = after_first_word(line);
    rest.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(rest)
}

/// The next line of this section.
fn next_row<'a>(lines: &'a mut Lines<'_>) -> Result<Option<&'a [u8]>> {
    lines.next_content_unless(|line| line.trim_ascii_start().starts_with(b"*"))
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
    let (mut network, mut is_open, mut tables) = (None::<Network>, false, Vec::new());
    while let Some(line) = lines.next_content()? {
        let Some(keyword) = keyword(line) else { continue };
        match (&keyword[..], network.as_mut().filter(|_| is_open)) {
            (b"network", _) => (heading, is_open) = (Some((true, title(line).to_vec())), false),
            (b"partition" | b"vector", _) => heading = Some((false, title(line).to_vec())),
            (b"cluster" | b"permutation" | b"hierarchy", _) => heading = Some((false, Vec::new())),
            (b"vertices", _) => {
                let sizes = || words(line).skip(1).map(natural);
                let count = sizes().next().flatten();
                let count =
                    count.with_context(|| format!("expected `*Vertices n`, but found {}", quoted(line)))?;
                let first_mode = sizes().nth(1).flatten().filter(|first| (1..count).contains(first));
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
                    tables.push((name, count, cells));
                    continue;
                }
                let place = (names.len() + 1).to_string();
                names.push(if name.is_empty() { place.clone() } else { decoded(&name).into_owned() });
                is_open = wanted.map_or(network.is_none(), |wanted| {
                    names.last().is_some_and(|name| name == wanted) || wanted == place
                });
                if is_open {
                    ensure!(
                        network.is_none(),
                        "two networks answer to that --member; give the place of one, from 1"
                    );
                    network = Some(Network::new(count, first_mode, lines, collector)?);
                }
            }
            (b"edges" | b"arcs" | b"edgeslist" | b"arcslist" | b"matrix", open) => {
                ensure!(!names.is_empty(), "expected `*Vertices n`, but found {}", quoted(line));
                if let Some(network) = open {
                    network.begin_relation(line.trim_ascii()[1 + keyword.len()..].trim_ascii());
                    network.read_section(&keyword, lines, collector)?;
                }
            }
            _ => bail!("unknown Pajek section {}", quoted(line)),
        }
    }
    ensure!(!names.is_empty(), "the Pajek file has no network with a *Vertices line");
    let known = listed(names.iter().map(String::as_bytes));
    ensure!(
        wanted.is_some() || names.len() == 1,
        "the project holds several graphs; name one with --member or take all with --each, after unpacking any archive: {known}"
    );
    let network =
        network.with_context(|| format!("the project has no such network; give --member one of {known}"))?;
    for (name, count, cells) in
        tables.iter().filter(|(name, count, _)| !name.is_empty() && *count == network.count)
    {
        if collector.values.offer(Of::Vertex, name).is_some() {
            ensure!(
                cells.len() as u64 == *count,
                "{} has {} values for {count} vertices",
                quoted(name),
                cells.len()
            );
            for (number, cell) in (1..).zip(cells) {
                let record = collector.record(Of::Vertex, [(&name[..], &cell[..])]);
                collector.describe_vertex(network.vertices.numbered(number), &record)?;
            }
        }
    }
    network.finish(collector);
    Ok(())
}

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a [u8]>) -> String {
    let more = if names.len() > NAMED { ", ..." } else { "" };
    names.take(NAMED).map(quoted).collect::<Vec<_>>().join(", ") + more
}

struct Network {
    count: u64,
    /// How many vertices are of the first mode, if there are two.
    first_mode: Option<u64>,
    vertices: Vertices,
    /// The number and the name of each relation that has both.
    declared: Vec<[Vec<u8>; 2]>,
    /// That of the open section, and all that have edges.
    relation: Option<Vec<u8>>,
    relations: IndexSet<Vec<u8>>,
}

impl Network {
    fn new(
        count: u64,
        first_mode: Option<u64>,
        lines: &mut Lines,
        collector: &mut Collector,
    ) -> Result<Self> {
        let mut names = Names::new(count, collector)?;
        while let Some(line) = next_row(lines)? {
            let name = name_in(after_first_word(line))
                .with_context(|| format!("the quotes around the name do not match in {}", quoted(line)))?;
            names.add(vertex_number(words(line).next(), count)?, &name)?;
        }
        let (declared, relation, relations) = Default::default();
        Ok(Self { count, first_mode, vertices: names.finish(collector)?, declared, relation, relations })
    }

    /// Takes in what follows a section's keyword, such as `:1 "advice"`.
    fn begin_relation(&mut self, text: &[u8]) {
        self.relation = text.strip_prefix(b":").map(|text| {
            let (number, name) = (words(text).next().unwrap_or_default(), title(text));
            self.declared.extend((!name.is_empty()).then(|| [number.to_vec(), name.to_vec()]));
            self.called(number).to_vec()
        });
    }

    /// The name of the relation with this `number`, or else the number.
    fn called<'a>(&'a self, number: &'a [u8]) -> &'a [u8] {
        self.declared.iter().rfind(|[known, _]| known == number).map_or(number, |[_, name]| name)
    }

    fn read_section(&mut self, keyword: &[u8], lines: &mut Lines, collector: &mut Collector) -> Result<()> {
        let section = match keyword {
            b"matrix" => Section::Matrix,
            b"edges" | b"arcs" => Section::Pairs,
            _ => Section::Lists,
        };
        // The matrix of a network with two modes has a row for each vertex of the first.
        let (height, shift) = self.first_mode.map_or((self.count, 0), |first| (first, first));
        let (width, mut cells, first) = (self.count - shift, 0, collector.builder.pairs().len());
        let mut has_own_edges = false;
        while let Some(line) = next_row(lines)? {
            let mut words = words(line).peekable();
            // A row may name its own relation, as in `2: 1 3`.
            let own = words
                .next_if(|word| word.ends_with(b":"))
                .map(|word| self.called(&word[..word.len() - 1]).to_vec());
            let mut add = |ends: [_; 2], weight: &[u8]| {
                collector.builder.edge(ends[0], ends[1])?;
                collector.edges_have([
                    ("weight", Some(weight)),
                    ("relation", own.as_deref().or(self.relation.as_deref())),
                ])
            };
            match section {
                Section::Pairs => {
                    let ends = [self.vertices.key(words.next())?, self.vertices.key(words.next())?];
                    // Drawing instructions start with a letter.
                    add(ends, words.next().filter(|word| !word[0].is_ascii_alphabetic()).unwrap_or(b"1"))?;
                }
                Section::Lists => {
                    let from = self.vertices.key(words.next())?;
                    for word in words {
                        let (to, weight) =
                            word.strip_prefix(b"-").map_or((word, &b"1"[..]), |to| (to, b"-1"));
                        add([from, self.vertices.key(Some(to))?], weight)?;
                    }
                }
                Section::Matrix => {
                    for word in words {
                        let value =
                            value(word).with_context(|| format!("the cell {} is no number", quoted(word)))?;
                        if value != 0.0 && cells < height * width {
                            add(
                                [cells / width, shift + cells % width]
                                    .map(|nth| self.vertices.numbered(nth as u32 + 1)),
                                word,
                            )?;
                        }
                        cells += 1;
                    }
                }
            }
            has_own_edges |= own.is_none();
            self.relations.extend(own);
        }
        self.relations.extend(self.relation.take().filter(|_| has_own_edges));
        if section == Section::Matrix {
            ensure!(cells == height * width, "the matrix has {cells} cells, not {height} times {width}");
            (collector.lists_both_ends, collector.weight) =
                (self.first_mode.is_none(), Some("weight".into()));
        } else if keyword.starts_with(b"edges") {
            collector.builder.make_two_way(first..collector.builder.pairs().len());
        }
        Ok(())
    }

    fn finish(self, collector: &mut Collector) {
        if self.relations.len() > 1 && !collector.values.are_wanted(Of::Edge) {
            let names = listed(self.relations.iter().map(Vec::as_slice));
            collector.remarks.note(format!("merged the relations {names} (--where relation=NAME keeps one)"));
        }
        if let Some(first) = self.first_mode {
            let seconds = self.vertices.past(first as u32, collector.builder.pairs().as_flattened());
            collector.builder.set_second_side(seconds, first as u32 + 1);
            collector.remarks.note(format!("bipartite: the first {first} vertices are one side"));
        }
    }
}

/// The name that `text` starts with. One in quotes may hold others, doubled or not: it ends at the first that
/// leaves those on both sides in pairs, or else at the last.
fn name_in(text: &[u8]) -> Option<Vec<u8>> {
    let Some(text) = text.strip_prefix(b"\"") else {
        return Some(
            words(text).next().filter(|&word| word != b"#" && word != b"%").unwrap_or_default().to_vec(),
        );
    };
    let quotes: Vec<usize> = memchr::memchr_iter(b'"', text).collect();
    let mut closing =
        quotes.iter().enumerate().filter(|&(_, at)| text.get(at + 1).is_none_or(u8::is_ascii_whitespace));
    let (_, &end) =
        closing.clone().find(|(nth, _)| nth % 2 == 0 && quotes.len() % 2 == 1).or(closing.next_back())?;
    let pieces: Vec<&[u8]> = text[..end].split(|&byte| byte == b'"').collect();
    let are_doubled =
        pieces.len() % 2 == 1 && pieces.iter().skip(1).step_by(2).all(|between| between.is_empty());
    Some(pieces.into_iter().step_by(1 + usize::from(are_doubled)).collect::<Vec<_>>().join(&b'"'))
}
