//! Transcoding UTF-16, as Windows tools save text, and encodings that the user or the file names.
//! All other text is parsed as bytes.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use super::stream::Stream;
use crate::{
    error::{Error, InputFault, Result},
    text::quoted,
};

/// How much of a file's start [`TextOptions::encoding_of`] wants to see.
pub const LOOKAHEAD: usize = 256;
/// How many bytes show whether text without a byte-order mark is UTF-16.
const UTF16_SAMPLE: usize = 64;

/// What the caller knows about an input's text.
#[derive(Clone, Copy)]
pub struct TextOptions<'a> {
    /// The encoding's name in the WHATWG standard.
    pub encoding: Option<&'a str>,
    /// An input that starts with this is no text, whatever encoding is named.
    pub binary_magic: &'a [u8],
}

impl TextOptions<'_> {
    /// The encoding from which an input with this start must be transcoded, if any.
    pub fn encoding_of(self, start: &[u8]) -> Result<Option<&'static Encoding>> {
        if start.starts_with(self.binary_magic) {
            return Ok(None);
        }
        let named = self.encoding.map(named).transpose()?;
        match utf16_order(&start[..start.len().min(UTF16_SAMPLE)])?.or(named) {
            Some(encoding) => Ok(Some(encoding)),
            None => declared_by_xml(start),
        }
    }
}

fn named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::Options(format!(
            "⟨encoding⟩ {} is unknown; try latin1, cp1251, gbk or shift_jis",
            quoted(label.as_bytes())
        ))
    })
}

/// The encoding in `<?xml version="1.0" encoding="…"?>`, unless the bytes can be read as they are.
fn declared_by_xml(start: &[u8]) -> Result<Option<&'static Encoding>> {
    let Some(label) = xml_encoding_label(start) else {
        return Ok(None);
    };
    // Python spells `latin-1`, which the standard knows only without its hyphen.
    let solid: Vec<u8> = label.iter().copied().filter(|&byte| byte != b'-').collect();
    let known = Encoding::for_label_no_replacement(label)
        .or_else(|| Encoding::for_label_no_replacement(&solid));
    let Some(encoding) = known else {
        let message = format!(
            "the declared encoding {} is unknown; name the right one with ⟨encoding⟩",
            quoted(label)
        );
        return Err(Error::refusal(InputFault::Unsupported, message).on_line(1));
    };
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    let is_read_as_it_is = [UTF_8, UTF_16LE, UTF_16BE].contains(&encoding);
    Ok((!is_read_as_it_is).then_some(encoding))
}

fn xml_encoding_label(start: &[u8]) -> Option<&[u8]> {
    let rest = start.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &rest[..memmem::find(rest, b"?>")?];
    let from_key = &declaration[memmem::find(declaration, b"encoding")?..];
    from_key.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)
}

/// The byte order, if `start` opens UTF-16 text: by its mark, or by a zero in every other byte.
fn utf16_order(start: &[u8]) -> Result<Option<&'static Encoding>> {
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            let message =
                "this is UTF-32 text; convert it first: `iconv -f UTF-32 -t UTF-8 FILE | vizing …`";
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if is_mostly_ascii(start, u16::from_le_bytes) => Some(UTF_16LE),
        _ if is_mostly_ascii(start, u16::from_be_bytes) => Some(UTF_16BE),
        _ => None,
    })
}

/// Whether there are a few 16-bit units, and three in four of them are ordinary ASCII.
fn is_mostly_ascii(bytes: &[u8], unit_of: fn([u8; 2]) -> u16) -> bool {
    let (units, _) = bytes.as_chunks::<2>();
    let is_ascii = |unit: &&[u8; 2]| {
        let byte = u8::try_from(unit_of(**unit));
        matches!(byte, Ok(b' '..=b'~' | b'\t' | b'\n' | b'\r'))
    };
    units.len() >= 3 && units.iter().filter(is_ascii).count() * 4 >= units.len() * 3
}

pub struct ToUtf8<'a> {
    stream: Stream<'a>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<Vec<u8>>,
}

impl<'a> ToUtf8<'a> {
    pub fn new(stream: Stream<'a>, encoding: &'static Encoding) -> Self {
        Self {
            stream,
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            decoded: io::Cursor::default(),
        }
    }
}

impl Read for ToUtf8<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let encoded = self.stream.fill_buf()?;
            let is_last = encoded.is_empty();
            let decoded = self.decoded.get_mut();
            // No byte becomes more than three, and the decoder may hold a few from before.
            decoded.resize(3 * encoded.len() + 16, 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(encoded, decoded, is_last);
            if let DecoderResult::Malformed(..) = result {
                let message = format!(
                    "this is not valid {} text: it is cut off, damaged or in another encoding",
                    decoder.encoding().name()
                );
                return Err(io::Error::other(Error::input(message)));
            }
            decoded.truncate(written);
            self.decoded.set_position(0);
            self.stream.consume(read);
            if is_last {
                self.decoder = None;
            }
        }
        self.decoded.read(buffer)
    }
}
