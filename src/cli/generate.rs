//! `vizing generate`

use std::path::PathBuf;

use clap::Subcommand;
use vizing::{Family, Format, Result};

use super::{
    formats::{GraphForm, is_binary_graph},
    output::Output,
    report::summarize,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing generate complete --vertices 6 | vizing color --to classes
  vizing generate random --vertices 300 --density 0.9 -o dense.col
  vizing generate rmat --scale 20 --edges 8000000 --seed 7 -o social.csr";

/// Write a seeded graph, to try things without a download
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, disable_help_subcommand = true)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
pub struct Args {
    #[command(subcommand)]
    family: FamilyFlags,
    /// Seed the random choices; the same seed gives the same graph
    #[arg(long, default_value_t = 0, global = true, display_order = 800)]
    seed: u64,
    /// Where to write; a name ending in .gz is compressed [default: stdout]
    #[arg(short, long, value_name = "OUT", global = true, display_order = 801)]
    output: Option<PathBuf>,
    /// The format to write [default: by OUT's extension, or else edges]
    #[arg(
        long,
        value_name = "FORMAT",
        global = true,
        ignore_case = true,
        display_order = 802
    )]
    to: Option<GraphForm>,
}

#[derive(Subcommand)]
enum FamilyFlags {
    /// Every two vertices joined: a round-robin tournament
    Complete {
        /// The number of vertices
        #[arg(short = 'n', long, value_name = "N")]
        vertices: u32,
    },
    /// Edges chosen uniformly among all pairs
    Random {
        /// The number of vertices
        #[arg(short = 'n', long, value_name = "N")]
        vertices: u32,
        #[command(flatten)]
        amount: Amount,
    },
    /// A random graph whose vertices all have one degree
    Regular {
        /// The number of vertices
        #[arg(short = 'n', long, value_name = "N")]
        vertices: u32,
        /// The number of edges at each vertex
        #[arg(short, long, value_name = "D")]
        degree: u32,
    },
    /// Edges chosen uniformly between two sides
    Bipartite {
        /// The number of vertices on one side
        #[arg(long, value_name = "N")]
        left: u32,
        /// The number of vertices on the other
        #[arg(long, value_name = "N")]
        right: u32,
        #[command(flatten)]
        amount: Amount,
    },
    /// A rectangular grid
    Grid {
        /// The number of rows
        #[arg(long, value_name = "N")]
        rows: u32,
        /// The number of columns
        #[arg(long, value_name = "N", alias = "cols")]
        columns: u32,
    },
    /// R-MAT: a graph with hubs, like a social network
    Rmat {
        /// There are 2^S vertices
        #[arg(long, value_name = "S")]
        scale: u32,
        /// The number of edges to draw; loops and repeats are dropped
        #[arg(short = 'm', long, value_name = "M")]
        edges: u64,
    },
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Amount {
    /// The number of edges
    #[arg(short = 'm', long, value_name = "M")]
    edges: Option<u64>,
    /// The share of all possible edges, from 0 to 1
    #[arg(long, value_name = "P", value_parser = parse_share)]
    density: Option<f64>,
}

impl Amount {
    fn edges(&self, possible: u64) -> u64 {
        let by_density = self.density.unwrap_or_default() * possible as f64;
        self.edges.unwrap_or(by_density.round() as u64)
    }
}

fn parse_share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1")
}

impl FamilyFlags {
    fn into_family(self) -> Family {
        match self {
            Self::Complete { vertices } => Family::Complete { vertices },
            Self::Random { vertices, amount } => {
                let pairs = u64::from(vertices) * u64::from(vertices.saturating_sub(1)) / 2;
                let edges = amount.edges(pairs);
                Family::Random { vertices, edges }
            }
            Self::Regular { vertices, degree } => Family::Regular { vertices, degree },
            Self::Bipartite {
                left,
                right,
                amount,
            } => {
                let edges = amount.edges(u64::from(left) * u64::from(right));
                Family::Bipartite { left, right, edges }
            }
            Self::Grid { rows, columns } => Family::Grid { rows, columns },
            Self::Rmat { scale, edges } => Family::Rmat { scale, edges },
        }
    }
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let format = GraphForm::choose(args.to, args.output.as_deref(), GraphForm::Edges)?;
    let mut output = Output::open(args.output.as_deref(), is_binary_graph(format), &[])?;
    terminal.warn_of_name(args.output.as_deref(), format == Format::Parquet);
    let graph = vizing::generate(args.family.into_family(), args.seed, &terminal.context)?;
    terminal.make_way_for(&output);
    let notes = output.write(|out| vizing::write_graph(&graph, format, out, &terminal.context))?;
    output.commit()?;
    terminal.notes(&notes);
    terminal.say(summarize(graph.info()));
    Ok(())
}
