//! The independent check of a coloring, and its checksum.
//!
//! Nothing here uses the coloring engine, or parses or writes a file. An audit proves that
//! - there is one color for each edge, and the edges add up to the graph's fingerprint;
//! - the colors are 0 to k - 1, all used, with k within the limit given;
//! - no two edges at a vertex share a color.
//!
//! With [constraints](crate::Constraints) it proves that they are kept, and if they name colors
//! some may be unused.

mod audited;
mod binary;
mod clash_list;
mod clashes;
mod constraint_proofs;
mod coverage;
mod declarations;
mod findings;
mod lower_bound;
mod palette;
mod sums;
mod text_coloring;
mod verification;
mod violations;
mod with_constraints;

pub(crate) use audited::Storage;
pub use audited::{Audited, audit};
pub(crate) use binary::verify_binary;
pub use clash_list::Clash;
pub(crate) use clash_list::find_clashes;
pub use lower_bound::audit_proof;
pub(crate) use text_coloring::{Keeps, verify_text};
pub use verification::Verification;
pub(crate) use violations::{Schedule, longest_run};
