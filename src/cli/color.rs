//! `vizing color`

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::{Value, json};
use vizing::{Algorithm, ColorOptions, ColoringFormat, Error, NearVizingReport, Result};

use super::{
    flags::{ReadFlags, WriteFlags},
    formats::ColoringForm,
    interpretation::reservations,
    output::Outputs,
    proof,
    report::{Report, Stopwatch, counted, hex},
    source::Source,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing color graph.txt.gz -o graph.colors            the fewest colors
  vizing color graph.csr --epsilon 0.1 -o out.csv      the paper's algorithm, as CSV
  vizing color games.csv --multigraph --annotate       your own rows, each with its round
  zcat graph.gz | vizing color --balance --to classes  even batches, one per line";

/// Color a graph's edges, audit the result and write it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A graph in any format, compressed or not [default: stdin]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    write: WriteFlags,
    /// The form of the output [default: by OUT's extension, or else edges]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<ColoringForm>,
    /// Write the input's own rows with a color column added (edge lists and CSV)
    #[arg(long, conflicts_with = "to")]
    annotate: bool,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Coloring")]
struct MethodFlags {
    /// Δ is the largest degree [default: auto, or near-vizing with its flags]
    #[arg(short, long, ignore_case = true)]
    algorithm: Option<AlgorithmName>,
    /// The seed of every random choice
    #[arg(long, default_value_t = ColorOptions::default().seed)]
    seed: u64,
    /// Exit with status 1 rather than use more than K colors
    #[arg(long, value_name = "K")]
    max_colors: Option<u32>,
    /// Make the color classes differ in size by at most one edge
    #[arg(long)]
    balance: bool,
    /// auto: scale the search for fewer colors; 0 turns it off [default: 1]
    #[arg(long, value_name = "N")]
    effort: Option<u32>,
    /// near-vizing and greedy: ε, above 0 and at most 1 [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,
    /// near-vizing: κ, the most colors sampled for one edge
    #[arg(long, value_name = "N")]
    kappa: Option<u64>,
    /// near-vizing: ℓ, the length at which paths are cut
    #[arg(long, value_name = "N")]
    ell: Option<u64>,
    /// near-vizing: take κ and ℓ from the paper's theorem
    #[arg(long)]
    paper_constants: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum AlgorithmName {
    /// Δ colors wherever it can, never more than Δ+1
    Auto,
    /// The quickest way to at most Δ+1 colors
    Vizing,
    /// Dhawan's algorithm: at most (1+ε)Δ colors, or Δ+1 if that is more
    NearVizing,
    /// Random greedy: at most (2+ε)Δ colors
    Greedy,
}

impl MethodFlags {
    fn into_options(self) -> Result<ColorOptions> {
        let tunes_the_paper = self.kappa.is_some() || self.ell.is_some() || self.paper_constants;
        let mut options = ColorOptions::default();
        options.algorithm = match self.algorithm {
            None if tunes_the_paper || self.epsilon.is_some() => Algorithm::NearVizing,
            None | Some(AlgorithmName::Auto) => Algorithm::Auto,
            Some(AlgorithmName::Vizing) => Algorithm::Vizing,
            Some(AlgorithmName::NearVizing) => Algorithm::NearVizing,
            Some(AlgorithmName::Greedy) => Algorithm::Greedy,
        };
        let takers: [(bool, &str, &[Algorithm]); 3] = [
            (
                tunes_the_paper,
                "--kappa, --ell and --paper-constants do",
                &[Algorithm::NearVizing],
            ),
            (
                self.epsilon.is_some(),
                "--epsilon does",
                &[Algorithm::NearVizing, Algorithm::Greedy],
            ),
            (self.effort.is_some(), "--effort does", &[Algorithm::Auto]),
        ];
        if let Some((_, flag, _)) = takers
            .iter()
            .find(|(given, _, takers)| *given && !takers.contains(&options.algorithm))
        {
            return Err(Error::Options(format!(
                "{flag} not apply to the algorithm {}; see --help",
                options.algorithm
            )));
        }
        options.seed = self.seed;
        options.max_colors = self.max_colors;
        options.balance = self.balance;
        options.effort = self.effort.unwrap_or(options.effort);
        options.epsilon = self.epsilon.unwrap_or(options.epsilon);
        (options.kappa, options.ell, options.paper_constants) =
            (self.kappa, self.ell, self.paper_constants);
        Ok(options)
    }
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let (context, read_options) = (&terminal.context, args.read.into_options());
    let mut options = args.method.into_options()?;
    options.memory = read_options.memory;
    let format = (!args.annotate)
        .then(|| ColoringForm::choose(args.to, args.write.output.as_deref()))
        .transpose()?;
    let mut source = Source::new(args.input.as_deref());
    let mut outputs = Outputs::open(
        &args.write,
        format == Some(ColoringFormat::Binary),
        &[&source],
    )?;

    let mut stopwatch = Stopwatch::start();
    if args.annotate {
        source.make_repeatable(&read_options)?;
    }
    let graph = vizing::read_graph(source.input()?, &read_options, context)?;
    terminal.reader_notes(graph.interpretation());
    match format {
        Some(format) => format.check(graph.info())?,
        None => vizing::check_annotate(&graph)?,
    }
    stopwatch.lap("read");
    let coloring = vizing::color(&graph, &options, context)?;
    stopwatch.lap("color");
    let audited = vizing::audit(
        &graph,
        &coloring.colors,
        Some(coloring.upper_bound),
        context,
    )?;
    vizing::audit_proof(&graph, &coloring.proof, coloring.lower_bound, context)?;
    stopwatch.lap("audit");
    terminal.make_way_for(&outputs.data);
    let notes = outputs.data.write(|out| match format {
        Some(format) => vizing::write_coloring(&audited, format, out, context),
        None => vizing::annotate(source.input()?, &read_options, &audited, out, context)
            .map(|()| Vec::new()),
    })?;
    stopwatch.lap("write");

    let mut report = Report::default();
    report.describe(graph.info(), graph.interpretation(), &notes);
    report.extend(json!({
        "algorithm": options.algorithm.to_string(),
        "seed": options.seed,
        "colors": coloring.color_count,
        "lower_bound": coloring.lower_bound,
        "upper_bound": coloring.upper_bound,
        "optimal": coloring.is_optimal(),
        "reason": coloring.reason,
        "proof": proof::to_json(&coloring.proof, &graph),
        "checksum": hex(audited.checksum()),
        "seconds": stopwatch.to_json(),
    }));
    if let Some(paper) = &coloring.near_vizing {
        report.set("near_vizing", near_vizing_json(paper, options.epsilon));
    }
    outputs.commit(&report)?;

    terminal.notes(&notes);
    terminal.describe(&graph);
    if let Some(paper) = &coloring.near_vizing {
        terminal.say(near_vizing_summary(paper));
    }
    terminal.say(format_args!(
        "{}: {}",
        counted(coloring.color_count, "color"),
        coloring.reason
    ));
    terminal.say(format_args!(
        "audit passed; {}{}",
        stopwatch.summary(),
        reservations(graph.interpretation())
    ));
    Ok(())
}

fn near_vizing_json(paper: &NearVizingReport, epsilon: f64) -> Value {
    json!({
        "epsilon": epsilon,
        "kappa": paper.kappa,
        "ell": paper.ell,
        "cutting": paper.cutting,
        "flagged": paper.flagged,
        "flagged_max_degree": paper.flagged_max_degree,
        "longest_path": paper.longest_path,
        "attempts": paper.attempts,
        "fallback": paper.fallback,
        "theorem_applies": paper.theorem_applies,
        "theorem_conditions_met": paper.theorem_conditions_met,
    })
}

fn near_vizing_summary(paper: &NearVizingReport) -> String {
    let flagged = format!(
        "flagged {} with Δ(G*) = {}",
        counted(paper.flagged, "edge"),
        paper.flagged_max_degree
    );
    let outcome = match paper {
        NearVizingReport { cutting: false, .. } => {
            "no path was cut, as εΔ < 6 leaves Stage 2 no room".to_owned()
        }
        NearVizingReport { flagged: 0, .. } => "no edge was flagged".to_owned(),
        NearVizingReport { fallback: true, .. } => {
            format!("{flagged}, above εΔ/6, so uncut chains finished them")
        }
        _ => format!("{flagged}, which Stage 2 colored"),
    };
    let redraws = if paper.attempts > 1 {
        format!("; an edge took up to {} palettes", paper.attempts)
    } else {
        String::new()
    };
    let theorem = if paper.theorem_conditions_met {
        "all of the theorem's conditions hold"
    } else if paper.theorem_applies {
        "Δ is large enough for the theorem, which also needs ε < 1 and the κ and ℓ of --paper-constants"
    } else {
        "Δ is below the theorem's 500 ln n / ε"
    };
    format!(
        "near-vizing with κ = {}, ℓ = {}: {outcome}{redraws}; {theorem}",
        paper.kappa, paper.ell
    )
}
