//! An input named on the command line.

use std::{
    fs::{self, File},
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use vizing::{Error, Input, ReadOptions, Result};

pub struct Source {
    /// `None` is stdin.
    path: Option<PathBuf>,
    /// A copy of a pipe that has to be read twice.
    copy: Option<File>,
}

/// The path, unless it stands for stdin or stdout.
pub fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| path != Path::new("-"))
}

impl Source {
    pub fn new(path: Option<&Path>) -> Self {
        Self {
            path: named(path).map(Path::to_owned),
            copy: None,
        }
    }

    pub fn is_stdin(&self) -> bool {
        self.path.is_none()
    }

    pub fn input(&self) -> Result<Input<'static>> {
        if let Some(mut copy) = self.copy.as_ref() {
            copy.rewind()?;
            return Ok(Input::file(self.name(), copy.try_clone()?));
        }
        Ok(match (&self.path, stdin_file()) {
            (Some(path), _) => Input::path(path),
            (None, Some(file)) => Input::file(self.name(), file),
            (None, None) => Input::reader(self.name(), io::stdin()),
        })
    }

    /// Makes sure that [`Self::input`] can be called more than once.
    pub fn make_repeatable(&mut self, options: &ReadOptions) -> Result<()> {
        let mut pipe: Box<dyn Read> = match &self.path {
            Some(path) if !is_stream(path) => return Ok(()),
            Some(path) => {
                let file = File::open(path);
                Box::new(file.map_err(|error| Error::from(error).in_file(&self.name()))?)
            }
            None => Box::new(io::stdin()),
        };
        let folder = options.temp_dir.clone().unwrap_or_else(std::env::temp_dir);
        let name = format!(
            "a copy of {} in {} (see --temp-dir)",
            self.name(),
            folder.display()
        );
        let blame = |error: io::Error| Error::from(error).in_file(&name);
        let mut copy = tempfile::tempfile_in(&folder).map_err(blame)?;
        io::copy(&mut pipe, &mut copy).map_err(blame)?;
        self.copy = Some(copy);
        Ok(())
    }

    /// The identity of the file, if it is a regular one that writing could destroy.
    pub fn identity(&self) -> Option<same_file::Handle> {
        match &self.path {
            Some(path) => identity_of(path),
            None => same_file::Handle::stdin().ok().filter(is_regular),
        }
    }

    fn name(&self) -> String {
        self.path
            .as_ref()
            .map_or("stdin".to_owned(), |path| path.display().to_string())
    }
}

/// Opening a FIFO just to look at it would block, so only regular files have an identity.
pub fn identity_of(path: &Path) -> Option<same_file::Handle> {
    if !path.is_file() {
        return None;
    }
    same_file::Handle::from_path(path).ok()
}

/// Whether it is a FIFO or a device, which can be read only once.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

pub fn is_regular(handle: &same_file::Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|file| file.is_file())
}

/// As a file, a redirected stdin can be mapped and has a length to show progress against.
fn stdin_file() -> Option<File> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdin())
        .try_clone_to_owned()
        .ok()
        .map(File::from);
    #[cfg(not(unix))]
    None
}
