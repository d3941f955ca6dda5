//! Rows as pins.

use super::Conversion;
use crate::{
    constraints::{Constraints, Pin},
    error::Result,
    matching::{Direction, Match, match_rows},
    support::memory,
};

impl Conversion<'_> {
    pub fn add_pins<I: Iterator<Item = (u32, u32)>>(
        &mut self,
        edges: impl Fn() -> I,
        constraints: &mut Constraints,
    ) -> Result<()> {
        let Self { rows, context, .. } = *self;
        let info = &self.graph.info;
        let ends = rows.ends_in_graph(&self.translation, context)?;

        // Of parallel edges, each takes one pin, whichever file that is in.
        let mut pinned: Vec<u32> = Vec::new();
        if info.multigraph {
            pinned.extend(constraints.pins.iter().map(|pin| pin.edge));
            pinned.sort_unstable();
        }
        let is_free = |&(edge, _): &(usize, _)| pinned.binary_search(&(edge as u32)).is_err();
        let free_edges = || edges().enumerate().filter(is_free);
        let matches = match_rows(
            &ends,
            info.vertices as usize,
            free_edges,
            rows.direction_in(self.graph),
            context,
        )?;

        memory::reserve(&mut constraints.pins, ends.len())?;
        for (row, source) in self.sources().enumerate() {
            context.check_at(row)?;
            let (color, _) = self.colors(row)?;
            let edge = match matches[row] {
                Match::Own(edge) => edge,
                // It repeats an earlier pin or contradicts it, and the solver tells which.
                Match::Taken(edge) if !info.multigraph => edge,
                _ => {
                    self.omissions.add_edge(row, ends[row]);
                    continue;
                }
            };
            let (u, v) = ends[row];
            constraints.pins.push(Pin {
                edge,
                color,
                is_reversed: u > v,
                is_for_any_copy: rows.direction == Direction::Preferred,
                source,
            });
        }
        Ok(())
    }

    /// A hint if these pins seem to count from 1: none has color 0, and they start at 1 or end at
    /// the color that is one too many for the busiest vertex.
    pub fn first_color_hint(&self, pins: &[Pin]) -> Option<String> {
        let is_settled =
            self.rows.declarations.first_color.is_some() || self.rows.rows.first_color > 0;
        let colors = || pins.iter().map(|pin| pin.color);
        let lowest = colors().min()?;
        let highest = colors().max()?;
        let starts_at_one = lowest == 1 && highest > 1;
        let seems_so = lowest > 0 && (starts_at_one || highest == self.graph.info.max_degree);
        (seems_so && !is_settled).then(|| {
            "colors count from 0, and no pin has that one; \
             if these count from 1, pass ⟨first_color = 1⟩"
                .to_owned()
        })
    }
}
