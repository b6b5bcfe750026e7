//! Where the bytes go: standard output, a device or pipe, or a file that appears only when complete.

mod descriptor;
#[cfg(unix)]
mod litter;
mod staged;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use same_file::Handle;

use crate::input::printable;
use staged::Staged;

enum Destination {
    Stdout,
    Direct(File),
    /// Written beside its name, and renamed by [`Target::finish`].
    Staged(Staged),
    Memory(Vec<u8>),
}

/// An output that threads can share. Dropping it unfinished leaves any old file as it was.
pub struct Target {
    name: String,
    state: Mutex<(Destination, io::Result<()>)>,
}

impl Target {
    /// The file at `path`, or standard output without one.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| printable(&path.to_string_lossy()));
        let destination =
            path.map_or(Ok(Destination::Stdout), open).with_context(|| format!("cannot write {name}"))?;
        #[cfg(target_os = "linux")]
        match &destination {
            Destination::Stdout => enlarge_pipe(io::stdout()),
            Destination::Direct(file) => enlarge_pipe(file),
            Destination::Staged(_) | Destination::Memory(_) => {}
        }
        Ok(Self { name, state: Mutex::new((destination, Ok(()))) })
    }

    /// What `write` writes, and returns.
    pub fn capture<T>(write: impl FnOnce(&Self) -> T) -> (Vec<u8>, T) {
        let target =
            Self { name: String::new(), state: Mutex::new((Destination::Memory(Vec::new()), Ok(()))) };
        let outcome = write(&target);
        match target.state.into_inner().unwrap_or_else(PoisonError::into_inner).0 {
            Destination::Memory(bytes) => (bytes, outcome),
            _ => unreachable!("a target keeps its destination"),
        }
    }

    /// Writes `bytes` in one piece. Breaks once any write has failed; [`Target::finish`] says why.
    pub fn write(&self, bytes: &[u8]) -> ControlFlow<()> {
        let (destination, outcome) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if outcome.is_ok() {
            *outcome = match destination {
                Destination::Stdout => io::stdout().write_all(bytes),
                Destination::Direct(file) => file.write_all(bytes),
                Destination::Memory(all) => all.write_all(bytes),
                Destination::Staged(staged) => staged.file().write_all(bytes),
            };
        }
        if outcome.is_ok() { Continue(()) } else { Break(()) }
    }

    /// Completes the output. A reader that has closed the pipe had all it wanted: that is no error.
    pub fn finish(self) -> Result<()> {
        let (destination, outcome) = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let outcome = outcome.and_then(|()| match destination {
            Destination::Stdout => io::stdout().flush(),
            Destination::Direct(_) | Destination::Memory(_) => Ok(()),
            Destination::Staged(staged) => staged.commit(),
        });
        match outcome {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome.with_context(|| format!("cannot write {}", self.name)),
        }
    }
}

fn open(path: &Path) -> io::Result<Destination> {
    let links = follow_links(path);
    if let Some(file) = links.iter().find_map(|link| descriptor::open(link)) {
        return file.map(Destination::Direct);
    }
    let ends_with = |end: &[u8]| path.as_os_str().as_encoded_bytes().ends_with(end);
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => {
            File::options().write(true).open(path).map(Destination::Direct)
        }
        // The file that standard output is redirected to: a rename would pull the file from under the shell.
        Ok(_)
            if Handle::from_path(path)
                .ok()
                .is_some_and(|file| Handle::stdout().is_ok_and(|stdout| stdout == file)) =>
        {
            Ok(Destination::Stdout)
        }
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ if ends_with(b"/") || ends_with(b"/.") || path.file_name().is_none() => {
            Err(ErrorKind::IsADirectory.into())
        }
        _ => Staged::new(&links[links.len() - 1]).map(Destination::Staged),
    }
}

/// `path` and each file that a symbolic link leads to from there, even if it does not exist yet. The
/// last is written, so that the links survive.
fn follow_links(path: &Path) -> Vec<PathBuf> {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).collect()
}

/// With the default of 64 KiB, writer and reader spend more time waking each other than copying.
#[cfg(target_os = "linux")]
fn enlarge_pipe(pipe: impl std::os::fd::AsFd) {
    // This fails on anything but a pipe, and past the user's quota; then nothing changes.
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
}
