//! Which column holds the color, and whether that is certain.
//!
//! It is certain if an option names the column, if its name is the only one of its kind, or if no
//! other column could hold colors.

use super::{
    Evidence, OtherCells, Roles,
    color_names::{self, Rank},
};
use crate::{
    error::{Error, Result},
    ingest::{
        notes::Notes,
        options::Column,
        table::{column_names, shown_column},
    },
    interpretation::Doubt,
    setting::{LAST_CELL, Setting},
    stored::colored_rows::Purpose,
    text::quoted,
};

/// A message offers no more columns than this.
const MAX_OFFERED: usize = 4;

/// Where the options put the color.
#[derive(Clone, Copy)]
pub enum Given {
    Column(usize),
    LastCell,
}

impl Evidence<'_> {
    /// One option serves all files of a run, so it is `None` for a file that it does not fit.
    pub(super) fn given_color(&self) -> Result<Option<Given>> {
        let Some(option) = &self.request.options.color_column else {
            return Ok(None);
        };
        let is_an_end = |column| self.named_ends().is_some_and(|ends| ends.contains(&column));
        Ok(match (option, self.position(option)) {
            (Column::Number(0), _) => {
                return Err(Error::Options("⟨color_column⟩ counts from 1".to_owned()));
            }
            (Column::Name(name), None) if name == LAST_CELL => Some(Given::LastCell),
            (_, Some(column)) if is_an_end(column) => None,
            (Column::Number(_), Some(column)) if !self.could_hold_colors(column) => None,
            (_, column) => column.map(Given::Column),
        })
    }

    /// The last of the columns with the surest name. A name for rounds above words gives way to
    /// one above numbers.
    pub(super) fn named_color(&self) -> Option<usize> {
        let named = (0..self.names.len()).rev().filter_map(|column| {
            let rank = color_names::rank(self.name(column))?;
            let is_unfit = rank != Rank::Color && !self.could_hold_colors(column);
            Some((column, (is_unfit, rank)))
        });
        named
            .min_by_key(|&(_, merit)| merit)
            .map(|(column, _)| column)
    }

    pub(super) fn named_color_rank(&self) -> Option<Rank> {
        color_names::rank(self.name(self.named_color()?))
    }

    pub(super) fn colors_beside(
        &self,
        ends: Vec<usize>,
        given: Option<Given>,
        notes: &mut Notes<'_>,
    ) -> Result<Roles> {
        let after_ends = ends.iter().max().map_or(0, |last| last + 1);
        match given {
            Some(Given::LastCell) => {
                return Ok(Roles::new(ends, after_ends, OtherCells::LastIsColor));
            }
            Some(Given::Column(column)) if self.takes_more_colors(column) => {
                return Ok(Roles::new(ends, column, OtherCells::MoreColors));
            }
            Some(Given::Column(column)) => {
                return Ok(Roles::new(ends, column, OtherCells::Ignored));
            }
            None => {}
        }

        let candidates = self.candidates(&ends);
        let named = self.named_color().filter(|column| !ends.contains(column));
        let last_named = candidates
            .iter()
            .copied()
            .rfind(|&column| column < self.names.len());
        let last_other = (0..self.width.max(after_ends + 1)).rfind(|column| !ends.contains(column));
        let color = named.or(last_named).or(candidates.last().copied());
        let color = color.or(last_other).unwrap_or(after_ends);
        let mut rivals = candidates.clone();
        rivals.retain(|&other| {
            other != color && (named.is_none() || self.rivals_named(other, color))
        });

        let mut roles = Roles::new(
            ends,
            color,
            OtherCells::RefusedFrom(self.width.max(color + 1)),
        );
        if self.takes_more_colors(color) {
            roles.other_cells = OtherCells::MoreColors;
            rivals.retain(|&other| other < color);
        }
        let siblings = rivals.extract_if(.., |&mut other| self.are_siblings(color, other));
        roles.colors.extend(siblings);
        if roles.colors.len() > 1 {
            roles.colors.sort_unstable();
            roles.other_cells = OtherCells::RefusedFrom(self.width);
        }
        let is_doubtful = match self.misfit() {
            Some(_) if self.may_be_meant_by_the_option(&roles, &candidates) => true,
            _ => named.is_none() && self.may_be_something_else(&roles),
        };
        if rivals.is_empty() && !is_doubtful {
            return Ok(roles);
        }
        if self.names.is_empty() && self.is_ragged() {
            roles = Roles::new(roles.ends, after_ends, OtherCells::LastIsColor);
        }
        self.doubt_the_color(&roles, color, &rivals, notes)?;
        Ok(roles)
    }

    /// The columns that could hold the colors.
    fn candidates(&self, ends: &[usize]) -> Vec<usize> {
        let count = self.request.options.count.as_ref();
        let named_count = count.filter(|count| matches!(count, Column::Name(_)));
        let named_count = named_count.and_then(|count| self.position(count));
        let numbers_the_rows = self.names.len() > 3 && column_names::is_index(self.name(0));
        let mut columns = self.columns();
        columns.retain(|&column| {
            let is_taken = ends.contains(&column) || Some(column) == named_count;
            !is_taken && (column > 0 || !numbers_the_rows) && self.could_hold_colors(column)
        });
        columns
    }

    /// Whether another column casts doubt on one that is named as the `color`.
    fn rivals_named(&self, other: usize, color: usize) -> bool {
        let is_past_the_header = other >= self.names.len();
        let rank = color_names::rank(self.name(other));
        let has_a_rival_name = match color_names::rank(self.name(color)) {
            // A row may forbid several colors.
            _ if self.request.purpose == Purpose::Forbidden && !self.is_annotated() => {
                !color_names::is_something_else(self.name(other))
            }
            // That is what `--annotate` calls its column where `color` is taken.
            _ if self.name(color) == b"edge_color" => false,
            Some(Rank::Color) => rank == Some(Rank::Color),
            _ => rank.is_some(),
        };
        let is_a_rival =
            is_past_the_header || has_a_rival_name || self.is_added_to_the_graph(other);
        is_a_rival && self.has_a_color(other)
    }

    /// Whether the columns before this last one are those of the graph's file.
    fn is_added_to_the_graph(&self, column: usize) -> bool {
        let Some(layout) = self.request.graph.layout() else {
            return false;
        };
        let graph_names = layout.all_names.iter().map(String::as_bytes);
        column + 1 == self.names.len() && graph_names.eq(&self.names[..column])
    }

    /// Whether the last column has the name that `--annotate` gives it.
    fn is_annotated(&self) -> bool {
        self.names
            .last()
            .is_some_and(|name| color_names::is_ours(name))
    }

    /// As in `Ash,1,2,3` below `team,rounds`.
    fn takes_more_colors(&self, color: usize) -> bool {
        self.request.purpose == Purpose::Forbidden && color + 1 == self.names.len()
    }

    /// As in `team,round1,round2`.
    fn are_siblings(&self, color: usize, other: usize) -> bool {
        let stem = |column| color_names::stem(self.name(column));
        self.request.purpose == Purpose::Forbidden
            && !stem(color).is_empty()
            && stem(other) == stem(color)
    }

    /// Whether the only column of numbers, which is not named as a color, may be a pitch or an id.
    fn may_be_something_else(&self, roles: &Roles) -> bool {
        let color = roles.colors[0];
        let is_named_otherwise = color_names::is_something_else(self.name(color));
        if self.request.purpose != Purpose::Coloring {
            return is_named_otherwise;
        }
        // Ids never clash, so they must not be audited in the place of words such as `red`.
        let is_followed = (color + 1..self.width).any(|column| !roles.ends.contains(&column));
        is_followed || (is_named_otherwise && self.columns().len() > 3)
    }

    /// Whether an option that fits no column may be a slip, and not meant for another file.
    fn may_be_meant_by_the_option(&self, roles: &Roles, candidates: &[usize]) -> bool {
        let has_a_choice = match self.request.purpose {
            Purpose::Coloring => self.columns().len() > 3,
            _ => candidates.len() > roles.colors.len(),
        };
        has_a_choice && !self.is_annotated()
    }

    /// Says that the options name a column for the color, which cannot hold it in this table.
    fn misfit(&self) -> Option<String> {
        let column = match self.request.options.color_column.as_ref()? {
            Column::Name(name) => quoted(name.as_bytes()),
            Column::Number(number) => number.to_string(),
        };
        Some(format!(
            "⟨color_column⟩ asks for {column}, which is no column of colors"
        ))
    }

    /// Refuses a coloring, since "valid" must not rest on a guess. Constraints get a warning.
    fn doubt_the_color(
        &self,
        roles: &Roles,
        color: usize,
        rivals: &[usize],
        notes: &mut Notes<'_>,
    ) -> Result<()> {
        let by_number = |column: usize| Setting::ColorColumn(column + 1);
        let (taken, confirmation) = match roles.other_cells {
            OtherCells::LastIsColor => {
                ("each row's last cell".to_owned(), Setting::ColorInLastCell)
            }
            _ => (
                format!("column {}", shown_column(color, self.names)),
                by_number(color),
            ),
        };
        let mut cures = Vec::new();
        let mut offers = Vec::new();
        if self.width > self.names.len() && !self.names.is_empty() {
            cures.push(Setting::ColorInLastCell);
            offers.push(format!(
                "{} for each row's last cell",
                Setting::ColorInLastCell
            ));
        }
        for &rival in rivals.iter().take(MAX_OFFERED) {
            cures.push(by_number(rival));
            offers.push(self.offer(rival));
        }
        let misfit = self
            .misfit()
            .map_or(String::new(), |misfit| format!(" ({misfit})"));

        if self.request.purpose == Purpose::Coloring {
            cures.insert(0, confirmation);
            offers.insert(0, format!("{confirmation} for {taken}"));
            let offers = offers.join(", or ");
            let message =
                format!("cannot tell which column holds the color{misfit}; pass {offers}");
            return Err(Error::ambiguous(message, cures));
        }
        let advice = match offers.is_empty() {
            true => format!("it may be something else; if it is right, pass {confirmation}"),
            false => format!(
                "another could hold it; if so, pass {}",
                offers.join(", or ")
            ),
        };
        notes.doubt(Doubt {
            line: None,
            message: format!("took {taken} for the color{misfit}, but {advice}"),
            summary: "the color may be another column",
            cure: cures.first().copied(),
            confirmation: Some(confirmation),
        });
        Ok(())
    }

    fn offer(&self, column: usize) -> String {
        let setting = Setting::ColorColumn(column + 1);
        match self.name(column) {
            [] => setting.to_string(),
            name => format!("{setting} for {}", quoted(name)),
        }
    }

    /// The graph's column of counts, if this table is wide enough to have it too.
    pub(super) fn count_beside(&self, roles: &Roles) -> Option<usize> {
        let count = self.position(self.request.options.count.as_ref()?)?;
        (!roles.ends.contains(&count) && !roles.colors.contains(&count)).then_some(count)
    }
}
