//! The destination of a command's output: standard output, a device or pipe, or a file that appears only when complete.
//!
//! The command opens a [`Target`] before it starts the work, so that a bad path fails early. Any thread may then write
//! to it. A write returns no error, only a `Break` that stops the work. The first error is kept, and
//! [`Target::finish`] reports it.

mod descriptor;
#[cfg(unix)]
mod signal_cleanup;
mod staged;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use same_file::Handle;

use crate::input::printable;
use staged::StagedFile;

/// The longest chain of symbolic links that is followed. Linux has the same limit.
const MAX_LINK_CHAIN: usize = 40;

enum Destination {
    Stdout,
    /// A device, a pipe or an inherited descriptor, which is written in place.
    Direct(File),
    /// A regular file, which is written under a temporary name or none, and which [`Target::finish`] creates or
    /// replaces.
    Staged(StagedFile),
    /// The buffer of [`Target::capture`].
    Memory(Vec<u8>),
}

struct TargetState {
    destination: Destination,
    /// The error of the first write that failed. Later writes are skipped.
    status: io::Result<()>,
}

/// An output that threads can share. If it is dropped without [`Target::finish`], a staged file is discarded and an
/// existing one stays as it was. What went to any other destination is already written.
pub struct Target {
    /// The name for error messages.
    name: String,
    state: Mutex<TargetState>,
}

impl Target {
    fn new(name: String, destination: Destination) -> Self {
        Self { name, state: Mutex::new(TargetState { destination, status: Ok(()) }) }
    }

    /// Opens the file at `path` for writing, or standard output if `path` is `None`. Call this before starting any
    /// thread that could close file descriptors.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| printable(&path.to_string_lossy()));
        let destination = path
            .map_or(Ok(Destination::Stdout), open_destination)
            .with_context(|| format!("cannot write {name}"))?;
        #[cfg(target_os = "linux")]
        match &destination {
            Destination::Stdout => enlarge_pipe(io::stdout()),
            Destination::Direct(file) => enlarge_pipe(file),
            Destination::Staged(_) | Destination::Memory(_) => {}
        }
        Ok(Self::new(name, destination))
    }

    /// Calls `write` with a target in memory. Returns the bytes that it wrote, and its result.
    pub fn capture<T>(write: impl FnOnce(&Self) -> T) -> (Vec<u8>, T) {
        let target = Self::new(String::new(), Destination::Memory(Vec::new()));
        let result = write(&target);
        match target.state.into_inner().unwrap_or_else(PoisonError::into_inner).destination {
            Destination::Memory(bytes) => (bytes, result),
            _ => unreachable!("a target keeps its destination"),
        }
    }

    /// Writes `bytes`, with no other thread's output in between. Breaks if this write or an earlier one has failed.
    pub fn write(&self, bytes: &[u8]) -> ControlFlow<()> {
        let TargetState { destination, status } =
            &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if status.is_ok() {
            *status = match destination {
                Destination::Stdout => io::stdout().write_all(bytes),
                Destination::Direct(file) => file.write_all(bytes),
                Destination::Memory(captured) => captured.write_all(bytes),
                Destination::Staged(staged) => staged.file().write_all(bytes),
            };
        }
        if status.is_ok() { Continue(()) } else { Break(()) }
    }

    /// Completes the output, or returns the error of the first failed write. A broken pipe is no error: a reader such
    /// as `head` has read all that it needs.
    pub fn finish(self) -> Result<()> {
        let TargetState { destination, status } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let status = status.and_then(|()| match destination {
            Destination::Stdout => io::stdout().flush(),
            Destination::Direct(_) | Destination::Memory(_) => Ok(()),
            Destination::Staged(staged) => staged.commit(),
        });
        match status {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            status => status.with_context(|| format!("cannot write {}", self.name)),
        }
    }
}

/// Chooses how to write `path`, by the kind of file that is there, and opens it.
fn open_destination(path: &Path) -> io::Result<Destination> {
    // `descriptor::open` gives `Some` only for a path such as `/dev/fd/3`, which names an open descriptor.
    let chain = symlink_chain(path);
    if let Some(file) = chain.iter().find_map(|link| descriptor::open(link)) {
        return file.map(Destination::Direct);
    }
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => {
            File::options().write(true).open(path).map(Destination::Direct)
        }
        // Renaming over this file would leave the shell's redirection pointing at a deleted one.
        Ok(_) if is_stdout(path) => Ok(Destination::Stdout),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ if can_only_name_a_folder(path) => Err(ErrorKind::IsADirectory.into()),
        // Replace the file at the end of the chain, so that the links survive.
        _ => StagedFile::new(&chain[chain.len() - 1]).map(Destination::Staged),
    }
}

/// Returns whether standard output is redirected to the file at `path`.
fn is_stdout(path: &Path) -> bool {
    Handle::from_path(path).is_ok_and(|file| Handle::stdout().is_ok_and(|stdout| stdout == file))
}

/// Returns whether `path` has the form of a folder's name, as `out/` and `..` do.
fn can_only_name_a_folder(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    bytes.ends_with(b"/") || bytes.ends_with(b"/.") || path.file_name().is_none()
}

/// Returns `path`, followed by each path that symbolic links lead to from there. The last one need not exist.
fn symlink_chain(path: &Path) -> Vec<PathBuf> {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINK_CHAIN).collect()
}

/// Raises the capacity of a pipe. With the default of 64 KiB, the writer and the reader spend more time waking each
/// other than copying.
#[cfg(target_os = "linux")]
fn enlarge_pipe(pipe: impl std::os::fd::AsFd) {
    const PIPE_BYTES: usize = 1 << 20;
    // This fails harmlessly on anything but a pipe, and beyond the user's quota.
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, PIPE_BYTES);
}
