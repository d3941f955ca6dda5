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
        let made = temporary_names().make_in(folder_of(target), |path| File::create_new(path))?;
        let (file, name) = made.into_parts();
        remove_on_signal(&name)?;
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
            None => temporary_names()
                .make_in(folder_of(&self.target), |path| {
                    unnamed::link(&self.file, path)
                })?
                .into_temp_path(),
        };
        name.persist(&self.target).map_err(|failure| failure.error)
    }
}

fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix(".vizing-").suffix(".partial");
    names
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

/// Has Ctrl-C and `kill` remove the file before they end the process.
#[cfg(unix)]
fn remove_on_signal(path: &Path) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use std::sync::{Mutex, PoisonError};

    static DOOMED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    let doomed = || DOOMED.lock().unwrap_or_else(PoisonError::into_inner);
    let mut paths = doomed();
    if paths.is_empty() {
        let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
        std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                doomed().iter().for_each(|path| drop(fs::remove_file(path)));
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        })?;
    }
    paths.push(path.to_owned());
    Ok(())
}

#[cfg(not(unix))]
fn remove_on_signal(_path: &Path) -> io::Result<()> {
    Ok(())
}

/// Makes a write past `ulimit -f` an ordinary error, like a full disk, instead of a core dump.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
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
}
