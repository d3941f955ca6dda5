//! Writing and opening CSR files. `formats/csr.md` is the specification.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
    sync::{Arc, OnceLock, PoisonError},
};

use bytemuck::Pod;
use memmap2::{Mmap, MmapMut};

use super::{
    Budget, Graph, GraphInfo, Labels,
    header::{Header, REQUIRED, SectionEntry, damaged, require_little_endian, too_new},
    labels::Store,
    section::{self, Section},
    validate::validate,
};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::scratch::Scratch,
};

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
    let (edges, mut bytes_done) = (graph.info.edges, 0);
    let bytes_per_edge = 8 + 8 * graph.info.vertices / edges.max(1);
    let mut emit = |bytes: &[u8]| {
        context.report(
            Stage::Write,
            edges.min(bytes_done / bytes_per_edge),
            Some(edges),
        );
        bytes_done += bytes.len() as u64;
        Ok(out.write_all(bytes)?)
    };
    let Some(spilled) = &graph.spilled else {
        return encode(
            &graph.info,
            &graph.labels,
            [Content::of(&graph.offsets), Content::of(&graph.neighbors)],
            emit,
        );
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
    [offsets, neighbors]: [Content<'_>; 2],
    mut emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    require_little_endian()?;
    let mut contents = vec![(OFFSETS, offsets), (NEIGHBORS, neighbors)];
    let mut first_labels = [0; 2];
    match &labels.store {
        Store::Range(firsts) => first_labels = [firsts[0], labels.rows.map_or(0, |_| firsts[1])],
        Store::Numbers(numbers) => contents.push((LABEL_NUMBERS, Content::of(numbers))),
        Store::Text { offsets, bytes } => {
            contents.extend([
                (LABEL_OFFSETS, Content::of(offsets)),
                (LABEL_TEXT, Content::of(bytes)),
            ]);
        }
    }
    let mut end = Header::length(contents.len()) as u64;
    let place = |(kind, content): &(u32, Content<'_>)| {
        let start = end.next_multiple_of(ALIGNMENT);
        end = start + content.len();
        SectionEntry {
            kind: *kind,
            flags: REQUIRED,
            start,
            length: content.len(),
        }
    };
    let sections = contents.iter().map(place).collect();
    let header = Header {
        info: info.clone(),
        file_length: end + 4,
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
        emit_covered(&[0; ALIGNMENT as usize][..(entry.start - written) as usize])?;
        match content {
            Content::Held(bytes) => bytes.chunks(PIECE).try_for_each(&mut emit_covered)?,
            Content::Spilled(mut file) => file.replay(&mut emit_covered)?,
        }
        written = entry.start + entry.length;
    }
    emit(&checksum.finalize().to_le_bytes())
}

/// Maps a CSR file and checks all of it.
pub fn open(file: &File, context: &Context) -> Result<Graph> {
    let map = Arc::new(section::map(file)?);
    check(&map, view(&map, map.len() as u64)?, context)
}

/// Reads a CSR file that cannot be mapped, into memory if the budget allows, and checks all of it.
pub fn open_stream(
    header: &Header,
    stream: &mut dyn Read,
    budget: &Budget,
    context: &Context,
) -> Result<Graph> {
    let mut stream = stream.take(header.file_length.saturating_add(1));
    let in_memory = usize::try_from(header.file_length)
        .ok()
        .filter(|_| header.file_length <= budget.bytes);
    let Some(mut map) = in_memory.and_then(|length| MmapMut::map_anon(length + 1).ok()) else {
        let mut spool = Scratch::new(&budget.temp_dir)?;
        copy(&mut stream, |bytes| spool.append(bytes))?;
        header.check_length(spool.len())?;
        return open(&spool.into_file(), context);
    };
    let length = io::copy(&mut stream, &mut &mut map[..])?;
    header.check_length(length)?;
    let map = Arc::new(map.make_read_only()?);
    check(&map[..length as usize], view(&map, length)?, context)
}

/// Maps a file that this process has just written, without reading it again.
pub(super) fn open_own(file: &File) -> Result<Graph> {
    let map = Arc::new(section::map(file)?);
    view(&map, map.len() as u64)
}

fn check(bytes: &[u8], graph: Graph, context: &Context) -> Result<Graph> {
    let (covered, stored) = bytes.split_at(bytes.len() - 4);
    let mut checksum = crc32fast::Hasher::new();
    for (index, piece) in covered.chunks(PIECE).enumerate() {
        context.advance(Stage::Read, index * PIECE, bytes.len());
        checksum.update(piece);
    }
    if checksum.finalize().to_le_bytes() != stored {
        return Err(damaged("its contents do not match its checksum"));
    }
    validate(&graph, context)?;
    Ok(graph)
}

/// Finds the sections in the first `length` bytes of `map`. Their contents are not yet trusted.
fn view(map: &Arc<Mmap>, length: u64) -> Result<Graph> {
    let header = Header::decode(map)?;
    header.check_length(length)?;
    let (mut end, mut kinds) = (Header::length(header.sections.len()) as u64, Vec::new());
    for entry in &header.sections {
        if entry.flags & REQUIRED != 0 && !(OFFSETS..=LABEL_TEXT).contains(&entry.kind) {
            return Err(too_new(format_args!(
                "needs a section of kind {}",
                entry.kind
            )));
        }
        let fits = entry.start >= end
            && entry.start.is_multiple_of(ALIGNMENT)
            && !kinds.contains(&entry.kind);
        end = entry.start.saturating_add(entry.length);
        if !fits || end > length - 4 {
            return Err(damaged("its sections overlap, repeat, or lie out of place"));
        }
        kinds.push(entry.kind);
    }
    let Header {
        info,
        sections,
        first_labels,
        ..
    } = header;
    let (vertices, arcs) = (info.vertices, 2 * info.edges);
    let store = match [LABEL_NUMBERS, LABEL_OFFSETS, LABEL_TEXT].map(|kind| kinds.contains(&kind)) {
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
        first_edges: OnceLock::new(),
        spilled: None,
    })
}

fn find<T: Pod>(
    map: &Arc<Mmap>,
    sections: &[SectionEntry],
    kind: u32,
    items: Option<u64>,
) -> Result<Section<T>> {
    let entry = sections.iter().find(|entry| entry.kind == kind);
    entry
        .and_then(|entry| {
            Section::view(
                map,
                entry.start as usize..(entry.start + entry.length) as usize,
            )
        })
        .filter(|section| items.is_none_or(|items| section.len() as u64 == items))
        .ok_or_else(|| {
            damaged(format_args!(
                "its section of kind {kind} is missing or has the wrong length"
            ))
        })
}

fn copy(from: &mut dyn Read, mut emit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut piece = Vec::with_capacity(PIECE);
    while from.take(PIECE as u64).read_to_end(&mut piece)? > 0 {
        emit(&piece)?;
        piece.clear();
    }
    Ok(())
}
