//! `vizing info`

use std::path::PathBuf;

use indicatif::{HumanBytes, HumanCount};
use serde_json::json;
use vizing::{ColorOptions, GraphInfo, Result};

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
    let (input, options) = (
        Source::new(args.input.as_deref()).input()?,
        args.read.into_options(),
    );
    let (info, notes) = match args.check {
        true => vizing::read_graph(input, &options, &terminal.context)
            .map(|graph| (graph.info().clone(), graph.notes().to_vec()))?,
        false => vizing::describe(input, &options, &terminal.context)?,
    };
    terminal.clear();
    terminal.notes(&notes);
    let memory = ColorOptions::default().memory_needed(&info);
    Output::stdout().write(|out| {
        if !args.json {
            return Ok(out.write_all((figures(&info, memory) + &histogram(&info)).as_bytes())?);
        }
        let buckets = info
            .degree_histogram()
            .map(|(degrees, count)| json!({"from": degrees.start(), "to": degrees.end(), "vertices": count}));
        let mut report = Report::default();
        report.describe(&info, &notes);
        report.set("degree_histogram", buckets.collect::<Vec<_>>());
        report.set("coloring_memory", memory);
        report.write(out)
    })
}

fn figures(info: &GraphInfo, memory: u64) -> String {
    let count = |count: u64| Some(HumanCount(count).to_string());
    let rows = [
        ("format", Some(info.format.to_string())),
        ("vertices", count(info.vertices)),
        (
            "id spaces",
            info.rows.map(|rows| {
                format!(
                    "{} rows, {} columns",
                    HumanCount(rows),
                    HumanCount(info.vertices - rows)
                )
            }),
        ),
        ("edges", count(info.edges)),
        ("max degree", count(info.max_degree.into())),
        (
            "max parallel edges",
            count(info.max_multiplicity.into()).filter(|_| info.multigraph),
        ),
        ("loops dropped", count(info.self_loops)),
        ("repeats merged", count(info.duplicates)),
        ("fingerprint", Some(hex(info.fingerprint))),
        (
            "memory to color",
            Some(format!(
                "up to about {}, beside the graph",
                HumanBytes(memory)
            )),
        ),
    ];
    rows.into_iter()
        .filter_map(|(name, value)| Some(format!("{name:20}{}\n", value?)))
        .collect()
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
