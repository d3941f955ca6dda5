//! What a caller can read from: a path, a file or any stream.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use super::stream::Stream;
use crate::{
    context::{Context, Stage},
    error::{Error, InputFault, Result},
};

/// A file or stream to read, with the name that messages give it.
pub struct Input<'a> {
    name: String,
    origin: Origin<'a>,
    may_map: bool,
}

enum Origin<'a> {
    Path(PathBuf),
    File(File),
    Reader(Box<dyn Read + Send + 'a>),
}

impl<'a> Input<'a> {
    /// A file or a folder of Parquet files, which is opened when it is read.
    ///
    /// A CSR file is mapped into memory. If another program shortens it while the graph lives, the
    /// system ends your program (with `SIGBUS` on Unix), and one that changes it changes the graph.
    /// Where that can happen, use [`without_mapping`](Self::without_mapping).
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self::new(path.display().to_string(), Origin::Path(path.to_owned()))
    }

    /// An open file, read from where it stands.
    ///
    /// A CSR file is mapped into memory, so as with a [`path`](Self::path), another program that
    /// shortens it can crash yours; [`without_mapping`](Self::without_mapping) prevents that.
    pub fn file(name: impl Into<String>, file: File) -> Self {
        Self::new(name.into(), Origin::File(file))
    }

    /// Any stream of bytes.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        Self::new(name.into(), Origin::Reader(Box::new(reader)))
    }

    /// Copies a CSR file instead of mapping it in place: into memory, or into a private temporary
    /// file if it is too large for that. What happens to the file later cannot touch the graph.
    ///
    /// ```
    /// use vizing::{Context, Format, Graph, Input, ReadOptions, read_graph, write_graph};
    ///
    /// let context = Context::default();
    /// let file = tempfile::NamedTempFile::new()?;
    /// write_graph(&Graph::from_edges(&[(1, 2), (2, 3)])?, Format::Csr, file.as_file(), &context)?;
    ///
    /// let input = Input::path(file.path()).without_mapping();
    /// let graph = read_graph(input, &ReadOptions::default(), &context)?;
    /// file.as_file().set_len(0)?;
    /// assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    #[must_use]
    pub fn without_mapping(mut self) -> Self {
        self.may_map = false;
        self
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    fn new(name: String, origin: Origin<'a>) -> Self {
        Self {
            name,
            origin,
            may_map: true,
        }
    }

    pub(crate) fn may_map(&self) -> bool {
        self.may_map
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Path(path) if path.is_dir() => Some(path),
            _ => None,
        }
    }

    /// Its bytes, and the file with its length if they are the whole of a regular file.
    pub(crate) fn into_stream(
        self,
        context: &Context,
    ) -> Result<(Stream<'a>, Option<(File, u64)>)> {
        match self.origin {
            Origin::Path(path) => open_file(File::open(path)?, context),
            Origin::File(file) => open_file(file, context),
            Origin::Reader(reader) => Ok((Metered::stream(reader, None, context), None)),
        }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

fn open_file<'a>(mut file: File, context: &Context) -> Result<(Stream<'a>, Option<(File, u64)>)> {
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        let message = "this is a directory; name a file inside it";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    let is_whole = metadata.is_file() && file.stream_position()? == 0;
    let length = is_whole.then_some(metadata.len());
    let stream = Metered::stream(file.try_clone()?, length, context);
    Ok((stream, length.map(|length| (file, length))))
}

/// Reports the bytes that pass as progress, and notices cancellation.
struct Metered<R> {
    reader: R,
    context: Context,
    done: u64,
    total: Option<u64>,
}

impl<'a, R: Read + Send + 'a> Metered<R> {
    fn stream(reader: R, total: Option<u64>, context: &Context) -> Stream<'a> {
        Stream::new(Self {
            reader,
            context: context.clone(),
            done: 0,
            total,
        })
    }
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.context.check().map_err(io::Error::other)?;
        let count = self.reader.read(buffer)?;
        self.done += count as u64;
        self.context.report(Stage::Read, self.done, self.total);
        Ok(count)
    }
}
