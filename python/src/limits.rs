//! The limits of a schedule, as Python's `_limits.limits_of` gives them.

use pyo3::prelude::*;
use vizing::Limits;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct LimitKeywords {
    max_class_size: Option<u64>,
    spread: bool,
    pins: Vec<(usize, u32)>,
    forbidden_at: Vec<(u32, u32)>,
    forbidden_between: Vec<(u32, u32, u32)>,
}

impl From<LimitKeywords> for Limits {
    fn from(keywords: LimitKeywords) -> Self {
        let mut limits = Self::default();
        limits.max_class_size = keywords.max_class_size;
        limits.spread = keywords.spread;
        for (edge, color) in keywords.pins {
            limits.pin(edge, color);
        }
        for (vertex, color) in keywords.forbidden_at {
            limits.forbid_at(vertex, color);
        }
        for (u, v, color) in keywords.forbidden_between {
            limits.forbid_between(u, v, color);
        }
        limits
    }
}
