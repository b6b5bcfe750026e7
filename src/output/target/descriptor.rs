//! Opens output paths such as `/dev/fd/3`, which name a file descriptor that is already open. `Target::open` tries this
//! first, for the path and for each symbolic link that it leads through.
//!
//! Reopening such a path would lose the descriptor's offset and append mode, and the file may have no name that a
//! finished temporary file could be renamed to. So the descriptor is duplicated and written directly.

use std::fs::File;
use std::io;
use std::path::Path;

/// The folders in which entry N is this process's descriptor N.
#[cfg(unix)]
const OWN_DESCRIPTOR_FOLDERS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];

/// Opens the descriptor that `path` names, for writing. Returns `None` if `path` does not name a descriptor.
///
/// Call this before starting any thread that could close descriptors.
#[cfg(unix)]
pub fn open(path: &Path) -> Option<io::Result<File>> {
    let number = path.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?;
    let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
    let is_folder = |name: &str| Path::new(name).canonicalize().is_ok_and(|resolved| resolved == folder);
    if OWN_DESCRIPTOR_FOLDERS.into_iter().any(is_folder) {
        // The entry exists only if the descriptor is open.
        return Some(path.symlink_metadata().and_then(|_| duplicate(number)));
    }
    if folder.starts_with("/proc") && folder.ends_with("fd") {
        // Another process's descriptor cannot be duplicated, but its file can be appended to.
        return Some(File::options().append(true).open(path));
    }
    None
}

/// Returns `None`: only Unix has paths for descriptors.
#[cfg(not(unix))]
pub fn open(_path: &Path) -> Option<io::Result<File>> {
    None
}

/// Duplicates descriptor `number`, which must be open. Fails unless it is writable and was inherited from the parent.
#[cfg(unix)]
#[allow(unsafe_code)]
fn duplicate(number: std::os::fd::RawFd) -> io::Result<File> {
    use rustix::fs::{OFlags, fcntl_getfl};
    use rustix::io::{Errno, FdFlags, fcntl_getfd};

    // SAFETY: the descriptor was just seen to be open, and no other thread runs yet that could close it.
    let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    // A close-on-exec descriptor cannot have been inherited. This process opened it, for example for `--plot`.
    if fcntl_getfd(descriptor)?.contains(FdFlags::CLOEXEC)
        || fcntl_getfl(descriptor)? & OFlags::ACCMODE == OFlags::RDONLY
    {
        return Err(Errno::BADF.into());
    }
    descriptor.try_clone_to_owned().map(File::from)
}
