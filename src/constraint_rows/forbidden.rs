//! Rows as forbidden colors.

use std::ops::{Range, RangeInclusive};

use foldhash::HashSet;

use super::Conversion;
use crate::{
    constraints::{Absence, Ban, Constraints, Source},
    csr::Label,
    error::Result,
    matching::{Match, NO_VERTEX, match_rows},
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
    /// In a directed graph, on the edges that start at a vertex, or on those that end there.
    Arcs {
        vertex: u32,
        are_outgoing: bool,
    },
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
        let direction = rows.direction_in(self.graph);
        let matches = match_rows(&ends, vertex_count, numbered, direction, context)?;

        for (row, source) in self.sources().enumerate() {
            context.check_at(row)?;
            let (first, last) = self.colors(row)?;
            let (u, v) = ends[row];
            match self.place(row)? {
                Place::Unknown(label) => self.omissions.add_unknown(row, label),
                Place::Edge if matches[row] == Match::Missing => {
                    self.omissions.add_edge(row, (u, v))
                }
                Place::Edge => ban((u, v), first..=last, source, constraints)?,
                Place::Arcs {
                    vertex,
                    are_outgoing,
                } => {
                    for copies in self.graph.neighbors(vertex).chunk_by(|a, b| a == b) {
                        let other = copies[0];
                        let arc = if are_outgoing {
                            (vertex, other)
                        } else {
                            (other, vertex)
                        };
                        ban(arc, first..=last, source, constraints)?;
                    }
                    ban((vertex, vertex), first..=last, source, constraints)?;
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

    /// A hint if a row or one of its `bans` seems meant for a game, and not for its rematch too.
    pub fn direction_hint(&self, bans: &[Ban]) -> Option<String> {
        let mut targets = (0..self.rows.rows.len()).map(|row| (row, self.rows.scope(row).target));
        if self.graph.info.directed {
            targets.find(|(_, target)| matches!(target, Target::Row(()) | Target::Column(())))?;
            let hint = "a row with an empty end holds at home and away; for only one of them, put `*` there";
            return Some(hint.to_owned());
        }
        if !self.graph.had_both_orders {
            return None;
        }
        if targets.any(|(row, target)| matches!(target, Target::Edge(..)) && self.has_one_star(row))
        {
            let hint = "the graph lists edges in both orders, and a row with `*` for one end holds for both; \
                        if the order matters, as for home and away, pass ⟨directed⟩";
            return Some(hint.to_owned());
        }
        let named: HashSet<_> = bans.iter().map(|ban| (ban.arc(true), ban.color)).collect();
        let is_one_sided = |ban: &&Ban| {
            let (u, v) = ban.arc(true);
            !named.contains(&((v, u), ban.color))
        };
        let (u, v) = bans.iter().find(is_one_sided)?.arc(true);
        let [edge, reverse] = [(u, v), (v, u)].map(|ends| self.graph.labels.shown_edge(ends));
        Some(format!(
            "the graph lists edges in both orders, and a color that is forbidden for {edge} is \
             forbidden for {reverse} too; if the order matters, as for home and away, pass ⟨directed⟩"
        ))
    }

    /// A short row such as `* 0-999999` can stand for more than memory holds.
    fn require_memory(&self) -> Result<()> {
        let mut count = 0_u64;
        for row in 0..self.rows.rows.len() {
            self.context.check_at(row)?;
            let (first, last) = self.colors(row)?;
            let places = match self.place(row)? {
                Place::Vertices(vertices) => vertices.len() as u64,
                Place::Arcs { vertex, .. } => self.graph.degree(vertex).into(),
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
        let beside_star = |label: u32, are_outgoing: bool| match self.translation.vertex(label) {
            vertex if vertex != NO_VERTEX && self.graph.info.directed => Place::Arcs {
                vertex,
                are_outgoing,
            },
            _ => at(label, everyone.clone()),
        };
        Ok(match self.rows.scope(row).target {
            Target::Row(()) => at(first, space(0)),
            Target::Column(()) => at(second, space(1)),
            Target::Edge(..) if self.is_a_star(second) => beside_star(first, true),
            Target::Edge(..) if self.is_a_star(first) => beside_star(second, false),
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

    fn has_one_star(&self, row: usize) -> bool {
        let (first, second) = self.rows.ends.of(self.rows.rows.pairs[row]);
        self.is_a_star(first) != self.is_a_star(second)
    }

    fn is_a_star(&self, label: u32) -> bool {
        self.translation.vertex(label) == NO_VERTEX && self.rows.labels.get(label) == EVERY_VERTEX
    }
}

fn ban(
    arc: (u32, u32),
    colors: RangeInclusive<u32>,
    source: Source,
    constraints: &mut Constraints,
) -> Result<()> {
    for color in colors {
        memory::push(&mut constraints.bans, Ban::new(arc, color, source))?;
    }
    Ok(())
}

fn in_both_spaces(label: Label<'_>) -> String {
    format!(
        "{} is both a row and a column; give two ends and leave the other one empty, \
         or name the vertex's column `row` or `column`",
        label.shown()
    )
}
