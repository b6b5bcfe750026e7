//! MATLAB's MAT-files of level 5, which its versions 5 to 7 write.
//!
//! After a header of 128 bytes come *data elements*, each with a type and a length. A variable is one of the type `MATRIX`, perhaps
//! within a compressed one. It holds further elements: its class, its dimensions, its name, and its contents.

use anyhow::{Context, Result, ensure};
use flate2::read::ZlibDecoder;

use super::array::{Array, Element, Elements};
use crate::input::source::Allowance;

/// The types of data elements that hold others.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

/// The classes of variables, and two of their flags.
const CELLS: usize = 1;
const STRUCTURE: usize = 2;
const SPARSE: usize = 5;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;
const IS_LOGICAL: usize = 0x200;
const IS_COMPLEX: usize = 0x800;

/// How deep structures and cell arrays are searched.
const MAX_DEPTH: usize = 8;

const CUT_OFF: &str = "it is cut off or damaged";

/// A run of data elements.
#[derive(Clone, Copy)]
struct Run<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl Run<'_> {
    fn word(&self, at: usize) -> Result<u32> {
        let &bytes = self.bytes.get(at..).and_then(<[u8]>::first_chunk).context(CUT_OFF)?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The type and the contents of the next element. A short one has its length beside its type.
    fn next(&mut self) -> Result<(u32, Self)> {
        let (code, start, length) = match self.word(0)? {
            tag if tag >> 16 > 0 => (tag & 0xffff, 4, tag as usize >> 16),
            code => (code, 8, self.word(4)? as usize),
        };
        let end = start + length;
        let contents = self.bytes.get(start..end).context(CUT_OFF)?;
        self.bytes = self
            .bytes
            .get(if code == COMPRESSED { end } else { end.next_multiple_of(8) }..)
            .unwrap_or_default();
        Ok((code, Self { bytes: contents, ..*self }))
    }

    fn numbers(&mut self) -> Result<Elements> {
        use Element::{Float, Signed, Unsigned};
        let (code, contents) = self.next()?;
        let types = [
            (1, Signed, 1),
            (2, Unsigned, 1),
            (3, Signed, 2),
            (4, Unsigned, 2),
            (5, Signed, 4),
            (6, Unsigned, 4),
        ];
        let wide_types = [(7, Float, 4), (9, Float, 8), (12, Signed, 8), (13, Unsigned, 8)];
        let (_, element, size) =
            types.into_iter().chain(wide_types).find(|&(own, ..)| own == code).context(CUT_OFF)?;
        Elements::new(contents.bytes, element, size, self.is_big_endian).context(CUT_OFF)
    }
}

/// The arrays of numbers. Those in a structure or a cell array go by names such as `Problem.A` and `nets{2}`.
pub fn variables(bytes: &[u8], allowance: &mut Allowance) -> Result<Vec<(String, Array)>> {
    let (header, bytes) = bytes.split_at_checked(128).context(CUT_OFF)?;
    let (mut file, mut found) = (Run { bytes, is_big_endian: header.ends_with(b"MI") }, Vec::new());
    while !file.bytes.is_empty() {
        let unpacked;
        let (code, variable) = match file.next()? {
            (COMPRESSED, packed) => {
                unpacked = allowance.read(&mut ZlibDecoder::new(packed.bytes))?;
                Run { bytes: &unpacked, ..file }.next()?
            }
            plain => plain,
        };
        ensure!(code == MATRIX, CUT_OFF);
        gather(variable, "", 0, &mut found)?;
    }
    Ok(found)
}

/// Adds the arrays in one `variable`, whose name goes on from `path`.
fn gather(mut variable: Run, path: &str, depth: usize, found: &mut Vec<(String, Array)>) -> Result<()> {
    if variable.bytes.is_empty() || depth > MAX_DEPTH {
        return Ok(());
    }
    let flags = *variable.numbers()?.places()?.first().context(CUT_OFF)?;
    let class = flags & 0xff;
    if ![CELLS, STRUCTURE, SPARSE].contains(&class) && !NUMERIC.contains(&class) {
        return Ok(());
    }
    let shape = variable.numbers()?.places()?;
    let name = path.to_owned() + &String::from_utf8_lossy(variable.next()?.1.bytes);
    let array = match class {
        CELLS | STRUCTURE => return gather_within(variable, (&name, class), shape == [1, 1], depth, found),
        // MATLAB keeps the data of its objects in a variable without a name.
        _ if name.is_empty() => return Ok(()),
        _ if flags & IS_COMPLEX != 0 => Array::Unreadable("is complex; save its abs() or its real()".into()),
        SPARSE => {
            let (rows, starts) = (variable.numbers()?.places()?, variable.numbers()?.places()?);
            let values = (flags & IS_LOGICAL == 0).then(|| variable.numbers()).transpose()?;
            Array::compressed((shape.try_into().ok().context(CUT_OFF)?, true), [starts, rows], values)?
        }
        _ => Array::dense(&shape, true, variable.numbers()?)?,
    };
    found.push((name, array));
    Ok(())
}

/// The same for the `contents` of a cell array or of a structure, which may be an array of several.
fn gather_within(
    mut contents: Run,
    (name, class): (&str, usize),
    is_single: bool,
    depth: usize,
    found: &mut Vec<(String, Array)>,
) -> Result<()> {
    let mut fields = Vec::new();
    if class == STRUCTURE {
        let length = *contents.numbers()?.places()?.first().context(CUT_OFF)?;
        let padded = contents.next()?.1.bytes.chunks(length.max(1));
        fields.extend(padded.map(|field| String::from_utf8_lossy(field).trim_end_matches('\0').to_owned()));
    }
    let mut nth = 0;
    while !contents.bytes.is_empty() {
        let path = match fields.len() {
            0 => format!("{name}{{{}}}", nth + 1),
            count if is_single => format!("{name}.{}", fields[nth % count]),
            count => format!("{name}({}).{}", nth / count + 1, fields[nth % count]),
        };
        gather(contents.next()?.1, &path, depth + 1, found)?;
        nth += 1;
    }
    Ok(())
}
