//! Peeling compression and archives off the input, until text is left.

use std::cell::Cell;
use std::io::Read;

use anyhow::{Context, Result, ensure};

use super::archive::Archive;
use super::bytes::Bytes;
use super::compression::Codec;
use super::encoding::Text;
use super::limits::{Counted, Proportioned};
use super::members::Wanted;
use super::signatures::{Container, refuse_by_signature};
use crate::input::text::printable;

/// The most layers around a graph, as in a gzipped file in a gzipped tar archive, gzipped once more.
const MAX_LAYERS: usize = 4;

/// What was around the text.
#[derive(Clone, Debug, Default)]
pub struct Packing {
    /// Outermost first.
    pub layers: Vec<&'static str>,
    /// Its path in an archive.
    pub member: Option<String>,
    /// If it is no text, but holds tables or arrays.
    pub container: Option<Container>,
}

/// What `read` makes of the text in `bytes`. Of an archive it gets the `wanted` file; or all, and the last counts.
pub fn unpack<T>(bytes: Bytes, wanted: Wanted, read: &dyn Fn(Text, Packing) -> Result<T>) -> Result<T> {
    let packed = Cell::new(0);
    let bytes = match bytes {
        bytes if bytes.is_complete() => {
            packed.set(bytes.window().len() as u64);
            bytes
        }
        bytes => Bytes::streamed(Box::new(Counted(bytes.into_reader(), &packed)))?,
    };
    Peeler { wanted, packed: &packed, read }.peel(bytes, Packing::default())
}

struct Peeler<'a, T> {
    wanted: Wanted<'a>,
    /// The bytes of the input itself so far.
    packed: &'a Cell<u64>,
    read: &'a dyn Fn(Text, Packing) -> Result<T>,
}

impl<T> Peeler<'_, T> {
    fn peel(&self, bytes: Bytes, packing: Packing) -> Result<T> {
        refuse_by_signature(bytes.start())?;
        if let container @ Some(_) = Container::of(bytes.start()) {
            return (self.read)(Text { bytes, marked_encoding: None }, Packing { container, ..packing });
        }
        if let Some(codec) = Codec::of(bytes.start()) {
            return self.peel_stream(&mut codec.unpack(bytes.into_reader()), codec.name(), packing);
        }
        if let Some(archive) = Archive::of(bytes.start()) {
            ensure!(
                packing.member.is_none(),
                "this is an archive within an archive; unpack the outer one first"
            );
            return archive.read(bytes, self.wanted, &mut |file, path| {
                let packing = Packing { member: Some(path.into()), ..packing.clone() };
                self.peel_stream(file, archive.name(), packing).with_context(|| printable(path))
            });
        }
        (self.read)(Text::decode(bytes)?, packing)
    }

    fn peel_stream(&self, stream: &mut dyn Read, layer: &'static str, mut packing: Packing) -> Result<T> {
        packing.layers.push(layer);
        ensure!(
            packing.layers.len() <= MAX_LAYERS,
            "the file is packed in more than the limit of {MAX_LAYERS} layers; unpack it first"
        );
        self.peel(Bytes::streamed(Box::new(Proportioned::new(stream, self.packed)))?, packing)
    }
}
