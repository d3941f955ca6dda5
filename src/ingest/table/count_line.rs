//! Counts that a table declares: in a comment, or in a first line of numbers that may as well be
//! an edge, `N M` or a matrix's `ROWS COLUMNS ENTRIES`.
//!
//! Only the end of the file can tell what such a line is, so it is held back until then.

use super::{
    decision::AS_EDGES,
    layout::Layout,
    sample::{Comment, Row, leading_rows},
};
use crate::{
    csr::{IdBatch, Ids},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{is_any_of, is_numeric, words},
            fields::Delimiter,
            numbers::header_numbers,
        },
        declared_counts::{Declared, Meaning},
        options::ReadOptions,
        reading::Reading,
    },
    interpretation::Doubt,
    setting::Setting,
    stored::heading::Heading,
    text::{parse_number, quoted},
};

/// An edge list shorter than this can match a line of counts by chance.
const CONVINCING_EDGES: u64 = 8;

/// A first line that may be counts.
pub struct Candidate {
    pub line: u64,
    text: String,
    /// The line's first two fields, in case it is an edge.
    ends: [Vec<u8>; 2],
    /// The largest id that each end may have.
    sizes: [u64; 2],
    edges: u64,
    format: Format,
    /// Whether it differs from the rows below, in width or by holding the only numbers.
    stands_out: bool,
    /// Whether the first column descends from this line on. A line of counts starts with the
    /// highest id, but so does the first edge of a list in descending order.
    rows_descend_from_it: bool,
    /// Whether the sample has rows below it, and all their ids are within `sizes`.
    bounds_the_sample: bool,
    is_demanded: bool,
}

/// What the line says, if it is counts.
pub struct Counts {
    pub format: Format,
    pub edges: Declared,
    /// `None` if the ids are labels after all.
    pub vertices: Option<Vertices>,
}

#[derive(Clone, Copy)]
pub struct Vertices {
    pub first_id: u32,
    pub rows: u64,
    pub columns: Option<u64>,
}

/// What the line turned out to be. `tell` has the note, warning or error for each.
#[derive(Clone, Copy)]
enum Verdict {
    /// Counts, as the options say.
    Demanded,
    /// The same, but the ids exceed the declared number of vertices, and so are labels.
    DemandedAboveLabels,
    /// The file matches the line, and that is no coincidence.
    Counts,
    /// The file matches it, but is so short that it might by chance.
    LikelyCounts,
    /// It looks like counts, and fewer edges follow than it declares.
    CountsOfACutOffFile,
    /// The file matches it, and it is just as plausible as an edge.
    Either,
    /// It looks unlike the other rows, but the file does not match it.
    EdgeOrWrongCounts,
    /// The number of edges matches, but the ids may not fit.
    LikelyEdge,
    Edge,
}

impl Verdict {
    fn is_counts(self) -> bool {
        !matches!(
            self,
            Self::Either | Self::EdgeOrWrongCounts | Self::LikelyEdge | Self::Edge
        )
    }
}

impl Candidate {
    /// The first of `rows`, unless the others show that it is an edge.
    pub fn find(rows: &[Row<'_>], layout: &Layout, options: &ReadOptions) -> Result<Option<Self>> {
        let is_demanded = options.format == Some(Format::CountedEdgeList);
        let is_open = options.format.is_none()
            && !options.describes_a_table()
            && options.count.is_none()
            && layout.header_line.is_none();
        let has_blanks = matches!(
            layout.syntax.delimiter,
            Delimiter::Blanks | Delimiter::Byte(b'\t')
        );
        if !(is_demanded || (is_open && has_blanks)) {
            return Ok(None);
        }
        let rows = leading_rows(rows);
        let numbers = rows
            .first()
            .and_then(|row| header_numbers((0..row.width()).map(|column| row.get(column))));
        let (sizes, edges, format) = match numbers.as_deref() {
            Some(&[vertices, edges]) => ([vertices; 2], edges, Format::CountedEdgeList),
            Some(&[rows, columns, entries]) if !is_demanded => {
                ([rows, columns], entries, Format::MatrixMarket)
            }
            _ if is_demanded => {
                let message =
                    format!("expected a first line `VERTICES EDGES`; add it, or pass {AS_EDGES}");
                let line = rows.first().map_or(1, |row| row.line);
                return Err(Error::at_line(line, message).cured_by([AS_EDGES]));
            }
            _ => return Ok(None),
        };

        let first = &rows[0];
        let below = &rows[1..];
        let differs = |row: &Row<'_>| {
            row.width() != first.width() || !layout.ends(&row.fields).into_iter().any(is_numeric)
        };
        let is_within = |row: &Row<'_>| {
            let ids = layout.ends(&row.fields).map(parse_number);
            ids.iter()
                .zip(sizes)
                .all(|(id, size)| id.is_some_and(|id| id <= size))
        };
        let first_ids = rows.iter().map(|row| parse_number(row.get(0)));
        let candidate = Self {
            line: first.line,
            text: quoted(first.text),
            ends: layout.ends(&first.fields).map(<[u8]>::to_vec),
            sizes,
            edges,
            format,
            stands_out: !below.is_empty() && below.iter().all(differs),
            rows_descend_from_it: first_ids.is_sorted_by(|a, b| a >= b),
            bounds_the_sample: !below.is_empty() && below.iter().all(is_within),
            is_demanded,
        };
        let sample_fits_the_count = below.len() as u64 <= edges.saturating_mul(2);
        let is_plausible =
            sample_fits_the_count && (candidate.stands_out || candidate.bounds_the_sample);
        Ok((is_demanded || is_plausible).then_some(candidate))
    }

    pub fn stands_out(&self) -> bool {
        self.stands_out
    }

    /// Now that all other rows are in, returns the counts, or adds the line as the edge that it is.
    pub fn settle(self, ids: &mut Ids, reading: &mut Reading<'_, '_>) -> Result<Option<Counts>> {
        let mut edge = IdBatch::default();
        edge.push([&self.ends[0], &self.ends[1]])
            .map_err(|message| Error::at_line(self.line, message))?;
        let vertices = self.vertices_if_ids_fit(ids, reading.edges.builder.count());
        let verdict = self.verdict(vertices.is_some(), reading.edges.builder.count());
        self.tell(verdict, edge.pairs[0], reading)?;
        if verdict.is_counts() {
            let edges = Declared {
                edges: self.edges,
                line: self.line,
                meaning: Meaning::Loose,
            };
            return Ok(Some(Counts {
                format: self.format,
                edges,
                vertices,
            }));
        }
        ids.absorb(&mut edge)?;
        reading.edges.add_as_first(edge.pairs[0], self.line)?;
        Ok(None)
    }

    /// The vertices that the line declares, if the ids keep within them.
    fn vertices_if_ids_fit(&self, ids: &Ids, listed: u64) -> Option<Vertices> {
        let extents = ids.small_extents();
        let first_id = extents.map_or(1, |[first, second]| first.0.min(second.0).min(1));
        let fits = |extents: [(u64, u64); 2]| {
            (0..2).all(|end| extents[end].1 - first_id < self.sizes[end])
        };
        let [rows, columns] = self.sizes;
        let vertices = Vertices {
            first_id: first_id as u32,
            rows,
            columns: (columns != rows).then_some(columns),
        };
        extents.map_or(listed == 0, fits).then_some(vertices)
    }

    /// Judges by the `listed` other rows, and by whether their ids keep within the line's sizes.
    fn verdict(&self, ids_fit: bool, listed: u64) -> Verdict {
        let is_convincing = self.edges >= CONVINCING_EDGES;
        if self.is_demanded {
            return if ids_fit {
                Verdict::Demanded
            } else {
                Verdict::DemandedAboveLabels
            };
        }
        if self.matches(listed) && self.is_unlike_an_edge(ids_fit) {
            return if self.stands_out || is_convincing {
                Verdict::Counts
            } else {
                Verdict::LikelyCounts
            };
        }
        if !ids_fit {
            // Large ids are not tracked, so only the sample can show that they fit.
            let may_fit = listed == self.edges && self.bounds_the_sample && is_convincing;
            return if may_fit {
                Verdict::LikelyEdge
            } else {
                Verdict::Edge
            };
        }
        if listed == self.edges {
            Verdict::Either
        } else if listed < self.edges && (self.stands_out || self.would_exceed_all_ids(listed)) {
            Verdict::CountsOfACutOffFile
        } else if self.stands_out {
            Verdict::EdgeOrWrongCounts
        } else {
            Verdict::Edge
        }
    }

    /// Notes, warns or refuses. `pair` is the line as an edge.
    fn tell(&self, verdict: Verdict, pair: u64, reading: &mut Reading<'_, '_>) -> Result<()> {
        let Self {
            line,
            edges,
            ref text,
            ..
        } = *self;
        let notes = &mut reading.notes;
        let as_counts = Setting::Format(self.format);
        let took_for_counts =
            format!("took {text} for a line of counts; if it is an edge, pass {AS_EDGES}");
        let took_for_an_edge =
            format!("took {text} for an edge; if it is a line of counts, pass {as_counts}");
        match verdict {
            Verdict::Demanded | Verdict::Edge => {}
            Verdict::DemandedAboveLabels => {
                let vertices = self.sizes[0];
                notes.oddity(line, format!("the ids do not keep within the {vertices} vertices declared, and were taken as labels"))?;
            }
            Verdict::Counts => notes.assume(line, took_for_counts),
            Verdict::LikelyCounts => notes.doubt(self.doubt(took_for_counts, AS_EDGES, as_counts)),
            Verdict::CountsOfACutOffFile => {
                let listed = reading.edges.builder.count();
                let message = format!(
                    "{text} declares {edges} edges, but {listed} follow, so the file seems cut off \
                     (if that line is an edge, pass {AS_EDGES})"
                );
                notes
                    .contradict(line, message)
                    .map_err(|error| error.cured_by([AS_EDGES]))?;
            }
            // If the edge is listed again, both readings give the same edges.
            Verdict::Either if reading.edges.holds(pair)? => {}
            Verdict::Either => {
                let message = format!(
                    "{text} may be a line of counts or the first edge; say which with {as_counts} or {AS_EDGES}"
                );
                return Err(Error::ambiguous(message, [as_counts, AS_EDGES]).on_line(line));
            }
            Verdict::EdgeOrWrongCounts => {
                let message = format!("{took_for_an_edge}, though the file does not match them");
                notes.refuse_if_strict(line, &message)?;
                notes.doubt(self.doubt(message, as_counts, AS_EDGES));
            }
            Verdict::LikelyEdge => notes.doubt(self.doubt(took_for_an_edge, as_counts, AS_EDGES)),
        }
        Ok(())
    }

    fn is_matrix(&self) -> bool {
        self.format == Format::MatrixMarket
    }

    /// Whether this many rows are what the line declares, with each edge once or in both
    /// directions.
    fn matches(&self, listed: u64) -> bool {
        let may_be_doubled = !self.is_matrix() && self.edges >= CONVINCING_EDGES;
        listed == self.edges || (may_be_doubled && listed == self.edges.saturating_mul(2))
    }

    /// For example, `5 7` above seven rows with ids up to 5: as an edge, it would have the only id
    /// above 5.
    fn is_unlike_an_edge(&self, ids_fit: bool) -> bool {
        if !ids_fit {
            return self.stands_out && !self.is_matrix();
        }
        let would_be_a_loop = self.is_matrix() && self.sizes[0] == self.sizes[1];
        let second_exceeds_all_ids = !self.is_matrix() && self.edges >= self.sizes[0];
        let match_is_no_coincidence = self.edges >= CONVINCING_EDGES && !self.rows_descend_from_it;
        self.stands_out || would_be_a_loop || second_exceeds_all_ids || match_is_no_coincidence
    }

    /// Whether, as an edge, the line would join the highest vertex to one higher still.
    fn would_exceed_all_ids(&self, listed: u64) -> bool {
        !self.is_matrix()
            && !self.rows_descend_from_it
            && self.edges > self.sizes[0]
            && listed >= CONVINCING_EDGES
    }

    fn doubt(&self, message: String, cure: Setting, confirmation: Setting) -> Doubt {
        Doubt {
            line: Some(self.line),
            message,
            summary: "the first line may be counts or an edge",
            cure: Some(cure),
            confirmation: Some(confirmation),
        }
    }
}

/// The count in our own heading, or in SNAP's comment `# Nodes: N Edges: M`. Nothing else shows
/// that such a file is cut off.
pub fn in_comments(heading: &Heading, comments: &[Comment<'_>]) -> Option<Declared> {
    if let Some(edges) = heading.edges {
        return Some(Declared {
            edges,
            line: 1,
            meaning: Meaning::Entries,
        });
    }
    comments.iter().find_map(
        |comment| match words(comment.text).take(5).collect::<Vec<_>>()[..] {
            [nodes, _, edges, count]
                if is_any_of(nodes, &["nodes:"]) && is_any_of(edges, &["edges:"]) =>
            {
                Some(Declared {
                    edges: parse_number(count)?,
                    line: comment.line,
                    meaning: Meaning::Advisory,
                })
            }
            _ => None,
        },
    )
}
