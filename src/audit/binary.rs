//! Audits the contents of a binary coloring file.

use super::{
    audited::{Gaps, audit_within},
    declarations::{UNUSED_DIRECTIONS, wrong_graph},
    findings::Findings,
    verification::{Subject, Verification},
};
use crate::{
    context::Context,
    csr::{Budget, Graph, Section},
    error::{Error, Result},
    stored::binary::{BinaryColoring, BinaryHeader},
};

pub fn verify_binary<'g>(
    coloring: BinaryColoring,
    graph: &'g Graph,
    budget: &Budget,
    context: &Context,
) -> Result<Verification<'g>> {
    let has_directions =
        matches!(&coloring, BinaryColoring::Whole { header, .. } if header.directions != 0);
    let (findings, mut colors, checksum) = match coloring {
        BinaryColoring::Damaged(damage) => (Findings::one(damage), Section::Owned(Vec::new()), 0),
        BinaryColoring::Whole { header, colors } => {
            let findings = check(&header, &colors, graph, budget, context)?;
            (findings, colors, header.checksum)
        }
    };
    if !findings.is_empty() {
        // They could be any numbers, so they have no classes to count.
        colors = Section::Owned(Vec::new());
    }
    let subject = Subject::Given(graph);
    let mut verification = Verification::new(subject, colors, checksum, findings, budget, context)?;
    if has_directions && !graph.info.directed {
        verification
            .interpretation
            .notes
            .push(UNUSED_DIRECTIONS.to_owned());
    }
    Ok(verification)
}

fn check(
    header: &BinaryHeader,
    colors: &Section<u32>,
    graph: &Graph,
    budget: &Budget,
    context: &Context,
) -> Result<Findings> {
    if header.fingerprint != graph.info.fingerprint {
        return Ok(Findings::one(wrong_graph(header.fingerprint, graph)));
    }
    let directions = [header.directions, graph.directions_hash()];
    if !directions.contains(&0) && directions[0] != directions[1] {
        return Ok(Findings::one(
            "this coloring is of a graph whose edges have other directions",
        ));
    }
    let room = graph.room_in(budget, colors.held_bytes());
    let gaps = if header.empty_colors > 0 {
        Gaps::Allowed
    } else {
        Gaps::Refused
    };
    let audited = match audit_within(graph, colors.paged(), None, gaps, room, context) {
        Ok(audited) => audited,
        Err(Error::Audit(problems)) => return Ok(Findings::of(problems)),
        Err(error) => return Err(error),
    };
    let counts_match = audited.color_count == header.color_count
        && u64::from(audited.empty_colors) == header.empty_colors;
    if audited.checksum != header.checksum || !counts_match {
        let message = "the colors do not match the header's checksum and count";
        return Ok(Findings::one(message));
    }
    Ok(Findings::default())
}
