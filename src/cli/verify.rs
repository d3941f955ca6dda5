//! `vizing verify`

use std::path::PathBuf;

use serde_json::json;
use vizing::{Error, Interpretation, Result, Verification};

use super::{
    constraint_flags::{ConstraintFlags, report_spread},
    flags::{ColorCellFlags, ReadFlags, with_flags},
    interpretation_json::append,
    output::Output,
    report::{Report, count_colors, counted, hex},
    source::Source,
    terminal::Terminal,
};

const EXAMPLES: &str = "\
Examples:
  vizing verify graph.colors --graph graph.csr
  other-tool graph.txt | vizing verify --graph graph.txt --json";

/// Audit a coloring, ours or anyone's
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub stored: StoredFlags,
}

/// A stored coloring, and the graph to check it against.
#[derive(clap::Args)]
pub struct StoredFlags {
    /// A table of edges and colors, or any form of ours but a picture [default: stdin]
    pub coloring: Option<PathBuf>,
    /// Also check that exactly this graph's edges are colored
    #[arg(short, long)]
    graph: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    pub color_cells: ColorCellFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl StoredFlags {
    /// The coloring, then the graph if there is one, then any files of constraints.
    pub fn sources(&self) -> Result<Vec<Source>> {
        let mut sources = vec![Source::new(self.coloring.as_deref())];
        sources.extend(self.graph.as_deref().map(|path| Source::new(Some(path))));
        if sources.iter().filter(|source| source.is_stdin()).count() > 1 {
            return Err(Error::Options(
                "the coloring and --graph cannot both come from stdin".to_owned(),
            ));
        }
        self.constraints.sources_after(sources)
    }

    /// Audits the coloring, and hands the outcome and a report of it to `then`.
    pub fn verify(
        self,
        terminal: &Terminal,
        then: impl FnOnce(&Verification<'_>, Report) -> Result<()>,
    ) -> Result<()> {
        let context = &terminal.context;
        let sources = self.sources()?;
        let options = self.color_cells.add_to(self.read.into_options());
        let mut graph = None;
        let mut told = Interpretation::default();
        if self.graph.is_some() {
            let read = vizing::read_graph(sources[1].input()?, &options, context)?;
            told = read.interpretation().clone();
            graph = Some(read);
        }
        terminal.reader_notes(&told);
        let mut found = vizing::verify(sources[0].input()?, graph.as_ref(), &options, context)?;
        terminal.reader_notes(&found.interpretation);
        append(&mut told, found.interpretation.clone());
        let constraints = self
            .constraints
            .read(found.graph(), &options, &mut told, terminal)?;
        found.check_constraints(&constraints, context)?;

        let problems = found
            .problems
            .iter()
            .map(|problem| json!({"line": problem.line, "message": with_flags(&problem.message)}));
        let mut report = Report::default();
        report.extend(json!({
            "valid": found.is_valid(),
            "colors": found.class_sizes.len(),
            "empty_colors": empty_colors(&found),
            "problems": problems.collect::<Vec<_>>(),
            "problem_count": found.problem_count,
            "smallest_class": found.class_sizes.iter().min().unwrap_or(&0),
            "largest_class": found.class_sizes.iter().max().unwrap_or(&0),
            "checksum": hex(found.checksum),
            "has_checksum": found.has_checksum,
        }));
        report.describe(found.graph().info(), &told, &[]);
        if constraints.spread
            && let Ok(audited) = found.audited()
        {
            for line in report_spread(&audited, &mut report, context)? {
                terminal.say(line);
            }
        }
        let outcome = then(&found, report);
        let count = found.problem_count;
        if let Err(Error::Audit(shown)) = &outcome
            && count > shown.len() as u64
        {
            terminal.say(format_args!(
                "note: showing the first {} of {count} problems",
                shown.len()
            ));
        }
        outcome
    }
}

pub fn run(args: Args, terminal: &Terminal) -> Result<()> {
    let has_graph = args.stored.graph.is_some();
    let has_constraints = args.stored.constraints.can_be_broken();
    args.stored.verify(terminal, |found, report| {
        terminal.clear();
        Output::stdout().write(|out| {
            if args.json {
                report.write(out)?;
            } else if found.is_valid() && !terminal.is_quiet() {
                out.write_all(verdict(found, has_graph, has_constraints).as_bytes())?;
            }
            Ok(())
        })?;
        found.audited().map(drop)
    })
}

fn verdict(found: &Verification<'_>, has_graph: bool, has_constraints: bool) -> String {
    let info = found.graph().info();
    let sizes = &found.class_sizes;
    let completeness = match (found.has_checksum, has_graph) {
        (true, true) => "the checksum matches, and the edges are exactly the graph's",
        (true, false) => "the checksum matches",
        (false, true) => "it has no checksum, but the edges are exactly the graph's",
        (false, false) => "it has no checksum, so only --graph could show that no edge is missing",
    };
    let constraints = if has_constraints {
        "it satisfies the constraints\n"
    } else {
        ""
    };
    format!(
        "valid: {} in {}, max degree {}\nsmallest color class {}, largest {}\n{completeness}\n{constraints}",
        counted(info.edges, "edge"),
        count_colors(sizes.len() as u64, empty_colors(found)),
        info.max_degree,
        counted(*sizes.iter().min().unwrap_or(&0), "edge"),
        counted(*sizes.iter().max().unwrap_or(&0), "edge"),
    )
}

fn empty_colors(found: &Verification<'_>) -> u64 {
    found.class_sizes.iter().filter(|&&size| size == 0).count() as u64
}
