//! Audits colors that are in memory, one for each edge in CSR order.

use std::ops::Range;

use super::{clashes, findings::Findings, sums::Sums, violations};
use crate::{
    constraints::{check_first_color, max_colors},
    context::{Context, Stage},
    csr::{Graph, Paged, Section, Window, fingerprint::VertexHashes},
    error::Result,
    phase::{ClassHashes, Phase},
    support::{memory, parallel},
};

/// A coloring that has passed its audit. Only such a coloring can be written.
#[derive(Debug, Clone, Copy)]
pub struct Audited<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) colors: &'a [u32],
    pub(crate) color_count: u32,
    pub(crate) empty_colors: u32,
    pub(crate) checksum: u64,
    /// The number that color 0 is written as.
    pub(crate) first_color: u32,
    /// A graph rebuilt from a coloring file lacks the isolated vertices that this still counts.
    pub(crate) vertices: u64,
    pub(crate) storage: Storage<'a>,
}

/// Where some colors lie, and how much memory there is beside them.
#[derive(Debug, Clone, Copy)]
pub struct Storage<'a> {
    /// The colors, unless they are sure to be in memory.
    pub section: Option<&'a Section<u32>>,
    /// The bytes that working on them may take.
    pub room: u64,
}

impl Storage<'_> {
    pub const IN_MEMORY: Self = Self {
        section: None,
        room: u64::MAX,
    };
}

impl<'a> Audited<'a> {
    /// A hash of the labeled, colored edges that does not depend on their order.
    pub fn checksum(&self) -> u64 {
        self.checksum
    }

    /// The same coloring, to be written with colors that count from `first_color`, as people count
    /// rounds from 1. Matrix Market, the binary form, the checksum and
    /// [`colors`](Self::colors) stay as they are.
    ///
    /// ```
    /// # use vizing::{ColoringFormat, Context, Graph, audit, write_coloring};
    /// let context = Context::default();
    /// let path = Graph::from_edges(&[(1, 2), (2, 3)])?;
    /// let rounds = audit(&path, &[0, 1], None, &context)?.with_first_color(1)?;
    /// let mut csv = Vec::new();
    /// write_coloring(&rounds, ColoringFormat::Csv, &mut csv, &context)?;
    /// assert_eq!(csv, b"source,target,color\n1,2,1\n2,3,2\n");
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn with_first_color(self, first_color: u32) -> Result<Self> {
        check_first_color(first_color)?;
        Ok(Self {
            first_color,
            ..self
        })
    }

    /// The color of each edge, in CSR order.
    ///
    /// ```
    /// # use vizing::{Context, Graph, audit};
    /// let path = Graph::from_edges(&[(1, 2), (2, 3)])?;
    /// let audited = audit(&path, &[1, 0], None, &Context::default())?;
    /// assert_eq!(audited.colors(), [1, 0]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn colors(&self) -> &'a [u32] {
        self.colors
    }

    /// The number of colors: the highest plus one. All are used but the [empty
    /// ones](Self::empty_colors).
    ///
    /// ```
    /// # use vizing::{Context, Graph, audit};
    /// let path = Graph::from_edges(&[(1, 2), (2, 3), (3, 4)])?;
    /// let audited = audit(&path, &[0, 1, 0], None, &Context::default())?;
    /// assert_eq!(audited.color_count(), 2);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn color_count(&self) -> u32 {
        self.color_count
    }

    /// How many colors below the highest have no edge. Only pinned or forbidden colors can leave
    /// any. [`Constraints::audit`](crate::Constraints::audit) has an example.
    pub fn empty_colors(&self) -> u32 {
        self.empty_colors
    }

    /// The least difference between the colors of two parallel edges, if there are any.
    /// [`Constraints::audit`](crate::Constraints::audit) has an example.
    pub fn smallest_gap(&self, context: &Context) -> Result<Option<u32>> {
        violations::smallest_gap(self.graph, self.colors, context)
    }

    /// In a [directed](crate::GraphInfo::directed) graph, the most home or away games that a team
    /// has in a row: edges that start, or that end, at one vertex.
    ///
    /// ```
    /// # use vizing::{Context, Input, ReadOptions, audit, read_graph};
    /// let context = Context::default();
    /// let mut options = ReadOptions::default();
    /// options.directed = true;
    /// let games = read_graph(Input::reader("games", "a b\na c\nd a\n".as_bytes()), &options, &context)?;
    /// assert_eq!(audit(&games, &[0, 1, 2], None, &context)?.longest_run(&context)?, Some(2));
    /// assert_eq!(audit(&games, &[0, 2, 1], None, &context)?.longest_run(&context)?, Some(1));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn longest_run(&self, context: &Context) -> Result<Option<u32>> {
        if !self.graph.info.directed {
            return Ok(None);
        }
        violations::longest_run(self.graph.arcs(), self.colors, context).map(Some)
    }

    /// For each color, the edges that have it, by their ascending numbers in CSR order.
    ///
    /// ```
    /// # use vizing::{Context, Graph, audit};
    /// let context = Context::default();
    /// let path = Graph::from_edges(&[(1, 2), (2, 3), (3, 4)])?;
    /// let audited = audit(&path, &[0, 1, 0], None, &context)?;
    /// assert_eq!(audited.classes(&context)?, [vec![0, 2], vec![1]]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn classes(&self, context: &Context) -> Result<Vec<Vec<usize>>> {
        let mut classes = memory::with_capacity(self.color_count as usize)?;
        for size in self.class_sizes(context)? {
            context.check_at(classes.len())?;
            classes.push(memory::with_capacity(size as usize)?);
        }
        for (edge, &color) in self.colors.iter().enumerate() {
            context.check_at(edge)?;
            classes[color as usize].push(edge);
        }
        Ok(classes)
    }

    /// The runs of consecutive colors with the same edges, which are numbered in CSR order.
    /// [`ColorOptions::group`](crate::ColorOptions::group) has an example.
    pub fn phases(&self, context: &Context) -> Result<Vec<Phase>> {
        self.class_hashes(context)?.phases(self.colors, context)
    }

    /// The number of [`phases`](Self::phases), without their lists of edges.
    pub fn phase_count(&self, context: &Context) -> Result<usize> {
        Ok(self.class_hashes(context)?.runs().count())
    }

    pub(crate) fn class_hashes(&self, context: &Context) -> Result<ClassHashes> {
        let graph = self.graph;
        let mut hashes = ClassHashes::of_empty_classes(self.color_count)?;
        let add_batch = |batch: Range<usize>, lower: &[u32], upper: &[u32]| {
            for ((&u, &v), edge) in lower.iter().zip(upper).zip(batch) {
                hashes.add(graph.oriented(edge, (u, v)), self.colors[edge]);
            }
        };
        graph.for_each_batch(
            graph.all_vertices(),
            self.paged_colors(),
            context,
            add_batch,
        )?;
        Ok(hashes)
    }

    pub(crate) fn class_sizes(&self, context: &Context) -> Result<Vec<u64>> {
        class_sizes(self.paged_colors(), context)
    }

    pub(crate) fn paged_colors(&self) -> Paged<'a, u32> {
        Paged {
            items: self.colors,
            section: self.storage.section,
        }
    }
}

/// How many edges have each color, up to the highest. [`clashes::ABSENT`] is no color.
pub fn class_sizes(colors: Paged<'_, u32>, context: &Context) -> Result<Vec<u64>> {
    let mut sizes = Vec::new();
    colors.for_each_piece(context, |_, piece| {
        for &color in piece {
            if color == clashes::ABSENT {
                continue;
            }
            if color as usize >= sizes.len() {
                memory::resize(&mut sizes, color as usize + 1, 0)?;
            }
            sizes[color as usize] += 1;
        }
        Ok(())
    })?;
    Ok(sizes)
}

/// A piece of an audit. One thread looks for clashes while the others hash.
enum Job {
    FindClashes,
    Hash(Window),
}

/// Checks one color per edge, in CSR order, and that at most `max_colors` are used.
///
/// ```
/// use vizing::{Context, Error, Graph, audit};
///
/// let context = Context::default();
/// let path = Graph::from_edges(&[(0, 1), (1, 2)])?;
/// assert!(audit(&path, &[0, 1], None, &context).is_ok());
/// assert!(matches!(audit(&path, &[0, 0], None, &context), Err(Error::Audit(_))));
/// # Ok::<(), Error>(())
/// ```
pub fn audit<'a>(
    graph: &'a Graph,
    colors: &'a [u32],
    max_colors: Option<u32>,
    context: &Context,
) -> Result<Audited<'a>> {
    audit_within(
        graph,
        Paged::held(colors),
        max_colors,
        Gaps::Refused,
        u64::MAX,
        context,
    )
}

/// Whether a color below the highest may be unused.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    Refused,
    Allowed,
}

/// An [`audit`] that takes about `room` bytes at most.
pub fn audit_within<'a>(
    graph: &'a Graph,
    colors: Paged<'a, u32>,
    max_colors: Option<u32>,
    gaps: Gaps,
    room: u64,
    context: &Context,
) -> Result<Audited<'a>> {
    let edges = graph.info.edges;
    if colors.len() as u64 != edges {
        let message = format!("there are {} colors for {edges} edges", colors.len());
        return Err(Findings::one(message).into_error());
    }
    let (color_count, empty_colors) = match gaps {
        Gaps::Refused => (count_colors(colors, context)?, 0),
        Gaps::Allowed => count_with_gaps(colors, context)?,
    };
    if let Some(limit) = max_colors
        && color_count > limit
    {
        let message = format!("{color_count} colors are used, and the bound is {limit}");
        return Err(Findings::one(message).into_error());
    }

    graph.try_adjacency(context)?;
    let hashes = VertexHashes::new(&graph.labels, context)?;
    let hashing = graph.windows(graph.all_vertices()).map(Job::Hash);
    let jobs = std::iter::once(Job::FindClashes).chain(hashing);
    let parts = parallel::try_map(graph.readers(context), jobs, |job| match job {
        Job::FindClashes => {
            clashes::find(graph, colors, color_count, room, |_| None, context)?.into_result()?;
            Ok(Sums::default())
        }
        Job::Hash(window) => {
            context.advance(Stage::Audit, window.edges.start, colors.len());
            Sums::of(graph, &hashes, colors, window.vertices, context)
        }
    })?;
    let mut sums = Sums::default();
    for part in parts {
        sums.merge(part);
    }
    if sums.fingerprint != graph.info.fingerprint {
        let message = "the colored edges do not add up to the graph's fingerprint";
        return Err(Findings::one(message).into_error());
    }
    Ok(Audited {
        graph,
        colors: colors.items,
        color_count,
        empty_colors,
        checksum: sums.checksum,
        first_color: 0,
        vertices: graph.info.vertices,
        storage: Storage {
            section: colors.section,
            room,
        },
    })
}

/// The number of colors, provided that they count from 0 without a gap.
fn count_colors(colors: Paged<'_, u32>, context: &Context) -> Result<u32> {
    if colors.is_empty() {
        return Ok(0);
    }
    let highest = highest_color(colors, context)?;
    // With more colors than edges, one of the first few is sure to be unused.
    let watched = (highest as usize).min(colors.len()) + 1;
    let mut is_used = memory::zeroed::<bool>(watched)?;
    let mut lowest_unused = 0;
    colors.for_each_piece(context, |_, piece| {
        if lowest_unused == watched {
            return Ok(());
        }
        for &color in piece {
            if let Some(is_used) = is_used.get_mut(color as usize) {
                *is_used = true;
            }
        }
        while is_used.get(lowest_unused) == Some(&true) {
            lowest_unused += 1;
        }
        Ok(())
    })?;
    if lowest_unused == watched {
        return Ok(highest + 1);
    }
    let message = format!("color {lowest_unused} is unused, though higher ones are used");
    Err(Findings::one(message).into_error())
}

/// The highest color plus one, and how many of those are unused.
fn count_with_gaps(colors: Paged<'_, u32>, context: &Context) -> Result<(u32, u32)> {
    let highest = highest_color(colors, context)?;
    if u64::from(highest) >= max_colors(colors.len() as u64) {
        let message = format!("the color {highest} is too high for a graph of this size");
        return Err(Findings::one(message).into_error());
    }
    let sizes = class_sizes(colors, context)?;
    Ok((sizes.len() as u32, count_empty(&sizes)))
}

pub fn count_empty(class_sizes: &[u64]) -> u32 {
    class_sizes.iter().filter(|&&size| size == 0).count() as u32
}

fn highest_color(colors: Paged<'_, u32>, context: &Context) -> Result<u32> {
    let mut highest = 0;
    colors.for_each_piece(context, |_, piece| {
        highest = piece.iter().copied().fold(highest, u32::max);
        Ok(())
    })?;
    Ok(highest)
}
