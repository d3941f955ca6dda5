//! DIMACS and Matrix Market, and the ids from 1 that they and METIS demand.

use super::{Sink, lines::Pattern, names::Names};
use crate::{
    csr::{Graph, Label, Labels, MAX_COUNT},
    error::Result,
    stored::heading::Heading,
};

/// Labels are kept as ids even with gaps, which become isolated vertices, unless the gaps are vast.
const MOST_IDS_PER_VERTEX: u64 = 16;
const IDS_ALWAYS_ALLOWED: u64 = 1 << 20;

pub struct Ids<'a> {
    pub names: Names<'a>,
    /// The highest id in each id space.
    pub sizes: [u64; 2],
    /// Whether the ids are the labels themselves.
    pub are_labels: bool,
}

impl<'a> Ids<'a> {
    /// `two_spaces` says whether the format can keep rows and columns apart.
    pub fn new(labels: &'a Labels, vertices: u64, two_spaces: bool, sink: &mut Sink<'_>) -> Self {
        let spaces = labels.spaces();
        let allowed = (vertices * MOST_IDS_PER_VERTEX)
            .clamp(IDS_ALWAYS_ALLOWED, MAX_COUNT / 2)
            .max(vertices);
        let highest = |space: &std::ops::Range<u32>| match space
            .clone()
            .last()
            .map(|last| (labels.get(space.start), labels.get(last)))
        {
            None => Some(0),
            Some((Label::Number(1..), Label::Number(last))) if last <= allowed => Some(last),
            Some(_) => None,
        };
        let fitting = highest(&spaces[0])
            .zip(highest(&spaces[1]))
            .filter(|_| two_spaces || labels.rows().is_none());
        if let Some(((rows, columns), names)) =
            fitting.and_then(|sizes| Some((sizes, Names::numbers(labels)?)))
        {
            if rows + columns > vertices {
                sink.notes.push(format!(
                    "the {} ids that no label uses were written as isolated vertices",
                    rows + columns - vertices
                ));
            }
            return Self {
                names,
                sizes: [
                    if columns == 0 {
                        rows.max(vertices)
                    } else {
                        rows
                    },
                    columns,
                ],
                are_labels: true,
            };
        }
        sink.notes.push(
            "this format numbers vertices from 1, so they were renumbered; its comments give the labels".to_owned(),
        );
        if two_spaces && labels.rows().is_some() {
            let sizes = spaces.map(|space| space.len() as u64);
            return Self {
                names: Names::Numbers((1..=sizes[0]).chain(1..=sizes[1]).collect()),
                sizes,
                are_labels: false,
            };
        }
        Self {
            names: Names::Counting(1),
            sizes: [labels.count().into(), 0],
            are_labels: false,
        }
    }

    /// Records in comments which label each id stands for, unless they are the same.
    pub fn write_key(&self, labels: &Labels, comment: char, sink: &mut Sink<'_>) -> Result<()> {
        if self.are_labels {
            return Ok(());
        }
        if let Some(first) = labels.plain_range() {
            return sink.line(format_args!(
                "{comment} id 1 is the label {first}, and so on"
            ));
        }
        let originals = Names::escaped(labels, false)?;
        let kinds = if labels.rows().is_some() {
            ["row", "column"]
        } else {
            ["label"; 2]
        };
        sink.write_items(labels.count() as usize, &originals, |vertices, text| {
            for v in vertices.map(|v| v as u32) {
                text.extend([comment as u8].iter().chain(b" id "));
                self.names.push(v, text);
                text.extend(
                    [" is the ", kinds[labels.space_of(v)], " "]
                        .into_iter()
                        .flat_map(str::bytes),
                );
                originals.push(v, text);
                text.push(b'\n');
            }
        })
    }
}

pub fn write_dimacs(
    graph: &Graph,
    vertices: u64,
    colors: Option<&[u32]>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let ids = Ids::new(&graph.labels, vertices, false, sink);
    ids.write_key(&graph.labels, 'c', sink)?;
    sink.line(format_args!("p edge {} {}", ids.sizes[0], graph.info.edges))?;
    sink.write_edges(
        graph,
        colors,
        &ids.names,
        &Pattern {
            start: Some(*b"e "),
            ..Pattern::separated_by(b' ')
        },
    )
}

pub fn write_matrix(
    graph: &Graph,
    vertices: u64,
    colors: Option<&[u32]>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let ids = Ids::new(&graph.labels, vertices, true, sink);
    let symmetric = graph.info.rows.is_none();
    let field = if colors.is_some() {
        "integer"
    } else {
        "pattern"
    };
    sink.line(format_args!(
        "%%MatrixMarket matrix coordinate {field} {}",
        if symmetric { "symmetric" } else { "general" }
    ))?;
    let [rows, columns] = if symmetric {
        [ids.sizes[0]; 2]
    } else {
        ids.sizes
    };
    if !symmetric && rows == columns {
        // Nothing else would tell a square matrix's rows from its columns.
        sink.line(format_args!("% {}", Heading::new(&graph.info, None)))?;
    }
    ids.write_key(&graph.labels, '%', sink)?;
    sink.line(format_args!("{rows} {columns} {}", graph.info.edges))?;
    // A symmetric matrix stores its lower triangle.
    sink.write_edges(
        graph,
        colors,
        &ids.names,
        &Pattern {
            reversed: symmetric,
            first_color: 1,
            ..Pattern::separated_by(b' ')
        },
    )
}
