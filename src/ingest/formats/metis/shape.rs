//! METIS or edge list? Both are lines of numbers, and most METIS files would parse as a wrong
//! graph.
//!
//! The sample is read as METIS, and what fits or does not is counted. The strongest evidence is
//! symmetry: where line u lists v, line v lists u.

use std::collections::HashSet;

use super::header::Header;
use crate::ingest::bytes::{
    cursor::{Cursor, data_words, is_comment, is_filler, trim},
    numbers::whole_number,
};

/// This many arcs do not meet their reverse by chance.
const CONVINCING_MATCHES: u64 = 8;
/// They must also outnumber the flaws this many times.
const MATCHES_PER_FLAW: u64 = 4;
/// With at least this many ids in range for each fault, a file may be METIS with some slips.
const IDS_PER_FAULT: u64 = 3;
/// Up to this size, a short edge list can be a valid METIS cycle by chance.
const MAX_CHANCE_CYCLE: u64 = 4;
/// A sample that had to reach past a huge line can be very long.
const MAX_LINES: usize = 1 << 18;

#[derive(PartialEq, Debug)]
pub enum Verdict {
    Metis,
    /// Too much like METIS to be taken for edges. Its reader will say what is wrong, if anything.
    BrokenMetis,
    EdgeList,
    Either,
}

/// What the sample looks like when read as METIS.
struct Evidence {
    header: Header,
    header_width: usize,
    /// Whether the sample is the whole file.
    complete: bool,
    /// Whether the file's name or a comment says METIS.
    is_named: bool,
    seen: SeenLines,
}

/// The lines below the header.
#[derive(Default)]
struct SeenLines {
    lines: u64,
    /// The number of the last line that is not empty.
    last_filled: u64,
    /// The least and the most words on lines that have any, or else 0.
    narrowest: usize,
    widest: usize,
    arcs: u64,
    loops: u64,
    /// Ids out of range, and lines that lack a weight.
    faults: u64,
    /// Among the lines seen, edges listed at both ends.
    matched: u64,
    /// Among the lines seen, arcs without their reverse.
    unmatched: u64,
}

pub fn judge(sample: &[u8], complete: bool, is_named: bool) -> Verdict {
    let mut cursor = Cursor::new(sample);
    cursor.nth(MAX_LINES);
    let is_all_used = cursor.rest().is_empty();
    match Evidence::gather(
        &sample[..cursor.offset()],
        complete && is_all_used,
        is_named,
    ) {
        Some(evidence) => evidence.verdict(),
        None => Verdict::EdgeList,
    }
}

impl Evidence {
    /// `None` if there is no header, or there are far too many lines for it.
    fn gather(sample: &[u8], complete: bool, is_named: bool) -> Option<Self> {
        let mut lines = Cursor::new(sample).map(trim);
        let first = lines.find(|line| !is_filler(line))?;
        let header = Header::parse(first)?;
        Some(Self {
            header,
            header_width: data_words(first).count(),
            complete,
            is_named,
            seen: SeenLines::gather(&header, lines.filter(|line| !is_comment(line)))?,
        })
    }

    fn verdict(&self) -> Verdict {
        let seen = &self.seen;
        let is_like_metis = if seen.widest == 0 {
            self.is_named || self.declares_isolated_vertices()
        } else if self.is_valid_metis() {
            return if self.is_also_an_edge_list() {
                Verdict::Either
            } else {
                Verdict::Metis
            };
        } else if self.is_convincingly_symmetric() {
            return Verdict::Metis;
        } else if seen.narrowest == seen.widest && seen.widest > 1 {
            self.even_rows_are_like_metis()
        } else {
            self.is_named || self.ragged_rows_are_like_metis()
        };
        if is_like_metis {
            Verdict::BrokenMetis
        } else {
            Verdict::EdgeList
        }
    }

    fn declares_isolated_vertices(&self) -> bool {
        let Header {
            vertices, edges, ..
        } = self.header;
        edges == 0 && vertices > 1 && self.seen.lines >= vertices
    }

    fn is_flawless(&self) -> bool {
        self.seen.flaws() == 0 && self.seen.last_filled <= self.header.vertices
    }

    /// Empty lines at the end may be isolated vertices, or mean nothing.
    fn has_a_line_per_vertex(&self) -> bool {
        self.complete && (self.seen.last_filled..=self.seen.lines).contains(&self.header.vertices)
    }

    fn is_valid_metis(&self) -> bool {
        let SeenLines { arcs, matched, .. } = self.seen;
        self.complete
            && self.is_flawless()
            && self.header.agrees_with(arcs, 0)
            && 2 * matched == arcs
    }

    fn has_rows_of_two(&self) -> bool {
        self.seen.narrowest == 2 && self.seen.widest == 2
    }

    fn is_also_an_edge_list(&self) -> bool {
        let is_all_pairs = self.header_width == 2 && self.has_rows_of_two();
        is_all_pairs && self.header.vertices <= MAX_CHANCE_CYCLE && !self.is_named
    }

    /// Whether M is what it would be if every line were as wide as the widest.
    fn declares_a_regular_graph(&self) -> bool {
        let header = &self.header;
        let arcs = header
            .degree(self.seen.widest)
            .saturating_mul(header.vertices);
        header.is_whole_line(self.seen.widest) && header.agrees_with(arcs, 0)
    }

    fn is_convincingly_symmetric(&self) -> bool {
        let matched = self.seen.matched;
        // The edges of a path, listed backwards, are symmetric too.
        let may_be_a_path = self.has_rows_of_two() && !self.declares_a_regular_graph();
        matched >= CONVINCING_MATCHES
            && matched > MATCHES_PER_FLAW * self.seen.flaws()
            && !may_be_a_path
    }

    /// Rows of one width are METIS only as a regular graph, which fixes M.
    fn even_rows_are_like_metis(&self) -> bool {
        let Header {
            vertices, edges, ..
        } = self.header;
        let width = self.seen.widest;
        let is_regular = self.declares_a_regular_graph() && self.header.degree(width) > 0;
        let header_counts_the_rows =
            self.complete && self.seen.last_filled == edges && edges != vertices;
        let is_unlike_a_table = width > 2 && width != self.header_width && !header_counts_the_rows;
        let is_sound_so_far = self.is_flawless() && (!self.complete || self.seen.matched > 1);
        let lives_up_to_its_name =
            self.is_named && (self.has_a_line_per_vertex() || self.is_flawless());
        lives_up_to_its_name || (is_regular && (is_unlike_a_table || is_sound_so_far))
    }

    fn ragged_rows_are_like_metis(&self) -> bool {
        let seen = &self.seen;
        let is_mostly_in_range = IDS_PER_FAULT * seen.faults <= seen.arcs + seen.loops;
        let is_partly_symmetric =
            seen.matched > 0 && 2 * seen.matched >= seen.unmatched + seen.loops;
        // One word is no edge. In an adjacency list, it is the line's own vertex, and so a loop.
        let has_a_leaf = seen.narrowest == 1 && seen.loops == 0;
        is_mostly_in_range
            && (self.is_flawless()
                || self.has_a_line_per_vertex()
                || is_partly_symmetric
                || has_a_leaf)
    }
}

impl SeenLines {
    /// `None` as soon as there are twice too many lines for the header.
    fn gather<'a>(header: &Header, lines: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let mut seen = Self::default();
        // Both have the lower end first.
        let mut arcs_to_later = Vec::new();
        let mut arcs_to_earlier = HashSet::new();
        for line in lines {
            seen.lines += 1;
            let vertex = seen.lines;
            let mut width = 0;
            for word in data_words(line) {
                if header.is_neighbor(width) {
                    match whole_number(word).filter(|id| (1..=header.vertices).contains(id)) {
                        None => seen.faults += 1,
                        Some(id) if id == vertex => seen.loops += 1,
                        Some(id) if id > vertex => {
                            seen.arcs += 1;
                            arcs_to_later.push((vertex, id));
                        }
                        Some(id) => {
                            seen.arcs += 1;
                            arcs_to_earlier.insert((id, vertex));
                        }
                    }
                }
                width += 1;
            }
            if width > 0 {
                if seen.lines / 2 > header.vertices {
                    return None;
                }
                seen.add_filled_line(width, header);
            }
        }
        // The lines of the other vertices are not in the sample.
        arcs_to_later.retain(|&(_, later)| later <= seen.lines);
        let matches = arcs_to_later
            .iter()
            .filter(|arc| arcs_to_earlier.contains(arc));
        seen.matched = matches.count() as u64;
        let comparable = (arcs_to_later.len() + arcs_to_earlier.len()) as u64;
        seen.unmatched = comparable.saturating_sub(2 * seen.matched);
        Some(seen)
    }

    fn add_filled_line(&mut self, width: usize, header: &Header) {
        let is_first = self.last_filled == 0;
        self.narrowest = if is_first {
            width
        } else {
            self.narrowest.min(width)
        };
        self.widest = self.widest.max(width);
        self.last_filled = self.lines;
        self.faults += u64::from(!header.is_whole_line(width));
    }

    fn flaws(&self) -> u64 {
        self.faults + self.unmatched + self.loops
    }
}
