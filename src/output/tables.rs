//! Writes each kind of result as a table, for the commands that compute it and for `graphlets merge`. `schema` defines
//! the columns, and the cells here must follow their order. `TableWriter` encodes the cells in the output format.
//!
//! | table | one row for each |
//! | --- | --- |
//! | counts | size k |
//! | census | size and *shape* (isomorphism class of graphlets) |
//! | roles | vertex, shape and *role* (position in the shape, up to automorphism) |
//! | orbits | vertex or edge, with a column for each *orbit* (role with a customary number) |
//! | credits | vertex, edge or pair that a pattern's matches contain, and its role in the pattern, if any |
//!
//! A table may be the result of one *shard* (part) of a job, which the parameter `is_shard` says. It may also have a
//! *stamp*, a cell in its last row that identifies the run. Either can make it necessary to give an empty table a
//! placeholder row with the count 0, which `merge` drops.
//!
//! Every function breaks if a write has failed. The target keeps the error.

use std::ops::{ControlFlow, RangeInclusive};

use super::format::Format;
use super::schema::{
    COUNT_COLUMNS, OrbitLayout, census_columns, count_columns, credit_columns, edges_cell, orbit_columns,
    przulj_cell, role_columns, round_for_table, significance_values,
};
use super::table_writer::{Cell, TableOutput, TableWriter, write_cells, write_count};
use crate::api::{Census, CensusRow, Counts, Legend, Report, Significance};
use crate::count::{Role, RoleTable};
use crate::matching::CreditCount;
use crate::shape::Shape;

/// Writes the count for each size, with its confidence interval or its *significance* (how it compares with the counts
/// in shuffled graphs) if it has one.
///
/// If `prefers_bare`, an exact count in plain text is written as a number alone, without a header or its k.
pub fn write_counts(counts: &Counts, prefers_bare: bool, output: TableOutput) -> ControlFlow<()> {
    let extra_cells =
        |k| interval_cells(counts.interval(k)).chain(significance_cells(counts.significance(k)));
    let rows = counts.iter().map(|(k, count)| (k, count, extra_cells(k)));
    write_count_rows(&count_columns(counts), rows, prefers_bare, output)
}

/// Writes a table of counts as [`write_counts`] does. Each of `rows` is k, the count, and the cells of any further
/// `columns`.
pub(super) fn write_count_rows<'a>(
    columns: &[&str],
    mut rows: impl Iterator<Item = (usize, u128, impl IntoIterator<Item = Cell<'a>>)>,
    prefers_bare: bool,
    output: TableOutput,
) -> ControlFlow<()> {
    let has_only_counts = columns == COUNT_COLUMNS && output.stamp.is_none() && output.graph.is_none();
    if prefers_bare && has_only_counts && output.format == Format::Text {
        return rows.try_for_each(|(_, count, _)| output.target.write(format!("{count}\n").as_bytes()));
    }
    let mut table = TableWriter::new(columns, output);
    for (k, count, extra_cells) in rows {
        table.add_row([Cell::Count(k as u128), Cell::Count(count)].into_iter().chain(extra_cells))?;
    }
    table.finish()
}

/// Returns the cells of the columns `low` and `high`, or no cells without an `interval`.
fn interval_cells<'a>(interval: Option<RangeInclusive<u128>>) -> impl Iterator<Item = Cell<'a>> {
    interval.into_iter().flat_map(|interval| [*interval.start(), *interval.end()]).map(Cell::Count)
}

/// Returns the cells of the columns `random_mean` to `p_under`, or no cells without a `significance`.
fn significance_cells<'a>(significance: Option<Significance>) -> impl Iterator<Item = Cell<'a>> {
    significance
        .into_iter()
        .flat_map(significance_values)
        .map(|value| value.map_or(Cell::Word(""), |value| Cell::Real(round_for_table(value))))
}

/// Writes the credits of a pattern's matches. `report` is `Roles`, `EdgeRoles` or `Pairs`.
///
/// Each of `rows` is two vertices (for `Roles`, one vertex twice), an index into `role_names`, and a count.
/// `vertex_label` returns the label of a vertex.
pub fn write_credits<'a>(
    (report, role_names, rows): (Report, &[String], &[CreditCount]),
    vertex_label: impl Fn(u32) -> &'a str,
    is_shard: bool,
    output: TableOutput,
) -> ControlFlow<()> {
    let columns = credit_columns(report);
    let vertices_per_row = if report == Report::Roles { 1 } else { 2 };
    let mut table = TableWriter::new(columns, output);
    for (vertices, role, count) in rows {
        let labels = vertices[..vertices_per_row].iter().map(|&vertex| Cell::Label(vertex_label(vertex)));
        let role =
            role_names.get(*role as usize).filter(|_| report != Report::Pairs).map(|name| Cell::Label(name));
        table.add_row(labels.chain(role).chain([Cell::Count(*count)]))?;
    }
    if rows.is_empty() && output.needs_placeholder_row(is_shard) {
        // Every column but the last holds text.
        table.add_row((1..columns.len()).map(|_| Cell::Label("")).chain([Cell::Count(0)]))?;
    }
    table.finish()
}

/// Writes one graph's row of `graphlets info`: its `sizes`, in the order of the columns, and its class.
pub fn write_graph_sizes(sizes: [usize; 4], label: Option<&str>, output: TableOutput) -> ControlFlow<()> {
    let mut table = TableWriter::new(&["vertices", "edges", "components", "largest_degree", "label"], output);
    let label = label.map_or(Cell::Word(""), Cell::Label);
    table.add_row(sizes.into_iter().map(|size| Cell::Count(size as u128)).chain([label]))?;
    table.finish()
}

/// Writes `census`. The placeholder row, if one is needed, has k = 1 and the shape of a single vertex.
pub fn write_census(census: &Census, is_shard: bool, output: TableOutput) -> ControlFlow<()> {
    let Legend { is_directed, palette, .. } = &census.legend;
    let columns = census_columns(census);
    let mut table = TableWriter::new(&columns, output);
    let needs_placeholder = census.rows().len() == 0 && output.needs_placeholder_row(is_shard);
    let placeholder = needs_placeholder.then(|| CensusRow::placeholder(*is_directed));
    // With colours, many consecutive rows have the same shape or *share* (fraction of the total for their k), so the
    // text of the latest ones is cached.
    let mut shape_cells = ShapeCells::new(Shape::single_vertex(*is_directed));
    let (mut share, mut share_text) = (0.0, "0".to_owned());
    for row in census.rows().chain(&placeholder) {
        if shape_cells.shape != row.shape() {
            shape_cells = ShapeCells::new(row.shape());
        }
        if share != row.share() {
            share = row.share();
            share_text = round_for_table(share).to_string();
        }
        let mut cells = Vec::with_capacity(columns.len());
        cells.extend([
            Cell::Count(row.k() as u128),
            Cell::Word(&shape_cells.code),
            Cell::Count(row.count()),
            Cell::Raw(share_text.as_bytes()),
            Cell::Word(&shape_cells.edges),
            Cell::Word(&shape_cells.przulj),
            Cell::Word(shape_cells.name),
        ]);
        if let Some(number) = shape_cells.mfinder {
            cells.extend([Cell::Word(shape_cells.triad), Cell::Count(number.into())]);
        }
        cells.extend(significance_cells(row.significance()));
        cells.extend(interval_cells(row.interval()));
        let color_names = if palette.is_empty() || needs_placeholder {
            [None, None]
        } else {
            row.colored_shape.color_names(palette)
        };
        table.add_row(
            cells
                .into_iter()
                .chain(color_names.iter().flatten().map(|names| Cell::Colors(names)))
                .chain(row.q().map(|q| Cell::Real(round_for_table(q))))
                // Empty lists fill the colour columns of the placeholder.
                .chain(std::iter::repeat_with(|| Cell::Colors(&[])))
                .take(columns.len()),
        )?;
    }
    table.finish()
}

/// The cells of a census row that depend only on its shape. A cell that does not apply to the shape is empty.
struct ShapeCells {
    shape: Shape,
    /// The graph6 or digraph6 string.
    code: String,
    edges: String,
    /// The name in Pržulj's numbering, such as `G2`.
    przulj: String,
    name: &'static str,
    /// Davis and Leinhardt's code for a directed shape of three vertices, such as `030T`.
    triad: &'static str,
    /// The number that the program mfinder gives the shape. `None` for an undirected shape, whose table has neither
    /// this column nor `triad`.
    mfinder: Option<u64>,
}

impl ShapeCells {
    fn new(shape: Shape) -> Self {
        Self {
            shape,
            code: shape.to_string(),
            edges: edges_cell(shape),
            przulj: przulj_cell(shape),
            name: shape.name().unwrap_or_default(),
            triad: shape.triad_code().unwrap_or_default(),
            mfinder: shape.mfinder_number(),
        }
    }
}

/// Writes `roles`, whose counts must be grouped by vertex. `vertex_label` returns the label of a vertex.
///
/// This table can be very long, so a row is assembled from cached bytes: a label is formatted once per vertex, and the
/// cells around the count once per role.
pub fn write_roles<L: AsRef<str>>(
    roles: &RoleTable,
    vertex_label: impl Fn(u32) -> L,
    legend: &Legend,
    is_shard: bool,
    output: TableOutput,
) -> ControlFlow<()> {
    let format = output.format;
    let columns = role_columns(&legend.palette);
    let mut table = TableWriter::new(&columns, output);
    let mut role_texts = vec![None; roles.roles.len()];
    let mut label_text = Vec::new();
    // An entry of `roles.cells` is a vertex, an index into `roles.roles`, and a count.
    for vertex_counts in roles.cells.chunk_by(|a, b| a.0 == b.0) {
        let vertex = vertex_counts[0].0;
        label_text.clear();
        write_cells(&table.prefixes, [Cell::Label(vertex_label(vertex).as_ref())], format, &mut label_text);
        for &(_, role_index, count) in vertex_counts {
            let role = roles.roles[role_index as usize];
            let text = role_texts[role_index as usize].get_or_insert_with(|| {
                let color_names = role.colored_shape.color_names(&legend.palette);
                RoleText::new(role, &color_names, &table.prefixes[..columns.len()], format)
            });
            table.start_row()?;
            table.buffer.extend_from_slice(&label_text);
            table.buffer.extend_from_slice(&text.before_count);
            write_count(count, format, &mut table.buffer);
            table.buffer.extend_from_slice(&text.after_count);
        }
    }
    if table.row_count == 0 && output.needs_placeholder_row(is_shard) {
        let placeholder = Role { colored_shape: Shape::single_vertex(legend.is_directed).into(), number: 0 };
        let no_colors = [Some(Vec::new()), Some(Vec::new())];
        let text = RoleText::new(placeholder, &no_colors, &table.prefixes[..columns.len()], format);
        table.add_row([Cell::Label("")])?;
        table.buffer.extend([&text.before_count[..], b"0", &text.after_count].concat());
    }
    table.finish()
}

/// The bytes of a row of the roles table that depend only on the role.
#[derive(Clone)]
struct RoleText {
    /// The cells `k`, `shape` and `role`, and the prefix of `count`.
    before_count: Box<[u8]>,
    /// The cell `edges`, and any colours.
    after_count: Box<[u8]>,
}

impl RoleText {
    /// The indices of two columns in `ROLE_COLUMNS`.
    const K_COLUMN: usize = 1;
    const EDGES_COLUMN: usize = 5;

    /// Formats `role`. `prefixes` has the text before each column's cell, for all columns but the stamp. Lists of
    /// `color_names` beyond those columns are ignored.
    fn new(role: Role, color_names: &[Option<Vec<&str>>], prefixes: &[String], format: Format) -> Self {
        let shape = role.colored_shape.shape;
        let mut before_count = Vec::new();
        let cells = [
            Cell::Count(shape.vertex_count() as u128),
            Cell::Word(&shape.to_string()),
            Cell::Count(role.number.into()),
            // An empty cell, so that only the prefix of `count` is written.
            Cell::Raw(b""),
        ];
        write_cells(&prefixes[Self::K_COLUMN..], cells, format, &mut before_count);

        let mut after_count = Vec::new();
        let edges = edges_cell(shape);
        let colors = color_names.iter().flatten().map(|names| Cell::Colors(names));
        let cells = [Cell::Word(&edges)].into_iter().chain(colors);
        write_cells(&prefixes[Self::EDGES_COLUMN..], cells, format, &mut after_count);
        Self { before_count: before_count.into(), after_count: after_count.into() }
    }
}

/// Writes a table of orbits. Each of `rows` has `label_count` labels (1 for a vertex, 2 for an edge) and `orbit_count`
/// counts.
pub fn write_orbits<L: AsRef<str>>(
    [label_count, orbit_count]: [usize; 2],
    rows: impl Iterator<Item = (impl AsRef<[L]>, impl AsRef<[u128]>)>,
    output: TableOutput,
) -> ControlFlow<()> {
    let mut table = TableWriter::new(&orbit_columns(OrbitLayout { label_count, orbit_count }), output);
    for (labels, counts) in rows {
        let labels = labels.as_ref().iter().map(|label| Cell::Label(label.as_ref()));
        table.add_row(labels.chain(counts.as_ref().iter().map(|&count| Cell::Count(count))))?;
    }
    // Every shard has a row for every vertex or edge, so the table is empty only if the graph has none.
    if table.row_count == 0 && output.stamp.is_some() {
        let labels = (0..label_count).map(|_| Cell::Label(""));
        table.add_row(labels.chain((0..orbit_count).map(|_| Cell::Count(0))))?;
    }
    table.finish()
}
