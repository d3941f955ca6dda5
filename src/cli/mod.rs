//! The command line: one file per command, over the library's public API.

mod color;
mod convert;
#[path = "../counted.rs"]
mod counted;
mod export;
mod flags;
mod formats;
mod generate;
mod info;
mod manual;
mod output;
mod pending;
mod proof;
mod report;
mod source;
mod terminal;
mod verify;

use std::{
    io::{self, IsTerminal},
    num::NonZero,
    process::ExitCode,
};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use vizing::Error;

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

pub fn run() -> ExitCode {
    let mut definition = Cli::command();
    let matches = definition.get_matches_mut();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if cli.command.waits_for_typing()
        && let Some(command) = matches
            .subcommand_name()
            .and_then(|name| definition.find_subcommand_mut(name))
    {
        let _ = command.print_help();
        return ExitCode::from(2);
    }
    pending::survive_file_size_limit();
    let terminal = Terminal::new(cli.quiet, cli.threads);
    let outcome = match cli.command {
        Command::Color(args) => color::run(args, &terminal),
        Command::Convert(args) => convert::run(args, &terminal),
        Command::Verify(args) => verify::run(args, &terminal),
        Command::Export(args) => export::run(args, &terminal),
        Command::Info(args) => info::run(args, &terminal),
        Command::Generate(args) => generate::run(args, &terminal),
        Command::Completions(args) => manual::completions(args, Cli::command()),
        Command::Man(args) => manual::man(args, Cli::command()),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            terminal.fail(&error);
            ExitCode::from(
                if matches!(error, Error::Audit(_) | Error::TooManyColors { .. }) {
                    1
                } else {
                    2
                },
            )
        }
        _ => {
            terminal.clear();
            ExitCode::SUCCESS
        }
    }
}

/// The reader of our output has seen all it wants, as `head` has.
fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
}

impl Command {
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
