//! Finds the edge that each colored row names.
//!
//! A row takes the first edge between its two vertices that no earlier row has taken. The audit,
//! pins, forbidden colors and `annotate` all go by this one rule.
//!
//! | File | Job |
//! | --- | --- |
//! | `translation` | From the labels of the rows to the vertices of the graph |
//! | `slots` | The search. The audit runs it on one range of vertices at a time, to bound memory. |
//! | `edge_list` | The search on a list of edges in memory, which may have loops and directions |

mod edge_list;
pub mod slots;
mod translation;

pub use edge_list::{Direction, match_rows};
pub use translation::{NO_VERTEX, Translation};

/// What a row found.
#[derive(Clone, Copy, PartialEq)]
pub enum Match<T> {
    /// An edge of its own.
    Own(T),
    /// Earlier rows took all edges between its vertices, and this was the last of them.
    Taken(T),
    /// No edge joins its vertices.
    Missing,
}
