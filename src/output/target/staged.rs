//! An output file that appears under its name only once it is complete. `Target` uses this for `-o FILE`, so that a
//! failed or interrupted run leaves no new file and does not harm an old one. The exception is a failure while copying,
//! as in case 3 below, which leaves the old file truncated.
//!
//! The bytes go to a temporary file, which is the first of these that is possible:
//!
//! 1. On Linux, a file without a name (`O_TMPFILE`) in the destination's folder. It cannot be left behind. To commit,
//!    it is linked to a hidden name, which is renamed to the destination.
//! 2. A file with a hidden name, `.graphlets-*`, in that folder. It is removed on drop or on a fatal signal. To commit,
//!    it is renamed.
//! 3. If the folder allows no new file but the destination exists, a file in the system's temporary folder. To commit,
//!    it is copied over the old contents. So is any temporary file for which the rename is refused.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

/// A temporary file that [`StagedFile::commit`] moves to its destination. Dropping it discards what was written.
pub struct StagedFile {
    /// The temporary file.
    file: File,
    /// The hidden name of `file`, if it has one. Dropping this removes the name.
    hidden_path: Option<TempPath>,
    destination: PathBuf,
    /// The file that is already at `destination`, open for writing and still unchanged.
    existing: Option<File>,
}

impl StagedFile {
    /// Creates the temporary file for `destination`, which must be a regular file or absent, and no symbolic link.
    /// Fails at once, rather than after the work, if the shell's `>` would fail.
    pub fn new(destination: &Path) -> io::Result<Self> {
        Self::with_unnamed_file(destination, create_unnamed(parent_folder(destination)))
    }

    /// Stages in `unnamed` if it is given, and otherwise falls back on the second or third way of the module comment.
    fn with_unnamed_file(destination: &Path, unnamed: Option<File>) -> io::Result<Self> {
        let existing = match File::options().write(true).open(destination) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let (file, hidden_path) = match unnamed {
            Some(file) => (file, None),
            None => {
                let create = |name: &Path| File::options().read(true).write(true).create_new(true).open(name);
                match create_hidden(destination, create) {
                    Ok((file, hidden_path)) => (file, Some(hidden_path)),
                    Err(error) if existing.is_some() && is_name_refused(&error) => {
                        (tempfile::tempfile()?, None)
                    }
                    Err(error) => return Err(error),
                }
            }
        };
        if let Some(existing) = &existing {
            copy_owner_and_permissions(&existing.metadata()?, &file);
        }
        Ok(Self { file, hidden_path, destination: destination.into(), existing })
    }

    /// Returns the temporary file, to which the output is written.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Syncs the temporary file and puts it at the destination: by an atomic rename if possible, else by copying.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.sync_all()?;
        let hidden_path = match self.hidden_path {
            Some(hidden_path) => Ok(hidden_path),
            None => create_hidden(&self.destination, |name| link_unnamed(&self.file, name))
                .map(|((), hidden_path)| hidden_path),
        };
        let renamed = hidden_path.and_then(|hidden_path| fs::rename(&hidden_path, &self.destination));
        // A mount point, someone else's file in a sticky folder, or a file in a read-only folder can only be
        // overwritten.
        match (renamed, self.existing) {
            (Err(error), Some(mut existing)) if is_name_refused(&error) => {
                self.file.rewind()?;
                existing.set_len(0)?;
                io::copy(&mut self.file, &mut existing).and_then(|_| existing.sync_all())
            }
            (renamed, _) => renamed,
        }
    }
}

/// Gives `file` the owner, group and permissions in `metadata`, as far as possible. Failures are ignored, because only
/// some users may change an owner, and only some file systems have permissions.
fn copy_owner_and_permissions(metadata: &fs::Metadata, file: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(file, None, Some(metadata.gid())));
    }
    let _ = file.set_permissions(metadata.permissions());
}

/// Returns whether `error` means that a name cannot be created or replaced, though an existing file may be writable.
fn is_name_refused(error: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported};
    matches!(
        error.kind(),
        ResourceBusy | PermissionDenied | ReadOnlyFilesystem | CrossesDevices | Unsupported
    )
}

/// Returns the folder that contains `path`, which is `.` for a bare file name.
fn parent_folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Calls `create` with an unused hidden name in the folder of `destination`. Returns its result, and a guard that
/// removes the name when dropped. The name does not contain the destination's, which may already be of maximal length.
fn create_hidden<T>(
    destination: &Path,
    mut create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let created = Builder::new().prefix(".graphlets-").make_in(parent_folder(destination), |name| {
        #[cfg(unix)]
        return super::signal_cleanup::remove_on_signal(name, &mut create);
        #[cfg(not(unix))]
        create(name)
    });
    Ok(created?.into_parts())
}

/// Creates a file without a name in `folder`. Returns `None` if that fails, or if `/proc`, which [`link_unnamed`]
/// needs, is not mounted.
#[cfg(target_os = "linux")]
fn create_unnamed(folder: &Path) -> Option<File> {
    use rustix::fs::{Mode, OFlags};
    let file = rustix::fs::open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666))
        .ok()?
        .into();
    Path::new(&proc_path(&file)).exists().then_some(file)
}

/// Gives `name` to a file that has none.
#[cfg(target_os = "linux")]
fn link_unnamed(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD};
    Ok(rustix::fs::linkat(CWD, proc_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(target_os = "linux")]
fn proc_path(file: &File) -> String {
    format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file))
}

#[cfg(not(target_os = "linux"))]
fn create_unnamed(_folder: &Path) -> Option<File> {
    None
}

#[cfg(not(target_os = "linux"))]
fn link_unnamed(_file: &File, _name: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn a_hidden_file_is_removed_on_drop_and_renamed_on_commit() {
        let folder = tempfile::tempdir().unwrap();
        // The longest possible file name: a hidden name that was derived from it would be too long.
        let destination = folder.path().join("x".repeat(255));
        let file_count = || fs::read_dir(folder.path()).unwrap().count();

        let staged = StagedFile::with_unnamed_file(&destination, None).unwrap();
        assert_eq!((file_count(), destination.exists()), (1, false));
        drop(staged);
        assert_eq!(file_count(), 0);

        let staged = StagedFile::with_unnamed_file(&destination, None).unwrap();
        staged.file().write_all(b"done").unwrap();
        staged.commit().unwrap();
        assert_eq!((file_count(), fs::read(&destination).unwrap()), (1, b"done".to_vec()));
    }

    /// Runs this test again in a child process, which ignores SIGHUP as under `nohup`. The child stages a file, and
    /// raises SIGHUP and then SIGTERM. It must survive the first, die of the second, and leave its folder empty.
    #[test]
    fn a_signal_removes_the_hidden_file() {
        // The variable is set only in the child.
        if let Ok(signal) = std::env::var("STAGED_SIGNAL") {
            let _staged = StagedFile::with_unnamed_file(Path::new("out"), None).unwrap();
            for signal in [libc::SIGHUP, signal.parse().unwrap()] {
                signal_hook::low_level::raise(signal).unwrap();
                std::thread::sleep(std::time::Duration::from_millis(50));
            }
            return std::thread::sleep(std::time::Duration::from_secs(60));
        }
        let folder = tempfile::tempdir().unwrap();
        let child = Command::new("sh")
            .args(["-c", "trap '' HUP; exec \"$0\" a_signal_removes"])
            .arg(std::env::current_exe().unwrap())
            .env("STAGED_SIGNAL", libc::SIGTERM.to_string())
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_eq!(child.status.signal(), Some(libc::SIGTERM));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}
