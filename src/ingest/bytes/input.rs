//! Opens an input, decompresses it and converts its encoding.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use super::{
    compression::{self, Compression, Unpacked},
    encoding::{self, TextOptions, ToUtf8},
    stream::Stream,
};
use crate::{
    context::{Context, Stage},
    error::{Error, InputFault, Result},
};

/// Browsers sometimes compress a `.gz` file again.
const MAX_LAYERS: usize = 4;
/// How far to read on after a syntax error, to learn whether corrupt compression was its cause.
const CORRUPTION_LOOKAHEAD: u64 = 256 << 20;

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

/// An input as plain bytes, in UTF-8 if it is text.
pub(crate) struct Opened<'a> {
    pub stream: Stream<'a>,
    /// The file and its length, if the stream is a whole regular file as it lies on disk.
    pub plain_file: Option<(File, u64)>,
    /// Whether the caller lets that file be mapped into memory.
    pub may_map: bool,
    /// The name's extension in lower case, less any that compression adds.
    pub extension: String,
    pub has_byte_order_mark: bool,
    /// The memory that its decoders take.
    pub held_bytes: u64,
    is_compressed: bool,
}

impl<'a> Input<'a> {
    /// A file, which is opened when it is read.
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

    /// Opens the input for `read`, and puts its name on any error. Decoders may take `room` bytes.
    pub(crate) fn open_for<T>(
        self,
        text: TextOptions<'_>,
        room: u64,
        context: &Context,
        read: impl FnOnce(&mut Opened<'a>) -> Result<T>,
    ) -> Result<T> {
        let name = self.name.clone();
        let open_and_read = || {
            let mut opened = self.open(text, room, context)?;
            let outcome = read(&mut opened);
            if opened.is_compressed && matches!(outcome, Err(Error::Input { .. })) {
                opened.stream.skip_ahead(CORRUPTION_LOOKAHEAD)?;
            }
            outcome
        };
        open_and_read().map_err(|error| error.in_file(&name))
    }

    fn open(self, text: TextOptions<'_>, room: u64, context: &Context) -> Result<Opened<'a>> {
        let (mut stream, whole_file) = match self.origin {
            Origin::Path(path) => open_file(File::open(path)?, context)?,
            Origin::File(file) => open_file(file, context)?,
            Origin::Reader(reader) => (Metered::stream(reader, None, context), None),
        };
        let mut layers = 0;
        let mut held_bytes = 0;
        while let Some(compression) = Compression::of(stream.peek(compression::LOOKAHEAD)?) {
            if layers == MAX_LAYERS {
                let detail = " packed many times over";
                return Err(compression.refuse_with_pipe(InputFault::Limit, detail));
            }
            let unpacked = Unpacked::new(compression, stream, room - held_bytes, context)?;
            held_bytes += unpacked.held_bytes();
            stream = Stream::new(unpacked);
            layers += 1;
        }
        let encoding = text.encoding_of(stream.peek(encoding::LOOKAHEAD)?)?;
        if let Some(encoding) = encoding {
            stream = Stream::new(ToUtf8::new(stream, encoding));
        }
        let has_byte_order_mark = stream.skip_byte_order_mark()?;
        Ok(Opened {
            stream,
            plain_file: whole_file.filter(|_| layers == 0 && encoding.is_none()),
            may_map: self.may_map,
            extension: extension(&self.name),
            has_byte_order_mark,
            held_bytes,
            is_compressed: layers > 0,
        })
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// The file's bytes, and the file with its length if they are the whole of a regular file.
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

fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let after_dots = name.split_once('.').map_or("", |(_, rest)| rest);
    let mut parts = after_dots.rsplit('.');
    let extension = parts.find(|part| !Compression::EXTENSIONS.contains(part));
    extension.unwrap_or_default().to_owned()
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
