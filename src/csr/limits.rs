//! How large a graph can be. `formats/inputs.md` states these limits.

use crate::error::{Error, InputFault, Result};

/// The most vertices, and the most edges, in a graph: both are numbered in 32 bits.
pub const MAX_COUNT: u64 = 4_000_000_000;
/// The largest degree. Three times as many colors still fit in 32 bits.
pub const MAX_DEGREE: u64 = 1_000_000_000;
/// The longest label, in bytes.
pub const MAX_LABEL_BYTES: usize = 1 << 20;

pub fn check_limit(count: u64, limit: u64, what: &str) -> Result<()> {
    if count > limit {
        return Err(Error::refusal(
            InputFault::Limit,
            format!("the graph has {count} {what}, and the limit is {limit}"),
        ));
    }
    Ok(())
}
