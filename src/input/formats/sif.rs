//! Detects and reads Cytoscape's simple interaction format (SIF).
//!
//! ```text
//! a pp b c      a source, a relation, and any number of targets: the edges a - b and a - c
//! d             a vertex without edges
//! ```
//!
//! If a line in the sample of the file's start has a tab, only tabs separate fields, and names may hold spaces. The
//! relation becomes the edges' attribute `relation`. The relations `--` and `<->` are undirected.
//!
//! Under a header, as in Pathway Commons' extended SIF, the file is a table instead: only the third column is a target,
//! and the other columns are attributes, named by the header.
//!
//! ```text
//! PARTICIPANT_A  INTERACTION_TYPE  PARTICIPANT_B  DATA_SOURCE
//! a              in-complex-with   b              Reactome
//! ```

use anyhow::{Result, ensure};
use foldhash::HashSet;

use crate::diagnostic::{Line, message};
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields};
use crate::input::skipped_comments::SkippedComments;
use crate::input::source::{FileHead, Lines, SAMPLE_ROWS};
use crate::input::text::{is_comment, is_number, parse_natural, quoted, starts_with_hashtag};

/// The columns of a row, from 0. `TARGET` is that of the first target.
const SOURCE: usize = 0;
const RELATION: usize = 1;
const TARGET: usize = 2;

/// Relations that identify a file as SIF: Cytoscape's, Pathway Commons', and arrows.
#[rustfmt::skip]
const KNOWN_RELATIONS: [&[u8]; 26] = [
    b"pp", b"pd", b"pr", b"rc", b"cr", b"gl", b"pm", b"mp", b"ppi", b"interacts", b"interacts with",
    b"interacts_with", b"interacts-with", b"in-complex-with", b"controls-state-change-of",
    b"controls-expression-of", b"controls-phosphorylation-of", b"catalysis-precedes", b"activates",
    b"inhibits", b"binds", b"-", b"--", b"->", b"<->", b"-|",
];

/// The most different words in the second column for it to pass as relations when the targets are numbers.
const MAX_DISTINCT_RELATIONS: usize = 8;

/// The names of the source and target columns in the header of extended SIF, and in a plain header.
const EXTENDED_HEADER: [&str; 2] = ["PARTICIPANT_A", "PARTICIPANT_B"];
const PLAIN_HEADER: [&str; 2] = ["source", "target"];

/// Returns whether `head`, a sample of the file's first lines, is SIF. `has_extension` says whether the file's name
/// ends in `.sif`.
///
/// A row of three fields could also be an edge with an attribute. So without the extension, the file needs the header
/// of extended SIF, or a known relation in every row. With the extension, it is SIF unless it looks like an edge list.
pub fn matches_sample(head: &FileHead, has_extension: bool) -> bool {
    let delimiter = detect_delimiter(head);
    // The sampled rows, without those of lone vertices.
    let edge_rows = || {
        head.rows()
            .take(SAMPLE_ROWS)
            .map(|(_, line)| Fields::from_line(line, delimiter))
            .filter(|row| row.non_empty().count() > 1)
    };
    let first_row = edge_rows().next();
    if first_row.as_ref().is_some_and(|row| is_header(row, EXTENDED_HEADER)) {
        return true;
    }
    if !has_extension {
        return first_row.is_some() && edge_rows().all(|row| has_known_relation(&row));
    }
    let rows: Vec<Fields> = edge_rows().collect();
    let has_only_lone_vertices = rows.is_empty() && head.rows().all(|(_, line)| !line.contains(&b','));
    rows.iter().any(has_known_relation)
        || has_numeric_targets(&rows)
        || !rows.iter().all(is_edge_list_row)
        || has_only_lone_vertices
}

fn detect_delimiter(head: &FileHead) -> Delimiter {
    if head.rows().any(|(_, line)| line.trim_ascii().contains(&b'\t')) {
        Delimiter::TAB
    } else {
        Delimiter::WhiteSpace
    }
}

/// Returns whether `row` has these names, in any letter case, in its source and target columns.
fn is_header(row: &Fields, [source_name, target_name]: [&str; 2]) -> bool {
    row.cell(SOURCE).eq_ignore_ascii_case(source_name.as_bytes())
        && row.cell(TARGET).eq_ignore_ascii_case(target_name.as_bytes())
}

fn has_known_relation(row: &Fields) -> bool {
    row.non_empty().count() > TARGET && KNOWN_RELATIONS.contains(&row.cell(RELATION))
}

/// Returns whether `row` looks like an edge `a b`, or like a weighted edge `a b 0.5` between two names.
fn is_edge_list_row(row: &Fields) -> bool {
    row.len() == 2 || (!is_number(row.cell(0)) && !is_number(row.cell(1)) && is_number(row.cell(2)))
}

/// Returns whether `rows` are like `miR-21 targets 5728`, whose third column holds ids rather than weights.
///
/// The evidence is that the second column has few different words, none of them a source, and that the third has many
/// different whole numbers.
fn has_numeric_targets(rows: &[Fields]) -> bool {
    let [sources, relations, targets] = [SOURCE, RELATION, TARGET]
        .map(|column| rows.iter().map(|row| row.cell(column)).collect::<HashSet<_>>());
    relations.is_disjoint(&sources)
        && relations.len() <= targets.len().min(MAX_DISTINCT_RELATIONS)
        && targets.iter().all(|target| parse_natural(target).is_some())
        && (relations.len() == 1 || 2 * relations.len() <= targets.len())
}

/// Reads a SIF file into `collector`. `head` is the sample of its first lines.
///
/// `is_guess` says that the format was detected rather than named by the user, in which case a file that looks like a
/// table without a header draws a warning. Comments that could be the row of a source such as `#ai` are recorded in
/// `skipped`, which warns of them later if they fit the graph.
pub fn read(
    lines: &mut Lines,
    head: &FileHead,
    is_guess: bool,
    collector: &mut Collector,
    skipped: &mut SkippedComments,
) -> Result<()> {
    let delimiter = detect_delimiter(head);
    let sample: Vec<Fields> =
        head.rows().take(SAMPLE_ROWS).map(|(_, line)| Fields::from_line(line, delimiter)).collect();
    let mut fields = Fields::allowing_any_name();

    // A comment could be a row if it starts like a label, and has a target and one of the sample's relations.
    let mut skip_comment = |line_number: usize, line: &[u8], fields: &mut Fields| {
        if !starts_with_hashtag(line) || fields.split(line, delimiter).is_err() {
            return;
        }
        if fields.len() > TARGET && sample.iter().any(|row| row.cell(RELATION) == fields.cell(RELATION)) {
            // `true`: the form of the line is evidence enough, even if its labels are no vertices.
            skipped.add(line_number, [fields.cell(SOURCE), fields.cell(TARGET)], true);
        }
    };
    // Sampling has consumed the comments at the top of the file, but kept those that start like `#ai`.
    for (line_number, line) in &head.hashtag_lines {
        skip_comment(*line_number, line, &mut fields);
    }

    let header = sample.first().filter(|row| is_header(row, EXTENDED_HEADER) || is_header(row, PLAIN_HEADER));
    if header.is_some()
        && let Some(line) = lines.next_content()?
    {
        collector.remarks.note(message!("read {text} as a header", text = quoted(line)));
    } else if is_guess && looks_like_table(&sample) {
        collector.remarks.warn(message!(
            "every row is as wide, as in a table, but all after the relation were read as targets ({--columns 1,3} if they are attributes, or {--input-format sif})"
        ));
    }

    while let (line_number, Some(line)) = (lines.number() + 1, lines.next()?) {
        if is_comment(line) {
            skip_comment(line_number, line, &mut fields);
            continue;
        }
        let split = fields.split(line, delimiter);
        ensure!(split.is_ok(), "the quotes do not match in {}", quoted(line));
        // Extended SIF may end with a second table, which describes the vertices.
        if header.is_some() && fields.cell(SOURCE) == b"PARTICIPANT" {
            collector
                .remarks
                .note(message!("skipped the table of participants from {line}", line = Line(line_number)));
            // Read on, because damage to a compressed file shows only at its end.
            while lines.next()?.is_some() {}
            break;
        }
        if !fields.is_blank() {
            add_row(&fields, line, header, collector)?;
        }
    }
    Ok(())
}

/// Returns whether `sample` has three or more rows, all of one width and with more than one field after the relation.
fn looks_like_table(sample: &[Fields]) -> bool {
    sample.len() > 2 && sample.iter().all(|row| row.len() > TARGET + 1 && row.len() == sample[0].len())
}

/// Adds the edges, or the lone vertex, of a non-blank `row`. `line` is its text, for errors.
#[inline(always)]
fn add_row(row: &Fields, line: &[u8], header: Option<&Fields>, collector: &mut Collector) -> Result<()> {
    let max_targets = if header.is_some() { 1 } else { usize::MAX };
    let mut targets =
        row.iter().skip(TARGET).take(max_targets).filter(|target| !target.is_empty()).peekable();
    let has_targets = targets.peek().is_some();
    ensure!(
        !row.cell(SOURCE).is_empty(),
        "the source is empty in {}; fill it in or remove the row",
        quoted(line)
    );
    ensure!(
        has_targets || row.cell(RELATION).is_empty(),
        message!(
            "expected SIF's `source relation target`, but found {text}; if this is an edge list, pass {--input-format edgelist}",
            text = quoted(line),
        )
    );
    let source = collector.intern_label(row.cell(SOURCE))?;
    if !has_targets {
        collector.builder.add_vertex(source);
    }
    for target in targets {
        let target = collector.intern_label(target)?;
        collector.builder.add_edge(source, target)?;
        let is_undirected = matches!(row.cell(RELATION), b"--" | b"<->");
        collector.set_last_edge_undirected(is_undirected);
    }
    // `is_active` is false if the run has no use for attributes.
    if collector.values.is_active() {
        let relation = row.get(RELATION).map(|relation| (&b"relation"[..], relation));
        let column_names = header.into_iter().flat_map(Fields::iter);
        let named_columns = column_names
            .zip(row.iter())
            .enumerate()
            .filter(|&(column, _)| column != SOURCE && column != TARGET)
            .map(|(_, name_and_text)| name_and_text);
        let record = collector.make_record(AttributeOwner::Edge, relation.into_iter().chain(named_columns));
        // This gives the attributes to every edge of the row.
        collector.set_edge_record(&record)?;
    }
    Ok(())
}
