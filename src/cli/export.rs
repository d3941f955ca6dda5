//! `vizing export`

use vizing::{ColoringFormat, Result};

use super::{
    flags::WriteFlags,
    formats::{ColoringForm, is_binary_coloring},
    output::Outputs,
    report::counted,
    terminal::Terminal,
    verify::StoredFlags,
};

const EXAMPLES: &str = "\
Examples:
  vizing export graph.colors -o graph.csv
  vizing export colors.bin --graph graph.csr --to classes";

/// Audit a coloring, then write it in another form
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    write: WriteFlags,
    /// The form to write [default: by OUT's extension, or else edges]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<ColoringForm>,
    #[command(flatten)]
    pub stored: StoredFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let format = ColoringForm::choose(args.to, args.write.output.as_deref())?;
    terminal.warn_of_name(
        args.write.output.as_deref(),
        format == ColoringFormat::Parquet,
    );
    let sources = args.stored.sources()?;
    let mut outputs = Outputs::open(
        &args.write,
        is_binary_coloring(format),
        &sources.iter().collect::<Vec<_>>(),
    )?;
    let first_color = args.stored.color_cells.first_color;
    args.stored.verify(terminal, |found, report| {
        let audited = found.audited()?.with_first_color(first_color)?;
        terminal.make_way_for(&outputs.data);
        let notes = outputs
            .data
            .write(|out| vizing::write_coloring(&audited, format, out, &terminal.context))?;
        outputs.commit(&report)?;
        terminal.notes(&notes);
        if audited.checksum() != found.checksum {
            terminal.say(format_args!(
                "note: the colors were renumbered to count from {first_color} without gaps"
            ));
        }
        terminal.say(format_args!(
            "audit passed; wrote {} in {}",
            counted(found.graph().info().edges, "edge"),
            counted(audited.color_count(), "color")
        ));
        Ok(())
    })
}
