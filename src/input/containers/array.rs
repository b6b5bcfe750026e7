//! The arrays of MATLAB and NumPy, and how they become tables.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};

use crate::input::options::{Format, Options};
use crate::input::source::Allowance;
use crate::input::table::transcript::Transcript;
use crate::memory::require;

/// A smaller square could as well be edges with their weights, and is judged like any table.
const LEAST_SURE_SQUARE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Element {
    Signed,
    Unsigned,
    Float,
    /// Text, of bytes or of code points, that is padded with zeros.
    Bytes,
    Unicode,
}

/// Elements of one type and `size`, end to end.
pub struct Elements {
    bytes: Vec<u8>,
    element: Element,
    size: usize,
    is_big_endian: bool,
}

impl Elements {
    /// Unless there is no such type.
    pub fn new(bytes: &[u8], element: Element, size: usize, is_big_endian: bool) -> Option<Self> {
        let exists = match element {
            Element::Signed | Element::Unsigned => [1, 2, 4, 8].contains(&size),
            Element::Float => [4, 8].contains(&size),
            Element::Bytes | Element::Unicode => size > 0,
        };
        exists.then(|| Self { bytes: bytes.into(), element, size, is_big_endian })
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let add = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    fn are_numbers(&self) -> bool {
        !matches!(self.element, Element::Bytes | Element::Unicode)
    }

    /// A float has the fewest digits that tell it from the others of its size, so that 0.3 stays 0.3.
    pub fn text(&self, nth: usize) -> String {
        let (bytes, spare) = (&self.bytes[nth * self.size..][..self.size], 64 - 8 * self.size.min(8));
        let text = match self.element {
            Element::Unsigned => return self.bits(bytes).to_string(),
            Element::Signed => return ((self.bits(bytes) << spare).cast_signed() >> spare).to_string(),
            Element::Float if self.bits(bytes) << 1 << spare == 0 => return "0".into(),
            Element::Float if self.size == 4 => return f32::from_bits(self.bits(bytes) as u32).to_string(),
            Element::Float => return f64::from_bits(self.bits(bytes)).to_string(),
            Element::Bytes => String::from_utf8_lossy(bytes).into_owned(),
            Element::Unicode => {
                let character =
                    |unit| char::from_u32(self.bits(unit) as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                bytes.chunks(4).map(character).collect()
            }
        };
        text.trim_end_matches('\0').into()
    }

    /// All of them, if they are sizes or places.
    pub fn places(&self) -> Result<Vec<usize>> {
        let place = |bytes| {
            Some(self.bits(bytes) as usize).filter(|_| self.element != Element::Float && self.are_numbers())
        };
        self.bytes
            .chunks_exact(self.size)
            .map(place)
            .collect::<Option<_>>()
            .context("an index is no whole number")
    }
}

pub enum Array {
    Dense {
        shape: [usize; 2],
        is_by_columns: bool,
        elements: Elements,
    },
    /// Without `values`, every entry is 1.
    Sparse {
        shape: [usize; 2],
        entries: Vec<[usize; 2]>,
        values: Option<Elements>,
    },
    /// What it is, as the end of a sentence.
    Unreadable(String),
}

impl Array {
    pub fn dense(shape: &[usize], is_by_columns: bool, elements: Elements) -> Result<Self> {
        let shape = match *shape {
            [] => [1, 1],
            [height] => [height, 1],
            [height, width] => [height, width],
            _ => {
                return Ok(Self::Unreadable(format!("has {} dimensions; save one slice of it", shape.len())));
            }
        };
        ensure!(
            shape[0].checked_mul(shape[1]) == Some(elements.len()),
            "an array does not have the size that it declares"
        );
        Ok(Self::Dense { shape, is_by_columns, elements })
    }

    /// From the `starts` of each row, or of each column, among the `others` of the entries.
    pub fn compressed(
        (shape, is_by_columns): ([usize; 2], bool),
        [starts, others]: [Vec<usize>; 2],
        values: Option<Elements>,
    ) -> Result<Self> {
        let is_sound = starts.first() == Some(&0)
            && starts.len() - 1 == shape[usize::from(is_by_columns)]
            && starts.is_sorted()
            && starts[starts.len() - 1] <= others.len();
        ensure!(is_sound, "the indices of a sparse matrix do not fit its size");
        let entries = starts.windows(2).enumerate().flat_map(|(own, span)| {
            others[span[0]..span[1]]
                .iter()
                .map(move |&other| if is_by_columns { [other, own] } else { [own, other] })
        });
        Self::sparse(shape, entries.collect(), values)
    }

    pub fn sparse(shape: [usize; 2], entries: Vec<[usize; 2]>, values: Option<Elements>) -> Result<Self> {
        let is_within = entries.iter().all(|&[row, column]| row < shape[0] && column < shape[1]);
        let has_values =
            values.as_ref().is_none_or(|values| values.are_numbers() && values.len() >= entries.len());
        ensure!(is_within && has_values, "the entries of a sparse matrix do not fit its size");
        Ok(Self::Sparse { shape, entries, values })
    }

    /// How likely it is to be the graph: 2 for a square, 1 for any other table, and otherwise 0.
    pub fn promise(&self) -> u8 {
        match *self {
            Self::Dense { shape: [height, width], .. } | Self::Sparse { shape: [height, width], .. } => {
                u8::from(height.min(width) > 1) + u8::from(height == width && height > 2)
            }
            Self::Unreadable(_) => 0,
        }
    }

    pub fn transcribe(self, options: &Options, allowance: &mut Allowance) -> Result<Transcript> {
        match self {
            Self::Dense { shape, is_by_columns, elements } => {
                as_table(shape, is_by_columns, &elements, options, allowance)
            }
            Self::Sparse { shape, entries, values } => {
                ensure!(
                    !options.describes_a_table(),
                    "a sparse matrix has no columns, delimiter or header to set"
                );
                as_matrix_market(shape, &entries, values.as_ref())
            }
            Self::Unreadable(reason) => bail!("the array {reason}"),
        }
    }
}

fn as_table(
    [mut height, mut width]: [usize; 2],
    mut is_by_columns: bool,
    elements: &Elements,
    options: &Options,
    allowance: &mut Allowance,
) -> Result<Transcript> {
    let mut table = Transcript { header: elements.are_numbers().then_some(false), ..Transcript::default() };
    if height == width && height >= LEAST_SURE_SQUARE && elements.are_numbers() && options.columns.is_none() {
        table.format = Some(Format::Matrix);
    } else if height == 2 && width > 2 && options.format != Some(Format::Matrix) {
        (height, width, is_by_columns) = (width, height, !is_by_columns);
        table.notes.push(
            "read the two rows as the ends of the edges (--input-format matrix if they are a matrix)".into(),
        );
    }
    require("reading the graph", 8 * elements.len())?;
    for row in (0..height).take_while(|_| width > 0) {
        let place = |column| if is_by_columns { column * height + row } else { row * width + column };
        let before = table.text.len();
        table.row((0..width).map(|column| elements.text(place(column))));
        // The digits of a float can be many more than its bytes.
        allowance.spend((table.text.len() - before) as u64 / 8)?;
    }
    Ok(table)
}

/// A zero that happens to be stored is no edge.
fn as_matrix_market(
    [height, width]: [usize; 2],
    entries: &[[usize; 2]],
    values: Option<&Elements>,
) -> Result<Transcript> {
    require("reading the graph", 48 * entries.len())?;
    let (mut rows, mut count) = (Vec::new(), 0);
    for (nth, &[row, column]) in entries.iter().enumerate() {
        let value = values.map_or("1".into(), |values| values.text(nth));
        ensure!(value != "NaN", "the matrix has NaN in row {}; write 0 where there is no edge", row + 1);
        if value != "0" {
            writeln!(rows, "{} {} {value}", row + 1, column + 1)?;
            count += 1;
        }
    }
    let opening = format!("%%MatrixMarket matrix coordinate real general\n{height} {width} {count}\n");
    Ok(Transcript {
        text: [opening.into(), rows].concat(),
        format: Some(Format::MatrixMarket),
        ..Transcript::default()
    })
}
