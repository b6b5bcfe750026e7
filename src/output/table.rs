//! The tables of counts, shapes, orbits and roles. Users keep these, so their columns never change.
//!
//! A stamped table has one more column, which is empty but for its last row. So a table that lost its
//! end has lost its stamp, and a table that has no row needs one to hold it.

use std::ops::ControlFlow;
use std::ops::RangeInclusive;

use super::colors::color_columns;
use super::format::Format;
use super::rows::{Cell, Page, Table, write_cells, write_count};
use crate::api::{Census, CensusRow, Counts, Legend, Report, Significance};
use crate::count::{Role, Roles};
use crate::matching::Row;
use crate::shape::Shape;

pub(super) const COUNT_COLUMNS: [&str; 2] = ["k", "count"];
pub(super) const ROLE_COLUMNS: [&str; 6] = ["vertex", "k", "shape", "role", "count", "edges"];
pub(super) const INTERVAL_COLUMNS: [&str; 2] = ["low", "high"];

pub(super) const CHANCE_COLUMNS: [&str; 5] = ["random_mean", "random_sd", "z", "p_over", "p_under"];

pub(super) fn count_columns(counts: &Counts) -> Vec<&'static str> {
    let first = counts.iter().next().map_or(0, |(k, _)| k);
    let intervals = INTERVAL_COLUMNS.into_iter().filter(|_| counts.interval(first).is_some());
    let chance = CHANCE_COLUMNS.into_iter().filter(|_| counts.significance(first).is_some());
    COUNT_COLUMNS.into_iter().chain(intervals).chain(chance).collect()
}

/// The columns of a table of a pattern's matches.
pub(super) fn credit_columns(report: Report) -> &'static [&'static str] {
    match report {
        Report::Roles => &["vertex", "role", "count"],
        Report::EdgeRoles => &["u", "v", "role", "count"],
        _ => &["u", "v", "count"],
    }
}

/// The figures under the columns of chance.
pub(super) fn figures(chance: Significance) -> [Option<f64>; 5] {
    [
        Some(chance.random_mean()),
        Some(chance.random_sd()),
        chance.z(),
        Some(chance.p_over()),
        Some(chance.p_under()),
    ]
}

fn chance_cells<'a>(chance: Option<Significance>) -> impl Iterator<Item = Cell<'a>> {
    chance
        .into_iter()
        .flat_map(figures)
        .map(|figure| figure.map_or(Cell::Word(""), |figure| Cell::Real(rounded(figure))))
}

pub(super) fn census_columns(is_directed: bool, has_shuffles: bool) -> Vec<&'static str> {
    let mut columns = vec!["k", "shape", "count", "share", "edges", "przulj", "name"];
    columns.extend(["triad", "mfinder"].into_iter().filter(|_| is_directed));
    columns.extend(CHANCE_COLUMNS.into_iter().filter(|_| has_shuffles));
    columns
}

pub(super) fn columns_of(census: &Census) -> Vec<&'static str> {
    let mut columns = census_columns(census.legend.is_directed, census.shuffles.is_some());
    columns.extend(INTERVAL_COLUMNS.into_iter().filter(|_| census.is_estimate));
    columns.extend(color_columns(&census.legend.palette));
    columns.extend(census.fdr.map(|_| "q"));
    columns
}

/// The columns for the labels of a vertex or of an edge, and for this many orbits.
pub(super) fn orbit_columns([labels, width]: [usize; 2]) -> Vec<String> {
    let (names, letter): (&[&str], _) = if labels == 1 { (&["vertex"], 'o') } else { (&["u", "v"], 'e') };
    names.iter().map(|&name| name.into()).chain((0..width).map(|orbit| format!("{letter}{orbit}"))).collect()
}

/// A number to six significant digits, but no coarser than tenths.
pub(super) fn rounded(number: f64) -> f64 {
    if number.abs() < 1e5 { format!("{number:.5e}") } else { format!("{number:.1}") }
        .parse()
        .unwrap_or_default()
}

/// Writes a count for each size, with its interval or against chance. `bare` asks for an exact number alone, where the format
/// allows it.
pub fn write_counts(counts: &Counts, bare: bool, page: Page) -> ControlFlow<()> {
    let further = |k| ends(counts.interval(k)).chain(chance_cells(counts.significance(k)));
    write_count_rows(
        &count_columns(counts),
        counts.iter().map(|(k, count)| (k, count, further(k))),
        bare,
        page,
    )
}

/// The same from each size with its count and the cells after that.
pub(super) fn write_count_rows<'a>(
    columns: &[&str],
    mut rows: impl Iterator<Item = (usize, u128, impl IntoIterator<Item = Cell<'a>>)>,
    bare: bool,
    page: Page,
) -> ControlFlow<()> {
    if bare
        && columns == COUNT_COLUMNS
        && page.format == Format::Text
        && page.stamp.is_none()
        && page.graph.is_none()
    {
        return rows.try_for_each(|(_, count, _)| page.target.write(format!("{count}\n").as_bytes()));
    }
    let mut table = Table::new(columns, page);
    rows.try_for_each(|(k, count, further)| {
        table.row([k as u128, count].map(Cell::Count).into_iter().chain(further))
    })?;
    table.finish()
}

/// Writes the `rows` of a pattern's table, whose vertices have these `labels`. An empty one gets a row as a census does.
pub fn write_credits<'a>(
    (report, roles, rows): (Report, &[String], &[Row]),
    labels: impl Fn(u32) -> &'a str,
    is_shard: bool,
    page: Page,
) -> ControlFlow<()> {
    let columns = credit_columns(report);
    let (mut table, ends) = (Table::new(columns, page), if report == Report::Roles { 1 } else { 2 });
    for (vertices, role, count) in rows {
        let role =
            roles.get(*role as usize).filter(|_| report != Report::Pairs).map(|role| Cell::Label(role));
        table.row(
            vertices[..ends]
                .iter()
                .map(|&end| Cell::Label(labels(end)))
                .chain(role)
                .chain([Cell::Count(*count)]),
        )?;
    }
    if rows.is_empty() && page.needs_a_row(is_shard) {
        table.row(columns[1..].iter().map(|_| Cell::Label("")).chain([Cell::Count(0)]))?;
    }
    table.finish()
}

fn ends<'a>(interval: Option<RangeInclusive<u128>>) -> impl Iterator<Item = Cell<'a>> {
    interval.into_iter().flat_map(|interval| [*interval.start(), *interval.end()]).map(Cell::Count)
}

/// Writes a census. If it has no row and [needs one](Page::needs_a_row), that counts no single vertex.
pub fn write_census(census: &Census, is_shard: bool, page: Page) -> ControlFlow<()> {
    let Legend { is_directed, palette, .. } = &census.legend;
    let columns = columns_of(census);
    let mut table = Table::new(&columns, page);
    let needs_a_row = census.rows().len() == 0 && page.needs_a_row(is_shard);
    let nothing = needs_a_row.then(|| CensusRow::nothing(*is_directed));
    // With colours, many rows in a row have one shape and one share.
    let (mut words, mut share) = (Words::of(Shape::vertex(*is_directed)), (0.0, "0".to_owned()));
    for row in census.rows().chain(&nothing) {
        if words.shape != row.shape() {
            words = Words::of(row.shape());
        }
        if share.0 != row.share() {
            share = (row.share(), rounded(row.share()).to_string());
        }
        let mut cells = Vec::with_capacity(columns.len());
        cells.extend([
            Cell::Count(row.k() as u128),
            Cell::Word(&words.code),
            Cell::Count(row.count()),
            Cell::Written(share.1.as_bytes()),
            Cell::Word(&words.edges),
            Cell::Word(&words.przulj),
            Cell::Word(words.name),
        ]);
        if let Some(number) = words.mfinder {
            cells.extend([Cell::Word(words.triad), Cell::Count(number.into())]);
        }
        cells.extend(chance_cells(row.significance()));
        cells.extend(ends(row.interval()));
        let colors =
            if palette.is_empty() || needs_a_row { [None, None] } else { row.motif.color_names(palette) };
        let colors = colors.iter().flatten().map(|names| Cell::Colors(names));
        table.row(
            cells
                .into_iter()
                .chain(colors)
                .chain(row.q().map(|q| Cell::Real(rounded(q))))
                .chain(std::iter::repeat_with(|| Cell::Colors(&[])))
                .take(columns.len()),
        )?;
    }
    table.finish()
}

/// What a table says of a shape.
struct Words {
    shape: Shape,
    code: String,
    edges: String,
    przulj: String,
    name: &'static str,
    triad: &'static str,
    mfinder: Option<u64>,
}

impl Words {
    fn of(shape: Shape) -> Self {
        Self {
            shape,
            code: shape.to_string(),
            edges: spelled_edges(shape),
            przulj: shape.przulj_number().map(|number| format!("G{number}")).unwrap_or_default(),
            name: shape.name().unwrap_or_default(),
            triad: shape.triad_code().unwrap_or_default(),
            mfinder: shape.mfinder_number(),
        }
    }
}

pub(super) fn spelled_edges(shape: Shape) -> String {
    let joint = if shape.is_directed() { '>' } else { '-' };
    let (mut text, mut digits) = (String::new(), itoa::Buffer::new());
    for (end, after) in shape.edges().into_iter().flat_map(|[u, v]| [(u, joint), (v, ' ')]) {
        text.push_str(digits.format(end));
        text.push(after);
    }
    text.pop();
    text
}

/// Writes a table of roles, whose vertices have these `labels`. An empty one gets a row as a census does.
pub fn write_roles<L: AsRef<str>>(
    roles: &Roles,
    labels: impl Fn(u32) -> L,
    legend: &Legend,
    is_shard: bool,
    page: Page,
) -> ControlFlow<()> {
    let columns = Vec::from_iter(ROLE_COLUMNS.into_iter().chain(color_columns(&legend.palette)));
    let mut table = Table::new(&columns, page);
    // What stands before a row's count and after it is written once for each role, and its label once for each vertex.
    let around = |table: &Table, Role { motif, number }: Role, colors: &[Option<Vec<&str>>]| {
        let (shape, mut before, mut after) = (motif.shape, Vec::new(), Vec::new());
        let cells = [
            Cell::Count(shape.vertex_count() as u128),
            Cell::Word(&shape.to_string()),
            Cell::Count(number.into()),
            Cell::Written(b""),
        ];
        write_cells(&table.leads[1..], cells, page.format, &mut before);
        let (edges, colors) =
            (spelled_edges(shape), colors.iter().flatten().map(|names| Cell::Colors(names)));
        write_cells(
            &table.leads[5..columns.len()],
            [Cell::Word(&edges)].into_iter().chain(colors),
            page.format,
            &mut after,
        );
        [before, after].map(Vec::into_boxed_slice)
    };
    let (mut texts, mut label) = (vec![None; roles.roles.len()], Vec::new());
    for cells in roles.cells.chunk_by(|a, b| a.0 == b.0) {
        label.clear();
        write_cells(&table.leads, [Cell::Label(labels(cells[0].0).as_ref())], page.format, &mut label);
        for &(_, nth, count) in cells {
            let role = roles.roles[nth as usize];
            let [before, after] = texts[nth as usize]
                .get_or_insert_with(|| around(&table, role, &role.motif.color_names(&legend.palette)));
            table.open_row()?;
            table.bytes.extend_from_slice(&label);
            table.bytes.extend_from_slice(before);
            write_count(count, page.format, &mut table.bytes);
            table.bytes.extend_from_slice(after);
        }
    }
    if table.rows == 0 && page.needs_a_row(is_shard) {
        let nothing = Role { motif: Shape::vertex(legend.is_directed).into(), number: 0 };
        let [before, after] = around(&table, nothing, &[Some(Vec::new()), Some(Vec::new())]);
        table.row([Cell::Label("")])?;
        table.bytes.extend([&before[..], b"0", &after].concat());
    }
    table.finish()
}

/// Writes a table of orbits, with this many labels and counts a row.
pub fn write_orbits<L: AsRef<str>>(
    [labels, width]: [usize; 2],
    rows: impl Iterator<Item = (impl AsRef<[L]>, impl AsRef<[u128]>)>,
    page: Page,
) -> ControlFlow<()> {
    let mut table = Table::new(&orbit_columns([labels, width]), page);
    for (labels, counts) in rows {
        let labels = labels.as_ref().iter().map(|label| Cell::Label(label.as_ref()));
        table.row(labels.chain(counts.as_ref().iter().map(|&count| Cell::Count(count))))?;
    }
    if table.rows == 0 && page.stamp.is_some() {
        table.row((0..labels).map(|_| Cell::Label("")).chain((0..width).map(|_| Cell::Count(0))))?;
    }
    table.finish()
}
