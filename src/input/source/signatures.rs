//! Recognising the files that are not text, in order to read their cells or to refuse them by name.

use anyhow::{Result, bail, ensure};

const SAVE_AS_CSV: &str = "save the table as CSV";
const FROM_R: &str = "in R, load it and save the graph with igraph's write_graph(g, file, \"graphml\"), or a table with write.csv";
const FROM_PYTHON: &str = "loading it could run code, so if you trust it, load it in Python and pass the graph to the graphlets package";

/// The first bytes of a file, what that makes it, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 16] = [
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it first"),
    (b"PAR1\x15", "a Parquet file", SAVE_AS_CSV),
    (b"%PDF-", "a PDF document", SAVE_AS_CSV),
    (b"MATLAB 7.3 MAT", "a MATLAB 7.3 file, a kind of HDF5", "save it again in MATLAB with the option -v7"),
    (b"\x89HDF\r\n\x1a\n", "an HDF5 file", "read the array with h5py, and save it with numpy.save"),
    (b"RDX2\n", "R data", FROM_R),
    (b"RDX3\n", "R data", FROM_R),
    (b"RDA3\nA\n", "R data", FROM_R),
    (b"X\n\0\0\0", "R data", FROM_R),
    (b"\x80\x02", "a Python pickle", FROM_PYTHON),
    (b"\x80\x03", "a Python pickle", FROM_PYTHON),
    (b"\x80\x04", "a Python pickle", FROM_PYTHON),
    (b"\x80\x05", "a Python pickle", FROM_PYTHON),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

/// How the name of the first part of an xlsx file begins.
const XLSX_PARTS: [&str; 5] = ["[Content_Types].xml", "xl/", "_rels/.rels", "docProps/", "customXml/"];

/// A binary file that holds tables or arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Xlsx,
    Xls,
    Ods,
    Matlab,
    Npy,
    Npz,
}

impl Container {
    pub fn of(start: &[u8]) -> Option<Self> {
        // Only the first file of a zip archive tells, since one may also hold a workbook beside the graph.
        let first_name = start.strip_prefix(b"PK\x03\x04").and_then(|header| {
            let length = u16::from_le_bytes(*header.get(22..)?.first_chunk()?);
            header.get(26..26 + usize::from(length))
        });
        let is_ods =
            || memchr::memmem::find(&start[..start.len().min(200)], b"opendocument.spreadsheet").is_some();
        match first_name {
            Some(name) if XLSX_PARTS.iter().any(|part| name.starts_with(part.as_bytes())) => Some(Self::Xlsx),
            Some(name) if (name == b"mimetype" && is_ods()) || name == b"META-INF/manifest.xml" => {
                Some(Self::Ods)
            }
            Some(name) if name.ends_with(b".npy") => Some(Self::Npz),
            _ if start.starts_with(b"\xd0\xcf\x11\xe0") => Some(Self::Xls),
            _ if start.starts_with(b"MATLAB 5.0 MAT") => Some(Self::Matlab),
            _ if start.starts_with(b"\x93NUMPY") => Some(Self::Npy),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        ["xlsx workbook", "xls workbook", "ods workbook", "MATLAB file", "npy file", "npz file"]
            [self as usize]
    }
}

/// Refuses a file that is `what`, with the way forward.
pub fn refuse(what: &str, advice: &str) -> Result<()> {
    bail!("this is {what}, which graphlets does not read; {advice}")
}

pub fn refuse_office_file() -> Result<()> {
    refuse("an Office file with its parts in an unusual order", SAVE_AS_CSV)
}

/// Refuses the formats that announce themselves in their first bytes.
pub fn refuse_by_signature(start: &[u8]) -> Result<()> {
    match SIGNATURES.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some((_, what, advice)) => refuse(what, advice),
        None => Ok(()),
    }
}

/// Refuses what is not text: anything with a zero byte, or thick with control characters.
pub fn refuse_binary(start: &[u8]) -> Result<()> {
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25 | 28..=31);
    let controls = start.iter().filter(is_control).count();
    ensure!(
        !start.contains(&0) && controls <= 8 + start.len() / 16,
        "this is binary data, with zero bytes or many control characters; convert the graph to an edge list"
    );
    Ok(())
}
