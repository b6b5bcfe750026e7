//! Extracts the arrays from NumPy's npy and npz files. The caller picks one as the graph.
//!
//! An npy file holds one array. Its header is a Python dictionary:
//!
//! ```text
//! \x93NUMPY | major version | minor version | header length | header | elements
//!
//! {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }
//! ```
//!
//! An npz file is a zip archive of npy files. SciPy saves a sparse matrix there as several arrays, its *components*,
//! such as `shape`, `format`, `data`, `indices` and `indptr`. Their names may share a prefix, as in `adj_shape` and
//! `adj_data`. The components are put together again as one [`Array`].

use std::io::Cursor;

use anyhow::{Context, Result, bail, ensure};
use indexmap::IndexMap;
use zip::ZipArchive;

use super::array::{Array, StorageOrder};
use super::elements::{CODE_POINT_BYTES, ElementBuffer, ElementType};
use crate::input::attributes::dictionary;
use crate::input::source::UnpackBudget;
use crate::input::text::{parse_natural, quoted};

/// The names, without any prefix, of all components that a sparse matrix may have.
const SPARSE_COMPONENTS: [&str; 10] =
    ["shape", "format", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"];

/// One of these components beside a `shape` identifies a sparse matrix.
const IDENTIFYING_COMPONENTS: [&str; 4] = ["indptr", "row", "coords", "offsets"];

const DAMAGED: &str = "an array is cut off or damaged";

/// Parses the npy file in `bytes`. An element type that cannot be read gives [`Array::Unsupported`].
pub fn read_npy(bytes: &[u8]) -> Result<Array> {
    // The header length is little-endian: a `u16` in version 1, and a `u32` in versions 2 and 3.
    let (header_length, rest) = match bytes.strip_prefix(b"\x93NUMPY") {
        Some(&[1, _, low, high, ref rest @ ..]) => (u32::from_le_bytes([low, high, 0, 0]), rest),
        Some(&[2 | 3, _, a, b, c, d, ref rest @ ..]) => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => bail!(DAMAGED),
    };
    let (header, data) = rest.split_at_checked(header_length as usize).context(DAMAGED)?;
    // `dictionary::entries` yields each key and value without its quotes.
    let header_value = |key: &str| {
        let entry = dictionary::entries(header).find(|[name, _]| *name == key.as_bytes());
        entry.map(|[_, value]| value).context(DAMAGED)
    };
    let sizes = header_value("shape")?.split(|byte| !byte.is_ascii_digit()).filter_map(parse_natural);
    let dimensions = Vec::from_iter(sizes.map(|size| size as usize));
    let dtype = header_value("descr")?;
    let Some(elements) = typed_elements(data, dtype) else {
        return Ok(Array::Unsupported(if dtype == b"|O" {
            "is a Python pickle, and loading that could run code; save it with a dtype of numbers or str"
                .into()
        } else {
            format!("has the dtype {}; save it as integers, floats or str", quoted(dtype))
        }));
    };
    let is_column_major = header_value("fortran_order")? == b"True";
    let order = if is_column_major { StorageOrder::ColumnMajor } else { StorageOrder::RowMajor };
    Array::dense(&dimensions, order, elements)
}

/// Interprets `data` by a `dtype` such as `<f8`: a byte order, a letter for the type, and a size. Returns `None` if the
/// dtype is not supported.
fn typed_elements(data: &[u8], dtype: &[u8]) -> Option<ElementBuffer> {
    let [byte_order, type_letter, size @ ..] = dtype else { return None };
    let size = parse_natural(size)? as usize;
    let (element_type, element_size) = match type_letter {
        b'i' => (ElementType::Signed, size),
        b'u' | b'b' => (ElementType::Unsigned, size),
        b'f' => (ElementType::Float, size),
        b'S' => (ElementType::ByteString, size),
        // This size counts characters, not bytes.
        b'U' => (ElementType::UnicodeString, size.checked_mul(CODE_POINT_BYTES)?),
        _ => return None,
    };
    ElementBuffer::new(data, element_type, element_size, *byte_order == b'>')
}

/// Returns the arrays of the npz file in `bytes`, with their names. Sparse matrices come last, each named after the
/// prefix of its components, or `matrix` if there is none. Decompressed bytes are charged to `budget`, the file's
/// allowance of unpacked bytes; exceeding it is an error.
pub fn read_npz(bytes: &[u8], budget: &mut UnpackBudget) -> Result<Vec<(String, Array)>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut arrays = IndexMap::new();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index)?;
        if let Some(name) = file.name()?.strip_suffix(".npy").map(String::from) {
            arrays.insert(name, read_npy(&budget.read_all(&mut file)?)?);
        }
    }
    let is_sparse = |prefix: &&str| {
        IDENTIFYING_COMPONENTS.iter().any(|component| arrays.contains_key(&format!("{prefix}{component}")))
    };
    let prefixes = arrays.keys().filter_map(|name| name.strip_suffix("shape")).filter(is_sparse);
    for prefix in Vec::from_iter(prefixes.map(String::from)) {
        let mut components = Vec::new();
        for component in SPARSE_COMPONENTS {
            if let Some(array) = arrays.shift_remove(&format!("{prefix}{component}")) {
                components.push((component, array));
            }
        }
        let name = if prefix.is_empty() { "matrix" } else { prefix.trim_end_matches(['_', '.', '-']) };
        arrays.insert(name.into(), assemble_sparse_matrix(components)?);
    }
    Ok(arrays.into_iter().collect())
}

/// Builds a CSR, CSC or COO matrix from its `components`, which are named as in [`SPARSE_COMPONENTS`].
fn assemble_sparse_matrix(components: Vec<(&str, Array)>) -> Result<Array> {
    let mut buffers = IndexMap::new();
    let mut unsupported_component = None;
    for (name, array) in components {
        match array {
            Array::Dense { elements, .. } => _ = buffers.insert(name, elements),
            other => unsupported_component = Some(other),
        }
    }
    let format = match buffers.get("format") {
        Some(declared) if declared.len() == 1 => declared.format(0),
        _ if buffers.contains_key("indptr") => "csr".into(),
        _ => "coo".into(),
    };
    if !["csr", "csc", "coo"].contains(&format.as_str()) {
        let reason = format!("is sparse in the format {}; save its tocsr()", quoted(format));
        return Ok(Array::Unsupported(reason));
    }
    if let Some(unsupported) = unsupported_component {
        return Ok(unsupported);
    }
    let values = buffers.shift_remove("data");
    let integers = |name: &str| {
        buffers.get(name).with_context(|| format!("a sparse matrix lacks its {name}"))?.to_indices()
    };
    let shape = integers("shape")?.try_into().ok().context("a sparse array has other than two dimensions")?;
    if format != "coo" {
        let order = if format == "csc" { StorageOrder::ColumnMajor } else { StorageOrder::RowMajor };
        return Array::from_compressed(shape, order, &integers("indptr")?, &integers("indices")?, values);
    }
    // `coords` holds all row indices followed by all column indices.
    let coordinates = if buffers.contains_key("coords") {
        integers("coords")?
    } else {
        let (rows, columns) = (integers("row")?, integers("col")?);
        ensure!(
            rows.len() == columns.len(),
            "a sparse matrix has more or fewer rows than columns among its indices"
        );
        [rows, columns].concat()
    };
    let (rows, columns) = coordinates.split_at(coordinates.len() / 2);
    let entries = rows.iter().zip(columns).map(|(&row, &column)| [row, column]).collect();
    Array::from_coordinates(shape, entries, values)
}
