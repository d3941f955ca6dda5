//! The `vizing` command.

use std::process::ExitCode;

use vizing::cli;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    cli::run(std::env::args_os()).into()
}
