//! How much memory a graph may take before it goes to disk.

use std::path::PathBuf;

/// The memory that building may use, and where to put what does not fit.
#[derive(Clone)]
pub struct Budget {
    pub bytes: u64,
    pub temp_dir: PathBuf,
}

impl Budget {
    pub fn unlimited() -> Self {
        Self {
            bytes: u64::MAX,
            temp_dir: PathBuf::new(),
        }
    }
}
