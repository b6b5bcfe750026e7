//! Recognises binary files by their signatures (magic bytes).
//!
//! A *container* (a workbook, or a MATLAB or NumPy file) is passed on to `input::containers`, which reads its cells.
//! Other well-known formats are refused with their name and a way to convert them, and any other binary data with a
//! general error. Every `start` in this file is the first block (up to 256 KiB) of the input, or of one of its unpacked
//! layers.

use anyhow::{Result, bail, ensure};

// Advice that several formats share.
const SAVE_AS_CSV: &str = "save the table as CSV";
const CONVERT_IN_R: &str = "in R, load it and save the graph with igraph's write_graph(g, file, \"graphml\"), \
    or a table with write.csv";
const LOAD_IN_PYTHON: &str = "loading it could run code, so if you trust it, load it in Python and \
    pass the graph to the graphlets package";

/// The formats that are refused, each as (signature, description, advice).
const UNSUPPORTED_FORMATS: [(&[u8], &str, &str); 16] = [
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it first"),
    (b"PAR1\x15", "a Parquet file", SAVE_AS_CSV),
    (b"%PDF-", "a PDF document", SAVE_AS_CSV),
    (b"MATLAB 7.3 MAT", "a MATLAB 7.3 file, a kind of HDF5", "save it again in MATLAB with the option -v7"),
    (b"\x89HDF\r\n\x1a\n", "an HDF5 file", "read the array with h5py, and save it with numpy.save"),
    (b"RDX2\n", "R data", CONVERT_IN_R),
    (b"RDX3\n", "R data", CONVERT_IN_R),
    (b"RDA3\nA\n", "R data", CONVERT_IN_R),
    (b"X\n\0\0\0", "R data", CONVERT_IN_R),
    (b"\x80\x02", "a Python pickle", LOAD_IN_PYTHON),
    (b"\x80\x03", "a Python pickle", LOAD_IN_PYTHON),
    (b"\x80\x04", "a Python pickle", LOAD_IN_PYTHON),
    (b"\x80\x05", "a Python pickle", LOAD_IN_PYTHON),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

/// Prefixes of the paths that the first member of an xlsx file (a zip archive) is known to have.
const XLSX_FIRST_MEMBERS: [&str; 5] =
    ["[Content_Types].xml", "xl/", "_rels/.rels", "docProps/", "customXml/"];

/// An ods file stores its MIME type uncompressed, within this many bytes of its start.
const ODS_MIME_TYPE_WITHIN_BYTES: usize = 200;

/// A supported binary format that holds tables or arrays.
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
    /// Returns the container format of the input that begins with `start`, if it has one.
    pub fn detect(start: &[u8]) -> Option<Self> {
        let has_ods_mime_type = || {
            let searched = &start[..start.len().min(ODS_MIME_TYPE_WITHIN_BYTES)];
            memchr::memmem::find(searched, b"opendocument.spreadsheet").is_some()
        };
        // xlsx, ods and npz files are zip archives. Only the path of the first member is examined, because an ordinary
        // archive may hold a workbook beside the graph, and so contain the same paths further on.
        match first_zip_member_path(start) {
            Some(path) if XLSX_FIRST_MEMBERS.iter().any(|prefix| path.starts_with(prefix.as_bytes())) => {
                Some(Self::Xlsx)
            }
            Some(path)
                if (path == b"mimetype" && has_ods_mime_type()) || path == b"META-INF/manifest.xml" =>
            {
                Some(Self::Ods)
            }
            Some(path) if path.ends_with(b".npy") => Some(Self::Npz),
            _ if start.starts_with(b"\xd0\xcf\x11\xe0") => Some(Self::Xls),
            _ if start.starts_with(b"MATLAB 5.0 MAT") => Some(Self::Matlab),
            _ if start.starts_with(b"\x93NUMPY") => Some(Self::Npy),
            _ => None,
        }
    }

    /// Returns the name that messages and `graphlets info` show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Xlsx => "xlsx workbook",
            Self::Xls => "xls workbook",
            Self::Ods => "ods workbook",
            Self::Matlab => "MATLAB file",
            Self::Npy => "npy file",
            Self::Npz => "npz file",
        }
    }
}

/// Returns the path of the first member, if `start` begins with the local file header of a zip archive.
fn first_zip_member_path(start: &[u8]) -> Option<&[u8]> {
    // Both offsets count from the end of the signature.
    const PATH_LENGTH_OFFSET: usize = 22;
    const PATH_OFFSET: usize = 26;
    let header = start.strip_prefix(b"PK\x03\x04")?;
    let path_length = u16::from_le_bytes(*header.get(PATH_LENGTH_OFFSET..)?.first_chunk()?);
    header.get(PATH_OFFSET..PATH_OFFSET + usize::from(path_length))
}

/// Always fails, with the error for an unsupported format. `description` is a noun phrase such as "a PDF document",
/// and `advice` says how to convert the file.
pub fn refuse_format(description: &str, advice: &str) -> Result<()> {
    bail!("this is {description}, which graphlets does not read; {advice}")
}

/// Always fails, with the error for a zip archive that is an Office file but that [`Container::detect`] missed.
pub fn refuse_office_file() -> Result<()> {
    refuse_format("an Office file with its parts in an unusual order", SAVE_AS_CSV)
}

/// Fails if `start` begins with the signature of one of the [`UNSUPPORTED_FORMATS`].
pub fn refuse_by_signature(start: &[u8]) -> Result<()> {
    match UNSUPPORTED_FORMATS.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some((_, description, advice)) => refuse_format(description, advice),
        None => Ok(()),
    }
}

/// Fails unless `start` looks like text: it must have no zero byte, and few control characters.
pub fn refuse_binary(start: &[u8]) -> Result<()> {
    // White space (9 to 13), the end-of-file mark of DOS (26) and escape (27) occur in text, and are not counted.
    let control_count = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    // One byte in 16, and a few more so that a stray byte does not condemn a tiny file.
    let tolerated_count = 8 + start.len() / 16;
    ensure!(
        !start.contains(&0) && control_count <= tolerated_count,
        "this is binary data, with zero bytes or many control characters; convert the graph to an edge list"
    );
    Ok(())
}
