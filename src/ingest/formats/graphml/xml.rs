//! What GraphML needs of XML: attributes, namespaces, and the parser's faults in our words.

use std::{borrow::Cow, sync::Arc};

use quick_xml::{
    XmlVersion,
    errors::SyntaxError,
    escape::EscapeError,
    events::{BytesStart, Event},
    name::{Namespace, ResolveResult},
};

use crate::{
    error::{Error, InputFault, Result},
    ingest::bytes::cursor::content_lines,
    text::{printable, quoted},
};

/// The most characters of the parser's own message to show; it may quote a whole tag.
const MAX_DETAIL_LEN: usize = 160;

/// The values of the attributes with these names, with references replaced.
pub fn attributes<'t, const N: usize>(
    tag: &'t BytesStart<'_>,
    names: [&str; N],
) -> Result<[Option<Cow<'t, str>>; N]> {
    let mut values = [const { None }; N];
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| explain(error.into()))?;
        let key = attribute.key.into_inner();
        if let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(key)) {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            values[index] = Some(value.map_err(explain)?);
        }
    }
    Ok(values)
}

/// Whether an element is of some extension. GraphML has had several addresses, and may have none.
pub fn is_foreign(namespace: &ResolveResult<'_>, root_namespace: &str) -> bool {
    match namespace {
        ResolveResult::Bound(Namespace(address)) => {
            *address != root_namespace && !address.starts_with("http://graphml.graphdrawing.org/")
        }
        ResolveResult::Unbound | ResolveResult::Unknown(_) => false,
    }
}

pub fn namespace_address<'n>(namespace: &ResolveResult<'n>) -> &'n str {
    match namespace {
        ResolveResult::Bound(Namespace(address)) => address,
        _ => "",
    }
}

pub fn unknown_entity(name: &str) -> Error {
    let message = format!(
        "the entity {} is not expanded; write its text in its place",
        quoted(format!("&{name};").as_bytes())
    );
    Error::refusal(InputFault::Unsupported, message)
}

pub fn explain(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::Io(shared) => match Arc::try_unwrap(shared) {
            Ok(error) => error.into(),
            Err(shared) => std::io::Error::other(shared).into(),
        },
        quick_xml::Error::Encoding(_) => Error::input(
            "this is not UTF-8 text; declare the file's encoding in its first line, or name it with ⟨encoding⟩",
        ),
        quick_xml::Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => unknown_entity(&name),
        quick_xml::Error::Syntax(fault) if fault != SyntaxError::InvalidBangMarkup => Error::input(
            "the markup that starts here is never closed, so the file seems cut off (truncated)",
        ),
        other => {
            let detail: String = other.to_string().chars().take(MAX_DETAIL_LEN).collect();
            Error::input(format!(
                "this is not well-formed XML ({}); correct it",
                printable(&detail)
            ))
        }
    }
}

/// The name of the first element, without its prefix, if `start` opens an XML document.
pub fn root_name(start: &[u8]) -> Option<String> {
    // The encoding does not matter here, and `start` may end within a character.
    let text = String::from_utf8_lossy(start);
    let mut reader = quick_xml::Reader::from_str(&text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_ascii_lowercase());
            }
            Event::Text(text) if is_filler_only(text.as_bytes()) => {}
            Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_) => {}
            _ => return None,
        }
    }
}

fn is_filler_only(text: &[u8]) -> bool {
    content_lines(text).next().is_none()
}
