//! NumPy's npy files, and its npz archives of them, in which scipy keeps a sparse matrix as several arrays.
//!
//! An npy file has a mark, a version, and a header such as `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }`.

use std::io::Cursor;

use anyhow::{Context, Result, bail};
use indexmap::IndexMap;
use zip::ZipArchive;

use super::array::{Array, Element, Elements};
use crate::input::source::Allowance;
use crate::input::text::{natural, quoted};
use crate::input::values::dictionary;

/// The arrays that make up a sparse matrix, after any prefix.
const SPARSE_PARTS: [&str; 10] =
    ["shape", "format", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"];

const CUT_OFF: &str = "an array is cut off or damaged";

pub fn array(bytes: &[u8]) -> Result<Array> {
    let (length, rest) = match bytes.strip_prefix(b"\x93NUMPY") {
        Some(&[1, _, low, high, ref rest @ ..]) => (u32::from_le_bytes([low, high, 0, 0]), rest),
        Some(&[2 | 3, _, a, b, c, d, ref rest @ ..]) => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => bail!(CUT_OFF),
    };
    let (header, data) = rest.split_at_checked(length as usize).context(CUT_OFF)?;
    let entry = |key: &str| {
        dictionary::entries(header)
            .find(|[name, _]| *name == key.as_bytes())
            .map(|[_, text]| text)
            .context(CUT_OFF)
    };
    let sizes = entry("shape")?.split(|byte| !byte.is_ascii_digit()).filter_map(natural);
    let shape = Vec::from_iter(sizes.map(|size| size as usize));
    let description = entry("descr")?;
    let elements = || {
        let size = natural(description.get(2..)?)? as usize;
        let (element, size) = match description[1] {
            b'i' => (Element::Signed, size),
            b'u' | b'b' => (Element::Unsigned, size),
            b'f' => (Element::Float, size),
            b'S' => (Element::Bytes, size),
            b'U' => (Element::Unicode, size.checked_mul(4)?),
            _ => return None,
        };
        Elements::new(data, element, size, description[0] == b'>')
    };
    Ok(match elements() {
        Some(elements) => Array::dense(&shape, entry("fortran_order")? == b"True", elements)?,
        None if description == b"|O" => Array::Unreadable(
            "is a Python pickle, and loading that could run code; save it with a dtype of numbers or str"
                .into(),
        ),
        None => Array::Unreadable(format!(
            "has the dtype {}; save it as integers, floats or str",
            quoted(description)
        )),
    })
}

/// The arrays of an archive. A sparse matrix goes by the prefix of its parts.
pub fn arrays(bytes: &[u8], allowance: &mut Allowance) -> Result<Vec<(String, Array)>> {
    let (mut archive, mut all) = (ZipArchive::new(Cursor::new(bytes))?, IndexMap::new());
    for index in 0..archive.len() {
        let mut file = archive.by_index(index)?;
        if let Some(name) = file.name()?.strip_suffix(".npy").map(String::from) {
            all.insert(name, array(&allowance.read(&mut file)?)?);
        }
    }
    let is_sparse = |prefix: &&str| {
        ["indptr", "row", "coords", "offsets"].iter().any(|part| all.contains_key(&format!("{prefix}{part}")))
    };
    let prefixes = all.keys().filter_map(|name| name.strip_suffix("shape")).filter(is_sparse);
    for prefix in Vec::from_iter(prefixes.map(String::from)) {
        let take = |part| Some((part, all.shift_remove(&format!("{prefix}{part}"))?));
        let matrix = sparse(SPARSE_PARTS.into_iter().filter_map(take).collect())?;
        all.insert(
            if prefix.is_empty() { "matrix".into() } else { prefix.trim_end_matches(['_', '.', '-']).into() },
            matrix,
        );
    }
    Ok(all.into_iter().collect())
}

fn sparse(arrays: Vec<(&str, Array)>) -> Result<Array> {
    let (mut parts, mut unreadable) = (IndexMap::new(), None);
    for (part, array) in arrays {
        match array {
            Array::Dense { elements, .. } => _ = parts.insert(part, elements),
            other => unreadable = Some(other),
        }
    }
    let usual = if parts.contains_key("indptr") { "csr" } else { "coo" };
    let format =
        parts.get("format").filter(|format| format.len() == 1).map_or(usual.into(), |format| format.text(0));
    if !["csr", "csc", "coo"].contains(&&format[..]) {
        return Ok(Array::Unreadable(format!(
            "is sparse in the format {}; save its tocsr()",
            quoted(format)
        )));
    }
    if let Some(unreadable) = unreadable {
        return Ok(unreadable);
    }
    let values = parts.shift_remove("data");
    let places =
        |part: &str| parts.get(part).with_context(|| format!("a sparse matrix lacks its {part}"))?.places();
    let shape = places("shape")?.try_into().ok().context("a sparse array has other than two dimensions")?;
    if format != "coo" {
        return Array::compressed((shape, format == "csc"), [places("indptr")?, places("indices")?], values);
    }
    let both = if parts.contains_key("coords") {
        places("coords")?
    } else {
        [places("row")?, places("col")?].concat()
    };
    let (rows, columns) = both.split_at(both.len() / 2);
    Array::sparse(shape, rows.iter().zip(columns).map(|(&row, &column)| [row, column]).collect(), values)
}
