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
use crate::text::printable;

const MAX_LINKS: usize = 40;
/// Colorings compress little better at higher levels, and far more slowly.
const GZIP_LEVEL: u32 = 2;

pub struct Output {
    name: String,
    target: Target,
    compress: bool,
    /// Set once the reader of a pipe has left before the end.
    is_cut_short: bool,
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
        let mut report = None;
        if let Some(path) = flags.report.as_deref() {
            if is_same_place(flags.output.as_deref(), Some(path)) {
                return refuse(
                    "the output and --report go to the same place; name another for one",
                );
            }
            report = Some(Output::open(Some(path), false, inputs)?);
        }
        let data = Output::open(flags.output.as_deref(), is_binary, inputs)?;
        Ok(Self { data, report })
    }

    /// Writes the report, then puts both files in place. A closed pipe on one never costs the
    /// other.
    pub fn commit(self, report: &Report) -> Result<()> {
        let Some(mut report_output) = self.report else {
            return self.data.commit();
        };
        let mut report = report.clone();
        report.set("output_complete", !self.data.is_cut_short);
        report_output.write(|out| report.write(out))?;
        if self.data.is_cut_short {
            report_output.put_in_place()?;
            return Err(closed_pipe());
        }
        self.data.put_in_place()?;
        report_output.put_in_place()
    }
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "stdout".to_owned(),
            target: Target::Stdout,
            compress: false,
            is_cut_short: false,
        }
    }

    pub fn open(path: Option<&Path>, is_binary: bool, inputs: &[&Source]) -> Result<Self> {
        let path = source::named(path);
        if let Some(path) = path
            && is_other_archive_name(path)
        {
            return refuse(format!(
                "only .gz is compressed; to make {}, pipe the output through its tool",
                printable(&path.to_string_lossy())
            ));
        }
        let identity = identity_of_output(path);
        if identity.is_some() && inputs.iter().any(|input| input.identity() == identity) {
            return refuse(
                "the output is the same file as an input, which writing would destroy; \
                 choose another",
            );
        }
        let output = match path {
            None => Self::stdout(),
            Some(path) => Self::named(path)?,
        };
        if is_binary && output.is_terminal() {
            return refuse(
                "binary data is not written to a terminal; \
                 name a file with -o, or a text format with --to",
            );
        }
        Ok(output)
    }

    fn named(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let target = Target::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Ok(Self {
            name,
            target,
            compress: is_gzip_name(path),
            is_cut_short: false,
        })
    }

    pub fn is_terminal(&self) -> bool {
        match &self.target {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Direct(file) => file.is_terminal(),
            Target::Pending(_) => false,
        }
    }

    /// Has `write` produce the whole content.
    ///
    /// A closed pipe stops the writing but is no error, so that the command still gets to its other
    /// output and its verdict. The result is then the default.
    pub fn write<T: Default>(
        &mut self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        match self.write_all(write) {
            Ok(value) => Ok(value),
            Err(error) if is_closed_pipe(&error) => {
                self.is_cut_short = true;
                Ok(T::default())
            }
            Err(error) => Err(error.in_file(&self.name)),
        }
    }

    fn write_all<T>(&self, write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
        let mut out: Box<dyn Write + Send> = match &self.target {
            Target::Stdout => unbuffered_stdout(),
            Target::Direct(file) => Box::new(file),
            Target::Pending(pending) => Box::new(pending.file()),
        };
        let value = if self.compress {
            let mut encoder = GzEncoder::new(&mut out, Compression::new(GZIP_LEVEL));
            let value = write(&mut encoder)?;
            encoder.finish()?;
            value
        } else {
            write(&mut out)?
        };
        out.flush()?;
        Ok(value)
    }

    /// Puts a file in place. After a closed pipe it gives the error that ends a command quietly.
    pub fn commit(self) -> Result<()> {
        if self.is_cut_short {
            return Err(closed_pipe());
        }
        self.put_in_place()
    }

    fn put_in_place(self) -> Result<()> {
        let Target::Pending(pending) = self.target else {
            return Ok(());
        };
        let committed = pending.commit();
        committed.map_err(|error| Error::from(error).in_file(&self.name))
    }
}

/// Whether the reader of an output has seen all it wants, as `head` has.
pub fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
}

fn closed_pipe() -> Error {
    io::Error::from(io::ErrorKind::BrokenPipe).into()
}

fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Options(message.into()))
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
    let one = source::named(one);
    let other = source::named(other);
    let file_of = |path: Option<&Path>| resolve(path?).ok()?;
    let both_are_stdout = one.is_none() && other.is_none();
    let same_name = file_of(one).is_some_and(|file| Some(file) == file_of(other));
    let same_file =
        identity_of_output(one).is_some_and(|file| Some(file) == identity_of_output(other));
    both_are_stdout || same_name || same_file
}

/// The regular file, existing or not, that a path leads to through any links.
/// `None` for a device, a FIFO, a directory, or one of the process's own descriptors.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path).canonicalize()?;
        let is_descriptor = folder.starts_with("/proc") || folder == Path::new("/dev/fd");
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        if is_descriptor || ends_in_slash {
            return Ok(None);
        }
        let Some(name) = path.file_name() else {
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
