//! Reading from Linux how much more memory this process may use, for the checks in `limit.rs`.
//!
//! The figures come from text files, with lines like these:
//!
//! ```text
//! /proc/meminfo       MemAvailable:   8000000 kB
//! /proc/self/status   VmSize:           12000 kB
//! /proc/self/limits   Max address space   4000000000   unlimited   bytes     (soft limit, hard limit)
//! /proc/self/cgroup   0::/job/task                                           (cgroup v2)
//!                     4:memory:/job/task                                     (cgroup v1)
//! ```
//!
//! A *cgroup* (control group) is how a container or a batch system limits a set of processes. Each group is a directory
//! under `/sys/fs/cgroup`, and the limits of its ancestors apply to it too.
//!
//! A missing file, or a value such as `max` or `unlimited` that is not a number, counts as no limit. On other operating
//! systems, the functions therefore return `None`.

use std::path::Path;

/// The unit that `/proc` writes as "kB".
const BYTES_PER_KIB: usize = 1024;

/// The names under which one version of cgroups gives a group's memory figures, all in bytes.
struct CgroupFiles {
    /// The files that may each hold a limit. The lowest limit applies.
    limits: &'static [&'static str],
    /// The file that holds the current usage of the group and its descendants, including the page cache.
    usage: &'static str,
    /// The prefix of those keys in `memory.stat` whose values include the group's descendants.
    stat_prefix: &'static str,
}

const CGROUP_V1: CgroupFiles =
    CgroupFiles { limits: &["memory.limit_in_bytes"], usage: "memory.usage_in_bytes", stat_prefix: "total_" };

/// `memory.high` counts as a limit, because a group that exceeds it is throttled almost to a halt.
const CGROUP_V2: CgroupFiles =
    CgroupFiles { limits: &["memory.max", "memory.high"], usage: "memory.current", stat_prefix: "" };

/// Returns the bytes of memory and swap that the machine has free, or what the process's cgroups allow if that is less.
/// Returns `None`, whatever the cgroups say, if `/proc/meminfo` lacks the figures.
pub(super) fn free_physical_memory() -> Option<usize> {
    let free_kib =
        number_after("/proc/meminfo", "MemAvailable:")? + number_after("/proc/meminfo", "SwapFree:")?;
    let free_on_machine = free_kib * BYTES_PER_KIB;
    let memberships = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let free_in_groups = free_in_cgroups(&memberships, Path::new("/sys/fs/cgroup"));
    Some(free_in_groups.map_or(free_on_machine, |free| free.min(free_on_machine)))
}

/// Returns the bytes of address space that `ulimit -v` and `ulimit -d` still allow, or `None` if neither is set.
pub(super) fn free_address_space() -> Option<usize> {
    let free_under = |(limit_key, usage_key): (&str, &str)| {
        let soft_limit = number_after("/proc/self/limits", limit_key)?;
        let usage = number_after("/proc/self/status", usage_key)? * BYTES_PER_KIB;
        Some(soft_limit.saturating_sub(usage))
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(free_under).min()
}

/// Returns the least number of free bytes in any of the process's cgroups or their ancestors, or `None` if none has a
/// memory limit. `memberships` is the text of `/proc/self/cgroup`, and `mount` is where the groups are mounted.
fn free_in_cgroups(memberships: &str, mount: &Path) -> Option<usize> {
    let free_in_hierarchy = |line: &str| {
        // A line is `hierarchy id:controllers:group path`. Version 2 has one hierarchy, and lists no controllers.
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (hierarchy_root, files) = if controllers.is_empty() {
            (mount.to_owned(), &CGROUP_V2)
        } else if controllers.split(',').any(|controller| controller == "memory") {
            (mount.join(controllers), &CGROUP_V1)
        } else {
            return None;
        };
        let group_and_ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        group_and_ancestors.filter_map(|group| free_in_cgroup(&hierarchy_root.join(group), files)).min()
    };
    memberships.lines().filter_map(free_in_hierarchy).min()
}

/// Returns the limit of the cgroup at `directory` minus its usage, or `None` if the group has no limit.
///
/// The page cache does not count as usage, because the kernel drops it before killing a process.
fn free_in_cgroup(directory: &Path, files: &CgroupFiles) -> Option<usize> {
    let read_number = |file: &str| number_after(directory.join(file), "");
    // The leading newline keeps `active_file` from matching within `inactive_file`. Neither is the file's first key.
    let read_stat = |key: &str| {
        number_after(directory.join("memory.stat"), &format!("\n{}{key} ", files.stat_prefix)).unwrap_or(0)
    };
    let page_cache = read_stat("active_file") + read_stat("inactive_file");
    let limit = files.limits.iter().filter_map(|file| read_number(file)).min()?;
    let usage = read_number(files.usage).unwrap_or(0).saturating_sub(page_cache);
    Some(limit.saturating_sub(usage))
}

/// Parses the word that follows the first occurrence of `key` in the file at `path`. An empty key selects the file's
/// first word. Returns `None` if the file or the key is missing, or the word is not a number.
fn number_after(path: impl AsRef<Path>, key: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    let (_, after_key) = text.split_once(key)?;
    after_key.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_memory_in_a_cgroup_is_its_limit_minus_usage_without_the_page_cache() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            // Version 2. The group `job/task` has no limit, but its parent does.
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "900\n"),
            ("job/memory.stat", "anon 500\nfile 400\nshmem 100\ninactive_file 200\nactive_file 100\n"),
            ("job/task/memory.max", "max\n"),
            // Version 2, with only a throttling limit.
            ("slow/memory.max", "max\n"),
            ("slow/memory.high", "250\n"),
            // Version 1, which writes "no limit" as a huge number.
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
        let free = |memberships| free_in_cgroups(memberships, mount.path());
        // 1000 - (900 - 200 - 100)
        assert_eq!(free("0::/job/task\n"), Some(400));
        // 700 - (650 - 30 - 20)
        assert_eq!(free("5:cpu,cpuacct:/job\n4:memory:/job/task\n0::/\n"), Some(100));
        assert_eq!(free("0::/slow\n"), Some(250));
        // The first hierarchy does not control memory, and the second has no files for the group.
        assert_eq!(free("5:cpu:/job\n0::/other\n"), None);
    }
}
