//! Opens an input: takes off layers of compression and archives, and converts its encoding.

use std::{fs::File, io};

use super::{
    bytes::{
        compression::{self, Compression, Unpacked},
        encoding::{self, TextOptions, ToUtf8},
        input::Input,
        seekable::Seekable,
        stream::Stream,
    },
    containers::{self, Content, Opening, Typed, transcript::Transcript},
    options::{Column, ReadOptions},
};
use crate::{
    context::Context,
    csr::header,
    error::{Error, InputFault, Result},
    format::Format,
    stored::heading::Heading,
};

/// Browsers sometimes compress a `.gz` file again.
const MAX_LAYERS: usize = 4;
/// How far to read on after a syntax error, to learn whether corrupt compression was its cause.
const CORRUPTION_LOOKAHEAD: u64 = 256 << 20;
/// zstd and xz keep to this window unless they are asked for more. It is allowed in any budget.
const USUAL_WINDOW: u64 = 8 << 20;
/// What a decoder must leave of a budget.
const MIN_ROOM_FOR_EDGES: u64 = 8 << 20;

pub struct Opened<'a> {
    /// The plain bytes, in UTF-8 if they are text. For a table in a container, its transcript.
    pub stream: Stream<'a>,
    pub typed: Option<Typed>,
    /// The caller's options, less those that opening has used, and with what the file declares.
    pub options: ReadOptions,
    pub notes: Vec<String>,
    /// The file and its length, if the stream is a whole regular file as it lies on disk.
    pub plain_file: Option<(File, u64)>,
    /// Whether the caller lets that file be mapped into memory.
    pub may_map: bool,
    /// The name's extension in lower case, less any that compression adds.
    pub extension: String,
    pub has_byte_order_mark: bool,
    /// The memory that its decoders take.
    pub held_bytes: u64,
    layers: usize,
}

impl<'a> Input<'a> {
    /// Opens the input for `read`, and puts its name on any error.
    pub(crate) fn read_with<T>(
        self,
        options: &ReadOptions,
        context: &Context,
        read: impl FnOnce(&mut Opened<'a>) -> Result<T>,
    ) -> Result<T> {
        let name = self.name().to_owned();
        let open_and_read = || {
            let mut opened = Opened::new(self, options, context)?;
            let outcome = read(&mut opened);
            let is_packed_text = opened.layers > 0 && opened.typed.is_none();
            if is_packed_text && matches!(outcome, Err(Error::Input { .. })) {
                opened.stream.skip_ahead(CORRUPTION_LOOKAHEAD)?;
            }
            outcome
        };
        open_and_read().map_err(|error| error.in_file(&name))
    }
}

impl<'a> Opened<'a> {
    fn new(input: Input<'a>, options: &ReadOptions, context: &Context) -> Result<Self> {
        let mut opening = Opening {
            options: options.clone(),
            notes: Vec::new(),
            context,
        };
        let mut opened = Self {
            stream: Stream::new(io::empty()),
            typed: None,
            options: ReadOptions::default(),
            notes: Vec::new(),
            plain_file: None,
            may_map: input.may_map(),
            extension: extension(input.name()),
            has_byte_order_mark: false,
            held_bytes: 0,
            layers: 0,
        };
        if let Some(content) = containers::in_folder(input.folder(), &mut opening)? {
            opened.take(content, &mut opening);
        } else {
            (opened.stream, opened.plain_file) = input.into_stream(context)?;
            while opening.options.container.is_none() && opened.unwrap_layer(&mut opening)? {}
        }
        opened.options = opening.options;
        opened.notes = opening.notes;
        if opened.options.container.is_none() {
            opened.convert_encoding()?;
        }
        opened.adapt_options()?;
        Ok(opened)
    }

    /// The heading and checksum of a container that vizing wrote.
    pub fn heading(&self) -> Option<(Heading, Option<u64>)> {
        match &self.typed {
            Some(Typed::Table(table)) => table.heading(),
            _ => None,
        }
    }

    /// Returns whether there was one.
    fn unwrap_layer(&mut self, opening: &mut Opening<'_>) -> Result<bool> {
        let start = self
            .stream
            .peek(compression::LOOKAHEAD.max(containers::LOOKAHEAD))?;
        if let Some(compression) = Compression::of(start) {
            if self.layers >= MAX_LAYERS {
                return Err(
                    compression.refuse_with_pipe(InputFault::Limit, " packed many times over")
                );
            }
            let packed = std::mem::replace(&mut self.stream, Stream::new(io::empty()));
            let room = room_for_decoders(&opening.options) - self.held_bytes;
            let unpacked = Unpacked::new(compression, packed, room, opening.context)?;
            self.held_bytes += unpacked.held_bytes();
            self.stream = Stream::new(unpacked);
            self.plain_file = None;
        } else if let Some(open) = containers::opener(start) {
            if self.layers > MAX_LAYERS {
                let message = "these are archives within archives; unpack them first";
                return Err(Error::refusal(InputFault::Limit, message));
            }
            let file = match self.plain_file.take() {
                Some((file, _)) => Seekable::of_file(file)?,
                None => Seekable::copy_of(&mut self.stream, &opening.options.budget().temp_dir)?,
            };
            self.held_bytes = 0;
            self.take(open(file, opening)?, opening);
        } else {
            return Ok(false);
        }
        self.layers += 1;
        Ok(true)
    }

    fn take(&mut self, content: Content, opening: &mut Opening<'_>) {
        self.extension.clear();
        match content {
            Content::Member { name, stream } => {
                self.extension = extension(&name);
                self.stream = stream;
            }
            Content::Sheet(format, transcript) => {
                opening.options.container = Some(format);
                self.stream = Stream::new(io::Cursor::new(transcript));
            }
            Content::Typed(format, typed) => {
                opening.options.container = Some(format);
                self.stream = match &typed {
                    Typed::Table(table) => Stream::new(Transcript::new(table, opening.context)),
                    _ => Stream::new(io::empty()),
                };
                self.typed = Some(typed);
            }
        }
    }

    fn convert_encoding(&mut self) -> Result<()> {
        let text = TextOptions {
            encoding: self.options.encoding.as_deref(),
            binary_magic: &header::MAGIC,
        };
        if let Some(encoding) = text.encoding_of(self.stream.peek(encoding::LOOKAHEAD)?)? {
            let encoded = std::mem::replace(&mut self.stream, Stream::new(io::empty()));
            self.stream = Stream::new(ToUtf8::new(encoded, encoding));
            self.plain_file = None;
        }
        self.has_byte_order_mark = self.stream.skip_byte_order_mark()?;
        Ok(())
    }

    fn adapt_options(&mut self) -> Result<()> {
        let heading = self.heading();
        let options = &mut self.options;
        if let Some(format) = options.format.take_if(|format| format.is_container())
            && options.container != Some(format)
        {
            let message = format!("this is no {format} file; leave out ⟨format⟩");
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        if options.container == Some(Format::Npy) && options.counts_by_value() {
            options.count = Some(Column::VALUE);
        }
        if let Some((heading, _)) = heading {
            heading.require_known_version(1)?;
            options.multigraph |= heading.multigraph;
            options.directed |= heading.directed;
            options.bipartite |= heading.two_spaces;
            options.no_bipartite |= !options.bipartite;
        }
        Ok(())
    }
}

fn room_for_decoders(options: &ReadOptions) -> u64 {
    if options.memory.is_none() {
        return u64::MAX;
    }
    let room = options.budget().room().saturating_sub(MIN_ROOM_FOR_EDGES);
    room.max(USUAL_WINDOW)
}

fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let after_dots = name.split_once('.').map_or("", |(_, rest)| rest);
    let mut parts = after_dots.rsplit('.');
    let extension = parts.find(|part| !Compression::EXTENSIONS.contains(part));
    extension.unwrap_or_default().to_owned()
}
