//! The colors that some rows give to the edges of an ordered graph.

use super::graph::OrderedGraph;
use crate::{
    context::Context,
    error::{Error, Result},
    matching::{Match, Translation, match_rows},
    stored::colored_rows::{ColoredRows, Purpose},
    support::memory,
};

/// What [`OrderedGraph::match_rows`] found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatchedRows {
    /// The color of each edge in order, counted from 0, or `None` if no row names it.
    pub colors: Vec<Option<u64>>,
    /// The numbers of the rows that got no edge, ascending.
    pub unmatched: Vec<usize>,
}

impl OrderedGraph {
    /// Gives each row an edge of its own, as [`verify`](crate::verify()) does. Of parallel edges it
    /// gets one with its ends in the row's order, if there is one.
    ///
    /// ```
    /// use vizing::{Context, GraphBuilder, Purpose, ReadOptions, RowBuilder};
    ///
    /// let context = Context::default();
    /// let mut games = GraphBuilder::new();
    /// games.add_edges([("Ajax", "Bury"), ("Bury", "Cork")])?;
    /// let games = games.build(&context)?;
    ///
    /// let mut rounds = RowBuilder::new(Purpose::Coloring);
    /// rounds.add_edge("Cork", "Bury", 4)?;
    /// rounds.add_edge("Ajax", "Cork", 0)?;
    /// let rounds = rounds.build(games.csr(), &ReadOptions::default(), &context)?;
    /// let found = games.match_rows(&rounds, &context)?;
    /// assert_eq!((found.colors, found.unmatched), (vec![None, Some(4)], vec![1]));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn match_rows(&self, rows: &ColoredRows, context: &Context) -> Result<MatchedRows> {
        if rows.purpose == Purpose::Forbidden {
            return Err(Error::Options(
                "forbidden colors are no coloring".to_owned(),
            ));
        }
        let graph = self.csr();
        graph.try_adjacency(context)?;
        let translation = Translation::new(&rows.labels, &graph.labels, context)?;
        let ends = rows.ends_in_graph(&translation, context)?;
        let vertex_count = graph.info.vertices as usize;
        let edges = || self.edges().enumerate();
        let direction = rows.direction_in(graph);
        let matches = match_rows(&ends, vertex_count, edges, direction, context)?;

        let may_repeat = graph.info.merged_repeats() > 0;
        let mut colors = memory::filled(None, self.edge_count())?;
        let mut unmatched = Vec::new();
        for (row, found) in matches.into_iter().enumerate() {
            context.check_at(row)?;
            let color = Some(rows.rows.color_of(rows.rows.codes[row]));
            match found {
                Match::Own(edge) => colors[edge as usize] = color,
                Match::Taken(edge) if may_repeat && colors[edge as usize] == color => {}
                _ => memory::push(&mut unmatched, row)?,
            }
        }
        Ok(MatchedRows { colors, unmatched })
    }
}
