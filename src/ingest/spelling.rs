//! From the bytes of a label to its meaning: escapes, encodings and numbers saved as floats.

use std::borrow::Cow;

use super::bytes::numbers::whole_float;
use crate::{
    context::Context,
    csr::{Entry, Ids, Label, Name, Numbering},
    error::{Error, Result},
    stored::escape::{unescape, unguard_formula},
    support::memory,
    text::{parse_plain_number, quoted},
};

/// How a file writes its text labels.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Spelling {
    /// As they are, though whole numbers may be saved as floats.
    Literal,
    /// As they are: `1.0` is text.
    Exact,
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
        self.number_with(ids, two_spaces, context, |_, _| {})
    }

    /// The same, where `respell` may give any label another meaning.
    pub fn number_with(
        self,
        ids: Ids,
        two_spaces: bool,
        context: &Context,
        respell: impl Fn(&Entry<'_>, &mut Name<'_>),
    ) -> Result<Numbering> {
        Numbering::discovered(ids, two_spaces, context, |entries, notes| {
            let mut names = resolve(entries, self, notes, context)?;
            for (index, (entry, name)) in entries.iter().zip(&mut names).enumerate() {
                context.check_at(index)?;
                respell(entry, name);
            }
            Ok(names)
        })
    }

    /// The label that `raw` spells.
    pub fn decode(self, raw: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Literal | Self::Exact => to_text(raw),
            Self::Guarded | Self::PerhapsGuarded => to_text(unguard_formula(raw)),
            Self::Escaped => match unescape(raw) {
                Cow::Borrowed(bytes) => to_text(bytes),
                Cow::Owned(bytes) => to_text(&bytes).into_owned().into(),
            },
        }
    }

    /// The vertex that `raw` spells, by a way to `find` labels.
    #[inline(always)]
    pub fn find(self, raw: &[u8], find: impl Fn(Label<'_>) -> Option<u32>) -> Option<u32> {
        if let Some(number) = parse_plain_number(raw) {
            return find(Label::Number(number));
        }
        find(Label::parse(&self.decode(raw))).or_else(|| find(Label::Number(whole_float(raw)?)))
    }

    /// Our own files spell numbers plainly.
    fn may_have_floats(self) -> bool {
        matches!(self, Self::Literal | Self::PerhapsGuarded)
    }
}

/// Bytes that are not UTF-8 are read as Windows-1252.
fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
        }
    }
}

fn texts<'e, 'a>(entries: &'e [Entry<'a>]) -> impl Iterator<Item = &'a [u8]> + Clone + 'e {
    entries.iter().filter_map(|entry| match *entry {
        Entry::Text(text) => Some(text),
        Entry::Number(_) => None,
    })
}

/// The label that each interned entry spells.
fn resolve<'a>(
    entries: &[Entry<'a>],
    spelling: Spelling,
    notes: &mut Vec<String>,
    context: &Context,
) -> Result<Vec<Name<'a>>> {
    let are_floats = spelling.may_have_floats() && are_all_floats(entries, notes)?;
    let mut is_latin1_noted = false;
    let mut names = memory::with_capacity(entries.len())?;
    for (index, entry) in entries.iter().enumerate() {
        context.check_at(index)?;
        let raw = match *entry {
            Entry::Text(raw) if !are_floats => raw,
            Entry::Text(raw) => {
                names.push(Name::Number(whole_float(raw).unwrap_or_default()));
                continue;
            }
            Entry::Number(number) => {
                names.push(Name::Number(number));
                continue;
            }
        };
        if raw.contains(&0) {
            let message = format!(
                "the label {} holds a NUL byte, so the file is damaged",
                quoted(raw)
            );
            return Err(Error::input(message));
        }
        let text = spelling.decode(raw);
        // UTF-8 is borrowed, unless it has escapes.
        if !is_latin1_noted && matches!(text, Cow::Owned(_)) && str::from_utf8(raw).is_err() {
            is_latin1_noted = true;
            notes.push(format!(
                "labels that are not UTF-8, such as {}, were read as Latin-1; name another code page with ⟨encoding⟩",
                quoted(text.as_bytes())
            ));
        }
        names.push(match Label::parse(&text) {
            Label::Number(number) => Name::Number(number),
            Label::Text(_) => Name::Text(text),
        });
    }
    Ok(names)
}

/// Whether the texts are whole numbers saved as floats. Beside `1.5`, `1.0` is a name.
fn are_all_floats(entries: &[Entry<'_>], notes: &mut Vec<String>) -> Result<bool> {
    let mut others = texts(entries).filter(|text| whole_float(text).is_none());
    let Some(other) = others.clone().next() else {
        let is_inexact = |text: &&[u8]| whole_float(text) > Some(1 << f64::MANTISSA_DIGITS);
        if let Some(text) = texts(entries).find(is_inexact) {
            let text = quoted(text);
            notes.push(format!("{text} is too large for a float to hold exactly, so distinct ids may have been merged"));
        }
        return Ok(true);
    };
    let other = quoted(other);
    let are_mostly_floats = texts(entries).count() > 2 * others.clone().count();
    if are_mostly_floats && others.all(|text| text.eq_ignore_ascii_case(b"nan")) {
        let message =
            format!("an id is missing: {other} stands among ids saved as floats; remove that row");
        return Err(Error::input(message));
    }
    if are_mostly_floats {
        notes.push(format!(
            "{other} is no whole number, so labels such as `1.0` are text too, and differ from `1`"
        ));
    }
    Ok(false)
}
