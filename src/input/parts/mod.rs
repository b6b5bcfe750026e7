//! Cutting a file that holds many graphs into the texts of each.

mod tu;

use std::cell::RefCell;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::detect;
use super::formats::pajek;
use super::options::{Format, Options};
use super::source::{Bytes, Container, Head, Lines, Packing, Text, Wanted, unpack};
use super::text::{decoded, natural, printable, words};
use tu::DataSets;

/// One graph, as text that its format's reader takes.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    /// Unless it is still to be told, from the text and from this path.
    pub format: Option<Format>,
    pub path: Option<String>,
    /// In a Pajek project, its place.
    pub network: Option<usize>,
    pub text: Arc<[u8]>,
}

pub type Visit<'a> = dyn FnMut(Part) -> ControlFlow<()> + 'a;

/// Ends the reading when the visitor has had enough.
#[derive(Debug)]
struct Enough;

impl std::fmt::Display for Enough {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("no more graphs are wanted")
    }
}

impl std::error::Error for Enough {}

struct Splitter<'a, 'v> {
    /// The file's.
    name: &'a str,
    options: &'a Options,
    visit: &'a mut Visit<'v>,
    data_sets: DataSets,
}

pub fn split_file(path: &Path, options: &Options, visit: &mut Visit) -> Result<()> {
    let name = path.to_string_lossy();
    let mut splitter = Splitter { name: &name, options, visit, data_sets: DataSets::default() };
    let outcome = DataSets::around(path).and_then(|found| match found {
        Some(data_sets) => splitter.finish(data_sets),
        None => splitter.split(Bytes::open(path)?),
    });
    unless_enough(outcome).with_context(|| printable(&name))
}

pub fn split_stream(stream: &mut dyn Read, name: &str, options: &Options, visit: &mut Visit) -> Result<()> {
    let mut splitter = Splitter { name, options, visit, data_sets: DataSets::default() };
    let outcome =
        Bytes::streamed(Box::new(stream)).map_err(Into::into).and_then(|bytes| splitter.split(bytes));
    unless_enough(outcome).with_context(|| printable(name))
}

fn unless_enough(outcome: Result<()>) -> Result<()> {
    outcome.or_else(|error| if error.is::<Enough>() { Ok(()) } else { Err(error) })
}

impl Splitter<'_, '_> {
    fn split(&mut self, bytes: Bytes) -> Result<()> {
        let wanted = self.options.member.as_deref().map_or(Wanted::All, Wanted::Named);
        let splitter = RefCell::new(&mut *self);
        unpack(bytes, wanted, &|text: Text, Packing { member, .. }| {
            let (splitter, mut lines) = (&mut *splitter.borrow_mut(), Lines::new(text.bytes));
            match member.as_deref().filter(|member| DataSets::may_hold(member)) {
                Some(member) => lines.rest().map(|text| splitter.data_sets.add(member, text.into())),
                None => splitter.cut(&mut lines, member),
            }
        })?;
        let data_sets = std::mem::take(&mut self.data_sets);
        self.finish(data_sets)
    }

    /// Goes through the files that were held back, now that it is known which of them make TU data sets.
    fn finish(&mut self, mut data_sets: DataSets) -> Result<()> {
        let (name, visit) = (self.name, &mut *self.visit);
        data_sets
            .take_each(&mut |own, text| show(visit, of_format(format!("{name}:{own}"), Format::Tve, text)))?;
        for (member, text) in data_sets.into_files() {
            self.cut(&mut Lines::new(Bytes::of(text)), Some(member))?;
        }
        Ok(())
    }

    /// Shows the graphs of one text, which may be a `member` of an archive.
    fn cut(&mut self, lines: &mut Lines, member: Option<String>) -> Result<()> {
        let name = member.iter().fold(self.name.to_owned(), |name, member| format!("{name}:{member}"));
        let path = member.unwrap_or_else(|| self.name.into());
        let format = match self.options.format.or_else(|| detect::without_lines(lines.unparsed())) {
            Some(format) => format,
            None if Container::of(lines.unparsed()).is_some() => Format::EdgeList,
            None => detect::format(&Head::peek(lines)?, Path::new(&path), self.options)?,
        };
        let (visit, mut place) = (&mut *self.visit, 0);
        let mut next = |own: Option<String>, text: &[u8]| {
            place += 1;
            show(
                visit,
                of_format(format!("{name}:{}", own.unwrap_or_else(|| place.to_string())), format, text),
            )
        };
        match format {
            Format::Graph6 => {
                while let Some(line) = lines.next_content()? {
                    next(None, line)?;
                }
                Ok(())
            }
            Format::Tve => for_each_block(lines, next),
            Format::Pajek => {
                let text: Arc<[u8]> = lines.rest()?.into();
                let networks = pajek::networks(&mut Lines::new(Bytes::of(&text[..])))?;
                if networks.is_empty() {
                    bail!("the Pajek file has no network with a *Vertices line");
                }
                (1..).zip(networks).try_for_each(|(place, own)| {
                    let (name, text) = (format!("{name}:{own}"), Arc::clone(&text));
                    show(
                        self.visit,
                        Part { name, format: Some(format), path: None, network: Some(place), text },
                    )
                })
            }
            _ => show(
                self.visit,
                Part { name, format: None, path: Some(path), network: None, text: lines.rest()?.into() },
            ),
        }
    }
}

fn of_format(name: String, format: Format, text: &[u8]) -> Part {
    Part { name, format: Some(format), path: None, network: None, text: text.into() }
}

fn show(visit: &mut Visit, part: Part) -> Result<()> {
    visit(part).continue_value().ok_or_else(|| Enough.into())
}

/// Shows `visit` each block of t/v/e, with its name if it has one that is no number.
fn for_each_block(
    lines: &mut Lines,
    mut visit: impl FnMut(Option<String>, &[u8]) -> Result<()>,
) -> Result<()> {
    let (mut name, mut block) = (None, Vec::new());
    while let Some(line) = lines.next_content()? {
        let first = Vec::from_iter(words(line).take(3));
        if first.first() == Some(&&b"t"[..]) {
            if !block.is_empty() {
                visit(name.take(), &std::mem::take(&mut block))?;
            }
            name = match first[1..] {
                [b"#", b"-1"] => continue,
                [b"#", own] if natural(own).is_none() => Some(decoded(own).into_owned()),
                _ => None,
            };
        }
        block.extend_from_slice(line);
        block.push(b'\n');
    }
    if block.is_empty() { Ok(()) } else { visit(name, &block) }
}
