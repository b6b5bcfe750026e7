//! zip and tar. Nothing is extracted: the chosen file is read as a stream.

use std::cell::Cell;
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::HashSet;
use zip::ZipArchive;

use super::bytes::Bytes;
use super::limits::Rationed;
use super::members::{MAX_PROSE, Members, Wanted};
use super::signatures::refuse_office_file;
use crate::input::text::printable;

/// A zip archive has its index at the end, so one that is streamed is first copied to a temporary
/// file, of this size at most.
const MAX_STREAMED_ZIP: u64 = 4 << 30;

/// The most bytes of names and attributes before a file in a tar archive.
const MAX_TAR_HEADER: u64 = 1 << 20;

/// Reads a file of an archive, given its path there.
pub type Open<'a, T> = dyn FnMut(&mut dyn Read, &str) -> Result<T> + 'a;

#[derive(Clone, Copy)]
pub enum Archive {
    Zip,
    Tar,
}

impl Archive {
    pub fn of(start: &[u8]) -> Option<Self> {
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
            return Some(Self::Zip);
        }
        // The oldest tar has no mark, but a header holds its own checksum.
        let is_summed = start.get(..512).map(tar::Header::from_byte_slice).is_some_and(|header| {
            let mut summed = header.clone();
            summed.set_cksum();
            header.cksum().is_ok_and(|sum| summed.cksum().is_ok_and(|right| right == sum))
        });
        ((is_summed || matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")))
            && start[..257].contains(&0))
        .then_some(Self::Tar)
    }

    pub fn name(self) -> &'static str {
        ["zip", "tar"][self as usize]
    }

    /// What `open` makes of the `wanted` file, or of the last of them.
    pub fn read<T>(self, bytes: Bytes, wanted: Wanted, open: &mut Open<T>) -> Result<T> {
        let members = Members::new(wanted);
        match self {
            Self::Tar => read_tar(bytes.into_reader(), members, open),
            Self::Zip if bytes.is_complete() => read_zip(&mut Cursor::new(bytes.window()), members, open),
            Self::Zip => {
                let mut copy =
                    tempfile::tempfile().context("cannot make a temporary copy of the zip archive")?;
                let length = io::copy(&mut bytes.into_reader().take(MAX_STREAMED_ZIP), &mut copy)?;
                ensure!(
                    length < MAX_STREAMED_ZIP,
                    "the zip archive is past the limit of 4 GiB for a stream; save it, and name the file"
                );
                read_zip(&mut io::BufReader::new(copy), members, open)
            }
        }
    }
}

trait Seekable: Read + Seek {}

impl<S: Read + Seek> Seekable for S {}

fn read_zip<T>(file: &mut dyn Seekable, mut members: Members, open: &mut Open<T>) -> Result<T> {
    let mut archive = ZipArchive::new(file).map_err(|error| damaged("zip", &error))?;
    if archive.index_for_name("[Content_Types].xml").is_some() {
        refuse_office_file()?;
    }
    let mut chosen = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| damaged("zip", &error))?;
        let path = entry.name().map_err(|error| damaged("zip", &error))?.into_owned();
        let (is_file, is_short) = (entry.is_file(), entry.size() <= MAX_PROSE);
        drop(entry);
        // What cannot be read is no reason to refuse the others.
        let text = is_short.then(|| short_text(&mut archive.by_index(index).ok()?).ok()).flatten();
        if is_file && members.weigh(&path, &text.unwrap_or_default())? {
            chosen.truncate(if members.takes_all { usize::MAX } else { 0 });
            chosen.push((index, path, archive.by_index_raw(index)?.name_raw().to_vec()));
        }
    }
    members.settle()?;
    let (index_start, file) = (archive.central_directory_start(), archive.into_inner());
    let (repeated, mut outcome) = (repeated_names(file, index_start)?, None);
    let mut archive = ZipArchive::new(file).map_err(|error| damaged("zip", &error))?;
    for (index, path, name) in chosen {
        let shown = printable(&path);
        ensure!(
            !repeated.contains(&name),
            "the archive has several files of one name, \"{shown}\"; unpack the graph first"
        );
        let unreadable = |error: &dyn std::error::Error| {
            anyhow!(
                "cannot read {shown} in the zip archive ({}); unpack it first",
                printable(&error.to_string())
            )
        };
        let entry = archive.by_index(index).map_err(|error| unreadable(&error))?;
        // A method of compression that we lack shows only in reading.
        let mut entry = io::BufReader::new(entry);
        entry.fill_buf().map_err(|error| unreadable(&error))?;
        outcome = Some(open(&mut entry, &path)?);
    }
    outcome.context("the archive is empty")
}

/// The names that come several times in a zip archive's index, which begins at `start`. The `zip` crate shows only the last.
fn repeated_names(file: &mut dyn Seekable, start: u64) -> io::Result<HashSet<Vec<u8>>> {
    file.seek(SeekFrom::Start(start))?;
    let (mut header, mut rest, mut seen, mut repeated) =
        ([0; 46], Vec::new(), HashSet::default(), HashSet::default());
    while file.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        let [own, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        rest.resize(own + extra + comment, 0);
        file.read_exact(&mut rest)?;
        repeated.extend(seen.replace(rest[..own].to_vec()));
    }
    Ok(repeated)
}

/// A tar archive has no index, so a file is read on the chance that no rival follows.
fn read_tar<T>(reader: Box<dyn Read + '_>, mut members: Members, open: &mut Open<T>) -> Result<T> {
    let left = Cell::new(MAX_TAR_HEADER);
    let mut archive =
        tar::Archive::new(Rationed { reader, left: &left, complaint: "a header is past the limit of 1 MiB" });
    let mut outcome = None;
    for entry in archive.entries()? {
        let mut entry = entry.map_err(|error| damaged("tar", &error))?;
        left.set(u64::MAX);
        let (path, size) = (String::from_utf8_lossy(&entry.path_bytes()).into_owned(), entry.size());
        if entry.header().entry_type().is_file() {
            let text = if size <= MAX_PROSE { short_text(&mut entry)? } else { Vec::new() };
            if members.weigh(&path, &text)? {
                let read = open(&mut text.chain(&mut entry), &path);
                outcome = Some(if members.takes_all { Ok(read?) } else { read });
            }
            io::copy(&mut entry, &mut io::sink())?;
            ensure!(u64::MAX - left.get() == size, "the tar archive is cut off; download the file again");
        }
        left.set(MAX_TAR_HEADER);
    }
    // The checksum of any compression comes last.
    left.set(u64::MAX);
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    members.settle()?;
    outcome.context("the archive is empty")?
}

fn short_text(file: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    file.take(MAX_PROSE).read_to_end(&mut text).map(|_| text)
}

fn damaged(archive: &str, error: &dyn std::error::Error) -> anyhow::Error {
    anyhow!("the {archive} archive is incomplete or damaged: {}", printable(&error.to_string()))
}
