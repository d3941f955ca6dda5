//! A second look at the decisions, now that counts over the whole file are known.
//!
//! The sample is only the start of a file, which is often sorted. The graph is read by now, so
//! this changes no value; it raises doubts, and lays others to rest.

use super::{
    ends,
    first_edge::Suspect,
    profile::{Pairing, Profile},
    record::Record,
    score::Evidence,
    spaces,
};
use crate::{
    csr::{EndCounts, Graph},
    format::Format,
    ingest::{options::ReadOptions, spelling::Spelling},
    setting::Setting,
};

/// `labels` compares the two ends over all rows.
pub fn review(record: &mut Record<'_>, labels: &EndCounts, graph: &Graph, options: &ReadOptions) {
    let is_ours = record.spelling != Spelling::Literal;
    let header = &record.header.value;
    let columns = record.ends.value.columns;
    let has_a_line_of_counts = matches!(
        graph.info.format,
        Format::CountedEdgeList | Format::MatrixMarket
    );
    let rows = record
        .sample
        .rows
        .get(header.rows() + usize::from(has_a_line_of_counts)..);
    let Some(rows) = rows.filter(|rows| !rows.is_empty() && !is_ours) else {
        return;
    };
    let profile = Profile::of(rows, record.sample.syntax.width);
    let evidence = Evidence {
        profile: &profile,
        names: &header.names,
        is_whole: record.sample.is_whole,
    };

    // A line of counts that the first two columns keep to is evidence enough for them.
    record.ends.doubt = ends::doubt(columns, header, &evidence, Some(labels), options)
        .filter(|_| !has_a_line_of_counts);
    let likely_ends = match record.ends.doubt.as_ref().and_then(|doubt| doubt.cure) {
        Some(Setting::Columns(numbers)) => numbers.map(|number| number - 1),
        _ => columns,
    };

    if graph.info.rows.is_none() && !options.no_bipartite && !has_a_line_of_counts {
        let pairing =
            if likely_ends == columns && labels.extents.is_some() && !record.sample.is_whole {
                Some(whole_file_pairing(labels, graph))
            } else {
                profile.pairing(likely_ends)
            };
        let names = likely_ends.map(|column| header.names.get(column).map(Vec::as_slice));
        let names = names[0]
            .zip(names[1])
            .filter(|_| header.is_declared())
            .map(Into::into);
        record.two_spaces.doubt = pairing.and_then(|pairing| spaces::doubt(&pairing, names));
    }

    if options.header.is_none() && !header.is_declared() && !has_a_line_of_counts {
        let delimiter = record.sample.syntax.delimiter;
        let suspect = Suspect {
            rows,
            profile: &profile,
            delimiter,
            read_ends: columns,
            likely_ends,
            graph,
        };
        record.header.doubt = suspect.doubt();
    }
}

fn whole_file_pairing(labels: &EndCounts, graph: &Graph) -> Pairing {
    let info = &graph.info;
    let rows = info.edges + info.duplicates + info.self_loops;
    // How often each label occurs is not counted, so all are taken to be equally likely.
    let possible_rows = labels.distinct[0] as f64 * labels.distinct[1] as f64;
    Pairing {
        rows,
        labels: *labels,
        loops: info.self_loops,
        loops_by_chance: rows as f64 * labels.shared as f64 / possible_rows,
        repeats: info.duplicates,
    }
}
