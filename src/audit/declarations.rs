//! Checks the counts and hashes that a text coloring declares against its rows.

use super::{findings::Findings, sums::Sums};
use crate::{csr::Graph, stored::colored_rows::Declarations};

pub const UNUSED_DIRECTIONS: &str =
    "this coloring has directions, which count only if the graph is read with ⟨directed⟩";

/// What the rows of a text coloring really add up to.
pub struct Figures {
    pub sums: Sums,
    pub edges: u64,
    /// The colors that are used, and the highest plus one.
    pub colors: u64,
    pub span: u64,
    pub max_degree: u64,
}

pub fn wrong_graph(fingerprint: u64, graph: &Graph) -> String {
    format!(
        "this coloring is of another graph: its fingerprint is {fingerprint:016x}, \
         and the graph's is {:016x}",
        graph.info.fingerprint
    )
}

/// Finds the faults that would explain many others, and so must be reported first.
pub fn check_outline(
    declared: &Declarations,
    given: Option<&Graph>,
    last_line: Option<u64>,
) -> Findings {
    let mut findings = Findings::default();
    if let Some((line, heading)) = &declared.heading {
        if declared.checksum.is_none() {
            let message = "the checksum line is missing, so the file is cut off";
            findings.add(last_line.unwrap_or(*line), message);
        }
        if let Some(graph) = given {
            if heading.directed && graph.info.merged_repeats() > 0 {
                let message = "this coloring has directions; read the graph with ⟨directed⟩ too";
                findings.add(*line, message);
            } else if heading.multigraph && graph.info.merged_repeats() > 0 {
                let message = "this is a coloring of a multigraph; read the graph with ⟨multigraph⟩ too, or with its ⟨count⟩";
                findings.add(*line, message);
            } else if let Some(fingerprint) = heading.fingerprint
                && fingerprint != graph.info.fingerprint
            {
                findings.add(*line, wrong_graph(fingerprint, graph));
            }
        }
    }
    for problem in &declared.unreadable {
        findings.add_with(|| problem.clone());
    }
    findings
}

pub fn check_figures(declared: &Declarations, actual: &Figures, findings: &mut Findings) {
    if let Some((line, checksum)) = declared.checksum
        && checksum != actual.sums.checksum
    {
        let message =
            "the checksum does not match: an edge or a color was changed, added or dropped";
        findings.add(line, message);
    }
    if let Some((line, edges)) = declared.edge_count
        && edges != actual.edges
    {
        let colored = actual.edges;
        let message = format!("{edges} edges are declared, but {colored} are colored");
        findings.add(line, message);
    }
    let Some((line, heading)) = &declared.heading else {
        return;
    };
    // Only a heading that declares empty colors counts them.
    let colors = match heading.empty_colors {
        0 => actual.colors,
        _ => actual.span,
    };
    let stated_edges = if heading.is_json {
        Some(actual.edges)
    } else {
        heading.edges
    };
    for (key, stated, actual) in [
        ("edges", stated_edges, actual.edges),
        ("colors", heading.colors, colors),
        (
            "empty_colors",
            Some(heading.empty_colors),
            colors - actual.colors,
        ),
        ("max_degree", heading.max_degree, actual.max_degree),
    ] {
        let stated = match stated {
            Some(count) if count == actual => continue,
            Some(count) => count.to_string(),
            None => "no valid value".to_owned(),
        };
        let message =
            format!("the header has {stated} for {key}, but the actual figure is {actual}");
        findings.add(*line, message);
    }
    if heading.fingerprint != Some(actual.sums.fingerprint) {
        findings.add(*line, "the edges do not match the header's fingerprint");
    }
}
