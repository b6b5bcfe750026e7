//! Matrix Market: a banner, `rows columns entries`, then `row column [value]`; or for an array,
//! `rows columns`, then the values column by column.

use anyhow::{Context, Result, ensure};

use crate::graph::Key;
use crate::input::collector::Collector;
use crate::input::completeness::Weight;
use crate::input::source::{Head, Lines};
use crate::input::text::{
    counted, is_number, naturals, quoted, starts_with_ignoring_case, value, vertex_number, words,
};
use crate::input::values::Of;

/// The sorts of matrix of which only one triangle is stored.
const TRIANGULAR: [&str; 3] = ["symmetric", "skew-symmetric", "hermitian"];

/// The banner without its percent signs, of which Network Repository writes only one.
pub fn banner(head: &Head) -> Option<&[u8]> {
    let text = head.comments.first()?.strip_prefix(b"%")?;
    let text = text.strip_prefix(b"%").unwrap_or(text).trim_ascii_start();
    starts_with_ignoring_case(text, "MatrixMarket").then_some(text)
}

pub fn read(lines: &mut Lines, head: &Head, collector: &mut Collector) -> Result<()> {
    let line = lines
        .next_content()?
        .context("the Matrix Market file ends before its line of sizes; it seems cut off")?;
    let says = |term: &str| {
        banner(head)
            .is_some_and(|banner| words(banner).any(|word| word.eq_ignore_ascii_case(term.as_bytes())))
    };
    if says("array") {
        let sizes = naturals(words(line))
            .with_context(|| format!("expected the sizes `rows columns`, but found {}", quoted(line)))?;
        return read_array(lines, sizes, &says, collector);
    }
    let [rows, columns, entries] = naturals(words(line))
        .with_context(|| format!("expected the sizes `rows columns entries`, but found {}; if that is an edge, pass --input-format edgelist", quoted(line)))?;
    let is_complex = says("complex");
    let mut matrix =
        Matrix::new([rows, columns], TRIANGULAR.into_iter().any(says), says("skew-symmetric"), collector)?;
    let (mut found, mut zeros, mut valued, mut last_has_value) = (0, 0, 0, true);
    while let Some(line) = lines.next_content()? {
        let mut words = words(line);
        ensure!(
            rows != columns || !words.clone().take(2).any(|word| word == b"0"),
            "Matrix Market counts from 1, but {} has a 0; to read it as it is, pass --input-format edgelist --header",
            quoted(line)
        );
        let (row, column) = (vertex_number(words.next(), rows)?, vertex_number(words.next(), columns)?);
        let value = words.clone().next();
        matrix.add_complex([row, column], value, words.clone().nth(1).filter(|_| is_complex), collector)?;
        (valued, last_has_value) = (valued + u64::from(value.is_some()), value.is_some());
        found += 1;
        zeros += usize::from(last_has_value && words.all(is_zero));
    }
    collector.check_count(entries, found, "entries")?;
    ensure!(
        last_has_value || valued + 1 < found || valued == 0 || says("pattern"),
        "line {}: the last entry lacks the value that all others have, so the file is cut off",
        lines.number()
    );
    if lines.ends_within_a_line() && !last_has_value {
        doubt_last_entry(matrix.shift, columns, collector);
    }
    matrix.finish(collector);
    if zeros > 0 && !collector.values.has_tests() {
        collector.weight = Some(Weight::of_cells(true));
        collector.remarks.note(format!(
            "read {} as edges (--where 'weight!=0' drops them)",
            counted(zeros, "stored zero")
        ));
    }
    Ok(())
}

/// How entries become edges.
struct Matrix {
    /// What is added to a column, if there are two sides.
    shift: u32,
    is_triangle: bool,
    is_skew: bool,
    /// Whether an imaginary part had to be left out.
    is_cut: bool,
}

impl Matrix {
    fn new(
        [rows, columns]: [u64; 2],
        is_triangle: bool,
        is_skew: bool,
        collector: &mut Collector,
    ) -> Result<Self> {
        let shift = if rows == columns && !collector.is_bipartite { 0 } else { rows };
        collector.builder.declare(1, shift.saturating_add(columns))?;
        if collector.values.are_wanted(Of::Edge) {
            let slot = collector.values.offer(Of::Edge, b"weight");
            collector.values.declare_type(Of::Edge, slot);
        }
        Ok(Self { shift: shift as u32, is_triangle: is_triangle && rows == columns, is_skew, is_cut: false })
    }

    /// Adds an entry that may have an `imaginary` part. Its weight is its size if only that is asked for, and otherwise its real part.
    #[inline]
    fn add_complex(
        &mut self,
        place: [u32; 2],
        real: Option<&[u8]>,
        imaginary: Option<&[u8]>,
        collector: &mut Collector,
    ) -> Result<()> {
        let Some(imaginary) =
            imaginary.filter(|part| collector.values.are_wanted(Of::Edge) && !is_zero(part))
        else {
            return self.add(place, real, collector);
        };
        let size = real.and_then(value).zip(value(imaginary)).filter(|_| collector.values.wants_only_sizes());
        let size = size.map(|(real, imaginary)| real.hypot(imaginary).to_string());
        self.is_cut |= size.is_none();
        self.add(place, size.as_ref().map(String::as_bytes).or(real), collector)
    }

    /// Whether the entries that a triangle stands for differ from its own as edges.
    fn is_mirrored(&self, collector: &Collector) -> bool {
        self.is_triangle && (self.shift > 0 || (self.is_skew && collector.values.are_wanted(Of::Edge)))
    }

    #[inline]
    fn add(&self, [row, column]: [u32; 2], value: Option<&[u8]>, collector: &mut Collector) -> Result<()> {
        collector.numbered_edge(row, self.shift + column)?;
        collector.edges_have([("weight", value)])?;
        if self.is_mirrored(collector) && row != column {
            let negated = value.filter(|_| self.is_skew).map(|value| match value {
                [b'-', size @ ..] => size.to_vec(),
                [b'+', size @ ..] | size => [b"-", size].concat(),
            });
            collector.numbered_edge(column, self.shift + row)?;
            collector.edges_have([("weight", negated.as_deref().or(value))])?;
        }
        Ok(())
    }

    fn finish(self, collector: &mut Collector) {
        collector.mark_all(self.is_triangle && !self.is_mirrored(collector));
        if self.is_cut {
            collector.remarks.warn("the weights are complex, and only their real parts were used; abs(weight) is the size of the whole");
        }
        if self.shift > 0 {
            collector.number_sides(self.shift.into());
        }
    }
}

/// A last line without an end may have lost digits. That shows only if the entries were in order.
fn doubt_last_entry(shift: u32, columns: u64, collector: &mut Collector) {
    let Some((last, above)) = collector.builder.pairs().split_last() else { return };
    let could_go_on = last[1].number().is_some_and(|column| 10 * u64::from(column - shift) <= columns);
    let breaks = |order: fn(&[Key; 2]) -> [Key; 2]| {
        above.is_sorted_by_key(order) && above.last().is_some_and(|before| order(before) > order(last))
    };
    let remark =
        "the last line has no end, so the file may be cut off within it; if it is whole, add a line break";
    match could_go_on {
        true if breaks(|&pair| pair) || breaks(|&[row, column]| [column, row]) => {
            collector.remarks.warn(remark)
        }
        true => collector.remarks.note(remark),
        false => {}
    }
}

/// A symmetric array has only the lower triangle, and a skew-symmetric one lacks the diagonal too.
fn read_array(
    lines: &mut Lines,
    [rows, columns]: [u64; 2],
    says: &dyn Fn(&str) -> bool,
    collector: &mut Collector,
) -> Result<()> {
    let (is_skew, parts) = (says("skew-symmetric"), 1 + u64::from(says("complex")));
    let is_triangle = TRIANGULAR.into_iter().any(says);
    ensure!(rows == columns || !is_triangle, "a symmetric matrix must be square");
    let mut matrix = Matrix::new([rows, columns], is_triangle, is_skew, collector)?;
    let first_row = |column: u64| if is_triangle { column + u64::from(is_skew) } else { 1 };
    let mut cells = (1..=columns.min(rows * columns))
        .flat_map(|column| (first_row(column)..=rows).map(move |row| (row, column)));
    let (mut found, mut is_edge) = (0, false);
    while let Some(line) = lines.next_content()? {
        for word in words(line) {
            ensure!(is_number(word), "expected a number, but found {}", quoted(word));
            (found, is_edge) = (found + 1, is_edge || !is_zero(word));
            if found % parts == 0 {
                let (row, column) = cells.next().context("the array has more values than its sizes allow")?;
                if std::mem::take(&mut is_edge) {
                    let real = words(line).next().filter(|_| parts == 2).or(Some(word));
                    matrix.add_complex(
                        [row as u32, column as u32],
                        real,
                        (parts == 2).then_some(word),
                        collector,
                    )?;
                }
            }
        }
    }
    ensure!(
        cells.next().is_none(),
        "the array has only {found} values; either it is cut off, or its sizes are wrong"
    );
    collector.lists_both_ends = !is_triangle;
    collector.weight = Some(Weight::of_cells(false));
    matrix.finish(collector);
    Ok(())
}

fn is_zero(value: &[u8]) -> bool {
    value
        .iter()
        .take_while(|byte| !matches!(byte, b'e' | b'E'))
        .all(|byte| matches!(byte, b'0' | b'.' | b'+' | b'-'))
}
