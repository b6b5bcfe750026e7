//! LEDA: `LEDA.GRAPH`, two type names, perhaps a direction, then counted vertices and counted edges.

use anyhow::{Context, Result, ensure};

use super::named_vertices::Names;
use crate::input::collector::Collector;
use crate::input::source::Lines;
use crate::input::text::{natural, quoted, starts_with_ignoring_case, words};

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let line = expect(lines, "its first line")?;
    ensure!(
        starts_with_ignoring_case(line, "LEDA.GRAPH"),
        "expected `LEDA.GRAPH`, but found {}",
        quoted(line)
    );
    expect(lines, "the type of its vertices")?;
    expect(lines, "the type of its edges")?;
    let direction = expect(lines, "the number of vertices")?;
    let is_undirected = direction == b"-2";
    if !is_undirected && direction != b"-1" {
        lines.unread();
    }
    let mut names = Names::new(count(lines, "the number of vertices")?, collector)?;
    for number in 1..=names.count() as u32 {
        let line = lines.next_content()?.with_context(|| {
            format!(
                "the file declares {} vertices but has only {}; it seems cut off",
                names.count(),
                number - 1
            )
        })?;
        let name = line.trim_ascii().strip_prefix(b"|{").and_then(|rest| rest.strip_suffix(b"}|"));
        let name = name.with_context(|| {
            format!(
                "expected vertex {number} of {} as `|{{name}}|`, but found {}",
                names.count(),
                quoted(line)
            )
        })?;
        names.add(number, name.trim_ascii())?;
    }
    let vertices = names.finish(collector)?;
    let edges = count(lines, "the number of edges")?;
    let mut found = 0;
    while let Some(line) = lines.next_content()? {
        let mut words = words(line);
        collector.builder.edge(vertices.key(words.next())?, vertices.key(words.next())?)?;
        let label = memchr::memmem::find(line, b"|{")
            .and_then(|at| line[at + 2..].trim_ascii_end().strip_suffix(b"}|"));
        collector.edges_have([("weight", label.filter(|label| !label.is_empty()))])?;
        found += 1;
    }
    collector.mark_all(is_undirected);
    collector.check_count(edges, found, "edges")
}

fn expect<'a>(lines: &'a mut Lines<'_>, what: &str) -> Result<&'a [u8]> {
    Ok(lines
        .next_content()?
        .with_context(|| format!("the LEDA file ends before {what}; it seems cut off"))?
        .trim_ascii())
}

fn count(lines: &mut Lines, what: &str) -> Result<u64> {
    let line = expect(lines, what)?;
    natural(line).with_context(|| format!("expected {what}, but found {}", quoted(line)))
}
