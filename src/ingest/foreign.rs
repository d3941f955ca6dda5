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

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const TAR_MAGIC_OFFSET: usize = 257;
/// Files that an office program puts first into the zip archive of a workbook.
const WORKBOOK_MEMBERS: [&str; 4] = [
    "[Content_Types].xml",
    "xl/w",
    "docProps/",
    "opendocument.spreadsheet",
];
const SPREADSHEET: &str = "this is a spreadsheet; save the sheet of edges as CSV";

/// Magic numbers, and what to say about a file that starts with one.
const OTHER_BINARIES: &[(&[u8], &str)] = &[
    (b"\xd0\xcf\x11\xe0", SPREADSHEET),
    (
        b"PAR1\x15",
        "this is a Parquet file; write its two id columns as CSV",
    ),
    (
        b"\x93NUMPY",
        "this is a NumPy array; write it with numpy.savetxt",
    ),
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
    match describe_text(&Opening::of(sample)) {
        Some(message) => Err(Error::refusal(InputFault::Unsupported, message)),
        None => Ok(()),
    }
}

fn describe_binary(start: &[u8]) -> Option<String> {
    let has_member = |name: &&str| memmem::find(start, name.as_bytes()).is_some();
    if start.starts_with(ZIP_MAGIC) && WORKBOOK_MEMBERS.iter().any(has_member) {
        return Some(SPREADSHEET.to_owned());
    }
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
    if start.starts_with(ZIP_MAGIC) {
        Some(("a zip archive", "unzip -p FILE MEMBER"))
    } else if start.starts_with(b"PK\x05\x06") {
        Some(("an empty zip archive", "unzip -p FILE MEMBER"))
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

fn describe_text(opening: &Opening) -> Option<String> {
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
        Some(other_graph_format("JSON", "node_link_graph"))
    } else if opening.is_dot() {
        Some(other_graph_format("Graphviz DOT", "nx_pydot.read_dot"))
    } else {
        None
    }
}

fn describe_markup(opening: &Opening) -> String {
    if opening.holds("<gexf") {
        other_graph_format("GEXF", "read_gexf")
    } else if opening.holds("html") || opening.holds("<body") || opening.holds("<h1>") {
        "this is an HTML page, not a graph; download the raw file instead".to_owned()
    } else {
        "this is XML, not a graph file that vizing reads; write the graph as an edge list"
            .to_owned()
    }
}

fn other_graph_format(name: &str, loader: &str) -> String {
    format!(
        "this is {name}, which vizing does not read; \
         write it as an edge list (NetworkX: {loader}, then write_edgelist)"
    )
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
