//! Recognizes files that we cannot read, so that the error can say what they are.

use memchr::memmem;

use super::bytes::cursor::{Cursor, content_lines, is_any_of};
use crate::{
    error::{Error, InputFault, Result},
    stored::binary::BINARY_MAGIC,
};

/// How much of a file's start [`refuse_binary`] wants to see.
pub const LOOKAHEAD: usize = 1 << 12;
/// How many lines [`refuse_text`] looks at.
const OPENING_LINES: usize = 8;

const TAR_MAGIC_OFFSET: usize = 257;

/// Magic numbers, and what to say about a file that starts with one.
const OTHER_BINARIES: &[(&[u8], &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old or encrypted spreadsheet; save it as xlsx or CSV",
    ),
    (
        b"PAR1\x15",
        "this is a Parquet file, and this build lacks the feature `parquet`",
    ),
    (
        b"ARROW1\0\0",
        "this is an Arrow or Feather file; save the table as Parquet",
    ),
    (b"PK\x05\x06", "this is an empty zip archive"),
    (
        b"bplist0",
        "this is an Apple property list, not a graph; download the real file again",
    ),
    (b"%PDF-", "this is a PDF document, not a graph"),
    (
        &BINARY_MAGIC,
        "this is a binary coloring, not a graph; `vizing verify` and `vizing export` read it",
    ),
];

const MARKUP_OPENINGS: &[&str] = &[
    "<?xml", "<!", "<html", "<head", "<body", "<gexf", "<svg", "<error>", "<h1>",
];
const SERVER_ERROR_OPENINGS: &[&str] = &["404: not found", "404 not found", "403 forbidden"];
/// These count only as a file's whole text.
const SERVER_ERRORS: &[&str] = &[
    "not found",
    "access denied",
    "internal server error",
    "bad gateway",
    "too many requests",
];

const DOT_COMMAND: &str =
    r#"gvpr 'BEGIN { print("source\ttarget") } E { print(tail.name, "\t", head.name) }' FILE"#;
/// Python expressions for the rows of a table of edges, from the open file `f`.
const GEXF_EDGES: &str = "[('source', 'target')] + \
    [(e.get('source'), e.get('target')) for e in X.parse(f).iterfind('.//{*}edge')]";
const JSON_OBJECTS: &str = "[('source', 'target')] + [(o['source'], o['target']) \
    for s in [[]] for _ in [json.load(f, object_hook=s.append)] for o in s if 'target' in o]";
const JSON_LINES: &str = "[row for t in [list(map(json.loads, f))] \
    for row in [t[0], *(map(o.get, t[0]) for o in t)]]";
const JSON_RECORDS: &str =
    "[row for t in [json.load(f)] for row in [t[0], *(map(o.get, t[0]) for o in t)]]";
const JSON_COLUMNS: &str = "zip(*([k, *(c.values() if type(c) is dict else c)] \
    for k, c in json.load(f).items()))";
const JSON_ROWS: &str = "[row for t in [json.load(f)] \
    for row in (zip(*t) if len(t) == 2 and len(t[0]) > 3 else t)]";
const JSON_LISTS: &str =
    "[('source', 'target')] + [(u, v) for u, near in json.load(f).items() for v in near]";

pub fn refuse_binary(start: &[u8]) -> Result<()> {
    if let Some(message) = describe_binary(start) {
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    // Our own binary files start with this byte, as do many others.
    if start.contains(&0) || start.starts_with(b"\x89") {
        return Err(Error::input(
            "this is binary data in no known graph format, or a CSR file whose start is damaged",
        ));
    }
    if start.len() < LOOKAHEAD && start.trim_ascii().is_empty() {
        return Err(Error::input(
            "the input is empty; check the command or download that made it",
        ));
    }
    Ok(())
}

pub fn refuse_text(sample: &[u8]) -> Result<()> {
    match describe_text(sample) {
        Some(message) => Err(Error::refusal(InputFault::Unsupported, message)),
        None => Ok(()),
    }
}

fn describe_binary(start: &[u8]) -> Option<String> {
    if let Some((kind, command)) = archive(start) {
        return Some(format!(
            "this is {kind}; unpack it in a pipe: `{command} | vizing …`"
        ));
    }
    let (_, message) = OTHER_BINARIES
        .iter()
        .find(|(magic, _)| start.starts_with(magic))?;
    Some((*message).to_owned())
}

/// The kind of archive, and the command that unpacks it.
fn archive(start: &[u8]) -> Option<(&'static str, &'static str)> {
    let tar_magic = start.get(TAR_MAGIC_OFFSET..).unwrap_or_default();
    if start.starts_with(b"PK\x03\x04") {
        Some(("a zip archive", "unzip -p FILE MEMBER"))
    } else if tar_magic.starts_with(b"ustar\0") || tar_magic.starts_with(b"ustar  \0") {
        Some(("a tar archive", "tar -xOf FILE MEMBER"))
    } else if start.starts_with(b"\x04\x22\x4d\x18") {
        Some(("lz4 data", "lz4 -dc FILE"))
    } else if start.starts_with(b"7z\xbc\xaf\x27\x1c") {
        Some(("a 7z archive", "7z x -so FILE MEMBER"))
    } else if start.starts_with(b"\x1f\x9d") {
        Some(("compress (.Z) data", "gzip -dc FILE"))
    } else {
        None
    }
}

fn describe_text(sample: &[u8]) -> Option<String> {
    let opening = &Opening::of(sample);
    let is_server_error =
        opening.starts_with_any(SERVER_ERROR_OPENINGS) || is_any_of(&opening.text, SERVER_ERRORS);
    if opening.starts_with_any(&["version https://git-lfs"]) {
        Some("this is a Git LFS pointer, not the data; fetch that with `git lfs pull`".to_owned())
    } else if opening.starts_with_any(MARKUP_OPENINGS) {
        Some(describe_markup(opening))
    } else if is_server_error {
        Some(
            "this is a web server's error message, not a graph; download the file again".to_owned(),
        )
    } else if opening.is_json() {
        Some(other_graph_format(
            "JSON",
            &python("json", json_edges(sample)),
        ))
    } else if opening.is_dot() {
        Some(other_graph_format("Graphviz DOT", DOT_COMMAND))
    } else {
        None
    }
}

fn describe_markup(opening: &Opening) -> String {
    if opening.holds("<gexf") {
        other_graph_format("GEXF", &python("xml.etree.ElementTree as X", GEXF_EDGES))
    } else if opening.holds("html") || opening.holds("<body") || opening.holds("<h1>") {
        "this is an HTML page, not a graph; download the raw file instead".to_owned()
    } else {
        "this is XML, not a graph file that vizing reads; write the graph as an edge list"
            .to_owned()
    }
}

fn other_graph_format(name: &str, command: &str) -> String {
    format!(
        "this is {name}, which vizing does not read; list its edges in a pipe: `{command} | vizing …`"
    )
}

/// A command that prints `rows` as CSV, with nothing but Python's own `module`.
fn python(module: &str, rows: &str) -> String {
    format!(
        "python3 -c \"import csv, sys, {module}; f = open(sys.argv[1], 'rb'); \
         csv.writer(sys.stdout).writerows({rows})\" FILE"
    )
}

/// NetworkX, D3 and Cytoscape write an object with a `source` and a `target` for each edge, and
/// pandas a table by its columns, as records, or with one of those on each line.
fn json_edges(sample: &[u8]) -> &'static str {
    let mut packed = sample.to_vec();
    packed.retain(|byte| !byte.is_ascii_whitespace());
    let holds = |text: &str| memmem::find(&packed, text.as_bytes()).is_some();
    let has_a_list = |key: &&str| holds(&format!("\"{key}\":["));
    let starts_with_a_column =
        |name: &&str| packed.starts_with(format!("{{\"{name}\":").as_bytes());
    if holds("}{") {
        JSON_LINES
    } else if packed.starts_with(b"[[") {
        JSON_ROWS
    } else if packed.starts_with(b"[{") && !holds("\"target\":") {
        JSON_RECORDS
    } else if ["source", "src", "from"].iter().any(starts_with_a_column) {
        JSON_COLUMNS
    } else if holds("\"target\":") || ["nodes", "links", "edges"].iter().any(has_a_list) {
        JSON_OBJECTS
    } else {
        JSON_LISTS
    }
}

/// The first lines that are no comments, trimmed, shortened and in lower case.
struct Opening {
    text: Vec<u8>,
}

impl Opening {
    fn of(sample: &[u8]) -> Self {
        let lines: Vec<&[u8]> = content_lines(sample)
            .take(OPENING_LINES)
            .map(|line| &line[..line.len().min(LOOKAHEAD)])
            .collect();
        Self {
            text: lines.join(&b'\n').to_ascii_lowercase(),
        }
    }

    fn starts_with_any(&self, prefixes: &[&str]) -> bool {
        prefixes
            .iter()
            .any(|prefix| self.text.starts_with(prefix.as_bytes()))
    }

    fn holds(&self, text: &str) -> bool {
        memmem::find(&self.text, text.as_bytes()).is_some()
    }

    /// Python's dictionaries count too.
    fn is_json(&self) -> bool {
        let mut marks = self.text.iter().filter(|byte| !byte.is_ascii_whitespace());
        match (marks.next(), marks.next()) {
            (Some(b'{'), second) => matches!(second, Some(b'"' | b'}')) || self.holds(": "),
            (Some(b'['), second) => matches!(second, Some(b'[' | b'{' | b'"' | b']')),
            _ => false,
        }
    }

    /// An edge list may start with the label `graph` too, but has no braces.
    fn is_dot(&self) -> bool {
        let first_line = Cursor::new(&self.text).next().unwrap_or_default();
        let opens_a_block = first_line.ends_with(b"{") || self.holds("\n{");
        let has_edges_in_braces = self.holds("{") && (self.holds("--") || self.holds("->"));
        self.starts_with_any(&["graph", "digraph", "strict "])
            && (opens_a_block || has_edges_in_braces)
    }
}
