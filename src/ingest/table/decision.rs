//! A value that the reader chose, with its reason and its confidence.

use crate::{
    format::Format,
    interpretation::{Doubt, Grounds},
    setting::Setting,
};

/// Says that every row is an edge, whatever else it looks like.
pub const AS_EDGES: Setting = Setting::Format(Format::EdgeList);

pub struct Decision<T> {
    pub value: T,
    pub reason: &'static str,
    /// A warning that another value may be right; `None` if the reader is sure.
    pub doubt: Option<Doubt>,
}

/// The reason for whatever an option dictates.
pub const GIVEN: &str = "an option says so";

impl<T> Decision<T> {
    pub fn sure(value: T, reason: &'static str) -> Self {
        Self {
            value,
            reason,
            doubt: None,
        }
    }

    pub fn grounds(&self) -> Grounds {
        Grounds {
            reason: self.reason,
            is_sure: self.doubt.is_none(),
        }
    }
}
