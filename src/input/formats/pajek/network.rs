//! One network: its vertices, and its sections of edges.

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use super::lines::{after_first_word, next_row, title};
use crate::input::collector::Collector;
use crate::input::completeness::Weight;
use crate::input::formats::named_vertices::{Names, Vertices};
use crate::input::source::Lines;
use crate::input::text::{listed, natural, quoted, value, vertex_number, words};
use crate::input::values::Of;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Pairs,
    Lists,
    Matrix,
    /// `layer u v`, and `layer u layer v`.
    WithinLayers,
    AcrossLayers,
    /// `layer u layer`, which joins a vertex to itself.
    BetweenLayers,
}

impl Section {
    pub fn of(keyword: &[u8]) -> Option<Self> {
        Some(match keyword {
            b"edges" | b"arcs" | b"links" | b"bipartite" => Self::Pairs,
            b"edgeslist" | b"arcslist" => Self::Lists,
            b"matrix" => Self::Matrix,
            b"intra" => Self::WithinLayers,
            b"multilayer" | b"multiplex" => Self::AcrossLayers,
            b"inter" => Self::BetweenLayers,
            _ => return None,
        })
    }
}

pub struct Network {
    pub count: u64,
    /// How many vertices are of the first mode, if there are two.
    first_mode: Option<u64>,
    pub vertices: Vertices,
    /// The number and the name of each relation that has both.
    declared: Vec<[Vec<u8>; 2]>,
    /// That of the open section, and all that have edges.
    relation: Option<Vec<u8>>,
    relations: IndexSet<Vec<u8>>,
}

impl Network {
    pub fn new(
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
        let vertices = names.finish(collector)?;
        Ok(Self {
            count,
            first_mode,
            vertices,
            declared: Vec::new(),
            relation: None,
            relations: IndexSet::new(),
        })
    }

    /// Takes in what follows a section's keyword, such as `:1 "advice"`, or after `*Bipartite` the first vertex of the second side.
    pub fn begin_section(&mut self, keyword: &[u8], text: &[u8]) {
        if keyword == b"bipartite" {
            self.first_mode = natural(text)
                .and_then(|second| second.checked_sub(1))
                .filter(|first| (1..self.count).contains(first));
        }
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

    pub fn read_section(
        &mut self,
        (section, keyword): (Section, &[u8]),
        lines: &mut Lines,
        collector: &mut Collector,
    ) -> Result<()> {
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
            let layer = matches!(section, Section::WithinLayers | Section::AcrossLayers)
                .then(|| words.next())
                .flatten();
            let mut add = |ends: [_; 2], weight: &[u8]| {
                collector.builder.edge(ends[0], ends[1])?;
                collector.edges_have([
                    ("weight", Some(weight)),
                    ("relation", own.as_deref().or(self.relation.as_deref())),
                    ("layer", layer),
                ])
            };
            match section {
                Section::BetweenLayers => {}
                Section::Pairs | Section::WithinLayers | Section::AcrossLayers => {
                    let second = usize::from(section == Section::AcrossLayers);
                    let ends = [self.vertices.key(words.next())?, self.vertices.key(words.nth(second))?];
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
        if matches!(section, Section::WithinLayers | Section::AcrossLayers)
            && !collector.values.are_wanted(Of::Edge)
        {
            collector.remarks.note("merged the layers (--where layer=NUMBER keeps one)");
        }
        if section == Section::Matrix {
            ensure!(cells == height * width, "the matrix has {cells} cells, not {height} times {width}");
            (collector.lists_both_ends, collector.weight) =
                (self.first_mode.is_none(), Some(Weight::of_cells(false)));
        } else if keyword.starts_with(b"edges") {
            collector.builder.make_two_way(first..collector.builder.pairs().len());
        }
        Ok(())
    }

    pub fn finish(self, collector: &mut Collector) {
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
