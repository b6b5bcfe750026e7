//! Cytoscape's SIF: `source relation target...`, or a vertex alone. If the file has tabs, only tabs
//! separate, and names may hold spaces.
//!
//! Under a header it is a table, such as Pathway Commons' extended SIF, whose further columns are no
//! targets.

use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields};
use crate::input::skipped::Skipped;
use crate::input::source::{Head, Lines, SAMPLE_ROWS};
use crate::input::text::{is_comment, is_number, is_tag, natural, quoted};
use crate::input::values::Of;
use anyhow::{Result, ensure};
use foldhash::HashSet;

/// Relations that give the format away: Cytoscape's, Pathway Commons', and arrows.
#[rustfmt::skip]
const RELATIONS: [&[u8]; 26] = [
    b"pp", b"pd", b"pr", b"rc", b"cr", b"gl", b"pm", b"mp", b"ppi", b"interacts", b"interacts with",
    b"interacts_with", b"interacts-with", b"in-complex-with", b"controls-state-change-of",
    b"controls-expression-of", b"controls-phosphorylation-of", b"catalysis-precedes", b"activates",
    b"inhibits", b"binds", b"-", b"--", b"->", b"<->", b"-|",
];

const EXTENDED: [&str; 2] = ["PARTICIPANT_A", "PARTICIPANT_B"];

fn delimiter(head: &Head) -> Delimiter {
    if head.rows().any(|(_, line)| line.trim_ascii().contains(&b'\t')) {
        Delimiter::TAB
    } else {
        Delimiter::WhiteSpace
    }
}

fn is_header(row: &Fields, names: [&str; 2]) -> bool {
    row.cell(0).eq_ignore_ascii_case(names[0].as_bytes())
        && row.cell(2).eq_ignore_ascii_case(names[1].as_bytes())
}

/// Whether the sample reads as SIF. Rows of three could also be edges with an attribute, so it takes
/// known relations, or the extension.
pub fn fits(head: &Head, has_extension: bool) -> bool {
    let delimiter = delimiter(head);
    let rows = || {
        head.rows()
            .take(SAMPLE_ROWS)
            .map(|(_, line)| Fields::of(line, delimiter))
            .filter(|row| row.filled().count() > 1)
    };
    if rows().next().is_some_and(|row| is_header(&row, EXTENDED)) {
        return true;
    }
    let is_relation = |row: Fields| row.filled().count() > 2 && RELATIONS.contains(&row.cell(1));
    if !has_extension {
        return rows().next().is_some() && rows().all(is_relation);
    }
    let is_weighted_edge = |row: Fields| {
        row.len() == 2
            || (is_number(row.cell(2))
                && is_number(row.cell(0)) == is_number(row.cell(1))
                && !is_number(row.cell(0)))
    };
    // In `miR-21 targets 5728` the middle words are few and the numbers many, unlike ends and weights.
    let column = |column: usize| rows().map(|row| row.cell(column).to_vec()).collect::<HashSet<_>>();
    let (sources, relations, targets) = (column(0), column(1), column(2));
    let has_numeric_targets = relations.is_disjoint(&sources)
        && relations.len() <= targets.len().min(8)
        && targets.iter().all(|target| natural(target).is_some())
        && (relations.len() == 1 || 2 * relations.len() <= targets.len());
    rows().any(is_relation)
        || has_numeric_targets
        || !rows().all(is_weighted_edge)
        || head.rows().all(|(_, line)| !line.contains(&b',')) && rows().next().is_none()
}

/// If the format `is_guess`, a doubt about it is voiced.
pub fn read(
    lines: &mut Lines,
    head: &Head,
    is_guess: bool,
    collector: &mut Collector,
    skipped: &mut Skipped,
) -> Result<()> {
    let delimiter = delimiter(head);
    let mut fields = Fields::for_names();
    let rows: Vec<Fields> =
        head.rows().take(SAMPLE_ROWS).map(|(_, line)| Fields::of(line, delimiter)).collect();
    let mut skip = |number: usize, line: &[u8], fields: &mut Fields| {
        if is_tag(line)
            && fields.split(line, delimiter).is_ok()
            && fields.len() > 2
            && rows.iter().any(|row| row.cell(1) == fields.cell(1))
        {
            skipped.add(number, [fields.cell(0), fields.cell(2)], true);
        }
    };
    head.tagged.iter().for_each(|(number, line)| skip(*number, line, &mut fields));
    let is_table =
        rows.first().is_some_and(|row| is_header(row, EXTENDED) || is_header(row, ["source", "target"]));
    if is_table && let Some(line) = lines.next_content()? {
        collector.remarks.note(format!("read {} as a header", quoted(line)));
    } else if is_guess && rows.len() > 2 && rows.iter().all(|row| row.len() > 3 && row.len() == rows[0].len())
    {
        collector.remarks.warn("every row is as wide, as in a table, but all after the relation were read as targets (--columns 1,3 if they are attributes, or --input-format sif)");
    }
    while let (number, Some(line)) = (lines.number() + 1, lines.next()?) {
        if is_comment(line) {
            skip(number, line, &mut fields);
            continue;
        }
        ensure!(fields.split(line, delimiter).is_ok(), "the quotes do not match in {}", quoted(line));
        if is_table && fields.cell(0) == b"PARTICIPANT" {
            collector.remarks.note(format!("skipped the table of participants from line {number}"));
            // Damage to a compressed file shows only at its end.
            while lines.next()?.is_some() {}
            break;
        }
        if fields.is_blank() {
            continue;
        }
        let mut targets = fields
            .iter()
            .skip(2)
            .take(if is_table { 1 } else { usize::MAX })
            .filter(|target| !target.is_empty())
            .peekable();
        ensure!(
            !fields.cell(0).is_empty(),
            "the source is empty in {}; fill it in or remove the row",
            quoted(line)
        );
        ensure!(
            targets.peek().is_some() || fields.cell(1).is_empty(),
            "expected SIF's `source relation target`, but found {}; if this is an edge list, pass --input-format edgelist",
            quoted(line)
        );
        let source = collector.key(fields.cell(0))?;
        if targets.peek().is_none() {
            collector.builder.vertex(source);
        }
        for target in targets {
            let target = collector.key(target)?;
            collector.builder.edge(source, target)?;
            collector.mark_last(matches!(fields.cell(1), b"--" | b"<->"));
        }
        if collector.values.is_heeded() {
            let named = rows
                .first()
                .into_iter()
                .flat_map(Fields::iter)
                .zip(fields.iter())
                .enumerate()
                .filter(|&(column, _)| is_table && column != 0 && column != 2);
            let relation = fields.get(1).map(|relation| (&b"relation"[..], relation));
            let record =
                collector.record(Of::Edge, relation.into_iter().chain(named.map(|(_, value)| value)));
            collector.describe_edges(&record)?;
        }
    }
    Ok(())
}
