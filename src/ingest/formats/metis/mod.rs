//! METIS: a header, then one line of neighbors per vertex, with every edge listed at both ends.

mod header;
pub mod shape;

use std::{collections::BTreeMap, iter};

use super::numbered::Ranges;
use crate::{
    csr::{pack, unpack},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            blocks::{Parsed, Stop, parse_blocks},
            cursor::{Cursor, is_filler},
            stream::Stream,
        },
        edges::Edges,
        notes::Notes,
        reading::{Found, Reading},
    },
    setting::Setting,
    support::{
        memory,
        random::{mix, secret},
    },
    text::counted,
    text::quoted,
};
use header::Header;

/// The neighbor lists of one block.
#[derive(Default)]
struct BlockLists {
    neighbors: Vec<u32>,
    /// For each vertex, its line in the block and where its neighbors end.
    ends: Vec<(u64, usize)>,
}

/// Takes each edge from its lower end, and checks that its upper end lists it too.
struct Collector {
    header: Header,
    /// For each vertex, the sum of a keyed hash over the earlier vertices that list it.
    listed_by: Vec<u64>,
    key: u64,
    /// The latest vertex, from 1.
    vertex: u64,
    arcs: u64,
    loops: u64,
    pairs: Vec<u64>,
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let was_guessed = reading.options.format.is_none();
    let outcome = read_lists(reading);
    if !was_guessed {
        return outcome;
    }
    let cure = Setting::Format(Format::EdgeList);
    outcome.map_err(|error| error.with_hint("read as METIS; if it is an edge list, pass", cure))
}

fn read_lists(reading: &mut Reading<'_, '_>) -> Result<Found> {
    reading.stream.skip_lines(is_filler)?;
    let header_line = reading.stream.line + 1;
    let header = read_header(reading.stream, header_line)?;
    let numbering = Ranges::one_space(header.vertices).numbering(header_line)?;
    let mut collector = Collector::new(header)?;

    let parse = |cursor: &mut Cursor<'_>, lists: &mut BlockLists| lists.parse(&header, cursor);
    let take = |lists: &mut BlockLists, block: Parsed<'_>| {
        let mut start = 0;
        for &(line, end) in &lists.ends {
            let neighbors = &lists.neighbors[start..end];
            collector.add(neighbors, block.lines_before + line, &mut reading.edges)?;
            start = end;
        }
        Ok(())
    };
    parse_blocks(reading.stream, reading.context, parse, take)?;
    collector.check_counts(header_line, &mut reading.notes)?;
    Ok(Found {
        format: Format::Metis,
        numbering,
        declared: None,
    })
}

fn read_header(stream: &mut Stream<'_>, line: u64) -> Result<Header> {
    let text = stream.next_line()?.unwrap_or_default();
    Header::parse(text).ok_or_else(|| {
        let message = format!(
            "expected a METIS header, `N M [fmt [ncon]]`, but found {}; correct it",
            quoted(text)
        );
        Error::at_line(line, message)
    })
}

impl BlockLists {
    fn parse(&mut self, header: &Header, cursor: &mut Cursor<'_>) -> std::result::Result<(), Stop> {
        self.neighbors.clear();
        self.ends.clear();
        while !cursor.rest().is_empty() {
            let is_vertex = header.read_line(cursor, &mut self.neighbors)?;
            if is_vertex {
                self.ends.push((cursor.line, self.neighbors.len()));
            }
        }
        Ok(())
    }
}

impl Collector {
    fn new(header: Header) -> Result<Self> {
        Ok(Self {
            header,
            listed_by: memory::zeroed(header.vertices as usize + 1)?,
            key: secret(),
            vertex: 0,
            arcs: 0,
            loops: 0,
            pairs: Vec::new(),
        })
    }

    /// Takes the list of the next vertex.
    fn add(&mut self, neighbors: &[u32], line: u64, edges: &mut Edges) -> Result<()> {
        if self.vertex == self.header.vertices {
            if neighbors.is_empty() {
                return Ok(());
            }
            let message = format!(
                "the header declares {} vertices, but another follows; correct it, or remove stray empty lines",
                self.vertex
            );
            return Err(Error::at_line(line, message));
        }
        self.vertex += 1;
        let vertex = self.vertex as u32;
        let hash = |v: u32| mix(u64::from(v) ^ self.key);
        let own_hash = hash(vertex);
        let mut sum_of_earlier = 0_u64;
        let mut loops = 0;
        self.pairs.clear();
        for &neighbor in neighbors {
            if neighbor < vertex {
                sum_of_earlier = sum_of_earlier.wrapping_add(hash(neighbor));
            } else {
                self.pairs.push(pack(vertex, neighbor));
                loops += u64::from(neighbor == vertex);
                let sum = &mut self.listed_by[neighbor as usize];
                *sum = sum.wrapping_add(own_hash);
            }
        }
        // Each loop has just added the vertex to its own sum.
        let expected = sum_of_earlier.wrapping_add(own_hash.wrapping_mul(loops));
        if self.listed_by[vertex as usize] != expected {
            return Err(Error::at_line(
                line,
                describe_one_way_arc(vertex, neighbors, edges)?,
            ));
        }
        self.loops += loops;
        self.arcs += neighbors.len() as u64 - loops;
        edges.add(&self.pairs, iter::repeat(line))
    }

    fn check_counts(&self, line: u64, notes: &mut Notes<'_>) -> Result<()> {
        let Header {
            vertices, edges, ..
        } = self.header;
        let agrees = self.header.agrees_with(self.arcs, self.loops);
        if self.vertex < vertices {
            let message = format!(
                "the header declares {vertices} vertices, but the file ends after {}",
                self.vertex
            );
            // Editors trim the empty lines of isolated last vertices, which loses nothing.
            let missing = &self.listed_by[self.vertex as usize + 1..];
            if agrees && missing.iter().all(|&sum| sum == 0) {
                notes.oddity(line, format!("{message}; the rest were taken as isolated"))
            } else {
                notes.contradict(line, format!("{message}, so it seems cut off (truncated)"))
            }
        } else if agrees {
            Ok(())
        } else if edges == self.arcs {
            notes.oddity(
                line,
                format!("the header's {edges} edges count both directions"),
            )
        } else {
            let listed = self.arcs / 2;
            let message = format!("the header declares {edges} edges, but the file lists {listed}");
            notes.contradict(line, message)
        }
    }
}

/// Finds an earlier vertex on which `vertex` and its `neighbors` disagree with the lines before.
fn describe_one_way_arc(vertex: u32, neighbors: &[u32], edges: &mut Edges) -> Result<String> {
    // For each earlier vertex: how often `vertex` lists it, and how often it lists `vertex`.
    let mut mentions = BTreeMap::<u32, [u64; 2]>::new();
    for &neighbor in neighbors.iter().filter(|&&neighbor| neighbor < vertex) {
        mentions.entry(neighbor).or_default()[0] += 1;
    }
    edges.for_each(|pair| {
        let (earlier, later) = unpack(pair);
        if later == vertex {
            mentions.entry(earlier).or_default()[1] += 1;
        }
    })?;
    let uneven = mentions
        .into_iter()
        .find(|(_, [forth, back])| forth != back);
    let (other, [forth, back]) = uneven.unwrap_or((vertex, [0, 0]));
    let [from, to] = if forth > back {
        [vertex, other]
    } else {
        [other, vertex]
    };
    Ok(match forth.min(back) {
        0 => format!(
            "vertex {from} lists {to}, but {to} does not list {from}; \
             add the reverse arc, since METIS lists each edge at both ends"
        ),
        fewer => format!(
            "vertex {from} lists {to} {} times, but {to} lists {from} {}; add the reverse arcs",
            forth.max(back),
            counted(fewer, "time")
        ),
    })
}
