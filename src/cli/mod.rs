//! The command line: one file per command, over the library's public API.
//!
//! It is a module of the library so that the Python package can ship the same command, and share
//! its keywords and output files.

mod color;
mod constraint_flags;
mod convert;
mod export;
pub mod flags;
pub mod formats;
mod generate;
mod info;
mod interpretation_json;
mod manual;
pub mod method;
#[cfg(unix)]
mod out_of_memory;
pub mod output;
mod pending;
mod proof_json;
mod report;
#[cfg(unix)]
mod signals;
pub mod source;
mod status;
mod terminal;
mod verify;

#[cfg(not(unix))]
pub use std::alloc::System as Allocator;
use std::{
    ffi::OsString,
    io::{self, IsTerminal},
    num::NonZero,
};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use vizing::Result;

#[cfg(unix)]
pub use out_of_memory::Allocator;
use output::is_closed_pipe;
use terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  vizing generate complete --vertices 6 | vizing color --to classes
  vizing convert graph.txt.gz -o graph.csr
  vizing color graph.csr -o graph.colors
  vizing verify graph.colors --graph graph.csr

A missing path or `-` is stdin or stdout.
Exit status: 0 success; 1 a coloring failed its audit or --max-colors; 2 any other trouble.";

/// Color the edges of large graphs, so that no two edges at a vertex share a color
#[derive(Parser)]
#[command(name = "vizing", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use at most N threads; results never depend on it [default: one per core, up to 8]
    #[arg(long, value_name = "N", global = true, display_order = 900)]
    threads: Option<NonZero<usize>>,
    /// Print no progress, notes or summary
    #[arg(short, long, global = true, display_order = 901)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Color(color::Args),
    Convert(convert::Args),
    Verify(verify::Args),
    Export(export::Args),
    Info(info::Args),
    Generate(generate::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

/// Runs a command line, whose first word is the program's name. Returns the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    #[cfg(unix)]
    {
        out_of_memory::watch();
        signals::survive_file_size_limit();
    }
    let cli = match parse(arguments) {
        Ok(cli) => cli,
        Err(status) => return status,
    };
    let terminal = Terminal::new(cli.quiet, cli.threads);
    match cli.command.run(&terminal) {
        Err(error) if !is_closed_pipe(&error) => {
            terminal.fail(&error);
            status::of(&error)
        }
        _ => {
            terminal.clear();
            status::SUCCESS
        }
    }
}

/// Where there is no command to run, prints the help or the mistake and gives the exit status.
fn parse(arguments: impl IntoIterator<Item = OsString>) -> std::result::Result<Cli, u8> {
    let tell = |error: clap::Error| {
        // With the stream closed the error cannot be reported.
        let _ = error.print();
        if error.use_stderr() {
            status::TROUBLE
        } else {
            status::SUCCESS
        }
    };
    let mut definition = Cli::command();
    let matches = definition
        .try_get_matches_from_mut(arguments)
        .map_err(tell)?;
    let cli = Cli::from_arg_matches(&matches).map_err(tell)?;
    if cli.command.waits_for_typing()
        && let Some(name) = matches.subcommand_name()
        && let Some(command) = definition.find_subcommand_mut(name)
    {
        let _ = command.print_help();
        return Err(status::TROUBLE);
    }
    Ok(cli)
}

impl Command {
    fn run(self, terminal: &Terminal) -> Result<()> {
        match self {
            Self::Color(args) => color::run(args, terminal),
            Self::Convert(args) => convert::run(args, terminal),
            Self::Verify(args) => verify::run(args, terminal),
            Self::Export(args) => export::run(args, terminal),
            Self::Info(args) => info::run(args, terminal),
            Self::Generate(args) => generate::run(args, terminal),
            Self::Completions(args) => manual::completions(args, Cli::command()),
            Self::Man(args) => manual::man(args, Cli::command()),
        }
    }

    /// Whether it would sit reading a terminal that the user did not ask it to read.
    fn waits_for_typing(&self) -> bool {
        let input = match self {
            Self::Color(args) => &args.input,
            Self::Convert(args) => &args.input,
            Self::Verify(args) => &args.stored.coloring,
            Self::Export(args) => &args.stored.coloring,
            Self::Info(args) => &args.input,
            _ => return false,
        };
        input.is_none() && io::stdin().is_terminal()
    }
}
