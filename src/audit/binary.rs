//! Audits the contents of a binary coloring file.

use super::{
    audited::audit,
    declarations::wrong_graph,
    findings::Findings,
    verification::{Subject, Verification},
};
use crate::{
    context::Context,
    csr::Graph,
    error::{Error, Result},
    stored::binary::{BinaryColoring, BinaryHeader},
};

pub fn verify_binary<'g>(
    coloring: BinaryColoring,
    graph: &'g Graph,
    context: &Context,
) -> Result<Verification<'g>> {
    let (findings, mut colors, checksum) = match coloring {
        BinaryColoring::Damaged(damage) => (Findings::one(damage), Vec::new(), 0),
        BinaryColoring::Whole { header, colors } => {
            let findings = check(&header, &colors, graph, context)?;
            (findings, colors, header.checksum)
        }
    };
    if !findings.is_empty() {
        // They could be any numbers, so they have no classes to count.
        colors = Vec::new();
    }
    let subject = Subject::Given(graph);
    Verification::new(subject, colors, checksum, findings, context)
}

fn check(
    header: &BinaryHeader,
    colors: &[u32],
    graph: &Graph,
    context: &Context,
) -> Result<Findings> {
    if header.fingerprint != graph.info.fingerprint {
        return Ok(Findings::one(wrong_graph(header.fingerprint, graph)));
    }
    let audited = match audit(graph, colors, None, context) {
        Ok(audited) => audited,
        Err(Error::Audit(problems)) => return Ok(Findings::of(problems)),
        Err(error) => return Err(error),
    };
    if audited.checksum != header.checksum || audited.color_count != header.color_count {
        let message = "the colors do not match the header's checksum and count";
        return Ok(Findings::one(message));
    }
    Ok(Findings::default())
}
