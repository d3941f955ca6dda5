//! From tokens to vertices: numbered in label order, so the order of the input's lines does not
//! matter.

use super::{
    id_space::{IdSpace, Name, VertexTable, store_labels},
    ids::Ids,
    intern::Entry,
};
use crate::{
    context::Context,
    csr::{
        labels::{Labels, Store},
        limits::{MAX_COUNT, check_limit},
        pair::{pack, unpack},
    },
    error::Result,
    support::memory,
    text::quoted,
};

/// Memory per vertex that any use of a graph takes: offsets, edge numbers and counters.
const BYTES_PER_VERTEX: u64 = 16;

/// The vertices of a graph: their labels, and which token is which vertex.
pub struct Numbering {
    pub labels: Labels,
    /// What was assumed about the labels, for the user.
    pub notes: Vec<String>,
    pub(super) tokens: TokenMap,
}

/// The vertex that each token stands for.
pub(super) enum TokenMap {
    /// At each end, the vertex is the token plus a constant, which may wrap around.
    Shift([u32; 2]),
    /// One table per id space.
    Tables(Vec<VertexTable>),
}

impl Numbering {
    /// Vertices that a header declares: ids count from `first`, and the tokens are the ids.
    pub fn declared(first: u32, rows: u64, columns: Option<u64>) -> Result<Self> {
        let count = rows.saturating_add(columns.unwrap_or(0));
        check_limit(count, MAX_COUNT, "vertices")?;
        let purpose = format!("a graph of {count} vertices");
        memory::require(&purpose, count * BYTES_PER_VERTEX, None)?;
        let rows = columns.map(|_| rows as u32);
        let labels = Labels {
            store: Store::Range([first.into(); 2]),
            count: count as u32,
            rows,
        };
        let shifts = [0, rows.unwrap_or(0)].map(|start| start.wrapping_sub(first));
        Ok(Self {
            labels,
            notes: Vec::new(),
            tokens: TokenMap::Shift(shifts),
        })
    }

    /// The same declared vertices, with labels that count from `first` whatever their tokens are.
    pub fn labeled_from(mut self, first: u64) -> Self {
        self.labels.store = Store::Range([first; 2]);
        self
    }

    /// One vertex for each distinct label among `ids`. `resolve` gives the meaning of each interned
    /// label, in order, and may add notes.
    pub fn discovered(
        mut ids: Ids,
        two_spaces: bool,
        context: &Context,
        resolve: impl for<'a> FnOnce(&[Entry<'a>], &mut Vec<String>) -> Result<Vec<Name<'a>>>,
    ) -> Result<Self> {
        ids.interner.close();
        if !two_spaces {
            ids.join_ends();
        }
        let mut notes = Vec::new();
        let mut entries = memory::with_capacity(ids.interner.len())?;
        for indexes in context.steps(0..ids.interner.len()) {
            entries.extend(indexes?.map(|index| ids.interner.entry(index)));
        }
        let names = resolve(&entries, &mut notes)?;
        drop(entries);

        let [first_small, second_small] = ids.small;
        let first = IdSpace::new(0, first_small, &ids.interned[0], &names, context)?;
        let mut count = first.len();
        let mut rows = None;
        let mut spaces = vec![first];
        if two_spaces {
            let second = IdSpace::new(count, second_small, &ids.interned[1], &names, context)?;
            rows = Some(count as u32);
            count += second.len();
            spaces.push(second);
        }
        notes.extend(note_on_stray_text(&spaces, count));
        let labels = Labels {
            store: store_labels(&spaces, context)?,
            count: count as u32,
            rows,
        };
        let tokens = match labels.store {
            Store::Range(firsts) if names.is_empty() => {
                let starts = [0, rows.unwrap_or(0)];
                TokenMap::Shift([0, 1].map(|end| starts[end].wrapping_sub(firsts[end] as u32)))
            }
            _ => TokenMap::Tables(spaces.into_iter().map(IdSpace::into_table).collect()),
        };
        Ok(Self {
            labels,
            notes,
            tokens,
        })
    }

    /// The two vertices that a pair of tokens stands for, in the same order.
    #[inline]
    pub fn vertices(&self, pair: u64) -> (u32, u32) {
        self.tokens.vertices(pair)
    }
}

/// A few texts among many numbers are often a header or a typo.
fn note_on_stray_text(spaces: &[IdSpace<'_>], label_count: u64) -> Option<String> {
    let text_count: usize = spaces.iter().map(|space| space.texts().len()).sum();
    if 2 * text_count as u64 >= label_count {
        return None;
    }
    let first = spaces.iter().find_map(|space| space.texts().first())?;
    Some(format!(
        "most labels are numbers, but {} is not; it is a vertex like the others",
        quoted(first.as_bytes())
    ))
}

impl TokenMap {
    #[inline]
    pub fn vertices(&self, pair: u64) -> (u32, u32) {
        match self {
            Self::Shift(shifts) => shifted(pair, *shifts),
            Self::Tables(tables) => looked_up(pair, tables),
        }
    }

    /// Turns pairs of tokens into edges with the lower vertex first.
    pub fn renumber(&self, pairs: &mut [u64]) {
        let ordered = |(u, v): (u32, u32)| pack(u.min(v), u.max(v));
        // With the choice made outside the loop, the common case is vectorized.
        match self {
            &Self::Shift(shifts) => {
                for pair in pairs {
                    *pair = ordered(shifted(*pair, shifts));
                }
            }
            Self::Tables(tables) => {
                for pair in pairs {
                    *pair = ordered(looked_up(*pair, tables));
                }
            }
        }
    }
}

#[inline(always)]
fn shifted(pair: u64, shifts: [u32; 2]) -> (u32, u32) {
    let (first, second) = unpack(pair);
    (
        first.wrapping_add(shifts[0]),
        second.wrapping_add(shifts[1]),
    )
}

#[inline(always)]
fn looked_up(pair: u64, tables: &[VertexTable]) -> (u32, u32) {
    let (first, second) = unpack(pair);
    let last = tables.len() - 1;
    (tables[0].vertex(first), tables[last].vertex(second))
}
