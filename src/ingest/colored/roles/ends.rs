//! Which columns hold the ends: by their names, by their places, or by the graph's labels in them.

use super::Evidence;
use crate::{
    error::{Error, Result},
    ingest::{
        bytes::numbers::whole_number,
        notes::Notes,
        options::Column,
        table::{column_names, shown_column},
    },
    interpretation::Doubt,
    setting::Setting,
    stored::colored_rows::Purpose,
};

/// Of more columns with labels, only the first this many are tried in pairs.
const MAX_LABEL_COLUMNS: usize = 16;

impl Evidence<'_> {
    /// Two columns, or one where colors are forbidden at vertices. `color` is known to be neither.
    pub(super) fn ends(&self, color: Option<usize>, notes: &mut Notes<'_>) -> Result<Vec<usize>> {
        let is_free = |ends: &[usize; 2]| color.is_none_or(|color| !ends.contains(&color));
        if let Some(ends) = self.named_ends().filter(is_free) {
            return Ok(ends.into());
        }
        if self.may_have_one_end()
            && let Some(only) = column_names::position("vertex", self.names)
        {
            return Ok(vec![only]);
        }
        let ends = match self.ends_by_place(color) {
            Some(ends) => ends,
            None if self.request.graph.get().is_none() => self.ends_by_convention(color, notes),
            None => self.ends_by_labels(color, notes)?,
        };
        self.doubt_a_second_end(&ends, color, notes);
        self.doubt_a_third_vertex(&ends, notes);
        Ok(ends)
    }

    fn may_have_one_end(&self) -> bool {
        self.request.purpose == Purpose::Forbidden
    }

    /// The columns that are named as in the graph's file, or else as ends usually are.
    pub(super) fn named_ends(&self) -> Option<[usize; 2]> {
        let as_in_the_graph = self.graph_names().and_then(|[first, second]| {
            let first = column_names::position(first, self.names)?;
            let second = column_names::position(second, self.names)?;
            (first != second).then_some([first, second])
        });
        // `from` and `to` may as well be rounds.
        let is_credible = |ends: &[usize; 2]| {
            self.rows.is_empty() || ends.iter().any(|&end| self.holds_labels(end))
        };
        let by_convention = || Some(column_names::known_ends(self.names)?.0).filter(is_credible);
        as_in_the_graph
            .or_else(|| self.numbered_ends_of_a_copy())
            .or_else(|| column_names::standard_ends(self.names))
            .or_else(by_convention)
    }

    fn graph_names(&self) -> Option<[&str; 2]> {
        if let Some([Column::Name(first), Column::Name(second)]) = &self.request.options.columns {
            return Some([first, second]);
        }
        let [first, second] = self.request.graph.layout()?.names.as_ref()?;
        Some([first, second])
    }

    /// Below the header of an annotated table, numbers in the options outrank any names.
    fn numbered_ends_of_a_copy(&self) -> Option<[usize; 2]> {
        let is_a_copy = self.names.len() > 3 && super::color_names::is_ours(self.names.last()?);
        self.given_ends().filter(|_| is_a_copy)
    }

    /// The columns of the ends in the graph's file, if here too they hold labels.
    fn given_ends(&self) -> Option<[usize; 2]> {
        let [first, second] = self.request.options.columns.as_ref()?;
        let ends = [self.position(first)?, self.position(second)?];
        ends.iter()
            .all(|&end| self.holds_labels(end))
            .then_some(ends)
    }

    /// The columns that are left beside the color, if there is none to spare.
    fn ends_by_place(&self, color: Option<usize>) -> Option<Vec<usize>> {
        let mut others = self.columns();
        if others.len() < 3 && !self.may_have_one_end() {
            // A row will be refused, or has an empty color.
            return Some(
                (0..3)
                    .filter(|&column| Some(column) != color)
                    .take(2)
                    .collect(),
            );
        }
        let color = color.or_else(|| self.only_column_without_labels(&others));
        let color = color.or(others.last().copied())?;
        others.retain(|&column| column != color);
        match others[..] {
            [only] if self.may_have_one_end() => Some(vec![only]),
            [_, second] if self.may_have_one_end() && !self.holds_labels(second) => None,
            [first, second] => Some(self.in_the_graphs_order([first, second]).into()),
            _ => None,
        }
    }

    /// As in `2,Ash,Birch`.
    fn only_column_without_labels(&self, columns: &[usize]) -> Option<usize> {
        let mut others = columns.iter().filter(|&&column| !self.holds_labels(column));
        let only = *others.next().filter(|_| others.next().is_none())?;
        let is_last_no_color = !self.has_a_color(*columns.last()?);
        (is_last_no_color && self.has_a_color(only)).then_some(only)
    }

    /// The graph's file may have had the first end second, and so has an annotated copy of it.
    fn in_the_graphs_order(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        let layout = self.request.graph.layout();
        let was_reversed = layout.is_some_and(|layout| layout.columns[0] > layout.columns[1]);
        let fits_better = || self.count_edges([second, first]) > self.count_edges([first, second]);
        if was_reversed && (!self.request.has_two_spaces() || fits_better()) {
            [second, first]
        } else {
            [first, second]
        }
    }

    /// Without a graph, the ends are those that the table would have if it were read as one.
    fn ends_by_convention(&self, color: Option<usize>, notes: &mut Notes<'_>) -> Vec<usize> {
        let is_free = |ends: &[usize; 2]| color.is_none_or(|color| !ends.contains(&color));
        if let Some(ends) = self.given_ends().filter(is_free) {
            return ends.into();
        }
        if let Some((ends, doubt)) = self.as_a_graph.as_ref().filter(|(ends, _)| is_free(ends)) {
            if let Some(doubt) = doubt {
                notes.doubt(doubt.clone());
            }
            return ends.to_vec();
        }
        let others = self
            .columns()
            .into_iter()
            .filter(|&column| Some(column) != color);
        others.take(2).collect()
    }

    /// Edges that each have an end of their own would pass almost any audit.
    pub(super) fn refuse_row_numbers_as_ends(&self, ends: &[usize]) -> Result<()> {
        let is_guessed =
            self.request.graph.get().is_none() && self.named_ends().or(self.given_ends()).is_none();
        if !(is_guessed && self.width > 3 && ends.contains(&0) && self.may_number_the_rows()) {
            return Ok(());
        }
        let settings = [[2, 3], [1, 2]].map(Setting::Columns);
        let [skip, keep] = settings;
        let message = format!(
            "cannot tell whether the first column numbers the rows; \
             if so, pass {skip}, else {keep}; or pass ⟨graph⟩"
        );
        Err(Error::ambiguous(message, settings))
    }

    fn may_number_the_rows(&self) -> bool {
        let mut numbers = self.rows.iter().map(|row| whole_number(row.get(0)));
        let first = numbers.next().flatten();
        let is_counting = first.is_some_and(|first| {
            (1..)
                .zip(numbers)
                .all(|(step, number)| number == first.checked_add(step))
        });
        column_names::is_index(self.name(0)) && (is_counting || !self.names.is_empty())
    }

    /// The two columns in which most rows have an edge of the graph.
    fn ends_by_labels(&self, color: Option<usize>, notes: &mut Notes<'_>) -> Result<Vec<usize>> {
        let mut columns = self.columns();
        columns.retain(|&column| Some(column) != color && self.holds_labels(column));
        columns.truncate(MAX_LABEL_COLUMNS);
        let mut pairs = Vec::new();
        // Of equals, the graph's own columns win, and then the leftmost.
        if let Some(layout) = self.request.graph.layout() {
            let usual = layout.columns.map(|number| number - 1);
            pairs.extend(
                usual
                    .iter()
                    .all(|end| columns.contains(end))
                    .then_some(usual),
            );
        }
        for (place, &first) in columns.iter().enumerate() {
            pairs.extend(columns[place + 1..].iter().map(|&second| [first, second]));
        }
        let counts: Vec<usize> = pairs.iter().map(|&pair| self.count_edges(pair)).collect();
        let most = counts.iter().max().copied().unwrap_or(0);
        let mut best = pairs
            .iter()
            .zip(counts)
            .filter(|&(_, count)| count == most)
            .map(|(pair, _)| *pair);

        let Some(ends) = best.next() else {
            return self.ends_without_a_pair(&columns, color);
        };
        let is_the_graphs = self
            .request
            .graph
            .layout()
            .is_some_and(|layout| layout.columns == ends.map(|end| end + 1));
        let is_other = |pair: &[usize; 2]| !pair.iter().all(|column| ends.contains(column));
        if !is_the_graphs && let Some(rival) = best.find(is_other) {
            notes.doubt(self.rival_ends(ends, rival));
        }
        Ok(ends.into())
    }

    /// A lone vertex, or else the first columns, whose labels the graph will be found to lack.
    fn ends_without_a_pair(
        &self,
        with_labels: &[usize],
        color: Option<usize>,
    ) -> Result<Vec<usize>> {
        if let [only] = *with_labels
            && self.may_have_one_end()
        {
            return Ok(vec![only]);
        }
        let mut others = self.columns();
        others.retain(|&column| Some(column) != color && !self.has_a_color(column));
        match others[..] {
            [only] if self.may_have_one_end() => Ok(vec![only]),
            [first, second] => Ok(vec![first, second]),
            _ if self.rows.is_empty() => Ok(vec![0, 1]),
            _ => {
                let message = "cannot tell which columns hold the vertices; \
                               keep only those and the color, or name them as in the graph";
                Err(Error::ambiguous(message, []))
            }
        }
    }

    fn rival_ends(&self, ends: [usize; 2], rival: [usize; 2]) -> Doubt {
        let [ends, rival] = [ends, rival].map(|pair| {
            pair.map(|column| shown_column(column, self.names))
                .join(" and ")
        });
        doubt_about_ends(format!(
            "took columns {ends} for the ends, but columns {rival} hold edges too; \
             name the ends `source` and `target`, or as in the graph"
        ))
    }

    /// In `teacher,period,priority`, any number may be a vertex by chance.
    fn doubt_a_second_end(&self, ends: &[usize], color: Option<usize>, notes: &mut Notes<'_>) {
        if let [first, second] = *ends
            && self.may_have_one_end()
            && self.has_a_color(second)
            && color.is_some_and(|color| first < color && color < second)
        {
            let column = shown_column(second, self.names);
            notes.doubt(doubt_about_ends(format!(
                "took column {column} for the second end of an edge; \
                 if the colors are forbidden at one vertex, name its column `vertex`"
            )));
        }
    }

    /// `Ash Birch Cedar 0` may be meant to close a round for all three.
    fn doubt_a_third_vertex(&self, ends: &[usize], notes: &mut Notes<'_>) {
        if !self.may_have_one_end() || !self.names.is_empty() {
            return;
        }
        let is_another = |column: &usize| {
            !ends.contains(column) && self.holds_labels(*column) && !self.has_a_color(*column)
        };
        if let Some(column) = self.columns().into_iter().find(is_another) {
            notes.doubt(doubt_about_ends(format!(
                "ignored the vertices in column {}; give each vertex or edge a row of its own",
                column + 1
            )));
        }
    }

    pub(super) fn id_space_named_by(&self, column: usize) -> Option<usize> {
        self.request.graph.get()?.info.rows?;
        let name = [self.names.get(column)?];
        let is_named = |wanted: &str| column_names::position(wanted, &name).is_some();
        let in_the_graph = self
            .graph_names()
            .and_then(|names| names.into_iter().position(is_named));
        in_the_graph.or_else(|| ["row", "column"].into_iter().position(is_named))
    }
}

fn doubt_about_ends(message: String) -> Doubt {
    Doubt {
        line: None,
        message,
        summary: "the ends may be other columns",
        cure: None,
        confirmation: None,
    }
}
