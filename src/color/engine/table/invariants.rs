//! What must hold for the table between any two steps. Only debug builds check it.

use super::Table;
use crate::{color::engine::Hole, csr::Adjacency};

impl Table {
    /// Panics in a debug build unless each edge of `graph` is either one of the `holes`, or has one
    /// color of the palette that both its ends agree on.
    #[track_caller]
    pub fn debug_assert_valid<'h>(
        &self,
        graph: Adjacency<'_>,
        holes: impl IntoIterator<Item = &'h Hole>,
    ) {
        if !cfg!(any(debug_assertions, test)) {
            return;
        }
        let lower_first = |&(u, v): &Hole| (u.min(v), u.max(v));
        let mut edges: Vec<Hole> = holes.into_iter().map(lower_first).collect();
        for u in graph.vertices() {
            self.assert_bits_match_slots(u);
            self.visit_edges(u, |color, v| {
                assert!(color < self.palette, "{u}–{v} has a color past the palette");
                assert_eq!(self.neighbor(v, color), Some(u), "{u}–{v} has one end");
                if u < v {
                    edges.push((u, v));
                }
            });
        }
        edges.sort_unstable();
        let is_the_graph = edges.into_iter().eq(graph.edges());
        assert!(is_the_graph, "an edge was lost, or is there twice");
    }

    #[track_caller]
    fn assert_bits_match_slots(&self, v: u32) {
        let Some(used) = self.used_bits(v) else {
            return;
        };
        for color in 0..self.palette {
            let is_used = self.neighbor(v, color).is_some();
            assert_eq!(used.contains(color), is_used, "color {color} at {v}");
        }
    }
}
