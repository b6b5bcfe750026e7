//! How much memory is left, so that a job which cannot fit is refused before it starts.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::diagnostic::RunError;

/// Asking the system takes longer than a job that needs less than this.
const SMALL: usize = 32 << 20;

/// What a thread takes beside its tables. Under a limit on addresses, its stack and the arena that the
/// C library reserves for it count in full.
const THREAD_BYTES: usize = 256 << 10;
const THREAD_ADDRESSES: usize = 70 << 20;

/// What the latest large request was for.
static PURPOSE: Mutex<&str> = Mutex::new("the run");

/// Says what memory is asked for from now on.
pub fn declare(what: &'static str) {
    *PURPOSE.lock().unwrap_or_else(PoisonError::into_inner) = what;
}

pub(super) fn purpose() -> &'static str {
    *PURPOSE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes that this process can still get.
pub fn available() -> usize {
    physical().into_iter().chain(addresses()).min().unwrap_or(usize::MAX)
}

/// Fails unless `what` can have `needed` more bytes.
pub fn require(what: &'static str, needed: usize) -> Result<(), RunError> {
    declare(what);
    match if needed < SMALL { usize::MAX } else { available() } {
        available if available < needed => Err(RunError::OutOfMemory { what, needed, available }),
        _ => Ok(()),
    }
}

/// How many of the `wanted` threads can each have `each` bytes beside the `shared` ones. Those after the
/// first may take half of what it leaves.
pub fn threads_that_fit(
    what: &'static str,
    wanted: usize,
    shared: usize,
    each: usize,
) -> Result<usize, RunError> {
    let first = shared.saturating_add(each);
    require(what, first)?;
    if wanted == 1 || (wanted == 2 && first < SMALL) {
        return Ok(wanted);
    }
    let helpers = |left: usize, overhead: usize| left.saturating_sub(first) / 2 / (each + overhead);
    let limits = [
        physical().map(|left| helpers(left, THREAD_BYTES)),
        addresses().map(|left| helpers(left, THREAD_ADDRESSES)),
    ];
    Ok(1 + limits.into_iter().flatten().fold(wanted - 1, usize::min))
}

/// The number after `key` in one of Linux's status files.
fn figure(path: impl AsRef<Path>, key: &str) -> Option<usize> {
    std::fs::read_to_string(path).ok()?.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// What the machine has left, or the control group that a scheduler has put the process in.
fn physical() -> Option<usize> {
    let machine = (figure("/proc/meminfo", "MemAvailable:")? + figure("/proc/meminfo", "SwapFree:")?) << 10;
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    Some(left_in_groups(&groups, Path::new("/sys/fs/cgroup")).map_or(machine, |left| left.min(machine)))
}

/// The least that is left in the control `groups` of the process and in those above them. All that a group's
/// processes use counts, but for the page cache, which the kernel drops before it kills.
fn left_in_groups(groups: &str, mount: &Path) -> Option<usize> {
    let left_in = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, limits, [used, prefix]): (_, &[&str], _) = match controllers {
            // Past `memory.high` a group is throttled almost to a halt.
            "" => (mount.to_owned(), &["memory.max", "memory.high"], ["memory.current", ""]),
            _ if controllers.split(',').any(|controller| controller == "memory") => {
                (mount.join(controllers), &["memory.limit_in_bytes"], ["memory.usage_in_bytes", "total_"])
            }
            _ => return None,
        };
        let left = |group: &Path| {
            let read = |file: &str, key: &str| figure(root.join(group).join(file), key);
            let cache = ["active_file", "inactive_file"]
                .map(|list| read("memory.stat", &format!("\n{prefix}{list} ")).unwrap_or(0));
            let limit = limits.iter().filter_map(|limit| read(limit, "")).min()?;
            Some(limit.saturating_sub(read(used, "").unwrap_or(0).saturating_sub(cache[0] + cache[1])))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(left).min()
    };
    groups.lines().filter_map(left_in).min()
}

/// What `ulimit -v` and `ulimit -d` leave.
fn addresses() -> Option<usize> {
    let left = |(limit, used): (&str, &str)| {
        Some(figure("/proc/self/limits", limit)?.saturating_sub(figure("/proc/self/status", used)? << 10))
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(left).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_leaves_its_limit_less_what_it_uses_beside_the_page_cache() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "900\n"),
            ("job/memory.stat", "anon 500\nfile 400\nshmem 100\ninactive_file 200\nactive_file 100\n"),
            ("job/task/memory.max", "max\n"),
            ("slow/memory.max", "max\n"),
            ("slow/memory.high", "250\n"),
            ("memory/job/memory.limit_in_bytes", "700\n"),
            ("memory/job/memory.usage_in_bytes", "650\n"),
            (
                "memory/job/memory.stat",
                "cache 1\nactive_file 1\ntotal_inactive_file 30\ntotal_active_file 20\n",
            ),
            ("memory/job/task/memory.limit_in_bytes", "9223372036854771712\n"),
        ] {
            let path = mount.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let left = |groups| left_in_groups(groups, mount.path());
        assert_eq!(left("0::/job/task\n"), Some(400));
        assert_eq!(left("5:cpu,cpuacct:/job\n4:memory:/job/task\n0::/\n"), Some(100));
        assert_eq!(left("0::/slow\n"), Some(250));
        assert_eq!(left("5:cpu:/job\n0::/other\n"), None);
    }
}
