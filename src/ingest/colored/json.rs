//! Our JSON form, which has its figures on the first line and then an edge a line.

use memchr::memmem;
use serde_json::Value;

use super::batch::{Batch, Outcome, Remark, expected};
use crate::{
    error::{Error, InputFault, Result},
    ingest::foreign::LOOKAHEAD,
    stored::heading::{Heading, parse_hash},
};

const START: &[u8] = br#"{"vertices":"#;
/// How the first line ends, and the last line.
const OPENING: &[u8] = br#""edges":["#;
const CLOSING: &[u8] = b"]}";

/// Refuses our JSON once another program has laid it out anew.
pub fn recognizes(sample: &[u8]) -> Result<bool> {
    let start = &sample[..sample.len().min(LOOKAHEAD)];
    let first_line = start.split(|byte| b"\r\n".contains(byte)).next();
    if first_line.is_some_and(is_first_line) {
        return Ok(true);
    }
    if start.starts_with(b"{") && memmem::find(start, br#""fingerprint""#).is_some() {
        let message = "a coloring in JSON is read only as vizing wrote it, with an edge a line; \
                       make a table of it with `jq -r '.edges[] | [.source, .target, .color] | @csv'`";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    Ok(false)
}

fn is_first_line(text: &[u8]) -> bool {
    text.starts_with(START) && text.ends_with(OPENING)
}

pub fn read_line(batch: &mut Batch, text: &[u8], line: u64) -> Outcome {
    if is_first_line(text) {
        let figures = serde_json::from_slice(&[text, CLOSING].concat()).unwrap_or_default();
        read_figures(batch, &figures, line);
        return Ok(());
    }
    if text == CLOSING {
        return Ok(());
    }
    let object = text.strip_suffix(b",").unwrap_or(text);
    let edge: Value = serde_json::from_slice(object).unwrap_or_default();
    let label = |key: &str| match &edge[key] {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    match (label("source"), label("target"), edge["color"].as_u64()) {
        (Some(u), Some(v), Some(color)) => {
            batch.push_edge([u.as_bytes(), v.as_bytes()], color, line)
        }
        _ => Err(expected("an edge with a whole number as its color", text)),
    }
}

fn read_figures(batch: &mut Batch, figures: &Value, line: u64) {
    let hash = |key: &str| figures[key].as_str().and_then(parse_hash);
    let first_color = figures["first_color"].as_u64().unwrap_or(0);
    let heading = Heading {
        vertices: figures["vertices"].as_u64(),
        max_degree: figures["max_degree"].as_u64(),
        colors: figures["colors"].as_u64(),
        empty_colors: figures["empty_colors"].as_u64().unwrap_or(0),
        first_color: first_color.try_into().unwrap_or(u32::MAX),
        fingerprint: hash("fingerprint"),
        two_spaces: figures["id_spaces"] == 2,
        multigraph: figures["multigraph"] == true,
        directed: figures["directed"] == true,
        ..Heading::of_json()
    };
    batch.remarks.push((line, Remark::Heading(heading)));
    if let Some(checksum) = hash("checksum") {
        batch.remarks.push((line, Remark::Checksum(checksum)));
    }
}
