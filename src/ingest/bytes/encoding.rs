//! Transcoding UTF-16, as Windows tools save text, and encodings that the user names.
//! All other text is parsed as bytes.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::stream::Stream;
use crate::{
    error::{Error, Result},
    text::quoted,
};

pub fn named(label: &str) -> Result<&'static Encoding> {
    let unknown = || {
        Error::Options(format!(
            "⟨encoding⟩ {} is unknown; try latin1, cp1251, gbk or shift_jis",
            quoted(label.as_bytes())
        ))
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
}

/// The byte order, if `start` opens UTF-16 text: by its mark, or by a zero in every other byte.
pub fn utf16_order(start: &[u8]) -> Result<Option<&'static Encoding>> {
    let mostly_ascii_at = |low: usize| {
        let units = start.chunks_exact(2);
        let is_ascii = |unit: &&[u8]| {
            unit[1 - low] == 0 && matches!(unit[low], b' '..=b'~' | b'\t' | b'\n' | b'\r')
        };
        units.len() >= 3 && units.clone().filter(is_ascii).count() * 4 >= units.len() * 3
    };
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::input(
                "this is UTF-32 text; convert it first: `iconv -f UTF-32 -t UTF-8 FILE | vizing …`",
            ));
        }
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly_ascii_at(0) => Some(UTF_16LE),
        _ if mostly_ascii_at(1) => Some(UTF_16BE),
        _ => None,
    })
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
            let wide = self.stream.fill_buf()?;
            let last = wide.is_empty();
            let narrow = self.decoded.get_mut();
            narrow.resize(3 * wide.len() + 16, 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(wide, narrow, last);
            if let DecoderResult::Malformed(..) = result {
                let message = format!(
                    "this is not valid {} text: it is cut off, damaged or in another encoding",
                    decoder.encoding().name()
                );
                return Err(io::Error::other(Error::input(message)));
            }
            narrow.truncate(written);
            self.decoded.set_position(0);
            self.stream.consume(read);
            if last {
                self.decoder = None;
            }
        }
        self.decoded.read(buffer)
    }
}
