//! Writing and opening CSR files. `formats/csr.md` is the specification.

use std::{
    fs::File,
    io::{Read, Seek, Write},
    sync::{Arc, OnceLock, PoisonError},
};

use bytemuck::Pod;
use memmap2::MmapMut;

use super::{
    graph::{Graph, GraphInfo},
    header::{CRC_BYTES, Header, REQUIRED, SectionEntry, damaged, require_little_endian, too_new},
    labels::{Labels, Store},
    memory_budget::Budget,
    section::{Map, Section},
    validate::validate,
};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::{memory, scratch::Scratch},
};

// The kinds of section.
const OFFSETS: u32 = 1;
const NEIGHBORS: u32 = 2;
const LABEL_NUMBERS: u32 = 3;
const LABEL_OFFSETS: u32 = 4;
const LABEL_TEXT: u32 = 5;

const ALIGNMENT: u64 = 64;
/// Small enough to be still in the cache when it is written, just after its checksum.
const PIECE: usize = 1 << 19;

/// The bytes of one section.
pub(super) enum Content<'a> {
    Held(&'a [u8]),
    Spilled(Scratch),
}

impl<'a> Content<'a> {
    fn of<T: Pod>(items: &'a [T]) -> Self {
        Self::Held(bytemuck::cast_slice(items))
    }

    fn len(&self) -> u64 {
        match self {
            Self::Held(bytes) => bytes.len() as u64,
            Self::Spilled(file) => file.len(),
        }
    }
}

pub fn write(graph: &Graph, out: &mut dyn Write, context: &Context) -> Result<()> {
    // Progress counts edges, each with its two neighbors and its part of the offsets.
    let edges = graph.info.edges;
    let bytes_per_edge = 8 + 8 * graph.info.vertices / edges.max(1);
    let mut bytes_done = 0;
    let mut emit = |bytes: &[u8]| {
        let edges_done = edges.min(bytes_done / bytes_per_edge);
        context.report(Stage::Write, edges_done, Some(edges));
        context.check()?;
        bytes_done += bytes.len() as u64;
        Ok(out.write_all(bytes)?)
    };
    let Some(spilled) = &graph.spilled else {
        let offsets = Content::of(&graph.offsets);
        let neighbors = Content::of(&graph.neighbors);
        return encode(&graph.info, &graph.labels, offsets, neighbors, emit);
    };
    // Going through the map would pull the whole file into the resident set.
    let mut file = spilled.lock().unwrap_or_else(PoisonError::into_inner);
    file.rewind()?;
    copy(&mut *file, &mut emit)
}

/// Hands the bytes of a CSR file to `emit`, in order, given its offsets and neighbors.
pub(super) fn encode(
    info: &GraphInfo,
    labels: &Labels,
    offsets: Content<'_>,
    neighbors: Content<'_>,
    mut emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    require_little_endian()?;
    let mut contents = vec![(OFFSETS, offsets), (NEIGHBORS, neighbors)];
    let mut first_labels = [0; 2];
    match &labels.store {
        Store::Range(firsts) if labels.rows.is_some() => first_labels = *firsts,
        Store::Range(firsts) => first_labels[0] = firsts[0],
        Store::Numbers(numbers) => contents.push((LABEL_NUMBERS, Content::of(numbers))),
        Store::Text { offsets, bytes } => {
            contents.push((LABEL_OFFSETS, Content::of(offsets)));
            contents.push((LABEL_TEXT, Content::of(bytes)));
        }
    }
    let mut sections = Vec::new();
    let mut end = Header::length(contents.len()) as u64;
    for (kind, content) in &contents {
        let start = end.next_multiple_of(ALIGNMENT);
        end = start + content.len();
        sections.push(SectionEntry {
            kind: *kind,
            flags: REQUIRED,
            start,
            length: content.len(),
        });
    }
    let header = Header {
        info: info.clone(),
        file_length: end + CRC_BYTES as u64,
        first_labels,
        sections,
    };

    let mut checksum = crc32fast::Hasher::new();
    let mut emit_covered = |bytes: &[u8]| {
        checksum.update(bytes);
        emit(bytes)
    };
    emit_covered(&header.encode())?;
    let mut written = Header::length(contents.len()) as u64;
    for (entry, (_, content)) in header.sections.iter().zip(contents) {
        let gap = (entry.start - written) as usize;
        emit_covered(&[0; ALIGNMENT as usize][..gap])?;
        match content {
            Content::Held(bytes) => {
                for piece in bytes.chunks(PIECE) {
                    emit_covered(piece)?;
                }
            }
            Content::Spilled(mut file) => file.replay(&mut emit_covered)?,
        }
        written = entry.start + entry.length;
    }
    emit(&checksum.finalize().to_le_bytes())
}

/// Maps a CSR file and checks all of it.
pub fn open(file: &File, budget: &Budget, context: &Context) -> Result<Graph> {
    let (map, graph) = map_file(file, budget)?;
    check(&map, map.len(), graph, context)
}

/// The graph is paged if the budget cannot keep it.
fn map_file(file: &File, budget: &Budget) -> Result<(Arc<Map>, Graph)> {
    let is_paged = !budget.can_keep(file.metadata()?.len());
    let map = Arc::new(Map::of_file(file, is_paged)?);
    let mut graph = view(&map, map.len() as u64)?;
    if is_paged {
        graph.max_readers = budget.max_readers();
    }
    Ok((map, graph))
}

/// Reads a CSR file that cannot be mapped, into memory if the budget allows, and checks all of it.
pub fn open_stream(
    header: &Header,
    stream: &mut dyn Read,
    budget: &Budget,
    context: &Context,
) -> Result<Graph> {
    // One byte more shows a file that goes on too long.
    let max_bytes = header.file_length.saturating_add(1);
    let mut stream = stream.take(max_bytes);
    let Some(mut map) = room_in_memory(max_bytes, budget) else {
        let mut spool = Scratch::new(&budget.temp_dir)?;
        copy(&mut stream, |piece| {
            context.check()?;
            spool.append(piece)
        })?;
        header.check_length(spool.len())?;
        return open(&spool.into_file(), budget, context);
    };
    let mut length = 0;
    copy(&mut stream, |piece| {
        map[length..length + piece.len()].copy_from_slice(piece);
        length += piece.len();
        context.check()
    })?;
    header.check_length(length as u64)?;
    let map = Arc::new(Map::of_copy(map.make_read_only()?));
    check(&map, length, view(&map, length as u64)?, context)
}

fn room_in_memory(bytes: u64, budget: &Budget) -> Option<MmapMut> {
    if !budget.can_keep(bytes) {
        return None;
    }
    MmapMut::map_anon(usize::try_from(bytes).ok()?).ok()
}

/// Maps a file that this process has just written, without reading it again.
pub(super) fn open_own(file: &File, budget: &Budget) -> Result<Graph> {
    let (_, graph) = map_file(file, budget)?;
    Ok(graph)
}

/// Checks the file in the first `length` bytes of `map`.
fn check(map: &Map, length: usize, graph: Graph, context: &Context) -> Result<Graph> {
    let bytes = &map[..length];
    let (covered, stored) = bytes.split_at(bytes.len() - CRC_BYTES);
    let mut checksum = crc32fast::Hasher::new();
    for (index, piece) in covered.chunks(PIECE).enumerate() {
        context.advance(Stage::Read, index * PIECE, bytes.len());
        context.check()?;
        checksum.update(piece);
        map.release(index * PIECE..index * PIECE + piece.len());
    }
    if checksum.finalize().to_le_bytes() != stored {
        return Err(damaged("its contents do not match its checksum"));
    }
    validate(&graph, context)?;
    Ok(graph)
}

/// Finds the sections in the first `length` bytes of `map`. Their contents are not yet trusted.
fn view(map: &Arc<Map>, length: u64) -> Result<Graph> {
    let header = Header::decode(map)?;
    header.check_length(length)?;
    check_section_table(&header)?;
    let Header {
        info,
        sections,
        first_labels,
        ..
    } = header;
    let vertices = info.vertices;
    let arcs = 2 * info.edges;
    let is_present = |kind: u32| sections.iter().any(|entry| entry.kind == kind);
    let store = match [LABEL_NUMBERS, LABEL_OFFSETS, LABEL_TEXT].map(is_present) {
        [false, false, false] => Store::Range(first_labels),
        [true, false, false] => {
            Store::Numbers(find(map, &sections, LABEL_NUMBERS, Some(vertices))?)
        }
        [false, true, true] => Store::Text {
            offsets: find(map, &sections, LABEL_OFFSETS, Some(vertices + 1))?,
            bytes: find(map, &sections, LABEL_TEXT, None)?,
        },
        _ => return Err(damaged("its label sections do not go together")),
    };
    Ok(Graph {
        labels: Labels {
            store,
            count: vertices as u32,
            rows: info.rows.map(|rows| rows as u32),
        },
        offsets: find(map, &sections, OFFSETS, Some(vertices + 1))?,
        neighbors: find(map, &sections, NEIGHBORS, Some(arcs))?,
        info,
        interpretation: Default::default(),
        edge_starts: OnceLock::new(),
        are_reversed: Vec::new(),
        had_both_orders: false,
        spilled: None,
        max_readers: usize::MAX,
    })
}

fn check_section_table(header: &Header) -> Result<()> {
    let last_end = header.file_length.saturating_sub(CRC_BYTES as u64);
    let mut previous_end = Header::length(header.sections.len()) as u64;
    for (index, entry) in header.sections.iter().enumerate() {
        let kind = entry.kind;
        let is_known = (OFFSETS..=LABEL_TEXT).contains(&kind);
        if entry.flags & REQUIRED != 0 && !is_known {
            return Err(too_new(format!("needs a section of kind {kind}")));
        }
        let end = entry.start.saturating_add(entry.length);
        let is_in_place = entry.start >= previous_end && end <= last_end;
        let is_aligned = entry.start.is_multiple_of(ALIGNMENT);
        let earlier = &header.sections[..index];
        let is_repeated = earlier.iter().any(|other| other.kind == kind);
        if !is_in_place || !is_aligned || is_repeated {
            return Err(damaged("its sections overlap, repeat, or lie out of place"));
        }
        previous_end = end;
    }
    Ok(())
}

/// The section of a `kind`, which must hold this many `items` if that is given.
fn find<T: Pod>(
    map: &Arc<Map>,
    sections: &[SectionEntry],
    kind: u32,
    items: Option<u64>,
) -> Result<Section<T>> {
    if let Some(entry) = sections.iter().find(|entry| entry.kind == kind) {
        let bytes = entry.start as usize..(entry.start + entry.length) as usize;
        if let Some(section) = Section::view(map, bytes)
            && items.is_none_or(|items| section.len() as u64 == items)
        {
            return Ok(section);
        }
    }
    Err(damaged(format!(
        "its section of kind {kind} is missing or has the wrong length"
    )))
}

/// Hands all that is left of a stream to `emit`, a piece at a time.
fn copy(from: &mut dyn Read, mut emit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut piece = memory::with_capacity(PIECE)?;
    while from.take(PIECE as u64).read_to_end(&mut piece)? > 0 {
        emit(&piece)?;
        piece.clear();
    }
    Ok(())
}
