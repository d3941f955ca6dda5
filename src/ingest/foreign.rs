//! Recognizes what is no graph file of ours, to say what it is instead of misreading it.

use memchr::memmem;

use super::bytes::cursor::{Cursor, is_any_of, is_filler, trim, words};
use crate::{
    error::{Error, Result},
    stored::binary::BINARY_MAGIC,
};

/// How much of a file's start [`refuse_binary`] wants to see.
pub const LOOKAHEAD: usize = 1 << 12;

/// Magic number, its offset, the kind of data, and the command that unpacks it.
const ARCHIVES: &[(&[u8], usize, &str, &str)] = &[
    (b"PK\x03\x04", 0, "a zip archive", "unzip -p FILE MEMBER"),
    (
        b"PK\x05\x06",
        0,
        "an empty zip archive",
        "unzip -p FILE MEMBER",
    ),
    (b"ustar\0", 257, "a tar archive", "tar -xOf FILE MEMBER"),
    (b"ustar  \0", 257, "a tar archive", "tar -xOf FILE MEMBER"),
    (b"\x04\x22\x4d\x18", 0, "lz4 data", "lz4 -dc FILE"),
    (
        b"7z\xbc\xaf\x27\x1c",
        0,
        "a 7z archive",
        "7z x -so FILE MEMBER",
    ),
    (b"\x1f\x9d", 0, "compress (.Z) data", "gzip -dc FILE"),
];

const SERVER_ERRORS: &[&str] = &[
    "not found",
    "access denied",
    "internal server error",
    "bad gateway",
    "too many requests",
];
const SPREADSHEET: &str = "this is a spreadsheet; save the sheet of edges as CSV";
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

pub fn refuse_binary(start: &[u8]) -> Result<()> {
    let holds = |text: &str| memmem::find(start, text.as_bytes()).is_some();
    let is_workbook = [
        "[Content_Types].xml",
        "xl/w",
        "docProps/",
        "opendocument.spreadsheet",
    ]
    .into_iter()
    .any(holds);
    let has_magic = |magic: &[u8], offset: usize| {
        start
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(magic))
    };
    let message = if start.starts_with(b"PK\x03\x04") && is_workbook {
        SPREADSHEET.to_owned()
    } else if let Some((_, _, kind, command)) = ARCHIVES
        .iter()
        .find(|(magic, offset, ..)| has_magic(magic, *offset))
    {
        format!("this is {kind}; unpack it in a pipe: `{command} | vizing …`")
    } else if let Some((_, message)) = OTHER_BINARIES
        .iter()
        .find(|(magic, _)| start.starts_with(magic))
    {
        (*message).to_owned()
    } else if start.contains(&0) || start.starts_with(b"\x89") {
        "this is binary data in no known graph format, or a CSR file whose start is damaged"
            .to_owned()
    } else if start.len() < LOOKAHEAD && start.trim_ascii().is_empty() {
        "the input is empty; check the command or download that made it".to_owned()
    } else {
        return Ok(());
    };
    Err(Error::input(message))
}

pub fn refuse_text(sample: &[u8]) -> Result<()> {
    let mut lines = Cursor::new(sample)
        .map(trim)
        .filter(|line| !is_filler(line));
    let opening = lines
        .by_ref()
        .take(8)
        .map(|line| &line[..line.len().min(LOOKAHEAD)])
        .collect::<Vec<_>>()
        .join(&b'\n');
    let opening = opening.to_ascii_lowercase();
    let starts = |prefixes: &[&str]| {
        prefixes
            .iter()
            .any(|prefix| opening.starts_with(prefix.as_bytes()))
    };
    let holds = |text: &str| memmem::find(&opening, text.as_bytes()).is_some();
    let solid: Vec<u8> = opening
        .iter()
        .copied()
        .filter(|byte| !byte.is_ascii_whitespace())
        .collect();
    let first_line = Cursor::new(&opening).next().unwrap_or_default();
    let first_word_is = |keywords: &[&str]| {
        words(first_line)
            .next()
            .is_some_and(|word| is_any_of(word, keywords))
    };

    let is_markup = starts(&[
        "<?xml", "<!", "<html", "<head", "<body", "<graphml", "<gexf", "<svg", "<error>", "<h1>",
    ]);
    let is_json = matches!(
        solid[..],
        [b'{', b'"' | b'}', ..] | [b'[', b'[' | b'{' | b'"' | b']', ..]
    ) || (starts(&["{"]) && holds(": "));
    let is_gml = solid.starts_with(b"graph[")
        || (first_word_is(&["creator", "version", "comment"])
            && memmem::find(&solid, b"graph[").is_some());
    let is_dot = starts(&["graph", "digraph", "strict "])
        && (first_line.ends_with(b"{")
            || holds("\n{")
            || holds("{") && (holds("--") || holds("->")));
    let other_format = |name: &str, loader: &str| {
        format!(
            "this is {name}, which vizing does not read; \
             write it as an edge list (NetworkX: {loader}, then write_edgelist)"
        )
    };
    let message = if starts(&["version https://git-lfs"]) {
        "this is a Git LFS pointer, not the data; fetch that with `git lfs pull`".to_owned()
    } else if is_markup && holds("graphml") {
        other_format("GraphML", "read_graphml")
    } else if is_markup && holds("<gexf") {
        other_format("GEXF", "read_gexf")
    } else if is_markup && (holds("html") || holds("<body") || holds("<h1>")) {
        "this is an HTML page, not a graph; download the raw file instead".to_owned()
    } else if is_markup {
        "this is XML, not a graph file that vizing reads; write the graph as an edge list"
            .to_owned()
    } else if starts(&["404: not found", "404 not found", "403 forbidden"])
        || is_any_of(&opening, SERVER_ERRORS)
    {
        "this is a web server's error message, not a graph; download the file again".to_owned()
    } else if is_json {
        other_format("JSON", "node_link_graph")
    } else if is_gml {
        other_format("GML", "read_gml")
    } else if is_dot {
        other_format("Graphviz DOT", "nx_pydot.read_dot")
    } else if first_word_is(&["*vertices", "*network"]) {
        other_format("a Pajek network", "read_pajek")
    } else {
        return Ok(());
    };
    Err(Error::input(message))
}
