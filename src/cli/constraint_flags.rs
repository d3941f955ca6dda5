//! The flags that say what a schedule must satisfy.

use std::{num::NonZero, path::PathBuf};

use vizing::{Audited, Constraints, Context, Error, Graph, Interpretation, ReadOptions, Result};

use super::{interpretation_json::append, report::Report, source::Source, terminal::Terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "Constraints")]
pub struct ConstraintFlags {
    /// Allow at most K edges of each color, as with K courts or rooms
    #[arg(long, value_name = "K")]
    max_class_size: Option<NonZero<u64>>,
    /// Keep the colors in FILE, whose rows are `u v color`; an earlier result will do
    #[arg(long, value_name = "FILE")]
    pin: Vec<PathBuf>,
    /// Avoid the colors in FILE, whose rows are `vertex colors` or `u v colors`, such as
    /// `Ash 0 3-5` or `* 1`
    #[arg(long, value_name = "FILE")]
    forbid: Vec<PathBuf>,
    /// Keep parallel edges far apart in color, and with --directed let home and away alternate
    #[arg(long)]
    pub spread: bool,
}

impl ConstraintFlags {
    /// Whether there is a constraint that a coloring can break.
    pub fn can_be_broken(&self) -> bool {
        self.max_class_size.is_some() || !self.pin.is_empty() || !self.forbid.is_empty()
    }

    /// The files of the constraints, after the command's `other` inputs.
    pub fn sources_after(&self, mut others: Vec<Source>) -> Result<Vec<Source>> {
        for path in self.pin.iter().chain(&self.forbid) {
            let source = Source::new(Some(path));
            if source.is_stdin() && others.iter().any(Source::is_stdin) {
                let message = "a file of constraints cannot come from stdin, as another input does";
                return Err(Error::Options(message.to_owned()));
            }
            others.push(source);
        }
        Ok(others)
    }

    /// Reads the files, and shows their notes and warnings. Those are also added to `told`.
    pub fn read(
        &self,
        graph: &Graph,
        options: &ReadOptions,
        told: &mut Interpretation,
        terminal: &Terminal,
    ) -> Result<Constraints> {
        let mut constraints = Constraints {
            max_class_size: self.max_class_size.map(NonZero::get),
            spread: self.spread,
            first_color: options.first_color,
            ..Constraints::default()
        };
        let mut tell = |about_file: Interpretation| {
            terminal.reader_notes(&about_file);
            append(told, about_file);
        };
        for path in &self.pin {
            let input = Source::new(Some(path)).input()?;
            tell(constraints.read_pins(input, graph, options, &terminal.context)?);
        }
        for path in &self.forbid {
            let input = Source::new(Some(path)).input()?;
            tell(constraints.read_forbidden(input, graph, options, &terminal.context)?);
        }
        Ok(constraints)
    }
}

/// Adds what `--spread` came to to the report, and returns the same for people.
pub fn report_spread(
    coloring: &Audited<'_>,
    report: &mut Report,
    context: &Context,
) -> Result<Vec<String>> {
    let smallest_gap = coloring.smallest_gap(context)?;
    let longest_run = coloring.longest_run(context)?;
    report.set("smallest_gap", smallest_gap);
    let mut lines = Vec::new();
    if let Some(gap) = smallest_gap {
        lines.push(format!(
            "the colors of parallel edges differ by at least {gap}"
        ));
    }
    if let Some(run) = longest_run {
        report.set("longest_run", run);
        lines.push(format!("the longest run at home or away is {run}"));
    }
    if lines.is_empty() {
        lines.push("there are no parallel edges to spread (--multigraph keeps repeats)".to_owned());
    }
    Ok(lines)
}
