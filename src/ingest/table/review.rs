//! Checks the decisions again, now that counts over the whole file are known.
//!
//! The sample is only the start of a file, which is often sorted and so unlike the rest. The graph
//! has been read by now, so this changes no decision. It only adds or withdraws warnings.

use super::{
    count_column,
    decide_all::Decisions,
    ends, id_spaces,
    missed_header::FirstEdge,
    profile::{Pairing, Profile},
    score::Evidence,
};
use crate::{
    csr::{EndCounts, Graph},
    format::Format,
    ingest::options::ReadOptions,
    setting::Setting,
};

/// `end_counts` has the distinct and shared labels of the two ends, over all rows.
pub fn review(
    decided: &mut Decisions<'_>,
    end_counts: &EndCounts,
    graph: &Graph,
    options: &ReadOptions,
) {
    // If the ids in the first two columns are within the size that the first line declares, they
    // are the ends.
    let has_a_line_of_counts = matches!(
        graph.info.format,
        Format::CountedEdgeList | Format::MatrixMarket
    );
    if decided.is_ours || has_a_line_of_counts {
        decided.forget_doubts();
        return;
    }
    let header = &decided.header.value;
    let rows = &decided.sample.rows[header.rows()..];
    let columns = decided.ends.value.columns;
    let is_whole = decided.sample.is_whole;
    let profile = Profile::of(rows, decided.sample.syntax.width);
    let evidence = Evidence {
        profile: &profile,
        names: &header.names,
        is_whole,
    };

    decided.ends.doubt = ends::doubt(columns, header, &evidence, Some(end_counts), options)
        .filter(|doubt| !count_column::is_among_suggested_ends(decided.count, doubt));
    let likely_ends = match decided.ends.doubt.as_ref().and_then(|doubt| doubt.cure) {
        Some(Setting::Columns(numbers)) => numbers.map(|number| number - 1),
        _ => columns,
    };

    if graph.info.rows.is_none() && !options.no_bipartite {
        let pairing = if likely_ends == columns && end_counts.extents.is_some() && !is_whole {
            Some(whole_file_pairing(end_counts, graph))
        } else {
            profile.pairing(likely_ends)
        };
        let names = header.declared_names(likely_ends);
        decided.two_spaces.doubt = pairing.and_then(|pairing| id_spaces::doubt(&pairing, names));
    }

    if options.header.is_none() && !header.is_declared() && options.container != Some(Format::Npy) {
        let first_edge = FirstEdge {
            rows,
            profile: &profile,
            delimiter: decided.sample.syntax.delimiter,
            read_ends: columns,
            likely_ends,
            graph,
        };
        decided.header.doubt = first_edge.doubt();
    }
}

fn whole_file_pairing(end_counts: &EndCounts, graph: &Graph) -> Pairing {
    let info = &graph.info;
    let rows = info.edges + info.duplicates + info.self_loops;
    // How often each label occurs is not counted, so all are taken to be equally likely.
    let possible_rows = end_counts.distinct[0] as f64 * end_counts.distinct[1] as f64;
    Pairing {
        rows,
        labels: *end_counts,
        loops: info.self_loops,
        loops_by_chance: rows as f64 * end_counts.shared as f64 / possible_rows,
        repeats: info.duplicates,
    }
}
