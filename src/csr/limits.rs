//! How large a graph can be. `formats/inputs.md` states these limits.

use foldhash::HashMap;

use crate::error::{Error, InputFault, Result};

/// The most vertices, and the most edges, in a graph: both are numbered in 32 bits.
pub const MAX_COUNT: u64 = 4_000_000_000;
/// The largest degree. Three times as many colors still fit in 32 bits.
pub const MAX_DEGREE: u64 = 1_000_000_000;
/// The most parallel edges that one count may stand for.
pub const MAX_COPIES: u64 = 10_000_000;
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

/// The number of edges that some counts of parallel ones stand for, if a graph can have them.
pub fn total_of_counts(counts: &[u32]) -> Result<u64> {
    let largest = counts.iter().copied().max().unwrap_or(0);
    check_limit(largest.into(), MAX_COPIES, "edges in one count")?;
    let total = counts.iter().map(|&count| u64::from(count)).sum();
    check_limit(total, MAX_COUNT, "edges by its counts")?;
    Ok(total)
}

/// Finds a degree past the limit before the counts are expanded, which would take gigabytes.
#[derive(Default)]
pub struct DegreesByCounts {
    degrees: HashMap<u32, u64>,
}

impl DegreesByCounts {
    /// `None` if there are too few edges in `total` to pass the limit.
    pub fn if_needed(total: u64) -> Option<Self> {
        (total > MAX_DEGREE).then(Self::default)
    }

    pub fn add(&mut self, (u, v): (u32, u32), count: u32) {
        if u != v {
            *self.degrees.entry(u).or_default() += u64::from(count);
            *self.degrees.entry(v).or_default() += u64::from(count);
        }
    }

    pub fn check(&self) -> Result<()> {
        let max_degree = self.degrees.values().copied().max().unwrap_or(0);
        check_limit(max_degree, MAX_DEGREE, "edges at one vertex")
    }
}
