//! What a schedule must satisfy, beyond having no clash.

use crate::{
    error::{Error, InputFault, Result},
    text::printable,
};

/// Any graph may have this many colors. Far more is a mistake, such as a date in place of a round.
const COLORS_ALWAYS_ALLOWED: u64 = 10_000_000;
/// No algorithm here uses more colors than this for each edge, so any result can be pinned.
const COLORS_PER_EDGE: u64 = 3;
/// Twice as many still fit in 32 bits.
const COLORS_NEVER_PASSED: u64 = 2_000_000_000;
/// Any color still fits in 32 bits when it counts from this.
const MAX_FIRST_COLOR: u32 = 1_000_000;

/// The constraints of a schedule, for
/// [`ColorOptions::constraints_mut`](crate::ColorOptions::constraints_mut).
///
/// Vertices are given by number; [`Graph::find`](crate::Graph::find) has the one for a label. Edges
/// are numbered as the colors are: in the order given for [`solve`](crate::solve), and in CSR order
/// for [`color`](crate::color()).
///
/// Pinned and forbidden colors name real time slots. With either, colors are never renumbered, and
/// some may stay empty.
///
/// ```
/// use vizing::{ColorOptions, Context, GraphBuilder, solve};
///
/// let context = Context::default();
/// let mut games = GraphBuilder::new();
/// games.add_edges([("Ajax", "Bury"), ("Cork", "Derry"), ("Bury", "Ajax")])?;
/// let games = games.build(&context)?;
/// let [cork, derry] = ["Cork", "Derry"].map(|team| games.find(team).unwrap());
///
/// let mut options = ColorOptions::default();
/// let constraints = options.constraints_mut();
/// constraints.max_class_size = Some(1);
/// constraints.spread = true;
/// constraints.pin(2, 0);
/// constraints.forbid_at(cork, 1);
/// constraints.forbid_between(cork, derry, 2);
///
/// let rounds = solve(games, &options, &context)?;
/// assert_eq!(rounds.colors(), [2, 3, 0]);
/// assert_eq!(rounds.color_count(), 4);
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Constraints {
    /// The most edges that one color may have; at least 1.
    pub max_class_size: Option<u64>,
    /// Give parallel edges colors that are far apart, without using more colors. In a
    /// [directed](crate::GraphInfo::directed) graph, also let the edges that start and that end at
    /// each vertex take turns, as home and away games should.
    pub spread: bool,
    /// The number by which messages call color 0. Reading pins or forbidden colors sets it to
    /// [`ReadOptions::first_color`](crate::ReadOptions::first_color).
    pub first_color: u32,
    pub(crate) pins: Vec<Pin>,
    pub(crate) absences: Vec<Absence>,
    pub(crate) bans: Vec<Ban>,
    /// The names of the files that constraints came from.
    pub(crate) files: Vec<String>,
}

/// An edge that must have a color.
#[derive(Debug, Clone, Copy)]
pub struct Pin {
    pub edge: u32,
    pub color: u32,
    /// Whether its row names the higher vertex first. That tells a game from its rematch.
    pub is_reversed: bool,
    /// Whether it was named by its ends, so that to an audit any parallel edge will do.
    pub is_for_any_copy: bool,
    pub source: Source,
}

/// A color that no edge at a vertex may have.
#[derive(Debug, Clone, Copy)]
pub struct Absence {
    pub vertex: u32,
    pub color: u32,
    pub source: Source,
}

/// A color that no edge between two vertices may have.
#[derive(Debug, Clone, Copy)]
pub struct Ban {
    /// The lower first.
    pub ends: (u32, u32),
    /// Whether it names the higher vertex first.
    pub is_reversed: bool,
    pub color: u32,
    pub source: Source,
}

impl Ban {
    pub fn new((u, v): (u32, u32), color: u32, source: Source) -> Self {
        Self {
            ends: (u.min(v), u.max(v)),
            is_reversed: u > v,
            color,
            source,
        }
    }

    /// The ends of the edges that it holds for, as [`Graph::arcs`](crate::Graph::arcs) has them.
    pub fn arc(&self, is_directed: bool) -> (u32, u32) {
        let (lower, upper) = self.ends;
        if is_directed && self.is_reversed {
            (upper, lower)
        } else {
            (lower, upper)
        }
    }
}

/// Where a constraint was written. Line 0 stands for one that came as data.
#[derive(Debug, Clone, Copy, Default)]
pub struct Source {
    pub file: u32,
    pub line: u32,
}

impl Constraints {
    /// Requires that an edge have this color.
    pub fn pin(&mut self, edge: usize, color: u32) {
        self.pins.push(Pin {
            // No graph has that many edges, so it is refused like any other that is not there.
            edge: edge.try_into().unwrap_or(u32::MAX),
            color,
            is_reversed: false,
            is_for_any_copy: false,
            source: Source::default(),
        });
    }

    /// Forbids a color for all edges at a vertex.
    pub fn forbid_at(&mut self, vertex: u32, color: u32) {
        self.absences.push(Absence {
            vertex,
            color,
            source: Source::default(),
        });
    }

    /// Forbids a color for all edges between two vertices, or for the loops at one. In a
    /// [directed](crate::GraphInfo::directed) graph it holds only for those from `u` to `v`.
    pub fn forbid_between(&mut self, u: u32, v: u32, color: u32) {
        self.bans.push(Ban::new((u, v), color, Source::default()));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.max_class_size.is_none() && !self.spread && !self.names_colors()
    }

    /// Whether some color is pinned or forbidden, so that colors are not interchangeable.
    pub(crate) fn names_colors(&self) -> bool {
        !(self.pins.is_empty() && self.absences.is_empty() && self.bans.is_empty())
    }

    /// Refuses constraints that make no sense for a graph of this size.
    pub(crate) fn check(&self, vertices: u64, edges: u64) -> Result<()> {
        let refuse = |message: String| Err(Error::Options(message));
        check_first_color(self.first_color)?;
        if self.max_class_size == Some(0) {
            return refuse("⟨max_class_size⟩ must be at least 1".to_owned());
        }
        if let Some(pin) = self.pins.iter().find(|pin| u64::from(pin.edge) >= edges) {
            let edge = pin.edge;
            return refuse(format!("edge {edge} is pinned, but the graph has {edges}"));
        }
        let absent = self.absences.iter().map(|absence| absence.vertex);
        let mut named = absent.chain(self.bans.iter().map(|ban| ban.ends.1));
        if let Some(vertex) = named.find(|&vertex| u64::from(vertex) >= vertices) {
            return refuse(format!(
                "a color is forbidden at vertex {vertex}, but the graph has {vertices}"
            ));
        }
        let highest = self.highest_pinned().max(self.highest_forbidden());
        match highest.and_then(|color| why_too_high(color.into(), self.first_color, edges)) {
            Some(message) => refuse(message),
            None => Ok(()),
        }
    }

    pub(crate) fn highest_pinned(&self) -> Option<u32> {
        self.pins.iter().map(|pin| pin.color).max()
    }

    pub(crate) fn highest_forbidden(&self) -> Option<u32> {
        let absent = self.absences.iter().map(|absence| absence.color);
        absent.chain(self.bans.iter().map(|ban| ban.color)).max()
    }

    /// A color as the user counts them.
    pub(crate) fn shown_color(&self, color: u32) -> u64 {
        u64::from(color) + u64::from(self.first_color)
    }

    /// What to say after a constraint to show where it was written: ` (pins.csv, line 3)`, or
    /// nothing.
    pub(crate) fn cite(&self, source: Source) -> String {
        match self.file_of(source) {
            Some(file) => format!(" ({}, line {})", printable(file), source.line),
            None => String::new(),
        }
    }

    /// Refuses a constraint that contradicts another.
    pub(crate) fn refuse(&self, source: Source, message: String) -> Error {
        let error = Error::refusal(InputFault::Damaged, message);
        match self.file_of(source) {
            Some(file) => error.on_line(source.line.into()).in_file(file),
            None => error,
        }
    }

    fn file_of(&self, source: Source) -> Option<&str> {
        let file = self.files.get(source.file as usize)?;
        (source.line > 0).then_some(file)
    }
}

pub fn check_first_color(first_color: u32) -> Result<()> {
    if first_color > MAX_FIRST_COLOR {
        let message = format!("⟨first_color⟩ must be at most {MAX_FIRST_COLOR}");
        return Err(Error::Options(message));
    }
    Ok(())
}

/// Constraints on a graph with this many `edges` may name the colors below this.
fn nameable_colors(edges: u64) -> u64 {
    let for_edges = edges.saturating_mul(COLORS_PER_EDGE);
    for_edges.clamp(COLORS_ALWAYS_ALLOWED, COLORS_NEVER_PASSED)
}

/// The most colors that a coloring with empty ones may have: those named, and as many after them.
pub fn max_colors(edges: u64) -> u64 {
    2 * nameable_colors(edges)
}

/// Why a constraint cannot name this color, if it cannot.
#[inline]
pub fn why_too_high(color: u64, first_color: u32, edges: u64) -> Option<String> {
    let limit = nameable_colors(edges);
    (color >= limit).then(|| {
        let [color, limit] = [color, limit].map(|number| number.saturating_add(first_color.into()));
        format!("the color {color} is too high: colors number the rounds, and stay below {limit}")
    })
}
