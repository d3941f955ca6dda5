//! `vizing info`

use std::{fmt::Display, path::PathBuf};

use indicatif::{HumanBytes, HumanCount};
use serde_json::json;
use vizing::{ColorOptions, GraphInfo, Interpretation, MemoryEstimate, Result};

use super::{
    flags::ReadFlags,
    output::Output,
    report::{Report, hex},
    source::Source,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing info graph.txt.gz
  vizing info graph.csr --check --json";

const BAR_WIDTH: u64 = 40;

/// Describe a graph; a CSR file, from its header alone
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A graph in any format, compressed or not [default: stdin]
    pub input: Option<PathBuf>,
    /// Read all of a CSR file, and check its checksum and structure
    #[arg(long)]
    check: bool,
    /// Print the description as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let input = Source::new(args.input.as_deref()).input()?;
    let options = args.read.into_options();
    let (info, read) = if args.check {
        let graph = vizing::read_graph(input, &options, &terminal.context)?;
        (graph.info().clone(), graph.interpretation().clone())
    } else {
        vizing::inspect(input, &options, &terminal.context)?
    };
    terminal.clear();
    terminal.reader_notes(&read);
    let memory = ColorOptions::default().memory_estimate(&info);
    Output::stdout().write(|out| {
        if args.json {
            return report(&info, &read, memory).write(out);
        }
        let text = figures(&info, &read, memory) + &histogram(&info);
        Ok(out.write_all(text.as_bytes())?)
    })
}

fn report(info: &GraphInfo, read: &Interpretation, memory: MemoryEstimate) -> Report {
    let buckets = info.degree_histogram().map(
        |(degrees, count)| json!({"from": degrees.start(), "to": degrees.end(), "vertices": count}),
    );
    let mut report = Report::default();
    report.describe(info, read, &[]);
    report.set("first_edges", json!(read.first_edges));
    report.set("degree_histogram", buckets.collect::<Vec<_>>());
    report.set("coloring_memory", memory.likely);
    report.set("least_memory", memory.least);
    report.set("whole_table_memory", memory.most);
    report
}

fn figures(info: &GraphInfo, read: &Interpretation, memory: MemoryEstimate) -> String {
    let mut text = String::new();
    let mut row = |name: &str, value: &dyn Display| text += &format!("{name:20}{value}\n");
    row("format", &info.format);
    if let Some(layout) = &read.layout {
        row("read as", layout);
    }
    if !read.first_edges.is_empty() {
        row(
            "first edges",
            &read.shown_edges().collect::<Vec<_>>().join(", "),
        );
    }
    row("vertices", &HumanCount(info.vertices));
    if let Some(rows) = info.rows {
        let columns = HumanCount(info.vertices - rows);
        row(
            "id spaces",
            &format!("{} rows, {columns} columns", HumanCount(rows)),
        );
    }
    row("edges", &HumanCount(info.edges));
    row("max degree", &HumanCount(info.max_degree.into()));
    if info.multigraph {
        row(
            "max parallel edges",
            &HumanCount(info.max_multiplicity.into()),
        );
    }
    row("loops dropped", &HumanCount(info.self_loops));
    row("repeats merged", &HumanCount(info.duplicates));
    row("fingerprint", &hex(info.fingerprint));
    row(
        "memory to color",
        &format!("about {}, with the graph", HumanBytes(memory.likely)),
    );
    row(
        "--memory",
        &format!(
            "at least {}; {} for the whole table",
            HumanBytes(memory.least),
            HumanBytes(memory.most)
        ),
    );
    text
}

fn histogram(info: &GraphInfo) -> String {
    let Some(tallest) = info.degree_histogram().map(|(_, count)| count).max() else {
        return String::new();
    };
    let bars = info.degree_histogram().map(|(degrees, count)| {
        let (low, high) = degrees.into_inner();
        let degrees = if low >= high {
            low.to_string()
        } else {
            format!("{low}-{high}")
        };
        let bar = "#".repeat((count * BAR_WIDTH).div_ceil(tallest) as usize);
        format!(
            "{degrees:>18}  {:>13}  {bar}\n",
            HumanCount(count).to_string()
        )
    });
    format!(
        "\n{:>18}  {:>13}\n{}",
        "degree",
        "vertices",
        bars.collect::<String>()
    )
}
