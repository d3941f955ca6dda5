//! The compiled part of `pyvizing`. It takes only arrays, text and numbers; the Python part turns
//! everybody's graphs into those. `_native.pyi` describes it.

mod constraints;
mod errors;
mod graph;
mod options;
mod rows;
mod side;
mod solution;
mod worker;

use pyo3::prelude::*;
use vizing::cli;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        constraints::Constraints,
        graph::{Graph, build, from_csr, read},
        rows::{Rows, colored_rows, forbidden_rows, named_ends, read_rows, roles},
        solution::{Solution, solve},
    };

    /// Runs the `vizing` command, and returns its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| super::cli::run(arguments))
    }

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }
}
