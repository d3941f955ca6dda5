//! Where bytes come from, and peeling off their compression and encoding.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use super::{encoding, gzip, stream::Stream};
use crate::{
    context::{Context, Stage},
    csr::header,
    error::{Error, Result},
    ingest::options::ReadOptions,
};

/// Browsers sometimes compress a `.gz` file again.
const MOST_GZIP_LAYERS: usize = 4;
/// How far to read on after a syntax error, to learn whether corrupt gzip data was its cause.
const CORRUPTION_LOOKAHEAD: u64 = 256 << 20;

/// A file or stream to read, with the name that messages give it.
pub struct Input<'a> {
    name: String,
    source: Source<'a>,
}

enum Source<'a> {
    Path(PathBuf),
    File(File),
    Reader(Box<dyn Read + Send + 'a>),
}

/// An input as plain bytes, in UTF-8 if it is text.
pub(in crate::ingest) struct Opened<'a> {
    pub stream: Stream<'a>,
    /// The file and its length, if the stream is a whole regular file as it lies on disk.
    pub plain_file: Option<(File, u64)>,
    /// The name's extension in lower case, less any `.gz`.
    pub extension: String,
    pub has_byte_order_mark: bool,
    compressed: bool,
}

impl<'a> Input<'a> {
    /// A file, which is opened when it is read.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self {
            name: path.display().to_string(),
            source: Source::Path(path.to_owned()),
        }
    }

    /// An open file, read from where it stands. Unlike a [reader](Self::reader), it can be mapped.
    pub fn file(name: impl Into<String>, file: File) -> Self {
        Self {
            name: name.into(),
            source: Source::File(file),
        }
    }

    /// Any stream of bytes.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        Self {
            name: name.into(),
            source: Source::Reader(Box::new(reader)),
        }
    }

    /// Opens the input for `read`, and puts its name on any error.
    pub(in crate::ingest) fn read_with<T>(
        self,
        options: &ReadOptions,
        context: &Context,
        read: impl FnOnce(&mut Opened<'a>) -> Result<T>,
    ) -> Result<T> {
        let outcome = open(self.source, &self.name, options, context).and_then(|mut opened| {
            let outcome = read(&mut opened);
            if opened.compressed && matches!(outcome, Err(Error::Input { .. })) {
                opened.stream.skip_ahead(CORRUPTION_LOOKAHEAD)?;
            }
            outcome
        });
        outcome.map_err(|error| error.in_file(&self.name))
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

fn open<'a>(
    source: Source<'a>,
    name: &str,
    options: &ReadOptions,
    context: &Context,
) -> Result<Opened<'a>> {
    let (reader, file): (Box<dyn Read + Send + 'a>, _) = match source {
        Source::Path(path) => return open(Source::File(File::open(path)?), name, options, context),
        Source::Reader(reader) => (reader, None),
        Source::File(mut file) => {
            let metadata = file.metadata()?;
            if metadata.is_dir() {
                return Err(Error::input("this is a directory; name a file inside it"));
            }
            let whole = metadata.is_file() && file.stream_position()? == 0;
            (
                Box::new(file.try_clone()?),
                whole.then_some((file, metadata.len())),
            )
        }
    };
    let total = file.as_ref().map(|&(_, length)| length);
    let mut stream = Stream::new(Metered {
        reader,
        context: context.clone(),
        done: 0,
        total,
    });
    let mut layers = 0;
    while layers < MOST_GZIP_LAYERS && stream.peek(2)?.starts_with(&gzip::MAGIC) {
        stream = Stream::new(gzip::Members::new(stream));
        layers += 1;
    }
    let start = stream.peek(64)?;
    let named = options
        .encoding
        .as_deref()
        .filter(|_| !start.starts_with(&header::MAGIC))
        .map(encoding::named)
        .transpose()?;
    let foreign = encoding::utf16_order(start)?.or(named);
    if let Some(encoding) = foreign {
        stream = Stream::new(encoding::ToUtf8::new(stream, encoding));
    }
    let has_byte_order_mark = stream.skip_byte_order_mark()?;

    let name = name.to_ascii_lowercase();
    let extension = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .to_owned();
    let plain_file = file.filter(|_| layers == 0 && foreign.is_none());
    Ok(Opened {
        stream,
        plain_file,
        extension,
        has_byte_order_mark,
        compressed: layers > 0,
    })
}

/// Reports the bytes that pass as progress.
struct Metered<R> {
    reader: R,
    context: Context,
    done: u64,
    total: Option<u64>,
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
