//! A table with a row for each vertex, beside the file of edges.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::collector::Collector;
use super::column::Column;
use super::fields::{BadQuote, Delimiter, Fields};
use super::formats::json::{self, Json};
use super::options::Options;
use super::source::{Bytes, Head, Lines, Packing, SAMPLE_ROWS, Text, Wanted, unpack};
use super::table::row::Row;
use super::table::{column_names, delimiter, header};
use super::text::{counted, decoded, is_comment, is_missing, is_tag, quoted};
use super::values::{Of, ValueColumns};
use super::{containers, foreign};
use crate::diagnostic::{Line, WithMessage, message};
use crate::graph::Key;

/// The most columns that may hold the labels.
const MAX_COLUMNS: usize = 64;

/// A line, or several that a quote joins, with the number of the first.
type Record = (usize, Vec<u8>);

pub fn read(path: &Path, collector: &mut Collector) -> Result<()> {
    let (records, delimiter, comment) =
        unpack(Bytes::open(path)?, Wanted::Only, &|text, packing| records(&mut lines_of(text, packing)?))?;
    if is_one_value_a_vertex(&records, collector)? {
        return read_values(&records, collector);
    }
    let is_known = collector.builder.known_labels()?;
    let is_known = move |cell: &[u8]| is_known(decoded(cell).as_bytes());
    // A table of names alone may have spaces in them.
    let is_whole = |(_, line): &&Record| line.trim_ascii().contains(&b' ') && is_known(line.trim_ascii());
    let delimiter = if records.iter().any(|record| is_whole(&record)) && delimiter == Delimiter::WhiteSpace {
        Delimiter::TAB
    } else {
        delimiter
    };
    let mut rows = Vec::new();
    for (number, line) in &records {
        let mut fields = if is_tag(line) { Fields::for_names() } else { Fields::default() };
        let is_whole = fields.split(line, delimiter).is_ok();
        // A line that starts with `#` is a row if the graph has such a label.
        if !fields.is_blank() && (!is_comment(line) || is_known(fields.cell(0))) {
            ensure!(is_whole, "line {number}: the quotes do not match in {}", quoted(line));
            rows.push(Row { number: *number, line, fields });
        }
    }
    let wanted = collector.values.wanted(Of::Vertex).to_vec();
    let has_wanted = |names: &Fields| {
        wanted.iter().filter_map(Column::name).any(|name| Column::find(name, names).is_some())
    };
    let is_header = |row: &Row| {
        !row.fields.iter().any(&is_known)
            && (has_wanted(&row.fields) || row.fields.iter().any(column_names::is_vertex))
    };
    // A title may use the name of a value too, so the header is the last such row above the first vertex.
    let above =
        rows.iter().take(header::MAX_TITLE_ROWS).take_while(|row| !is_known(row.fields.cell(0))).count();
    let names_a_value = |row: &Row| has_wanted(&row.fields) && row.fields.len() > 1;
    let found = rows[..above]
        .iter()
        .rposition(names_a_value)
        .or(rows.iter().take(header::MAX_TITLE_ROWS).position(names_a_value));
    let found = found.or_else(|| {
        header::find(&rows[..rows.len().min(SAMPLE_ROWS)], &Options::default())
            .filter(|&at| !is_known(rows[at].fields.cell(0)))
    });
    let found = found.or(rows.first().filter(|row| is_header(row)).map(|_| 0));
    let names = found
        .map(|at| rows[at].fields.clone())
        .or(comment.map(|line| Fields::of(&line, delimiter)).filter(has_wanted));
    let body = &rows[found.map_or(0, |at| at + 1)..];
    let unnamed = usize::from(
        names.as_ref().is_some_and(|names| body.iter().all(|row| row.fields.len() == names.len() + 1)),
    );
    let name = |column: usize| names.as_ref()?.get(column.checked_sub(unnamed)?);

    // The labels are in the column that has most of the graph's, or in one that has nearly as many and is named so.
    let is_color = |column: usize| {
        wanted.iter().any(|wanted| match wanted {
            Column::Index(index) => *index == column,
            Column::Name(wanted) => {
                name(column).is_some_and(|name| name.eq_ignore_ascii_case(wanted.as_bytes()))
            }
        })
    };
    let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(1).min(MAX_COLUMNS);
    let matches = |column: usize| {
        foldhash::HashSet::from_iter(
            body.iter().map(|row| row.fields.cell(column)).filter(|cell| is_known(cell)),
        )
        .len()
    };
    let rated = Vec::from_iter(
        (0..width).filter(|&column| width == 1 || !is_color(column)).map(|column| (column, matches(column))),
    );
    let most = rated.iter().map(|&(_, matches)| matches).max().unwrap_or(0);
    let named = rated.iter().find(|&&(column, matches)| {
        10 * matches >= 9 * most && name(column).is_some_and(column_names::is_vertex)
    });
    let &(column, matched) = named.or(rated.iter().find(|&&(_, matches)| matches == most)).unwrap_or(&(0, 0));
    let is_unlabelled = |row: &&Row| {
        let label = row.fields.cell(column);
        !label.is_empty() && is_missing(label) && !is_known(label)
    };
    let (unlabelled, body): (Vec<&Row>, Vec<&Row>) = body.iter().partition(is_unlabelled);
    let is_first_known = body.first().is_none_or(|row| is_known(row.fields.cell(column)));
    drop(is_known);

    let mut remark = format!("took the vertices' labels from column {} of their table", column + 1);
    remark.extend(found.map(|at| format!(", below the header in line {}", rows[at].number)));
    collector.remarks.note(remark);
    if let Some(first) = unlabelled.first() {
        let (rows, label) = (counted(unlabelled.len(), "row"), quoted(first.fields.cell(column)));
        collector.remarks.caution(format!(
            "left out {rows} of the table of vertices whose label is {label}; fill that in or remove them"
        ));
    }
    let vertices = collector.builder.numbers()?.ascending().len() + collector.builder.name_count();
    if let Some(first) = body.first().filter(|_| 10 * matched < vertices.min(body.len())) {
        let label = quoted(first.fields.cell(column));
        collector.remarks.warn(format!("only {matched} of the {} rows in the table of vertices match a label of the graph; one is {label}, so are they spelled alike?", body.len()));
    } else if found.is_none() && !is_first_known && matched + 1 == body.len() && matched > 3 {
        let line = quoted(body[0].line);
        collector.remarks.warn(format!("read {line} as a vertex without edges; if it is the header of the table of vertices, call its column of labels \"id\""));
    }
    let sample = body.iter().take(SAMPLE_ROWS).map(|row| &row.fields);
    let cells = ValueColumns::offer(
        (Of::Vertex, &mut collector.values),
        (names.as_ref(), unnamed),
        sample,
        (&[column], delimiter),
    )?;
    body.iter().filter(|row| found.is_none_or(|at| rows[at].line != row.line)).try_for_each(|row| {
        let mut add = || {
            let label = row.fields.cell(column);
            ensure!(
                !label.is_empty(),
                "the label is empty in {}; fill it in or remove the row",
                quoted(row.line)
            );
            let key = collector.key(decoded(label).as_bytes())?;
            collector.builder.vertex(key);
            cells.tint(&row.fields, &mut collector.values).map(|tint| collector.tint(key, tint))
        };
        add().with_message(|| message!("{line}", line = Line(row.number)))
    })
}

fn lines_of(text: Text, packing: Packing) -> Result<Lines> {
    let mut lines = Lines::new(text.bytes);
    let transcript = match packing.container {
        Some(container) => {
            containers::transcribe((container, lines.rest()?), None, Of::Vertex, &Options::default())?
        }
        None if json::fits(lines.unparsed()) => match json::parse(&json::mended(lines.rest()?))? {
            Json::Table(table) => table,
            Json::Graph(_) => bail!("this is a graph, and no table of vertices"),
        },
        None => return Ok(lines),
    };
    Ok(Lines::new(Bytes::of(transcript.text)))
}

/// Whether line i is nothing but a value of the vertex i, as in a TU data set. Then values repeat, as labels would not, and a
/// column is wanted by its number.
fn is_one_value_a_vertex(records: &[Record], collector: &Collector) -> Result<bool> {
    let (numbering, values) = (collector.builder.numbers()?, collector.values.wanted(Of::Vertex));
    let is_single = |(_, line): &Record| !line.trim_ascii().iter().any(|byte| b"\t ,;".contains(byte));
    let different = foldhash::HashSet::from_iter(records.iter().map(|(_, line)| line)).len();
    Ok(values.iter().any(|value| [Column::Index(0), Column::Name("label".into())].contains(value))
        && collector.builder.name_count() == 0
        && numbering.ascending().last().is_some_and(|&last| last as usize <= records.len())
        && records.iter().all(is_single)
        && different < records.len())
}

fn read_values(records: &[Record], collector: &mut Collector) -> Result<()> {
    let numbering = collector.builder.numbers()?;
    let first = u32::from(numbering.ascending().first() != Some(&0));
    let count =
        records.iter().rposition(|(_, line)| !line.trim_ascii().is_empty()).map_or(0, |last| last + 1);
    let is_whole = numbering.ascending().iter().all(|&number| number < first + count as u32);
    ensure!(is_whole, "the file has a value for each of {count} vertices, but the graph has more");
    collector
        .remarks
        .note(format!("took the lines of the table of vertices as the values of the vertices from {first}"));
    let (names, rows) = (
        Fields::of(b"label", Delimiter::TAB),
        records[..count].iter().map(|(_, line)| Fields::of(line, Delimiter::TAB)),
    );
    let cells = ValueColumns::offer(
        (Of::Vertex, &mut collector.values),
        (Some(&names), 0),
        [&names].into_iter(),
        (&[], Delimiter::TAB),
    )?;
    for (key, row) in (first..).map(Key::from_number).zip(rows) {
        collector.builder.vertex(key);
        cells.tint(&row, &mut collector.values).map(|tint| collector.tint(key, tint))?;
    }
    Ok(())
}

/// The records, their delimiter, and the last opening comment without its mark.
fn records(lines: &mut Lines) -> Result<(Vec<Record>, Delimiter, Option<Vec<u8>>)> {
    let head = Head::peek(lines)?;
    foreign::refuse_text(&head, "")?;
    let sample = Vec::from_iter(head.rows().take(SAMPLE_ROWS));
    let announced = sample.first().and_then(|&(_, line)| delimiter::announced(line));
    // The last rows tell, since a title above the table may be split in any way.
    let rows = &sample[header::MAX_TITLE_ROWS.min(sample.len() / 2)..];
    let delimiter = announced.unwrap_or_else(|| delimiter::guess_delimiter(rows, &mut Default::default()));
    let (mut records, mut fields) = (head.tagged.clone(), Fields::default());
    let mut is_open = false;
    while let (number, Some(line)) = (lines.number() + 1, lines.next()?) {
        match records.last_mut().filter(|_| is_open) {
            Some((_, record)) => record.extend([b"\n", line].concat()),
            None if delimiter::announced(line).is_some() => continue,
            None => records.push((number, line.to_vec())),
        }
        is_open = match is_open {
            true => memchr::memchr_iter(b'"', line).count().is_multiple_of(2),
            false => {
                !is_comment(line)
                    && delimiter != Delimiter::WhiteSpace
                    && fields.split(line, delimiter) == Err(BadQuote::NotClosed)
            }
        };
    }
    Ok((records, delimiter, head.comments.last().map(|comment| comment[1..].to_vec())))
}
