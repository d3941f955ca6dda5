//! Where results go: stdout, a device or FIFO, or a file that is replaced in one step.

use std::{
    fs::{self, File},
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use flate2::{Compression, write::GzEncoder};
use vizing::{Error, Result};

use super::{
    flags::WriteFlags,
    formats::{is_gzip_name, is_other_archive_name},
    pending::{PendingFile, folder_of},
    report::Report,
    source::{self, Source},
};

const MOST_LINKS: usize = 40;
/// Colorings compress little better at higher levels, and far more slowly.
const GZIP_LEVEL: u32 = 2;

pub struct Output {
    name: String,
    target: Target,
    compress: bool,
}

enum Target {
    Stdout,
    /// Something that a rename would replace instead of writing to.
    Direct(File),
    Pending(PendingFile),
}

/// A command's output and report. They are opened first, so that a bad path fails before the work.
pub struct Outputs {
    pub data: Output,
    report: Option<Output>,
}

impl Outputs {
    pub fn open(flags: &WriteFlags, is_binary: bool, inputs: &[&Source]) -> Result<Self> {
        if flags
            .report
            .as_deref()
            .is_some_and(|report| is_same_place(flags.output.as_deref(), Some(report)))
        {
            return Err(Error::Options(
                "the output and --report go to the same place; name another for one".to_owned(),
            ));
        }
        let report = flags
            .report
            .as_deref()
            .map(|path| Output::open(Some(path), false, inputs))
            .transpose()?;
        Ok(Self {
            data: Output::open(flags.output.as_deref(), is_binary, inputs)?,
            report,
        })
    }

    /// Writes the report, then puts both files in place.
    pub fn commit(mut self, report: &Report) -> Result<()> {
        if let Some(output) = &mut self.report {
            output.write(|out| report.write(out))?;
        }
        self.data.commit()?;
        self.report.map_or(Ok(()), Output::commit)
    }
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "stdout".to_owned(),
            target: Target::Stdout,
            compress: false,
        }
    }

    pub fn open(path: Option<&Path>, is_binary: bool, inputs: &[&Source]) -> Result<Self> {
        let path = source::named(path);
        if let Some(path) = path.filter(|path| is_other_archive_name(path)) {
            return Err(Error::Options(format!(
                "only .gz is compressed; to make {}, pipe the output through its tool",
                path.display()
            )));
        }
        let identity = identity_of_output(path);
        if identity.is_some() && inputs.iter().any(|input| input.identity() == identity) {
            return Err(Error::Options(
                "the output is the same file as an input, which writing would destroy; choose another".to_owned(),
            ));
        }
        let output = match path {
            None => Self::stdout(),
            Some(path) => {
                let name = path.display().to_string();
                let target =
                    Target::open(path).map_err(|error| Error::from(error).in_file(&name))?;
                Self {
                    name,
                    target,
                    compress: is_gzip_name(path),
                }
            }
        };
        if is_binary && output.is_terminal() {
            return Err(Error::Options(
                "binary data is not written to a terminal; name a file with -o, or a text format with --to".to_owned(),
            ));
        }
        Ok(output)
    }

    pub fn is_terminal(&self) -> bool {
        match &self.target {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Direct(file) => file.is_terminal(),
            Target::Pending(_) => false,
        }
    }

    /// Has `write` produce the whole content.
    pub fn write<T>(
        &mut self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        let mut out: Box<dyn Write + Send> = match &self.target {
            Target::Stdout => unbuffered_stdout(),
            Target::Direct(file) => Box::new(file),
            Target::Pending(pending) => Box::new(pending.file()),
        };
        let outcome = if self.compress {
            let mut encoder = GzEncoder::new(&mut out, Compression::new(GZIP_LEVEL));
            write(&mut encoder).and_then(|value| Ok(encoder.finish().map(|_| value)?))
        } else {
            write(&mut out)
        };
        outcome
            .and_then(|value| Ok(out.flush().map(|()| value)?))
            .map_err(|error| error.in_file(&self.name))
    }

    pub fn commit(self) -> Result<()> {
        match self.target {
            Target::Pending(pending) => pending
                .commit()
                .map_err(|error| Error::from(error).in_file(&self.name)),
            Target::Stdout | Target::Direct(_) => Ok(()),
        }
    }
}

impl Target {
    fn open(path: &Path) -> io::Result<Self> {
        if path == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        match resolve(path)? {
            Some(file) => {
                if file.exists() {
                    // A rename would replace even a file that the user may not write.
                    File::options().write(true).open(&file)?;
                }
                PendingFile::create(&file).map(Self::Pending)
            }
            None => File::options().append(true).open(path).map(Self::Direct),
        }
    }
}

/// The identity of an output that is an existing regular file.
fn identity_of_output(path: Option<&Path>) -> Option<same_file::Handle> {
    match path {
        Some(path) => source::identity_of(path),
        None => same_file::Handle::stdout().ok().filter(source::is_regular),
    }
}

fn is_same_place(one: Option<&Path>, other: Option<&Path>) -> bool {
    let paths = [one, other].map(source::named);
    let [one, other] = paths.map(|path| {
        (
            path.and_then(|path| resolve(path).ok()?),
            identity_of_output(path),
        )
    });
    paths == [None, None]
        || (one.0.is_some() && one.0 == other.0)
        || (one.1.is_some() && one.1 == other.1)
}

/// The regular file, existing or not, that a path leads to through any links.
/// `None` for a device, a FIFO, a directory, or one of the process's own descriptors.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path).canonicalize()?;
        let is_descriptor = folder.starts_with("/proc") || folder == Path::new("/dev/fd");
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        let Some(name) = path
            .file_name()
            .filter(|_| !is_descriptor && !ends_in_slash)
        else {
            return Ok(None);
        };
        path = folder.join(name);
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) => return Ok(found.is_file().then_some(path)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(path)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// The standard handle searches all that it writes for line ends, even binary data.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}
