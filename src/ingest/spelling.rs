//! From the bytes of a label to its meaning: escapes, encodings and numbers saved as floats.

use std::borrow::Cow;

use super::bytes::numbers::whole_float;
use crate::{
    context::Context,
    csr::{Entry, Ids, Label, Name, Numbering},
    error::{Error, Result},
    stored::escape::{unescape, unguard_formula},
    text::quoted,
};

/// How a file writes its text labels.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Spelling {
    Literal,
    /// With this crate's backslash escapes.
    Escaped,
    /// With an apostrophe before whatever a spreadsheet would run.
    Guarded,
    /// The same in a graph file, which another program may have written.
    PerhapsGuarded,
}

impl Spelling {
    /// One vertex for each distinct label that `ids` spell.
    pub fn number(self, ids: Ids, two_spaces: bool, context: &Context) -> Result<Numbering> {
        Numbering::discovered(ids, two_spaces, context, |entries, notes| {
            resolve(entries, self, notes)
        })
    }

    /// The label that `raw` spells. Bytes that are not UTF-8 are read as Windows-1252.
    pub fn decode(self, raw: &[u8]) -> Cow<'_, str> {
        fn to_text(bytes: &[u8]) -> Cow<'_, str> {
            str::from_utf8(bytes).map_or_else(
                |_| {
                    encoding_rs::WINDOWS_1252
                        .decode_without_bom_handling(bytes)
                        .0
                },
                Cow::from,
            )
        }
        match self {
            Self::Literal => to_text(raw),
            Self::Guarded | Self::PerhapsGuarded => to_text(unguard_formula(raw)),
            Self::Escaped => match unescape(raw) {
                Cow::Borrowed(bytes) => to_text(bytes),
                Cow::Owned(bytes) => to_text(&bytes).into_owned().into(),
            },
        }
    }
}

/// The label that each interned entry spells.
fn resolve<'a>(
    entries: &[Entry<'a>],
    spelling: Spelling,
    notes: &mut Vec<String>,
) -> Result<Vec<Name<'a>>> {
    let texts = || {
        entries.iter().filter_map(|entry| {
            if let Entry::Text(text) = entry {
                Some(*text)
            } else {
                None
            }
        })
    };
    if let Some(text) = texts().find(|text| text.contains(&0)) {
        return Err(Error::input(format!(
            "the label {} holds a NUL byte, so the file is damaged",
            quoted(text)
        )));
    }
    if let Some(text) = texts().find(|text| str::from_utf8(text).is_err()) {
        let text = quoted(spelling.decode(text).as_bytes());
        notes.push(format!(
            "labels that are not UTF-8, such as {text}, were read as Latin-1; name another code page with ⟨encoding⟩"
        ));
    }
    // Our own files spell numbers plainly.
    let is_foreign = matches!(spelling, Spelling::Literal | Spelling::PerhapsGuarded);
    // `1.0` is a number only if no label is real text: beside `1.5` it is a name.
    let floats = is_foreign && texts().all(|text| whole_float(text).is_some());
    if floats
        && let Some(text) = texts().find(|text| whole_float(text) > Some(1 << f64::MANTISSA_DIGITS))
    {
        let text = quoted(text);
        notes.push(format!(
            "{text} is too large for a float to hold exactly, so distinct ids may have been merged"
        ));
    }
    let others = || texts().filter(|text| whole_float(text).is_none());
    if let Some(other) = others()
        .next()
        .filter(|_| is_foreign && texts().count() > 2 * others().count())
    {
        if others().all(|text| text.eq_ignore_ascii_case(b"nan")) {
            return Err(Error::input(format!(
                "an id is missing: {} stands among ids saved as floats; remove that row",
                quoted(other)
            )));
        }
        notes.push(format!(
            "{} is no whole number, so labels such as `1.0` are text too, and differ from `1`",
            quoted(other)
        ));
    }
    let name = |entry: &Entry<'a>| match *entry {
        Entry::Number(number) => Name::Number(number),
        Entry::Text(text) if floats => Name::Number(whole_float(text).unwrap_or_default()),
        Entry::Text(raw) => {
            let text = spelling.decode(raw);
            if let Label::Number(number) = Label::parse(&text) {
                Name::Number(number)
            } else {
                Name::Text(text)
            }
        }
    };
    Ok(entries.iter().map(name).collect())
}
