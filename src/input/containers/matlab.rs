//! Extracts the numeric arrays from a level 5 MAT-file, which MATLAB 5 to 7 write. The caller picks one as the graph.
//!
//! After a header of 128 bytes, the file is a sequence of *data elements*. Each has one of two layouts, and is padded
//! to a multiple of 8 bytes unless it is compressed:
//!
//! ```text
//! normal   | type: u32 | length: u32 | data ... |
//! small    | length << 16 | type: u32 | up to 4 bytes of data |
//! ```
//!
//! A variable is a data element of the type `MATRIX`, perhaps inside a `COMPRESSED` one. Its data is again a sequence
//! of data elements: flags (with the class in the low byte), dimensions, name, and then by class:
//!
//! ```text
//! numeric      the values, in column-major order
//! sparse       row indices, column offsets, values (CSC)
//! cell array   a MATRIX element without a name for each cell
//! structure    the padded length of a field name, the field names, and a MATRIX element without a name for each
//!              field of each structure in the array
//! ```

use anyhow::{Context, Result, ensure};
use flate2::read::ZlibDecoder;

use super::array::{Array, StorageOrder};
use super::elements::{ElementBuffer, ElementType};
use crate::input::source::UnpackBudget;

const HEADER_BYTES: usize = 128;

// The types of the data elements that contain other data elements.
const TYPE_MATRIX: u32 = 14;
const TYPE_COMPRESSED: u32 = 15;

// The classes of variables that are read. Others, such as strings and objects, are skipped.
const CLASS_CELL_ARRAY: usize = 1;
const CLASS_STRUCTURE: usize = 2;
const CLASS_SPARSE: usize = 5;
const NUMERIC_CLASSES: std::ops::RangeInclusive<usize> = 6..=15;

// The parts of a variable's flags.
const CLASS_MASK: usize = 0xff;
const FLAG_LOGICAL: usize = 0x200;
const FLAG_COMPLEX: usize = 0x800;

/// Variables that are nested deeper than this in structures and cell arrays are skipped.
const MAX_DEPTH: usize = 8;

const DAMAGED: &str = "it is cut off or damaged";

/// A cursor over a sequence of data elements.
#[derive(Clone, Copy)]
struct DataCursor<'a> {
    /// The bytes that have not been consumed.
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl DataCursor<'_> {
    fn u32_at(&self, offset: usize) -> Result<u32> {
        let &bytes = self.bytes.get(offset..).and_then(<[u8]>::first_chunk).context(DAMAGED)?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// Consumes the next data element, and returns its type and a cursor over its data.
    fn next_element(&mut self) -> Result<(u32, Self)> {
        let first_word = self.u32_at(0)?;
        let is_small = first_word >> 16 > 0;
        let (data_type, data_start, length) = if is_small {
            (first_word & 0xffff, 4, first_word as usize >> 16)
        } else {
            (first_word, 8, self.u32_at(4)? as usize)
        };
        let data_end = data_start + length;
        let data = self.bytes.get(data_start..data_end).context(DAMAGED)?;
        let padded_end = if data_type == TYPE_COMPRESSED { data_end } else { data_end.next_multiple_of(8) };
        self.bytes = self.bytes.get(padded_end..).unwrap_or_default();
        Ok((data_type, Self { bytes: data, ..*self }))
    }

    /// Consumes the next data element, of whatever type, and returns a cursor over its data.
    fn next_data(&mut self) -> Result<Self> {
        Ok(self.next_element()?.1)
    }

    /// Consumes the next data element, and returns its numbers. Fails if it has another type.
    fn next_numbers(&mut self) -> Result<ElementBuffer> {
        let (data_type, data) = self.next_element()?;
        let (element_type, size) = numeric_type(data_type).context(DAMAGED)?;
        ElementBuffer::new(data.bytes, element_type, size, self.is_big_endian).context(DAMAGED)
    }

    /// Consumes the next data element, and returns its integers. Fails if it holds anything else.
    fn next_integers(&mut self) -> Result<Vec<usize>> {
        self.next_numbers()?.to_indices()
    }
}

/// Returns the kind of number, and its size in bytes, that a data element of `data_type` holds.
fn numeric_type(data_type: u32) -> Option<(ElementType, usize)> {
    use ElementType::{Float, Signed, Unsigned};
    Some(match data_type {
        1 => (Signed, 1),
        2 => (Unsigned, 1),
        3 => (Signed, 2),
        4 => (Unsigned, 2),
        5 => (Signed, 4),
        6 => (Unsigned, 4),
        7 => (Float, 4),
        9 => (Float, 8),
        12 => (Signed, 8),
        13 => (Unsigned, 8),
        _ => return None,
    })
}

/// Returns the numeric and sparse arrays of the MAT-file in `bytes`, with their names. Nested arrays are named as in
/// MATLAB: `Problem.A`, `nets{2}` or `runs(3).A`. Decompressed bytes are charged to `budget`, the file's allowance of
/// unpacked bytes; exceeding it is an error.
pub fn read_variables(bytes: &[u8], budget: &mut UnpackBudget) -> Result<Vec<(String, Array)>> {
    let (header, body) = bytes.split_at_checked(HEADER_BYTES).context(DAMAGED)?;
    // The header ends with the two letters "MI", written as one `u16` in the file's byte order.
    let mut file = DataCursor { bytes: body, is_big_endian: header.ends_with(b"MI") };
    let mut arrays = Vec::new();
    while !file.bytes.is_empty() {
        let decompressed;
        let (data_type, variable) = match file.next_element()? {
            (TYPE_COMPRESSED, compressed) => {
                decompressed = budget.read_all(&mut ZlibDecoder::new(compressed.bytes))?;
                DataCursor { bytes: &decompressed, ..file }.next_element()?
            }
            uncompressed => uncompressed,
        };
        ensure!(data_type == TYPE_MATRIX, DAMAGED);
        collect_arrays(variable, "", 0, &mut arrays)?;
    }
    Ok(arrays)
}

/// Appends the arrays in `variable`, the data of one `MATRIX` element, to `arrays`.
///
/// For a variable inside `depth` structures or cell arrays, `path` is its full name. At the top level it is empty.
fn collect_arrays(
    mut variable: DataCursor,
    path: &str,
    depth: usize,
    arrays: &mut Vec<(String, Array)>,
) -> Result<()> {
    if variable.bytes.is_empty() || depth > MAX_DEPTH {
        return Ok(());
    }
    let flags = *variable.next_integers()?.first().context(DAMAGED)?;
    let class = flags & CLASS_MASK;
    if ![CLASS_CELL_ARRAY, CLASS_STRUCTURE, CLASS_SPARSE].contains(&class)
        && !NUMERIC_CLASSES.contains(&class)
    {
        return Ok(());
    }
    let dimensions = variable.next_integers()?;
    let name = path.to_owned() + &String::from_utf8_lossy(variable.next_data()?.bytes);
    let array = match class {
        CLASS_CELL_ARRAY | CLASS_STRUCTURE => {
            let fields = if class == CLASS_STRUCTURE { read_field_names(&mut variable)? } else { Vec::new() };
            let mut index = 0;
            while !variable.bytes.is_empty() {
                let child_path = child_path(&name, &fields, dimensions == [1, 1], index);
                collect_arrays(variable.next_data()?, &child_path, depth + 1, arrays)?;
                index += 1;
            }
            return Ok(());
        }
        // MATLAB keeps the data of its objects in a variable without a name.
        _ if name.is_empty() => return Ok(()),
        _ if flags & FLAG_COMPLEX != 0 => {
            Array::Unsupported("is complex; save its abs() or its real()".into())
        }
        CLASS_SPARSE => {
            let row_indices = variable.next_integers()?;
            let column_offsets = variable.next_integers()?;
            let values = if flags & FLAG_LOGICAL == 0 { Some(variable.next_numbers()?) } else { None };
            let shape = dimensions.try_into().ok().context(DAMAGED)?;
            Array::from_compressed(shape, StorageOrder::ColumnMajor, &column_offsets, &row_indices, values)?
        }
        _ => Array::dense(&dimensions, StorageOrder::ColumnMajor, variable.next_numbers()?)?,
    };
    arrays.push((name, array));
    Ok(())
}

/// Consumes the two data elements that declare the fields of a `structure`, and returns their names.
fn read_field_names(structure: &mut DataCursor) -> Result<Vec<String>> {
    let padded_length = *structure.next_integers()?.first().context(DAMAGED)?;
    let padded_names = structure.next_data()?.bytes.chunks(padded_length.max(1));
    Ok(padded_names.map(|name| String::from_utf8_lossy(name).trim_end_matches('\0').to_owned()).collect())
}

/// Returns MATLAB's expression for the nested variable at `index` within the variable called `parent`.
///
/// A cell array has no `fields`. An array of structures stores all fields of its first structure, then all of its
/// second, and so on; `is_scalar` says that it has only one.
fn child_path(parent: &str, fields: &[String], is_scalar: bool, index: usize) -> String {
    match fields.len() {
        0 => format!("{parent}{{{}}}", index + 1),
        count if is_scalar => format!("{parent}.{}", fields[index % count]),
        count => format!("{parent}({}).{}", index / count + 1, fields[index % count]),
    }
}
