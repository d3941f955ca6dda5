//! The rows that name something that the graph lacks, and what the user hears about them.

use crate::{
    context::Context,
    csr::{Graph, Label, Labels},
    error::Result,
    ingest::twins::fold,
    interpretation::{Doubt, Interpretation},
    matching::NO_VERTEX,
    stored::colored_rows::{ColoredRows, Purpose},
    text::counted,
};

const MAX_NAMED: usize = 10;
/// Comparing two labels takes the product of their lengths.
const MAX_COMPARED_BYTES: usize = 200;

pub struct Omissions<'a> {
    rows: &'a ColoredRows,
    graph: &'a Graph,
    /// The first few labels that the graph lacks, each with its first row.
    unknown: Vec<(Label<'a>, usize)>,
    has_more_unknown: bool,
    unknown_rows: u64,
    /// The first row whose edge the graph lacks, and its ends.
    first_missing: Option<(usize, (u32, u32))>,
    missing_rows: u64,
}

impl<'a> Omissions<'a> {
    pub fn new(rows: &'a ColoredRows, graph: &'a Graph) -> Self {
        Self {
            rows,
            graph,
            unknown: Vec::new(),
            has_more_unknown: false,
            unknown_rows: 0,
            first_missing: None,
            missing_rows: 0,
        }
    }

    /// For a row with these `ends` in the graph, which got no edge.
    pub fn add_edge(&mut self, row: usize, ends: (u32, u32)) {
        let (first, second) = self.rows.ends.of(self.rows.rows.pairs[row]);
        match ends {
            (NO_VERTEX, _) => self.add_unknown(row, first),
            (_, NO_VERTEX) => self.add_unknown(row, second),
            _ => {
                self.missing_rows += 1;
                self.first_missing.get_or_insert((row, ends));
            }
        }
    }

    /// `label` is a number among the rows' own.
    pub fn add_unknown(&mut self, row: usize, label: u32) {
        let label = self.rows.labels.get(label);
        self.unknown_rows += 1;
        if self.unknown.iter().any(|(known, _)| *known == label) {
            return;
        }
        if self.unknown.len() < MAX_NAMED {
            self.unknown.push((label, row));
        } else {
            self.has_more_unknown = true;
        }
    }

    pub fn tell(&self, told: &mut Interpretation, context: &Context) -> Result<()> {
        if let Some((row, ends)) = self.first_missing {
            let lack = match self.rows.purpose {
                Purpose::Forbidden => "to keep from a color",
                _ => "left to pin",
            };
            let line = self.rows.line(row).map(|line| format!("line {line}: "));
            let note = format!(
                "{}the graph has no edge {} {lack}; left out {}",
                line.unwrap_or_default(),
                self.graph.labels.shown_edge(ends),
                counted(self.missing_rows, "such row")
            );
            told.notes.push(note.clone());
            told.omissions.push(note);
        }
        if let Some(&(_, row)) = self.unknown.first() {
            told.add_doubt(Doubt {
                line: self.rows.line(row),
                message: self.describe_unknown(context)?,
                summary: "a constraint names an unknown vertex",
                cure: None,
                confirmation: None,
            });
        }
        Ok(())
    }

    fn describe_unknown(&self, context: &Context) -> Result<String> {
        let mut names = Vec::new();
        let mut suggestions = Vec::new();
        for &(label, row) in &self.unknown {
            let shown = label.shown();
            if let Some(nearest) = nearest(label, &self.graph.labels, context)? {
                suggestions.push(format!("{} for {shown}", nearest.shown()));
            }
            // The warning itself starts with the first one's line.
            names.push(match self.rows.line(row).filter(|_| !names.is_empty()) {
                Some(line) => format!("{shown} (line {line})"),
                None => shown,
            });
        }
        if self.has_more_unknown {
            names.push("some more".to_owned());
        }
        let advice = if suggestions.is_empty() {
            ", so check the spelling".to_owned()
        } else {
            format!("; did you mean {}?", suggestions.join(", and "))
        };
        let names = names.join(", nor ");
        let rows = counted(self.unknown_rows, "row");
        Ok(format!(
            "the graph has no vertex {names}; left out {rows}{advice}"
        ))
    }
}

/// The text label that takes the fewest edits to reach, whatever the letter case, if at least half
/// of its letters stay.
fn nearest<'l>(
    wanted: Label<'_>,
    labels: &'l Labels,
    context: &Context,
) -> Result<Option<Label<'l>>> {
    let wanted_text = wanted.to_string();
    if !labels.is_text() || wanted_text.len() > MAX_COMPARED_BYTES {
        return Ok(None);
    }
    let mut wanted_folded = String::new();
    fold(&wanted_text, &mut wanted_folded);
    let wanted_len = wanted_folded.chars().count();

    let mut nearest = None;
    let mut edits_to_beat = usize::MAX;
    let mut folded = String::new();
    for vertex in 0..labels.count() {
        context.check_at(vertex as usize)?;
        let label = labels.get(vertex);
        // In the other id space it may have just this label.
        let (Label::Text(text), true) = (label, label != wanted) else {
            continue;
        };
        fold(text, &mut folded);
        let len = folded.chars().count();
        let allowed = (len.max(wanted_len) / 2 + 1).min(edits_to_beat);
        if len.abs_diff(wanted_len) >= allowed {
            continue;
        }
        let edits = strsim::osa_distance(&wanted_folded, &folded);
        if edits < allowed {
            nearest = Some(label);
            edits_to_beat = edits;
        }
    }
    Ok(nearest)
}
