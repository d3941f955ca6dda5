//! Which columns of a table hold the ends and which the colors, from its names and first rows.
//!
//! | The table is | Decided in |
//! | --- | --- |
//! | The graph's own file with a color added to each row | `annotated` |
//! | Forbidden colors without a header, such as `Ash 0 3-5` | `typed` |
//! | Any other | `ends`, then `colors` |
//!
//! A guess about the colors is never silent: a coloring is refused, and constraints get a warning.

mod annotated;
pub mod color_names;
mod colors;
mod ends;
mod evidence;
mod typed;

pub use evidence::{Evidence, is_a_color};
pub use typed::may_be_second_end;

use super::Request;
use crate::{
    csr::Graph,
    error::{Error, Result},
    ingest::{
        bytes::fields::Fields,
        notes::{Notes, refuse_doubts},
        options::ReadOptions,
        table::column_names,
    },
    interpretation::Interpretation,
    stored::colored_rows::{Purpose, Target},
};
use colors::Given;

/// What the columns of a table of colored rows hold. Columns count from 0.
#[derive(Debug, Clone)]
pub struct Roles {
    /// The columns of an edge's two ends, or the one of a vertex at which colors are forbidden.
    pub ends: Vec<usize>,
    /// The column of the color. Forbidden colors may have several.
    pub colors: Vec<usize>,
    /// The id space of a lone vertex, if its column's name tells: 0 for rows and 1 for columns.
    pub id_space: Option<usize>,
    /// The column that says how many edges a row of the graph stood for.
    pub(super) count: Option<usize>,
    pub(super) other_cells: OtherCells,
}

/// What the cells of a row mean that have no column of their own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum OtherCells {
    Ignored,
    /// A number in this column or a later one is refused, as it could be the color.
    RefusedFrom(usize),
    /// The color is the row's last cell, or missing if that comes before the color's column.
    LastIsColor,
    /// All cells after the color's are forbidden colors too.
    MoreColors,
    /// The same, and the second cell may be a color or an end.
    AsTyped {
        /// Whether it is a color even where a vertex has that number.
        numbers_are_colors: bool,
    },
}

impl Roles {
    /// The roles in a table in memory, by the rules for files. `rows` are its first few, as text.
    ///
    /// Of the `options`, `columns` and `count` are those of the graph's table, `color_column`
    /// names the column of the color, and `no_guess` turns a warning into an error.
    ///
    /// ```
    /// use vizing::{Graph, Purpose, ReadOptions, Roles};
    ///
    /// let path = Graph::from_edges(&[(1, 2), (2, 3)])?;
    /// let names = ["Round Number", "home", "away", "pitch"];
    /// let rows = [vec!["4", "1", "2", "1"]];
    /// let (roles, told) = Roles::of(&names, &rows, Purpose::Pins, &path, &ReadOptions::default())?;
    /// assert_eq!((roles.ends, roles.colors), (vec![1, 2], vec![0]));
    /// assert!(told.doubts.is_empty());
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn of<Text: AsRef<str>>(
        names: &[Text],
        rows: &[Vec<Text>],
        purpose: Purpose,
        graph: &Graph,
        options: &ReadOptions,
    ) -> Result<(Self, Interpretation)> {
        let names: Vec<Vec<u8>> = names.iter().map(|name| name.as_ref().into()).collect();
        let rows: Vec<Fields<'_>> = rows.iter().map(|row| Fields::of(row)).collect();
        let request = Request::new(purpose, Some(graph), options);
        let mut notes = Notes::new(options);
        if rows.iter().any(|row| row.list.len() != names.len()) || names.is_empty() {
            return Err(Error::input("each row must have one cell for each name"));
        }
        let mut roles = Evidence::new(&names, rows.iter(), request).roles(&mut notes)?;
        if roles.other_cells == OtherCells::LastIsColor {
            roles.colors[0] = roles.colors[0].max(names.len() - 1);
        }
        if roles
            .ends
            .iter()
            .chain(&roles.colors)
            .any(|&column| column >= names.len())
        {
            return Err(Error::input(
                "the table has too few columns for the ends and a color",
            ));
        }
        let told = notes.into_interpretation();
        if options.no_guess {
            refuse_doubts(&told.doubts)?;
        }
        Ok((roles, told))
    }

    /// The columns of a graph's ends, if their names leave no doubt, as `source` and `target` do.
    ///
    /// ```
    /// assert_eq!(vizing::Roles::named_ends(&["weight", "dst", "src"]), Some([2, 1]));
    /// ```
    pub fn named_ends(names: &[impl AsRef<str>]) -> Option<[usize; 2]> {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        column_names::standard_ends(&names)
    }

    /// For a format that says where everything is.
    pub(super) fn fixed(ends: [usize; 2], color: usize) -> Self {
        Self::new(ends.into(), color, OtherCells::Ignored)
    }

    fn new(ends: Vec<usize>, color: usize, other_cells: OtherCells) -> Self {
        Self {
            ends,
            colors: vec![color],
            id_space: None,
            count: None,
            other_cells,
        }
    }

    /// Whether a row of just three numbers is an edge and its color.
    pub(super) fn reads_u_v_color(&self) -> bool {
        let numbers_are_colors = true;
        self.ends == [0, 1]
            && self.colors == [2]
            && self.count.is_none()
            && self.other_cells != OtherCells::LastIsColor
            && self.other_cells != OtherCells::AsTyped { numbers_are_colors }
    }

    /// The column of a row's color, or of the first of its forbidden colors.
    #[inline]
    pub(super) fn color_in(&self, row: &Fields<'_>) -> usize {
        match self.other_cells {
            OtherCells::LastIsColor => self.colors[0].max(row.list.len().saturating_sub(1)),
            _ => self.colors[0],
        }
    }

    pub(super) fn lone_vertex<T>(&self, label: T) -> Target<T> {
        match self.id_space {
            None => Target::Vertex(label),
            Some(0) => Target::Row(label),
            Some(_) => Target::Column(label),
        }
    }
}

impl Evidence<'_> {
    pub(in super::super) fn roles(&self, notes: &mut Notes<'_>) -> Result<Roles> {
        let given = self.given_color()?;
        if given.is_none()
            && let Some(roles) = self.as_annotated_copy()
        {
            return Ok(roles);
        }
        if let Some(roles) = self.as_typed(given, notes) {
            return Ok(roles);
        }
        let known_color = match given {
            Some(Given::Column(column)) => Some(column),
            Some(Given::LastCell) => self.width.checked_sub(1),
            None => self.named_color(),
        };
        let ends = self.ends(known_color, notes)?;
        let mut roles = self.colors_beside(ends, given, notes)?;
        self.refuse_row_numbers_as_ends(&roles.ends)?;
        roles.count = self.count_beside(&roles);
        if let [only] = roles.ends[..] {
            roles.id_space = self.id_space_named_by(only);
        }
        self.note_unusual(&roles, notes);
        Ok(roles)
    }

    fn note_unusual(&self, roles: &Roles, notes: &mut Notes<'_>) {
        let is_usual = self.width <= 3 && matches!(roles.ends[..], [0] | [0, 1]);
        let is_named_color = self.named_color_rank() == Some(color_names::Rank::Color);
        if is_usual || (is_named_color && self.request.purpose == Purpose::Coloring) {
            return;
        }
        let ends = match roles.ends[..] {
            [first, second] => format!("columns {} and {} for the ends", first + 1, second + 1),
            _ => format!("column {} for the vertex", roles.ends[0] + 1),
        };
        let colors = match (roles.other_cells, &roles.colors[..]) {
            (OtherCells::LastIsColor, _) => "each row's last cell for the color".to_owned(),
            (_, [only]) => format!("column {} for the color", only + 1),
            (_, several) => format!("{} columns for colors", several.len()),
        };
        notes.remark(format!("took {ends}, and {colors}"));
    }
}
