//! The names that GraphML, GML and Pajek give their nodes beside the ids.
//!
//! Names make the better labels, but nothing keeps two nodes from sharing one.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use crate::{
    context::Context,
    csr::{Label, MAX_LABEL_BYTES, Name},
    error::Result,
    ingest::{notes::Notes, spelling::Spelling},
    support::memory,
    text::quoted,
};

/// Roughly what a set takes for each of its members.
const BYTES_PER_NAME_SEEN: u64 = 40;

/// Why names cannot serve as labels.
pub struct Unfit {
    /// The place of the first node at fault.
    pub index: usize,
    reason: String,
}

impl Unfit {
    pub fn missing_name(index: usize) -> Self {
        let reason = "some nodes have no name".to_owned();
        Self { index, reason }
    }

    pub fn tell(&self, line: u64, notes: &mut Notes<'_>) {
        let message = format!("{}, so the vertices are labelled by their ids", self.reason);
        notes.assume(line, message);
    }
}

/// Why the names do not tell all the nodes apart, if they do not. A missing name is empty.
pub fn find_unfit<'a>(
    names: impl ExactSizeIterator<Item = &'a str>,
    context: &Context,
) -> Result<Option<Unfit>> {
    let needed = names.len() as u64 * BYTES_PER_NAME_SEEN;
    memory::require("comparing the nodes' names", needed, None)?;
    let mut seen = HashSet::with_capacity_and_hasher(names.len(), RandomState::default());
    for (index, name) in names.enumerate() {
        context.check_at(index)?;
        let reason = if name.is_empty() {
            return Ok(Some(Unfit::missing_name(index)));
        } else if name.len() > MAX_LABEL_BYTES || name.contains('\0') {
            format!("the name {} cannot be a label", quoted(name.as_bytes()))
        } else if !seen.insert(name) {
            format!("two nodes have the name {}", quoted(name.as_bytes()))
        } else {
            continue;
        };
        return Ok(Some(Unfit { index, reason }));
    }
    Ok(None)
}

/// The label that is spelled exactly so: `1.0` stays apart from `1`.
pub fn exact_label(text: String) -> Name<'static> {
    match Label::parse(&text) {
        Label::Number(number) => Name::Number(number),
        Label::Text(_) => Name::Text(text.into()),
    }
}

/// Decodes the names and ids of a format that declares no encoding.
#[derive(Default)]
pub struct NameDecoder {
    /// The first text that was not UTF-8, with its line.
    legacy: Option<(u64, String)>,
}

impl NameDecoder {
    /// The text, with references such as `&#233;` and `&uuml;` replaced. Any other `&` is itself.
    pub fn decode(&mut self, raw: &[u8], line: u64) -> String {
        let text = Spelling::Literal.decode(raw);
        if self.legacy.is_none() && text.as_bytes() != raw {
            self.legacy = Some((line, quoted(text.as_bytes())));
        }
        let mut pieces = text.split('&');
        let mut decoded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (character, rest) = leading_reference(piece).unwrap_or(('&', piece));
            decoded.push(character);
            decoded.push_str(rest);
        }
        decoded
    }

    pub fn tell(&self, notes: &mut Notes<'_>) {
        if let Some((line, text)) = &self.legacy {
            let message = format!(
                "names that are not UTF-8, such as {text}, were read as Latin-1; name another code page with ⟨encoding⟩"
            );
            notes.assume(*line, message);
        }
    }
}

/// The character that the text after an `&` starts by naming, and the rest of it.
fn leading_reference(text: &str) -> Option<(char, &str)> {
    let (name, rest) = text.split_once(';')?;
    let of_html = || {
        let decoded = html_escape::decode_html_entities(&format!("&{name};")).into_owned();
        decoded.parse().ok()
    };
    Some((referenced_character(name).or_else(of_html)?, rest))
}

/// What `&name;` stands for, if it is a character reference or one of XML's five entities.
pub fn referenced_character(name: &str) -> Option<char> {
    let code = match name {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => name.strip_prefix('#')?.parse(),
        },
    };
    char::from_u32(code.ok()?)
}
