//! Signs, gathered while reading, that a file is not the edge list it was read as.

use foldhash::HashSet;

use super::layout::Layout;
use super::profile::Profile;
use crate::graph::Builder;
use crate::input::fields::Fields;
use crate::input::options::Options;
use crate::input::remarks::Remarks;
use crate::input::source::{Head, SAMPLE_ROWS};
use crate::input::table::row::Row;
use crate::input::text::{counted, natural, quoted, value, words};

/// What a second end can look like.
const CHARACTERS: [&str; 3] = ["a whole number", "a decimal", "a word"];

/// The place of a label's character in [`CHARACTERS`].
#[inline]
pub fn character(label: &[u8]) -> usize {
    let is_numeric = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'+' | b'-' | b'e' | b'E');
    match label.iter().position(|byte| !byte.is_ascii_digit()) {
        None => 0,
        Some(at) if label[at..].iter().all(is_numeric) => {
            value(label).map_or(2, |value| usize::from(value.fract() != 0.0))
        }
        Some(_) => 2,
    }
}

/// For some rows, how many are of each character, and how many come before the first of those.
#[derive(Clone, Copy, Default)]
pub struct Runs {
    pub rows: usize,
    counts: [usize; 3],
    before: [usize; 3],
}

impl Runs {
    #[inline]
    pub fn push(&mut self, character: usize, count: usize) {
        if self.counts[character] == 0 {
            self.before[character] = self.rows;
        }
        self.counts[character] += count;
        self.rows += count;
    }

    #[inline]
    pub fn append(&mut self, later: &Self) {
        for character in 0..CHARACTERS.len() {
            if self.counts[character] == 0 {
                self.before[character] = self.rows + later.before[character];
            }
            self.counts[character] += later.counts[character];
        }
        self.rows += later.rows;
    }
}

#[derive(Default)]
pub struct Watch {
    /// The least and greatest width of a row, each with the first line that has it.
    widths: Option<[(usize, usize); 2]>,
    runs: Runs,
    /// The first line of each character.
    first_lines: [Option<usize>; 3],
    last_line: usize,
    /// The first line with an end that lost something like `# 5` as a comment.
    pub cut_label: Option<usize>,
    pub repeated_headers: usize,
}

impl Watch {
    /// Takes in some rows of one `width`, on consecutive lines from `number` on.
    #[inline]
    pub fn rows(&mut self, runs: &Runs, width: usize, number: usize) {
        let [least, greatest] = self.widths.get_or_insert([(width, number); 2]);
        *least = (width, number).min(*least);
        if width > greatest.0 {
            *greatest = (width, number);
        }
        // A first line that might have held counts comes last.
        if std::mem::replace(&mut self.last_line, number) <= number {
            for character in (0..CHARACTERS.len()).filter(|&character| runs.counts[character] > 0) {
                self.first_lines[character].get_or_insert(number + runs.before[character]);
            }
            self.runs.append(runs);
        }
    }

    /// The width of the narrowest row so far.
    pub fn narrowest(&self) -> usize {
        self.widths.map_or(0, |[(least, _), _]| least)
    }

    pub fn report(
        &self,
        (head, sample): (&Head, &[Row]),
        layout: &Layout,
        options: &Options,
        builder: &Builder,
        remarks: &mut Remarks,
    ) {
        if self.repeated_headers > 0 {
            remarks.note(format!("skipped {}", counted(self.repeated_headers, "repeated header")));
        }
        let warnings = [
            self.cut_label.map(|line| format!("line {line} lost the number after its # as a comment; if that belongs to the label, put the label in double quotes")),
            self.change_of_character(),
            self.ragged_rows(head, layout).filter(|_| options.columns.is_none() && !is_anchored(sample, layout) && !self.has_empty_cells(sample)),
            (options.header.is_none() && layout.header_line.is_none()).then(|| lone_first_edge(head, builder)).flatten(),
            fewer_than_announced(head, builder.pairs().len()),
        ];
        warnings.into_iter().flatten().for_each(|warning| remarks.warn(warning));
    }

    /// Edges, and then another table, such as `vertex value`. Among decimals, some are whole.
    fn change_of_character(&self) -> Option<String> {
        let takes_over = |&character: &usize| {
            let (before, count) = (self.runs.before[character], self.runs.counts[character]);
            let rest = self.runs.rows - before;
            before >= 4
                && if character == 1 { count >= 2 && 2 * count > rest } else { count >= 5 && count == rest }
        };
        let character = (0..CHARACTERS.len()).find(takes_over)?;
        let line = self.first_lines[character]?;
        Some(format!(
            "from line {line} on the second end is {}, unlike above; if those rows are no edges, cut them off with `head -n {}`",
            CHARACTERS[character],
            line - 1
        ))
    }

    fn ragged_rows(&self, head: &Head, layout: &Layout) -> Option<String> {
        let [(least, narrow), (greatest, wide)] = self.widths?;
        (least != greatest).then(|| {
            let lists = if has_one_row_each(head, layout) { "--input-format adjlist for adjacency lists, " } else { "" };
            format!(
                "line {wide} has more fields than line {narrow}, but each row was read as one edge ({lists}double quotes for names that were split; --columns confirms the reading)"
            )
        })
    }

    /// Whether the rows only differ in which of their cells are empty, and those cells hold no further neighbours.
    fn has_empty_cells(&self, sample: &[Row]) -> bool {
        let width = self.widths.map_or(0, |[_, (greatest, _)]| greatest);
        let ends = HashSet::from_iter(sample.iter().flat_map(|row| row.fields.iter().take(2)));
        let holds_an_end = |row: &&Row| row.fields.filled().skip(2).any(|cell| ends.contains(cell));
        sample.iter().all(|row| row.fields.len() == sample[0].fields.len() && row.fields.len() >= width)
            && 10 * sample.iter().filter(holds_an_end).count() < sample.len()
    }
}

/// Whether no two rows begin alike, as those of adjacency lists do not.
fn has_one_row_each(head: &Head, layout: &Layout) -> bool {
    let mut firsts = HashSet::default();
    layout.header_line.is_none()
        && body(head, layout).filter(|row| row.len() > 1).all(|row| firsts.insert(row.cell(0).to_vec()))
}

/// Whether the ragged `sample` has a column of its own right after the ends, so that these are in their places.
fn is_anchored(sample: &[Row], layout: &Layout) -> bool {
    let [a, b, next] = [layout.columns[0], layout.columns[1], layout.columns[1] + 1]
        .map(|column| Profile::of(sample, column));
    let is_apart = next.labels.is_disjoint(&a.labels)
        && next.labels.is_disjoint(&b.labels)
        && !next.labels.contains(&b""[..]);
    let is_ragged = sample.iter().any(|row| layout.width(&row.fields) != layout.width(&sample[0].fields));
    let is_of_one_sort =
        next.values.is_some() || next.cells.iter().all(|cell| value(cell).is_none()) && next.is_few();
    is_ragged && is_of_one_sort && (next.has_decimals() || is_apart && (next.is_few() || b.values.is_none()))
}

/// What to do about a `line` that has too few fields.
pub fn advice_on_short_row(line: &[u8], head: &Head, layout: &Layout) -> &'static str {
    let widths: HashSet<usize> =
        body(head, layout).map(|row| layout.width(&row)).filter(|&width| width > 1).collect();
    match () {
        () if widths.len() > 1 && has_one_row_each(head, layout) && layout.columns == [0, 1] => {
            "the rows look like adjacency lists, which --input-format adjlist reads"
        }
        () if line.contains(&b'#') && words(line).count() > 1 => {
            "put a label that starts with # in double quotes"
        }
        () => "complete or remove the line, or set --delimiter, --columns or --header",
    }
}

/// The first rows below any header.
fn body(head: &Head, layout: &Layout) -> impl Iterator<Item = Fields> {
    let rows = head.rows().filter(|&(number, _)| number > layout.skipped_lines).take(SAMPLE_ROWS);
    rows.map(|(_, line)| Fields::of(line, layout.delimiter))
}

/// A header with unusual names leaves an edge that touches no other, among many that do. Labels with
/// digits, among others like them, are no such names.
fn lone_first_edge(head: &Head, builder: &Builder) -> Option<String> {
    let (first, rest) = builder.pairs().split_first()?;
    let is_named = first.iter().all(|end| end.number().is_none());
    let is_connected = rest.len() >= 4 && builder.name_count() < 2 * rest.len();
    let has_digit = |name: &[u8]| name.iter().any(u8::is_ascii_digit);
    let is_ordinary = builder.names().take(2).any(has_digit) && builder.names().skip(2).any(has_digit);
    let (number, line) = head.rows().next()?;
    (is_named && is_connected && !is_ordinary && !rest.as_flattened().iter().any(|end| first.contains(end)))
        .then(|| format!("read line {number}, {}, as an edge, though its labels never recur (--header or --no-header settles it)", quoted(line)))
}

/// SNAP's `# Nodes: n Edges: m` is too often wrong to refuse a file by.
fn fewer_than_announced(head: &Head, rows: usize) -> Option<String> {
    let announced = head
        .comments
        .iter()
        .find_map(|comment| natural(words(comment).skip_while(|&word| word != b"Edges:").nth(1)?))?;
    (announced > rows as u64 && announced != 2 * rows as u64)
        .then(|| format!("a comment announces {announced} edges but {rows} follow; is the file cut off?"))
}
