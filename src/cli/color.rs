//! `vizing color`

use std::path::PathBuf;

use serde_json::{Value, json};
use vizing::{ColoringFormat, NearVizingReport, Result, Step};

use super::{
    constraint_flags::{ConstraintFlags, report_spread},
    flags::{ColorCellFlags, ReadFlags, WriteFlags},
    formats::{ColoringForm, is_binary_coloring},
    interpretation_json::reservations,
    method::MethodFlags,
    output::Outputs,
    proof_json,
    report::{Report, Stopwatch, count_colors, counted, hex},
    source::Source,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing color graph.txt.gz -o graph.colors            the fewest colors
  vizing color graph.csr --epsilon 0.1 -o out.csv      at most 1.1Δ colors, as CSV
  vizing color games.csv --multigraph --annotate       your own rows, each with its round
  vizing color games.csv --pin old.colors              a schedule that keeps the old one
  zcat graph.gz | vizing color --balance --to classes  equal batches, one per line";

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
    /// Write the input's own rows with a color column added; a binary table comes back as CSV
    #[arg(long, conflicts_with = "to")]
    annotate: bool,
    /// Print each step of the algorithm, with the edges left uncolored, its work and its time
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    color_cells: ColorCellFlags,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let mut context = terminal.context.clone();
    if args.verbose {
        context = context.with_step_callback(terminal.step_printer());
    }
    let context = &context;
    let read_options = args.color_cells.add_to(args.read.into_options());
    let first_color = read_options.first_color;
    let mut options = args.method.into_options()?;
    options.memory = read_options.memory;
    options.temp_dir = read_options.temp_dir.clone();
    options.in_memory = args.annotate;
    let format = (!args.annotate)
        .then(|| ColoringForm::choose(args.to, args.write.output.as_deref()))
        .transpose()?;
    let mut source = Source::new(args.input.as_deref());
    let inputs = args
        .constraints
        .sources_after(vec![Source::new(args.input.as_deref())])?;
    let mut outputs = Outputs::open(
        &args.write,
        format.is_some_and(is_binary_coloring),
        &inputs.iter().collect::<Vec<_>>(),
    )?;

    terminal.warn_of_name(
        args.write.output.as_deref(),
        format == Some(ColoringFormat::Parquet),
    );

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
    let mut told = graph.interpretation().clone();
    *options.constraints_mut() =
        args.constraints
            .read(&graph, &read_options, &mut told, terminal)?;
    stopwatch.lap("read");
    let colored = vizing::color_within(&graph, &options, context)?;
    let coloring = &colored.summary;
    terminal.notes(&colored.notes);
    stopwatch.lap("color");
    let audited = colored.audit(context)?.with_first_color(first_color)?;
    stopwatch.lap("audit");
    terminal.make_way_for(&outputs.data);
    let notes = outputs.data.write(|out| match format {
        Some(format) => vizing::write_coloring(&audited, format, out, context),
        None => options
            .constraints()
            .annotate(|| source.input(), &read_options, &audited, out, context)
            .map(|()| Vec::new()),
    })?;
    stopwatch.lap("write");

    let mut report = Report::default();
    report.describe(
        graph.info(),
        &told,
        &[colored.notes.as_slice(), &notes].concat(),
    );
    report.extend(json!({
        "algorithm": options.algorithm.to_string(),
        "seed": options.seed,
        "colors": coloring.color_count,
        "empty_colors": audited.empty_colors(),
        "lower_bound": coloring.lower_bound,
        "upper_bound": coloring.upper_bound,
        "optimal": coloring.is_optimal(),
        "reason": coloring.reason,
        "proof": proof_json::to_json(&coloring.proof, &graph, first_color),
        "checksum": hex(audited.checksum()),
        "seconds": stopwatch.to_json(),
        "steps": coloring.steps.iter().map(step_json).collect::<Value>(),
    }));
    if let Some(paper) = &coloring.near_vizing {
        report.set("near_vizing", near_vizing_json(paper, options.epsilon));
    }
    let mut remarks = Vec::new();
    if args.constraints.spread {
        remarks = report_spread(&audited, &mut report, context)?;
    }
    if options.group || format == Some(ColoringFormat::Phases) {
        let phase_count = audited.phase_count(context)?;
        report.set("phase_count", phase_count);
        remarks.push(format!(
            "{} of colors with the same edges",
            counted(phase_count as u64, "phase")
        ));
        if options.group && graph.info().max_multiplicity <= 1 {
            remarks.push(
                "there are no parallel edges to group (--count reads their numbers)".to_owned(),
            );
        }
    }
    outputs.commit(&report)?;

    terminal.notes(&notes);
    terminal.describe(&graph);
    if let Some(paper) = &coloring.near_vizing {
        terminal.say(near_vizing_summary(paper));
    }
    terminal.say(format_args!(
        "{}: {}",
        count_colors(coloring.color_count.into(), audited.empty_colors().into()),
        coloring.reason
    ));
    if options.time_limit.is_some() && !coloring.is_optimal() {
        terminal.say(
            "this is the best found within the time limit; another run or machine may give another",
        );
    }
    for line in remarks {
        terminal.say(line);
    }
    terminal.say(format_args!(
        "audit passed; {}{}",
        stopwatch.summary(),
        reservations(graph.interpretation())
    ));
    Ok(())
}

fn step_json(step: &Step) -> Value {
    json!({
        "name": step.name,
        "colors": step.colors,
        "uncolored_before": step.uncolored_before,
        "uncolored_after": step.uncolored_after,
        "work": step.work,
        "seconds": step.time.as_secs_f64(),
    })
}

fn near_vizing_json(paper: &NearVizingReport, epsilon: f64) -> Value {
    json!({
        "epsilon": epsilon,
        "kappa": paper.kappa,
        "ell": paper.ell,
        "warm_start": paper.warm_start,
        "stage_1_edges": paper.stage_1_edges,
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
    let start = if paper.warm_start {
        let left = counted(paper.stage_1_edges, "edge");
        format!("the warm start left {left}; ")
    } else {
        String::new()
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
        "near-vizing with κ = {}, ℓ = {}: {start}{outcome}{redraws}; {theorem}",
        paper.kappa, paper.ell
    )
}
