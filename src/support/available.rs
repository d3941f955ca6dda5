//! How much more memory this process can have.

use std::{fs, path::Path};

const KIB: u64 = 1024;

/// The least of free RAM, the room in each enclosing cgroup and the address-space limit.
/// `None` on systems without Linux's `/proc`.
pub fn available_memory() -> Option<u64> {
    let ram = field("/proc/meminfo", "MemAvailable:").map(|kib| kib * KIB);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let in_cgroups = cgroup_room(Path::new("/sys/fs/cgroup"), &groups);
    let limits = [ram, address_space_room(), in_cgroups];
    limits.into_iter().flatten().min()
}

fn address_space_room() -> Option<u64> {
    let limit = field("/proc/self/limits", "Max address space")?;
    let used = field("/proc/self/status", "VmSize:").unwrap_or(0) * KIB;
    Some(limit.saturating_sub(used))
}

/// `groups` has a line `id:controllers:/path` for each hierarchy that the process is in.
fn cgroup_room(mount: &Path, groups: &str) -> Option<u64> {
    let rooms = groups
        .lines()
        .filter_map(|line| hierarchy_room(mount, line));
    rooms.min()
}

/// Page cache is left out of the usage, since the kernel gives it back.
fn hierarchy_room(mount: &Path, line: &str) -> Option<u64> {
    let (_id, rest) = line.split_once(':')?;
    let (controllers, group) = rest.split_once(":/")?;
    let (root, limit_files, usage_key): (_, &[&str], _) = match controllers {
        // Version 2 of cgroups, which throttles a process above `memory.high`; then version 1.
        "" => (mount.to_owned(), &["memory.max", "memory.high"], "anon "),
        "memory" => (
            mount.join("memory"),
            &["memory.limit_in_bytes"],
            "total_rss ",
        ),
        _ => return None,
    };
    let room_in = |group: &Path| {
        let folder = root.join(group);
        let limits = limit_files
            .iter()
            .filter_map(|file| field(folder.join(file), ""));
        let limit = limits.min()?;
        let used = field(folder.join("memory.stat"), usage_key).unwrap_or(0);
        Some(limit.saturating_sub(used))
    };
    Path::new(group).ancestors().filter_map(room_in).min()
}

/// The number after `key` on the first line that starts with it.
fn field(path: impl AsRef<Path>, key: &str) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("a/b/memory.max", "max\n"),
            ("a/memory.max", "1000\n"),
            ("a/c/memory.max", "max\n"),
            ("a/c/memory.high", "400\n"),
            ("a/memory.stat", "anon 300\nfile 600\n"),
            ("memory/old/memory.limit_in_bytes", "500\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(cgroup_room(mount.path(), "0::/a/b\n"), Some(700));
        assert_eq!(cgroup_room(mount.path(), "0::/a/c\n"), Some(400));
        assert_eq!(
            cgroup_room(mount.path(), "4:memory:/old\n1:cpu:/\n"),
            Some(500)
        );
        assert_eq!(cgroup_room(mount.path(), "0::/elsewhere\n"), None);
    }
}
