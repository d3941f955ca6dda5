//! Pajek's `*Vertices` section: how many there are, their two modes, and their names.

use crate::{
    context::Context,
    csr::{Entry, Ids, Name, Numbering, pack},
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{blank_len, data_words, is_numeric, trim_start, word_len},
            numbers::header_numbers,
        },
        formats::{
            node_names::{NameDecoder, Unfit, exact_label, find_unfit},
            numbered::{Ranges, vertex_id},
        },
        notes::Notes,
    },
    support::memory,
    text::quoted,
};

/// The shapes and keys that may follow a vertex's name.
const ATTRIBUTES: &str = "ellipse box diamond triangle cross empty circle square house man woman \
    sh s_size x_fact y_fact phi r q ic bc bw lc la lr lphi fos font url";

/// The line `*Vertices N`, or `*Vertices N N1` for a two-mode network.
#[derive(Clone, Copy)]
pub struct VerticesLine {
    pub vertices: u64,
    /// In a two-mode network, the ids up to this are the rows, and the others the columns.
    pub rows: Option<u64>,
    pub line: u64,
}

/// The section while it is read.
pub struct VertexList {
    pub counts: VerticesLine,
    /// Labels each vertex by its id.
    by_id: Numbering,
    named: Vec<Named>,
    decoder: NameDecoder,
}

struct Named {
    id: u32,
    line: u64,
    name: String,
}

/// The vertices once they are all known.
pub struct Vertices {
    pub counts: VerticesLine,
    pub numbering: Numbering,
    /// The token of each id, from 1. Empty if the ids are their own tokens.
    tokens: Vec<u32>,
}

impl VertexList {
    pub fn start(heading: &[u8], line: u64) -> Result<Self> {
        let (vertices, rows) = match header_numbers(data_words(heading).skip(1)).as_deref() {
            Some(&[vertices] | &[vertices, 0]) => (vertices, None),
            Some(&[vertices, rows]) if rows <= vertices => (vertices, Some(rows)),
            _ => {
                let message = format!(
                    "expected `*Vertices N`, or `*Vertices N ROWS` for two modes, but found {}; correct the line",
                    quoted(heading)
                );
                return Err(Error::at_line(line, message));
            }
        };
        Ok(Self {
            counts: VerticesLine {
                vertices,
                rows,
                line,
            },
            by_id: Ranges::one_space(vertices).numbering(line)?,
            named: Vec::new(),
            decoder: NameDecoder::default(),
        })
    }

    /// Takes the line `ID [NAME [anything]]`.
    pub fn add(&mut self, text: &[u8], line: u64) -> Result<()> {
        let (id, rest) = text.split_at(word_len(text));
        let id =
            vertex_id(id, self.counts.vertices).map_err(|fault| Error::at_line(line, fault))?;
        let name = leading_name(trim_start(rest)).ok_or_else(|| {
            Error::at_line(
                line,
                "a quote opens in this line and never closes; is the file cut off?",
            )
        })?;
        if !name.is_empty() {
            let name = self.decoder.decode(name, line);
            memory::reserve(&mut self.named, 1)?;
            self.named.push(Named { id, line, name });
        }
        Ok(())
    }

    pub fn finish(mut self, notes: &mut Notes<'_>, context: &Context) -> Result<Vertices> {
        self.decoder.tell(notes);
        self.named.sort_by_key(|named| named.id);
        if let Some(twins) = self.named.windows(2).find(|pair| pair[0].id == pair[1].id) {
            let message = format!(
                "vertex {} is on line {} too; is a line such as `*Edges` missing?",
                twins[0].id, twins[0].line
            );
            return Err(Error::at_line(twins[1].line, message));
        }
        let counts = self.counts;
        let use_names = self.names_are_fit(notes, context)?;
        if !use_names && counts.rows.is_none() {
            return Ok(Vertices {
                counts,
                numbering: self.by_id,
                tokens: Vec::new(),
            });
        }
        let mut ids = Ids::default();
        let mut tokens = memory::with_capacity(counts.vertices as usize)?;
        for index in 0..counts.vertices as usize {
            context.check_at(index)?;
            let id = index as u64 + 1;
            let end = usize::from(counts.is_column(id));
            tokens.push(if use_names {
                ids.insert(self.named[index].name.as_bytes(), end)?
            } else {
                ids.insert_number(id, end)?
            });
        }
        let numbering =
            Numbering::discovered(ids, counts.rows.is_some(), context, |entries, _| {
                Ok(entries.iter().map(label_of).collect())
            })?;
        Ok(Vertices {
            counts,
            numbering,
            tokens,
        })
    }

    /// Whether the names tell the vertices of each mode apart. If there are any, a note says why
    /// not.
    fn names_are_fit(&self, notes: &mut Notes<'_>, context: &Context) -> Result<bool> {
        if self.named.is_empty() {
            return Ok(false);
        }
        if self.named.len() as u64 != self.counts.vertices {
            Unfit::missing_name(0).tell(self.counts.line, notes);
            return Ok(false);
        }
        let (rows, columns) = self.named.split_at(self.counts.rows.unwrap_or(0) as usize);
        for mode in [rows, columns] {
            let names = mode.iter().map(|named| named.name.as_str());
            if let Some(unfit) = find_unfit(names, context)? {
                unfit.tell(mode[unfit.index].line, notes);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl VerticesLine {
    fn is_column(self, id: u64) -> bool {
        self.rows.is_some_and(|rows| id > rows)
    }
}

impl Vertices {
    /// The pair of tokens for an edge between two ids that are in range, or what is wrong with it.
    pub fn pair(&self, first: u32, second: u32) -> std::result::Result<u64, String> {
        if self.tokens.is_empty() {
            return Ok(pack(first, second));
        }
        let token = |id: u32| self.tokens[id as usize - 1];
        let Some(rows) = self.counts.rows else {
            return Ok(pack(token(first), token(second)));
        };
        let row = first.min(second);
        let column = first.max(second);
        if self.counts.is_column(row.into()) || !self.counts.is_column(column.into()) {
            return Err(format!(
                "{first} and {second} are of the same mode; correct the edge, or remove the {rows} from the `*Vertices` line"
            ));
        }
        Ok(pack(token(row), token(column)))
    }
}

fn label_of<'a>(entry: &Entry<'a>) -> Name<'a> {
    match *entry {
        Entry::Number(number) => Name::Number(number),
        Entry::Text(text) => exact_label(String::from_utf8_lossy(text).into_owned()),
    }
}

/// The words before the coordinates or the first attribute.
fn unquoted_name(text: &[u8]) -> &[u8] {
    let mut len = word_len(text);
    loop {
        let rest = trim_start(&text[len..]);
        let word = &rest[..word_len(rest)];
        // Coordinates come in pairs, so a last number on its own belongs to the name.
        let is_last = trim_start(&rest[word.len()..]).is_empty();
        let is_coordinate = is_numeric(word) && (!is_last || word.contains(&b'.'));
        let is_attribute = ATTRIBUTES.split(' ').any(|known| known.as_bytes() == word);
        if matches!(word, [] | [b'[' | b'"' | b'%' | b'#', ..]) || is_coordinate || is_attribute {
            return &text[..len];
        }
        len = text.len() - rest.len() + word.len();
    }
}

/// The name, with or without quotes. `None` if those never close.
fn leading_name(text: &[u8]) -> Option<&[u8]> {
    let Some(inside) = text.strip_prefix(b"\"") else {
        return Some(unquoted_name(text));
    };
    // NetworkX leaves a quote within a name as it is, so only one that ends a word closes.
    let ends_a_word = |&at: &usize| at + 1 == inside.len() || blank_len(&inside[at + 1..]) > 0;
    let end = memchr::memchr_iter(b'"', inside).find(ends_a_word)?;
    Some(&inside[..end])
}
