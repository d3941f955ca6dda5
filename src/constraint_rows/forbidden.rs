//! Rows as forbidden colors.

use std::ops::Range;

use super::Conversion;
use crate::{
    constraints::{Absence, Ban, Constraints},
    csr::Label,
    error::Result,
    matching::{Direction, Match, NO_VERTEX, match_rows},
    stored::colored_rows::Target,
    support::memory,
};

const EVERY_VERTEX: Label<'_> = Label::Text("*");
/// What a forbidden color takes at one vertex, in the constraints, the solver and the audit
/// together.
const BYTES_PER_COLOR: u64 = 96;

/// Where a row forbids its colors.
enum Place {
    Vertices(Range<u32>),
    /// Between the row's two ends, if the graph has them and that edge.
    Edge,
    /// At a vertex that the graph lacks, by its number among the rows' own.
    Unknown(u32),
}

impl Conversion<'_> {
    pub fn add_forbidden<I: Iterator<Item = (u32, u32)>>(
        &mut self,
        edges: impl Fn() -> I,
        constraints: &mut Constraints,
    ) -> Result<()> {
        let Self { rows, context, .. } = *self;
        self.require_memory()?;
        let ends = rows.ends_in_graph(&self.translation, context)?;
        let vertex_count = self.graph.info.vertices as usize;
        let numbered = || edges().enumerate();
        let matches = match_rows(&ends, vertex_count, numbered, Direction::Preferred, context)?;

        for (row, source) in self.sources().enumerate() {
            context.check_at(row)?;
            let (first, last) = self.colors(row)?;
            let (u, v) = ends[row];
            match self.place(row)? {
                Place::Unknown(label) => self.omissions.add_unknown(row, label),
                Place::Edge if matches[row] == Match::Missing => {
                    self.omissions.add_edge(row, (u, v))
                }
                Place::Edge => {
                    let ends = (u.min(v), u.max(v));
                    for color in first..=last {
                        memory::push(
                            &mut constraints.bans,
                            Ban {
                                ends,
                                color,
                                source,
                            },
                        )?;
                    }
                }
                Place::Vertices(vertices) => {
                    for vertex in vertices {
                        context.check()?;
                        for color in first..=last {
                            memory::push(
                                &mut constraints.absences,
                                Absence {
                                    vertex,
                                    color,
                                    source,
                                },
                            )?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// A short row such as `* 0-999999` can stand for more than memory holds.
    fn require_memory(&self) -> Result<()> {
        let mut count = 0_u64;
        for row in 0..self.rows.rows.len() {
            self.context.check_at(row)?;
            let (first, last) = self.colors(row)?;
            let places = match self.place(row)? {
                Place::Vertices(vertices) => vertices.len() as u64,
                _ => 1,
            };
            count = count.saturating_add(places * u64::from(last - first + 1));
        }
        let bytes = count.saturating_mul(BYTES_PER_COLOR);
        memory::require("keeping all these colors forbidden", bytes, None)
    }

    fn place(&self, row: usize) -> Result<Place> {
        let (first, second) = self.rows.ends.of(self.rows.rows.pairs[row]);
        let labels = &self.graph.labels;
        let everyone = 0..labels.count();
        let space = |end: usize| match labels.rows() {
            Some(_) => labels.spaces()[end].clone(),
            None => everyone.clone(),
        };
        let at = |label: u32, all: Range<u32>| match self.translation.vertex(label) {
            NO_VERTEX if self.is_a_star(label) => Place::Vertices(all),
            NO_VERTEX => Place::Unknown(label),
            vertex => Place::Vertices(vertex..vertex + 1),
        };
        Ok(match self.rows.scope(row).target {
            Target::Row(()) => at(first, space(0)),
            Target::Column(()) => at(second, space(1)),
            Target::Edge(..) if self.is_a_star(second) => at(first, everyone.clone()),
            Target::Edge(..) if self.is_a_star(first) => at(second, everyone.clone()),
            Target::Edge(..) => Place::Edge,
            Target::Vertex(()) => match [first, second].map(|label| self.translation.vertex(label))
            {
                [_, NO_VERTEX] => at(first, everyone.clone()),
                [NO_VERTEX, _] => at(second, everyone.clone()),
                [row, column] if row == column => at(first, everyone.clone()),
                _ => {
                    return Err(self
                        .rows
                        .refuse(row, in_both_spaces(self.rows.labels.get(first))));
                }
            },
        })
    }

    fn is_a_star(&self, label: u32) -> bool {
        self.translation.vertex(label) == NO_VERTEX && self.rows.labels.get(label) == EVERY_VERTEX
    }
}

fn in_both_spaces(label: Label<'_>) -> String {
    format!(
        "{} is both a row and a column; give two ends and leave the other one empty, \
         or name the vertex's column `row` or `column`",
        label.shown()
    )
}
