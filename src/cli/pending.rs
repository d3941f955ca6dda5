//! A file that appears under its name only once it is whole.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use tempfile::TempPath;

pub struct PendingFile {
    file: File,
    target: PathBuf,
    /// `None` while the file has no name at all, so that not even a kill can leave it behind.
    temporary_name: Option<TempPath>,
}

impl PendingFile {
    pub fn create(target: &Path) -> io::Result<Self> {
        match unnamed::create(folder_of(target)) {
            Some(file) => Ok(Self {
                file,
                target: target.to_owned(),
                temporary_name: None,
            }),
            None => Self::create_named(target),
        }
    }

    fn create_named(target: &Path) -> io::Result<Self> {
        // Opening it ourselves gives the usual permissions, where tempfile's would be private.
        let (file, name) = beside(target, |path| File::create_new(path))?;
        Ok(Self {
            file,
            target: target.to_owned(),
            temporary_name: Some(name),
        })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Puts the file in place of any older one, whose permissions it takes.
    pub fn commit(self) -> io::Result<()> {
        if let Ok(older) = fs::metadata(&self.target) {
            // Some file systems have no permissions to set.
            let _ = self.file.set_permissions(older.permissions());
        }
        self.file.sync_data()?;
        let name = match self.temporary_name {
            Some(name) => name,
            None if unnamed::link(&self.file, &self.target).is_ok() => return Ok(()),
            // A link cannot replace a file, but a rename can.
            None => beside(&self.target, |path| unnamed::link(&self.file, path))?.1,
        };
        name.persist(&self.target).map_err(|failure| failure.error)
    }
}

/// Has `make` create a file under a temporary name in the folder of `target`.
fn beside<T>(target: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let mut names = tempfile::Builder::new();
    names.prefix(".vizing-").suffix(".partial");
    let made = names.make_in(folder_of(target), |path| {
        // Before the file exists, so that no signal can come in between.
        #[cfg(unix)]
        super::signals::remove_on_signal(path)?;
        make(path)
    })?;
    Ok(made.into_parts())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system cannot do it, or `/proc` is not there to name the file later.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&proc_path(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            proc_path(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn proc_path(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, io, path::Path};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_named_temporary_file_replaces_the_target_only_on_commit() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("out");
        fs::write(&target, "old").unwrap();
        for (commit, expected) in [(false, "old"), (true, "new")] {
            let pending = PendingFile::create_named(&target).unwrap();
            pending.file().write_all(b"new").unwrap();
            if commit {
                pending.commit().unwrap();
            } else {
                drop(pending);
            }
            assert_eq!(fs::read_to_string(&target).unwrap(), expected);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }

    /// The binary makes unnamed files on Linux, so only here can a test reach the handlers there.
    /// It runs itself as a child that holds two named files, and signals that.
    #[test]
    #[cfg(unix)]
    fn a_signal_removes_named_files_unless_it_is_ignored() {
        use std::{os::unix::process::ExitStatusExt, process::Command};

        const THIS_TEST: &str = "a_signal_removes_named_files_unless_it_is_ignored";
        if let Ok(signal) = std::env::var("VIZING_TEST_SIGNAL") {
            if std::env::var_os("VIZING_TEST_IGNORED").is_none() {
                super::super::signals::restore_default(signal.parse().unwrap());
            }
            let output = PendingFile::create_named(Path::new("out")).unwrap();
            let _report = PendingFile::create_named(Path::new("report")).unwrap();
            assert_eq!(fs::read_dir(".").unwrap().count(), 2);
            let kill = format!("kill -{signal} {}", std::process::id());
            Command::new("sh").args(["-c", &kill]).status().unwrap();
            if std::env::var_os("VIZING_TEST_IGNORED").is_none() {
                // Another thread may be the one that takes the signal.
                std::thread::sleep(std::time::Duration::from_secs(30));
            }
            return output.commit().unwrap();
        }

        let run = |signal: i32, setup: &str| {
            let folder = tempfile::tempdir().unwrap();
            let child = Command::new("sh")
                .args([
                    "-c",
                    &format!("ulimit -c 0; {setup} exec \"$0\" {THIS_TEST}"),
                ])
                .arg(std::env::current_exe().unwrap())
                .env("VIZING_TEST_SIGNAL", signal.to_string())
                .current_dir(&folder)
                .output()
                .unwrap();
            let files = fs::read_dir(&folder).unwrap();
            let names: Vec<_> = files.map(|file| file.unwrap().file_name()).collect();
            (child.status.signal(), names)
        };
        use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGXCPU};
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGXCPU] {
            assert_eq!(run(signal, ""), (Some(signal), vec![]));
        }
        let nohup = "trap '' HUP; export VIZING_TEST_IGNORED=1;";
        assert_eq!(run(SIGHUP, nohup), (None, vec!["out".into()]));
    }
}
