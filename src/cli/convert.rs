//! `vizing convert`

use std::path::PathBuf;

use vizing::{Format, Result};

use super::{
    flags::{ReadFlags, WriteFlags},
    formats::{GraphForm, is_binary_graph},
    interpretation_json::reservations,
    output::Outputs,
    report::{Report, Stopwatch},
    source::Source,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing convert graph.txt.gz -o graph.csr
  unzip -p huge.zip edges.txt | vizing convert --memory 2G --temp-dir . -o huge.csr
  vizing convert graph.csr -o graph.metis";

/// Convert a graph to a CSR file, which loads at once, or to another format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A graph in any format, compressed or not [default: stdin]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    write: WriteFlags,
    /// The format to write [default: by OUT's extension, or else csr]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<GraphForm>,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let format = GraphForm::choose(args.to, args.write.output.as_deref(), GraphForm::Csr)?;
    let source = Source::new(args.input.as_deref());
    let mut outputs = Outputs::open(&args.write, is_binary_graph(format), &[&source])?;
    terminal.warn_of_name(args.write.output.as_deref(), format == Format::Parquet);

    let mut stopwatch = Stopwatch::start();
    let graph = vizing::read_graph(
        source.input()?,
        &args.read.into_options(),
        &terminal.context,
    )?;
    terminal.reader_notes(graph.interpretation());
    stopwatch.lap("read");
    terminal.make_way_for(&outputs.data);
    let notes = outputs
        .data
        .write(|out| vizing::write_graph(&graph, format, out, &terminal.context))?;
    stopwatch.lap("write");

    let mut report = Report::default();
    report.describe(graph.info(), graph.interpretation(), &notes);
    report.set("seconds", stopwatch.to_json());
    outputs.commit(&report)?;
    terminal.notes(&notes);
    terminal.describe(&graph);
    terminal.say(format_args!(
        "{} to {format}; {}{}",
        graph.info().format,
        stopwatch.summary(),
        reservations(graph.interpretation())
    ));
    Ok(())
}
