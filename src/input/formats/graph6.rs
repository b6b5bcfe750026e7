//! Brendan McKay's graph6, sparse6 and digraph6: a graph a line, in characters of six bits each.

use anyhow::{Context, Result, ensure};

use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    /// A bit for each pair: the columns of the upper triangle.
    Dense,
    /// After a colon, a list of edges.
    Sparse,
    /// After an ampersand, a bit for each ordered pair, row by row.
    Directed,
}

struct Code<'a> {
    variant: Variant,
    vertices: u64,
    body: &'a [u8],
}

impl<'a> Code<'a> {
    fn parse(line: &'a [u8]) -> Option<Self> {
        let headers = [&b">>graph6<<"[..], b">>sparse6<<", b">>digraph6<<"];
        let line = line.trim_ascii();
        let (variant, line) =
            match headers.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line) {
                [b':', rest @ ..] => (Variant::Sparse, rest),
                [b'&', rest @ ..] => (Variant::Directed, rest),
                line => (Variant::Dense, line),
            };
        let (size, body) = match line {
            _ if !line.iter().all(|byte| (63..=126).contains(byte)) => return None,
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6)?,
            [b'~', rest @ ..] => rest.split_at_checked(3)?,
            _ => line.split_at_checked(1)?,
        };
        Some(Self {
            variant,
            vertices: size.iter().fold(0, |value, &byte| value << 6 | u64::from(byte - 63)),
            body,
        })
    }

    /// Whether it is as long as its number of vertices demands.
    fn is_whole(&self) -> bool {
        let vertices = u128::from(self.vertices);
        match self.variant {
            Variant::Dense => {
                (vertices * vertices.saturating_sub(1) / 2).div_ceil(6) == self.body.len() as u128
            }
            Variant::Directed => (vertices * vertices).div_ceil(6) == self.body.len() as u128,
            Variant::Sparse => true,
        }
    }

    fn bits(&self) -> impl Iterator<Item = bool> {
        self.body.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1))
    }
}

/// Whether the first lines are such codes, or say that they are.
/// Rows such as `a|b` use the same characters, and count only `with_rows`, or among codes that are no rows.
pub fn fits(head: &Head, has_extension: bool, with_rows: bool) -> bool {
    let is_a_row = |line: &[u8]| {
        line.split(|&byte| byte == b'|').filter(|end| !end.is_empty()).count() == 2
            && line.iter().all(|&byte| byte == b'|' || byte.is_ascii_alphabetic())
    };
    let is_code = |line: &Vec<u8>| {
        let is_marked = line.starts_with(b">>") || has_extension;
        Code::parse(line).is_some_and(|code| is_marked || (code.is_whole() && code.vertices > 1))
    };
    let mut lines = head.lines.iter().filter(|line| !line.trim_ascii().is_empty()).take(2).peekable();
    let are_rows = || head.rows().all(|(_, line)| is_a_row(line)) && !has_extension;
    lines.peek().is_some() && lines.all(is_code) && (with_rows || !are_rows())
}

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let line = lines.next_content()?.context("the file has no line of graph6")?;
    let code =
        Code::parse(line).with_context(|| format!("{} is not graph6, sparse6 or digraph6", quoted(line)))?;
    ensure!(code.is_whole(), "the line is not as long as its {} vertices demand", code.vertices);
    collector.builder.declare(0, code.vertices)?;
    let vertices = code.vertices as u32;
    let mut add = |((u, v), is_edge)| if is_edge { collector.numbered_edge(u, v) } else { Ok(()) };
    match code.variant {
        Variant::Dense => {
            (1..vertices).flat_map(|v| (0..v).map(move |u| (u, v))).zip(code.bits()).try_for_each(add)?
        }
        Variant::Directed => (0..vertices)
            .flat_map(|u| (0..vertices).map(move |v| (u, v)))
            .zip(code.bits())
            .try_for_each(add)?,
        // Each record is a bit that moves on to the next vertex, and a vertex: a later one to jump to,
        // or else the other end of an edge. A record that is not whole is padding.
        Variant::Sparse => {
            let (width, mut bits, mut present) =
                (u32::BITS - vertices.saturating_sub(1).leading_zeros(), code.bits(), 0);
            while let Some(moves_on) = bits.next()
                && let Some(other) =
                    (0..width).try_fold(0, |value, _| Some(value << 1 | u32::from(bits.next()?)))
            {
                present += u32::from(moves_on);
                add(((other, present), other <= present && present < vertices))?;
                present = present.max(other);
            }
        }
    }
    collector.mark_all(code.variant != Variant::Directed);
    ensure!(
        lines.next_content()?.is_none(),
        "the file holds several graphs, one a line; take all with --each, or pick one with `sed -n 1p`"
    );
    Ok(())
}
