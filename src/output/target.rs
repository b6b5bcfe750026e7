//! Where the bytes go: standard output, a device or pipe, or a file that appears only when complete.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;
use same_file::Handle;

use crate::input::printable;

enum Destination {
    Stdout,
    Direct(File),
    /// Written beside its name, and renamed by [`Target::finish`].
    Atomic(AtomicWriteFile),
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
            Destination::Atomic(_) => {}
        }
        Ok(Self { name, state: Mutex::new((destination, Ok(()))) })
    }

    /// Writes `bytes` in one piece. Breaks once any write has failed; [`Target::finish`] says why.
    pub fn write(&self, bytes: &[u8]) -> ControlFlow<()> {
        let (destination, outcome) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if outcome.is_ok() {
            *outcome = match destination {
                Destination::Stdout => io::stdout().write_all(bytes),
                Destination::Direct(file) => file.write_all(bytes),
                Destination::Atomic(file) => file.write_all(bytes),
            };
        }
        if outcome.is_ok() { Continue(()) } else { Break(()) }
    }

    /// Completes the output. A reader that has closed the pipe had all it wanted: that is no error.
    pub fn finish(self) -> Result<()> {
        let (destination, outcome) = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let outcome = outcome.and_then(|()| match destination {
            Destination::Stdout => io::stdout().flush(),
            Destination::Direct(_) => Ok(()),
            Destination::Atomic(file) => file.commit(),
        });
        match outcome {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome.with_context(|| format!("cannot write {}", self.name)),
        }
    }
}

fn open(path: &Path) -> io::Result<Destination> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => {
            File::options().write(true).open(path).map(Destination::Direct)
        }
        // `/dev/stdout` while that is redirected: a rename would pull the file from under the shell.
        Ok(_)
            if Handle::from_path(path)
                .ok()
                .is_some_and(|file| Handle::stdout().is_ok_and(|stdout| stdout == file)) =>
        {
            Ok(Destination::Stdout)
        }
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ if path.as_os_str().as_encoded_bytes().ends_with(b"/") => Err(ErrorKind::IsADirectory.into()),
        _ => AtomicWriteFile::open(follow_links(path)).map(Destination::Atomic),
    }
}

/// The file that a symbolic link leads to, even if it does not exist yet, so that the link survives.
fn follow_links(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}

/// With the default of 64 KiB, writer and reader spend more time waking each other than copying.
#[cfg(target_os = "linux")]
fn enlarge_pipe(pipe: impl std::os::fd::AsFd) {
    // This fails on anything but a pipe, and past the user's quota; then nothing changes.
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
}
