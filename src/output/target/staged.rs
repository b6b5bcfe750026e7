//! A file that takes its name only once it is complete.
//!
//! Where the system allows, it has no name at all until then, and so cannot be left behind. Elsewhere it
//! has a short hidden one, which is removed if the run fails or is interrupted. If its folder takes no new
//! file, it waits among the temporary ones and is copied over the old.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

pub struct Staged {
    file: File,
    temporary: Option<TempPath>,
    path: PathBuf,
    /// The file that is there now. Opening it showed that it may be written.
    old: Option<File>,
}

impl Staged {
    /// Fails now, and not after the work, if the shell's `>` would.
    pub fn new(path: &Path) -> io::Result<Self> {
        Self::with(path, unnamed(folder(path)))
    }

    fn with(path: &Path, unnamed: Option<File>) -> io::Result<Self> {
        let old = match File::options().write(true).open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let (file, temporary) = match unnamed {
            Some(file) => (file, None),
            None => {
                let create = |name: &Path| File::options().read(true).write(true).create_new(true).open(name);
                match hidden_name(path, create) {
                    Ok((file, temporary)) => (file, Some(temporary)),
                    Err(error) if old.is_some() && is_barred(&error) => (tempfile::tempfile()?, None),
                    Err(error) => return Err(error),
                }
            }
        };
        if let Some(old) = &old {
            let metadata = old.metadata()?;
            // Only some users may give a file away, and only some file systems have permissions.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()))
                    .or_else(|_| fchown(&file, None, Some(metadata.gid())));
            }
            let _ = file.set_permissions(metadata.permissions());
        }
        Ok(Self { file, temporary, path: path.into(), old })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.file.sync_all()?;
        let temporary = match self.temporary {
            Some(temporary) => Ok(temporary),
            None => hidden_name(&self.path, |name| link(&self.file, name)).map(|((), temporary)| temporary),
        };
        let renamed = temporary.and_then(|temporary| fs::rename(&temporary, &self.path));
        // A file that is mounted there, is someone else's in a sticky folder, or lies in a folder that we
        // may not change, can only be overwritten.
        match (renamed, self.old) {
            (Err(error), Some(mut old)) if is_barred(&error) => {
                self.file.rewind()?;
                old.set_len(0)?;
                io::copy(&mut self.file, &mut old).and_then(|_| old.sync_all())
            }
            (renamed, _) => renamed,
        }
    }
}

/// Whether a name cannot be made or replaced, though the file that has it may still be written.
fn is_barred(error: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported};
    matches!(
        error.kind(),
        ResourceBusy | PermissionDenied | ReadOnlyFilesystem | CrossesDevices | Unsupported
    )
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Has `create` make a file under a fresh hidden name beside `path`, which goes when it is dropped.
fn hidden_name<T>(path: &Path, mut create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let made = Builder::new().prefix(".graphlets-").make_in(folder(path), |name| {
        #[cfg(unix)]
        return super::litter::remove_on_signal(name, &mut create);
        #[cfg(not(unix))]
        create(name)
    });
    Ok(made?.into_parts())
}

#[cfg(target_os = "linux")]
fn unnamed(folder: &Path) -> Option<File> {
    use rustix::fs::{Mode, OFlags};
    let file = rustix::fs::open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666))
        .ok()?
        .into();
    Path::new(&in_proc(&file)).exists().then_some(file)
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD};
    Ok(rustix::fs::linkat(CWD, in_proc(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(target_os = "linux")]
fn in_proc(file: &File) -> String {
    format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file))
}

#[cfg(not(target_os = "linux"))]
fn unnamed(_folder: &Path) -> Option<File> {
    None
}

#[cfg(not(target_os = "linux"))]
fn link(_file: &File, _name: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn a_named_stand_in_is_renamed_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("x".repeat(255));
        let files = || fs::read_dir(folder.path()).unwrap().count();
        let staged = Staged::with(&path, None).unwrap();
        assert_eq!((files(), path.exists()), (1, false));
        drop(staged);
        assert_eq!(files(), 0);
        let staged = Staged::with(&path, None).unwrap();
        staged.file().write_all(b"done").unwrap();
        staged.commit().unwrap();
        assert_eq!((files(), fs::read(&path).unwrap()), (1, b"done".to_vec()));
    }

    /// The test runs itself as the process to be interrupted, with SIGHUP ignored as under nohup.
    #[test]
    fn a_signal_removes_a_named_stand_in() {
        if let Ok(signal) = std::env::var("STAGED_SIGNAL") {
            let _staged = Staged::with(Path::new("out"), None).unwrap();
            for signal in [libc::SIGHUP, signal.parse().unwrap()] {
                signal_hook::low_level::raise(signal).unwrap();
                std::thread::sleep(std::time::Duration::from_millis(50));
            }
            return std::thread::sleep(std::time::Duration::from_secs(60));
        }
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", "trap '' HUP; exec \"$0\" a_signal_removes"])
            .arg(std::env::current_exe().unwrap());
        let output =
            command.env("STAGED_SIGNAL", libc::SIGTERM.to_string()).current_dir(&folder).output().unwrap();
        assert_eq!(
            (output.status.signal(), fs::read_dir(&folder).unwrap().count()),
            (Some(libc::SIGTERM), 0)
        );
    }
}
