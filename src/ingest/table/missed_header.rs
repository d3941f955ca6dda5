//! Warns if the row that was read as the first edge may have been a header.
//!
//! A header that was read as an edge leaves a trace in the graph: vertices that no other row has.

use super::{
    column_names,
    profile::{Kind, Profile, shape},
    sample::Row,
};
use crate::{
    csr::Graph,
    ingest::{
        bytes::{cursor::is_numeric, fields::Delimiter, numbers::whole_number},
        spelling::Spelling,
    },
    interpretation::Doubt,
    setting::Setting,
    text::quoted,
};

/// Something is rare if it holds for fewer than 1/10 of the rows or vertices.
const RARE: u64 = 10;
/// In a smaller graph, an edge that stands alone is nothing unusual.
const MIN_EDGES: u64 = 4;
const MAX_VERTICES: usize = 1 << 16;

/// A table whose first row was read as an edge, and the graph that it gave.
pub struct FirstEdge<'s> {
    pub rows: &'s [Row<'s>],
    pub profile: &'s Profile<'s>,
    pub delimiter: Delimiter,
    /// The columns that were read, and those that are likeliest to be the ends.
    pub read_ends: [usize; 2],
    pub likely_ends: [usize; 2],
    pub graph: &'s Graph,
}

impl FirstEdge<'_> {
    pub fn doubt(&self) -> Option<Doubt> {
        let (first, below) = self
            .rows
            .split_first()
            .filter(|(_, below)| !below.is_empty())?;
        if !self.has_unique_labels(first, below) && !self.may_number_the_columns(first, below) {
            return None;
        }
        let cure = Setting::Header(true);
        Some(Doubt {
            line: Some(first.line),
            message: format!(
                "took {} for an edge; if it is a header or title, pass {cure}",
                quoted(first.text)
            ),
            summary: "the first edge may be a header",
            cure: Some(cure),
            confirmation: Some(Setting::Header(false)),
        })
    }

    /// Whether the row has words that no other row has, and that is unusual in this table.
    fn has_unique_labels(&self, first: &Row<'_>, below: &[Row<'_>]) -> bool {
        let ends = self.likely_ends;
        let words = ends.map(|end| first.get(end));
        let labels = || below.iter().flat_map(|row| ends.map(|end| row.get(end)));
        let has_a_value =
            |column: usize| is_numeric(first.get(column)) && is_numeric(below[0].get(column));
        let are_above_numbers = below.iter().all(|row| row.has_numbers_in(ends));
        let recurs_later =
            ends == self.read_ends && [0, 1].iter().any(|&end| self.degree(words[end], end) > 1);
        let has_a_number_in_place = words.iter().any(|word| is_numeric(word))
            || (!are_above_numbers && (0..first.width()).any(has_a_value));
        let recurs = recurs_later || labels().any(|label| words.contains(&label));
        if has_a_number_in_place || recurs {
            return false;
        }
        if column_names::naming(words[0], words[1]).is_some() {
            return true;
        }
        let shapes = words.map(shape);
        let alike = labels()
            .filter(|label| shapes.contains(&shape(label)))
            .count();
        if alike == 0 {
            return below.len() > 1;
        }
        let are_codes_like_the_rest =
            alike >= below.len() && shapes.iter().all(|shape| shape.contains(&b'9'));
        !are_codes_like_the_rest && self.others_share_labels()
    }

    /// Whether few edges but the first stand alone.
    fn others_share_labels(&self) -> bool {
        if self.likely_ends != self.read_ends {
            let pairing = self.profile.pairing(self.likely_ends);
            return pairing.is_some_and(|pairing| pairing.labels.shared > 1);
        }
        let graph = self.graph;
        let is_leaf = |vertex: u32| graph.degree(vertex) == 1;
        // Evenly spaced vertices tell as much as all of a large graph's.
        let step = 1 + graph.info.vertices as usize / MAX_VERTICES;
        let looked_at = (0..graph.info.vertices as u32).step_by(step);
        let lone_ends =
            looked_at.filter(|&vertex| is_leaf(vertex) && is_leaf(graph.neighbors(vertex)[0]));
        let other_lone_edges = ((lone_ends.count() * step / 2) as u64).saturating_sub(1);
        graph.info.edges >= MIN_EDGES && RARE * other_lone_edges < graph.info.edges
    }

    /// Whether `0,1` is pandas' header. As an edge it would be the natural start of a list.
    fn may_number_the_columns(&self, first: &Row<'_>, below: &[Row<'_>]) -> bool {
        if self.delimiter.is_blanks() || !column_names::are_numbered(&first.fields.list) {
            return false;
        }
        let is_not_whole = |column: usize| {
            self.profile
                .columns
                .get(column)
                .is_some_and(|column| column.kind != Kind::Whole)
        };
        let second_ends = self.read_ends.map(|end| whole_number(below[0].get(end)));
        // After the edge 0–1, a list goes on at one of those or at the next vertex.
        let goes_on_naturally = second_ends.iter().flatten().any(|&id| id <= 2);
        (0..first.width()).any(is_not_whole) || !goes_on_naturally || self.is_zero_a_rare_leaf()
    }

    /// Whether vertex 0 has just this edge, while few others have only one. The ids then seem to
    /// count from 1, so that `0,1` is no edge.
    fn is_zero_a_rare_leaf(&self) -> bool {
        let info = &self.graph.info;
        let other_leaves = u64::from(info.degree_buckets[1]).saturating_sub(1);
        let is_a_path = info.max_degree <= 2;
        self.degree(b"0", 0) == 1 && !is_a_path && RARE * other_leaves < info.vertices
    }

    fn degree(&self, label: &[u8], end: usize) -> u32 {
        let vertex = Spelling::Literal.find(label, |label| self.graph.labels.find(label, end));
        vertex.map_or(0, |vertex| self.graph.degree(vertex))
    }
}
