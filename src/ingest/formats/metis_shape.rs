//! METIS or edge list? Both are lines of numbers, and most METIS files would parse as a wrong graph.

use std::collections::HashSet;

use super::metis::Header;
use crate::ingest::bytes::{
    cursor::{Cursor, data_words, is_comment, is_filler, trim},
    numbers::whole_number,
};

/// So many arcs do not meet their reverse by chance.
const CONVINCING_MATCHES: u64 = 8;
/// Up to this size, a short edge list can be a valid METIS cycle by chance.
const LARGEST_COINCIDENCE: u64 = 4;

/// A sample that had to reach past a huge line can be very long.
const MOST_LINES: usize = 1 << 18;

#[derive(PartialEq, Debug)]
pub enum Verdict {
    Metis,
    /// Too much like METIS to be taken for edges. Its reader will say what is wrong, if anything.
    BrokenMetis,
    EdgeList,
    Either,
}

/// What the sample looks like when read as METIS.
#[derive(Default)]
struct Evidence {
    lines: u64,
    /// The number of the last line that is not empty.
    filled_lines: u64,
    /// The least and most words on lines that have any.
    widths: Option<(usize, usize)>,
    arcs: u64,
    loops: u64,
    /// Ids out of range, and lines that lack a weight.
    faults: u64,
    /// Among the lines seen, edges listed at both ends, and arcs without their reverse.
    matched: u64,
    unmatched: u64,
}

pub fn judge(sample: &[u8], complete: bool, named_metis: bool) -> Verdict {
    let mut cursor = Cursor::new(sample);
    cursor.nth(MOST_LINES);
    let (sample, complete) = (
        &sample[..cursor.offset()],
        complete && cursor.rest().is_empty(),
    );
    let mut lines = Cursor::new(sample)
        .map(trim)
        .skip_while(|line| is_filler(line));
    let Some((header, header_width)) = lines
        .next()
        .and_then(|line| Some((Header::parse(line)?, data_words(line).count())))
    else {
        return Verdict::EdgeList;
    };
    let Some(seen) = Evidence::gather(&header, lines.filter(|line| !is_comment(line))) else {
        return Verdict::EdgeList;
    };
    let metis_if = |condition: bool| {
        if condition {
            Verdict::BrokenMetis
        } else {
            Verdict::EdgeList
        }
    };
    let Some((narrowest, widest)) = seen.widths else {
        return metis_if(
            named_metis
                || (header.edges == 0 && header.vertices > 1 && seen.lines >= header.vertices),
        );
    };
    let flawless =
        seen.faults + seen.unmatched + seen.loops == 0 && seen.filled_lines <= header.vertices;
    let all_there = complete && (seen.filled_lines..=seen.lines).contains(&header.vertices);
    if flawless && complete && header.agrees_with(seen.arcs, 0) && seen.matched * 2 == seen.arcs {
        let also_an_edge_list = (header_width, narrowest, widest) == (2, 2, 2)
            && header.vertices <= LARGEST_COINCIDENCE;
        return if also_an_edge_list && !named_metis {
            Verdict::Either
        } else {
            Verdict::Metis
        };
    }
    // Rows of one width are METIS only as a regular graph, which fixes M.
    let degree = (widest.saturating_sub(header.leading) / header.stride) as u64;
    let regular = header.is_whole_line(widest)
        && header.agrees_with(degree.saturating_mul(header.vertices), 0);
    let convincing = seen.matched >= CONVINCING_MATCHES
        && seen.matched > 4 * (seen.unmatched + seen.loops + seen.faults);
    // A path listed backwards is symmetric too.
    if convincing && (regular || (narrowest, widest) != (2, 2)) {
        return Verdict::Metis;
    }
    if narrowest == widest && narrowest > 1 {
        let is_counted_list =
            complete && seen.filled_lines == header.edges && header.edges != header.vertices;
        let unlike_a_table = widest > 2 && widest != header_width && !is_counted_list;
        let sound_so_far = flawless && (!complete || seen.matched > 1);
        return metis_if(
            (regular && degree > 0 && (unlike_a_table || sound_so_far))
                || (named_metis && (all_there || flawless)),
        );
    }
    let mostly_valid = seen.faults * 3 <= seen.arcs + seen.loops;
    let partly_symmetric = seen.matched > 0 && seen.matched * 2 >= seen.unmatched + seen.loops;
    metis_if(
        named_metis
            || (mostly_valid
                && (flawless
                    || all_there
                    || partly_symmetric
                    || (narrowest == 1 && seen.loops == 0))),
    )
}

impl Evidence {
    /// `None` as soon as there are far too many lines for the header.
    fn gather<'a>(header: &Header, lines: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let mut seen = Self::default();
        let mut open_arcs = Vec::new();
        let mut closing_arcs = HashSet::new();
        for line in lines {
            seen.lines += 1;
            let mut width = 0;
            for word in data_words(line) {
                match whole_number(word).filter(|id| (1..=header.vertices).contains(id)) {
                    _ if !header.is_neighbor(width) => {}
                    None => seen.faults += 1,
                    Some(id) if id == seen.lines => seen.loops += 1,
                    Some(id) => {
                        seen.arcs += 1;
                        if id > seen.lines {
                            open_arcs.push((seen.lines, id));
                        } else {
                            closing_arcs.insert((id, seen.lines));
                        }
                    }
                }
                width += 1;
            }
            if width > 0 {
                seen.filled_lines = seen.lines;
                seen.faults += u64::from(!header.is_whole_line(width));
                seen.widths = Some(seen.widths.map_or((width, width), |(least, most)| {
                    (width.min(least), width.max(most))
                }));
                (seen.lines / 2 <= header.vertices).then_some(())?;
            }
        }
        open_arcs.retain(|&(_, to)| to <= seen.lines);
        seen.matched = open_arcs
            .iter()
            .filter(|arc| closing_arcs.contains(arc))
            .count() as u64;
        seen.unmatched =
            ((open_arcs.len() + closing_arcs.len()) as u64).saturating_sub(2 * seen.matched);
        Some(seen)
    }
}
