//! What a text coloring says about itself, held against what it contains.

use super::{Sums, findings::Findings};
use crate::{
    csr::Graph,
    error::{Error, Problem, Result},
    stored::heading::Heading,
};

/// Each claim comes with its line.
#[derive(Default)]
pub struct Claims {
    pub heading: Option<(u64, Heading)>,
    pub checksum: Option<(u64, u64)>,
    /// The count on a DIMACS `p` line.
    pub edge_count: Option<(u64, u64)>,
    /// Whether the file says that its ids stand for other labels.
    pub renumbered: bool,
    /// Lines that could not be read.
    pub unreadable: Vec<Problem>,
}

pub(super) fn wrong_graph(fingerprint: u64, graph: &Graph) -> String {
    let actual = graph.info.fingerprint;
    format!(
        "this coloring is of another graph: its fingerprint is {fingerprint:016x}, and the graph's is {actual:016x}"
    )
}

impl Claims {
    pub(super) fn is_multigraph(&self) -> bool {
        self.heading
            .as_ref()
            .is_some_and(|(_, heading)| heading.multigraph)
    }

    pub(super) fn vertices(&self) -> Option<u64> {
        self.heading.as_ref()?.1.vertices
    }

    /// The faults that would explain many others, and so must be told first.
    pub(super) fn check_outline(
        &self,
        given: Option<&Graph>,
        sums: &Sums,
        last_line: Option<u64>,
    ) -> Result<Findings> {
        let mut findings = Findings::default();
        if self.renumbered && given.is_some_and(|graph| graph.info.fingerprint != sums.fingerprint)
        {
            let message = "this DIMACS coloring was renumbered from 1; convert the graph to DIMACS too, to compare them";
            return Err(Error::Options(message.to_owned()));
        }
        if let Some((line, heading)) = &self.heading {
            if self.checksum.is_none() {
                findings.note(
                    last_line.unwrap_or(*line),
                    "the checksum line is missing, so the file is cut off",
                );
            }
            match (given, heading.fingerprint) {
                (Some(graph), _)
                    if heading.multigraph
                        && graph.info.duplicates > 0
                        && !graph.info.multigraph =>
                {
                    findings.note(
                        *line,
                        "this is a coloring of a multigraph; read the graph with ⟨multigraph⟩ too",
                    );
                }
                (Some(graph), Some(claimed)) if claimed != graph.info.fingerprint => {
                    findings.note(*line, wrong_graph(claimed, graph))
                }
                _ => {}
            }
        }
        self.unreadable
            .iter()
            .for_each(|problem| findings.add_with(|| problem.clone()));
        Ok(findings)
    }

    pub(super) fn check_figures(
        &self,
        graph: &Graph,
        sums: &Sums,
        [edges, colors]: [u64; 2],
        findings: &mut Findings,
    ) {
        if let Some((line, _)) = self.checksum.filter(|&(_, stored)| stored != sums.checksum) {
            findings.note(
                line,
                "the checksum does not match: an edge or a color was changed, added or dropped",
            );
        }
        if let Some((line, declared)) = self.edge_count.filter(|&(_, declared)| declared != edges) {
            findings.note(
                line,
                format!("{declared} edges are declared, but {edges} are colored"),
            );
        }
        let Some((line, heading)) = &self.heading else {
            return;
        };
        let counts = [
            ("edges", heading.edges, edges),
            ("colors", heading.colors, colors),
            (
                "max_degree",
                heading.max_degree,
                graph.info.max_degree.into(),
            ),
        ];
        for (key, claimed, actual) in counts
            .into_iter()
            .filter(|&(_, claimed, actual)| claimed != Some(actual))
        {
            let claimed = claimed.map_or("no valid value".to_owned(), |count| count.to_string());
            findings.note(
                *line,
                format!("the header has {claimed} for {key}, but the actual figure is {actual}"),
            );
        }
        if heading.fingerprint != Some(sums.fingerprint) {
            findings.note(*line, "the edges do not match the header's fingerprint");
        }
    }
}
