//! Adjacency matrices, with or without names along the top and down the left side.
//!
//! A cell that is neither zero nor empty is an edge. A matrix that is not square is bipartite.

mod evidence;
mod frame;
mod labels;

use anyhow::{Context, Result, bail, ensure};

use crate::input::collector::Collector;
use crate::input::completeness::Weight;
use crate::input::fields::Fields;
use crate::input::options::Options;
use crate::input::source::{Head, Lines};
use crate::input::text::{counted, is_missing, quoted};
pub use evidence::fits;
use frame::{Frame, cell_value, length};
use labels::label;

pub fn read(lines: &mut Lines, head: &Head, options: &Options, collector: &mut Collector) -> Result<()> {
    let Some(frame) = Frame::find(head, options) else { return Ok(()) };
    let (stub, width) = (frame.stub, frame.width);
    while lines.number() + 1 < frame.first_line + usize::from(frame.has_header) && lines.next()?.is_some() {}
    let (mut fields, mut names, mut height) = (Fields::default(), Vec::new(), 0);
    // A row in which every cell is missing is that of someone who was not asked, and has its marker here.
    let (mut is_binary, mut gap, mut absent_rows) = (true, None, Vec::new());
    while let Some(line) = lines.next_content()? {
        let is_whole = fields.split(line, frame.delimiter).is_ok()
            && length(&fields) <= stub + width
            && stub + width <= fields.len();
        if fields.is_blank() {
            continue;
        }
        ensure!(
            is_whole,
            "expected a row of {width} cells, separated by {}, but found {}",
            frame.delimiter,
            quoted(line)
        );
        names.extend((stub > 0).then(|| fields.cell(0).to_vec()));
        let is_unknown = |cell: &[u8]| cell_value(cell).is_none() && is_missing(cell);
        let is_absent =
            width > 2 && (0..width).all(|column| column == height || is_unknown(fields.cell(stub + column)));
        absent_rows.extend(is_absent.then(|| quoted(fields.cell(stub + usize::from(height == 0)))));
        for (column, cell) in (0..).zip(fields.iter().skip(stub)).filter(|_| !is_absent) {
            let value = cell_value(cell).or_else(|| {
                gap.get_or_insert_with(|| quoted(cell));
                (column as usize == height && is_missing(cell)).then_some(0.0)
            });
            let value = value.with_context(|| {
                format!("the cell {} is no number; write 0 where there is no edge", quoted(cell))
            })?;
            if value != 0.0 {
                collector.numbered_edge(height as u32, column)?;
                collector.edges_have([(
                    "weight",
                    Some(if cell[0].is_ascii_alphabetic() { b"1" } else { cell }),
                )])?;
                is_binary &= value == 1.0;
            }
        }
        height += 1;
    }
    if let Some(cell) = gap.filter(|_| height != width || collector.is_bipartite) {
        bail!("the cell {cell} is no number; write 0 where there is no edge");
    }
    // A square matrix that lost its last rows would pass for a bipartite one, unless its names tell.
    let header = frame.header();
    let are_apart = || names.first().is_some_and(|first| !header.is_empty() && !header.contains(&&first[..]));
    ensure!(
        height == width || options.format.is_some() || collector.is_bipartite || are_apart(),
        "the matrix has {width} columns but {height} rows; if it is bipartite, pass --input-format matrix"
    );
    if options.format.is_none() {
        collector.remarks.note("read as an adjacency matrix (--input-format edgelist if its rows are edges)");
    }
    if let Some(marker) = absent_rows.first() {
        let rows = counted(absent_rows.len(), "row");
        collector.remarks.caution(format!(
            "read {rows} of nothing but {marker} as having no edges; write 0 there to confirm that"
        ));
    }
    if stub > 1 {
        collector.remarks.note(format!("took the names from the first of {stub} columns of text"));
    }
    if frame.has_title {
        collector.remarks.note(format!("skipped what is above line {} as a title", frame.first_line));
    }
    collector.weight = (!is_binary).then(|| Weight::of_cells(false));
    collector.lists_both_ends = true;
    let names: Vec<&[u8]> = names.iter().map(Vec::as_slice).collect();
    label([&names, &header], [height, width], options.format.is_none(), collector)
}
