//! A table in many Parquet files, as Spark, Hive, Dask and pyarrow write it.

use std::{
    fs::{self, File},
    io::Read,
    path::Path,
};

use super::{MAGIC, Part, Place, of_parts};
use crate::{
    error::{Error, InputFault, Result},
    ingest::containers::{Content, Opening},
    text::quoted,
};

/// Deeper folders can only come from a link that leads back.
const MAX_DEPTH: usize = 16;
/// How Hive writes a partition whose value is null.
const NULL_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

/// `None` if the folder is no such table.
pub fn open(folder: &Path, opening: &mut Opening<'_>) -> Result<Option<Content>> {
    if folder.join("_delta_log").exists() {
        let message =
            "this Delta Lake table may keep deleted rows in its parts; save it as plain Parquet";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    let mut parts = Vec::new();
    let mut strangers = Vec::new();
    collect(folder, &[], &mut parts, &mut strangers)?;
    if parts.is_empty() {
        return Ok(None);
    }
    if let Some(name) = strangers.first() {
        let message = format!(
            "{} in this folder is no part of a Parquet table; move it away, or name one file",
            quoted(name.as_bytes())
        );
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    if parts.len() > 1 {
        opening
            .notes
            .push(format!("read {} Parquet files as one table", parts.len()));
    }
    of_parts(parts, opening).map(Some)
}

/// In the order of the names. Those that start with `_` or `.` are markers and checksums.
fn collect(
    folder: &Path,
    partitions: &[(String, String)],
    parts: &mut Vec<Part>,
    strangers: &mut Vec<String>,
) -> Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<std::io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(['_', '.']) && !name.contains('=') {
            continue;
        }
        match name.split_once('=') {
            Some((key, value)) if path.is_dir() && partitions.len() < MAX_DEPTH => {
                let partition = (decoded(key), decoded(value));
                collect(
                    &path,
                    &[partitions, &[partition]].concat(),
                    parts,
                    strangers,
                )?;
            }
            _ if path.is_file() && starts_as_parquet(&path)? => parts.push(Part {
                place: Place::Path(path),
                partitions: partitions.to_vec(),
            }),
            _ => strangers.push(name),
        }
    }
    Ok(())
}

fn starts_as_parquet(path: &Path) -> Result<bool> {
    let mut start = Vec::new();
    File::open(path)?
        .take(MAGIC.len() as u64)
        .read_to_end(&mut start)?;
    Ok(start == MAGIC)
}

/// With escapes such as `%20` replaced.
fn decoded(text: &str) -> String {
    if text == NULL_VALUE {
        return String::new();
    }
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escape = piece
            .get(..2)
            .and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escape.unwrap_or(b'%'));
        let rest = if escape.is_some() { &piece[2..] } else { piece };
        bytes.extend_from_slice(rest.as_bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
