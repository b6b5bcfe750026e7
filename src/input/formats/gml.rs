//! GML: pairs of a key and a value, which is a number, a string, or a list of pairs in brackets.
//!
//! The graph is `graph [ node [ id 1 label "a" ] edge [ source 1 target 2 ] ]`.

use anyhow::{Context, Result, bail, ensure};
use quick_xml::escape::unescape;

use super::nodes::{MAX_DEPTH, Nodes, SEVERAL_GRAPHS, Title};
use crate::input::collector::{Collector, MAX_LABEL};
use crate::input::source::{Head, Lines};
use crate::input::text::{quoted, words};
use crate::input::values::{Of, Record};

/// The keys that matter in a vertex or an edge, in the order of [`Parser::fields`].
const KEYS: [&[u8]; 6] = [b"id", b"name", b"label", b"source", b"target", b"directed"];

/// The names of the characters from U+00A0 to U+00FF.
const LATIN_ENTITIES: &str = "\
    nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
    deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
    Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// Whether a list `graph` opens in the first lines.
pub fn fits(head: &Head) -> bool {
    let tokens = || head.rows().take(20).flat_map(|(_, line)| words(line)).take(200);
    let opens = |token: &[u8]| token.strip_prefix(b"[").is_some_and(|rest| !rest.contains(&b']'));
    tokens().zip(tokens().skip(1)).any(|(key, next)| key == b"graph" && opens(next))
        || tokens().any(|token| token.strip_prefix(b"graph").is_some_and(opens))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Graph,
    Node,
    Edge,
    Other,
}

struct Parser<'a> {
    collector: &'a mut Collector,
    nodes: Nodes,
    open: Vec<List>,
    graphs: usize,
    is_directed: bool,
    /// The key whose value comes next.
    key: Option<Vec<u8>>,
    /// What the open vertex or edge has for each of [`KEYS`].
    fields: [Option<Vec<u8>>; 6],
    record: Record,
    /// The places of the edges that say whether they are directed, and what they say.
    exceptions: Vec<(usize, bool)>,
    /// The name and label of each vertex without an id.
    nameless: Vec<([Vec<u8>; 2], Record)>,
}

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let mut parser = Parser {
        collector,
        nodes: Nodes::default(),
        open: Vec::new(),
        graphs: 0,
        is_directed: false,
        key: None,
        fields: [const { None }; KEYS.len()],
        record: Record::default(),
        exceptions: Vec::new(),
        nameless: Vec::new(),
    };
    // A string may span lines.
    let mut string: Option<Vec<u8>> = None;
    while let Some(mut rest) = lines.next()? {
        loop {
            if let Some(text) = &mut string {
                let end = memchr::memchr(b'"', rest);
                text.extend(
                    rest[..end.unwrap_or(rest.len())].iter().take((MAX_LABEL + 1).saturating_sub(text.len())),
                );
                let Some(end) = end else {
                    text.extend((text.len() <= MAX_LABEL).then_some(b' '));
                    break;
                };
                parser.value(&without_entities(text), false)?;
                (string, rest) = (None, &rest[end + 1..]);
            }
            rest = rest.trim_ascii_start();
            let length = rest.iter().position(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(byte));
            let (token, after) = rest.split_at(length.map_or(rest.len(), |length| length.max(1)));
            match token {
                [] | [b'#', ..] => break,
                b"\"" => string = Some(Vec::new()),
                b"[" => parser.open()?,
                b"]" => parser.close()?,
                _ if parser.key.is_some() => parser.value(token, true)?,
                [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => parser.key = Some(token.to_vec()),
                _ => bail!("expected a GML key, but found {}", quoted(token)),
            }
            rest = after;
        }
    }
    ensure!(string.is_none(), "a quote is never closed");
    ensure!(
        parser.open.is_empty(),
        "the file ends within a list; either it is cut off, or a bracket is missing"
    );
    ensure!(parser.graphs > 0, "the file has no GML list `graph [ ... ]`");
    parser.finish()
}

/// GML writes `&`, `"` and what is beyond ASCII as entities: those of XML, and HTML's for ISO 8859-1. A bare `&` stays as it is.
fn without_entities(text: &[u8]) -> Vec<u8> {
    let mut pieces = text.split(|&byte| byte == b'&');
    let mut plain = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        let meant = memchr::memchr(b';', piece).and_then(|end| {
            let name = std::str::from_utf8(&piece[..end]).ok()?;
            let latin = (0xa0..=0xff).zip(LATIN_ENTITIES.split(' ')).find(|&(_, own)| own == name);
            let meant = latin.map(|(code, _)| char::from(code).to_string());
            Some((
                meant.or_else(|| Some(unescape(&format!("&{name};")).ok()?.into_owned()))?,
                &piece[end + 1..],
            ))
        });
        let (meant, rest) = meant.unwrap_or(("&".into(), piece));
        plain.extend(meant.bytes().chain(rest.iter().copied()));
    }
    plain
}

fn is_true(value: &[u8]) -> bool {
    value != b"0" && !value.eq_ignore_ascii_case(b"false")
}

impl Parser<'_> {
    fn value(&mut self, value: &[u8], is_number: bool) -> Result<()> {
        let key = self.key.take().with_context(|| format!("the value {} has no key", quoted(value)))?;
        self.is_directed |=
            self.open.last() == Some(&List::Graph) && key.eq_ignore_ascii_case(b"directed") && is_true(value);
        let known = KEYS.iter().position(|known| known.eq_ignore_ascii_case(&key));
        let (of, is_value) = match self.open.last() {
            Some(List::Node) => (Of::Vertex, known != Some(0)),
            Some(List::Edge) => (Of::Edge, known.is_none_or(|nth| nth < 3)),
            _ => return Ok(()),
        };
        if let Some(nth) = known {
            self.fields[nth].get_or_insert_with(|| value.to_vec());
        }
        // A key that comes again makes a list, and networkx opens one of a single item with this.
        if is_value && value != b"_networkx_list_start" {
            let (values, record) = (&mut self.collector.values, &mut self.record);
            let slot = values.offer(of, &key);
            values.declare_type(of, slot.filter(|_| is_number));
            values.set_once((of, slot), record, value);
        }
        Ok(())
    }

    fn open(&mut self) -> Result<()> {
        ensure!(self.open.len() < MAX_DEPTH, "lists are nested deeper than the limit of {MAX_DEPTH}");
        let list =
            match (self.open.last(), &self.key.take().context("a list has no key")?.to_ascii_lowercase()[..])
            {
                (None, b"graph") => List::Graph,
                (Some(List::Graph), b"node") => List::Node,
                (Some(List::Graph), b"edge") => List::Edge,
                (None, b"node" | b"edge") => {
                    bail!("a vertex or an edge stands outside the graph; is there a bracket too many?")
                }
                (Some(List::Node | List::Edge), b"node" | b"edge") => {
                    bail!("a vertex or an edge stands within another; is a bracket missing?")
                }
                _ => List::Other,
            };
        self.graphs += usize::from(list == List::Graph);
        ensure!(self.graphs < 2, SEVERAL_GRAPHS);
        self.open.push(list);
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if let Some(key) = &self.key {
            bail!("the key {} has no value", quoted(key));
        }
        match self.open.pop().context("a bracket closes no list")? {
            List::Node => {
                let [id, name, label, ..] = std::mem::take(&mut self.fields);
                let titles = [name, label].map(Option::unwrap_or_default);
                let record = std::mem::take(&mut self.record);
                match id {
                    Some(id) => self.declare(&id, &titles, &record)?,
                    None => self.nameless.push((titles, record)),
                }
            }
            List::Edge => {
                let [.., source, target, directed] = std::mem::take(&mut self.fields);
                let (source, target) =
                    source.zip(target).context("an edge lacks its source or its target")?;
                self.nodes.edge([&source, &target], self.collector)?;
                self.collector.describe_edges(&std::mem::take(&mut self.record))?;
                let place = self.collector.builder.pairs().len() - 1;
                self.exceptions.extend(directed.map(|directed| (place, is_true(&directed))));
            }
            List::Graph | List::Other => {}
        }
        Ok(())
    }

    fn declare(&mut self, id: &[u8], [name, label]: &[Vec<u8>; 2], record: &Record) -> Result<()> {
        let place = self.nodes.declare(id)?;
        self.nodes.entitle(place, Title::Name, name);
        self.nodes.entitle(place, Title::Label, label);
        self.nodes.describe(place, record, self.collector)
    }

    fn finish(mut self) -> Result<()> {
        // A vertex needs an id only for the edges' sake. Without one it goes by a title, or a made-up id.
        let mut made_up = (1..).map(|nth: usize| format!("node{nth}").into_bytes());
        for (titles, record) in std::mem::take(&mut self.nameless) {
            let mut ids = titles.iter().cloned().chain(&mut made_up);
            let id = ids
                .find(|id| !id.is_empty() && !self.nodes.is_declared(id))
                .expect("there is no end to them");
            self.declare(&id, &titles, &record)?;
        }
        let (mut next, end) = (0, (self.collector.builder.pairs().len(), true));
        for (place, is_directed) in self.exceptions.into_iter().chain([end]) {
            let first = if self.is_directed { place } else { next };
            self.collector.builder.make_two_way(first..place + usize::from(!is_directed));
            next = place + 1;
        }
        self.nodes.finish(self.collector)
    }
}
