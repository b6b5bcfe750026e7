//! Recognising the files that are not text, in order to refuse them by name.

use anyhow::{Result, bail, ensure};

const SAVE_AS_CSV: &str = "save the table as CSV";

/// The first bytes of a file, what that makes it, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 8] = [
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (xls) or another Office file", SAVE_AS_CSV),
    (b"PAR1\x15", "a Parquet file", SAVE_AS_CSV),
    (b"MATLAB 5.0 MAT", "a MATLAB file", "save the matrix as Matrix Market"),
    (b"%PDF-", "a PDF document", SAVE_AS_CSV),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

/// Refuses a file that is `what`, with the way forward.
pub fn refuse(what: &str, advice: &str) -> Result<()> {
    bail!("this is {what}, which graphlets does not read; {advice}")
}

pub fn refuse_workbook() -> Result<()> {
    refuse("an Excel workbook (xlsx), a kind of zip archive", SAVE_AS_CSV)
}

/// Refuses the formats that announce themselves in their first bytes.
pub fn refuse_by_signature(start: &[u8]) -> Result<()> {
    // Only the first file's name tells, since an archive may hold a workbook beside the graph.
    let opens_with =
        |name: &[u8]| memchr::memmem::find(&start[..start.len().min(30 + name.len())], name).is_some();
    if start.starts_with(b"PK\x03\x04") && (opens_with(b"xl/") || opens_with(b"[Content_Types].xml")) {
        return refuse_workbook();
    }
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
