//! Adjacency lists: a vertex, perhaps a colon, and its neighbours. nauty's `listg` ends each list in a semicolon,
//! and wraps the long ones.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::nodes::SEVERAL_GRAPHS;
use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Options;
use crate::input::skipped::Skipped;
use crate::input::source::{Head, Lines, SAMPLE_ROWS};
use crate::input::text::{is_comment, is_tag, natural, quoted, words};

/// How the labels of a line are set apart.
#[derive(Clone, Copy)]
struct Dialect {
    delimiter: Delimiter,
    /// What else separates, outside quotes.
    also: &'static [u8],
    has_colons: bool,
}

impl Dialect {
    /// The one under which most neighbours have a list of their own, or are numbers.
    fn detect(head: &Head, options: &Options) -> Self {
        let rows = || head.rows().take(SAMPLE_ROWS).map(|(_, line)| line);
        let has_colons = rows().any(|line| colon(line).is_some())
            && rows().all(|line| {
                colon(line).is_some() || words(line).count() == 1 || line.trim_ascii().starts_with(b"\"")
            });
        let dialect = |(delimiter, also)| Self { delimiter, also, has_colons };
        if let Some(delimiter) = options.delimiter {
            return dialect((delimiter, b""));
        }
        let splits =
            |delimiter: &Delimiter| rows().any(|line| Fields::of(line.trim_ascii(), *delimiter).len() > 1);
        let single = b"\t,;".map(Delimiter::Byte).into_iter().filter(splits).chain([Delimiter::WhiteSpace]);
        let mixed = [(Delimiter::TAB, &b",;"[..]), (Delimiter::WhiteSpace, b",;")];
        let merit = |dialect: &Self| {
            let split = |line| {
                let mut fields = Self::room();
                dialect.split(line, &mut fields);
                Vec::from_iter(fields.iter().flat_map(Fields::filled).map(<[u8]>::to_vec))
            };
            let lists: Vec<Vec<Vec<u8>>> = rows().map(split).filter(|list| !list.is_empty()).collect();
            let owners: HashSet<&Vec<u8>> = lists.iter().map(|list| &list[0]).collect();
            let neighbors = || lists.iter().flat_map(|list| &list[1..]);
            let are_numbers = lists.iter().flatten().all(|label| natural(label).is_some());
            (
                are_numbers,
                4 * neighbors().filter(|label| owners.contains(label)).count() / neighbors().count().max(1),
            )
        };
        let candidates = single.map(|delimiter| (delimiter, &b""[..])).chain(mixed).map(dialect);
        candidates.min_by_key(|dialect| std::cmp::Reverse(merit(dialect))).expect("there are some")
    }

    /// Whether the first row is all words, and the others are all numbers.
    fn has_header(&self, head: &Head) -> bool {
        let are_numbers = |(_, line): (usize, &[u8])| {
            let mut fields = Self::room();
            self.split(line, &mut fields);
            Vec::from_iter(fields.iter().flat_map(Fields::filled).map(|label| natural(label).is_some()))
        };
        let mut rows = head.rows().take(SAMPLE_ROWS).map(are_numbers);
        let has_names = rows.next().is_some_and(|first| !first.contains(&true));
        has_names && head.rows().count() > 2 && rows.flatten().all(|is_number| is_number)
    }

    fn room() -> [Fields; 2] {
        [Fields::for_names(), Fields::for_names()]
    }

    /// Splits what is before any colon and what is after it, and tells whether the quotes match.
    fn split(&self, line: &[u8], fields: &mut [Fields; 2]) -> bool {
        let parts =
            colon(line).filter(|_| self.has_colons).map_or([line, &[]], |at| [&line[..at], &line[at + 1..]]);
        let split = |(part, fields): (&[u8], &mut Fields)| {
            if self.also.is_empty() {
                return fields.split(part, self.delimiter).is_ok();
            }
            let mut is_quoted = false;
            let plain = part.iter().map(|&byte| {
                is_quoted ^= byte == b'"';
                if !is_quoted && self.also.contains(&byte) { b'\t' } else { byte }
            });
            fields.split(&Vec::from_iter(plain), self.delimiter).is_ok()
        };
        parts.into_iter().zip(fields).map(split).fold(true, |all, is_whole| all & is_whole)
    }
}

pub fn read(
    lines: &mut Lines,
    head: &Head,
    options: &Options,
    collector: &mut Collector,
    skipped: &mut Skipped,
) -> Result<()> {
    collector.lists_both_ends = true;
    if is_listg(head) {
        return read_listg(lines, collector);
    }
    let (dialect, mut fields) = (Dialect::detect(head, options), Dialect::room());
    let header = head.rows().next().filter(|_| options.header.unwrap_or_else(|| dialect.has_header(head)));
    if let Some((number, line)) = header.filter(|_| options.header.is_none()) {
        collector
            .remarks
            .note(format!("read line {number}, {}, as a header (--no-header if it is a list)", quoted(line)));
    }
    let mut add = |number: usize, line: &[u8]| {
        if header.is_some_and(|(own, _)| own == number) {
            return Ok(());
        }
        let is_whole = dialect.split(line, &mut fields);
        let mut labels = fields.iter().flat_map(Fields::filled);
        let Some(first) = labels.next() else { return Ok(()) };
        if is_comment(line) {
            labels
                .take(usize::from(is_tag(line)))
                .for_each(|second| skipped.add(number, [first, second], false));
            return Ok(());
        }
        ensure!(is_whole, "the quotes do not match in {}", quoted(line));
        ensure!(
            !words(line).any(|word| word.starts_with(b"{")),
            "{} has attributes in braces, which adjacency lists cannot hold",
            quoted(line)
        );
        let vertex = collector.key(first)?;
        collector.builder.vertex(vertex);
        labels.try_for_each(|label| {
            collector.key(label).and_then(|neighbor| collector.builder.edge(vertex, neighbor))
        })
    };
    head.tagged.iter().try_for_each(|(number, line)| add(*number, line))?;
    while let (number, Some(line)) = (lines.number() + 1, lines.next()?) {
        add(number, line)?;
    }
    Ok(())
}

/// Where the colon after the vertex stands: before a blank or the end, so that `GO:1` is a label.
fn colon(line: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b':', line).find(|&at| line.get(at + 1).is_none_or(u8::is_ascii_whitespace))
}

/// Whether the lists are `0 : 1 2;`, perhaps below a line that gives the graph's order.
fn is_listg(head: &Head) -> bool {
    let tokens =
        || head.rows().skip_while(|(_, line)| colon(line).is_none()).flat_map(|(_, line)| words(line));
    let is_number = |token: &[u8]| token.strip_suffix(b";").unwrap_or(token).iter().all(u8::is_ascii_digit);
    tokens().nth(1) == Some(b":")
        && tokens().any(|token| token.ends_with(b";"))
        && tokens().take(SAMPLE_ROWS).all(|token| token == b":" || is_number(token))
}

fn read_listg(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let (mut open, mut has_begun) = (None, false);
    while let Some(mut line) = lines.next_content()? {
        if let Some(at) = colon(line) {
            open = Some(collector.key(line[..at].trim_ascii())?);
            open.into_iter().for_each(|vertex| collector.builder.vertex(vertex));
            (line, has_begun) = (&line[at + 1..], true);
        }
        let Some(vertex) = open else {
            ensure!(!has_begun, SEVERAL_GRAPHS);
            continue;
        };
        let closed = line.trim_ascii_end().strip_suffix(b";");
        for label in words(closed.unwrap_or(line)) {
            collector.key(label).and_then(|neighbor| collector.builder.edge(vertex, neighbor))?;
        }
        open = open.filter(|_| closed.is_none());
    }
    ensure!(open.is_none(), "the last list has no semicolon, so the file is cut off");
    Ok(())
}
