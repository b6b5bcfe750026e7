//! Reads the graph file, or every graph file, in a zip or tar archive.
//!
//! `unpack` calls [`Archive::read_members`] with a callback that parses one *member* (a file in the archive).
//! [`MemberSelector`] decides which members the callback gets. Nothing is extracted to disk: a member is handed over
//! as a stream.
//!
//! A zip archive has a directory, so the choice is complete before any member is parsed. A tar archive can only be
//! read from front to back, so the best member so far is parsed at once, and the choice is validated at the end.

use std::cell::Cell;
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::HashSet;
use zip::ZipArchive;

use super::byte_window::ByteWindow;
use super::limits::QuotaReader;
use super::members::{MAX_PROSE_BYTES, MemberChoice, MemberSelector};
use super::signatures::refuse_office_file;
use crate::input::text::printable;

/// The size limit for a zip archive that arrives as a stream. A zip's directory is at its end, so such a stream is
/// first copied to a temporary file.
const MAX_STREAMED_ZIP_BYTES: u64 = 4 << 30;

/// The size limit for the headers of one tar member, including long names and extended attributes. The `tar` crate
/// holds these in memory.
const MAX_TAR_HEADER_BYTES: u64 = 1 << 20;

/// A callback that parses one member of an archive, given its contents and its path within the archive.
pub type ParseMember<'a, T> = dyn FnMut(&mut dyn Read, &str) -> Result<T> + 'a;

/// A supported archive format.
#[derive(Clone, Copy)]
pub enum Archive {
    Zip,
    Tar,
}

impl Archive {
    /// Returns the archive format of an input whose first bytes are `start`, or `None` if it is no archive.
    pub fn detect(start: &[u8]) -> Option<Self> {
        // A zip archive starts with the header of its first member, or with its end record if it is empty.
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
            return Some(Self::Zip);
        }
        starts_with_tar_header(start).then_some(Self::Tar)
    }

    /// Returns the name that `graphlets info` shows.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip",
            Self::Tar => "tar",
        }
    }

    /// Calls `parse` on the members that `choice` selects from the archive in `bytes`, and returns the result for the
    /// last of them. Fails if no member is selected, or if the choice is ambiguous. The first error from `parse` ends
    /// the reading, unless a single member of a tar archive is requested: an error or result is then discarded if a
    /// better member follows.
    pub fn read_members<T>(
        self,
        bytes: ByteWindow,
        choice: MemberChoice,
        parse: &mut ParseMember<T>,
    ) -> Result<T> {
        let selector = MemberSelector::new(choice);
        match self {
            Self::Tar => read_tar(bytes.into_reader(), selector, parse),
            // A complete window holds the whole archive in memory, where it can be read in any order.
            Self::Zip if bytes.is_complete() => read_zip(&mut Cursor::new(bytes.window()), selector, parse),
            Self::Zip => {
                let mut copy =
                    tempfile::tempfile().context("cannot make a temporary copy of the zip archive")?;
                let length = io::copy(&mut bytes.into_reader().take(MAX_STREAMED_ZIP_BYTES), &mut copy)?;
                ensure!(
                    length < MAX_STREAMED_ZIP_BYTES,
                    "the zip archive is past the limit of 4 GiB for a stream; save it, and name the file"
                );
                read_zip(&mut io::BufReader::new(copy), selector, parse)
            }
        }
    }
}

/// Whether `start` begins with a tar header: one that has the magic string `ustar` or, since the oldest tar format
/// lacks that string, a correct checksum.
fn starts_with_tar_header(start: &[u8]) -> bool {
    const HEADER_BYTES: usize = 512;
    const MAGIC: std::ops::Range<usize> = 257..263;
    let has_valid_checksum =
        start.get(..HEADER_BYTES).map(tar::Header::from_byte_slice).is_some_and(|header| {
            let mut recomputed = header.clone();
            recomputed.set_cksum();
            header.cksum().is_ok_and(|stored| recomputed.cksum().is_ok_and(|correct| correct == stored))
        });
    let has_magic = matches!(start.get(MAGIC), Some(b"ustar\0" | b"ustar "));
    // The fields before the magic string are padded with zero bytes, which text that happens to match lacks.
    (has_valid_checksum || has_magic) && start[..MAGIC.start].contains(&0)
}

/// `Read + Seek` as one trait, so that the zip reader is compiled once, for a trait object.
trait ReadSeek: Read + Seek {}

impl<S: Read + Seek> ReadSeek for S {}

/// A selected member of a zip archive.
struct ZipMember {
    /// The member's index in the archive's directory.
    index: usize,
    path: String,
    /// The path as it is stored, before decoding.
    raw_path: Vec<u8>,
}

/// Implements [`Archive::read_members`] for a zip archive.
fn read_zip<T>(file: &mut dyn ReadSeek, selector: MemberSelector, parse: &mut ParseMember<T>) -> Result<T> {
    let mut archive = ZipArchive::new(file).map_err(|error| damaged_archive("zip", &error))?;
    // A workbook whose first member identifies it never gets here; see `Container::detect`.
    if archive.index_for_name("[Content_Types].xml").is_some() {
        // This call always fails.
        refuse_office_file()?;
    }
    let selected = select_zip_members(&mut archive, selector)?;

    // Scanning the directory needs the file itself, so the archive is given up and opened again.
    let directory_start = archive.central_directory_start();
    let file = archive.into_inner();
    let duplicates = duplicate_zip_paths(file, directory_start)?;
    let mut archive = ZipArchive::new(file).map_err(|error| damaged_archive("zip", &error))?;

    let mut last_parsed = None;
    for ZipMember { index, path, raw_path } in selected {
        let shown_path = printable(&path);
        ensure!(
            !duplicates.contains(&raw_path),
            "the archive has several files of one name, \"{shown_path}\"; unpack the graph first"
        );
        let unreadable = |error: &dyn std::error::Error| {
            anyhow!(
                "cannot read {shown_path} in the zip archive ({}); unpack it first",
                printable(&error.to_string())
            )
        };
        let entry = archive.by_index(index).map_err(|error| unreadable(&error))?;
        // An unsupported compression method is only reported by the first read.
        let mut entry = io::BufReader::new(entry);
        entry.fill_buf().map_err(|error| unreadable(&error))?;
        last_parsed = Some(parse(&mut entry, &path)?);
    }
    last_parsed.context("the archive is empty")
}

/// Runs `selector` over the directory of `archive`, and returns the selected members in directory order.
fn select_zip_members(
    archive: &mut ZipArchive<&mut dyn ReadSeek>,
    mut selector: MemberSelector,
) -> Result<Vec<ZipMember>> {
    let mut selected = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| damaged_archive("zip", &error))?;
        let path = entry.name().map_err(|error| damaged_archive("zip", &error))?.into_owned();
        let is_file = entry.is_file();
        let is_short = entry.size() <= MAX_PROSE_BYTES;
        drop(entry);
        // An unreadable member is judged by its path alone: it is no reason to refuse the others.
        let mut short_text = Vec::new();
        if is_short && let Ok(mut entry) = archive.by_index(index) {
            short_text = read_short_member(&mut entry).unwrap_or_default();
        }
        // `consider` is true for a selected member. Unless all are requested, it supersedes the earlier one.
        if is_file && selector.consider(&path, &short_text)? {
            if !selector.selects_all() {
                selected.clear();
            }
            let raw_path = archive.by_index_raw(index)?.name_raw().to_vec();
            selected.push(ZipMember { index, path, raw_path });
        }
    }
    selector.check_selection()?;
    Ok(selected)
}

/// Returns the paths that occur more than once in the central directory of a zip archive, which begins at the offset
/// `directory_start`. The `zip` crate shows only the last member with each path.
///
/// A directory entry is a fixed-size header followed by the path, an extra field and a comment. The header holds
/// the lengths of those three as little-endian `u16`s.
fn duplicate_zip_paths(file: &mut dyn ReadSeek, directory_start: u64) -> io::Result<HashSet<Vec<u8>>> {
    const ENTRY_MAGIC: &[u8] = b"PK\x01\x02";
    const HEADER_BYTES: usize = 46;
    const LENGTH_OFFSETS: [usize; 3] = [28, 30, 32];

    file.seek(SeekFrom::Start(directory_start))?;
    let mut header = [0; HEADER_BYTES];
    let mut variable_fields = Vec::new();
    let mut seen = HashSet::default();
    let mut duplicates = HashSet::default();
    while file.read_exact(&mut header).is_ok() && header.starts_with(ENTRY_MAGIC) {
        let [path_length, extra_length, comment_length] = LENGTH_OFFSETS
            .map(|offset| usize::from(u16::from_le_bytes([header[offset], header[offset + 1]])));
        variable_fields.resize(path_length + extra_length + comment_length, 0);
        file.read_exact(&mut variable_fields)?;
        if let Some(path) = seen.replace(variable_fields[..path_length].to_vec()) {
            duplicates.insert(path);
        }
    }
    Ok(duplicates)
}

/// Implements [`Archive::read_members`] for a tar archive, in a single pass.
fn read_tar<T>(
    reader: Box<dyn Read + '_>,
    mut selector: MemberSelector,
    parse: &mut ParseMember<T>,
) -> Result<T> {
    // The quota limits each member's headers. For its contents the quota is `u64::MAX`, and serves to count the bytes.
    let quota = Cell::new(MAX_TAR_HEADER_BYTES);
    let mut archive = tar::Archive::new(QuotaReader {
        reader,
        quota: &quota,
        error_text: "a header is past the limit of 1 MiB",
    });
    let mut last_parsed: Option<Result<T>> = None;
    for entry in archive.entries()? {
        let mut entry = entry.map_err(|error| damaged_archive("tar", &error))?;
        quota.set(u64::MAX);
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let size = entry.size();
        if entry.header().entry_type().is_file() {
            let short_text =
                if size <= MAX_PROSE_BYTES { read_short_member(&mut entry)? } else { Vec::new() };
            if selector.consider(&path, &short_text)? {
                let parsed = parse(&mut short_text.chain(&mut entry), &path);
                // With a single choice, a parse error waits: a later member may be better, or make it ambiguous.
                last_parsed = Some(if selector.selects_all() { Ok(parsed?) } else { parsed });
            }
            io::copy(&mut entry, &mut io::sink())?;
            let bytes_read = u64::MAX - quota.get();
            ensure!(bytes_read == size, "the tar archive is cut off; download the file again");
        }
        quota.set(MAX_TAR_HEADER_BYTES);
    }
    // Read to the very end, so that the checksum of any compression around the archive is verified.
    quota.set(u64::MAX);
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    selector.check_selection()?;
    last_parsed.context("the archive is empty")?
}

/// Reads up to [`MAX_PROSE_BYTES`] of `member`, for the check of whether it is a description rather than a graph.
fn read_short_member(member: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    member.take(MAX_PROSE_BYTES).read_to_end(&mut text)?;
    Ok(text)
}

fn damaged_archive(format_name: &str, error: &dyn std::error::Error) -> anyhow::Error {
    anyhow!("the {format_name} archive is incomplete or damaged: {}", printable(&error.to_string()))
}
