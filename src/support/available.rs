//! How much more memory this process can have.

use std::{fs, path::Path};

/// The least of free RAM, the room in each enclosing cgroup and the address-space limit.
/// `None` on systems without Linux's `/proc`.
pub fn available_memory() -> Option<u64> {
    let ram = field("/proc/meminfo", "MemAvailable:").map(|kib| kib << 10);
    let address_space = field("/proc/self/limits", "Max address space").map(|limit| {
        limit.saturating_sub(field("/proc/self/status", "VmSize:").unwrap_or(0) << 10)
    });
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    [
        ram,
        address_space,
        cgroup_room(Path::new("/sys/fs/cgroup"), &groups),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Page cache is left out of the usage, since the kernel gives it back.
fn cgroup_room(mount: &Path, groups: &str) -> Option<u64> {
    let rooms = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, limit, usage) = match controllers {
            "" => (mount.to_owned(), "memory.max", "anon "),
            "memory" => (mount.join("memory"), "memory.limit_in_bytes", "total_rss "),
            _ => return None,
        };
        let rooms = Path::new(group).ancestors().filter_map(|group| {
            let folder = root.join(group);
            let used = field(folder.join("memory.stat"), usage).unwrap_or(0);
            Some(field(folder.join(limit), "")?.saturating_sub(used))
        });
        rooms.min()
    });
    rooms.min()
}

/// The number after `key` on the first line that starts with it.
fn field(path: impl AsRef<Path>, key: &str) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    text.lines()
        .find_map(|line| line.strip_prefix(key))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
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
            ("a/memory.stat", "anon 300\nfile 600\n"),
            ("memory/old/memory.limit_in_bytes", "500\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(cgroup_room(mount.path(), "0::/a/b\n"), Some(700));
        assert_eq!(
            cgroup_room(mount.path(), "4:memory:/old\n1:cpu:/\n"),
            Some(500)
        );
        assert_eq!(cgroup_room(mount.path(), "0::/elsewhere\n"), None);
    }
}
