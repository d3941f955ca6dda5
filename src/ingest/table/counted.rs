//! A first line of numbers that may be a header: `N M`, or a matrix's `ROWS COLUMNS ENTRIES`.
//!
//! Only the end of the file can tell, so the line is held back until then.

use super::{layout::Layout, sniff::SampleRow};
use crate::{
    csr::{Builder, IdBatch, Ids},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{cursor::is_numeric, fields::Delimiter, numbers::header_numbers},
        counts::{Declared, Meaning},
        notes::Notes,
        options::ReadOptions,
        reading::Reading,
    },
    text::{parse_number, quoted},
};

/// An edge list shorter than this can match a size line by chance.
const CONVINCING_ENTRIES: u64 = 8;

pub struct Candidate {
    pub line: u64,
    /// The line's first two fields, in case it is an edge.
    ends: [Vec<u8>; 2],
    edges: u64,
    text: String,
    /// The largest id that each end may have.
    sizes: [u64; 2],
    is_matrix: bool,
    /// Whether it differs from the rows below, in width or by holding the only numbers.
    stands_out: bool,
    /// Whether the rows below count down from it, so that its being the highest is no sign.
    tops_a_descent: bool,
    demanded: bool,
}

/// What the line says, if it is a header.
pub struct CountHeader {
    pub format: Format,
    pub edges: Declared,
    /// The first id and the sizes of the id spaces, if the ids keep within them.
    pub vertices: Option<(u32, u64, Option<u64>)>,
}

impl Candidate {
    /// The first of `rows`, unless the others show that it is no header.
    pub fn find(
        rows: &[SampleRow<'_>],
        layout: &Layout,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let demanded = options.format == Some(Format::CountedEdgeList);
        let open_question =
            options.format.is_none() && !options.describes_a_table() && layout.header.is_empty();
        let has_blanks = matches!(layout.delimiter, Delimiter::Blanks | Delimiter::Byte(b'\t'));
        let numbers = rows.first().and_then(|row| {
            header_numbers(
                row.fields
                    .list
                    .iter()
                    .take(row.fields.width())
                    .map(|field| &**field),
            )
        });
        let (sizes, edges, is_matrix) = match numbers.as_deref() {
            _ if !(demanded || open_question && has_blanks) => return Ok(None),
            Some(&[vertices, edges]) => ([vertices; 2], edges, false),
            Some(&[rows, columns, entries]) if !demanded => ([rows, columns], entries, true),
            _ if demanded => {
                return Err(Error::at_line(
                    rows.first().map_or(1, |row| row.line),
                    "expected a first line `VERTICES EDGES`; add it, or pass ⟨format = edgelist⟩",
                ));
            }
            _ => return Ok(None),
        };
        let (first, below) = (&rows[0], &rows[1..]);
        let differs = |row: &SampleRow<'_>| {
            row.fields.width() != first.fields.width()
                || !layout.ends(&row.fields).into_iter().any(is_numeric)
        };
        let stands_out = !below.is_empty() && below.iter().all(differs);
        let within = |row: &SampleRow<'_>| {
            layout
                .ends(&row.fields)
                .iter()
                .zip(sizes)
                .all(|(end, size)| parse_number(end).is_some_and(|id| id <= size))
        };
        let plausible = !below.is_empty()
            && below.len() as u64 <= edges.saturating_mul(2)
            && (stands_out || below.iter().all(within));
        let tops_a_descent = rows
            .iter()
            .map(|row| parse_number(row.fields.get(0)))
            .is_sorted_by(|a, b| a >= b);
        let ends = layout.ends(&first.fields).map(<[u8]>::to_vec);
        Ok((demanded || plausible).then(|| Self {
            line: first.line,
            ends,
            edges,
            text: quoted(first.text),
            sizes,
            is_matrix,
            stands_out,
            tops_a_descent,
            demanded,
        }))
    }

    pub fn stands_out(&self) -> bool {
        self.stands_out
    }

    /// Now that all other rows are in, returns the header, or adds the line as the edge that it is.
    pub fn settle(
        self,
        ids: &mut Ids,
        reading: &mut Reading<'_, '_>,
    ) -> Result<Option<CountHeader>> {
        let mut edge = IdBatch::default();
        edge.push([&self.ends[0], &self.ends[1]])
            .map_err(|message| Error::at_line(self.line, message))?;
        let header = self.judge(
            edge.pairs[0],
            ids,
            &mut reading.edges.builder,
            &mut reading.notes,
        )?;
        if header.is_none() {
            ids.absorb(&mut edge)?;
            reading.edges.add(&edge.pairs, [self.line].into_iter())?;
        }
        Ok(header)
    }

    /// `pair` is the line read as an edge, and `others` holds the rest.
    fn judge(
        &self,
        pair: u64,
        ids: &Ids,
        others: &mut Builder,
        notes: &mut Notes<'_>,
    ) -> Result<Option<CountHeader>> {
        let listed = others.count();
        let Self {
            line,
            edges,
            sizes,
            ref text,
            ..
        } = *self;
        let extents = ids.small_extents();
        let first_id = extents.map_or(1, |[first, second]| first.0.min(second.0).min(1));
        let fits = |(extent, size): (&(u64, u64), u64)| extent.1 - first_id < size;
        let within = extents.map_or(listed == 0, |extents| extents.iter().zip(sizes).all(fits));
        let exact = listed == edges;
        let columns = (sizes[0] != sizes[1]).then_some(sizes[1]);
        let format = if self.is_matrix {
            Format::MatrixMarket
        } else {
            Format::CountedEdgeList
        };
        let vertices = within.then_some((first_id as u32, sizes[0], columns));
        let header = Some(CountHeader {
            format,
            edges: Declared {
                edges,
                line,
                meaning: Meaning::Loose,
            },
            vertices,
        });
        let flag = if self.is_matrix {
            "⟨format = mtx⟩"
        } else {
            "⟨format = edgelist-nm⟩"
        };
        if self.demanded {
            if !within {
                notes.doubt(
                    line,
                    format!("the ids do not keep within the {} vertices declared, and were taken as labels", sizes[0]),
                )?;
            }
            return Ok(header);
        }
        // As an edge, a header would be a loop, lead beyond all other vertices, or be a great coincidence.
        let is_loop_or_beyond = if self.is_matrix {
            columns.is_none()
        } else {
            edges >= sizes[0]
        };
        let unlike_an_edge =
            is_loop_or_beyond || (edges >= CONVINCING_ENTRIES && !self.tops_a_descent);
        let both_directions =
            listed == edges.saturating_mul(2) && !self.is_matrix && edges >= CONVINCING_ENTRIES;
        if (exact || both_directions)
            && (self.stands_out && (within || !self.is_matrix) || within && unlike_an_edge)
        {
            notes.assume(
                line,
                format!(
                    "took {text} for a line of counts; if it is an edge, pass ⟨format = edgelist⟩"
                ),
            );
            return Ok(header);
        }
        if within && exact && !holds_edge(others, pair)? {
            return Err(Error::at_line(
                line,
                format!(
                    "{text} may be a line of counts or the first edge; say which with {flag} or ⟨format = edgelist⟩"
                ),
            ));
        }
        let leads_far_beyond = !self.is_matrix
            && !self.tops_a_descent
            && edges > sizes[0]
            && listed >= CONVINCING_ENTRIES;
        if within && listed < edges && (self.stands_out || leads_far_beyond) {
            let advice = "if that line is an edge, pass ⟨format = edgelist⟩";
            notes.contradict(
                line,
                format!("{text} declares {edges} edges, but {listed} follow, so the file seems cut off ({advice})"),
            )?;
            return Ok(header);
        }
        if within && self.stands_out {
            notes.doubt(
                line,
                format!(
                    "took {text} for an edge; if it is a line of counts, which the file does not match, pass {flag}"
                ),
            )?;
        }
        Ok(None)
    }
}

/// If so, the edges are the same whether or not the first line is one.
fn holds_edge(edges: &mut Builder, pair: u64) -> Result<bool> {
    let mut found = false;
    edges.for_each(|other| found |= other == pair || other == pair.rotate_left(32))?;
    Ok(found)
}
