//! Removes layers of compression and archiving from the input, and hands what is inside to a parser.
//!
//! Each layer is recognised by its first bytes, never by a file name, and is removed by wrapping the input in one more
//! streaming reader. For `graph.tar.gz` the steps are gzip, then tar, then text. The recursion ends at text, which is
//! converted to UTF-8, or at a *container*: a binary file of tables or arrays, such as a workbook, which is handed
//! over unchanged.
//!
//! The parser is a callback because a member of an archive can only be read while the archive is borrowed.
//!
//! A [`ByteWindow`] holds either the whole input (`is_complete`) or the first part of a stream. `window` is the bytes
//! that it holds, and `start` is their first 256 KiB. Neither consumes anything.

use std::cell::Cell;
use std::io::Read;

use anyhow::{Context, Result, ensure};

use super::archive::Archive;
use super::byte_window::ByteWindow;
use super::compression::Codec;
use super::encoding::SourceText;
use super::limits::{CountingReader, ExpansionGuard};
use super::members::MemberChoice;
use super::signatures::{Container, refuse_by_signature};
use crate::input::text::printable;

/// The most layers around a graph, as in a gzipped file in a gzipped tar archive, gzipped once more.
const MAX_LAYERS: usize = 4;

/// How the innermost file was packed.
#[derive(Clone, Debug, Default)]
pub struct Packing {
    /// The names of the compression and archive formats that were removed, outermost first.
    pub layers: Vec<&'static str>,
    /// The file's path within the archive, if it was in one.
    pub member: Option<String>,
    /// The file's binary format, if it is a container rather than text.
    pub container: Option<Container>,
}

/// Unpacks `bytes`, calls `parse` on the innermost file, and returns the result.
///
/// If a layer is an archive, `choice` selects its members (files). Selecting none is an error.
///
/// - For `MemberChoice::All`, `parse` runs on each selected member, and the first failure ends the reading. Only the
///   last result is returned, so `parse` must store or pass on what it finds.
/// - Any other choice must select exactly one member, whose result is returned. A tar archive is read in one pass, so
///   `parse` may first run on a member that a better match supersedes. That result or error is discarded.
pub fn unpack<T>(
    bytes: ByteWindow,
    choice: MemberChoice,
    parse: &dyn Fn(SourceText, Packing) -> Result<T>,
) -> Result<T> {
    // The size of a stream is not known in advance, so its bytes are counted as they are read.
    let input_bytes = Cell::new(0);
    let bytes = if bytes.is_complete() {
        input_bytes.set(bytes.window().len() as u64);
        bytes
    } else {
        ByteWindow::streamed(Box::new(CountingReader { reader: bytes.into_reader(), total: &input_bytes }))?
    };
    Unpacker { choice, input_bytes: &input_bytes, parse }.unpack(bytes, Packing::default())
}

/// The arguments that stay the same through all layers.
struct Unpacker<'a, T> {
    choice: MemberChoice<'a>,
    /// The size of the outermost input or, for a stream, the bytes read so far. [`ExpansionGuard`] limits each unpacked
    /// layer to a fixed allowance plus a multiple of this size. What a container unpacks to is not covered; its reader
    /// applies the same rule with an `UnpackBudget`.
    input_bytes: &'a Cell<u64>,
    parse: &'a dyn Fn(SourceText, Packing) -> Result<T>,
}

impl<T> Unpacker<'_, T> {
    /// Removes the remaining layers of `bytes` and parses the result. `packing` describes the layers removed so far.
    fn unpack(&self, bytes: ByteWindow, packing: Packing) -> Result<T> {
        // Known formats without a reader (7z, PDF, HDF5, pickle and others) are refused by name. Otherwise they would
        // reach `SourceText::decode`, and be misread as text or refused as mere binary data.
        refuse_by_signature(bytes.start())?;
        // Containers are tried before archives, because xlsx, ods and npz files are zip archives too.
        if let container @ Some(_) = Container::detect(bytes.start()) {
            // A container is not text, so it has no encoding that a byte-order mark or a declaration could mark.
            return (self.parse)(
                SourceText { bytes, marked_encoding: None },
                Packing { container, ..packing },
            );
        }
        if let Some(codec) = Codec::detect(bytes.start()) {
            return self.unpack_contents(&mut codec.decompress(bytes.into_reader()), codec.name(), packing);
        }
        if let Some(archive) = Archive::detect(bytes.start()) {
            ensure!(
                packing.member.is_none(),
                "this is an archive within an archive; unpack the outer one first"
            );
            return archive.read_members(bytes, self.choice, &mut |member, path| {
                let packing = Packing { member: Some(path.into()), ..packing.clone() };
                self.unpack_contents(member, archive.name(), packing).with_context(|| printable(path))
            });
        }
        (self.parse)(SourceText::decode(bytes)?, packing)
    }

    /// Records a removed `layer`, and continues with its `contents` under the limits on depth and size.
    fn unpack_contents(
        &self,
        contents: &mut dyn Read,
        layer: &'static str,
        mut packing: Packing,
    ) -> Result<T> {
        packing.layers.push(layer);
        ensure!(
            packing.layers.len() <= MAX_LAYERS,
            "the file is packed in more than the limit of {MAX_LAYERS} layers; unpack it first"
        );
        self.unpack(ByteWindow::streamed(Box::new(ExpansionGuard::new(contents, self.input_bytes)))?, packing)
    }
}
