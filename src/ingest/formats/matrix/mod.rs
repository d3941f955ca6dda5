//! What all matrices share: an entry is an edge between its row and its column.
//!
//! A rectangular matrix has two id spaces. A square one has one, unless its labels or the options
//! say otherwise.

pub mod alist;
pub mod array;
pub mod grid;
#[cfg(feature = "archives")]
pub mod sparse;
pub mod text;

use crate::{
    csr::{MAX_COPIES, Numbering, pack},
    error::{Error, Result},
    format::Format,
    ingest::{
        edges::Edges,
        multiplicity::Listed,
        options::ReadOptions,
        reading::{Found, Reading, has_no_directions},
    },
    interpretation::Doubt,
    setting::Setting,
    support::{memory, random::mix},
};

const ENTRIES_AT_A_TIME: usize = 1 << 13;

/// The entries of a matrix as they come, by their rows and columns from 0.
pub struct Entries {
    pairs: Vec<u64>,
    /// The line of each pair, for strict mode.
    lines: Vec<u64>,
    has_counts: bool,
    are_all_ones: bool,
}

impl Entries {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            pairs: Vec::new(),
            lines: Vec::new(),
            has_counts: options.count.is_some(),
            are_all_ones: true,
        }
    }

    /// Makes an edge of an entry, whatever its value. A binary file gives its row for the `line`.
    pub fn add(
        &mut self,
        [row, column]: [u32; 2],
        value: f64,
        line: u64,
        edges: &mut Edges,
    ) -> Result<()> {
        if self.has_counts {
            if value.fract() != 0.0 || !(0.0..=MAX_COPIES as f64).contains(&value) {
                return Err(Error::input(format!(
                    "a count must be a whole number from 0 to {MAX_COPIES}, but row {} has {value} in column {}",
                    u64::from(row) + 1,
                    u64::from(column) + 1
                )));
            }
            memory::push(&mut edges.counts, value as u32)?;
        }
        self.are_all_ones &= value == 1.0;
        self.pairs.push(pack(row, column));
        self.lines.push(line);
        if self.pairs.len() == ENTRIES_AT_A_TIME {
            self.flush(edges)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, edges: &mut Edges) -> Result<()> {
        edges.add(&self.pairs, self.lines.drain(..))?;
        self.pairs.clear();
        Ok(())
    }

    /// `may_be_two_spaces` unless labels have shown that rows and columns are the same things.
    pub fn finish(
        mut self,
        reading: &mut Reading<'_, '_>,
        format: Format,
        numbering: Numbering,
        may_be_two_spaces: bool,
    ) -> Result<Found> {
        self.flush(&mut reading.edges)?;
        if numbering.labels.rows().is_none() {
            let is_open =
                may_be_two_spaces && !reading.options.no_bipartite && !reading.options.directed;
            if is_open
                && self.are_all_ones
                && !is_symmetric_or_triangular(&mut reading.edges, &numbering)?
            {
                reading.notes.doubt(may_be_checks());
            }
            if merge_mirror_images(reading, &numbering, false)? {
                reading.notes.remark(MIRROR_IMAGES.to_owned());
            }
        }
        Ok(Found {
            format,
            numbering,
            declared: None,
        })
    }
}

pub const MIRROR_IMAGES: &str =
    "the matrix is symmetric, so each entry and its mirror image are one edge";

/// Whether a value is an edge in a matrix that stores all of them. NaN stands for an empty
/// cell, and infinity for no link in a matrix of distances.
pub fn is_present(value: f64) -> bool {
    value != 0.0 && value.is_finite()
}

/// The vertices of a matrix without labels, which count from 0.
pub fn numbered([rows, columns]: [u64; 2], options: &ReadOptions) -> Result<Numbering> {
    let has_two_spaces = options.bipartite || rows != columns;
    Numbering::declared(0, rows, has_two_spaces.then_some(columns))
}

/// Where parallel edges are kept, takes an entry and its mirror image for one edge. Unless the matrix
/// `is_declared_symmetric`, only if all have one. Returns whether there were any.
pub fn merge_mirror_images(
    reading: &mut Reading<'_, '_>,
    numbering: &Numbering,
    is_declared_symmetric: bool,
) -> Result<bool> {
    let options = reading.options;
    if options.directed && is_declared_symmetric {
        return Err(has_no_directions("symmetric"));
    }
    if options.directed || !options.keeps_parallel_edges() {
        return Ok(false);
    }
    reading.edges.refuse_loops_and_repeats(numbering, true)?;
    reading
        .edges
        .multiply(numbering, Listed::OnceOrTwice, options)?;
    reading.edges.merge_mirrored(is_declared_symmetric, options)
}

/// A hash of the entries above the diagonal, and one of the mirror images of those below. Each is 0
/// if there are none. `place` gives a pair's row and column.
pub fn hash_triangles(edges: &mut Edges, place: impl Fn(u64) -> (u32, u32)) -> Result<[u64; 2]> {
    let mut hashes = [0_u64; 2];
    edges.for_each(|pair| {
        let (row, column) = place(pair);
        if row != column {
            let hash = &mut hashes[usize::from(row > column)];
            *hash = hash.wrapping_add(mix(pack(row.min(column), row.max(column))));
        }
    })?;
    Ok(hashes)
}

fn is_symmetric_or_triangular(edges: &mut Edges, numbering: &Numbering) -> Result<bool> {
    let [above, below] = hash_triangles(edges, |pair| numbering.vertices(pair))?;
    Ok(above == below || above == 0 || below == 0)
}

fn may_be_checks() -> Doubt {
    let cure = Setting::Bipartite(true);
    Doubt {
        line: None,
        message: format!(
            "took row i and column i for one vertex, but the matrix is not symmetric; \
             if rows and columns are different things, such as checks and bits, pass {cure}"
        ),
        summary: "rows and columns may be two id spaces",
        cure: Some(cure),
        confirmation: Some(Setting::Bipartite(false)),
    }
}
