//! `vizing completions` and `vizing man`, both made from the definitions of the flags.

use std::{fs, path::PathBuf};

use clap::Command;
use clap_complete::Shell;
use vizing::{Error, Result};

use super::output::Output;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  vizing completions bash > ~/.local/share/bash-completion/completions/vizing"
)]
pub struct CompletionsArgs {
    /// The shell to write it for
    shell: Shell,
}

/// Write the man pages
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  vizing man ~/.local/share/man/man1\n  vizing man | man -l -")]
pub struct ManArgs {
    /// The folder for one page per command [default: the main page, to stdout]
    folder: Option<PathBuf>,
}

pub fn completions(args: CompletionsArgs, mut definition: Command) -> Result<()> {
    // The generator panics on a write error, such as a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut definition, "vizing", &mut script);
    Output::stdout().write(|out| Ok(out.write_all(&script)?))
}

pub fn man(args: ManArgs, definition: Command) -> Result<()> {
    let Some(folder) = args.folder else {
        return Output::stdout().write(|out| Ok(clap_mangen::Man::new(definition).render(out)?));
    };
    let written =
        fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(definition, &folder));
    written.map_err(|error| Error::from(error).in_file(&folder.display().to_string()))
}
